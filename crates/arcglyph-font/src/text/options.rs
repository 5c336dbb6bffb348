//! What a caller can choose about a layout.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use harfrust::{Feature, Language, Script, Tag};

use crate::error::invalid_setting;
use crate::outline::HintRequest;
use crate::units::comparable_bits;
use crate::{Error, Hinting, Pixels, PixelsPerEm};

/// The way that glyphs follow each other in a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Left to right: `ltr`.
    LeftToRight,
    /// Right to left: `rtl`.
    RightToLeft,
    /// Downward, in columns that follow each other leftward: `ttb`.
    TopToBottom,
    /// Upward, in columns that follow each other leftward: `btt`.
    BottomToTop,
}

impl Direction {
    /// Whether lines are columns.
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::TopToBottom | Self::BottomToTop)
    }
}

impl FromStr for Direction {
    type Err = Error;

    /// Reads `ltr`, `rtl`, `ttb` or `btt`, in either case. As in HarfBuzz, they may be spelled out
    /// (`right-to-left`) or cut short (`r`).
    fn from_str(text: &str) -> Result<Self, Error> {
        let spellings = [
            (Self::LeftToRight, ["ltr", "lefttoright"]),
            (Self::RightToLeft, ["rtl", "righttoleft"]),
            (Self::TopToBottom, ["ttb", "toptobottom"]),
            (Self::BottomToTop, ["btt", "bottomtotop"]),
        ];
        let letters = text.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let fits = |name: &&str| !letters.is_empty() && name.starts_with(&letters);
        let found = spellings
            .into_iter()
            .find(|(_, names)| names.iter().any(fits));
        found
            .map(|(direction, _)| direction)
            .ok_or_else(|| invalid_setting("direction", text, "ltr, rtl, ttb or btt"))
    }
}

/// The size, features and measure of a layout. [`layout`](super::layout) checks them.
///
/// ```
/// use arcglyph_font::text::LayoutOptions;
/// use arcglyph_font::{Pixels, PixelsPerEm};
///
/// let options = LayoutOptions::new(PixelsPerEm(16.0))
///     .with_features("smcp,-liga")
///     .with_language("tr")
///     .with_width(Pixels(320.0));
/// ```
#[derive(Clone, Debug)]
pub struct LayoutOptions {
    size: PixelsPerEm,
    features: String,
    script: Option<String>,
    language: Option<String>,
    direction: Option<Direction>,
    width: Option<Pixels>,
    line_space: Pixels,
    hinting: Hinting,
    is_one_bit: bool,
    has_stand_ins: bool,
}

impl PartialEq for LayoutOptions {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for LayoutOptions {}

impl Hash for LayoutOptions {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl LayoutOptions {
    /// The font's default features, scripts and directions told from the text, and no wrapping.
    pub fn new(size: PixelsPerEm) -> Self {
        Self {
            size,
            features: String::new(),
            script: None,
            language: None,
            direction: None,
            width: None,
            line_space: Pixels(0.0),
            hinting: Hinting::None,
            is_one_bit: false,
            has_stand_ins: false,
        }
    }

    /// Sets the size.
    #[must_use]
    pub fn with_size(self, size: PixelsPerEm) -> Self {
        Self { size, ..self }
    }

    /// Sets OpenType features, in HarfBuzz's syntax: `smcp,-liga,aalt=2,kern[3:5]=0`.
    ///
    /// A range counts composed characters from the start of each paragraph.
    #[must_use]
    pub fn with_features(self, features: impl Into<String>) -> Self {
        Self {
            features: features.into(),
            ..self
        }
    }

    /// Shapes the whole text as one script, given by its ISO 15924 code, such as `Arab`.
    #[must_use]
    pub fn with_script(self, script: impl Into<String>) -> Self {
        Self {
            script: Some(script.into()),
            ..self
        }
    }

    /// Asks for a language's own forms, by its BCP 47 tag, such as `sr` or `zh-Hant`. A POSIX
    /// locale, such as `en_US.UTF-8`, will do too.
    #[must_use]
    pub fn with_language(self, language: impl Into<String>) -> Self {
        Self {
            language: Some(language.into()),
            ..self
        }
    }

    /// Sets the whole text in one direction, in place of Unicode's bidirectional algorithm.
    #[must_use]
    pub fn with_direction(self, direction: Direction) -> Self {
        Self {
            direction: Some(direction),
            ..self
        }
    }

    /// Wraps lines, or columns, that are longer than this at Unicode's break points. A word that
    /// is longer by itself is broken between characters.
    #[must_use]
    pub fn with_width(self, width: Pixels) -> Self {
        Self {
            width: Some(width),
            ..self
        }
    }

    /// Adds space between lines, or takes some away if negative.
    #[must_use]
    pub fn with_line_space(self, line_space: Pixels) -> Self {
        Self { line_space, ..self }
    }

