//! The proof as a page with no script, whose every picture is inside it.

use std::fmt::Write;

use anyhow::Result;
use arcglyph::GlyphId;
use arcglyph::internal::Escaped;
use arcglyph::internal::wording::{code_point, counted};
use rayon::prelude::*;

use super::Proof;
use super::blocks::{Block, Labelled, Medium, Part, Row, Text, has_long_labels, rendering};
use crate::{Broken, Catalog, CellLayout, CoverageImage, data_address};

/// In CSS pixels, as in the style sheet.
const PAGE_WIDTH: f64 = 960.0;
const COLUMN_WIDTH: f64 = 460.0;
const LABEL_WIDTHS: [f64; 2] = [40.0, 160.0];
/// Twice the size in the style sheet, for dense screens.
const CELL_SIDE: u32 = 156;
/// How many rows a table shows before it is unfolded.
const OPEN_ROWS: usize = 12;

impl Proof<'_> {
    /// The page, and each font's glyphs that could not be drawn or measured.
    pub fn to_html(&self) -> Result<(String, Vec<Broken>)> {
        let (parts, broken) = self.parts(Medium::Screen)?;
        let mut body = String::new();
        for (place, part) in parts.iter().enumerate() {
            // A family's first part leads to each font's.
            let others = parts.iter().enumerate().skip(1).filter(|_| place == 0);
            let links = others.map(|(place, part)| {
                format!(r##"<a href="#font-{place}">{}</a>"##, Escaped(&part.title))
            });
            write_part(
                &mut body,
                part,
                place,
                &String::from_iter(links),
                self.font_palette,
            )?;
        }
        let html = format!(
            include_str!("page.html"),
            name = Escaped(&self.title()),
            style = include_str!("page.css"),
            body = body,
            version = env!("CARGO_PKG_VERSION"),
        );
        Ok((html, broken))
    }
}

fn write_part(
    html: &mut String,
    part: &Part<'_>,
    place: usize,
    more_links: &str,
    palette: u16,
) -> Result<()> {
    let suffix = if place == 0 {
        String::new()
    } else {
        format!("-{place}")
    };
    writeln!(
        html,
        "<header id=\"font{suffix}\">\n<h1>{}</h1>\n<p>{}</p>",
        Escaped(&part.title),
        Escaped(&part.facts)
    )?;
    let links = part.sections.iter().map(|section| {
        format!(
            r##"<a href="#{}{suffix}">{}</a>"##,
            section.id, section.title
        )
    });
    writeln!(
        html,
        "<nav>{}{more_links}</nav>\n</header>",
        String::from_iter(links)
    )?;
    for section in &part.sections {
        let blocks = section
            .blocks
            .par_iter()
            .map(|each| block(each, palette))
            .collect::<Result<String>>()?;
        writeln!(
            html,
            "<section id=\"{}{suffix}\">\n<h2>{}</h2>\n{blocks}</section>",
            section.id, section.title
        )?;
    }
    Ok(())
}

fn block(block: &Block<'_>, palette: u16) -> Result<String> {
    let (class, items) = match block {
        Block::Note(words) => return Ok(format!("<p>{}</p>\n", Escaped(words))),
        Block::Table { rows, noun } => return folded_table(rows, noun),
        Block::Lines(lines) => {
            let is_wide = has_long_labels(lines);
            let line = |(label, text): &Labelled<'_>| {
                let image = image(
                    text,
                    PAGE_WIDTH - LABEL_WIDTHS[usize::from(is_wide)],
                    1,
                    palette,
                )?;
                Ok(format!(
                    "<div class=\"line\" dir=\"{}\"><span class=\"size\"><bdi>{}</bdi></span>{image}</div>\n",
                    direction(text),
                    Escaped(label)
                ))
            };
            (
                if is_wide { "lines named" } else { "lines" }.into(),
                lines.iter().map(line).collect::<Result<String>>()?,
            )
        }
        Block::Columns(texts) => {
            let width = if texts.len() == 1 {
                PAGE_WIDTH
            } else {
                COLUMN_WIDTH
            };
            (
                "columns".into(),
                texts
                    .iter()
                    .map(|text| figure(text, width, usize::MAX, palette))
                    .collect::<Result<_>>()?,
            )
        }
        Block::Cells(texts) => (
            "cells".into(),
            texts
                .iter()
                .map(|text| figure(text, PAGE_WIDTH, 1, palette))
                .collect::<Result<_>>()?,
        ),
        Block::Cards { columns, cards } => {
            let card = |(scene, caption): &(crate::drawing::Scene, String)| {
                Ok(format!(
                    "<figure>{}<figcaption>{}</figcaption></figure>\n",
                    scene.to_svg(None)?,
                    Escaped(caption)
                ))
            };
            (
                format!("drawings in-{columns}"),
                cards.iter().map(card).collect::<Result<_>>()?,
            )
        }
        Block::Glyphs(catalog, glyphs) => (
            "grid".into(),
            glyphs
                .par_iter()
                .map(|&glyph| cell(catalog, glyph, palette))
                .collect::<Result<_>>()?,
        ),
    };
    Ok(if items.is_empty() {
        items
    } else {
        format!("<div class=\"{class}\">\n{items}</div>\n")
    })
}

