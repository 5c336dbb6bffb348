use arcglyph_font::text::{Direction, Layout, LayoutOptions, layout};
use arcglyph_font::{Font, GlyphId, Pixels, PixelsPerEm};

use crate::{assert_refused, dejavu_sans, libertinus, open};

/// At this size a glyph of the test fonts is 6 pixels wide, and their lines are 11 apart.
fn options() -> LayoutOptions {
    LayoutOptions::new(PixelsPerEm(10.0))
}

/// The names of each line's glyphs, with a bar between lines.
fn names(font: &Font, text: &str, options: &LayoutOptions) -> String {
    let layout = layout(font, text, options).unwrap();
    let lines = layout.lines().iter().map(|line| {
        let glyphs = layout.glyphs()[line.glyph_range()].iter();
        let names: Vec<_> = glyphs
            .map(|glyph| font.glyph_name(glyph.id()).unwrap())
            .collect();
        names.join(" ").replace("space", "_").replace("uni", "")
    });
    lines.collect::<Vec<_>>().join(" | ")
}

fn positions(layout: &Layout) -> Vec<(f32, f32)> {
    let glyphs = layout.glyphs().iter();
    glyphs
        .map(|glyph| (glyph.x().0 as f32, glyph.y().0 as f32))
        .collect()
}

#[test]
fn ligatures_and_kerning_follow_the_features() {
    let font = dejavu_sans();
    assert_eq!(names(&font, "fi", &options()), "fi");
    assert_eq!(names(&font, "fi", &options().with_features("-liga")), "f i");
    assert_eq!(
        names(&font, "éfifi", &options().with_features("liga[3:5]=0")),
        "eacute fi f i"
    );

    let width = |features| {
        layout(&font, "AV", &options().with_features(features))
            .unwrap()
            .lines()[0]
            .advance()
    };
    assert!(width("").0 < width("smcp, -kern").0 - 0.3);
}

#[test]
fn a_language_chooses_its_own_forms() {
    let font = libertinus();
    assert_eq!(names(&font, "fi", &options()), "f_i");
    assert_ne!(names(&font, "fi", &options().with_language("tr")), "f_i");
}

#[test]
fn each_script_in_a_line_is_shaped_by_its_own_rules() {
    let font = dejavu_sans();
    // Three behs join as initial, medial and final forms, drawn from the right.
    assert_eq!(
        names(&font, "fi ببب fi", &options()),
        "fi _ FE90 FE92 FE91 _ fi"
    );
    assert_eq!(
        names(&font, "ببب", &options().with_script("Latn")),
        "0628 0628 0628"
    );
}

#[test]
fn directions_mix_by_the_bidirectional_algorithm() {
    let font = dejavu_sans();
    assert_eq!(
        names(&font, "אב 12 ג", &options()),
        "05D2 _ one two _ 05D1 05D0"
    );
    assert_eq!(
        names(&font, "א (ab)", &options()),
        "parenleft a b parenright _ 05D0"
    );
    let forced = options().with_direction("rtl".parse().unwrap());
    assert_eq!(names(&font, "abδ", &forced), "delta b a");
}

#[test]
fn right_to_left_lines_wrap_in_reading_order_and_align_right() {
    let (font, options) = (dejavu_sans(), options().with_width(Pixels(20.0)));
    assert_eq!(names(&font, "אבג ד", &options), "05D2 05D1 05D0 | 05D3");
    let text = layout(&font, "אבג ד", &options).unwrap();
    let [first, second] = [0, 1].map(|index| text.lines()[index].bounds());
    assert!((first.max.x - second.max.x).abs() < 1e-9);
    assert!(first.min.x == 0.0 && second.min.x > 5.0);
    assert_eq!(text.glyphs()[3].x(), Pixels(second.min.x));
}

#[test]
fn lines_stand_a_line_height_and_the_line_space_apart() {
    let text = layout(
        &open("plain.ttf"),
        "AA\n\nA",
        &options().with_line_space(Pixels(2.0)),
    )
    .unwrap();
    assert_eq!(positions(&text), [(0.0, 0.0), (6.0, 0.0), (0.0, -26.0)]);
    let bounds = text.bounds();
    assert_eq!(
        [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y],
        [0.0, -28.0, 12.0, 8.0]
    );
}

