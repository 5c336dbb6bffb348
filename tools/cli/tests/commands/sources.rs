//! Sources, with no compiler or a stand-in for it. The browser tests run the real one.

use crate::support::{Outcome, Scratch};

/// An `A` that is kerned against itself, and whose masters do not match.
const SOURCE: &str = r#"{.formatVersion = 3; familyName = Bow; axes = ({name = Weight; tag = wght;});
fontMaster = ({id = r; name = Regular; axesValues = (400);}, {id = b; name = Bold; axesValues = (700);});
kerningLTR = {r = {A = {A = -50;};};};
glyphs = ({glyphname = A; layers = (
{layerId = r; width = 500; shapes = ({closed = 1; nodes = ((400.5,0,l),(0,700,l),(0,0,l));}, {closed = 0; nodes = ((0,0,l),(9,9,l));});},
{layerId = b; width = 600; shapes = ({closed = 1; nodes = ((500,0,l),(0,700,l),(0,0,l));});});},
{glyphname = part; export = 0; layers = ({layerId = r;});});}"#;

fn with_source() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("A.glyphs", SOURCE);
    scratch
}

/// Runs the program with only the scratch folder's `bin` on its PATH.
fn run(scratch: &Scratch, words: &str) -> Outcome {
    Outcome(
        scratch
            .command(words)
            .env("PATH", scratch.path("bin"))
            .output()
            .unwrap(),
    )
}

fn json(outcome: &Outcome) -> serde_json::Value {
    serde_json::from_str(&outcome.stdout()).unwrap()
}

#[test]
fn outlines_need_no_compiler_and_hidden_glyphs_come_only_by_name() {
    let scratch = with_source();
    let outcome = run(&scratch, "outline A.glyphs")
        .exits(0)
        .says("A: masters do not match: 1 contour in Bold but 2 in Regular");
    assert!(!outcome.stderr().contains("fontc"));
    let glyphs = &json(&outcome)["glyphs"];
    assert_eq!(glyphs.as_array().unwrap().len(), 1);
    assert_eq!(glyphs[0]["contours"][0][0]["to"][0], 400.5);
    assert_eq!(glyphs[0]["open_contours"][0][0]["to"][0], 9.0);
    assert_eq!(
        json(&run(&scratch, "outline A.glyphs --glyphs part").exits(0))["glyphs"][0]["name"],
        "part"
    );
}

#[test]
fn what_is_unfinished_fails_a_strict_inspection() {
    let outcome = run(&with_source(), "inspect A.glyphs --strict --json").exits(1);
    let findings = &json(&outcome)["glyphs"][0]["findings"];
    assert_eq!(
        [&findings[0]["kind"], &findings[1]["kind"]],
        ["incompatible", "open-contour"]
    );
}

