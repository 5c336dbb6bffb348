//! Colour glyphs, fallback and forgiven fonts, through each command.

use image::{DynamicImage, GenericImageView};
use serde_json::json;

use crate::support::{Scratch, column};

const RED: [u8; 4] = [255, 0, 0, 255];

fn has_pixel(image: &DynamicImage, wanted: [u8; 4]) -> bool {
    image.pixels().any(|(_, _, pixel)| pixel.0 == wanted)
}

#[test]
fn render_draws_colour_unless_told_not_to() {
    let scratch = Scratch::new();
    let render = |flags: &str| {
        scratch
            .ok(&format!("render @color-1.ttf AB --font-size 40 {flags}"))
            .image()
    };
    let usual = render("--foreground 008080");
    assert!(has_pixel(&usual, RED) && has_pixel(&usual, [0, 128, 128, 255]));
    assert!(has_pixel(&render("--font-palette 1"), [0, 255, 0, 255]));
    assert_eq!(render("--background transparent").get_pixel(0, 0)[3], 0);
    for flags in ["--no-color", "--mode grey"] {
        assert!(
            render(flags)
                .as_luma8()
                .is_some_and(|grey| grey.contains(&54)),
            "{flags}"
        );
    }
    assert!(
        scratch
            .ok("render @color-1.ttf A")
            .image()
            .as_luma8()
            .is_some()
    );
    scratch.refuses("render @color-1.ttf B --font-palette 2", "palettes 0 to 1");
    scratch.refuses("render @plain.ttf B --font-palette 1", "no palettes");
}

#[test]
fn bitmaps_are_grey_unless_rgba_is_asked_for() {
    let scratch = Scratch::new();
    scratch.ok("bitmaps @color-1.ttf --text AB --font-size 10 -o grey");
    scratch.ok(
        "bitmaps @color-1.ttf --text AB --font-size 10 --mode rgba --foreground ff0000 -o rgba",
    );
    assert!(scratch.image("grey/00005.png").as_luma8().is_some());
    assert_eq!(scratch.image("rgba/00003.png").as_bytes(), RED.repeat(5));
    assert_eq!(
        scratch.image("rgba/00005.png").get_pixel(0, 0).0,
        [127, 0, 128, 255]
    );
    assert_eq!(
        column(&scratch.json("rgba/index.json")["glyphs"], "has_color"),
        json!([null, true])
    );
}

