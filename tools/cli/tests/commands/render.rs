//! `render`. At 10 px, the `A` of `plain.ttf` is one whole column of five pixels.

use image::{DynamicImage, GenericImageView};
use serde_json::json;

use crate::support::{Scratch, column};

/// The place and coverage of each inked pixel.
fn ink(image: &DynamicImage) -> Vec<(u32, u32, u8)> {
    let inked = image.pixels().filter(|(.., pixel)| pixel[1] < 255);
    inked.map(|(x, y, pixel)| (x, y, 255 - pixel[1])).collect()
}

fn stem(flags: &str) -> DynamicImage {
    Scratch::new()
        .ok(&format!("render @plain.ttf A --font-size 10 {flags}"))
        .image()
}

#[test]
fn text_is_black_on_white_inside_its_margins() {
    let image = stem("--margin 1,2,3,4");
    assert_eq!(image.dimensions(), (4 + 6 + 2, 1 + 10 + 3));
    assert_eq!(ink(&image), Vec::from_iter((4..9).map(|y| (5, y, 255))));
}

#[test]
fn ink_is_never_cut_off() {
    assert_eq!(ink(&stem("--margin=-4")).len(), 5);
}

#[test]
fn colours_and_transparency() {
    let at_stem_and_corner = |flags| {
        let image = stem(&format!("--margin 0 {flags}"));
        [image.get_pixel(1, 5).0, image.get_pixel(0, 0).0]
    };
    assert_eq!(
        at_stem_and_corner("--foreground ff0000 --background #0000FF"),
        [[255, 0, 0, 255], [0, 0, 255, 255]]
    );
    assert_eq!(
        at_stem_and_corner("--foreground 00ff0080 --background transparent"),
        [[0, 255, 0, 128], [0, 255, 0, 0]]
    );
}

#[test]
fn rendering_flags_reach_the_pixels() {
    let levels = |flags| Vec::from_iter(ink(&stem(flags)).iter().take(2).map(|pixel| pixel.2));
    assert_eq!(levels("--offset 0.2,0"), [204, 51]);
    assert_eq!(levels("--offset 1000000000.2,0"), [204, 51]);
    assert_eq!(levels("--offset 0.2,0 --gamma 2"), [228, 114]);
    assert_eq!(levels("--offset 0.2,0 --mode mono"), [255, 255]);

    let turned = ink(&stem("--transform 0,1,-1,0"));
    assert!(turned.len() == 5 && turned.iter().all(|pixel| pixel.1 == turned[0].1));
    let leaning = ink(&stem("--font-slant 1"));
    assert!(leaning[0].0 > leaning[leaning.len() - 1].0);

    let [rgb, bgr] =
        ["rgb", "bgr"].map(|order| stem(&format!("--margin 0 --mode lcd-{order}")).get_pixel(0, 5));
    assert!(rgb[2] < rgb[0] && (rgb[0], rgb[2]) == (bgr[2], bgr[0]));
}

#[test]
fn hinting_sharpens_a_bar() {
    let rows = |hinting| {
        let image = Scratch::new()
            .ok(&format!(
                "render sample — --font-size 13 --hinting {hinting}"
            ))
            .image();
        ink(&image).chunk_by(|a, b| a.1 == b.1).count()
    };
    assert_eq!((rows("none"), rows("font")), (2, 1));
}

#[test]
fn json_gives_shaped_positions() {
    let scratch = Scratch::new();
    let place = |flags: &str| {
        let words = format!("render @release-1-kerned.ttf --font-size 1000 --format json {flags}");
        let glyphs = &scratch.ok(&words).json()["glyphs"];
        json!([
            column(glyphs, "id"),
            column(glyphs, "x"),
            column(glyphs, "y")
        ])
    };
    assert_eq!(place("Ao"), json!([[1, 3], [0.0, 580.0], [0.0, 0.0]]));
    assert_eq!(place("Ao --features -kern")[1], json!([0.0, 600.0]));
    assert_eq!(
        place("--unicodes U+41,6F --direction rtl")[0],
        json!([3, 1])
    );
    assert_eq!(
        place("--unicodes 41,A,6F --line-space -100")[2],
        json!([0.0, -1000.0])
    );
    assert_eq!(
        place("--text A_o --width 700")[2]
            .as_array()
            .unwrap()
            .last(),
        Some(&json!(-1100.0))
    );
}

