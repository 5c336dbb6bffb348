//! Tells what a file is from its first bytes.

use core::fmt;

use crate::Error;
use crate::sfnt::dfont;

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
    /// A PostScript Type 1 program: `.pfb`, `.pfa` or `.t1`.
    Type1,
    /// A CFF table by itself, as PDF files hold them.
    Cff,
    /// A Macintosh resource file, `.dfont`, which may hold several faces.
    Dfont,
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
            Self::Type1 => "PostScript",
            Self::Cff => "bare CFF",
            Self::Dfont => "dfont",
        })
    }
}

/// The first bytes of Type 1 fonts.
const TYPE_1: &[&[u8]] = &[
    b"\x80\x01",
    b"%!PS-AdobeFont",
    b"%!FontType1",
    b"%!PS-Adobe-3.0 Resource-Font",
    b"%!PS-Adobe-3.0 Resource-CIDFont",
];

/// The first bytes of fonts that are not read.
const OTHER_FONTS: &[(&[u8], &str)] = &[
    (b"typ1", "a Type 1 font in Apple's sfnt wrapper"),
    (b"%!PS-TrueTypeFont", "a PostScript Type 42 font"),
    (b"PFR0", "a Bitstream PFR font"),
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
    (b"mz", "a Windows program or library"),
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
            Some(b"\0\x01\0\0" | b"\0\x02\0\0" | b"OTTO" | b"true") => Ok(Self::Sfnt),
            Some(b"ttcf") => Ok(Self::Collection),
            Some(b"wOFF") => Ok(Self::Woff),
            Some(b"wOF2") => Ok(Self::Woff2),
            // Version 1.0, the header's size, and the size of an offset.
            Some([1, 0, 4..=u8::MAX, 1..=4]) => Ok(Self::Cff),
            _ if TYPE_1.iter().any(|start| data.starts_with(start)) => Ok(Self::Type1),
            _ if dfont::starts_one(data) => Ok(Self::Dfont),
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
    let windows = is_fon(data).then_some("a Windows bitmap font (.fon)");
    let format = find(OTHER_FONTS, data).or(embedded).or(windows);
    #[cfg(feature = "legacy")]
    let format = format.or_else(|| find(OTHER_FONTS, &unzipped_start(data)?));
    if let Some(format) = format {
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

/// A `.fon` file is a 16-bit Windows library: a DOS header that points to an `NE` header.
fn is_fon(data: &[u8]) -> bool {
    const POINTER_AT: usize = 0x3C;
    let header = || {
        let pointer = data
            .strip_prefix(b"MZ")?
            .get(POINTER_AT - 2..)?
            .first_chunk()?;
        data.get(u32::from_le_bytes(*pointer) as usize..)
    };
    header().is_some_and(|header| header.starts_with(b"NE"))
}

/// The first bytes within a gzip file, which is how X11's and the console's fonts are shipped.
#[cfg(feature = "legacy")]
fn unzipped_start(data: &[u8]) -> Option<alloc::vec::Vec<u8>> {
    use std::io::Read;
    let mut start = vec![];
    let mut reader = flate2::bufread::GzDecoder::new(data).take(SIGNATURE_LENGTH as u64);
    reader.read_to_end(&mut start).ok()?;
    Some(start)
}
