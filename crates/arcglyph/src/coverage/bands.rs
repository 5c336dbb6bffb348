//! Groups deposits by band: a stretch of cells small enough for the processor's nearest cache.
//!
//! Deposits follow the outline, so many in a row fall in one band: a *streak*. Each band gets a linked
//! list of its streaks, which is cheaper than sorting the deposits.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::lanes::{
    count_lanes, first_lanes, load, make_room, numbers_from, previous_lanes, store,
};
use fearless_simd::prelude::*;

/// The number of cells in a band: 32 KiB of them, the size of most first-level data caches.
pub(super) const BAND: usize = 8192;

const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(super) struct Bands {
    /// The first deposit of each streak, and then the number of deposits.
    starts: Vec<i32>,
    /// For each band, its last streak.
    last: Vec<u32>,
    /// For each streak, the one before it in its band.
    earlier: Vec<u32>,
}

impl Bands {
    /// `cells` holds the cell of each of `len` deposits, and then padding.
    #[inline(always)]
    pub fn sort<S: Simd>(&mut self, simd: S, cells: &[i32], len: usize, bands: usize) {
        make_room(&mut self.starts, len);
        let (mut streaks, mut before) = (0, S::i32s::splat(simd, -1));
        for index in (0..len).step_by(S::i32s::LEN) {
            let band = load::<S, S::i32s>(simd, cells, index) >> BAND.ilog2();
            let starts =
                band.simd_ne(previous_lanes::<S>(before, band)) & first_lanes(simd, len - index);
            let numbers = numbers_from(simd, index);
            store(numbers.compress(starts), &mut self.starts, streaks);
            streaks += count_lanes::<S>(starts);
            before = band;
        }
        self.starts[streaks] = len as i32;

        self.last.clear();
        self.last.resize(bands, NONE);
        self.earlier.clear();
        self.earlier
            .extend((0..).zip(&self.starts[..streaks]).map(|(streak, &start)| {
                core::mem::replace(
                    &mut self.last[cells[start as usize] as usize / BAND],
                    streak,
                )
            }));
    }

    /// The deposits that fall in `band`.
    #[inline(always)]
    pub fn streaks(&self, band: usize) -> impl Iterator<Item = Range<usize>> {
        let some = |streak: u32| (streak != NONE).then_some(streak as usize);
        core::iter::successors(some(self.last[band]), move |&streak| {
            some(self.earlier[streak])
        })
        .map(|streak| self.starts[streak] as usize..self.starts[streak + 1] as usize)
    }
}
