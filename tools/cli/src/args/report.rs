//! How a comparison is reported.

use std::path::PathBuf;

use anyhow::Result;
use arcglyph_diff::Comparison;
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

    /// Also write one self-contained HTML page that shows the changes
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub report: Option<PathBuf>,

    /// Megabytes of pictures in the page; changes past that are listed without one
    #[arg(
        long,
        value_name = "MB",
        default_value_t = 24,
        requires = "report",
        help_heading = "Output"
    )]
    report_size: u16,
}

impl ReportArgs {
    /// Refuses a wrong name for the page, before the work is done.
    pub fn validate(&self) -> Result<()> {
        match &self.report {
            Some(path) => Destination::File(path.clone()).require_html("report"),
            None => Ok(()),
        }
    }

    /// Writes what was asked for, and gives the exit status that the comparison calls for.
    pub fn write(&self, comparison: &Comparison<'_>) -> Result<Status> {
        if self.json {
            print(|out| Ok(comparison.write_json(out)?))?;
        } else {
            print(|out| Ok(comparison.write_table(out, self.all)?))?;
        }
        if let Some(path) = &self.report {
            write_file(path, |out| {
                Ok(comparison.write_html(out, usize::from(self.report_size) * 1_000_000)?)
            })?;
        }
        let found = if comparison.has_changes() {
            Status::Found
        } else {
            Status::Done
        };
        Ok(found.max(report_faults(comparison.errors())))
    }
}
