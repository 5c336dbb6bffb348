//! Font outlines as [lyon paths](lyon_path) and as circular arcs, with characters, metrics,
//! variations, hinting and text layout.
//!
//! ```
//! use arcglyph_font::Font;
//!
//! let font = Font::from_slice(dejavu::sans::regular(), 0)?;
//! let glyph = font.glyph_for('a').expect("the font covers Latin");
//! let outline = font.outline(glyph)?;
//! assert!(outline.iter().count() > 10);
//! # Ok::<(), arcglyph_font::Error>(())
//! ```

#![no_std]

#[macro_use]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "color")]
#[doc(hidden)]
pub mod artwork;
mod basics;
mod color;
mod contours;
#[doc(hidden)]
pub mod drawing;
mod error;
pub mod fit;
mod font;
pub mod limits;
mod outline;
mod path_pen;
mod pen;
mod placed_glyph;
mod segments;
mod sfnt;
mod sync;
#[cfg(feature = "shaping")]
pub mod text;
mod units;
#[doc(hidden)]
pub mod wording;

pub use color::Color;
pub use error::{Error, GlyphImage};
pub use font::{
    Axis, Container, Decoration, Font, FontId, Instance, Metrics, OutlineSource, Palette,
};
pub use lyon_path;
pub use outline::{Hinting, OutlineFormat};
pub use pen::Pen;
pub use placed_glyph::PlacedGlyph;
pub use units::{Ems, FontUnits, GlyphId, Pixels, PixelsPerEm};

/// Shared with the other arcglyph crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::contours::{bounds, contours};
    pub use crate::error::{broken_glyph, invalid_setting, no_such_glyph_name, with_glyph};
    pub use crate::fit::quick::{Accuracy, Fitter, fit_segments, fit_within};
    pub use crate::font::{
        CompiledLayout, FaceNames, OutlineScratch, SIGNATURE_LENGTH, Source, SourceFace, draw,
        draw_hinted, read_segments, starts_a_font,
    };
    pub use crate::font::{Effect, outline_with_every_point, raw_tables};
    pub use crate::outline::HintRequest;
    pub use crate::pen::replay;
    pub use crate::segments::{Links, Segment, Segments};
    pub use crate::units::comparable_bits;
}
