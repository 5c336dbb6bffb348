//! Character maps.

use crate::bytes::{each, offsets};

/// A table of subtables, each with its platform and encoding.
pub fn table(subtables: &[(u16, u16, Vec<u8>)]) -> Vec<u8> {
    let data: Vec<_> = subtables
        .iter()
        .map(|subtable| subtable.2.clone())
        .collect();
    let records = subtables.iter().zip(offsets(4 + 8 * data.len(), &data));
    let records = each(records, |((platform, encoding, _), offset)| {
        join![words![*platform, *encoding], longs![offset]]
    });
    join![words![0, data.len()], records, data.concat()]
}

pub fn unicode(glyphs: &[(char, u16)]) -> Vec<u8> {
    table(&[(3, 10, format_12(glyphs))])
}

pub fn from_names(names: &[&str]) -> Vec<u8> {
    let character = |name: &str| {
        if name == "space" {
            Some(' ')
        } else {
            name.parse().ok()
        }
    };
    let glyphs = names
        .iter()
        .zip(0..)
        .filter_map(|(name, id)| Some((character(name)?, id)));
    unicode(&glyphs.collect::<Vec<_>>())
}

/// One byte to one glyph. `language` is a Macintosh language code plus one, or 0.
pub fn format_0(language: u16, code: u8, glyph: u8) -> Vec<u8> {
    let mut glyphs = [0; 256];
    glyphs[usize::from(code)] = glyph;
    join![words![0, 262, language], glyphs]
}

/// One code to one glyph, by way of the glyph array.
pub fn format_4(code: u16, glyph: u16) -> Vec<u8> {
    join![
        words![4, 34, 0, 4, 4, 1, 0],
        words![code, 0xFFFF, 0], // ends
        words![code, 0xFFFF],    // starts
        words![0, 1],            // deltas
        words![4, 0],            // offsets into the array
        words![glyph],
    ]
}

pub fn format_12(glyphs: &[(char, u16)]) -> Vec<u8> {
    let mut glyphs = glyphs.to_vec();
    glyphs.sort_unstable();
    let groups = each(&glyphs, |&(character, glyph)| {
        longs![character, character, glyph]
    });
    join![
        words![12, 0],
        longs![16 + groups.len(), 0, glyphs.len()],
        groups
    ]
}

/// Every 32-bit code to one glyph, many times over.
pub fn format_13_of_everything(glyph: u16) -> Vec<u8> {
    let groups = longs![0, u32::MAX, glyph].repeat(50);
    join![words![13, 0], longs![16 + groups.len(), 0, 50], groups]
}

/// After `base`, U+FE00 selects the usual glyph and U+FE01 selects `variant`.
pub fn format_14(base: char, variant: u16) -> Vec<u8> {
    let three_bytes = |character: char| longs![character][1..].to_vec();
    let usual = join![longs![1], three_bytes(base), [0]];
    let special = join![longs![1], three_bytes(base), words![variant]];
    let records = join![
        three_bytes('\u{FE00}'),
        longs![32, 0],
        three_bytes('\u{FE01}'),
        longs![0, 32 + usual.len()],
    ];
    join![
        words![14],
        longs![32 + usual.len() + special.len(), 2],
        records,
        usual,
        special
    ]
}
