//! `inspect -o`: one glyph drawn large.

use anyhow::{Context, Result, ensure};
use arcglyph::inspect::InspectOptions;
use arcglyph::{GlyphId, PixelsPerEm, RenderOptions};
use clap::Args;

use crate::args::{DrawingArgs, parse_font_size, parse_positive};
use crate::fonts::LoadedFont;
use crate::message;
use crate::output::Destination;
use arcglyph::internal::wording::{Decimal, printable};
use arcglyph_proof::drawing::{GlyphDrawing, Layer};
use arcglyph_proof::glyph_label;
use arcglyph_proof::review::Finding;

#[derive(Args, Debug)]
#[command(next_help_heading = "Drawing")]
pub(super) struct PictureArgs {
    /// Draw one glyph into this .svg, .png or .pdf file, or to standard output for `-`
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<Destination>,

    /// What to draw [default: all but chords, pixels and masters]
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "output")]
    layers: Option<Vec<Layer>>,

    /// Multiply the slight sagittas, so that the eye sees the bow
    #[arg(long, value_name = "N", default_value = "1", value_parser = parse_factor, requires = "output")]
    exaggerate: f64,

    /// Multiply the length of the comb's teeth
    #[arg(long, value_name = "N", default_value = "1", value_parser = parse_factor, requires = "output")]
    comb_scale: f64,

    /// Show the chords at this many pixels per em, in place of points and comb. It is also the
    /// size of the pixels layer [default: 24]
    #[arg(long, value_name = "N", value_parser = parse_font_size, requires = "output")]
    font_size: Option<PixelsPerEm>,

    /// The drawing's height, in CSS pixels
    #[arg(long, value_name = "N", default_value_t = 900, value_parser = clap::value_parser!(u16).range(200..=8000), requires = "output")]
    height: u16,

    #[command(flatten)]
    file: DrawingArgs,
}

fn parse_factor(text: &str) -> Result<f64, String> {
    Some(parse_positive(text)?)
        .filter(|&factor| factor <= 1000.0)
        .ok_or_else(|| "it must be at most 1000".into())
}

impl PictureArgs {
    /// Fails if so many glyphs cannot be drawn.
    pub fn validate(&self, chosen: usize) -> Result<()> {
        ensure!(
            self.output.is_none() || chosen == 1,
            "-o draws one glyph, but {chosen} are chosen: pick one with --text, --glyphs or --gids, or see many with `arcglyph sheet`"
        );
        Ok(())
    }

    pub fn draw(
        &self,
        loaded: &LoadedFont,
        glyph: GlyphId,
        criteria: InspectOptions,
        findings: Vec<Finding>,
        destination: &Destination,
    ) -> Result<()> {
        let usual = match self.font_size {
            // Points and combs would hide the chords.
            Some(_) => vec![
                Layer::Fill,
                Layer::Metrics,
                Layer::Arcs,
                Layer::Chords,
                Layer::Findings,
            ],
            None => Layer::USUAL.to_vec(),
        };
        let plain = GlyphDrawing::new(
            self.layers.as_ref().unwrap_or(&usual),
            self.height.into(),
            criteria,
        );
        let drawing = GlyphDrawing {
            theme: self.file.theme,
            comb_scale: self.comb_scale,
            exaggeration: self.exaggerate,
            findings,
            rendering: self.font_size.map_or(plain.rendering, RenderOptions::new),
            ..plain
        };
        let which = || {
            format!(
                "{}: cannot draw {}",
                loaded.label,
                glyph_label(&loaded.font, glyph)
            )
        };
        let (scene, _) = drawing.draw(&loaded.font, glyph).with_context(which)?;
        self.file.write(&scene, destination)?;
        if drawing.layers.contains(&Layer::Findings) {
            for (number, finding) in (1..).zip(&drawing.findings) {
                let here = finding.spot_in(&loaded.font);
                let [x, y] = here.unwrap_or(finding.at).map(Decimal);
                let hint = here.map_or(
                    format!("; --variations {} shows it", finding.location),
                    |_| String::new(),
                );
                message::note(printable(&format!(
                    "Finding {number} at {x:.0}, {y:.0}: {}{hint}",
                    finding.message
                )));
            }
        }
        Ok(())
    }
}
