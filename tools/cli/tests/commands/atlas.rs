//! `atlas`.

use image::ColorType;
use serde_json::{Value, json};

use crate::support::{Scratch, column};

/// Left, bottom, right and top.
fn sides(bounds: &Value) -> [f64; 4] {
    ["left", "bottom", "right", "top"].map(|side| bounds[side].as_f64().unwrap())
}

#[test]
fn each_glyph_has_its_own_place_and_the_pixels_that_bitmaps_gives() {
    let scratch = Scratch::new();
    scratch.ok("atlas sample --font-size 20 --y-origin top -o atlas.png");
    scratch.ok("bitmaps sample --font-size 20 --gids 3-97 -o each");
    let (atlas, picture) = (
        scratch.json("atlas.json"),
        scratch.image("atlas.png").to_luma8(),
    );
    assert_eq!(
        column(&atlas["glyphs"], "unicode"),
        Value::from_iter(32..127)
    );
    assert_eq!(
        [&atlas["atlas"]["width"], &atlas["atlas"]["height"]],
        [picture.width(), picture.height()]
    );

    let (index, mut ink) = (scratch.json("each/index.json"), 0);
    let alone = index["glyphs"].as_array().unwrap();
    for (glyph, alone) in atlas["glyphs"]
        .as_array()
        .unwrap()
        .iter()
        .zip(alone)
        .skip(1)
    {
        let [left, bottom, right, top] = sides(&glyph["atlasBounds"]).map(|side| side as u32);
        let part =
            image::imageops::crop_imm(&picture, left, top, right - left, bottom - top).to_image();
        assert_eq!(
            part,
            scratch
                .image(&format!("each/{}", alone["file"].as_str().unwrap()))
                .to_luma8()
        );
        let [left, _, _, top] =
            sides(&glyph["planeBounds"]).map(|side| (side * 20.0).round() as i64);
        assert_eq!([&alone["left"], &alone["top"]], [left, -top]);
        ink += part.iter().filter(|&&level| level > 0).count();
    }
    assert_eq!(ink, picture.iter().filter(|&&level| level > 0).count());
}

#[test]
fn a_field_has_msdf_atlas_gens_layout() {
    let scratch = Scratch::new();
    for (kind, color) in [
        ("sdf", ColorType::L8),
        ("mtsdf", ColorType::Rgba8),
        ("msdf", ColorType::Rgb8),
    ] {
        scratch.ok(&format!(
            "atlas @plain.ttf --text A --font-size 40 --field {kind} -o a.png"
        ));
        assert_eq!(scratch.image("a.png").color(), color);
    }
    let atlas = scratch.json("a.json");
    assert_eq!(
        atlas["atlas"],
        json!({"type": "msdf", "distanceRange": 4, "distanceRangeMiddle": 0, "size": 40, "width": 16, "height": 28, "yOrigin": "bottom"})
    );
    // The stem is from 4 to 8 pixels across and 20 high, and its field reaches 2 further.
    let glyph = &atlas["glyphs"][0];
    assert_eq!(
        sides(&glyph["planeBounds"]),
        [2.5, -1.5, 9.5, 21.5].map(|side| side / 40.0)
    );
    assert_eq!(sides(&glyph["atlasBounds"]), [1.5, 3.5, 8.5, 26.5]);
    assert_eq!(glyph["advance"], 0.6);
    let picture = scratch.image("a.png").to_rgb8();
    let median = |column| {
        let mut channels = picture.get_pixel(column, 12).0;
        channels.sort_unstable();
        channels[1]
    };
    assert_eq!([1, 2, 3, 4].map(median), [32, 96, 159, 223]);
}

#[test]
fn kerning_names_its_pairs_as_the_glyphs_are_named() {
    let scratch = Scratch::new();
    scratch
        .ok("atlas @layout-1.ttf --text To☃ -o a.png")
        .says("U+2603");
    assert_eq!(
        scratch.json("a.json")["kerning"],
        json!([{"unicode1": 84, "unicode2": 111, "advance": -0.066}])
    );
    scratch.ok("atlas @layout-1.ttf --glyphs T,o -o a.png --json b.json");
    let atlas = scratch.json("b.json");
    let [first, second] = [0, 1].map(|place| &atlas["glyphs"][place]["index"]);
    assert_eq!(
        atlas["kerning"],
        json!([{"index1": first, "index2": second, "advance": -0.066}])
    );
}

#[test]
fn colour_glyphs_make_a_colour_atlas_and_broken_ones_are_left_out() {
    let scratch = Scratch::new();
    scratch.ok("atlas @color-layers.ttf --all-characters -o a.png");
    assert_eq!(scratch.image("a.png").color(), ColorType::Rgba8);
    assert_eq!(scratch.json("a.json")["atlas"]["type"], "color");
    scratch
        .run("atlas @broken.ttf --all-glyphs -o b.png")
        .exits(2)
        .says("the rest are done");
    assert!(
        !scratch.json("b.json")["glyphs"]
            .as_array()
            .unwrap()
            .is_empty()
    );
}

#[test]
fn a_refusal_keeps_both_old_files() {
    let scratch = Scratch::new();
    scratch.ok("atlas sample --text a -o a.png");
    let before = scratch.files("");
    for (flags, cause) in [
        ("--width 5", "too narrow"),
        ("--text 字", "none of the characters"),
        ("--json a.png", "different names"),
        ("--json missing/a.json", "does not exist"),
        ("--field sdf --range 1", "from 2 to 512"),
        ("--width 4000000000", "limit"),
    ] {
        scratch.refuses(&format!("atlas sample -o a.png {flags}"), cause);
    }
    scratch.refuses("atlas sample -o a.json", ".png");
    assert_eq!(scratch.files(""), before);
}
