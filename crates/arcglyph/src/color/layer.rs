//! One tile's worth of pixels.

use arcglyph_core::lanes::{MAX_LANES, first_lanes, load, store};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::mask::Mask;
use super::pixels::{Source, luminance, over, rounded, scaled, straightened, unpack};
use crate::{PixelMode, Placement};

/// Regions are given from the tile's corner. What lies outside the one last cleared means nothing.
#[derive(Debug, Default)]
pub(super) struct Layer {
    pixels: Vec<u32>,
    /// Longer than a row by a vector, so that a row's last vector does not reach into the next.
    stride: usize,
    /// The finished pixels.
    bytes: Vec<u8>,
}

/// Changes a vector of a layer's pixels.
pub(super) trait Painting {
    /// As [`Source::IS_COSTLY`].
    const IS_COSTLY: bool;

    /// `at` is the column and row, and `levels` the mask there.
    fn apply<S: Simd>(
        &self,
        simd: S,
        at: (usize, usize),
        levels: S::u32s,
        below: S::u32s,
    ) -> S::u32s;
}

struct Over<'a, T>(&'a T);

impl<T: Source> Painting for Over<'_, T> {
    const IS_COSTLY: bool = T::IS_COSTLY;

    #[inline(always)]
    fn apply<S: Simd>(
        &self,
        simd: S,
        (column, row): (usize, usize),
        levels: S::u32s,
        below: S::u32s,
    ) -> S::u32s {
        over::<S>(scaled::<S>(self.0.pixels(simd, column, row), levels), below)
    }
}

impl Layer {
    pub fn clear(&mut self, tile: Placement, region: Placement) {
        self.stride = tile.width() as usize + MAX_LANES;
        let len = self.stride * tile.height() as usize;
        if self.pixels.len() < len {
            self.pixels.resize(len, 0);
        }
        // Whole rows, as one long fill is quicker than many short ones.
        self.pixels[-region.top() as usize * self.stride..-region.bottom() as usize * self.stride]
            .fill(0);
    }

    pub fn set(&mut self, column: usize, row: usize, pixel: u32) {
        self.pixels[row * self.stride + column] = pixel;
    }

    /// Lays `source` over the layer, as far as the mask lets it.
    #[inline(always)]
    pub fn cover<S: Simd>(&mut self, simd: S, mask: &Mask<'_>, source: &impl Source) {
        self.paint(simd, mask, &Over(source));
    }

    /// Past the right side of the mask's region, a vector's levels are zero.
    #[inline(always)]
    pub fn paint<S: Simd, P: Painting>(&mut self, simd: S, mask: &Mask<'_>, painting: &P) {
        let (left, top) = (mask.region.left() as usize, -mask.region.top() as usize);
        let (width, lanes) = (mask.region.width() as usize, S::u32s::LEN);
        let padded = width.next_multiple_of(lanes);
        for row in 0..mask.region.height() as usize {
            let levels = mask.levels[row * mask.stride..][..padded].chunks_exact(lanes);
            let pixels =
                self.pixels[(top + row) * self.stride + left..][..padded].chunks_exact_mut(lanes);
            let mut column = 0;
            for (levels, pixels) in levels.zip(pixels) {
                let mut wide = [0; MAX_LANES];
                for lane in 0..lanes {
                    wide[lane] = u32::from(levels[lane]);
                }
                let levels = first_lanes(simd, width - column)
                    .select(load(simd, &wide, 0), S::u32s::splat(simd, 0));
                if !P::IS_COSTLY || levels.simd_ne(0).any_true() {
                    let below = S::u32s::from_slice(simd, pixels);
                    painting
                        .apply(simd, (left + column, top + row), levels, below)
                        .store_slice(pixels);
                }
                column += lanes;
            }
        }
    }

    /// The layer as a source, at an opacity from 0 to 1.
    pub fn faded(&self, opacity: f32) -> Faded<'_> {
        Faded {
            layer: self,
            level: (opacity * 255.0 + 0.5) as u8,
        }
    }

    /// The rows of `region`: as RGBA with straight alpha, or for grey as how much each pixel would
    /// darken white paper.
    pub fn finish(
        &mut self,
        level: Level,
        mode: PixelMode,
        region: Placement,
    ) -> impl Iterator<Item = &[u8]> {
        let (left, top) = (region.left() as usize, -region.top() as usize);
        let (width, height) = (region.width() as usize, region.height() as usize);
        let (depth, first) = (mode.bytes_per_pixel(), top * self.stride + left);
        let stride = 4 * (width + MAX_LANES);
        if self.bytes.len() < stride * height {
            self.bytes.resize(stride * height, 0);
        }
        dispatch!(level, simd => for (row, bytes) in self.bytes.chunks_exact_mut(stride).take(height).enumerate() {
            finish_row(simd, &self.pixels[first + row * self.stride..], width, mode, bytes);
        });
        self.bytes
            .chunks_exact(stride)
            .take(height)
            .map(move |row| &row[..depth * width])
    }
}

#[inline(always)]
fn finish_row<S: Simd>(simd: S, pixels: &[u32], width: usize, mode: PixelMode, bytes: &mut [u8]) {
    for column in (0..width).step_by(S::u32s::LEN) {
        let pixels: S::u32s = load(simd, pixels, column);
        if mode == PixelMode::Rgba {
            let pixels = straightened(simd, pixels);
            let pixels = if cfg!(target_endian = "big") {
                pixels.swap_bytes()
            } else {
                pixels
            };
            store(pixels.bitcast::<S::u8s>(), bytes, 4 * column);
        } else {
            let channels = unpack::<S>(pixels);
            let ink = rounded::<S>((channels[3] - luminance::<S>(channels)).max(0.0) * 255.0);
            for (byte, &ink) in bytes[column..].iter_mut().zip(ink.as_slice()) {
                *byte = ink as u8;
            }
        }
    }
}

pub(super) struct Faded<'a> {
    layer: &'a Layer,
    level: u8,
}

impl Source for Faded<'_> {
    const IS_COSTLY: bool = false;

    #[inline(always)]
    fn pixels<S: Simd>(&self, simd: S, column: usize, row: usize) -> S::u32s {
        let pixels = load(simd, &self.layer.pixels, row * self.layer.stride + column);
        match self.level {
            255 => pixels,
            level => scaled::<S>(pixels, S::u32s::splat(simd, level.into())),
        }
    }
}
