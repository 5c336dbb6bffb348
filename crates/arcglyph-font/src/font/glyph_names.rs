//! Glyph names, from a Type 1 program, the `CFF ` charset or the `post` table.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/post#version-20>.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use read_fonts::TableProvider;

use super::Tables;
use crate::error::no_such_glyph_name;
use crate::{Error, Font, GlyphId};

/// The longest name that `post` can hold, and twice what CFF allows.
const MAX_NAME_LENGTH: usize = 255;

/// Every name, read in one pass: both tables take linear time to find a single one.
pub(super) struct GlyphNames {
    /// Indexed by glyph, and empty for a glyph without a name.
    names: Vec<Box<str>>,
    /// The named glyphs, sorted by name and then by id.
    sorted: Vec<u16>,
}

impl GlyphNames {
    fn read(tables: &Tables<'_>) -> Self {
        let mut names = vec![Box::<str>::default(); tables.basics.glyph_count().into()];
        let mut set = |glyph: read_fonts::types::GlyphId, name: &[u8]| {
            if let Some(slot) = names.get_mut(glyph.to_u32() as usize) {
                *slot = String::from_utf8_lossy(&name[..name.len().min(MAX_NAME_LENGTH)]).into();
            }
        };
        if let Some(font) = tables.outlines.type1() {
            for (glyph, name) in font.glyph_names() {
                set(glyph, name.as_bytes());
            }
        } else if let Some(cff) = tables.outlines.cff_with_names() {
            for (glyph, string) in cff.charset().iter().flat_map(|charset| charset.iter()) {
                set(glyph, cff.string(string).unwrap_or_default());
            }
        } else if let Ok(post) = tables.raw.post() {
            for (glyph, name) in post.glyph_names() {
                set(glyph, name.as_bytes());
            }
        }
        Self::new(names)
    }

    pub fn new(names: Vec<Box<str>>) -> Self {
        let ids = (0..=u16::MAX).take(names.len());
        let mut sorted: Vec<_> = ids
            .filter(|&id| !names[usize::from(id)].is_empty())
            .collect();
        sorted.sort_by_key(|&id| &names[usize::from(id)]);
        Self { names, sorted }
    }

    fn name(&self, id: u16) -> &str {
        self.names.get(usize::from(id)).map_or("", |name| name)
    }
}

impl Font<'_> {
    /// A glyph's name, if the font gives it one. CID-keyed fonts and many web fonts give none.
    pub fn glyph_name(&self, glyph: GlyphId) -> Option<&str> {
        Some(self.glyph_names().name(glyph.0)).filter(|name| !name.is_empty())
    }

    /// The first glyph with this name.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchGlyphName`], which gives the nearest names that exist.
    pub fn glyph_named(&self, name: &str) -> Result<GlyphId, Error> {
        let names = self.glyph_names();
        let first = names.sorted.partition_point(|&id| names.name(id) < name);
        match names.sorted.get(first) {
            Some(&id) if names.name(id) == name => Ok(GlyphId(id)),
            _ => {
                let all = names.sorted.iter().map(|&id| names.name(id));
                Err(no_such_glyph_name(name, all.collect()))
            }
        }
    }

    fn glyph_names(&self) -> &GlyphNames {
        self.face
            .glyph_names
            .get_or_init(|| GlyphNames::read(self.tables()))
    }
}
