//! Runs the fontc program on a copy, and turns its log into plain lines.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use arcglyph::Font;

use super::Copy;
use crate::limits::MAX_COMPILE_SECONDS;

/// One slip, such as a deleted kerning group, can cause hundreds.
const MOST_WARNINGS: usize = 8;

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Has this fontc run, in place of the one on the `PATH`. Only the first call counts.
pub fn use_fontc(program: PathBuf) {
    PROGRAM.get_or_init(|| program);
}

/// The font and the compiler's warnings, or else why there is no font.
pub(super) fn compile(copy: &Copy) -> Result<(Font<'static>, Vec<String>), String> {
    let cannot_write = |error| format!("a temporary folder cannot be written ({error})");
    let folder = tempfile::Builder::new()
        .prefix("arcglyph-")
        .tempdir()
        .map_err(cannot_write)?;
    let folder = folder.path();
    write(copy, folder).map_err(cannot_write)?;
    let status = match run(&copy.main, folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err("fontc is not on the PATH; `pip install fontc` installs it".into());
        }
        other => other.map_err(|error| format!("fontc cannot be run ({error})"))?,
    };
    let status = status.ok_or(format!(
        "fontc was stopped after {MAX_COMPILE_SECONDS} seconds"
    ))?;
    let log =
        String::from_utf8_lossy(&fs::read(folder.join("log")).unwrap_or_default()).into_owned();
    let real = |message: String| {
        let message = message.replace(
            &format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR),
            "",
        );
        copy.real_names
            .iter()
            .fold(message, |message, (own, real)| message.replace(own, real))
    };
    let mut entries = entries(&log);
    if !status.success() {
        // A fault in the features is logged as a warning, after a line that only counts them.
        let detailed = entries
            .iter()
            .position(|(_, message)| message.starts_with("error: "));
        let cause = detailed.or(entries.iter().position(|&(is_error, _)| is_error));
        return Err(
            match cause.map(|place| real(entries.swap_remove(place).1)) {
                Some(cause) => format!(
                    "fontc says: {}",
                    shortened(cause.trim_start_matches("error: "))
                ),
                None => format!("fontc failed ({status})"),
            },
        );
    }
    let bytes = fs::read(folder.join("layout.ttf")).map_err(|_| "fontc wrote no font")?;
    let font = Font::from_owned(bytes, 0)
        .map_err(|error| format!("fontc's font cannot be read ({error})"))?;
    let warnings = entries
        .into_iter()
        .map(|(_, message)| format!("fontc: {}", shortened(&real(message))));
    // fontc's threads log in any order.
    let warnings: std::collections::BTreeSet<_> = warnings.collect();
    let more = warnings
        .len()
        .checked_sub(MOST_WARNINGS)
        .filter(|&more| more > 0);
    let more = more.map(|more| format!("fontc: and {more} more, which compiling the source shows"));
    Ok((
        font,
        warnings
            .into_iter()
            .take(MOST_WARNINGS)
            .chain(more)
            .collect(),
    ))
}

fn write(copy: &Copy, folder: &Path) -> io::Result<()> {
    for (name, text) in &copy.files {
        let path = folder.join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, text)?;
    }
    Ok(())
}

/// `None` if it takes too long.
fn run(source: &str, folder: &Path) -> io::Result<Option<ExitStatus>> {
    let log = File::create(folder.join("log"))?;
    let program = PROGRAM.get().map_or(Path::new("fontc"), PathBuf::as_path);
    let child = Command::new(program)
        .arg(folder.join(source))
        .arg("--output-file")
        .arg(folder.join("layout.ttf"))
        .arg("--build-dir")
        .arg(folder.join("build"))
        .arg("--no-production-names")
        .env("NO_COLOR", "1")
        .env_remove("RUST_LOG")
        .stdin(Stdio::null())
        .stdout(log.try_clone()?)
        .stderr(log)
        .spawn()?;
    wait(child, Duration::from_secs(MAX_COMPILE_SECONDS))
}

fn wait(mut child: Child, patience: Duration) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while start.elapsed() < patience {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill()?;
    child.wait().map(|_| None)
}

/// Each entry of the log as one line, and whether it is an error. An entry starts as in
/// `[2026-01-02T03:04:05Z ThreadId(1) fontc WARN] text`, and may go on to quote the feature file.
fn entries(log: &str) -> Vec<(bool, String)> {
    let mut entries: Vec<(bool, String)> = Vec::new();
    for line in log.lines().map(without_colors) {
        let is_quotation = line
            .trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit())
            .starts_with('|');
        let headed = line
            .strip_prefix('[')
            .and_then(|rest| rest.split_once("] "));
        match (headed, entries.last_mut()) {
            (Some((head, text)), _) => entries.push((head.ends_with("ERROR"), text.into())),
            _ if is_quotation || line.trim().is_empty() || line.starts_with("note: run with") => {}
            // A panic has no heading, and its first line gives only a thread and a place in fontc.
            _ if line.starts_with("thread '") => entries.push((true, "it crashed:".into())),
            _ if line.starts_with("error: ") || line.starts_with("warning: ") => {
                entries.push((line.starts_with('e'), line))
            }
            // The features of a Glyphs file are in no file of their own, so their place says nothing.
            _ if line.starts_with("in  at ") => {}
            (None, Some((_, text))) => text.extend([" ", line.trim()]),
            (None, None) => entries.push((true, line)),
        }
    }
    entries
}

fn without_colors(line: &str) -> String {
    let mut pieces = line.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    pieces.fold(first.into(), |plain, piece| {
        plain + piece.split_once('m').map_or(piece, |(_, rest)| rest)
    })
}

/// fontc sometimes prints a whole data structure.
fn shortened(message: &str) -> String {
    const MOST_CHARACTERS: usize = 300;
    match message.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &message[..end]),
        None => message.into(),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_compiler_that_hangs_is_stopped() {
        let child = Command::new("sleep").arg("600").spawn().unwrap();
        assert_eq!(wait(child, Duration::from_millis(10)).unwrap(), None);
    }
}
