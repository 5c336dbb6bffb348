//! Bold and stroked fonts, made from plain ones.

use alloc::sync::Arc;

use arcglyph_core::Point;
use arcglyph_font::internal::{Effect, bounds, comparable_bits, invalid_setting};

use super::{Join, fit_and_prove, offset, remove_overlaps, stroke_clean, sweep, with_fill_on_left};
use crate::lyon_path::Path;
use crate::lyon_path::math::Translation;
use crate::{Ems, Error, FillRule, Font};

/// How closely arcs follow a glyph before they are offset: a hundredth of a pixel at 330 pixels to the em.
const TOLERANCE_IN_EMS: f64 = 1.0 / 32768.0;

/// A synthetic style: a change of weight, a stroke, or both in that order.
///
/// The font that [`apply`](Self::apply) gives can be used as any other, for pixels, outlines, distance
/// fields and layout. Hinting comes before the change. Colour glyphs keep their shapes.
///
/// ```
/// use arcglyph::shapes::Synthesis;
/// use arcglyph::{Ems, Font, PixelsPerEm, Rasterizer, RenderOptions};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let bold = Synthesis::new().with_bold(Ems(0.05), Ems(0.05)).apply(&font)?;
///
/// let (stem, options) = (font.glyph_named("l")?, RenderOptions::new(PixelsPerEm(100.0)));
/// let [plain, bold] = [font, bold].map(|font| Rasterizer::new().render(&font, stem, &options));
/// assert_eq!(bold?.width(), plain?.width() + 5);
/// # Ok::<(), arcglyph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Synthesis {
    weight: [Ems; 2],
    keeps_advances: bool,
    stroke: Option<Ems>,
    join: Join,
}

impl Synthesis {
    /// No change.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes upright stems `x` thicker and level ones `y` thicker, or thinner if negative. As in HarfBuzz,
    /// a glyph grows to the right and upward, and its advance and the font's ascender grow with it.
    #[must_use]
    pub fn with_bold(self, x: Ems, y: Ems) -> Self {
        Self {
            weight: [x, y],
            keeps_advances: false,
            ..self
        }
    }

    /// In place of [`with_bold`](Self::with_bold): glyphs grow to both sides and keep their advances, so that
    /// no line breaks elsewhere.
    #[must_use]
    pub fn with_grade(self, x: Ems, y: Ems) -> Self {
        Self {
            keeps_advances: true,
            ..self.with_bold(x, y)
        }
    }

    /// Draws a line of this width along each glyph's edge, in place of the glyph. Advances stay.
    #[must_use]
    pub fn with_stroke(self, width: Ems) -> Self {
        Self {
            stroke: Some(width),
            ..self
        }
    }

    /// Sets how corners are drawn. They are mitred unless set.
    #[must_use]
    pub fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// The font in this style, in place of any synthetic style that it had.
    ///
    /// # Errors
    ///
    /// If a weight is not from −1 to 1 em, or the stroke is not above zero and at most 1 em.
    pub fn apply<'a>(self, font: &Font<'a>) -> Result<Font<'a>, Error> {
        for Ems(weight) in self.weight {
            if !(-1.0..=1.0).contains(&weight) {
                return Err(invalid_setting(
                    "synthetic weight",
                    weight,
                    "from -1 to 1 em, such as 0.05",
                ));
            }
        }
        if let Some(Ems(width)) = self
            .stroke
            .filter(|width| !(width.0 > 0.0 && width.0 <= 1.0))
        {
            return Err(invalid_setting(
                "stroke width",
                width,
                "above 0 and at most 1 em, such as 0.02",
            ));
        }
        let is_plain = self.weight == [Ems(0.0); 2] && self.stroke.is_none();
        Ok(font.with_effect((!is_plain).then(|| Arc::new(Checked(self)) as _)))
    }
}

struct Checked(Synthesis);

impl Effect for Checked {
    fn apply(&self, outline: &Path, em: f64) -> Result<Path, Error> {
        let Synthesis {
            weight,
            stroke,
            join,
            keeps_advances,
        } = self.0;
        let Some(bounds) = bounds(outline) else {
            return Ok(Path::new());
        };
        let reach = bounds.min.length().max(bounds.max.length());
        let (arcs, is_simple) = fit_and_prove(outline, em.max(reach / 4.0) * TOLERANCE_IN_EMS)?;
        let mut arcs = match is_simple {
            true => with_fill_on_left(arcs),
            false => remove_overlaps(&arcs, FillRule::NonZero)?,
        };

        // An offset gives what the two axes have in common, and a flat pen gives each the rest.
        let [x, y] = weight.map(|ems| f64::from(ems.0) * em / 2.0);
        let common = x.min(y).max(0.0) + x.max(y).min(0.0);
        arcs = offset::of_clean(&arcs, common, join)?;
        arcs = sweep::along(&arcs, Point::new(1.0, 0.0), x - common)?;
        arcs = sweep::along(&arcs, Point::new(0.0, 1.0), y - common)?;
        if let Some(Ems(width)) = stroke {
            arcs = stroke_clean(&arcs, f64::from(width) * em, join)?;
        }
        let right = if keeps_advances { 0.0 } else { x };
        Ok(arcs
            .to_path()
            .transformed(&Translation::new(right as f32, y as f32)))
    }

    fn extra_advance(&self) -> [Ems; 2] {
        match self.0.keeps_advances {
            true => [Ems(0.0); 2],
            false => self.0.weight,
        }
    }

    fn extra_ascent(&self) -> Ems {
        self.0.weight[1]
    }

    fn key(&self) -> [u64; 5] {
        let Synthesis {
            weight: [x, y],
            stroke,
            join,
            keeps_advances,
        } = self.0;
        let [x, y, stroke] = [x, y, stroke.unwrap_or_default()].map(|ems| comparable_bits(ems.0));
        [x, y, stroke, join as u64, keeps_advances.into()]
    }
}
