use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u64x2};

use super::packing::pick_lanes;
use super::{
    MAX_LANES, Points, first_lanes, load, make_room, numbers_from, running_sum, splat, store,
};
use crate::Error;

/// Expands *parents*, such as arcs, into their *pieces*, such as chords.
///
/// Each parent has its own number of pieces. They are numbered straight through, one parent after
/// another, so that they fill whole vectors however few each parent has.
#[derive(Clone, Debug, Default)]
pub struct Expansion {
    /// For each parent, the number of its last piece, plus one.
    ends: Vec<i32>,
    /// For each piece, 1 if its parent is not that of the piece before.
    is_first: Vec<u8>,
    total: usize,
}

impl Expansion {
    /// Lays out `len` parents with `counts` pieces, each a whole number from 1 to 2²⁴. Returns the total.
    ///
    /// # Errors
    ///
    /// There would be more than `most`, which must be under 2²⁴.
    #[inline(always)]
    pub fn lay_out<S: Simd>(
        &mut self,
        simd: S,
        (counts, len): (&[f32], usize),
        most: usize,
    ) -> Result<usize, Error> {
        // Whole vectors, as a call to set a few bytes takes longer than setting them.
        for first in (0..core::mem::take(&mut self.total)).step_by(2 * MAX_LANES) {
            self.is_first[first..first + 2 * MAX_LANES].fill(0);
        }
        make_room(&mut self.ends, len);
        let mut total = 0;
        for index in (0..len).step_by(S::f32s::LEN) {
            let is_used = first_lanes(simd, len - index);
            let counts = is_used.select(load(simd, counts, index), splat(simd, 0.0));
            let sums = running_sum(counts.to_int::<S::i32s>(), 0);
            store(sums + total as i32, &mut self.ends, index);
            total += sums[S::f32s::LEN - 1] as usize;
            if total > most {
                return Err(Error::TooManyChords);
            }
        }
        make_room(&mut self.is_first, total);
        let is_first = &mut self.is_first[..];
        for &end in &self.ends[..len.saturating_sub(1)] {
            is_first[end as u32 as usize] = 1;
        }
        self.total = total;
        Ok(total)
    }

    /// How many pieces the parents before this one have.
    #[inline(always)]
    pub fn pieces_before(&self, parent: usize) -> usize {
        parent
            .checked_sub(1)
            .map_or(0, |last| self.ends[last] as usize)
    }

    /// The pieces, a vector at a time. Lanes past the total repeat the last piece.
    #[inline(always)]
    pub fn vectors<S: Simd>(&self, simd: S) -> Vectors<'_, S> {
        Vectors {
            simd,
            is_first: &self.is_first[..self.total.next_multiple_of(S::f32s::LEN)],
            ends: &self.ends,
            first: 0,
            parent: 0,
        }
    }
}

/// See [`Expansion::vectors`].
#[derive(Debug)]
pub struct Vectors<'a, S> {
    simd: S,
    is_first: &'a [u8],
    ends: &'a [i32],
    first: usize,
    /// The parent of the piece before `first`.
    parent: usize,
}

impl<S: Simd> Iterator for Vectors<'_, S> {
    type Item = Pieces<S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Pieces<S>> {
        let (simd, first) = (self.simd, self.first);
        let (marks, rest) = self.is_first.split_at_checked(S::f32s::LEN)?;
        let first_parent = self.parent + usize::from(marks[0]);
        let mut bytes = [[0; 8]; MAX_LANES / 8];
        bytes.as_flattened_mut()[..S::f32s::LEN].copy_from_slice(marks);
        // Multiplying by a one in every byte makes each byte the sum of those up to it.
        const ONES: u64 = u64::MAX / 255;
        let low = (u64::from_le_bytes(bytes[0]) & !1).wrapping_mul(ONES);
        let high = (u64::from_le_bytes(bytes[1]) + (low >> 56)).wrapping_mul(ONES);
        let sums: u8x16<S> = u64x2::load_array(simd, [low.to_le(), high.to_le()]).bitcast();
        let (first_half, second_half) = sums.widen();
        let (first_half, second_half) = first_half.combine(second_half).widen();
        let parents: S::u32s = load(simd, first_half.combine(second_half).as_slice(), 0);

        let ends = pick_lanes::<S>(load(simd, self.ends, first_parent), parents.bitcast());
        self.parent = first_parent + (if S::f32s::LEN > 8 { high } else { low } >> 56) as usize;
        (self.is_first, self.first) = (rest, first + S::f32s::LEN);
        Some(Pieces {
            first,
            to_go: (ends - numbers_from(simd, first + 1)).max(0).to_float(),
            first_parent,
            parents: parents.bitcast(),
        })
    }
}

/// A vector of pieces, which can ask for their parents' values.
#[derive(Clone, Copy, Debug)]
pub struct Pieces<S: Simd> {
    /// The number of the piece in the first lane.
    pub first: usize,
    /// How many more pieces each one's parent has after it.
    pub to_go: S::f32s,
    first_parent: usize,
    /// Counted from the first. Every parent has a piece, so they all lie within one vector.
    parents: S::i32s,
}

impl<S: Simd> Pieces<S> {
    /// Each piece's parent's value in `column`, which runs on for a vector past the last parent.
    #[inline(always)]
    pub fn inherit(&self, column: &[f32]) -> S::f32s {
        let values: S::f32s = load(self.parents.token(), column, self.first_parent);
        pick_lanes::<S>(values.bitcast(), self.parents).bitcast()
    }

    /// Each piece's parent's point in two columns.
    #[inline(always)]
    pub fn inherit_points(&self, x: &[f32], y: &[f32]) -> Points<S> {
        Points {
            x: self.inherit(x),
            y: self.inherit(y),
        }
    }

    /// The number of the parent of the piece in `lane`.
    #[inline(always)]
    pub fn parent_of(&self, lane: usize) -> usize {
        self.first_parent + self.parents[lane] as usize
    }
}
