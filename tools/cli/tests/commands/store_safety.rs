//! Stores that are damaged, foreign, from another version, or caught half written.

use std::fs;
use std::time::Duration;

use serde_json::{Value, json};

use crate::format_1::with_format_1_store;
use crate::snapshot::recorded;
use crate::support::{Scratch, column};

fn edit_manifest(scratch: &Scratch, edit: impl FnOnce(&mut Value)) {
    let mut manifest = scratch.json("snapshots/manifest.json");
    edit(&mut manifest);
    scratch.write("snapshots/manifest.json", manifest.to_string());
}

#[test]
fn any_file_of_the_record_cut_altered_or_lost_is_damage() {
    damage_each_file(&with_format_1_store(), true);
    damage_each_file(&recorded(""), false);
}

fn damage_each_file(scratch: &Scratch, is_format_1: bool) {
    let files = scratch
        .files("snapshots")
        .into_iter()
        .filter(|(name, _)| !name.starts_with('.') && (is_format_1 || !name.ends_with(".png")));
    let files: Vec<_> = files
        .map(|(name, bytes)| (format!("snapshots/{name}"), bytes))
        .collect();
    assert!(files.len() >= 4);
    for (name, bytes) in files {
        let mut altered = bytes.clone();
        altered[bytes.len() / 2] ^= 0x80;
        for damaged in [
            Some(&bytes[..bytes.len() / 2]),
            Some(&altered),
            Some(&[]),
            None,
        ] {
            match damaged {
                Some(damaged) => scratch.write(&name, damaged),
                None => fs::remove_file(scratch.path(&name)).unwrap(),
            }
            scratch.refuses("snapshot check @release-1.ttf", "is damaged");
            scratch.refuses("snapshot accept @release-2.ttf", "is damaged");
        }
        if is_format_1 {
            scratch.write(&name, bytes);
        } else {
            scratch.ok("snapshot record @release-1.ttf");
            assert!(scratch.read(&name) == bytes, "recording mends {name}");
        }
    }
}

#[test]
fn a_manifest_that_would_check_less_is_damage() {
    fn pages(manifest: &mut Value) -> &mut Value {
        let key = if manifest["format"] == 1 {
            "pages"
        } else {
            "glyph_pages"
        };
        &mut manifest[key]
    }
    let edits: [fn(&mut Value); 5] = [
        |manifest| *pages(manifest) = json!([]),
        |manifest| pages(manifest)[0] = json!("../../elsewhere"),
        |manifest| manifest["locations"] = json!([]),
        |manifest| manifest["settings"]["font_sizes"] = json!([17.0]),
        |manifest| manifest["settings"]["lines"] = json!([]),
    ];
    for edit in edits {
        for scratch in [
            with_format_1_store(),
            recorded("--font-size 17,32 --text-file words.txt"),
        ] {
            edit_manifest(&scratch, edit);
            scratch.refuses("snapshot check @release-1.ttf", "is damaged");
        }
    }
}

#[test]
fn a_later_format_is_neither_read_nor_replaced() {
    let scratch = recorded("");
    edit_manifest(&scratch, |manifest| manifest["format"] = json!(3));
    let before = scratch.files("snapshots");
    for command in ["check", "accept", "record"] {
        scratch.refuses(
            &format!("snapshot {command} @release-1.ttf"),
            "format 3, from a later arcglyph",
        );
    }
    assert!(scratch.files("snapshots") == before);
}

