//! CFF glyphs that are rare, and ones that are wrong.

use crate::sfnt::Sfnt;
use crate::tables::cff;

const STEM: &str = "100 0 rmoveto 0 500 100 0 0 -500 rlineto";

pub fn charstrings() -> Sfnt {
    let call = |index: i32| format!("{} callgsubr ", index - 107);
    let fan = |index| call(index).repeat(20) + "return";
    let subroutines = [
        // 0 to 4 each call the next 20 times, and 5 does nothing.
        fan(1),
        fan(2),
        fan(3),
        fan(4),
        fan(5),
        "return".into(),
        // 6 calls itself.
        call(6) + "return",
        // 7 draws 20 * 20 * 40 lines.
        fan(8),
        fan(9),
        "1 1 -1 -1 ".repeat(10) + "hlineto return",
    ];
    let dot = "100 600 rmoveto 0 100 100 0 0 -100 rlineto";
    let glyphs = [
        ("A", format!("0 500 hstem {STEM} endchar")),
        ("B", format!("{dot} endchar")),
        ("accented", "30 -50 65 66 endchar".into()),
        (
            "fractions",
            "100.25 0.5 rmoveto 0 499.25 99.5 0 0 -499.25 rlineto endchar".into(),
        ),
        (
            "dotsection",
            format!("dotsection {STEM} dotsection endchar"),
        ),
        (
            "lone-moves",
            format!("900 900 rmoveto -900 -900 rmoveto {STEM} 700 0 rmoveto endchar"),
        ),
        (
            "curved",
            "100 0 rmoveto 0 500 100 0 0 -500 rrcurveto endchar".into(),
        ),
        ("space", "endchar".into()),
        ("missing-call", format!("{STEM} {} endchar", call(99))),
        ("fan", format!("{STEM} {} endchar", call(0))),
        ("recursion", format!("{STEM} {} endchar", call(6))),
        (
            "80000-lines",
            format!("0 0 rmoveto {} endchar", call(7).repeat(5)),
        ),
    ];
    Sfnt::postscript(
        b"CFF ",
        cff::named(&glyphs, &subroutines, None),
        glyphs.len() + 1,
    )
}

pub fn slanted() -> Sfnt {
    let matrix = "0.001 0 0.00025 0.001 0.002 0";
    let table = cff::named(&[("A", format!("{STEM} endchar"))], &[], Some(matrix));
    Sfnt::postscript(b"CFF ", table, 2)
}

/// The same charstring, at two scales.
pub fn cid_keyed() -> Sfnt {
    let stem = &format!("{STEM} endchar");
    let table = cff::cid_keyed(&[
        (stem, "0.001 0 0 0.001 0 0"),
        (stem, "0.0005 0 0 0.0005 0 0"),
    ]);
    Sfnt::postscript(b"CFF ", table, 3)
}

/// Its header names the CFF table, where `A` is the stem. In its `glyf` table, `A` is the dot.
pub fn with_truetype_too() -> Sfnt {
    let table = cff::named(&[("A", format!("{STEM} endchar"))], &[], None);
    let font = Sfnt::truetype(&[("A", super::dot())]).with(b"CFF ", table);
    Sfnt {
        version: *b"OTTO",
        ..font
    }
}
