//! Reads ordinary glyphs straight into vector lanes, with no pen call for each segment.
//!
//! These readers give up on anything unusual or damaged. The general readers then draw the glyph, or
//! say what is wrong with it, so a reader here only has to agree with them on what it accepts.

mod composite;
mod coordinates;
mod operators;
mod path;
mod quadratics;
mod relative;

use alloc::vec::Vec;

use fearless_simd::{Level, dispatch};
use read_fonts::ps::cff::index::Index;
use read_fonts::tables::glyf::outline::OutlineRef;

pub(super) use self::composite::GlyphTable;
use self::composite::Part;
use self::coordinates::Decoder;
use self::quadratics::ContourPoints;
use self::relative::RelativeLinks;
use crate::GlyphId;
use crate::segments::Segments;

/// A glyph with more points or links than this is left to the general readers, which
/// hold it to the limits.
const MOST: usize = 4096;

/// The scratch memory of the direct readers. Each adds to `segments`, and returns `None` to give up,
/// after which `segments` may hold part of the glyph.
#[derive(Debug, Default)]
pub(crate) struct Direct {
    parts: Vec<Part>,
    decoder: Decoder,
    points: ContourPoints,
    links: RelativeLinks,
}

impl Direct {
    /// A TrueType glyph, simple or composite, at the default location.
    #[inline]
    pub(super) fn truetype(
        &mut self,
        level: Level,
        table: &GlyphTable<'_>,
        glyph: GlyphId,
        segments: &mut Segments,
    ) -> Option<()> {
        table.list_parts(glyph, &mut self.parts)?;
        dispatch!(level, simd => self.add_parts(simd, table.glyf, segments))
    }

    /// Whether a TrueType glyph is simple, or has only a few components, all placed by offsets.
    #[cfg(feature = "hinting")]
    pub(super) fn has_few_parts(&mut self, table: &GlyphTable<'_>, glyph: GlyphId) -> bool {
        table.list_parts(glyph, &mut self.parts).is_some()
    }

    #[inline(always)]
    fn add_parts<S: fearless_simd::Simd>(
        &mut self,
        simd: S,
        glyf: &[u8],
        segments: &mut Segments,
    ) -> Option<()> {
        for part in &self.parts {
            let ends = self.decoder.decode(simd, glyf, part, &mut self.points)?;
            let ends = ends.iter().map(|&end| u16::from_be_bytes(end));
            self.points.add_contours(simd, ends, segments)?;
        }
        Some(())
    }

    /// The points of any TrueType glyph, as read-fonts has loaded them.
    #[inline]
    pub(super) fn loaded(
        &mut self,
        level: Level,
        outline: &OutlineRef<'_, f32>,
        segments: &mut Segments,
    ) -> Option<()> {
        dispatch!(level, simd => {
            self.points.copy_from(outline.points(), outline.flags());
            self.points.add_contours(simd, outline.contours().iter().copied(), segments)
        })
    }

    /// A Type 2 charstring, given its local and its global subroutines.
    #[inline]
    pub(super) fn charstring<'a>(
        &mut self,
        level: Level,
        code: &'a [u8],
        subroutines: [&Index<'a>; 2],
        segments: &mut Segments,
    ) -> Option<()> {
        let extent = operators::run(code, subroutines, &mut self.links)?;
        dispatch!(level, simd => self.links.add_to(simd, extent, segments))
    }
}
