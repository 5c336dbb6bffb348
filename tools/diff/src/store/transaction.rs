//! Changing many files of a folder as one step, whenever the program is killed.
//!
//! New files gather in `.staging`, which readers ignore. One rename, to `.pending`, commits them:
//! from then on a reader takes a file from `.pending` if it is there. The files are then moved to
//! their places one by one, which changes nothing that a reader sees. Files keep their names, so
//! git and review tools show a changed picture beside its old self.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::event::{Event, Listener};

const LOCK: &str = ".lock";
const STAGING: &str = ".staging";
const PENDING: &str = ".pending";

/// The one subfolder. A file's name is relative to the store, with `/` after this.
pub const PAGES: &str = "pages";

/// What git should leave out.
pub const GIT_IGNORE: &str = "/.lock\n/.staging\n";

/// Names that do not make a folder somebody else's.
const HOUSEKEEPING: [&str; 5] = [LOCK, STAGING, ".gitkeep", ".DS_Store", "Thumbs.db"];

/// A folder as its last committed write left it, locked against other writers.
#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
    lock: Option<File>,
}

impl Folder {
    /// Opens a folder to read one file. Several could come from different writes.
    pub fn unlocked(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            lock: None,
        }
    }

    /// Opens a folder without writing anything into it.
    pub fn for_reading(root: &Path, listener: &Listener) -> Self {
        // With no lock file, no writer has begun; checksums catch one that begins now.
        let lock = File::open(root.join(LOCK)).ok();
        if let Some(lock) = &lock {
            wait_for(root, listener, lock.try_lock_shared(), || {
                lock.lock_shared()
            });
        }
        Self {
            root: root.to_owned(),
            lock,
        }
    }

    /// Opens or creates a folder, and clears up after a writer that was killed.
    pub fn for_writing(root: &Path, listener: &Listener) -> Result<Self, Error> {
        let open = || {
            fs::create_dir_all(root)?;
            let lock = File::options()
                .create(true)
                .truncate(false)
                .write(true)
                .open(root.join(LOCK))?;
            wait_for(root, listener, lock.try_lock(), || lock.lock());
            let folder = Self {
                root: root.to_owned(),
                lock: Some(lock),
            };
            folder.settle()?;
            absent_is_fine(fs::remove_dir_all(root.join(STAGING)))?;
            io::Result::Ok(folder)
        };
        open().map_err(cannot_write_into(root))
    }

    /// Lets other writers in. Files can still be read, but may then be theirs.
    pub fn unlock(&self) {
        // This fails only where there are no locks.
        let _ = self.lock.as_ref().map(File::unlock);
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Whether the folder is missing, or holds nothing that anyone would miss.
    pub fn is_vacant(&self) -> bool {
        match fs::read_dir(&self.root) {
            Ok(mut entries) => entries.all(|entry| {
                entry.is_ok_and(|entry| HOUSEKEEPING.iter().any(|&name| entry.file_name() == name))
            }),
            Err(error) => error.kind() == io::ErrorKind::NotFound,
        }
    }

    pub fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        fs::read(self.root.join(PENDING).join(name)).or_else(|_| fs::read(self.root.join(name)))
    }

    pub fn begin(&self) -> Result<Transaction<'_>, Error> {
        let transaction = Transaction {
            folder: self,
            staging: self.root.join(STAGING),
        };
        step()
            .and_then(|()| fs::create_dir_all(transaction.staging.join(PAGES)))
            .map_err(cannot_write_into(&self.root))?;
        Ok(transaction)
    }

    /// Deletes the files whose names `is_stale` picks.
    pub fn sweep(&self, is_stale: impl Fn(&str) -> bool) -> io::Result<()> {
        for prefix in [format!("{PAGES}/"), String::new()] {
            for entry in fs::read_dir(self.root.join(&prefix))? {
                let entry = entry?;
                if is_stale(&format!("{prefix}{}", entry.file_name().to_string_lossy())) {
                    step()?;
                    fs::remove_file(entry.path())?;
                }
            }
        }
        Ok(())
    }

    /// Moves committed files to their places.
    fn settle(&self) -> io::Result<()> {
        for subfolder in [PAGES, ""] {
            let (from, to) = (
                self.root.join(PENDING).join(subfolder),
                self.root.join(subfolder),
            );
            let Some(entries) = absent_is_fine(fs::read_dir(&from))? else {
                continue;
            };
            fs::create_dir_all(&to)?;
            for entry in entries.collect::<io::Result<Vec<_>>>()? {
                step()?;
                fs::rename(entry.path(), to.join(entry.file_name()))?;
            }
            sync_folder(&to);
            step()?;
            fs::remove_dir(from)?;
        }
        Ok(())
    }
}

