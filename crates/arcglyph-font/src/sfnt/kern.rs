//! Sorts the pairs of a `kern` table. The shaper finds them by bisection, and would miss most of
//! those that are out of order.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/kern#format-0>.

use alloc::vec::Vec;
use core::ops::Range;

use super::{long, word};

const PAIR_SIZE: usize = 6;

/// The table with its pairs in order, or `None` if they already are.
pub(crate) fn sorted(kern: &[u8]) -> Option<Vec<u8>> {
    let glyphs = |&[a, b, c, d, ..]: &[u8; PAIR_SIZE]| u32::from_be_bytes([a, b, c, d]);
    let mut copy = None;
    for list in pair_lists(kern) {
        if !kern[list.clone()].as_chunks().0.is_sorted_by_key(glyphs) {
            let copy = copy.get_or_insert_with(|| kern.to_vec());
            copy[list].as_chunks_mut().0.sort_by_key(glyphs);
        }
    }
    copy
}

/// Where the pairs of each subtable of format 0 are. Apple's form of the table has longer headers.
fn pair_lists(kern: &[u8]) -> Vec<Range<usize>> {
    const SEARCH_FIELDS_SIZE: usize = 8;
    let is_apple = word(kern, 0) == Some(1);
    let number = |at| match is_apple {
        true => long(kern, at),
        false => word(kern, at).map(usize::from),
    };
    let [count_at, mut at, length_at, format_at, header_size] = match is_apple {
        true => [4, 8, 0, 5, 8],
        false => [2, 4, 2, 4, 6],
    };
    let mut lists = Vec::new();
    for _ in 0..number(count_at).unwrap_or_default() {
        let (Some(length), Some(pairs)) = (number(at + length_at), word(kern, at + header_size))
        else {
            break;
        };
        let mut end = at.saturating_add(length.max(header_size)).min(kern.len());
        if kern[at + format_at] == 0 {
            // The pairs are counted, as a long list overflows the 16 bits of its length.
            let start = (at + header_size + SEARCH_FIELDS_SIZE).min(kern.len());
            let list = start..(start + PAIR_SIZE * usize::from(pairs)).min(kern.len());
            end = end.max(list.end);
            lists.push(list);
        }
        at = end;
    }
    lists
}
