//! The things that are compared.

use std::fmt;

use arcglyph::internal::wording::code_point;
use arcglyph::{Font, GlyphId};

/// One thing that is compared. It displays as a glyph's name, else its first character's code
/// point, else `#` and its id; or as a line's text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Item {
    /// A glyph by itself.
    Glyph(Glyph),
    /// A line of shaped text.
    Line(Line),
}

/// A glyph, and what it is known by.
#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    pub(crate) id: GlyphId,
    pub(crate) name: Option<String>,
    pub(crate) characters: Vec<char>,
}

/// A line of text that is shaped and compared as one picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub(crate) text: String,
}

impl Item {
    pub(crate) fn as_glyph(&self) -> Option<&Glyph> {
        match self {
            Self::Glyph(glyph) => Some(glyph),
            Self::Line(_) => None,
        }
    }

    pub(crate) fn is_line(&self) -> bool {
        matches!(self, Self::Line(_))
    }

    /// The characters that map to it, in order.
    pub(crate) fn characters(&self) -> &[char] {
        self.as_glyph().map_or(&[], Glyph::characters)
    }
}

impl Glyph {
    /// Every glyph of `font`, in order.
    pub(crate) fn all_of(font: &Font<'_>) -> Vec<Self> {
        let unmapped = |id| Self {
            id,
            name: font.glyph_name(id).map(String::from),
            characters: Vec::new(),
        };
        let mut glyphs: Vec<_> = font.glyph_ids().map(unmapped).collect();
        for (character, GlyphId(id)) in font.characters() {
            glyphs[usize::from(id)].characters.push(character);
        }
        glyphs
    }

    /// Its id in the font that it was taken from.
    pub fn id(&self) -> GlyphId {
        self.id
    }

    /// Its name, if the font gives it one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The characters that map to it, in order.
    pub fn characters(&self) -> &[char] {
        &self.characters
    }
}

impl Line {
    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => f.write_str(&line.text),
            Self::Glyph(glyph) => match (&glyph.name, glyph.characters.first()) {
                (Some(name), _) => f.write_str(name),
                (None, Some(&first)) => f.write_str(&code_point(first)),
                (None, None) => write!(f, "#{}", glyph.id),
            },
        }
    }
}
