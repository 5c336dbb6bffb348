//! Puts an artwork together within the limits, and leaves out the groups that change nothing.

use alloc::vec::Vec;

use arcglyph_core::{Affine, Point, Rect};

use super::shape::{Outlines, keeps_boxes};
use super::{
    Artwork, Blend, Brush, Content, EVERYWHERE, Extend, Geometry, Gradient, NOWHERE, Node, Shape,
    Stop, intersection, outermost,
};
use crate::limits::{Limit, MAX_COLOR_POINTS, MAX_COLOR_STOPS, MAX_LAYERS, MAX_PAINT_DEPTH};
use crate::pen::Pen;
use crate::{Error, GlyphId};

/// One level of a `COLR` glyph can open two groups, and one of an SVG glyph three.
const MOST_OPEN_GROUPS: usize = 3 * MAX_PAINT_DEPTH;

/// Far beyond any drawing, and near enough that outlines can be traced in `f32`.
const FURTHEST: f64 = 1e12;

pub(super) struct Builder<'a> {
    pub artwork: &'a mut Artwork,
    glyph: GlyphId,
    /// Where the groups that are open stand among the nodes.
    open: Vec<usize>,
    /// The nodes so far, with those that were left out.
    count: usize,
}

impl<'a> Builder<'a> {
    /// Clears `artwork`, and keeps its memory.
    pub fn new(artwork: &'a mut Artwork, glyph: GlyphId) -> Self {
        artwork.nodes.clear();
        artwork.outlines.clear();
        artwork.stops.clear();
        artwork.pictures.clear();
        artwork.bounds = None;
        Self {
            artwork,
            glyph,
            open: Vec::new(),
            count: 0,
        }
    }

    pub fn over(&self, limit: Limit) -> Error {
        Error::glyph_limit(self.glyph, limit)
    }

    pub fn broken(&self, cause: &'static str) -> Error {
        Error::broken(self.glyph, cause)
    }

    /// The shape that `draw` draws.
    pub fn shape(
        &mut self,
        transform: Affine,
        draw: impl FnOnce(&mut Outlines) -> Result<(), Error>,
    ) -> Result<Shape, Error> {
        let shape = self.artwork.outlines.add(transform, draw)?;
        if self.artwork.outlines.point_count() > MAX_COLOR_POINTS {
            return Err(self.over(Limit::ColorDetail));
        }
        let is_near = |value: f64| value.abs() < FURTHEST;
        let Rect { min, max } = shape.bounds;
        let is_sane = transform.coefficients().into_iter().all(is_near)
            && (shape.bounds == NOWHERE || [min.x, min.y, max.x, max.y].into_iter().all(is_near));
        match is_sane {
            true => Ok(shape),
            false => Err(self.broken("one of its layers is absurdly large")),
        }
    }

    /// The shape of a box with these left, bottom, right and top sides.
    pub fn rectangle(
        &mut self,
        transform: Affine,
        [left, bottom, right, top]: [f32; 4],
    ) -> Result<Shape, Error> {
        let mut shape = self.shape(transform, |pen| {
            if left < right && bottom < top {
                pen.move_to(left, bottom);
                for (x, y) in [(right, bottom), (right, top), (left, top)] {
                    pen.line_to(x, y);
                }
            }
            Ok(())
        })?;
        shape.is_box = keeps_boxes(transform);
        Ok(shape)
    }

    /// `stops` must be in order. With none, the brush is clear.
    pub fn gradient(
        &mut self,
        geometry: Geometry,
        transform: Affine,
        extend: Extend,
        stops: impl Iterator<Item = Stop>,
    ) -> Result<Brush, Error> {
        let first = self.artwork.stops.len();
        self.artwork.stops.extend(stops);
        let stops = first..self.artwork.stops.len();
        if stops.end > MAX_COLOR_STOPS {
            return Err(self.over(Limit::ColorDetail));
        }
        Ok(match stops.is_empty() {
            true => Brush::Solid([0.0; 4]),
            false => Brush::Gradient(Gradient {
                geometry,
                transform,
                extend,
                stops,
            }),
        })
    }