fn direction(text: &Text<'_>) -> &'static str {
    if text.is_right_to_left() {
        "rtl"
    } else {
        "ltr"
    }
}

fn figure(
    (label, text): &Labelled<'_>,
    width: f64,
    most_lines: usize,
    palette: u16,
) -> Result<String> {
    let image = image(text, width, most_lines, palette)?;
    Ok(format!(
        "<figure dir=\"{}\"><figcaption>{}</figcaption>{image}</figure>\n",
        direction(text),
        Escaped(label)
    ))
}

/// An image of text, drawn once for ordinary screens and once for dense ones.
fn image(text: &Text<'_>, width: f64, most_lines: usize, palette: u16) -> Result<String> {
    let address = |density: f32| -> Result<String> {
        let (set, options) = (
            text.set(width, density)?,
            rendering(&text.font, text.size * density, palette),
        );
        let lines = &set.lines()[..most_lines.min(set.lines().len())];
        Ok(data_address(
            &CoverageImage::of_text(std::slice::from_ref(&text.font), &set, lines, &options)?
                .image
                .into_small_png()?,
        ))
    };
    Ok(format!(
        r#"<img src="{}" srcset="{} 2x" alt="{}">"#,
        address(1.0)?,
        address(2.0)?,
        Escaped(&text.words)
    ))
}

fn cell(catalog: &Catalog<'_>, glyph: GlyphId, palette: u16) -> Result<String> {
    let cells = CellLayout::with_side(CELL_SIDE);
    let (image, _) = CoverageImage::of_cells(
        catalog.font,
        &[glyph],
        &cells,
        &rendering(catalog.font, cells.size.0, palette),
    );
    let (address, label) = (data_address(&image.into_small_png()?), catalog.label(glyph));
    let (label, character) = (
        Escaped(&label),
        catalog.character(glyph).map(code_point).unwrap_or_default(),
    );
    Ok(format!(
        "<figure title=\"{label} {character} #{glyph}\"><img src=\"{address}\" alt=\"\"><figcaption>{label}</figcaption></figure>\n"
    ))
}

fn folded_table(rows: &[Row], noun: &str) -> Result<String> {
    let (open, folded) = rows.split_at(OPEN_ROWS.min(rows.len()));
    let mut html = if open.is_empty() {
        String::new()
    } else {
        table(open)?
    };
    if !folded.is_empty() {
        writeln!(
            html,
            "<details><summary>{}</summary>{}</details>",
            counted(folded.len(), noun),
            table(folded)?
        )?;
    }
    Ok(html)
}

fn table(rows: &[Row]) -> Result<String> {
    let mut html = String::from("<table>\n");
    for row in rows {
        write!(html, "<tr><th>{}</th><td>", Escaped(&row.heading))?;
        for entry in &row.entries {
            let [figure, words, tooltip] =
                [&entry.figure, &entry.words, &entry.tooltip].map(|text| Escaped(text));
            match entry.figure.is_empty() {
                true => write!(html, "{words}")?,
                false => write!(
                    html,
                    r#"<span title="{tooltip}"><b>{figure}</b> {words}</span>"#
                )?,
            }
        }
        html.push_str("</td></tr>\n");
    }
    Ok(html + "</table>\n")
}
