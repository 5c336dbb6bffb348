//! The ways of putting a layer, the *source*, on what is there, the *destination*.

use arcglyph_core::Rect;

use super::{NOWHERE, intersection};

/// The operators and blend modes of <https://www.w3.org/TR/compositing-1/>, and SVG's mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the specification defines them by these names")]
pub enum Blend {
    Clear,
    Source,
    Destination,
    SourceOver,
    DestinationOver,
    SourceIn,
    DestinationIn,
    SourceOut,
    DestinationOut,
    SourceAtop,
    DestinationAtop,
    Xor,
    Plus,
    Screen,
    Overlay,
    Darken,
    Lighten,
    ColorDodge,
    ColorBurn,
    HardLight,
    SoftLight,
    Difference,
    Exclusion,
    Multiply,
    Hue,
    Saturation,
    Color,
    Luminosity,
    /// Keeps as much of the destination as the source is bright.
    LuminanceMask,
}

impl Blend {
    /// By their [numbers in `COLR`](https://learn.microsoft.com/en-us/typography/opentype/spec/colr#format-32-paintcomposite).
    /// An unknown one clears, as that section asks.
    pub fn from_colr(number: u8) -> Self {
        use Blend::*;
        const MODES: [Blend; 28] = [
            Clear,
            Source,
            Destination,
            SourceOver,
            DestinationOver,
            SourceIn,
            DestinationIn,
            SourceOut,
            DestinationOut,
            SourceAtop,
            DestinationAtop,
            Xor,
            Plus,
            Screen,
            Overlay,
            Darken,
            Lighten,
            ColorDodge,
            ColorBurn,
            HardLight,
            SoftLight,
            Difference,
            Exclusion,
            Multiply,
            Hue,
            Saturation,
            Color,
            Luminosity,
        ];
        MODES.get(usize::from(number)).copied().unwrap_or(Clear)
    }

    /// Whether it erases the destination where the source is clear.
    pub fn erases_beyond_source(self) -> bool {
        use Blend::*;
        matches!(
            self,
            Clear | Source | SourceIn | DestinationIn | SourceOut | DestinationAtop | LuminanceMask
        )
    }

    /// A box around the result.
    pub(super) fn bounds(self, source: Rect, destination: Rect) -> Rect {
        match self {
            Self::Clear => NOWHERE,
            Self::Source | Self::SourceOut | Self::DestinationAtop => source,
            Self::Destination | Self::DestinationOut | Self::SourceAtop => destination,
            Self::SourceIn | Self::DestinationIn | Self::LuminanceMask => {
                intersection(source, destination).unwrap_or(NOWHERE)
            }
            _ => source.union(destination),
        }
    }
}
