//! The HTML page. Its script builds the list from the JSON that this module writes into it.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;
use serde::Serialize;

use super::{caption, code_points};
use crate::comparison::{Change, Comparison, Finding};
use crate::error::Cause;
use crate::item::Item;
use crate::matching::Pair;
use crate::version::Drawer;
use arcglyph::internal::PathData;
use arcglyph::internal::wording::{counted, listed};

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
    entries: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    kind: &'static str,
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
    outline: Option<String>,
    /// Pixels in a unit of the outline.
    scale: f64,
}

/// Writes the page, with pictures for as many of the worst changes as fit in `budget` bytes.
pub fn write(out: &mut dyn Write, comparison: &Comparison<'_>, budget: usize) -> io::Result<()> {
    let (old, new) = (comparison.old.inventory(), comparison.new.inventory());
    let changed = comparison
        .changes
        .iter()
        .map(|change| Entry::changed(comparison, change));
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
    let mut entries: Vec<_> = changed.chain(added).chain(removed).collect();
    add_pictures(comparison, &mut entries, budget);

    let mut notes = comparison.notes();
    let without = entries
        .iter()
        .filter(|entry| entry.picture.is_none())
        .count();
    if without > 0 {
        notes.push(format!(
            "To keep this page light, {} listed without a picture. Choose glyphs with --glyphs or \
             --gids, or raise --report-size.",
            counted(without, "change") + if without == 1 { " is" } else { " are" }
        ));
    }
    if !comparison.faults.is_empty() {
        notes.push(format!(
            "Could not be compared: {}.",
            listed(&comparison.faults, 5)
        ));
    }
    let threshold = comparison.settings.threshold;
    let page = Page {
        summary: comparison.summary(),
        old: &old.label,
        new: &new.label,
        settings: format!(
            "Compared {}. A pixel counts from {threshold} of 255 levels. Worst first.",
            comparison.scope()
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

impl Entry {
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

    fn changed(comparison: &Comparison<'_>, change: &Change) -> Self {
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

    fn draw<'a>(
        &self,
        comparison: &Comparison<'_>,
        drawers: &mut [Box<dyn Drawer + 'a>; 2],
    ) -> Result<Picture, Cause> {
        let size = comparison.settings.font_sizes[self.finding.size];
        let mut draw_side = |side: usize, item: usize| -> Result<Side, Cause> {
            let location = comparison.locations[self.finding.location][side];
            let bitmap = drawers[side].bitmap(item, location, self.finding.size)?;
            let png = (!bitmap.is_empty()).then(|| bitmap.to_png()).transpose()?;
            Ok(Side {
                left: bitmap.left(),
                top: bitmap.top(),
                width: bitmap.width(),
                height: bitmap.height(),
                png: png.map(|png| BASE64_STANDARD.encode(png)),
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
            old: self.pair.old.map(|item| draw_side(0, item)).transpose()?,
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
            .sum()
    }
}

fn add_pictures(comparison: &Comparison<'_>, entries: &mut [Entry], budget: usize) {
    // The kinds take turns, so that thousands of changed glyphs leave room for the added ones.
    let mut counts = std::collections::HashMap::new();
    let mut ranked: Vec<_> = entries
        .iter_mut()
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
        let batch = |entry: &Entry| {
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
                    // An added glyph may be broken; that is among the faults already.
                    entry.picture = entry.draw(comparison, &mut drawers).ok();
                }
            });
        for (_, entry) in round {
            spent += entry.picture_bytes();
            if spent > budget {
                entry.picture = None;
            }
        }
    }
}
