//! Changes that belong to the font rather than to one glyph's drawing.

use std::fmt::{self, Display};
use std::ops::Range;

use arcglyph::internal::wording::Decimal;

use crate::layout::Slot;
use crate::space::Position;

/// A change in layout, metrics, hinting, axes or names. It displays as its message.
#[derive(Clone, Debug)]
pub struct FontChange {
    pub(crate) kind: FontChangeKind,
    pub(crate) message: String,
    pub(crate) glyphs: Vec<String>,
    pub(crate) example: Option<Example>,
}

/// What a [`FontChange`] is about. It displays as in JSON: `kerning`, `mark` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FontChangeKind {
    /// Family and style names, and style linking.
    Names,
    /// Variation axes, their ranges and their maps.
    Axes,
    /// Line and decoration metrics.
    Metrics,
    /// Which glyphs a feature puts in place of which.
    Substitution,
    /// Pair values and other adjustments of position.
    Kerning,
    /// Where marks attach, and how cursive letters join.
    Mark,
    /// Outlines as they are fitted to the pixel grid.
    Hinting,
}

/// A few glyphs that show a change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Example {
    /// Characters that lead to the glyphs, and the features that they need.
    pub spelling: Option<Spelling>,
    pub position: Position,
    /// As the old and the new font set them. Glyphs have their ids in a [`Roster`](crate::roster::Roster).
    pub sides: [Vec<Slot>; 2],
    /// The slots to highlight on each side.
    pub focus: [Range<usize>; 2],
    /// The size to hint the glyphs for.
    pub hinted_at: Option<f32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Spelling {
    pub text: String,
    pub features: Vec<String>,
}

impl FontChange {
    pub(crate) fn new(kind: FontChangeKind, message: String) -> Self {
        Self {
            kind,
            message,
            glyphs: Vec::new(),
            example: None,
        }
    }

    /// What it is about.
    pub fn kind(&self) -> FontChangeKind {
        self.kind
    }

    /// The change in words, such as "T + o, and 41 like it: −66 → 0".
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The glyphs concerned, as an [`Item`](crate::Item) displays them.
    pub fn glyphs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.glyphs.iter().map(String::as_str)
    }

    /// A short text that shows the change, if characters lead to its glyphs.
    pub fn text(&self) -> Option<&str> {
        self.spelling().map(|spelling| &*spelling.text)
    }

    pub(crate) fn spelling(&self) -> Option<&Spelling> {
        self.example.as_ref()?.spelling.as_ref()
    }
}

impl Display for FontChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl FontChangeKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Names => "names",
            Self::Axes => "axes",
            Self::Metrics => "metrics",
            Self::Substitution => "substitution",
            Self::Kerning => "kerning",
            Self::Mark => "mark",
            Self::Hinting => "hinting",
        }
    }
}

impl Display for FontChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A length in font units, with a true minus sign.
pub(crate) fn units(value: f64) -> String {
    format!("{:.1}", Decimal(value)).replace('-', "−")
}

/// ", and 41 like it" for 42 cases.
pub(crate) fn and_like_it(cases: usize) -> String {
    match cases {
        0 | 1 => String::new(),
        _ => format!(", and {} like it", cases - 1),
    }
}

/// " at wght=700", or nothing at the default.
pub(crate) fn at(position: &Position) -> String {
    match position.is_default() {
        true => String::new(),
        false => format!(" at {position}"),
    }
}