#[test]
fn a_waterfall_stacks_its_sizes() {
    let scratch = Scratch::new();
    let glyphs = &scratch
        .ok("render @plain.ttf A --font-size 10,20 --format json")
        .json()["glyphs"];
    assert_eq!(column(glyphs, "font_size"), json!([10.0, 20.0]));
    assert!(glyphs[1]["y"].as_f64().unwrap() <= -18.0);
    let image = scratch
        .ok("render @plain.ttf A --font-size 10,20 --margin 0")
        .image();
    let right_of_labels = ink(&image)
        .into_iter()
        .filter(|pixel| pixel.0 >= image.width() - 12);
    assert_eq!(
        right_of_labels.map(|pixel| pixel.2).collect::<Vec<_>>(),
        [255; 5 + 20]
    );
}

#[test]
fn svg_keeps_glyph_ids() {
    let scratch = Scratch::new();
    scratch.ok("render @plain.ttf ABA --font-size 10 --margin 0 --foreground 11223380 -o out.SVG");
    insta::assert_snapshot!(scratch.text("out.SVG"));
}

#[test]
fn a_missing_character_is_named() {
    let outcome = Scratch::new()
        .ok("render @plain.ttf A字 --format json")
        .says("U+5B57");
    assert_eq!(column(&outcome.json()["glyphs"], "id"), json!([1, 0]));
}

