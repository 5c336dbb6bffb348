//! A font as a set of tables, with those that every font needs filled in.

use std::collections::BTreeMap;

use crate::bytes::{each, offsets, padded};
use crate::tables::cmap;
use crate::tables::glyf::Glyph;
use crate::tables::names;

/// The advance of every glyph at the default location.
pub const ADVANCE: i32 = 600;

pub struct Sfnt {
    pub version: [u8; 4],
    pub tables: BTreeMap<[u8; 4], Vec<u8>>,
}

impl Sfnt {
    /// A font of 1,000 units to the em that has no outlines yet.
    pub fn new(version: &[u8; 4], bearings: &[i32]) -> Self {
        let head = join![
            longs![0x10000, 0, 0, 0x5F0F_3CF5],
            words![3, 1000],            // flags, units per em
            [0; 16],                    // dates
            words![0, -200, 1000, 800], // box
            words![0, 8, 2, 1, 0],      // style, least size, direction, long offsets, format
        ];
        let hhea = join![words![1, 0, 800, -200, 100, ADVANCE], [0; 22], words![1]];
        let hmtx = join![words![ADVANCE], each(bearings, |&bearing| words![bearing])];
        let tables = BTreeMap::new();
        Self {
            version: *version,
            tables,
        }
        .with(b"head", head)
        .with(b"hhea", hhea)
        .with(b"hmtx", hmtx)
        .with(b"maxp", join![longs![0x5000], words![bearings.len()]])
        .with(b"name", names::name_table("Regular"))
        .with(b"cmap", cmap::unicode(&[('A', 1)]))
    }

    /// A TrueType font with an empty `.notdef` before these glyphs. A name of one character is
    /// mapped from that character, and `space` from the space.
    pub fn truetype(glyphs: &[(&str, Glyph)]) -> Self {
        let notdef = (".notdef", Glyph::empty());
        let glyphs: Vec<_> = [&notdef].into_iter().chain(glyphs).collect();
        let names: Vec<_> = glyphs.iter().map(|glyph| glyph.0).collect();
        let bearings: Vec<_> = glyphs.iter().map(|glyph| glyph.1.bearing).collect();
        let data: Vec<_> = glyphs.iter().map(|glyph| glyph.1.data.clone()).collect();
        let maxp = join![longs![0x10000], words![glyphs.len()], [0; 26]];
        Self::new(b"\0\x01\0\0", &bearings)
            .with(b"maxp", maxp)
            .with(b"loca", each(offsets(0, &data), |offset| longs![offset]))
            .with(b"glyf", data.concat())
            .with(b"post", names::post_table(&names))
            .with(b"cmap", cmap::from_names(&names))
    }

    /// A font whose outlines are in a `CFF ` or `CFF2` table.
    pub fn postscript(tag: &[u8; 4], table: Vec<u8>, glyph_count: usize) -> Self {
        Self::new(b"OTTO", &vec![0; glyph_count]).with(tag, table)
    }

    pub fn with(mut self, tag: &[u8; 4], data: Vec<u8>) -> Self {
        self.tables.insert(*tag, data);
        self
    }

    pub fn without(mut self, tag: &[u8; 4]) -> Self {
        self.tables.remove(tag);
        self
    }

    pub fn build(&self) -> Vec<u8> {
        self.build_at(0)
    }

    /// The font as it is stored `start` bytes into a file.
    pub fn build_at(&self, start: usize) -> Vec<u8> {
        let count = self.tables.len();
        let search_range = 16 << count.ilog2();
        let data: Vec<_> = self.tables.values().map(|table| padded(table)).collect();
        let records = self
            .tables
            .iter()
            .zip(offsets(start + 12 + 16 * count, &data));
        join![
            self.version,
            words![
                count,
                search_range,
                count.ilog2(),
                16 * count - search_range
            ],
            each(records, |((tag, table), offset)| join![
                tag,
                longs![checksum(table), offset, table.len()]
            ]),
            data.concat(),
        ]
    }
}

pub fn checksum(table: &[u8]) -> u32 {
    let table = padded(table);
    let longs = table.as_chunks().0.iter().copied().map(u32::from_be_bytes);
    longs.fold(0, u32::wrapping_add)
}
