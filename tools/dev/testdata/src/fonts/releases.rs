//! Versions of one font, for comparing.
//!
//! `testdata/snapshots/format-1` was recorded from [`first`], which must therefore never change.

use super::{dot, stem};
use crate::bytes::each;
use crate::sfnt::{ADVANCE, Sfnt};
use crate::tables::cmap;
use crate::tables::glyf::{Glyph, rectangle};

const MARKUP: &str = "</script><b>";

/// `lift` raises one control point.
fn bowl(lift: i32) -> Glyph {
    let corners = [(50, 0), (50, 500 + lift), (550, 500), (550, 0)];
    Glyph::simple(&[corners.map(|(x, y)| (x, y, false)).into()])
}

fn bar(right: i32) -> Glyph {
    Glyph::simple(&[rectangle(50, 200, right, 300)])
}

fn first_glyphs() -> Vec<(&'static str, Glyph)> {
    vec![
        ("A", stem()),
        ("a", dot()),
        ("o", bowl(0)),
        ("x", bar(550)),
        ("z", bar(450)),
        ("space", Glyph::empty()),
        ("o.alt", bowl(100)),
        (MARKUP, bar(300)),
    ]
}

pub fn first() -> Sfnt {
    Sfnt::truetype(&first_glyphs())
}

pub fn reordered() -> Sfnt {
    Sfnt::truetype(&first_glyphs().into_iter().rev().collect::<Vec<_>>())
}

/// `o` follows `A` 20 units closer.
pub fn kerned() -> Sfnt {
    let subtable = words![0, 20, 1, 1, 6, 0, 0, 1, 3, -20];
    first().with(b"kern", join![words![0, 1], subtable])
}

/// One change of each kind. `n` is new and `z` is gone, `o` has a point moved by 2 units, the
/// glyph with markup for a name is 30 longer, `x` advances 50 more, and `a` also stands for `ä`.
pub fn second() -> Sfnt {
    let glyphs = [
        ("n", bowl(200)),
        ("A", stem()),
        ("a", dot()),
        ("o", bowl(2)),
        ("x", bar(550)),
        ("space", Glyph::empty()),
        ("o.alt", bowl(100)),
        (MARKUP, bar(330)),
    ];
    let metrics = each(&glyphs, |(name, glyph)| {
        words![ADVANCE + if *name == "x" { 50 } else { 0 }, glyph.bearing]
    });
    let characters = [
        ('n', 1),
        ('A', 2),
        ('a', 3),
        ('ä', 3),
        ('o', 4),
        ('x', 5),
        (' ', 6),
    ];
    let font = Sfnt::truetype(&glyphs);
    let hhea = join![font.tables[b"hhea"][..34], words![1 + glyphs.len()]];
    font.with(b"hhea", hhea)
        .with(b"hmtx", join![words![ADVANCE, 0], metrics])
        .with(b"cmap", cmap::unicode(&characters))
}
