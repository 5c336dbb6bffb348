//! Fonts that are unusual as whole files.

use super::{dot, plain, stem};
use crate::container;
use crate::sfnt::Sfnt;
use crate::tables::glyf::Glyph;
use crate::tables::{cmap, names};

/// `A` is the stem in the first face and the dot in the second.
pub fn collection() -> Vec<u8> {
    let second = Sfnt::truetype(&[("A", dot())]).with(b"name", names::name_table("Dot"));
    container::collection(&[plain(), second])
}

/// `A` is the last glyph that a font can have.
pub fn most_glyphs() -> Vec<u8> {
    let mut glyphs = vec![("", Glyph::empty()); 65533];
    glyphs.push(("A", stem()));
    let charmap = cmap::table(&[(3, 1, cmap::format_4(0x41, 65534))]);
    container::woff(
        &Sfnt::truetype(&glyphs)
            .without(b"post")
            .with(b"cmap", charmap),
    )
}

/// Its first table claims to unpack to 3 GiB, while its header claims little.
pub fn oversize_woff() -> Vec<u8> {
    let mut file = container::woff(&plain());
    file[56..60].copy_from_slice(&longs![3u32 << 30]);
    file
}

pub fn unsorted_directory() -> Vec<u8> {
    let font = plain();
    let mut file = font.build();
    file[12..][..16 * font.tables.len()]
        .as_chunks_mut::<16>()
        .0
        .reverse();
    file
}

/// `A` is an outline with a picture, `B` is only a picture, and so is the space.
fn with_pictures() -> Sfnt {
    Sfnt::truetype(&[
        ("A", stem()),
        ("B", Glyph::empty()),
        ("space", Glyph::empty()),
    ])
}

pub fn color_layers() -> Sfnt {
    let base_glyphs = words![1, 0, 1, 2, 0, 1];
    let colr = join![
        words![0, 2],
        longs![14, 26],
        words![1],
        base_glyphs,
        words![1, 0]
    ];
    let cpal = join![words![0, 1, 1, 1], longs![14], words![0], [0, 0, 255, 255]];
    with_pictures().with(b"COLR", colr).with(b"CPAL", cpal)
}

pub fn color_bitmaps() -> Sfnt {
    // Readers look no further into a PNG than its size.
    let picture = join![
        words![0, 0],
        b"png \x89PNG\r\n\x1a\n",
        longs![13],
        b"IHDR",
        longs![1, 1]
    ];
    let starts = [0, 0, 1, 2, 3].map(|pictures| longs![24 + pictures * picture.len()]);
    let strike = join![words![20, 72], starts.concat(), picture.repeat(3)];
    with_pictures().with(b"sbix", join![words![1, 1], longs![1, 12], strike])
}
