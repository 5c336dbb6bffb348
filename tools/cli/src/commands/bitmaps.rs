//! `arcglyph bitmaps`: a PNG for each glyph, and an index.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use arcglyph::{Bitmap, Error, Font, GlyphId, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
use arcglyph_proof::Color;
use clap::Args;
use rayon::prelude::*;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::args::{
    FontArgs, GlyphArgs, JobsArgs, PaletteArgs, RenderArgs, SynthesisArgs, parse_font_size,
    parse_positive,
};
use crate::broken::BrokenGlyphs;
use crate::message;
use crate::output::write_file;
use crate::status::Status;
use arcglyph::internal::wording::counted;

const INDEX: &str = "index.json";
/// How many index entries are held at once.
const BATCH_LENGTH: usize = 4096;
/// The most glyphs that a thread draws in one call.
const LARGEST_SHARE: usize = 64;

/// More pictures than this go into a subfolder for each thousand ids. A folder takes one new file
/// at a time, so threads that share one spend much of their time waiting.
const MOST_IN_ONE_FOLDER: usize = 5000;

/// Write a PNG for each glyph, and index.json with their placement
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph bitmaps sample --font-size 32 -o glyphs
  arcglyph bitmaps MyFont.ttf --font-size 13 --hinting auto --mode lcd-rgb --text abc -o lcd
  arcglyph bitmaps MyFont.ttf --font-size 48 --distance-field 6 -o fields
  arcglyph bitmaps Emoji.ttf --font-size 64 --mode rgba -o emoji

255 is ink, except in RGBA. `left` and `top` place a picture's top left corner from the origin, y up.")]
pub struct Bitmaps {
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Pixels per em
    #[arg(long, value_name = "SIZE", default_value = "256", value_parser = parse_font_size, allow_negative_numbers = true)]
    font_size: PixelsPerEm,

    /// Write signed distance fields that reach this many pixels to each side of the outline
    #[arg(long, value_name = "SPREAD", value_parser = parse_positive, conflicts_with_all = ["mode", "gamma"], help_heading = "Rendering")]
    distance_field: Option<f64>,

    /// With --mode rgba, the colour of text: rrggbb, rrggbbaa or a CSS colour
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "000000",
        help_heading = "Rendering"
    )]
    foreground: Color,

    #[command(flatten)]
    palette: PaletteArgs,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    font: FontArgs,

    #[command(flatten)]
    glyphs: GlyphArgs,

    #[command(flatten)]
    rendering: RenderArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: u16,
    name: Option<&'a str>,
    file: Option<String>,
    left: i64,
    top: i64,
    width: u32,
    height: u32,
    advance: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    has_color: bool,
}

impl Bitmaps {
    pub fn run(self) -> Result<Status> {
        self.jobs.start()?;
        let loaded = self.font.load()?;
        let font = self.synthesis.apply(&loaded.font)?;
        let glyphs = self.glyphs.pick(&font)?;
        let cannot_write = || self.cannot_write();
        let draft = Draft::new(&self.output).with_context(cannot_write)?;
        let (mut broken, mut done) = (BrokenGlyphs::default(), 0);
        write_file(&draft.path().join(INDEX), |index| {
            done = self.write_all(&font, &glyphs, draft.path(), index, &mut broken)?;
            Ok(())
        })?;
        // With nothing to show, the old pictures are worth more than an empty index.
        if done > 0 || glyphs.is_empty() {
            draft.publish().with_context(cannot_write)?;
            message::note(format_args!(
                "Wrote {} to {}.",
                counted(done, "glyph"),
                self.output.display()
            ));
        }
        Ok(broken.report(&loaded.label))
    }

    fn cannot_write(&self) -> String {
        format!("cannot write into {}", self.output.display())
    }