#[test]
fn a_text_file_draws_the_same_however_it_was_saved() {
    let scratch = Scratch::new();
    let text = "Café €\nnaïve";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    let forms: [Vec<u8>; 7] = [
        format!("\u{FEFF}{text}").into(),
        format!("{text}\n").into(),
        "Café €\r\nnaïve\r\n".into(),
        "Cafe\u{301} €\nnai\u{308}ve".into(),
        b"Caf\xE9 \x80\nna\xEFve".into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    let piped = scratch
        .run_with_input("render sample --font-size 12", text.as_bytes())
        .exits(0);
    assert!(ink(&piped.image()).len() > 100);
    for form in forms {
        scratch.write("text.txt", &form);
        let drawn = scratch.ok("render sample --font-size 12 --text-file text.txt -o -");
        assert!(drawn.0.stdout == piped.0.stdout, "{form:?}");
    }
}

#[test]
fn a_refusal_keeps_the_old_output() {
    let scratch = Scratch::new();
    scratch.write("out/a.png", "kept");
    let before = scratch.files("out");
    let refusals = [
        ("@broken.ttf AB", "broken.ttf: glyph 3"),
        ("sample A --font-size 0", "font size"),
        ("sample A --font-size 1e9", "limit"),
        ("sample WW --font-size 30000", "image area limit"),
        ("sample A --margin 1e30", "image area limit"),
        ("sample A --features toolong", "toolong"),
        ("sample --text-file nothing.txt", "nothing.txt"),
        ("sample --text-file @plain.ttf", "cannot read plain.ttf"),
    ];
    for (words, cause) in refusals {
        scratch.refuses(&format!("render {words} -o out/a.png"), cause);
    }
    scratch.refuses("render sample A -o out/a.jpg", ".jpg");
    scratch.refuses(
        "render sample A -o out/deeper/a.png",
        "folder does not exist",
    );
    scratch.refuses("render sample A -o out", "it is a folder");
    assert_eq!(scratch.files("out"), before);
}

#[test]
fn slanted_glyphs_stay_one_under_another() {
    let scratch = Scratch::new();
    scratch.write("lines.txt", "A\nA");
    for text in ["--text-file lines.txt", "AA --direction ttb"] {
        let words = format!("render @plain.ttf {text} --font-size 10 --font-slant 1");
        let columns = Vec::from_iter(ink(&scratch.ok(&words).image()).iter().map(|pixel| pixel.0));
        let (upper, lower) = columns.split_at(columns.len() / 2);
        assert!(upper[0] > upper[upper.len() - 1]);
        assert_eq!(upper, lower);

        let svg = scratch.ok(&format!("{words} --format svg")).stdout();
        let svg = roxmltree::Document::parse(&svg).unwrap();
        let uses = svg.descendants().filter(|node| node.has_tag_name("use"));
        let origins = uses
            .map(|node| ["x", "y"].map(|key| node.attribute(key).unwrap().parse::<f64>().unwrap()));
        let slanted = Vec::from_iter(origins.map(|[x, y]| x + y));
        assert!((slanted[0] - slanted[1]).abs() < 0.01, "{slanted:?}");
    }
}

#[test]
fn a_right_to_left_waterfall_is_aligned_on_the_right() {
    let words = "render @plain.ttf A --font-size 10,20 --format json";
    let starts = |flags| {
        column(
            &Scratch::new().ok(&format!("{words} {flags}")).json()["glyphs"],
            "x",
        )
    };
    assert_eq!(starts("--direction rtl"), json!([6.0, 0.0]));
    assert_eq!(starts(""), json!([0.0, 0.0]));
}

#[test]
fn the_font_and_its_size_may_be_given_as_in_hb_view() {
    let scratch = Scratch::new();
    let usual = scratch.ok("render @plain.ttf A --font-size 1000").image();
    for text in ["A", "--text A"] {
        let words = format!("render --font-file=plain.ttf --font-size=upem {text}");
        assert!(scratch.ok(&words).image() == usual);
    }
    scratch.refuses("render --font-file=plain.ttf sample A", "too many");
}

#[test]
fn a_feature_that_can_do_nothing_gets_a_warning() {
    let scratch = Scratch::new();
    scratch
        .ok("render sample a --features liga,smpc,+ss19[0:1]=2")
        .says("no feature smpc, ss19;");
    let quiet = scratch.ok("render sample a --features liga,-smpc,ss19=0,'ss18'_off");
    assert_eq!(quiet.stderr(), "");
    assert_eq!(
        scratch
            .ok("render @release-1-kerned.ttf A --features kern")
            .stderr(),
        ""
    );
    scratch
        .ok("diff @plain.ttf @plain.ttf --features smcp")
        .says("without --text-file");
}

#[test]
fn a_legacy_text_file_is_recognised_with_a_warning() {
    let scratch = Scratch::new();
    scratch.write(
        "text.txt",
        b"\xD8\xF0\xE8\xF4\xF2 \xE8 \xE1\xF3\xEC\xE0\xE3\xE0",
    );
    let read = scratch
        .ok("render sample --format json --text-file text.txt")
        .says("read as Windows-1251");
    assert_eq!(
        read.json(),
        scratch
            .ok("render sample --format json Шрифт_и_бумага")
            .json()
    );
}

#[test]
fn a_png_too_wide_to_open_is_refused() {
    let scratch = Scratch::new();
    scratch.write("long.txt", "m".repeat(70_000));
    scratch.refuses(
        "render sample --text-file long.txt --font-size 16 -o out.png",
        "1000000 pixels a side",
    );
    assert!(!scratch.path("out.png").exists());
}

#[test]
fn bold_widens_advances_and_grade_keeps_them() {
    let scratch = Scratch::new();
    let advance = |flags: &str| {
        let words = format!("render @plain.ttf A --font-size 100 --format json {flags}");
        scratch.ok(&words).json()["glyphs"][0]["advance"]
            .as_f64()
            .unwrap()
    };
    let flags = [
        "",
        "--font-bold 0.05",
        "--font-grade 0.05",
        "--font-grade 0.1 --font-bold -0.02,0",
    ];
    assert_eq!(flags.map(advance), [60.0, 65.0, 60.0, 58.0]);

    // The stem is 10 by 50 pixels.
    let ink = |flags: &str| {
        let image = scratch
            .ok(&format!("render @plain.ttf A --font-size 100 {flags}"))
            .image();
        (image
            .to_luma8()
            .iter()
            .map(|&level| f64::from(255 - level))
            .sum::<f64>()
            / 255.0)
            .round()
    };
    let flags = [
        "--font-bold 0.04,0.02",
        "--stroke 0.02",
        "--font-grade 0.04 --join round",
    ];
    assert_eq!(
        flags.map(ink),
        [14.0 * 52.0, 12.0 * 52.0 - 8.0 * 48.0, 753.0]
    );
    scratch.refuses("render sample A --font-bold 50", "from -1 to 1 em");
}

#[test]
fn text_that_is_drawn_on_whole_columns_is_laid_out_on_them() {
    for (flags, is_whole) in [
        ("--mode mono", true),
        ("--hinting auto", true),
        ("--hinting light", false),
        ("--hinting font", false),
    ] {
        let printed = Scratch::new()
            .ok(&format!(
                "render sample AVil --font-size 11 --format json {flags}"
            ))
            .json();
        let mut glyphs = printed["glyphs"].as_array().unwrap().iter();
        assert_eq!(
            glyphs.all(|glyph| glyph["x"].as_f64().unwrap().fract() == 0.0),
            is_whole,
            "{flags}"
        );
    }
}
