//! The `CFF ` and `CFF2` tables.

use super::variations;
use crate::bytes::{each, offsets};

const CHARSET: &[u8] = &[15];
const CHARSTRINGS: &[u8] = &[17];
const PRIVATE: &[u8] = &[18];
const VARIATION_STORE: &[u8] = &[24];
const FONT_MATRIX: &[u8] = &[12, 7];
const REGISTRY_ORDERING_SUPPLEMENT: &[u8] = &[12, 30];
const FONT_DICTIONARIES: &[u8] = &[12, 36];
const DICTIONARY_SELECTOR: &[u8] = &[12, 37];

/// Assembles a charstring from numbers and the names of operators.
pub fn charstring(source: &str) -> Vec<u8> {
    each(source.split_whitespace(), |word| match word {
        "hstem" => vec![1],
        "rlineto" => vec![5],
        "hlineto" => vec![6],
        "rrcurveto" => vec![8],
        "return" => vec![11],
        "dotsection" => vec![12, 0],
        "endchar" => vec![14],
        "blend" => vec![16],
        "rmoveto" => vec![21],
        "callgsubr" => vec![29],
        _ => match word.parse::<i16>() {
            Ok(small @ -107..=107) => vec![(small + 139) as u8],
            Ok(whole) => join![[28], words![whole]],
            Err(_) => join![
                [255],
                longs![word.parse::<f64>().expect("a number") * 65536.0]
            ],
        },
    })
}

/// A font of named glyphs, after an empty `.notdef`. The subroutines are global.
pub fn named(glyphs: &[(&str, String)], subroutines: &[String], matrix: Option<&str>) -> Vec<u8> {
    const FIRST_OWN_STRING: usize = 391;
    let charset = each(glyphs.iter().enumerate(), |(index, (name, _))| {
        match name.as_bytes() {
            // The standard strings start with ASCII, and accented glyphs refer to parts by them.
            &[letter] => words![letter - 31],
            _ => words![FIRST_OWN_STRING + index],
        }
    });
    let strings: Vec<_> = glyphs
        .iter()
        .map(|(name, _)| name.as_bytes().to_vec())
        .collect();
    let charstrings = with_notdef(glyphs.iter().map(|glyph| glyph.1.as_str()));
    let top = join![
        matrix.map_or(Vec::new(), font_matrix),
        entry(&[0, 0], PRIVATE)
    ];
    let parts = [
        (CHARSET, join![[0], charset]),
        (CHARSTRINGS, index(&charstrings)),
    ];
    let subroutines: Vec<_> = subroutines
        .iter()
        .map(|source| charstring(source))
        .collect();
    version_1(&top, &strings, &subroutines, &parts)
}

/// A CID-keyed font in which each glyph has a font dictionary, and so a matrix, of its own.
pub fn cid_keyed(glyphs: &[(&str, &str)]) -> Vec<u8> {
    let dictionary =
        |(_, matrix): &(&str, &str)| join![font_matrix(matrix), entry(&[0, 0], PRIVATE)];
    let dictionaries: Vec<_> = glyphs.iter().map(dictionary).collect();
    let parts = [
        (CHARSET, join![[2], words![1, glyphs.len() - 1]]),
        (
            DICTIONARY_SELECTOR,
            join![[0, 0], each(0..glyphs.len(), |i| vec![i as u8])],
        ),
        (FONT_DICTIONARIES, index(&dictionaries)),
        (
            CHARSTRINGS,
            index(&with_notdef(glyphs.iter().map(|glyph| glyph.0))),
        ),
    ];
    let top = entry(&[391, 392, 0], REGISTRY_ORDERING_SUPPLEMENT);
    version_1(
        &top,
        &[b"Adobe".to_vec(), b"Identity".to_vec()],
        &[],
        &parts,
    )
}

/// A CFF2 table with an empty `.notdef` and one glyph, which may blend toward the heaviest weight.
pub fn version_2(glyph: &str) -> Vec<u8> {
    let long_index = |items: &[Vec<u8>]| join![[0, 0], index(items)];
    let store = variations::store(&[]);
    let parts = [
        (VARIATION_STORE, join![words![store.len()], store]),
        (FONT_DICTIONARIES, long_index(&[entry(&[0, 0], PRIVATE)])),
        (CHARSTRINGS, long_index(&[Vec::new(), charstring(glyph)])),
    ];
    link(&parts, |links| {
        join![[2, 0, 5], words![links.len()], links, long_index(&[])]
    })
}

/// An operator of the top dictionary, and the data whose offset it takes.
type Part = (&'static [u8], Vec<u8>);

fn version_1(top: &[u8], strings: &[Vec<u8>], subroutines: &[Vec<u8>], parts: &[Part]) -> Vec<u8> {
    link(parts, |links| {
        let names = index(&[b"ArcTest".to_vec()]);
        join![
            [1, 0, 4, 4],
            names,
            index(&[join![top, links]]),
            index(strings),
            index(subroutines)
        ]
    })
}

/// Puts the parts after a front, which is given the dictionary entries that point at them.
fn link(parts: &[Part], front: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let data: Vec<_> = parts.iter().map(|part| part.1.clone()).collect();
    let front_for = |start| {
        let links = parts.iter().zip(offsets(start, &data));
        front(&each(links, |(part, offset)| entry(&[offset], part.0)))
    };
    join![front_for(front_for(0).len()), data.concat()]
}

fn with_notdef<'a>(sources: impl Iterator<Item = &'a str>) -> Vec<Vec<u8>> {
    ["endchar"]
        .into_iter()
        .chain(sources)
        .map(charstring)
        .collect()
}

fn index(items: &[Vec<u8>]) -> Vec<u8> {
    if items.is_empty() {
        return words![0];
    }
    join![
        words![items.len()],
        [2],
        each(offsets(1, items), |offset| words![offset]),
        items.concat()
    ]
}

/// Operands take five bytes each, so that a dictionary's size does not depend on its offsets.
fn entry(operands: &[usize], operator: &[u8]) -> Vec<u8> {
    join![
        each(operands, |&operand| join![[29], longs![operand]]),
        operator
    ]
}

fn font_matrix(numbers: &str) -> Vec<u8> {
    let real = |number: &str| {
        let nibble = |byte| if byte == b'.' { 0xA } else { byte - b'0' };
        let nibbles: Vec<_> = number.bytes().map(nibble).chain([0xF, 0xF]).collect();
        join![
            [30],
            each(nibbles.chunks_exact(2), |pair| vec![pair[0] << 4 | pair[1]])
        ]
    };
    join![each(numbers.split(' '), real), FONT_MATRIX]
}
