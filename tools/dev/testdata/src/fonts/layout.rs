//! Versions of a font with layout tables and hints, for comparing.
//!
//! `testdata/snapshots/format-2` was recorded from [`first`], which must therefore never change.

use super::{dot, stem};
use crate::bytes::each;
use crate::sfnt::Sfnt;
use crate::tables::glyf::{Component, Glyph, rectangle};
use crate::tables::names;

const ACUTE: &str = "\u{301}";
const NAMES: [&str; 10] = ["T", "e", "o", "f", "i", "f_i", "x", "x.alt", ACUTE, "ó"];

#[derive(Clone, Copy)]
struct Version {
    is_reversed: bool,
    is_second: bool,
}

/// `T` is kerned with `e` and `o`, the acute attaches to `x`, `f i` is a ligature, `x` has another
/// form between round letters, and `T` is hinted.
pub fn first() -> Sfnt {
    Version {
        is_reversed: false,
        is_second: false,
    }
    .font()
}

/// The same, with the glyphs reversed, pairs in place of classes, extension lookups, and the
/// contextual rule cut in two.
pub fn repacked() -> Sfnt {
    Version {
        is_reversed: true,
        is_second: false,
    }
    .font()
}

/// Packed in that way too. The kern is −60 for −66, the anchor is 120 to the right, the ligature is
/// gone, `x` keeps its form before `e`, `o` and `x.alt` are wider, `T` is not hinted, the ascender is
/// 900, the style is Book, and there is a table that nobody knows.
pub fn second() -> Sfnt {
    let font = Version {
        is_reversed: true,
        is_second: true,
    }
    .font();
    let hhea = join![words![1, 0, 900], font.tables[b"hhea"][6..]];
    font.with(b"hhea", hhea)
        .with(b"name", names::name_table("Book"))
        .with(b"Test", vec![1])
}

/// A field of a table: bytes, or the offset of a subtable.
enum Field {
    Is(Vec<u8>),
    To(Vec<u8>),
}
use Field::{Is, To};

fn table(fields: impl IntoIterator<Item = Field>) -> Vec<u8> {
    let fields = Vec::from_iter(fields);
    let length: usize = fields
        .iter()
        .map(|field| {
            if let Is(bytes) = field {
                bytes.len()
            } else {
                2
            }
        })
        .sum();
    let mut subtables = Vec::new();
    let head = each(fields, |field| match field {
        Is(bytes) => bytes,
        To(subtable) => {
            let offset = length + subtables.len();
            subtables.extend(subtable);
            words![offset]
        }
    });
    join![head, subtables]
}

/// `start`, a count, and the offset of each subtable.
fn list(start: Vec<u8>, subtables: Vec<Vec<u8>>) -> Vec<u8> {
    table(
        [Is(start), Is(words![subtables.len()])]
            .into_iter()
            .chain(subtables.into_iter().map(To)),
    )
}

/// A layout table in which each feature has the lookup of its own number.
fn layout_table(features: [&[u8; 4]; 2], lookups: Vec<Vec<u8>>) -> Vec<u8> {
    let script = table([To(words![0, 0xFFFF, 2, 0, 1]), Is(words![0])]);
    let scripts = table([Is(join![words![1], b"DFLT"]), To(script)]);
    let records = features
        .iter()
        .zip(0..)
        .flat_map(|(tag, lookup)| [Is(tag.to_vec()), To(words![0, 1, lookup])]);
    let features = table([Is(words![2])].into_iter().chain(records));
    table([
        Is(words![1, 0]),
        To(scripts),
        To(features),
        To(list(vec![], lookups)),
    ])
}

impl Version {
    fn id(self, name: &str) -> u16 {
        let place = NAMES
            .iter()
            .position(|&known| known == name)
            .expect("the glyph exists");
        (if self.is_reversed {
            NAMES.len() - place
        } else {
            place + 1
        }) as u16
    }

    fn ids(self, names: &[&str]) -> Vec<u16> {
        let mut ids = Vec::from_iter(names.iter().map(|name| self.id(name)));
        ids.sort_unstable();
        ids
    }

    fn coverage(self, names: &[&str]) -> Vec<u8> {
        join![
            words![1, names.len()],
            each(self.ids(names), |id| words![id])
        ]
    }

