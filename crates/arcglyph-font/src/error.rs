//! What can go wrong, in words that name the cause.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::limits::Limit;
use crate::wording::{and_more, printable};
use crate::{GlyphId, PixelsPerEm};

/// Why a font, a glyph or a text could not be read.
///
/// Messages are one line, with control characters from the font or the caller escaped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// There are no bytes at all.
    Empty,
    /// The bytes are not a font.
    #[non_exhaustive]
    NotAFont {
        /// What they seem to be instead, such as "an HTML page".
        looks_like: Option<&'static str>,
    },
    /// The bytes are a font of a kind that is not read.
    #[non_exhaustive]
    UnsupportedFormat {
        /// The kind, such as "a PCF bitmap font".
        format: &'static str,
    },
    /// The font is cut short or breaks the rules of its format.
    #[non_exhaustive]
    Damaged {
        /// What is wrong with it.
        cause: String,
    },
    /// One glyph's data is damaged. The font's other glyphs can still be drawn.
    #[non_exhaustive]
    BrokenGlyph {
        /// The glyph.
        glyph: GlyphId,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The glyph is a picture, and has no outline to give. With no glyph named, the whole font is
    /// pictures that this build lacks the cargo feature to draw.
    #[non_exhaustive]
    NoOutline {
        /// The glyph, or `None` if the whole font has no outlines.
        glyph: Option<GlyphId>,
        /// What the font holds instead.
        image: GlyphImage,
    },
    /// The file has no face at this index.
    #[non_exhaustive]
    NoSuchFace {
        /// The index asked for.
        index: u32,
        /// How many faces there are.
        count: u32,
        /// The full names of the first faces, in order.
        names: Vec<String>,
    },
    /// The font has no variation axis with this tag.
    #[non_exhaustive]
    NoSuchAxis {
        /// The tag asked for.
        tag: String,
        /// The font's axes, each with its range.
        available: Vec<String>,
    },
    /// The font has no instance of this name.
    #[non_exhaustive]
    NoSuchInstance {
        /// The name asked for.
        name: String,
        /// The names of the font's instances.
        available: Vec<String>,
    },
    /// The glyph id lies past the font's last glyph.
    #[non_exhaustive]
    NoSuchGlyph {
        /// The id asked for.
        glyph: GlyphId,
        /// How many glyphs there are.
        count: u16,
    },
    /// No glyph has this name.
    #[non_exhaustive]
    NoSuchGlyphName {
        /// The name asked for.
        name: String,
        /// The font's most similar names. It is empty if the font names no glyph.
        nearest: Vec<String>,
    },
    /// A font size is zero, negative or not a number.
    InvalidSize(PixelsPerEm),
    /// A setting, such as an axis value, a feature or a script, makes no sense.
    #[non_exhaustive]
    InvalidSetting {
        /// Which setting.
        setting: &'static str,
        /// The value given.
        value: String,
        /// What a good value looks like.
        expected: &'static str,
    },
    /// The work needs a cargo feature, named here, that this build lacks.
    FeatureDisabled(&'static str),
    /// The input is past one of the [limits](crate::limits).
    #[non_exhaustive]
    Limit {
        /// The limit.
        limit: Limit,
        /// The glyph that passed it, if one did.
        glyph: Option<GlyphId>,
    },
    /// A path or a tolerance cannot be turned into arcs.
    Geometry(arcglyph_core::Error),
}

/// A way of storing glyphs as pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GlyphImage {
    /// Layers of coloured outlines, in a `COLR` table.
    ColorLayers,
    /// Colour bitmaps, in a `CBDT` or `sbix` table.
    ColorBitmap,
    /// Black or grey bitmaps, in an `EBDT` or `bdat` table.
    Bitmap,
    /// Documents in an `SVG ` table.
    Svg,
}

impl GlyphImage {
    /// How a message about such pictures ends.
    fn remedy(self) -> &'static str {
        match self {
            _ if self.is_drawn() => ", and has no outline",
            Self::ColorLayers => ", which need the cargo feature \"color\"",
            Self::ColorBitmap | Self::Bitmap => ", which need the cargo feature \"color-bitmaps\"",
            Self::Svg => ", which need the cargo feature \"color-svg\"",
        }
    }
}

impl fmt::Display for GlyphImage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ColorLayers => "colour layers (COLR)",
            Self::ColorBitmap => "colour bitmaps (CBDT or sbix)",
            Self::Bitmap => "bitmaps (EBDT or bdat)",
            Self::Svg => "colour SVG pictures",
        })
    }
}

