//! Many arcs at once, one in each lane of a SIMD vector. This is shared with the other arcglyph
//! crates, and is no part of the public API.
//!
//! Lanes never mix in floating point, and only operations that IEEE 754 rounds exactly are used.
//! So every vector width gives the same bits.
//!
//! Everything is `#[inline(always)]`, because it must be compiled into the caller that has the
//! processor's features switched on.

mod bisect;
mod chain;
mod columns;
mod expansion;
mod packing;
mod points;
mod subdivide;

pub use bisect::{MISPLACED_BY_BISECTION, bisect};
pub use chain::{ArcChain, Chain, Room};
pub use columns::Columns;
pub use expansion::{Expansion, Pieces};
pub use packing::Packing;
pub use points::Points;
pub use subdivide::{ChordLimits, Subdivider};

use fearless_simd::prelude::*;

/// The widest vector instructions that this processor has. Without the standard library that cannot be
/// asked, and they are those that the compiler was told of.
#[inline]
pub fn widest_level() -> fearless_simd::Level {
    fearless_simd::Level::try_detect().unwrap_or(fearless_simd::Level::baseline())
}

/// The most `f32` lanes that any processor has.
pub const MAX_LANES: usize = 16;

/// How far a column runs on past its last value: two vectors, and the vertex that ends the last link.
const PADDING: usize = 2 * MAX_LANES + 1;

/// The vector of `values` that starts at `index`.
#[inline(always)]
pub fn load<S: Simd, V: SimdBase<S>>(simd: S, values: &[V::Element], index: usize) -> V {
    V::from_slice(simd, &values[index..index + V::LEN])
}

/// Writes `vector` over `values` from `index` on.
#[inline(always)]
pub fn store<S: Simd, V: SimdBase<S>>(vector: V, values: &mut [V::Element], index: usize) {
    vector.store_slice(&mut values[index..index + V::LEN]);
}

/// `value` in every lane.
#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> S::f32s {
    S::f32s::splat(simd, value)
}

/// 0, 1, 2 and so on.
#[inline(always)]
pub fn lane_numbers<S: Simd>(simd: S) -> S::f32s {
    const NUMBERS: [f32; MAX_LANES] = [
        0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.,
    ];
    load(simd, &NUMBERS, 0)
}

/// The mask of the first `count` lanes.
#[inline(always)]
pub fn first_lanes<S: Simd>(simd: S, count: usize) -> S::mask32s {
    lane_numbers(simd).simd_lt(count as i32 as f32)
}

/// `first`, `first + 1` and so on.
#[inline(always)]
pub fn numbers_from<S: Simd>(simd: S, first: usize) -> S::i32s {
    lane_numbers(simd).to_int::<S::i32s>() + first as i32
}

/// How many lanes of `mask` are set.
#[inline(always)]
pub fn count_lanes<S: Simd>(mask: S::mask32s) -> usize {
    mask.to_bitmask().count_ones() as usize
}

/// Each lane's predecessor in a stream of vectors: `lanes` moved up by one, with the last lane of
/// the vector `before` moved in.
#[inline(always)]
pub fn previous_lanes<S: Simd>(before: S::i32s, lanes: S::i32s) -> S::i32s {
    match S::i32s::LEN {
        4 => before.slide::<3>(lanes),
        8 => before.slide::<7>(lanes),
        _ => before.slide::<15>(lanes),
    }
}

/// Each lane's sum with all the lanes before it.
#[inline(always)]
pub fn running_sum<S: Simd, V: SimdBase<S>>(mut sums: V, zero: V::Element) -> V {
    // Adds the vector to itself moved up by 1, 2, 4 and so on. `shift_elements_right` would be
    // plainer, but in a debug build it takes a stack slot for each of its 64 possible shifts.
    let zero = V::splat(sums.token(), zero);
    macro_rules! add_slid {
        ($($slide:literal),*) => {{ $(sums += zero.slide::<$slide>(sums);)* }};
    }
    match const { V::LEN } {
        4 => add_slid!(3, 2),
        8 => add_slid!(7, 6, 4),
        16 => add_slid!(15, 14, 12, 8),
        _ => add_slid!(31, 30, 28, 24, 16),
    }
    sums
}

/// The cube root of a number that is not negative, to within 4%.
///
/// A float's bits, read as an integer, are close to its logarithm plus a bias. So this takes a third
/// of them, and puts back the two thirds of the bias that went with that.
#[inline(always)]
pub fn rough_cube_root<S: Simd>(value: S::f32s) -> S::f32s {
    // ⅔ · 127 · 2²³ is 0x2a55_5555. A little less spreads the error to both sides.
    const TWO_THIRDS_OF_THE_BIAS: i32 = 0x2a51_0680;
    let bits: S::f32s = value.bitcast::<S::i32s>().to_float();
    ((bits * (1.0 / 3.0)).to_int::<S::i32s>() + TWO_THIRDS_OF_THE_BIAS).bitcast()
}

/// Lengthens `values`, if need be, so that a vector or two can be stored from `len` on.
#[inline(always)]
pub fn make_room<T: Copy + Default>(values: &mut alloc::vec::Vec<T>, len: usize) {
    #[cold]
    fn grow<T: Copy + Default>(values: &mut alloc::vec::Vec<T>, len: usize) {
        values.resize(len + len / 4, T::default());
    }
    let needed = len + PADDING;
    if values.len() < needed {
        grow(values, needed);
    }
}
