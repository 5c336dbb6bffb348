//! A short part of a curve, with what fitting an arc to it needs.

use arcglyph_core::Point;
use arcglyph_core::internal::Bezier;

use super::joint::heading;
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// A cubic.
    pub curve: Bezier,
    /// The headings at its start and its end.
    pub headings: [f64; 2],
    /// Whether it starts at one of the path's own points.
    pub starts_curve: bool,
    /// Whether it bends more tightly than the tolerance can show, as at a cusp.
    pub is_sharp: bool,
    /// The Bernstein coefficients, of degree six, of the offset from the start and of its square.
    pub coefficients: [(Point, f64); 7],
    /// The two Gauss points, which stand for the piece in a least-squares fit, and their weight.
    pub samples: [Point; 2],
    pub weight: f64,
}

impl Piece {
    pub fn new(curve: Bezier, starts_curve: bool) -> Self {
        // The binomial coefficients of degrees three and six.
        const CUBIC: [f64; 4] = [1.0, 3.0, 3.0, 1.0];
        const SEXTIC: [f64; 7] = [1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0];
        // The first node of two-point Gauss–Legendre quadrature: ½ − 1/(2√3).
        const GAUSS: f64 = 0.211_324_865_405_187;

        let offsets = curve.cubic_points().map(|point| point - curve.start());
        let mut coefficients = [(Point::new(0.0, 0.0), 0.0); 7];
        for (i, &a) in offsets.iter().enumerate() {
            for (j, &b) in offsets.iter().enumerate() {
                let share = CUBIC[i] * CUBIC[j] / SEXTIC[i + j];
                let (offset, square) = &mut coefficients[i + j];
                *offset = *offset + a * share;
                *square += a.dot(b) * share;
            }
        }
        Self {
            curve,
            headings: [curve.first_handle(), curve.last_handle()].map(heading),
            starts_curve,
            is_sharp: false,
            coefficients,
            samples: [GAUSS, 1.0 - GAUSS].map(|t| curve.point_at(t)),
            weight: curve.length_bound() / 2.0,
        }
    }
}
