//! The fonts in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use arcglyph_source::is_source;

use super::{FONT_EXTENSIONS, is_named_as_a_font};

/// A source may be a folder too, but is one font.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() && !is_source(path)
}

/// The compiled fonts in a folder and below it, in order.
pub fn compiled_fonts_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = files_in(folder, is_named_as_a_font)?;
    ensure!(
        !paths.is_empty(),
        "{} holds no font file (.{})",
        folder.display(),
        FONT_EXTENSIONS.join(", .")
    );
    Ok(paths)
}

/// A folder's compiled fonts. Failing those, its sources; and UFOs only if it has no other kind,
/// as they are then a designspace's masters.
pub fn fonts_in(folder: &Path) -> Result<Vec<PathBuf>> {
    compiled_fonts_in(folder).or_else(|error| {
        let is_ufo = |path: &PathBuf| {
            path.extension()
                .is_some_and(|ending| ending.to_string_lossy().to_lowercase().starts_with("ufo"))
        };
        let (ufos, others): (Vec<_>, Vec<_>) = files_in(folder, |path| is_source(path))?
            .into_iter()
            .partition(is_ufo);
        [others, ufos]
            .into_iter()
            .find(|paths| !paths.is_empty())
            .ok_or(error)
    })
}

/// Links to folders are not followed, and hidden files are passed over.
fn files_in(folder: &Path, is_wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut files = Vec::new();
    for entry in entries.with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if is_folder(&path) && !path.is_symlink() {
            files.extend(files_in(&path, is_wanted)?);
        } else if is_wanted(&path) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
