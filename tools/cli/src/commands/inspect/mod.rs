//! `arcglyph inspect`: slight arcs and findings, as a table, as JSON, or drawn.

mod picture;
mod table;

use anyhow::Result;
use arcglyph::internal::wording::{listed, printable};
use arcglyph_proof::review::{Criteria, Review, Reviewer, StyleCount};
use arcglyph_proof::{Catalog, GlyphMeasures, SlightArc};
use clap::Args;
use rayon::prelude::*;
use serde::Serialize;

use self::picture::PictureArgs;
use crate::args::{CriteriaArgs, FindingArgs, FontArgs, GlyphArgs, JobsArgs};
use crate::broken::BrokenGlyphs;
use crate::fonts::LoadedFont;
use crate::message;
use crate::output::{print, print_json};
use crate::status::Status;

/// Measure bowed stems, find slips in outlines, and draw a glyph with its curvature
#[derive(Args, Debug)]
#[command(after_help = "\
Lengths are in font units. A variable font or a source is judged in every master and between them,
unless a location is given. Findings change the exit status only with --strict.

Examples:
  arcglyph inspect MyFont.otf --text Hn
  arcglyph inspect MyFont.otf --text H --exaggerate 5 -o H.svg
  arcglyph inspect MyFamily.glyphs --findings --strict --ignore flat-curve")]
pub struct Inspect {
    #[command(flatten)]
    font: FontArgs,

    /// Print JSON
    #[arg(long, conflicts_with = "output")]
    json: bool,

    /// Exit with status 1 if a finding is listed
    #[arg(long, help_heading = "Findings")]
    strict: bool,

    /// List findings only, without the slight arcs
    #[arg(long, conflicts_with_all = ["json", "output"], help_heading = "Findings")]
    findings: bool,

    /// Also list the findings that are the font's style, or are silenced
    #[arg(long, help_heading = "Findings")]
    all: bool,

    #[command(flatten)]
    wanted: FindingArgs,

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
    styles: Vec<StyleCount>,
    silenced: usize,
    broken: &'a BrokenGlyphs,
}

impl Inspect {
    pub fn run(self) -> Result<Status> {
        let loaded = self.font.load()?;
        let (font, catalog) = (&loaded.font, Catalog::new(&loaded.font));
        let criteria = self.wanted.criteria(
            self.criteria.options(font),
            self.font.face.scope(),
            loaded.path.as_deref(),
        )?;
        let (reviewer, mut glyphs) = (Reviewer::new(&catalog, &criteria), self.glyphs.pick(font)?);
        self.picture.validate(glyphs.len())?;
        self.jobs.start()?;
        if self.glyphs.is_all() && self.picture.output.is_none() {
            glyphs = reviewer.with_hidden_parts(&glyphs);
            warn_of_unknown_names(&loaded, &catalog, &criteria);
        }
        let progress = message::progress(glyphs.len());
        let mut review = reviewer.review(&glyphs, &|| progress.inc(1));
        drop(progress);
        let mut broken = BrokenGlyphs::of(font, std::mem::take(&mut review.broken));
        let has_findings = !review.ranked(self.all).is_empty();

        if let Some(destination) = &self.picture.output {
            let findings = review
                .ranked(self.all)
                .into_iter()
                .map(|(_, finding)| finding.clone());
            self.picture.draw(
                &loaded,
                glyphs[0],
                criteria.options,
                findings.collect(),
                destination,
            )?;
        } else {
            let measures = self.measure(&loaded, &review, &criteria, &mut broken);
            if self.json {
                let (styles, silenced) = (review.styles(), review.silenced());
                print_json(&Report {
                    units_per_em: font.units_per_em(),
                    glyphs: &measures,
                    styles,
                    silenced,
                    broken: &broken,
                })?;
            } else {
                let table = table::Table {
                    font,
                    catalog: &catalog,
                    measures: &measures,
                    review: &review,
                    lists_slight: !self.findings,
                    lists_all: self.all,
                };
                print(|out| Ok(table.write(out)?))?;
            }
        }
        let status = if self.strict && has_findings {
            Status::Found
        } else {
            Status::Done
        };
        Ok(status.max(broken.report(&loaded.label)))
    }

    fn measure(
        &self,
        loaded: &LoadedFont,
        review: &Review,
        criteria: &Criteria,
        broken: &mut BrokenGlyphs,
    ) -> Vec<GlyphMeasures> {
        let font = &loaded.font;
        let arcs: Vec<_> = review
            .verdicts
            .par_iter()
            .map(|verdict| SlightArc::all_in(font, verdict.glyph, &criteria.options))
            .collect();
        let measures =
            review
                .verdicts
                .iter()
                .cloned()
                .zip(arcs)
                .filter_map(|(mut verdict, arcs)| {
                    verdict
                        .findings
                        .retain(|finding| self.all || finding.unlisted.is_none());
                    let arcs = broken.pass(font, verdict.glyph, arcs)?;
                    Some(GlyphMeasures::new(font, verdict, arcs))
                });
        measures.collect()
    }
}

fn warn_of_unknown_names(loaded: &LoadedFont, catalog: &Catalog<'_>, criteria: &Criteria) {
    let names = Vec::from_iter(loaded.font.glyph_ids().map(|glyph| catalog.label(glyph)));
    let unknown = criteria.silences.unknown_names(&names);
    if !unknown.is_empty() {
        message::warning(format_args!(
            "findings are silenced in glyphs that {} lacks: {}",
            loaded.label,
            printable(&listed(unknown, 10))
        ));
    }
}