impl Error {
    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self::Damaged { cause }
    }

    pub(crate) fn bad_table(tag: &str) -> Self {
        Self::damaged(format!("its {tag} table is missing or invalid"))
    }

    pub(crate) fn broken(glyph: GlyphId, cause: &'static str) -> Self {
        Self::BrokenGlyph { glyph, cause }
    }

    pub(crate) fn glyph_limit(glyph: GlyphId, limit: Limit) -> Self {
        let glyph = Some(glyph);
        Self::Limit { limit, glyph }
    }

    fn message(&self) -> String {
        match self {
            Self::Empty => "the file is empty".into(),
            Self::NotAFont { looks_like: None } => {
                "not a font: expected TrueType, OpenType, a collection, WOFF, WOFF2 or Type 1"
                    .into()
            }
            Self::NotAFont {
                looks_like: Some(kind),
            } => format!("not a font: it looks like {kind}"),
            Self::UnsupportedFormat { format } if format.contains("bitmap") => {
                format!("this is {format}, which has no outlines to draw")
            }
            Self::UnsupportedFormat { format } => {
                format!("this is {format}, which is not supported; convert it to OpenType")
            }
            Self::Damaged { cause } => format!("the font is damaged: {cause}"),
            Self::BrokenGlyph { glyph, cause } => format!("glyph {glyph} is damaged: {cause}"),
            Self::NoOutline { glyph: None, image } => {
                format!("the font's glyphs are {image}{}", image.remedy())
            }
            Self::NoOutline {
                glyph: Some(glyph),
                image,
            } => {
                format!("glyph {glyph} is stored as {image}{}", image.remedy())
            }
            Self::NoSuchFace {
                index,
                count,
                names,
            } => {
                let faces = names
                    .iter()
                    .enumerate()
                    .map(|(i, name)| format!("{i} ({name})"));
                let faces = list(&faces.collect::<Vec<_>>(), *count as usize);
                format!("there is no face {index}; the file has {faces}")
            }
            Self::NoSuchAxis { tag, available } if available.is_empty() => {
                format!("there is no axis \"{tag}\": the font is not variable")
            }
            Self::NoSuchAxis { tag, available } => {
                let axes = list(available, available.len());
                format!("there is no axis \"{tag}\"; the font has {axes}")
            }
            Self::NoSuchInstance { name, available } => {
                let names = list(available, available.len());
                format!("there is no instance \"{name}\"; the font has {names}")
            }
            Self::NoSuchGlyph { glyph, count } => {
                let last = count.saturating_sub(1);
                format!("there is no glyph {glyph}; the font has glyphs 0 to {last}")
            }
            Self::NoSuchGlyphName { name, nearest } if nearest.is_empty() => {
                format!("there is no glyph \"{name}\": the font's glyphs have ids but no names")
            }
            Self::NoSuchGlyphName { name, nearest } => {
                let names = nearest.join(", ");
                format!("there is no glyph \"{name}\"; the nearest names are {names}")
            }
            Self::Geometry(error) => error.to_string(),
            Self::InvalidSize(size) => format!("the font size must be above zero, not {}", size.0),
            Self::InvalidSetting {
                setting,
                value,
                expected,
            } => {
                format!("\"{value}\" is not a valid {setting}: expected {expected}")
            }
            Self::FeatureDisabled(feature) => {
                format!("this needs the cargo feature \"{feature}\", which this build lacks")
            }
            Self::Limit { limit, glyph: None } => format!("over {limit}"),
            Self::Limit {
                limit,
                glyph: Some(glyph),
            } => format!("glyph {glyph} is over {limit}"),
        }
    }
}

/// Names `glyph` in an error about a limit that names none.
pub fn with_glyph(glyph: GlyphId, error: Error) -> Error {
    match error {
        Error::Limit { limit, glyph: None } => Error::glyph_limit(glyph, limit),
        other => other,
    }
}

/// Makes an [`Error::BrokenGlyph`].
pub fn broken_glyph(glyph: GlyphId, cause: &'static str) -> Error {
    Error::broken(glyph, cause)
}

/// Makes an [`Error::InvalidSetting`].
pub fn invalid_setting(
    setting: &'static str,
    value: impl ToString,
    expected: &'static str,
) -> Error {
    let value = value.to_string();
    Error::InvalidSetting {
        setting,
        value,
        expected,
    }
}

/// Makes an [`Error::NoSuchGlyphName`] that suggests those of `names` which share the most letters
/// with `wanted` at either end, whatever their case.
pub fn no_such_glyph_name(wanted: &str, mut names: Vec<&str>) -> Error {
    const SUGGESTIONS: usize = 5;
    let same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
    let difference = |name: &str| {
        let start = name.bytes().zip(wanted.bytes()).take_while(same).count();
        let ends = name.bytes().rev().zip(wanted.bytes().rev());
        let shared = start + ends.take_while(same).count();
        name.len().max(wanted.len()) - shared.min(name.len()).min(wanted.len())
    };
    names.sort_unstable();
    names.dedup();
    names.sort_by_cached_key(|name| difference(name));
    Error::NoSuchGlyphName {
        name: wanted.into(),
        nearest: names
            .into_iter()
            .take(SUGGESTIONS)
            .map(String::from)
            .collect(),
    }
}

/// The most items that a message lists.
pub(crate) const MAX_LISTED: usize = 100;

/// Joins the first of `total` items with commas, and counts the rest.
fn list(items: &[String], total: usize) -> String {
    let shown = &items[..items.len().min(MAX_LISTED)];
    match total.saturating_sub(shown.len()) {
        0 if shown.is_empty() => "none".into(),
        rest => and_more(shown, rest),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A name from a font must not be able to steer the terminal.
        f.write_str(&printable(&self.message()))
    }
}

impl core::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit { limit, glyph: None }
    }
}

impl From<arcglyph_core::Error> for Error {
    fn from(error: arcglyph_core::Error) -> Self {
        Self::Geometry(error)
    }
}
