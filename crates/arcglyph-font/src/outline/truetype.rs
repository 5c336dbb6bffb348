//! TrueType glyphs: ordinary ones go to ttf-parser, if the build has it, and the rest to read-fonts.

use alloc::vec::Vec;
use core::cell::Cell;

use read_fonts::tables::glyf::outline::{Outline, OutlineContext, OutlineRef, ScaleF32};
use read_fonts::tables::glyf::{Glyf, PHANTOM_POINT_COUNT};
use read_fonts::tables::gvar::{GlyphVariationData, Gvar};
use read_fonts::tables::loca::{Loca, LocaGlyph};
use read_fonts::types::{self, F2Dot14, Fixed, Point};
use read_fonts::{FontRef, ReadError, TableProvider};

use super::direct::GlyphTable;
use super::{Drawn, components, contours};
use crate::basics::Basics;
use crate::limits::MAX_COMPONENTS;
use crate::pen::Pen;
use crate::{Error, GlyphId};

/// Points in floating point, so that variations and scaled components keep their fractions.
pub(crate) type Points = Outline<ScaleF32>;

/// A place in the design space, as the outline tables need it. The default is all empty.
#[derive(Default)]
pub(crate) struct Variation {
    /// The value on each axis after normalization and `avar`; empty if all are zero. See
    /// <https://learn.microsoft.com/en-us/typography/opentype/spec/otvaroverview#coordinate-scales-and-normalization>.
    pub coords: Vec<F2Dot14>,
    /// The weight here of each region that `gvar`'s glyphs share.
    pub gvar_scalars: Vec<Fixed>,
}

pub(crate) struct TrueType<'a> {
    glyf: Glyf<'a>,
    loca: Loca<'a>,
    gvar: Option<Gvar<'a>>,
}

impl<'a> TrueType<'a> {
    pub(super) fn parse(font: &FontRef<'a>) -> Result<Self, Error> {
        let invalid = Error::bad_table;
        let gvar = match font.gvar() {
            Err(ReadError::TableIsMissing(_)) => None,
            gvar => Some(gvar.map_err(|_| invalid("gvar"))?),
        };
        // <https://learn.microsoft.com/en-us/typography/opentype/spec/loca> has the two formats.
        let is_long = font
            .head()
            .map_err(|_| invalid("head"))?
            .index_to_loc_format()
            == 1;
        Ok(Self {
            glyf: font.glyf().map_err(|_| invalid("glyf"))?,
            loca: font.loca(is_long).map_err(|_| invalid("loca"))?,
            gvar,
        })
    }

