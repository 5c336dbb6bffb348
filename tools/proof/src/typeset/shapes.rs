//! The page's different glyphs, for the formats that define each once.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::{Result, ensure};
use arcglyph::geometry::Rect;
use arcglyph::{Affine, GlyphId, Hinting, PlacedGlyph};

use super::{Block, Page};
use crate::ink::Ink;

/// A block's different glyphs, by their font and their id.
pub(super) type Shapes = BTreeMap<(u16, GlyphId), Shape>;

pub(super) struct Shape {
    pub ink: Ink,
    /// Pixels in a unit of the ink.
    pub scale: f64,
    bounds: Option<Rect>,
}

pub(super) fn key(glyph: &PlacedGlyph) -> (u16, GlyphId) {
    (glyph.font_index(), glyph.id())
}

impl Shape {
    fn new(block: &Block, glyph: &PlacedGlyph) -> Result<Self> {
        let (font, size, hinting) = (
            block.font_of(glyph),
            block.options.size(),
            block.options.hinting(),
        );
        let (ink, scale) = match Ink::of(font, glyph.id(), &block.options)? {
            Ink::Outline(_) if hinting != Hinting::None => (
                Ink::Outline(font.hinted_outline(glyph.id(), size, hinting)?),
                1.0,
            ),
            ink => (ink, f64::from(size.0) / f64::from(font.units_per_em())),
        };
        Ok(Self {
            bounds: ink.bounds(),
            ink,
            scale,
        })
    }

    pub fn is_artwork(&self) -> bool {
        matches!(self.ink, Ink::Artwork(_))
    }

    /// From the ink to its place among [`Block::glyphs`].
    pub fn at(&self, glyph: &PlacedGlyph) -> Affine {
        Affine::new([self.scale, 0.0, 0.0, self.scale, glyph.x().0, glyph.y().0])
    }
}

impl Page {
    /// Each block's shapes, and the picture's edges.
    pub(super) fn shapes_and_frame(&self) -> Result<(Vec<Shapes>, Rect)> {
        let (mut all, mut ink) = (Vec::new(), None);
        for block in &self.blocks {
            let mut shapes = Shapes::new();
            for glyph in block.glyphs() {
                let shape = match shapes.entry(key(&glyph)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(Shape::new(block, &glyph)?),
                };
                let own = shape
                    .bounds
                    .map(|bounds| block.place(shape.at(&glyph).apply_to_rect(bounds)));
                ink = ink.into_iter().chain(own).reduce(Rect::union);
            }
            all.push(shapes);
        }
        let frame = self.frame(ink.into_iter());
        ensure!(
            (frame.width() * frame.height()).is_finite(),
            "the picture has no finite size"
        );
        Ok((all, frame))
    }
}
