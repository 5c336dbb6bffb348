//! Arithmetic on vectors of pixels. A pixel is a `u32` with red in its low byte and alpha in its
//! high one, premultiplied. Only exact operations are used, so every vector width gives the same bits.

use arcglyph_font::artwork::Ink;
use fearless_simd::prelude::*;

/// Red, green, blue and alpha, each from 0 to 1.
pub(super) type Channels<S> = [<S as Simd>::f32s; 4];

/// What is painted through a mask.
pub(super) trait Source {
    /// Whether every pixel is known to hide what is below it.
    fn is_opaque(&self) -> bool;

    /// The pixels from a column of a tile's row on.
    fn pixels<S: Simd>(&self, simd: S, column: usize, row: usize) -> S::u32s;
}

pub(super) struct Solid(u32);

impl Solid {
    pub fn new([red, green, blue, alpha]: Ink) -> Self {
        Self(u32::from_le_bytes(
            [red, green, blue, 1.0].map(|level| (level * alpha * 255.0 + 0.5) as u8),
        ))
    }
}

impl Source for Solid {
    #[inline(always)]
    fn is_opaque(&self) -> bool {
        self.0 >> 24 == 0xFF
    }

    #[inline(always)]
    fn pixels<S: Simd>(&self, simd: S, _: usize, _: usize) -> S::u32s {
        S::u32s::splat(simd, self.0)
    }
}

/// Multiplies every channel by `levels / 255`, rounded. Two channels share a lane at a time.
#[inline(always)]
pub(super) fn scaled<S: Simd>(pixels: S::u32s, levels: S::u32s) -> S::u32s {
    let levels: S::u16s = (levels | (levels << 16)).bitcast();
    let pixels: S::u16s = pixels.bitcast();
    let (even, odd) = ((pixels & 0xFF) * levels + 128, (pixels >> 8) * levels + 128);
    // Adding a 256th makes the division by 256 one by 255.
    (((even + (even >> 8)) >> 8) | ((odd + (odd >> 8)) & 0xFF00)).bitcast()
}

/// Source-over. No channel exceeds its alpha, so no sum overflows.
#[inline(always)]
pub(super) fn over<S: Simd>(above: S::u32s, below: S::u32s) -> S::u32s {
    above + scaled::<S>(below, (above >> 24) ^ 0xFF)
}

/// The channel at `shift`, from 0 to 255.
#[inline(always)]
pub(super) fn channel<S: Simd>(pixels: S::u32s, shift: u32) -> S::f32s {
    ((pixels >> shift) & 0xFF).bitcast::<S::i32s>().to_float()
}

#[inline(always)]
pub(super) fn unpack<S: Simd>(pixels: S::u32s) -> Channels<S> {
    const UNIT: f32 = 1.0 / 255.0;
    [
        channel::<S>(pixels, 0) * UNIT,
        channel::<S>(pixels, 8) * UNIT,
        channel::<S>(pixels, 16) * UNIT,
        channel::<S>(pixels, 24) * UNIT,
    ]
}

/// Rounds a level from 0 to 255.
#[inline(always)]
pub(super) fn rounded<S: Simd>(level: S::f32s) -> S::u32s {
    (level + 0.5).to_int::<S::i32s>().bitcast()
}

/// Packs premultiplied channels, none of which may be NaN, and keeps each within its alpha.
#[inline(always)]
pub(super) fn pack<S: Simd>([red, green, blue, alpha]: Channels<S>) -> S::u32s {
    let alpha = alpha.max(0.0).min(1.0);
    rounded::<S>(red.max(0.0).min(alpha) * 255.0)
        | (rounded::<S>(green.max(0.0).min(alpha) * 255.0) << 8)
        | (rounded::<S>(blue.max(0.0).min(alpha) * 255.0) << 16)
        | (rounded::<S>(alpha * 255.0) << 24)
}

/// From premultiplied to straight alpha.
#[inline(always)]
pub(super) fn straightened<S: Simd>(simd: S, pixels: S::u32s) -> S::u32s {
    // Alpha is 0 or 255 if it is all copies of its top bit, and then there is nothing to do.
    let alpha = pixels.bitcast::<S::i32s>() >> 24;
    if alpha.simd_eq(alpha >> 8).all_true() {
        return pixels;
    }
    let factor = S::f32s::splat(simd, 255.0) / channel::<S>(pixels, 24).max(1.0);
    rounded::<S>(channel::<S>(pixels, 0) * factor)
        | (rounded::<S>(channel::<S>(pixels, 8) * factor) << 8)
        | (rounded::<S>(channel::<S>(pixels, 16) * factor) << 16)
        | (pixels & 0xFF00_0000)
}

/// The luminance of sRGB, as <https://www.w3.org/TR/css-masking-1/#MaskValues> weighs it.
#[inline(always)]
pub(super) fn luminance<S: Simd>([red, green, blue, _]: Channels<S>) -> S::f32s {
    red * 0.2125 + green * 0.7154 + blue * 0.0721
}
