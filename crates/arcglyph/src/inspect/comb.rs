//! The curvature comb of a path's own curves.

use alloc::vec::Vec;

use crate::geometry::Point;
use crate::lyon_path::Path;
use arcglyph_core::internal::Bezier;
use arcglyph_font::internal::contours;

/// How finely a curve's length is tabulated, and the most teeth that one curve gets.
const STEPS: usize = 128;
/// About the widest angle between neighbouring teeth.
const MAX_TURN: f64 = 7f64.to_radians();

/// The curvature at one point of a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tooth {
    base: Point,
    outward: Point,
    curvature: f64,
}

impl Tooth {
    /// The point on the curve.
    pub fn base(&self) -> Point {
        self.base
    }

    /// One over the radius of the bend; never negative.
    pub fn curvature(&self) -> f64 {
        self.curvature
    }

    /// The point `length` from the base, on the outside of the bend.
    pub fn tip(&self, length: f64) -> Point {
        self.base + self.outward * length
    }
}

/// The teeth of each curve in the path, from its start to its end, about `spacing` apart
/// or closer.
///
/// The curvature is that of the Béziers themselves, so a step between two curves' combs is a step
/// in the drawing. Lines have no comb. A curve gets from 5 to 129 teeth whatever the spacing, less
/// any at a point where it stands still.
///
/// ```
/// use arcglyph::inspect::comb;
/// use arcglyph::lyon_path::{Path, math::point};
///
/// let mut arch = Path::builder();
/// arch.begin(point(-100.0, 0.0));
/// arch.quadratic_bezier_to(point(0.0, 100.0), point(100.0, 0.0));
/// arch.close();
///
/// let teeth = &comb(&arch.build(), 5.0)[0];
/// let tightest = teeth.iter().map(|tooth| tooth.curvature()).fold(0.0, f64::max);
/// assert_eq!((1.0 / tightest).round(), 100.0);
/// ```
pub fn comb(path: &Path, spacing: f64) -> Vec<Vec<Tooth>> {
    let segments = contours(path).into_iter().flatten();
    segments
        .filter(|segment| !segment.is_line() && !segment.is_point())
        .map(|curve| teeth(&curve, spacing))
        .collect()
}

fn teeth(curve: &Bezier, spacing: f64) -> Vec<Tooth> {
    let point = |step: usize| curve.point_at(step as f64 / STEPS as f64);
    let mut lengths = [0.0; STEPS + 1];
    for step in 1..=STEPS {
        lengths[step] = lengths[step - 1] + point(step).distance(point(step - 1));
    }
    // A tight bend needs more teeth than its length would earn it.
    let (first, last) = (curve.first_handle(), curve.last_handle());
    let by_turn = libm::atan2(first.cross(last), first.dot(last)).abs() / MAX_TURN;
    let gaps = (libm::round((lengths[STEPS] / spacing).max(by_turn)) as usize).clamp(4, STEPS);
    let (velocity, acceleration) = (curve.derivative(), curve.derivative().derivative());

    let tooth = |index: usize| {
        let length = lengths[STEPS] * index as f64 / gaps as f64;
        let step = lengths.partition_point(|&sum| sum < length).clamp(1, STEPS) - 1;
        let within = (length - lengths[step]) / (lengths[step + 1] - lengths[step]);
        let t = ((step as f64 + within) / STEPS as f64).min(1.0);
        let direction = velocity.point_at(t);
        let speed = direction.length();
        let leftward = direction.cross(acceleration.point_at(t)) / (speed * speed * speed);
        let outward = Point::new(direction.y, -direction.x) * (leftward.signum() / speed);
        leftward.is_finite().then(|| Tooth {
            base: curve.point_at(t),
            outward,
            curvature: leftward.abs(),
        })
    };
    (0..=gaps).filter_map(tooth).collect()
}
