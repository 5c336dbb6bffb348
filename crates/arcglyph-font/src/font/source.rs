//! What a font asks of the UFO, designspace or Glyphs file that it stands for.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::face::{Bytes, Face};
use super::glyph_names::GlyphNames;
use super::variations::DesignSpace;
use super::{Axis, Container, Font, Instance, OutlineSource};
use crate::drawing::{Drawing, MasterDrawing};
use crate::{Error, GlyphId};

/// The rest of what a font source knows, beside its outlines. Locations are as for
/// [`OutlineSource`].
pub trait Source: Send + Sync {
    /// A glyph with its nodes, anchors, components and flaws.
    fn drawing(&self, glyph: GlyphId, location: &[f32]) -> Result<Drawing, Error>;

    /// A glyph in each master that has it.
    fn master_drawings(&self, glyph: GlyphId) -> Result<Vec<MasterDrawing>, Error>;

    /// Whether a compiler would put the glyph in the font.
    fn is_exported(&self, glyph: GlyphId) -> bool;

    /// The locations at which any glyph is drawn and not interpolated.
    fn masters(&self) -> Vec<Vec<f32>>;

    /// Where each of a glyph's own masters acts: a start, a peak and an end on every axis, from -1 to 1.
    fn regions(&self, glyph: GlyphId) -> Vec<Vec<[f64; 3]>>;

    /// The corners of an axis's map, from -1 to 1 on both sides, as `avar` would have them.
    fn axis_map(&self, axis: usize) -> Vec<[f64; 2]>;

    /// The ascender, descender and gap of a line, the x-height and the cap height.
    fn metrics(&self, location: &[f32]) -> [f32; 5];

    /// The top and the thickness of the underline, and then of the strikeout. A thickness is zero if it
    /// is not stated.
    fn decorations(&self, location: &[f32]) -> [f32; 4];

    /// The glyph that the source's rules put in place of `glyph`, or else the same.
    fn substitute(&self, glyph: GlyphId, location: &[f32]) -> GlyphId;

    /// The kerning of two glyphs in the order of reading, for text that has no compiled layout.
    fn kerning(&self, pair: [GlyphId; 2], is_right_to_left: bool, location: &[f32]) -> f32;

    /// The compiled kerning, marks and features, if they can be had. This may run a compiler.
    fn layout(&self, location: &[f32]) -> Option<CompiledLayout>;

    /// Called when hinting is asked for, which a source cannot give.
    fn note_hinting(&self);
}

/// A font that holds a source's layout rules, and none of its outlines.
#[derive(Clone, Debug)]
pub struct CompiledLayout {
    /// The font, at the location asked for.
    pub font: Font<'static>,
    /// The source's glyph for each of that font's.
    pub glyphs: Vec<GlyphId>,
}

/// The part of a source that is the same at every location.
#[derive(Debug)]
pub struct SourceFace {
    /// An sfnt of blank glyphs, which holds the em, the font's names and its character map.
    pub tables: Vec<u8>,
    /// The kind of source.
    pub container: Container,
    /// Each glyph's name.
    pub glyph_names: Vec<Box<str>>,
    /// The axes, in user coordinates.
    pub axes: Vec<Axis>,
    /// The named instances.
    pub instances: Vec<Instance>,
}

impl SourceFace {
    /// The font, at its default location.
    pub fn into_font(self, source: impl OutlineSource + 'static) -> Result<Font<'static>, Error> {
        let mut face = Face::open(Bytes::Shared(Arc::new(self.tables)), 0)?;
        face.container = self.container;
        face.glyph_names = GlyphNames::new(self.glyph_names).into();
        let (axes, instances) = (self.axes, self.instances);
        face.design_space = DesignSpace { axes, instances }.into();
        Ok(Font::of(face, Some(Arc::new(source))))
    }
}

impl Font<'_> {
    /// The source that this font stands for, if it is not a compiled one.
    #[doc(hidden)]
    pub fn source(&self) -> Option<&dyn Source> {
        self.outline_source.as_ref()?.as_source()
    }

    /// A source's drawing of a glyph. A compiled font has none.
    #[doc(hidden)]
    pub fn drawing(&self, glyph: GlyphId) -> Result<Option<Drawing>, Error> {
        let glyph = self.check_glyph(glyph)?;
        let drawing = |source: &dyn Source| source.drawing(glyph, self.axis_values());
        self.source().map(drawing).transpose()
    }

    /// Whether a glyph is meant for readers. Only a source has glyphs that are not.
    #[doc(hidden)]
    pub fn is_exported(&self, glyph: GlyphId) -> bool {
        self.source().is_none_or(|source| source.is_exported(glyph))
    }

    /// A source's compiled layout. The first call may run a compiler.
    #[doc(hidden)]
    pub fn compiled_layout(&self) -> Option<&CompiledLayout> {
        let source = self.source()?;
        let layout = || source.layout(self.axis_values());
        self.location.compiled_layout.get_or_init(layout).as_ref()
    }
}
