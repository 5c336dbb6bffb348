//! Slips in one line or curve. Lengths in the constants are in thousandths of an em.

use arcglyph_core::internal::Bezier;

use super::Conventions;
use crate::geometry::{Point, Rect};
use crate::inspect::{Finding, FindingKind};

/// A curve that bows by less than this many font units rounds to its chord.
pub const FLAT_BOW: f64 = 0.5;
/// Shorter segments are not judged: any short curve is nearly flat, and any short line is within a
/// unit or two of an axis.
const MIN_LENGTH: f64 = 100.0;
/// A greater miss of the vertical or horizontal is taken for a taper.
const MAX_MISS: f64 = 4.0;
/// Nor is a line reported that leans by more than this slope, about 0.6°.
const MAX_MISS_SLOPE: f64 = 0.01;
/// A shorter curve is part of a dot or a terminal, which is often turned as a whole.
const MIN_BOWL: f64 = 150.0;
/// An extreme that passes a curve's ends by less would have its node crowd the next one.
const MIN_DEPTH: f64 = 4.0;

/// Two nodes a whole unit apart are how designers blunt a sharp crotch.
pub fn is_doubled_node(segment: &Bezier, conventions: &Conventions) -> bool {
    segment.length_bound() <= conventions.unit.min(1.0) / 2.0
}

/// The farthest that a curve strays from its chord.
fn bow(curve: &Bezier) -> f64 {
    let chord = curve.end() - curve.start();
    let beside = |step: u8| {
        chord
            .cross(curve.point_at(f64::from(step) / 16.0) - curve.start())
            .abs()
    };
    (1..16).map(beside).fold(0.0, f64::max) / chord.length()
}

pub fn flat_curve(curve: &Bezier, conventions: &Conventions) -> Option<Finding> {
    if curve.is_line() || curve.start().distance(curve.end()) < MIN_LENGTH * conventions.unit {
        return None;
    }
    let amount = bow(curve);
    // A source is not rounded, so a designer who sees a bow there has drawn it.
    let limit = if conventions.is_source {
        FLAT_BOW / 5.0
    } else {
        FLAT_BOW
    };
    (amount < limit).then(|| Finding::new(FindingKind::FlatCurve, curve.point_at(0.5), amount))
}

pub fn tilted_line(line: &Bezier, conventions: &Conventions) -> Option<Finding> {
    let Point { x, y } = line.end() - line.start();
    let (kind, amount, length) = if x.abs() < y.abs() {
        (FindingKind::NearlyVertical, x.abs(), y.abs())
    } else {
        (FindingKind::NearlyHorizontal, y.abs(), x.abs())
    };
    // Half a unit or less comes from interpolating or scaling, not from a misplaced point.
    let is_slip = line.is_line()
        && amount > 0.5
        && amount <= (MAX_MISS * conventions.unit).max(1.0)
        && length >= MIN_LENGTH * conventions.unit
        && amount <= MAX_MISS_SLOPE * length;
    is_slip.then(|| Finding {
        variety: [(x * y).signum() as i32, 0],
        ..Finding::new(kind, line.point_at(0.5), amount)
    })
}

/// Whether two lines are the sides of a stroke that narrows: they run opposite ways, side by side, and
/// each leans towards the other.
pub fn taper(line: &Bezier, other: &Bezier) -> bool {
    let [own, theirs] = [line, other].map(|line| line.end() - line.start());
    let is_upright = own.x.abs() < own.y.abs();
    // Along the stroke, and across it.
    let parts = |point: Point| {
        if is_upright {
            [point.y, point.x]
        } else {
            [point.x, point.y]
        }
    };
    let ([length, lean], [their_length, their_lean]) = (parts(own), parts(theirs));
    let [offset, gap] = parts(other.point_at(0.5) - line.point_at(0.5));
    other.is_line()
        && length * their_length < 0.0
        && offset.abs().max(gap.abs()) < length.abs().max(their_length.abs()) / 2.0
        && lean * their_lean > 0.0
        && (0.5..=8.0).contains(&(their_lean / their_length * length / lean).abs())
}

/// Only an extreme of the whole `contour` counts. Designers leave the others out where a stroke is
/// slanted, or a corner is rounded.
pub fn missing_extremum(
    curve: &Bezier,
    contour: Rect,
    conventions: &Conventions,
) -> Option<Finding> {
    const SAMPLES: u8 = 64;
    if curve.is_line() || curve.start().distance(curve.end()) < MIN_BOWL * conventions.unit {
        return None;
    }
    let reach = |area: Rect, way: Point| way.dot(area.min).max(way.dot(area.max));
    let (own, ends) = (
        curve.bounds(),
        Rect::at(curve.start()).including(curve.end()),
    );
    let ways = [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y));
    let depths = ways
        .into_iter()
        .filter(|&way| reach(own, way) >= reach(contour, way));
    let (way, depth) = depths
        .map(|way| (way, reach(own, way) - reach(ends, way)))
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    let samples = (1..SAMPLES).map(|step| curve.point_at(f64::from(step) / f64::from(SAMPLES)));
    (depth >= MIN_DEPTH * conventions.unit).then_some(())?;
    Some(Finding {
        variety: [way.x.abs() as i32, 0],
        ..Finding::new(
            FindingKind::MissingExtremum,
            samples.max_by(|a, b| way.dot(*a).total_cmp(&way.dot(*b)))?,
            depth,
        )
    })
}

/// A curve that is straight anyway has no use for its handles.
pub fn zero_handle(curve: &Bezier, conventions: &Conventions) -> Option<Finding> {
    let &[start, first, second, end] = curve.points() else {
        return None;
    };
    let (node, _) = [(start, first), (end, second)]
        .into_iter()
        .find(|(node, handle)| node == handle)?;
    (bow(curve) >= conventions.unit).then(|| Finding::new(FindingKind::ZeroHandle, node, 0.0))
}
