//! Each rasterizer behind one interface. All reuse whatever buffers their API lets them, and end with
//! 8-bit coverage.

mod ab_glyph;
mod fontdue;
pub mod freetype;
mod ours;
mod stb;
mod swash;
mod vello;

use std::hint::black_box;

use fearless_simd::Level;
pub use ours::Ours;

use crate::Result;
use crate::fonts::Subject;

pub const NAMES: [&str; 7] = [
    "arcglyph",
    "FreeType",
    "swash",
    "ab_glyph",
    "vello_cpu",
    "stb_truetype",
    "fontdue",
];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Mode {
    /// From an open font, of whose glyphs nothing is remembered.
    Cold,
    /// As cold, with all glyphs in one call. Only arcglyph has such a call.
    Batch,
    /// As cold, from a font that has drawn each glyph before. Only arcglyph remembers anything.
    Repeat,
    /// From whatever the contestant can prepare for the size, short of pixels.
    Warm,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Style {
    /// Unhinted grey.
    Plain,
    /// Grey, with the font's own hints.
    Hinted,
    /// Unhinted, with three samples to a pixel.
    Lcd,
}

pub struct Picture<'a> {
    pub left: i64,
    pub top: i64,
    pub width: usize,
    pub bytes: &'a [u8],
}

pub trait Contestant {
    fn takes(&self, mode: Mode) -> bool {
        matches!(mode, Mode::Cold | Mode::Warm)
    }

    /// Drops whatever it has learned of single glyphs. This is not timed.
    fn forget(&mut self) {}

    /// Draws the subject's glyph at `index` in its list.
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_>;

    fn draw_all(&mut self, mode: Mode, order: &[usize]) {
        for &index in order {
            black_box(self.draw(mode, index));
        }
    }
}

/// In the order of [`NAMES`], with none for those that cannot draw this.
pub fn field(
    subject: &Subject,
    (size, style): (f32, Style),
    level: Level,
) -> Result<Vec<Option<Box<dyn Contestant>>>> {
    fn entered(contestant: impl Contestant + 'static) -> Option<Box<dyn Contestant>> {
        Some(Box::new(contestant))
    }
    let mut field = vec![
        entered(Ours::new(subject, (size, style), level)?),
        entered(freetype::FreeType::new(subject, size, style)?),
        entered(swash::Swash::new(subject, size, style)?),
    ];
    if style == Style::Plain {
        field.push(entered(ab_glyph::AbGlyph::new(subject, size)?));
        field.push(entered(vello::Vello::new(subject, size, level)?));
        if subject.weight.is_none() {
            field.push(entered(stb::Stb::new(subject, size)?));
            field.push(entered(fontdue::Fontdue::new(subject, size)?));
        }
    }
    field.resize_with(NAMES.len(), || None);
    Ok(field)
}
