//! The text to draw.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use encoding_rs::Encoding;

use super::decode::{parse_encoding, read_text_file};

/// Text from an argument, a file, a list of code points or standard input.
#[derive(Args, Clone, Debug)]
pub struct TextArgs {
    /// The text to draw [default: standard input]
    #[arg(value_name = "TEXT", group = "text_source")]
    words: Option<String>,

    /// The text to draw, as an option
    #[arg(
        long,
        group = "text_source",
        allow_hyphen_values = true,
        help_heading = "Text"
    )]
    text: Option<String>,

    /// Read the text from a file, or from standard input for `-`
    #[arg(
        long,
        value_name = "FILE",
        group = "text_source",
        help_heading = "Text"
    )]
    text_file: Option<PathBuf>,

    /// The text as hexadecimal code points, such as "U+0041,62 20AC"
    #[arg(short, long, value_name = "LIST", group = "text_source", value_parser = parse_unicodes, help_heading = "Text")]
    unicodes: Option<String>,

    /// The text file's encoding [default: told by its content]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, help_heading = "Text")]
    encoding: Option<&'static Encoding>,
}

impl TextArgs {
    /// Takes `words` as the text, which no other argument may then give.
    pub fn set_words(&mut self, words: String) -> Result<()> {
        let given = [&self.words, &self.text, &self.unicodes];
        ensure!(
            given.iter().all(|text| text.is_none()) && self.text_file.is_none(),
            "`{words}` is one argument too many: the font and the text are both given"
        );
        self.words = Some(words);
        Ok(())
    }

    /// The text, from standard input if no argument gives it.
    pub fn read(&self) -> Result<String> {
        if let Some(text) = self
            .words
            .as_ref()
            .or(self.text.as_ref())
            .or(self.unicodes.as_ref())
        {
            return Ok(text.clone());
        }
        ensure!(
            self.text_file.is_some() || !std::io::stdin().is_terminal(),
            "no text: give it after the font, with --text-file, or on standard input"
        );
        read_text_file(
            self.text_file.as_deref().unwrap_or(Path::new("-")),
            self.encoding,
        )
    }
}

/// Takes the spellings that `hb-view` takes: `U+41`, `0x41`, `\u0041`, `<41>`, `&#x41;`.
fn parse_unicodes(list: &str) -> Result<String, String> {
    list.split(|c: char| c.is_whitespace() || ",;<>{}&#\\".contains(c))
        .filter(|word| !word.is_empty())
        .map(|word| {
            let lower = word.to_lowercase();
            let prefixes = ["u+", "uni", "u", "0x", "x"];
            let digits = prefixes
                .iter()
                .find_map(|prefix| lower.strip_prefix(prefix));
            u32::from_str_radix(digits.unwrap_or(&lower), 16)
                .ok()
                .and_then(char::from_u32)
                .ok_or_else(|| format!("`{word}` is not a character's hexadecimal code point"))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_points_take_the_usual_spellings() {
        assert_eq!(
            parse_unicodes(r"U+0041,0x42 43;\u0044<uni20AC>").unwrap(),
            "ABCD€"
        );
        assert!(parse_unicodes("D800").is_err());
        assert!(parse_unicodes("4G").is_err());
    }
}
