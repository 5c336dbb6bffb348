//! Traces an outline: from its segments to its edges.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::Affine;
use arcglyph_core::lanes::{ArcChain, Chain, Points, Subdivider};
use arcglyph_font::internal::{Fitter, Segments};
use fearless_simd::{Level, dispatch};

use super::overlap::Overlaps;
use super::proof::Prover;
use super::steps::cut_long_chords;
use super::{Budget, Edges, RANGE};
use crate::limits::Limit;
use crate::{Error, FillRule};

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
        // One `dispatch!` for each stage, or both would be inlined into one huge function.
        let (arcs, limits) = (&mut self.arcs, budget.chord_limits());
        dispatch!(level, simd => self.fitter.fit(simd, segments, (map, RANGE), budget.arcs, arcs))?;
        dispatch!(level, simd => self.subdivider.subdivide(simd, arcs, limits, chords))
            .map_err(|_| Limit::Chords)?;
        Ok(true)
    }

    /// How many times the edges of the last trace cross.
    #[cfg(feature = "color")]
    pub fn crossing_count(&self) -> usize {
        self.overlaps.crossing_count()
    }
}
