//! Bold and stroked glyphs, made from plain ones.

use anyhow::Result;
use arcglyph::shapes::{self, Synthesis};
use arcglyph::{Ems, Font};
use clap::{Args, ValueEnum};

use super::{parse_list, parse_positive};

#[derive(Args, Clone, Debug)]
pub struct SynthesisArgs {
    /// Thicken stems by this share of the em, such as 0.05, and widen advances; or X,Y for upright and level ones
    #[arg(long, value_name = "EMS", value_parser = parse_weight, allow_hyphen_values = true, overrides_with = "font_grade", help_heading = "Synthetic style")]
    font_bold: Option<[Ems; 2]>,

    /// As --font-bold, but keep the advances
    #[arg(long, value_name = "EMS", value_parser = parse_weight, allow_hyphen_values = true, help_heading = "Synthetic style")]
    font_grade: Option<[Ems; 2]>,

    /// Draw only a line along each glyph's edge, this share of the em wide, such as 0.02
    #[arg(long, alias = "font-stroke", value_name = "EMS", value_parser = parse_positive, allow_negative_numbers = true, help_heading = "Synthetic style")]
    stroke: Option<f64>,

    /// How those draw corners
    #[arg(long, default_value = "miter", help_heading = "Synthetic style")]
    join: Join,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Join {
    /// Sharp
    #[value(alias = "mitre")]
    Miter,
    /// Rounded
    Round,
}

impl SynthesisArgs {
    pub fn apply<'a>(&self, font: &Font<'a>) -> Result<Font<'a>> {
        let mut style = Synthesis::new().with_join(match self.join {
            Join::Miter => shapes::Join::Miter,
            Join::Round => shapes::Join::Round,
        });
        if let Some([x, y]) = self.font_bold {
            style = style.with_bold(x, y);
        }
        if let Some([x, y]) = self.font_grade {
            style = style.with_grade(x, y);
        }
        if let Some(width) = self.stroke {
            style = style.with_stroke(Ems(width as f32));
        }
        Ok(style.apply(font)?)
    }
}

fn parse_weight(text: &str) -> Result<[Ems; 2], String> {
    let weights = match *parse_list(text)? {
        [both] => [both; 2],
        [x, y] => [x, y],
        _ => return Err("expected one or two numbers, as in 0.05 or 0.05,0.02".into()),
    };
    Ok(weights.map(|weight| Ems(weight as f32)))
}
