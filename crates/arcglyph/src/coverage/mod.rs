//! From segments to coverage, for an outline that lies within [`RANGE`] of zero.
//!
//! Everything here is in pixels with y down. An outline is first *traced*: fitted with arcs,
//! subdivided into chords, freed of its overlaps and cut into steps. The steps are then *filled*:
//! each deposits its area in the cells that it crosses, and a sweep sums the cells.
//!
//! What is approximate: the arcs, the chords, and the grid of 1/4096 pixel that vertices lie on.
//! What is exact: which parts of the chords bound the fill, and every sum, as those are integers.

mod bands;
mod deposit;
mod grid;
mod overlap;
#[cfg(test)]
mod scalar;
mod steps;
mod sweep;

use arcglyph_core::lanes::{ArcChain, Chain, ChordLimits, subdivide};
use arcglyph_core::{Affine, Point, Rect};
use arcglyph_font::internal::{Accuracy, Segments, fit_segments};
use fearless_simd::{Level, dispatch};

use self::deposit::Deposits;
pub(crate) use self::grid::{GRID, RANGE};
pub(crate) use self::overlap::BoundaryEdge;
use self::overlap::Overlaps;
use self::sweep::Sweeper;
use crate::limits::{Limit, MAX_CHORDS};
use crate::{Error, FillRule, Placement, Quality};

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

/// A traced outline: steps of at most a pixel, weighted so that the winding is 0 outside the fill,
/// and either 1 everywhere inside it or −1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    steps: Chain,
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
            bounds: self.bounds,
        }
    }
}

/// The scratch memory of tracing.
#[derive(Debug, Default)]
pub(crate) struct Tracer {
    arcs: ArcChain,
    chords_per_arc: Vec<f32>,
    overlaps: Overlaps,
    long_chords: Vec<f32>,
}

impl Tracer {
    /// Replaces `edges` with those of `segments`, which must not be empty. `map` leads to pixels.
    ///
    /// Fails with `OutOfRange` if the mapped outline is past [`RANGE`].
    pub fn trace(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        (budget, rule): (Budget, FillRule),
        edges: &mut Edges,
    ) -> Result<(), Error> {
        let chain = &mut edges.steps;
        self.flatten(level, segments, map, budget, chain)?;
        edges.bounds = self.overlaps.resolve(level, chain, rule)?;
        dispatch!(level, simd => steps::cut_long_chords(simd, chain, &mut self.long_chords))?;
        Ok(())
    }

    /// The first half of a trace: replaces `chords` with those of the arcs that fit `segments`.
    pub fn flatten(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        budget: Budget,
        chords: &mut Chain,
    ) -> Result<(), Error> {
        let limits = ChordLimits {
            area: budget.chords,
            grid: GRID,
            count: MAX_CHORDS,
        };
        // One `dispatch!` for each stage, or both would be inlined into one huge function.
        let (arcs, counts) = (&mut self.arcs, &mut self.chords_per_arc);
        dispatch!(level, simd => fit_segments(simd, segments, map, RANGE, budget.arcs, arcs))?;
        dispatch!(level, simd => subdivide(simd, arcs, limits, chords, counts))
            .map_err(|_| Limit::Chords.into())
    }

    /// The arcs of the last trace, and how many chords each became.
    pub fn arcs(&self) -> (&ArcChain, &[f32]) {
        (&self.arcs, &self.chords_per_arc[..self.arcs.chords.len])
    }

    /// How many times the edges of the last trace cross.
    #[cfg(feature = "color")]
    pub fn crossing_count(&self) -> usize {
        self.overlaps.crossing_count()
    }

    /// The parts of the chords of the last trace that bound the fill, in the chords' order.
    pub fn boundary(&self, edges: &Edges, rule: FillRule) -> Vec<BoundaryEdge> {
        self.overlaps.boundary(&edges.steps, rule)
    }
}

/// The scratch memory of filling.
#[derive(Debug, Default)]
pub(crate) struct Filler {
    deposits: Deposits,
    sweeper: Sweeper,
}

impl Filler {
    /// Writes the coverage of `edges`, moved by `shift`, over the start of `pixels`, which may be
    /// left longer than that. Returns its placement.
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
            let (width, area) = (placement.width(), placement.area() as usize);
            dispatch!(level, simd => self.deposits.collect(simd, &edges.steps, to_corner, width));
            dispatch!(level, simd => self.sweeper.sweep(simd, &self.deposits, area, pixels));
        }
        placement
    }
}
