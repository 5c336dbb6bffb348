//! `snapshot record`, `check` and `accept`.

use serde_json::{Value, json};

use crate::support::{Scratch, column};

pub fn recorded(flags: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("words.txt", "Ao\nAA");
    scratch.ok(&format!("snapshot record @release-1.ttf {flags}"));
    scratch
}

/// The names of the changed, added and removed glyphs.
fn left_to_accept(scratch: &Scratch) -> Value {
    let found = scratch.run("snapshot check @release-2.ttf --json").json();
    json!(["changed", "added", "removed"].map(|list| column(&found[list], "name")))
}

#[test]
fn check_finds_what_diff_finds_and_writes_nothing() {
    let flags = "--font-size 32,128 --text-file words.txt";
    let scratch = recorded(flags);
    let before = scratch.files("snapshots");
    scratch.ok("snapshot check @release-1-reordered.ttf");
    scratch.ok("snapshot check @release-1-nameless.ttf");
    let checked = scratch
        .run("snapshot check @release-2.ttf --json --report page.html")
        .exits(1);
    let checked = checked.says("arcglyph snapshot accept release-2.ttf --dir snapshots");
    assert_eq!(
        checked.json(),
        scratch
            .run(&format!(
                "diff @release-1.ttf @release-2.ttf --json {flags}"
            ))
            .json()
    );
    assert!(scratch.files("snapshots") == before);
}

#[test]
fn recording_twice_gives_the_same_bytes() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record sample --gids 0-300 --font-size 24 --dir one --jobs 1");
    scratch.ok("snapshot record @plain.ttf --dir two");
    scratch.ok("snapshot record sample --gids 0-300 --font-size 24 --dir two --jobs 3");
    assert!(scratch.files("one").len() > 10 && scratch.files("one") == scratch.files("two"));
}

#[test]
fn one_more_glyph_changes_little_of_the_store() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record sample --gids 0-99,101-800 --font-size 24");
    let before = scratch.files("snapshots");
    scratch.ok("snapshot record sample --gids 0-800 --font-size 24");
    let after = scratch.files("snapshots");
    let changed = after
        .iter()
        .filter(|&(name, bytes)| before.get(name) != Some(bytes))
        .count();
    assert!(
        changed <= 6 && after.len() > 40,
        "{changed} of {}",
        after.len()
    );
}

#[test]
fn accepting_everything_equals_recording_afresh() {
    let scratch = recorded("");
    scratch
        .ok("snapshot accept @release-2.ttf")
        .says("4 glyphs changed, 1 glyph added");
    scratch.ok("snapshot check @release-2.ttf");
    scratch
        .ok("snapshot accept @release-2.ttf")
        .says("no changes");
    scratch.ok("snapshot record @release-2.ttf --dir fresh");
    assert!(scratch.files("snapshots") == scratch.files("fresh"));
}

#[test]
fn named_glyphs_are_accepted_and_the_others_still_fail() {
    let scratch = recorded("");
    scratch.ok("snapshot accept @release-2.ttf --glyphs o,z");
    assert_eq!(
        left_to_accept(&scratch),
        json!([["</script><b>", "x", "a"], ["n"], []])
    );
    scratch.ok("snapshot accept @release-2.ttf --text näx");
    assert_eq!(left_to_accept(&scratch), json!([["</script><b>"], [], []]));
    scratch.refuses(
        "snapshot accept @release-2.ttf --glyphs nothing",
        "no glyph \"nothing\"",
    );
    scratch.ok("snapshot accept @release-2.ttf --gids 8");
    scratch.ok("snapshot check @release-2.ttf");
}

#[test]
fn lines_are_kept_in_the_store_and_accepted_apart() {
    let scratch = recorded("--text-file words.txt");
    std::fs::remove_file(scratch.path("words.txt")).unwrap();
    scratch.ok("snapshot accept @release-1-kerned.ttf --glyphs A,o");
    let found = scratch
        .run("snapshot check @release-1-kerned.ttf --json")
        .exits(1)
        .json();
    assert_eq!(column(&found["lines"], "text"), json!(["Ao"]));
    scratch.ok("snapshot accept @release-1-kerned.ttf --lines");
    scratch.run("snapshot check @release-1-kerned.ttf").exits(1);
    scratch.ok("snapshot accept @release-1-kerned.ttf --font-changes");
    scratch.ok("snapshot check @release-1-kerned.ttf");
}

