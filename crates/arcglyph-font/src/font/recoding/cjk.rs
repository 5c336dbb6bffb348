//! The encodings of one or two bytes that East Asian fonts used before Unicode.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, X_MAC_CYRILLIC};
use read_fonts::tables::cmap::{EncodingRecord, PlatformId};

#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Standard(&'static encoding_rs::Encoding),
    Johab,
}

impl Encoding {
    pub fn of(record: &EncodingRecord) -> Option<Self> {
        use PlatformId::{Macintosh, Windows};
        Some(Self::Standard(
            match (record.platform_id(), record.encoding_id()) {
                (Windows, 2) | (Macintosh, 1) => SHIFT_JIS,
                (Windows, 3) | (Macintosh, 25) => GBK,
                (Windows, 4) | (Macintosh, 2) => BIG5,
                (Windows, 5) | (Macintosh, 3) => EUC_KR,
                (Windows, 6) => return Some(Self::Johab),
                (Macintosh, 7) => X_MAC_CYRILLIC,
                _ => return None,
            },
        ))
    }

    pub fn decode(self, code: u16) -> Option<char> {
        let Self::Standard(encoding) = self else {
            return johab(code);
        };
        let bytes = code.to_be_bytes();
        let bytes = &bytes[usize::from(code <= 0xFF)..];
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        text.parse().ok()
    }
}

/// Johab, of KS X 1001's annex 3, which encoding_rs lacks. A syllable is three fields of five bits.
/// Symbols and hanja are the rows of KS X 1001, two to a first byte.
fn johab(code: u16) -> Option<char> {
    let [high, low] = code.to_be_bytes();
    let first_row = match high {
        0 => return low.is_ascii().then_some(low.into()),
        0x84..=0xD3 => return syllable(code),
        0xD9..=0xDE => 0xA1 + 2 * (high - 0xD9),
        0xE0..=0xF9 => 0xCA + 2 * (high - 0xE0),
        _ => return None,
    };
    let place = match low {
        0x31..=0x7E => low - 0x31,
        0x91..=0xFE => low - 0x43,
        _ => return None,
    };
    Encoding::Standard(EUC_KR).decode(u16::from_be_bytes([
        first_row + place / 94,
        0xA1 + place % 94,
    ]))
}

fn syllable(code: u16) -> Option<char> {
    let [first, vowel, last] = [10, 5, 0].map(|shift| u32::from(code >> shift & 31));
    let first = (2..=20).position(|field| field == first)?;
    // The vowels' field skips two values in every eight, and the last consonants' skips one.
    let vowel = (3..=29)
        .filter(|field| field % 8 > 1)
        .position(|field| field == vowel)?;
    let last = (1..=29)
        .filter(|&field| field != 18)
        .position(|field| field == last)?;
    char::from_u32(0xAC00 + ((first * 21 + vowel) * 28 + last) as u32)
}

#[test]
fn johab_has_syllables_symbols_and_hanja() {
    let codes = [0x41, 0x8861, 0xD065, 0xD3BD, 0xD932, 0xE031, 0xF9FE, 0x8840];
    let characters: alloc::string::String = codes
        .into_iter()
        .map(|code| johab(code).unwrap_or('?'))
        .collect();
    assert_eq!(characters, "A가한힣、伽詰?");
}