#[test]
fn columns_run_down_and_follow_each_other_leftward() {
    let options = options().with_direction(Direction::TopToBottom);
    let text = layout(&open("plain.ttf"), "AA\nA", &options).unwrap();
    let [first, second, third] = positions(&text)[..] else {
        panic!("{text:?}")
    };
    assert!(first.0 == -3.0 && first.1 < 0.0);
    assert_eq!(second, (-3.0, first.1 - 10.0));
    assert_eq!(third, (-13.0, first.1));
    assert_eq!(
        (text.bounds().width(), text.bounds().height()),
        (20.0, 20.0)
    );
}

#[test]
fn every_spelling_of_a_text_gives_the_same_layout() {
    // The second font has no accents, so the shaper alone would give two spellings two results.
    for font in [dejavu_sans(), open("plain.ttf")] {
        let expected = layout(&font, "Ậ é\n한", &options()).unwrap();
        for text in [
            "A\u{323}\u{302} e\u{301}\n\u{1112}\u{1161}\u{11AB}",
            "A\u{302}\u{323}\té\r\n한\r\n",
            "Ậ é\r한\n",
            "Ậ é\u{2028}한",
        ] {
            assert_eq!(
                layout(&font, text, &options()).unwrap(),
                expected,
                "{text:?}"
            );
        }
    }
}

#[test]
fn a_sign_with_a_glyph_of_its_own_is_not_normalized_away() {
    let (font, ohm) = (dejavu_sans(), '\u{2126}');
    let text = layout(&font, &ohm.to_string(), &options()).unwrap();
    assert_ne!(font.glyph_for(ohm), font.glyph_for('\u{3A9}'));
    assert_eq!(Some(text.glyphs()[0].id()), font.glyph_for(ohm));
}

#[test]
fn lines_wrap_at_break_points() {
    let font = open("plain.ttf");
    let wrapped =
        |text, glyphs: f64| names(&font, text, &options().with_width(Pixels(6.0 * glyphs)));
    assert_eq!(wrapped("AB A  BB", 4.0), "A B _ A | B B");
    assert_eq!(wrapped("AB A", 3.9), "A B | A");
    assert_eq!(wrapped("B A\u{A0}A", 4.0), "B | A _ A");
    assert_eq!(wrapped("B AAAAA B", 2.0), "B | A A | A A | A | B");
    assert_eq!(wrapped("AB", 0.1), "A | B");
    assert_eq!(wrapped(" A\n\nB ", 9.0), "_ A |  | B");
}

#[test]
fn breaks_follow_unicode_17() {
    let font = dejavu_sans();
    let first_glyphs = |text, width| {
        let names = names(&font, text, &options().with_width(Pixels(width)));
        let starts = names
            .split(" | ")
            .map(|line| line.split(' ').next().unwrap().to_owned());
        starts.collect::<Vec<_>>()
    };
    // LB15a and LB15b: a spaced quotation mark stays with what it quotes.
    assert_eq!(
        first_glyphs("a « mot » abc", 40.0),
        ["a", "guillemotleft", "a"]
    );
    // So it does when the quotation is wider than the line, and has to be cut.
    assert_eq!(
        first_glyphs("« mot » abc", 33.0),
        ["guillemotleft", "t", "a"]
    );
    // LB20a: a hyphen that starts a word stays with it.
    assert_eq!(first_glyphs("mm -ing", 30.0), ["m", "hyphen"]);
}

#[test]
fn thai_breaks_between_its_words() {
    // Each character is a .notdef of 6 pixels. The words have three and four.
    let text = layout(
        &open("plain.ttf"),
        "ไทยภาษา",
        &options().with_width(Pixels(36.0)),
    )
    .unwrap();
    assert_eq!(text.lines()[0].glyph_range(), 0..3);
}

