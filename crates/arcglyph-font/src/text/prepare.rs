//! Normalizes a text, so that equivalent spellings are set alike, and divides it into paragraphs.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::once;
use core::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// A text with its accents composed as NFC does it, one kind of newline, and no tab.
///
/// Characters that NFC would replace even when they stand alone are kept. A font may draw the ohm
/// sign or a CJK compatibility ideograph differently from its canonical equivalent.
pub(super) struct Composed {
    text: String,
    /// The bytes of each piece that was rewritten: here, and in the original.
    changes: Vec<[Range<usize>; 2]>,
}

impl Composed {
    pub fn new(original: &str) -> Self {
        let plain = |c| match c {
            '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\t' => ' ',
            _ => c,
        };
        let (mut text, mut changes) = (String::with_capacity(original.len()), Vec::new());
        for range in pieces(original) {
            let (piece, start) = (&original[range.clone()], text.len());
            if piece == "\r\n" {
                text.push('\n');
            } else if piece.chars().nth(1).is_none() {
                text.extend(piece.chars().map(plain));
            } else {
                text.extend(piece.nfc().map(plain));
            }
            if text[start..] != *piece {
                changes.push([start..text.len(), range]);
            }
        }
        Self { text, changes }
    }

    /// Each paragraph, and where it starts. An empty text is one empty paragraph.
    pub fn paragraphs(&self) -> impl Iterator<Item = (usize, &str)> {
        let text = self.text.strip_suffix('\n').unwrap_or(&self.text);
        text.split('\n').scan(0, |next, paragraph| {
            let start = *next;
            *next += paragraph.len() + 1;
            Some((start, paragraph))
        })
    }

    /// Where the character at `offset` came from. All of a rewritten piece came from its start.
    pub fn original_offset(&self, offset: usize) -> usize {
        let count = self
            .changes
            .partition_point(|[here, _]| here.start <= offset);
        match self.changes[..count].last() {
            None => offset,
            Some([here, there]) if offset < here.end => there.start,
            Some([here, there]) => there.end + (offset - here.end),
        }
    }
}

/// Cuts a text wherever composing cannot reach across. See
/// <https://www.unicode.org/reports/tr15/#Stable_Code_Points>.
fn pieces(text: &str) -> impl Iterator<Item = Range<usize>> {
    let quick_check = |c: char| match c.is_ascii() {
        true => IsNormalized::Yes,
        false => is_nfc_quick(once(c)),
    };
    let is_joined = move |before: char, c: char| match quick_check(c) {
        _ if before == '\r' => c == '\n',
        IsNormalized::No => false,
        IsNormalized::Yes if c.is_ascii() || canonical_combining_class(c) == 0 => false,
        _ => before != '\n' && quick_check(before) != IsNormalized::No,
    };
    let mut characters = text.char_indices().peekable();
    core::iter::from_fn(move || {
        let (start, mut last) = characters.next()?;
        while let Some((_, c)) = characters.next_if(|&(_, c)| is_joined(last, c)) {
            last = c;
        }
        Some(start..characters.peek().map_or(text.len(), |next| next.0))
    })
}
