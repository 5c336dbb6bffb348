//! Slips where two segments meet.

use core::ops::RangeInclusive;

use arcglyph_core::internal::Bezier;

use super::Conventions;
use crate::geometry::Point;
use crate::inspect::{Finding, FindingKind};

/// In degrees: a smaller turn cannot be seen, and a greater one is taken for a corner unless the
/// node is marked as smooth.
const KINK: RangeInclusive<f64> = 2.0..=8.0;
/// In degrees. So sharp a turn is meant as a corner, even at a node that is marked as smooth.
const CORNER: f64 = 30.0;
/// Rounding a point and its two handles can move it this many steps of the grid off the line between
/// them: half a diagonal for the point, and as much for the line.
const ROUNDING: f64 = core::f64::consts::SQRT_2;

/// How far a join is from smooth.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// The change of direction.
    pub degrees: f64,
    /// How far the node lies from the line between its handles.
    pub off_line: f64,
}

impl Turn {
    /// From the directions in which the outline arrives and leaves, each as long as its handle.
    pub fn new(arriving: Point, leaving: Point) -> Self {
        let cross = arriving.cross(leaving).abs();
        Self {
            degrees: libm::atan2(cross, arriving.dot(leaving)).to_degrees(),
            off_line: cross / (arriving + leaving).length(),
        }
    }

    /// Where `after` starts.
    pub fn between(before: &Bezier, after: &Bezier) -> Self {
        Self::new(before.last_handle(), after.first_handle())
    }

    pub(super) fn is_corner(&self) -> bool {
        self.degrees >= CORNER
    }

    /// Whether it can be seen, and is more than rounding to a grid of this step explains.
    pub fn is_visible(&self, grid: f64) -> bool {
        self.degrees >= *KINK.start() && self.off_line > ROUNDING * grid
    }
}

pub fn flows_on(before: &Bezier, after: &Bezier) -> bool {
    !before.is_line() && !after.is_line() && Turn::between(before, after).degrees <= *KINK.end()
}

pub fn kink(
    before: &Bezier,
    after: &Bezier,
    is_smooth: bool,
    conventions: &Conventions,
) -> Option<Finding> {
    let turn = Turn::between(before, after);
    let is_of_lines = before.is_line() && after.is_line();
    let seems_smooth =
        !conventions.marks_smooth_nodes && !is_of_lines && KINK.contains(&turn.degrees);
    ((is_smooth || seems_smooth) && turn.is_visible(conventions.grid())).then(|| Finding {
        variety: [is_smooth.into(), (turn.is_corner() || is_of_lines).into()],
        ..Finding::new(FindingKind::Kink, after.start(), turn.degrees)
    })
}
