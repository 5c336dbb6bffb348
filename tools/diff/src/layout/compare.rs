//! Finds the features whose lookups differ, and has each looked into.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use arcglyph::internal::wording::listed;
use rayon::prelude::*;

use super::apply::Engine;
use super::systems::{self, DEFAULT_SCRIPT, script_part};
use super::{
    Id, Layout, POSITIONING, Rule, SUBSTITUTION, Set, Table, Translate, grouped, kerning, marks,
    sequences, set_of,
};
use crate::font_change::{Example, FontChange, FontChangeKind};
use crate::roster::Roster;
use crate::space::{Position, Space};
use crate::value::{Gauge, Value};

/// Positioning features that are always on. It does not show which of them holds a rule.
const ALWAYS_ON: [&str; 8] = [
    "abvm", "blwm", "curs", "dist", "kern", "mark", "mkmk", "required",
];
/// The most places in the design space at which features are told apart.
const MAX_POSITIONS: usize = 4096;

/// Two layouts with the ids of one roster, and how to compare them.
pub struct Context<'a> {
    pub layouts: [&'a Layout; 2],
    pub spaces: [&'a Space; 2],
    pub roster: &'a Roster,
    pub gauge: &'a Gauge,
    /// The positions that the user has chosen. With none, the whole space is compared.
    pub positions: &'a [Position],
}

/// The old and the new lookups of a feature, for some language systems.
pub(super) struct Case<'a> {
    pub context: &'a Context<'a>,
    pub table: usize,
    pub engines: &'a [Engine<'a>; 2],
    pub lookups: [Vec<usize>; 2],
    /// On each side, the lookups that the other has no equal of. If only the order differs, all.
    pub unmatched: [Vec<usize>; 2],
    /// Empty for the positioning that is always on.
    pub feature: String,
    /// Whether one of the fonts has no such feature at all.
    pub is_lone: bool,
    pub position: Position,
    systems: Vec<&'a str>,
    /// The script tags of `systems`, and of all systems.
    scripts: [BTreeSet<&'a str>; 2],
}

/// A change, before it is known in which language systems it is found.
pub(super) struct Finding {
    pub kind: FontChangeKind,
    pub message: String,
    pub glyphs: Vec<Id>,
    pub example: Example,
    /// Greater for what a reader would sooner notice.
    pub weight: f64,
}

