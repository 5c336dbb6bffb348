//! The subdivisions against each other and against their baselines.

mod arcs;
mod outlines;

use fearless_simd::Level;

use crate::Result;
use crate::fonts::Fonts;

pub fn run(fonts: &Fonts, level: Level) -> Result<()> {
    arcs::run()?;
    outlines::run(fonts, level)
}