#[test]
fn fallback_fonts_are_used_only_when_named() {
    let (scratch, text) = (Scratch::new(), "render @plain.ttf Ax👩\u{200D}👧");
    scratch.ok(&format!("{text} --format json")).says("U+1F469");
    let both = format!("{text} --fallback @color-emoji.ttf --fallback sample");
    let set = scratch.ok(&format!("{both} --format json"));
    assert_eq!(set.stderr(), "");
    assert_eq!(
        column(&set.json()["glyphs"], "fallback"),
        json!([null, 2, 1])
    );
    assert_eq!(
        column(&set.json()["glyphs"], "name"),
        json!(["A", "x", "family"])
    );
    assert!(has_pixel(&scratch.ok(&both).image(), [230, 102, 64, 255]));
    assert!(
        scratch
            .ok(&format!("{both} --format svg"))
            .stdout()
            .contains(r##"#fallback-1-glyph-8" data-glyph-id="8""##)
    );
}

#[test]
fn svg_has_paths_and_gradients_and_embeds_only_what_it_cannot_say() {
    let scratch = Scratch::new();
    let svg = scratch
        .ok("render @color-1.ttf ABCE --foreground 00000080 --format svg")
        .stdout();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let tags = |id: &str| {
        let glyph = document
            .descendants()
            .find(|node| node.attribute("id") == Some(id))
            .unwrap();
        let is_faded = glyph.ancestors().any(|node| node.has_attribute("opacity"));
        (
            Vec::from_iter(
                glyph
                    .descendants()
                    .map(|node| node.tag_name().name())
                    .filter(|&tag| tag != "g"),
            )
            .join(" "),
            is_faded,
        )
    };
    assert_eq!(tags("glyph-3"), ("path".into(), true));
    assert_eq!(tags("glyph-5"), ("clipPath path path path".into(), false));
    assert_eq!(tags("glyph-6").0, "linearGradient stop stop path");
    assert_eq!(tags("glyph-8").0, "image");
}

#[test]
fn pdf_has_shadings_and_holds_each_glyph_once() {
    let scratch = Scratch::new();
    let count = |command: &str, words: &str| {
        scratch.ok(&format!("{command} -o out.pdf"));
        String::from_utf8_lossy(&scratch.read("out.pdf"))
            .matches(words)
            .count()
    };
    assert_eq!(count("render @color-1.ttf CCC", "/ShadingType 2"), 1);
    assert_eq!(count("render @color-1.ttf CCC", "/Subtype /Image"), 0);
    for command in [
        "render @color-1.ttf EE",
        "sheet @color-1.ttf",
        "proof @color-1.ttf",
        "render @color-cbdt.ttf A",
    ] {
        assert_eq!(count(command, "/SMask"), 1, "{command}");
    }
}

#[test]
fn sheets_proofs_and_inspection_take_glyphs_that_are_only_pictures() {
    let scratch = Scratch::new();
    scratch.ok("sheet @color-1.ttf --font-palette 1 -o sheet.png");
    assert!(has_pixel(&scratch.image("sheet.png"), [0, 255, 0, 255]));
    scratch.ok("inspect @color-1.ttf --text B -o B.png");
    assert!(has_pixel(&scratch.image("B.png"), RED));
    scratch.ok("inspect @color-cbdt.ttf");
    let proof = |flags: &str| {
        scratch
            .ok(&format!(
                "proof @color-1.ttf --sections glyphs {flags} -o -"
            ))
            .stdout()
    };
    assert_ne!(proof(""), proof("--font-palette 1"));
}

#[test]
fn a_colour_font_passes_against_itself() {
    let scratch = Scratch::new();
    scratch.write("lines.txt", "ABC\n");
    for font in [
        "color-1.ttf",
        "color-emoji.ttf",
        "color-cbdt.ttf",
        "apple-bitmaps.ttf",
        "plain.pfb",
        "plain.cff",
    ] {
        scratch.ok(&format!("diff @{font} @{font} --text-file lines.txt"));
        scratch.ok(&format!(
            "snapshot record @{font} --text-file lines.txt --dir of-{font}"
        ));
        scratch.ok(&format!("snapshot check @{font} --dir of-{font}"));
    }
}

#[test]
fn a_change_in_any_palette_or_master_is_found() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @color-1.ttf --dir store");
    for (font, changed) in [
        ("color-2.ttf", json!(["D", "C"])),
        ("color-1-recolored.ttf", json!(["D"])),
    ] {
        for command in [
            format!("diff @color-1.ttf @{font}"),
            format!("snapshot check @{font} --dir store"),
        ] {
            let report = scratch
                .run(&format!("{command} --threshold 1 --json"))
                .exits(1)
                .json();
            assert_eq!(column(&report["changed"], "name"), changed, "{command}");
            assert_eq!(
                (&report["changed"][0]["recolored"], &report["not_compared"]),
                (&json!(true), &json!([]))
            );
        }
    }
    let tolerant = scratch
        .run("diff @color-1.ttf @color-2.ttf --threshold 1 --tolerance 1 --json")
        .json();
    assert_eq!(column(&tolerant["changed"], "name"), json!(["D"]));
    scratch.ok("snapshot accept @color-2.ttf --dir store");
    scratch.ok("snapshot check @color-2.ttf --dir store");
}

#[test]
fn a_store_without_colours_is_checked_as_before() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @plain.ttf --text A --dir store");
    scratch
        .ok("snapshot check @color-layers.ttf --dir store")
        .says("holds no colours");
    scratch.ok("snapshot record @plain.ttf --dir whole");
    let report = scratch
        .run("snapshot check @color-layers.ttf --dir whole --json")
        .exits(1)
        .json();
    assert_eq!(report["changed"].as_array().unwrap().len(), 2);
}

#[test]
fn info_lists_palettes_and_what_was_forgiven() {
    let scratch = Scratch::new();
    assert!(
        scratch
            .ok("info @color-1.ttf")
            .stdout()
            .contains("1: Light, 4 colours, for a dark background")
    );
    let repairs = &scratch.ok("info @unsorted-kerning.ttf --json").json()["repairs"];
    assert_eq!(
        repairs,
        &json!(["the pairs of the kern table are out of order"])
    );
}
