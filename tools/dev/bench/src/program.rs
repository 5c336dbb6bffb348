//! The whole program: against hb-view, and on two cores against itself on one.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use crate::Result;
use crate::fonts::Fonts;
use crate::timing::{race, table};

pub fn run(fonts: &Fonts) -> Result<()> {
    if Command::new("hb-view").arg("--version").output().is_err() {
        return Err("hb-view is not on the PATH; run: apt-get install libharfbuzz-bin".into());
    }
    let program = build()?;
    // In memory where there is a place for that, so that the disk is not what gets timed.
    let scratch = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir())?;
    table("The program", &["task", "time", "against", "speed"]);

    let word = ["Hamburgefonstiv", "--font-size=256"];
    against_hb_view(
        &program,
        fonts,
        ("one word at 256 px", &word),
        scratch.path(),
    );
    let text_file = scratch.path().join("page.txt");
    fs::write(&text_file, page_of_text())?;
    let page = [
        &format!("--text-file={}", text_file.display()),
        "--font-size=16",
    ];
    against_hb_view(
        &program,
        fonts,
        ("10,000 characters at 16 px", &page),
        scratch.path(),
    );

    let bitmaps = |jobs: usize, folder: String| {
        let mut command = Command::new(&program);
        command
            .arg("bitmaps")
            .arg(&fonts.cjk.path)
            .arg("--font-size=32")
            .arg(format!("--jobs={jobs}"));
        command.arg("-o").arg(scratch.path().join(folder));
        command
    };
    let seconds = race(2, Duration::ZERO, |entrant, round| {
        finish(&mut bitmaps(2 - entrant, format!("{entrant}-{round}")));
    });
    let (two, one) = (seconds[0], seconds[1]);
    println!(
        "| `bitmaps` of 65,535 glyphs at 32 px on two cores | {two:.2} s | one core: {one:.2} s | {:.2} |",
        one / two
    );

    let few = peak_heap(bitmaps(2, "few".into()).arg("--gids=0-6552"))?;
    let all = peak_heap(&mut bitmaps(2, "all".into()))?;
    println!(
        "\nPeak memory of `bitmaps`, the mapped font aside: {few} kB for 6,553 glyphs, {all} kB for 65,535."
    );
    comparisons(&program, fonts)
}

fn against_hb_view(program: &Path, fonts: &Fonts, (task, args): (&str, &[&str]), folder: &Path) {
    let mut renders = [Command::new(program), Command::new("hb-view")];
    renders[0].arg("render");
    for command in &mut renders {
        command.arg(&fonts.roboto.path).args(args);
        command.arg("-o").arg(folder.join("text.png"));
    }
    let seconds = race(2, Duration::from_secs(3), |entrant, _| {
        finish(&mut renders[entrant])
    });
    let (ours, theirs) = (seconds[0] * 1e3, seconds[1] * 1e3);
    println!(
        "| `render` of {task} | {ours:.1} ms | hb-view: {theirs:.1} ms | {:.2} |",
        theirs / ours
    );
}

/// A hundred lines of a hundred characters of English: the start of the Apache licence.
fn page_of_text() -> String {
    let words = include_str!("../../../../LICENSE-APACHE").split_whitespace();
    let characters: Vec<char> = words
        .flat_map(|word| word.chars().chain([' ']))
        .take(10_000)
        .collect();
    let lines = characters
        .chunks(100)
        .map(|line| line.iter().collect::<String>() + "\n");
    lines.collect()
}

/// `diff` of an unchanged CJK font, and of the two fonts that `ARCGLYPH_DIFF_PAIR` lists as in `PATH`.
fn comparisons(program: &Path, fonts: &Fonts) -> Result<()> {
    table("Comparing fonts", &["`diff` of", "time", "peak memory"]);
    let mut pairs = vec![("an unchanged CJK font", vec![fonts.cjk.path.clone(); 2])];
    let given = env::var_os("ARCGLYPH_DIFF_PAIR");
    pairs.extend(given.map(|list| ("`ARCGLYPH_DIFF_PAIR`", env::split_paths(&list).collect())));
    for (name, paths) in pairs {
        let mut diff = Command::new(program);
        diff.arg("diff").args(paths).stdout(Stdio::null());
        if !matches!(diff.status()?.code(), Some(0 | 1)) {
            return Err(format!("{diff:?} failed").into());
        }
        let seconds = race(1, Duration::from_secs(2), |_, _| {
            diff.status().expect("the program starts");
        });
        let megabytes = peak_heap(&mut diff)? / 1000;
        println!("| {name} | {:.2} s | {megabytes} MB |", seconds[0]);
    }
    Ok(())
}

fn build() -> Result<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
    let cargo = env::var_os("CARGO").unwrap_or("cargo".into());
    let build = ["build", "--quiet", "--release", "--target-dir", "target"];
    if !Command::new(cargo)
        .args(build)
        .current_dir(&root)
        .status()?
        .success()
    {
        return Err("the program does not build".into());
    }
    Ok(root.join("target/release/arcglyph"))
}

fn finish(command: &mut Command) {
    let output = command.output().expect("the program starts");
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// The most anonymous memory, in kB, that Linux reports while the command runs.
fn peak_heap(command: &mut Command) -> Result<u64> {
    let mut child = command.stderr(Stdio::null()).spawn()?;
    let mut peak = 0;
    while child.try_wait()?.is_none() {
        thread::sleep(Duration::from_millis(2));
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let now = status.lines().find_map(|line| {
            line.strip_prefix("RssAnon:")?
                .trim_end_matches("kB")
                .trim()
                .parse()
                .ok()
        });
        peak = peak.max(now.unwrap_or(0));
    }
    Ok(peak)
}
