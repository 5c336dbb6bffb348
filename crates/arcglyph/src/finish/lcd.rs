//! Coverage of thirds of a pixel, spread over their neighbours so that edges show little colour.

use alloc::vec::Vec;

use crate::{Bitmap, PixelMode, Placement};

/// In 256ths: those of FreeType's default filter, so that text looks as its users expect.
const WEIGHTS: [u16; 5] = [8, 77, 86, 77, 8];
const REACH: i64 = 2;

pub(super) fn pixels_of(thirds: Placement) -> Placement {
    let left = (thirds.left() - REACH).div_euclid(3);
    let right = (thirds.right() + REACH + 2).div_euclid(3);
    Placement::new(left, thirds.top(), (right - left) as u32, thirds.height())
}

/// `target` is blank, and placed by [`pixels_of`]. `spread` is scratch memory.
pub(super) fn filter(thirds: &Bitmap, target: &mut Bitmap, spread: &mut Vec<u8>) {
    // Each row has blank samples at both ends, so the rows can be filtered as one.
    let (stride, reach) = (target.stride().max(1), REACH as usize);
    let first = (thirds.left() - 3 * target.left()) as usize + reach;
    let (is_bgr, bytes) = (target.mode == PixelMode::LcdBgr, target.data_mut());
    spread.clear();
    spread.resize(bytes.len() + 2 * reach, 0);
    for (row, source) in thirds.rows().enumerate() {
        spread[row * stride + first..][..source.len()].copy_from_slice(source);
    }
    for (byte, window) in bytes.iter_mut().zip(spread.windows(WEIGHTS.len())) {
        let weighted = window
            .iter()
            .zip(WEIGHTS)
            .map(|(&ink, weight)| u16::from(ink) * weight);
        *byte = ((weighted.sum::<u16>() + 128) >> 8) as u8;
    }
    if is_bgr {
        bytes.chunks_exact_mut(3).for_each(|pixel| pixel.swap(0, 2));
    }
}
