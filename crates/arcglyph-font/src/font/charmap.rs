//! From characters to glyphs, through Unicode, symbol and Macintosh character maps. `recoding.rs`
//! reads the other kinds.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/cmap#encoding-records-and-encodings>.

use alloc::vec::Vec;

use read_fonts::tables::cmap::{CmapIterLimits, CmapSubtable, MapVariant, UvsSubtable};
use read_fonts::tables::name::MacRomanMapping;
use read_fonts::{FontRef, TableProvider};

use super::recoding::{self, Recoding};
use crate::sync::OnceLock;
use crate::{Font, GlyphId};

/// Symbol fonts keep their 256 codes here, in the private use area. See
/// <https://learn.microsoft.com/en-us/typography/opentype/spec/cmap#windows-platform-platform-id--3>.
const SYMBOL_PAGE: u32 = 0xF000;

/// Where a Macintosh encoding departs from Mac OS Roman.
type MacVariant = &'static [(u8, char)];

const MAC_ICELANDIC: MacVariant = &[
    (0xA0, 'Ý'),
    (0xDC, 'Ð'),
    (0xDD, 'ð'),
    (0xDE, 'Þ'),
    (0xDF, 'þ'),
    (0xE0, 'ý'),
];
const MAC_TURKISH: MacVariant = &[
    (0xDA, 'Ğ'),
    (0xDB, 'ğ'),
    (0xDC, 'İ'),
    (0xDD, 'ı'),
    (0xDE, 'Ş'),
    (0xDF, 'ş'),
    (0xF5, '\u{F8A0}'),
];
const MAC_ROMANIAN: MacVariant = &[
    (0xAE, 'Ă'),
    (0xAF, 'Ș'),
    (0xBE, 'ă'),
    (0xBF, 'ș'),
    (0xDE, 'Ț'),
    (0xDF, 'ț'),
];

#[derive(Clone, Copy, Default)]
enum Encoding {
    #[default]
    Unicode,
    Symbol,
    Macintosh(MacVariant),
}

#[derive(Default)]
pub(super) struct Charmap<'a> {
    subtable: Option<CmapSubtable<'a>>,
    encoding: Encoding,
    selectors: Option<UvsSubtable<'a>>,
    /// How to make a map, if the font has none that can be used as it is.
    recoding: Option<Recoding>,
    /// That map, sorted.
    recoded: OnceLock<Vec<(char, u16)>>,
}

impl<'a> Charmap<'a> {
    pub fn parse(font: &FontRef<'a>) -> Self {
        let charmap = Self::best_of(font);
        let recoding = match (&charmap.subtable, charmap.encoding) {
            (None, _) => recoding::of_cjk(font).or(Some(Recoding::GlyphNames)),
            (Some(CmapSubtable::Format2(_)), _) => {
                recoding::of_cjk(font).or(Some(Recoding::MixedWidths))
            }
            (_, Encoding::Macintosh(_)) => recoding::of_cjk(font),
            (_, Encoding::Symbol) => recoding::of_arabic(font),
            (_, Encoding::Unicode) => None,
        };
        Self {
            recoding,
            ..charmap
        }
    }

    /// Whether harfrust reads the map as we do. It takes every Macintosh map for a Roman one.
    #[cfg(feature = "shaping")]
    pub fn is_plain(&self) -> bool {
        self.recoding.is_none() && !matches!(self.encoding, Encoding::Macintosh(_))
    }

    fn best_of(font: &FontRef<'a>) -> Self {
        let Ok(cmap) = font.cmap() else {
            return Self::default();
        };
        let Some((_, record, subtable)) = cmap.best_subtable() else {
            return Self::default();
        };
        let encoding = if record.is_symbol() {
            Encoding::Symbol
        } else if record.is_mac_roman() {
            // The field holds the Macintosh language code plus one: 15 is Icelandic, 17 Turkish and
            // 37 Romanian.
            Encoding::Macintosh(match subtable.language() {
                16 => MAC_ICELANDIC,
                18 => MAC_TURKISH,
                38 => MAC_ROMANIAN,
                _ => &[],
            })
        } else {
            Encoding::Unicode
        };
        Self {
            subtable: Some(subtable),
            encoding,
            selectors: cmap.uvs_subtable().map(|(_, selectors)| selectors),
            ..Self::default()
        }
    }

