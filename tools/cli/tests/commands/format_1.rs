//! A store that the first release wrote. Never record it again: every version must go on reading
//! these very bytes.

use serde_json::json;

use crate::support::{Scratch, column, files_below, testdata};

pub fn with_format_1_store() -> Scratch {
    let scratch = Scratch::new();
    for (name, bytes) in files_below(&testdata("snapshots/format-1")) {
        scratch.write(&format!("snapshots/{name}"), bytes);
    }
    scratch
}

#[test]
fn an_upgrade_keeps_the_settings_and_accepts_nothing() {
    let scratch = with_format_1_store();
    let settings = scratch.json("snapshots/manifest.json")["settings"].take();
    scratch
        .ok("snapshot check @release-1.ttf")
        .says("snapshot upgrade release-1.ttf --dir snapshots");
    scratch.refuses(
        "snapshot upgrade @release-2.ttf",
        "accept the changes first",
    );
    scratch.ok("snapshot upgrade @release-1.ttf");
    let manifest = scratch.json("snapshots/manifest.json");
    assert_eq!(
        (&manifest["format"], &manifest["settings"]),
        (&json!(2), &settings)
    );
    assert!(!scratch.path("snapshots/glyphs.jsonl").exists());
    let kerned = scratch
        .run("snapshot check @release-1-kerned.ttf --json")
        .exits(1)
        .json();
    assert_eq!(column(&kerned["font_changes"], "kind"), json!(["kerning"]));
}

#[test]
fn a_format_1_store_opens_and_tells_the_releases_apart() {
    let scratch = with_format_1_store();
    assert_eq!(scratch.json("snapshots/manifest.json")["format"], 1);
    scratch.ok("snapshot check @release-1.ttf");

    let kerned = scratch
        .run("snapshot check @release-1-kerned.ttf --json")
        .exits(1)
        .json();
    assert_eq!(column(&kerned["lines"], "text"), json!(["Ao"]));

    let second = scratch
        .run("snapshot check @release-2.ttf --json")
        .exits(1)
        .json();
    assert_eq!(
        column(&second["changed"], "name"),
        json!(["</script><b>", "o", "x", "a"])
    );
    assert_eq!(second["changed"][0]["moved"], 30.0);
    assert_eq!(column(&second["removed"], "name"), json!(["z"]));

    scratch.ok("snapshot accept @release-2.ttf --glyphs o --lines");
    scratch.ok("snapshot check @release-2.ttf --glyphs o,A");
}
