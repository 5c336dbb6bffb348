//! Multi-channel distance fields, after Viktor Chlumský's *Shape Decomposition for Multi-channel Distance
//! Fields* (2015).
//!
//! Each channel measures to its own sides, drawn on straight past their ends. Near a corner each is
//! then linear, which interpolation keeps, and their median has the corner sharp.

use alloc::vec::Vec;

use arcglyph_core::lanes::{MAX_LANES, load, splat, store};
use fearless_simd::{Level, dispatch, prelude::*};

use super::Boundary;
use super::channels::Sides;
use super::correction::{Texel, correct};
use super::probe::{Area, Probe};
use crate::{Bitmap, PixelMode, Placement};

/// Past a corner, two sides are equally near. The one that is further to the side of the pixel has the
/// right sign, so this share of that distance is taken off. It is well above rounding and below a level.
const TIE_BREAK: f32 = 1.0 / 1024.0;

/// Two sides are rivals where a pixel of each is within this distance of its own.
const THIN: f32 = 2.0;

/// For each pixel, how near the nearest arc so far is, and a value that goes with that.
struct Nearest {
    distances: Vec<f32>,
    values: Vec<f32>,
}

impl Nearest {
    fn new(area: &Area, reach: f32) -> Self {
        Self {
            distances: vec![reach; area.len() + MAX_LANES],
            values: vec![f32::NAN; area.len() + MAX_LANES],
        }
    }

    #[inline(always)]
    fn offer<S: Simd>(&mut self, simd: S, index: usize, distance: S::f32s, value: S::f32s) {
        let known: S::f32s = load(simd, &self.distances, index);
        let old: S::f32s = load(simd, &self.values, index);
        let is_nearer = distance.simd_lt(known);
        store(
            is_nearer.select(distance, known),
            &mut self.distances,
            index,
        );
        store(is_nearer.select(value, old), &mut self.values, index);
    }
}

pub(crate) fn field(
    level: Level,
    boundary: &Boundary,
    placement: Placement,
    spread: f32,
) -> Bitmap {
    let area = Area::of(placement);
    // A right angle's mitre reaches √2 spreads, and a pixel is interpolated with others up to √2 away.
    let reach = 1.5 * (spread + 1.0);
    let mut sides = Sides::of(&boundary.arcs);

    let mut nearest = Nearest::new(&area, reach);
    dispatch!(level, simd => for &(arc, side) in &sides.arcs {
        measure_sides(simd, &Probe::new(arc, &area, spread.max(THIN)), side, &mut nearest);
    });
    note_rivals(&nearest, &area, &mut sides);

    let left_out = sides.left_out_channels();
    let mut channels = [(); 3].map(|()| Nearest::new(&area, reach));
    dispatch!(level, simd => for &(arc, side) in &sides.arcs {
        measure_channels(simd, &Probe::new(arc, &area, reach), left_out[side], &mut channels);
    });

    let pixels = boundary
        .inside(&area)
        .into_iter()
        .take(area.len())
        .enumerate();
    let mut texels: Vec<_> = pixels
        .map(|(index, is_inside)| {
            let sign = if is_inside { 1.0 } else { -1.0 };
            let channel = |channel: &Nearest| match channel.values[index] {
                value if value.is_nan() => sign * spread,
                value => value.clamp(-spread, spread),
            };
            Texel {
                channels: channels.each_ref().map(channel),
                distance: sign * nearest.distances[index].min(spread),
            }
        })
        .collect();
    drop((nearest, channels));
    correct(&mut texels, &area, &boundary.lines);

    let mut bitmap = Bitmap::default();
    bitmap.blank(placement, PixelMode::Rgba);
    for (bytes, texel) in bitmap.data_mut().as_chunks_mut().0.iter_mut().zip(texels) {
        let [red, green, blue] = texel.channels;
        *bytes = [red, green, blue, texel.distance]
            .map(|value| (128.0 + value * (127.5 / spread)) as u8);
    }
    bitmap
}

#[inline(always)]
fn measure_sides<S: Simd>(simd: S, probe: &Probe, side: usize, nearest: &mut Nearest) {
    for row in probe.rows() {
        for column in probe.columns::<S>() {
            let found = probe.measure(simd, row, column);
            nearest.offer(simd, found.index, found.distance, splat(simd, side as f32));
        }
    }
}

#[inline(always)]
fn measure_channels<S: Simd>(simd: S, probe: &Probe, left_out: usize, channels: &mut [Nearest; 3]) {
    for row in probe.rows() {
        for column in probe.columns::<S>() {
            let found = probe.measure(simd, row, column);
            let distance = found.distance - found.beside.abs() * TIE_BREAK;
            for other in 1..3 {
                channels[(left_out + other) % 3].offer(simd, found.index, distance, found.beside);
            }
        }
    }
}

/// Finds the sides that face each other: those that are nearest to two neighbouring pixels.
fn note_rivals(nearest: &Nearest, area: &Area, sides: &mut Sides<'_>) {
    let Nearest { distances, values } = nearest;
    for index in (0..area.len()).filter(|&index| distances[index] < THIN) {
        let right = Some(index + 1).filter(|next| next % area.width != 0);
        let below = Some(index + area.width).filter(|&next| next < area.len());
        for other in right.into_iter().chain(below) {
            if distances[other] < THIN {
                let thinness = f64::from(2.0 * THIN - distances[index] - distances[other]);
                sides.add_rivalry(
                    values[index] as usize,
                    values[other] as usize,
                    thinness * thinness,
                );
            }
        }
    }
}
