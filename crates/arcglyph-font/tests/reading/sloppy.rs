//! Each test spoils a sound font in a way that FreeType forgives.

use arcglyph_font::{Font, FontUnits, GlyphId};

use crate::{DOT, STEM, bytes, dejavu_sans, libertinus, mapped, named, open};

/// The bytes of a font file, open to changes.
struct File(Vec<u8>);

impl File {
    fn record(&self, tag: &str) -> usize {
        self.0
            .windows(4)
            .position(|window| window == tag.as_bytes())
            .unwrap()
    }

    fn long(&self, at: usize) -> u32 {
        u32::from_be_bytes(self.0[at..at + 4].try_into().unwrap())
    }

    fn put(&mut self, at: usize, bytes: &[u8]) {
        self.0[at..at + bytes.len()].copy_from_slice(bytes);
    }

    fn start(&self, tag: &str) -> usize {
        self.long(self.record(tag) + 8) as usize
    }

    fn set(&mut self, tag: &str, at: usize, bytes: &[u8]) {
        self.put(self.start(tag) + at, bytes);
    }

    fn lengthen(&mut self, tag: &str, by: i32) {
        let at = self.record(tag) + 12;
        self.put(at, &self.long(at).wrapping_add_signed(by).to_be_bytes());
    }

    fn lose(&mut self, tag: &str) {
        self.put(self.record(tag) + 3, b"_");
    }
}

#[track_caller]
fn spoiled(file: &str, fault: &str, spoil: impl FnOnce(&mut File)) -> Font<'static> {
    let mut file = File(bytes(file));
    spoil(&mut file);
    let font = Font::from_owned(file.0, 0).unwrap();
    let repairs = font.repairs();
    assert!(
        repairs.iter().any(|repair| repair.contains(fault)),
        "{fault:?} is not in {repairs:?}"
    );
    font
}

#[track_caller]
fn still_draws(fault: &str, spoil: impl FnOnce(&mut File)) {
    let font = spoiled("plain.ttf", fault, spoil);
    assert_eq!(
        [mapped(&font, 'A'), mapped(&font, 'B'), mapped(&font, ' ')],
        [STEM, DOT, ""]
    );
    assert_eq!(font.advance(GlyphId(2)), FontUnits(600.0));
}

#[test]
fn sound_fonts_need_no_repair() {
    for font in [
        open("plain.ttf"),
        open("variable.otf"),
        open("collection.ttc"),
        dejavu_sans(),
        libertinus(),
    ] {
        assert_eq!(font.repairs(), [""; 0]);
        assert!(!font.needs_hinting());
    }
}

#[test]
fn slips_in_the_table_directory_are_forgiven() {
    still_draws("counts 10 tables, and there are 9", |file| file.0[5] += 1);
    still_draws("version 2.0", |file| file.0[1] = 2);
    still_draws("glyf table's length", |file| file.lengthen("glyf", 9999));
    still_draws("name table lies outside", |file| {
        file.put(file.record("name") + 8, &[9; 4])
    });
    still_draws("names no table", |file| {
        file.put(file.record("name"), &[0xEE; 16])
    });
    still_draws("a table twice", |file| {
        file.put(file.record("name"), b"glyf")
    });
    assert_eq!(
        open("unsorted.ttf").repairs(),
        ["the table directory is out of order"]
    );
}

#[test]
fn slips_in_the_headers_are_forgiven() {
    still_draws("as 256 where 1 is meant", |file| {
        file.set("head", 50, &[1, 0])
    });
    still_draws("unknown version", |file| file.set("maxp", 0, &[0; 4]));
    still_draws("maxp table is too short", |file| file.lengthen("maxp", -20));
    still_draws("hmtx table ends before", |file| file.lengthen("hmtx", -2));
    still_draws("no glyph has an advance", |file| {
        file.set("hhea", 34, &[0, 0])
    });
    let font = spoiled("plain.ttf", "hmtx table ends before", |file| {
        file.set("hhea", 34, &[0, 99])
    });
    assert_eq!([0, 3].map(|id| font.advance(GlyphId(id)).0), [600.0, 0.0]);
}

