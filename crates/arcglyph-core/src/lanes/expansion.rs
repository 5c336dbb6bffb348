use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{f32x8, i32x8, x86::Avx2};

use super::{Points, lane_numbers, running_sum};

/// Expands a vector of *parents*, such as arcs, into their *pieces*, such as chords.
///
/// Each parent has its own number of pieces. They are numbered straight through, one parent after
/// another, so that they fill whole vectors however few each parent has.
#[derive(Clone, Copy, Debug)]
pub struct Expansion<S: Simd> {
    simd: S,
    /// For each parent, the number of its last piece, plus one.
    pub ends: S::f32s,
    /// The number of pieces.
    pub total: usize,
}

/// A vector of pieces, which can ask for their parents' values.
#[derive(Clone, Copy, Debug)]
pub struct Pieces<S: Simd> {
    /// The number of each piece within the expansion.
    pub numbers: S::f32s,
    /// Where each piece's parent is, as the indices of its four bytes.
    parents: S::i32s,
}

/// The byte indices that select lane 0, and what moves them on by one lane.
const FIRST_LANE: i32 = i32::from_ne_bytes([0, 1, 2, 3]);
const ONE_LANE: i32 = i32::from_ne_bytes([4; 4]);

impl<S: Simd> Expansion<S> {
    /// The expansion of parents with `counts` pieces: whole numbers, so their sums are exact.
    #[inline(always)]
    pub fn new(simd: S, counts: S::f32s) -> Self {
        let ends = running_sum(counts.to_int::<S::i32s>(), 0);
        Self {
            simd,
            ends: ends.to_float(),
            total: ends[S::f32s::LEN - 1] as usize,
        }
    }

    /// The pieces from number `first` on. Lanes past the total hold nothing of use.
    #[inline(always)]
    pub fn pieces(&self, first: usize) -> Pieces<S> {
        let numbers = lane_numbers(self.simd) + first as i32 as f32;
        let mut parents = S::i32s::splat(self.simd, FIRST_LANE);
        // A binary search of `ends`, in every lane at once.
        let mut stride = S::f32s::LEN as i32 / 2;
        while stride > 0 {
            let probe = Pieces::<S> {
                numbers,
                parents: parents + (stride - 1) * ONE_LANE,
            };
            let is_later = probe.inherit(self.ends).simd_le(numbers);
            parents = is_later.select(parents + stride * ONE_LANE, parents);
            stride /= 2;
        }
        Pieces { numbers, parents }
    }
}

impl<S: Simd> Pieces<S> {
    /// Each piece's parent's lane of `values`.
    #[inline(always)]
    pub fn inherit(&self, values: S::f32s) -> S::f32s {
        // Moving bytes takes AVX2 five instructions, where moving lanes takes one.
        #[cfg(target_arch = "x86_64")]
        if let fearless_simd::Level::Avx2(avx2) = values.token().level() {
            let lanes = i32x8::from_slice(avx2, (self.parents >> 2).as_slice());
            let moved = move_lanes(avx2, f32x8::from_slice(avx2, values.as_slice()), lanes);
            return S::f32s::from_slice(values.token(), moved.as_slice());
        }
        values.swizzle_dyn(self.parents.bitcast::<S::u8s>())
    }

    /// Each piece's parent's lane of `points`.
    #[inline(always)]
    pub fn inherit_points(&self, points: Points<S>) -> Points<S> {
        Points {
            x: self.inherit(points.x),
            y: self.inherit(points.y),
        }
    }

    /// The lane of the parent of the piece in `lane`.
    #[inline(always)]
    pub fn parent_of(&self, lane: usize) -> usize {
        usize::from(self.parents[lane].to_ne_bytes()[0] / 4)
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn move_lanes(avx2: Avx2, values: f32x8<Avx2>, lanes: i32x8<Avx2>) -> f32x8<Avx2> {
        core::arch::x86_64::_mm256_permutevar8x32_ps(values.into(), lanes.into()).simd_into(avx2)
    }
);
