//! Finds every crossing of two chords.
//!
//! Four filters narrow the search, and each drops only what cannot touch:
//!
//! 1. the box around a whole vector of runs, against each earlier run;
//! 2. run against run;
//! 3. chord against run;
//! 4. chord against chord.
//!
//! What remains is decided exactly. Each filter writes a list for the next without branching,
//! because branches on a glyph's shape are often mispredicted.

use alloc::vec::Vec;

use arcglyph_core::Point;
use arcglyph_core::lanes::{
    Chain, MAX_LANES, Points, count_lanes, first_lanes, lane_numbers, make_room, numbers_from,
    store,
};
use fearless_simd::prelude::*;

use super::predicates::Vertices;
use super::runs::{Boxes, Runs, vectors_of};
use crate::coverage::set_bits::lanes_of;
use crate::limits::{Limit, MAX_CROSSINGS, MAX_OVERLAP_TESTS};

/// A place where a chord passes over another. Each crossing has two of these.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub chord: u32,
    /// The share of the chord that comes before.
    along: f32,
    pub point: Point<f32>,
    /// What it adds to the windings on both sides of the chord.
    pub change: i32,
}

#[derive(Debug, Default)]
pub(super) struct Crossings {
    found: Vec<Crossing>,
    is_touched: bool,
    nearby: Vec<i32>,
    /// A run, and the lanes of the vector of runs whose boxes it meets.
    meetings: Vec<(u32, u32)>,
    /// Runs whose boxes meet.
    run_pairs: Pairs,
    /// A chord, and a run whose box it meets.
    chord_pairs: Pairs,
}

#[derive(Debug, Default)]
struct Pairs {
    first: Vec<i32>,
    second: Vec<i32>,
    len: usize,
}

impl Pairs {
    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        make_room(&mut self.first, self.len + more);
        make_room(&mut self.second, self.len + more);
    }

    /// Pairs `second` with `base` plus the number of each lane in `lanes`.
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, base: usize, lanes: S::mask32s, second: i32) {
        let numbers = numbers_from(simd, base);
        store(numbers.compress(lanes), &mut self.first, self.len);
        store(S::i32s::splat(simd, second), &mut self.second, self.len);
        self.len += count_lanes::<S>(lanes);
    }

    #[inline(always)]
    fn drain(&mut self) -> impl Iterator<Item = (usize, usize)> {
        let len = core::mem::take(&mut self.len);
        let pairs = self.first[..len].iter().zip(&self.second[..len]);
        pairs.map(|(&first, &second)| (first as usize, second as usize))
    }
}

/// Pairs of runs wait for the later filters until there are this many, or no more to come.
const BATCH: usize = 256;

