//! Gradients, worked out at each pixel's centre from the stops themselves, with no table between.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/colr#gradients>.

use alloc::vec::Vec;

use arcglyph_core::lanes::{Points, lane_numbers, splat};
use arcglyph_core::{Affine, Point};
use arcglyph_font::artwork::{Extend, Geometry, Gradient, Ink, Stop};
use fearless_simd::prelude::*;

use super::pixels::{Source, pack};

/// Stands for a division by zero, where two stops or two angles are the same.
const STEEPEST: f32 = 1e12;

/// Beyond this, `f32` has no fractions left to place a colour by.
const FURTHEST: f32 = (1 << 23) as f32;

/// If a radial gradient's `a` is nearer zero than this, its circles all touch at one point.
const LEAST_A: f32 = 1.0 / 4096.0;

/// One gradient, ready for one tile.
#[derive(Debug, Default)]
pub(super) struct Shader {
    /// From pixels to the coordinates that `form` works in.
    map: [f32; 6],
    form: Form,
    extend: Option<Extend>,
    first: Ink,
    ramps: Vec<Ramp>,
    is_opaque: bool,
}

#[derive(Clone, Copy, Debug, Default)]
enum Form {
    /// The position is x.
    #[default]
    Linear,
    /// The first circle is about the origin. From it to the second, the centre moves by `shift` and
    /// the radius by `growth`. `a` is `shift² − growth²`.
    Radial {
        shift: Point<f32>,
        radius: f32,
        growth: f32,
        a: f32,
    },
    /// About the origin, from `start` on, in turns.
    Sweep { start: f32, per_turn: f32 },
}

/// The change of colour from one stop to the next.
#[derive(Clone, Copy, Debug)]
struct Ramp {
    start: f32,
    slope: f32,
    change: Ink,
}

impl Shader {
    /// `map` leads from font units to the tile. Returns false if the gradient paints nothing.
    pub fn set(&mut self, gradient: &Gradient, stops: &[Stop], map: Affine) -> bool {
        let Some(back) = gradient.transform.then(map).inverse() else {
            return false;
        };
        let from = |origin: Point| back.then(Affine::translate(-origin.x, -origin.y));
        let (map, form) = match gradient.geometry {
            Geometry::Linear([start, end]) => {
                let along = (end - start) * (1.0 / (end - start).dot(end - start));
                (
                    from(start).then(Affine::new([along.x, 0.0, along.y, 0.0, 0.0, 0.0])),
                    Form::Linear,
                )
            }
            Geometry::Radial([first, second], [radius, last_radius]) => {
                let (shift, growth) = (second - first, last_radius - radius);
                let unit = shift.length().max(growth.abs());
                if unit == 0.0 {
                    return false;
                }
                let (shift, growth) = (shift * (1.0 / unit), growth / unit);
                let form = Form::Radial {
                    shift: Point::new(shift.x as f32, shift.y as f32),
                    radius: (radius / unit) as f32,
                    growth: growth as f32,
                    a: (shift.dot(shift) - growth * growth) as f32,
                };
                (
                    from(first).then(Affine::scale(1.0 / unit, 1.0 / unit)),
                    form,
                )
            }
            Geometry::Sweep(centre, [start, end]) => {
                let per_turn = ((360.0 / (end - start)) as f32).min(STEEPEST);
                (
                    from(centre),
                    Form::Sweep {
                        start: (start / 360.0) as f32,
                        per_turn,
                    },
                )
            }
        };
        (self.map, self.form) = (map.coefficients().map(|value| value as f32), form);
        (self.extend, self.first) = (Some(gradient.extend), stops[0].ink);
        // Only a cone leaves points without a colour.
        self.is_opaque = stops.iter().all(|stop| stop.ink[3] >= 1.0)
            && !matches!(self.form, Form::Radial { a, .. } if a > -LEAST_A);
        self.ramps.clear();
        self.ramps.extend(
            stops
                .windows(2)
                .filter(|pair| pair[0].ink != pair[1].ink)
                .map(|pair| Ramp {
                    start: pair[0].offset,
                    slope: (1.0 / (pair[1].offset - pair[0].offset)).clamp(0.0, STEEPEST),
                    change: [0, 1, 2, 3].map(|channel| pair[1].ink[channel] - pair[0].ink[channel]),
                }),
        );
        self.ramps
            .iter()
            .all(|ramp| (ramp.start + ramp.slope).is_finite())
    }
}

