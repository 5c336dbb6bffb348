//! Normalizes a text, so that equivalent spellings are set alike, and divides it into paragraphs.

use std::iter::once;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Composes accents as NFC does, and leaves one kind of newline and no tab.
///
/// Characters that NFC would replace even when they stand alone are kept. A font may draw the ohm
/// sign or a CJK compatibility ideograph differently from its canonical equivalent.
pub(super) fn compose(text: &str) -> String {
    let is_kept = |c: char| !c.is_ascii() && is_nfc_quick(once(c)) == IsNormalized::No;
    let plain = |c| match c {
        '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\t' => ' ',
        _ => c,
    };
    let mut composed = String::with_capacity(text.len());
    for piece in text.replace("\r\n", "\n").split_inclusive(is_kept) {
        let body = piece.strip_suffix(is_kept).unwrap_or(piece);
        match body.is_ascii() {
            true => composed.extend(body.chars().map(plain)),
            false => composed.extend(body.nfc().map(plain)),
        }
        composed.push_str(&piece[body.len()..]);
    }
    composed
}

/// The paragraphs of a composed text. An empty text is one empty paragraph.
pub(super) fn paragraphs(text: &str) -> impl Iterator<Item = &str> {
    text.strip_suffix('\n').unwrap_or(text).split('\n')
}
