//! Colours.

use std::str::FromStr;

/// An sRGB colour with straight alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color {
    pub(crate) rgb: [u8; 3],
    pub(crate) alpha: u8,
}

impl Color {
    pub(crate) const BLACK: Self = Self::opaque([0; 3]);
    pub(crate) const WHITE: Self = Self::opaque([255; 3]);

    pub(crate) const fn opaque(rgb: [u8; 3]) -> Self {
        Self { rgb, alpha: 255 }
    }

    /// The colour as `#rrggbb`, without its alpha.
    pub(crate) fn hex(self) -> String {
        let [red, green, blue] = self.rgb;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    pub(crate) fn opacity(self) -> f64 {
        f64::from(self.alpha) / 255.0
    }

    pub(crate) fn is_grey(self) -> bool {
        self.rgb == [self.rgb[0]; 3]
    }
}

impl From<Color> for arcglyph::Color {
    fn from(
        Color {
            rgb: [red, green, blue],
            alpha,
        }: Color,
    ) -> Self {
        Self::rgba(red, green, blue, alpha)
    }
}

impl FromStr for Color {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = csscolorparser::parse(text)
            .map_err(|_| "expected rrggbb, rrggbbaa, a CSS colour or `transparent`")?;
        let [red, green, blue, alpha] = parsed.to_rgba8();
        Ok(Self {
            rgb: [red, green, blue],
            alpha,
        })
    }
}
