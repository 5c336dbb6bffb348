//! What the page asks of the font.

use std::collections::BTreeSet;

use anyhow::Result;
use arcglyph::text::{LayoutOptions, layout};
use arcglyph::{Font, GlyphId, Pixels, PixelsPerEm};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::live::News;
use super::query::{MAX_AREA, Query, check_area};
use crate::args::CriteriaArgs;
use arcglyph::internal::wording::explain;
use arcglyph::internal::wording::{counted, listed};
use arcglyph_proof::drawing::{Camera, GlyphDrawing};
use arcglyph_proof::{
    Catalog, CellLayout, CoverageImage, GlyphMeasures, characters, data_address, sample,
};

/// How many glyphs one request surveys, so that it is soon over.
const SURVEY_STEP: usize = 256;
/// Browsers show no taller picture than about twice this.
const MAX_TEXT_HEIGHT: f64 = 16000.0;

/// The features that a shaper applies unasked to horizontal text, in the scripts that use them.
const DEFAULT_FEATURES: &str = "abvf abvm abvs akhn blwf blwm blws calt ccmp cfar cjct clig curs dist \
    fin2 fin3 fina half haln init isol kern liga ljmo locl mark med2 medi mkmk mset nukt pref pres \
    pstf psts rand rclt rkrf rlig rphf rtla rtlm rvrn stch tjmo vatu vjmo";

