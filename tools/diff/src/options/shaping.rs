//! How text becomes glyphs.

use arcglyph::internal::wording::{described, listed};
use arcglyph::text::{Direction, LayoutOptions};
use arcglyph::{Error, Font, PixelsPerEm};
use serde::{Deserialize, Serialize};

/// The features, script, language and direction of a text, as [`LayoutOptions`] takes them. By
/// default the features are the font's usual ones, and the rest is told from the text.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Shaping {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    features: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    script: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    language: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    direction: Option<String>,
}

impl PartialEq for Shaping {
    fn eq(&self, other: &Self) -> bool {
        // A store may spell its direction in either case.
        (
            &self.features,
            &self.script,
            &self.language,
            self.direction(),
        ) == (
            &other.features,
            &other.script,
            &other.language,
            other.direction(),
        )
    }
}

impl Shaping {
    /// Adds OpenType features, such as `smcp,-liga,aalt=2`.
    #[must_use]
    pub fn with_features(mut self, list: impl Into<String>) -> Self {
        self.features.push(list.into());
        self
    }

    /// Sets the ISO 15924 script, such as `Arab`.
    #[must_use]
    pub fn with_script(mut self, script: impl Into<String>) -> Self {
        self.script = Some(script.into());
        self
    }

    /// Sets the BCP 47 language, such as `sr`.
    #[must_use]
    pub fn with_language(mut self, language: impl Into<String>) -> Self {
        self.language = Some(language.into());
        self
    }

    /// Sets the direction.
    #[must_use]
    pub fn with_direction(mut self, direction: Direction) -> Self {
        let name = match direction {
            Direction::LeftToRight => "ltr",
            Direction::RightToLeft => "rtl",
            Direction::TopToBottom => "ttb",
            Direction::BottomToTop => "btt",
        };
        self.direction = Some(name.into());
        self
    }

    /// For a line such as `[language=sr features=smcp] text`: these settings with the line's own laid
    /// over them, and its text. Brackets that hold anything else are text.
    pub(crate) fn for_line<'a>(&self, line: &'a str) -> Option<(Self, &'a str)> {
        let (settings, text) = line.strip_prefix('[')?.split_once("] ")?;
        let mut shaping = self.clone();
        for setting in settings.split(' ') {
            match setting.split_once('=')? {
                ("features", list) => shaping.features.push(list.into()),
                ("script", script) => shaping.script = Some(script.into()),
                ("language", language) => shaping.language = Some(language.into()),
                ("direction", direction) => shaping.direction = Some(direction.into()),
                _ => return None,
            }
        }
        Some((shaping, text))
    }

    fn direction(&self) -> Result<Option<Direction>, Error> {
        self.direction.as_deref().map(str::parse).transpose()
    }

    /// The same as options for a layout at `size`.
    #[doc(hidden)]
    pub fn layout_options(&self, size: PixelsPerEm) -> Result<LayoutOptions, Error> {
        let mut options = LayoutOptions::new(size).with_features(self.features.join(","));
        if let Some(script) = &self.script {
            options = options.with_script(script);
        }
        if let Some(language) = &self.language {
            options = options.with_language(language);
        }
        if let Some(direction) = self.direction()? {
            options = options.with_direction(direction);
        }
        Ok(options)
    }

    /// Names the features that are switched on, but that the font called `label` lacks.
    #[doc(hidden)]
    pub fn absent_features_warning(&self, label: &str, font: &Font<'_>) -> Option<String> {
        let asked = self.features.iter().flat_map(|list| list.split(','));
        // Kerning may come from a table of its own.
        let mut absent: Vec<_> = asked
            .filter_map(switched_on)
            .filter(|&tag| tag != "kern")
            .collect();
        if absent.is_empty() {
            return None;
        }
        let present = font.features();
        absent.retain(|&tag| present.iter().all(|other| other.trim_end() != tag));
        // A font with no OpenType features may have Apple's, which are not listed.
        (!absent.is_empty() && !present.is_empty()).then(|| {
            format!(
                "{label} has no feature {}; it has {}",
                listed(absent, 20),
                listed(present, 60)
            )
        })
    }

    /// Names the characters of a text that the font called `label` lacks.
    #[doc(hidden)]
    pub fn missing_characters_warning(label: &str, characters: &[char]) -> Option<String> {
        (!characters.is_empty()).then(|| {
            format!(
                "{label} has no glyph for {}; .notdef stands in",
                described(characters)
            )
        })
    }
}

/// The tag of a setting such as `+smcp`, `aalt[3:5]=2` or `"liga" on`, unless that switches it off.
fn switched_on(setting: &str) -> Option<&str> {
    let setting = setting.trim().trim_start_matches(['+', '"', '\'', ' ']);
    let end = setting.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let (tag, rest) = setting.split_at(end.unwrap_or(setting.len()));
    let value = rest.rsplit(['=', ' ', ']', '"', '\'']).next()?;
    let is_off = value.parse() == Ok(0u32) || value.eq_ignore_ascii_case("off");
    // A leading minus leaves no tag.
    (!tag.is_empty() && !is_off).then_some(tag)
}
