//! `diff`, on the fonts that `tools/dev/testdata/src/fonts/releases.rs` describes.

use serde_json::{Value, json};

use crate::support::{Scratch, column};

fn changes(words: &str) -> Value {
    Scratch::new()
        .run(&format!("diff {words} --json"))
        .exits(1)
        .json()
}

#[test]
fn packing_order_and_names_are_no_change() {
    let scratch = Scratch::new();
    scratch.ok("diff @plain.ttf @plain.woff2");
    scratch.ok("diff @release-1.ttf @release-1-reordered.ttf");
    scratch.ok("diff @release-1.ttf @release-1-nameless.ttf");
}

#[test]
fn the_table_shows_each_kind_of_change() {
    insta::assert_snapshot!(
        Scratch::new()
            .run("diff @release-1.ttf @release-2.ttf --font-size 100 --threshold 100")
            .exits(1)
            .stdout()
    );
}

#[test]
fn changes_are_measured_and_come_worst_first() {
    let found = changes("@release-1.ttf @release-2.ttf");
    assert_eq!(column(&found["changed"], "id"), json!([8, 4, 5, 3]));
    assert_eq!(
        [
            column(&found["added"], "name"),
            column(&found["removed"], "name")
        ],
        [json!(["n"]), json!(["z"])]
    );

    let [bar, bowl, wider, remapped] = [0, 1, 2, 3].map(|place| &found["changed"][place]);
    assert_eq!(
        (&bar["worst_pixel"], &bar["moved"]),
        (&json!(255), &json!(30.0))
    );
    let area = 30.0 * 100.0 * 0.128 * 0.128;
    assert!((bar["changed_area"].as_f64().unwrap() - area).abs() < 0.1);
    assert!((1.0..=2.0).contains(&bowl["moved"].as_f64().unwrap()));
    assert_eq!(
        (&bowl["old_id"], &bowl["advance"]),
        (&json!(3), &Value::Null)
    );
    assert_eq!(wider["advance"], json!({"old": 600.0, "new": 650.0}));
    assert_eq!(remapped["characters_added"], json!(["U+00E4"]));
}

#[test]
fn size_and_threshold_decide_what_counts() {
    let scratch = Scratch::new();
    let bowl = "@release-1.ttf @release-2.ttf --glyphs o";
    for flags in ["--font-size 4", "--threshold 100"] {
        assert_eq!(
            scratch.ok(&format!("diff {bowl} {flags} --json")).json()["below_threshold"],
            1
        );
    }
    assert_eq!(
        column(
            &changes(&format!("{bowl} --font-size 200,4"))["changed"],
            "font_size"
        ),
        json!([200.0])
    );
}

#[test]
fn glyphs_can_be_picked_from_either_font() {
    let found = changes("@release-1.ttf @release-2.ttf --glyphs z --text n --gids 5");
    assert_eq!(
        ["changed", "added", "removed"].map(|list| column(&found[list], "name")),
        ["x", "n", "z"].map(|name| json!([name]))
    );
    Scratch::new().refuses("diff @release-1.ttf @release-2.ttf --glyphs o.al", "o.alt");
}

#[test]
fn a_variable_glyph_is_listed_once_with_its_locations() {
    let fonts = "@variable-bold.ttf @variable-bolder.ttf";
    let locations = |flags| {
        let changed = &changes(&format!("{fonts} {flags}"))["changed"];
        assert_eq!(column(changed, "name"), json!(["A"]));
        json!([
            column(&changed[0]["locations"], "location"),
            changed[0]["moved"]
        ])
    };
    assert_eq!(locations(""), json!([["Semi Bold", "wght=900"], 40.0]));
    assert_eq!(
        locations("--at default --at Semi_Bold --at wght=900"),
        json!([["Semi Bold", "wght=900"], 40.0])
    );
    Scratch::new().ok(&format!("diff {fonts} --instance Light"));
}

#[test]
fn lost_instances_are_a_change() {
    assert_eq!(
        changes("@variable-bold.ttf @plain.ttf --text A")["instances_removed"],
        json!(["Light", "Semi Bold"])
    );
}

#[test]
fn kerning_shows_by_itself_and_in_shaped_lines() {
    let scratch = Scratch::new();
    scratch.write("words.txt", "oA\nAo\n");
    let diff = "diff @release-1.ttf @release-1-kerned.ttf";
    let unkerned = scratch
        .run(&format!(
            "{diff} --text-file words.txt --features -kern --json"
        ))
        .exits(1)
        .json();
    assert_eq!(
        column(&unkerned["font_changes"], "message"),
        json!(["A + o: 0 → −20"])
    );
    assert_eq!(unkerned["lines"], json!([]));
    let found = scratch
        .run(&format!("{diff} --text-file words.txt --json"))
        .exits(1)
        .json();
    assert_eq!(
        (column(&found["lines"], "text"), &found["changed"]),
        (json!(["Ao"]), &json!([]))
    );
    assert!((found["lines"][0]["moved"].as_f64().unwrap() - 20.0).abs() <= 0.1);
}

#[test]
fn a_broken_glyph_is_an_error_and_the_rest_are_compared() {
    let outcome = Scratch::new().run("diff @plain.ttf @broken.ttf --glyphs B,50-stems --json");
    let found = outcome.exits(2).says("broken.ttf: glyph 3 (B)").json();
    assert_eq!(column(&found["added"], "name"), json!(["50-stems"]));
}

#[test]
fn the_report_is_self_contained_and_keeps_names_as_text() {
    let scratch = Scratch::new();
    let entries = |flags: &str| {
        scratch
            .run(&format!(
                "diff @release-1.ttf @release-2.ttf --report page.html {flags}"
            ))
            .exits(1);
        let page = scratch.text("page.html");
        assert!(!page.contains("<b>") && !page.contains(" src=") && !page.contains("<link"));
        let data = page
            .split_once(r#"id="data">"#)
            .unwrap()
            .1
            .split_once("</script>")
            .unwrap()
            .0;
        serde_json::from_str::<Value>(data).unwrap()["entries"].take()
    };
    let with_pictures = entries("");
    assert_eq!(
        column(&with_pictures, "title"),
        json!(["</script><b>", "o", "x", "a", "n", "z"])
    );
    let picture = &with_pictures[0]["picture"];
    assert_eq!(picture["new"]["outline"], "M50 200L50 300L330 300L330 200Z");
    assert!(picture["old"]["png"].is_string() && picture["old"]["png"] != picture["new"]["png"]);
    assert_eq!(
        column(&entries("--report-size 0"), "picture"),
        json!(vec![Value::Null; 6])
    );
}
