//! `arcglyph atlas`: glyphs packed into one PNG, with JSON that places them.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use arcglyph::internal::wording::{counted, described};
use arcglyph::{Font, Pixels, PixelsPerEm};
use arcglyph_proof::Color;
use arcglyph_proof::atlas::{self, Contents, Field, Origin, Settings};
use clap::{Arg, Args};

use crate::args::{
    FontArgs, GlyphArgs, JobsArgs, PaletteArgs, RenderArgs, SynthesisArgs, in_color_for,
    parse_finite, parse_font_size, read_text_file,
};
use crate::broken::BrokenGlyphs;
use crate::message;
use crate::output::write_file;
use crate::status::Status;

const GLYPHS_HEADING: &str = "Glyphs (default: printable ASCII)";

/// Pack glyphs into one PNG, with JSON in msdf-atlas-gen's layout
#[derive(Args, Debug)]
#[command(mut_args = under_own_heading, after_help = "\
Examples:
  arcglyph atlas sample --field msdf -o atlas.png
  arcglyph atlas MyFont.ttf --font-size 14 --hinting light --text-file strings.txt -o ui.png
  arcglyph atlas Emoji.ttf --font-size 64 --all-characters -o emoji.png

The JSON lists glyphs by `unicode`, or by `index` with --gids, --glyphs or --all-glyphs.")]
pub struct Atlas {
    /// The PNG to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The JSON to write [default: the PNG's name, with .json]
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    /// Pixels per em
    #[arg(long, value_name = "SIZE", default_value = "32", value_parser = parse_font_size, allow_negative_numbers = true)]
    font_size: PixelsPerEm,

    /// Hold distance fields [default: grey pixels, or colour if a glyph has it]
    #[arg(long, value_name = "KIND", conflicts_with_all = ["mode", "gamma"])]
    field: Option<Field>,

    /// The distance in pixels from a field's black to its white: msdf-atlas-gen's -pxrange
    #[arg(long, value_name = "PIXELS", default_value = "4", value_parser = parse_range, requires = "field")]
    range: f64,

    /// The PNG's width [default: about square]
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,

    /// Blank pixels around each glyph
    #[arg(long, value_name = "PIXELS", default_value = "1")]
    padding: u8,

    /// The edge from which the JSON measures y
    #[arg(long, value_name = "EDGE", default_value = "bottom")]
    y_origin: Origin,

    /// In a colour atlas, the colour of plain glyphs: rrggbb, rrggbbaa or a CSS colour
    #[arg(long, value_name = "COLOR", default_value = "ffffff")]
    foreground: Color,

    /// The characters in this file, or on standard input for `-`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["gids", "glyphs"], help_heading = GLYPHS_HEADING)]
    text_file: Option<PathBuf>,

    /// Every character that the font has
    #[arg(long, conflicts_with_all = ["text", "text_file", "gids", "glyphs"], help_heading = GLYPHS_HEADING)]
    all_characters: bool,

    /// Every glyph, for text that is shaped
    #[arg(long, conflicts_with_all = ["text", "text_file", "gids", "glyphs", "all_characters"], help_heading = GLYPHS_HEADING)]
    all_glyphs: bool,

    #[command(flatten)]
    glyphs: GlyphArgs,

    #[command(flatten)]
    font: FontArgs,

    #[command(flatten)]
    palette: PaletteArgs,

    #[command(flatten)]
    rendering: RenderArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,

    #[command(flatten)]
    jobs: JobsArgs,
}

/// The flags that other commands share say that the default is all glyphs.
fn under_own_heading(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "text" | "gids" | "glyphs" => arg.help_heading(GLYPHS_HEADING),
        "mode" => arg.help("What a pixel holds [default: grey, or rgba if a glyph has colour]"),
        _ => arg,
    }
}

fn parse_range(text: &str) -> Result<f64, String> {
    Some(parse_finite(text)?)
        .filter(|range| (2.0..=512.0).contains(range))
        .ok_or_else(|| "it must be from 2 to 512".into())
}

impl Atlas {
    pub fn run(self) -> Result<Status> {
        let is_png = self
            .output
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("png"));
        ensure!(
            is_png,
            "an atlas is a PNG file, so name it with .png at the end"
        );
        let json = self
            .json
            .clone()
            .unwrap_or_else(|| self.output.with_extension("json"));
        ensure!(
            std::path::absolute(&json)? != std::path::absolute(&self.output)?,
            "the PNG and the JSON need different names"
        );
        self.jobs.start()?;
        let loaded = self.font.load()?;
        let font = self.synthesis.apply(&loaded.font)?;
        let contents = self.contents(&font, &loaded.label)?;

        let mut rendering = self
            .rendering
            .options(self.font_size)
            .with_foreground(self.foreground.into())
            .with_palette(self.palette.index_in(std::slice::from_ref(&font))?);
        if self.rendering.mode.is_none() && self.field.is_none() {
            let glyphs = contents.glyphs().into_iter().map(|glyph| (&font, glyph));
            rendering = in_color_for(rendering, glyphs);
        }
        let settings = Settings {
            rendering,
            field: self.field.map(|field| (field, Pixels(self.range))),
            width: self.width,
            padding: self.padding.into(),
            origin: self.y_origin,
        };
        let (atlas, broken) =
            atlas::Atlas::new(&font, contents, settings).context(loaded.label.clone())?;
        let broken = BrokenGlyphs::of(&font, broken);
        // With nothing to show, the old atlas is worth more than an empty one.
        if atlas.glyph_count() > 0 {
            let png = atlas.to_png()?;
            // Nested, so that neither replaces its old file unless both could be made.
            write_file(&json, |out| {
                atlas.write_json(out, message::warning)?;
                out.flush()?;
                write_file(&self.output, |out| Ok(out.write_all(&png)?))
            })?;
            let [width, height] = atlas.size();
            message::note(format_args!(
                "Wrote {} to {}, {width} by {height} pixels, and {}.",
                counted(atlas.glyph_count(), "glyph"),
                self.output.display(),
                json.display()
            ));
        }
        Ok(broken.report(&loaded.label))
    }

    fn contents(&self, font: &Font<'_>, label: &str) -> Result<Contents> {
        if self.all_glyphs || !(self.glyphs.is_all() || self.glyphs.only_text().is_some()) {
            return Ok(Contents::Glyphs(self.glyphs.pick(font)?));
        }
        let mut text = self.glyphs.only_text().map(str::to_owned);
        if let Some(path) = &self.text_file {
            text.get_or_insert_default()
                .push_str(&read_text_file(path, None)?);
        }
        let mut wanted: Vec<char> = match &text {
            Some(text) => text.chars().filter(|c| !c.is_control()).collect(),
            None if self.all_characters => font.characters().map(|entry| entry.0).collect(),
            None => (' '..='~').collect(),
        };
        wanted.sort_unstable();
        wanted.dedup();
        let (mut found, mut missing) = (Vec::new(), Vec::new());
        for character in wanted {
            match font.glyph_for(character) {
                Some(glyph) => found.push((character, glyph)),
                None => missing.push(character),
            }
        }
        ensure!(
            !found.is_empty(),
            "{label} has none of the characters asked for; give --text, --all-characters or --all-glyphs"
        );
        if !missing.is_empty() {
            message::warning(format_args!(
                "{label} has no glyph for {}",
                described(&missing)
            ));
        }
        Ok(Contents::Characters(found))
    }
}
