//! The HTML page. Its script builds the list from the JSON that this module writes into it.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;
use serde::Serialize;

use super::example::Drawing;
use super::{Overview, caption, code_points};
use crate::comparison::{Change, Comparison, Finding};
use crate::error::Cause;
use crate::font_change::{Example, FontChange};
use crate::item::Item;
use crate::matching::Pair;
use crate::version::Drawer;
use arcglyph::internal::PathData;
use arcglyph::internal::wording::{code_point, counted, listed};

/// How many pictures are drawn before the budget is looked at again.
const ROUND_LENGTH: usize = 256;

#[derive(Serialize)]
struct Page<'a> {
    summary: String,
    old: &'a str,
    new: &'a str,
    settings: String,
    threshold: u8,
    notes: Vec<String>,
    entries: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    kind: &'static str,
    /// In a family's report.
    style: Option<&'a str>,
    /// The glyphs that it can be found by, besides its title.
    glyphs: Vec<String>,
    drawing: Option<Drawing>,
    #[serde(skip)]
    example: Option<&'a Example>,
    id: Option<u16>,
    title: String,
    subtitle: String,
    characters: Vec<String>,
    facts: Vec<(&'static str, String)>,
    picture: Option<Picture>,
    #[serde(skip)]
    pair: Pair,
    #[serde(skip)]
    finding: Finding,
}

#[derive(Serialize)]
struct Picture {
    size: f32,
    /// Left, bottom, right and top of the changed pixels.
    changed: Option<[f64; 4]>,
    old: Option<Side>,
    new: Option<Side>,
}

#[derive(Serialize)]
struct Side {
    left: i64,
    top: i64,
    width: u32,
    height: u32,
    png: Option<String>,
    /// Whether the PNG is RGBA, and not coverage.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    color: bool,
    outline: Option<String>,
    /// Pixels in a unit of the outline.
    scale: f64,
}

/// Writes the page, with pictures for as many of the worst changes as fit in `budget` bytes.
pub fn write(out: &mut dyn Write, overview: &Overview<'_>, budget: usize) -> io::Result<()> {
    let (mut entries, mut notes) = (Vec::new(), overview.lone_files.clone());
    let changed = overview
        .parts
        .iter()
        .filter(|(_, comparison)| comparison.has_changes())
        .count();
    for &(style, comparison) in &overview.parts {
        let mut own = entries_of(comparison);
        add_pictures(comparison, &mut own, budget / changed.max(1));
        entries.extend(own.into_iter().map(|entry| Entry { style, ..entry }));
        let mut own = comparison.notes();
        let followers = comparison
            .changes
            .iter()
            .filter(|change| change.follows.is_some());
        match followers.count() {
            0 => {}
            count => own.push(format!(
                "Listed under the glyphs that move them: {}.",
                counted(count, "composite")
            )),
        }
        if !comparison.faults.is_empty() {
            own.push(format!(
                "Could not be compared: {}.",
                listed(&comparison.faults, 5)
            ));
        }
        match style {
            Some(style) => notes.push(format!(
                "{style}: {}. {}",
                comparison.summary(),
                own.join(" ")
            )),
            None => notes.extend(own),
        }
    }
    let without = entries
        .iter()
        .filter(|entry| entry.can_be_drawn() && entry.picture.is_none() && entry.drawing.is_none())
        .count();
    if without > 0 {
        notes.push(format!(
            "To keep this page light, {} listed without a picture. Choose glyphs with --glyphs or \
             --gids, or raise --report-size.",
            counted(without, "change") + if without == 1 { " is" } else { " are" }
        ));
    }
    let threshold = overview
        .parts
        .first()
        .map_or(0, |(_, comparison)| comparison.settings.threshold);
    let scope = match &overview.parts[..] {
        [(None, comparison)] => comparison.scope(),
        parts => counted(parts.len(), "font"),
    };
    let page = Page {
        summary: overview.summary.clone(),
        old: overview.labels[0],
        new: overview.labels[1],
        settings: format!(
            "Compared {scope}. A pixel counts from {threshold} of 255 levels. Worst first."
        ),
        threshold,
        notes,
        entries,
    };
    let template = include_str!("page.html")
        .replace("/*STYLE*/", include_str!("page.css"))
        .replace(
            "/*SCRIPT*/",
            concat!(include_str!("pictures.js"), include_str!("list.js")),
        );
    let (before, after) = template
        .split_once("/*DATA*/")
        .expect("the template has a place for data");
    // Escaped, so that no name can end the `<script>` element that holds the data.
    let data = serde_json::to_string(&page)?.replace('<', "\\u003c");
    write!(out, "{before}{data}{after}")
}