    fn glyph_at(&self, code: u32) -> Option<u32> {
        let glyph = self.subtable.as_ref()?.map_codepoint(code)?.to_u32();
        (glyph != 0).then_some(glyph)
    }

    fn glyph_for(&self, character: char) -> Option<u32> {
        let code = u32::from(character);
        match self.encoding {
            Encoding::Unicode => self.glyph_at(code),
            Encoding::Symbol if code <= 0xFF => self
                .glyph_at(code)
                .or_else(|| self.glyph_at(SYMBOL_PAGE + code)),
            Encoding::Symbol => self.glyph_at(code),
            Encoding::Macintosh(variant) => self.glyph_at(mac_code(variant, character)?.into()),
        }
    }

    /// Every character that may have a glyph, in any order and with repeats.
    fn candidates(&self, glyph_count: u32) -> Vec<char> {
        let limits = CmapIterLimits {
            max_char: char::MAX.into(),
            glyph_count,
        };
        let mapped = self
            .subtable
            .iter()
            .flat_map(|table| table.iter_with_limits(limits));
        let mapped = mapped.filter_map(|(code, _)| char::from_u32(code));
        let bytes = 0..=u8::MAX;
        match self.encoding {
            Encoding::Unicode => mapped.collect(),
            Encoding::Symbol => mapped.chain(bytes.map(char::from)).collect(),
            Encoding::Macintosh(variant) => {
                bytes.map(|code| mac_character(variant, code)).collect()
            }
        }
    }
}

fn mac_character(variant: MacVariant, code: u8) -> char {
    let changed = variant.iter().find(|entry| entry.0 == code);
    changed.map_or_else(|| MacRomanMapping.decode(code), |entry| entry.1)
}

fn mac_code(variant: MacVariant, character: char) -> Option<u8> {
    let changed = variant.iter().find(|entry| entry.1 == character);
    let code = changed
        .map(|entry| entry.0)
        .or_else(|| MacRomanMapping.encode(character))?;
    (mac_character(variant, code) == character).then_some(code)
}

impl Font<'_> {
    /// The glyph for a character, or `None` if the font lacks it.
    ///
    /// In a source, it is the glyph that the rules and bracket layers choose at this location.
    pub fn glyph_for(&self, character: char) -> Option<GlyphId> {
        let recoded = self.recoded();
        let glyph = match recoded.binary_search_by_key(&character, |entry| entry.0) {
            Ok(index) => recoded[index].1.into(),
            Err(_) => self.tables().charmap.glyph_for(character)?,
        };
        let glyph = self.existing(glyph)?;
        let source = self.source();
        Some(source.map_or(glyph, |source| source.substitute(glyph, self.axis_values())))
    }

    /// The glyph for a character followed by a variation selector, or `None` if the font does not
    /// [list that sequence](https://learn.microsoft.com/en-us/typography/opentype/spec/cmap#format-14-unicode-variation-sequences).
    pub fn glyph_for_variant(&self, character: char, selector: char) -> Option<GlyphId> {
        let selectors = self.tables().charmap.selectors.as_ref()?;
        match selectors.map_variant(character, selector)? {
            MapVariant::UseDefault => self.glyph_for(character),
            MapVariant::Variant(glyph) => self.existing(glyph.to_u32()),
        }
    }

    /// Every character that the font covers, in order, with its glyph.
    pub fn characters(&self) -> impl Iterator<Item = (char, GlyphId)> {
        let mut candidates = self.tables().charmap.candidates(self.glyph_count().into());
        candidates.extend(self.recoded().iter().map(|entry| entry.0));
        candidates.sort_unstable();
        candidates.dedup();
        let with_glyph = |character| Some((character, self.glyph_for(character)?));
        candidates.into_iter().filter_map(with_glyph)
    }

    #[inline]
    fn recoded(&self) -> &[(char, u16)] {
        let charmap = &self.tables().charmap;
        match charmap.recoding {
            Some(recoding) => charmap.recoded.get_or_init(|| recoding.characters(self)),
            None => &[],
        }
    }

    fn existing(&self, glyph: u32) -> Option<GlyphId> {
        let glyph = u16::try_from(glyph).ok()?;
        (1..self.glyph_count())
            .contains(&glyph)
            .then_some(GlyphId(glyph))
    }
}