/// Files on their way into a folder. Dropped without a commit, it leaves the folder as it was.
#[derive(Debug)]
pub struct Transaction<'a> {
    folder: &'a Folder,
    staging: PathBuf,
}

impl Transaction<'_> {
    pub fn put(&self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        if self.folder.read(name).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        let write = || {
            let mut file = File::create_new(self.staging.join(name))?;
            step()?;
            file.write_all(bytes)?;
            sync(&file)
        };
        let path = self.folder.root.join(name);
        write().map_err(Error::io(format_args!("cannot write {}", path.display())))
    }

    pub fn commit(self) -> Result<(), Error> {
        let root = &self.folder.root;
        sync_folder(&self.staging.join(PAGES));
        sync_folder(&self.staging);
        step()
            .and_then(|()| fs::rename(&self.staging, root.join(PENDING)))
            .map_err(cannot_write_into(root))?;
        sync_folder(root);
        self.folder.settle().map_err(Error::io(format_args!(
            "the new store is whole, but part of it is still in {}",
            root.join(PENDING).display()
        )))
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        // Gives the space back. Should it fail, the next writer tries again.
        let _ = step().and_then(|()| fs::remove_dir_all(&self.staging));
    }
}

fn cannot_write_into(root: &Path) -> impl FnOnce(io::Error) -> Error {
    Error::io(format!("cannot write into {}", root.display()))
}

/// Waits if the lock is taken. A file system without locks goes without.
fn wait_for(
    root: &Path,
    listener: &Listener,
    attempt: Result<(), TryLockError>,
    wait: impl FnOnce() -> io::Result<()>,
) {
    if matches!(attempt, Err(TryLockError::WouldBlock)) {
        listener.tell(Event::Waiting(root));
        let _ = wait();
    }
}

/// Makes a file survive a power cut. The unit tests cut no power, and write thousands of files.
fn sync(file: &File) -> io::Result<()> {
    if cfg!(test) { Ok(()) } else { file.sync_all() }
}

/// The same for the names in a folder, where the system has a way to ask for that.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| sync(&folder));
}

fn absent_is_fine<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// Stands before each change to the disk, so that tests can stop a write there.
fn step() -> io::Result<()> {
    #[cfg(test)]
    tests::spend_step()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(static STEPS_LEFT: Cell<u32> = const { Cell::new(u32::MAX) });

    /// Once the steps are spent nothing more reaches the disk, not even the clearing up.
    pub fn spend_step() -> io::Result<()> {
        let left = STEPS_LEFT
            .get()
            .checked_sub(1)
            .ok_or(io::ErrorKind::StorageFull)?;
        STEPS_LEFT.set(left);
        Ok(())
    }

    const NAMES: [&str; 4] = ["index", "pages/a", "pages/b", "zebra"];

    fn write(root: &Path, contents: &str, steps: u32) -> Result<(), Error> {
        STEPS_LEFT.set(steps);
        let folder = Folder::for_writing(root, &Listener::default())?;
        let transaction = folder.begin()?;
        for name in NAMES {
            transaction.put(name, contents.as_bytes())?;
        }
        transaction.commit()
    }

    /// What all the files hold. They must agree.
    fn contents(root: &Path) -> Option<String> {
        let folder = Folder::for_reading(root, &Listener::default());
        let all = NAMES.map(|name| {
            folder
                .read(name)
                .ok()
                .map(|b| String::from_utf8(b).unwrap())
        });
        assert!(
            all.iter().all(|one| *one == all[0]),
            "a mixed folder: {all:?}"
        );
        assert_eq!(all[0].is_none(), folder.is_vacant());
        all[0].clone()
    }

    #[test]
    fn stopped_at_any_step_twice_over_a_write_leaves_one_whole_version() {
        const ENOUGH: u32 = 13;
        let mut seen = std::collections::BTreeSet::new();
        for (first, second) in (0..ENOUGH).flat_map(|a| (0..ENOUGH).map(move |b| (a, b))) {
            let root = tempfile::tempdir().unwrap();
            let root = root.path();
            let finished = write(root, "first", first).is_ok();
            assert_eq!(finished, first == ENOUGH - 1, "every step must be tried");
            let before = contents(root);
            let _ = write(root, "second", second);
            let after = contents(root);
            assert!(after == before || after.as_deref() == Some("second"));
            seen.insert(after);

            write(root, "third", u32::MAX).unwrap();
            assert_eq!(contents(root).as_deref(), Some("third"));
            assert!(!root.join(PENDING).exists() && !root.join(STAGING).exists());
        }
        assert_eq!(seen.len(), 3);
    }
}
