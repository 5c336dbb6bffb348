//! The command line, and one module for each command.

mod atlas;
mod bitmaps;
mod diff;
mod info;
mod inspect;
mod manual;
mod outline;
mod proof;
mod render;
mod sheet;
mod snapshot;
mod view;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::status::Status;

const AFTER_HELP: &str = "\
Examples:
  arcglyph render sample Hamburgefonstiv -o preview.png
  arcglyph info MyFont.otf
  arcglyph diff old.ttf new.ttf --report changes.html

FONT is a file, the name of an installed family, or `sample` for the built-in DejaVu Sans.
Exit status: 0 done, 1 differences or findings, 2 error.";

/// Render, inspect, proof and regression-test fonts
#[derive(Debug, Parser)]
#[command(name = "arcglyph", bin_name = "arcglyph", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Render(render::Render),
    Bitmaps(bitmaps::Bitmaps),
    Atlas(atlas::Atlas),
    Outline(outline::Outline),
    Info(info::Info),
    Diff(diff::Diff),
    #[command(subcommand)]
    Snapshot(snapshot::Snapshot),
    Inspect(inspect::Inspect),
    Sheet(sheet::Sheet),
    Proof(proof::Proof),
    View(view::View),
    Completions(manual::Completions),
    Man(manual::Man),
    License(manual::License),
}

impl Cli {
    pub fn run(self) -> Result<Status> {
        match self.command {
            Command::Render(command) => command.run(),
            Command::Bitmaps(command) => command.run(),
            Command::Atlas(command) => command.run(),
            Command::Outline(command) => command.run(),
            Command::Info(command) => command.run(),
            Command::Diff(command) => command.run(),
            Command::Snapshot(command) => command.run(),
            Command::Inspect(command) => command.run(),
            Command::Sheet(command) => command.run(),
            Command::Proof(command) => command.run(),
            Command::View(command) => command.run(),
            Command::Completions(command) => command.run(),
            Command::Man(command) => command.run(),
            Command::License(command) => command.run(),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Cli::command().debug_assert();
    }
}
