//! What OpenType's tags mean to a shaper.

/// The features that a shaper applies unasked to horizontal text, in the scripts that use them.
const ON_BY_DEFAULT: &str = "abvf abvm abvs akhn blwf blwm blws calt ccmp cfar cjct clig curs dist \
    fin2 fin3 fina half haln init isol kern liga ljmo locl mark med2 medi mkmk mset nukt pref pres \
    pstf psts rand rclt rkrf rlig rphf rtla rtlm rvrn stch tjmo vatu vjmo";

/// Switches off the features that fonts kern with.
pub const NO_KERNING: &str = "-kern,-dist";

/// Whether a shaper applies a feature unasked.
pub fn is_on_by_default(tag: &str) -> bool {
    ON_BY_DEFAULT.split(' ').any(|usual| usual == tag)
}

/// Whether a user may want a feature on or off. A script needs the others, and `aalt` only gathers.
pub(crate) fn is_a_choice(tag: &str) -> bool {
    matches!(tag, "calt" | "clig" | "liga" | "locl")
        || (tag.len() <= 4 && tag != "aalt" && !is_on_by_default(tag))
}

/// A language as the shaper takes it, from OpenType's tag for it, such as `TRK`.
pub fn language_of_tag(tag: &str) -> String {
    format!(
        "x-hbot{}",
        tag.replace(|c: char| !c.is_ascii_alphanumeric(), "")
    )
}

/// Unicode's code for a script, from [OpenType's tag][tags] for it. Some tags stand for none.
///
/// [tags]: https://learn.microsoft.com/en-us/typography/opentype/spec/scripttags
pub fn script_of_tag(tag: &str) -> Option<&'static str> {
    let code = match tag {
        "bng2" => "beng",
        "dev2" => "deva",
        "gjr2" => "gujr",
        "gur2" => "guru",
        "knd2" => "knda",
        "mlm2" => "mlym",
        "mym2" => "mymr",
        "ory2" => "orya",
        "tml2" => "taml",
        "tel2" => "telu",
        "lao" => "laoo",
        "nko" => "nkoo",
        "vai" => "vaii",
        "yi" => "yiii",
        other => other,
    };
    let (first, rest) = code.split_at_checked(1)?;
    Some(unicode_script::Script::from_short_name(&(first.to_uppercase() + rest))?.short_name())
}
