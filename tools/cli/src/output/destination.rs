//! Files that are written whole or not at all, and a standard output that may be closed.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, bail};
use arcglyph::internal::{Draft, SIGNATURE_LENGTH, starts_a_font};
use serde::Serialize;

use arcglyph_source::is_source;

const BUFFER_SIZE: usize = 64 << 10;

/// The real paths of the files that this run has read.
fn inputs() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps [`write_file`] from replacing this file, under any of its names.
pub fn protect_input(path: &Path) {
    inputs().extend(fs::canonicalize(path));
}

/// The value of `-o`: a file, or `-` for standard output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    Stdout,
    File(PathBuf),
}

impl From<std::ffi::OsString> for Destination {
    fn from(word: std::ffi::OsString) -> Self {
        if word == "-" {
            Self::Stdout
        } else {
            Self::File(word.into())
        }
    }
}

impl Destination {
    /// The file's extension in lower case.
    pub fn extension(&self) -> Option<String> {
        match self {
            Self::Stdout => None,
            Self::File(path) => Some(path.extension()?.to_string_lossy().to_lowercase()),
        }
    }

    /// Sends `bytes` here. If that fails, a file keeps its old contents.
    pub fn write_bytes(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write(|out| Ok(out.write_all(bytes.as_ref())?))
    }

    /// Sends what `write` produces here. If it fails, a file keeps its old contents.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        match self {
            Self::Stdout => print(write),
            Self::File(path) => write_file(path, write),
        }
    }
}

/// Writes to standard output. A reader that leaves early, as `head` does, is no error: `write`
/// is cut short and the command goes on to its own exit status.
pub fn print(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = Watched::new(io::stdout().lock());
    let result = out.fill(write);
    match out.failure {
        Some(failure) if failure.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Some(failure) => Err(failure).context("cannot write to standard output"),
        None => result,
    }
}

/// Prints `value` as one line of JSON.
pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        Ok(writeln!(out)?)
    })
}

/// Writes a file beside `path`, then renames it: a reader sees the old file or the whole new one.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let cannot_write = || format!("cannot write {}", path.display());
    if path.is_dir() {
        bail!("{}: it is a folder", cannot_write());
    }
    if path.is_file() {
        if is_a_font(path) {
            bail!("{}: it is a font, and would be lost", cannot_write());
        }
        if fs::canonicalize(path).is_ok_and(|real| inputs().contains(&real)) {
            bail!("{}: it is an input, and would be lost", cannot_write());
        }
    }
    let draft = Draft::new(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
        _ => error,
    });
    let mut draft = draft.with_context(cannot_write)?;
    Watched::new(&mut draft).fill_or(write, cannot_write)?;
    let committed = draft.commit().map_err(|error| match error.raw_os_error() {
        // "Access is denied" and "sharing violation", which Windows gives while a viewer shows the old file.
        Some(5 | 32) if cfg!(windows) => {
            io::Error::other("it is open in another program, or read-only")
        }
        _ => error,
    });
    committed.with_context(cannot_write)
}

/// No command writes a font or a source, so one as the output is a slip among the arguments.
fn is_a_font(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(path)
        .and_then(|file| file.take(SIGNATURE_LENGTH as u64).read_to_end(&mut start));
    is_source(path) || read.is_ok() && starts_a_font(&start)
}

/// A writer that remembers its own failure, to tell it from an error in making the contents.
struct Watched<W> {
    inner: W,
    failure: Option<io::Error>,
}

impl<W: Write> Watched<W> {
    fn new(inner: W) -> Self {
        Self {
            inner,
            failure: None,
        }
    }

    fn fill(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut buffered = BufWriter::with_capacity(BUFFER_SIZE, self);
        write(&mut buffered)?;
        Ok(buffered.flush()?)
    }

    fn fill_or(
        mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
        cannot_write: impl FnOnce() -> String,
    ) -> Result<()> {
        let result = self.fill(write);
        match self.failure {
            Some(failure) => Err(failure).with_context(cannot_write),
            None => result,
        }
    }

    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| {
            let kind = error.kind();
            if kind != io::ErrorKind::Interrupted {
                self.failure = Some(error);
            }
            kind.into()
        })
    }
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.inner.write(bytes);
        self.watch(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.inner.flush();
        self.watch(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.png");
        fs::write(&path, "old").unwrap();
        let result = write_file(&path, |out| {
            out.write_all(&[0; 3 * BUFFER_SIZE])?;
            bail!("no more")
        });
        assert_eq!(result.unwrap_err().to_string(), "no more");
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
