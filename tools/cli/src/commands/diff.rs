//! `arcglyph diff`: what changed between two fonts.

use std::path::{Path, PathBuf};

use anyhow::Result;
use arcglyph_diff::Family;
use clap::Args;

use crate::args::{ComparisonArgs, JobsArgs, ReportArgs};
use crate::fonts::{compiled_fonts_in, is_folder};
use crate::status::Status;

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
        let paths = compiled_fonts_in(folder)?;
        let fonts = paths.iter().map(|path| self.comparison.open(path, None));
        Ok(Family::new(
            folder.display().to_string(),
            fonts.collect::<Result<Vec<_>>>()?,
        ))
    }
}
