//! `arcglyph render`: shaped text as a picture.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use arcglyph::text::layout_with_fallback;
use arcglyph::{Pixels, PixelsPerEm};
use arcglyph_diff::Shaping;
use arcglyph_proof::typeset::{Page, Style};
use arcglyph_proof::{Color, Paint, full_name, sample};
use clap::{Args, ValueEnum};

use crate::args::{
    FaceArgs, FallbackArgs, FontArgs, PaletteArgs, PixelMode, RenderArgs, ShapingArgs,
    SynthesisArgs, TextArgs, in_color_for, parse_finite, parse_font_size, parse_list,
    parse_positive, spaced_for,
};
use crate::fonts::{Access, LoadedFont};
use crate::message;
use crate::output::Destination;
use crate::status::Status;

/// Draw shaped text as PNG, SVG or PDF
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph render sample Hamburgefonstiv -o preview.png
  arcglyph render MyFont.otf --text-file story.txt --font-size 16 --width 600 -o page.png
  arcglyph render MyFont.ttf 'Handgloves 123' --font-size 9,12,18,36 -o waterfall.png
  arcglyph render Inter.ttf 1/2 --features frac --variations wght=700 -o half.svg
  arcglyph render sample Hollow --font-bold 0.05 --stroke 0.02 -o hollow.png
  arcglyph render MyFont.otf 'Hello 👋' --fallback 'Noto Color Emoji' -o hello.png
  echo office | arcglyph render sample --format json")]
pub struct Render {
    /// The file to write, or `-` for standard output
    #[arg(
        short,
        long,
        alias = "output-file",
        value_name = "FILE",
        default_value = "-"
    )]
    output: Destination,

    /// The output's format [default: by the file's ending, else png]
    #[arg(long, short_alias = 'O', alias = "output-format", ignore_case = true)]
    format: Option<Format>,

    /// Pixels per em, or `upem` for one to a font unit; a list draws a waterfall
    #[arg(long, value_name = "SIZES", default_value = "256", value_delimiter = ',', value_parser = parse_size, allow_negative_numbers = true)]
    font_size: Vec<Size>,

    /// Wrap lines that are longer than this
    #[arg(long, value_name = "PIXELS", value_parser = parse_positive, help_heading = "Page")]
    width: Option<f64>,

    /// More space between lines, or less if negative
    #[arg(long, value_name = "PIXELS", default_value = "0", value_parser = parse_finite, allow_negative_numbers = true, help_heading = "Page")]
    line_space: f64,

    /// Space around the text: one to four numbers, in the order of CSS
    #[arg(
        long,
        value_name = "PIXELS",
        default_value = "16",
        value_parser = parse_margins,
        help_heading = "Page"
    )]
    margin: [f64; 4],

    /// The colour of the text: rrggbb, rrggbbaa or a CSS colour
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "000000",
        help_heading = "Page"
    )]
    foreground: Color,

    /// The colour behind it, or `transparent`
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "ffffff",
        help_heading = "Page"
    )]
    background: Color,

    /// Draw colour glyphs from their plain outlines, or else in shades of the foreground
    #[arg(long, alias = "no-colour", conflicts_with_all = ["mode", "font_palette"], help_heading = "Page")]
    no_color: bool,

    /// A font file or source, an installed family's name, or `sample`
    #[arg(required_unless_present = "font_file")]
    font: Option<PathBuf>,

    /// The font, as an option; the first argument is then the text
    #[arg(long, value_name = "FONT", help_heading = "Font")]
    font_file: Option<PathBuf>,

    #[command(flatten)]
    face: FaceArgs,

    #[command(flatten)]
    fallback: FallbackArgs,

    #[command(flatten)]
    palette: PaletteArgs,

    #[command(flatten)]
    text: TextArgs,

    #[command(flatten)]
    shaping: ShapingArgs,

    #[command(flatten)]
    rendering: RenderArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Pixels
    Png,
    /// Outlines, each with its glyph's id
    Svg,
    /// Outlines to print, with a point for each pixel
    Pdf,
    /// Each glyph's id, position, advance and cluster
    Json,
}

#[derive(Clone, Copy, Debug)]
enum Size {
    Pixels(PixelsPerEm),
    UnitsPerEm,
}

fn parse_size(text: &str) -> Result<Size, String> {
    match text.trim() {
        "upem" => Ok(Size::UnitsPerEm),
        _ => parse_font_size(text).map(Size::Pixels),
    }
}

