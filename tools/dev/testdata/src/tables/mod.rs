//! Writers for single tables, each just able enough for the test fonts.

pub mod cff;
pub mod cmap;
pub mod glyf;
pub mod names;
pub mod variations;