    /// A glyph's header, or `None` if it is damaged.
    #[inline]
    fn glyph(&self, glyph: types::GlyphId) -> Option<LocaGlyph<'a>> {
        self.loca.get(glyph, &self.glyf)
    }

    /// Whether a location moves any points.
    #[inline]
    pub(super) fn is_varied(&self, variation: &Variation) -> bool {
        self.gvar.is_some() && !variation.coords.is_empty()
    }

    #[inline]
    pub(super) fn bytes<'b>(&'b self, basics: &'b Basics<'b>) -> GlyphTable<'b> {
        GlyphTable {
            glyf: self.glyf.offset_data().as_bytes(),
            loca: &self.loca,
            basics,
        }
    }

    #[inline]
    pub(super) fn draw(
        &self,
        basics: &Basics<'_>,
        glyph: GlyphId,
        variation: &Variation,
        points: &mut Points,
        pen: &mut impl Pen,
    ) -> Result<Drawn, Error> {
        #[cfg(feature = "ttf-parser")]
        if !self.is_varied(variation) && self.draw_ordinary(basics, glyph, pen) {
            return Ok(Drawn::Contours);
        }
        self.draw_any(basics, glyph, variation, points, pen)
    }

    /// Draws a simple glyph with ttf-parser and returns true, or draws nothing and returns false.
    #[cfg(feature = "ttf-parser")]
    #[inline]
    pub fn draw_ordinary(&self, basics: &Basics<'_>, glyph: GlyphId, pen: &mut impl Pen) -> bool {
        match self.glyph(glyph.raw()) {
            Some(LocaGlyph::Glyph(read_fonts::tables::glyf::Glyph::Simple(header))) => {
                super::ordinary::draw(&header, basics, glyph, pen)
            }
            _ => false,
        }
    }

    /// Draws a glyph of any kind, with read-fonts.
    pub fn draw_any(
        &self,
        basics: &Basics<'_>,
        glyph: GlyphId,
        variation: &Variation,
        points: &mut Points,
        pen: &mut impl Pen,
    ) -> Result<Drawn, Error> {
        contours::draw(&self.load(basics, glyph, variation, points)?, pen)
            .ok_or_else(|| Error::broken(glyph, "its contours are out of order"))
    }

    /// The points of a glyph of any kind.
    pub(super) fn load<'p>(
        &self,
        basics: &Basics<'_>,
        glyph: GlyphId,
        variation: &Variation,
        points: &'p mut Points,
    ) -> Result<OutlineRef<'p, f32>, Error> {
        let context = Context {
            table: self,
            basics,
            variation,
            lookups: Cell::new(0),
            needs_check: Cell::new(false),
            has_bad_deltas: Cell::new(false),
        };
        let outline = points.load(&context, glyph.raw(), None);
        if outline.is_err() || context.needs_check.get() {
            components::check(&self.loca, &self.glyf, glyph)?;
        }
        let outline = outline.map_err(|_| {
            Error::broken(
                glyph,
                "its points are truncated or its contours out of order",
            )
        })?;
        if context.has_bad_deltas.get() {
            return Err(Error::broken(
                glyph,
                "its variation data is truncated or invalid",
            ));
        }
        Ok(outline)
    }

    /// How much a location changes a glyph's advance, in a font without `HVAR`. The *phantom points*
    /// after a glyph's own mark its origin and its advance, and vary as they do. See
    /// <https://learn.microsoft.com/en-us/typography/opentype/spec/gvar#point-numbers-and-processing-for-composite-glyphs>.
    pub fn advance_delta(&self, glyph: GlyphId, variation: &Variation) -> Option<f32> {
        let [left, right, ..] = self.phantom_deltas(glyph.raw(), variation)?;
        Some(right.x.to_f32() - left.x.to_f32())
    }

    fn phantom_deltas(&self, glyph: types::GlyphId, variation: &Variation) -> Option<Phantoms> {
        let Variation {
            coords,
            gvar_scalars,
        } = variation;
        let gvar = self.gvar.as_ref()?;
        gvar.phantom_point_deltas_with_scalars(&self.glyf, &self.loca, coords, gvar_scalars, glyph)
    }
}

type Phantoms = [Point<Fixed>; PHANTOM_POINT_COUNT];

/// What read-fonts asks of a font while it loads one glyph.
struct Context<'a> {
    table: &'a TrueType<'a>,
    basics: &'a Basics<'a>,
    variation: &'a Variation,
    lookups: Cell<usize>,
    needs_check: Cell<bool>,
    /// read-fonts would draw a glyph with unreadable deltas at the default location.
    has_bad_deltas: Cell<bool>,
}

impl<'a> OutlineContext<'a> for Context<'a> {
    fn glyph(&self, glyph: types::GlyphId) -> Option<LocaGlyph<'a>> {
        // read-fonts has a limit on components, but does not count empty ones, so they are counted
        // here. It looks up the glyph once and each component twice.
        self.lookups.set(self.lookups.get() + 1);
        if self.lookups.get() > 2 * MAX_COMPONENTS + 1 {
            return None;
        }
        let glyph = self.table.glyph(glyph)?;
        if !components::is_plain(&glyph) {
            self.needs_check.set(true);
        }
        Some(glyph)
    }

    fn glyph_variation_data(&self, glyph: types::GlyphId) -> Option<GlyphVariationData<'a>> {
        let data = self.table.gvar.as_ref()?.glyph_variation_data(glyph);
        data.inspect_err(|_| self.has_bad_deltas.set(true)).ok()?
    }

    fn has_gvar(&self) -> bool {
        self.table.gvar.is_some()
    }

    fn phantom_point_deltas(&self, glyph: types::GlyphId) -> Option<Phantoms> {
        self.table.phantom_deltas(glyph, self.variation)
    }

    fn coords(&self) -> &[F2Dot14] {
        &self.variation.coords
    }

    fn gvar_scalars(&self) -> &[Fixed] {
        &self.variation.gvar_scalars
    }

    fn units_per_em(&self) -> u16 {
        self.basics.units_per_em()
    }

    fn h_metrics(&self, glyph: types::GlyphId) -> (i32, i32) {
        // Only the bearing moves the outline; advances are read elsewhere.
        let glyph = GlyphId(glyph.to_u32() as u16);
        (self.basics.left_bearing(glyph).into(), 0)
    }

    fn h_line_metrics(&self) -> (i32, i32) {
        (0, 0)
    }
}
