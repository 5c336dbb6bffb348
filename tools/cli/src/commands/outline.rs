//! `arcglyph outline`: glyphs as curves, arcs, lines or triangles.

use anyhow::{Result, bail, ensure};
use arcglyph::fit;
use arcglyph_proof::outlines::{Outlines, Stage};
use clap::{Args, ValueEnum};

use crate::args::{FontArgs, GlyphArgs, JobsArgs, SynthesisArgs, parse_positive};
use crate::broken::BrokenGlyphs;
use crate::output::Destination;
use crate::status::Status;

/// Print glyphs' outlines in font units: as drawn, or as arcs, lines or triangles
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph outline sample --text O --stage arcs --tolerance 0.5
  arcglyph outline sample --glyphs a,b,c --stage lines -o lines.svg
  arcglyph outline sample --text O --stage lines --subdivision recursive
  arcglyph outline sample --text ç --remove-overlaps --stroke 0.02 -o hollow.svg
  arcglyph outline sample --text Logo --stage triangles -o logo.obj")]
pub struct Outline {
    /// How far to take the outline [default: source, or arcs to remove overlaps, or triangles for OBJ]
    #[arg(long)]
    stage: Option<Stage>,

    /// Keep only the parts of arcs or lines that bound the fill
    #[arg(long)]
    remove_overlaps: bool,

    /// How far arcs, lines or triangles may lie from the source, in font units
    #[arg(long, value_name = "UNITS", default_value = "1", value_parser = parse_positive)]
    tolerance: f64,

    /// How `--stage lines` divides each arc [default: direct]
    #[arg(long, value_name = "METHOD")]
    subdivision: Option<Subdivision>,

    /// The output's format [default: by the file's ending, else json]
    #[arg(long)]
    format: Option<Format>,

    /// The file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: Destination,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    font: FontArgs,

    #[command(flatten)]
    glyphs: GlyphArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Subdivision {
    /// The fewest chords that keep the tolerance
    Direct,
    /// Turkowski's bisection: a power of two of equal chords
    Recursive,
    /// The same chords, without recursion
    Iterative,
    /// Bisection in 32-bit integers
    #[value(alias = "fixed")]
    FixedPoint,
}

impl From<Subdivision> for fit::Subdivision {
    fn from(subdivision: Subdivision) -> Self {
        match subdivision {
            Subdivision::Direct => Self::Direct,
            Subdivision::Recursive => Self::Recursive,
            Subdivision::Iterative => Self::Iterative,
            Subdivision::FixedPoint => Self::FixedPoint,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Json,
    Svg,
    /// Wavefront OBJ, of triangles
    Obj,
}

impl Outline {
    pub fn run(self) -> Result<Status> {
        let format = match (self.format, self.output.extension().as_deref()) {
            (Some(format), _) => format,
            (None, Some("svg")) => Format::Svg,
            (None, Some("obj")) => Format::Obj,
            (None, Some("json") | None) => Format::Json,
            (None, Some(other)) => {
                bail!("cannot write a .{other} file: name it .json, .obj or .svg, or give --format")
            }
        };
        let stage = self.stage.unwrap_or(match format {
            Format::Obj => Stage::Triangles,
            _ if self.remove_overlaps => Stage::Arcs,
            _ => Stage::Source,
        });
        ensure!(
            format != Format::Obj || stage == Stage::Triangles,
            "an OBJ file holds triangles, so it needs --stage triangles"
        );
        ensure!(
            !self.remove_overlaps || stage != Stage::Source,
            "--remove-overlaps works on arcs, so it needs --stage arcs or --stage lines"
        );
        ensure!(
            self.subdivision.is_none() || stage == Stage::Lines,
            "--subdivision says how arcs become lines, so it needs --stage lines"
        );
        self.jobs.start()?;
        let loaded = self.font.load()?;
        let (font, mut broken) = (
            &self.synthesis.apply(&loaded.font)?,
            BrokenGlyphs::default(),
        );
        let outlines = Outlines {
            font,
            glyphs: &self.glyphs.pick(font)?,
            stage,
            removes_overlaps: self.remove_overlaps,
            tolerance: self.tolerance,
            subdivision: self.subdivision.map(Into::into).unwrap_or_default(),
        };
        self.output.write(|out| {
            if format != Format::Json {
                let left_out = match format {
                    Format::Obj => outlines.write_obj(out)?,
                    _ => outlines.write_svg(out)?,
                };
                broken = BrokenGlyphs::of(font, left_out);
                return Ok(());
            }
            write!(out, r#"{{"units_per_em":{},"glyphs":"#, font.units_per_em())?;
            broken = BrokenGlyphs::of(font, outlines.write_json(out)?);
            Ok(writeln!(
                out,
                r#","broken":{}}}"#,
                serde_json::to_string(&broken)?
            )?)
        })?;
        Ok(broken.report(&loaded.label))
    }
}