pub(super) struct Answer {
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

type Route = fn(&News, &Query) -> Result<Answer>;

pub(super) fn find(path: &str) -> Option<Route> {
    Some(match path {
        "/api/font" => font,
        "/api/glyphs" => glyphs,
        "/api/text" => text,
        "/api/line" => line,
        "/api/row.png" => row,
        "/api/glyph" => glyph,
        "/api/survey" => survey,
        _ => return None,
    })
}

fn json_answer(value: Value) -> Result<Answer> {
    Ok(Answer {
        media_type: "application/json",
        body: serde_json::to_vec(&value)?,
    })
}

/// The font's names, axes and features, and the news of the last save.
fn font(news: &News, _: &Query) -> Result<Answer> {
    let font = &news.font;
    // Where the command line put the font is where the sliders rest.
    let axes = font.axes().iter().zip(font.location()).map(|(axis, (tag, value))| {
        json!({ "tag": tag, "name": axis.name(), "min": axis.range().start(), "max": axis.range().end(), "default": value })
    });
    let instances = font
        .instances()
        .iter()
        .map(|instance| json!({ "name": instance.name(), "coordinates": instance.values() }));
    let features = font.features().into_iter().map(|tag| {
        json!({ "default": DEFAULT_FEATURES.split(' ').any(|usual| usual == tag), "tag": tag })
    });
    json_answer(json!({
        "revision": news.revision,
        "generation": news.generation,
        "file": news.file,
        "error": news.error,
        "compiling": news.is_compiling,
        "warnings": Vec::from_iter(news.layout_warnings.iter().chain(&*news.warnings)),
        "changed": *news.changed,
        "removed": news.removed,
        "family": font.family_name(),
        "style": font.style_name(),
        "units_per_em": font.units_per_em(),
        "axes": axes.collect::<Vec<_>>(),
        "instances": instances.collect::<Vec<_>>(),
        "features": features.collect::<Vec<_>>(),
        "sample": sample::word(font),
        "samples": samples(font),
    }))
}

/// Longer texts to choose from, each with its name.
fn samples(font: &Font) -> Vec<(String, String)> {
    let paragraphs = sample::paragraphs(font)
        .into_iter()
        .map(|(name, text)| (format!("Paragraph: {name}"), text));
    let spacing = sample::spacing_strings(font).into_iter().map(|text| {
        (
            format!("Spacing: {}", text.split(' ').next().unwrap_or_default()),
            text,
        )
    });
    paragraphs.chain(spacing).collect()
}

/// Each glyph's label, and the character map: all that a search needs.
fn glyphs(news: &News, _: &Query) -> Result<Answer> {
    let catalog = Catalog::new(&news.font);
    let names: Vec<_> = news
        .font
        .glyph_ids()
        .map(|glyph| catalog.label(glyph))
        .collect();
    let cmap: Vec<_> = characters(&news.font)
        .map(|(character, glyph)| (u32::from(character), glyph.0))
        .collect();
    json_answer(json!({ "generation": news.generation, "names": names, "cmap": cmap }))
}

/// Wrapped text as a picture, with the box of each glyph in it.
fn text(news: &News, query: &Query) -> Result<Answer> {
    set_text(news, query, usize::MAX)
}

/// Only the first line of the same.
fn line(news: &News, query: &Query) -> Result<Answer> {
    set_text(news, query, 1)
}

fn set_text(news: &News, query: &Query, most_lines: usize) -> Result<Answer> {
    let (font, size) = (query.located(&news.font)?, PixelsPerEm(query.size));
    let options = LayoutOptions::new(size)
        .with_features(&*query.features)
        .with_width(Pixels(query.width));
    let text = layout(&font, &query.text, &options)?;
    let room = MAX_TEXT_HEIGHT.min(MAX_AREA / query.width);
    let fitting = text
        .lines()
        .iter()
        .take_while(|line| -line.bounds().min.y < room)
        .count();
    let lines = &text.lines()[..fitting.clamp(1, most_lines)];
    let set = CoverageImage::of_text(&font, &text, lines, &query.rendering(size))?;

    let mut warnings = Vec::new();
    if lines.len() < text.lines().len() {
        warnings.push(format!(
            "At this size there is room for only the first {}.",
            counted(lines.len(), "line")
        ));
    }
    if !set.broken.is_empty() {
        let causes = set
            .broken
            .iter()
            .map(|(glyph, error)| explain(&font, *glyph, error));
        warnings.push(format!("Left out: {}.", listed(causes, 3)));
    }
    json_answer(json!({
        "image": data_address(&set.image.into_png(query.theme.paint())?),
        "boxes": set.boxes,
        "missing": text.missing_characters().iter().take(24).collect::<Vec<_>>(),
        "warning": warnings.join(" "),
    }))
}

/// One row of the grid: square cells side by side.
fn row(news: &News, query: &Query) -> Result<Answer> {
    let (font, glyphs) = (query.located(&news.font)?, query.glyphs()?);
    check_area(
        f64::from(query.cell) * glyphs.len() as f64,
        query.cell.into(),
    )?;
    let cells = CellLayout::with_side(query.cell);
    let (image, _) = CoverageImage::of_cells(&font, &glyphs, &cells, &query.rendering(cells.size));
    Ok(Answer {
        media_type: "image/png",
        body: image.into_png(query.theme.paint())?,
    })
}

/// One glyph's drawing and measurements.
fn glyph(news: &News, query: &Query) -> Result<Answer> {
    let (font, glyph) = (query.located(&news.font)?, GlyphId(query.id));
    check_area(query.width * query.density, query.height * query.density)?;
    let drawing = GlyphDrawing {
        layers: query.layers()?,
        theme: query.theme,
        height: query.height,
        width: Some(query.width),
        camera: Camera {
            zoom: query.zoom,
            shift: [query.x, query.y],
        },
        stands_alone: false,
        comb_scale: query.comb,
        exaggeration: query.exaggerate,
        criteria: CriteriaArgs::default().options(&font),
        rendering: query.rendering(PixelsPerEm(query.size)),
    };
    let (scene, inspection) = drawing.draw(&font, glyph)?;
    let mut answer = serde_json::to_value(GlyphMeasures::new(&font, glyph, &inspection))?;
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

/// Which of the next glyphs have slight arcs, and which have findings or are broken.
fn survey(news: &News, query: &Query) -> Result<Answer> {
    let font = query.located(&news.font)?;
    let options = CriteriaArgs::default().options(&font);
    let glyphs: Vec<_> = font
        .glyph_ids()
        .skip(query.from.into())
        .take(SURVEY_STEP)
        .collect();
    let measures: Vec<_> = glyphs
        .par_iter()
        .map(|&glyph| (glyph.0, GlyphMeasures::take(&font, glyph, &options).ok()))
        .collect();
    let those = |has: fn(Option<&GlyphMeasures>) -> bool| -> BTreeSet<u16> {
        measures
            .iter()
            .filter(|(_, measures)| has(measures.as_ref()))
            .map(|&(id, _)| id)
            .collect()
    };
    json_answer(json!({
        "next": usize::from(query.from) + SURVEY_STEP,
        "slight": those(|measures| measures.is_some_and(|measures| !measures.slight.is_empty())),
        "findings": those(|measures| measures.is_none_or(|measures| !measures.findings.is_empty())),
    }))
}