fn entries_of<'a>(comparison: &'a Comparison<'_>) -> Vec<Entry<'a>> {
    let (old, new) = (comparison.old.inventory(), comparison.new.inventory());
    let changed = comparison
        .with_followers()
        .into_iter()
        .map(|(change, followers)| Entry::changed(comparison, change, &followers));
    let largest = Finding {
        size: comparison.settings.font_sizes.len() - 1,
        ..Finding::default()
    };
    let added = comparison.added.iter().map(|&i| {
        Entry::new(
            "added",
            &new.entries[i].item,
            Pair {
                old: None,
                new: Some(i),
            },
            largest,
        )
    });
    let removed = comparison.removed.iter().map(|&i| {
        Entry::new(
            "removed",
            &old.entries[i].item,
            Pair {
                old: Some(i),
                new: None,
            },
            largest,
        )
    });
    // What holds for the whole font comes first, and the rules of layout after the glyphs.
    let (general, layout): (Vec<_>, Vec<_>) = comparison
        .font_changes()
        .map(Entry::of_font)
        .partition(|entry| entry.example.is_none());
    general
        .into_iter()
        .chain(changed)
        .chain(layout)
        .chain(added)
        .chain(removed)
        .collect()
}

impl<'a> Entry<'a> {
    fn of_font(change: &'a FontChange) -> Self {
        // A class may have thousands of glyphs, and a font thousands of changed classes.
        const MOST_SEARCHED: usize = 200;
        let mut facts = Vec::new();
        if let Some(spelling) = change.spelling() {
            facts.push(("text", spelling.text.clone()));
            facts.extend(
                (!spelling.features.is_empty()).then(|| ("features", spelling.features.join(", "))),
            );
        }
        facts.extend(
            change
                .example
                .as_ref()
                .and_then(|example| example.hinted_at)
                .map(|size| ("shown", format!("{size} px"))),
        );
        facts.extend((!change.glyphs.is_empty()).then(|| ("glyphs", listed(&change.glyphs, 12))));
        Self {
            kind: change.kind.name(),
            style: None,
            glyphs: change.glyphs.iter().take(MOST_SEARCHED).cloned().collect(),
            drawing: None,
            example: change.example.as_ref(),
            id: None,
            title: change.message.clone(),
            subtitle: change.kind.to_string(),
            characters: change
                .text()
                .into_iter()
                .flat_map(str::chars)
                .map(code_point)
                .collect(),
            facts,
            picture: None,
            pair: Pair {
                old: None,
                new: None,
            },
            finding: Finding::default(),
        }
    }

    fn can_be_drawn(&self) -> bool {
        self.example.is_some() || self.pair.old.or(self.pair.new).is_some()
    }

    fn new(kind: &'static str, item: &Item, pair: Pair, finding: Finding) -> Self {
        let characters = code_points(item);
        let (kind, subtitle) = match item {
            Item::Line(_) => ("line", "shaped line".to_owned()),
            Item::Glyph(glyph) => {
                let mut subtitle = format!("{kind} · glyph {}", glyph.id);
                if glyph.name.is_some() && !characters.is_empty() {
                    subtitle += &format!(" · {}", listed(&characters, 3));
                }
                (kind, subtitle)
            }
        };
        Self {
            kind,
            style: None,
            glyphs: Vec::new(),
            drawing: None,
            example: None,
            id: item.as_glyph().map(|glyph| glyph.id.0),
            title: caption(item),
            subtitle,
            characters,
            facts: Vec::new(),
            picture: None,
            pair,
            finding,
        }
    }

    fn changed(comparison: &Comparison<'_>, change: &Change, followers: &[&Change]) -> Self {
        let (worst, pair) = (
            change.worst(),
            Pair {
                old: Some(change.old),
                new: Some(change.new),
            },
        );
        let mut entry = Self::new("changed", comparison.items(change)[1], pair, worst);
        if worst.pixels.is_change() {
            entry.facts.push((
                "worst pixel",
                format!("{} of 255", worst.pixels.worst_pixel()),
            ));
            entry.facts.push((
                "changed area",
                format!("{:.1} px²", worst.pixels.changed_area()),
            ));
            entry.facts.extend(
                worst
                    .moved
                    .map(|moved| ("moved", format!("{moved:.1} units"))),
            );
        }
        entry.facts.extend(comparison.details(change, 20));
        entry.facts.extend(comparison.composites(followers, 40));
        for item in followers
            .iter()
            .map(|follower| comparison.items(follower)[1])
        {
            entry.glyphs.push(item.to_string());
            entry.characters.extend(code_points(item));
        }
        if change.findings.len() > 1 || comparison.settings.font_sizes.len() > 1 {
            let (location, size) = (
                comparison.location_name(worst.location),
                comparison.settings.font_sizes[worst.size],
            );
            entry
                .facts
                .push(("shown", format!("{location}, {size} px")));
        }
        entry
    }

