//! Adds deposits to their cells, and sums the cells into grey levels.
//!
//! Every row's heights add up to zero, so one running sum serves the whole bitmap, which is swept a
//! band at a time. In a large glyph most blocks of cells get nothing: those are never read, and
//! their pixels are written as runs.

use std::ops::Range;

use arcglyph_core::lanes::{load, running_sum, store};
use fearless_simd::prelude::*;

use super::bands::{BAND, Bands};
use super::deposit::Deposits;

/// Pixels are stored in whole vectors, up to this far past the last.
const OVERRUN: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Sweeper {
    bands: Bands,
    cells: Box<Cells>,
}

/// One band's. All zero between sweeps.
#[derive(Debug)]
#[repr(C, align(64))]
struct Cells {
    sums: [i32; BAND],
    /// One for each block: as many cells as two vectors hold, so eight or more.
    touched: [u8; BAND / 8],
}

impl Default for Cells {
    fn default() -> Self {
        Self {
            sums: [0; BAND],
            touched: [0; BAND / 8],
        }
    }
}

/// How far a sweep has come.
struct Progress<S: Simd> {
    /// The sum of the heights so far, in every lane.
    heights: S::i16s,
    /// The grey level of the untouched cells that follow, in every lane.
    run: S::u8s,
    /// The number of pixels that are written.
    written: usize,
}

impl Sweeper {
    /// Writes `area` pixels over the start of `pixels`, lengthening it if need be.
    #[inline(always)]
    pub fn sweep<S: Simd>(
        &mut self,
        simd: S,
        deposits: &Deposits,
        area: usize,
        pixels: &mut Vec<u8>,
    ) {
        if pixels.len() < area + OVERRUN {
            // The caller may reuse this buffer, so leave room to grow.
            *pixels = vec![0; (area + OVERRUN).max(2 * pixels.len())];
        }
        // A vertex on the right edge of the last row falls in one cell more.
        let (cells, end) = (&mut *self.cells, area + 1);
        let mut progress = Progress {
            heights: S::i16s::splat(simd, 0),
            run: S::u8s::splat(simd, 0),
            written: 0,
        };
        if end <= BAND {
            cells.scatter::<S, false>(deposits, 0..deposits.len);
            return cells.sweep_all(simd, 0..end, &mut progress, pixels);
        }

        self.bands
            .sort(simd, &deposits.cells, deposits.len, end.div_ceil(BAND));
        // Skipping untouched blocks means marking the touched ones. The benchmark shows that this
        // pays up to about 4/3 deposits to a block.
        let is_sparse = 3 * deposits.len * S::i16s::LEN <= 4 * area;
        for (band, first) in (0..end).step_by(BAND).enumerate() {
            if is_sparse {
                for streak in self.bands.streaks(band) {
                    cells.scatter::<S, true>(deposits, streak);
                }
                cells.sweep_touched(simd, first, &mut progress, pixels);
            } else {
                for streak in self.bands.streaks(band) {
                    cells.scatter::<S, false>(deposits, streak);
                }
                cells.sweep_all(simd, first..end.min(first + BAND), &mut progress, pixels);
            }
        }
        if is_sparse {
            write_run::<S>(progress.run, pixels, progress.written, end);
        }
    }
}

impl Cells {
    #[inline(always)]
    fn scatter<S: Simd, const MARKS: bool>(&mut self, deposits: &Deposits, which: Range<usize>) {
        for (&cell, &amount) in deposits.cells[which.clone()]
            .iter()
            .zip(&deposits.amounts[which])
        {
            let cell = cell as usize % BAND;
            self.sums[cell] = self.sums[cell].wrapping_add(amount);
            if MARKS {
                self.touched[cell / S::i16s::LEN] = 1;
            }
        }
    }

