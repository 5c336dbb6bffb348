//! From segments to coverage, for an outline that lies within [`RANGE`] of zero.
//!
//! Everything here is in pixels with y down. An outline is first *traced*: fitted with arcs,
//! subdivided into chords, freed of any overlaps and cut into steps. The steps are then *filled*:
//! each deposits its area in the cells that it crosses, and a sweep sums the cells.
//!
//! What is approximate: the arcs, the chords, and the grid of 1/4096 pixel that vertices lie on.
//! What is exact: which parts of the chords bound the fill, and every sum, as those are integers.

mod bands;
mod deposit;
mod grid;
mod ledges;
mod levels;
mod overlap;
mod proof;
#[cfg(test)]
mod scalar;
mod set_bits;
mod steps;
mod sweep;
mod tracer;

use alloc::vec::Vec;

use arcglyph_core::lanes::{Chain, ChordLimits};
use arcglyph_core::{Point, Rect};
use arcglyph_font::internal::Accuracy;
use fearless_simd::{Level, dispatch};

use self::deposit::Deposits;
pub(crate) use self::grid::{GRID, RANGE};
use self::ledges::Ledge;
pub(crate) use self::overlap::Overlaps;
use self::sweep::{Ink, Layout, Sweeper};
pub(crate) use self::tracer::Tracer;
use crate::limits::MAX_CHORDS;
use crate::{Placement, Quality};

/// How much area the arcs and the chords may each misplace in a pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub arcs: Accuracy,
    pub chords: f32,
}

impl From<Quality> for Budget {
    /// A grey level is 0.0039 px², and rounding to a byte takes half of one. Several edges can
    /// share a pixel, so each gets well under what remains.
    fn from(quality: Quality) -> Self {
        let area = match quality {
            Quality::Draft => 0.01,
            Quality::Normal => 0.002,
            Quality::Exact => 0.0005,
        };
        Self {
            arcs: Accuracy::area(area),
            chords: area,
        }
    }
}

impl Budget {
    fn chord_limits(self) -> ChordLimits {
        ChordLimits {
            area: self.chords,
            grid: GRID,
            count: MAX_CHORDS,
        }
    }
}

/// A traced outline: steps of at most a pixel, and ledges, weighted so that the winding is 0 outside the fill,
/// and either 1 everywhere inside it or −1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    steps: Chain,
    ledges: Vec<Ledge>,
    bounds: Rect<f32>,
}

impl Edges {
    /// The pixels that the outline touches once moved by `shift`, a point of the grid.
    #[inline]
    pub fn placement(&self, shift: Point<f32>) -> Placement {
        // By way of integers, as baseline x86-64 has no instruction for floor.
        let floor = |value: f32| ((value * GRID) as i32).div_euclid(GRID as i32);
        let (min, max) = (self.bounds.min + shift, self.bounds.max + shift);
        let [left, top] = [min.x, min.y].map(floor);
        let [right, bottom] = [max.x, max.y].map(|value| -floor(-value));
        Placement::new(
            left.into(),
            (-top).into(),
            (right - left) as u32,
            (bottom - top) as u32,
        )
    }

    /// How many steps there are.
    #[cfg(feature = "color")]
    pub fn step_count(&self) -> usize {
        self.steps.len
    }

    /// A copy without the spare room.
    pub fn trimmed(&self) -> Self {
        Self {
            steps: self.steps.trimmed(),
            ledges: self.ledges.clone(),
            bounds: self.bounds,
        }
    }
}

/// The scratch memory of filling.
#[derive(Debug, Default)]
pub(crate) struct Filler {
    deposits: Deposits,
    sweeper: Sweeper,
}

impl Filler {
    /// Writes the coverage of `edges`, moved by `shift`, over the start of `pixels`, which is left
    /// longer than that by a vector or more. Returns its placement.
    pub fn fill(
        &mut self,
        level: Level,
        edges: &Edges,
        shift: Point<f32>,
        pixels: &mut Vec<u8>,
    ) -> Placement {
        let placement = edges.placement(shift);
        if !placement.is_empty() {
            let to_corner = shift - Point::new(placement.left() as f32, -placement.top() as f32);
            let layout = Layout::new(placement.width(), placement.height());
            dispatch!(level, simd => self.deposits.collect(simd, &edges.steps, to_corner, layout.stride));
            let ink = Ink {
                deposits: &self.deposits,
                ledges: &edges.ledges,
                shift: to_corner,
            };
            self.sweeper.sweep(level, ink, layout, pixels);
        }
        placement
    }
}
