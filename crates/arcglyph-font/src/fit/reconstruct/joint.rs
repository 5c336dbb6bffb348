//! Headings, and how far two arcs may differ in heading where they meet.

use arcglyph_core::Point;

/// The most that two arcs may differ in heading where the path is smooth.
pub(super) const MAX_KINK: f64 = 1f64.to_radians();

/// The cost of the greatest allowed kink.
const KINK_COST: f64 = 0.1;
/// The cost of a greater kink: more than the arcs that it takes to avoid one.
const VISIBLE_KINK_COST: f64 = 1000.0;

/// The headings with which an arc may start or end without a visible kink.
#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    heading: f64,
    slack: f64,
}

impl Joint {
    pub const FREE: Self = Self {
        heading: 0.0,
        slack: f64::INFINITY,
    };

    pub fn around(heading: f64, slack: f64) -> Self {
        Self { heading, slack }
    }

    /// Allows the path's own kink of `drawn_turn` from `heading`, none, or anything between.
    pub fn spanning(heading: f64, drawn_turn: f64) -> Self {
        Self::around(
            heading + drawn_turn / 2.0,
            MAX_KINK + drawn_turn.abs() / 2.0,
        )
    }

    /// The least change that brings `heading` inside, and a little further so that rounding keeps it there.
    pub fn correction(&self, heading: f64) -> f64 {
        let (kink, most) = (turn(self.heading, heading), self.slack * 0.999);
        kink.clamp(-most, most) - kink
    }

    pub fn cost(&self, heading: f64) -> f64 {
        let share = turn(self.heading, heading).abs() / self.slack;
        if share <= 1.0 {
            KINK_COST * share * share
        } else {
            VISIBLE_KINK_COST + share
        }
    }
}

/// The angle of a vector from the x axis. `libm` gives the same bits on every platform.
pub(super) fn heading(vector: Point) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// The turn to the left that leads from one heading to another, within half a turn.
pub(super) fn turn(from: f64, to: f64) -> f64 {
    use core::f64::consts::{PI, TAU};
    match to - from {
        angle if angle > PI => angle - TAU,
        angle if angle < -PI => angle + TAU,
        angle => angle,
    }
}
