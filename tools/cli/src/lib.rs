//! The `arcglyph` program, as a function, so that the Python package can hold it too. This library
//! promises no API.

#![expect(
    missing_docs,
    reason = "what `shared` holds is public only to the Python package"
)]

mod args;
mod broken;
mod commands;
mod fonts;
mod message;
mod output;
mod shell;
mod status;
mod view;

use std::ffi::OsString;
use std::io::Write;

use clap::Parser;

use crate::status::Status;

/// What the Python module does just as the program does.
#[doc(hidden)]
pub mod shared {
    pub use crate::args::{
        FindingArgs, Hinting, PixelMode, Quality, ReportForm, in_color_for, spaced_for,
    };
    pub use crate::fonts::{Access, FontFile, LoadedFont};
    pub use crate::message::{redirect_warnings, warning};
    pub use crate::output::write_file;
}

/// Runs the program on its name and arguments, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = match commands::Cli::try_parse_from(arguments) {
        Ok(cli) => cli.run().unwrap_or_else(|error| {
            message::error(format_args!("{error:#}"));
            Status::Failed
        }),
        // This is the help and the version too.
        Err(refusal) => {
            let _ = refusal.print();
            if refusal.use_stderr() {
                Status::Failed
            } else {
                Status::Done
            }
        }
    };
    // Only Rust's own `main` does this on the way out.
    let _ = std::io::stdout().flush();
    status as u8
}
