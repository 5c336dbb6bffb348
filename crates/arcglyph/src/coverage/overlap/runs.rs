//! Groups chords into runs: up to eight or sixteen in a row that head into the same quadrant.
//!
//! A run's ends give its box, and it cannot cross itself. Nor can it cross the run before it, unless
//! the two head into opposite quadrants.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::lanes::{
    Chain, MAX_LANES, Points, count_lanes, first_lanes, load, make_room, numbers_from,
    previous_lanes, splat, store,
};
use arcglyph_core::{Point, Rect};
use fearless_simd::prelude::*;

use crate::coverage::set_bits::lanes_of;

/// Each chord is turned by this angle before its quadrant is taken, so that none lies on an axis, and
/// a chord and its reverse always get opposite quadrants. No other chord changes quadrant: the least
/// slope on the grid is over 2⁻²⁴.
const TURN: f32 = 1.0 / (1 << 26) as f32;

/// Quadrants are numbered so that opposite ones add up to this.
const OPPOSITE: i32 = 3;

/// Stands for the quadrant of a jump between contours.
const JUMP: i32 = 8;

/// Stands for the quadrant of a chord that snapping left with no length. It has no direction,
/// so it is a run by itself, and the runs on either side get tested against each other.
const NO_LENGTH: i32 = 4;

/// The runs of a chain, column by column. Jumps count as runs, with a box that meets no other.
#[derive(Debug, Default)]
pub(super) struct Runs {
    pub len: usize,
    /// Each run's first chord, and after the last run the number of chords.
    first_chord: Vec<i32>,
    quadrant: Vec<i32>,
    start_x: Vec<f32>,
    start_y: Vec<f32>,
    boxes: Vec<Block>,
    /// The chords of each contour.
    pub contours: Vec<Range<usize>>,
}

#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Block {
    min_x: [f32; MAX_LANES],
    min_y: [f32; MAX_LANES],
    max_x: [f32; MAX_LANES],
    max_y: [f32; MAX_LANES],
    /// The run could cross those numbered below this,
    candidates_below: [i32; MAX_LANES],
    /// except this one, which it runs smoothly into as it closes its contour.
    closes_into: [i32; MAX_LANES],
}

/// A box in each lane.
#[derive(Clone, Copy)]
pub(super) struct Boxes<S: Simd> {
    pub min: Points<S>,
    pub max: Points<S>,
}

impl<S: Simd> Boxes<S> {
    #[inline(always)]
    pub fn around(a: Points<S>, b: Points<S>) -> Self {
        Self {
            min: a.min(b),
            max: a.max(b),
        }
    }

    /// Touching counts.
    #[inline(always)]
    pub fn meet(&self, other: &Self) -> S::mask32s {
        let gap = (self.min - other.max).max(other.min - self.max);
        gap.x.max(gap.y).simd_le(0.0)
    }

    #[inline(always)]
    pub fn union(&self) -> Rect<f32> {
        Rect {
            min: Point::new(self.min.x.reduce_min(), self.min.y.reduce_min()),
            max: Point::new(self.max.x.reduce_max(), self.max.y.reduce_max()),
        }
    }

    #[inline(always)]
    pub fn splat(simd: S, rect: Rect<f32>) -> Self {
        Self {
            min: Points::splat(simd, rect.min),
            max: Points::splat(simd, rect.max),
        }
    }
}

/// The most chords in a run: one vector of them, but at least eight, because shorter runs would mean
/// many more pairs to compare. No result depends on it.
#[inline(always)]
fn longest_run<S: Simd>() -> usize {
    S::f32s::LEN.max(8)
}

/// Where each vector of a run's chords starts. The compiler can see when there is only one.
#[inline(always)]
pub(super) fn vectors_of<S: Simd>(chords: &Range<usize>) -> impl Iterator<Item = usize> {
    let is_single = S::f32s::LEN == longest_run::<S>();
    let count = if is_single {
        1
    } else {
        chords.len().div_ceil(S::f32s::LEN)
    };
    (0..count).map(|vector| chords.start + vector * S::f32s::LEN)
}

const NO_BOX: Rect<f32> = Rect {
    min: Point::new(1e9, 1e9),
    max: Point::new(-1e9, -1e9),
};