    #[inline(always)]
    fn sweep_all<S: Simd>(
        &mut self,
        simd: S,
        band: Range<usize>,
        progress: &mut Progress<S>,
        pixels: &mut [u8],
    ) {
        let sums =
            self.sums[..band.len().next_multiple_of(S::u8s::LEN)].chunks_exact_mut(S::u8s::LEN);
        for (sums, pixels) in sums.zip(pixels[band.start..].chunks_exact_mut(S::u8s::LEN)) {
            let (first, second) = sums.split_at_mut(S::i16s::LEN);
            let first = take_block(simd, first, &mut progress.heights);
            let second = take_block(simd, second, &mut progress.heights);
            low_bytes::<S>(first, second).store_slice(pixels);
        }
    }

    #[inline(always)]
    fn sweep_touched<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        progress: &mut Progress<S>,
        pixels: &mut [u8],
    ) {
        let block = S::i16s::LEN;
        for group in (0..BAND / block).step_by(64) {
            let mut blocks = 0;
            for part in (0..64).step_by(S::u8s::LEN) {
                blocks |= load::<S, S::u8s>(simd, &self.touched, group + part)
                    .simd_ne(0)
                    .to_bitmask()
                    << part;
            }
            self.touched[group..group + 64].fill(0);

            while blocks != 0 {
                let cell = (group + blocks.trailing_zeros() as usize) * block;
                blocks &= blocks - 1;
                write_run::<S>(progress.run, pixels, progress.written, first + cell);
                let levels = take_block(
                    simd,
                    &mut self.sums[cell..cell + block],
                    &mut progress.heights,
                );
                let after = grey_levels::<S>(progress.heights << 2);
                store(low_bytes::<S>(levels, after), pixels, first + cell);
                progress.run = low_bytes::<S>(after, after);
                progress.written = first + cell + 2 * block;
            }
        }
    }
}

/// Fills from `from` to at least `to`. What it writes past that is written again later.
#[inline(always)]
fn write_run<S: Simd>(run: S::u8s, pixels: &mut [u8], mut from: usize, to: usize) {
    // The loop's exit is often mispredicted, so test for it only after this many bytes.
    const BURST: usize = 128;
    loop {
        for pixels in pixels[from..from + BURST].chunks_exact_mut(S::u8s::LEN) {
            run.store_slice(pixels);
        }
        from += BURST;
        if from >= to {
            return;
        }
    }
}

/// Zeroes a block of cells and returns its grey levels. `carry` is the sum of the heights so far.
#[inline(always)]
fn take_block<S: Simd>(simd: S, sums: &mut [i32], carry: &mut S::i16s) -> S::u16s {
    let first: S::i16s = load::<S, S::i32s>(simd, sums, 0).bitcast();
    let second: S::i16s = load::<S, S::i32s>(simd, sums, S::i32s::LEN).bitcast();
    sums[..S::i16s::LEN].fill(0);
    let (even, odd) = first.deinterleave(second);
    let (low_halves, areas) = if cfg!(target_endian = "little") {
        (even, odd)
    } else {
        (odd, even)
    };

    // A cell's low 16 bits are 14 of height and 2 of area. Shifting by two drops that area, and
    // brings a whole pixel's height to 2¹⁴, which is the scale of the high 16 bits.
    let heights = running_sum(low_halves, 0);
    let coverage = ((heights + *carry) << 2) - areas;
    *carry += S::i16s::splat(simd, heights[S::i16s::LEN - 1]);
    grey_levels::<S>(coverage)
}

/// Multiplies by 255/2¹⁴, which is (1 − 1/256)/64, and rounds. Rounding in the deposits can take the
/// coverage just past 2¹⁴, so the result is capped.
#[inline(always)]
fn grey_levels<S: Simd>(coverage: S::i16s) -> S::u16s {
    let coverage = coverage.unsigned_abs();
    ((coverage - (coverage >> 8) + 32) >> 6).min(255)
}

#[inline(always)]
fn low_bytes<S: Simd>(first: S::u16s, second: S::u16s) -> S::u8s {
    first.relaxed_narrow(second)
}
