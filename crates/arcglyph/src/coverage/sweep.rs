//! Adds deposits to their cells, and sums the cells down each column into grey levels.
//!
//! Summing down, not across, keeps the lanes of a vector apart, and vertical stems deposit nothing.
//! In a large glyph most blocks of cells get nothing either: those are never read, and their pixels
//! are copied from the row above.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::Point;
use arcglyph_core::lanes::{load, store};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x16};

use super::bands::{BAND, Bands};
use super::deposit::Deposits;
use super::ledges::Ledge;
use super::levels::{BLOCK, EMPTY_CELL, grey_levels, take_block};

/// Up to this many cells, summing them all is quicker than finding the touched ones.
const MOST_DENSE_CELLS: usize = 3 * BAND;

/// Pixels are stored in whole vectors, up to this far past the last.
const OVERRUN: usize = 128;

/// How a bitmap's cells are laid out: row by row, with room for edges along its bottom.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    width: usize,
    height: usize,
    /// The cells in a row: whole blocks, and for a large bitmap a power of two.
    pub stride: usize,
}

impl Layout {
    #[inline]
    pub fn new(width: u32, height: u32) -> Self {
        let (width, height) = (width as usize, height as usize);
        let stride = width.next_multiple_of(BLOCK);
        let layout = Self {
            width,
            height,
            stride,
        };
        match layout.is_dense() {
            true => layout,
            false => Self {
                stride: stride.next_power_of_two(),
                ..layout
            },
        }
    }

    /// Rows are swept in twos, and a vertex on the right edge of the last falls in one cell more.
    #[inline(always)]
    fn cells(&self) -> usize {
        self.stride * (self.height + 2) + 1
    }

    #[inline(always)]
    fn is_dense(&self) -> bool {
        self.cells() <= MOST_DENSE_CELLS
    }
}

#[derive(Debug, Default)]
pub(super) struct Sweeper {
    /// All empty between sweeps.
    cells: Vec<i32>,
    bands: Bands,
    /// For each block of a band, whether it got a deposit. All zero between sweeps.
    touched: Vec<u8>,
    /// For each column, what the rows so far cover of any pixel below them.
    above: Vec<i16>,
    /// The grey levels of a row that got nothing.
    row: Vec<u8>,
}

/// What is added to the cells.
#[derive(Clone, Copy)]
pub(super) struct Ink<'a> {
    pub deposits: &'a Deposits,
    /// From the top down.
    pub ledges: &'a [Ledge],
    /// Moves the ledges into the bitmap.
    pub shift: Point<f32>,
}

impl Sweeper {
    /// Writes the pixels over the start of `pixels`, lengthening it if need be.
    #[inline]
    pub fn sweep(&mut self, level: Level, ink: Ink<'_>, layout: Layout, pixels: &mut Vec<u8>) {
        let needed = layout.width * (layout.height + 2) + OVERRUN;
        if pixels.len() < needed {
            // The caller may reuse this buffer, so leave room to grow.
            *pixels = vec![0; needed.max(2 * pixels.len())];
        }
        match layout.is_dense() {
            true => dispatch!(level, simd => self.sweep_all(simd, ink, layout, pixels)),
            false => dispatch!(level, simd => self.sweep_touched(simd, ink, layout, pixels)),
        }
    }

    #[inline(always)]
    fn sweep_all<S: Simd>(&mut self, simd: S, ink: Ink<'_>, layout: Layout, pixels: &mut [u8]) {
        let Layout {
            width,
            height,
            stride,
        } = layout;
        let cells = aligned(&mut self.cells, layout.cells(), EMPTY_CELL);
        for ledge in ink.ledges {
            let ledge = ledge.moved(ink.shift);
            ledge.add_to(simd, &mut cells[ledge.row() * stride..]);
        }
        for (cell, amount) in ink.deposits.iter(0..ink.deposits.len) {
            cells[cell] = cells[cell].wrapping_add(amount);
        }
        // From the right, as the last block of a row spills into the start of the next.
        let (blocks, across) = (cells.as_chunks_mut().0, stride / BLOCK);
        for column in (0..across).rev() {
            let mut above = i16x16::splat(simd, 0);
            let (mut block, mut pixel) = (column, column * BLOCK);
            for _ in 0..height / 2 + 1 {
                let upper = take_block(simd, &mut blocks[block], &mut above);
                let lower = take_block(simd, &mut blocks[block + across], &mut above);
                let (upper, lower) = grey_levels(simd, [upper, lower]);
                let rows = &mut pixels[pixel..][..width + BLOCK];
                store(upper, rows, 0);
                store(lower, rows, width);
                (block, pixel) = (block + 2 * across, pixel + 2 * width);
            }
        }
    }

