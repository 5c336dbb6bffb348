//! What the page asks of the font.

mod glyph;
mod text;

use anyhow::Result;
use arcglyph::Font;
use arcglyph_proof::{Catalog, CellLayout, CoverageImage, characters, sample};
use serde_json::{Value, json};

use super::live::News;
use super::query::{Query, check_area};

/// What the palette menu has room for.
const MOST_PALETTES: usize = 256;
const MOST_SWATCHES: usize = 24;

pub(super) struct Answer {
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

type Route = fn(&News, &Query) -> Result<Answer>;

pub(super) fn find(path: &str) -> Option<Route> {
    Some(match path {
        "/api/font" => font,
        "/api/glyphs" => glyphs,
        "/api/text" => text::text,
        "/api/line" => text::line,
        "/api/run" => text::run,
        "/api/alternates" => text::alternates,
        "/api/systems" => text::systems,
        "/api/masters" => text::masters,
        "/api/row.png" => row,
        "/api/glyph" => glyph::glyph,
        "/api/survey" => glyph::survey,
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
    let features = font
        .features()
        .into_iter()
        .map(|tag| json!({ "default": sample::is_on_by_default(&tag), "tag": tag }));
    let palettes = font.palettes().into_iter().take(MOST_PALETTES).map(|palette| {
        let colors = palette.colors().iter().take(MOST_SWATCHES).map(ToString::to_string);
        json!({ "name": palette.name(), "dark": palette.suits_dark_background() && !palette.suits_light_background(), "colors": Vec::from_iter(colors) })
    });
    json_answer(json!({
        "has_pictures": font.glyph_images().is_some(),
        "palettes": Vec::from_iter(palettes),
        "revision": news.revision,
        "generation": news.generation,
        "file": news.file(),
        "fonts": news.family,
        "marked_by": news.marked_by,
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

/// One row of the grid: square cells side by side.
fn row(news: &News, query: &Query) -> Result<Answer> {
    let (font, glyphs) = (query.located(&news.font)?, query.glyphs()?);
    check_area(
        f64::from(query.cell) * glyphs.len() as f64,
        query.cell.into(),
    )?;
    let cells = CellLayout::with_side(query.cell);
    let (image, _) = CoverageImage::of_cells(
        &font,
        &glyphs,
        &cells,
        &query.rendering(std::slice::from_ref(&font), cells.size),
    );
    Ok(Answer {
        media_type: "image/png",
        body: image.into_png(query.theme.paint())?,
    })
}
