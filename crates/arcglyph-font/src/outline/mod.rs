//! Reads glyph outlines from a face's tables. Nothing here knows of [`Font`](crate::Font), which
//! calls it from `font/draw.rs`.

mod charstring;
mod components;
mod contours;
mod format;
#[cfg(feature = "hinting")]
pub(crate) mod hinter;
mod hinting;
mod ordinary;
mod sink;
mod truetype;
pub(crate) mod varc;

use read_fonts::FontRef;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::types::Tag;

use crate::pen::Pen;
use crate::{Error, GlyphId};
use charstring::Charstrings;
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
}

/// Whether a glyph that was read without fault had any contour.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Drawn {
    Contours,
    Nothing,
}

impl<'a> Outlines<'a> {
    /// Returns `None` if the face has no outline table.
    pub fn parse(font: &FontRef<'a>) -> Result<Option<Self>, Error> {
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
            (None, _) => return Ok(None),
        };
        let has_variable_composites = data(b"VARC").is_some();
        Ok(Some(Self {
            table,
            has_variable_composites,
        }))
    }

    /// Gives a glyph's outline to a pen, in font units. `points` is scratch memory.
    #[inline]
    pub fn draw(
        &self,
        face: &ttf_parser::Face<'_>,
        glyph: GlyphId,
        variation: &Variation,
        points: &mut Points,
        pen: &mut impl Pen,
    ) -> Result<Drawn, Error> {
        match &self.table {
            Table::TrueType(table) => table.draw(face, glyph, variation, points, pen),
            Table::Charstrings(table) => table.draw(glyph, &variation.coords, pen),
        }
    }

    pub fn format(&self) -> OutlineFormat {
        match &self.table {
            Table::TrueType(_) => OutlineFormat::TrueType,
            Table::Charstrings(table) if table.cff.version() == 2 => OutlineFormat::Cff2,
            Table::Charstrings(table) if table.cff.is_cid() => OutlineFormat::CidCff,
            Table::Charstrings(_) => OutlineFormat::Cff,
        }
    }

    pub fn truetype(&self) -> Option<&TrueType<'a>> {
        match &self.table {
            Table::TrueType(table) => Some(table),
            Table::Charstrings(_) => None,
        }
    }

    /// The CFF table, if it is of the kind that names its glyphs.
    pub fn cff_with_names(&self) -> Option<&CffFontRef<'a>> {
        match &self.table {
            Table::Charstrings(table) if self.format() == OutlineFormat::Cff => Some(&table.cff),
            _ => None,
        }
    }
}
