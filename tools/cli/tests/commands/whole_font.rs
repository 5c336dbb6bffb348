//! Comparing more than glyphs, on the fonts that `tools/dev/testdata/src/fonts/layout.rs` describes.

use serde_json::{Value, json};

use crate::support::{Scratch, column, files_below, testdata};

const RELEASES: &str = "diff @layout-1.ttf @layout-2.ttf";

fn found(scratch: &Scratch, words: &str) -> Value {
    scratch.run(&format!("{words} --json")).exits(1).json()
}

fn every_font_change() -> Value {
    json!([
        "full name: \"Arc Test Regular\" → \"Arc Test Book\"",
        "style name: \"Regular\" → \"Book\"",
        "ascender (hhea): 800 → 900",
        "calt: o x e no longer becomes o x.alt e, and 1 like it",
        "liga: f i no longer becomes f_i",
        "T + e, and 1 like it: −66 → −60",
        "x + U+0301: moved 120 right",
        "T: no longer hinted",
    ])
}

fn with_the_kept_store() -> Scratch {
    let scratch = Scratch::new();
    for (name, bytes) in files_below(&testdata("snapshots/format-2")) {
        scratch.write(&format!("snapshots/{name}"), bytes);
    }
    scratch
}

#[test]
fn the_same_rules_packed_otherwise_are_no_change() {
    Scratch::new().ok("diff @layout-1.ttf @layout-1-repacked.ttf");
}

#[test]
fn each_kind_of_change_is_named() {
    let found = found(&Scratch::new(), RELEASES);
    let changes = &found["font_changes"];
    assert_eq!(column(changes, "message"), every_font_change());
    assert_eq!(
        column(changes, "kind"),
        json!([
            "names",
            "names",
            "metrics",
            "substitution",
            "substitution",
            "kerning",
            "mark",
            "hinting"
        ])
    );
    assert_eq!(
        json!([changes[5]["glyphs"], changes[5]["text"]]),
        json!([["o", "e", "T"], "Te"])
    );
    assert_eq!(found["not_compared"], json!(["the Test table"]));
}

#[test]
fn a_tolerance_silences_moves_up_to_its_size() {
    let scratch = Scratch::new();
    let left = |units: &str| {
        let found = found(&scratch, &format!("{RELEASES} --tolerance {units}"));
        [&found["changed"], &found["font_changes"]].map(|list| list.as_array().unwrap().len())
    };
    assert_eq!(
        ["5", "6", "100", "120"].map(left),
        [[3, 8], [3, 7], [0, 6], [0, 5]]
    );
    scratch.refuses(&format!("{RELEASES} --tolerance=-1"), "tolerance");
}

#[test]
fn a_redrawn_nameless_glyph_is_known_by_its_substitution() {
    let found = found(&Scratch::new(), "diff @layout-1.ttf @layout-2-nameless.ttf");
    assert!(
        column(&found["changed"], "old_name")
            .as_array()
            .unwrap()
            .contains(&json!("x.alt"))
    );
    assert_eq!(json!([found["added"], found["removed"]]), json!([[], []]));
}

#[test]
fn a_master_that_no_instance_touches_is_compared() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @variable-bold.ttf");
    for command in ["diff @variable-bold.ttf", "snapshot check"] {
        let glyph = &found(&scratch, &format!("{command} @variable-bump.ttf"))["changed"][0];
        assert_eq!(
            json!([column(&glyph["locations"], "location"), glyph["moved"]]),
            json!([["STEM=25", "STEM=50"], 30.0])
        );
    }
    let axes = found(&scratch, "diff @variable-bold.ttf @plain.ttf");
    assert_eq!(
        axes["font_changes"][1]["message"],
        "wght removed; it was 100 to 900, default 400"
    );
}

#[test]
fn a_line_has_its_own_features_and_names_where_it_differs() {
    let scratch = Scratch::new();
    scratch.write("words.txt", "fi\n[features=-liga] fi\nfTe");
    let found = found(&scratch, &format!("{RELEASES} --text-file words.txt"));
    let lines = found["lines"].as_array().unwrap().iter();
    let mut lines = Vec::from_iter(lines.map(|line| {
        [&line["text"], &line["first_difference"]].map(|words| words.as_str().unwrap())
    }));
    lines.sort_unstable();
    assert_eq!(
        lines,
        [
            ["fTe", "glyph 3: e after T moved by 6, 0"],
            ["fi", "glyph 1: f_i is now f"]
        ]
    );
}