#[test]
fn slips_in_loca_are_forgiven() {
    still_draws("out of order", |file| file.set("loca", 16, &[0; 4]));
    still_draws("past the end", |file| file.lengthen("glyf", -2));
    still_draws("past the end", |file| {
        file.set("loca", 12, &[0, 0, 9, 0, 0, 0, 9, 0])
    });
    still_draws("length is wrong", |file| file.lengthen("loca", -8));
    still_draws("loca has only 4", |file| file.set("maxp", 4, &[0, 50]));

    let swapped = spoiled("plain.ttf", "out of order", |file| {
        let second = file.long(file.start("loca") + 8).to_be_bytes();
        file.set("loca", 0, &[second, second, [0; 4]].concat());
    });
    assert_eq!([mapped(&swapped, 'A'), mapped(&swapped, 'B')], [DOT, STEM]);
}

#[test]
fn a_glyph_that_is_not_there_stays_an_error() {
    let font = spoiled("plain.ttf", "past the end", |file| {
        file.set("loca", 8, &[0, 0, 9, 0])
    });
    assert_eq!(named(&font, "A").unwrap(), STEM);
    assert!(named(&font, "B").is_err());
}

#[test]
fn every_charstring_is_a_glyph() {
    let font = spoiled("charstrings.otf", "13 glyphs, and maxp counts 1", |file| {
        file.set("maxp", 4, &[0, 1])
    });
    assert_eq!((mapped(&font, 'A'), font.glyph_count()), (STEM.into(), 13));
}

#[test]
fn a_cff_table_stands_in_for_the_others() {
    let font = spoiled("charstrings.otf", "head, hhea, hmtx, maxp", |file| {
        ["head", "hhea", "hmtx", "maxp"]
            .into_iter()
            .for_each(|tag| file.lose(tag));
    });
    assert_eq!(
        (mapped(&font, 'A'), font.glyph_count(), font.units_per_em()),
        (STEM.into(), 13, 1000)
    );
}

#[test]
#[cfg(feature = "legacy")]
fn glyph_names_stand_in_for_a_character_map() {
    let mut file = File(bytes("plain.ttf"));
    file.lose("cmap");
    assert_eq!(mapped(&Font::from_owned(file.0, 0).unwrap(), 'B'), DOT);
}

#[test]
#[cfg(feature = "shaping")]
fn every_pair_of_an_unsorted_kern_table_counts() {
    use arcglyph_font::PixelsPerEm;
    use arcglyph_font::text::{LayoutOptions, layout};

    let font = spoiled(
        "unsorted-kerning.ttf",
        "kern table are out of order",
        |_| {},
    );
    let text = layout(&font, "AABBA", &LayoutOptions::new(PixelsPerEm(1000.0))).unwrap();
    assert!(
        text.glyphs()
            .iter()
            .map(|glyph| glyph.x().0)
            .eq([0.0, 590.0, 1170.0, 1730.0, 2300.0])
    );
}

#[cfg(feature = "hinting")]
mod hinting {
    use arcglyph_font::{Hinting, PixelsPerEm};

    use super::*;

    fn hinted(font: &Font, hinting: Hinting) -> String {
        crate::svg(
            &font
                .hinted_outline(GlyphId(1), PixelsPerEm(100.0), hinting)
                .unwrap(),
        )
    }

    #[test]
    fn a_program_that_reaches_too_far_still_runs() {
        let font = spoiled("careless-hinting.ttf", "control value", |_| {});
        assert!(font.repairs()[1].contains("twilight"));
        assert_eq!(hinted(&font, Hinting::Font), "M10,0 L10,50 L20,50 L20,0 Z");
    }

    #[test]
    fn a_font_that_is_assembled_by_its_instructions_is_always_hinted() {
        let font = open("needs-hinting.ttf");
        assert!(font.needs_hinting());
        for hinting in [Hinting::None, Hinting::Font, Hinting::Auto] {
            assert_eq!(hinted(&font, hinting), "M10,0 L10,50 L40,50 L40,0 Z");
        }
        assert_eq!(mapped(&font, 'A'), "M100,0 L100,500 L220,500 L220,0 Z");
    }
}