impl Source for Shader {
    #[inline(always)]
    fn is_opaque(&self) -> bool {
        self.is_opaque
    }

    #[inline(always)]
    fn pixels<S: Simd>(&self, simd: S, column: usize, row: usize) -> S::u32s {
        let centres = Points::<S> {
            x: lane_numbers(simd) + (column as i32 as f32 + 0.5),
            y: splat(simd, row as i32 as f32 + 0.5),
        };
        let [a, b, c, d, e, f] = self.map;
        let at = Points::<S> {
            x: centres.x * a + (centres.y * c + e),
            y: centres.x * b + (centres.y * d + f),
        };
        let position = match self.form {
            Form::Linear => at.x,
            Form::Radial {
                shift,
                radius,
                growth,
                a,
            } => on_circles(simd, at, shift, [radius, growth, a]),
            Form::Sweep { start, per_turn } => (turns(simd, at) - start) * per_turn,
        };
        // NaN marks a point that has no colour. Processors disagree on what `min` makes of it.
        let has_color = position.simd_eq(position);
        let position = has_color
            .select(position, splat(simd, 0.0))
            .max(-FURTHEST)
            .min(FURTHEST);
        let position = match self.extend {
            Some(Extend::Repeat) => position - position.floor(),
            Some(Extend::Reflect) => (position - (position * 0.5).round_ties_even() * 2.0).abs(),
            _ => position,
        };

        // As in browsers, colours are mixed before they are multiplied by their alpha.
        let [red, green, blue, alpha] = self.first;
        let mut ink = [
            splat(simd, red),
            splat(simd, green),
            splat(simd, blue),
            splat(simd, alpha),
        ];
        for ramp in &self.ramps {
            let share = ((position - ramp.start) * ramp.slope).max(0.0).min(1.0);
            for (channel, change) in ink.iter_mut().zip(ramp.change) {
                *channel += share * change;
            }
        }
        let alpha = has_color.select(ink[3], splat(simd, 0.0));
        pack::<S>([ink[0] * alpha, ink[1] * alpha, ink[2] * alpha, alpha])
    }
}

/// The greatest `t` at which the circle passes through each point and has a positive radius, or NaN.
/// That is a root of `a·t² − 2b·t + c`, from `|at − t·shift| = radius + t·growth`.
#[inline(always)]
fn on_circles<S: Simd>(
    simd: S,
    at: Points<S>,
    shift: Point<f32>,
    [radius, growth, a]: [f32; 3],
) -> S::f32s {
    let b = at.x * shift.x + at.y * shift.y + radius * growth;
    let c = at.dot(at) - radius * radius;
    let none = splat(simd, f32::NAN);
    if a.abs() < LEAST_A {
        let root = c / (b + b);
        return (root * growth + radius).simd_ge(0.0).select(root, none);
    }
    let mut square = b * b - c * a;
    if a < 0.0 {
        // One circle lies within the other, so every point has a root, whatever the rounding says.
        square = square.simd_gt(0.0).select(square, splat(simd, 0.0));
        return (b - square.sqrt().copysign(growth)) * (1.0 / a);
    }
    let (greater, lesser) = (
        (b + square.sqrt()) * (1.0 / a),
        (b - square.sqrt()) * (1.0 / a),
    );
    let fallback = (lesser * growth + radius).simd_ge(0.0).select(lesser, none);
    (greater * growth + radius)
        .simd_ge(0.0)
        .select(greater, fallback)
}

/// The angle of each point, clockwise from the x axis where y is up, from 0 to 1.
#[inline(always)]
fn turns<S: Simd>(simd: S, at: Points<S>) -> S::f32s {
    // Abramowitz and Stegun's formula 4.4.47, which gives the arctangent to 0.00001 radians.
    const TERMS: [f32; 5] = [0.020_835_1, -0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let (across, up) = (at.x.abs(), at.y.abs());
    let is_steep = up.simd_gt(across);
    let slope = is_steep.select(across, up) / (is_steep.select(up, across) + f32::MIN_POSITIVE);
    let mut sum = splat(simd, 0.0);
    for term in TERMS {
        sum = sum * (slope * slope) + term;
    }
    let angle = sum * slope * (1.0 / core::f32::consts::TAU);
    let angle = is_steep.select(-angle + 0.25, angle);
    let angle = at.x.simd_lt(0.0).select(-angle + 0.5, angle);
    at.y.simd_gt(0.0).select(-angle + 1.0, angle)
}
