//! `arcglyph diff`: what changed between two fonts.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::args::{ComparisonArgs, JobsArgs, ReportArgs};
use crate::status::Status;

/// Compare two versions of a font, glyph by glyph
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph diff old.ttf new.ttf
  arcglyph diff old.ttf new.ttf --text-file kerning.txt --report changes.html
  arcglyph diff old.ttf new.ttf --at Bold --at wght=650 --font-size 16,128 --json

Exit status: 0 no changes, 1 changes, 2 error.")]
pub struct Diff {
    /// The font as it was
    old: PathBuf,

    /// The font as it is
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
        let old = self.comparison.open(&self.old, None)?;
        let new = self.comparison.open(&self.new, None)?;
        self.report.write(&arcglyph_diff::diff(old, new, &options)?)
    }
}
