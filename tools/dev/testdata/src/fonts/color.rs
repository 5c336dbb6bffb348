//! Colour glyphs. Most paint the square, which fills the em above the baseline, or its left half.

use crate::sfnt::Sfnt;
use crate::tables::colr::{
    self, FOREGROUND, Paint, color_glyph, composite, in_glyph, layers, linear, moved, radial,
    solid, sweep,
};
use crate::tables::glyf::{Glyph, rectangle};
use crate::tables::pictures::{self, gzip, png};
use crate::tables::{cmap, names, variations};

const SQUARE: u16 = 1;
const HALF: u16 = 2;
/// The glyphs before the first that is a picture.
const OUTLINES: usize = 5;
const PALETTES: [[u32; 4]; 2] = [
    [0xFF0000, 0x0000FF, 0x3399CC, 0xE66640],
    [0x00FF00, 0xFFFFFF, 0, 0],
];

/// The square, its left half, the stem as `A` and the space, and then blank glyphs of these names.
fn with_blanks(names: &[&str]) -> Sfnt {
    let mut glyphs = vec![
        ("square", Glyph::simple(&[rectangle(0, 0, 1000, 1000)])),
        ("half", Glyph::simple(&[rectangle(0, 0, 500, 1000)])),
        ("A", super::stem()),
        ("space", Glyph::empty()),
    ];
    glyphs.extend(names.iter().map(|&name| (name, Glyph::empty())));
    Sfnt::truetype(&glyphs).with(b"CPAL", colr::palettes(PALETTES, names::LIGHT))
}

fn painted(glyphs: &[(&str, Paint)], layers: &[Paint], fade: i32) -> Sfnt {
    let names: Vec<_> = glyphs.iter().map(|glyph| glyph.0).collect();
    let paints: Vec<_> = (OUTLINES..)
        .zip(glyphs.iter().map(|glyph| glyph.1.clone()))
        .collect();
    let table = colr::table(
        &paints,
        layers,
        (OUTLINES, [0, 0, 550, 1000]),
        &variations::store(&[fade]),
    );
    with_blanks(&names)
        .with(b"COLR", table)
        .with(b"fvar", variations::fvar())
}

/// Every kind of paint, and glyphs that are past the limits.
pub fn paints() -> Sfnt {
    const SOURCE_IN: u8 = 5;
    const MULTIPLY: u8 = 23;
    let square = |paint| in_glyph(SQUARE, paint);
    let modes: Vec<_> = (0..28).map(|mode| format!("mode-{mode}")).collect();
    let mut glyphs = vec![
        ("clipped", square(solid(0, 1.0))),
        ("cycle", color_glyph(OUTLINES + 1)),
        ("65025-layers", layers(257, 255)),
        ("255-blends", layers(512, 255)),
        (
            "too-deep",
            (0..70).fold(square(solid(0, 1.0)), |paint, _| in_glyph(SQUARE, paint)),
        ),
        ("endless", solid(0, 1.0)),
        ("lost-layer", in_glyph(999, solid(0, 1.0))),
        ("B", layers(0, 2)),
        ("text", square(solid(FOREGROUND, 0.5))),
        ("pad", square(linear(0, 200, 600))),
        ("repeat", square(linear(1, 200, 600))),
        ("reflect", square(linear(2, 200, 600))),
        ("rings", square(radial([500, 500, 0, 500, 500, 400]))),
        ("cone", square(radial([300, 500, 50, 700, 500, 150]))),
        ("sweep", square(sweep([500, 500], [0.0, 270.0]))),
        ("nested", in_glyph(HALF, moved(200, 0, layers(0, 2)))),
        ("veiled", composite(layers(0, 2), SOURCE_IN, solid(0, 0.5))),
        ("fading", square(colr::varied_solid(0))),
    ];
    for (mode, name) in (0..).zip(&modes) {
        let source = moved(300, 0, in_glyph(HALF, solid(2, 0.8)));
        glyphs.push((name, composite(source, mode, in_glyph(HALF, solid(3, 0.6)))));
    }
    let list = [
        vec![square(solid(0, 1.0)), in_glyph(HALF, solid(1, 0.5))],
        vec![square(solid(0, 1.0)); 255],
        vec![layers(2, 255); 255],
        vec![composite(square(solid(0, 1.0)), MULTIPLY, square(solid(1, 1.0))); 255],
    ];
    painted(&glyphs, &list.concat(), -8192)
}

