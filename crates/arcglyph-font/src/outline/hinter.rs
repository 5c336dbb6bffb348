//! Hinting, by skrifa.

use alloc::vec::Vec;

use read_fonts::model;
use read_fonts::tables::glyf::bytecode::HintErrorKind;
use skrifa::{
    DrawMemory, GlyphSource, GlyphSourceOrder, HintOptions, RasterTarget, ScaleError, ScalerFont,
    ScalerSource,
};

use super::sink::Sink;
use super::{Drawn, HintRequest, Hinting, OutlineFormat};
use crate::pen::Pen;
use crate::sfnt::{with_word, word};
use crate::{Error, GlyphId, Pixels};

/// A font whose hinting programs have been run for one size and location.
pub(crate) struct Hinter(ScalerFont);

impl Hinter {
    /// `format` holds the hinter to the table that the unhinted outlines come from.
    pub fn new(font: &model::Font, format: OutlineFormat, request: HintRequest) -> Self {
        let table = match format {
            OutlineFormat::TrueType | OutlineFormat::Source | OutlineFormat::None => {
                GlyphSource::Glyf
            }
            OutlineFormat::Type1 => GlyphSource::Type1,
            OutlineFormat::Cff | OutlineFormat::CidCff => GlyphSource::Cff,
            OutlineFormat::Cff2 => GlyphSource::Cff2,
        };
        let order = GlyphSourceOrder::new(&[GlyphSource::Varc, table]);
        let options = match request.hinting {
            Hinting::Auto => HintOptions::auto(),
            Hinting::Light if table == GlyphSource::Glyf => HintOptions::auto(),
            // skrifa does not read Type 1's own hints.
            _ if format == OutlineFormat::Type1 => HintOptions::auto(),
            // The classic mode fits every glyph at every size, as FreeType 2.12 does.
            _ => HintOptions::interpreter().with_classic_cleartype(true),
        };
        let target = match request.hinting {
            Hinting::Light => RasterTarget::Light,
            _ if request.is_one_bit => RasterTarget::Mono,
            _ => RasterTarget::Normal,
        };
        let source = ScalerSource::new(font.clone(), order);
        Self(ScalerFont::hinted(
            source,
            request.size.0,
            options.with_target(target),
        ))
    }

    /// If the font's programs failed for want of room, a table that gives them more, and what was
    /// wrong. FreeType passes over an instruction that reaches too far, where skrifa stops.
    pub fn remedy(
        &self,
        cvt: &[u8],
        maxp: &[u8],
    ) -> Option<(&'static [u8; 4], Vec<u8>, &'static str)> {
        /// Offsets in <https://learn.microsoft.com/en-us/typography/opentype/spec/maxp#version-10>.
        const TWILIGHT_POINTS_AT: usize = 16;
        const FUNCTIONS_AT: usize = 20;
        const STACK_AT: usize = 24;
        let ScaleError::Hinting(error) = self.0.hinting_error()? else {
            return None;
        };
        let raised = |at, least: usize, fault| {
            let stated = word(maxp, at)?;
            let more = u16::try_from(least).ok()?.max(stated.checked_mul(2)?);
            Some((b"maxp", with_word(maxp, at, more), fault))
        };
        match error.kind {
            HintErrorKind::InvalidCvtIndex(index @ ..=0xFFFF) => Some((
                b"cvt ",
                with_word(cvt, 2 * index, 0),
                "a hinting program reads a control value that the cvt table lacks",
            )),
            HintErrorKind::InvalidPointIndex(index @ ..=0xFFFF) => raised(
                TWILIGHT_POINTS_AT,
                index + 1,
                "maxp allows the hinting programs too few twilight points",
            ),
            HintErrorKind::TooManyDefinitions => raised(
                FUNCTIONS_AT,
                64,
                "maxp allows the hinting programs too few functions",
            ),
            HintErrorKind::ValueStackOverflow => raised(
                STACK_AT,
                256,
                "maxp allows the hinting programs too small a stack",
            ),
            _ => None,
        }
    }

    /// Gives a glyph's outline to a pen, in pixels. Returns its advance, if hinting sets one.
    pub fn draw(
        &self,
        glyph: GlyphId,
        pen: &mut impl Pen,
    ) -> Result<(Drawn, Option<Pixels>), Error> {
        if let Some(error) = self.0.hinting_error() {
            return Err(Error::damaged(format!(
                "its hinting program fails ({error})"
            )));
        }
        let unhintable = || Error::broken(glyph, "it cannot be hinted");
        let outline = self.0.outline(glyph.raw()).ok_or_else(unhintable)?;
        let mut sink = Sink::new(pen);
        let metrics = outline
            .draw(DrawMemory::Scratch, &mut sink)
            .map_err(|_| unhintable())?;
        let advance = metrics.h_advance.map(|advance| Pixels(advance.into()));
        Ok((sink.finish(glyph)?, advance))
    }
}
