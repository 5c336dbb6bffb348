//! Macintosh resource files, whose `sfnt` resources are fonts.
//!
//! The layout is in *Inside Macintosh: More Macintosh Toolbox*, under "Resource File Format".

use alloc::vec::Vec;

use super::{long, word};
use crate::Error;

/// The header is padded to this size, and the resources' data comes next.
const HEADER_SIZE: usize = 256;

/// The file has no signature, but its header says that the map of resources follows their data.
pub(crate) fn starts_one(data: &[u8]) -> bool {
    let [data_at, map_at, data_size] = [0, 4, 8].map(|at| long(data, at));
    data_at == Some(HEADER_SIZE)
        && map_at.is_some()
        && data_size.and_then(|size| size.checked_add(HEADER_SIZE)) == map_at
}

/// The bytes of each font, in the order of the map.
pub(crate) fn faces(data: &[u8]) -> Result<Vec<&[u8]>, Error> {
    match sfnt_resources(data) {
        None => Err(Error::damaged(
            "its map of resources is truncated or invalid",
        )),
        Some(faces) if faces.is_empty() => Err(Error::UnsupportedFormat {
            format: "a Macintosh suitcase of bitmap fonts or other resources",
        }),
        Some(faces) => Ok(faces),
    }
}

fn sfnt_resources(data: &[u8]) -> Option<Vec<&[u8]>> {
    const TYPE_LIST_AT: usize = 24;
    const TYPE_SIZE: usize = 8;
    const REFERENCE_SIZE: usize = 12;
    let map = data.get(long(data, 4)?..)?.get(..long(data, 12)?)?;
    let types = map.get(word(map, TYPE_LIST_AT)?.into()..)?;
    // Counts are stored less one.
    let count = |data, at| word(data, at).map(|count| usize::from(count.wrapping_add(1)));
    let mut entries = types
        .get(2..2 + TYPE_SIZE * count(types, 0)?)?
        .chunks(TYPE_SIZE);
    let Some(entry) = entries.find(|entry| entry.starts_with(b"sfnt")) else {
        return Some(Vec::new());
    };
    let references = types.get(word(entry, 6)?.into()..)?;
    let resource = |index| {
        // The offset has 24 bits, after a byte of attributes.
        let at = HEADER_SIZE + (long(references, REFERENCE_SIZE * index + 4)? & 0xFF_FFFF);
        data.get(at + 4..)?.get(..long(data, at)?)
    };
    (0..count(entry, 4)?).map(resource).collect()
}
