//! A glyph with its place in a text.

use crate::{GlyphId, Pixels};

/// A glyph and the position of its origin, y up from the start of the first baseline.
///
/// Two are equal if they draw the same: the cluster and the advance are not compared.
#[derive(Clone, Copy, Debug)]
pub struct PlacedGlyph {
    id: GlyphId,
    font_index: u16,
    x: Pixels,
    y: Pixels,
    cluster: u32,
    advance: Pixels,
}

impl PartialEq for PlacedGlyph {
    fn eq(&self, other: &Self) -> bool {
        let drawn = |glyph: &Self| (glyph.id, glyph.font_index, glyph.x, glyph.y);
        drawn(self) == drawn(other)
    }
}

impl PlacedGlyph {
    /// Puts a glyph's origin at `x`, `y`.
    pub fn new(id: GlyphId, x: Pixels, y: Pixels) -> Self {
        Self {
            id,
            font_index: 0,
            x,
            y,
            cluster: 0,
            advance: Pixels(0.0),
        }
    }

    #[cfg(feature = "shaping")]
    pub(crate) fn in_text(self, cluster: usize, advance: Pixels) -> Self {
        Self {
            // No text is as long as 32 bits can count.
            cluster: cluster as u32,
            advance,
            ..self
        }
    }

    /// The same glyph, `x` further right and `y` further up.
    #[must_use]
    pub fn moved(self, x: Pixels, y: Pixels) -> Self {
        Self {
            x: self.x + x,
            y: self.y + y,
            ..self
        }
    }

    /// Where the characters that it shows begin in the text that was laid out, in bytes. Glyphs that
    /// share characters, as a letter and its marks do, share this. It is zero unless layout set it.
    pub fn cluster(&self) -> usize {
        self.cluster as usize
    }

    /// How far it moves the pen along its line or down its column, with kerning. It is zero unless layout
    /// set it.
    pub fn advance(&self) -> Pixels {
        self.advance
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
