//! A colour.

use core::fmt;

/// An sRGB colour with straight alpha. It is displayed as `#rrggbb`, or `#rrggbbaa` unless opaque.
///
/// ```
/// use arcglyph_font::Color;
///
/// assert_eq!(Color::rgb(32, 64, 128).to_string(), "#204080");
/// assert_eq!(Color::rgba(32, 64, 128, 51).to_rgba(), [32, 64, 128, 51]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// A colour that is transparent at an `alpha` of 0 and opaque at 255.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    /// Red, green, blue and alpha.
    pub const fn to_rgba(self) -> [u8; 4] {
        self.0
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match u32::from_be_bytes(self.0) {
            opaque if self.0[3] == 255 => write!(f, "#{:06x}", opaque >> 8),
            translucent => write!(f, "#{translucent:08x}"),
        }
    }
}