    fn draw(
        &self,
        comparison: &Comparison<'_>,
        drawers: &mut [Box<dyn Drawer + '_>; 2],
    ) -> Result<Picture, Cause> {
        let size = comparison.settings.font_sizes[self.finding.size];
        let mut draw_side = |side: usize, item: usize| -> Result<Side, Cause> {
            let location = comparison.place(self.finding.location, side);
            let picture = drawers[side].picture(item, location, self.finding.size)?;
            let picture = picture.filter(|_| !self.finding.is_in_outline);
            let color = picture.is_some();
            let bitmap = picture.map_or_else(
                || drawers[side].bitmap(item, location, self.finding.size),
                Ok,
            )?;
            let png = (!bitmap.is_empty()).then(|| bitmap.to_png()).transpose()?;
            Ok(Side {
                left: bitmap.left(),
                top: bitmap.top(),
                width: bitmap.width(),
                height: bitmap.height(),
                png: png.map(|png| BASE64_STANDARD.encode(png)),
                color,
                outline: drawers[side]
                    .outline(item, location)?
                    .map(|path| PathData(&path).to_string()),
                scale: f64::from(size)
                    / [&comparison.old, &comparison.new][side]
                        .inventory()
                        .units_per_em,
            })
        };
        Ok(Picture {
            size,
            changed: self
                .finding
                .pixels
                .bounds()
                .map(|b| [b.min.x, b.min.y, b.max.x, b.max.y]),
            old: self
                .pair
                .old
                .filter(|_| !self.finding.is_unrecorded)
                .map(|item| draw_side(0, item))
                .transpose()?,
            new: self.pair.new.map(|item| draw_side(1, item)).transpose()?,
        })
    }

    fn picture_bytes(&self) -> usize {
        let sides = self
            .picture
            .iter()
            .flat_map(|picture| [&picture.old, &picture.new])
            .flatten();
        sides
            .flat_map(|side| [&side.png, &side.outline])
            .flatten()
            .map(String::len)
            .chain(self.drawing.as_ref().map(Drawing::bytes))
            .sum()
    }
}

fn add_pictures(comparison: &Comparison<'_>, entries: &mut [Entry<'_>], budget: usize) {
    // The kinds take turns, so that thousands of changed glyphs leave room for the added ones.
    let mut counts = std::collections::HashMap::new();
    let mut ranked: Vec<_> = entries
        .iter_mut()
        .filter(|entry| entry.can_be_drawn())
        .map(|entry| {
            (
                *counts
                    .entry(entry.kind)
                    .and_modify(|count| *count += 1)
                    .or_insert(0),
                entry,
            )
        })
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);

    let mut spent = 0;
    for round in ranked.chunks_mut(ROUND_LENGTH) {
        if spent >= budget {
            break;
        }
        let batch = |entry: &Entry<'_>| {
            (
                entry.pair.old.map(|item| comparison.old.batch_of(item)),
                entry.finding.location,
            )
        };
        let mut in_batches: Vec<_> = round.iter_mut().map(|(_, entry)| &mut **entry).collect();
        in_batches.sort_by_key(|entry| batch(entry));
        in_batches
            .par_chunk_by_mut(|a, b| batch(a) == batch(b))
            .for_each(|entries| {
                let mut drawers = [comparison.old.drawer(), comparison.new.drawer()];
                for entry in entries {
                    match entry.example {
                        Some(example) => {
                            entry.drawing = Drawing::new(comparison, example, &mut drawers)
                        }
                        // An added glyph may be broken; that is among the faults already.
                        None => entry.picture = entry.draw(comparison, &mut drawers).ok(),
                    }
                }
            });
        for (_, entry) in round {
            spent += entry.picture_bytes();
            if spent > budget {
                (entry.picture, entry.drawing) = (None, None);
            }
        }
    }
}
