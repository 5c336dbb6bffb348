//! `arcglyph view`: the live page.

use std::path::Path;

use anyhow::Result;
use clap::Args;

use crate::args::FontArgs;
use crate::fonts::{Access, FontFile};
use crate::message;
use crate::output::print;
use crate::status::Status;
use crate::view::{Live, Server, Watch};

/// Serve a live preview that follows the font as you save it
#[derive(Args, Debug)]
#[command(after_help = "\
Prints the page's address, and runs until stopped. Only this machine can reach it.

Examples:
  arcglyph view MyFont.otf
  arcglyph view sources/MyFamily.designspace --port 8000")]
pub struct View {
    #[command(flatten)]
    font: FontArgs,

    /// The port to listen on, or 0 for any [default: 7297, or the next that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl View {
    pub fn run(self) -> Result<Status> {
        let server = Server::bind(self.port)?;
        let args = self.font;
        // Watching starts first, or a save while the font is being read would be missed.
        let mut watch = Watch::new(Some(&args.font).filter(|path| path.exists()));
        let file = FontFile::read(&args.font, Access::PrivateCopy)?.without_waiting();
        let first = args.face.open(&file)?;
        let name = first
            .path
            .as_deref()
            .and_then(Path::file_name)
            .map(|name| name.to_string_lossy().into_owned());
        let live = Live::new(first.font, name);

        if first.path.is_some() {
            watch.follow(file.paths());
            live.follow(watch, file, move |file| Ok(args.face.open(file)?.font));
        }
        let address = server.address()?;
        print(|out| Ok(writeln!(out, "http://{address}/")?))?;
        message::note(format_args!(
            "Showing {}. Press Ctrl-C to stop.",
            first.label
        ));
        match server.run(live)? {}
    }
}
