//! Which lookups a shaper takes for a script, a language and a place in the design space.

use std::collections::{BTreeMap, BTreeSet};

use unicode_script::Script;

use super::{Feature, Table};
use crate::space::{ONE, Position, Space};

/// Scripts with two tags, of which shapers prefer the second.
/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/scripttags>.
const REVISED: [[&str; 2]; 10] = [
    ["beng", "bng2"],
    ["deva", "dev2"],
    ["gujr", "gjr2"],
    ["guru", "gur2"],
    ["knda", "knd2"],
    ["mlym", "mlm2"],
    ["mymr", "mym2"],
    ["orya", "ory2"],
    ["taml", "tml2"],
    ["telu", "tel2"],
];
pub const DEFAULT_SCRIPT: &str = "DFLT";

pub fn script_part(system: &str) -> &str {
    system.split('/').next().unwrap_or(system)
}

pub fn tag_of(script: Script) -> String {
    match &*script.short_name().to_ascii_lowercase() {
        "hira" => "kana".into(),
        padded @ ("laoo" | "nkoo" | "vaii" | "yiii") => {
            padded[..if padded == "yiii" { 2 } else { 3 }].into()
        }
        tag => tag.into(),
    }
}

/// The language systems of either table, each script under its first tag.
pub fn of_either(tables: [&Table; 2]) -> BTreeSet<String> {
    let plain = |system: &String| match REVISED
        .iter()
        .find(|[_, revised]| script_part(system) == *revised)
    {
        Some([first, revised]) => system.replacen(revised, first, 1),
        None => system.clone(),
    };
    tables
        .iter()
        .flat_map(|table| table.systems.keys())
        .map(plain)
        .collect()
}

impl Table {
    /// The features for a language system, or for the one that a shaper falls back on.
    pub(super) fn features_for(&self, system: &str) -> Option<&BTreeMap<String, Feature>> {
        let script = script_part(system);
        let revised = REVISED
            .iter()
            .find(|[first, _]| *first == script)
            .map(|[_, revised]| *revised);
        let has = |script: &&str| {
            self.systems.contains_key(*script)
                || self
                    .systems
                    .range(format!("{script}/")..format!("{script}0"))
                    .next()
                    .is_some()
        };
        let found = revised
            .into_iter()
            .chain([script, DEFAULT_SCRIPT, "dflt", "latn"])
            .find(has)?;
        self.systems
            .get(&format!("{found}{}", &system[script.len()..]))
            .or_else(|| self.systems.get(found))
    }

    /// The first condition that holds at a position.
    pub(super) fn condition_at(&self, space: &Space, position: &Position) -> Option<usize> {
        let coordinates = space.normalize(position);
        self.conditions.iter().position(|ranges| {
            ranges.iter().all(|&(axis, [least, most])| {
                let here = (coordinates.get(axis).copied().unwrap_or(0.0) * ONE).round();
                (f64::from(least)..=f64::from(most)).contains(&here)
            })
        })
    }

    /// The middle of each condition, and the points just either side of each of its edges.
    pub(super) fn telling_positions(&self, space: &Space) -> Vec<Position> {
        // In 2.14 units: enough that an edge which is only rounded another way is not crossed.
        const STEP: f64 = 4.0;
        let mut positions = Vec::new();
        for ranges in &self.conditions {
            let middle: Vec<_> = ranges
                .iter()
                .map(|&(axis, [least, most])| (axis, (f64::from(least) + f64::from(most)) / 2.0))
                .collect();
            let mut points = vec![middle.clone()];
            for (place, &(_, edges)) in ranges.iter().enumerate() {
                for value in edges
                    .into_iter()
                    .flat_map(|edge| [-STEP, STEP].map(|step| f64::from(edge) + step))
                {
                    let mut point = middle.clone();
                    point[place].1 = value;
                    points.push(point);
                }
            }
            let in_user_values = |(axis, value): (usize, f64)| {
                space
                    .axes
                    .get(axis)
                    .map(|axis| (&*axis.tag, axis.user_value(value / ONE)))
            };
            positions.extend(
                points
                    .into_iter()
                    .map(|point| space.position(point.into_iter().filter_map(in_user_values))),
            );
        }
        positions
    }
}

impl Feature {
    pub(super) fn lookups_under(&self, condition: Option<usize>) -> &[usize] {
        condition
            .and_then(|condition| self.variants.get(&condition))
            .unwrap_or(&self.lookups)
    }
}