#[test]
fn another_folder_is_left_alone() {
    let scratch = Scratch::new();
    scratch.write("site/manifest.json", r#"{"name": "mine"}"#);
    let before = scratch.files("site");
    scratch.refuses(
        "snapshot record @plain.ttf --dir site",
        "not a snapshot store",
    );
    scratch.refuses(
        "snapshot record @plain.ttf --dir site/manifest.json",
        "not a snapshot store",
    );
    scratch.refuses("snapshot accept @plain.ttf --dir site", "no snapshot store");
    scratch.refuses("snapshot check @plain.ttf --dir nowhere", "snapshot record");
    assert!(scratch.files("site") == before && !scratch.path("nowhere").exists());
}

#[test]
fn the_users_files_in_a_store_survive() {
    let scratch = recorded("");
    for name in ["snapshots/README.md", "snapshots/pages/sketch.png"] {
        scratch.write(name, "mine");
        scratch.ok("snapshot record @plain.ttf");
        assert_eq!(scratch.text(name), "mine");
    }
}

/// Stands in for a store from another version, which drew each pixel up to two levels differently
/// and took its fingerprints another way.
#[test]
fn a_format_1_store_from_another_rasterizer_still_passes() {
    let scratch = with_format_1_store();
    let mut dice = fastrand::Rng::with_seed(1);
    for (name, bytes) in scratch.files("snapshots/pages") {
        let path = format!("snapshots/pages/{name}");
        if name.ends_with(".png") {
            let mut sheet = image::load_from_memory(&bytes).unwrap().into_luma8();
            sheet
                .iter_mut()
                .for_each(|level| *level = level.saturating_add_signed(dice.i8(-2..=2)));
            sheet.save(scratch.path(&path)).unwrap();
        } else {
            let table = scratch.text(&path);
            let mut rows = table.split(r#""fingerprint":""#);
            let head = rows.next().unwrap().to_owned();
            scratch.write(
                &path,
                rows.fold(head, |all, row| all + r#""fingerprint":"0"# + &row[16..]),
            );
        }
        let checksum = format!(
            "{:016x}",
            twox_hash::XxHash3_64::oneshot(&scratch.read(&path))
        );
        edit_manifest(&scratch, |manifest| {
            manifest["files"][format!("pages/{name}")] = json!(checksum)
        });
    }
    assert_eq!(
        scratch.ok("snapshot check @release-1.ttf --json").json()["below_threshold"],
        9
    );
    let strict = scratch
        .run("snapshot check @release-1.ttf --threshold 2 --json")
        .exits(1)
        .json();
    // The release that recorded the store drew two glyphs a level differently already.
    assert_eq!(
        column(&strict["changed"], "worst_pixel"),
        json!([3, 3, 2, 2, 2, 2, 2, 2, 2])
    );
}

#[test]
fn a_store_with_other_fingerprints_still_passes() {
    for flags in ["", "--no-outlines"] {
        let scratch = Scratch::new();
        scratch.ok(&format!("snapshot record sample --gids 36-70 {flags}"));
        for name in scratch
            .files("snapshots/pages")
            .keys()
            .filter(|name| name.ends_with(".jsonl"))
        {
            let (path, key) = (format!("snapshots/pages/{name}"), r#""fingerprint":""#);
            let page = scratch.text(&path);
            let mut rows = page.split(key);
            let head = rows.next().unwrap().to_owned();
            scratch.write(
                &path,
                rows.fold(head, |all, row| all + key + "0" + &row[16..]),
            );
        }
        assert_eq!(
            scratch
                .ok("snapshot check sample --threshold 2 --json")
                .json()["below_threshold"],
            35
        );
    }
}

fn with_two_fonts() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("old.ttf", dejavu::sans_mono::regular());
    scratch.write("new.ttf", dejavu::sans_mono::bold());
    scratch.ok("snapshot record old.ttf --gids 4-300 --font-size 32");
    scratch
}

/// Kills a command so many milliseconds after it has begun to write the store.
fn kill_while_writing(scratch: &Scratch, command: &str, delay: u64) {
    let mut child = scratch.command(command).spawn().unwrap();
    while !scratch.path("snapshots/.staging").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(200));
    }
    std::thread::sleep(Duration::from_millis(delay));
    child.kill().unwrap();
    child.wait().unwrap();
}

/// The unit tests of the transaction stop at every step; this kills the real program.
#[test]
fn a_killed_write_leaves_the_old_store_or_the_new() {
    let scratch = with_two_fonts();
    let passes = |font| {
        scratch
            .run(&format!("snapshot check {font} --text Aa0"))
            .0
            .status
            .code()
            .unwrap()
    };
    let mut fonts = ["old.ttf", "new.ttf"];
    for delay in [0, 1, 4, 16, 32, 64, 128] {
        let _ = fs::remove_dir_all(scratch.path("snapshots/.staging"));
        kill_while_writing(&scratch, &format!("snapshot accept {}", fonts[1]), delay);
        match fonts.map(passes) {
            [0, 1] => {}
            [1, 0] => fonts.reverse(),
            statuses => panic!("neither store is whole: {statuses:?}"),
        }
        scratch.ok(&format!("snapshot check {}", fonts[0]));
    }
}

#[test]
fn a_killed_upgrade_leaves_a_store_of_either_format() {
    for delay in [0, 1, 2, 4, 8] {
        let scratch = with_format_1_store();
        kill_while_writing(&scratch, "snapshot upgrade @release-1.ttf", delay);
        scratch.ok("snapshot check @release-1.ttf");
        scratch.run("snapshot check @release-2.ttf").exits(1);
        scratch.ok("snapshot upgrade @release-1.ttf");
        assert!(
            !scratch
                .ok("snapshot check @release-1.ttf")
                .stderr()
                .contains("format 1")
        );
    }
}

/// A limit on the size of files makes writes fail part-way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_store() {
    let scratch = with_two_fonts();
    let before = scratch.files("snapshots");
    for command in ["accept new.ttf", "record new.ttf --gids 4-300"] {
        let script = format!("trap '' XFSZ; ulimit -f 16; exec \"$0\" snapshot {command}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, crate::support::PROGRAM])
            .current_dir(scratch.path(""))
            .output();
        crate::support::Outcome(output.unwrap())
            .exits(2)
            .says("cannot write snapshots");
        assert!(scratch.files("snapshots") == before);
    }
}
