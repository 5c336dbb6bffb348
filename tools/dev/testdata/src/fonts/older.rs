//! Formats and character maps from before OpenType, and fonts that lean on a forgiving hinter.

use super::{dot, plain, stem};
use crate::bytes::{each, offsets};
use crate::sfnt::Sfnt;
use crate::tables::{cff, cmap, names};

fn encrypted(mut key: u16, plain: &[u8]) -> Vec<u8> {
    each(join![b"salt", plain], |byte| {
        let cipher = byte ^ (key >> 8) as u8;
        key = key
            .wrapping_add(cipher.into())
            .wrapping_mul(52845)
            .wrapping_add(22719);
        vec![cipher]
    })
}

/// A Type 1 font's plain start, its encrypted middle and its end. `A` is the stem, 600.5 wide, and
/// `logo` is the dot, at the code of `z`.
fn type1() -> [Vec<u8>; 3] {
    let start = "%!PS-AdobeFont-1.0: ArcTest-Bold\n/FontName /ArcTest-Bold def\n/FamilyName (Arc Test) def\n\
        /FullName (Arc Test Bold) def\n/FontMatrix [0.001 0 0 0.001 0 0] def\n/FontBBox {0 -200 600 800} def\n\
        /Encoding 256 array 0 1 255 {1 index exch /.notdef put} for\ndup 65 /A put\ndup 122 /logo put\nreadonly def\n\
        currentdict end\ncurrentfile eexec\n";
    let glyph = |(name, source): (&str, &str)| {
        let code = encrypted(
            4330,
            &each(source.split(' '), |word| match word {
                "hsbw" => vec![13],
                "div" => vec![12, 12],
                "closepath" => vec![9],
                _ => word.parse::<i32>().map_or_else(
                    |_| cff::charstring(word),
                    |number| join![[255], longs![number]],
                ),
            }),
        );
        join![
            format!("/{name} {} RD ", code.len()).as_bytes(),
            code,
            b" ND\n"
        ]
    };
    let glyphs = [
        (".notdef", "0 500 hsbw endchar"),
        (
            "A",
            "100 1201 2 div hsbw 0 0 rmoveto 0 500 rlineto 100 0 rlineto 0 -500 rlineto closepath endchar",
        ),
        (
            "logo",
            "100 400 hsbw 0 600 rmoveto 0 100 rlineto 100 0 rlineto 0 -100 rlineto closepath endchar",
        ),
    ];
    let private = join![
        b"dup /Private 1 dict dup begin\n2 index /CharStrings 3 dict dup begin\n",
        each(glyphs, glyph),
        b"end end readonly put put dup /FontName get exch definefont pop\nmark currentfile closefile\n",
    ];
    [
        start.into(),
        encrypted(55665, &private),
        ("0".repeat(512) + "\ncleartomark\n").into(),
    ]
}

pub fn pfb() -> Vec<u8> {
    let segment =
        |(kind, data): (u8, Vec<u8>)| join![[0x80, kind], (data.len() as u32).to_le_bytes(), data];
    join![each([1, 2, 1].into_iter().zip(type1()), segment), [0x80, 3]]
}

pub fn pfa() -> Vec<u8> {
    let [start, middle, end] = type1();
    join![
        start,
        each(middle, |byte| format!("{byte:02x}").into()),
        b"\n",
        end
    ]
}

/// As a PDF holds it: binary, with no segments and no end.
pub fn t1() -> Vec<u8> {
    type1()[..2].concat()
}

pub fn bare_cff() -> Vec<u8> {
    cff::named(
        &[(
            "A",
            "600 100 0 rmoveto 0 500 100 0 0 -500 rlineto endchar".into(),
        )],
        &[],
        None,
    )
}

/// `A` is the stem in the first face and the dot in the second.
pub fn dfont() -> Vec<u8> {
    let fonts = [plain(), Sfnt::truetype(&[("A", dot())])].map(|font| font.build());
    let resources = fonts.map(|font| join![longs![font.len()], font]);
    let references = each(&offsets(0, &resources)[..2], |&offset| {
        join![words![128, -1], longs![offset, 0]]
    });
    let (data, map) = (
        resources.concat(),
        join![
            [0; 24],
            words![28, 62, 0],
            b"sfnt",
            words![1, 10],
            references
        ],
    );
    join![
        longs![256, 256 + data.len(), data.len(), map.len()],
        [0; 240],
        data,
        map
    ]
}

/// `A` is the first glyph, and 亜 the second, in Shift JIS.
pub fn shift_jis() -> Sfnt {
    let keys = each(0..256, |byte| words![if byte == 0x88 { 8 } else { 0 }]);
    let subtable = join![
        words![2, 538, 0],
        keys,
        words![0x41, 1, 0, 10],
        words![0x9F, 1, 1, 4],
        words![1, 1]
    ];
    plain().with(b"cmap", cmap::table(&[(3, 2, subtable)]))
}

/// Alef is the first glyph, where Windows 3.1 had it in a font of simplified Arabic.
pub fn arabic_symbol() -> Sfnt {
    let os2 = join![[0; 62], words![0xB200], [0; 14]];
    plain()
        .with(b"OS/2", os2)
        .with(b"cmap", cmap::table(&[(3, 0, cmap::format_4(0xF141, 1))]))
}

/// Of a family that is known to need its instructions. They move the stem's right side by 20 pixels.
pub fn needs_hinting() -> Sfnt {
    let (along_x, push_words, set_loop, shift) = (0x01, 0xBB, 0x17, 0x38);
    let program = join![
        [along_x, push_words],
        words![2, 3, 20 * 64, 2],
        [set_loop, shift]
    ];
    let mut glyph = stem();
    glyph
        .data
        .splice(12..14, join![words![program.len()], program]);
    Sfnt::truetype(&[("A", glyph)]).with(b"name", names::table_of(&[(1, "MingLiU")]))
}

/// Its control value program moves a twilight point that `maxp` has no room for, to a control value
/// that there is no table for.
pub fn careless_hinting() -> Sfnt {
    let (push_byte, set_zone, push_bytes, move_point) = (0xB0, 0x13, 0xB1, 0x3F);
    plain().with(
        b"prep",
        vec![push_byte, 0, set_zone, push_bytes, 9, 3, move_point],
    )
}

/// Kerns BB by -40, BA by -30, AB by -20 and AA by -10, in that order.
pub fn unsorted_kerning() -> Sfnt {
    let pairs = words![2, 2, -40, 2, 1, -30, 1, 2, -20, 1, 1, -10];
    plain().with(b"kern", join![words![0, 1, 0, 38, 1, 4, 24, 2, 0], pairs])
}
