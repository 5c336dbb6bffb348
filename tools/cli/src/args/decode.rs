//! Text files, however they were saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use arcglyph::limits::{Limit, MAX_TEXT_SIZE};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use crate::message;
use crate::output::protect_input;

/// UTF-16 takes at most twice the bytes of UTF-8, after its mark.
const MAX_TEXT_FILE_SIZE: u64 = 2 * MAX_TEXT_SIZE as u64 + 2;

/// Parses the value of `--encoding`.
pub fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16le, windows-1251, macintosh or shift_jis")
}

/// The text of a file, or of standard input for `-`, with `\n` between lines and none
/// at the end.
pub fn read_text_file(path: &Path, encoding: Option<&'static Encoding>) -> Result<String> {
    protect_input(path);
    let (name, source): (_, io::Result<Box<dyn Read>>) = if path == Path::new("-") {
        ("standard input".into(), Ok(Box::new(io::stdin())))
    } else {
        (
            path.to_string_lossy(),
            File::open(path).map(|file| Box::new(file) as _),
        )
    };
    let read = || {
        let mut bytes = Vec::new();
        source?
            .take(MAX_TEXT_FILE_SIZE + 1)
            .read_to_end(&mut bytes)?;
        ensure!(
            bytes.len() as u64 <= MAX_TEXT_FILE_SIZE,
            arcglyph::Error::from(Limit::TextSize)
        );
        decode(&bytes, encoding, &name)
    };
    let text = read().with_context(|| format!("cannot read {name}"))?;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Ctrl-Z ends a file for some Windows tools.
    Ok(text.trim_end_matches(['\n', '\x1A']).to_owned())
}

fn decode(bytes: &[u8], stated: Option<&'static Encoding>, name: &str) -> Result<String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        bail!("it is UTF-32; save it as UTF-8");
    }
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (stated.unwrap_or_else(|| guess(bytes)), 0));
    let decoded =
        encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]);
    let Some(text) = decoded else {
        bail!(
            "it is not valid {}; name its encoding with --encoding",
            encoding.name()
        );
    };
    ensure!(
        !text.contains('\0'),
        "it is not text: it holds NUL characters"
    );
    if stated.is_none() && ![UTF_8, UTF_16BE, UTF_16LE].contains(&encoding) {
        message::warning(format_args!(
            "{name} is not UTF-8 and was read as {}; --encoding names another",
            encoding.name().replace("windows", "Windows")
        ));
    }
    Ok(text.into_owned())
}

/// The encoding of a file that has no byte-order mark.
fn guess(bytes: &[u8]) -> &'static Encoding {
    // Zeros are the high bytes of UTF-16's spaces, line ends and Latin letters. Its other high
    // bytes are control codes or make no sense as UTF-8, which tells it from UTF-8 with a stray NUL.
    let zeros = |first| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
    };
    let controls = bytes
        .iter()
        .filter(|b| b.is_ascii_control() && !b.is_ascii_whitespace());
    let (mut well_formed, mut malformed) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        well_formed += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        malformed += chunk.invalid().len();
    }
    let is_utf8 = malformed == 0 || well_formed > 2 * malformed;
    match (zeros(0), zeros(1)) {
        // This one encoding has only ASCII's bytes, and switches to Japanese with an escape.
        (0, 0)
            if bytes.is_ascii() && bytes.contains(&0x1B) && guess_legacy(bytes) == ISO_2022_JP =>
        {
            ISO_2022_JP
        }
        (0, 0) if is_utf8 => UTF_8,
        (0, 0) => guess_legacy(bytes),
        _ if is_utf8 && controls.count() < bytes.len() / 8 => UTF_8,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

/// The likeliest of the encodings from before Unicode, by Firefox's detector.
fn guess_legacy(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_told_without_a_mark() {
        assert_eq!(decode(b"A\0\xE9\0", None, "").unwrap(), "Aé");
        assert_eq!(decode(b"\0A\0\xE9", None, "").unwrap(), "Aé");
    }

    #[test]
    fn utf8_with_a_stray_byte_is_refused_and_not_misread() {
        let refusal = |stray: &[u8]| {
            decode(&["déjà vu à Paris".as_bytes(), stray].concat(), None, "")
                .unwrap_err()
                .to_string()
        };
        assert!(refusal(b"\xFF").contains("not valid UTF-8"));
        assert!(refusal(b"\0.").contains("NUL"));
    }

    #[test]
    fn legacy_encodings_are_told_apart() {
        for (label, text) in [
            ("windows-1252", "Déjà vu, “naïve” € 5"),
            ("windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy"),
            ("windows-1251", "Шрифт и бумага"),
            ("koi8-r", "Линия, которая кажется прямой"),
            ("gbk", "看起来笔直的线条，往往略带弧度"),
            ("big5", "看起來筆直的線條，往往略帶弧度"),
            ("shift_jis", "永遠の文字とデザイン"),
            ("euc-jp", "まっすぐに見える線も曲がっています"),
            ("iso-2022-jp", "永遠の文字とデザイン"),
            ("euc-kr", "아름다운 한글 글꼴"),
        ] {
            let (bytes, ..) = parse_encoding(label).unwrap().encode(text);
            assert_eq!(decode(&bytes, None, label).unwrap(), text);
        }
    }

    #[test]
    fn a_stated_encoding_is_held_to() {
        let cyrillic = parse_encoding("windows-1251").ok();
        assert_eq!(decode(b"\xC6", cyrillic, "").unwrap(), "Ж");
        let refusal = decode(b"\xC6", Some(UTF_8), "").unwrap_err();
        assert!(refusal.to_string().contains("not valid UTF-8"));
    }
}
