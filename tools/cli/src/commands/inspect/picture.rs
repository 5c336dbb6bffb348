//! `inspect -o`: one glyph drawn large.

use anyhow::{Context, Result, bail};
use arcglyph::inspect::InspectOptions;
use arcglyph::{GlyphId, PixelsPerEm, RenderOptions};
use clap::Args;

use crate::args::{DrawingArgs, parse_font_size, parse_positive};
use crate::fonts::LoadedFont;
use crate::message;
use crate::output::Destination;
use arcglyph::internal::wording::Decimal;
use arcglyph_proof::drawing::{Camera, GlyphDrawing, Layer};
use arcglyph_proof::{GlyphMeasures, glyph_label};

const USUAL_FONT_SIZE: PixelsPerEm = PixelsPerEm(24.0);

#[derive(Args, Debug)]
#[command(next_help_heading = "Drawing")]
pub(super) struct PictureArgs {
    /// Draw one glyph into this .svg or .png file, or to standard output for `-`
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<Destination>,

    /// What to draw [default: all but chords and pixels]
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
    pub fn draw(
        &self,
        loaded: &LoadedFont,
        glyphs: &[GlyphId],
        criteria: InspectOptions,
        destination: &Destination,
    ) -> Result<GlyphMeasures> {
        let &[glyph] = glyphs else {
            bail!(
                "-o draws one glyph, but {} are chosen: pick one with --text, --glyphs or --gids, or see many with `arcglyph sheet`",
                glyphs.len()
            );
        };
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
        let drawing = GlyphDrawing {
            layers: self.layers.clone().unwrap_or(usual),
            theme: self.file.theme,
            height: self.height.into(),
            width: None,
            camera: Camera::default(),
            stands_alone: true,
            comb_scale: self.comb_scale,
            exaggeration: self.exaggerate,
            criteria,
            rendering: RenderOptions::new(self.font_size.unwrap_or(USUAL_FONT_SIZE)),
        };
        let which = || {
            format!(
                "{}: cannot draw {}",
                loaded.label,
                glyph_label(&loaded.font, glyph)
            )
        };
        let (scene, inspection) = drawing.draw(&loaded.font, glyph).with_context(which)?;
        self.file.write(&scene, destination)?;
        if drawing.layers.contains(&Layer::Findings) {
            let findings = inspection.findings().iter().zip(inspection.messages());
            for (number, (finding, message)) in (1..).zip(findings) {
                let at = finding.position();
                message::note(format_args!(
                    "Finding {number} at {:.0}, {:.0}: {message}",
                    Decimal(at.x),
                    Decimal(at.y)
                ));
            }
        }
        Ok(GlyphMeasures::new(&loaded.font, glyph, &inspection))
    }
}
