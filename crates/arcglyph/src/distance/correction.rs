//! Mends the specks and notches of a multi-channel field.
//!
//! Between two texels whose channels belong to unrelated sides, the median can swing to the wrong sign. A
//! texel whose channels are made equal cannot cause that, but no longer holds a corner. So each suspect is
//! tried: the field is interpolated as a shader would do it, and compared with the true fill.

use alloc::vec::Vec;

use arcglyph_core::Point;

use super::probe::Area;
use crate::fit::ArcOutline;
use crate::scanline;

/// A *cell* lies between the centres of four texels, and is sampled this many times each way.
const SAMPLES: usize = 8;

/// Along a curve, interpolation itself puts a sample or two on the wrong side.
const FEW_ERRORS: u8 = 2;

/// A distance changes by at most one for each pixel. This allows for rounding.
const STEEPEST: f32 = 1.1;

/// Signed distances, positive inside.
#[derive(Clone, Copy)]
pub(super) struct Texel {
    pub channels: [f32; 3],
    pub distance: f32,
}

#[inline]
fn median([a, b, c]: [f32; 3]) -> f32 {
    // `f32::min` would spend more on NaN, which cannot occur.
    let (low, high) = if a < b { (a, b) } else { (b, a) };
    let capped = if c < high { c } else { high };
    if capped > low { capped } else { low }
}

struct Field<'a> {
    texels: &'a mut [Texel],
    width: usize,
    height: usize,
    /// For the cell whose top left texel has this index: a bit for each sample that is truly inside,
    truth: Vec<[u8; SAMPLES]>,
    /// and how many samples the field has wrong.
    errors: Vec<u8>,
}

pub(super) fn correct(texels: &mut [Texel], area: &Area, lines: &ArcOutline) {
    for texel in texels.iter_mut() {
        if median(texel.channels) * texel.distance < 0.0 {
            texel.channels = [texel.distance; 3];
        }
    }
    let mut field = Field {
        texels,
        width: area.width,
        height: area.height,
        truth: true_samples(area, lines),
        errors: vec![0; area.len()],
    };
    let cells = || {
        (0..area.height - 1)
            .flat_map(|row| (0..area.width - 1).map(move |column| row * area.width + column))
    };
    for cell in cells() {
        field.errors[cell] = field.count_errors(cell);
    }
    cells().for_each(|cell| field.mend_swings(cell));
    cells().for_each(|cell| field.mend_errors(cell));
}

fn true_samples(area: &Area, lines: &ArcOutline) -> Vec<[u8; SAMPLES]> {
    let mut cells = vec![[0u8; SAMPLES]; area.len()];
    let in_samples =
        |point: Point| (point - area.first_centre) * SAMPLES as f64 - Point::new(0.5, 0.5);
    for line in lines.arcs() {
        let (start, end) = (in_samples(line.start()), in_samples(line.end()));
        for scanline::Crossing { row, x, .. } in
            scanline::crossings(start, end, area.height * SAMPLES)
        {
            let column = (libm::ceil(x) as usize).min(area.width * SAMPLES - 1);
            cells[row / SAMPLES * area.width + column / SAMPLES][row % SAMPLES] ^=
                0xFF << (column % SAMPLES);
        }
    }
    // A crossing has turned over the rest of its cell's row, and must do so to all the cells after it.
    for row in cells.chunks_mut(area.width) {
        let mut carried = [0; SAMPLES];
        for cell in row {
            *cell = core::array::from_fn(|line| cell[line] ^ carried[line]);
            carried = cell.map(|bits| (bits as i8 >> 7) as u8);
        }
    }
    cells
}

