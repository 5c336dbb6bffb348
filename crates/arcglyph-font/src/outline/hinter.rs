//! Hinting, by skrifa.

use read_fonts::model;
use skrifa::{
    DrawMemory, GlyphSource, GlyphSourceOrder, HintOptions, RasterTarget, ScalerFont, ScalerSource,
};

use super::sink::Sink;
use super::{HintRequest, Hinting, OutlineFormat};
use crate::pen::Pen;
use crate::{Error, GlyphId, Pixels};

/// A font whose hinting programs have been run for one size and location.
pub(crate) struct Hinter(ScalerFont);

impl Hinter {
    /// `format` holds the hinter to the table that the unhinted outlines come from.
    pub fn new(font: &model::Font, format: OutlineFormat, request: HintRequest) -> Self {
        let table = match format {
            OutlineFormat::TrueType | OutlineFormat::Source => GlyphSource::Glyf,
            OutlineFormat::Cff | OutlineFormat::CidCff => GlyphSource::Cff,
            OutlineFormat::Cff2 => GlyphSource::Cff2,
        };
        let order = GlyphSourceOrder::new(&[GlyphSource::Varc, table]);
        let options = match request.hinting {
            Hinting::Auto => HintOptions::auto(),
            // The classic mode fits every glyph at every size, as FreeType 2.12 does.
            _ => HintOptions::interpreter().with_classic_cleartype(true),
        };
        let target = if request.is_one_bit {
            RasterTarget::Mono
        } else {
            RasterTarget::Normal
        };
        let source = ScalerSource::new(font.clone(), order);
        Self(ScalerFont::hinted(
            source,
            request.size.0,
            options.with_target(target),
        ))
    }

    /// Gives a glyph's outline to a pen, in pixels. Returns its advance, if hinting sets one.
    pub fn draw(&self, glyph: GlyphId, pen: &mut impl Pen) -> Result<Option<Pixels>, Error> {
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
        sink.finish(glyph)?;
        Ok(metrics.h_advance.map(|advance| Pixels(advance.into())))
    }
}
