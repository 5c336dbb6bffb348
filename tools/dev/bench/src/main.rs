//! arcglyph against its peers, in one run. The tables are Markdown, and the last has the scores.

mod accuracy;
mod against_freetype;
mod chart;
mod color;
mod contestants;
mod fields;
mod fonts;
mod glyphs;
mod heap;
mod meshes;
mod multi_fields;
mod opening;
mod program;
mod report;
mod subdivision;
mod synthesis;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use fearless_simd::Level;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

#[derive(Parser)]
#[command(about)]
struct Options {
    /// Run only these parts
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// Hold arcglyph and vello_cpu to this instruction set
    #[arg(long, value_parser = ["avx2", "sse4.2", "sse2"])]
    isa: Option<String>,
    /// Time glyphs only at these sizes
    #[arg(long, value_delimiter = ',')]
    sizes: Vec<f32>,
    /// Write a chart of speed against worst pixel to this SVG file
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Only measure arcglyph's worst pixel at each quality, on these font files
    #[arg(long, num_args = 1..)]
    accuracy: Vec<PathBuf>,
    /// Only measure how far hinted outlines lie from FreeType's, on these font files
    #[arg(long, num_args = 1..)]
    hinting: Vec<PathBuf>,
    /// Only measure how far LCD pixels lie from FreeType's, on these font files
    #[arg(long, num_args = 1..)]
    lcd: Vec<PathBuf>,
    /// Only time the COLR glyphs of these font files, beside vello_cpu and tiny-skia
    #[arg(long, num_args = 1..)]
    color: Vec<PathBuf>,
    /// Only draw with arcglyph for two seconds, for a profiler: roboto,16,cold,plain
    #[arg(long, value_delimiter = ',')]
    profile: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Program,
    Opening,
    Subdivision,
    Fields,
    Shapes,
    Glyphs,
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(options: &Options) -> Result<()> {
    let level = level(options.isa.as_deref())?;
    if !options.accuracy.is_empty() {
        return accuracy::run(&options.accuracy);
    }
    if !options.hinting.is_empty() {
        return against_freetype::hinting::run(&options.hinting);
    }
    if !options.lcd.is_empty() {
        return against_freetype::lcd::run(&options.lcd);
    }
    if !options.color.is_empty() {
        return color::run(&options.color, level);
    }
    let fonts = fonts::Fonts::find()?;
    if !options.profile.is_empty() {
        return glyphs::profile(&fonts, level, &options.profile);
    }
    let wants = |part| options.only.is_empty() || options.only.contains(&part);
    let name = format!("{level:?}");
    println!(
        "Instruction set: {}",
        name.split('(').next().unwrap_or_default()
    );

    if wants(Part::Program) {
        program::run(&fonts)?;
    }
    if wants(Part::Opening) {
        opening::run(&fonts.cjk)?;
    }
    if wants(Part::Subdivision) {
        subdivision::run(&fonts, level)?;
    }
    if wants(Part::Fields) {
        fields::run(&fonts, level)?;
        multi_fields::run(&fonts, level)?;
    }
    if wants(Part::Shapes) {
        meshes::run(&fonts)?;
        synthesis::run(&fonts, level)?;
    }
    if wants(Part::Glyphs) {
        let cells = glyphs::run(&fonts, level, &options.sizes)?;
        if let Some(path) = &options.chart {
            std::fs::write(path, chart::svg(&cells)?)?;
        }
        report::print(&cells);
    }
    Ok(())
}

fn level(isa: Option<&str>) -> Result<Level> {
    let best = Level::new();
    let level = match isa {
        None => Some(best),
        #[cfg(target_arch = "x86_64")]
        Some("avx2") => best.as_avx2().map(Level::Avx2),
        #[cfg(target_arch = "x86_64")]
        Some("sse4.2") => best.as_sse4_2().map(Level::Sse4_2),
        #[cfg(target_arch = "x86_64")]
        Some("sse2") => best.as_sse2().map(Level::Sse2),
        Some(_) => None,
    };
    Ok(level.ok_or("this processor lacks that instruction set")?)
}
