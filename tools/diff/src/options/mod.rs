//! What a caller can choose.

mod glyphs;
mod location;
mod shaping;

use std::collections::HashSet;

use arcglyph::{PixelsPerEm, Quality};

pub use self::glyphs::GlyphSelection;
pub use self::location::Location;
pub use self::shaping::Shaping;
use crate::error::Error;
use crate::event::{Event, Listener};
use crate::settings::{self, Settings};

/// Longer lines are cut, to keep their pictures small and their changes easy to find.
const LONGEST_LINE: usize = 120;

/// What to compare, and how.
///
/// Whatever is not set has its default, or for [`Store::check`](crate::Store::check) and
/// [`accept`](crate::Store::accept) the value that the store was recorded with. Those two refuse
/// options that would draw something else than the store holds.
#[derive(Clone, Debug, Default)]
pub struct Options {
    font_sizes: Vec<f32>,
    quality: Option<settings::Quality>,
    threshold: Option<u8>,
    tolerance: Option<f64>,
    face_index: Option<u32>,
    locations: Vec<Location>,
    shaping: Shaping,
    lines: Vec<String>,
    pub(crate) glyphs: GlyphSelection,
    pub(crate) omits_outlines: bool,
    pub(crate) accepts_lines: bool,
    pub(crate) accepts_font_changes: bool,
    pub(crate) listener: Listener,
}

impl Options {
    /// Nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compares at each of these sizes (`--font-size`). The default is 128 pixels.
    #[must_use]
    pub fn with_font_sizes(mut self, sizes: impl IntoIterator<Item = PixelsPerEm>) -> Self {
        self.font_sizes = sizes.into_iter().map(|size| size.0).collect();
        self.font_sizes.sort_by(f32::total_cmp);
        self.font_sizes.dedup();
        self
    }

    /// Draws this closely (`--quality`). The default is exact; a lower quality raises the default
    /// threshold.
    #[must_use]
    pub fn with_quality(mut self, quality: Quality) -> Self {
        self.quality = Some(quality.into());
        self
    }

    /// Counts a pixel as changed from this many of 255 levels on (`--threshold`).
    #[must_use]
    pub fn with_threshold(mut self, levels: u8) -> Self {
        self.threshold = Some(levels.max(1));
        self
    }

    /// Lets a point, advance, kern, anchor or metric move by this many of the new font's units
    /// (`--tolerance`). The default is zero.
    #[must_use]
    pub fn with_tolerance(mut self, units: f64) -> Self {
        self.tolerance = Some(units);
        self
    }

    /// Compares at these locations (`--at`). The default is the whole design space.
    #[must_use]
    pub fn with_locations(mut self, locations: impl IntoIterator<Item = Location>) -> Self {
        let mut seen = HashSet::new();
        self.locations = locations
            .into_iter()
            .filter(|location| seen.insert(location.to_string()))
            .collect();
        self
    }

    /// Compares only these glyphs (`--text`, `--gids`, `--glyphs`), and looks for no
    /// [`FontChange`](crate::FontChange).
    #[must_use]
    pub fn with_glyphs(mut self, glyphs: GlyphSelection) -> Self {
        self.glyphs = glyphs;
        self
    }

    /// Also compares each different line of `text`, shaped (`--text-file`). A line of over 120
    /// characters is cut at spaces. A line may start with settings of its own, as in
    /// `[language=sr features=smcp,-liga] text`.
    #[must_use]
    pub fn with_text(mut self, text: &str) -> Self {
        self.lines = lines_of(text);
        self
    }

    /// Shapes the text in this way (`--features`, `--script`, `--language`, `--direction`).
    #[must_use]
    pub fn with_shaping(mut self, shaping: Shaping) -> Self {
        self.shaping = shaping;
        self
    }

    /// Has a store remember which face of its file the font is (`--face-index`), for
    /// [`Store::face_index`](crate::Store::face_index).
    #[must_use]
    pub fn with_face_index(mut self, index: u32) -> Self {
        self.face_index = Some(index);
        self
    }

    /// Has [`Store::record`](crate::Store::record) keep only pictures (`--no-outlines`). The store
    /// then gives no curves away, and cannot tell how far an outline moved.
    #[must_use]
    pub fn without_outlines(mut self) -> Self {
        self.omits_outlines = true;
        self
    }

    /// Has [`Store::accept`](crate::Store::accept) take the shaped lines, alone or beside the chosen
    /// glyphs (`--lines`).
    #[must_use]
    pub fn accepting_lines(mut self) -> Self {
        self.accepts_lines = true;
        self
    }

    /// Has [`Store::accept`](crate::Store::accept) take every [`FontChange`](crate::FontChange),
    /// alone or beside the chosen glyphs (`--font-changes`).
    #[must_use]
    pub fn accepting_font_changes(mut self) -> Self {
        self.accepts_font_changes = true;
        self
    }

    /// Reports progress and warnings to `callback`, which may be called from any thread.
    #[must_use]
    pub fn on_event(mut self, callback: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.listener = Listener::new(callback);
        self
    }

    /// The settings for a comparison that starts afresh.
    pub(crate) fn fresh_settings(&self) -> Result<Settings, Error> {
        if self.lines.is_empty() && self.shaping != Shaping::default() {
            self.listener.warn(
                "--features, --script, --language and --direction do nothing without --text-file",
            );
        }
        self.laid_over(Settings {
            pick: self.glyphs.clone(),
            ..Settings::default()
        })
    }

    /// `settings` with whatever is set here, but for the choice of glyphs.
    pub(crate) fn laid_over(&self, mut settings: Settings) -> Result<Settings, Error> {
        if !self.font_sizes.is_empty() {
            settings.font_sizes = self.font_sizes.clone();
        }
        if let Some(quality) = self.quality.filter(|&quality| quality != settings.quality) {
            (settings.quality, settings.threshold) = (quality, quality.threshold());
        }
        settings.threshold = self.threshold.unwrap_or(settings.threshold);
        settings.tolerance = self.tolerance.unwrap_or(settings.tolerance);
        settings.face_index = self.face_index.or(settings.face_index);
        if !self.locations.is_empty() {
            settings.at = self.locations.clone();
        }
        if self.shaping != Shaping::default() {
            settings.shaping = self.shaping.clone();
        }
        if !self.lines.is_empty() {
            settings.lines = self.lines.clone();
        }
        settings.validate()?;
        Ok(settings)
    }
}

/// The text's different lines that are not blank, cut at spaces where they are long.
fn lines_of(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for line in text.lines().map(str::trim) {
        let mut rest = Shaping::default()
            .for_line(line)
            .map_or(line, |(_, text)| text);
        let settings = &line[..line.len() - rest.len()];
        while let Some((limit, _)) = rest.char_indices().nth(LONGEST_LINE) {
            let (line, more) = rest.split_at(rest[..limit].rfind(' ').unwrap_or(limit));
            lines.push(format!("{settings}{}", line.trim_end()));
            rest = more.trim_start();
        }
        lines.push(format!("{settings}{rest}"));
    }
    let mut seen = HashSet::new();
    lines.retain(|line| !line.is_empty() && seen.insert(line.clone()));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_distinct_and_short() {
        let (word, unbroken) = ("w".repeat(100), "字".repeat(130));
        let lines = lines_of(&format!("AV\n\n AV \n{word} {word}x\n{unbroken}"));
        let lengths: Vec<_> = lines.iter().map(|line| line.chars().count()).collect();
        assert_eq!(lengths, [2, 100, 101, 120, 10]);
    }
}
