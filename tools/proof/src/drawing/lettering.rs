//! Labels, set in the built-in font so that a PNG needs no other.

use std::sync::LazyLock;

use arcglyph::text::{Layout, LayoutOptions, layout};
use arcglyph::{Font, PixelsPerEm};

use arcglyph::internal::wording::printable;

pub(crate) static FONT: LazyLock<Font<'static>> = LazyLock::new(crate::sample::label_font);

pub(crate) fn set(text: &str, size: f64) -> Result<Layout, arcglyph::Error> {
    layout(&FONT, text, &LayoutOptions::new(PixelsPerEm(size as f32)))
}

/// The width of a label, kerning aside.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    text.chars().map(|c| advance(c, size)).sum()
}

fn advance(character: char, size: f64) -> f64 {
    let glyph = FONT.glyph_for(character).unwrap_or_default();
    f64::from(FONT.advance(glyph).0) * size / f64::from(FONT.units_per_em())
}

/// Text from a font as a label of one line that is at most `room` wide. The middle gives way, as
/// glyph names often differ only in their suffix.
pub(crate) fn shortened(text: &str, size: f64, room: f64) -> String {
    let text = printable(text);
    if width(&text, size) <= room {
        return text;
    }
    let fitting = |characters: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let mut used = advance('…', size) / 2.0;
        let fits = |&c: &char| {
            used += advance(c, size);
            used <= room / 2.0
        };
        characters.take_while(fits).collect()
    };
    let (head, tail) = (fitting(&mut text.chars()), fitting(&mut text.chars().rev()));
    head.into_iter()
        .chain(['…'])
        .chain(tail.into_iter().rev())
        .collect()
}
