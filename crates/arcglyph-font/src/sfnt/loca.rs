//! Slips in `loca`, the list of where each TrueType glyph starts.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/loca>.

use alloc::vec::Vec;

use super::directory::Directory;
use super::headers::{GLYPH_COUNT_AT, LOCA_FORMAT_AT};
use super::{with_word, word};
use crate::Error;
use crate::limits::{Limit, MAX_UNPACKED_SIZE};

pub(super) fn mend(face: &mut Directory<'_>) -> Result<(), Error> {
    let field = |tag, at| word(face.get(tag)?, at);
    let (Some(glyphs), Some(format), Some(loca), Some(glyf)) = (
        field(b"maxp", GLYPH_COUNT_AT),
        field(b"head", LOCA_FORMAT_AT),
        face.get(b"loca"),
        face.get(b"glyf"),
    ) else {
        return Ok(());
    };
    let (width, glyf_size) = (if format == 0 { 2 } else { 4 }, glyf.len());
    let size = width * (usize::from(glyphs) + 1);
    let is_sound = |loca: &[u8]| match width {
        2 => ascends(
            loca,
            |entry| 2 * u32::from(u16::from_be_bytes(entry)),
            glyf_size,
        ),
        _ => ascends(loca, u32::from_be_bytes, glyf_size),
    };
    if loca.len() % width == 0 && loca.get(..size).is_some_and(is_sound) {
        return Ok(());
    }

    // A length that is too short may leave the last entries in the gap before the next table.
    let stated_size = loca.len();
    let with_gap = face.with_gap(b"loca").filter(|bytes| bytes.len() >= size);
    let loca = with_gap.unwrap_or(loca);
    let offset = |entry: &[u8]| match *entry {
        [high, low] => 2 * usize::from(u16::from_be_bytes([high, low])),
        _ => super::long(entry, 0).unwrap_or_default(),
    };
    let entries = loca.chunks_exact(width).take(usize::from(glyphs) + 1);
    let starts: Vec<_> = entries.map(offset).collect();
    if starts.len() < 2 {
        return Err(Error::bad_table("loca"));
    }
    // glyf's own length may leave out the end of its last glyph.
    let (loca, glyf) = repack(&starts, face.with_gap(b"glyf").unwrap_or(glyf), glyf_size)?;
    face.set(b"loca", loca);
    face.set(b"glyf", glyf);
    let last = starts.len() - 1;
    for (tag, at, value) in [
        (b"head", LOCA_FORMAT_AT, 1),
        (b"maxp", GLYPH_COUNT_AT, last as u16),
    ] {
        face.set(tag, with_word(face.get(tag).unwrap_or_default(), at, value));
    }

    if last < glyphs.into() {
        face.repair(format!(
            "maxp counts {glyphs} glyphs, and loca has only {last}"
        ));
    } else if stated_size < size || stated_size % width != 0 {
        face.repair("the loca table's length is wrong");
    }
    if starts.iter().any(|&start| start > glyf_size) {
        face.repair("loca points past the end of the glyf table");
    }
    if !starts.is_sorted() {
        face.repair("the offsets in loca are out of order");
    }
    Ok(())
}

/// Whether the offsets never fall, and stay within `end`. This runs whenever a font is opened, so
/// it has no early exit, which would keep it out of vector lanes.
fn ascends<const N: usize>(loca: &[u8], offset: impl Fn([u8; N]) -> u32, end: usize) -> bool {
    let entries = loca.as_chunks::<N>().0;
    let pairs = entries.iter().zip(&entries[1..]);
    pairs.fold(true, |all, (&a, &b)| all & (offset(a) <= offset(b)))
        && entries
            .last()
            .is_some_and(|&last| offset(last) as usize <= end)
}

/// New `loca` and `glyf` tables with the glyphs in order. One whose own end makes no sense reaches
/// to wherever another starts. `glyf` may run on past its stated `size`.
fn repack(starts: &[usize], glyf: &[u8], size: usize) -> Result<(Vec<u8>, Vec<u8>), Error> {
    /// Too short for a glyph's header, so that a glyph which is not there stays an error.
    const LOST_GLYPH: &[u8] = &[0, 1];
    let mut sorted = starts.to_vec();
    sorted.sort_unstable();
    let (mut new_loca, mut new_glyf) = (vec![0; 4], Vec::new());
    for (index, pair) in starts.windows(2).enumerate() {
        let (start, end) = (pair[0], pair[1]);
        let next_start = sorted.get(sorted.partition_point(|&other| other <= start));
        let end = match next_start {
            _ if (start..=glyf.len()).contains(&end) || start == end => end,
            Some(&next) => next.min(glyf.len()),
            None => size.min(glyf.len()),
        };
        let is_last_and_blank = index + 2 == starts.len() && start >= size;
        new_glyf.extend(match glyf.get(start..end) {
            _ if start == end || is_last_and_blank => &[],
            Some(data) => data,
            None => LOST_GLYPH,
        });
        if new_glyf.len() > MAX_UNPACKED_SIZE {
            return Err(Limit::UnpackedSize.into());
        }
        new_loca.extend((new_glyf.len() as u32).to_be_bytes());
    }
    Ok((new_loca, new_glyf))
}