    /// Writes the pictures and the index, and returns how many glyphs are in it.
    fn write_all(
        &self,
        font: &Font<'_>,
        glyphs: &[GlyphId],
        folder: &Path,
        index: &mut dyn Write,
        broken: &mut BrokenGlyphs,
    ) -> Result<usize> {
        let options = self
            .rendering
            .options(self.font_size)
            .with_foreground(self.foreground.into())
            .with_palette(self.palette.index_in(std::slice::from_ref(font))?);
        let progress = message::progress(glyphs.len());
        write!(index, r#"{{"font_size":{},"glyphs":["#, self.font_size.0)?;
        let mut done = 0;
        for batch in glyphs.chunks(BATCH_LENGTH) {
            let write_share = |rasterizer: &mut Rasterizer, share: &[GlyphId]| {
                let mut entries = Vec::with_capacity(share.len());
                self.draw_each(rasterizer, (font, share), &options, |glyph, bitmap| {
                    let file = file_name(glyph, glyphs.len());
                    let drawn = bitmap.and_then(|bitmap| encode(font, glyph, bitmap, file));
                    match &drawn {
                        Ok((
                            Entry {
                                file: Some(file), ..
                            },
                            png,
                        )) => {
                            write_picture(&folder.join(file), png)
                                .with_context(|| self.cannot_write())?;
                        }
                        // No glyph is to blame for this, and it would fail them all.
                        Err(error @ Error::InvalidSetting { .. }) => bail!(error.clone()),
                        _ => {}
                    }
                    progress.inc(1);
                    entries.push(drawn.map(|(entry, _)| entry));
                    Ok(())
                })?;
                Ok(entries)
            };
            // Small shares of a short list, so that every thread has some.
            let share = (batch.len() / (4 * rayon::current_num_threads())).clamp(1, LARGEST_SHARE);
            let entries: Vec<_> = batch
                .par_chunks(share)
                .map_init(Rasterizer::new, write_share)
                .collect::<Result<_>>()?;
            for (&glyph, entry) in batch.iter().zip(entries.into_iter().flatten()) {
                if let Some(entry) = broken.pass(font, glyph, entry) {
                    writeln!(index, "{}", if done == 0 { "" } else { "," })?;
                    serde_json::to_writer(&mut *index, &entry)?;
                    done += 1;
                }
            }
        }
        writeln!(index, "\n],\"broken\":{}}}", serde_json::to_string(broken)?)?;
        Ok(done)
    }

    fn draw_each(
        &self,
        rasterizer: &mut Rasterizer,
        (font, glyphs): (&Font<'_>, &[GlyphId]),
        options: &RenderOptions,
        mut visit: impl FnMut(GlyphId, Result<&Bitmap, Error>) -> Result<()>,
    ) -> Result<()> {
        let Some(spread) = self.distance_field else {
            return rasterizer.render_each(font, glyphs.iter().copied(), options, visit);
        };
        glyphs.iter().try_for_each(|&glyph| {
            let field = rasterizer.distance_field(font, glyph, options, Pixels(spread));
            visit(glyph, field.as_ref().map_err(Error::clone))
        })
    }
}

/// A glyph's entry in the index, and its PNG if it has any ink.
fn encode<'a>(
    font: &'a Font<'_>,
    glyph: GlyphId,
    bitmap: &Bitmap,
    file: String,
) -> Result<(Entry<'a>, Vec<u8>), Error> {
    let has_ink = bitmap.data().iter().any(|&level| level > 0);
    let entry = Entry {
        id: glyph.0,
        name: font.glyph_name(glyph),
        file: has_ink.then_some(file),
        left: bitmap.left(),
        top: bitmap.top(),
        width: bitmap.width(),
        height: bitmap.height(),
        advance: bitmap.advance().0,
        has_color: font.has_color(glyph),
    };
    let png = if has_ink {
        bitmap.to_png()?
    } else {
        Vec::new()
    };
    Ok((entry, png))
}

fn file_name(GlyphId(id): GlyphId, glyph_count: usize) -> String {
    if glyph_count > MOST_IN_ONE_FOLDER {
        format!("{:02}/{id:05}.png", id / 1000)
    } else {
        format!("{id:05}.png")
    }
}

fn write_picture(path: &Path, png: &[u8]) -> io::Result<()> {
    match (fs::write(path, png), path.parent()) {
        (Err(error), Some(folder)) if error.kind() == io::ErrorKind::NotFound => {
            fs::create_dir_all(folder)?;
            fs::write(path, png)
        }
        (result, _) => result,
    }
}

/// A hidden folder that the files gather in, so that a failure leaves the output as it was.
struct Draft<'a> {
    folder: tempfile::TempDir,
    target: &'a Path,
}

impl<'a> Draft<'a> {
    fn new(target: &'a Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Index {
            #[serde(rename = "glyphs")]
            _glyphs: IgnoredAny,
        }

        let home = if target.exists() {
            target
        } else {
            target.parent().unwrap_or(target)
        };
        ensure!(!target.exists() || target.is_dir(), "it is not a folder");
        if let Ok(index) = fs::File::open(target.join(INDEX)) {
            let is_ours = serde_json::from_reader::<_, Index>(io::BufReader::new(index)).is_ok();
            ensure!(
                is_ours,
                "its {INDEX} is not an index of glyphs, and would be lost"
            );
        }
        fs::create_dir_all(home)?;
        let folder = tempfile::Builder::new()
            .prefix(".arcglyph-")
            .tempdir_in(home)?;
        Ok(Self { folder, target })
    }

    fn path(&self) -> &Path {
        self.folder.path()
    }

    /// A new folder appears in one step. Into an old one the pictures move first, then the index.
    fn publish(self) -> io::Result<()> {
        if !self.target.exists() {
            return fs::rename(self.path(), self.target);
        }
        move_pictures(self.path(), self.target)?;
        fs::rename(self.path().join(INDEX), self.target.join(INDEX))
    }
}

fn move_pictures(from: &Path, to: &Path) -> io::Result<()> {
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let target = to.join(entry.file_name());
        if entry.file_type()?.is_dir() && target.is_dir() {
            move_pictures(&entry.path(), &target)?;
        } else if entry.file_name() != INDEX {
            fs::rename(entry.path(), target)?;
        }
    }
    Ok(())
}
