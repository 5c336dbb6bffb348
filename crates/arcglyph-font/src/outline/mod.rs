//! Reads glyph outlines from a face's tables. Nothing here knows of [`Font`](crate::Font), which
//! calls it from `font/draw.rs`.

mod charstring;
mod components;
mod contours;
mod direct;
mod format;
#[cfg(feature = "hinting")]
pub(crate) mod hinter;
mod hinting;
#[cfg(feature = "ttf-parser")]
mod ordinary;
mod sink;
mod truetype;
pub(crate) mod varc;

use alloc::boxed::Box;

use fearless_simd::Level;
use read_fonts::FontRef;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::type1::Type1Font;
use read_fonts::types::Tag;

use crate::basics::Basics;
use crate::pen::Pen;
use crate::segments::Segments;
use crate::{Error, GlyphId};
use charstring::Charstrings;
pub(crate) use direct::Direct;
pub use format::OutlineFormat;
pub use hinting::{HintRequest, Hinting};
use truetype::TrueType;
pub(crate) use truetype::{Points, Variation};

/// A face's outline table.
pub(crate) struct Outlines<'a> {
    table: Table<'a>,
    pub has_variable_composites: bool,
}

enum Table<'a> {
    TrueType(TrueType<'a>),
    Charstrings(Charstrings<'a>),
    #[cfg_attr(not(feature = "legacy"), expect(dead_code))]
    Type1(Box<Type1Font>),
    None,
}

/// Whether a glyph that was read without fault had any contour.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Drawn {
    Contours,
    Nothing,
}

impl<'a> Outlines<'a> {
    pub fn parse(font: &FontRef<'a>) -> Result<Self, Error> {
        let data = |tag| {
            font.table_data(Tag::new(tag))
                .filter(|data| !data.is_empty())
        };
        let charstrings = data(b"CFF2").or_else(|| data(b"CFF "));
        // A font with both kinds says in its first four bytes which one it means. See
        // <https://learn.microsoft.com/en-us/typography/opentype/spec/otff#table-directory>.
        let prefers_cff = font.table_directory().sfnt_version() == u32::from_be_bytes(*b"OTTO");
        let table = match (data(b"glyf"), charstrings) {
            (glyf, Some(data)) if prefers_cff || glyf.is_none() => {
                Table::Charstrings(Charstrings::parse(font, data.as_bytes())?)
            }
            (Some(_), _) => Table::TrueType(TrueType::parse(font)?),
            #[cfg(feature = "legacy")]
            (None, _) => {
                match data(crate::sfnt::TYPE_1).map(|data| Type1Font::new(data.as_bytes())) {
                    Some(font) => Table::Type1(font.map_err(|_| Error::bad_table("TYP1"))?.into()),
                    None => Table::None,
                }
            }
            #[cfg(not(feature = "legacy"))]
            (None, _) => Table::None,
        };
        let has_variable_composites = data(b"VARC").is_some();
        Ok(Self {
            table,
            has_variable_composites,
        })
    }

    /// Gives a glyph's outline to a pen, in font units. `points` is scratch memory.
    #[inline]
    pub fn draw(
        &self,
        basics: &Basics<'_>,
        glyph: GlyphId,
        variation: &Variation,
        points: &mut Points,
        pen: &mut impl Pen,
    ) -> Result<Drawn, Error> {
        match &self.table {
            Table::TrueType(table) => table.draw(basics, glyph, variation, points, pen),
            Table::Charstrings(table) => table.draw(glyph, &variation.coords, pen),
            Table::Type1(font) => charstring::draw_type1(font, glyph, pen),
            Table::None => Ok(Drawn::Nothing),
        }
    }

    /// Adds a glyph to `segments` more quickly than [`draw`](Self::draw) would, or gives up, and may
    /// then have added part of it.
    #[inline]
    pub fn read_direct(
        &self,
        (level, basics): (Level, &Basics<'_>),
        glyph: GlyphId,
        variation: &Variation,
        (direct, points): (&mut Direct, &mut Points),
        segments: &mut Segments,
    ) -> Option<()> {
        match &self.table {
            Table::TrueType(table) if table.is_varied(variation) => {
                let outline = table.load(basics, glyph, variation, points).ok()?;
                direct.loaded(level, &outline, segments)
            }
            Table::TrueType(table) => direct.truetype(level, &table.bytes(basics), glyph, segments),
            Table::Charstrings(table) => {
                let (code, subroutines) = table.plain_code(glyph)?;
                direct.charstring(
                    level,
                    code,
                    [&subroutines, table.cff.global_subrs()],
                    segments,
                )
            }
            Table::Type1(_) | Table::None => None,
        }
    }

    /// Whether skrifa can be left to read a glyph in bounded time, and to notice its faults.
    #[cfg(feature = "hinting")]
    pub fn is_ordinary(
        &self,
        basics: &Basics<'_>,
        glyph: GlyphId,
        variation: &Variation,
        direct: &mut Direct,
    ) -> bool {
        match &self.table {
            _ if self.has_variable_composites => false,
            Table::TrueType(table) => {
                !table.is_varied(variation) && direct.has_few_parts(&table.bytes(basics), glyph)
            }
            Table::Charstrings(_) => true,
            Table::Type1(_) | Table::None => false,
        }
    }

    /// The advance that a PostScript glyph states itself, in font units.
    pub fn stated_width(&self, glyph: GlyphId) -> Option<f32> {
        let width = match &self.table {
            Table::Charstrings(table) => table.width(glyph),
            Table::Type1(font) => font.evaluate_width(glyph.raw()).ok()?,
            Table::TrueType(_) | Table::None => None,
        };
        Some(width?.to_f32())
    }

    /// The codes and glyphs of a PostScript font's built-in encoding.
    #[cfg(feature = "legacy")]
    pub fn own_encoding(&self) -> alloc::vec::Vec<(u8, u16)> {
        let type1 = self.type1().and_then(Type1Font::encoding);
        let cff = self.cff_with_names().and_then(CffFontRef::encoding);
        let entry = |code| {
            let glyph = type1
                .as_ref()
                .map_or_else(|| cff.as_ref()?.map(code), |type1| type1.map(code))?;
            Some((code, glyph.to_u32() as u16))
        };
        (0..=u8::MAX).filter_map(entry).collect()
    }

    pub fn format(&self) -> OutlineFormat {
        match &self.table {
            Table::TrueType(_) => OutlineFormat::TrueType,
            Table::Charstrings(table) if table.cff.version() == 2 => OutlineFormat::Cff2,
            Table::Charstrings(table) if table.cff.is_cid() => OutlineFormat::CidCff,
            Table::Charstrings(_) => OutlineFormat::Cff,
            Table::Type1(_) => OutlineFormat::Type1,
            Table::None => OutlineFormat::None,
        }
    }

    pub fn truetype(&self) -> Option<&TrueType<'a>> {
        match &self.table {
            Table::TrueType(table) => Some(table),
            _ => None,
        }
    }

    pub fn type1(&self) -> Option<&Type1Font> {
        match &self.table {
            Table::Type1(font) => Some(font),
            _ => None,
        }
    }

    pub fn cff(&self) -> Option<&CffFontRef<'a>> {
        match &self.table {
            Table::Charstrings(table) => Some(&table.cff),
            _ => None,
        }
    }

    /// The CFF table, if it is of the kind that names its glyphs.
    pub fn cff_with_names(&self) -> Option<&CffFontRef<'a>> {
        self.cff().filter(|_| self.format() == OutlineFormat::Cff)
    }
}
