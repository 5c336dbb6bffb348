//! Segments in vector lanes.

use arcglyph_core::lanes::{Points, load};
use arcglyph_core::{Affine, Point};
use fearless_simd::prelude::*;

/// A link in each lane. For τ in ±½, it is its chord plus `(τ² − ¼)(bend + τ·twist)`.
///
/// So a quadratic has no twist, and a line has neither, whatever map is applied to it.
#[derive(Clone, Copy, Debug)]
pub struct Links<S: Simd> {
    /// Where each starts.
    pub start: Points<S>,
    /// Where each ends.
    pub end: Points<S>,
    /// Half the second derivative at the middle.
    pub bend: Points<S>,
    /// A sixth of the third derivative.
    pub twist: Points<S>,
    /// 1, or 0 for a jump.
    pub weight: S::f32s,
}

impl<S: Simd> Links<S> {
    /// The links where `map` takes them.
    #[inline(always)]
    pub fn transformed(self, map: Affine) -> Self {
        Self {
            start: self.start.transformed(map),
            end: self.end.transformed(map),
            bend: self.bend.transformed_as_steps(map),
            twist: self.twist.transformed_as_steps(map),
            weight: self.weight,
        }
    }

    /// As cubics: the steps from the start to the first control point, and from the second to the end.
    #[inline(always)]
    pub fn handles(&self) -> [Points<S>; 2] {
        let even = self.end - self.start + self.twist * 0.5;
        [
            (even - self.bend) * (1.0 / 3.0),
            (even + self.bend) * (1.0 / 3.0),
        ]
    }
}

/// The bend and the twist of a cubic, from its chord and its [handles](Links::handles).
#[inline(always)]
pub(crate) fn bend_and_twist<P>(chord: P, [lead, trail]: [P; 2]) -> [P; 2]
where
    P: Copy + core::ops::Add<Output = P> + core::ops::Sub<Output = P>,
    P: core::ops::Mul<f32, Output = P>,
{
    [(trail - lead) * 1.5, (lead + trail) * 3.0 - chord * 2.0]
}

/// The columns of [`Segments`](super::Segments), borrowed once for a whole loop.
#[derive(Clone, Copy, Debug)]
pub struct LinkColumns<'a>(pub(super) [&'a [f32]; 7]);

impl<'a> LinkColumns<'a> {
    /// The vector of links from `index` on. Lanes past the last link hold nothing of use.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, index: usize) -> Links<S> {
        let [x, y, bend_x, bend_y, twist_x, twist_y, weight] = self.0;
        Links {
            end: Points::load(simd, x, y, index + 1),
            start: Points::load(simd, x, y, index),
            bend: Points::load(simd, bend_x, bend_y, index),
            twist: Points::load(simd, twist_x, twist_y, index),
            weight: load(simd, weight, index),
        }
    }

    /// The column of weights.
    #[inline(always)]
    pub fn weights(&self) -> &'a [f32] {
        self.0[6]
    }

    /// Where link `index` starts.
    #[inline(always)]
    pub fn vertex(&self, index: usize) -> Point<f32> {
        Point::new(self.0[0][index], self.0[1][index])
    }
}
