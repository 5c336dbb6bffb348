//! What the `arcglyph` program draws for people: set text, outlines, atlases, annotated glyphs,
//! sheets and proofs.
//!
//! This crate serves the program and promises no API. It writes no file and prints nothing.

pub mod atlas;
mod cells;
mod color;
mod coverage_image;
mod date;
pub mod drawing;
mod ink;
mod measures;
mod names;
pub mod outlines;
mod page;
mod paint;
pub mod pdf;
pub mod review;
pub mod sample;
pub mod typeset;

pub use cells::CellLayout;
pub use color::Color;
pub use coverage_image::{CoverageImage, SetText, data_address};
pub use date::Date;
pub use measures::{GlyphMeasures, SlightArc};
pub use names::{Catalog, characters, full_name, glyph_label, style_name, with_named_glyphs};
pub use page::{FontProof, Paper, Proof, SectionKind};
pub use paint::Paint;

/// The glyphs that had to be left out, each with the reason.
pub type Broken = Vec<(arcglyph::GlyphId, arcglyph::Error)>;
