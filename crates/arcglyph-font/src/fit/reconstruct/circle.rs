//! Fits one arc to a stretch of pieces, and proves that it keeps the tolerance.
//!
//! Take the chord's middle as the origin, `h` as half the chord, and `y` as the distance to its
//! left. The circle through both ends that leaves the chord at the angle `α` is where
//!
//! ```text
//! f(p) = sin α · g + cos α · y = 0,    with g = (|p|² - h²) / 2h.
//! ```
//!
//! There is no centre here, and a line is no special case. At a distance `e` to the left of the
//! circle, `f = e + κe²/2` with `κ = sin α / h`. Along a cubic, `f` is a polynomial of degree six,
//! which stays between its Bernstein coefficients: bounding those bounds the distance everywhere.

use core::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use arcglyph_core::Point;

use super::joint::heading;
use super::piece::Piece;

/// The shares of the tolerance allowed beside the arc and beyond its ends. A point that uses both
/// is within `sqrt(BESIDE² + 4·BEYOND²) < 1` tolerances of the end.
const BESIDE: f64 = 0.99;
const BEYOND: f64 = 1.0 / 16.0;

/// The chord of a stretch, and the arc over it that is closest in the least-squares sense.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    start: Point,
    end: Point,
    half_chord: f64,
    /// The heading of the chord.
    pub heading: f64,
    /// `α`: the arc starts at `heading + angle` and ends at `heading - angle`.
    pub angle: f64,
    /// The mean of `f²` over the stretch.
    pub mean_square_error: f64,
    /// The mean of `(∂f/∂α)²`: how fast that error grows with the square of a change of angle.
    pub stiffness: f64,
}

/// The best arc between the ends of `pieces`, if it is within `tolerance` of them.
pub(super) fn fit(pieces: &[Piece], tolerance: f64) -> Option<Fit> {
    let (start, end) = (pieces.first()?.curve.start(), pieces.last()?.curve.end());
    let half_chord = start.distance(end) / 2.0;
    if half_chord == 0.0 {
        return None;
    }
    let (middle, along) = (start.midpoint(end), (end - start) * (0.5 / half_chord));
    let scale = 0.5 / half_chord;
    let [mut gg, mut gy, mut yy, mut side, mut total] = [0.0; 5];
    for piece in pieces {
        for sample in piece.samples {
            let p = sample - middle;
            let (g, y) = ((p.dot(p) - half_chord * half_chord) * scale, along.cross(p));
            gg += piece.weight * g * g;
            gy += piece.weight * g * y;
            yy += piece.weight * y * y;
            side += piece.weight * y;
            total += piece.weight;
        }
    }
    let mut angle = libm::atan2(-2.0 * gy, gg - yy) / 2.0;
    if angle.abs() > FRAC_PI_4 && angle * side < 0.0 {
        // Past a semicircle, the angle names the other side of the same circle.
        angle = FRAC_PI_2.copysign(side);
    } else if angle.abs() < 1e-12 {
        angle = 0.0;
    }
    let (sin, cos) = libm::sincos(angle);
    let error = sin * sin * gg + 2.0 * sin * cos * gy + cos * cos * yy;
    let mean_square_error = error.max(0.0) / total;
    let mut fit = Fit {
        start,
        end,
        half_chord,
        heading: 0.0,
        angle,
        mean_square_error,
        stiffness: (gg + yy - error) / total,
    };
    fit.holds_with(sin, cos, pieces, tolerance).then(|| {
        fit.heading = heading(along);
        fit
    })
}

impl Fit {
    /// Whether the arc that leaves the chord at `angle` is within `tolerance` of `pieces`.
    pub fn holds(&self, angle: f64, pieces: &[Piece], tolerance: f64) -> bool {
        let (sin, cos) = libm::sincos(angle);
        angle.abs() <= FRAC_PI_2 && self.holds_with(sin, cos, pieces, tolerance)
    }

    /// This bounds the distance from the curve to the arc. The other direction follows: the curve
    /// goes from end to end inside a band that is too narrow to touch itself, so it crosses the
    /// band's width at every point of the arc.
    fn holds_with(&self, sin: f64, cos: f64, pieces: &[Piece], tolerance: f64) -> bool {
        let h = self.half_chord;
        let tolerance = tolerance.min(h / 2.0);
        let (beside, beyond) = (tolerance * BESIDE, tolerance * BEYOND);
        let middle = self.start.midpoint(self.end);
        let along = (self.end - self.start) * (0.5 / h);
        let left = along.turned_left();
        let (start_tangent, end_tangent) = (along * cos + left * sin, along * cos - left * sin);
        let half_curvature = sin / (2.0 * h);
        let band_middle = half_curvature * beside * beside;

        pieces.iter().all(|piece| {
            let p = piece.curve.start() - middle;
            let at_start = half_curvature * (p.dot(p) - h * h) + cos * left.dot(p) - band_middle;
            let gradient = p * (2.0 * half_curvature) + left * cos;
            let is_beside = |&(offset, square): &(Point, f64)| {
                (at_start + gradient.dot(offset) + half_curvature * square).abs() <= beside
            };
            let is_between_ends = |&point: &Point| {
                (point - self.start).dot(start_tangent) >= -beyond
                    && (point - self.end).dot(end_tangent) <= beyond
            };
            piece.coefficients.iter().all(is_beside)
                && piece.curve.points().iter().all(is_between_ends)
        })
    }
}
