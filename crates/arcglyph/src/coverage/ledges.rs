//! Long horizontal chords, which are added to their row of cells a vector at a time.

use arcglyph_core::Point;
use arcglyph_core::lanes::{lane_numbers, load, splat, store};
use fearless_simd::prelude::*;

use super::deposit::{AREA_SCALE, amount};
use super::grid::GRID;

/// A shorter chord is quicker as steps.
pub(super) const SHORTEST_LEDGE: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ledge {
    pub y: f32,
    left: f32,
    right: f32,
    /// Its weight, turned round if it runs to the left.
    weight: f32,
}

impl Ledge {
    #[inline(always)]
    pub fn new(start: Point<f32>, end: Point<f32>, weight: f32) -> Self {
        Self {
            y: start.y,
            left: start.x.min(end.x),
            right: start.x.max(end.x),
            weight: weight * 1f32.copysign(end.x - start.x),
        }
    }

    #[inline(always)]
    pub fn moved(self, shift: Point<f32>) -> Self {
        Self {
            y: self.y + shift.y,
            left: self.left + shift.x,
            right: self.right + shift.x,
            ..self
        }
    }

    /// The row that it lies in. Here and below, it must have been moved into the bitmap.
    #[inline(always)]
    pub fn row(&self) -> usize {
        self.y as u16 as usize
    }

    /// The first column that it covers, and the last.
    #[inline(always)]
    pub fn columns(&self) -> [usize; 2] {
        [self.left, self.right - 0.5 / GRID].map(|x| x as u16 as usize)
    }

    /// Adds it to its row, whose length is a multiple of the vector's.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, cells: &mut [i32]) {
        let ([first, last], depth) = (self.columns(), self.y - self.row() as i32 as f32);
        let first = first / S::f32s::LEN * S::f32s::LEN;
        let mut columns = lane_numbers(simd) + first as i32 as f32;
        for column in (first..last + 1).step_by(S::f32s::LEN) {
            let covered = ((columns + 1.0).min(self.right) - columns.max(self.left)).max(0.0);
            let width = covered * (self.weight * GRID);
            let amounts = amount::<S>(width.to_int(), width * splat(simd, depth * AREA_SCALE));
            store(
                load::<S, S::i32s>(simd, cells, column) + amounts,
                cells,
                column,
            );
            columns += S::f32s::LEN as f32;
        }
    }

    /// Its ends and its weight.
    #[cfg(test)]
    pub fn chord(&self) -> ([Point<f32>; 2], f32) {
        (
            [self.left, self.right].map(|x| Point::new(x, self.y)),
            self.weight,
        )
    }
}
