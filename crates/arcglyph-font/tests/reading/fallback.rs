use arcglyph_font::text::{Layout, LayoutOptions, layout, layout_with_fallback};
use arcglyph_font::{Font, Pixels, PixelsPerEm};

use crate::{assert_refused, dejavu_sans, open};

fn options() -> LayoutOptions {
    LayoutOptions::new(PixelsPerEm(10.0))
}

fn set(fonts: &[Font], text: &str) -> Layout {
    layout_with_fallback(fonts, text, &options()).unwrap()
}

fn chosen(fonts: &[Font], text: &str) -> Vec<u16> {
    set(fonts, text)
        .glyphs()
        .iter()
        .map(|glyph| glyph.font_index())
        .collect()
}

#[test]
fn a_letter_goes_with_its_marks() {
    let fonts = [open("plain.ttf"), dejavu_sans()];
    assert_eq!(chosen(&fonts, "AB\u{30A}Ax"), [0, 1, 1, 0, 1]);
    assert_eq!(set(&fonts, "AB\u{30A}x").missing_characters(), [' '; 0]);
}

#[test]
fn each_font_keeps_its_own_em_and_the_first_sets_the_lines() {
    let (first, second) = (open("plain.ttf"), dejavu_sans());
    let advance = layout(&second, "x", &options()).unwrap().lines()[0].advance();
    let text = set(&[first, second], "xA\nx");
    assert_eq!(text.glyphs()[1].x(), advance);
    assert_eq!(text.glyphs()[2].y(), Pixels(-11.0));
}

#[test]
fn an_emoji_sequence_goes_to_a_font_that_joins_it() {
    let mut data = crate::bytes("color-emoji.ttf");
    let gsub = data.windows(4).position(|tag| tag == b"GSUB").unwrap();
    data[gsub + 3] = b'_';
    let fonts = [Font::from_owned(data, 0).unwrap(), open("color-emoji.ttf")];
    assert_eq!(chosen(&fonts, "👩👧"), [0, 0]);
    let family = set(&fonts, "👩\u{200D}👧");
    assert_eq!(family.glyphs().len(), 1);
    assert_eq!(
        fonts[usize::from(family.glyphs()[0].font_index())].glyph_name(family.glyphs()[0].id()),
        Some("family")
    );
}

#[test]
fn a_selector_chooses_between_text_and_colour() {
    let mut fonts = [dejavu_sans(), open("color-emoji.ttf")];
    assert_eq!(
        ["❤", "❤\u{FE0F}"].map(|text| chosen(&fonts, text)[0]),
        [0, 1]
    );
    fonts.reverse();
    assert_eq!(
        ["❤", "❤\u{FE0E}"].map(|text| chosen(&fonts, text)[0]),
        [0, 1]
    );
}

#[test]
fn letters_of_a_fallback_font_join_and_run_from_the_right() {
    let alone = set(&[dejavu_sans()], "سلام");
    let text = set(&[open("plain.ttf"), dejavu_sans()], "سلام");
    assert!(
        text.glyphs()
            .iter()
            .copied()
            .eq(alone.glyphs().iter().map(|glyph| glyph.with_font_index(1)))
    );
}

#[test]
fn what_no_font_has_is_missing_from_the_first() {
    let fonts = [open("plain.ttf"), dejavu_sans()];
    assert_eq!(
        (
            chosen(&fonts, "永"),
            set(&fonts, "x永").missing_characters()
        ),
        (vec![0], &['永'][..])
    );
    assert_refused(
        layout_with_fallback(&[], "A", &options()),
        "number of fonts",
    );
}
