//! Which glyphs to work on.

use std::collections::{BTreeSet, HashSet};
use std::ops::RangeInclusive;

use arcglyph::internal::no_such_glyph_name;
use arcglyph::{Font, GlyphId};
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::item::Glyph;

/// Glyphs by character, id or name, in any mix. With none of these, all glyphs.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct GlyphSelection {
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    /// The first and last id of each range.
    #[serde(skip_serializing_if = "Option::is_none")]
    gids: Option<Vec<[u16; 2]>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    glyphs: Vec<String>,
}

impl GlyphSelection {
    /// Every glyph, until some are chosen.
    pub fn all() -> Self {
        Self::default()
    }

    /// Chooses the glyphs of these characters, unshaped.
    #[must_use]
    pub fn with_text(mut self, text: &str) -> Self {
        self.text.get_or_insert_default().push_str(text);
        self
    }

    /// Chooses the glyphs with these ids.
    #[must_use]
    pub fn with_ids(mut self, ranges: impl IntoIterator<Item = RangeInclusive<GlyphId>>) -> Self {
        let ranges = ranges
            .into_iter()
            .map(|range| [range.start().0, range.end().0]);
        self.gids.get_or_insert_default().extend(ranges);
        self
    }

    /// Chooses the glyphs with these names.
    #[must_use]
    pub fn with_names(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.glyphs.extend(names.into_iter().map(Into::into));
        self
    }

    /// Whether nothing has been chosen, so that every glyph is meant.
    pub fn is_all(&self) -> bool {
        *self == Self::all()
    }

    /// The glyphs, each once, in the order asked for. A character that the font lacks is left out
    /// with a warning, unless that leaves nothing.
    #[doc(hidden)]
    pub fn pick(&self, font: &Font<'_>, warn: impl Fn(String)) -> Result<Vec<GlyphId>, Error> {
        if self.is_all() {
            return Ok(font
                .glyph_ids()
                .filter(|&glyph| font.is_exported(glyph))
                .collect());
        }
        let (mut picked, mut missing) = (Vec::new(), BTreeSet::new());
        let mut characters = self.characters().peekable();
        while let Some(character) = characters.next() {
            let selector = characters.next_if(|&c| is_variation_selector(c));
            let variant = selector.and_then(|selector| font.glyph_for_variant(character, selector));
            match variant.or_else(|| font.glyph_for(character)) {
                Some(glyph) => picked.push(glyph),
                None => drop(missing.insert(character)),
            }
        }
        for range in self.id_ranges() {
            font.check_glyph(GlyphId(*range.end()))?;
            picked.extend(range.map(GlyphId));
        }
        for name in self.names() {
            picked.push(font.glyph_named(name)?);
        }
        report_missing(missing, picked.is_empty(), warn)?;
        let mut seen = HashSet::new();
        picked.retain(|&glyph| seen.insert(glyph));
        Ok(picked)
    }

    /// The same choice as a test, for glyphs that may come from more than one font.
    pub(crate) fn wanted(&self) -> Wanted<'_> {
        Wanted {
            all: self.is_all(),
            characters: self
                .characters()
                .filter(|&c| !is_variation_selector(c))
                .collect(),
            ids: self.id_ranges().flatten().collect(),
            names: self.names().collect(),
        }
    }

    fn characters(&self) -> impl Iterator<Item = char> {
        self.text
            .iter()
            .flat_map(|text| text.chars())
            .filter(|c| !matches!(c, '\n' | '\r'))
    }

    fn id_ranges(&self) -> impl Iterator<Item = RangeInclusive<u16>> {
        self.gids
            .iter()
            .flatten()
            .map(|&[first, last]| first..=last)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.glyphs
            .iter()
            .flat_map(|names| names.split_whitespace())
    }
}

/// A choice of glyphs that is not tied to one font.
#[derive(Clone, Debug)]
pub(crate) struct Wanted<'a> {
    all: bool,
    characters: BTreeSet<char>,
    ids: BTreeSet<u16>,
    names: BTreeSet<&'a str>,
}

impl Wanted<'_> {
    pub fn includes(&self, glyph: &Glyph) -> bool {
        self.includes_as(glyph.id, glyph)
    }

    /// Whether `glyph` would be chosen if it had this id.
    pub fn includes_as(&self, GlyphId(id): GlyphId, glyph: &Glyph) -> bool {
        self.all
            || self.ids.contains(&id)
            || glyph.name().is_some_and(|name| self.names.contains(name))
            || glyph.characters.iter().any(|c| self.characters.contains(c))
    }

    /// Fails if something was asked for that none of `glyphs` is.
    pub fn check_against<'g>(
        &self,
        glyphs: impl Iterator<Item = &'g Glyph>,
        warn: impl Fn(String),
    ) -> Result<(), Error> {
        let (mut left, mut names) = (self.clone(), Vec::new());
        let (mut last, mut found_none) = (GlyphId(0), true);
        for glyph in glyphs {
            found_none &= !self.includes(glyph);
            left.ids.remove(&glyph.id.0);
            glyph.name().map(|name| left.names.remove(name));
            for character in &glyph.characters {
                left.characters.remove(character);
            }
            names.extend(glyph.name());
            last = last.max(glyph.id);
        }
        if let Some(&id) = left.ids.first() {
            return Err(Error::NoSuchGlyph {
                id: GlyphId(id),
                last,
            });
        }
        if let Some(name) = left.names.first() {
            return Err(no_such_glyph_name(name, names).into());
        }
        report_missing(left.characters, found_none, warn)
    }
}

fn report_missing(
    characters: BTreeSet<char>,
    found_none: bool,
    warn: impl Fn(String),
) -> Result<(), Error> {
    if !characters.is_empty() {
        let lack = Error::NoGlyphFor(characters.into_iter().collect());
        if found_none {
            return Err(lack);
        }
        warn(lack.to_string());
    }
    Ok(())
}

fn is_variation_selector(c: char) -> bool {
    matches!(c, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
}
