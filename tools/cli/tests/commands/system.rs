//! What differs between operating systems: paths, shells, open files and locks.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use crate::snapshot::recorded;
use crate::support::{Outcome, PROGRAM, Scratch, testdata};

/// Runs a line as a user would paste it, with the program's folder as the `PATH`.
fn paste(scratch: &Scratch, line: &str) -> Outcome {
    #[cfg(unix)]
    let mut shell = Command::new("/bin/sh");
    #[cfg(unix)]
    shell.args(["-c", line]);
    #[cfg(windows)]
    let mut shell = Command::new("cmd");
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(shell.arg("/c"), line);

    shell.env("PATH", Path::new(PROGRAM).parent().unwrap());
    Outcome(shell.current_dir(scratch.path("")).output().unwrap())
}

#[test]
fn a_suggested_command_can_be_pasted() {
    let separator = std::path::MAIN_SEPARATOR;
    for (font, folder) in [
        ("Łódź's Sans.ttf", format!("my store{separator}")),
        ("-A&B.ttf", format!("@a,b{separator}(c);d^")),
    ] {
        let scratch = Scratch::new();
        let snapshot = |action: &str, release: &str| {
            fs::copy(testdata("fonts").join(release), scratch.path(font)).unwrap();
            let mut command = scratch.command("snapshot");
            command.args([action, "--dir", &folder, "--", font]);
            Outcome(command.output().unwrap())
        };
        snapshot("record", "release-1.ttf").exits(0);
        let advice = snapshot("check", "release-2.ttf").exits(1).stderr();
        let accept = &advice[advice.find("arcglyph snapshot accept").unwrap()..];
        paste(&scratch, accept.lines().next().unwrap()).exits(0);
        snapshot("check", "release-2.ttf").exits(0);
    }
}

#[test]
fn a_path_may_be_absolute_long_and_not_ascii() {
    let scratch = Scratch::new();
    // Past the 260 characters of Windows' older calls.
    let folder = ["Schriften für 東京"; 18].join("/");
    scratch.write(&format!("{folder}/a.ttf"), dejavu::serif::regular());
    let [font, picture] = ["a.ttf", "a.png"].map(|name| scratch.path(&folder).join(name));
    let mut command = scratch.command("render --text A");
    Outcome(command.arg(font).arg("-o").arg(picture).output().unwrap()).exits(0);
    assert!(scratch.image(&format!("{folder}/a.png")).width() > 100);
}

#[test]
fn an_input_is_known_in_another_case_where_the_file_system_ignores_case() {
    let scratch = Scratch::new();
    scratch.write("words.svg", "A");
    let status = if scratch.path("WORDS.svg").exists() {
        2
    } else {
        0
    };
    scratch
        .run("render sample --text-file words.svg -o WORDS.svg")
        .exits(status);
    assert_eq!(scratch.text("words.svg"), "A");
}

#[test]
fn an_output_can_be_thrown_away() {
    let nowhere = if cfg!(windows) { "NUL" } else { "/dev/null" };
    let scratch = Scratch::new();
    scratch.ok(&format!("render sample A -o {nowhere}"));
    assert!(scratch.files("").is_empty());
}

#[test]
fn an_output_that_a_viewer_holds_is_replaced_or_left_whole() {
    let scratch = Scratch::new();
    scratch.write("a.png", "old");
    let mut options = File::options();
    // As most Windows programs open a file: others may read it, and no more.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
    let viewer = options.read(true).open(scratch.path("a.png")).unwrap();

    if cfg!(windows) {
        scratch.refuses("render sample A -o a.png", "open in another program");
    } else {
        scratch.ok("render sample A -o a.png");
    }
    assert_eq!(std::io::read_to_string(viewer).unwrap(), "old");
    assert_eq!(scratch.files("").len(), 1);
    scratch.ok("render sample A -o a.png");
    assert!(scratch.image("a.png").width() > 100);
}

#[test]
fn readers_share_a_store_and_a_writer_waits_for_them() {
    let scratch = recorded("");
    let locked = |lock: fn(&File) -> std::io::Result<()>| {
        let file = File::open(scratch.path("snapshots/.lock")).unwrap();
        lock(&file).unwrap();
        file
    };
    let waits_for = |lock: File, words: &str| {
        let mut child = scratch.command(words).spawn().unwrap();
        let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(messages.any(|line| line.unwrap().contains("Waiting for another arcglyph")));
        assert!(child.try_wait().unwrap().is_none());
        drop(lock);
        Outcome(child.wait_with_output().unwrap()).exits(0);
    };

    let reader = locked(File::lock_shared);
    scratch.ok("snapshot check @release-1.ttf");
    waits_for(reader, "snapshot accept @release-2.ttf");
    waits_for(locked(File::lock), "snapshot check @release-2.ttf");
}
