//! Numbers that carry their unit in their type.

use core::fmt;
use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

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

/// A length as a share of the em.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Ems(pub f32);

impl Ems {
    /// This length on a design grid.
    #[inline]
    pub fn to_units(self, units_per_em: u16) -> FontUnits {
        FontUnits(self.0 * f32::from(units_per_em))
    }
}

/// A length in pixels, fractions included.
///
/// Lengths of one unit can be added and subtracted, and scaled by a number. One over another is a number.
///
/// ```
/// use arcglyph_font::Pixels;
///
/// let width: Pixels = [Pixels(7.5), Pixels(4.0)].into_iter().sum();
/// assert_eq!((Pixels(20.0) - width) / 2.0, Pixels(4.25));
/// assert_eq!(Pixels(23.0) / width, 2.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Pixels(pub f64);

impl Pixels {
    /// The nearest whole number of pixels. A half goes away from zero.
    #[must_use]
    #[inline]
    pub fn round(self) -> Self {
        Self(libm::round(self.0))
    }
}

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

/// Implements an operator and its assigning form. `$value` is the number in the right-hand side.
macro_rules! operator {
    ($unit:ident, $other:ident: $type:ty => $value:expr, $plain:ident::$method:ident, $assigning:ident::$assign:ident) => {
        impl $plain<$type> for $unit {
            type Output = Self;

            #[inline]
            fn $method(self, $other: $type) -> Self {
                Self(self.0.$method($value))
            }
        }

        impl $assigning<$type> for $unit {
            #[inline]
            fn $assign(&mut self, $other: $type) {
                self.0.$assign($value);
            }
        }
    };
}

macro_rules! arithmetic {
    ($($unit:ident($number:ty)),*) => {$(
        operator!($unit, other: $unit => other.0, Add::add, AddAssign::add_assign);
        operator!($unit, other: $unit => other.0, Sub::sub, SubAssign::sub_assign);
        operator!($unit, factor: $number => factor, Mul::mul, MulAssign::mul_assign);
        operator!($unit, divisor: $number => divisor, Div::div, DivAssign::div_assign);

        impl Mul<$unit> for $number {
            type Output = $unit;

            #[inline]
            fn mul(self, length: $unit) -> $unit {
                length * self
            }
        }

        impl Div for $unit {
            type Output = $number;

            #[inline]
            fn div(self, other: Self) -> $number {
                self.0 / other.0
            }
        }

        impl Neg for $unit {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl Sum for $unit {
            fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
                lengths.fold(Self(0.0), Add::add)
            }
        }
    )*};
}

arithmetic!(Ems(f32), FontUnits(f32), Pixels(f64), PixelsPerEm(f32));

/// A number as `Eq` and `Hash` can take it: both zeros are one value, and so are all NaNs.
pub fn comparable_bits(value: impl Into<f64>) -> u64 {
    let value = value.into();
    if value.is_nan() {
        u64::MAX
    } else {
        (value + 0.0).to_bits()
    }
}
