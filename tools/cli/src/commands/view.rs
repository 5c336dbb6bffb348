//! `arcglyph view`: the live page.

use anyhow::Result;
use arcglyph::internal::wording::listed;
use clap::Args;

use crate::args::{FallbackArgs, FamilyArgs, FindingArgs};
use crate::fonts::{Access, FontFile};
use crate::message;
use crate::output::print;
use crate::status::Status;
use crate::view::{Live, Server, Watch};

/// Serve a live preview that follows a font, or a family, as you save it
#[derive(Args, Debug)]
#[command(after_help = "\
Prints the page's address, and runs until stopped. Only this machine can reach it.

Examples:
  arcglyph view MyFont.otf
  arcglyph view fonts/ MyFamily-Italic.glyphs
  arcglyph view sources/MyFamily.designspace --port 8000")]
pub struct View {
    #[command(flatten)]
    fonts: FamilyArgs,

    /// The port to listen on, or 0 for any [default: 7297, or the next that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    #[command(flatten)]
    fallback: FallbackArgs,

    #[command(flatten)]
    findings: FindingArgs,
}

impl View {
    pub fn run(self) -> Result<Status> {
        let server = Server::bind(self.port)?;
        let face = &self.fonts.face;
        let fonts = self.fonts.open_each(|path| {
            // Watching starts first, or a save while the font is being read would be missed.
            let watch = Watch::new(Some(&path.to_owned()).filter(|path| path.exists()));
            let file = FontFile::read(path, Access::PrivateCopy)?.without_waiting();
            Ok((face.open(&file)?, (watch, file)))
        })?;
        let fallback = self.fallback.load(Access::PrivateCopy)?;
        let live = Live::new(
            fonts.iter().map(|(loaded, _)| loaded),
            fallback.into(),
            self.findings,
        );
        let labels = listed(fonts.iter().map(|(loaded, _)| &loaded.label), 3);
        for (place, (loaded, (mut watch, file))) in fonts.into_iter().enumerate() {
            let (own, face) = (live.of_font(place)?, face.clone());
            own.check_criteria()?;
            if loaded.path.is_some() {
                watch.follow(file.paths());
                own.follow(watch, file, move |file| Ok(face.open(file)?.font));
            }
        }
        let address = server.address()?;
        print(|out| Ok(writeln!(out, "http://{address}/")?))?;
        message::note(format_args!("Showing {labels}. Press Ctrl-C to stop."));
        match server.run(live)? {}
    }
}
