//! Tells what a file is from its first bytes.

use std::fmt;

use crate::Error;

/// How a font file is packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// A plain `.ttf` or `.otf` file.
    Sfnt,
    /// A `.ttc` or `.otc` collection of faces.
    Collection,
    /// A WOFF web font.
    Woff,
    /// A WOFF2 web font, which may hold a collection.
    Woff2,
    /// A `.ufo` or `.ufoz` source.
    Ufo,
    /// A `.designspace` source, with its UFOs.
    Designspace,
    /// A `.glyphs` or `.glyphspackage` source.
    Glyphs,
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sfnt => "sfnt",
            Self::Collection => "collection",
            Self::Woff => "WOFF",
            Self::Woff2 => "WOFF2",
            Self::Ufo => "UFO",
            Self::Designspace => "designspace",
            Self::Glyphs => "Glyphs",
        })
    }
}

const TYPE_1: &str = "a PostScript Type 1 font";

/// The first bytes of fonts that are not read.
const OTHER_FONTS: &[(&[u8], &str)] = &[
    (b"\x80\x01", TYPE_1),
    (b"%!PS-AdobeFont", TYPE_1),
    (b"%!FontType1", TYPE_1),
    (b"%!PS-Adobe-3.0 Resource-Font", TYPE_1),
    (b"typ1", TYPE_1),
    (
        b"%!PS-Adobe-3.0 Resource-CIDFont",
        "a CID-keyed PostScript Type 1 font",
    ),
    (b"%!PS-TrueTypeFont", "a PostScript Type 42 font"),
    (b"\x01\x00\x04", "a bare CFF font"),
    (b"STARTFONT", "a BDF bitmap font"),
    (b"\x01fcp", "a PCF bitmap font"),
    (b"\x72\xb5\x4a\x86", "a PSF bitmap font"),
    (b"SplineFontDB", "a FontForge source"),
];

/// The first bytes, in lower case, of files that get mistaken for fonts.
const OTHER_FILES: &[(&[u8], &str)] = &[
    (b"<!doctype html", "an HTML page"),
    (b"<html", "an HTML page"),
    (b"<?xml", "an XML document"),
    (b"<svg", "an SVG document"),
    (b"pk\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"%pdf", "a PDF document"),
    (b"\x89png", "a PNG image"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

/// How many of a file's first bytes tell whether it is a font.
pub const SIGNATURE_LENGTH: usize = 36;

/// Whether a file that starts with these bytes is a font of any known kind, even one that is not read.
pub fn starts_a_font(start: &[u8]) -> bool {
    matches!(
        Container::of(start),
        Ok(_) | Err(Error::UnsupportedFormat { .. })
    )
}

impl Container {
    /// See <https://learn.microsoft.com/en-us/typography/opentype/spec/otff#table-directory>. `true` is
    /// Apple's signature for TrueType.
    pub(super) fn of(data: &[u8]) -> Result<Self, Error> {
        match data.first_chunk() {
            Some(b"\0\x01\0\0" | b"OTTO" | b"true") => Ok(Self::Sfnt),
            Some(b"ttcf") => Ok(Self::Collection),
            Some(b"wOFF") => Ok(Self::Woff),
            Some(b"wOF2") => Ok(Self::Woff2),
            _ if data.is_empty() => Err(Error::Empty),
            _ => Err(refusal(data)),
        }
    }
}

fn refusal(data: &[u8]) -> Error {
    let find = |kinds: &[(&[u8], &'static str)], data: &[u8]| {
        let kind = kinds.iter().find(|(magic, _)| data.starts_with(magic));
        kind.map(|&(_, name)| name)
    };
    // Two bytes of magic would match some PNG files, so the version must be one of EOT's too.
    let is_eot = data.get(34..36) == Some(b"LP") && matches!(data[8..12], [0..=2, 0, 1 | 2, 0]);
    let embedded = is_eot.then_some("an Embedded OpenType (EOT) font");
    if let Some(format) = find(OTHER_FONTS, data).or(embedded) {
        return Error::UnsupportedFormat { format };
    }
    let text = data
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(data)
        .trim_ascii_start();
    let start = text[..text.len().min(32)].to_ascii_lowercase();
    let looks_like = find(OTHER_FILES, &start);
    Error::NotAFont { looks_like }
}
