//! Which glyphs share a page.
//!
//! Pages hold glyphs in the order of their keys, and end where a key's hash says so. Adding or
//! removing a glyph therefore changes its own page and seldom a neighbour, where pages of a fixed
//! length would all shift.

use std::collections::HashSet;

use super::format_1::format::Hash;
use crate::item::Item;

/// A line is as large as a page of glyphs would be in a small font.
const LINES_ON_A_PAGE: usize = 8;

/// The mean number of glyphs on a page: few, so that an edit rewrites little, but enough to keep
/// the store to hundreds of files, and never so many that a sheet is huge.
pub fn page_length(glyphs: usize, locations: usize, font_sizes: &[f32]) -> usize {
    const SHEETS_IN_A_STORE: usize = 256;
    const PIXELS_ON_A_SHEET: f32 = 8e6;
    let sheets_if_one_each = glyphs * locations * font_sizes.len();
    let wanted = sheets_if_one_each
        .div_ceil(SHEETS_IN_A_STORE)
        .next_power_of_two()
        .clamp(32, 256);
    let largest = font_sizes.iter().copied().fold(1.0, f32::max);
    wanted
        .min((PIXELS_ON_A_SHEET / (largest * largest)) as usize)
        .max(1)
}

/// A different key for each item, which does not depend on its id where anything better is known.
pub fn keys<'a>(items: impl Iterator<Item = &'a Item>) -> Vec<String> {
    let mut used = HashSet::new();
    let key = |(place, item): (usize, &Item)| {
        let mut key = match item {
            Item::Line(_) => format!("line {item}"),
            Item::Glyph(_) => item.to_string(),
        };
        while !used.insert(key.clone()) {
            key = format!("{key}#{place}");
        }
        key
    };
    items.enumerate().map(key).collect()
}

/// The places of the keys on each page. Glyphs and lines never share one.
pub fn pages(
    keys: &[String],
    is_line: impl Fn(usize) -> bool,
    page_length: usize,
) -> Vec<Vec<usize>> {
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_by_key(|&place| (is_line(place), &keys[place]));
    let mut pages: Vec<Vec<usize>> = Vec::new();
    for place in order {
        let mean = if is_line(place) {
            page_length.min(LINES_ON_A_PAGE)
        } else {
            page_length
        };
        // A page takes a quarter of the mean in any case, and then goes on until a key's hash ends it.
        let least = mean / 4;
        let starts_a_page = Hash::of(keys[place].as_bytes())
            .0
            .is_multiple_of((mean - least).max(1) as u64);
        let has_room =
            |page: &[usize]| page.len() < least || (page.len() < 3 * mean && !starts_a_page);
        match pages.last_mut() {
            Some(page) if is_line(page[0]) == is_line(place) && has_room(page) => page.push(place),
            _ => pages.push(vec![place]),
        }
    }
    pages
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named_pages(keys: &[String], page_length: usize) -> HashSet<Vec<&String>> {
        let pages = pages(keys, |_| false, page_length);
        pages
            .iter()
            .map(|page| page.iter().map(|&place| &keys[place]).collect())
            .collect()
    }

    #[test]
    fn the_largest_font_makes_hundreds_of_files() {
        let keys: Vec<_> = (0..65_535).map(|id| format!("#{id}")).collect();
        let files = 2 * named_pages(&keys, page_length(keys.len(), 1, &[128.0])).len();
        assert!((200..1000).contains(&files), "{files}");
    }

    #[test]
    fn removing_a_glyph_leaves_nearly_all_pages_alone() {
        let keys: Vec<_> = (0..2000).map(|id| format!("glyph{id}")).collect();
        let before = named_pages(&keys, 16);
        for gone in (0..keys.len()).step_by(37) {
            let mut fewer = keys.clone();
            fewer.swap_remove(gone);
            let changed = named_pages(&fewer, 16).difference(&before).count();
            assert!(changed <= 4, "{changed} of {} pages", before.len());
        }
    }
}
