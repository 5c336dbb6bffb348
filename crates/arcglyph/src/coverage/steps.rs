//! Cuts long chords into steps that span at most a pixel on each axis.

use alloc::vec::Vec;

use arcglyph_core::lanes::{
    Chain, Points, count_lanes, lane_numbers, load, make_room, splat, store,
};
use fearless_simd::prelude::*;

use super::grid::GRID;
use super::ledges::{Ledge, SHORTEST_LEDGE};
use crate::limits::{Limit, MAX_CHORDS};

/// Keeps a step within a pixel after both its ends are snapped to the grid, which can add
/// 1/4096 of a pixel to it.
const STEPS_PER_PIXEL: f32 = 1.001;

/// Gives each long chord the weight zero, and appends its steps, or adds it to `ledges`. A vertical
/// chord deposits nothing, so it is left as it is. `long` is scratch memory.
#[inline(always)]
pub(super) fn cut_long_chords<S: Simd>(
    simd: S,
    chain: &mut Chain,
    ledges: &mut Vec<Ledge>,
    long: &mut Vec<f32>,
) -> Result<(), Limit> {
    make_room(long, chain.len);
    let mut count = 0;
    for index in (0..chain.len).step_by(S::f32s::LEN) {
        let chord = chain.vertices(simd, index + 1) - chain.vertices(simd, index);
        let weight: S::f32s = load(simd, &chain.weight, index);
        let is_long = chord.extent().simd_gt(1.0) & (chord.x * weight).simd_ne(0.0);
        store(
            (lane_numbers(simd) + index as i32 as f32).compress(is_long),
            long,
            count,
        );
        count += count_lanes::<S>(is_long);
    }

    let mut spanned = 0;
    for &link in &long[..count] {
        let link = link as i32 as usize;
        let (start, end) = (chain.vertex(link), chain.vertex(link + 1));
        let weight = core::mem::take(&mut chain.weight[link]);
        if start.y == end.y && (end.x - start.x).abs() >= SHORTEST_LEDGE {
            ledges.push(Ledge::new(start, end, weight));
            spanned += (end.x - start.x).abs() as usize;
            continue;
        }
        let weight = splat(simd, weight);
        let (start, end) = (Points::splat(simd, start), Points::splat(simd, end));
        let steps = ((end - start).extent() * STEPS_PER_PIXEL).ceil();
        let step = (end - start).times(steps.recip());

        // The first link is the jump to the chord's start.
        let links = steps.to_int::<S::i32s>()[0] as usize + 1;
        if chain.len + spanned + links > MAX_CHORDS {
            return Err(Limit::Chords);
        }
        let mut room = chain.room(links);
        let mut taken = lane_numbers(simd);
        for first in (0..links).step_by(S::f32s::LEN) {
            let vertex = Points::select(
                taken.simd_lt(steps),
                (start + step.times(taken)).snapped(GRID),
                end,
            );
            room.store(first, vertex, weight * taken.min(1.0));
            taken += S::f32s::LEN as f32;
        }
        chain.len += links;
    }
    chain.pad();
    ledges.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
    match chain.len + spanned > MAX_CHORDS {
        true => Err(Limit::Chords),
        false => Ok(()),
    }
}