/// A sound font, whose `B`, `C`, `D` and `E` are colour glyphs. In the second release `C`'s gradient
/// is one unit longer, and `D` fades further at the heaviest weight.
pub fn release(number: i32) -> Sfnt {
    let glyphs = [
        ("B", layers(0, 2)),
        ("C", in_glyph(SQUARE, linear(0, 200, 599 + number))),
        ("D", in_glyph(HALF, colr::varied_solid(2))),
        ("E", in_glyph(SQUARE, sweep([500, 500], [0.0, 270.0]))),
    ];
    painted(
        &glyphs,
        &[
            in_glyph(SQUARE, solid(0, 1.0)),
            in_glyph(HALF, solid(1, 0.5)),
        ],
        -4096 * number,
    )
}

/// The first release, with another colour for `D` in its second palette.
pub fn recolored() -> Sfnt {
    let mut palettes = PALETTES;
    palettes[1][2] = 0x000001;
    release(1).with(b"CPAL", colr::palettes(palettes, names::LIGHT))
}

/// A woman, a girl, a heart, and the two joined as a family.
pub fn emoji() -> Sfnt {
    let names = ["woman", "girl", "heart", "family", "joiner"];
    let glyphs: Vec<_> = (0..4)
        .map(|entry| (names[usize::from(entry)], in_glyph(HALF, solid(entry, 1.0))))
        .chain([(names[4], layers(0, 0))])
        .collect();
    let ligature = join![
        words![1, 8, 1, 14],
        words![1, 1, 5],
        words![1, 4],
        words![8, 3, 9, 6]
    ];
    let gsub = join![
        words![1, 0, 10, 30, 44],
        words![1],
        b"DFLT",
        words![8, 4, 0, 0, 0xFFFF, 1, 0],
        words![1],
        b"ccmp",
        words![8, 0, 1, 0],
        words![1, 4, 4, 0, 1, 8],
        ligature,
    ];
    let characters = [(' ', 4), ('👩', 5), ('👧', 6), ('❤', 7), ('\u{200D}', 9)];
    painted(&glyphs, &[], 0)
        .with(b"GSUB", gsub)
        .with(b"cmap", cmap::unicode(&characters))
        .without(b"fvar")
}

