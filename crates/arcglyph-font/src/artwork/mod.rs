//! A colour or bitmap glyph as a tree of fills and groups, whichever table it came from. Shared
//! with the other arcglyph crates; it may change in any release.
//!
//! Everything is in font units with y up, and owes nothing more to the font.

mod blend;
mod brush;
mod build;
mod colr;
#[cfg(feature = "color-bitmaps")]
mod picture;
mod shape;
#[cfg(feature = "color-svg")]
pub(crate) mod svg;

use alloc::vec::Vec;

use arcglyph_core::{Point, Rect};

pub use blend::Blend;
pub use brush::{Brush, Extend, Geometry, Gradient, Ink, Picture, Stop};
pub use shape::Shape;

use crate::font::OutlineScratch;
use crate::font::palette::color_of;
use crate::{Color, Error, Font, GlyphId};
use build::Builder;
use shape::Outlines;

/// What an artwork depends on, beside the font's location.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// The palette. If the font has no such one, its first is used.
    pub palette: u16,
    /// The colour of the text around the glyph.
    pub foreground: Color,
    /// The pixels to an em, by which a strike of bitmaps is chosen.
    pub size: f32,
}

/// One glyph's fills and groups.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Artwork {
    /// In the order of painting. A group is followed by all that is in it.
    nodes: Vec<Node>,
    outlines: Outlines,
    stops: Vec<Stop>,
    pictures: Vec<Picture>,
    bounds: Option<Rect>,
}

/// A fill or a group.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// What confines it. Without one, a fill covers all of the group that it is in.
    pub shape: Option<Shape>,
    /// A box around all that it paints, which may be empty or endless.
    pub bounds: Rect,
    /// Which of the two it is.
    pub content: Content,
}

/// What a [`Node`] paints.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// A brush, laid over what is there.
    Fill(Brush),
    /// The next `len` nodes, painted on a clear layer that is then blended with what is there.
    Group {
        /// How many nodes are in it, at any depth.
        len: usize,
        /// How it is blended.
        blend: Blend,
        /// From 0 to 1.
        opacity: f32,
    },
}

impl Node {
    /// How it is blended with what is there.
    pub fn blend(&self) -> Blend {
        match self.content {
            Content::Fill(_) => Blend::SourceOver,
            Content::Group { blend, .. } => blend,
        }
    }
}

/// The outermost of `nodes`, each with the nodes that are in it.
pub fn outermost(mut nodes: &[Node]) -> impl Iterator<Item = (&Node, &[Node])> {
    core::iter::from_fn(move || {
        let (node, rest) = nodes.split_first()?;
        let inner;
        (inner, nodes) = match node.content {
            Content::Fill(_) => rest.split_at(0),
            Content::Group { len, .. } => rest.split_at(len),
        };
        Some((node, inner))
    })
}

impl Artwork {
    /// Replaces this with a glyph's artwork. Returns false if it has none that this build reads.
    /// Layers come before an SVG document, and that before bitmaps.
    pub fn read(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        request: Request,
        scratch: &mut OutlineScratch,
    ) -> Result<bool, Error> {
        font.check_glyph(glyph)?;
        let records = font
            .palette_records(request.palette)
            .or_else(|| font.palette_records(0));
        let colors = Colors {
            palette: records.unwrap_or_default(),
            foreground: request.foreground,
        };
        let mut builder = Builder::new(self, glyph);
        let is_read = colr::read(font, glyph, colors, scratch, &mut builder)?;
        #[cfg(feature = "color-svg")]
        let is_read = is_read || svg::read(font, glyph, colors, &mut builder)?;
        #[cfg(feature = "color-bitmaps")]
        let is_read = is_read || picture::read_strike(font, glyph, request, &mut builder)?;
        builder.finish().map(|()| is_read)
    }

    /// Every node. [`outermost`] walks them.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// A box around all that is painted, if anything is.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// The stops of one of this artwork's gradients: at least one, in order, from 0 to 1.
    pub fn stops(&self, gradient: &Gradient) -> &[Stop] {
        &self.stops[gradient.stops.clone()]
    }

    /// The bitmaps that [`Brush::Picture`] counts.
    pub fn pictures(&self) -> &[Picture] {
        &self.pictures
    }
}

/// The colours that a glyph can refer to.
#[derive(Clone, Copy)]
struct Colors<'a> {
    palette: &'a [read_fonts::tables::cpal::ColorRecord],
    foreground: Color,
}

impl Colors<'_> {
    fn entry(&self, index: u16) -> Option<Color> {
        self.palette.get(usize::from(index)).map(color_of)
    }
}

/// The box around nothing, which leaves any other as it is in a union.
const NOWHERE: Rect = Rect {
    min: Point::new(f64::INFINITY, f64::INFINITY),
    max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
};

/// The box around everything.
const EVERYWHERE: Rect = Rect {
    min: NOWHERE.max,
    max: NOWHERE.min,
};

/// The part that two boxes share, if it has any area.
pub fn intersection(a: Rect, b: Rect) -> Option<Rect> {
    let min = Point::new(a.min.x.max(b.min.x), a.min.y.max(b.min.y));
    let max = Point::new(a.max.x.min(b.max.x), a.max.y.min(b.max.y));
    (min.x < max.x && min.y < max.y).then_some(Rect { min, max })
}
