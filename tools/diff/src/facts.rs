//! What is true of a font as a whole: names, metrics, axes, and the tables that are not understood.

use std::collections::{BTreeMap, BTreeSet};

use arcglyph::Font;
use arcglyph::internal::raw_tables;
use arcglyph::internal::wording::listed;
use read_fonts::types::{NameId, Tag};
use read_fonts::{FontRef, TableProvider};

use crate::anatomy::tag_text;
use crate::font_change::{FontChange, FontChangeKind, at, units};
use crate::layout::{self, Layout};
use crate::space::{Axis, Region, Space, deltas};
use crate::value::{Gauge, Term, Value};

/// Tables whose meaning is compared, and those that no reader sees.
const UNDERSTOOD: [&[u8; 4]; 29] = [
    b"CFF ", b"CFF2", b"DSIG", b"FFTM", b"GDEF", b"GPOS", b"GSUB", b"HVAR", b"LTSH", b"MVAR",
    b"OS/2", b"avar", b"cmap", b"cvt ", b"fpgm", b"fvar", b"gasp", b"glyf", b"gvar", b"head",
    b"hhea", b"hmtx", b"kern", b"loca", b"maxp", b"name", b"post", b"prep", b"vhea",
];

/// Each metric's name, its table, its offset there, and its tag in `MVAR`.
/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/mvar#value-tags>.
const METRICS: [(&str, &[u8; 4], usize, &[u8; 4]); 26] = [
    ("ascender (hhea)", b"hhea", 4, b"hasc"),
    ("descender (hhea)", b"hhea", 6, b"hdsc"),
    ("line gap (hhea)", b"hhea", 8, b"hlgp"),
    ("caret offset", b"hhea", 22, b"hcof"),
    ("subscript width", b"OS/2", 10, b"sbxs"),
    ("subscript height", b"OS/2", 12, b"sbys"),
    ("subscript x offset", b"OS/2", 14, b"sbxo"),
    ("subscript y offset", b"OS/2", 16, b"sbyo"),
    ("superscript width", b"OS/2", 18, b"spxs"),
    ("superscript height", b"OS/2", 20, b"spys"),
    ("superscript x offset", b"OS/2", 22, b"spxo"),
    ("superscript y offset", b"OS/2", 24, b"spyo"),
    ("strikeout thickness", b"OS/2", 26, b"strs"),
    ("strikeout position", b"OS/2", 28, b"stro"),
    ("ascender (typo)", b"OS/2", 68, b"hasc"),
    ("descender (typo)", b"OS/2", 70, b"hdsc"),
    ("line gap (typo)", b"OS/2", 72, b"hlgp"),
    ("ascent (Windows)", b"OS/2", 74, b"hcla"),
    ("descent (Windows)", b"OS/2", 76, b"hcld"),
    ("x-height", b"OS/2", 86, b"xhgt"),
    ("cap height", b"OS/2", 88, b"cpht"),
    ("underline position", b"post", 8, b"undo"),
    ("underline thickness", b"post", 10, b"unds"),
    ("vertical ascender", b"vhea", 4, b"vasc"),
    ("vertical descender", b"vhea", 6, b"vdsc"),
    ("vertical line gap", b"vhea", 8, b"vlgp"),
];

/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/name#name-ids>.
const NAMES: [(&str, u16); 8] = [
    ("family name", 1),
    ("style name", 2),
    ("full name", 4),
    ("PostScript name", 6),
    ("typographic family name", 16),
    ("typographic style name", 17),
    ("WWS family name", 21),
    ("WWS style name", 22),
];

const LINE_SPACING: &str = "use of the typo metrics";
const OUTLINE_FORMAT: &str = "outline format";
const ITALIC_ANGLE: &str = "italic angle";
const CARET_ANGLE: &str = "caret angle";
const FIXED_PITCH: &str = "fixed pitch";
const SMOOTHING: &str = "grid-fitting and smoothing (gasp)";

