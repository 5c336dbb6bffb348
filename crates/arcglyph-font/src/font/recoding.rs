//! Characters for a font whose map is not by Unicode: older CJK and Arabic fonts, and fonts that
//! only name their glyphs. Each is turned into a list, once.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/cmap#encoding-records-and-encodings>.

#[cfg(feature = "legacy")]
mod cjk;

use alloc::vec::Vec;

use read_fonts::tables::cmap::CmapSubtable;
use read_fonts::{FontRef, TableProvider};

use crate::Font;
use crate::sfnt::word;

#[derive(Clone, Copy)]
pub(super) enum Recoding {
    /// The subtable at this index is in an East Asian encoding.
    #[cfg(feature = "legacy")]
    Cjk(usize, cjk::Encoding),
    /// The best subtable is of format 2, which read-fonts does not search.
    MixedWidths,
    /// A symbol map that holds Arabic, as Windows 3.1 laid it out.
    #[cfg(feature = "shaping")]
    Arabic,
    /// There is no map, so characters are told from the glyphs' names.
    GlyphNames,
}

#[cfg(feature = "legacy")]
pub(super) fn of_cjk(font: &FontRef<'_>) -> Option<Recoding> {
    // From the last, so that Windows comes before Macintosh.
    let mut records = font
        .cmap()
        .ok()?
        .encoding_records()
        .iter()
        .enumerate()
        .rev();
    records.find_map(|(index, record)| Some(Recoding::Cjk(index, cjk::Encoding::of(record)?)))
}

#[cfg(not(feature = "legacy"))]
pub(super) fn of_cjk(_: &FontRef<'_>) -> Option<Recoding> {
    None
}

/// In version 0 of `OS/2`, the high byte of `fsSelection` named a font's character set. See
/// <https://learn.microsoft.com/en-us/typography/legacy/legacy_arabic_fonts>.
#[cfg(feature = "shaping")]
pub(super) fn of_arabic(font: &FontRef<'_>) -> Option<Recoding> {
    const CHARACTER_SET_AT: usize = 62;
    let os2 = font.os2().ok().filter(|os2| os2.version() == 0)?;
    let set = os2.offset_data().as_bytes().get(CHARACTER_SET_AT);
    matches!(set, Some(0xB2 | 0xB3)).then_some(Recoding::Arabic)
}

#[cfg(not(feature = "shaping"))]
pub(super) fn of_arabic(_: &FontRef<'_>) -> Option<Recoding> {
    None
}

impl Recoding {
    /// Characters and their glyphs, sorted.
    #[cold]
    pub fn characters(self, font: &Font<'_>) -> Vec<(char, u16)> {
        let mut characters = self.unsorted(font).unwrap_or_default();
        characters.retain(|entry| entry.1 != 0);
        characters.sort_by_key(|entry| entry.0);
        characters.dedup_by_key(|entry| entry.0);
        characters
    }

    fn unsorted(self, font: &Font<'_>) -> Option<Vec<(char, u16)>> {
        let cmap = font.tables().raw.cmap().ok();
        match self {
            #[cfg(feature = "legacy")]
            Self::Cjk(index, encoding) => {
                let cmap = cmap?;
                let subtable = cmap
                    .encoding_records()
                    .get(index)?
                    .subtable(cmap.offset_data());
                Some(decoded(&subtable.ok()?, |code| encoding.decode(code)))
            }
            Self::MixedWidths => Some(decoded(&cmap?.best_subtable()?.2, |code| {
                char::from_u32(code.into())
            })),
            #[cfg(feature = "shaping")]
            Self::Arabic => {
                // harfrust has the two layouts, and shapes with them.
                let shaper = harfrust::ShaperFont::new(font.model().ok()?);
                let glyph =
                    |c: char| Some((c, shaper.default_nominal_glyph(c.into())?.to_u32() as u16));
                Some(('\0'..='\u{FFFF}').filter_map(glyph).collect())
            }
            Self::GlyphNames => by_names(font),
        }
    }
}

fn decoded(subtable: &CmapSubtable<'_>, decode: impl Fn(u16) -> Option<char>) -> Vec<(char, u16)> {
    let entry = |code| {
        let glyph = match subtable {
            CmapSubtable::Format2(table) => by_high_byte(table.offset_data().as_bytes(), code)?,
            _ => subtable.map_codepoint(code)?.to_u32().try_into().ok()?,
        };
        Some((decode(code)?, glyph))
    };
    (0..=u16::MAX).filter_map(entry).collect()
}

/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/cmap#format-2-high-byte-mapping-through-table>.
fn by_high_byte(table: &[u8], code: u16) -> Option<u16> {
    const KEYS_AT: usize = 6;
    const HEADERS_AT: usize = KEYS_AT + 2 * 256;
    let [high, low] = code.to_be_bytes();
    let first_byte = if high == 0 { low } else { high };
    // A key of zero marks a code of one byte.
    let key = word(table, KEYS_AT + 2 * usize::from(first_byte))?;
    if (key == 0) != (high == 0) {
        return None;
    }
    let header = HEADERS_AT + usize::from(key & !7);
    let [first, count, delta, offset] = [0, 2, 4, 6].map(|field| word(table, header + field));
    let index = u16::from(low)
        .checked_sub(first?)
        .filter(|&index| Some(index) < count)?;
    let glyph = word(
        table,
        header + 6 + usize::from(offset?) + 2 * usize::from(index),
    )?;
    (glyph != 0).then_some(glyph.wrapping_add(delta?))
}

/// By the [Adobe Glyph List](https://github.com/adobe-type-tools/agl-specification). A glyph whose
/// name means nothing there answers to its code in a PostScript font's own encoding.
#[cfg(feature = "legacy")]
fn by_names(font: &Font<'_>) -> Option<Vec<(char, u16)>> {
    use std::collections::HashSet;

    let names = font
        .glyph_ids()
        .filter_map(|glyph| Some((glyph.raw(), font.glyph_name(glyph)?)));
    let map = read_fonts::ps::UnicodeCharmap::from_glyph_names(names);
    // The high bit marks a variant, such as `A.alt`, which serves if there is no plain glyph.
    let named = map.iter().filter_map(|(code, _)| {
        let character = char::from_u32(code & !(1 << 31))?;
        Some((character, map.map(character)?.to_u32() as u16))
    });
    let mut characters: Vec<_> = named.collect();
    let known: HashSet<_> = characters.iter().map(|entry| entry.1).collect();
    let encoded = font.tables().outlines.own_encoding().into_iter();
    characters.extend(
        encoded
            .filter(|entry| !known.contains(&entry.1))
            .map(|(code, glyph)| (char::from(code), glyph)),
    );
    Some(characters)
}

#[cfg(not(feature = "legacy"))]
fn by_names(_: &Font<'_>) -> Option<Vec<(char, u16)>> {
    None
}
