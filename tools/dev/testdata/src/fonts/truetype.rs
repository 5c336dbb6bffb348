//! TrueType glyphs that are rare, and ones that are wrong.

use super::{dot, plain, stem};
use crate::sfnt::Sfnt;
use crate::tables::glyf::{Component, Glyph, SCALED_OFFSET, USE_MY_METRICS, rectangle};

const STEM: u16 = 1;
const DOT: u16 = 2;
const THIRD: u16 = 3;

/// A flag for a point on the curve and at the place of the last, then a count of repeats.
const REPEATED_POINT: u8 = 0x39;

pub fn unusual() -> Sfnt {
    let single = |component: Component| Glyph::composite(&[component]);
    let halved = Component::at(DOT, 400, 200).with_transform(&[0.5]);
    let stem_points = rectangle(100, 0, 200, 500);
    let controls = stem_points.iter().map(|&(x, y, _)| (x, y, false)).collect();
    let arch = vec![(150, 500, false), (200, 0, true), (100, 0, true)];
    // A triangle of three points, whose last flag claims to repeat nine times more.
    let long_repeat = join![
        words![1, 0, 0, 0, 0, 2, 0],
        [1, 1, 9, 9],
        words![0, 90, 10],
        words![0, 0, 50]
    ];
    Sfnt::truetype(&[
        ("stem", stem()),
        ("dot", dot()),
        ("bearing", stem().with_bearing(160)),
        (
            "offset",
            Glyph::composite(&[Component::at(STEM, 0, 0), Component::at(DOT, 30, -50)]),
        ),
        ("nested", single(Component::at(4, 0, 100))),
        (
            "anchored",
            Glyph::composite(&[Component::at(STEM, 0, 0), Component::anchored(DOT, 2, 0)]),
        ),
        ("scaled", single(halved.clone())),
        ("scaled-offset", single(halved.with_flags(SCALED_OFFSET))),
        (
            "stretched",
            single(Component::at(STEM, 0, 0).with_transform(&[0.125, -1.0])),
        ),
        (
            "turned",
            single(Component::at(STEM, 0, 0).with_transform(&[0.0, 1.0, -1.0, 0.0])),
        ),
        (
            "borrowed-bearing",
            single(Component::at(THIRD, 0, 0).with_flags(USE_MY_METRICS)),
        ),
        (
            "lone-points",
            Glyph::simple(&[
                vec![(900, 900, false)],
                stem_points.clone(),
                vec![(800, 0, true)],
            ]),
        ),
        (
            "empty-contour",
            Glyph::simple(&[stem_points, vec![], rectangle(100, 600, 200, 700)]),
        ),
        ("only-controls", Glyph::simple(&[controls])),
        ("control-first", Glyph::simple(&[arch])),
        ("long-repeat", Glyph::raw(long_repeat)),
        ("no-contours", Glyph::simple(&[])),
        ("space", Glyph::empty()),
    ])
}

pub fn broken() -> Sfnt {
    let repeat = |glyph, count| Glyph::composite(&vec![Component::at(glyph, 0, 0); count]);
    let mut truncated = stem();
    truncated.data.truncate(24);
    let mut cut_list = repeat(STEM, 2);
    cut_list.data.truncate(22);
    let backward = join![words![2, 0, 0, 0, 0, 5, 3, 0], [REPEATED_POINT, 3]];
    let crowd = join![words![1, 0, 0, 0, 0, 255, 0], [REPEATED_POINT, 255]];
    let mut glyphs = vec![
        ("A", stem()),
        ("space", Glyph::empty()),
        ("B", truncated),
        ("cycle", repeat(4, 1)),
        ("missing-part", repeat(999, 1)),
        ("broken-part", repeat(THIRD, 1)),
        ("backward-ends", Glyph::raw(backward)),
        (
            "lost-anchor",
            Glyph::composite(&[Component::at(STEM, 0, 0), Component::anchored(STEM, 0, 5)]),
        ),
        ("50-stems", repeat(STEM, 50)),
        ("2500-stems", repeat(9, 50)),
        ("50-blanks", repeat(2, 50)),
        ("2500-blanks", repeat(11, 50)),
        ("256-points", Glyph::raw(crowd)),
        ("4096-points", repeat(13, 16)),
        ("69632-points", repeat(14, 17)),
        ("cut-list", cut_list),
    ];
    let names: Vec<_> = (1..=65).map(|depth| format!("depth-{depth}")).collect();
    let mut inner = STEM;
    for name in &names {
        glyphs.push((name, repeat(inner, 1)));
        inner = glyphs.len() as u16;
    }
    Sfnt::truetype(&glyphs)
}

/// Its control value program calls a function that is not defined.
pub fn broken_hinting() -> Sfnt {
    let (push_byte, call) = (0xB0, 0x2B);
    plain().with(b"prep", vec![push_byte, 7, call])
}
