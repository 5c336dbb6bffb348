//! Divides a contour into what is kept as it is, lines and corners, and the runs of curves between.

use alloc::vec::Vec;

use arcglyph_core::Point;
use arcglyph_core::internal::Bezier;
use lyon_path::Path;

use super::joint::{Joint, heading, turn};
use crate::Error;
use crate::contours::contours;

/// A join that turns by less than this is never a corner.
const LEAST_CORNER: f64 = 2f64.to_radians();
/// A join that turns by more than this is always a corner.
const CERTAIN_CORNER: f64 = 15f64.to_radians();
/// How far an arc's tangent may stray from the curve's at a corner.
const CORNER_SLACK: f64 = 6f64.to_radians();

#[derive(Debug)]
pub(super) enum Part {
    Line(Point, Point),
    Run(Run),
}

/// Curves that follow each other with no corner.
#[derive(Debug)]
pub(super) struct Run {
    /// All cubics.
    pub curves: Vec<Bezier>,
    /// How the run meets what comes before and after it; `None` if it is the whole, smooth contour.
    pub ends: Option<[Joint; 2]>,
}

/// The path's contours, closed, without the segments that are a single point.
pub(super) fn read(path: &Path) -> Result<Vec<Vec<Bezier>>, Error> {
    let mut contours = contours(path);
    if !contours
        .iter()
        .flatten()
        .flat_map(Bezier::points)
        .all(|point| point.is_finite())
    {
        return Err(arcglyph_core::Error::NotFinite.into());
    }
    for segments in &mut contours {
        segments.retain(|segment| !segment.is_point());
    }
    contours.retain(|segments| !segments.is_empty());
    Ok(contours)
}

/// The contour's parts in order, from its first corner or line on.
pub(super) fn divide(segments: &[Bezier], tolerance: f64) -> Vec<Part> {
    let count = segments.len();
    let before = |i: usize| &segments[(i + count - 1) % count];
    let at = |i: usize| &segments[i % count];
    let breaks_at =
        |i: usize| before(i).is_line() || at(i).is_line() || is_corner(before(i), at(i), tolerance);
    let curves = |range: core::ops::Range<usize>| {
        range.map(|i| Bezier::cubic(at(i).cubic_points())).collect()
    };

    let mut breaks: Vec<usize> = (0..count).filter(|&i| breaks_at(i)).collect();
    let Some(&first) = breaks.first() else {
        return vec![Part::Run(Run {
            curves: curves(0..count),
            ends: None,
        })];
    };
    breaks.push(first + count);
    let part = |start: usize, end: usize| match at(start) {
        line if line.is_line() => Part::Line(line.start(), line.end()),
        _ => {
            let entry = match is_corner(before(start), at(start), tolerance) {
                true => Joint::around(heading(at(start).first_handle()), CORNER_SLACK),
                false => smooth_joint(before(start).last_handle(), at(start).first_handle()),
            };
            let exit = match is_corner(before(end), at(end), tolerance) {
                true => Joint::around(heading(before(end).last_handle()), CORNER_SLACK),
                false => smooth_joint(at(end).first_handle(), before(end).last_handle()),
            };
            Part::Run(Run {
                curves: curves(start..end),
                ends: Some([entry, exit]),
            })
        }
    };
    breaks
        .windows(2)
        .map(|pair| part(pair[0], pair[1]))
        .collect()
}

/// Rounding to whole units tilts a short handle by several degrees, so a small turn is a corner
/// only if it moves the tip of the shorter handle by clearly more than the tolerance.
fn is_corner(before: &Bezier, after: &Bezier, tolerance: f64) -> bool {
    let (arriving, leaving) = (before.last_handle(), after.first_handle());
    let angle = turn(heading(arriving), heading(leaving)).abs();
    let reach = arriving.length().min(leaving.length());
    angle > CERTAIN_CORNER || (angle > LEAST_CORNER && angle * reach > 1.5 * tolerance)
}

/// Where a curve flows into a line, its arc may head as the line does, as the curve does, or between.
fn smooth_joint(line: Point, curve: Point) -> Joint {
    Joint::spanning(heading(line), turn(heading(line), heading(curve)))
}
