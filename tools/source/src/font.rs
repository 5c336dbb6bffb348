//! Answers a font's questions from a family.

use std::sync::{Arc, Once};

use arcglyph::internal::drawing::{Drawing, MasterDrawing};
use arcglyph::internal::{CompiledLayout, Source};
use arcglyph::lyon_path::Path;
use arcglyph::{Error, FontUnits, GlyphId, OutlineSource};

use crate::family::{Family, Layer, Style};
use crate::layout::Layouts;

pub(crate) type Warn = Box<dyn Fn(&str) + Send + Sync>;

/// What a font does about a layout that is not compiled yet.
#[derive(Clone, Copy)]
pub(crate) enum Waiting {
    Compiles,
    Never,
}

pub(crate) struct SourceFont {
    family: Arc<Family>,
    layouts: Arc<Layouts>,
    waiting: Waiting,
    warn: Warn,
    hinting_noted: Once,
}

impl SourceFont {
    pub fn new(family: Arc<Family>, layouts: Arc<Layouts>, waiting: Waiting, warn: Warn) -> Self {
        Self {
            family,
            layouts,
            waiting,
            warn,
            hinting_noted: Once::new(),
        }
    }

    fn design(&self, location: &[f32]) -> Vec<f64> {
        self.family.space.design_location(location)
    }
}

impl OutlineSource for SourceFont {
    fn outline(&self, glyph: GlyphId, location: &[f32]) -> Result<Path, Error> {
        Ok(self
            .family
            .draw(glyph.0.into(), &self.design(location))?
            .outline())
    }

    fn advance(&self, glyph: GlyphId, location: &[f32]) -> FontUnits {
        FontUnits(self.family.advance(glyph.0.into(), &self.design(location)) as f32)
    }

    fn as_source(&self) -> Option<&dyn Source> {
        Some(self)
    }
}

impl Source for SourceFont {
    fn drawing(&self, glyph: GlyphId, location: &[f32]) -> Result<Drawing, Error> {
        let location = self.design(location);
        Ok(Drawing {
            guides: self.family.guides(&location),
            ..self.family.draw(glyph.0.into(), &location)?
        })
    }

    fn master_drawings(&self, glyph: GlyphId) -> Result<Vec<MasterDrawing>, Error> {
        self.family.master_drawings(glyph.0.into())
    }

    fn is_exported(&self, glyph: GlyphId) -> bool {
        self.family
            .glyphs
            .get(usize::from(glyph.0))
            .is_some_and(|glyph| glyph.is_exported)
    }

    fn masters(&self) -> Vec<Vec<f32>> {
        let space = &self.family.space;
        space
            .masters
            .iter()
            .map(|master| space.user_location(&master.location))
            .collect()
    }

    fn regions(&self, glyph: GlyphId) -> Vec<Vec<[f64; 3]>> {
        let glyph = &self.family.glyphs[usize::from(glyph.0)];
        // The layers in brackets count for the composites that are alternates, too.
        let sets =
            std::iter::once(&glyph.layers).chain(glyph.brackets.iter().map(|(_, layers)| layers));
        let regions = |layers: &Vec<Layer>| {
            self.family
                .space
                .regions(&Vec::from_iter(layers.iter().map(|layer| layer.master)))
        };
        sets.flat_map(regions).collect()
    }

    fn axis_map(&self, axis: usize) -> Vec<[f64; 2]> {
        self.family.space.axes[axis].normalized_map()
    }

    fn metrics(&self, location: &[f32]) -> [f32; 5] {
        let location = self.design(location);
        std::array::from_fn(|index| {
            self.family
                .across_styles(&location, |style| style.heights.metrics[index]) as f32
        })
    }

    fn decorations(&self, location: &[f32]) -> [f32; 4] {
        let location = self.design(location);
        std::array::from_fn(|index| {
            self.family
                .across_styles(&location, |style| style.heights.decorations[index])
                as f32
        })
    }

    fn substitute(&self, glyph: GlyphId, location: &[f32]) -> GlyphId {
        if self.family.rules.is_empty()
            && self.family.glyphs[usize::from(glyph.0)]
                .alternates
                .is_empty()
        {
            return glyph;
        }
        GlyphId(
            self.family
                .substitute(glyph.0.into(), &self.design(location)) as u16,
        )
    }

    fn kerning(&self, pair: [GlyphId; 2], is_right_to_left: bool, location: &[f32]) -> f32 {
        let pair = pair.map(|glyph| {
            let name = &self.family.glyphs[usize::from(glyph.0)].name;
            crate::layout::without_bracket(name)
        });
        let kern = |style: &Style| style.kerning.between(pair, is_right_to_left);
        self.family.across_styles(&self.design(location), kern) as f32
    }

    fn layout(&self, location: &[f32]) -> Option<CompiledLayout> {
        let location = self.design(location);
        if let Waiting::Compiles = self.waiting {
            let messages = self.layouts.compile(&self.family, &location, &|| {});
            messages
                .iter()
                .flatten()
                .for_each(|message| (self.warn)(message));
        }
        self.layouts.latest(&self.family, &location)
    }

    fn note_hinting(&self) {
        let note = || (self.warn)("a source is drawn without hinting; compile it to see that");
        self.hinting_noted.call_once(note);
    }
}
