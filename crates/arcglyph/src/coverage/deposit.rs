//! The area that each step leaves in the cells that it crosses.
//!
//! A step crosses at most one column line and one row line, so it has at most three pieces. A piece
//! that descends by `h`, at a mean of `m` from its cell's left side, covers `h` of every pixel to its
//! right and `h − h·m` of its own. So a pixel's coverage is the sum of `h` over its row up to and
//! including its cell, less its own cell's sum of `h·m`.
//!
//! Both sums share a wrapping `i32`. The low [`HEIGHT_BITS`] hold `h` in grid units, and the rest
//! hold `h·m`, with a whole pixel at 2³⁰. Wrapping loses nothing, as the true coverage is within ±1.

use arcglyph_core::Point;
use arcglyph_core::lanes::{
    Chain, Points, count_lanes, load, make_room, previous_lanes, splat, store,
};
use fearless_simd::prelude::*;

use super::grid::GRID;

/// A whole pixel's height is 2¹² grid units, which takes 13 bits and one for the sign.
pub(super) const HEIGHT_BITS: u32 = 14;

/// Takes a height in grid units to the scale of the area bits.
pub(super) const AREA_SCALE: f32 = (1 << (30 - HEIGHT_BITS)) as f32 / GRID;

/// What to add to which cell. Cells are numbered row by row.
#[derive(Debug, Default)]
pub(super) struct Deposits {
    pub cells: Vec<i32>,
    pub amounts: Vec<i32>,
    /// How many deposits there are. The two arrays are longer, so that whole vectors fit.
    pub len: usize,
}

impl Deposits {
    /// Replaces the deposits with those of `steps`, moved by `shift` into rows of `width` cells.
    #[inline(always)]
    pub fn collect<S: Simd>(&mut self, simd: S, steps: &Chain, shift: Point<f32>, width: u32) {
        make_room(&mut self.cells, 2 * steps.len);
        make_room(&mut self.amounts, 2 * steps.len);
        let (cells, amounts, mut len) = (&mut self.cells[..], &mut self.amounts[..], 0);
        let (x, y, weights) = (&steps.x[..], &steps.y[..], &steps.weight[..]);
        let (shift, width) = (Points::splat(simd, shift), width as f32);

        // A step's last piece lies in the next step's first cell, so the two make one deposit.
        // That is why the loop takes in one link of the padding.
        let mut last_before = S::i32s::splat(simd, 0);
        for index in (0..steps.len + 1).step_by(S::f32s::LEN) {
            let start = Points::load(simd, x, y, index) + shift;
            let end = Points::load(simd, x, y, index + 1) + shift;
            let pieces = Pieces::of(simd, start, end, load(simd, weights, index), width);
            let at_start = pieces.first + previous_lanes::<S>(last_before, pieces.last);
            last_before = pieces.last;

            for (cell, amount) in [
                (pieces.first_cell, at_start),
                (pieces.middle_cell, pieces.middle),
            ] {
                let counts = amount.simd_ne(0);
                store(cell.compress(counts), cells, len);
                store(amount.compress(counts), amounts, len);
                len += count_lanes::<S>(counts);
            }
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
    last: S::i32s,
}

impl<S: Simd> Pieces<S> {
    #[inline(always)]
    fn of(simd: S, start: Points<S>, end: Points<S>, weight: S::f32s, width: f32) -> Self {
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
        let early = at_x.min(at_y);
        let late = (meets_x & meets_y).select(at_x.max(at_y), early);
        let x_is_early = at_x.simd_lt(at_y);
        let middle_x = x_is_early.select(to.x, from.x);
        let middle_y = x_is_early.select(from.y, to.y);

        // Heights are rounded to whole grid units. The pieces then add up to the step exactly, and
        // the heights of a closed contour to zero in every row.
        let height = step.y * weight * GRID;
        let early_height = (early * height).round_ties_even();
        let late_height = (late * height).round_ties_even();
        let (early_half, late_half) = (early * step.x * 0.5, late * step.x * 0.5);

        Self {
            first_cell: (from.y * width + from.x).to_int(),
            middle_cell: (middle_y * width + middle_x).to_int(),
            first: amount::<S>(early_height, (start.x - from.x) + early_half),
            middle: amount::<S>(
                late_height - early_height,
                (start.x - middle_x) + (early_half + late_half),
            ),
            last: amount::<S>(
                height - late_height,
                (start.x - to.x) + (late_half + step.x * 0.5),
            ),
        }
    }
}

#[inline(always)]
fn amount<S: Simd>(height: S::f32s, mean_x: S::f32s) -> S::i32s {
    ((height * mean_x * AREA_SCALE).to_int::<S::i32s>() << HEIGHT_BITS) + height.to_int::<S::i32s>()
}
