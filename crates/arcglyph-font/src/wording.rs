//! The pieces that messages are made of, in every arcglyph crate. They may change in any release.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use crate::{Error, Font, GlyphId};

/// `text` on one line, with the characters that a terminal would obey spelled as escapes.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// A tag without the spaces that pad it.
pub fn tag_text(tag: [u8; 4]) -> String {
    tag.trim_ascii_end().escape_ascii().to_string()
}

/// A character as `U+0041`.
pub fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// Up to twenty characters, each as `U+0041 "A"`.
pub fn described(characters: &[char]) -> String {
    let one = |&c: &char| format!("{} \"{}\"", code_point(c), printable(&c.to_string()));
    listed(characters.iter().map(one), 20)
}

/// A count with its noun: `1 glyph`, `2 glyphs`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// The first `most` items with commas between, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(most).map(|i| i.to_string()).collect();
    and_more(&shown, items.count())
}

/// `shown` with commas between, then the count of those that are not shown, if there are any.
pub(crate) fn and_more(shown: &[String], more: usize) -> String {
    match more {
        0 => shown.join(", "),
        _ => format!("{} and {more} more", shown.join(", ")),
    }
}

/// An error about a glyph, with the glyph's id and name in it.
pub fn explain(font: &Font<'_>, glyph: GlyphId, error: &Error) -> String {
    let (error, by_id) = (error.to_string(), format!("glyph {glyph}"));
    let name = font
        .glyph_name(glyph)
        .map(|name| format!(" ({name})"))
        .unwrap_or_default();
    match error.strip_prefix(&by_id) {
        Some(rest) => format!("{by_id}{name}{rest}"),
        None => format!("{by_id}{name}: {error}"),
    }
}

/// A number rounded to the formatter's precision (three places unless given), without trailing
/// zeros.
#[derive(Clone, Copy, Debug)]
pub struct Decimal(pub f64);

impl Display for Decimal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let scale = (0..f.precision().unwrap_or(3)).fold(1.0, |scale, _| scale * 10.0);
        // Adding zero turns -0 into 0.
        write!(f, "{}", libm::round(self.0 * scale) / scale + 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terminal_controls_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\u{202E}é\n"), r"a\u{1b}[2J\u{202e}é\n");
    }

    #[test]
    fn long_lists_say_what_they_leave_out() {
        assert_eq!(listed(1..=2, 2), "1, 2");
        assert_eq!(listed(1..=5, 2), "1, 2 and 3 more");
    }
}
