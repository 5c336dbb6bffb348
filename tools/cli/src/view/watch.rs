//! Notices when a font, or any part of a source, is saved.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::message;

/// A save is over when nothing has been written for this long...
const QUIET: Duration = Duration::from_millis(10);
/// ...or, should the writing never stop, after this long.
const LONGEST_SAVE: Duration = Duration::from_secs(2);
/// The system reports nothing from a network drive, or once a watched folder has been deleted, so
/// the files are also looked at this often...
const LOOK_INTERVAL: Duration = Duration::from_millis(200);
/// ...or less often, so that a family of many thousand files takes no more than this share of the time.
const LOOKING_SHARE: f64 = 0.05;
/// A UFO's files lie within its layers' folders, and no deeper.
const FOLDER_DEPTH: u32 = 2;

#[derive(Debug)]
pub struct Watch {
    /// Each file or folder, with its stamp from before the font was last read.
    stamps: BTreeMap<PathBuf, u64>,
    watcher: Option<RecommendedWatcher>,
    has_warned: bool,
    sender: SyncSender<()>,
    events: Receiver<()>,
}

impl Watch {
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        let (sender, events) = sync_channel(1);
        let stamps = paths
            .into_iter()
            .map(|path| (path.clone(), stamp(path, FOLDER_DEPTH)));
        Self {
            stamps: stamps.collect(),
            watcher: None,
            has_warned: false,
            sender,
            events,
        }
    }

    /// Watches these paths from now on. It is called after each save, which may have replaced a
    /// folder or named other files.
    pub fn follow<'a>(&mut self, paths: impl IntoIterator<Item = &'a PathBuf>) {
        let known = |path: &PathBuf| {
            self.stamps
                .get(path)
                .copied()
                .unwrap_or_else(|| stamp(path, FOLDER_DEPTH))
        };
        self.stamps = paths
            .into_iter()
            .map(|path| (path.clone(), known(path)))
            .collect();
        if let Err(error) = self.listen()
            && !std::mem::replace(&mut self.has_warned, true)
        {
            message::warning(format_args!(
                "a save may be noticed late, because the system does not report it: {error}"
            ));
        }
    }

    /// Returns once something has been saved since this last returned.
    pub fn wait(&mut self) {
        let mut interval = LOOK_INTERVAL;
        while self.events.recv_timeout(interval).is_err() {
            let start = Instant::now();
            if self
                .stamps
                .iter()
                .any(|(path, old)| stamp(path, FOLDER_DEPTH) != *old)
            {
                break;
            }
            interval = LOOK_INTERVAL.max(start.elapsed().div_f64(LOOKING_SHARE));
        }
        let start = Instant::now();
        while self.events.recv_timeout(QUIET).is_ok() && start.elapsed() < LONGEST_SAVE {}
        for (path, known) in &mut self.stamps {
            *known = stamp(path, FOLDER_DEPTH);
        }
    }

    fn listen(&mut self) -> notify::Result<()> {
        // Events name real paths. One that is missing for now is found by looking.
        let targets: Vec<_> = self
            .stamps
            .keys()
            .filter_map(|path| fs::canonicalize(path).ok())
            .collect();
        let (sender, wanted) = (self.sender.clone(), targets.clone());
        let matters = move |path: &PathBuf| wanted.iter().any(|target| path.starts_with(target));
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let is_save = |event: Event| {
                !event.kind.is_access() && (event.need_rescan() || event.paths.iter().any(&matters))
            };
            if event.is_ok_and(is_save) {
                // A full channel already says the same.
                let _ = sender.try_send(());
            }
        })?;
        // Editors save by renaming a new file over the old, which only its folder sees.
        let parents = targets.iter().map(|target| {
            (
                target.parent().unwrap_or(target),
                RecursiveMode::NonRecursive,
            )
        });
        let folders = targets
            .iter()
            .filter(|target| target.is_dir())
            .map(|target| (&**target, RecursiveMode::Recursive));
        for (folder, mode) in BTreeMap::from_iter(parents.chain(folders)) {
            match watcher.watch(folder, mode) {
                Err(error) if folder.exists() => return Err(error),
                _ => {}
            }
        }
        self.watcher = Some(watcher);
        Ok(())
    }
}

/// A hash of the names, sizes and times of a file, or of a folder and what is in it.
fn stamp(path: &Path, depth: u32) -> u64 {
    let mut hasher = DefaultHasher::new();
    let metadata = fs::metadata(path).ok();
    (
        path,
        metadata
            .as_ref()
            .map(|found| (found.len(), found.modified().ok())),
    )
        .hash(&mut hasher);
    let is_searched = depth > 0 && metadata.is_some_and(|found| found.is_dir());
    let entries = is_searched
        .then(|| fs::read_dir(path).ok())
        .flatten()
        .into_iter()
        .flatten()
        .flatten();
    // A sum does not depend on the order in which a folder is listed.
    entries.fold(hasher.finish(), |sum, entry| {
        sum.wrapping_add(stamp(&entry.path(), depth - 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn looking_sees_a_glyph_change_within_a_folder() {
        let folder = tempfile::tempdir().unwrap();
        let glif = folder.path().join("glyphs/a.glif");
        fs::create_dir(folder.path().join("glyphs")).unwrap();
        fs::write(&glif, "one").unwrap();
        let before = stamp(folder.path(), FOLDER_DEPTH);
        assert_eq!(stamp(folder.path(), FOLDER_DEPTH), before);
        fs::write(&glif, "three").unwrap();
        assert_ne!(stamp(folder.path(), FOLDER_DEPTH), before);
    }
}
