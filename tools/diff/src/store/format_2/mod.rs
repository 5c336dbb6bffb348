//! The files of format 2. Stores outlive the program: nothing here may change its meaning.
//!
//! The text is the whole record, and no line of it depends on a glyph other than its own, so that
//! git can merge two accepts. The sheets are drawn from the text, for people to look at.

mod facts;
mod pictures;
mod read;
mod rules;
mod write;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::read::{StoredVersion, read_manifest};
pub use self::write::Plan;
use super::format_1::format::{Hash, push_line, safe_name};
use super::transaction::{Folder, PAGES};
use crate::colors::Colors;
use crate::error::Cause;
use crate::settings::Settings;
use crate::space::{Axis, Position, Region};

pub const FORMAT: u64 = 2;
const ORDER: &str = "order.txt";
/// The last line of every file of JSON Lines, which shows that none of it was cut off.
const END: &str = r#"{"end":true}"#;

#[derive(Debug, Deserialize, Serialize)]
pub struct Manifest {
    kind: String,
    format: u64,
    pub settings: Settings,
    units_per_em: u16,
    axes: Vec<Axis>,
    locations: Vec<String>,
    /// Where each location is.
    positions: Vec<Axes>,
    outlines: bool,
    /// Whether the font has colour or bitmap glyphs, and they are recorded.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    colors: bool,
    /// The key at which each page of glyphs starts, and each page of lines.
    glyph_pages: Vec<String>,
    line_pages: Vec<String>,
}

/// The value of each axis that is not at its default.
type Axes = BTreeMap<String, f64>;

fn to_axes(position: &Position) -> Axes {
    position
        .values()
        .map(|(tag, value)| (tag.to_owned(), value))
        .collect()
}

fn to_position(axes: &Axes) -> Position {
    Position::new(axes.iter().map(|(tag, &value)| (&**tag, value)))
}

impl Manifest {
    /// The start of each page's file names.
    fn stems(&self) -> Vec<String> {
        self.glyph_pages
            .iter()
            .chain(&self.line_pages)
            .map(|key| format!("{PAGES}/{}", safe_name(key)))
            .collect()
    }
}

/// The first line of a page.
#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct PageHead {
    font_sizes: Vec<f32>,
}

/// A glyph or a line of text on a page. With `IgnoredAny` for `Bulk` it is skimmed.
#[derive(Clone, Debug)]
struct Record<Bulk = String> {
    head: Head,
    /// One for each location, then one for each master that is at none of those.
    samples: Vec<Sample<Bulk>>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
struct Head {
    key: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    characters: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    regions: Vec<Region>,
    #[serde(skip_serializing_if = "Option::is_none")]
    masters: Option<Hash>,
    #[serde(skip_serializing_if = "Option::is_none")]
    components: Option<Hash>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hints: Option<Hash>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hinted: Option<Hash>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Sample<Bulk = String> {
    #[serde(default, skip_serializing_if = "Axes::is_empty")]
    at: Axes,
    advance: f32,
    /// Only at a location.
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<Hash>,
    /// A line's glyphs: each one's title, fingerprint and origin.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    glyphs: Vec<(String, Hash, f32, f32)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outline: Option<Bulk>,
    /// In place of the outline, for each font size: the left, the top, and a PNG in Base64.
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pictures: Vec<(i64, i64, Bulk)>,
    /// The hashes of a colour glyph's drawing and of its inks.
    #[serde(skip_serializing_if = "Option::is_none")]
    colors: Option<[Hash; 2]>,
    /// As `pictures`, of a colour glyph in RGBA. Only at a location.
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    color_pictures: Vec<(i64, i64, Bulk)>,
}

impl<Bulk> Sample<Bulk> {
    fn colors(&self) -> Colors {
        self.colors
            .map(|[drawing, inks]| Colors {
                drawing: drawing.0,
                inks: inks.0,
            })
            .unwrap_or_default()
    }
}

/// A file of JSON Lines on its way to being written.
#[derive(Default)]
struct Text(Vec<u8>);

impl Text {
    /// Adds a line with a blank one after it. Git merges two changes only if a line lies between them.
    fn paragraph(&mut self, row: &impl Serialize) -> Result<(), Cause> {
        push_line(&mut self.0, row).map(|()| self.0.push(b'\n'))
    }

    fn finish(mut self) -> Vec<u8> {
        self.0.extend(END.bytes().chain([b'\n']));
        self.0
    }
}

/// Gives `take` each line of a file but the blank ones and the last.
fn each_line(file: &[u8], mut take: impl FnMut(&str) -> Result<(), Cause>) -> Result<(), Cause> {
    Cause::unless(
        !file.starts_with(b"version https://git-lfs"),
        "it is a Git LFS pointer; run `git lfs pull`",
    )?;
    let body = str::from_utf8(file)?
        .trim_end()
        .strip_suffix(END)
        .ok_or_else(|| Cause::new("its end is missing"))?;
    for (number, line) in (1..).zip(body.lines()).filter(|(_, line)| !line.is_empty()) {
        let conflict = "a merge conflict: keep either side, then accept the merged font";
        let taken = Cause::unless(!line.starts_with("<<<<<<<"), conflict).and_then(|()| take(line));
        taken.map_err(Cause::about(format_args!("line {number}")))?;
    }
    Ok(())
}

/// Reads a file of the store, and names it in any error.
fn parse_file<T>(
    folder: &Folder,
    name: &str,
    parse: impl FnOnce(&[u8]) -> Result<T, Cause>,
) -> Result<T, Cause> {
    let bytes = folder
        .read(name)
        .map_err(Cause::about(format_args!("cannot read {name}")))?;
    parse(&bytes).map_err(Cause::about(name))
}