    #[inline(always)]
    fn sweep_touched<S: Simd>(&mut self, simd: S, ink: Ink<'_>, layout: Layout, pixels: &mut [u8]) {
        let Layout {
            width,
            height,
            stride,
        } = layout;
        let bands = layout.cells().div_ceil(BAND);
        self.bands
            .sort(simd, &ink.deposits.cells, ink.deposits.len, bands);
        let cells = &mut aligned(&mut self.cells, BAND, EMPTY_CELL)[..BAND];
        let touched = &mut aligned(&mut self.touched, BAND / BLOCK, 0)[..BAND / BLOCK];
        let above = aligned(&mut self.above, stride, 0);
        let plain_row = aligned(&mut self.row, (width + 1).next_multiple_of(S::u8s::LEN), 0);
        above.fill(0);
        plain_row.fill(0);

        let mut ledges = ink
            .ledges
            .iter()
            .map(|ledge| ledge.moved(ink.shift))
            .peekable();
        let (to_row, mut rows_begun) = (stride.trailing_zeros(), 0);
        for band in 0..bands {
            while let Some(ledge) = ledges.next_if(|ledge| ledge.row() * stride / BAND == band) {
                let (start, [first, last]) = (ledge.row() * stride % BAND, ledge.columns());
                ledge.add_to(simd, &mut cells[start..]);
                touched[(start + first) / BLOCK..=(start + last) / BLOCK].fill(1);
            }
            for streak in self.bands.streaks(band) {
                scatter(ink.deposits, streak, cells, touched);
            }
            let blocks = cells.as_chunks_mut().0;
            for group in (0..BAND / BLOCK).step_by(64) {
                let mut marked = 0;
                for part in (0..64).step_by(S::u8s::LEN) {
                    let marks: S::u8s = load(simd, touched, group + part);
                    marked |= marks.simd_eq(1).to_bitmask() << part;
                }
                touched[group..group + 64].fill(0);

                while marked != 0 {
                    let block = group + marked.trailing_zeros() as usize;
                    marked &= marked - 1;
                    let cell = band * BAND + block * BLOCK;
                    let (row, column) = (cell >> to_row, cell & (stride - 1));
                    while rows_begun <= row {
                        copy_row(simd, plain_row, &mut pixels[rows_begun * width..]);
                        rows_begun += 1;
                    }
                    let mut below = load(simd, above, column);
                    let coverage = take_block(simd, &mut blocks[block], &mut below);
                    store(below, above, column);
                    let (levels, levels_below) = grey_levels(simd, [coverage, below]);
                    store(levels, pixels, row * width + column);
                    store(levels_below, plain_row, column);
                }
            }
        }
        for row in rows_begun..height {
            copy_row(simd, plain_row, &mut pixels[row * width..]);
        }
    }
}

/// `len` of `values` from the start of a cache line, made anew of `blank` if there are too few.
#[inline(always)]
fn aligned<T: Copy>(values: &mut Vec<T>, len: usize, blank: T) -> &mut [T] {
    const LINE: usize = 64;
    if values.len() < len + LINE {
        *values = vec![blank; len + len / 2 + LINE];
    }
    let start = values.as_ptr().align_offset(LINE).min(LINE);
    &mut values[start..start + len]
}

#[inline(always)]
fn scatter(deposits: &Deposits, which: Range<usize>, cells: &mut [i32], touched: &mut [u8]) {
    for (cell, amount) in deposits.iter(which) {
        let cell = cell % BAND;
        cells[cell] = cells[cell].wrapping_add(amount);
        touched[cell / BLOCK] = 1;
    }
}

#[inline(always)]
fn copy_row<S: Simd>(simd: S, row: &[u8], pixels: &mut [u8]) {
    let targets = pixels[..row.len()].chunks_exact_mut(S::u8s::LEN);
    for (source, target) in row.chunks_exact(S::u8s::LEN).zip(targets) {
        S::u8s::from_slice(simd, source).store_slice(target);
    }
}