impl Crossings {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.found.clear();
        self.is_touched = false;
    }

    /// Whether any two chords touch or nearly touch, other than where one leads into the other.
    #[inline(always)]
    pub fn is_touched(&self) -> bool {
        self.is_touched
    }

    /// The crossings, in the order in which the contours pass them.
    #[inline(always)]
    pub fn along_chords(&self) -> &[Crossing] {
        &self.found
    }

    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        runs: &Runs,
        vertices: &Vertices<'_>,
    ) -> Result<(), Limit> {
        self.clear();
        make_room(&mut self.nearby, runs.len);
        make_room(&mut self.meetings, runs.len);

        // The work is counted against a limit. It starts with what is known in advance: the first
        // filter, and the winding ray that each contour will need.
        let vectors = (runs.len / MAX_LANES) as u64;
        let mut tests = vectors * (vectors / 2 + runs.contours.len() as u64);
        for index in (0..runs.len).step_by(S::f32s::LEN) {
            let nearby = self.find_nearby(simd, runs, index);
            let meetings = self.find_meetings(simd, runs, index, nearby);
            self.run_pairs.reserve(meetings * S::f32s::LEN);
            for &(run, lanes) in &self.meetings[..meetings] {
                self.run_pairs.add(
                    simd,
                    index,
                    S::mask32s::from_bitmask(simd, lanes.into()),
                    run as i32,
                );
            }

            tests += nearby as u64;
            if self.run_pairs.len >= BATCH
                || index + S::f32s::LEN >= runs.len
                || tests > MAX_OVERLAP_TESTS
            {
                tests += (self.run_pairs.len * MAX_LANES) as u64;
                if tests > MAX_OVERLAP_TESTS {
                    self.run_pairs.len = 0;
                    return Err(Limit::OverlapTests);
                }
                self.find_chord_pairs(simd, runs, vertices.chain());
                self.cross_chord_pairs(simd, runs, vertices)?;
            }
        }
        // Crossings at the same place may come in any order, but it must not depend on the width.
        self.found.sort_unstable_by_key(|at| {
            let place = u64::from(at.chord) << 32 | u64::from(at.along.to_bits());
            (place, at.change, at.point.x.to_bits(), at.point.y.to_bits())
        });
        Ok(())
    }

    /// Lists the runs, up to the end of the vector at `index`, that meet the box around it.
    #[inline(always)]
    fn find_nearby<S: Simd>(&mut self, simd: S, runs: &Runs, index: usize) -> usize {
        let mut numbers = numbers_from(simd, 0);
        let mut count = 0;
        if index > 0 {
            let around = Boxes::splat(simd, runs.boxes(simd, index).union());
            for earlier in (0..index).step_by(S::f32s::LEN) {
                let is_near = runs.boxes(simd, earlier).meet(&around);
                store(numbers.compress(is_near), &mut self.nearby, count);
                count += count_lanes::<S>(is_near);
                numbers += S::f32s::LEN as i32;
            }
        }
        store(numbers, &mut self.nearby, count);
        count + S::f32s::LEN - 1
    }

    #[inline(always)]
    fn find_meetings<S: Simd>(
        &mut self,
        simd: S,
        runs: &Runs,
        index: usize,
        nearby: usize,
    ) -> usize {
        let (boxes, candidates) = (runs.boxes(simd, index), runs.candidates(simd, index));
        let mut count = 0;
        for &run in &self.nearby[..nearby] {
            let meets = boxes.meet(&Boxes::splat(simd, runs.bounds(run as usize)))
                & candidates.include(run);
            let lanes = meets.to_bitmask() as u32;
            // Written whether or not it counts, to avoid an unpredictable branch.
            self.meetings[count] = (run as u32, lanes);
            count += usize::from(lanes != 0);
        }
        count
    }

    #[inline(always)]
    fn find_chord_pairs<S: Simd>(&mut self, simd: S, runs: &Runs, chain: &Chain) {
        self.chord_pairs.reserve(self.run_pairs.len * MAX_LANES);
        for (a, b) in self.run_pairs.drain() {
            let a_is_shorter = runs.chords(a).len() <= runs.chords(b).len();
            let (shorter, longer) = core::hint::select_unpredictable(a_is_shorter, (a, b), (b, a));
            let (chords, around) = (
                runs.chords(shorter),
                Boxes::splat(simd, runs.bounds(longer)),
            );
            for first in vectors_of::<S>(&chords) {
                let boxes =
                    Boxes::around(chain.vertices(simd, first), chain.vertices(simd, first + 1));
                let lanes = boxes.meet(&around) & first_lanes(simd, chords.end - first);
                self.chord_pairs.add(simd, first, lanes, longer as i32);
            }
        }
    }

    #[inline(always)]
    fn cross_chord_pairs<S: Simd>(
        &mut self,
        simd: S,
        runs: &Runs,
        vertices: &Vertices<'_>,
    ) -> Result<(), Limit> {
        let chain = vertices.chain();
        for (chord, run) in self.chord_pairs.drain() {
            let others = runs.chords(run);
            for first in vectors_of::<S>(&others) {
                let (starts, ends) = (chain.vertices(simd, first), chain.vertices(simd, first + 1));
                let is_apart = (lane_numbers(simd) + (first as i32 - chord as i32) as f32)
                    .abs()
                    .simd_gt(1.0);
                let is_candidate = is_apart & first_lanes(simd, others.end - first);
                let is_near = may_touch(simd, chain, chord, starts, ends);
                for other in lanes_of(is_near & is_candidate, first) {
                    if boxes_meet(chain, chord, other) && !vertices.close_a_contour(chord, other) {
                        self.is_touched = true;
                        cross_chords(vertices, chord, other, &mut self.found)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Whether each chord has its ends on both sides of the other's line, or on it.
///
/// Differences of grid points are exact, and rounding two products never reverses their order. So a
/// cross product here may wrongly be zero, but never has the wrong sign, and no crossing is missed.
#[inline(always)]
fn may_touch<S: Simd>(
    simd: S,
    chain: &Chain,
    chord: usize,
    starts: Points<S>,
    ends: Points<S>,
) -> S::mask32s {
    let start = Points::splat(simd, chain.vertex(chord));
    let end = Points::splat(simd, chain.vertex(chord + 1));
    let (this, those, between) = (end - start, ends - starts, starts - start);
    let those_aside = this.cross(between) * this.cross(ends - start);
    let this_aside = those.cross(between) * those.cross(starts - end);
    those_aside.max(this_aside).simd_le(0.0)
}

/// Rules out chords that lie apart on one line, which [`may_touch`] lets through.
#[inline(always)]
fn boxes_meet(chain: &Chain, a: usize, b: usize) -> bool {
    let meet = |on: &[f32]| {
        on[a].min(on[a + 1]) <= on[b].max(on[b + 1]) && on[b].min(on[b + 1]) <= on[a].max(on[a + 1])
    };
    meet(&chain.x) && meet(&chain.y)
}

#[inline(never)]
fn cross_chords(
    vertices: &Vertices<'_>,
    a: usize,
    b: usize,
    found: &mut Vec<Crossing>,
) -> Result<(), Limit> {
    let (Some(on_a), Some(on_b)) = (vertices.passage(a, b), vertices.passage(b, a)) else {
        return Ok(());
    };
    if found.len() >= 2 * MAX_CROSSINGS {
        return Err(Limit::Crossings);
    }
    // One point for both chords, so that the boundary stays closed.
    let point = vertices.point_along(a, on_a.along);
    for (chord, passage) in [(a, on_a), (b, on_b)] {
        found.push(Crossing {
            chord: chord as u32,
            along: passage.along as f32,
            point,
            change: passage.change,
        });
    }
    Ok(())
}
