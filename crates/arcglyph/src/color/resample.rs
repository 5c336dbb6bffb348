//! Scales, turns and slants a bitmap.
//!
//! A pixel is a weighted mean of the bitmap's pixels around its centre. The filter widens as the
//! bitmap shrinks, so that none is passed over. At its own size and place, a bitmap is copied exactly.

use alloc::vec::Vec;

use arcglyph_core::{Affine, Point};
use arcglyph_font::artwork::Picture;

use super::layer::Layer;
use crate::Placement;

/// Writes the picture over `region` of a layer. `map` leads from the picture's pixels to the layer's.
pub(super) fn draw(picture: &Picture, map: Affine, region: Placement, layer: &mut Layer) {
    let Some(back) = map.inverse() else {
        return;
    };
    let [a, b, c, d, ..] = back.coefficients();
    let axis = |step: Point, side: u32| Axis {
        span: step.length() as f32,
        side: side as usize,
        is_crisp: picture.is_crisp,
    };
    let (across, down) = (
        axis(Point::new(a, c), picture.size[0]),
        axis(Point::new(b, d), picture.size[1]),
    );
    let centre =
        |column: usize, row: usize| back.apply(Point::new(column as f64 + 0.5, row as f64 + 0.5));
    let (columns, rows) = (
        region.left() as usize..region.right() as usize,
        -region.top() as usize..-region.bottom() as usize,
    );
    let (mut x_taps, mut y_taps) = (Taps::default(), Taps::default());
    let pixel = |x: usize, y: usize| picture.pixels[y * across.side + x].map(f32::from);

    if b == 0.0 && c == 0.0 {
        // Upright, it can be filtered down and then across.
        let x_taps: Vec<_> = columns
            .clone()
            .map(|column| across.taps(centre(column, 0).x, Taps::default()))
            .collect();
        let firsts = x_taps.iter().map(|taps| taps.first);
        let ends = x_taps.iter().map(|taps| taps.first + taps.weights.len());
        let used = firsts.min().unwrap_or(0)..ends.max().unwrap_or(0);
        let mut line = vec![[0.0; 4]; across.side];
        for row in rows {
            y_taps = down.taps(centre(0, row).y, y_taps);
            line[used.clone()].fill([0.0; 4]);
            for (y, &weight) in (y_taps.first..).zip(&y_taps.weights) {
                let source = picture.pixels[y * across.side..][used.clone()].as_flattened();
                for (sum, &level) in line[used.clone()].as_flattened_mut().iter_mut().zip(source) {
                    *sum += weight * f32::from(level);
                }
            }
            for (column, taps) in columns.clone().zip(&x_taps) {
                layer.set(column, row, packed(taps.sum(|x| line[x])));
            }
        }
        return;
    }
    // A sliver of a map would have every pixel read the whole picture.
    let [across, down] = [across, down].map(|axis| Axis {
        span: axis
            .span
            .min(MOST_SLANT * libm::sqrt((a * d - b * c).abs()) as f32),
        ..axis
    });
    for row in rows {
        for column in columns.clone() {
            let at = centre(column, row);
            (x_taps, y_taps) = (across.taps(at.x, x_taps), down.taps(at.y, y_taps));
            layer.set(
                column,
                row,
                packed(y_taps.sum(|y| x_taps.sum(|x| pixel(x, y)))),
            );
        }
    }
}

/// How many times wider than a pixel's mean side the filter may be.
const MOST_SLANT: f32 = 4.0;

/// One of the picture's two axes.
#[derive(Clone, Copy)]
struct Axis {
    /// How many of the picture's pixels one of the layer's spans.
    span: f32,
    side: usize,
    is_crisp: bool,
}

/// The weights of some pixels in a row or a column, which add up to one.
#[derive(Default)]
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

impl Axis {
    /// The taps around `centre`, in the memory of `taps`.
    fn taps(self, centre: f64, mut taps: Taps) -> Taps {
        let (centre, width) = (
            (centre as f32).clamp(0.0, self.side as f32),
            self.span.max(1.0),
        );
        let reach = if self.is_crisp {
            self.span / 2.0
        } else {
            2.0 * width
        };
        let weight = |index: usize| match self.is_crisp {
            // The length that the two pixels share.
            true => ((index + 1) as f32).min(centre + reach) - (index as f32).max(centre - reach),
            false => catmull_rom((index as f32 + 0.5 - centre).abs() / width),
        };
        taps.first = ((centre - reach) as usize).min(self.side - 1);
        taps.weights.clear();
        taps.weights
            .extend((taps.first..=((centre + reach) as usize).min(self.side - 1)).map(weight));
        // The picture's edge is drawn by its shape, so only the pixels within it are weighed.
        let total = taps.weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        taps.weights.iter_mut().for_each(|weight| *weight /= total);
        taps
    }
}

impl Taps {
    fn sum(&self, pixel: impl Fn(usize) -> [f32; 4]) -> [f32; 4] {
        (self.first..)
            .zip(&self.weights)
            .fold([0.0; 4], |sum, (index, weight)| {
                let pixel = pixel(index);
                [0, 1, 2, 3].map(|channel| sum[channel] + weight * pixel[channel])
            })
    }
}

/// The cubic that is 1 at a distance of 0, and 0 at every other whole distance.
fn catmull_rom(distance: f32) -> f32 {
    match distance {
        ..1.0 => (1.5 * distance - 2.5) * distance * distance + 1.0,
        ..2.0 => ((-0.5 * distance + 2.5) * distance - 4.0) * distance + 2.0,
        _ => 0.0,
    }
}

/// The filter overshoots at an edge, and no channel may exceed its alpha.
fn packed(levels: [f32; 4]) -> u32 {
    let levels = levels.map(|level| (level + 0.5) as u8);
    u32::from_le_bytes(levels.map(|level| level.min(levels[3])))
}
