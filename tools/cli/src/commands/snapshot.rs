//! `arcglyph snapshot`: a font against a record of how it looked.

use std::path::PathBuf;

use anyhow::Result;
use arcglyph_diff::{Input, Item, Store};
use clap::{Args, Subcommand};

use crate::args::{ComparisonArgs, JobsArgs, ReportArgs};
use crate::broken::report_faults;
use crate::status::Status;
use crate::{message, shell};

/// Record how a font looks, and check later versions against the record
#[derive(Debug, Subcommand)]
#[command(after_help = "\
Examples:
  arcglyph snapshot record MyFont.ttf --dir snapshots
  arcglyph snapshot check MyFont.ttf --dir snapshots --report changes.html
  arcglyph snapshot accept MyFont.ttf --dir snapshots --glyphs a,aacute")]
pub enum Snapshot {
    Record(Record),
    Check(Check),
    Accept(Accept),
    Upgrade(Upgrade),
}

impl Snapshot {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Record(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Accept(command) => command.run(),
            Self::Upgrade(command) => command.run(),
        }
    }
}

#[derive(Args, Debug)]
struct Common {
    /// A font file or source, an installed family's name, or `sample`
    font: PathBuf,

    /// The store's folder
    #[arg(long, default_value = "snapshots")]
    dir: PathBuf,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    comparison: ComparisonArgs,
}

impl Common {
    /// The store, and the face of the font that it was recorded from unless another is asked for.
    fn open(&self) -> Result<(Store, Input<'static>)> {
        self.jobs.start()?;
        let store = Store::at(&self.dir);
        let font = self.comparison.open(&self.font, store.face_index()?)?;
        Ok((store, font))
    }

    /// Says what a store of format 1 leaves unchecked, and how to mend that.
    fn note_if_outdated(&self, store: &Store) {
        if store.is_outdated() {
            message::note(format_args!(
                "This store is of format 1. It does not cover kerning, marks, substitutions, metrics, names, axes, hinting, \
                 or masters between the named instances."
            ));
            let folder = shell::option("--dir", &self.dir.display().to_string());
            message::note(format_args!(
                "To upgrade it:       arcglyph snapshot upgrade {} {folder}",
                shell::path(&self.font)
            ));
        }
    }

    /// The arguments for another command on the same glyphs, less those that the store remembers.
    fn arguments(&self) -> String {
        let flags = [("--dir", self.dir.display().to_string())]
            .into_iter()
            .chain(self.comparison.flags_of_one_check());
        let options = flags.map(|(flag, value)| shell::option(flag, &value));
        Vec::from_iter([shell::path(&self.font)].into_iter().chain(options)).join(" ")
    }
}

/// Make a store of the font, or replace one
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph snapshot record MyFont.ttf --dir snapshots
  arcglyph snapshot record MyFont.ttf --dir snapshots --text-file kerning.txt --font-size 16,128

The store keeps these settings for `check` and `accept`.")]
pub struct Record {
    /// Keep pictures in place of curves; the store then cannot tell how far an outline moved
    #[arg(long)]
    no_outlines: bool,

    #[command(flatten)]
    common: Common,
}

impl Record {
    fn run(self) -> Result<Status> {
        let Common {
            font,
            dir,
            jobs,
            comparison,
        } = self.common;
        jobs.start()?;
        let mut options = comparison.options()?;
        if self.no_outlines {
            options = options.without_outlines();
        }
        let recorded = Store::at(&dir).record(comparison.open(&font, None)?, &options)?;
        message::note(format_args!("Recorded {recorded} in {}.", dir.display()));
        Ok(report_faults(recorded.errors()))
    }
}

/// Compare the font with the store, which is left as it is
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph snapshot check MyFont.ttf --dir snapshots
  arcglyph snapshot check MyFont.ttf --dir snapshots --report changes.html

The settings are the store's; --threshold, --tolerance, --face-index and the choice of glyphs may differ.
Exit status: 0 no changes, 1 changes, 2 error.")]
pub struct Check {
    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    report: ReportArgs,
}

impl Check {
    fn run(self) -> Result<Status> {
        let Self { common, report } = self;
        report.validate()?;
        let (store, font) = common.open()?;
        let comparison = store.check(font, &common.comparison.options()?)?;
        let status = report.write(&comparison)?;
        common.note_if_outdated(&store);
        if comparison.has_changes() {
            let arguments = common.arguments();
            if report.report.is_empty() {
                message::note(format_args!(
                    "To see the changes:  arcglyph snapshot check {arguments} --report changes.html"
                ));
            }
            let needs_lines = !common.comparison.glyphs.is_all()
                && comparison
                    .changed()
                    .any(|item| matches!(item, Item::Line(_)));
            let lines = if needs_lines { " --lines" } else { "" };
            message::note(format_args!(
                "To accept them:      arcglyph snapshot accept {arguments}{lines}"
            ));
        }
        Ok(status)
    }
}

/// Take the font's changes into the store: all of them, or those of the glyphs named and their composites
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph snapshot accept MyFont.ttf --dir snapshots
  arcglyph snapshot accept MyFont.ttf --dir snapshots --glyphs a,aacute --lines")]
pub struct Accept {
    /// Accept the shaped lines: alone, or beside the glyphs named
    #[arg(long)]
    lines: bool,

    /// Accept the changes in layout, metrics, names and hinting: alone, or beside the glyphs named
    #[arg(long)]
    font_changes: bool,

    #[command(flatten)]
    common: Common,
}

impl Accept {
    fn run(self) -> Result<Status> {
        let common = &self.common;
        let (store, font) = common.open()?;
        let mut options = common.comparison.options()?;
        if self.lines {
            options = options.accepting_lines();
        }
        if self.font_changes {
            options = options.accepting_font_changes();
        }
        let comparison = store.accept(font, &options)?;
        common.note_if_outdated(&store);
        if comparison.has_changes() {
            message::note(format_args!(
                "Accepted into {}: {}.",
                common.dir.display(),
                comparison.summary()
            ));
        } else {
            message::note("There are no changes to accept.");
        }
        Ok(report_faults(comparison.errors()))
    }
}

/// Bring a store of format 1 up to date, keeping its settings; the font must pass its check
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph snapshot upgrade MyFont.ttf --dir snapshots")]
pub struct Upgrade {
    #[command(flatten)]
    common: Common,
}

impl Upgrade {
    fn run(self) -> Result<Status> {
        let (store, font) = self.common.open()?;
        let folder = self.common.dir.display();
        let Some(recorded) = store.upgrade(font, &self.common.comparison.options()?)? else {
            message::note(format_args!("{folder} is up to date."));
            return Ok(Status::Done);
        };
        message::note(format_args!("Upgraded {folder}, with {recorded}."));
        Ok(report_faults(recorded.errors()))
    }
}
