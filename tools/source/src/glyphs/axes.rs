//! The axes of a Glyphs file. It states design coordinates, and the user's must be worked out.
//!
//! See <https://glyphsapp.com/learn/creating-a-variable-font>.

use arcglyph::internal::wording::Decimal;

use super::document::{is_version_3, parameter, parameters};
use super::masters;
use crate::axis::{Axis, Map};
use crate::plist::{Value, finite};
use crate::space::Location;

/// Where Glyphs 2 keeps a master's and an instance's coordinates, and what they are if it does not.
const OLDER_KEYS: [(&str, &str, f64); 6] = [
    ("weightValue", "interpolationWeight", 100.0),
    ("widthValue", "interpolationWidth", 100.0),
    ("customValue", "interpolationCustom", 0.0),
    ("customValue1", "interpolationCustom1", 0.0),
    ("customValue2", "interpolationCustom2", 0.0),
    ("customValue3", "interpolationCustom3", 0.0),
];

pub(super) struct Axes {
    /// The axes along which something varies.
    pub axes: Vec<Axis>,
    /// The place of each of those among the file's.
    places: Vec<usize>,
}

fn coordinate(owner: &Value<'_>, place: usize) -> f64 {
    let older = OLDER_KEYS
        .get(place)
        .map(|&(of_master, of_instance, usual)| {
            owner
                .get(of_master)
                .or(owner.get(of_instance))
                .number()
                .unwrap_or(usual)
        });
    match owner.get("axesValues") {
        Value::Absent => older.unwrap_or(0.0),
        values => values
            .items()
            .get(place)
            .and_then(Value::number)
            .unwrap_or(0.0),
    }
}

fn exported_instances<'v, 'a>(font: &'v Value<'a>) -> impl Iterator<Item = &'v Value<'a>> {
    font.get("instances").items().iter().filter(|instance| {
        instance.get("exports").or(instance.get("active")).flag() != Some(false)
            && instance.get("type").text() != Some("variable")
    })
}

/// The coordinate on the axis `name` in the value of an `Axis Location` or a `Virtual Master`.
fn named_coordinate(list: &Value<'_>, name: &str) -> Option<f64> {
    list.items()
        .iter()
        .find(|entry| entry.get("Axis").text() == Some(name))?
        .get("Location")
        .number()
}

impl Axes {
    pub fn read(font: &Value<'_>, default: usize, warnings: &mut Vec<String>) -> Self {
        let declared = font
            .get("axes")
            .or(parameter(font, "Axes"))
            .items()
            .iter()
            .map(|axis| {
                let text = |key, older_key| {
                    axis.get(key)
                        .or(axis.get(older_key))
                        .text()
                        .unwrap_or_default()
                };
                (
                    text("name", "Name"),
                    text("tag", "Tag"),
                    axis.get("hidden").or(axis.get("Hidden")).is_set(),
                )
            });
        let mut declared: Vec<_> = declared.collect();
        if declared.is_empty() && !is_version_3(font) {
            declared = vec![
                ("Weight", "wght", false),
                ("Width", "wdth", false),
                ("Custom", "XXXX", false),
            ];
        }
        let masters = font.get("fontMaster").items();
        let mut found = Self {
            axes: Vec::new(),
            places: Vec::new(),
        };
        for (place, (name, tag, is_hidden)) in declared.into_iter().enumerate() {
            let virtual_masters = parameters(font, "Virtual Master")
                .filter_map(|master| named_coordinate(master, name));
            let drawn: Vec<_> = masters
                .iter()
                .map(|master| coordinate(master, place))
                .chain(virtual_masters)
                .collect();
            let ends = [f64::min, f64::max].map(|pick| drawn.iter().copied().fold(drawn[0], pick));
            if ends[0] == ends[1] {
                continue;
            }
            let mut axis = Axis {
                name: name.into(),
                tag: tag.trim_end().into(),
                is_hidden,
                ..Axis::default()
            };
            let map = Map::mended(
                stated_pairs(font, &axis, place, ends, warnings),
                drawn[default],
                name,
                warnings,
            );
            axis.map = fitted(map, ends, &axis, warnings);
            let users = axis.map.0.iter().map(|pair| pair[0]);
            let users: Vec<_> = if axis.map.0.is_empty() {
                ends.into()
            } else {
                users.collect()
            };
            (axis.min, axis.max) = (users[0], users[users.len() - 1]);
            axis.move_default_to(drawn[default]);
            found.axes.push(axis);
            found.places.push(place);
        }
        found
    }

    /// Where a master or an instance is.
    pub fn location(&self, owner: &Value<'_>) -> Location {
        self.places
            .iter()
            .map(|&place| coordinate(owner, place))
            .collect()
    }

    /// From a list with an item for each of the file's axes, those for the axes that vary.
    pub fn pick<'s, T>(&'s self, items: &'s [T]) -> impl Iterator<Item = Option<&'s T>> {
        self.places.iter().map(|&place| items.get(place))
    }

    pub fn instances(&self, font: &Value<'_>) -> Vec<(String, Location)> {
        let named = |instance: &Value<'_>| {
            (
                instance.get("name").text().unwrap_or("Regular").to_owned(),
                self.location(instance),
            )
        };
        exported_instances(font).map(named).collect()
    }
}

