//! Decodes a simple TrueType glyph's flags and coordinates, eight points at a time.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#simple-glyph-description>.

use alloc::vec::Vec;

use arcglyph_core::lanes::{load, make_room, store};
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i16x8, i16x16, u8x16};

use super::MOST;
use super::composite::{HEADER_LENGTH, Part};
use super::quadratics::{ContourPoints, OFF_CURVE};

const ON_CURVE: i16 = 0x01;
const REPEAT: u8 = 0x08;
/// The change in x is one byte. For y, this flag and the next are one bit higher.
const X_IS_SHORT: u8 = 0x02;
/// With a short change, it is positive. Without, there is no change.
const X_IS_SAME_OR_POSITIVE: u8 = 0x10;
/// The flags of a point that takes no bytes.
const STANDS_STILL: u8 = 3 * X_IS_SAME_OR_POSITIVE;

/// The bytes in the narrowest vector. They hold the changes of eight points on one axis.
const BLOCK: usize = 16;

/// Sums that stay within this cannot have wrapped round in 16 bits.
const FURTHEST: i16 = i16::MAX / 2;

#[derive(Debug, Default)]
pub(super) struct Decoder {
    /// One for each point.
    flags: Vec<u8>,
}

impl Decoder {
    /// Replaces `points` with those of `part`, and returns the number of each contour's last.
    ///
    /// Whole vectors are read, so this gives up on a glyph at the very end of the table.
    #[inline(always)]
    pub fn decode<'a, S: Simd>(
        &mut self,
        simd: S,
        glyf: &'a [u8],
        part: &Part,
        points: &mut ContourPoints,
    ) -> Option<&'a [[u8; 2]]> {
        let word = |at: usize| {
            Some(usize::from(u16::from_be_bytes(
                *glyf.get(at..)?.first_chunk()?,
            )))
        };
        let ends_at = part.bytes.start + HEADER_LENGTH;
        let instructions_at = ends_at + 2 * word(part.bytes.start)?;
        let ends = glyf.get(ends_at..instructions_at)?.as_chunks().0;
        let count = usize::from(u16::from_be_bytes(*ends.last()?)) + 1;
        if count > MOST {
            return None;
        }
        let flags_at = instructions_at + 2 + word(instructions_at)?;
        let mut x_at = self.expand_flags(simd, glyf, flags_at, count)?;
        let mut y_at = x_at + self.length_of_x(simd, count);

        // In what follows, the low half of a vector is for x and the high half for y.
        let [a, b, c, d, e, f] = part.map;
        let is_short = i16x8::splat(simd, X_IS_SHORT.into());
        let is_short = is_short.combine(is_short << 1);
        let is_same = is_short * i16::from(X_IS_SAME_OR_POSITIVE / X_IS_SHORT);
        let zero = i16x16::splat(simd, 0);
        let (mut last, mut least, mut most) = (zero, zero, zero);
        let [x, y, pulls] = points.room(count);
        for first in (0..count).step_by(BLOCK / 2) {
            let flags: i16x8<S> = load::<S, u8x16<S>>(simd, &self.flags, first)
                .widen()
                .0
                .bitcast();
            let both = flags.combine(flags);
            let (short, same) = (
                (both & is_short).simd_eq(is_short),
                (both & is_same).simd_eq(is_same),
            );
            let lengths = short.select(zero + 1, same.select(zero, zero + 2));
            let ends = sums_within_halves(lengths);

            // Each change's last byte becomes the low byte of its lane, and the one before it the high.
            let bytes = block(simd, glyf, x_at)?.combine(block(simd, glyf, y_at)?);
            let indices = (((ends - 2) & 15) << 8) | ((ends - 1) & 15);
            let words: i16x16<S> = bytes
                .swizzle_dyn_within_blocks(indices.to_bytes())
                .bitcast();
            let magnitudes = words & 0xff;
            let changes = short.select(
                same.select(magnitudes, -magnitudes),
                same.select(zero, words),
            );
            (x_at, y_at) = (x_at + ends[7] as usize, y_at + ends[15] as usize);

            let places = sums_within_halves(changes) + last;
            let last_lane = i16x16::splat(simd, i16::from_ne_bytes([14, 15]));
            last = places.swizzle_dyn_within_blocks(last_lane.to_bytes());
            (least, most) = (least.min(places), most.max(places));

            let (across, up) = places.widen();
            let (across, up): (f32x8<S>, f32x8<S>) = (across.to_float(), up.to_float());
            store(across * a + up * c + e, x, first);
            store(across * b + up * d + f, y, first);
            let is_off: f32x8<S> = (!both & ON_CURVE).widen().0.to_float();
            store(is_off * OFF_CURVE, pulls, first);
        }
        let has_wrapped = least.simd_lt(-FURTHEST) | most.simd_gt(FURTHEST);
        (y_at <= part.bytes.end && !has_wrapped.any_true()).then_some(ends)
    }

    /// Writes out the repeats of `count` flags from `at` on, and returns where they end.
    #[inline(always)]
    fn expand_flags<S: Simd>(
        &mut self,
        simd: S,
        glyf: &[u8],
        mut at: usize,
        count: usize,
    ) -> Option<usize> {
        make_room(&mut self.flags, count);
        let mut done = 0;
        loop {
            let flags = block(simd, glyf, at)?;
            store(flags, &mut self.flags, done);
            let repeats = (flags & REPEAT).simd_eq(REPEAT).to_bitmask();
            let plain = (repeats | 1 << BLOCK).trailing_zeros() as usize;
            if done + plain >= count {
                store(u8x16::splat(simd, STANDS_STILL), &mut self.flags, count);
                return Some(at + (count - done));
            }
            (done, at) = (done + plain, at + plain);
            if plain < BLOCK {
                let &[flag, more] = glyf.get(at..)?.first_chunk()?;
                let end = done + 1 + usize::from(more);
                if end > count {
                    return None;
                }
                for first in (done..end).step_by(BLOCK) {
                    store(u8x16::splat(simd, flag), &mut self.flags, first);
                }
                (done, at) = (end, at + 2);
            }
        }
    }

    /// How many bytes the changes in x take.
    #[inline(always)]
    fn length_of_x<S: Simd>(&self, simd: S, count: usize) -> usize {
        let mut length = 0;
        for first in (0..count).step_by(BLOCK) {
            let flags: u8x16<S> = load(simd, &self.flags, first);
            let short = (flags & X_IS_SHORT).simd_eq(X_IS_SHORT);
            let long = (flags & (X_IS_SHORT | X_IS_SAME_OR_POSITIVE)).simd_eq(0);
            length += short.to_bitmask().count_ones() + 2 * long.to_bitmask().count_ones();
        }
        length as usize
    }
}

#[inline(always)]
fn block<S: Simd>(simd: S, bytes: &[u8], at: usize) -> Option<u8x16<S>> {
    Some(u8x16::from_slice(simd, bytes.get(at..at + BLOCK)?))
}

/// Each lane's sum with the lanes before it in its half.
#[inline(always)]
fn sums_within_halves<S: Simd>(mut sums: i16x16<S>) -> i16x16<S> {
    let zero = i16x16::splat(sums.simd, 0);
    sums += zero.slide_within_blocks::<7>(sums);
    sums += zero.slide_within_blocks::<6>(sums);
    sums + zero.slide_within_blocks::<4>(sums)
}