#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub space: Space,
    /// Names, style linking, and settings that are not lengths.
    pub words: BTreeMap<String, String>,
    pub metrics: BTreeMap<String, Value>,
    /// The regions that the metrics refer to.
    pub regions: Vec<Region>,
    /// A hash of each table that is not compared.
    pub other_tables: BTreeMap<String, u64>,
    pub layout: Layout,
    /// A sentence for each table that cannot be read.
    pub faults: Vec<String>,
}

fn word_at(tables: &FontRef<'_>, tag: &[u8; 4], offset: usize) -> Option<u16> {
    tables.table_data(Tag::new(tag))?.read_at(offset).ok()
}

impl Facts {
    pub fn of(font: &Font<'_>) -> Self {
        let tables = raw_tables(font);
        let reading = layout::read(font);
        let mvar = tables.mvar().ok();
        let store = mvar
            .as_ref()
            .and_then(|mvar| mvar.item_variation_store()?.ok());
        let metric = |&(name, table, offset, tag): &(&str, &[u8; 4], usize, &[u8; 4])| {
            let (bits, is_unsigned) = (
                word_at(tables, table, offset)?,
                matches!(tag, b"hcla" | b"hcld"),
            );
            let amount = if is_unsigned {
                bits.into()
            } else {
                (bits as i16).into()
            };
            let record = mvar.as_ref().and_then(|mvar| {
                mvar.value_records()
                    .iter()
                    .map_while(Result::ok)
                    .find(|record| record.value_tag() == Tag::new(tag))
            });
            let varying = record.zip(store.as_ref()).map(|(record, store)| {
                deltas(
                    store,
                    record.delta_set_outer_index(),
                    record.delta_set_inner_index(),
                )
            });
            let terms = varying.into_iter().flatten().map(|(region, amount)| Term {
                part: 0,
                region: Some(region),
                amount,
            });
            Some((
                name.to_owned(),
                terms.chain(Value::plain(amount).terms()).collect(),
            ))
        };
        let tags = tables
            .table_directory()
            .table_records()
            .iter()
            .map(|record| record.tag());
        let hashed = |tag: Tag| {
            Some((
                tag_text(tag),
                twox_hash::XxHash3_64::oneshot(tables.table_data(tag)?.as_bytes()),
            ))
        };
        Self {
            space: Space::of(font),
            words: words(tables),
            metrics: match font.source() {
                Some(_) => source_metrics(font),
                None => METRICS.iter().filter_map(metric).collect(),
            },
            regions: store.as_ref().map(Region::all_in).unwrap_or_default(),
            other_tables: tags
                .filter(|&tag| !is_understood(tables, tag))
                .filter_map(hashed)
                .chain(reading.other_parts)
                .collect(),
            layout: reading.layout,
            faults: reading.faults,
        }
    }
}

/// A source has no tables of metrics, and tells only these, for its default master.
fn source_metrics(font: &Font<'_>) -> BTreeMap<String, Value> {
    let metrics = font.metrics();
    let heights = [
        ("ascender (hhea)", Some(metrics.ascender)),
        ("descender (hhea)", Some(metrics.descender)),
        ("line gap (hhea)", Some(metrics.line_gap)),
        ("x-height", metrics.x_height),
        ("cap height", metrics.cap_height),
    ];
    let stated = heights
        .into_iter()
        .filter_map(|(name, height)| Some((name.into(), Value::plain(height?.0.round() as i32))));
    stated.collect()
}

fn is_understood(tables: &FontRef<'_>, tag: Tag) -> bool {
    match &tag.to_be_bytes() {
        b"avar" => word_at(tables, b"avar", 0) == Some(1),
        b"kern" => tables.kern().is_ok_and(|kern| {
            kern.subtables()
                .flatten()
                .all(|subtable| subtable.is_horizontal() && !subtable.is_state_machine())
        }),
        other => UNDERSTOOD.contains(&other),
    }
}

