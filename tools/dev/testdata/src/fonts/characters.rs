//! Fonts with unusual ways from characters to glyphs.

use super::plain;
use crate::sfnt::Sfnt;
use crate::tables::cmap;

fn with_only(platform: u16, encoding: u16, subtable: Vec<u8>) -> Sfnt {
    plain().with(b"cmap", cmap::table(&[(platform, encoding, subtable)]))
}

pub fn symbol() -> Sfnt {
    with_only(3, 0, cmap::format_4(0xF041, 1))
}

/// Code 0xDE is the fi ligature here.
pub fn mac_roman() -> Sfnt {
    with_only(1, 0, cmap::format_0(0, 0xDE, 1))
}

/// Code 0xDE is Ş here.
pub fn mac_turkish() -> Sfnt {
    with_only(1, 0, cmap::format_0(18, 0xDE, 1))
}

pub fn every_code() -> Sfnt {
    with_only(0, 6, cmap::format_13_of_everything(1))
}

pub fn selectors() -> Sfnt {
    let subtables = [
        (0, 5, cmap::format_14('A', 2)),
        (3, 10, cmap::format_12(&[('A', 1)])),
    ];
    plain().with(b"cmap", cmap::table(&subtables))
}

/// Each of nine lookups replaces every A with ten of them.
pub fn runaway_substitution() -> Sfnt {
    let scripts = join![
        words![1],
        b"DFLT",
        words![8],
        words![4, 0],
        words![0, 0xFFFF, 1, 0]
    ];
    let features = join![
        words![1],
        b"ccmp",
        words![8],
        words![0, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8]
    ];
    let (coverage, sequence) = (words![1, 1, 1], join![words![10], words![1].repeat(10)]);
    let lookup = join![words![2, 0, 1, 8], words![1, 8, 1, 14], coverage, sequence];
    let lookups = join![words![9], words![20].repeat(9), lookup];
    let header = words![
        1,
        0,
        10,
        10 + scripts.len(),
        10 + scripts.len() + features.len()
    ];
    plain().with(b"GSUB", join![header, scripts, features, lookups])
}
