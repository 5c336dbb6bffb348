//! Drawings for people: a [`Scene`] of shapes and labels that is written as SVG or PDF, or filled by our
//! own rasterizer as PNG, and the scenes that `inspect` and `sheet` make.

mod glyph;
pub(crate) mod lettering;
mod palette;
mod pdf;
mod png;
mod scene;
mod sheet;
mod svg;

pub use glyph::{Camera, GlyphDrawing, Layer};
pub(crate) use palette::Palette;
pub use palette::Theme;
pub(crate) use png::DASHES;
pub use scene::Scene;
pub(crate) use scene::{Anchor, TOLERANCE, mapped_path};
pub use sheet::Sheet;