#[test]
fn a_variable_font_is_recorded_at_every_instance() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @variable-bold.ttf");
    let found = scratch
        .run("snapshot check @variable-bolder.ttf --json")
        .exits(1)
        .json();
    assert_eq!(
        column(&found["changed"][0]["locations"], "location"),
        json!(["Semi Bold", "wght=900"])
    );
    scratch.refuses("snapshot accept @plain.ttf --glyphs B", "named instances");
    scratch
        .ok("snapshot accept @plain.ttf")
        .says("2 instances removed");
    scratch.ok("snapshot check @plain.ttf");
}

#[test]
fn a_store_of_some_glyphs_ignores_the_others() {
    assert_eq!(
        left_to_accept(&recorded("--text Aoz")),
        json!([["o"], [], ["z"]])
    );
}

#[test]
fn without_outlines_the_pixels_still_tell() {
    let scratch = recorded("--no-outlines");
    let found = scratch
        .run("snapshot check @release-2.ttf --glyphs o --json")
        .exits(1)
        .json();
    assert_eq!(column(&found["changed"], "moved"), json!([null]));
}

#[test]
fn check_keeps_to_the_recorded_settings() {
    let scratch = recorded("--font-size 64");
    scratch.ok("snapshot check @release-1.ttf --font-size 64");
    scratch.refuses(
        "snapshot check @release-1.ttf --font-size 128",
        "another --font-size",
    );
    scratch.ok("snapshot check @release-2.ttf --glyphs o --threshold 200");
}

#[test]
fn a_broken_glyph_is_never_a_pass_and_keeps_its_record() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @plain.ttf --text AB");
    scratch.refuses("snapshot check @broken.ttf", "glyph 3 (B)");
    scratch.refuses("snapshot accept @broken.ttf", "glyph 3 (B)");
    scratch.ok("snapshot check @plain.ttf");
    scratch.refuses("snapshot record @broken.ttf --text AB", "Recorded 1 glyph");
}

#[test]
fn the_hints_keep_to_what_was_checked() {
    let scratch = recorded("");
    let arguments = "release-2.ttf --dir snapshots --threshold 9 --text x --gids 1-2,6 --glyphs o";
    let checked = scratch.run(&format!("snapshot check @{arguments}"));
    let list = if cfg!(windows) { "\"1-2,6\"" } else { "1-2,6" };
    let arguments = arguments.replace("1-2,6", list);
    checked
        .exits(1)
        .says(&format!("check {arguments} --report"))
        .says(&format!("accept {arguments}\n"));
    recorded("--text-file words.txt")
        .run("snapshot check @release-1-kerned.ttf --text A_")
        .says("A ")
        .says(" --lines\n");
}

#[test]
fn comparing_nothing_is_an_error() {
    let scratch = recorded("--text Aa");
    scratch.refuses(
        "snapshot check @release-2.ttf --text x",
        "recorded without x",
    );
    scratch
        .ok("snapshot check @release-2.ttf --text Ax")
        .says("recorded without x");
    scratch.refuses(
        "diff @release-1.ttf @release-2.ttf --text=",
        "nothing to compare",
    );
    scratch.refuses(
        "snapshot record @release-1.ttf --text=",
        "nothing to compare",
    );
}

#[test]
fn recording_over_a_merge_conflict_names_the_lost_lines() {
    let scratch = recorded("--text-file words.txt");
    scratch.write(
        "snapshots/font.jsonl",
        format!("<<<<<<< ours\n{}", scratch.text("snapshots/font.jsonl")),
    );
    scratch.refuses("snapshot check @release-1.ttf", "a merge conflict");
    scratch
        .ok("snapshot record @release-1.ttf")
        .says("no longer checks 2 lines");
}

#[test]
fn recording_again_names_what_is_no_longer_checked() {
    let scratch = recorded("--text-file words.txt --font-size 16,128 --text Aox");
    scratch
        .ok("snapshot record @release-1.ttf --text Ao --threshold 9")
        .says("no longer checks 2 lines (--text-file): \"Ao\", \"AA\"")
        .says("16 px")
        .says("--glyphs): x")
        .says("--threshold was 4");
    let wider = scratch.ok("snapshot record @release-1.ttf");
    assert!(!wider.stderr().contains("warning"));
}

#[test]
fn a_hint_works_when_its_values_start_with_a_dash() {
    let scratch = Scratch::new();
    scratch.ok("snapshot record @release-1.ttf --dir=-store");
    scratch.write(
        "-new.ttf",
        std::fs::read(crate::support::testdata("fonts/release-2.ttf")).unwrap(),
    );
    let said = scratch
        .run("snapshot check --dir=-store --text=-o -- -new.ttf")
        .exits(1)
        .stderr();
    let (_, hint) = said.rsplit_once(" arcglyph ").unwrap();
    scratch
        .ok(hint)
        .says("Accepted into -store: 1 glyph changed");
}
