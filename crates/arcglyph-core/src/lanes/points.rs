use core::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;

use super::{load, splat};
use crate::{Affine, Point};

/// A point in each lane.
#[derive(Clone, Copy, Debug)]
pub struct Points<S: Simd> {
    /// The x of each.
    pub x: S::f32s,
    /// The y of each.
    pub y: S::f32s,
}

impl<S: Simd> Points<S> {
    /// The points of two columns, from `index` on.
    #[inline(always)]
    pub fn load(simd: S, x: &[f32], y: &[f32], index: usize) -> Self {
        Self {
            x: load(simd, x, index),
            y: load(simd, y, index),
        }
    }

    /// `point` in every lane.
    #[inline(always)]
    pub fn splat(simd: S, point: Point<f32>) -> Self {
        Self {
            x: splat(simd, point.x),
            y: splat(simd, point.y),
        }
    }

    /// `yes` in the lanes of `mask`, and `no` in the others.
    #[inline(always)]
    pub fn select(mask: S::mask32s, yes: Self, no: Self) -> Self {
        Self {
            x: mask.select(yes.x, no.x),
            y: mask.select(yes.y, no.y),
        }
    }

    /// The dot products.
    #[inline(always)]
    pub fn dot(self, other: Self) -> S::f32s {
        self.x * other.x + self.y * other.y
    }

    /// The cross products.
    #[inline(always)]
    pub fn cross(self, other: Self) -> S::f32s {
        self.x * other.y - self.y * other.x
    }

    /// The larger of |x| and |y|.
    #[inline(always)]
    pub fn extent(self) -> S::f32s {
        self.x.abs().max(self.y.abs())
    }

    /// The lesser x and the lesser y.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self {
            x: self.x.min(other.x),
            y: self.y.min(other.y),
        }
    }

    /// The greater x and the greater y.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self {
            x: self.x.max(other.x),
            y: self.y.max(other.y),
        }
    }

    /// Each scaled by its own factor.
    #[inline(always)]
    pub fn times(self, factors: S::f32s) -> Self {
        Self {
            x: self.x * factors,
            y: self.y * factors,
        }
    }

    /// Where `map` takes each, in `f32`.
    #[inline(always)]
    pub fn transformed(self, map: Affine) -> Self {
        let [a, b, c, d, e, f] = map.coefficients();
        Self {
            x: self.x * a as f32 + self.y * c as f32 + e as f32,
            y: self.x * b as f32 + self.y * d as f32 + f as f32,
        }
    }

    /// Each rounded to the nearest multiple of `1 / grid`, which must be a power of two.
    #[inline(always)]
    pub fn snapped(self, grid: f32) -> Self {
        let fine = self * grid;
        Self {
            x: fine.x.round_ties_even(),
            y: fine.y.round_ties_even(),
        } * (1.0 / grid)
    }
}

impl<S: Simd> Add for Points<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }
}

impl<S: Simd> Sub for Points<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }
}

impl<S: Simd> Mul<f32> for Points<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self {
            x: self.x * factor,
            y: self.y * factor,
        }
    }
}
