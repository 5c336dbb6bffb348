use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{Level, i32x8, x86::Avx2};

use super::count_lanes;

/// Moves the lanes of a mask to the front of any number of vectors. Unlike `compress`, it leaves
/// nothing of use in the other lanes, which saves AVX2 half its instructions.
#[derive(Clone, Copy, Debug)]
pub struct Packing<S: Simd> {
    mask: S::mask32s,
    /// How many lanes are kept.
    pub count: usize,
}

impl<S: Simd> Packing<S> {
    /// Keeps the lanes of `mask`.
    #[inline(always)]
    pub fn new(mask: S::mask32s) -> Self {
        let count = count_lanes::<S>(mask);
        Self { mask, count }
    }

    /// The kept lanes of `values`, and then others.
    #[inline(always)]
    pub fn apply(&self, values: S::i32s) -> S::i32s {
        #[cfg(target_arch = "x86_64")]
        if let Level::Avx2(_) = values.token().level() {
            let order = &ORDERS[usize::from(self.mask.to_bitmask() as u8)];
            return pick_lanes::<S>(
                values,
                S::i32s::from_fn(values.token(), |lane| order[lane % 8].into()),
            );
        }
        values.compress(self.mask)
    }

    /// As [`apply`](Self::apply).
    #[inline(always)]
    pub fn apply_to_floats(&self, values: S::f32s) -> S::f32s {
        self.apply(values.bitcast()).bitcast()
    }
}

/// For each mask of eight lanes, the numbers of those that are set.
#[cfg(target_arch = "x86_64")]
static ORDERS: [[u8; 8]; 256] = {
    let (mut orders, mut mask) = ([[0; 8]; 256], 0usize);
    while mask < 256 {
        let (mut rest, mut lane) = (mask, 0);
        while rest != 0 {
            orders[mask][lane] = rest.trailing_zeros() as u8;
            (rest, lane) = (rest & (rest - 1), lane + 1);
        }
        mask += 1;
    }
    orders
};

/// The lanes of `values` that have these numbers.
#[inline(always)]
pub(super) fn pick_lanes<S: Simd>(values: S::i32s, lanes: S::i32s) -> S::i32s {
    /// The indices of the bytes of lane 0, and what moves them on by one lane.
    const FIRST_LANE: i32 = i32::from_ne_bytes([0, 1, 2, 3]);
    const ONE_LANE: i32 = i32::from_ne_bytes([4; 4]);

    // Moving bytes takes AVX2 five instructions, where moving lanes takes one.
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(avx2) = values.token().level() {
        let (own, lanes) = (values.as_slice(), lanes.as_slice());
        let moved = move_lanes(
            avx2,
            i32x8::from_slice(avx2, own),
            i32x8::from_slice(avx2, lanes),
        );
        return S::i32s::from_slice(values.token(), moved.as_slice());
    }
    values.swizzle_dyn((lanes * ONE_LANE + FIRST_LANE).bitcast::<S::u8s>())
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn move_lanes(avx2: Avx2, values: i32x8<Avx2>, lanes: i32x8<Avx2>) -> i32x8<Avx2> {
        core::arch::x86_64::_mm256_permutevar8x32_epi32(values.into(), lanes.into()).simd_into(avx2)
    }
);
