//! One tile's worth of pixels.

use alloc::vec::Vec;

use arcglyph_core::lanes::{MAX_LANES, first_lanes, load};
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
    /// `at` is the column and row, and `levels` the mask there.
    fn apply<S: Simd>(
        &self,
        simd: S,
        at: (usize, usize),
        levels: S::u32s,
        below: S::u32s,
    ) -> S::u32s;

    /// What the pixels become where the mask is full, if that does not depend on what is below.
    #[inline(always)]
    fn replacement<S: Simd>(&self, _: S, _: (usize, usize)) -> Option<S::u32s> {
        None
    }
}

struct Over<'a, T>(&'a T);

impl<T: Source> Painting for Over<'_, T> {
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

    #[inline(always)]
    fn replacement<S: Simd>(&self, simd: S, (column, row): (usize, usize)) -> Option<S::u32s> {
        match self.0.is_opaque() {
            true => Some(self.0.pixels(simd, column, row)),
            false => None,
        }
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
    pub fn paint<S: Simd>(&mut self, simd: S, mask: &Mask<'_>, painting: &impl Painting) {
        let (left, top) = (mask.region.left() as usize, -mask.region.top() as usize);
        let (width, lanes) = (mask.region.width() as usize, S::u32s::LEN);
        let padded = width.next_multiple_of(lanes);
        let none = S::u32s::splat(simd, 0);
        let in_last = first_lanes(simd, width + lanes - padded).select(!none, none);
        let rows = self.pixels[top * self.stride..].chunks_mut(self.stride);
        for (row, pixels) in rows.take(mask.region.height() as usize).enumerate() {
            let levels = mask.levels[row * mask.stride..][..padded].chunks_exact(lanes);
            let pixels = pixels[left..][..padded].chunks_exact_mut(lanes);
            for (index, (levels, pixels)) in levels.zip(pixels).enumerate() {
                let mut wide = [0; MAX_LANES];
                for lane in 0..lanes {
                    wide[lane] = u32::from(levels[lane]);
                }
                let mut levels: S::u32s = load(simd, &wide, 0);
                if (index + 1) * lanes == padded {
                    levels &= in_last;
                }
                // Most vectors are wholly outside the shape, or wholly inside.
                if levels.simd_eq(0).all_true() {
                    continue;
                }
                let at = (left + index * lanes, top + row);
                if levels.simd_eq(255).all_true()
                    && let Some(replacement) = painting.replacement(simd, at)
                {
                    replacement.store_slice(pixels);
                } else {
                    let below = S::u32s::from_slice(simd, pixels);
                    painting.apply(simd, at, levels, below).store_slice(pixels);
                }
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
    let lanes = S::u32s::LEN;
    let vectors = pixels[..width.next_multiple_of(lanes)].chunks_exact(lanes);
    if mode == PixelMode::Rgba {
        for (pixels, bytes) in vectors.zip(bytes.chunks_exact_mut(4 * lanes)) {
            let mut pixels = straightened(simd, S::u32s::from_slice(simd, pixels));
            if cfg!(target_endian = "big") {
                pixels = pixels.swap_bytes();
            }
            pixels.bitcast::<S::u8s>().store_slice(bytes);
        }
        return;
    }
    for (pixels, bytes) in vectors.zip(bytes.chunks_exact_mut(lanes)) {
        let channels = unpack::<S>(S::u32s::from_slice(simd, pixels));
        let ink = rounded::<S>((channels[3] - luminance::<S>(channels)).max(0.0) * 255.0);
        for (byte, &ink) in bytes.iter_mut().zip(ink.as_slice()) {
            *byte = ink as u8;
        }
    }
}

pub(super) struct Faded<'a> {
    layer: &'a Layer,
    level: u8,
}

impl Source for Faded<'_> {
    fn is_opaque(&self) -> bool {
        false
    }

    #[inline(always)]
    fn pixels<S: Simd>(&self, simd: S, column: usize, row: usize) -> S::u32s {
        let pixels = load(simd, &self.layer.pixels, row * self.layer.stride + column);
        match self.level {
            255 => pixels,
            level => scaled::<S>(pixels, S::u32s::splat(simd, level.into())),
        }
    }
}
