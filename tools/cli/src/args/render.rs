//! How outlines become pixels.

use arcglyph::text::LayoutOptions;
use arcglyph::{Affine, Font, GlyphId, Pixels, PixelsPerEm, RenderOptions};
use clap::{Args, ValueEnum};
use serde::Deserialize;

use super::{parse_finite, parse_list, parse_positive};

#[derive(Args, Clone, Debug)]
pub struct RenderArgs {
    /// How close every pixel is to the true area
    #[arg(long, default_value = "normal", help_heading = "Rendering")]
    pub quality: Quality,

    /// What a pixel holds [default: grey, but `render` draws colour glyphs in colour]
    #[arg(long, help_heading = "Rendering")]
    pub mode: Option<PixelMode>,

    /// Fit outlines to the pixel grid
    #[arg(long, default_value = "none", help_heading = "Rendering")]
    pub hinting: Hinting,

    /// Raise coverage to the power 1/G; above 1 is darker
    #[arg(long, value_name = "G", default_value = "1", value_parser = parse_positive, help_heading = "Rendering")]
    pub gamma: f64,

    /// Move right and up by these pixels, fractions allowed
    #[arg(long, value_name = "X,Y", default_value = "0,0", value_parser = parse_offset, allow_hyphen_values = true, help_heading = "Rendering")]
    offset: [f64; 2],

    /// Lean right by this share of the height, such as 0.2
    #[arg(long, value_name = "RATIO", value_parser = parse_finite, allow_negative_numbers = true, help_heading = "Rendering")]
    font_slant: Option<f64>,

    /// An affine map in pixels, y up: XX,YX,XY,YY or XX,YX,XY,YY,DX,DY
    #[arg(long, value_name = "MATRIX", value_parser = parse_transform, allow_hyphen_values = true, help_heading = "Rendering")]
    transform: Option<Affine>,
}

impl RenderArgs {
    pub fn options(&self, size: PixelsPerEm) -> RenderOptions {
        RenderOptions::new(size)
            .with_quality(self.quality.into())
            .with_mode(self.mode.unwrap_or(PixelMode::Grey).into())
            .with_hinting(self.hinting.into())
            .with_gamma(self.gamma as f32)
            .with_transform(self.slanted_transform())
            .with_offset(Pixels(self.offset[0]), Pixels(self.offset[1]))
    }

    pub fn slant(&self) -> f64 {
        self.font_slant.unwrap_or(0.0)
    }

    fn slanted_transform(&self) -> Affine {
        let slant = Affine::skew(self.slant(), 0.0);
        slant.then(self.transform.unwrap_or(Affine::IDENTITY))
    }
}

/// Gives a layout hinted advances if `rendering` will move its glyphs to whole columns, where any
/// others would look uneven.
pub fn spaced_for(layout: LayoutOptions, rendering: &RenderOptions) -> LayoutOptions {
    let is_one_bit = rendering.mode() == arcglyph::PixelMode::Mono;
    match is_one_bit || rendering.hinting() == arcglyph::Hinting::Auto {
        true => layout
            .with_hinting(rendering.hinting())
            .with_one_bit_pixels(is_one_bit),
        false => layout,
    }
}

/// The options for drawing these glyphs where no mode was asked for: in colour, if any of them has it.
pub fn in_color_for<'a>(
    options: RenderOptions,
    glyphs: impl IntoIterator<Item = (&'a Font<'a>, GlyphId)>,
) -> RenderOptions {
    match glyphs
        .into_iter()
        .any(|(font, glyph)| font.has_color(glyph))
    {
        true => options.with_mode(arcglyph::PixelMode::Rgba),
        false => options,
    }
}

fn parse_offset(text: &str) -> Result<[f64; 2], String> {
    parse_list(text)?
        .try_into()
        .map_err(|_| "expected two numbers, as in 0.25,0".into())
}

fn parse_transform(text: &str) -> Result<Affine, String> {
    match *parse_list(text)? {
        [xx, yx, xy, yy] => Ok(Affine::new([xx, yx, xy, yy, 0.0, 0.0])),
        [xx, yx, xy, yy, dx, dy] => Ok(Affine::new([xx, yx, xy, yy, dx, dy])),
        _ => Err("expected four or six numbers, as in 0,1,-1,0 for a quarter turn".into()),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Quality {
    /// Within 8 of 255 levels
    Draft,
    /// Within 2 levels
    Normal,
    /// Within 1 level
    Exact,
}

impl From<Quality> for arcglyph::Quality {
    fn from(quality: Quality) -> Self {
        match quality {
            Quality::Draft => Self::Draft,
            Quality::Normal => Self::Normal,
            Quality::Exact => Self::Exact,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PixelMode {
    /// 256 levels of coverage
    #[value(alias = "gray")]
    Grey,
    /// Ink or none
    Mono,
    /// A filtered coverage for each subpixel, red on the left
    #[value(alias = "lcd")]
    LcdRgb,
    /// The same with blue on the left
    LcdBgr,
    /// Colour, with straight alpha
    Rgba,
}

impl From<PixelMode> for arcglyph::PixelMode {
    fn from(mode: PixelMode) -> Self {
        match mode {
            PixelMode::Grey => Self::Grey,
            PixelMode::Mono => Self::Mono,
            PixelMode::LcdRgb => Self::LcdRgb,
            PixelMode::LcdBgr => Self::LcdBgr,
            PixelMode::Rgba => Self::Rgba,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Hinting {
    /// The outline as designed
    None,
    /// By the font's own hints
    Font,
    /// By the automatic hinter
    Auto,
    /// Only vertically, as FreeType's light hinting does
    Light,
}

impl From<Hinting> for arcglyph::Hinting {
    fn from(hinting: Hinting) -> Self {
        match hinting {
            Hinting::None => Self::None,
            Hinting::Font => Self::Font,
            Hinting::Auto => Self::Auto,
            Hinting::Light => Self::Light,
        }
    }
}
