//! A loop over the lanes in which a test held.

use fearless_simd::prelude::*;

/// The numbers of the lanes of `mask`, counted from `first`.
#[inline(always)]
pub(super) fn lanes_of<S: Simd>(mask: impl SimdMask<S>, first: usize) -> Lanes {
    Lanes(mask.to_bitmask(), first)
}

/// The numbers of a word's set bits, counted from the second field.
pub(super) struct Lanes(pub u64, pub usize);

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bits = core::num::NonZero::new(self.0)?;
        self.0 &= self.0 - 1;
        Some(self.1 + bits.trailing_zeros() as usize)
    }
}