impl Runs {
    /// Replaces the runs with those of `chain`.
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, chain: &Chain) {
        self.split(simd, chain);
        if self.boxes.len() * MAX_LANES < self.len {
            self.boxes
                .resize(self.len.div_ceil(MAX_LANES), Block::default());
        }
        self.contours.clear();

        let mut quadrant_before = S::i32s::splat(simd, JUMP);
        let mut contour_start = 0;
        for index in (0..self.len).step_by(S::f32s::LEN) {
            let quadrant: S::i32s = load(simd, &self.quadrant, index);
            let is_used = first_lanes(simd, self.len - index);
            let is_drawn = is_used & quadrant.simd_ne(JUMP);
            let start = Points::load(simd, &self.start_x, &self.start_y, index);
            let end = Points::load(simd, &self.start_x, &self.start_y, index + 1);
            let min = Points::select(is_drawn, start.min(end), Points::splat(simd, NO_BOX.min));
            let max = Points::select(is_drawn, start.max(end), Points::splat(simd, NO_BOX.max));

            let turns_back =
                (quadrant + previous_lanes::<S>(quadrant_before, quadrant)).simd_eq(OPPOSITE);
            let numbers = numbers_from(simd, index);
            quadrant_before = quadrant;

            let (block, lane) = (&mut self.boxes[index / MAX_LANES], index % MAX_LANES);
            store(min.x, &mut block.min_x, lane);
            store(min.y, &mut block.min_y, lane);
            store(max.x, &mut block.max_x, lane);
            store(max.y, &mut block.max_y, lane);
            store(
                turns_back.select(numbers, numbers - 1),
                &mut block.candidates_below,
                lane,
            );
            store(numbers, &mut block.closes_into, lane);

            for jump in lanes_of(is_used & !is_drawn, index) {
                self.add_contour(contour_start..jump);
                contour_start = jump + 1;
            }
        }
        self.add_contour(contour_start..self.len);
    }

    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S, chain: &Chain) {
        make_room(&mut self.first_chord, chain.len);
        make_room(&mut self.quadrant, chain.len);
        make_room(&mut self.start_x, chain.len);
        make_room(&mut self.start_y, chain.len);

        let (mut len, mut quadrant_before) = (0, S::i32s::splat(simd, JUMP));
        for index in (0..chain.len).step_by(S::f32s::LEN) {
            let start = chain.vertices(simd, index);
            let chord = chain.vertices(simd, index + 1) - start;
            let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));
            let leftward = (chord.x + chord.y * TURN).simd_lt(0.0).select(one, zero);
            let upward = (chord.y - chord.x * TURN)
                .simd_lt(0.0)
                .select(one + one, zero);
            let is_jump = load::<S, S::f32s>(simd, &chain.weight, index).simd_eq(0.0);
            let has_no_length = chord.extent().simd_eq(0.0);
            let heading = has_no_length.select(splat(simd, NO_LENGTH as f32), leftward + upward);
            let quadrant: S::i32s = is_jump.select(splat(simd, JUMP as f32), heading).to_int();

            let numbers = numbers_from(simd, index);
            let turns =
                has_no_length | quadrant.simd_ne(previous_lanes::<S>(quadrant_before, quadrant));
            let starts = (turns | (numbers & (longest_run::<S>() as i32 - 1)).simd_eq(0))
                & numbers.simd_lt(chain.len as i32);
            quadrant_before = quadrant;

            store(numbers.compress(starts), &mut self.first_chord, len);
            store(quadrant.compress(starts), &mut self.quadrant, len);
            store(start.x.compress(starts), &mut self.start_x, len);
            store(start.y.compress(starts), &mut self.start_y, len);
            len += count_lanes::<S>(starts);
        }
        self.first_chord[len] = chain.len as i32;
        (self.start_x[len], self.start_y[len]) = (chain.x[chain.len], chain.y[chain.len]);
        self.len = len;
    }

    #[inline(always)]
    fn add_contour(&mut self, runs: Range<usize>) {
        if runs.is_empty() {
            return;
        }
        let last = runs.end - 1;
        let is_smooth = self.quadrant[runs.start] + self.quadrant[last] != OPPOSITE;
        let closes_into = if is_smooth { runs.start } else { last };
        self.boxes[last / MAX_LANES].closes_into[last % MAX_LANES] = closes_into as i32;
        self.contours
            .push(self.chords(runs.start).start..self.chords(last).end);
    }

    #[inline(always)]
    pub fn chords(&self, run: usize) -> Range<usize> {
        self.first_chord[run] as usize..self.first_chord[run + 1] as usize
    }

    #[inline(always)]
    pub fn bounds(&self, run: usize) -> Rect<f32> {
        let (block, lane) = (&self.boxes[run / MAX_LANES], run % MAX_LANES);
        Rect {
            min: Point::new(block.min_x[lane], block.min_y[lane]),
            max: Point::new(block.max_x[lane], block.max_y[lane]),
        }
    }

    /// The boxes of a vector of runs. `index` is a multiple of the vector's length.
    #[inline(always)]
    pub fn boxes<S: Simd>(&self, simd: S, index: usize) -> Boxes<S> {
        let (block, lane) = (&self.boxes[index / MAX_LANES], index % MAX_LANES);
        Boxes {
            min: Points::load(simd, &block.min_x, &block.min_y, lane),
            max: Points::load(simd, &block.max_x, &block.max_y, lane),
        }
    }

    /// The y of the starts of a vector of runs.
    #[inline(always)]
    pub fn start_heights<S: Simd>(&self, simd: S, index: usize) -> S::f32s {
        load(simd, &self.start_y, index)
    }

    /// Which earlier runs each of a vector of runs could cross.
    #[inline(always)]
    pub fn candidates<S: Simd>(&self, simd: S, index: usize) -> Candidates<S> {
        let (block, lane) = (&self.boxes[index / MAX_LANES], index % MAX_LANES);
        Candidates {
            below: load(simd, &block.candidates_below, lane),
            except: load(simd, &block.closes_into, lane),
        }
    }
}

pub(super) struct Candidates<S: Simd> {
    below: S::i32s,
    except: S::i32s,
}

impl<S: Simd> Candidates<S> {
    #[inline(always)]
    pub fn include(&self, run: i32) -> S::mask32s {
        self.below.simd_gt(run) & self.except.simd_ne(run)
    }
}
