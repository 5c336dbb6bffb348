//! Which glyphs a command works on.

use std::str::FromStr;

use anyhow::Result;
use arcglyph::{Font, GlyphId};
use arcglyph_diff::GlyphSelection;
use clap::Args;

use crate::message;

/// Glyphs by character, id or name. With none of these, all glyphs.
#[derive(Args, Clone, Debug)]
pub struct GlyphArgs {
    /// The glyphs of these characters, unshaped
    #[arg(
        long,
        value_name = "CHARS",
        allow_hyphen_values = true,
        help_heading = "Glyphs (default: all)"
    )]
    text: Option<String>,

    /// The glyphs with these ids, such as 3,7,10-20
    #[arg(long, value_name = "IDS", help_heading = "Glyphs (default: all)")]
    gids: Option<IdRanges>,

    /// The glyphs with these names, such as A,aacute,f_i
    #[arg(
        long,
        value_name = "NAMES",
        value_delimiter = ',',
        help_heading = "Glyphs (default: all)"
    )]
    glyphs: Vec<String>,
}

impl GlyphArgs {
    pub fn selection(&self) -> GlyphSelection {
        let mut selection = GlyphSelection::all().with_names(&self.glyphs);
        if let Some(text) = &self.text {
            selection = selection.with_text(text);
        }
        if let Some(IdRanges(ranges)) = &self.gids {
            selection = selection.with_ids(
                ranges
                    .iter()
                    .map(|&[first, last]| GlyphId(first)..=GlyphId(last)),
            );
        }
        selection
    }

    /// The characters of `--text`, if glyphs are chosen in no other way.
    pub fn only_text(&self) -> Option<&str> {
        self.text
            .as_deref()
            .filter(|_| self.gids.is_none() && self.glyphs.is_empty())
    }

    pub fn is_all(&self) -> bool {
        self.selection().is_all()
    }

    /// The glyphs, each once, in the order asked for.
    pub fn pick(&self, font: &Font<'_>) -> Result<Vec<GlyphId>> {
        Ok(self.selection().pick(font, message::warning)?)
    }

    /// The flags, each with its value, that make this choice again.
    pub fn flags(&self) -> Vec<(&'static str, String)> {
        let range = |&[first, last]: &[u16; 2]| match first == last {
            true => first.to_string(),
            false => format!("{first}-{last}"),
        };
        let text = self
            .text
            .as_ref()
            .map(|text| ("--text", text.replace(['\n', '\r'], "")));
        let gids = self.gids.as_ref().map(|ranges| {
            (
                "--gids",
                Vec::from_iter(ranges.0.iter().map(range)).join(","),
            )
        });
        let names = (!self.glyphs.is_empty()).then(|| ("--glyphs", self.glyphs.join(",")));
        [text, gids, names].into_iter().flatten().collect()
    }
}

/// The first and last id of each range.
#[derive(Clone, Debug)]
struct IdRanges(Vec<[u16; 2]>);

impl FromStr for IdRanges {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let parse_range = |word: &str| {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            match (first.parse(), last.parse()) {
                (Ok(first), Ok(last)) if first <= last => Ok([first, last]),
                _ => Err(format!(
                    "`{word}` is not a glyph id from 0 to 65535, nor a rising range of them"
                )),
            }
        };
        let words = list.split([',', ' ']).filter(|word| !word.is_empty());
        words.map(parse_range).collect::<Result<_, _>>().map(Self)
    }
}
