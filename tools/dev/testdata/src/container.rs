//! Collections and web fonts.

use miniz_oxide::deflate::compress_to_vec_zlib;

use crate::bytes::{each, offsets, padded};
use crate::sfnt::{Sfnt, checksum};

pub fn collection(faces: &[Sfnt]) -> Vec<u8> {
    let alone: Vec<_> = faces.iter().map(Sfnt::build).collect();
    let starts = &offsets(12 + 4 * faces.len(), &alone)[..faces.len()];
    join![
        b"ttcf",
        longs![0x10000, faces.len()],
        each(starts, |&start| longs![start]),
        each(faces.iter().zip(starts), |(face, &start)| face
            .build_at(start)),
    ]
}

pub fn woff(font: &Sfnt) -> Vec<u8> {
    let pack = |table: &Vec<u8>| {
        let packed = compress_to_vec_zlib(table, 9);
        if packed.len() < table.len() {
            packed
        } else {
            table.clone()
        }
    };
    let packed: Vec<_> = font.tables.values().map(pack).collect();
    let stored: Vec<_> = packed.iter().map(|table| padded(table)).collect();
    let starts = offsets(44 + 20 * packed.len(), &stored);
    let directory = each(font.tables.iter().enumerate(), |(i, (tag, table))| {
        join![
            tag,
            longs![starts[i], packed[i].len(), table.len(), checksum(table)]
        ]
    });
    let header = web_header(b"wOFF", font, starts[packed.len()]);
    join![header, [0; 24], directory, stored.concat()]
}

/// A WOFF2 file whose tables are not transformed, in one uncompressed Brotli block.
pub fn woff2(font: &Sfnt) -> Vec<u8> {
    let last_empty_block = [0b11];
    woff2_ending_in(font, 0, &last_empty_block)
}

/// The same with a last table of 200,000 zeros, which pack into 13 bytes.
pub fn highly_packed_woff2(font: Sfnt) -> Vec<u8> {
    const ZEROS: u32 = 200_000;
    // The fields of a Brotli meta-block (RFC 7932), each with its number of bits.
    let fields: [(u32, u32); 11] = [
        (0b0101, 4), // It is the last, is not empty, and its length takes five nibbles.
        (ZEROS - 1, 20),
        (0, 13), // One block type and one prefix code of each kind, and no distance parameters.
        (1, 4),  // The literals' code has one symbol, which therefore takes no bits:
        (0, 8),  // zero.
        (1, 4),
        (504, 10), // The one command: insert 22,594 or more literals.
        (1, 4),
        (0, 6), // The one distance, which is never used.
        (ZEROS - 22_594, 24),
        (0, 7),
    ];
    let pack = |bits: u128, &(value, length): &(u32, u32)| bits << length | u128::from(value);
    let block = fields.iter().rev().fold(0, pack).to_le_bytes();
    let font = font.with(b"zero", vec![0; ZEROS as usize]);
    woff2_ending_in(&font, ZEROS as usize, &block[..13])
}

/// `last_block` is a Brotli meta-block that stands for the last `packed` bytes of the tables.
fn woff2_ending_in(font: &Sfnt, packed: usize, last_block: &[u8]) -> Vec<u8> {
    const TAG_FOLLOWS: u8 = 63;
    const GLYF_UNTRANSFORMED: u8 = 3 << 6;
    let directory = each(&font.tables, |(tag, table)| {
        let transform = if matches!(tag, b"glyf" | b"loca") {
            GLYF_UNTRANSFORMED
        } else {
            0
        };
        join![[TAG_FOLLOWS | transform], tag, base_128(table.len())]
    });
    let mut data = each(font.tables.values(), Vec::clone);
    data.truncate(data.len() - packed);
    // Four zero bits, the length less one in 16 bits, and the bit for "uncompressed".
    let block_header = ((data.len() as u32 - 1) << 4 | 1 << 20).to_le_bytes();
    let brotli = join![block_header[..3], data, last_block];
    let body = padded(&join![longs![brotli.len()], [0; 24], directory, brotli]);
    join![web_header(b"wOF2", font, 20 + body.len()), body]
}

fn web_header(signature: &[u8; 4], font: &Sfnt, file_size: usize) -> Vec<u8> {
    let sizes = join![
        longs![file_size],
        words![font.tables.len(), 0],
        longs![font.build().len()]
    ];
    join![signature, font.version, sizes]
}

fn base_128(value: usize) -> Vec<u8> {
    let mut digits = vec![value as u8 & 0x7F];
    let mut rest = value >> 7;
    while rest > 0 {
        digits.insert(0, rest as u8 | 0x80);
        rest >>= 7;
    }
    digits
}