/// Pairs of a user and a design coordinate: those of `Axis Mappings`, or of the `Axis Location` of
/// masters and instances, or else of the instances' weight and width classes.
fn stated_pairs(
    font: &Value<'_>,
    axis: &Axis,
    place: usize,
    ends: [f64; 2],
    warnings: &mut Vec<String>,
) -> Vec<[f64; 2]> {
    let mappings = parameter(font, "Axis Mappings").get(&axis.tag);
    if mappings.is_present() {
        return mappings
            .entries()
            .iter()
            .filter_map(|(user, design)| Some([finite(user)?, design.number()?]))
            .collect();
    }
    let located =
        |owner: &Value<'_>| named_coordinate(parameter(owner, "Axis Location"), &axis.name);
    let masters = font.get("fontMaster").items();
    let has_locations = masters
        .iter()
        .all(|master| parameter(master, "Axis Location").is_present());
    let mut pairs: Vec<([f64; 2], String)> = Vec::new();
    for owner in masters
        .iter()
        .filter(|_| has_locations)
        .chain(exported_instances(font))
    {
        let user =
            located(owner).or_else(|| class_value(owner, &axis.tag).filter(|_| !has_locations));
        let Some(pair) = user.map(|user| [user, coordinate(owner, place)]) else {
            continue;
        };
        let name = masters::name(owner);
        match pairs.iter_mut().find(|(known, _)| known[0] == pair[0]) {
            // Instances that all have the usual class say nothing, and are no slip.
            Some(known) if known.0 != pair => {
                if has_locations || axis.tag == "wght" && pair[0] != 400.0 {
                    let user = Decimal(pair[0]);
                    warnings.push(format!("{} and {name} differ, yet both are {user} on the {} axis; {name} keeps that", known.1, axis.name));
                }
                *known = (pair, name);
            }
            Some(_) => {}
            None => pairs.push((pair, name)),
        }
    }
    for (pair, name) in pairs
        .iter()
        .filter(|(pair, _)| pair[1] < ends[0] || pair[1] > ends[1])
    {
        let [at, min, max] = [pair[1], ends[0], ends[1]].map(Decimal);
        warnings.push(format!("the instance {name} is left out: it is at {at} on the {} axis, and the masters reach from {min} to {max}", axis.name));
    }
    pairs.into_iter().map(|(pair, _)| pair).collect()
}

/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/os2#usweightclass>, and
/// `usWidthClass` below it.
fn class_value(instance: &Value<'_>, tag: &str) -> Option<f64> {
    const WEIGHTS: [&[&str]; 9] = [
        &["Thin"],
        &["ExtraLight", "UltraLight"],
        &["Light"],
        &["Normal", "Regular"],
        &["Medium"],
        &["SemiBold", "DemiBold"],
        &["Bold"],
        &["ExtraBold", "UltraBold"],
        &["Black", "Heavy"],
    ];
    const WIDTHS: [(&str, f64); 9] = [
        ("UltraCondensed", 50.0),
        ("ExtraCondensed", 62.5),
        ("Condensed", 75.0),
        ("SemiCondensed", 87.5),
        ("Medium(normal)", 100.0),
        ("SemiExpanded", 112.5),
        ("Expanded", 125.0),
        ("ExtraExpanded", 150.0),
        ("UltraExpanded", 200.0),
    ];
    let key = match tag {
        "wght" => "weightClass",
        "wdth" => "widthClass",
        _ => return None,
    };
    let class = parameter(instance, key).or(instance.get(key));
    let word = class.text().unwrap_or_default().replace(' ', "");
    Some(if tag == "wght" {
        let named = WEIGHTS
            .iter()
            .position(|names| names.contains(&word.as_str()));
        class
            .number()
            .or(named.map(|index| 100.0 * (index + 1) as f64))
            .unwrap_or(400.0)
    } else {
        let numbered = class
            .number()
            .and_then(|class| WIDTHS.get((class as usize).checked_sub(1)?));
        numbered
            .or(WIDTHS.iter().find(|(name, _)| *name == word))
            .map_or(100.0, |width| width.1)
    })
}

/// The map cut or lengthened to reach exactly from the first master to the last.
fn fitted(map: Map, ends: [f64; 2], axis: &Axis, warnings: &mut Vec<String>) -> Map {
    let mut pairs = map.0;
    pairs.sort_by(|a, b| a[1].total_cmp(&b[1]));
    let is_within = |pair: &[f64; 2]| (ends[0]..=ends[1]).contains(&pair[1]);
    if pairs.len() < 2 || pairs.iter().all(|pair| pair[0] == pair[1]) {
        return Map::default();
    }
    let mut fitted: Vec<_> = pairs.iter().copied().filter(is_within).collect();
    for end in ends
        .into_iter()
        .filter(|&end| pairs.iter().all(|pair| pair[1] != end))
    {
        let next = pairs
            .partition_point(|pair| pair[1] < end)
            .clamp(1, pairs.len() - 1);
        let ([user0, design0], [user1, design1]) = (pairs[next - 1], pairs[next]);
        let user = user0 + (user1 - user0) * (end - design0) / (design1 - design0);
        let possible = match axis.tag.as_str() {
            "wght" => 1.0..=1000.0,
            "wdth" => f64::MIN_POSITIVE..=1e12,
            _ => -1e12..=1e12,
        };
        if !possible.contains(&user) {
            warnings.push(format!("the map of the {} axis does not reach its masters, so their own coordinates are used", axis.name));
            return Map::default();
        }
        fitted.push([user, end]);
    }
    fitted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Map(fitted)
}
