//! What all commands share, and the small commands.

use serde_json::json;

use crate::support::{Scratch, column};

#[test]
fn an_error_names_the_file_and_the_cause() {
    let scratch = Scratch::new();
    scratch.write("empty.ttf", "");
    scratch.write("page.ttf", "<!DOCTYPE html>");
    scratch.write("folder.otf/file", "");
    scratch.refuses("info missing.ttf", "missing.ttf: there is no such file");
    scratch.refuses("info empty.ttf", "empty.ttf: the file is empty");
    scratch.refuses("info page.ttf", "page.ttf: not a font");
    scratch.refuses("info folder.otf", "folder.otf is a folder");
    scratch.refuses("info Qqqq_Zzzz", "no installed family");
    scratch.refuses("info sampel", "sample");
    scratch.refuses("outline @bitmaps-only.ttf --gids 2", "colour bitmaps");
}

#[test]
fn an_unknown_choice_lists_what_exists() {
    let scratch = Scratch::new();
    scratch.refuses("info @variable.ttf --variations wdth=90", "wght");
    scratch.refuses("info @variable.ttf --instance Black", "Light, Semi Bold");
    scratch.refuses("info @collection.ttc --face-index 2", "Arc Test Dot");
    scratch.refuses("outline @plain.ttf --gids 2-9", "0 to 3");
    scratch.refuses("outline @plain.ttf --glyphs spaec", "space");
    scratch.refuses("outline @plain.ttf --text Q", "U+0051");
}

#[test]
fn a_value_outside_its_axis_warns() {
    let outcome = Scratch::new()
        .ok("info @variable.ttf --variations wght=2000 --json")
        .says("100 to 900");
    assert_eq!(outcome.json()["axes"][0]["value"], 900.0);
}

#[test]
fn a_font_is_never_written_over() {
    let scratch = Scratch::new();
    scratch.refuses(
        "outline sample --text a --format json -o @plain.ttf",
        "it is a font",
    );
    scratch.ok("info plain.ttf");

    let apple = [b"true", &scratch.read("plain.ttf")[4..]].concat();
    for (name, contents) in [
        ("apple.ttf", &apple[..]),
        ("old.pfb", b"\x80\x01\x10\0\0\0%!PS-AdobeFont-1.0"),
        ("Family.glyphs", b"{}"),
    ] {
        scratch.write(name, contents);
        scratch.refuses(
            &format!("render sample A --format png -o {name}"),
            "it is a font",
        );
        assert_eq!(scratch.read(name), contents);
    }
}

#[cfg(unix)]
#[test]
fn an_output_that_is_a_link_stays_one() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("real.png", scratch.path("link.png")).unwrap();
    scratch.ok("render sample A -o link.png");
    assert!(scratch.path("link.png").is_symlink() && scratch.image("real.png").width() > 100);
}

#[test]
fn hb_views_spellings_are_taken() {
    let scratch = Scratch::new();
    let weight = |flags| {
        scratch
            .ok(&format!("info @variable.ttf --json {flags}"))
            .json()["axes"][0]["value"]
            .clone()
    };
    assert_eq!(weight("--variations wght700"), 700.0);
    assert_eq!(weight("--variations wght=300,"), 300.0);
    assert_eq!(weight("--variations="), 400.0);
    assert_eq!(weight("--face-index 131072"), 650.0);
    scratch.refuses(
        "info @variable.ttf --face-index 0x30000",
        "2 named instances",
    );

    let first = |flags| {
        scratch
            .ok(&format!("render sample ab --format json {flags}"))
            .json()["glyphs"][0]["name"]
            .clone()
    };
    assert_eq!(first("--direction r --language en-US.UTF-8"), "b");
    assert_eq!(first("--direction= --language= --script="), "a");
}

#[test]
fn a_file_goes_before_the_sample() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.ok("info sample --json").json()["family"],
        "DejaVu Sans"
    );
    scratch.write("sample", dejavu::serif::regular());
    assert_eq!(
        scratch.ok("info sample --json").json()["family"],
        "DejaVu Serif"
    );
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let said = Scratch::new().run("info a\x1b[2J.ttf").exits(2).stderr();
    assert!(
        said.contains(r"a\u{1b}[2J.ttf") && !said.contains('\x1b'),
        "{said}"
    );
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_status() {
    let scratch = Scratch::new();
    let commands = [
        ("outline sample", 0),
        ("render sample A", 0),
        ("completions zsh", 0),
        ("diff @release-1.ttf @release-2.ttf", 1),
    ];
    for (words, status) in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = scratch.command(words).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), &*output.stderr),
            (Some(status), &b""[..]),
            "{words}"
        );
    }
}

#[test]
fn info_shows_a_variable_font() {
    insta::assert_snapshot!(
        Scratch::new()
            .ok("info @variable.ttf --instance Semi_Bold")
            .stdout()
    );
}

#[test]
fn info_lists_faces_and_ranges() {
    let facts = Scratch::new().ok("info @collection.ttc --json").json();
    assert_eq!(column(&facts["faces"], "style"), json!(["Regular", "Dot"]));
    assert_eq!(facts["characters"]["ranges"], json!([[32, 32], [65, 66]]));
}

#[test]
fn the_program_documents_itself() {
    let scratch = Scratch::new();
    for command in [
        "",
        "render",
        "bitmaps",
        "outline",
        "info",
        "diff",
        "snapshot",
        "snapshot accept",
    ] {
        assert!(
            scratch
                .ok(&format!("{command} --help"))
                .stdout()
                .contains("Examples:\n  "),
            "{command}"
        );
    }
    assert!(
        scratch
            .ok("completions bash")
            .stdout()
            .contains("--font-size")
    );
    assert!(scratch.ok("license").stdout().contains("Bitstream"));
    assert!(scratch.ok("man").stdout().contains(".TH arcglyph 1"));
    scratch.ok("man -o man");
    assert!(
        scratch
            .text("man/arcglyph-snapshot-check.1")
            .contains("threshold")
    );
}

#[test]
fn wrong_endings_are_refused_and_inputs_are_kept() {
    let scratch = Scratch::new();
    let diff = "diff @plain.ttf @plain.ttf";
    scratch.refuses(&format!("{diff} --report r.json"), "name it .html");
    scratch.refuses("snapshot check sample --report r.json", "name it .html");
    scratch.refuses(
        "outline sample --text a -o o.png",
        "name it .json, .obj or .svg",
    );
    scratch.write("words", "A");
    scratch.refuses(
        &format!("{diff} --text-file words --report ./words"),
        "it is an input",
    );
    scratch.refuses("render sample --text-file words -o words", "it is an input");
    assert_eq!(scratch.text("words"), "A");
    assert_eq!(scratch.files("").len(), 2);
}
