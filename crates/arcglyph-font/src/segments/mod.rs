//! An outline's segments, laid out for vector lanes.

mod checked;
mod extension;
mod links;

use core::ops::Range;

use arcglyph_core::internal::Bezier;
use arcglyph_core::lanes::{Columns, MAX_LANES, Points};
use arcglyph_core::{Point, Rect};
use fearless_simd::prelude::*;

use self::extension::{Extension, write};
use self::links::LinkColumns;
pub use self::links::Links;
pub(crate) use self::links::bend_and_twist;
use crate::pen::Pen;

/// A [`Pen`] that keeps what it is given as one chain of links, with every contour closed.
///
/// A link is a line, a curve, or a *jump* from one contour to the next, which draws nothing. Each
/// starts where the one before it ends. No contour is empty.
#[derive(Clone, Debug, Default)]
pub struct Segments {
    /// The x and y of each link's start, of its bend and of its twist; and its weight.
    columns: Columns<7>,
    len: usize,
    contour_start: Point<f32>,
    pen: Point<f32>,
    /// Whether the pen has moved and has drawn nothing since.
    is_lifted: bool,
    /// Whether any link may have a twist.
    pub(crate) has_cubics: bool,
}

/// One line or curve of a contour.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// A line or a cubic.
    pub curve: Bezier,
    /// Whether it is the first of its contour.
    pub starts_contour: bool,
}

impl Segments {
    /// Forgets the outline and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        (self.len, self.is_lifted, self.has_cubics) = (0, true, false);
        self.contour_start = self.pen;
    }

    /// The number of links.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether nothing was drawn.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The links, for vector lanes.
    #[inline(always)]
    pub fn links(&self) -> LinkColumns<'_> {
        LinkColumns(self.columns.get())
    }

    /// The box around the ends of the links, of which there must be some.
    #[inline(always)]
    pub fn bounds_of_ends<S: Simd>(&self, simd: S) -> Rect<f32> {
        let [x, y, ..] = self.columns.get();
        Points::bounds(simd, x, y, self.len)
    }

    /// The lines and curves, in order.
    pub fn iter(&self) -> impl Iterator<Item = Segment> {
        let [x, y, bend_x, bend_y, twist_x, twist_y, weight] = self.columns.get();
        let drawn = (0..self.len).filter(move |&index| weight[index] != 0.0);
        drawn.map(move |index| {
            let point = |x: &[f32], y: &[f32], at: usize| Point::new(x[at].into(), y[at].into());
            let (start, end) = (point(x, y, index), point(x, y, index + 1));
            let (bend, twist) = (point(bend_x, bend_y, index), point(twist_x, twist_y, index));
            let even = end - start + twist * 0.5;
            let third = |step: Point| Point::new(step.x / 3.0, step.y / 3.0);
            let controls = (start + third(even - bend), end - third(even + bend));
            Segment {
                curve: match [bend, twist] == [Point::default(); 2] {
                    true => Bezier::line(start, end),
                    false => Bezier::cubic([start, controls.0, controls.1, end]),
                },
                starts_contour: index == 0 || weight[index - 1] == 0.0,
            }
        })
    }

    /// Adds the contours of `other`, and returns their links here. It refuses an empty outline, and
    /// one with cubics where this has none or the other way round, as those are fitted differently.
    #[inline]
    pub fn append(&mut self, other: &Self) -> Option<Range<usize>> {
        if other.is_empty() || (!self.is_empty() && self.has_cubics != other.has_cubics) {
            return None;
        }
        self.has_cubics = other.has_cubics;
        let mut room = self.extend(other.len + 1);
        room.start_contour(other.links().vertex(0));
        let (first, sources) = (room.len, other.columns.get());
        // Whole blocks, as a call to copy a few numbers takes longer than copying them.
        for index in (0..other.len + 1).step_by(MAX_LANES) {
            for (column, source) in room.columns.iter_mut().zip(sources) {
                column[first + index..][..MAX_LANES].copy_from_slice(&source[index..][..MAX_LANES]);
            }
        }
        room.len += other.len;
        room.end_contour();
        Some(first..self.len)
    }

    /// Room for whole contours of `links` more, jumps included, to be written a vector at a time.
    #[inline(always)]
    pub(crate) fn extend(&mut self, links: usize) -> Extension<'_> {
        self.columns.make_room(self.len + links + 1);
        self.is_lifted = true;
        Extension {
            columns: self.columns.get_mut(),
            len: self.len,
            contour_first: self.len,
            kept: &mut self.len,
        }
    }

    /// Draws a link from the pen to `end`.
    #[inline(always)]
    fn push(&mut self, end: Point<f32>, shape: [Point<f32>; 2]) {
        if self.is_lifted || self.len == 0 {
            self.lower_pen();
        }
        self.columns.make_room(self.len);
        write(&mut self.columns.get_mut(), self.len, end, shape, 1.0);
        (self.len, self.pen) = (self.len + 1, end);
    }

    /// Jumps to the pen.
    fn lower_pen(&mut self) {
        let pen = self.pen;
        let mut room = self.extend(0);
        room.start_contour(pen);
        (self.len, self.is_lifted) = (room.len, false);
    }
}

impl Pen for Segments {
    #[inline]
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.pen = Point::new(x, y);
        (self.contour_start, self.is_lifted) = (self.pen, true);
    }

    #[inline(always)]
    fn line_to(&mut self, x: f32, y: f32) {
        if Point::new(x, y) != self.pen {
            self.push(Point::new(x, y), Default::default());
        }
    }

    #[inline(always)]
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let (control, end) = (Point::new(cx, cy), Point::new(x, y));
        let bend = (self.pen - control) + (end - control);
        self.push(end, [bend, Point::default()]);
    }

    #[inline(always)]
    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        let end = Point::new(x, y);
        self.has_cubics = true;
        let handles = [Point::new(c0x, c0y) - self.pen, end - Point::new(c1x, c1y)];
        self.push(end, bend_and_twist(end - self.pen, handles));
    }

    #[inline]
    fn close(&mut self) {
        // With nothing drawn there is nothing to close. `line_to` alone would not see that if the
        // pen was left at NaN, which is unequal to itself.
        if !self.is_lifted && self.len > 0 {
            self.line_to(self.contour_start.x, self.contour_start.y);
        }
    }
}
