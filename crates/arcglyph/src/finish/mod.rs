//! From coverage to the pixels that were asked for: LCD, 1-bit, RGBA and gamma.

mod lcd;
mod mono;

use alloc::vec::Vec;

use crate::{Bitmap, Color, PixelMode, Placement, RenderOptions};

/// Where the pixels lie that are made from coverage at `samples`.
#[inline]
pub(crate) fn pixels_of(samples: Placement, mode: PixelMode) -> Placement {
    match mode {
        PixelMode::Grey | PixelMode::Mono | PixelMode::Rgba => samples,
        PixelMode::LcdRgb | PixelMode::LcdBgr => lcd::pixels_of(samples),
    }
}

/// The coverage that it takes to get `pixels` right.
pub(crate) fn samples_for(pixels: Placement, mode: PixelMode) -> Placement {
    let across = mode.samples_across();
    let width = pixels.width().saturating_mul(across as u32);
    // Both filters look two samples away at most.
    Placement::new(pixels.left() * across, pixels.top(), width, pixels.height()).grown(2)
}

/// The scratch memory of finishing.
#[derive(Debug, Default)]
pub(crate) struct Finisher {
    coverage: Bitmap,
    spread: Vec<u8>,
    /// The last gamma, and what it makes of each level.
    curve: (f32, Vec<u8>),
}

impl Finisher {
    /// Turns `bitmap` from grey coverage into the options' mode.
    #[inline]
    pub fn finish(&mut self, bitmap: &mut Bitmap, options: &RenderOptions) {
        let (mode, gamma) = (options.mode(), options.gamma());
        match mode {
            PixelMode::Rgba => {
                if gamma != 1.0 {
                    self.apply_gamma(bitmap, gamma);
                }
                return convert(&mut self.coverage, bitmap, mode, |coverage, pixels| {
                    tint(coverage, options.foreground(), pixels)
                });
            }
            PixelMode::Grey => {}
            PixelMode::Mono => convert(&mut self.coverage, bitmap, mode, mono::threshold),
            PixelMode::LcdRgb | PixelMode::LcdBgr => {
                convert(&mut self.coverage, bitmap, mode, |thirds, pixels| {
                    lcd::filter(thirds, pixels, &mut self.spread)
                })
            }
        }
        if gamma != 1.0 {
            self.apply_gamma(bitmap, gamma);
        }
    }

    fn apply_gamma(&mut self, bitmap: &mut Bitmap, gamma: f32) {
        let (known, curve) = &mut self.curve;
        if *known != gamma {
            let raised = |level| libm::pow(f64::from(level) / 255.0, 1.0 / f64::from(gamma));
            *curve = (0..=255u8)
                .map(|level| (raised(level) * 255.0 + 0.5) as u8)
                .collect();
            *known = gamma;
        }
        for byte in bitmap.data_mut() {
            *byte = curve[usize::from(*byte)];
        }
    }
}

/// Moves `bitmap` to `coverage`, and makes it what `filter` makes of that.
fn convert(
    coverage: &mut Bitmap,
    bitmap: &mut Bitmap,
    mode: PixelMode,
    filter: impl FnOnce(&Bitmap, &mut Bitmap),
) {
    core::mem::swap(bitmap, coverage);
    bitmap.blank(pixels_of(coverage.placement, mode), mode);
    filter(coverage, bitmap);
}

/// Gives `color` the alpha of `coverage`. A clear pixel is all zeros.
fn tint(coverage: &Bitmap, color: Color, pixels: &mut Bitmap) {
    let [red, green, blue, alpha] = color.to_rgba();
    for (pixel, &level) in pixels
        .data_mut()
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(coverage.data())
    {
        let alpha = ((u16::from(alpha) * u16::from(level) + 127) / 255) as u8;
        *pixel = if alpha == 0 {
            [0; 4]
        } else {
            [red, green, blue, alpha]
        };
    }
}