#[test]
fn directions_and_languages_take_harfbuzz_spellings() {
    for spelling in ["r", "RTL", "right-to-left"] {
        assert_eq!(spelling.parse(), Ok(Direction::RightToLeft));
    }
    assert!(
        ["", "backwards"]
            .iter()
            .all(|text| text.parse::<Direction>().is_err())
    );
    let turkish = |tag| names(&libertinus(), "fi", &options().with_language(tag));
    assert_eq!(turkish("tr_TR.UTF-8@euro"), turkish("tr"));
    assert_eq!(turkish("en_US.UTF-8"), "f_i");
}

#[test]
fn wrapping_loses_no_letter_and_keeps_within_the_width() {
    let (font, mut random) = (open("plain.ttf"), fastrand::Rng::with_seed(5));
    for _ in 0..300 {
        let letter = |_| ['A', 'A', 'B', 'B', ' ', '-'][random.usize(..6)];
        let text: String = (0..40).map(letter).collect();
        let width = 6.0 + 60.0 * random.f64();
        let wrapped = layout(&font, &text, &options().with_width(Pixels(width))).unwrap();
        let drawn = wrapped.glyphs().iter().map(|glyph| glyph.id());
        let letters = text.replace(' ', "");
        let expected = letters
            .chars()
            .map(|c| font.glyph_for(c).unwrap_or(GlyphId::NOTDEF));
        assert!(
            drawn
                .filter(|&id| Some(id) != font.glyph_for(' '))
                .eq(expected)
        );
        let fits = wrapped.lines().iter().all(|line| line.advance().0 <= width);
        assert!(fits, "{text:?} at {width}");
    }
}

#[test]
fn missing_characters_are_notdef_and_listed_once() {
    let text = layout(
        &open("plain.ttf"),
        "Ax\u{FE0F}\u{200D}\u{A0}yxB\u{301}",
        &options(),
    )
    .unwrap();
    assert_eq!(text.glyphs()[1].id(), GlyphId::NOTDEF);
    assert_eq!(text.missing_characters(), ['x', 'y', '\u{301}']);
}

#[test]
fn the_shaper_sees_every_kind_of_character_map() {
    for (file, text, expected) in [
        ("symbol.ttf", "A", "A"),
        ("mac-turkish.ttf", "Şﬁ", "A .notdef"),
        ("selectors.ttf", "A\u{FE01}A\u{FE00}", "B A"),
    ] {
        assert_eq!(names(&open(file), text, &options()), expected);
    }
}

#[test]
fn advances_follow_the_location() {
    let font = open("variable.otf").at_instance("Semi Bold").unwrap();
    let text = layout(&font, "AA", &LayoutOptions::new(PixelsPerEm(1000.0))).unwrap();
    assert_eq!(positions(&text)[1], (700.5, 0.0));
}

#[test]
fn an_empty_text_is_one_empty_line() {
    let text = layout(&open("plain.ttf"), "", &options().with_width(Pixels(9.0))).unwrap();
    assert_eq!((text.glyphs().len(), text.lines().len()), (0, 1));
    assert_eq!((text.bounds().width(), text.bounds().height()), (0.0, 10.0));
}

#[test]
fn bad_options_and_runaway_work_are_refused() {
    let font = open("plain.ttf");
    for (options, words) in [
        (
            options().with_features("liga,small caps"),
            "\"small caps\" is not a valid feature",
        ),
        (options().with_script("Arabic"), "script"),
        (options().with_language("en US"), "language"),
        (options().with_width(Pixels(0.0)), "width"),
        (options().with_line_space(Pixels(f64::NAN)), "line space"),
        (LayoutOptions::new(PixelsPerEm(0.0)), "size"),
    ] {
        assert_refused(layout(&font, "A", &options), words);
    }
    assert_refused("up".parse::<Direction>(), "ltr, rtl, ttb or btt");
    assert_refused(
        layout(&font, &"A".repeat(9 << 20), &options()),
        "text size limit",
    );
    assert_refused(
        layout(&open("runaway.ttf"), "A", &options()),
        "shaping limit",
    );
}
