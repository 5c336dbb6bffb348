//! The routes that measure glyphs.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use arcglyph::lyon_path::Path;
use arcglyph::{Font, GlyphId, PixelsPerEm};
use arcglyph_proof::drawing::{Camera, GlyphDrawing};
use arcglyph_proof::review::{Reviewer, Unlisted, Verdict, kind_name};
use arcglyph_proof::{Catalog, GlyphMeasures, SlightArc};
use rayon::prelude::*;
use serde_json::json;

use super::{Answer, json_answer};
use crate::args::CriteriaArgs;
use crate::view::live::News;
use crate::view::query::{Query, Subject, check_area};

/// How many glyphs one request surveys, so that it is soon over.
const SURVEY_STEP: usize = 256;

/// One glyph's drawing and measurements.
pub fn glyph(news: &News, query: &Query) -> Result<Answer> {
    let (font, glyph) = (query.located(&news.font)?, GlyphId(query.id));
    check_area(query.width * query.density, query.height * query.density)?;
    let mut verdict = Verdict {
        glyph,
        findings: Vec::new(),
    };
    if query.wants(Subject::Findings) {
        let (catalog, criteria) = (Catalog::new(&news.font), news.criteria()?);
        let reviewer = Reviewer::new(&catalog, &criteria);
        verdict = reviewer.judge(glyph, || news.study.recent_styles(&reviewer))?;
    }
    let unlisted = verdict.findings.split_off(
        verdict
            .findings
            .partition_point(|finding| finding.unlisted.is_none()),
    );
    let drawing = GlyphDrawing {
        theme: query.theme,
        width: Some(query.width),
        camera: Camera {
            zoom: query.zoom,
            shift: [query.x, query.y],
        },
        stands_alone: false,
        comb_scale: query.comb,
        exaggeration: query.exaggerate,
        findings: verdict.findings.clone(),
        ghost: query
            .ghost
            .then(|| ghost(news, query, &font, glyph))
            .flatten(),
        rendering: query.rendering(std::slice::from_ref(&font), PixelsPerEm(query.size)),
        ..GlyphDrawing::new(
            &query.layers()?,
            query.height,
            CriteriaArgs::default().options(&font),
        )
    };
    let (scene, inspection) = drawing.draw(&font, glyph)?;
    let mut answer = serde_json::to_value(GlyphMeasures::new(
        &font,
        verdict,
        SlightArc::of(&inspection),
    ))?;
    answer["unlisted"] = serde_json::to_value(unlisted)?;
    answer["svg"] = scene.to_svg(Some(query.density))?.into();
    answer["advance"] = font.advance(glyph).0.into();
    answer["arcs"] = inspection
        .outline()
        .arcs()
        .filter(|arc| !arc.is_line())
        .count()
        .into();
    json_answer(answer)
}

/// The glyph's outline before the last save that changed any, if that was another.
fn ghost(news: &News, query: &Query, font: &Font, glyph: GlyphId) -> Option<Path> {
    let before = query
        .located(
            news.before
                .as_ref()
                .filter(|_| news.changed.contains(&glyph.0))?,
        )
        .ok()?;
    let same = match (font.glyph_name(glyph), Catalog::new(font).character(glyph)) {
        (Some(name), _) => before.glyph_named(name).ok()?,
        (None, Some(character)) => before.glyph_for(character)?,
        (None, None) => glyph,
    };
    let (old, new) = (before.outline(same).ok()?, font.outline(glyph).ok()?);
    (!old.iter().eq(new.iter())).then_some(old)
}

/// Which of the next glyphs have slight arcs, and which have findings of each kind or are broken.
pub fn survey(news: &News, query: &Query) -> Result<Answer> {
    let (font, criteria) = (query.located(&news.font)?, news.criteria()?);
    let glyphs = Vec::from_iter(font.glyph_ids().skip(query.from.into()).take(SURVEY_STEP));
    let is_bowed = |glyph: &&GlyphId| {
        query.wants(Subject::Slight)
            && SlightArc::all_in(&font, **glyph, &criteria.options)
                .is_ok_and(|arcs| !arcs.is_empty())
    };
    let slight: Vec<_> = glyphs
        .par_iter()
        .filter(is_bowed)
        .map(|glyph| glyph.0)
        .collect();

    let [mut kinds, mut styles] = std::array::from_fn(|_| BTreeMap::<_, BTreeSet<_>>::new());
    if query.wants(Subject::Findings) {
        let catalog = Catalog::new(&news.font);
        let reviewer = Reviewer::new(&catalog, &criteria);
        let known = news.study.styles(&reviewer);
        let verdicts: Vec<_> = glyphs
            .par_iter()
            .map(|&glyph| (glyph.0, reviewer.judge(glyph, || known.clone())))
            .collect();
        for (id, verdict) in verdicts {
            let Ok(verdict) = verdict else {
                kinds.entry("broken").or_default().insert(id);
                continue;
            };
            for finding in verdict
                .findings
                .iter()
                .filter(|finding| finding.unlisted != Some(Unlisted::Silenced))
            {
                let list = if finding.unlisted.is_none() {
                    &mut kinds
                } else {
                    &mut styles
                };
                list.entry(kind_name(finding.kind)).or_default().insert(id);
            }
        }
    }
    json_answer(json!({
        "next": usize::from(query.from) + SURVEY_STEP,
        "slight": slight,
        "findings": BTreeSet::from_iter(kinds.values().flatten()),
        "kinds": kinds,
        "styles": styles,
    }))
}
