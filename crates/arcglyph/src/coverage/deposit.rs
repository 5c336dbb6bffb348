//! The area that each step leaves in the cells that it crosses.
//!
//! A step crosses at most one column line and one row line, so it has at most three pieces. A piece
//! that runs right by `w`, at a mean of `m` below its cell's top, covers `w` of every pixel below it
//! and `w − w·m` of its own. So a pixel's coverage is the sum of `w` down its column up to and
//! including its cell, less its own cell's sum of `w·m`.
//!
//! Both sums share a wrapping `i32`. The low [`WIDTH_BITS`] hold `w` in grid units, and the rest
//! hold `w·m`, with a whole pixel at 2³⁰. Wrapping loses nothing, as the true coverage is within ±1.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::Point;
use arcglyph_core::lanes::{
    Chain, MAX_LANES, Packing, Points, load, make_room, previous_lanes, splat, store,
};
use fearless_simd::prelude::*;

use super::grid::GRID;

/// A whole pixel's width is 2¹² grid units, which takes 13 bits and one for the sign.
pub(super) const WIDTH_BITS: u32 = 14;

/// Takes a width in grid units to the scale of the area bits.
pub(super) const AREA_SCALE: f32 = (1 << (30 - WIDTH_BITS)) as f32 / GRID;

/// What to add to which cell. Cells are numbered row by row.
#[derive(Debug, Default)]
pub(super) struct Deposits {
    pub cells: Vec<i32>,
    pub amounts: Vec<i32>,
    /// How many deposits there are. The two arrays are longer, so that whole vectors fit.
    pub len: usize,
}

impl Deposits {
    /// The cell and the amount of each of these.
    #[inline(always)]
    pub fn iter(&self, which: Range<usize>) -> impl Iterator<Item = (usize, i32)> {
        let cells = self.cells[which.clone()]
            .iter()
            .map(|&cell| cell as u32 as usize);
        cells.zip(self.amounts[which].iter().copied())
    }

    /// Replaces the deposits with those of `steps`, moved by `shift` into rows of `stride` cells.
    #[inline(always)]
    pub fn collect<S: Simd>(&mut self, simd: S, steps: &Chain, shift: Point<f32>, stride: usize) {
        make_room(&mut self.cells, 2 * steps.len);
        make_room(&mut self.amounts, 2 * steps.len);
        // Slices of one length share a bounds check.
        let (room, span) = (2 * (steps.len + MAX_LANES), steps.len + MAX_LANES + 1);
        let (cells, amounts, mut len) = (&mut self.cells[..room], &mut self.amounts[..room], 0);
        let (x, y, weights) = (&steps.x[..span], &steps.y[..span], &steps.weight[..span]);
        let (shift, stride) = (Points::splat(simd, shift), stride as i32 as f32);

        // A step's last piece lies in the next step's first cell, so the two make one deposit.
        // That is why the loop takes in one link of the padding.
        let mut last_before = S::i32s::splat(simd, 0);
        for index in (0..steps.len + 1).step_by(S::f32s::LEN) {
            let start = Points::load(simd, x, y, index) + shift;
            let end = Points::load(simd, x, y, index + 1) + shift;
            let pieces = Pieces::of(simd, start, end, load(simd, weights, index), stride);
            let at_start = pieces.first + previous_lanes::<S>(last_before, pieces.last);
            last_before = pieces.last;

            store(pieces.first_cell, cells, len);
            store(at_start, amounts, len);
            len += S::f32s::LEN;
            let kept = Packing::<S>::new(pieces.has_middle);
            store(kept.apply(pieces.middle_cell), cells, len);
            store(kept.apply(pieces.middle), amounts, len);
            len += kept.count;
        }
        self.len = len;
    }
}

/// The three pieces of a vector of steps. The middle one is empty unless both lines are crossed.
struct Pieces<S: Simd> {
    first_cell: S::i32s,
    middle_cell: S::i32s,
    first: S::i32s,
    middle: S::i32s,
    has_middle: S::mask32s,
    last: S::i32s,
}

impl<S: Simd> Pieces<S> {
    #[inline(always)]
    fn of(simd: S, start: Points<S>, end: Points<S>, weight: S::f32s, stride: f32) -> Self {
        let one = splat(simd, 1.0);
        let from = Points::<S> {
            x: start.x.floor(),
            y: start.y.floor(),
        };
        let to = Points::<S> {
            x: end.x.floor(),
            y: end.y.floor(),
        };
        let (step, to_lines) = (end - start, from.max(to) - start);

        // How far along the step it meets each line, if it does.
        let (meets_x, meets_y) = (from.x.simd_ne(to.x), from.y.simd_ne(to.y));
        let at_x = meets_x.select(to_lines.x / step.x, one);
        let at_y = meets_y.select(to_lines.y / step.y, one);
        let (has_middle, x_is_early) = (meets_x & meets_y, at_x.simd_lt(at_y));
        let early = at_x.min(at_y);
        let late = has_middle.select(at_x.max(at_y), early);
        let middle_x = x_is_early.select(to.x, from.x);
        let middle_y = x_is_early.select(from.y, to.y);

        // The width up to a column line is a whole number of grid units, with no rounding. So the
        // widths of a closed contour add up to zero in every column.
        let scale = weight * GRID;
        let (width, to_column) = (step.x * scale, to_lines.x * scale);
        let (to_column, to_row) = (meets_x.select(to_column, width), at_y * width);
        let early_width = x_is_early.select(to_column, to_row);
        let late_width = (x_is_early ^ has_middle).select(to_column, to_row);
        let (whole, early_whole): (S::i32s, S::i32s) = (width.to_int(), early_width.to_int());
        let late_whole: S::i32s = late_width.to_int();

        // Twice each piece's mean depth is the sum of the depths of its ends.
        let (fall, depth) = (step.y * (AREA_SCALE / 2.0), start.y * AREA_SCALE);
        let (early_fall, late_fall) = (early * fall, late * fall);
        let first = (depth - from.y * AREA_SCALE) + early_fall;
        let middle = (depth - middle_y * AREA_SCALE) + early_fall + late_fall;
        let last = (depth - to.y * AREA_SCALE) + late_fall + fall;
        Self {
            first_cell: (from.y * stride + from.x).to_int(),
            middle_cell: (middle_y * stride + middle_x).to_int(),
            first: amount::<S>(early_whole, early_width * first),
            middle: amount::<S>(
                late_whole - early_whole,
                (late_width - early_width) * middle,
            ),
            has_middle,
            last: amount::<S>(whole - late_whole, (width - late_width) * last),
        }
    }
}

/// A width in grid units and an area in one number.
#[inline(always)]
pub(super) fn amount<S: Simd>(width: S::i32s, area: S::f32s) -> S::i32s {
    (area.to_int::<S::i32s>() << WIDTH_BITS) + width
}
