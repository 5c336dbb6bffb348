use alloc::vec::Vec;

use read_fonts::tables::hmtx::Hmtx;
use read_fonts::types::Tag;
use read_fonts::{FontRead, FontRef, TableProvider};

use crate::sfnt::{long, word};
use crate::{Error, GlyphId};

pub(crate) struct Basics<'a> {
    font: FontRef<'a>,
    units_per_em: u16,
    glyph_count: u16,
    hmtx: Option<Hmtx<'a>>,
}

impl<'a> Basics<'a> {
    pub fn parse(font: &FontRef<'a>) -> Result<Self, Error> {
        // <https://learn.microsoft.com/en-us/typography/opentype/spec/head> gives the ranges.
        let head = font.head().ok().filter(|head| {
            (16..=16384).contains(&head.units_per_em())
                && matches!(head.index_to_loc_format(), 0 | 1)
        });
        let head = head.ok_or_else(|| Error::bad_table("head"))?;
        let hhea = font.hhea().map_err(|_| Error::bad_table("hhea"))?;
        // <https://learn.microsoft.com/en-us/typography/opentype/spec/maxp> has two versions, which start alike.
        let maxp = font.table_data(Tag::new(b"maxp")).unwrap_or_default();
        let (Some(0x5000 | 0x10000), Some(glyph_count @ 1..)) =
            (long(maxp.as_bytes(), 0), word(maxp.as_bytes(), 4))
        else {
            return Err(Error::bad_table("maxp"));
        };
        let advances = hhea.number_of_h_metrics();
        let hmtx = font
            .table_data(Tag::new(b"hmtx"))
            .filter(|data| advances > 0 && data.len() >= 4 * usize::from(advances))
            .and_then(|data| Hmtx::read_with_args(data, advances).ok());
        Ok(Self {
            font: font.clone(),
            units_per_em: head.units_per_em(),
            glyph_count,
            hmtx,
        })
    }

    #[inline]
    pub fn units_per_em(&self) -> u16 {
        self.units_per_em
    }

    #[inline]
    pub fn glyph_count(&self) -> u16 {
        self.glyph_count
    }

    #[inline]
    pub fn has_advances(&self) -> bool {
        self.hmtx.is_some()
    }

    #[inline]
    pub fn advance(&self, glyph: GlyphId) -> Option<u16> {
        self.hmtx_of(glyph)?.advance(glyph.raw())
    }

    #[inline]
    pub fn left_bearing(&self, glyph: GlyphId) -> i16 {
        let bearing = |hmtx: &Hmtx<'_>| hmtx.side_bearing(glyph.raw());
        self.hmtx_of(glyph).and_then(bearing).unwrap_or(0)
    }

    #[inline]
    fn hmtx_of(&self, glyph: GlyphId) -> Option<&Hmtx<'a>> {
        self.hmtx.as_ref().filter(|_| glyph.0 < self.glyph_count)
    }

    /// Those of `GSUB`, then those of `GPOS`.
    pub fn feature_tags(&self) -> Vec<[u8; 4]> {
        let lists = [
            self.font.gsub().and_then(|gsub| gsub.feature_list()),
            self.font.gpos().and_then(|gpos| gpos.feature_list()),
        ];
        let lists = lists.into_iter().flatten();
        let records = lists.flat_map(|list| list.feature_records());
        records
            .map(|record| record.feature_tag().to_be_bytes())
            .collect()
    }
}
