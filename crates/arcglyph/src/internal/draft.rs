//! Files that are written whole or not at all.

use alloc::borrow::ToOwned;
use core::sync::atomic::{AtomicU64, Ordering};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf, Prefix};
use std::process;

/// Linux gives up after as many.
const MAX_LINKS: usize = 40;

/// The new contents of a file. They go to a hidden file beside it, which [`commit`](Self::commit)
/// renames, so a reader sees the old file or the whole new one. Dropped before that, it leaves no trace.
///
/// A symbolic link stays a link, and what it points to is replaced. A device or a pipe is written
/// to directly.
#[derive(Debug)]
pub struct Draft {
    file: File,
    /// The hidden file, and the one that it is to replace.
    rename: Option<(PathBuf, PathBuf)>,
}

impl Draft {
    /// Starts on a file at `path`.
    pub fn new(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) || is_windows_device(path) {
            let file = File::options().write(true).open(path)?;
            return Ok(Self { file, rename: None });
        }
        let target = follow_links(path)?;
        let (file, hidden) = create_beside(&target)?;
        if let Some(old) = old {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(old.permissions());
        }
        Ok(Self {
            file,
            rename: Some((hidden, target)),
        })
    }

    /// Puts what was written in place.
    pub fn commit(mut self) -> io::Result<()> {
        if let Some((hidden, target)) = &self.rename {
            fs::rename(hidden, target)?;
            self.rename = None;
        }
        Ok(())
    }
}

/// Whether this is a name such as `NUL` or `\\.\pipe\x`, of which Windows may give no metadata.
fn is_windows_device(path: &Path) -> bool {
    let is_device = |path: PathBuf| match path.components().next() {
        // A device whose name ends in a colon is a drive.
        Some(Component::Prefix(prefix)) => {
            matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.to_string_lossy().ends_with(':'))
        }
        _ => false,
    };
    cfg!(windows) && std::path::absolute(path).is_ok_and(is_device)
}

/// Unlike `fs::canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);
    loop {
        let number = NEXT_NUMBER.fetch_add(1, Ordering::Relaxed);
        let hidden = target.with_file_name(format!(".arcglyph-{}-{number}", process::id()));
        match File::create_new(&hidden) {
            // A process with the same id was killed here.
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((created?, hidden)),
        }
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some((hidden, _)) = &self.rename {
            // The error that led here is the one to report.
            let _ = fs::remove_file(hidden);
        }
    }
}
