use core::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;

use super::{Packing, first_lanes, load, previous_lanes, splat, store};
use crate::{Affine, Point, Rect};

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

    /// Writes the points over two columns, from `index` on.
    #[inline(always)]
    pub fn store(self, x: &mut [f32], y: &mut [f32], index: usize) {
        store(self.x, x, index);
        store(self.y, y, index);
    }

    /// The box around the first `len` points of two columns. There must be one at least.
    #[inline(always)]
    pub fn bounds(simd: S, x: &[f32], y: &[f32], len: usize) -> Rect<f32> {
        let first = Self::splat(simd, Point::new(x[0], y[0]));
        // The last vector overlaps the one before it, so only one that stands alone needs a mask.
        let last = Self::load(simd, x, y, len.saturating_sub(S::f32s::LEN));
        let last = Self::select(first_lanes(simd, len), last, first);
        let (mut min, mut max) = (last, last);
        let vectors = x[..len].chunks_exact(S::f32s::LEN);
        for (x, y) in vectors.zip(y[..len].chunks_exact(S::f32s::LEN)) {
            let points = Self::load(simd, x, y, 0);
            (min, max) = (min.min(points), max.max(points));
        }
        Rect {
            min: Point::new(min.x.reduce_min(), min.y.reduce_min()),
            max: Point::new(max.x.reduce_max(), max.y.reduce_max()),
        }
    }

    /// Each one's predecessor in a stream of vectors. See [`previous_lanes`].
    #[inline(always)]
    pub fn previous(self, before: Self) -> Self {
        Self {
            x: previous_lanes::<S>(before.x.bitcast(), self.x.bitcast()).bitcast(),
            y: previous_lanes::<S>(before.y.bitcast(), self.y.bitcast()).bitcast(),
        }
    }

    /// Those that `packing` keeps, and then others.
    #[inline(always)]
    pub fn packed(self, packing: &Packing<S>) -> Self {
        Self {
            x: packing.apply_to_floats(self.x),
            y: packing.apply_to_floats(self.y),
        }
    }

    /// The magnitudes of x and y.
    #[inline(always)]
    pub fn abs(self) -> Self {
        Self {
            x: self.x.abs(),
            y: self.y.abs(),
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
        let [.., e, f] = map.coefficients();
        self.transformed_as_steps(map) + Self::splat(self.x.token(), Point::new(e as f32, f as f32))
    }

    /// What `map` makes of each as a difference of two points.
    #[inline(always)]
    pub fn transformed_as_steps(self, map: Affine) -> Self {
        let [a, b, c, d, ..] = map.coefficients();
        Self {
            x: self.x * a as f32 + self.y * c as f32,
            y: self.x * b as f32 + self.y * d as f32,
        }
    }

    /// As [`snapped`](Self::snapped) but quicker, for points within 2²² steps of the grid from zero.
    #[inline(always)]
    pub fn snapped_near_zero(self, grid: f32) -> Self {
        // The last bit of a number this large is one step of the grid.
        let rounder = (3 << 22) as f32 / grid;
        Self {
            x: (self.x + rounder) - rounder,
            y: (self.y + rounder) - rounder,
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
