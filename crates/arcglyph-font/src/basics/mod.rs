//! The em, the glyph count, the advances and bearings, and the features' tags.
//!
//! ttf-parser reads them, or read-fonts if that cargo feature is off. Both take and refuse the same
//! tables, and tests hold them equal.

#[cfg(any(not(feature = "ttf-parser"), test))]
pub(crate) mod by_read_fonts;
#[cfg(feature = "ttf-parser")]
mod by_ttf_parser;

#[cfg(not(feature = "ttf-parser"))]
pub(crate) use by_read_fonts::Basics;
#[cfg(feature = "ttf-parser")]
pub(crate) use by_ttf_parser::Basics;
