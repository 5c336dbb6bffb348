//! The output of `--json`.

use serde::Serialize;

use super::{code_points, only_in};
use crate::comparison::{Change, Comparison, Finding};
use crate::item::{self, Item};

#[derive(Serialize)]
pub struct Report<'a> {
    changed: Vec<Changed<'a>>,
    added: Vec<Glyph<'a>>,
    removed: Vec<Glyph<'a>>,
    lines: Vec<Line<'a>>,
    font_changes: Vec<FontChange<'a>>,
    not_compared: &'a [String],
    instances_added: Vec<&'a str>,
    instances_removed: Vec<&'a str>,
    below_threshold: usize,
    errors: &'a [String],
    glyphs_compared: usize,
    font_sizes: &'a [f32],
    threshold: u8,
    tolerance: f64,
    locations: Vec<String>,
}

#[derive(Serialize)]
struct FontChange<'a> {
    kind: &'static str,
    message: &'a str,
    glyphs: &'a [String],
    text: Option<&'a str>,
    features: &'a [String],
    location: Option<String>,
}

#[derive(Serialize)]
struct Glyph<'a> {
    id: Option<u16>,
    name: Option<&'a str>,
    characters: Vec<String>,
}

#[derive(Serialize)]
struct Changed<'a> {
    #[serde(flatten)]
    glyph: Glyph<'a>,
    old_id: Option<u16>,
    old_name: Option<&'a str>,
    characters_added: Vec<String>,
    characters_removed: Vec<String>,
    follows: Option<Glyph<'a>>,
    #[serde(flatten)]
    findings: Findings,
}

#[derive(Serialize)]
struct Line<'a> {
    text: &'a str,
    first_difference: Option<&'a str>,
    #[serde(flatten)]
    findings: Findings,
}

#[derive(Serialize)]
struct Findings {
    #[serde(flatten)]
    worst: Measures,
    locations: Vec<Located>,
}

#[derive(Serialize)]
struct Located {
    location: String,
    #[serde(flatten)]
    measures: Measures,
}

#[derive(Serialize)]
struct Measures {
    worst_pixel: u8,
    changed_pixels: u64,
    changed_area: f64,
    font_size: f32,
    moved: Option<f64>,
    advance: Option<Advance>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    recolored: bool,
}

#[derive(Serialize)]
struct Advance {
    old: f64,
    new: f64,
}

impl<'a> Report<'a> {
    pub fn new(comparison: &'a Comparison<'_>) -> Self {
        let (mut changed, mut lines) = (Vec::new(), Vec::new());
        for change in &comparison.changes {
            let ([old, new], findings) =
                (comparison.items(change), Findings::new(comparison, change));
            match new {
                Item::Line(line) => lines.push(Line {
                    text: line.text(),
                    first_difference: change.first_difference.as_deref(),
                    findings,
                }),
                Item::Glyph(_) => {
                    let before = Glyph::new(old);
                    changed.push(Changed {
                        glyph: Glyph::new(new),
                        old_id: before.id,
                        old_name: before.name,
                        characters_added: only_in(new, old),
                        characters_removed: only_in(old, new),
                        follows: change
                            .follows
                            .map(|base| Glyph::new(&comparison.new.inventory().entries[base].item)),
                        findings,
                    });
                }
            }
        }
        let [instances_added, instances_removed] = comparison.lone_locations();
        let font_changes = comparison.font_changes().map(|change| FontChange {
            kind: change.kind.name(),
            message: change.message(),
            glyphs: &change.glyphs,
            text: change.text(),
            features: change.spelling().map_or(&[], |spelling| &spelling.features),
            location: change
                .example
                .as_ref()
                .map(|example| example.position.to_string()),
        });
        Self {
            changed,
            font_changes: font_changes.collect(),
            not_compared: &comparison.not_compared,
            tolerance: comparison.settings.tolerance,
            added: comparison.added().map(Glyph::new).collect(),
            removed: comparison.removed().map(Glyph::new).collect(),
            lines,
            instances_added,
            instances_removed,
            below_threshold: comparison.below_threshold,
            errors: &comparison.faults,
            glyphs_compared: comparison.compared[0],
            font_sizes: &comparison.settings.font_sizes,
            threshold: comparison.settings.threshold,
            locations: (0..comparison.locations.len())
                .map(|i| comparison.location_name(i))
                .collect(),
        }
    }
}

impl<'a> Glyph<'a> {
    fn new(item: &'a Item) -> Self {
        Self {
            id: item.as_glyph().map(|glyph| glyph.id.0),
            name: item.as_glyph().and_then(item::Glyph::name),
            characters: code_points(item),
        }
    }
}

impl Findings {
    fn new(comparison: &Comparison<'_>, change: &Change) -> Self {
        let hundredths = |value: f64| (value * 100.0).round() / 100.0;
        let measures = |finding: &Finding| Measures {
            worst_pixel: finding.pixels.worst_pixel(),
            changed_pixels: finding.pixels.changed_pixels(),
            changed_area: hundredths(finding.pixels.changed_area()),
            font_size: comparison.settings.font_sizes[finding.size],
            moved: finding.moved.map(hundredths),
            recolored: finding.is_recolored,
            advance: finding.advance.map(|[old, new]| Advance {
                old: hundredths(old),
                new: hundredths(new),
            }),
        };
        let located = |finding: &Finding| Located {
            location: comparison.location_name(finding.location),
            measures: measures(finding),
        };
        Self {
            worst: measures(&Finding {
                advance: change.advance(),
                ..change.worst()
            }),
            locations: change.findings.iter().map(located).collect(),
        }
    }
}