    /// Spaces glyphs by the advances that this hinting gives them, with kerning and lines on whole pixels.
    /// Text that is drawn with [`Hinting::Auto`] needs this to be even. [`Hinting::Light`] keeps the
    /// unhinted advances, as it is meant to.
    ///
    /// ```
    /// use arcglyph_font::text::{LayoutOptions, layout};
    /// use arcglyph_font::{Font, Hinting, PixelsPerEm};
    ///
    /// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
    /// # if cfg!(feature = "hinting") {
    /// let options = LayoutOptions::new(PixelsPerEm(11.0)).with_hinting(Hinting::Auto);
    /// let text = layout(&font, "illicit", &options)?;
    /// assert!(text.glyphs().iter().all(|glyph| glyph.x() == glyph.x().round()));
    /// # }
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    #[must_use]
    pub fn with_hinting(self, hinting: Hinting) -> Self {
        Self { hinting, ..self }
    }

    /// Spaces glyphs for 1-bit pixels: by whole pixels even with no hinting, and else by the stronger hints
    /// that such pixels get.
    #[must_use]
    pub fn with_one_bit_pixels(self, is_one_bit: bool) -> Self {
        Self { is_one_bit, ..self }
    }

    /// The list that was given to [`with_features`](Self::with_features).
    #[doc(hidden)]
    pub fn features(&self) -> &str {
        &self.features
    }

    /// Takes each character from [`GlyphId::stand_in`](crate::GlyphId::stand_in) for its glyph.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stand_ins(self) -> Self {
        Self {
            has_stand_ins: true,
            ..self
        }
    }

    fn key(&self) -> impl Eq + Hash {
        // Taken apart, so that a new field cannot be forgotten.
        let Self {
            size,
            features,
            script,
            language,
            direction,
            width,
            line_space,
            hinting,
            is_one_bit,
            has_stand_ins,
        } = self;
        let lengths = [comparable_bits(size.0), comparable_bits(line_space.0)];
        let width = width.map(|width| comparable_bits(width.0));
        let choices = (direction, hinting, is_one_bit, has_stand_ins);
        (lengths, width, features, script, language, choices)
    }

    pub(super) fn parse(&self) -> Result<Settings, Error> {
        if let Some(Pixels(width)) = self
            .width
            .filter(|width| width.0.is_nan() || width.0 <= 0.0)
        {
            return Err(invalid_setting(
                "width",
                width,
                "a number of pixels above zero",
            ));
        }
        if !(self.line_space.0 as f32).is_finite() {
            let space = self.line_space.0 as f32;
            return Err(invalid_setting("line space", space, "a number of pixels"));
        }
        let features = self
            .features
            .split(',')
            .map(str::trim)
            .filter(|item| !item.is_empty());
        if self.hinting != Hinting::None && !cfg!(feature = "hinting") {
            return Err(Error::FeatureDisabled("hinting"));
        }
        let has_grid = self.is_one_bit || matches!(self.hinting, Hinting::Font | Hinting::Auto);
        Ok(Settings {
            grid: has_grid.then_some(HintRequest {
                size: self.size,
                hinting: self.hinting,
                is_one_bit: self.is_one_bit,
            }),
            size: self.size.checked()?,
            features: features.map(parse_feature).collect::<Result<_, _>>()?,
            script: self.script.as_deref().map(parse_script).transpose()?,
            language: self.language.as_deref().map(parse_language).transpose()?,
            direction: self.direction,
            width: self.width,
            line_space: self.line_space,
            has_stand_ins: self.has_stand_ins,
        })
    }
}

/// Options that have been checked, in the shaper's types.
pub(super) struct Settings {
    pub size: PixelsPerEm,
    pub features: Vec<Feature>,
    pub script: Option<Script>,
    pub language: Option<Language>,
    pub direction: Option<Direction>,
    pub width: Option<Pixels>,
    pub line_space: Pixels,
    /// What advances are hinted for, if glyphs are to stand on whole pixels.
    pub grid: Option<HintRequest>,
    pub has_stand_ins: bool,
}

impl Settings {
    pub fn is_vertical(&self) -> bool {
        self.direction.is_some_and(Direction::is_vertical)
    }
}

fn parse_feature(text: &str) -> Result<Feature, Error> {
    let invalid = |_| invalid_setting("feature", text, "a tag, as in smcp, -liga or aalt=2");
    text.parse().map_err(invalid)
}

fn parse_script(text: &str) -> Result<Script, Error> {
    let code = <[u8; 4]>::try_from(text.as_bytes()).ok();
    code.filter(|code| code.iter().all(u8::is_ascii_alphabetic))
        .and_then(|code| Script::from_iso15924_tag(Tag::new(&code)))
        .ok_or_else(|| invalid_setting("script", text, "four letters, as in Latn or Arab"))
}

fn parse_language(text: &str) -> Result<Language, Error> {
    // A locale may go on with its encoding and a modifier: `sr_RS.UTF-8@latin`.
    let tag = text.split(['.', '@']).next().unwrap_or(text);
    let is_tag = tag
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    Language::new(tag)
        .filter(|_| is_tag)
        .ok_or_else(|| invalid_setting("language", text, "a BCP 47 tag, as in sr or zh-Hant"))
}
