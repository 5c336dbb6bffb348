//! Glyphs as pictures: the `SVG `, `sbix`, `CBDT` and `EBDT` tables.

use miniz_oxide::deflate::{compress_to_vec, compress_to_vec_zlib};

use crate::bytes::{each, offsets};

fn crc(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| (crc >> 1) ^ (0xEDB8_8320 * (crc & 1));
    !bytes
        .iter()
        .fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let header = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 255];
    join![
        header,
        compress_to_vec(bytes, 6),
        crc(bytes).to_le_bytes(),
        (bytes.len() as u32).to_le_bytes()
    ]
}

/// A square PNG that claims to have this side, of `0xRRGGBBAA` pixels.
pub fn png(side: usize, pixels: &[u32]) -> Vec<u8> {
    let chunk = |body: Vec<u8>| join![longs![body.len() - 4], body, longs![crc(&body)]];
    let rows = each(pixels.chunks(side), |row| {
        join![[0], each(row, |&pixel| longs![pixel])]
    });
    join![
        b"\x89PNG\r\n\x1a\n",
        chunk(join![b"IHDR", longs![side, side], [8, 6, 0, 0, 0]]),
        chunk(join![b"IDAT", compress_to_vec_zlib(&rows, 6)]),
        chunk(b"IEND".to_vec()),
    ]
}

/// Each document with its first and last glyph.
pub fn svg(documents: &[([usize; 2], Vec<u8>)]) -> Vec<u8> {
    let data: Vec<_> = documents
        .iter()
        .map(|document| document.1.clone())
        .collect();
    let records = documents.iter().zip(offsets(2 + 12 * data.len(), &data));
    let records = each(records, |(([first, last], document), offset)| {
        join![words![*first, *last], longs![offset, document.len()]]
    });
    join![
        words![0],
        longs![10, 0],
        words![data.len()],
        records,
        data.concat()
    ]
}

/// Each strike is its size, and a PNG or nothing for every glyph. All stand one pixel right of the origin.
pub fn sbix(strikes: &[(u16, Vec<Vec<u8>>)]) -> Vec<u8> {
    let strike = |(size, pngs): &(u16, Vec<Vec<u8>>)| {
        let entry = |png: &Vec<u8>| {
            if png.is_empty() {
                Vec::new()
            } else {
                join![words![1, 0], b"png ", png]
            }
        };
        let entries: Vec<_> = pngs.iter().map(entry).collect();
        let starts = offsets(8 + 4 * entries.len(), &entries);
        join![
            words![*size, 72],
            each(starts, |start| longs![start]),
            entries.concat()
        ]
    };
    let strikes: Vec<_> = strikes.iter().map(strike).collect();
    let starts = offsets(8 + 4 * strikes.len(), &strikes);
    join![
        words![1, 1],
        longs![strikes.len()],
        each(&starts[..strikes.len()], |&start| longs![start]),
        strikes.concat()
    ]
}

/// The location table and the data table of a strike of 10 pixels that holds glyph 1. It is 2 pixels
/// square, its top left corner is at 1, 3, and its advance is 4. A depth of 32 bits makes `image` a PNG.
pub fn strike(depth: u8, image: &[u8]) -> [Vec<u8>; 2] {
    let metrics = [2, 2, 1, 3, 4];
    let (version, format, glyph) = match depth {
        32 => (3, 17, join![metrics, longs![image.len()], image]),
        _ => (2, 1, join![metrics, image]),
    };
    let index = join![
        words![1, 1],
        longs![8],
        words![1, format],
        longs![4, 0, glyph.len()]
    ];
    let size = join![
        longs![56, index.len(), 1, 0],
        [0; 24],
        words![1, 1],
        [10, 10, depth, 1]
    ];
    [
        join![words![version, 0], longs![1], size, index],
        join![words![version, 0], glyph],
    ]
}
