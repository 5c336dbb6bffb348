//! Writers for single tables, each just able enough for the test fonts.

pub mod cff;
pub mod cmap;
pub mod colr;
pub mod glyf;
pub mod names;
pub mod pictures;
pub mod variations;
