//! Answers the shaper's questions about glyphs, where the font's tables would answer wrongly.

use core::cell::RefCell;

use harfrust::{FontFuncs, GlyphExtents, ShaperFont};

use super::hinted::HintedAdvances;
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
    pub has_stand_ins: bool,
    pub hinted: Option<RefCell<HintedAdvances>>,
}

/// The start of Unicode's last private plane, which has a character for every glyph.
const FIRST_STAND_IN: u32 = 0x10_0000;

impl GlyphId {
    /// A private character that lets a text name this glyph, even if no other character leads to it.
    #[doc(hidden)]
    pub fn stand_in(self) -> char {
        char::from_u32(FIRST_STAND_IN + u32::from(self.0)).unwrap_or_default()
    }
}

impl OwnFuncs<'_> {
    /// The font's glyph for one of the shaper's.
    pub fn glyph(&self, shaped: u32) -> GlyphId {
        let glyph = match self.layout {
            Some(layout) => match (shaped as usize).checked_sub(layout.glyphs.len()) {
                None => Some(layout.glyphs[shaped as usize]),
                Some(own) => u16::try_from(own)
                    .ok()
                    .filter(|_| self.has_stand_ins)
                    .map(GlyphId),
            },
            None => u16::try_from(shaped).ok().map(GlyphId),
        };
        glyph.unwrap_or(GlyphId::NOTDEF)
    }
}

impl FontFuncs for OwnFuncs<'_> {
    fn nominal_glyph(&self, shaper: &ShaperFont<'_, '_>, code: u32) -> Option<harfrust::GlyphId> {
        if let Some(id) = code
            .checked_sub(FIRST_STAND_IN)
            .filter(|&id| self.has_stand_ins && id < self.font.glyph_count().into())
        {
            // A glyph that was not compiled is numbered after those that were.
            let shaped = self.layout.map_or(id as usize, |layout| {
                let compiled = layout
                    .glyphs
                    .iter()
                    .position(|glyph| u32::from(glyph.0) == id);
                compiled.unwrap_or(layout.glyphs.len() + id as usize)
            });
            return Some(harfrust::GlyphId::new(shaped as u32));
        }
        match self.layout {
            Some(_) => shaper.default_nominal_glyph(code),
            None => self.font.glyph_for(char::from_u32(code)?).map(GlyphId::raw),
        }
    }

    fn glyph_h_advance(&self, shaper: &ShaperFont<'_, '_>, glyph: harfrust::GlyphId) -> i32 {
        let stated = shaper.default_glyph_h_advance(glyph);
        // In Glyphs a mark has a width to be drawn in, which the compiler takes away.
        let is_compiled = |layout: &CompiledLayout| (glyph.to_u32() as usize) < layout.glyphs.len();
        let is_glyphs =
            self.layout.is_some_and(is_compiled) && self.font.container() == Container::Glyphs;
        let glyph = self.glyph(glyph.to_u32());
        match &self.hinted {
            _ if is_glyphs && stated == 0 => 0,
            Some(hinted) => steps(hinted.borrow_mut().get(self.font, glyph).0.into()),
            None if self.font.has_own_advances() => steps(self.font.advance(glyph).0.into()),
            None => stated,
        }
    }

    fn glyph_v_advance(&self, shaper: &ShaperFont<'_, '_>, glyph: harfrust::GlyphId) -> i32 {
        // A vertical advance is negative, as y is up.
        match shaper.default_glyph_v_advance(glyph) {
            0 => 0,
            stated => stated.saturating_sub(steps(self.font.extra_advance()[1].0.into())),
        }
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
