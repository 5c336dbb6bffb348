//! The routes of the text view.

use std::collections::BTreeSet;

use anyhow::Result;
use arcglyph::internal::wording::{counted, explain, listed};
use arcglyph::text::{Layout, LayoutOptions, layout, layout_with_fallback};
use arcglyph::{Font, GlyphId, Pixels, PixelsPerEm};
use arcglyph_proof::review::{DesignSpace, Location};
use arcglyph_proof::{CoverageImage, data_address, sample, with_named_glyphs};
use serde_json::json;

use super::{Answer, json_answer};
use crate::args::spaced_for;
use crate::view::live::News;
use crate::view::query::{MAX_AREA, MAX_GLYPHS_IN_A_ROW, Query};

/// Browsers show no taller picture than about twice this.
const MAX_TEXT_HEIGHT: f64 = 16000.0;

/// Wrapped text as a picture, with the box of each glyph in it.
pub fn text(news: &News, query: &Query) -> Result<Answer> {
    set_text(news, query, usize::MAX)
}

/// Only the first line of the same.
pub fn line(news: &News, query: &Query) -> Result<Answer> {
    set_text(news, query, 1)
}

fn set_text(news: &News, query: &Query, most_lines: usize) -> Result<Answer> {
    let (font, size) = (query.located(&news.font)?, PixelsPerEm(query.size));
    let (words, options) = typed(&font, query, size)?;
    let fonts = [std::slice::from_ref(&font), &news.fallback].concat();
    let rendering = query.rendering(&fonts, size);
    let options = spaced_for(options, &rendering).with_width(Pixels(query.width));
    let text = layout_with_fallback(&fonts, &words, &options)?;
    let room = MAX_TEXT_HEIGHT.min(MAX_AREA / query.width);
    let fitting = text
        .lines()
        .iter()
        .take_while(|line| -line.bounds().min.y < room)
        .count();
    let lines = &text.lines()[..fitting.clamp(1, most_lines)];
    let set = CoverageImage::of_text(&fonts, &text, lines, &rendering)?;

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
        "boxes": if query.direction()?.is_some_and(|way| way.is_vertical()) { Vec::new() } else { set.boxes },
        "missing": text.missing_characters().iter().filter(|c| query.text.contains(**c)).take(24).collect::<Vec<_>>(),
        "warning": warnings.join(" "),
    }))
}

/// The text with its named glyphs put in, and how to shape it.
fn typed(font: &Font, query: &Query, size: PixelsPerEm) -> Result<(String, LayoutOptions)> {
    let words = with_named_glyphs(font, &query.text);
    let mut options = query.shaping(size)?;
    if words.chars().any(|c| c >= GlyphId::NOTDEF.stand_in()) {
        options = options.with_stand_ins();
    }
    Ok((words, options))
}

/// The first line's glyphs from left to right: each one's advance, and its kerning with the one before.
pub fn run(news: &News, query: &Query) -> Result<Answer> {
    let font = query.located(&news.font)?;
    let (words, options) = typed(&font, query, PixelsPerEm(font.units_per_em().into()))?;
    let line = words
        .lines()
        .find(|line| !line.is_empty())
        .unwrap_or_default();
    let unkerned =
        options
            .clone()
            .with_features(format!("{},{}", query.features, sample::NO_KERNING));
    let (kerned, unkerned) = (
        layout(&font, line, &options)?,
        layout(&font, line, &unkerned)?,
    );
    let stride = |text: &Layout, place: usize| {
        Some(text.glyphs().get(place)?.x().0 - text.glyphs()[place.checked_sub(1)?].x().0)
    };
    let glyphs = kerned
        .glyphs()
        .iter()
        .take(MAX_GLYPHS_IN_A_ROW)
        .enumerate()
        .map(|(place, glyph)| {
            let kerning = stride(&kerned, place)
                .zip(stride(&unkerned, place))
                .map_or(0.0, |(with, without)| with - without);
            json!({ "id": glyph.id().0, "advance": font.advance(glyph.id()).0, "kerning": kerning })
        });
    json_answer(
        json!({ "glyphs": Vec::from_iter(glyphs), "more": kerned.glyphs().len().saturating_sub(MAX_GLYPHS_IN_A_ROW) }),
    )
}

/// The other forms of a letter: those that features give, then those that only their names tell.
pub fn alternates(news: &News, query: &Query) -> Result<Answer> {
    let (font, glyph) = (&news.font, news.font.check_glyph(GlyphId(query.id))?);
    let mut found = news.study.rules().alternates(glyph);
    let stem = |glyph: GlyphId| {
        font.glyph_name(glyph)?
            .split('.')
            .next()
            .filter(|stem| !stem.is_empty())
    };
    for other in font
        .glyph_ids()
        .filter(|&other| stem(other).is_some() && stem(other) == stem(glyph))
    {
        if found.iter().all(|(known, _)| *known != other) {
            found.push((other, None));
        }
    }
    let found = found
        .into_iter()
        .filter(|(glyph, _)| font.check_glyph(*glyph).is_ok())
        .take(MAX_GLYPHS_IN_A_ROW);
    json_answer(
        found
            .map(|(glyph, setting)| json!({ "id": glyph.0, "setting": setting }))
            .collect(),
    )
}

/// The scripts and languages that the font has rules for.
pub fn systems(news: &News, _: &Query) -> Result<Answer> {
    let systems = news.study.rules().systems();
    let scripts = BTreeSet::from_iter(
        systems
            .iter()
            .filter_map(|system| sample::script_of_tag(system.split('/').next()?)),
    );
    let languages = BTreeSet::from_iter(
        systems
            .iter()
            .filter_map(|system| Some(system.split_once('/')?.1)),
    );
    json_answer(json!({ "scripts": scripts, "languages": languages }))
}

/// The masters of the text's glyphs, each with its name and its location as `variations` takes it.
pub fn masters(news: &News, query: &Query) -> Result<Answer> {
    let font = &news.font;
    let (words, options) = typed(font, query, PixelsPerEm(1.0))?;
    let used = BTreeSet::from_iter(
        layout(font, &words, &options)?
            .glyphs()
            .iter()
            .map(|glyph| glyph.id()),
    );
    let masters = DesignSpace::new(font).masters_of_all(&Vec::from_iter(used));
    json_answer(masters.iter().map(|(name, values)| json!({ "name": name, "variations": Location::new(font, values).to_string() })).collect())
}
