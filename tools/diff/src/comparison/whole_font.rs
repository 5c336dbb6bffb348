//! Compares all that is not one glyph's drawing: names, axes, metrics, layout and hinting.

use std::collections::HashSet;

use rayon::prelude::*;

use super::Comparison;
use crate::error::Cause;
use crate::font_change::{Example, FontChange, FontChangeKind, and_like_it};
use crate::font_version::HINTED_SIZES;
use crate::layout::{self, Id, Layout, Slot};
use crate::matching::Pair;
use crate::roster::Roster;
use crate::value::Gauge;
use crate::{facts, paths};

/// How many glyphs share one run of the font's hinting programs.
const HINTING_BATCH: usize = 256;

impl Comparison<'_> {
    /// Adds the font changes. `pairs` must hold every glyph. A store of format 1 gives none.
    pub(crate) fn compare_whole_font(&mut self, pairs: &[Pair]) {
        let versions = [self.old.clone(), self.new.clone()];
        let [old, new] = versions.each_ref().map(|version| version.inventory());
        let (Some(before), Some(after)) = (&old.facts, &new.facts) else {
            return;
        };
        let (facts, spaces) = (
            [before, after],
            [before.space.as_compared_with(&after.space), &after.space],
        );
        let positions = if self.settings.at.is_empty() {
            &[][..]
        } else {
            &new.positions
        };
        let gauge = |regions| {
            Gauge::new(
                spaces,
                regions,
                positions,
                self.unit_scale(),
                self.settings.tolerance,
            )
        };
        let mut changes = facts::compare(facts, &gauge(facts.map(|facts| &facts.regions[..])));
        let gauge = gauge(facts.map(|facts| &facts.layout.regions[..]));

        let mut roster = Roster::new(pairs);
        let renumbered = before
            .layout
            .renumbered(|place| roster.id_of_old(place), &gauge.old_places);
        let layouts = [&renumbered, &after.layout];
        roster.describe(
            [&old.entries, &new.entries],
            &[layout::routes(layouts[1]), layout::routes(layouts[0])].concat(),
        );
        let (mut found, mut partly_compared) = layout::compare(&layout::Context {
            layouts,
            spaces,
            roster: &roster,
            gauge: &gauge,
            positions,
        });
        found.extend(self.mark_class_changes(layouts, &roster));
        // A tolerance is how one asks whether a TTF and an OTF are the same font. Their hints never are.
        if self.settings.tolerance > 0.0 && facts::differ_in_outline_format(facts) {
            changes.retain(|change| change.kind != FontChangeKind::Hinting);
            partly_compared.push(
                "the hints, which are for TrueType in one font and for PostScript in the other"
                    .into(),
            );
        } else {
            found.extend(self.hinting_changes(pairs, &roster));
        }

        let name = |id: Id| {
            let entry = [(new, 1), (old, 0)]
                .into_iter()
                .find_map(|(inventory, side)| inventory.entries.get(roster.place(id, side)?));
            entry.map(|entry| entry.item.to_string())
        };
        changes.extend(found.into_iter().map(|(change, glyphs)| FontChange {
            glyphs: glyphs.into_iter().filter_map(name).collect(),
            ..change
        }));
        changes.sort_by_key(FontChange::kind);
        for (inventory, facts) in [(new, after), (old, before)] {
            self.faults.extend(
                facts
                    .faults
                    .iter()
                    .map(|fault| format!("{}: {fault}", inventory.label)),
            );
        }
        self.not_compared = facts::differing_tables(facts)
            .into_iter()
            .filter(|tag| self.settings.ignores_colors || !crate::colors::TABLES.contains(&&**tag))
            .map(|tag| format!("the {tag} table"))
            .chain(partly_compared)
            .collect();
        (self.font_changes, self.roster) = (changes, Some(roster));
    }

    /// Shapers take the advance from a glyph that `GDEF` calls a mark.
    fn mark_class_changes(
        &self,
        layouts: [&Layout; 2],
        roster: &Roster,
    ) -> Vec<(FontChange, Vec<Id>)> {
        let entries = &self.new.inventory().entries;
        let advances = |&id: &Id| {
            roster.is_comparable(id)
                && entries[id]
                    .shapes
                    .first()
                    .is_some_and(|shape| shape.advance != 0.0)
        };
        let change = |(side, words): (usize, &str)| {
            let only_here = layouts[side]
                .marks
                .iter()
                .copied()
                .filter(|id| layouts[1 - side].marks.binary_search(id).is_err());
            let glyphs = Vec::from_iter(only_here.filter(advances));
            let first = glyphs
                .iter()
                .copied()
                .min_by_key(|&id| roster.obscurity(id))?;
            let message = format!(
                "{}{}: {words}",
                roster.title(first),
                and_like_it(glyphs.len())
            );
            Some((FontChange::new(FontChangeKind::Mark, message), glyphs))
        };
        [
            "no longer a mark, so it advances",
            "now a mark, so it does not advance",
        ]
        .into_iter()
        .enumerate()
        .filter_map(change)
        .collect()
    }

    /// The glyphs that are drawn as they were, and hinted otherwise.
    fn hinting_changes(&mut self, pairs: &[Pair], roster: &Roster) -> Vec<(FontChange, Vec<Id>)> {
        let (old, new) = (self.old.inventory(), self.new.inventory());
        let redrawn: HashSet<_> = self
            .changes
            .iter()
            .filter(|change| !change.findings.is_empty())
            .map(|change| change.new)
            .collect();
        let entries = |(before, after): (usize, usize)| [&old.entries[before], &new.entries[after]];
        let may_differ = |&pair: &(usize, usize)| {
            let [before, after] = entries(pair);
            before.anatomy.hints != after.anatomy.hints
                && before.fault.is_none()
                && after.fault.is_none()
                && !redrawn.contains(&pair.1)
        };
        let mut candidates = Vec::from_iter(
            pairs
                .iter()
                .filter_map(|pair| pair.old.zip(pair.new))
                .filter(may_differ),
        );
        candidates.sort_by_key(|&(before, _)| self.old.batch_of(before));
        let results = candidates.par_chunks(HINTING_BATCH).flat_map_iter(|batch| {
            let mut drawers = [self.old.drawer(), self.new.drawer()];
            let outcome = |&pair: &(usize, usize)| {
                let [before, after] = entries(pair).map(|entry| entry.shapes[0].fingerprint);
                let words = match (drawers[0].hinting(pair.0)?, drawers[1].hinting(pair.1)?) {
                    (0, 0) => None,
                    (_, 0) => Some("no longer hinted"),
                    (0, _) => Some("now hinted"),
                    // Where the outline moved a little, the hinted one is bound to.
                    (was, is) => (was != is && before == after).then_some("hinted differently"),
                };
                Ok(words.map(|words| (words, pair.1)))
            };
            Vec::from_iter(batch.iter().map(outcome))
        });
        let results: Result<Vec<_>, Cause> = results.collect();
        let results = results.unwrap_or_else(|cause| {
            self.faults
                .push(format!("the hinting cannot be compared: {cause}"));
            Vec::new()
        });
        let change = |(words, mut glyphs): (&str, Vec<Id>)| {
            glyphs.sort_unstable();
            let first = glyphs
                .iter()
                .copied()
                .min_by_key(|&id| roster.obscurity(id))?;
            let slots = vec![Slot {
                glyph: first,
                ..Slot::default()
            }];
            let example = Example {
                spelling: roster.spell(&[first]),
                sides: [slots.clone(), slots],
                focus: [0..1, 0..1],
                hinted_at: Some(self.telling_size(roster.place(first, 0)?, first)),
                ..Example::default()
            };
            let message = format!(
                "{}{}: {words}",
                roster.title(first),
                and_like_it(glyphs.len())
            );
            Some((
                FontChange {
                    example: Some(example),
                    ..FontChange::new(FontChangeKind::Hinting, message)
                },
                glyphs,
            ))
        };
        layout::grouped(results.into_iter().flatten())
            .into_iter()
            .filter_map(change)
            .collect()
    }

    /// The first size at which a glyph's hinted outlines are seen to differ.
    fn telling_size(&self, old: usize, new: usize) -> f32 {
        let (mut before, mut after) = (self.old.drawer(), self.new.drawer());
        let differs = |&size: &f32| {
            let outlines = before
                .hinted_outline(old, size)
                .zip(after.hinted_outline(new, size));
            outlines.and_then(|(old, new)| paths::farthest_move(&old, &new)) != Some(0.0)
        };
        HINTED_SIZES
            .into_iter()
            .find(differs)
            .unwrap_or(HINTED_SIZES[0])
    }
}
