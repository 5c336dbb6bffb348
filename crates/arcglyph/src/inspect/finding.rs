//! A place in an outline that deserves a second look.

use core::fmt;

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
    /// A join that is marked as smooth or nearly is, but less so than rounding explains. The amount is
    /// in degrees.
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
    /// A curve that turns back with no node there. The amount is how far it passes its ends.
    MissingExtremum,
    /// Two nodes in one place. The amount is the distance between them.
    DuplicateNode,
    /// A handle that lies on its node. There is no amount.
    ZeroHandle,
    /// A node just off the baseline or another of the font's heights. The amount is how far.
    NearMetric,
    /// A source's contour of one point. There is no amount.
    StrayPoint,
    /// A glyph that runs against the convention of its format. There is no amount.
    Direction,
    /// A contour that starts at another node in one master. The amount is how many nodes away.
    StartPoint,
    /// Contours or components that are in another order in one master. The amount is how many.
    ContourOrder,
    /// A slight bow that is on the other side in the next master. The amount is the sum of the two.
    BowFlip,
}

/// The heights that a font is drawn to, in the order of their numbers in a [`Finding`].
pub(super) const HEIGHTS: [&str; 5] = [
    "baseline",
    "x-height",
    "cap height",
    "ascender",
    "descender",
];

/// A place in an outline that may be a slip. It displays as a short phrase, without the place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Finding {
    pub(super) kind: FindingKind,
    pub(super) position: Point,
    pub(super) amount: f64,
    pub(super) segment: Option<[usize; 2]>,
    /// Tells apart the ways in which a kind comes, such as the side that a line leans to. For
    /// `NearMetric`, the height's number and the rounded offset from it. For `Kink`, whether the node
    /// is marked as smooth, and whether it is plainly a corner.
    pub(super) variety: [i32; 2],
}

impl Finding {
    /// A finding that belongs to no one segment.
    #[doc(hidden)]
    pub fn new(kind: FindingKind, position: Point, amount: f64) -> Self {
        Self {
            kind,
            position,
            amount,
            segment: None,
            variety: [0; 2],
        }
    }

    /// The places of its contour and of its segment there, which are the same in every master.
    #[doc(hidden)]
    pub fn segment(&self) -> Option<[usize; 2]> {
        self.segment
    }

    /// Equal for findings of one kind that may come from one habit.
    #[doc(hidden)]
    pub fn variety(&self) -> [i32; 2] {
        self.variety
    }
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
        let amount = libm::round(self.amount * 10.0) / 10.0;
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
            FindingKind::Kink if self.variety[1] == 1 => {
                write!(f, "corner of {amount}° is marked as smooth")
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
            FindingKind::MissingExtremum => write!(
                f,
                "curve has no node at its extreme, {amount} {units} past its ends"
            ),
            FindingKind::DuplicateNode if amount == 0.0 => write!(f, "node is doubled"),
            FindingKind::DuplicateNode => write!(f, "two nodes are only {amount} {units} apart"),
            FindingKind::ZeroHandle => write!(f, "handle has no length"),
            FindingKind::NearMetric => {
                let [height, offset] = self.variety;
                let side = if offset < 0 { "below" } else { "above" };
                write!(
                    f,
                    "node is {amount} {units} {side} the {}",
                    HEIGHTS[height as usize]
                )
            }
            FindingKind::StrayPoint => write!(f, "point is part of no contour"),
            FindingKind::Direction if self.variety[0] > 0 => {
                write!(f, "outer contours run anticlockwise, not clockwise")
            }
            FindingKind::Direction => write!(f, "outer contours run clockwise, not anticlockwise"),
            FindingKind::StartPoint => write!(f, "masters start a contour at different nodes"),
            FindingKind::ContourOrder => {
                write!(f, "masters have their contours in different orders")
            }
            FindingKind::BowFlip => write!(f, "bow changes sides between masters"),
        }
    }
}
