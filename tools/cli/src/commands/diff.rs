//! `arcglyph diff`: what changed between two fonts.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use arcglyph_diff::Family;
use clap::Args;

use crate::args::{ComparisonArgs, JobsArgs, ReportArgs};
use crate::fonts::{FONT_EXTENSIONS, is_named_as_a_font};
use crate::status::Status;
use arcglyph_source::is_source;

/// Compare two versions of a font, or two folders of fonts
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph diff old.ttf new.ttf
  arcglyph diff old.ttf new.ttf --text-file kerning.txt --report changes.html
  arcglyph diff old.ttf new.ttf --at Bold --at wght=650 --font-size 16,128 --json
  arcglyph diff font.ttf font.otf --tolerance 2
  arcglyph diff released/ build/ --report summary.md --report junit.xml

Exit status: 0 no changes, 1 changes, 2 error.")]
pub struct Diff {
    /// The font as it was, or a folder of fonts
    old: PathBuf,

    /// The font as it is, or a folder of fonts
    new: PathBuf,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    comparison: ComparisonArgs,
}

impl Diff {
    pub fn run(self) -> Result<Status> {
        self.report.validate()?;
        self.jobs.start()?;
        let options = self.comparison.options()?;
        match [&self.old, &self.new].map(|path| is_folder(path)) {
            [true, true] => {
                let (old, new) = (self.family(&self.old)?, self.family(&self.new)?);
                self.report
                    .write_family(&arcglyph_diff::diff_families(&old, &new, &options)?)
            }
            _ => {
                let old = self.comparison.open(&self.old, None)?;
                let new = self.comparison.open(&self.new, None)?;
                self.report.write(&arcglyph_diff::diff(old, new, &options)?)
            }
        }
    }

    fn family(&self, folder: &Path) -> Result<Family<'static>> {
        let paths = font_files(folder)?;
        ensure!(
            !paths.is_empty(),
            "{} holds no font file (.{})",
            folder.display(),
            FONT_EXTENSIONS.join(", .")
        );
        let fonts = paths.iter().map(|path| self.comparison.open(path, None));
        Ok(Family::new(
            folder.display().to_string(),
            fonts.collect::<Result<Vec<_>>>()?,
        ))
    }
}

/// A source may be a folder too, but is one font.
fn is_folder(path: &Path) -> bool {
    path.is_dir() && !is_source(path)
}

/// The compiled fonts in a folder and below it, in order. Links to folders are not followed.
fn font_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut files = Vec::new();
    for entry in entries.with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if is_folder(&path) && !path.is_symlink() {
            files.extend(font_files(&path)?);
        } else if is_named_as_a_font(&path) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
