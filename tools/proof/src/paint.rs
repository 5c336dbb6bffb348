//! From coverage to colours: ink laid over paper.

use arcglyph::image::ColorType;
use arcglyph::{Font, PixelMode, RenderOptions};

use crate::Color;

/// The colours of a picture of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paint {
    /// The ink.
    pub foreground: Color,
    /// The paper.
    pub background: Color,
}

/// The RGBA pixel for each level of coverage.
type Ramp = [[u8; 4]; 256];

impl Paint {
    pub(crate) const BLACK_ON_WHITE: Self = Self {
        foreground: Color::BLACK,
        background: Color::WHITE,
    };

    /// Options that draw `fonts` in this ink. Where one of them has pictures, grey becomes colour.
    pub fn in_color(self, options: RenderOptions, fonts: &[Font], palette: u16) -> RenderOptions {
        let is_in_color = options.mode() == PixelMode::Grey && fonts.iter().any(Font::has_images);
        let mode = if is_in_color {
            PixelMode::Rgba
        } else {
            options.mode()
        };
        options
            .with_mode(mode)
            .with_foreground(self.foreground.into())
            .with_palette(palette)
    }

    /// Turns the coverage in `bytes` into pixels of the fewest channels that hold these colours. It
    /// works in place, so that a large picture is not held twice.
    pub(crate) fn apply(self, bytes: &mut Vec<u8>, mode: PixelMode) -> ColorType {
        if mode == PixelMode::Rgba {
            return self.lay_on_paper(bytes);
        }
        let is_lcd = matches!(mode, PixelMode::LcdRgb | PixelMode::LcdBgr);
        let is_grey = self.foreground.is_grey() && self.background.is_grey() && !is_lcd;
        let color = match (self.background.alpha, is_grey) {
            (255, true) => ColorType::L8,
            (255, false) => ColorType::Rgb8,
            _ => ColorType::Rgba8,
        };
        match (color, is_lcd) {
            // The usual case needs no table, and so runs in vectors.
            (ColorType::L8, _) if self == Self::BLACK_ON_WHITE => {
                bytes.iter_mut().for_each(|byte| *byte = 255 - *byte)
            }
            (ColorType::L8, _) => expand::<1, 1>(&self.ramp(), bytes),
            (ColorType::Rgb8, false) => expand::<1, 3>(&self.ramp(), bytes),
            (ColorType::Rgb8, true) => expand::<3, 3>(&self.ramp(), bytes),
            (_, false) => expand::<1, 4>(&self.ramp(), bytes),
            (_, true) => expand::<3, 4>(&self.ramp(), bytes),
        }
        color
    }

    /// The same for pixels that are RGBA already.
    fn lay_on_paper(self, bytes: &mut Vec<u8>) -> ColorType {
        let (color, depth) = if self.background.alpha == 255 {
            (ColorType::Rgb8, 3)
        } else {
            (ColorType::Rgba8, 4)
        };
        let (count, paper) = (bytes.len() / 4, self.over_paper(self.foreground.rgb, 0.0));
        for index in 0..count {
            let pixel = match bytes.as_chunks::<4>().0[index] {
                [.., 0] => paper,
                opaque @ [.., 255] => opaque,
                [red, green, blue, alpha] => {
                    self.over_paper([red, green, blue], f64::from(alpha) / 255.0)
                }
            };
            bytes[depth * index..][..depth].copy_from_slice(&pixel[..depth]);
        }
        bytes.truncate(depth * count);
        color
    }

    fn ramp(self) -> Ramp {
        std::array::from_fn(|level| {
            self.over_paper(
                self.foreground.rgb,
                self.foreground.opacity() * level as f64 / 255.0,
            )
        })
    }

    /// A colour at an opacity of `ink`, over the background.
    fn over_paper(self, rgb: [u8; 3], ink: f64) -> [u8; 4] {
        let paper = self.background.opacity() * (1.0 - ink);
        let alpha = ink + paper;
        // Clear pixels take the ink's colour, so that scaling the picture leaves no fringe.
        let paper_share = if alpha > 0.0 { paper / alpha } else { 0.0 };
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            let [from, to] = [rgb, self.background.rgb].map(|color| f64::from(color[channel]));
            (from + (to - from) * paper_share).round() as u8
        });
        [red, green, blue, (alpha * 255.0).round() as u8]
    }
}

/// Replaces each pixel's `LEVELS` bytes of coverage with `CHANNELS` bytes of colour.
fn expand<const LEVELS: usize, const CHANNELS: usize>(ramp: &Ramp, bytes: &mut Vec<u8>) {
    let pixels = bytes.len() / LEVELS;
    bytes.resize(pixels * CHANNELS, 0);
    // From the end, so that no pixel is written over before it is read.
    for pixel in (0..pixels).rev() {
        let levels = &bytes[pixel * LEVELS..][..LEVELS];
        // A channel with no level of its own follows the middle one: on an LCD, alpha follows green.
        let level = |channel| *levels.get(channel).unwrap_or(&levels[LEVELS / 2]);
        let color: [u8; CHANNELS] =
            std::array::from_fn(|channel| ramp[usize::from(level(channel))][channel]);
        bytes[pixel * CHANNELS..][..CHANNELS].copy_from_slice(&color);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn painted(foreground: &str, background: &str, mode: PixelMode, coverage: &[u8]) -> Vec<u8> {
        let [foreground, background] = [foreground, background].map(|name| name.parse().unwrap());
        let mut bytes = coverage.to_vec();
        Paint {
            foreground,
            background,
        }
        .apply(&mut bytes, mode);
        bytes
    }

    #[test]
    fn grey_on_grey_keeps_every_level() {
        let levels = Vec::from_iter(0..=255);
        assert_eq!(painted("white", "black", PixelMode::Grey, &levels), levels);
        assert!(
            painted("black", "white", PixelMode::Grey, &levels)
                .iter()
                .eq(levels.iter().rev())
        );
    }

    #[test]
    fn on_a_clear_background_coverage_becomes_alpha() {
        let grey = painted("ff8000", "transparent", PixelMode::Grey, &[0, 77]);
        assert_eq!(grey, [255, 128, 0, 0, 255, 128, 0, 77]);
        let lcd = painted(
            "ff8000",
            "transparent",
            PixelMode::LcdRgb,
            &[1, 2, 3, 4, 5, 6],
        );
        assert_eq!(lcd, [255, 128, 0, 2, 255, 128, 0, 5]);
    }

    #[test]
    fn each_stripe_of_an_lcd_has_its_own_level() {
        assert_eq!(
            painted("black", "white", PixelMode::LcdRgb, &[0, 55, 255]),
            [255, 200, 0]
        );
    }
}