/// Top, right, bottom and left, from one to four numbers as in CSS.
fn parse_margins(text: &str) -> Result<[f64; 4], String> {
    Ok(match *parse_list(text)? {
        [all] => [all; 4],
        [vertical, horizontal] => [vertical, horizontal, vertical, horizontal],
        [top, horizontal, bottom] => [top, horizontal, bottom, horizontal],
        [top, right, bottom, left] => [top, right, bottom, left],
        _ => return Err("expected one to four numbers".into()),
    })
}

impl Render {
    pub fn run(mut self) -> Result<Status> {
        let format = self.format()?;
        let loaded = self.load_font()?;
        let fallbacks = self.fallback.load(Access::Mapped)?;
        let fonts = [&loaded.font].into_iter().chain(&fallbacks);
        let fonts = fonts
            .map(|font| self.synthesis.apply(font))
            .collect::<Result<Vec<_>>>()?;
        let text = self.text.read()?;
        if text.is_empty() {
            message::warning("the text is empty");
        }
        let shaping = self.shaping.shaping();
        let set = |&size: &Size| {
            let size = match size {
                Size::Pixels(size) => size,
                Size::UnitsPerEm => PixelsPerEm(loaded.font.units_per_em().into()),
            };
            let mut options =
                spaced_for(shaping.layout_options(size)?, &self.rendering.options(size))
                    .with_line_space(Pixels(self.line_space));
            if let Some(width) = self.width {
                options = options.with_width(Pixels(width));
            }
            Ok((size, layout_with_fallback(&fonts, &text, &options)?))
        };
        let layouts = self.font_size.iter().map(set).collect::<Result<Vec<_>>>()?;
        let warnings = [
            Shaping::missing_characters_warning(&loaded.label, layouts[0].1.missing_characters()),
            shaping.absent_features_warning(&loaded.label, &loaded.font),
        ];
        warnings.into_iter().flatten().for_each(message::warning);

        let mut rendering = self
            .rendering
            .options(layouts[0].0)
            .with_foreground(self.foreground.into())
            .with_palette(self.palette.index_in(&fonts)?);
        if self.rendering.mode.is_none() && !self.no_color {
            let glyphs = layouts[0].1.glyphs().iter();
            let glyphs = glyphs.map(|glyph| (&fonts[usize::from(glyph.font_index())], glyph.id()));
            rendering = in_color_for(rendering, glyphs);
        }
        let style = Style {
            rendering,
            slant: self.rendering.slant(),
            direction: self
                .shaping
                .direction()
                .unwrap_or_else(|| sample::direction(&text)),
            margins: self.margin,
            paint: Paint {
                foreground: self.foreground,
                background: self.background,
            },
        };
        let page = Page::new(&fonts, layouts, style)?;
        self.output.write(|out| {
            match format {
                Format::Png => page.to_png().and_then(|png| Ok(out.write_all(&png)?)),
                Format::Svg => page.write_svg(out),
                Format::Pdf => page
                    .to_pdf(&full_name(&loaded.font))
                    .and_then(|pdf| Ok(out.write_all(&pdf)?)),
                Format::Json => page.write_json(out),
            }
            .context(loaded.label)
        })?;
        Ok(Status::Done)
    }

    fn load_font(&mut self) -> Result<LoadedFont> {
        let mut given = self.font_file.take().into_iter().chain(self.font.take());
        let font = given.next().context("no font is given")?;
        if let Some(words) = given.next() {
            let words = words.to_str().context("the text is not valid Unicode")?;
            self.text.set_words(words.to_owned())?;
        }
        let face = self.face.clone();
        FontArgs { font, face }.load()
    }

    fn format(&self) -> Result<Format> {
        let format = match (self.format, self.output.extension()) {
            (Some(format), _) => format,
            (None, None) => Format::Png,
            (None, Some(ending)) => match Format::from_str(&ending, true) {
                Ok(format) => format,
                Err(_) => {
                    bail!(
                        "cannot write .{ending} files; use .pdf, .png, .svg or .json, or give --format"
                    )
                }
            },
        };
        ensure!(
            !matches!(format, Format::Png | Format::Pdf)
                || self.output != Destination::Stdout
                || !std::io::stdout().is_terminal(),
            "a terminal cannot show a PNG or a PDF; name a file with -o"
        );
        ensure!(
            !matches!(format, Format::Svg | Format::Pdf)
                || (matches!(
                    self.rendering.mode,
                    None | Some(PixelMode::Grey | PixelMode::Rgba)
                ) && self.rendering.gamma == 1.0),
            "--mode and --gamma act on pixels, and an SVG or a PDF has none"
        );
        Ok(format)
    }
}
