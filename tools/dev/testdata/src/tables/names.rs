//! The `name` and `post` tables.

use crate::bytes::{each, offsets};

pub const WEIGHT: u16 = 256;
pub const LIGHT: u16 = 257;
pub const SEMI_BOLD: u16 = 258;

pub fn name_table(style: &str) -> Vec<u8> {
    let full_name = format!("Arc Test {style}");
    table_of(&[
        (1, "Arc Test"),
        (2, style),
        (4, &full_name),
        (WEIGHT, "Weight"),
        (LIGHT, "Light"),
        (SEMI_BOLD, "Semi Bold"),
    ])
}

/// `names` are ids and their strings, in the order of the ids.
pub fn table_of(names: &[(u16, &str)]) -> Vec<u8> {
    let utf16 = |(_, text): &(u16, &str)| each(text.encode_utf16(), |unit| words![unit]);
    let strings: Vec<_> = names.iter().map(utf16).collect();
    let starts = offsets(0, &strings);
    let records = each(0..names.len(), |i| {
        words![3, 1, 0x409, names[i].0, strings[i].len(), starts[i]]
    });
    join![
        words![0, names.len(), 6 + records.len()],
        records,
        strings.concat()
    ]
}

pub fn post_table(names: &[&str]) -> Vec<u8> {
    const STANDARD_NAMES: usize = 258;
    join![
        longs![0x20000],
        [0; 28],
        words![names.len()],
        each(0..names.len(), |index| words![STANDARD_NAMES + index]),
        each(names, |name| join![[name.len() as u8], name.as_bytes()]),
    ]
}
