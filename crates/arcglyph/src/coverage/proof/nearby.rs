//! Finds the links whose boxes meet. Each side of a box is one byte, so a vector compares up to 64.

use alloc::vec::Vec;

use arcglyph_core::lanes::{load, make_room, store};
use fearless_simd::prelude::*;

use super::survey::Survey;

/// A link always meets the next, so the search starts this far on.
const LEAST_DISTANCE: usize = 2;

/// Each link has one bit for each later link, in a byte for every eight of them.
const BITS: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Meetings {
    /// A row for each byte, with a column for each link.
    table: Vec<u8>,
    /// The words of the table that are not zero: the first link of each, the least distance of its
    /// bits, and the bits.
    words: Vec<(u16, u16, u64)>,
}

impl Meetings {
    /// Each two links whose boxes meet, and which do not join.
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, survey: &Survey) -> Pairs<'_> {
        let (len, [min_x, min_y, max_x, max_y]) = (survey.len, survey.sides());
        let mut count = 0;
        // The first and the last link of a contour join too.
        let mut contours = &survey.contours[..];
        for first in (0..len).step_by(S::i8s::LEN) {
            let rows = (len - first).saturating_sub(LEAST_DISTANCE).div_ceil(BITS);
            make_room(&mut self.table, (rows + 1) * S::i8s::LEN);
            make_room(&mut self.words, count + rows * S::i8s::LEN / 8);
            let table = &mut self.table[..];
            let [left, bottom] = [
                load::<S, S::i8s>(simd, min_x, first),
                load(simd, min_y, first),
            ];
            let [right, top] = [
                load::<S, S::i8s>(simd, max_x, first),
                load(simd, max_y, first),
            ];
            for row in 0..rows {
                let others = first + LEAST_DISTANCE + BITS * row..;
                let span = ..BITS + S::i8s::LEN - 1;
                let (min_x, min_y) = (&min_x[others.clone()][span], &min_y[others.clone()][span]);
                let (max_x, max_y) = (&max_x[others.clone()][span], &max_y[others][span]);
                let mut apart = S::i8s::splat(simd, 0);
                for bit in (0..BITS).rev() {
                    let across = left.simd_gt(load::<S, S::i8s>(simd, max_x, bit))
                        | right.simd_lt(load::<S, S::i8s>(simd, min_x, bit));
                    let up = bottom.simd_gt(load::<S, S::i8s>(simd, max_y, bit))
                        | top.simd_lt(load::<S, S::i8s>(simd, min_y, bit));
                    // A lane of a mask is −1 where it is set.
                    apart = apart + apart - (across | up).to_vector();
                }
                store((!apart).bitcast::<S::u8s>(), table, row * S::i8s::LEN);
            }

            while let [contour, later @ ..] = contours
                && contour.start < first + S::i8s::LEN
            {
                if let Some(bit) = contour.len().checked_sub(LEAST_DISTANCE + 1) {
                    table[bit / BITS * S::i8s::LEN + contour.start - first] &= !(1 << (bit % BITS));
                }
                contours = later;
            }
            let words = &mut self.words[..];
            for (row, bytes) in table[..rows * S::i8s::LEN]
                .chunks_exact(S::i8s::LEN)
                .enumerate()
            {
                for (word, &bytes) in bytes.as_chunks().0.iter().enumerate() {
                    // Written whether or not it counts, to avoid an unpredictable branch.
                    let bits = u64::from_le_bytes(bytes);
                    words[count] = (
                        (first + 8 * word) as u16,
                        (LEAST_DISTANCE + BITS * row) as u16,
                        bits,
                    );
                    count += usize::from(bits != 0);
                }
            }
        }
        Pairs {
            words: &mut self.words[..count],
            at: 0,
        }
    }
}

pub(super) struct Pairs<'a> {
    words: &'a mut [(u16, u16, u64)],
    at: usize,
}

impl Iterator for Pairs<'_> {
    type Item = [usize; 2];

    /// It has no branch on the number of bits in a word, which cannot be predicted.
    #[inline(always)]
    fn next(&mut self) -> Option<[usize; 2]> {
        let (first, distance, bits) = self.words.get_mut(self.at)?;
        let bit = bits.trailing_zeros() as usize;
        *bits &= *bits - 1;
        self.at += usize::from(*bits == 0);
        let link = usize::from(*first) + bit / BITS;
        Some([link, link + usize::from(*distance) + bit % BITS])
    }
}
