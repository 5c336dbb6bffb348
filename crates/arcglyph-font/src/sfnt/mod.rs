//! Makes a sound sfnt of a file that is something else, or that breaks the rules in a way that
//! FreeType forgives. Every reader after this sees only sound tables.

pub(crate) mod dfont;
mod directory;
mod headers;
pub(crate) mod kern;
mod loca;
mod postscript;
#[cfg(feature = "legacy")]
mod type1;

use alloc::string::String;
use alloc::vec::Vec;

use read_fonts::FontData;

use crate::{Container, Error};
use directory::Directory;
pub(crate) use directory::{bad_directory, face_count};

/// The table in which a Type 1 file is kept, as in Apple's wrapper for those.
#[cfg(feature = "legacy")]
pub(crate) const TYPE_1: &[u8; 4] = b"TYP1";

/// What had to be done to a face.
pub(crate) struct Mended {
    /// A file of this face alone, or `None` if the original will do.
    pub file: Option<Vec<u8>>,
    /// What was wrong, each as a phrase.
    pub repairs: Vec<String>,
}

/// Checks a face, and copies the file only if it must change. A web font comes unpacked.
pub(crate) fn mend(data: &[u8], container: Container, index: u32) -> Result<Mended, Error> {
    let mut face = match container {
        Container::Dfont => Directory::read(dfont::faces(data)?[index as usize], 0)?.detached(),
        #[cfg(feature = "legacy")]
        Container::Type1 => type1::wrap(data)?,
        #[cfg(feature = "legacy")]
        Container::Cff => postscript::wrap_cff(data)?,
        #[cfg(not(feature = "legacy"))]
        Container::Type1 | Container::Cff => return Err(Error::FeatureDisabled("legacy")),
        _ => Directory::read(data, index)?,
    };
    headers::mend(&mut face);
    loca::mend(&mut face)?;
    if container != Container::Cff {
        postscript::note_missing_tables(&mut face);
    }
    postscript::mend_glyph_count(&mut face);
    postscript::supply_cff_tables(&mut face);
    headers::mend_metrics(&mut face);
    face.finish()
}

/// The big-endian 16-bit number at an offset.
pub(crate) fn word(data: &[u8], at: usize) -> Option<u16> {
    FontData::new(data).read_at(at).ok()
}

/// The big-endian 32-bit number at an offset.
pub(crate) fn long(data: &[u8], at: usize) -> Option<usize> {
    let value: u32 = FontData::new(data).read_at(at).ok()?;
    Some(value as usize)
}

/// A copy of a table with a 16-bit field changed. It is lengthened if it ends before the field.
pub(crate) fn with_word(table: &[u8], at: usize, value: u16) -> Vec<u8> {
    let mut table = table.to_vec();
    table.resize(table.len().max(at + 2), 0);
    table[at..at + 2].copy_from_slice(&value.to_be_bytes());
    table
}