#[test]
fn a_drawing_leaves_an_open_contour_open_and_its_key_names_the_masters() {
    let scratch = with_source();
    run(&scratch, "inspect A.glyphs --text A -o a.svg")
        .exits(0)
        .says("1 contour in Bold but 2 in Regular");
    let svg = scratch.text("a.svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let group = svg
        .descendants()
        .find(|node| node.attribute("class") == Some("open-contours"));
    let data = group
        .unwrap()
        .descendants()
        .find_map(|node| node.attribute("d"))
        .unwrap();
    assert!(data.contains('L') && !data.contains('Z'), "{data}");
}

#[test]
fn without_fontc_text_is_kerned_and_one_line_says_what_is_left_out() {
    let outcome = run(
        &with_source(),
        "render A.glyphs AA --font-size 1000 --format json",
    )
    .exits(0)
    .says("pip install fontc");
    assert_eq!(json(&outcome)["glyphs"][1]["x"], 450.0);
    assert_eq!(outcome.stderr().matches("without features").count(), 1);
}

#[test]
fn an_edited_source_fails_its_snapshots() {
    let scratch = with_source();
    run(&scratch, "snapshot record A.glyphs").exits(0);
    run(&scratch, "snapshot check A.glyphs").exits(0);
    scratch.write("B.glyphs", SOURCE.replace("400.5", "420"));
    run(&scratch, "snapshot check B.glyphs").exits(1);
    run(&scratch, "diff A.glyphs B.glyphs").exits(1);
}

#[test]
fn a_change_in_any_master_counts_and_one_in_a_hidden_glyph_does_not() {
    let scratch = with_source();
    scratch.write("Bold.glyphs", SOURCE.replace("(500,0,l)", "(520,0,l)"));
    let outcome = run(&scratch, "diff A.glyphs Bold.glyphs --json")
        .exits(1)
        .says("features are not compared");
    assert_eq!(json(&outcome)["changed"][0]["name"], "A");
    scratch.write(
        "Part.glyphs",
        SOURCE.replace("{layerId = r;}", "{layerId = r; width = 9;}"),
    );
    run(&scratch, "diff A.glyphs Part.glyphs").exits(0);
    run(&scratch, "diff A.glyphs Part.glyphs --glyphs part").exits(1);
    run(&scratch, "snapshot record A.glyphs").exits(0);
    run(&scratch, "snapshot check Part.glyphs").exits(0);
    run(&scratch, "snapshot check Bold.glyphs").exits(1);
}

#[test]
fn a_source_that_cannot_be_read_is_named_with_its_line() {
    let scratch = Scratch::new();
    scratch.write("A.glyphs", SOURCE.replace("kerningLTR =", "kerningLTR"));
    run(&scratch, "info A.glyphs")
        .exits(2)
        .says("A.glyphs, line 3: expected =");
    run(&scratch, "info Missing.ufo")
        .exits(2)
        .says("no such file");
}

/// The stand-in is run as `fontc SOURCE --output-file FONT --build-dir FOLDER`.
#[cfg(unix)]
fn with_fontc(script: &str) -> Scratch {
    let scratch = with_source();
    scratch.write("script", format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{script}"));
    // A file that this process wrote could still be open in a child of another test, and could then
    // not be run.
    let install = "mkdir bin && cp script bin/fontc && chmod +x bin/fontc";
    let status = std::process::Command::new("sh")
        .args(["-c", install])
        .current_dir(scratch.path(""))
        .status();
    assert!(status.unwrap().success());
    scratch
}

#[test]
#[cfg(unix)]
fn fontc_gets_no_outlines_and_its_warnings_are_passed_on_plainly() {
    let font = crate::support::testdata("fonts/plain.ttf");
    let scratch = with_fontc(&format!(
        r#"cp '{}' "$3"; cp "$1" copy; printf %s "$1" > path
        printf '[2026-01-02T03:04:05Z ThreadId(3) fontir \033[33mWARN\033[0m] no group V\n' >&2"#,
        font.display()
    ));
    let outcome = run(&scratch, "render A.glyphs A --format json")
        .exits(0)
        .says("warning: fontc: no group V\n");
    assert_eq!(json(&outcome)["glyphs"][0]["name"], "A");
    assert!(scratch.text("copy").contains("kerningLTR") && !scratch.text("copy").contains("nodes"));
    let copy = std::path::PathBuf::from(scratch.text("path"));
    assert!(copy.is_absolute() && !copy.parent().unwrap().exists());
}

#[test]
#[cfg(unix)]
fn a_failure_of_fontc_takes_one_line_and_the_text_is_still_set() {
    let log = "[t ThreadId(1) fontc ERROR] FEA parsing failed\n[t ThreadId(1) fontc WARN] error: Expected ;\nin a.fea at 1:33\n  | \n1 | sub A";
    run(
        &with_fontc(&format!("echo '{log}'; exit 1")),
        "render A.glyphs A -o a.png",
    )
    .exits(0)
    .says("without features and mark anchors: fontc says: Expected ; in a.fea at 1:33\n");
    run(&with_fontc("exit 0"), "info A.glyphs")
        .exits(0)
        .says("wrote no font");
}
