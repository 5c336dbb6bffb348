//! The `COLR` table of version 1, and `CPAL`. A paint is its bytes, with its children after it.

use crate::bytes::{each, f2dot14, offsets};

pub type Paint = Vec<u8>;

/// The palette entry that stands for the colour of the text.
pub const FOREGROUND: u16 = 0xFFFF;

fn offset24(offset: usize) -> Vec<u8> {
    longs![offset][1..].to_vec()
}

/// A paint of a format that starts with the offset of one child, which follows its other fields.
fn parent(format: u8, fields: Vec<u8>, child: &[u8]) -> Paint {
    join![[format], offset24(4 + fields.len()), fields, child]
}

/// Some of the table's list of layers.
pub fn layers(first: usize, count: u8) -> Paint {
    join![[1, count], longs![first]]
}

pub fn solid(entry: u16, alpha: f32) -> Paint {
    join![[2], words![entry, f2dot14(alpha)]]
}

/// An opaque colour whose alpha takes the first delta of the table's variation store.
pub fn varied_solid(entry: u16) -> Paint {
    join![[3], words![entry, f2dot14(1.0)], longs![0]]
}

/// From entry 0 to entry 1. `extend` is 0 to pad, 1 to repeat and 2 to reflect.
fn color_line(extend: u8) -> Vec<u8> {
    let one = f2dot14(1.0);
    join![[extend], words![2, 0, 0, one, one, 1, one]]
}

/// Along the x axis.
pub fn linear(extend: u8, from: i32, to: i32) -> Paint {
    parent(4, words![from, 0, to, 0, from, 100], &color_line(extend))
}

/// Each circle is x, y and a radius.
pub fn radial(circles: [i32; 6]) -> Paint {
    parent(6, each(circles, |value| words![value]), &color_line(0))
}

/// Angles are in degrees, anticlockwise.
pub fn sweep([x, y]: [i32; 2], angles: [f32; 2]) -> Paint {
    let [from, to] = angles.map(|degrees| f2dot14(degrees / 180.0 - 1.0));
    parent(8, words![x, y, from, to], &color_line(0))
}

pub fn in_glyph(glyph: u16, paint: Paint) -> Paint {
    parent(10, words![glyph], &paint)
}

pub fn color_glyph(glyph: usize) -> Paint {
    join![[11], words![glyph]]
}

pub fn moved(x: i32, y: i32, paint: Paint) -> Paint {
    parent(14, words![x, y], &paint)
}

pub fn composite(source: Paint, mode: u8, backdrop: Paint) -> Paint {
    parent(
        32,
        join![[mode], offset24(8 + source.len())],
        &join![source, backdrop],
    )
}

/// `glyphs` are in order. `clip` is one glyph's box, and `store` an item variation store.
pub fn table(
    glyphs: &[(usize, Paint)],
    layers: &[Paint],
    clip: (usize, [i32; 4]),
    store: &[u8],
) -> Vec<u8> {
    const HEADER_SIZE: usize = 34;
    let paints: Vec<_> = glyphs.iter().map(|glyph| glyph.1.clone()).collect();
    let records = glyphs.iter().zip(offsets(4 + 6 * glyphs.len(), &paints));
    let records = each(records, |(glyph, offset)| {
        join![words![glyph.0], longs![offset]]
    });
    let starts = offsets(4 + 4 * layers.len(), layers);
    let parts = [
        join![longs![glyphs.len()], records, paints.concat()],
        join![
            longs![layers.len()],
            each(&starts[..layers.len()], |&start| longs![start]),
            layers.concat()
        ],
        join![
            [1],
            longs![1],
            words![clip.0, clip.0],
            offset24(12),
            [1],
            each(clip.1, |side| words![side])
        ],
        store.to_vec(),
    ];
    let at = offsets(HEADER_SIZE, &parts);
    join![
        words![1],
        [0; 12],
        longs![at[0], at[1], at[2], 0, at[3]],
        parts.concat()
    ]
}

/// Two palettes of `0xRRGGBB` colours. The second is for a dark background, and has this name id.
pub fn palettes<const N: usize>(palettes: [[u32; N]; 2], label: u16) -> Vec<u8> {
    let records = each(palettes.as_flattened(), |color| {
        (color | 0xFF00_0000).to_le_bytes().to_vec()
    });
    join![
        words![1, N, 2, 2 * N],
        longs![40],
        words![0, N],
        longs![28, 36, 0], // kinds, labels, labels of entries
        longs![0, 2],
        words![0xFFFF, label],
        records,
    ]
}
