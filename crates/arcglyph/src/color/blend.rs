//! Every way but source-over of putting one layer on another.
//!
//! The formulas are those of <https://www.w3.org/TR/compositing-1/>.

use arcglyph_core::lanes::splat;
use arcglyph_font::artwork::Blend;
use fearless_simd::prelude::*;

use super::layer::{Faded, Layer, Painting};
use super::mask::Mask;
use super::pixels::{Channels, Source, luminance, pack, scaled, unpack};

/// Keeps a quotient finite. It is far below one level of 255.
const TINY: f32 = 1e-9;

type Rgb<S> = [<S as Simd>::f32s; 3];

#[inline(always)]
pub(super) fn apply<S: Simd>(
    simd: S,
    mode: Blend,
    mask: &Mask<'_>,
    source: &Faded<'_>,
    layer: &mut Layer,
) {
    layer.paint(simd, mask, &Blending { mode, source });
}

struct Blending<'a> {
    mode: Blend,
    source: &'a Faded<'a>,
}

impl Painting for Blending<'_> {
    #[inline(always)]
    fn apply<S: Simd>(
        &self,
        simd: S,
        (column, row): (usize, usize),
        levels: S::u32s,
        below: S::u32s,
    ) -> S::u32s {
        let source = unpack::<S>(scaled::<S>(self.source.pixels(simd, column, row), levels));
        let blended = pack::<S>(blend(simd, self.mode, source, unpack::<S>(below)));
        levels.simd_eq(0).select(below, blended)
    }
}

#[inline(always)]
fn blend<S: Simd>(simd: S, mode: Blend, source: Channels<S>, below: Channels<S>) -> Channels<S> {
    let (none, all) = (splat(simd, 0.0), splat(simd, 1.0));
    let (source_alpha, below_alpha) = (source[3], below[3]);
    // How much of each is kept, and for a blend mode what is added where they overlap.
    let mut overlap = [none; 4];
    let (of_source, of_below) = match mode {
        Blend::Clear => (none, none),
        Blend::Source => (all, none),
        Blend::Destination => (none, all),
        Blend::SourceOver => (all, all - source_alpha),
        Blend::DestinationOver => (all - below_alpha, all),
        Blend::SourceIn => (below_alpha, none),
        Blend::DestinationIn => (none, source_alpha),
        Blend::SourceOut => (all - below_alpha, none),
        Blend::DestinationOut => (none, all - source_alpha),
        Blend::SourceAtop => (below_alpha, all - source_alpha),
        Blend::DestinationAtop => (all - below_alpha, source_alpha),
        Blend::Xor => (all - below_alpha, all - source_alpha),
        Blend::Plus => (all, all),
        Blend::LuminanceMask => (none, luminance::<S>(source)),
        _ => {
            let [red, green, blue] = mix(simd, mode, straight::<S>(source), straight::<S>(below));
            let both = source_alpha * below_alpha;
            overlap = [red * both, green * both, blue * both, both];
            (all - below_alpha, all - source_alpha)
        }
    };
    for channel in 0..4 {
        overlap[channel] += source[channel] * of_source + below[channel] * of_below;
    }
    overlap
}

#[inline(always)]
fn straight<S: Simd>([red, green, blue, alpha]: Channels<S>) -> Rgb<S> {
    let alpha = alpha.max(TINY);
    [red / alpha, green / alpha, blue / alpha]
}

#[inline(always)]
fn mix<S: Simd>(simd: S, mode: Blend, source: Rgb<S>, below: Rgb<S>) -> Rgb<S> {
    let (hue, brightness) = match mode {
        Blend::Hue => (with_saturation::<S>(source, below), below),
        Blend::Saturation => (with_saturation::<S>(below, source), below),
        Blend::Color => (source, below),
        Blend::Luminosity => (below, source),
        _ => {
            let mut mixed = source;
            for channel in 0..3 {
                mixed[channel] = mix_channel(simd, mode, source[channel], below[channel]);
            }
            return mixed;
        }
    };
    with_luminosity::<S>(hue, luminosity::<S>(brightness))
}

#[inline(always)]
fn mix_channel<S: Simd>(simd: S, mode: Blend, source: S::f32s, below: S::f32s) -> S::f32s {
    let one = splat(simd, 1.0);
    match mode {
        Blend::Screen => source + below - source * below,
        Blend::Overlay => hard_light::<S>(below, source),
        Blend::Darken => source.min(below),
        Blend::Lighten => source.max(below),
        Blend::ColorDodge => (below / (one - source).max(TINY)).min(1.0),
        Blend::ColorBurn => one - ((one - below) / source.max(TINY)).min(1.0),
        Blend::HardLight => hard_light::<S>(source, below),
        Blend::SoftLight => {
            let lighter = below
                .simd_le(0.25)
                .select(((below * 16.0 - 12.0) * below + 4.0) * below, below.sqrt());
            below
                + (source * 2.0 - 1.0)
                    * source
                        .simd_le(0.5)
                        .select(below * (one - below), lighter - below)
        }
        Blend::Difference => (source - below).abs(),
        Blend::Exclusion => source + below - source * below * 2.0,
        _ => source * below,
    }
}

#[inline(always)]
fn hard_light<S: Simd>(source: S::f32s, below: S::f32s) -> S::f32s {
    let excess = source * 2.0 - 1.0;
    source
        .simd_le(0.5)
        .select(source * below * 2.0, excess + below - excess * below)
}

#[inline(always)]
fn luminosity<S: Simd>([red, green, blue]: Rgb<S>) -> S::f32s {
    red * 0.3 + green * 0.59 + blue * 0.11
}

/// The least and the greatest channel.
#[inline(always)]
fn range<S: Simd>([red, green, blue]: Rgb<S>) -> (S::f32s, S::f32s) {
    (red.min(green).min(blue), red.max(green).max(blue))
}

#[inline(always)]
fn with_saturation<S: Simd>(color: Rgb<S>, model: Rgb<S>) -> Rgb<S> {
    let ((least, most), (model_least, model_most)) = (range::<S>(color), range::<S>(model));
    let factor = (model_most - model_least) / (most - least).max(TINY);
    [
        (color[0] - least) * factor,
        (color[1] - least) * factor,
        (color[2] - least) * factor,
    ]
}

/// Shifts a colour to a luminosity, and then draws it toward grey until every channel is in range.
#[inline(always)]
fn with_luminosity<S: Simd>(color: Rgb<S>, wanted: S::f32s) -> Rgb<S> {
    let grey = luminosity::<S>(color);
    let hue = [color[0] - grey, color[1] - grey, color[2] - grey];
    let (least, most) = range::<S>(hue);
    let room = (wanted / (-least).max(TINY))
        .min((-wanted + 1.0) / most.max(TINY))
        .min(1.0)
        .max(0.0);
    [
        wanted + hue[0] * room,
        wanted + hue[1] * room,
        wanted + hue[2] * room,
    ]
}
