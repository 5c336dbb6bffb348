//! Writing a scene to a file.

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};

use crate::args::parse_positive;
use crate::output::Destination;
use arcglyph_proof::drawing::{Scene, Theme};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Png,
    Svg,
    Pdf,
}

/// How a drawing looks and is stored.
#[derive(Args, Clone, Copy, Debug)]
pub struct DrawingArgs {
    /// The file's format [default: from its name]
    #[arg(long, requires = "output")]
    format: Option<Format>,

    /// Dark ink on white, or the reverse
    #[arg(long, default_value = "light", requires = "output")]
    pub theme: Theme,

    /// A PNG's pixels for each CSS pixel: 2 for a high-density screen or for print
    #[arg(long, value_name = "N", default_value = "1", value_parser = parse_positive, requires = "output")]
    density: f64,
}

impl DrawingArgs {
    pub fn is_pdf(&self, destination: &Destination) -> Result<bool> {
        Ok(self.format(destination)? == Format::Pdf)
    }

    fn format(&self, destination: &Destination) -> Result<Format> {
        Ok(match (self.format, destination.extension().as_deref()) {
            (Some(format), _) => format,
            (None, Some("svg")) => Format::Svg,
            (None, Some("pdf")) => Format::Pdf,
            (None, Some("png") | None) => Format::Png,
            (None, Some(other)) => {
                bail!("cannot write a .{other} file: name it .pdf, .png or .svg, or give --format")
            }
        })
    }

    pub fn write(&self, scene: &Scene, destination: &Destination) -> Result<()> {
        match self.format(destination)? {
            Format::Pdf => destination.write_bytes(scene.to_pdf()?),
            Format::Png => destination.write_bytes(scene.to_png(self.density)?),
            Format::Svg => destination.write_bytes(scene.to_svg(None)?),
        }
    }
}
