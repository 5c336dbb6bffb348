//! Finds slips in single segments and joins. The thresholds are set so that what rounding to whole
//! units does to a good drawing, and what designers plainly do on purpose, is not reported.

use arcglyph_core::internal::Bezier;

use super::finding::{Finding, FindingKind};
use crate::geometry::Point;

/// A curve that bows by less than this many units rounds to its chord.
pub(super) const FLAT_BOW: f64 = 0.5;
/// In ems. Shorter segments are not judged: any short curve is nearly flat, and any short line is
/// within a unit or two of an axis.
const MIN_LENGTH: f64 = 0.1;
/// In ems. A greater miss of the vertical or horizontal is taken for a taper.
const MAX_MISS: f64 = 0.002;
/// Nor is a line reported that leans by more than this slope, about 0.6°.
const MAX_MISS_SLOPE: f64 = 0.01;
/// In degrees: a smaller turn cannot be seen, and a greater one is taken for a corner.
const KINK: std::ops::RangeInclusive<f64> = 2.0..=8.0;
/// Rounding a point and its two handles can move it this many units off the line between them.
const ROUNDING: f64 = std::f64::consts::SQRT_2;

pub(super) fn find(contour: &[Bezier], em: f64, findings: &mut Vec<Finding>) {
    let count = contour.len();
    for (i, segment) in contour.iter().enumerate() {
        let (before, after) = (&contour[(i + count - 1) % count], &contour[(i + 1) % count]);
        findings.extend(kink(before, segment, em));
        if segment.is_line() {
            findings.extend(tilted_line(segment, em));
        } else if !flows_on(before, segment) && !flows_on(segment, after) {
            // Within a longer curve, a flat stretch is just where the bend eases or reverses.
            findings.extend(flat_curve(segment, em));
        }
    }
}

fn turn_in_degrees(arriving: Point, leaving: Point) -> f64 {
    libm::atan2(arriving.cross(leaving), arriving.dot(leaving))
        .abs()
        .to_degrees()
}

fn flows_on(before: &Bezier, after: &Bezier) -> bool {
    let turn = turn_in_degrees(before.last_handle(), after.first_handle());
    !before.is_line() && !after.is_line() && turn <= *KINK.end()
}

fn flat_curve(curve: &Bezier, em: f64) -> Option<Finding> {
    let chord = curve.end() - curve.start();
    let length = chord.length();
    if length < MIN_LENGTH * em {
        return None;
    }
    let beside = |step: u8| {
        chord
            .cross(curve.point_at(f64::from(step) / 16.0) - curve.start())
            .abs()
            / length
    };
    let amount = (1..16).map(beside).fold(0.0, f64::max);
    (amount < FLAT_BOW).then(|| Finding {
        kind: FindingKind::FlatCurve,
        position: curve.point_at(0.5),
        amount,
    })
}

fn tilted_line(line: &Bezier, em: f64) -> Option<Finding> {
    let Point { x, y } = line.end() - line.start();
    let (kind, amount, length) = if x.abs() < y.abs() {
        (FindingKind::NearlyVertical, x.abs(), y.abs())
    } else {
        (FindingKind::NearlyHorizontal, y.abs(), x.abs())
    };
    // Less than half a unit comes from interpolating or scaling, not from a misplaced point.
    let is_slip = (0.5..=(MAX_MISS * em).max(1.0)).contains(&amount)
        && length >= MIN_LENGTH * em
        && amount <= MAX_MISS_SLOPE * length;
    is_slip.then(|| Finding {
        kind,
        position: line.point_at(0.5),
        amount,
    })
}

fn kink(before: &Bezier, after: &Bezier, em: f64) -> Option<Finding> {
    let (arriving, leaving) = (before.last_handle(), after.first_handle());
    let amount = turn_in_degrees(arriving, leaving);
    let off_line = arriving.cross(leaving).abs() / (arriving + leaving).length();
    // A large em is often a drawing on a grid of 1000, scaled with its rounding.
    let is_slip = !(before.is_line() && after.is_line())
        && KINK.contains(&amount)
        && off_line > ROUNDING * (em / 1000.0).max(1.0);
    is_slip.then(|| Finding {
        kind: FindingKind::Kink,
        position: after.start(),
        amount,
    })
}
