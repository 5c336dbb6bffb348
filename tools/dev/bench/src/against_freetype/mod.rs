//! How far our output lies from FreeType's, where the two are meant to agree.

pub mod hinting;
pub mod lcd;
