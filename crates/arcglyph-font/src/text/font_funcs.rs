//! Answers the shaper's questions about glyphs, where the font's tables would answer wrongly.

use harfrust::{FontFuncs, GlyphExtents, ShaperFont};

use crate::contours::bounds;
use crate::font::CompiledLayout;
use crate::{Container, Font, GlyphId};

/// Shaping is done in integers: this many to a font unit, so that variations keep their fractions.
pub(super) const STEPS_PER_UNIT: i32 = 64;

pub(super) fn steps(units: f64) -> i32 {
    // Far beyond any glyph, and small enough that the shaper can add many without overflow.
    const MOST_STEPS: f64 = (1 << 24) as f64;
    (units * f64::from(STEPS_PER_UNIT))
        .round()
        .clamp(-MOST_STEPS, MOST_STEPS) as i32
}

pub(super) struct OwnFuncs<'a> {
    pub font: &'a Font<'a>,
    /// The font that is shaped with in a source's stead.
    pub layout: Option<&'a CompiledLayout>,
}

impl OwnFuncs<'_> {
    /// The font's glyph for one of the shaper's.
    pub fn glyph(&self, shaped: u32) -> GlyphId {
        let glyph = match self.layout {
            Some(layout) => layout.glyphs.get(shaped as usize).copied(),
            None => u16::try_from(shaped).ok().map(GlyphId),
        };
        glyph.unwrap_or(GlyphId::NOTDEF)
    }
}

impl FontFuncs for OwnFuncs<'_> {
    fn nominal_glyph(&self, shaper: &ShaperFont<'_, '_>, code: u32) -> Option<harfrust::GlyphId> {
        match self.layout {
            Some(_) => shaper.default_nominal_glyph(code),
            None => self.font.glyph_for(char::from_u32(code)?).map(GlyphId::raw),
        }
    }

    fn glyph_h_advance(&self, shaper: &ShaperFont<'_, '_>, glyph: harfrust::GlyphId) -> i32 {
        let stated = shaper.default_glyph_h_advance(glyph);
        // In Glyphs a mark has a width to be drawn in, which the compiler takes away.
        let is_glyphs = self.layout.is_some() && self.font.container() == Container::Glyphs;
        if !self.font.has_own_advances() || (is_glyphs && stated == 0) {
            return stated;
        }
        steps(self.font.advance(self.glyph(glyph.to_u32())).0.into())
    }

    fn glyph_extents(
        &self,
        shaper: &ShaperFont<'_, '_>,
        glyph: harfrust::GlyphId,
    ) -> Option<GlyphExtents> {
        if !self.font.has_own_advances() {
            return shaper.default_glyph_extents(glyph);
        }
        let outline = self.font.outline(self.glyph(glyph.to_u32())).ok()?;
        let ink = bounds(&outline).unwrap_or_default();
        Some(GlyphExtents {
            x_bearing: steps(ink.min.x),
            y_bearing: steps(ink.max.y),
            width: steps(ink.width()),
            height: steps(-ink.height()),
        })
    }
}