pub fn svg() -> Sfnt {
    const SQUARE: &str = "y='-1000' width='1000' height='1000'";
    // One green pixel.
    const PIXEL: &str = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR4nGNg+M/wHwAEAQH/cetH5QAAAABJRU5ErkJggg==";
    const JPEG_PIXEL: &str = "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/\
        2wBDAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/wAARCAABAAEDASIAAhEBAxEB/\
        8QAFQABAQAAAAAAAAAAAAAAAAAAAAj/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFAEBAAAAAAAAAAAAAAAAAAAACv/EABQRAQAAAAAAAAAAAAAAAAAAAAD/2gAMAwEAAhEDEQA/AKwAFfCnf//Z";
    let root = |attributes: &str, body: &str| {
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' {attributes}>{body}</svg>"
        )
    };
    let shared = [
        ("B", "<use xlink:href='#half' fill='var(--color1, yellow)'/><use href='#half' x='500' fill='currentColor'/>".into()),
        ("pad", format!("<rect {SQUARE} fill='url(#ramp)'/>")),
        ("stroke", "<path d='M0-500H1000' stroke='lime' stroke-width='200'/>".into()),
        ("clipped", format!("<rect {SQUARE} fill='lime' clip-path='url(#left)'/>")),
        ("masked", format!("<rect {SQUARE} fill='lime' mask='url(#dim)'/>")),
        ("striped", format!("<rect {SQUARE} fill='url(#stripes)'/>")),
        ("image", format!("<image {SQUARE} href='data:image/png;base64,{PIXEL}'/>")),
        ("outside", format!("<image {SQUARE} href='../../docs/images/preview.png'/>")),
        ("cycle", "<use href='#glyph13'/>".into()),
        ("bomb", "<use href='#fan9'/>".into()),
    ];
    let fan = |level: usize| {
        format!(
            "<g id='fan{level}'>{}</g>",
            format!("<use href='#fan{}'/>", level - 1).repeat(10)
        )
    };
    let parts = format!(
        "<defs><rect id='half' y='-1000' width='500' height='1000'/>\
        <linearGradient id='ramp'><stop offset='0.2' stop-color='red'/><stop offset='0.6' stop-color='blue'/></linearGradient>\
        <clipPath id='left'><use href='#half'/></clipPath><mask id='dim'><use href='#half' fill='#808080'/></mask>\
        <pattern id='stripes' width='200' height='250' patternUnits='userSpaceOnUse'><rect width='100' height='250' fill='lime'/></pattern>\
        <g id='fan0'/>{}</defs>",
        (1..10).map(fan).collect::<String>()
    );
    let elements = (OUTLINES..)
        .zip(&shared)
        .map(|(id, (_, body)): (_, &(_, String))| format!("<g id='glyph{id}'>{body}</g>"));
    let first = root("", &(parts + &elements.collect::<String>()));
    let own = [
        (
            "view-box",
            root(
                "id='glyph15' viewBox='0 10 10 10'",
                "<rect width='5' height='10' fill='lime'/>",
            ),
        ),
        (
            "too-deep",
            root("id='glyph16'", &("<g>".repeat(70) + &"</g>".repeat(70))),
        ),
        ("cut", root("id='glyph17'", "<g>")),
        (
            "photo",
            root(
                "id='glyph18'",
                &format!("<image {SQUARE} href='data:image/jpeg;base64,{JPEG_PIXEL}'/>"),
            ),
        ),
    ];
    let mut documents = vec![([OUTLINES, 14], gzip(first.as_bytes()))];
    documents.extend(
        (15..)
            .zip(&own)
            .map(|(id, (_, text))| ([id; 2], text.clone().into_bytes())),
    );
    let names: Vec<_> = shared.iter().chain(&own).map(|glyph| glyph.0).collect();
    with_blanks(&names).with(b"SVG ", pictures::svg(&documents))
}

/// Red and blue over green and half-clear white.
fn quarters() -> Vec<u8> {
    png(2, &[0xFF0000FF, 0x0000FFFF, 0x00FF00FF, 0xFFFFFF80])
}

/// `B` is the quarters at 10 pixels, and at 40 a chequer of black and white.
pub fn strikes() -> Sfnt {
    let chequer: Vec<_> = (0..256)
        .map(|at| {
            if (at + at / 16) % 2 == 0 {
                0xFF
            } else {
                u32::MAX
            }
        })
        .collect();
    let strike = |pngs: &[Vec<u8>]| [&vec![Vec::new(); OUTLINES], pngs].concat();
    let strikes = [
        (
            10,
            strike(&[quarters(), png(5000, &[0]), quarters()[..50].to_vec()]),
        ),
        (40, strike(&[png(16, &chequer), Vec::new(), Vec::new()])),
    ];
    with_blanks(&["B", "huge", "cut"]).with(b"sbix", pictures::sbix(&strikes))
}

/// A font with no outline table, whose `A` is the quarters.
pub fn cbdt() -> Sfnt {
    let [locations, data] = pictures::strike(32, &quarters());
    Sfnt::new(b"\0\x01\0\0", &[0, 0])
        .with(b"CBLC", locations)
        .with(b"CBDT", data)
}

/// Apple's kind of bitmap font, which has no `hmtx`. Its `A` is a diagonal.
pub fn apple_bitmaps() -> Sfnt {
    let [locations, data] = pictures::strike(1, &[0x80, 0x40]);
    let font = Sfnt::new(b"true", &[0, 0])
        .with(b"bloc", locations)
        .with(b"bdat", data);
    let head = font.tables[b"head"].clone();
    font.with(b"bhed", head)
        .without(b"head")
        .without(b"hhea")
        .without(b"hmtx")
}
