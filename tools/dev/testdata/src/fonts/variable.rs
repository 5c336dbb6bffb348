//! Fonts in which the stem's right side moves 201 units at the heaviest weight.

use super::stem;
use crate::sfnt::Sfnt;
use crate::tables::cff;
use crate::tables::glyf::{Component, Glyph};
use crate::tables::names;
use crate::tables::variations::{self, Variation, fvar, glyph_variations, gvar};

const HEAVIEST: [f32; 2] = [1.0, 0.0];

/// Moves the stem's right side and its advance.
fn widen(peak: [f32; 2], by: i32) -> Variation {
    Variation {
        peak,
        moves: vec![0, 0, by, by, 0, by, 0, 0],
    }
}

/// Its advances vary by phantom points alone.
pub fn truetype() -> Sfnt {
    // More variations than ttf-parser keeps room for, all on the light side.
    let mut many: Vec<_> = (1..=40)
        .map(|i| widen([-i as f32 / 40.0, 0.0], -1))
        .collect();
    many.push(widen(HEAVIEST, 201));
    let slide = Variation {
        peak: HEAVIEST,
        moves: vec![50, 0, 0, 0, 0],
    };
    let glyphs = [
        ("A", stem()),
        ("B", Glyph::composite(&[Component::at(1, 0, 0)])),
        ("fixed", stem()),
        ("truncated-deltas", stem()),
    ];
    let deltas = [
        vec![],
        glyph_variations(&many),
        glyph_variations(&[slide]),
        vec![],
        words![1],
    ];
    Sfnt::truetype(&glyphs)
        .with(b"fvar", fvar())
        .with(b"gvar", gvar(&deltas))
        .with(b"MVAR", variations::mvar(60))
}

/// Its last contour is left open, as CFF2 has no `endchar`.
pub fn cff2() -> Sfnt {
    let glyph = "100 0 rmoveto 0 500 100 201 1 blend 0 0 -500 rlineto";
    Sfnt::postscript(b"CFF2", cff::version_2(glyph), 2)
        .with(b"fvar", fvar())
        .with(b"HVAR", variations::hvar(&[0, 201]))
}

/// The stem follows only the hidden axis, which follows the weight.
pub fn avar_2() -> Sfnt {
    Sfnt::truetype(&[("A", stem())])
        .with(b"fvar", fvar())
        .with(b"avar", variations::avar_2())
        .with(
            b"gvar",
            gvar(&[vec![], glyph_variations(&[widen([0.0, 1.0], 402)])]),
        )
}

/// A family as a system would list it, whose default is not its regular.
pub fn thin_by_default() -> Sfnt {
    const BOLD: u16 = 300;
    let names = [
        (1, "Arc Test Thin"),
        (2, "Regular"),
        (6, "ArcTest-Thin"),
        (16, "Arc Test"),
        (17, "Thin"),
        (BOLD, "Bold"),
    ];
    Sfnt::truetype(&[("A", stem())])
        .with(b"name", names::table_of(&names))
        .with(b"fvar", variations::thin_fvar(BOLD))
}

/// Two of these differ only on the heavy side of the default.
pub fn bold_by(units: i32) -> Sfnt {
    let deltas = [vec![], glyph_variations(&[widen(HEAVIEST, units)])];
    Sfnt::truetype(&[("A", stem())])
        .with(b"fvar", fvar())
        .with(b"gvar", gvar(&deltas))
}

/// As `bold_by(200)`, with a master on the hidden axis, which no named instance touches.
pub fn with_a_bump() -> Sfnt {
    let masters = [widen(HEAVIEST, 200), widen([0.0, 0.5], 30)];
    bold_by(200).with(b"gvar", gvar(&[vec![], glyph_variations(&masters)]))
}

/// `B` is the heaviest `A`, 100 units up, whatever the font's location.
pub fn variable_composite() -> Sfnt {
    let deltas = [vec![], glyph_variations(&[widen(HEAVIEST, 201)]), vec![]];
    Sfnt::truetype(&[("A", stem()), ("B", Glyph::empty())])
        .with(b"fvar", fvar())
        .with(b"gvar", gvar(&deltas))
        .with(b"VARC", variations::varc(2, 1, 100))
}
