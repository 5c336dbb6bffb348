//! Variable composites: glyphs of a `VARC` table, whose components have locations of their own.
//!
//! See <https://github.com/harfbuzz/boring-expansion-spec/blob/main/VARC.md>.

use read_fonts::model::glyph::outline::{DrawMemory, DrawOptions, OutlineGlyph};
use read_fonts::model::{Error as ReadError, Font};

use super::sink::Sink;
use crate::limits::Limit;
use crate::pen::Pen;
use crate::{Error, GlyphId};

/// Draws the glyph and returns true if it is a variable composite.
#[cold]
pub(crate) fn draw(font: &Font, glyph: GlyphId, pen: &mut impl Pen) -> Result<bool, Error> {
    let outlines = font.outline_glyphs();
    let Some(outline @ OutlineGlyph::Varc(_)) = outlines.get(glyph.raw()) else {
        return Ok(false);
    };
    let mut sink = Sink::new(pen);
    match outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut sink) {
        Ok(_) => sink.finish(glyph).map(|_| true),
        Err(ReadError::LimitExceeded) => Err(Error::glyph_limit(glyph, Limit::Components)),
        Err(_) => Err(Error::broken(
            glyph,
            "one of its variable components is invalid",
        )),
    }
}
