//! A place in an outline that deserves a second look.

use std::fmt;

use crate::geometry::Point;

/// What a [`Finding`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FindingKind {
    /// A curve within half a unit of its chord, so that rounding makes it a line. The amount is
    /// how far it bows.
    FlatCurve,
    /// A line that just misses the vertical. The amount is by how many units.
    NearlyVertical,
    /// A line that just misses the horizontal. The amount is by how many units.
    NearlyHorizontal,
    /// A join that is nearly smooth, but less so than rounding explains. The amount is in degrees.
    Kink,
    /// Ink that is covered more than once. The amount is its whole area, in square units.
    Overlap,
    /// Ink whose contour runs against the rest. The amount is its whole area, in square units.
    Opposed,
    /// A source's contour that is not closed, and so not filled. The amount is the gap, in units.
    OpenContour,
    /// A source's component that cannot be drawn. There is no amount.
    MissingComponent,
    /// A source's masters that cannot be interpolated. There is no amount.
    Incompatible,
}

/// A place in an outline that may be a slip. It displays as a short phrase, without the place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Finding {
    pub(super) kind: FindingKind,
    pub(super) position: Point,
    pub(super) amount: f64,
}

impl Finding {
    /// What was found.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// Where: the join, the middle of the line or curve, or a point in the largest such area.
    pub fn position(&self) -> Point {
        self.position
    }

    /// How much, in the unit that the [kind](FindingKind) names.
    pub fn amount(&self) -> f64 {
        self.amount
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amount = (self.amount * 10.0).round() / 10.0;
        let units = if amount == 1.0 { "unit" } else { "units" };
        match self.kind {
            FindingKind::FlatCurve if self.amount < 0.01 => write!(f, "curve is straight"),
            FindingKind::FlatCurve => {
                write!(f, "curve bows by only {:.2} units", self.amount.min(0.49))
            }
            FindingKind::NearlyVertical => {
                write!(f, "line misses the vertical by {amount} {units}")
            }
            FindingKind::NearlyHorizontal => {
                write!(f, "line misses the horizontal by {amount} {units}")
            }
            FindingKind::Kink => write!(f, "join kinks by {amount}°"),
            FindingKind::Overlap => write!(f, "contours overlap on about {amount:.0} square units"),
            FindingKind::Opposed => write!(
                f,
                "contour runs the other way round about {amount:.0} square units"
            ),
            FindingKind::OpenContour => {
                write!(f, "contour is open by {amount} {units}, and is not filled")
            }
            FindingKind::MissingComponent => write!(f, "a component is left out"),
            FindingKind::Incompatible => write!(f, "masters do not match"),
        }
    }
}