fn words(tables: &FontRef<'_>) -> BTreeMap<String, String> {
    const LONGEST_NAME: usize = 256;
    let mut words = BTreeMap::new();
    if let Ok(table) = tables.name() {
        for (title, id) in NAMES {
            let mut records: Vec<_> = table
                .name_record()
                .iter()
                .filter(|record| record.name_id() == NameId::new(id))
                .collect();
            // Every system reads the Windows names, so the others count only where those are missing.
            let has_windows = records.iter().any(|record| record.platform_id() == 3);
            records.retain(|record| record.platform_id() == 3 || !has_windows);
            for record in records {
                let title = match record.language_id() {
                    0 | 0x409 => title.to_owned(),
                    language => format!("{title} in language {language:#06x}"),
                };
                if let Ok(text) = record.string(table.string_data()) {
                    words
                        .entry(title)
                        .or_insert_with(|| text.chars().take(LONGEST_NAME).collect());
                }
            }
        }
    }
    // See <https://learn.microsoft.com/en-us/typography/opentype/spec/os2#fsselection>.
    let flags = |bits: u16, names: &[(u16, &str)]| {
        let set = Vec::from_iter(
            names
                .iter()
                .filter(|(bit, _)| bits >> bit & 1 == 1)
                .map(|(_, name)| *name),
        );
        if set.is_empty() {
            "none".to_owned()
        } else {
            set.join(" ")
        }
    };
    let selection = word_at(tables, b"OS/2", 62);
    let ranges = tables.gasp().ok().map(|gasp| {
        let ranges = gasp.gasp_ranges().iter();
        listed(
            ranges.map(|range| {
                format!(
                    "{:#x} up to {} px",
                    range.range_gasp_behavior().bits(),
                    range.range_max_ppem()
                )
            }),
            16,
        )
    });
    let [rise, run] = [18, 20]
        .map(|offset| word_at(tables, b"hhea", offset).map_or(0.0, |bits| f64::from(bits as i16)));
    let is_fixed = tables.post().is_ok_and(|post| post.is_fixed_pitch() != 0);
    let settings = [
        (
            CARET_ANGLE,
            (run != 0.0).then(|| units(-run.atan2(rise).to_degrees())),
        ),
        (FIXED_PITCH, is_fixed.then(|| "on".into())),
        (
            "weight class",
            word_at(tables, b"OS/2", 4).map(|class| class.to_string()),
        ),
        (
            "width class",
            word_at(tables, b"OS/2", 6).map(|class| class.to_string()),
        ),
        (
            "style linking (OS/2)",
            selection.map(|bits| {
                flags(
                    bits,
                    &[(6, "regular"), (5, "bold"), (0, "italic"), (9, "oblique")],
                )
            }),
        ),
        (
            "style linking (head)",
            word_at(tables, b"head", 44).map(|bits| flags(bits, &[(0, "bold"), (1, "italic")])),
        ),
        (
            LINE_SPACING,
            selection.map(|bits| flags(bits, &[(7, "on")])),
        ),
        (
            ITALIC_ANGLE,
            Some(units(
                tables
                    .post()
                    .map_or(0.0, |post| post.italic_angle().to_f64()),
            )),
        ),
        (SMOOTHING, ranges),
        (
            OUTLINE_FORMAT,
            Some(
                if tables.glyf().is_ok() {
                    "TrueType"
                } else {
                    "PostScript"
                }
                .into(),
            ),
        ),
    ];
    words.extend(
        settings
            .into_iter()
            .filter_map(|(title, value)| Some((title.to_owned(), value?))),
    );
    words
}

/// The keys of either map, each with its old and its new value.
fn either<V>(maps: [&BTreeMap<String, V>; 2]) -> impl Iterator<Item = (&str, [Option<&V>; 2])> {
    let keys = BTreeSet::from_iter(maps.into_iter().flat_map(BTreeMap::keys));
    keys.into_iter()
        .map(move |key| (&**key, maps.map(|map| map.get(key))))
}

