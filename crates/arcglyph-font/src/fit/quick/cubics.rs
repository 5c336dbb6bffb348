//! Curves as polynomials, one in each vector lane.

use arcglyph_core::lanes::{Pieces, Points};
use fearless_simd::prelude::*;

use crate::segments::Links;

/// Each is `end + t·(linear + t·(square + t·cube))`. It runs backwards, so that a curve's last piece
/// ends exactly where the next curve starts. Without `CUBIC`, the cube is taken to be zero.
#[derive(Clone, Copy)]
pub(super) struct Cubics<S: Simd, const CUBIC: bool = true> {
    pub end: Points<S>,
    pub linear: Points<S>,
    pub square: Points<S>,
    pub cube: Points<S>,
}

impl<S: Simd, const CUBIC: bool> Cubics<S, CUBIC> {
    #[inline(always)]
    pub fn of(links: &Links<S>) -> Self {
        let (mut linear, mut square) = (links.start - links.end - links.bend, links.bend);
        if CUBIC {
            (linear, square) = (linear - links.twist * 0.5, square + links.twist * 1.5);
        }
        Self {
            end: links.end,
            linear,
            square,
            cube: links.twist * -1.0,
        }
    }

    /// The same curves, with a parameter whose unit is `step`.
    #[inline(always)]
    pub fn in_steps_of(self, step: S::f32s) -> Self {
        Self {
            end: self.end,
            linear: self.linear.times(step),
            square: self.square.times(step * step),
            cube: self.cube.times(step * step * step),
        }
    }

    #[inline(always)]
    pub fn point_at(&self, t: S::f32s) -> Points<S> {
        let square = if CUBIC {
            self.square + self.cube.times(t)
        } else {
            self.square
        };
        self.end + (self.linear + square.times(t)).times(t)
    }

    #[inline(always)]
    pub fn store(&self, columns: &mut [&mut [f32]; 8], index: usize) {
        let [
            end_x,
            end_y,
            linear_x,
            linear_y,
            square_x,
            square_y,
            cube_x,
            cube_y,
        ] = columns;
        self.end.store(end_x, end_y, index);
        self.linear.store(linear_x, linear_y, index);
        self.square.store(square_x, square_y, index);
        if CUBIC {
            self.cube.store(cube_x, cube_y, index);
        }
    }

    /// Each piece's curve, from the columns that they were [stored](Self::store) in.
    #[inline(always)]
    pub fn inherited(pieces: &Pieces<S>, columns: &[&mut [f32]; 8]) -> Self {
        let [
            end_x,
            end_y,
            linear_x,
            linear_y,
            square_x,
            square_y,
            cube_x,
            cube_y,
        ] = columns;
        Self {
            end: pieces.inherit_points(end_x, end_y),
            linear: pieces.inherit_points(linear_x, linear_y),
            square: pieces.inherit_points(square_x, square_y),
            cube: pieces.inherit_points(cube_x, cube_y),
        }
    }
}
