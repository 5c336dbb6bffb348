//! A font rasterizer that draws outlines through circular arcs.
//!
//! Every pixel is within 2 of 255 grey levels of the area that the outline covers, where contours
//! overlap too, and the bytes are the same on every processor.
//!
//! ```
//! use arcglyph::{Font, PixelsPerEm, Rasterizer, RenderOptions};
//!
//! let font = Font::from_slice(dejavu::sans::regular(), 0)?;
//! let glyph = font.glyph_for('g').expect("the font has a g");
//! let bitmap = Rasterizer::new().render(&font, glyph, &RenderOptions::new(PixelsPerEm(48.0)))?;
//! assert_eq!((bitmap.width(), bitmap.height()), (25, 37));
//! # Ok::<(), arcglyph::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | open a font, and ask for its characters, metrics and axes | [`Font`] |
//! | draw a glyph, a text, a path or a distance field | [`Rasterizer`] |
//! | choose size, position, transform, hinting, colour, LCD or 1-bit | [`RenderOptions`] |
//! | draw one outline many times | [`PreparedOutline`] |
//! | remove overlaps, embolden, stroke or triangulate | [`shapes`] |
//! | test that a glyph has not changed | [`compare`], [`Bitmap::to_text`] |
//! | turn outlines into arcs, and arcs into chords | [`fit`], [`geometry`] |
//!
//! # Cargo features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `png` | yes | bitmaps as PNG files and as `image` types |
//! | `std` | yes | vector instructions chosen at run time. Without it the crate is `no_std`, and needs `alloc` |
//! | `ttf-parser` | yes | ttf-parser as a reader. Results are the same without it |
//! | `woff` | yes | WOFF and WOFF2 files |
//! | `shaping` | no | the `text` module: shaping, bidirectional text and line breaking |
//! | `hinting` | no | every [`Hinting`] but `None` |
//! | `color` | no | glyphs of coloured layers (`COLR`), in [`PixelMode::Rgba`] |
//! | `color-bitmaps` | no | those, and glyphs that are bitmaps (`sbix`, `CBDT`, `EBDT`) |
//! | `color-svg` | no | all those, and glyphs that are SVG documents |
//! | `legacy` | no | Type 1 and bare CFF files, and the older CJK character maps |
//! | `inspect` | no | the `inspect` module: slight curves, and slips in a drawing |
//! | `mesh` | no | `shapes::triangulate` |
//!
//! `png`, `woff`, `shaping`, `legacy`, `color-bitmaps` and `color-svg` turn `std` on.

#![no_std]

#[macro_use]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod bitmap;
#[cfg(feature = "color")]
mod color;
pub mod compare;
mod coverage;
mod distance;
mod finish;
#[cfg(feature = "inspect")]
pub mod inspect;
#[doc(hidden)]
pub mod internal;
mod options;
mod rasterizer;
mod scanline;
pub mod shapes;
mod tiles;

pub use arcglyph_core as geometry;
#[doc(inline)]
pub use arcglyph_core::Affine;
#[cfg(feature = "shaping")]
pub use arcglyph_font::text;
pub use arcglyph_font::{
    Axis, Color, Container, Decoration, Font, FontId, GlyphImage, Instance, Metrics, OutlineFormat,
    OutlineSource, Palette, Pen,
};
pub use arcglyph_font::{
    Ems, Error, FontUnits, GlyphId, Hinting, Pixels, PixelsPerEm, PlacedGlyph,
};
pub use arcglyph_font::{fit, limits, lyon_path};
pub use bitmap::{Bitmap, Canvas, Placement, Span};
#[cfg(feature = "png")]
pub use image;
pub use options::{FillRule, PixelMode, Quality, RenderOptions};
pub use rasterizer::{PreparedOutline, Rasterizer};

// Compiles the README's Rust example.
#[cfg(all(doctest, feature = "png"))]
#[doc = include_str!("../../../README.md")]
struct Readme;

// Users rely on these types being `Send` and `Sync`, so losing that must fail the build.
const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(
        Font<'_>,
        Rasterizer,
        PreparedOutline,
        Bitmap,
        Canvas<'_>,
        Error,
    )>();
};
