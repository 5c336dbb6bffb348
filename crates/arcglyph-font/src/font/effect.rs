//! Changes that a font makes to every outline, such as synthetic bold. They need the removal of
//! overlaps, and so are worked out in `arcglyph`.

use alloc::sync::Arc;

use lyon_path::Path;

use super::Font;
use crate::error::with_glyph;
use crate::path_pen::PathPen;
use crate::pen::{Pen, replay};
use crate::{Ems, Error, FontUnits, GlyphId};

/// A change to every plain outline of a font.
pub trait Effect: Send + Sync {
    /// What becomes of an outline that has `em` units to the em.
    fn apply(&self, outline: &Path, em: f64) -> Result<Path, Error>;

    /// What is added to a horizontal advance, and to a vertical one.
    fn extra_advance(&self) -> [Ems; 2];

    /// What is added to the ascender.
    fn extra_ascent(&self) -> Ems;

    /// Numbers that differ for any two effects that do.
    fn key(&self) -> [u64; 5];
}

impl Font<'_> {
    /// The same font with this effect in place of any other.
    #[doc(hidden)]
    #[must_use]
    pub fn with_effect(&self, effect: Option<Arc<dyn Effect>>) -> Self {
        Self {
            effect,
            ..self.clone()
        }
    }

    /// What the effect adds to each horizontal and vertical advance that is not zero.
    #[inline]
    pub(crate) fn extra_advance(&self) -> [FontUnits; 2] {
        self.effect
            .as_ref()
            .map_or_else(Default::default, |effect| {
                effect
                    .extra_advance()
                    .map(|ems| ems.to_units(self.units_per_em()))
            })
    }
}

/// Gives `pen` what `effect` makes of the glyph that `draw` gives, at `em` units to the em.
#[cold]
pub(super) fn draw<T>(
    effect: &dyn Effect,
    (glyph, em): (GlyphId, f64),
    pen: &mut dyn Pen,
    draw: impl FnOnce(&mut PathPen) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut plain = PathPen::default();
    let result = draw(&mut plain)?;
    let changed = effect.apply(&plain.finish(), em);
    replay(&changed.map_err(|error| with_glyph(glyph, error))?, pen);
    Ok(result)
}
