//! How text becomes glyphs.

use arcglyph::text::Direction;
use arcglyph_diff::Shaping;
use clap::Args;

/// As in `hb-view`, an empty value is the same as none.
#[derive(Args, Clone, Debug)]
pub struct ShapingArgs {
    /// OpenType features, such as smcp,-liga,aalt=2
    #[arg(
        long,
        value_name = "LIST",
        allow_hyphen_values = true,
        help_heading = "Shaping"
    )]
    features: Vec<String>,

    /// ISO 15924 script, such as Arab [default: from the text]
    #[arg(long, value_name = "TAG", help_heading = "Shaping")]
    script: Option<String>,

    /// BCP 47 language, such as sr or zh-Hant
    #[arg(long, value_name = "TAG", help_heading = "Shaping")]
    language: Option<String>,

    /// Direction of the text: ltr, rtl, ttb or btt [default: from the text]
    #[arg(long, value_parser = parse_direction, help_heading = "Shaping")]
    direction: Option<MaybeDirection>,
}

/// Named, or clap would take `Option<Option<_>>` for a flag that needs no value.
type MaybeDirection = Option<Direction>;

fn parse_direction(text: &str) -> Result<MaybeDirection, &'static str> {
    let direction = (!text.is_empty()).then(|| text.parse());
    direction
        .transpose()
        .map_err(|_| "expected ltr, rtl, ttb or btt")
}

impl ShapingArgs {
    pub fn direction(&self) -> Option<Direction> {
        self.direction.flatten()
    }

    pub fn shaping(&self) -> Shaping {
        let mut shaping = self
            .features
            .iter()
            .fold(Shaping::default(), Shaping::with_features);
        if let Some(script) = self.script.as_ref().filter(|script| !script.is_empty()) {
            shaping = shaping.with_script(script);
        }
        if let Some(language) = self
            .language
            .as_ref()
            .filter(|language| !language.is_empty())
        {
            shaping = shaping.with_language(language);
        }
        self.direction()
            .into_iter()
            .fold(shaping, Shaping::with_direction)
    }
}
