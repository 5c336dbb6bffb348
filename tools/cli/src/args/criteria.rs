//! What counts as slight, and the kinds of finding.

use arcglyph::inspect::{FindingKind, InspectOptions};
use arcglyph::{Font, FontUnits};
use arcglyph_proof::FINDING_KINDS;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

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

pub fn kind_parser() -> impl TypedValueParser<Value = FindingKind> {
    let kind = |wanted: String| {
        FINDING_KINDS
            .iter()
            .find(|(name, _)| *name == wanted)
            .map(|(_, kind)| *kind)
            .ok_or("no such kind")
    };
    PossibleValuesParser::new(FINDING_KINDS.map(|(name, _)| name)).try_map(kind)
}
