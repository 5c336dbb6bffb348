//! The files of format 1. Stores outlive the program: nothing here may change its meaning.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::error::Cause;
use crate::settings::Settings;
use crate::store::transaction::PAGES;

pub const FORMAT: u64 = 1;
pub const KIND: &str = "arcglyph snapshot store";
pub const MANIFEST: &str = "manifest.json";
pub const CATALOG: &str = "glyphs.jsonl";

/// The keys of the manifest that every format has.
#[derive(Debug, Deserialize)]
pub struct Signature {
    pub kind: String,
    pub format: u64,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Manifest {
    pub kind: String,
    pub format: u64,
    pub settings: Settings,
    pub units_per_em: u16,
    pub locations: Vec<String>,
    pub outlines: bool,
    pub page_length: usize,
    pub pages: Vec<String>,
    /// The checksum of each file but this one.
    pub files: BTreeMap<String, Hash>,
}

/// A line of the catalog: what is true of a glyph or a line of text at every location.
#[derive(Debug, Default, Deserialize, Serialize)]
pub struct CatalogRow {
    pub key: String,
    /// Left out when it follows the last, so that inserting a glyph changes one line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub characters: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

/// The first line of a page's table.
#[derive(Debug, Deserialize, Serialize)]
pub struct TableHead {
    /// One for each font size.
    pub grids: Vec<Grid>,
}

/// How a sheet is cut into equal cells, and where a cell lies from its glyph's origin.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Grid {
    pub columns: u32,
    pub left: i64,
    pub top: i64,
    pub width: u32,
    pub height: u32,
}

/// A later line of a page's table, for the next cell of the sheets.
#[derive(Debug, Deserialize, Serialize)]
pub struct TableRow<Outline = String> {
    pub key: String,
    pub advance: f32,
    pub fingerprint: Hash,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outline: Option<Outline>,
}

/// XXH3 of 64 bits, written as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hash(pub u64);

impl Hash {
    pub fn of(bytes: &[u8]) -> Self {
        Self(twox_hash::XxHash3_64::oneshot(bytes))
    }
}

impl Display for Hash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl Serialize for Hash {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Hash {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let digits = String::deserialize(deserializer)?;
        u64::from_str_radix(&digits, 16)
            .map(Self)
            .map_err(de::Error::custom)
    }
}

impl Manifest {
    pub fn table_name(&self, page: &str, location: usize) -> String {
        format!("{}.jsonl", self.stem(page, location))
    }

    pub fn sheet_name(&self, page: &str, location: usize, size: usize) -> String {
        format!(
            "{}.{}px.png",
            self.stem(page, location),
            self.settings.font_sizes[size]
        )
    }

    /// The names of all the files of a page.
    pub fn page_files(&self, page: &str) -> Vec<String> {
        let of_location = |location| {
            let sheets = (0..self.settings.font_sizes.len())
                .map(move |size| self.sheet_name(page, location, size));
            sheets.chain([self.table_name(page, location)])
        };
        (0..self.locations.len()).flat_map(of_location).collect()
    }

    fn stem(&self, page: &str, location: usize) -> String {
        match &*self.locations {
            [_] => format!("{PAGES}/{page}"),
            locations => format!("{PAGES}/{page}.{}", safe_name(&locations[location])),
        }
    }
}

const HASH_DIGITS: usize = 8;

/// A name for any file system: lower-case letters and digits of `text`, then a hash that keeps
/// `A` from `a`.
pub fn safe_name(text: &str) -> String {
    let letters = text.chars().filter(char::is_ascii_alphanumeric).take(16);
    let letters = letters.collect::<String>().to_ascii_lowercase();
    let letters = if letters.is_empty() { "x" } else { &letters };
    format!(
        "{letters}-{}",
        &Hash::of(text.as_bytes()).to_string()[..HASH_DIGITS]
    )
}

pub fn is_safe_name(name: &str) -> bool {
    name.split_once('-').is_some_and(|(letters, hash)| {
        letters.bytes().all(|b| b.is_ascii_alphanumeric())
            && hash.len() == HASH_DIGITS
            && hash.bytes().all(|b| b.is_ascii_hexdigit())
    })
}

/// Whether a file is named as a table or a sheet is. Other files are not ours to delete.
pub fn is_page_file(name: &str) -> bool {
    let page = name
        .strip_prefix(PAGES)
        .and_then(|name| name.strip_prefix('/')?.split('.').next());
    page.is_some_and(is_safe_name) && (name.ends_with(".jsonl") || name.ends_with("px.png"))
}

/// Adds a line to a file of JSON Lines.
pub fn push_line(file: &mut Vec<u8>, row: &impl Serialize) -> Result<(), Cause> {
    serde_json::to_writer(&mut *file, row)?;
    file.push(b'\n');
    Ok(())
}

/// Reads a page's table. With `IgnoredAny` for `Outline` it is skimmed.
pub fn parse_table<Outline: de::DeserializeOwned>(
    file: &[u8],
) -> Result<(TableHead, Vec<TableRow<Outline>>), Cause> {
    let mut lines = str::from_utf8(file)?.lines();
    let head = serde_json::from_str(lines.next().unwrap_or_default())?;
    Ok((
        head,
        lines.map(serde_json::from_str).collect::<Result<_, _>>()?,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_safe_and_distinct_without_case() {
        let names = ["A", "a", "CON", "../..", "名", ""].map(safe_name);
        for (i, name) in names.iter().enumerate() {
            assert!(is_safe_name(name) && *name == name.to_lowercase(), "{name}");
            assert!(!names[..i].contains(name));
        }
        assert!(is_page_file(&format!("pages/{}.128px.png", names[0])));
        assert!(!is_page_file("pages/notes.jsonl"));
    }
}