/// The changes with their glyphs, and sentences on what was not compared in full.
pub fn compare(context: &Context<'_>) -> (Vec<(FontChange, Vec<Id>)>, Vec<String>) {
    let (mut changes, mut notes) = (Vec::new(), BTreeSet::new());
    for table in [SUBSTITUTION, POSITIONING] {
        let tables = context.layouts.map(|layout| &layout.tables[table]);
        let systems = systems::of_either(tables);
        let digests = [0, 1].map(|side| {
            digests(
                tables[side],
                u64::from(side == 0 && table == POSITIONING && !context.gauge.same_units),
            )
        });
        let differing = differing_features(context, table, &systems, &digests);
        if differing.is_empty() {
            continue;
        }
        let engines = context.layouts.map(|layout| Engine::new(layout, table));
        let cases = differing.into_iter().map(|((feature, lookups), places)| {
            let own: Vec<_> = BTreeSet::from_iter(places.iter().map(|(system, _)| *system))
                .into_iter()
                .collect();
            let is_lone = tables.iter().any(|table| {
                !feature.is_empty()
                    && !feature.contains(" with ")
                    && table
                        .systems
                        .values()
                        .all(|features| !features.contains_key(&feature))
            });
            Case {
                context,
                table,
                engines: &engines,
                unmatched: unmatched(&lookups, &digests),
                lookups,
                feature,
                is_lone,
                position: places[0].1.clone(),
                scripts: [
                    own.iter().copied().map(script_part).collect(),
                    systems.iter().map(|system| script_part(system)).collect(),
                ],
                systems: own,
            }
        });
        let cases: Vec<_> = cases.collect();
        let results: Vec<_> = cases.par_iter().map(Case::findings).collect();
        let mut findings = Vec::new();
        for (case, (found, is_complete)) in cases.iter().zip(results) {
            findings.extend(found.into_iter().map(|finding| {
                (
                    (finding.message.clone(), finding.glyphs.clone()),
                    (finding, case),
                )
            }));
            if !is_complete {
                notes.insert(format!(
                    "some of the contexts in the {} feature, which has too many",
                    case.name()
                ));
            }
        }
        for (_, mut alike) in grouped(findings) {
            let found_in = BTreeSet::from_iter(
                alike
                    .iter()
                    .flat_map(|(_, case)| case.systems.iter().copied()),
            );
            let (mut finding, case) = alike.swap_remove(0);
            let script = finding.example.sides[0]
                .iter()
                .find_map(|slot| context.roster.script(slot.glyph));
            let concerns = |system: &&str| {
                script
                    .is_none_or(|script| case.is_for(script_part(system), &systems::tag_of(script)))
            };
            if !systems
                .iter()
                .map(String::as_str)
                .filter(concerns)
                .all(|system| found_in.contains(system))
            {
                finding.message +=
                    &format!(" (in {})", listed(found_in.into_iter().filter(concerns), 6));
            }
            changes.push(finding);
        }
    }
    changes.sort_by(|a, b| a.kind.cmp(&b.kind).then(b.weight.total_cmp(&a.weight)));
    let finished = |Finding {
                        kind,
                        message,
                        glyphs,
                        example,
                        ..
                    }| {
        (
            FontChange {
                example: Some(example),
                ..FontChange::new(kind, message)
            },
            glyphs,
        )
    };
    (
        changes.into_iter().map(finished).collect(),
        notes.into_iter().collect(),
    )
}

type Differing<'a> = Vec<((String, [Vec<usize>; 2]), Vec<(&'a str, Position)>)>;

/// Each feature's old and new lookups where they are not plainly equal, with where that is.
fn differing_features<'a>(
    context: &Context<'_>,
    table: usize,
    systems: &'a BTreeSet<String>,
    digests: &[Vec<u64>; 2],
) -> Differing<'a> {
    let tables = context.layouts.map(|layout| &layout.tables[table]);
    let mut positions = context.positions.to_vec();
    if positions.is_empty() {
        positions.push(Position::default());
        positions.extend(
            (0..2)
                .flat_map(|side| tables[side].telling_positions(context.spaces[side]))
                .take(MAX_POSITIONS),
        );
        positions.retain(|position| context.spaces.iter().all(|space| space.reaches(position)));
    }
    let conditions = |position: Position| {
        (
            [0, 1].map(|side| tables[side].condition_at(context.spaces[side], &position)),
            position,
        )
    };
    let mut found = Vec::new();
    for (conditions, positions) in grouped(positions.into_iter().map(conditions)) {
        for system in systems {
            let mut features = BTreeMap::<String, [Vec<usize>; 2]>::new();
            for side in 0..2 {
                for (tag, feature) in tables[side].features_for(system).into_iter().flatten() {
                    let name = if table == POSITIONING && ALWAYS_ON.contains(&&**tag) {
                        ""
                    } else {
                        tag
                    };
                    let lookups = &mut features.entry(name.to_owned()).or_default()[side];
                    let own = feature
                        .lookups_under(conditions[side])
                        .iter()
                        .filter(|&&lookup| lookup < digests[side].len());
                    *lookups = set_of(lookups.iter().chain(own).copied()).to_vec();
                }
            }
            let signature = |lookups: &[Vec<usize>; 2], side: usize| {
                Vec::from_iter(lookups[side].iter().map(|&lookup| digests[side][lookup]))
            };
            let is_equal =
                |lookups: &[Vec<usize>; 2]| signature(lookups, 0) == signature(lookups, 1);
            let (equal, mut differing): (Vec<_>, Vec<_>) = features
                .into_iter()
                .partition(|(_, lookups)| is_equal(lookups));
            // Two features that are each the same may still take their turns in another order.
            for (place, (first, own)) in equal.iter().enumerate().filter(|_| table == SUBSTITUTION)
            {
                for (second, other) in equal[place + 1..]
                    .iter()
                    .filter(|(second, _)| first != "aalt" && second != "aalt")
                {
                    let turns = |side: usize| {
                        own[side]
                            .iter()
                            .flat_map(move |a| other[side].iter().map(move |b| a.cmp(b)))
                    };
                    if !turns(0).eq(turns(1)) {
                        let both = [0, 1].map(|side| {
                            set_of(own[side].iter().chain(&other[side]).copied()).to_vec()
                        });
                        differing.push((format!("{first} with {second}"), both));
                    }
                }
            }
            found.extend(
                differing
                    .into_iter()
                    .map(|feature| (feature, (&**system, positions[0].clone()))),
            );
        }
    }
    grouped(found)
}

