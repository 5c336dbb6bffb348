//! Shared with arcglyph's tools. It may change in any release.

#[cfg(feature = "std")]
mod draft;
mod markup;
#[cfg(feature = "png")]
pub mod png;

#[cfg(feature = "inspect")]
pub use crate::inspect::slips::{Turn, find_in_glyph, ink, is_buried};
pub use arcglyph_core::internal::Bezier;
#[cfg(feature = "color")]
pub use arcglyph_font::artwork;
pub use arcglyph_font::internal::OutlineScratch;
pub use arcglyph_font::internal::{
    CompiledLayout, FaceNames, SIGNATURE_LENGTH, Source, SourceFace, bounds, broken_glyph,
    contours, invalid_setting, no_such_glyph_name, starts_a_font, with_glyph,
};
pub use arcglyph_font::internal::{outline_with_every_point, raw_tables};
pub use arcglyph_font::{drawing, wording};
#[cfg(feature = "std")]
pub use draft::Draft;
pub use markup::{Escaped, PathData};

use crate::Error;
use crate::lyon_path::Path;

/// A glyph's plain outline, which is empty if the glyph is only a picture.
pub fn or_blank(outline: Result<Path, Error>) -> Result<Path, Error> {
    match outline {
        Err(Error::NoOutline { .. }) => Ok(Path::new()),
        other => other,
    }
}
