//! What `diff` and `snapshot` compare, and how.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use arcglyph::PixelsPerEm;
use arcglyph_diff::{Input, Location, Options};
use clap::Args;
use encoding_rs::Encoding;

use super::decode::{parse_encoding, read_text_file};
use super::font::parse_location;
use super::render::Quality;
use super::{FaceArgs, GlyphArgs, ShapingArgs, parse_font_size};
use crate::fonts::{Access, FontFile};
use crate::message;

#[derive(Args, Clone, Debug)]
pub struct ComparisonArgs {
    /// Pixels per em; a list compares at each [default: 128]
    #[arg(long, value_name = "SIZES", value_delimiter = ',', value_parser = parse_font_size, help_heading = "Comparison")]
    font_size: Vec<PixelsPerEm>,

    /// How closely to draw [default: exact]
    #[arg(long, help_heading = "Comparison")]
    quality: Option<Quality>,

    /// The least change in a pixel that counts, of 255 [default: 4; 6 at normal quality, 18 at draft]
    #[arg(long, value_name = "LEVELS", value_parser = clap::value_parser!(u8).range(1..), help_heading = "Comparison")]
    threshold: Option<u8>,

    /// Let a point, advance, kern, anchor or metric move this far, in the new font's units [default: 0]
    #[arg(long, value_name = "UNITS", help_heading = "Comparison")]
    tolerance: Option<f64>,

    /// Also compare each line of this file, shaped; a line may start with `[language=sr features=smcp] `
    #[arg(long, value_name = "FILE", help_heading = "Comparison")]
    text_file: Option<PathBuf>,

    /// The text file's encoding [default: told by its content]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, requires = "text_file", help_heading = "Comparison")]
    encoding: Option<&'static Encoding>,

    #[command(flatten)]
    face: FaceArgs,

    /// Compare here: `default`, an instance's name or axis values; may be repeated [default: the
    /// whole design space]
    #[arg(long, value_name = "LOCATION", value_parser = parse_location, help_heading = "Font")]
    at: Vec<Location>,

    #[command(flatten)]
    pub glyphs: GlyphArgs,

    #[command(flatten)]
    shaping: ShapingArgs,
}

impl ComparisonArgs {
    pub fn options(&self) -> Result<Options> {
        let given = Some(self.face.location()).filter(|location| *location != Location::default());
        let mut options = Options::new()
            .with_font_sizes(self.font_size.iter().copied())
            .with_locations(given.into_iter().chain(self.at.iter().cloned()))
            .with_glyphs(self.glyphs.selection())
            .with_shaping(self.shaping.shaping())
            .on_event(message::show_events());
        if let Some(quality) = self.quality {
            options = options.with_quality(quality.into());
        }
        if let Some(levels) = self.threshold {
            options = options.with_threshold(levels);
        }
        if let Some(units) = self.tolerance {
            options = options.with_tolerance(units);
        }
        if let Some(index) = self.face.face_index {
            options = options.with_face_index(index);
        }
        if let Some(path) = &self.text_file {
            let text = read_text_file(path, self.encoding)?;
            ensure!(
                !text.trim().is_empty(),
                "{} has no text to compare",
                path.display()
            );
            options = options.with_text(&text);
        }
        Ok(options)
    }

    /// Opens the face that is asked for, or else `usual_face`.
    pub fn open(&self, name: &Path, usual_face: Option<u32>) -> Result<Input<'static>> {
        // Every page is read anyway, and a build may replace the file meanwhile.
        let loaded =
            FontFile::read(name, Access::PrivateCopy)?.face(self.face.face_index.or(usual_face))?;
        Ok(Input::new(&loaded.font, loaded.label))
    }

    /// The flags given that a check may vary from its store, each with its value.
    pub fn flags_of_one_check(&self) -> impl Iterator<Item = (&'static str, String)> {
        let face = self
            .face
            .face_index
            .map(|index| ("--face-index", index.to_string()));
        let threshold = self
            .threshold
            .map(|levels| ("--threshold", levels.to_string()));
        let tolerance = self
            .tolerance
            .map(|units| ("--tolerance", units.to_string()));
        face.into_iter()
            .chain(threshold)
            .chain(tolerance)
            .chain(self.glyphs.flags())
    }
}
