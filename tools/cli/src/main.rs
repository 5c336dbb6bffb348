//! The `arcglyph` program.

mod args;
mod broken;
mod commands;
mod fonts;
mod message;
mod output;
mod shell;
mod status;
mod view;

use std::process::ExitCode;

use clap::Parser;

use crate::status::Status;

fn main() -> ExitCode {
    let status = commands::Cli::parse().run().unwrap_or_else(|error| {
        message::error(format_args!("{error:#}"));
        Status::Failed
    });
    status.into()
}
