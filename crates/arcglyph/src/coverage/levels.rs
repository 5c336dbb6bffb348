//! From a block of cells to its grey levels.

use arcglyph_core::lanes::load;
use fearless_simd::prelude::*;
use fearless_simd::{i16x16, i32x8, u8x16, u8x32, u32x8};

/// The cells that are summed at once: one cache line.
pub(super) const BLOCK: usize = 16;

/// Half of the last bit of a cell's high 16, so that taking those rounds its area to the nearest.
pub(super) const EMPTY_CELL: i32 = 1 << 15;

/// A block's numbers are kept with its two halves shuffled together, which takes fewer instructions
/// than putting them in order. This undoes that, once they are bytes.
const IN_ORDER: [u8; BLOCK] = match cfg!(target_endian = "little") {
    true => [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15],
    false => [1, 3, 5, 7, 9, 11, 13, 15, 0, 2, 4, 6, 8, 10, 12, 14],
};

/// Empties a block of cells, and returns its coverage, with a whole pixel at 2¹⁴. `above` is what the
/// cells above it cover of any pixel below them, and is brought up to date.
#[inline(always)]
pub(super) fn take_block<S: Simd>(
    simd: S,
    cells: &mut [i32; BLOCK],
    above: &mut i16x16<S>,
) -> i16x16<S> {
    let first: u32x8<S> = load::<S, i32x8<S>>(simd, cells, 0).bitcast();
    let second: u32x8<S> = load::<S, i32x8<S>>(simd, cells, BLOCK / 2).bitcast();
    *cells = [EMPTY_CELL; BLOCK];
    let is_low = u32x8::splat(simd, 0xffff)
        .bitcast::<i16x16<S>>()
        .simd_eq(-1);
    let low_halves: i16x16<S> = is_low.select(first.bitcast(), (second << 16).bitcast());
    let areas: i16x16<S> = is_low.select((first >> 16).bitcast(), second.bitcast());

    // A cell's low 16 bits are 14 of width and 2 of area. Shifting by two drops that area, and
    // brings a whole pixel's width to 2¹⁴, which is the scale of the high 16 bits.
    *above += low_halves << 2;
    *above - areas
}

/// The grey levels of two blocks: the size of their coverage times 255/2¹⁴, rounded. Rounding in the
/// deposits can take the coverage just past 2¹⁴, so the result is capped.
#[inline(always)]
pub(super) fn grey_levels<S: Simd>(simd: S, blocks: [i16x16<S>; 2]) -> (u8x16<S>, u8x16<S>) {
    let in_order = u8x32::block_splat(u8x16::load_array(simd, IN_ORDER));
    shuffled_levels(blocks)
        .swizzle_dyn_within_blocks(in_order)
        .split()
}

#[inline(always)]
fn shuffled_levels<S: Simd>([first, second]: [i16x16<S>; 2]) -> u8x32<S> {
    #[cfg(target_arch = "x86_64")]
    if let (simd, Some(avx2)) = (first.simd, first.simd.level().as_avx2()) {
        let first = i16x16::load_array(avx2, first.to_array());
        let second = i16x16::load_array(avx2, second.to_array());
        return u8x32::load_array(simd, levels_by_multiplying(avx2, first, second).to_array());
    }
    // 255/2¹⁴ is (1 − 1/256)/64.
    let (first, second) = (first.unsigned_abs(), second.unsigned_abs());
    let first = (first - ((first + 255) >> 8) + 32) >> 6;
    first.saturating_narrow((second - ((second + 255) >> 8) + 32) >> 6)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn levels_by_multiplying(
        avx2: Avx2,
        first: i16x16<fearless_simd::x86::Avx2>,
        second: i16x16<fearless_simd::x86::Avx2>,
    ) -> u8x32<fearless_simd::x86::Avx2> {
        use core::arch::x86_64::*;
        let level =
            |coverage| _mm256_mulhrs_epi16(_mm256_abs_epi16(coverage), _mm256_set1_epi16(510));
        let packed = _mm256_packus_epi16(level(first.into()), level(second.into()));
        _mm256_permute4x64_epi64::<0b11_01_10_00>(packed).simd_into(avx2)
    }
);
