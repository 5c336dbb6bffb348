//! Measures from the centres of pixels to one arc, a vector at a time, by the closed form of
//! [`Arc::distance_to`].

use core::ops::Range;

use arcglyph_core::lanes::{lane_numbers, splat};
use arcglyph_core::{Arc, Point};
use fearless_simd::prelude::*;

use crate::Placement;

/// Rows of pixels.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub first_centre: Point,
    pub width: usize,
    pub height: usize,
}

impl Area {
    pub fn of(placement: Placement) -> Self {
        Self {
            first_centre: Point::new(placement.left() as f64 + 0.5, 0.5 - placement.top() as f64),
            width: placement.width() as usize,
            height: placement.height() as usize,
        }
    }

    pub fn len(&self) -> usize {
        self.width * self.height
    }
}

/// An arc, and the pixels that it may be within reach of.
pub(super) struct Probe {
    rows: Range<usize>,
    columns: Range<usize>,
    stride: usize,
    /// The direction of the chord, and the step from its middle to the area's first centre.
    along: Point,
    to_first: Point,
    half_chord: f32,
    sagitta: f32,
    curvature: f32,
}

pub(super) struct Measures<S: Simd> {
    /// That of the first lane's pixel in the area.
    pub index: usize,
    /// Infinite in lanes past the probe's columns, or a result would depend on the vector width.
    pub distance: S::f32s,
    /// The distance to the arc with its ends drawn on straight, positive on the side of the fill.
    pub beside: S::f32s,
}

impl Probe {
    #[inline(always)]
    pub fn new(arc: &Arc, area: &Area, reach: f32) -> Self {
        let (bounds, reach) = (arc.bounds(), Point::new(reach.into(), reach.into()));
        let (min, max) = (
            bounds.min - reach - area.first_centre,
            bounds.max + reach - area.first_centre,
        );
        let span =
            |from, to, most: usize| libm::ceil(from) as usize..(libm::ceil(to) as usize).min(most);
        let length = arc.chord_length();
        Self {
            rows: span(min.y, max.y, area.height),
            columns: span(min.x, max.x, area.width),
            stride: area.width,
            along: (arc.end() - arc.start()) * (1.0 / length),
            to_first: area.first_centre - arc.start().midpoint(arc.end()),
            half_chord: (length / 2.0) as f32,
            sagitta: arc.sagitta() as f32,
            curvature: arc.curvature() as f32,
        }
    }

    #[inline(always)]
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    /// The first column of each vector.
    #[inline(always)]
    pub fn columns<S: Simd>(&self) -> impl Iterator<Item = usize> {
        self.columns.clone().step_by(S::f32s::LEN)
    }

    #[inline(always)]
    pub fn measure<S: Simd>(&self, simd: S, row: usize, column: usize) -> Measures<S> {
        let (along, half, k) = (self.along, self.half_chord, self.curvature);
        let bulge = self.sagitta / half;
        let offset = self.to_first + Point::new(self.columns.start as f64, row as f64);
        // Along the chord from its middle, folded onto one half, and beside it.
        let across = lane_numbers(simd) + (column - self.columns.start) as f32;
        let x = (across * along.x as f32 + along.dot(offset) as f32).abs();
        let y = across * -along.y as f32 + along.cross(offset) as f32;

        // The tangent at the end is (cosine, −sine) over `stretch`.
        let (cosine, sine, stretch) = (1.0 - bulge * bulge, 2.0 * bulge, 1.0 + bulge * bulge);
        let is_past_end = ((x - half) * cosine).simd_ge(y * sine);
        let to_end = (x - half) * (x - half) + y * y;
        let beside_tangent = (x - half) * (sine / stretch) + y * (cosine / stretch);

        let y = y - self.sagitta;
        let power = (x * x + y * y) * k + (y + y);
        let root = is_past_end
            .select(to_end, (power * k + 1.0).max(0.0))
            .sqrt();
        let beside_arc = power / (root + 1.0);
        let distance = is_past_end.select(root, beside_arc.abs());
        let is_wanted = across.simd_lt(self.columns.len() as f32);
        Measures {
            index: row * self.stride + column,
            distance: is_wanted.select(distance, splat(simd, f32::INFINITY)),
            beside: is_past_end.select(beside_tangent, beside_arc),
        }
    }
}
