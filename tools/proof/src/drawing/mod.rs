//! Drawings for people: a [`Scene`] of shapes and labels that is written as SVG, or filled by our
//! own rasterizer as PNG, and the scenes that `inspect` and `sheet` make.

mod glyph;
mod lettering;
mod palette;
mod png;
mod scene;
mod sheet;
mod svg;

pub use glyph::{Camera, GlyphDrawing, Layer};
pub use palette::Theme;
pub use scene::Scene;
pub use sheet::Sheet;