/// The changes in names, axes and metrics. `gauge` is for the metrics' regions.
pub fn compare([old, new]: [&Facts; 2], gauge: &Gauge) -> Vec<FontChange> {
    let mut changes = Vec::new();
    for (title, values) in either([&old.words, &new.words]).filter(|(_, [old, new])| old != new) {
        let kind = match title {
            LINE_SPACING | ITALIC_ANGLE | CARET_ANGLE | FIXED_PITCH => FontChangeKind::Metrics,
            SMOOTHING => FontChangeKind::Hinting,
            OUTLINE_FORMAT => continue,
            _ => FontChangeKind::Names,
        };
        // A typographic name that only repeats the plain one says nothing.
        let plain = title
            .strip_prefix("typographic ")
            .or(title.strip_prefix("WWS "));
        let [before, after] = [(old, values[0]), (new, values[1])]
            .map(|(facts, value)| value.or_else(|| facts.words.get(plain?)));
        if before != after {
            let [before, after] = [before, after]
                .map(|value| value.map_or("none".into(), |value| format!("\"{value}\"")));
            changes.push(FontChange::new(
                kind,
                format!("{title}: {before} → {after}"),
            ));
        }
    }
    let axes = [old, new].map(|facts| {
        BTreeMap::from_iter(facts.space.axes.iter().map(|axis| (axis.tag.clone(), axis)))
    });
    let messages = either(axes.each_ref()).filter_map(|(tag, axes)| {
        Some(format!(
            "{tag}{}",
            axis_change(axes.map(|axis| axis.copied()))?
        ))
    });
    changes.extend(messages.map(|message| FontChange::new(FontChangeKind::Axes, message)));
    for (title, values) in either([&old.metrics, &new.metrics]) {
        // A metric of zero and one that is left out both say nothing.
        let [old, new] = values.map(|value| value.cloned().unwrap_or_default());
        let values = [old.renumbered(&gauge.old_places), new];
        let Some((station, amounts)) =
            gauge.first_difference(|side, weights| [weights.of(&values[side])[0]])
        else {
            continue;
        };
        let [before, after] = amounts.map(|[amount]| units(amount));
        changes.push(FontChange::new(
            FontChangeKind::Metrics,
            format!(
                "{title}: {before} → {after}{}",
                at(&gauge.stations[station].0)
            ),
        ));
    }
    changes
}

fn axis_change(axes: [Option<&Axis>; 2]) -> Option<String> {
    // Two steps of a normalized coordinate, which compilers round in their own ways.
    const ROUNDING: f64 = 2.5 / crate::space::ONE;
    let range = |axis: &Axis| {
        let [least, default, most] = axis.range.map(|value| units(value.into()));
        format!("{least} to {most}, default {default}")
    };
    match axes {
        [Some(old), Some(new)] if old.range != new.range => {
            Some(format!(": {} → {}", range(old), range(new)))
        }
        [Some(old), Some(new)] => {
            let gap = |&value: &f64| (old.normalize(value) - new.normalize(value)).abs();
            let worst = old
                .corners()
                .chain(new.corners())
                .max_by(|a, b| gap(a).total_cmp(&gap(b)))
                .filter(|value| gap(value) > ROUNDING)?;
            Some(format!(
                ": its map changed, so that {} now looks as {} did",
                units(worst),
                units(old.user_value(new.normalize(worst)))
            ))
        }
        [Some(old), None] => Some(format!(" removed; it was {}", range(old))),
        [_, new] => Some(format!(" added: {}", range(new?))),
    }
}

pub fn differ_in_outline_format([old, new]: [&Facts; 2]) -> bool {
    old.words.get(OUTLINE_FORMAT) != new.words.get(OUTLINE_FORMAT)
}

/// The tables that differ and are not compared.
pub fn differing_tables([old, new]: [&Facts; 2]) -> Vec<String> {
    let differing =
        either([&old.other_tables, &new.other_tables]).filter(|(_, [old, new])| old != new);
    differing.map(|(tag, _)| tag.to_owned()).collect()
}
