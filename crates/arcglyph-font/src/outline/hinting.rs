//! What a caller can ask of the hinter.

use crate::PixelsPerEm;

/// Whether and how outlines are fitted to the pixel grid.
///
/// All but `None` need the cargo feature `hinting`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hinting {
    /// The outline as it was drawn.
    #[default]
    None,
    /// The font's own TrueType instructions or PostScript hints.
    Font,
    /// Hints worked out from the outline, as by FreeType's auto-hinter.
    Auto,
    /// Vertical hints only, so that glyphs keep their widths and can stand at any fraction of a pixel:
    /// a CFF font's own, or else automatic ones. This is FreeType's `FT_LOAD_TARGET_LIGHT`.
    Light,
}

/// What an outline is to be hinted for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HintRequest {
    /// The font size.
    pub size: PixelsPerEm,
    /// Whose hints.
    pub hinting: Hinting,
    /// Pixels will be black or white, so stems must be whole pixels on both axes.
    pub is_one_bit: bool,
}

impl HintRequest {
    pub(crate) fn grey(size: PixelsPerEm, hinting: Hinting) -> Self {
        Self {
            size,
            hinting,
            is_one_bit: false,
        }
    }
}
