//! What a caller can ask of a rendering.

use core::hash::{Hash, Hasher};

use arcglyph_font::internal::{comparable_bits, invalid_setting};

use crate::{Affine, Color, Error, Hinting, Pixels, PixelsPerEm};

/// How far a pixel may be from the area that the outline truly covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quality {
    /// Within 8 of 255 grey levels.
    Draft,
    /// Within 2 grey levels.
    #[default]
    Normal,
    /// Within 1 grey level.
    Exact,
}

/// What a bitmap's bytes mean. In every mode but [`Rgba`](Self::Rgba), 255 is ink and 0 is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelMode {
    /// One byte to a pixel: the share of it that the outline covers.
    #[default]
    Grey,
    /// One byte to a pixel, 0 or 255. A pixel is inked if it is half covered, or if a thin stroke
    /// would otherwise vanish there. [`Bitmap::to_bits`](crate::Bitmap::to_bits) packs them.
    Mono,
    /// Red, green and blue bytes, for a screen whose stripes run red, green, blue from the left.
    /// They are filtered against colour fringes.
    LcdRgb,
    /// Red, green and blue bytes, for a screen whose stripes run blue, green, red.
    LcdBgr,
    /// Red, green, blue and straight alpha, in sRGB. A colour glyph has its own colours, given the
    /// cargo feature for its kind, and any other has the [foreground](RenderOptions::with_foreground).
    ///
    /// In the other modes a colour glyph is drawn from its plain outline. One that has none is inked
    /// as much as it would darken white paper.
    Rgba,
}

impl PixelMode {
    /// How many times coverage is sampled across a pixel: once for each stripe of an LCD.
    #[inline]
    pub(crate) const fn samples_across(self) -> i64 {
        match self {
            Self::Grey | Self::Mono | Self::Rgba => 1,
            Self::LcdRgb | Self::LcdBgr => 3,
        }
    }

    /// How many bytes a bitmap stores for each pixel: 4 for RGBA, 3 for the LCD modes, and 1 for the
    /// others.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Rgba => 4,
            Self::Grey | Self::Mono => 1,
            Self::LcdRgb | Self::LcdBgr => 3,
        }
    }
}

/// Which points a path encloses. Glyphs are always [`NonZero`](Self::NonZero).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FillRule {
    /// Those that it winds around at all.
    #[default]
    NonZero,
    /// Those that it winds around an odd number of times.
    EvenOdd,
}

impl FillRule {
    #[inline]
    pub(crate) fn fills(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding & 1 != 0,
        }
    }
}

/// The size, position and kind of a rendering.
///
/// The outline is hinted, scaled to the size, transformed and then offset. A value that makes no
/// sense is reported by the method that renders.
///
/// ```
/// use arcglyph::{Affine, Pixels, PixelsPerEm, Quality, RenderOptions};
///
/// let oblique = RenderOptions::new(PixelsPerEm(18.5))
///     .with_quality(Quality::Exact)
///     .with_transform(Affine::skew(0.2, 0.0))
///     .with_offset(Pixels(0.25), Pixels(0.0));
/// assert_eq!(oblique.size(), PixelsPerEm(18.5));
/// ```
///
/// With a [`FontId`](crate::FontId) and a glyph, the options are all that a bitmap depends on, so the three
/// make the key of a cache:
///
/// ```
/// use std::collections::HashMap;
/// # use arcglyph::{Font, PixelsPerEm, Rasterizer, RenderOptions};
/// # let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// # let (mut rasterizer, options) = (Rasterizer::new(), RenderOptions::new(PixelsPerEm(16.0)));
///
/// let mut cache = HashMap::new();
/// for glyph in "banana".chars().filter_map(|letter| font.glyph_for(letter)) {
///     let key = (font.id(), glyph, options);
///     cache.entry(key).or_insert_with(|| rasterizer.render(&font, glyph, &options));
/// }
/// assert_eq!(cache.len(), 3);
/// # Ok::<(), arcglyph::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RenderOptions {
    size: PixelsPerEm,
    quality: Quality,
    offset: (Pixels, Pixels),
    transform: Affine,
    hinting: Hinting,
    mode: PixelMode,
    gamma: f32,
    foreground: Color,
    palette: u16,
}