    pub fn fill(&mut self, shape: Option<Shape>, brush: Brush) -> Result<(), Error> {
        let bounds = shape.as_ref().map_or(Some(EVERYWHERE), |shape| {
            intersection(shape.bounds, EVERYWHERE)
        });
        self.count_node()?;
        if let Some(bounds) = bounds {
            let content = Content::Fill(brush);
            self.artwork.nodes.push(Node {
                shape,
                bounds,
                content,
            });
        }
        Ok(())
    }

    /// Starts a group, which holds all that is added until it is [closed](Self::close).
    pub fn open(&mut self, shape: Option<Shape>, blend: Blend, opacity: f32) -> Result<(), Error> {
        self.count_node()?;
        if self.open.len() == MOST_OPEN_GROUPS {
            return Err(self.over(Limit::Layers));
        }
        self.open.push(self.artwork.nodes.len());
        let content = Content::Group {
            len: 0,
            blend,
            opacity,
        };
        self.artwork.nodes.push(Node {
            shape,
            bounds: NOWHERE,
            content,
        });
        Ok(())
    }

    fn count_node(&mut self) -> Result<(), Error> {
        self.count += 1;
        match self.count > MAX_LAYERS {
            true => Err(self.over(Limit::Layers)),
            false => Ok(()),
        }
    }

    pub fn close(&mut self) {
        let (nodes, Some(at)) = (&mut self.artwork.nodes, self.open.pop()) else {
            return;
        };
        turn_veil_into_opacity(nodes, at);
        let [group, inner @ ..] = &mut nodes[at..] else {
            return;
        };
        let Content::Group {
            len,
            blend,
            opacity,
        } = &mut group.content
        else {
            return;
        };
        let content = bounds_of(inner);
        let clip = group
            .shape
            .as_ref()
            .map_or(EVERYWHERE, |shape| shape.bounds);
        (*len, group.bounds) = (inner.len(), intersection(content, clip).unwrap_or(NOWHERE));
        // Most clip boxes only say where the glyph is, and cut nothing off.
        group
            .shape
            .take_if(|shape| shape.is_box && group.bounds == content);

        if group.bounds == NOWHERE && !blend.erases_beyond_source() {
            return nodes.truncate(at);
        }
        if (*blend, *opacity) != (Blend::SourceOver, 1.0) {
            return;
        }
        if let [only] = inner
            && only.shape.is_none()
            && matches!(only.content, Content::Fill(_))
        {
            (only.shape, only.bounds) = (group.shape.take(), group.bounds);
        }
        if group.shape.is_none()
            && outermost(inner).all(|(node, _)| node.blend() == Blend::SourceOver)
        {
            nodes.remove(at);
        }
    }

    pub fn finish(self) -> Result<(), Error> {
        let bounds = intersection(bounds_of(&self.artwork.nodes), EVERYWHERE);
        // See <https://learn.microsoft.com/en-us/typography/opentype/spec/colr#metrics-and-boundedness-of-color-glyphs-using-version-1-formats>.
        if bounds.is_some_and(|Rect { min, max }| !Point::is_finite(max - min)) {
            return Err(self.broken("it paints the whole plane, and has no clip box"));
        }
        self.artwork.bounds = bounds;
        Ok(())
    }
}

fn bounds_of(nodes: &[Node]) -> Rect {
    outermost(nodes).fold(NOWHERE, |below, (node, _)| {
        node.blend().bounds(node.bounds, below)
    })
}

/// `COLR` has no opacity for a group, so fonts keep the group where it lies *in* an endless fill of
/// that alpha. If the group at `at` is such a pair, this makes it one layer.
fn turn_veil_into_opacity(nodes: &mut Vec<Node>, at: usize) {
    if let [veil, source, inner @ ..] = &mut nodes[at + 1..]
        && let (None, Content::Fill(Brush::Solid([.., alpha]))) = (&veil.shape, &veil.content)
        && let Content::Group {
            len,
            blend: blend @ Blend::SourceIn,
            opacity,
        } = &mut source.content
        && *len == inner.len()
    {
        (*blend, *opacity) = (Blend::SourceOver, *opacity * alpha);
        nodes.remove(at + 1);
    }
}
