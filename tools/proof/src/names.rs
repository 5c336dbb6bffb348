//! What to call a font and its glyphs.

use arcglyph::{Font, GlyphId};

use arcglyph::internal::wording::Decimal;
use arcglyph::internal::wording::code_point;

/// The style where the font is now: an instance's name, or else the axes that have moved.
fn style_name(font: &Font) -> String {
    let location = font.location();
    let values = location.iter().map(|&(_, value)| value);
    if let Some(instance) = font
        .instances()
        .iter()
        .find(|instance| values.clone().eq(instance.values().iter().copied()))
    {
        return instance.name().to_owned();
    }
    let moved = location
        .iter()
        .zip(font.axes())
        .filter(|((_, value), axis)| *value != axis.default_value());
    let moved: Vec<_> = moved
        .map(|((tag, value), _)| format!("{tag} {:.2}", Decimal(f64::from(*value))))
        .collect();
    if moved.is_empty() {
        font.style_name()
    } else {
        moved.join(", ")
    }
}

/// The family, and the style where the font is now.
pub fn full_name(font: &Font) -> String {
    format!("{} {}", font.family_name(), style_name(font))
        .trim()
        .to_owned()
}

/// The character map, with the CJK radicals last: they share their glyphs with the ideographs that
/// everyone knows those glyphs by.
pub fn characters(font: &Font) -> impl Iterator<Item = (char, GlyphId)> {
    let is_radical =
        |(character, _): &(char, GlyphId)| ('\u{2E80}'..='\u{2FDF}').contains(character);
    let others = font.characters().filter(move |pair| !is_radical(pair));
    others.chain(font.characters().filter(is_radical))
}

/// One glyph's name, else its character's code point, else `#id`. For many, use a [`Catalog`].
pub fn glyph_label(font: &Font, glyph: GlyphId) -> String {
    label(font, glyph, || {
        characters(font)
            .find(|&(_, id)| id == glyph)
            .map(|(character, _)| character)
    })
}

fn label(font: &Font, glyph: GlyphId, character: impl FnOnce() -> Option<char>) -> String {
    let name = font.glyph_name(glyph).map(str::to_owned);
    name.or_else(|| character().map(code_point))
        .unwrap_or_else(|| format!("#{}", glyph.0))
}

/// A font with its character map turned round.
#[derive(Debug)]
pub struct Catalog<'a> {
    pub(crate) font: &'a Font<'a>,
    characters: Vec<Option<char>>,
}

impl<'a> Catalog<'a> {
    /// Reads the whole character map.
    pub fn new(font: &'a Font<'a>) -> Self {
        let mut characters = vec![None; font.glyph_count().into()];
        for (character, glyph) in self::characters(font) {
            if let Some(first) = characters.get_mut(usize::from(glyph.0)) {
                first.get_or_insert(character);
            }
        }
        Self { font, characters }
    }

    /// The first character that maps to the glyph.
    pub fn character(&self, glyph: GlyphId) -> Option<char> {
        *self.characters.get(usize::from(glyph.0))?
    }

    /// As [`glyph_label`].
    pub fn label(&self, glyph: GlyphId) -> String {
        label(self.font, glyph, || self.character(glyph))
    }
}
