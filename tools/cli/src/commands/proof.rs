//! `arcglyph proof`: one page to send to a colleague.

use anyhow::{Context, Result};
use arcglyph::PixelsPerEm;
use clap::Args;

use crate::args::{CriteriaArgs, FontArgs, GlyphArgs, JobsArgs, ShapingArgs};
use crate::broken::BrokenGlyphs;
use crate::message;
use crate::output::Destination;
use crate::status::Status;

/// Write a proof of the font as one self-contained HTML page
#[derive(Args, Debug)]
#[command(after_help = "\
The page holds pictures of the font and a few of its outlines, not the font itself.

Examples:
  arcglyph proof MyFont.otf -o proof.html
  arcglyph proof MyFont.otf --sample \"Rhythm & Blues\" --features smcp -o proof.html
  arcglyph proof Huge.ttc --gids 9000-12000 -o proof.html")]
pub struct Proof {
    #[command(flatten)]
    font: FontArgs,

    /// The HTML file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    output: Destination,

    /// The words for the waterfall and the instances [default: some that the font covers]
    #[arg(long, value_name = "TEXT")]
    sample: Option<String>,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    glyphs: GlyphArgs,

    #[command(flatten)]
    shaping: ShapingArgs,

    #[command(flatten)]
    criteria: CriteriaArgs,
}

impl Proof {
    pub fn run(self) -> Result<Status> {
        self.output.require_html("proof")?;
        let loaded = self.font.load()?;
        let font = &loaded.font;
        let chosen = if self.glyphs.is_all() {
            None
        } else {
            Some(self.glyphs.pick(font)?)
        };
        self.jobs.start()?;
        let shaping = self.shaping.shaping();
        let page = arcglyph_proof::Proof::new(
            font,
            chosen,
            self.sample,
            shaping.layout_options(PixelsPerEm(1.0))?,
            self.criteria.options(font),
        );
        let (html, broken) = page.to_html().context(loaded.label.clone())?;
        shaping
            .absent_features_warning(&loaded.label, font)
            .inspect(|warning| message::warning(warning));
        self.output.write_bytes(html)?;
        if let Some(omission) = page.omission() {
            message::note(omission);
        }
        Ok(BrokenGlyphs::of(font, broken).report(&loaded.label))
    }
}
