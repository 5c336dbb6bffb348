//! Numbers that carry their unit in their type.

use std::fmt;

use crate::Error;
use crate::limits::{Limit, MAX_FONT_SIZE};

/// A glyph's index in its font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub u16);

impl GlyphId {
    /// The glyph that stands for a character the font lacks.
    pub const NOTDEF: Self = Self(0);

    pub(crate) fn raw(self) -> read_fonts::types::GlyphId {
        self.0.into()
    }
}

impl fmt::Display for GlyphId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A length on the font's design grid, which has [`units_per_em`](crate::Font::units_per_em)
/// units to the em.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct FontUnits(pub f32);

impl FontUnits {
    /// This length at a font size.
    ///
    /// ```
    /// use arcglyph_font::{FontUnits, Pixels, PixelsPerEm};
    ///
    /// assert_eq!(FontUnits(250.0).to_pixels(PixelsPerEm(16.0), 1000), Pixels(4.0));
    /// ```
    #[inline]
    pub fn to_pixels(self, size: PixelsPerEm, units_per_em: u16) -> Pixels {
        Pixels(f64::from(self.0) * f64::from(size.0) / f64::from(units_per_em))
    }
}

/// A length in pixels, fractions included.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Pixels(pub f64);

/// A font size: the number of pixels that one em spans. Fractions are allowed.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct PixelsPerEm(pub f32);

impl PixelsPerEm {
    /// Returns the size if glyphs can be drawn at it.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidSize`] unless it is above zero, and [`Error::Limit`] above
    /// [`MAX_FONT_SIZE`].
    #[inline]
    pub fn checked(self) -> Result<Self, Error> {
        if self.0 > MAX_FONT_SIZE {
            Err(Limit::FontSize.into())
        } else if self.0 > 0.0 {
            Ok(self)
        } else {
            Err(Error::InvalidSize(self))
        }
    }
}

/// A glyph and the position of its origin, y up from the start of the first baseline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedGlyph {
    id: GlyphId,
    font_index: u16,
    x: Pixels,
    y: Pixels,
}

impl PlacedGlyph {
    /// Puts a glyph's origin at `x`, `y`.
    pub fn new(id: GlyphId, x: Pixels, y: Pixels) -> Self {
        Self {
            id,
            font_index: 0,
            x,
            y,
        }
    }

    /// Says which of a list of fonts the glyph belongs to. Unless set, it is the first.
    #[must_use]
    pub fn with_font_index(self, font_index: u16) -> Self {
        Self { font_index, ..self }
    }

    /// Which of a list of fonts the glyph belongs to.
    pub fn font_index(&self) -> u16 {
        self.font_index
    }

    /// The glyph.
    pub fn id(&self) -> GlyphId {
        self.id
    }

    /// How far right its origin is.
    pub fn x(&self) -> Pixels {
        self.x
    }

    /// How far up its origin is.
    pub fn y(&self) -> Pixels {
        self.y
    }
}
