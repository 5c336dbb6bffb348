//! What the `arcglyph` program draws for people: set text, outlines, annotated glyphs, sheets and
//! proofs.
//!
//! This crate serves the program and promises no API. It writes no file and prints nothing.

mod cells;
mod color;
mod coverage_image;
pub mod drawing;
mod measures;
mod names;
pub mod outlines;
mod page;
mod paint;
pub mod sample;
pub mod typeset;

pub use cells::CellLayout;
pub use color::Color;
pub use coverage_image::{CoverageImage, SetText, data_address};
pub use measures::{FINDING_KINDS, Finding, GlyphMeasures, SlightArc, kind_name};
pub use names::{Catalog, characters, full_name, glyph_label};
pub use page::Proof;
pub use paint::Paint;

/// The glyphs that had to be left out, each with the reason.
pub type Broken = Vec<(arcglyph::GlyphId, arcglyph::Error)>;