impl PartialEq for RenderOptions {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for RenderOptions {}

impl Hash for RenderOptions {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl RenderOptions {
    /// Unhinted grey coverage of normal quality, with the origin at a pixel's corner.
    pub const fn new(size: PixelsPerEm) -> Self {
        Self {
            size,
            quality: Quality::Normal,
            offset: (Pixels(0.0), Pixels(0.0)),
            transform: Affine::IDENTITY,
            hinting: Hinting::None,
            mode: PixelMode::Grey,
            gamma: 1.0,
            foreground: Color::BLACK,
            palette: 0,
        }
    }

    /// Sets the size.
    #[must_use]
    pub const fn with_size(self, size: PixelsPerEm) -> Self {
        Self { size, ..self }
    }

    /// Sets how true the pixels are.
    #[must_use]
    pub const fn with_quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Puts the origin `x` to the right and `y` up. Whole pixels change only the placement, so a
    /// distant position is as precise as a near one, up to 2⁵³ pixels.
    #[must_use]
    pub const fn with_offset(self, x: Pixels, y: Pixels) -> Self {
        Self {
            offset: (x, y),
            ..self
        }
    }

    /// Transforms the scaled outline. The advance is not transformed.
    #[must_use]
    pub const fn with_transform(self, transform: Affine) -> Self {
        Self { transform, ..self }
    }

    /// Fits glyphs to the pixel grid. Anything but [`Hinting::None`] needs the `hinting` feature.
    #[must_use]
    pub const fn with_hinting(self, hinting: Hinting) -> Self {
        Self { hinting, ..self }
    }

    /// Sets what the bitmap's bytes mean.
    #[must_use]
    pub const fn with_mode(self, mode: PixelMode) -> Self {
        Self { mode, ..self }
    }

    /// Raises coverage to the power `1 / gamma`, so that a gamma above 1 gives more ink. Colour glyphs in
    /// RGBA are left as they are.
    #[must_use]
    pub const fn with_gamma(self, gamma: f32) -> Self {
        Self { gamma, ..self }
    }

    /// Sets the colour of text in [`PixelMode::Rgba`]: that of plain glyphs, and of the parts of colour
    /// glyphs that ask for it. It is black unless set.
    #[must_use]
    pub const fn with_foreground(self, foreground: Color) -> Self {
        Self { foreground, ..self }
    }

    /// Chooses one of the font's [palettes](crate::Font::palettes). As in CSS, a font that has no such
    /// palette uses its first.
    #[must_use]
    pub const fn with_palette(self, palette: u16) -> Self {
        Self { palette, ..self }
    }

    /// The colour of text.
    pub const fn foreground(&self) -> Color {
        self.foreground
    }

    /// The index of the palette.
    pub const fn palette(&self) -> u16 {
        self.palette
    }

    /// The size.
    pub const fn size(&self) -> PixelsPerEm {
        self.size
    }

    /// How true the pixels are.
    pub const fn quality(&self) -> Quality {
        self.quality
    }

    /// How far right and up the origin is.
    pub const fn offset(&self) -> (Pixels, Pixels) {
        self.offset
    }

    /// The transform of the scaled outline.
    pub const fn transform(&self) -> Affine {
        self.transform
    }

    /// How glyphs are fitted to the pixel grid.
    pub const fn hinting(&self) -> Hinting {
        self.hinting
    }

    /// What the bitmap's bytes mean.
    pub const fn mode(&self) -> PixelMode {
        self.mode
    }

    /// The gamma.
    pub const fn gamma(&self) -> f32 {
        self.gamma
    }

    fn key(&self) -> impl Eq + Hash {
        // Taken apart, so that a new field cannot be forgotten.
        let Self {
            size,
            quality,
            offset: (x, y),
            transform,
            hinting,
            mode,
            gamma,
            foreground,
            palette,
        } = *self;
        let numbers = [size.0.into(), gamma.into(), x.0, y.0].map(comparable_bits);
        let transform = transform.coefficients().map(comparable_bits);
        (
            numbers, transform, quality, hinting, mode, foreground, palette,
        )
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.size.checked()?;
        if !(self.gamma > 0.0 && self.gamma.is_finite()) {
            return Err(invalid_setting("gamma", self.gamma, "a number above zero"));
        }
        let coefficients = self.transform.coefficients();
        if !coefficients
            .iter()
            .fold(true, |all, value| all & value.is_finite())
        {
            return Err(invalid_setting(
                "transform",
                format!("{coefficients:?}"),
                "finite numbers",
            ));
        }
        Ok(())
    }
}