impl Field<'_> {
    fn corners(&self, cell: usize) -> [usize; 4] {
        [cell, cell + 1, cell + self.width, cell + self.width + 1]
    }

    fn count_errors(&self, cell: usize) -> u8 {
        let [a, b, c, d] = self.corners(cell).map(|index| self.texels[index].channels);
        // The median is positive where two channels are.
        let [red, green, blue] = [0, 1, 2].map(|i| positive_samples([a[i], b[i], c[i], d[i]]));
        let inside = red & green | blue & (red | green);
        (inside ^ u64::from_le_bytes(self.truth[cell])).count_ones() as u8
    }

    /// Evens the texels between which the median swings, wherever that harms no edge. Such a swing shows
    /// as a haze, or in an outline or a glow, even if it does not reach zero.
    fn mend_swings(&mut self, cell: usize) {
        let [a, b, c, d] = self.corners(cell);
        let diagonal = core::f32::consts::SQRT_2;
        for (pair, length) in [
            ([a, b], 1.0),
            ([a, c], 1.0),
            ([a, d], diagonal),
            ([b, c], diagonal),
        ] {
            for index in pair {
                if !swings(pair.map(|index| self.texels[index].channels), length) {
                    break;
                }
                let even = [median(self.texels[index].channels); 3];
                if self.gain(index, even) >= 0 {
                    self.set(index, even);
                }
            }
        }
    }

    /// Gives a cell's corners their true distance, the most helpful first, for as long as that helps.
    fn mend_errors(&mut self, cell: usize) {
        while self.errors[cell] > FEW_ERRORS {
            let tries = self
                .corners(cell)
                .map(|index| (self.gain(index, [self.texels[index].distance; 3]), index));
            let Some((1.., index)) = tries.into_iter().max() else {
                return;
            };
            self.set(index, [self.texels[index].distance; 3]);
        }
    }

    fn cells_around(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let (row, column, width) = (index / self.width, index % self.width, self.width);
        let rows = row.saturating_sub(1)..(row + 1).min(self.height - 1);
        rows.flat_map(move |row| {
            (column.saturating_sub(1)..(column + 1).min(width - 1))
                .map(move |column| row * width + column)
        })
    }

    /// How many fewer samples would be wrong if a texel had these channels.
    fn gain(&mut self, index: usize, channels: [f32; 3]) -> i32 {
        if self.texels[index].channels == channels {
            return 0;
        }
        let old = core::mem::replace(&mut self.texels[index].channels, channels);
        let gain = |cell: usize| i32::from(self.errors[cell]) - i32::from(self.count_errors(cell));
        let gain = self.cells_around(index).map(gain).sum();
        self.texels[index].channels = old;
        gain
    }

    fn set(&mut self, index: usize, channels: [f32; 3]) {
        self.texels[index].channels = channels;
        for cell in self.cells_around(index) {
            self.errors[cell] = self.count_errors(cell);
        }
    }
}

/// A bit for each sample at which one channel is positive, given its value at the cell's corners.
#[inline]
fn positive_samples(corners: [f32; 4]) -> u64 {
    match corners.iter().filter(|&&value| value > 0.0).count() {
        0 => return 0,
        4 => return u64::MAX,
        _ => {}
    }
    let [a, b, c, d] = corners;
    let shares: [f32; SAMPLES] = core::array::from_fn(|i| (i as f32 + 0.5) / SAMPLES as f32);
    u64::from_le_bytes(shares.map(|down| {
        let (left, right) = (a + (c - a) * down, b + (d - b) * down);
        let is_positive = shares.map(|across| left + (right - left) * across > 0.0);
        (0..SAMPLES).fold(0, |bits, i| bits | u8::from(is_positive[i]) << i)
    }))
}

/// Whether the median goes further between two texels than a distance could. It turns only where two
/// channels cross.
#[inline]
fn swings([from, to]: [[f32; 3]; 2], length: f32) -> bool {
    [(0, 1), (1, 2), (2, 0)].into_iter().any(|(i, j)| {
        let (before, after) = (from[i] - from[j], to[i] - to[j]);
        if before * after >= 0.0 {
            return false;
        }
        let share = before / (before - after);
        let between = median([0, 1, 2].map(|k| from[k] + (to[k] - from[k]) * share));
        let (first, last) = (between - median(from), between - median(to));
        let most = STEEPEST * length;
        first * last > 0.0 && (first.abs() > most * share || last.abs() > most * (1.0 - share))
    })
}
