//! What to call a font and its glyphs.

use arcglyph::{Font, GlyphId};

use arcglyph::internal::wording::Decimal;
use arcglyph::internal::wording::code_point;

/// The style where the font is now: an instance's name, or else the axes that have moved.
pub fn style_name(font: &Font) -> String {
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

/// Typed text in which `/name` stands for a glyph, as in a font editor, ready for a layout
/// [with stand-ins](arcglyph::text::LayoutOptions::with_stand_ins). A space or the next slash ends a
/// name, `//` is a slash, and what names no glyph stays as it is typed.
pub fn with_named_glyphs(font: &Font, text: &str) -> String {
    let (mut plain, mut rest, mut catalog) = (String::new(), text, None);
    while let Some((before, after)) = rest.split_once('/') {
        plain += before;
        let (name, tail) = after.split_at(
            after
                .find(|c: char| c == '/' || c.is_whitespace())
                .unwrap_or(after.len()),
        );
        let by_id = || {
            font.check_glyph(GlyphId(name.strip_prefix('#')?.parse().ok()?))
                .ok()
        };
        rest = match font
            .glyph_named(name)
            .ok()
            .filter(|_| !name.is_empty())
            .or_else(by_id)
        {
            Some(glyph) => {
                // A character takes part in joining and reordering, as a stand-in does not.
                let character = catalog
                    .get_or_insert_with(|| Catalog::new(font))
                    .character(glyph);
                plain.push(
                    character
                        .filter(|c| !c.is_control())
                        .unwrap_or(glyph.stand_in()),
                );
                tail.strip_prefix(' ').unwrap_or(tail)
            }
            None => {
                plain.push('/');
                after.strip_prefix('/').unwrap_or(after)
            }
        };
    }
    plain + rest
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
