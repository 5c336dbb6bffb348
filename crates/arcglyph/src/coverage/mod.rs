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
mod steps;
mod sweep;

use std::ops::Range;

use arcglyph_core::lanes::{ArcChain, Chain, ChordLimits, Points, Subdivider};
use arcglyph_core::{Affine, Point, Rect};
use arcglyph_font::internal::{Accuracy, Fitter, Segments};
use fearless_simd::{Level, dispatch};

use self::deposit::Deposits;
pub(crate) use self::grid::{GRID, RANGE};
use self::ledges::Ledge;
pub(crate) use self::overlap::BoundaryEdge;
use self::overlap::Overlaps;
use self::proof::Prover;
use self::steps::cut_long_chords;
use self::sweep::{Ink, Layout, Sweeper};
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

/// The scratch memory of tracing.
#[derive(Debug, Default)]
pub(crate) struct Tracer {
    prover: Prover,
    fitter: Fitter,
    arcs: ArcChain,
    subdivider: Subdivider,
    overlaps: Overlaps,
    long_chords: Vec<f32>,
}

impl Tracer {
    /// Whether `segments` are proved to need no removal of overlaps.
    #[inline]
    pub fn is_simple(&mut self, level: Level, segments: &Segments) -> bool {
        segments.is_empty() || dispatch!(level, simd => self.prover.is_simple(simd, segments))
    }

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
        let rule = (!self.is_simple(level, segments)).then_some(rule);
        self.trace_as(level, segments, map, (budget, rule), edges)
    }

    /// As [`trace`](Self::trace), where an outline that is known to be simple needs no fill rule.
    #[inline]
    pub fn trace_as(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        (budget, rule): (Budget, Option<FillRule>),
        edges: &mut Edges,
    ) -> Result<(), Error> {
        let has_long_chords = self.flatten(level, segments, map, budget, &mut edges.steps)?;
        edges.bounds = dispatch!(level, simd => edges.steps.bounds(simd));
        self.remove_overlaps(level, rule, edges)?;
        if has_long_chords {
            let Edges { steps, ledges, .. } = edges;
            dispatch!(level, simd => cut_long_chords(simd, steps, ledges, &mut self.long_chords))?;
        }
        Ok(())
    }

    /// The second half of a trace, for one outline among those that were
    /// [flattened together](Self::flatten_small).
    #[inline]
    pub fn trace_chords(
        &mut self,
        level: Level,
        (chords, links): (&Chain, Range<usize>),
        rule: Option<FillRule>,
        edges: &mut Edges,
    ) -> Result<(), Error> {
        edges.bounds = dispatch!(level, simd => {
            edges.steps.copy_from(simd, chords, links.clone());
            Points::bounds(simd, &chords.x[links.start..], &chords.y[links.start..], links.len())
        });
        self.remove_overlaps(level, rule, edges)
    }

    #[inline]
    fn remove_overlaps(
        &mut self,
        level: Level,
        rule: Option<FillRule>,
        edges: &mut Edges,
    ) -> Result<(), Error> {
        edges.ledges.clear();
        self.overlaps.clear();
        rule.map_or(Ok(()), |rule| {
            Ok(self.overlaps.resolve(level, &mut edges.steps, rule)?)
        })
    }

    /// Replaces `chords` with steps for `segments` and returns true, unless they are too large for that.
    #[inline]
    pub fn flatten_small(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        budget: Budget,
        chords: &mut Chain,
    ) -> bool {
        self.fitter
            .flatten_small(level, segments, map, budget.chord_limits(), chords)
    }

    /// The chords that [`flatten_small`](Self::flatten_small) has just made of these links, unless it
    /// would have refused them by themselves.
    #[inline]
    pub fn chords_of(&self, links: Range<usize>) -> Option<Range<usize>> {
        self.fitter.chords_of(links)
    }

    /// The first half of a trace: replaces `chords` with those of the arcs that fit `segments`.
    /// Returns whether any may be longer than a step.
    #[inline]
    pub fn flatten(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        budget: Budget,
        chords: &mut Chain,
    ) -> Result<bool, Error> {
        if self.flatten_small(level, segments, map, budget, chords) {
            return Ok(false);
        }
        self.flatten_long_arcs(level, segments, map, budget, chords)?;
        Ok(true)
    }

    fn flatten_long_arcs(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        budget: Budget,
        chords: &mut Chain,
    ) -> Result<(), Error> {
        // One `dispatch!` for each stage, or both would be inlined into one huge function.
        let (arcs, limits) = (&mut self.arcs, budget.chord_limits());
        dispatch!(level, simd => self.fitter.fit(simd, segments, (map, RANGE), budget.arcs, arcs))?;
        dispatch!(level, simd => self.subdivider.subdivide(simd, arcs, limits, chords))
            .map_err(|_| Limit::Chords.into())
    }

    /// The parts of the chords of `segments` that bound the fill, in the chords' order.
    pub fn boundary(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        (budget, rule): (Budget, FillRule),
    ) -> Result<Vec<BoundaryEdge>, Error> {
        let mut chords = Chain::default();
        self.flatten_long_arcs(level, segments, map, budget, &mut chords)?;
        self.overlaps.resolve(level, &mut chords, rule)?;
        Ok(self.overlaps.boundary(&chords, rule))
    }

    /// The arcs of the last [`boundary`](Self::boundary), and how many chords each became.
    pub fn arcs(&self) -> (&ArcChain, &[f32]) {
        (
            &self.arcs,
            &self.subdivider.counts()[..self.arcs.chords.len],
        )
    }

    /// How many times the edges of the last trace cross.
    #[cfg(feature = "color")]
    pub fn crossing_count(&self) -> usize {
        self.overlaps.crossing_count()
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
