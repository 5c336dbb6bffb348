//! The tables that a PostScript font lacks, made from its own dictionaries. There is no `hmtx` among
//! them, as advances are then read from the charstrings, and no `cmap`, as glyph names serve.

use alloc::string::String;
use alloc::vec::Vec;

use read_fonts::ps::cff::CffFontRef;
use read_fonts::types::{BoundingBox, Fixed};

use super::directory::Directory;
use super::headers::{ADVANCE_COUNT_AT, GLYPH_COUNT_AT, UNITS_PER_EM_AT};
use super::{with_word, word};

/// What a PostScript font says of itself.
#[derive(Default)]
pub(super) struct Description {
    pub units_per_em: i32,
    pub glyph_count: u32,
    pub bounds: BoundingBox<Fixed>,
    /// The PostScript name, the full name, the family, the weight and the version.
    pub names: [Option<String>; 5],
}

/// Wraps a file that is only a CFF table.
#[cfg(feature = "legacy")]
pub(super) fn wrap_cff(data: &[u8]) -> Result<Directory<'_>, crate::Error> {
    use read_fonts::model::Error as ReadError;
    use read_fonts::ps::cff::index::Index;
    // Nothing gives the file's length, so look at the end of each part that glyphs need.
    let is_whole =
        |index: &Index<'_>| index.count() == 0 || index.get(index.count() as usize - 1).is_some();
    let has_subroutines = |at| {
        at == 0
            || data
                .get(at..)
                .is_some_and(|rest| Index::new(rest, false).is_ok_and(|index| is_whole(&index)))
    };
    let is_complete = CffFontRef::new_cff(data, 0, None).is_ok_and(|cff| {
        let is_readable = |index| match cff.subfont(index, &[]) {
            Ok(font) => has_subroutines(font.subrs_offset() as usize),
            // A subset may drop the private part of a dictionary that only empty glyphs use.
            Err(error) => matches!(error, ReadError::MissingResource),
        };
        // A glyph's dictionary is chosen by one byte.
        cff.num_glyphs() > 0
            && is_whole(cff.charstrings())
            && (0..cff.num_subfonts().min(256)).all(is_readable)
    });
    if !is_complete {
        return Err(crate::Error::damaged(
            "its CFF data is truncated or invalid",
        ));
    }
    Ok(Directory::of_one_table(b"CFF ", data))
}

/// Lists the tables that an OpenType file should have had beside its `CFF `.
pub(super) fn note_missing_tables(face: &mut Directory<'_>) {
    if !face.has(b"CFF ") {
        return;
    }
    let tags = [b"head", b"hhea", b"hmtx", b"maxp"].into_iter();
    let missing = tags
        .filter(|tag| !face.has(tag))
        .map(|tag| crate::wording::tag_text(*tag));
    let missing = missing.collect::<Vec<_>>().join(", ");
    if !missing.is_empty() {
        face.note(format!(
            "the CFF table stands in for missing tables: {missing}"
        ));
    }
}

/// As in FreeType, every charstring is a glyph, though `maxp` counts fewer.
pub(super) fn mend_glyph_count(face: &mut Directory<'_>) {
    if !face.has(b"glyf")
        && let (Some(maxp), Some(cff)) = (face.get(b"maxp"), face.get(b"CFF "))
        && let Some(stated) = word(maxp, GLYPH_COUNT_AT)
        && let Ok(cff) = CffFontRef::new_cff(cff, 0, None)
        && let Ok(count) = u16::try_from(cff.num_glyphs())
        && stated < count
    {
        face.set(b"maxp", with_word(maxp, GLYPH_COUNT_AT, count));
        face.repair(format!(
            "the CFF table has {count} glyphs, and maxp counts {stated}"
        ));
    }
}

pub(super) fn supply_cff_tables(face: &mut Directory<'_>) {
    if [b"head", b"hhea", b"maxp"].iter().all(|tag| face.has(tag)) {
        return;
    }
    let Some(Ok(cff)) = face
        .get(b"CFF ")
        .map(|data| CffFontRef::new_cff(data, 0, None))
    else {
        return;
    };
    let about = cff.metadata().unwrap_or_default();
    let names = [
        about.name(),
        about.full_name(),
        about.family_name(),
        about.weight(),
        about.version(),
    ];
    let description = Description {
        units_per_em: cff.upem(),
        glyph_count: cff.num_glyphs(),
        bounds: about.bbox(),
        names: names.map(|name| name.map(String::from)),
    };
    description.supply_tables(face);
}

impl Description {
    pub fn supply_tables(&self, face: &mut Directory<'_>) {
        let em = u16::try_from(self.units_per_em).unwrap_or_default();
        let glyphs = u16::try_from(self.glyph_count).unwrap_or(u16::MAX);
        if !face.has(b"hhea") {
            // Without a count of its advances, `hmtx` cannot be read.
            face.set(b"hmtx", Vec::new());
        }
        for (tag, table) in [
            (b"head", with_word(&versioned(54), UNITS_PER_EM_AT, em)),
            (b"maxp", with_word(&versioned(32), GLYPH_COUNT_AT, glyphs)),
            (b"hhea", self.hhea()),
            (b"name", self.name_table()),
        ] {
            if !face.has(tag) {
                face.set(tag, table);
            }
        }
    }

    /// As in FreeType, lines reach as far as the font's box, and are at least 1.2 em apart.
    fn hhea(&self) -> Vec<u8> {
        let [top, bottom] = [self.bounds.y_max, self.bounds.y_min].map(Fixed::to_i32);
        let gap = (self.units_per_em.saturating_mul(6) / 5)
            .saturating_sub(top - bottom)
            .max(0);
        let fields = [(4, top), (6, bottom), (8, gap), (ADVANCE_COUNT_AT, 1)];
        let set = |table: Vec<u8>, (at, value): (usize, i32)| with_word(&table, at, value as u16);
        fields.into_iter().fold(versioned(36), set)
    }

    /// See <https://learn.microsoft.com/en-us/typography/opentype/spec/name#naming-table-version-0>.
    fn name_table(&self) -> Vec<u8> {
        const WINDOWS_UNICODE_ENGLISH: [u16; 3] = [3, 1, 0x409];
        const LONGEST_NAME: usize = 256;
        let [postscript, full, family, weight, version] =
            self.names.each_ref().map(Option::as_deref);
        let family = family.or(postscript);
        let after_family = full
            .zip(family)
            .and_then(|(full, family)| full.strip_prefix(family));
        let style = after_family
            .map(|rest| rest.trim_matches([' ', '-']))
            .or(weight);
        let style = style.filter(|style| !style.is_empty()).or(Some("Regular"));
        let names = [
            (1, family),
            (2, style),
            (4, full),
            (5, version),
            (6, postscript),
        ];

        let (mut records, mut text) = (Vec::new(), Vec::new());
        for (id, name) in names.into_iter().filter_map(|(id, name)| Some((id, name?))) {
            let start = text.len();
            text.extend(name.encode_utf16().take(LONGEST_NAME));
            records.extend(WINDOWS_UNICODE_ENGLISH);
            records.extend([id, 2 * (text.len() - start) as u16, 2 * start as u16]);
        }
        let header = [0, records.len() as u16 / 6, 6 + 2 * records.len() as u16];
        let words = header.into_iter().chain(records).chain(text);
        words.flat_map(u16::to_be_bytes).collect()
    }
}

/// A table of version 1.0 whose other fields are zero.
fn versioned(size: usize) -> Vec<u8> {
    with_word(&vec![0; size], 0, 1)
}
