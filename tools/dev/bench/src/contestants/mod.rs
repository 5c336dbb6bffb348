//! Each rasterizer behind one interface. All draw unhinted, reuse whatever buffers their API lets
//! them, and end with 8-bit coverage.

mod ab_glyph;
mod fontdue;
pub mod freetype;
mod ours;
mod swash;
mod vello;

use fearless_simd::Level;
pub use ours::Ours;

use crate::Result;
use crate::fonts::Subject;

pub const NAMES: [&str; 6] = [
    "arcglyph",
    "FreeType",
    "swash",
    "ab_glyph",
    "vello_cpu",
    "fontdue",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// From the open font.
    Cold,
    /// From whatever the contestant can prepare for the size, short of pixels.
    Warm,
}

pub struct Picture<'a> {
    pub left: i64,
    pub top: i64,
    pub width: usize,
    pub bytes: &'a [u8],
}

pub trait Contestant {
    fn takes(&self, _: Mode) -> bool {
        true
    }

    /// Draws the subject's glyph at `index` in its list.
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_>;
}

/// The first two of [`NAMES`].
pub fn with_freetype(
    subject: &Subject,
    size: f32,
    level: Level,
) -> Result<Vec<Box<dyn Contestant>>> {
    Ok(vec![
        Box::new(Ours::new(subject, size, level)?),
        Box::new(freetype::FreeType::new(subject, size)?),
    ])
}

/// In the order of [`NAMES`].
pub fn all(subject: &Subject, size: f32, level: Level) -> Result<Vec<Box<dyn Contestant>>> {
    let mut field = with_freetype(subject, size, level)?;
    field.push(Box::new(swash::Swash::new(subject, size)?));
    field.push(Box::new(ab_glyph::AbGlyph::new(subject, size)?));
    field.push(Box::new(vello::Vello::new(subject, size, level)?));
    field.push(Box::new(fontdue::Fontdue::new(subject, size)?));
    Ok(field)
}