fn unmatched(lookups: &[Vec<usize>; 2], digests: &[Vec<u64>; 2]) -> [Vec<usize>; 2] {
    let split = |side: usize| -> (Vec<usize>, Vec<usize>) {
        let others = BTreeSet::from_iter(
            lookups[1 - side]
                .iter()
                .map(|&other| digests[1 - side][other]),
        );
        lookups[side]
            .iter()
            .partition(|&&own| others.contains(&digests[side][own]))
    };
    let [(old_kept, old_own), (new_kept, new_own)] = [0, 1].map(split);
    let in_order = old_kept
        .iter()
        .map(|&i| digests[0][i])
        .eq(new_kept.iter().map(|&i| digests[1][i]));
    if in_order {
        [old_own, new_own]
    } else {
        lookups.clone()
    }
}

/// For each lookup, a hash that is equal for lookups with the same rules and the same `seed`.
fn digests(table: &Table, seed: u64) -> Vec<u64> {
    // Lookups call each other by number, so each round takes in one more level of calls.
    const CALL_DEPTH: usize = 9;
    let mut sets = SetDigests::default();
    let mut calls = Vec::new();
    let own = table.lookups.iter().map(|lookup| {
        let (mut called, mut rules) = (Vec::new(), Vec::new());
        for rule in &lookup.rules {
            let mut plain = sets.rule(rule);
            // The order of rules matters only among those that can start at the same glyph.
            let start = match &mut plain {
                Rule::Context { apply, .. } => {
                    called.extend(apply.iter_mut().map(|(_, lookup)| std::mem::take(lookup)));
                    0
                }
                Rule::Kern { kern, with } => {
                    with.sort_unstable();
                    *kern
                }
                Rule::Replace { sub, .. } => sub.first().copied().unwrap_or(0) as u64,
                Rule::Alternates { sub: glyph, .. }
                | Rule::Adjust { pos: glyph, .. }
                | Rule::Mark { mark: glyph, .. }
                | Rule::Base { base: glyph, .. } => *glyph as u64,
            };
            rules.push((start, hash(&plain)));
        }
        rules.sort_by_key(|&(start, _)| start);
        calls.push(called);
        hash(&(seed, sets.set(&lookup.skips), lookup.backwards, rules))
    });
    let own: Vec<_> = own.collect();
    (0..CALL_DEPTH).fold(own.clone(), |last, _| {
        let with_calls = |(own, called): (&u64, &Vec<usize>)| {
            hash(&(
                own,
                Vec::from_iter(called.iter().map(|&lookup| last.get(lookup))),
            ))
        };
        own.iter().zip(&calls).map(with_calls).collect()
    })
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(Default)]
struct SetDigests(HashMap<*const [Id], u64>);

impl Translate<Id, Set, Value> for SetDigests {
    type Glyph = Id;
    type Set = u64;
    type Value = Value;

    fn glyph(&mut self, &glyph: &Id) -> Id {
        glyph
    }

    fn set(&mut self, set: &Set) -> u64 {
        *self.0.entry(Arc::as_ptr(set)).or_insert_with(|| hash(set))
    }

    fn value(&mut self, value: &Value) -> Value {
        value.clone()
    }
}

