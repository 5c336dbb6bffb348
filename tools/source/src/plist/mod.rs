//! Property lists: the XML kind of a UFO and the OpenStep kind of a Glyphs file, as one tree.

pub(crate) mod openstep;
pub(crate) mod xml;

use std::borrow::Cow;

/// A value that borrows from its file where it can. Whatever is absent, or of another kind than is
/// asked for, reads as empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Value<'a> {
    #[default]
    Absent,
    /// A number, a name or data without quotes. Only its key tells which: `1E00` may be a character.
    Word(&'a str),
    Text(Cow<'a, str>),
    List(Vec<Value<'a>>),
    Dictionary(Vec<Entry<'a>>),
}

pub(crate) type Entry<'a> = (Cow<'a, str>, Value<'a>);

/// A number, unless it is too large to be a length or a location in any font.
pub(crate) fn finite(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.abs() < 1e12)
}

impl<'a> Value<'a> {
    pub fn get(&self, key: &str) -> &Self {
        let found = self.entries().iter().find(|(name, _)| name == key);
        found.map_or(&Value::Absent, |(_, value)| value)
    }

    /// This value, or else another: Glyphs 2 and 3 name many things differently.
    pub fn or<'s>(&'s self, other: &'s Self) -> &'s Self {
        if self.is_present() { self } else { other }
    }

    pub fn is_present(&self) -> bool {
        !matches!(self, Self::Absent)
    }

    pub fn entries(&self) -> &[Entry<'a>] {
        match self {
            Self::Dictionary(entries) => entries,
            _ => &[],
        }
    }

    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            _ => &[],
        }
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Word(word) => Some(word),
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.items().iter().filter_map(Self::text)
    }

    pub fn number(&self) -> Option<f64> {
        finite(self.text()?)
    }

    /// The numbers of a list, or of a text such as `{1, 2}`.
    pub fn numbers(&self) -> Vec<f64> {
        match self.text() {
            Some(text) => text.split(['{', ',', '}']).filter_map(finite).collect(),
            None => self.texts().filter_map(finite).collect(),
        }
    }

    pub fn flag(&self) -> Option<bool> {
        self.number().map(|number| number != 0.0)
    }

    pub fn is_set(&self) -> bool {
        self.flag() == Some(true)
    }
}