#[test]
fn folders_are_matched_by_style_and_reported_in_each_form() {
    let scratch = Scratch::new();
    for (name, font) in [
        ("old/a.ttf", "release-1"),
        ("old/b.ttf", "layout-2"),
        ("new/b.ttf", "release-2"),
        ("new/c.ttf", "thin-by-default"),
    ] {
        scratch.write(
            name,
            std::fs::read(testdata(&format!("fonts/{font}.ttf"))).unwrap(),
        );
    }
    let found = found(
        &scratch,
        "diff old new --report r.md --report r.xml --report r.html",
    );
    assert_eq!(column(&found["fonts"], "style"), json!(["Regular"]));
    assert!(found["files_added"][0].as_str().unwrap().ends_with("c.ttf"));
    assert!(
        found["files_removed"][0]
            .as_str()
            .unwrap()
            .ends_with("b.ttf")
    );
    assert!(
        scratch
            .text("r.md")
            .starts_with("## 1 of 1 font changed, 1 file added, 1 file removed")
    );
    assert!(
        scratch
            .text("r.md")
            .contains(r"| \</script\>\<b\> | 8 | 255 |")
    );
    assert!(
        scratch
            .text("r.xml")
            .contains(r#"tests="11" failures="2" errors="0""#)
    );
    assert!(!scratch.text("r.xml").contains("<b>") && !scratch.text("r.html").contains("<b>"));
    scratch.ok("diff old old");
}

/// Never record this store again: every version must go on reading these very bytes.
#[test]
fn a_format_2_store_opens_and_tells_the_releases_apart() {
    let scratch = with_the_kept_store();
    assert_eq!(scratch.json("snapshots/manifest.json")["format"], 2);
    scratch.ok("snapshot check @layout-1.ttf");
    scratch.ok("snapshot check @layout-1-repacked.ttf");
    let found = found(&scratch, "snapshot check @layout-2.ttf");
    assert_eq!(
        column(&found["font_changes"], "message"),
        every_font_change()
    );
    assert_eq!(column(&found["lines"], "text"), json!(["Te fi"]));
}

#[test]
fn a_base_takes_its_composites_along_and_font_changes_are_accepted_apart() {
    let scratch = with_the_kept_store();
    assert!(
        scratch
            .run("snapshot check @layout-2.ttf")
            .stdout()
            .contains("also moves U+00F3 ó")
    );
    scratch.ok("snapshot accept @layout-2.ttf --glyphs o --lines");
    let left = found(&scratch, "snapshot check @layout-2.ttf");
    assert_eq!(column(&left["changed"], "name"), json!(["x.alt"]));
    assert_eq!(
        column(&left["font_changes"], "message"),
        every_font_change()
    );
    scratch.ok("snapshot accept @layout-2.ttf --font-changes");
    let left = found(&scratch, "snapshot check @layout-2.ttf");
    assert_eq!(
        json!([column(&left["changed"], "name"), left["font_changes"]]),
        json!([["x.alt"], []])
    );
}

#[test]
fn a_stale_sheet_misleads_no_check_and_is_redrawn() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @layout-1.ttf");
    let before = scratch.files("snapshots");
    scratch.ok("snapshot accept @layout-2.ttf");
    let after = scratch.files("snapshots");
    for (name, bytes) in before.iter().filter(|(name, _)| name.ends_with(".png")) {
        scratch.write(&format!("snapshots/{name}"), bytes);
    }
    assert!(scratch.files("snapshots") != after);
    scratch.ok("snapshot check @layout-2.ttf");
    scratch
        .run("snapshot check @layout-1.ttf --glyphs o")
        .exits(1);
    scratch.ok("snapshot accept @layout-2.ttf");
    assert!(scratch.files("snapshots") == after);

    // The same pixels in other bytes, as an optimizer leaves them.
    let name = format!(
        "snapshots/{}",
        after.keys().find(|name| name.ends_with(".png")).unwrap()
    );
    scratch
        .image(&name)
        .into_rgb8()
        .save(scratch.path(&name))
        .unwrap();
    let repacked = scratch.read(&name);
    scratch.ok("snapshot accept @layout-2.ttf");
    assert!(scratch.read(&name) == repacked && scratch.files("snapshots") != after);
}