    fn glyph(self, name: &str) -> Glyph {
        let growth = if self.is_second { 100 } else { 0 };
        let block = |right, top| Glyph::simple(&[rectangle(50, 0, right, top)]);
        match name {
            "T" if !self.is_second => {
                // Rounds the height of the second point: SVTCA, PUSHB and MDAP.
                let (mut glyph, program) = (block(550, 710), [0, 4, 0x00, 0xB0, 1, 0x2F]);
                glyph.data.splice(12..14, program);
                glyph
            }
            "T" => block(550, 710),
            "e" => block(400, 500),
            "o" => block(450 + growth, 500),
            "f" => block(250, 750),
            "i" => stem(),
            "f_i" => block(500, 750),
            "x" => block(350, 500),
            "x.alt" => block(300 + growth, 400),
            ACUTE => dot(),
            _ => Glyph::composite(&[
                Component::at(self.id("o"), 0, 0),
                Component::at(self.id(ACUTE), 100, 0),
            ]),
        }
    }

    fn font(self) -> Sfnt {
        let mut glyphs = NAMES.map(|name| (name, self.glyph(name)));
        glyphs.sort_by_key(|(name, _)| self.id(name));
        let mark_class = words![1, self.id(ACUTE), 1, 3];
        Sfnt::truetype(&glyphs)
            .with(
                b"GDEF",
                table([Is(words![1, 0]), To(mark_class), Is(words![0, 0, 0])]),
            )
            .with(b"GSUB", self.substitution())
            .with(b"GPOS", self.positioning())
    }

    fn lookup(self, kind: u16, extension: u16, subtables: Vec<Vec<u8>>) -> Vec<u8> {
        if !self.is_reversed {
            return list(words![kind, 0], subtables);
        }
        list(
            words![extension, 0],
            subtables
                .iter()
                .map(|subtable| join![words![1, kind], longs![8], subtable])
                .collect(),
        )
    }

    fn substitution(self) -> Vec<u8> {
        let ligatures = list(vec![], vec![words![self.id("f_i"), 2, self.id("i")]]);
        let ligatures = vec![table([
            Is(words![1]),
            To(self.coverage(&["f"])),
            Is(words![1]),
            To(ligatures),
        ])];
        let before = |next: &[&str]| {
            let [behind, input, ahead] =
                [&["e", "o"][..], &["x"], next].map(|names| To(self.coverage(names)));
            table([
                Is(words![3, 1]),
                behind,
                Is(words![1]),
                input,
                Is(words![1]),
                ahead,
                Is(words![1, 0, 2]),
            ])
        };
        let (ligatures, contexts) = match (self.is_second, self.is_reversed) {
            (true, _) => (vec![], vec![before(&["o"])]),
            (_, true) => (ligatures, vec![before(&["o"]), before(&["e"])]),
            _ => (ligatures, vec![before(&["e", "o"])]),
        };
        let single = table([
            Is(words![2]),
            To(self.coverage(&["x"])),
            Is(words![1, self.id("x.alt")]),
        ]);
        let lookups = [(4, ligatures), (6, contexts), (1, vec![single])];
        layout_table(
            [b"liga", b"calt"],
            lookups
                .map(|(kind, subtables)| self.lookup(kind, 7, subtables))
                .into(),
        )
    }

    fn positioning(self) -> Vec<u8> {
        let (kern, anchor) = if self.is_second {
            (-60, 320)
        } else {
            (-66, 200)
        };
        let first = To(self.coverage(&["T"]));
        let pairs = if self.is_reversed {
            let seconds = join![
                words![2],
                each(self.ids(&["e", "o"]), |id| words![id, kern])
            ];
            table([Is(words![1]), first, Is(words![4, 0, 1]), To(seconds)])
        } else {
            let seconds = words![1, self.id("e"), 2, 1, 1];
            table([
                Is(words![2]),
                first,
                Is(words![4, 0]),
                To(words![2, 0]),
                To(seconds),
                Is(words![1, 2, 0, kern]),
            ])
        };
        let marks = table([
            Is(words![1]),
            To(self.coverage(&[ACUTE])),
            To(self.coverage(&["x"])),
            Is(words![1]),
            To(table([Is(words![1, 0]), To(words![1, 150, 500])])),
            To(list(vec![], vec![words![1, anchor, 500]])),
        ]);
        layout_table(
            [b"kern", b"mark"],
            vec![
                self.lookup(2, 9, vec![pairs]),
                self.lookup(4, 9, vec![marks]),
            ],
        )
    }
}
