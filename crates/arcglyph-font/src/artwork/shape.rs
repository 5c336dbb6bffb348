//! The outlines that confine an artwork's fills and groups.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::{Affine, Point, Rect};
use lyon_path::Path;

use super::{Artwork, NOWHERE};
use crate::GlyphId;
use crate::path_pen::PathPen;
use crate::pen::Pen;

/// An outline, and where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// From the outline's own coordinates to font units.
    pub transform: Affine,
    /// A box around its points, in font units.
    pub bounds: Rect,
    /// Whether it is filled by the even-odd rule.
    pub is_even_odd: bool,
    /// The glyph whose outline it is, if it is one's.
    pub glyph: Option<GlyphId>,
    /// Whether it is just its bounds.
    pub(super) is_box: bool,
    verbs: Range<usize>,
    first_point: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verb {
    Move,
    Line,
    Quadratic,
    Cubic,
}

/// A pen that keeps the outlines of all an artwork's shapes, end to end.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Outlines {
    verbs: Vec<Verb>,
    points: Vec<[f32; 2]>,
}

impl Outlines {
    pub fn clear(&mut self) {
        self.verbs.clear();
        self.points.clear();
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// The shape of what `draw` draws.
    pub fn add<E>(
        &mut self,
        transform: Affine,
        draw: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<Shape, E> {
        let (first_verb, first_point) = (self.verbs.len(), self.points.len());
        draw(self)?;
        Ok(Shape {
            transform,
            bounds: bounds(&self.points[first_point..], transform),
            is_even_odd: false,
            glyph: None,
            is_box: false,
            verbs: first_verb..self.verbs.len(),
            first_point,
        })
    }

    #[inline(always)]
    fn push<const N: usize>(&mut self, verb: Verb, points: [[f32; 2]; N]) {
        self.verbs.push(verb);
        self.points.extend(points);
    }
}

/// Whether a map takes upright boxes to upright boxes.
pub(super) fn keeps_boxes(transform: Affine) -> bool {
    let [_, b, c, ..] = transform.coefficients();
    b == 0.0 && c == 0.0
}

fn bounds(points: &[[f32; 2]], transform: Affine) -> Rect {
    let widened = |[x, y]: [f32; 2]| Point::new(f64::from(x), f64::from(y));
    let Some(&first) = points.first() else {
        return NOWHERE;
    };
    if !keeps_boxes(transform) {
        let mapped = points.iter().map(|&point| transform.apply(widened(point)));
        return mapped.fold(NOWHERE, Rect::including);
    }
    // Plain comparisons, as `f32::min` pays for a care with NaN that no outline needs.
    let (mut min, mut max) = (first, first);
    for point in points {
        for axis in 0..2 {
            min[axis] = if point[axis] < min[axis] {
                point[axis]
            } else {
                min[axis]
            };
            max[axis] = if point[axis] > max[axis] {
                point[axis]
            } else {
                max[axis]
            };
        }
    }
    Rect::at(transform.apply(widened(min))).including(transform.apply(widened(max)))
}

impl Pen for Outlines {
    #[inline]
    fn move_to(&mut self, x: f32, y: f32) {
        self.push(Verb::Move, [[x, y]]);
    }

    #[inline]
    fn line_to(&mut self, x: f32, y: f32) {
        self.push(Verb::Line, [[x, y]]);
    }

    #[inline]
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.push(Verb::Quadratic, [[cx, cy], [x, y]]);
    }

    #[inline]
    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        self.push(Verb::Cubic, [[c0x, c0y], [c1x, c1y], [x, y]]);
    }

    fn close(&mut self) {}
}

impl Artwork {
    /// Gives one of this artwork's shapes to a pen, before its transform.
    #[inline]
    pub fn draw(&self, shape: &Shape, pen: &mut impl Pen) {
        let mut points = self.outlines.points[shape.first_point..].iter();
        let mut next = || points.next().copied().unwrap_or_default();
        for verb in &self.outlines.verbs[shape.verbs.clone()] {
            let [x, y] = next();
            match verb {
                Verb::Move => pen.move_to(x, y),
                Verb::Line => pen.line_to(x, y),
                Verb::Quadratic => {
                    let end = next();
                    pen.quad_to(x, y, end[0], end[1]);
                }
                Verb::Cubic => {
                    let (handle, end) = (next(), next());
                    pen.curve_to(x, y, handle[0], handle[1], end[0], end[1]);
                }
            }
        }
        pen.close();
    }

    /// One of this artwork's shapes, in font units.
    pub fn path(&self, shape: &Shape) -> Path {
        let mut pen = PathPen::default();
        self.draw(shape, &mut pen);
        let transform = shape.transform.coefficients().map(|value| value as f32);
        pen.finish()
            .transformed(&lyon_path::math::Transform::from_array(transform))
    }
}
