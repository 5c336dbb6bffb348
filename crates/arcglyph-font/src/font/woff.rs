//! Unpacks web fonts, once their stated sizes are known to be within the limit.
//!
//! The offsets here are those of the headers in <https://www.w3.org/TR/WOFF/> and
//! <https://www.w3.org/TR/WOFF2/>.

use alloc::vec::Vec;

use super::Container;
use crate::Error;
use crate::limits::{Limit, MAX_COMPRESSION_RATIO, MAX_UNPACKED_SIZE};

/// Where both formats' headers have `length`, `numTables` and `totalSfntSize`.
const FILE_SIZE_AT: usize = 8;
const TABLE_COUNT_AT: usize = 12;
const UNPACKED_SIZE_AT: usize = 16;
/// Where an entry of a WOFF's table directory has `compLength` and `origLength`.
const TABLE_SIZES_AT: [usize; 2] = [8, 12];
const WOFF_HEADER_SIZE: usize = 44;
const WOFF_ENTRY_SIZE: usize = 20;

pub(super) fn unpack(data: &[u8], container: Container) -> Result<Vec<u8>, Error> {
    let truncated = || Error::damaged(format!("the {container} file is truncated"));
    let file_size = size_at(data, FILE_SIZE_AT).ok_or_else(truncated)?;
    let mut unpacked_size = size_at(data, UNPACKED_SIZE_AT).ok_or_else(truncated)?;
    if container == Container::Woff {
        // wuff bounds WOFF2 itself, but allocates whatever a WOFF's tables claim.
        unpacked_size = unpacked_size.max(woff_tables_size(data).ok_or_else(truncated)?);
    }
    if unpacked_size > MAX_UNPACKED_SIZE as u64 {
        return Err(Limit::UnpackedSize.into());
    }
    // Bytes after the stated end are padding from a server or an archive.
    let data = data.get(..file_size as usize).ok_or_else(truncated)?;
    match container {
        Container::Woff => wuff::decompress_woff1(data),
        _ => wuff::decompress_woff2(data),
    }
    .map_err(|_| {
        // wuff enforces this limit, and has one error for that and for every kind of damage.
        if container == Container::Woff2
            && unpacked_size > u64::from(MAX_COMPRESSION_RATIO) * file_size
        {
            return Limit::CompressionRatio.into();
        }
        Error::damaged(format!("the {container} data does not unpack"))
    })
}

/// The bytes that a WOFF's tables take when unpacked. Entries may share their packed bytes.
fn woff_tables_size(data: &[u8]) -> Option<u64> {
    let count = u16::from_be_bytes(*data.get(TABLE_COUNT_AT..)?.first_chunk()?);
    let table_size = |index| {
        let entry = WOFF_HEADER_SIZE + index * WOFF_ENTRY_SIZE;
        let [packed, unpacked] = TABLE_SIZES_AT.map(|field| size_at(data, entry + field));
        Some(packed?.max(unpacked?))
    };
    (0..usize::from(count)).map(table_size).sum()
}

fn size_at(data: &[u8], offset: usize) -> Option<u64> {
    Some(u32::from_be_bytes(*data.get(offset..)?.first_chunk()?).into())
}
