//! What counts as slight, and which findings are wanted.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use arcglyph::inspect::{FindingKind, InspectOptions};
use arcglyph::{Font, FontUnits};
use arcglyph_proof::review::{Criteria, FINDING_KINDS, Scope, Silences, kind_named};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::decode::read_text_file;
use super::parse_positive;

/// What counts as slight.
#[derive(Args, Clone, Copy, Debug, Default)]
pub struct CriteriaArgs {
    /// The shortest chord of a slight arc [default: a tenth of the em]
    #[arg(long, value_name = "UNITS", value_parser = parse_positive, help_heading = "Slight arcs")]
    min_chord: Option<f64>,

    /// The greatest sagitta of a slight arc, as a percentage of its chord [default: 2]
    #[arg(long, value_name = "PERCENT", value_parser = parse_positive, help_heading = "Slight arcs")]
    max_bow: Option<f64>,

    /// How far the arcs may be from the outline [default: a thousandth of the em]
    #[arg(long, value_name = "UNITS", value_parser = parse_positive, help_heading = "Slight arcs")]
    tolerance: Option<f64>,
}

impl CriteriaArgs {
    pub fn options(&self, font: &Font) -> InspectOptions {
        let mut options = InspectOptions::new(FontUnits(font.units_per_em().into()));
        if let Some(length) = self.min_chord {
            options = options.with_min_chord(FontUnits(length as f32));
        }
        if let Some(percent) = self.max_bow {
            options = options.with_max_bow(percent / 100.0);
        }
        if let Some(tolerance) = self.tolerance {
            options = options.with_tolerance(FontUnits(tolerance as f32));
        }
        options
    }
}

/// Which findings are not wanted.
#[derive(Args, Clone, Debug, Default)]
pub struct FindingArgs {
    /// Leave these kinds of finding out
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = kind_parser(), help_heading = "Findings")]
    ignore: Vec<FindingKind>,

    /// Lines of a glyph's name and the kinds of finding to silence in it [default: the nearest
    /// .arcglyph-ignore in the font's folder or above]
    #[arg(long, value_name = "FILE", help_heading = "Findings")]
    pub ignore_file: Option<PathBuf>,
}

impl FindingArgs {
    /// The criteria for the font at `path`.
    pub fn criteria(
        &self,
        options: InspectOptions,
        scope: Scope,
        path: Option<&Path>,
    ) -> Result<Criteria> {
        let read = |file: PathBuf| {
            Silences::parse(&read_text_file(&file, None)?)
                .with_context(|| file.display().to_string())
        };
        Ok(Criteria {
            options: self
                .ignore
                .iter()
                .copied()
                .fold(options, InspectOptions::ignoring),
            scope,
            silences: self
                .ignore_file
                .clone()
                .or_else(|| nearest_ignore_file(path?))
                .map(read)
                .transpose()?
                .unwrap_or_default(),
        })
    }
}

/// The search ends at the top of a repository.
fn nearest_ignore_file(font: &Path) -> Option<PathBuf> {
    let font = font.canonicalize().ok()?;
    for folder in font.ancestors().skip(1) {
        let file = folder.join(Silences::FILE_NAME);
        if file.is_file() {
            return Some(file);
        } else if folder.join(".git").exists() {
            break;
        }
    }
    None
}

fn kind_parser() -> impl TypedValueParser<Value = FindingKind> {
    PossibleValuesParser::new(FINDING_KINDS.map(|(name, _)| name))
        .try_map(|name| kind_named(&name).ok_or("no such kind"))
}
