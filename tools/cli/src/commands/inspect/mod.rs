//! `arcglyph inspect`: slight arcs and findings, as a table, as JSON, or drawn.

mod picture;
mod table;

use anyhow::Result;
use arcglyph::inspect::{FindingKind, InspectOptions};
use arcglyph::{Font, GlyphId};
use clap::Args;
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;

use self::picture::PictureArgs;
use crate::args::{CriteriaArgs, FontArgs, GlyphArgs, JobsArgs, kind_parser};
use crate::broken::BrokenGlyphs;
use crate::message;
use crate::output::{print, print_json};
use crate::status::Status;
use arcglyph_proof::GlyphMeasures;

/// Measure bowed stems, find slips in outlines, and draw a glyph with its curvature
#[derive(Args, Debug)]
#[command(after_help = "\
Lengths are in font units. Findings change the exit status only with --strict.

Examples:
  arcglyph inspect MyFont.otf --text Hn
  arcglyph inspect MyFont.otf --text H --exaggerate 5 -o H.svg
  arcglyph inspect MyFont.ufo --strict --ignore overlap")]
pub struct Inspect {
    #[command(flatten)]
    font: FontArgs,

    /// Print JSON
    #[arg(long, conflicts_with = "output")]
    json: bool,

    /// Exit with status 1 if there is a finding
    #[arg(long)]
    strict: bool,

    /// Leave these kinds of finding out
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = kind_parser())]
    ignore: Vec<FindingKind>,

    /// List findings only, without the slight arcs
    #[arg(long, conflicts_with_all = ["json", "output"])]
    findings: bool,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    glyphs: GlyphArgs,

    #[command(flatten)]
    criteria: CriteriaArgs,

    #[command(flatten)]
    picture: PictureArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    units_per_em: u16,
    glyphs: &'a [GlyphMeasures],
    broken: &'a BrokenGlyphs,
}

impl Inspect {
    pub fn run(self) -> Result<Status> {
        let loaded = self.font.load()?;
        let (font, mut broken) = (&loaded.font, BrokenGlyphs::default());
        let glyphs = self.glyphs.pick(font)?;
        let measures = if let Some(destination) = &self.picture.output {
            vec![
                self.picture
                    .draw(&loaded, &glyphs, self.options(font), destination)?,
            ]
        } else {
            self.jobs.start()?;
            let measures =
                self.measure(font, &glyphs, &message::progress(glyphs.len()), &mut broken);
            if self.json {
                print_json(&Report {
                    units_per_em: font.units_per_em(),
                    glyphs: &measures,
                    broken: &broken,
                })?;
            } else {
                // Variable fonts keep their overlaps on purpose, and would bury the rest.
                let lists_overlaps = font.axes().is_empty() || !self.glyphs.is_all() || self.strict;
                let table = table::Table {
                    font,
                    measures: &measures,
                    lists_slight: !self.findings,
                    lists_overlaps,
                };
                print(|out| Ok(table.write(out)?))?;
            }
            measures
        };
        let has_findings = measures.iter().any(|glyph| !glyph.findings.is_empty());
        let status = if self.strict && has_findings {
            Status::Found
        } else {
            Status::Done
        };
        Ok(status.max(broken.report(&loaded.label)))
    }

    fn options(&self, font: &Font) -> InspectOptions {
        self.ignore
            .iter()
            .copied()
            .fold(self.criteria.options(font), InspectOptions::ignoring)
    }

    fn measure(
        &self,
        font: &Font,
        glyphs: &[GlyphId],
        progress: &ProgressBar,
        broken: &mut BrokenGlyphs,
    ) -> Vec<GlyphMeasures> {
        let options = self.options(font);
        let take = |&glyph| {
            progress.inc(1);
            (glyph, GlyphMeasures::take(font, glyph, &options))
        };
        let results: Vec<_> = glyphs.par_iter().map(take).collect();
        results
            .into_iter()
            .filter_map(|(glyph, result)| broken.pass(font, glyph, result))
            .collect()
    }
}
