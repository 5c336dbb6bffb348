//! Writes links after the last of some segments.

use arcglyph_core::Point;
use arcglyph_core::lanes::{Packing, Points, splat, store};
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn write(
    columns: &mut [&mut [f32]; 7],
    link: usize,
    end: Point<f32>,
    [bend, twist]: [Point<f32>; 2],
    weight: f32,
) {
    let [x, y, bend_x, bend_y, twist_x, twist_y, weights] = columns;
    (x[link + 1], y[link + 1], weights[link]) = (end.x, end.y, weight);
    (bend_x[link], bend_y[link]) = (bend.x, bend.y);
    (twist_x[link], twist_y[link]) = (twist.x, twist.y);
}

/// The space after the last link.
pub(crate) struct Extension<'a> {
    pub(super) columns: [&'a mut [f32]; 7],
    pub(super) len: usize,
    pub(super) contour_first: usize,
    /// The number of links that count: those of the contours that have ended.
    pub(super) kept: &'a mut usize,
}

impl Extension<'_> {
    /// Jumps to `start`, unless this is the first contour.
    #[inline(always)]
    pub fn start_contour(&mut self, start: Point<f32>) {
        write(
            &mut self.columns,
            *self.kept,
            start,
            Default::default(),
            0.0,
        );
        self.len = *self.kept + usize::from(*self.kept > 0);
        (self.columns[0][self.len], self.columns[1][self.len]) = (start.x, start.y);
        self.contour_first = self.len;
    }

    /// Adds the lines and quadratics in the lanes of `kept`.
    #[inline(always)]
    pub fn add_quadratics<S: Simd>(
        &mut self,
        simd: S,
        [end, bend]: [Points<S>; 2],
        kept: S::mask32s,
    ) {
        let kept = Packing::new(kept);
        let shape = [bend.packed(&kept), Points::splat(simd, Point::default())];
        self.add(end.packed(&kept), shape, splat(simd, 1.0), kept.count);
    }

    /// Adds the links in the first `count` lanes.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        end: Points<S>,
        [bend, twist]: [Points<S>; 2],
        weight: S::f32s,
        count: usize,
    ) {
        let [x, y, bend_x, bend_y, twist_x, twist_y, weights] = &mut self.columns;
        end.store(x, y, self.len + 1);
        bend.store(bend_x, bend_y, self.len);
        twist.store(twist_x, twist_y, self.len);
        store(weight, weights, self.len);
        self.len += count;
    }

    /// Keeps the links since the contour's start, if there are any. They must have closed it.
    #[inline(always)]
    pub fn end_contour(&mut self) {
        if self.len > self.contour_first {
            *self.kept = self.len;
        }
    }
}
