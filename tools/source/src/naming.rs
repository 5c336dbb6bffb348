//! The characters that Glyphs gives to glyphs by their names. `data/README.md` says where the list
//! is from.

use std::sync::LazyLock;

/// Each name with its code point in hexadecimal, sorted by name.
static NAMES: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let lines = include_str!("../data/glyph-names.txt").lines();
    lines.filter_map(|line| line.split_once(' ')).collect()
});

pub(crate) fn character_named(name: &str) -> Option<char> {
    let is_code = |digits: &&str| {
        digits
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'))
    };
    let short = name.strip_prefix("uni").filter(|digits| digits.len() == 4);
    let long = name
        .strip_prefix('u')
        .filter(|digits| (4..=6).contains(&digits.len()));
    let listed = || Some(NAMES[NAMES.binary_search_by_key(&name, |entry| entry.0).ok()?].1);
    let digits = short.or(long).filter(is_code).or_else(listed)?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_their_characters() {
        assert!(NAMES.is_sorted());
        let names = [
            "be-cy",
            "afii10066",
            "uni0431",
            "u1F600",
            "uacute",
            "a.sc",
            "uniD800",
            "u00e9",
        ];
        let expected = [
            Some('б'),
            Some('б'),
            Some('б'),
            Some('😀'),
            Some('ú'),
            None,
            None,
            None,
        ];
        assert_eq!(names.map(character_named), expected);
    }
}
