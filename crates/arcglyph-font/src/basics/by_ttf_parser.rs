use alloc::vec::Vec;

use read_fonts::FontRef;
use read_fonts::types::Tag;
use ttf_parser::{Face, FaceParsingError, RawFaceTables};

use crate::{Error, GlyphId};

pub(crate) struct Basics<'a>(Face<'a>);

impl<'a> Basics<'a> {
    /// Shows ttf-parser only the tables that it is known to read rightly. `Face::parse` would walk
    /// every table, and a damaged one can make that panic.
    pub fn parse(font: &FontRef<'a>) -> Result<Self, Error> {
        let table = |tag| font.table_data(Tag::new(tag)).map(|data| data.as_bytes());
        let tables = RawFaceTables {
            head: table(b"head").unwrap_or_default(),
            hhea: table(b"hhea").unwrap_or_default(),
            maxp: table(b"maxp").unwrap_or_default(),
            hmtx: table(b"hmtx"),
            loca: table(b"loca"),
            glyf: table(b"glyf"),
            gsub: table(b"GSUB"),
            gpos: table(b"GPOS"),
            ..RawFaceTables::default()
        };
        match Face::from_raw_tables(tables) {
            Ok(face) => Ok(Self(face)),
            Err(FaceParsingError::NoHheaTable) => Err(Error::bad_table("hhea")),
            Err(FaceParsingError::NoMaxpTable) => Err(Error::bad_table("maxp")),
            Err(_) => Err(Error::bad_table("head")),
        }
    }

    #[inline]
    pub fn units_per_em(&self) -> u16 {
        self.0.units_per_em()
    }

    #[inline]
    pub fn glyph_count(&self) -> u16 {
        self.0.number_of_glyphs()
    }

    #[inline]
    pub fn has_advances(&self) -> bool {
        self.0.tables().hmtx.is_some()
    }

    #[inline]
    pub fn advance(&self, glyph: GlyphId) -> Option<u16> {
        let hmtx = self.0.tables().hmtx.as_ref()?;
        // `hhea` may count more advances than there are glyphs.
        hmtx.advance(ttf_parser::GlyphId(glyph.0))
            .filter(|_| glyph.0 < self.glyph_count())
    }

    #[inline]
    pub fn left_bearing(&self, glyph: GlyphId) -> i16 {
        let hmtx = self.0.tables().hmtx.as_ref();
        hmtx.and_then(|hmtx| hmtx.side_bearing(ttf_parser::GlyphId(glyph.0)))
            .filter(|_| glyph.0 < self.glyph_count())
            .unwrap_or(0)
    }

    /// Those of `GSUB`, then those of `GPOS`.
    pub fn feature_tags(&self) -> Vec<[u8; 4]> {
        let tables = self.0.tables();
        let layouts = [tables.gsub, tables.gpos].into_iter().flatten();
        let features = layouts.flat_map(|layout| layout.features);
        features.map(|feature| feature.tag.to_bytes()).collect()
    }

    #[inline]
    pub fn glyf(&self) -> Option<&ttf_parser::glyf::Table<'a>> {
        self.0.tables().glyf.as_ref()
    }
}
