//! How a comparison is reported.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use arcglyph_diff::{Comparison, FamilyComparison};
use clap::Args;

use crate::broken::report_faults;
use crate::output::{Destination, print, write_file};
use crate::status::Status;

#[derive(Args, Clone, Debug)]
pub struct ReportArgs {
    /// Print JSON in place of the table
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// List every change in the table, not just the worst
    #[arg(long, conflicts_with = "json", help_heading = "Output")]
    all: bool,

    /// Also write a report: a self-contained page (.html), Markdown (.md) or JUnit XML (.xml); may be
    /// repeated
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub report: Vec<PathBuf>,

    /// Megabytes of pictures in the page; changes past that are listed without one
    #[arg(
        long,
        value_name = "MB",
        default_value_t = ReportForm::USUAL_MEGABYTES,
        requires = "report",
        help_heading = "Output"
    )]
    report_size: u16,
}

/// A way to write a comparison out.
#[derive(Clone, Copy, Debug)]
pub enum ReportForm {
    Table { all: bool },
    Json,
    Html { picture_bytes: usize },
    Markdown,
    Junit,
}

impl ReportForm {
    /// The pictures in a page, unless more or less is asked for.
    pub const USUAL_MEGABYTES: u16 = 24;

    /// The form that a file's name calls for.
    pub fn of(path: &Path, megabytes: u16) -> Result<Self> {
        Ok(
            match Destination::File(path.to_owned()).extension().as_deref() {
                None | Some("html" | "htm") => Self::Html {
                    picture_bytes: usize::from(megabytes) * 1_000_000,
                },
                Some("md" | "markdown") => Self::Markdown,
                Some("xml") => Self::Junit,
                Some(other) => bail!(
                    "a report is an HTML page, Markdown or JUnit XML, so it cannot be a .{other} file: name it .html, .md or .xml"
                ),
            },
        )
    }

    pub fn write(self, comparison: &Comparison<'_>, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Table { all } => comparison.write_table(out, all),
            Self::Json => comparison.write_json(out),
            Self::Html { picture_bytes } => comparison.write_html(out, picture_bytes),
            Self::Markdown => comparison.write_markdown(out),
            Self::Junit => comparison.write_junit(out),
        }
    }
}

impl ReportArgs {
    /// Refuses a wrong name for a report, before the work is done.
    pub fn validate(&self) -> Result<()> {
        self.report
            .iter()
            .try_for_each(|path| ReportForm::of(path, self.report_size).map(drop))
    }

    /// Writes what was asked for, and gives the exit status that the comparison calls for.
    pub fn write(&self, comparison: &Comparison<'_>) -> Result<Status> {
        self.write_each(|form, out| form.write(comparison, out))?;
        Ok(status(
            comparison.has_changes(),
            comparison.errors().collect(),
        ))
    }

    /// The same for a family.
    pub fn write_family(&self, family: &FamilyComparison<'_>) -> Result<Status> {
        self.write_each(|form, out| match form {
            ReportForm::Table { all } => family.write_table(out, all),
            ReportForm::Json => family.write_json(out),
            ReportForm::Html { picture_bytes } => family.write_html(out, picture_bytes),
            ReportForm::Markdown => family.write_markdown(out),
            ReportForm::Junit => family.write_junit(out),
        })?;
        Ok(status(
            family.has_changes(),
            family
                .styles()
                .flat_map(|(_, style)| style.errors())
                .collect(),
        ))
    }

    fn write_each(
        &self,
        write: impl Fn(ReportForm, &mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let printed = if self.json {
            ReportForm::Json
        } else {
            ReportForm::Table { all: self.all }
        };
        print(|out| Ok(write(printed, out)?))?;
        for path in &self.report {
            let form = ReportForm::of(path, self.report_size)?;
            write_file(path, |out| Ok(write(form, out)?))?;
        }
        Ok(())
    }
}

fn status(has_changes: bool, errors: Vec<&str>) -> Status {
    let found = if has_changes {
        Status::Found
    } else {
        Status::Done
    };
    found.max(report_faults(errors.into_iter()))
}