impl Case<'_> {
    /// What differs, and whether all of it was looked into.
    fn findings(&self) -> (Vec<Finding>, bool) {
        let (mut findings, is_complete) = sequences::compare(self);
        if self.table == POSITIONING {
            findings.extend(kerning::compare(self));
            findings.extend(marks::compare(self));
        }
        for finding in &mut findings {
            finding.glyphs = set_of(finding.glyphs.iter().copied()).to_vec();
            if !self.feature.is_empty() {
                let fate = match (self.is_lone, self.lookups[0].is_empty()) {
                    (false, _) => "",
                    (true, true) => " added",
                    (true, false) => " removed",
                };
                finding.message = format!("{}{fate}: {}", self.feature, finding.message);
                let spelling = finding.example.spelling.iter_mut();
                spelling.for_each(|spelling| {
                    self.feature
                        .split(" with ")
                        .for_each(|tag| spelling.add_feature(tag))
                });
            }
        }
        (findings, is_complete)
    }

    fn name(&self) -> &str {
        if self.feature.is_empty() {
            "kern or mark"
        } else {
            &self.feature
        }
    }

    /// Whether text in the script `tag` is shaped with the systems of the script `system`.
    fn is_for(&self, system: &str, tag: &str) -> bool {
        // These tags stand for no script of Unicode's.
        system == tag
            || matches!(system, "math" | "jamo")
            || (system == DEFAULT_SCRIPT && !self.scripts[1].contains(tag))
    }

    /// Whether both fonts have the glyph, and it can come up in these language systems.
    pub fn concerns(&self, glyph: Id) -> bool {
        let fits = |script| {
            let tag = systems::tag_of(script);
            self.scripts[0]
                .iter()
                .any(|system| self.is_for(system, &tag))
        };
        self.context.roster.is_comparable(glyph)
            && self.context.roster.script(glyph).is_none_or(fits)
    }

    /// Whether the glyphs can be in one run of text. A run has one script.
    pub fn can_meet(&self, glyphs: &[Id]) -> bool {
        let mut scripts = glyphs
            .iter()
            .filter_map(|&glyph| self.context.roster.script(glyph))
            .map(systems::tag_of);
        scripts
            .next()
            .is_none_or(|first| scripts.all(|other| other == first))
    }

    /// The glyph that makes the best example.
    pub fn plainest(&self, glyphs: &[Id]) -> Id {
        glyphs
            .iter()
            .copied()
            .min_by_key(|&glyph| self.context.roster.obscurity(glyph))
            .unwrap_or_default()
    }

    /// Where a difference at a station of the gauge is to be seen.
    pub fn position_of(&self, station: usize) -> &Position {
        Some(&self.context.gauge.stations[station].0)
            .filter(|position| !position.is_default())
            .unwrap_or(&self.position)
    }

    /// The rules of one side's lookups.
    pub fn rules(&self, side: usize) -> impl Iterator<Item = &Rule> {
        self.lookups[side]
            .iter()
            .flat_map(move |&lookup| &self.engines[side].lookups[lookup].rules)
    }
}

/// Differences between first and second glyphs, which are gathered into blocks with one outcome.
pub(super) fn blocks<K: Clone + Eq + Hash>(
    rows: impl IntoIterator<Item = (Vec<Id>, Vec<(K, Id)>)>,
) -> Vec<(K, Vec<Id>, Set)> {
    let by_outcome = rows.into_iter().flat_map(|(firsts, cells)| {
        grouped(cells)
            .into_iter()
            .map(move |(outcome, seconds)| ((outcome, set_of(seconds)), firsts.clone()))
    });
    grouped(by_outcome)
        .into_iter()
        .map(|((outcome, seconds), firsts)| (outcome, firsts.concat(), seconds))
        .collect()
}

/// A number as a key: in hundredths of a unit.
pub(super) fn to_key(value: f64) -> i64 {
    (value * 100.0).round() as i64
}

pub(super) fn from_key(key: i64) -> f64 {
    key as f64 / 100.0
}
