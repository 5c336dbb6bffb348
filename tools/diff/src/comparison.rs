//! What differs between two versions, and the order in which that is found out.

mod colors;
mod composites;
mod lines;
mod measure;
mod whole_font;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use arcglyph::compare::Difference;
use rayon::prelude::*;

use crate::event::Listener;
use crate::font_change::FontChange;
use crate::item::Item;
use crate::matching::Pair;
use crate::roster::Roster;
use crate::settings::Settings;
use crate::space::{Position, positions_to_compare};
use crate::version::{Entry, Place, Version};

/// Everything that differs between two versions of a font. It displays as the short
/// [table](Self::write_table).
pub struct Comparison<'a> {
    pub(crate) old: Arc<dyn Version + 'a>,
    pub(crate) new: Arc<dyn Version + 'a>,
    pub(crate) settings: Settings,
    /// The locations that both have, by their places in the old and the new list.
    pub(crate) locations: Vec<[usize; 2]>,
    /// The masters and other points at which some glyphs are compared too. They are numbered after
    /// the locations. Each is given as the old and as the new font has it.
    pub(crate) positions: Vec<[Position; 2]>,
    /// How many glyphs, and how many lines, were looked at.
    pub(crate) compared: [usize; 2],
    /// Glyphs and lines, worst first.
    pub(crate) changes: Vec<Change>,
    /// Places in the new inventory.
    pub(crate) added: Vec<usize>,
    /// Places in the old inventory.
    pub(crate) removed: Vec<usize>,
    /// How many glyphs have another outline, but no pixel that reaches the threshold.
    pub(crate) below_threshold: usize,
    pub(crate) faults: Vec<String>,
    pub(crate) font_changes: Vec<FontChange>,
    /// The glyphs that the font changes refer to, if those were looked for.
    pub(crate) roster: Option<Roster>,
    /// What differs, or may, and is not understood.
    pub(crate) not_compared: Vec<String>,
}

impl Comparison<'_> {
    /// Whether everything could be compared, and nothing has changed.
    pub fn passes(&self) -> bool {
        !self.has_changes() && self.faults.is_empty()
    }

    /// Whether anything was changed, added or removed.
    pub fn has_changes(&self) -> bool {
        let lone_locations: usize = self.lone_locations().iter().map(Vec::len).sum();
        self.changes.len()
            + self.added.len()
            + self.removed.len()
            + self.font_changes.len()
            + lone_locations
            > 0
    }

    /// The changes in names, axes, metrics, layout and hinting, by kind, the greatest first.
    pub fn font_changes(&self) -> impl ExactSizeIterator<Item = &FontChange> {
        self.font_changes.iter()
    }

    /// What differs but is not understood, such as "the MATH table". It does not count as a change.
    pub fn not_compared(&self) -> impl ExactSizeIterator<Item = &str> {
        self.not_compared.iter().map(String::as_str)
    }

    /// The items that differ, as the new version has them, worst first.
    pub fn changed(&self) -> impl ExactSizeIterator<Item = &Item> {
        self.changes.iter().map(|change| self.items(change)[1])
    }

    /// The items that only the new version has.
    pub fn added(&self) -> impl ExactSizeIterator<Item = &Item> {
        self.added
            .iter()
            .map(|&place| &self.new.inventory().entries[place].item)
    }

    /// The items that only the old version has.
    pub fn removed(&self) -> impl ExactSizeIterator<Item = &Item> {
        self.removed
            .iter()
            .map(|&place| &self.old.inventory().entries[place].item)
    }

    /// What could not be compared, and why: a sentence for each broken item.
    pub fn errors(&self) -> impl ExactSizeIterator<Item = &str> {
        self.faults.iter().map(String::as_str)
    }
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("summary", &self.summary())
            .finish_non_exhaustive()
    }
}

/// A glyph or line that is in both versions.
#[derive(Debug, Default)]
pub struct Change {
    pub old: usize,
    pub new: usize,
    /// The locations where it differs. There are none if only its characters do.
    pub findings: Vec<Finding>,
    /// The places in the design space where it is compared besides the locations, by their numbers.
    pub elsewhere: Arc<[usize]>,
    /// For a composite that only follows its components: the one that changed most, in the new font.
    pub follows: Option<usize>,
    /// For a line: where it first differs, in words.
    pub first_difference: Option<String>,
    outline_differs: bool,
    fault: Option<String>,
}

/// How a glyph or line differs at one location.
#[derive(Clone, Copy, Debug, Default)]
pub struct Finding {
    /// A place in [`Comparison::locations`], or after those in [`Comparison::positions`].
    pub location: usize,
    /// The place of the font size with the worst pixel.
    pub size: usize,
    pub pixels: Difference,
    /// How far the outline moved, in the new font's units.
    pub moved: Option<f64>,
    /// The old and the new advance in the new font's units, if they differ.
    pub advance: Option<[f64; 2]>,
    /// The glyph's masters have changed, and the store cannot tell what it was like here.
    pub is_unrecorded: bool,
    /// It has other colours, in some palette, or other pixels, in some strike.
    pub is_recolored: bool,
    /// The pixels that differ are those of the plain outline, which a colour glyph may have as well.
    pub is_in_outline: bool,
}

impl Finding {
    fn by_severity(&self, other: &Self) -> Ordering {
        let severity = |finding: &Self| {
            let advance = finding.advance.map_or(0.0, |[old, new]| (new - old).abs());
            (
                finding.pixels.worst_pixel(),
                finding.pixels.changed_area(),
                advance,
            )
        };
        severity(self)
            .partial_cmp(&severity(other))
            .unwrap_or(Ordering::Equal)
    }
}

impl Change {
    /// The finding at the worst location: the first of them, if several are as bad.
    pub fn worst(&self) -> Finding {
        self.findings
            .iter()
            .rev()
            .copied()
            .max_by(Finding::by_severity)
            .unwrap_or_default()
    }

    /// The old and the new advance at the worst location, or else at the first where they differ.
    pub fn advance(&self) -> Option<[f64; 2]> {
        self.worst()
            .advance
            .or_else(|| self.findings.iter().find_map(|finding| finding.advance))
    }
}

impl<'a> Comparison<'a> {
    pub(crate) fn new(
        old: Arc<dyn Version + 'a>,
        new: Arc<dyn Version + 'a>,
        settings: Settings,
        pairs: &[Pair],
        listener: &Listener,
    ) -> Self {
        let (before, after) = (old.inventory(), new.inventory());
        let in_old = |name| before.locations.iter().position(|other| other == name);
        let locations = after.locations.iter().enumerate();
        let mut comparison = Self {
            old: old.clone(),
            new: new.clone(),
            settings,
            locations: locations
                .filter_map(|(new, name)| Some([in_old(name)?, new]))
                .collect(),
            compared: [0; 2],
            changes: Vec::new(),
            added: Vec::new(),
            removed: Vec::new(),
            below_threshold: 0,
            faults: Vec::new(),
            positions: Vec::new(),
            font_changes: Vec::new(),
            roster: None,
            not_compared: Vec::new(),
        };
        let mut candidates = comparison.sort_out(pairs);
        candidates.sort_by_key(|change| old.batch_of(change.old));
        let advance = listener.stage(candidates.len());
        candidates
            .par_chunk_by_mut(|a, b| old.batch_of(a.old) == old.batch_of(b.old))
            .for_each(|batch| {
                comparison.measure(batch);
                advance(batch.len());
            });

        for change in candidates {
            let (before, after) = (
                &before.entries[change.old].item,
                &after.entries[change.new].item,
            );
            if let Some(fault) = &change.fault {
                comparison.faults.push(format!("{after}: {fault}"));
            } else if !change.findings.is_empty() || before.characters() != after.characters() {
                comparison.changes.push(change);
            } else if change.outline_differs && !after.is_line() {
                comparison.below_threshold += 1;
            }
        }
        comparison
            .changes
            .sort_by(|a, b| b.worst().by_severity(&a.worst()).then(a.new.cmp(&b.new)));
        comparison.find_followers();
        comparison
    }

    /// Where the old (0) or the new (1) version has the location with this number.
    pub(crate) fn place(&self, location: usize, side: usize) -> Place<'_> {
        match self.locations.get(location) {
            Some(places) => Place::Listed(places[side]),
            None => Place::At(&self.positions[location - self.locations.len()][side]),
        }
    }

    /// The numbers of the positions at which two entries are compared besides the locations.
    fn number_positions(&mut self, [before, after]: [&Entry; 2]) -> Arc<[usize]> {
        let (old, new) = (self.old.inventory(), self.new.inventory());
        let (Some(old_facts), Some(new_facts)) = (&old.facts, &new.facts) else {
            return Arc::default();
        };
        let regions = [before, after].map(|entry| &entry.anatomy.regions[..]);
        let old_space = old_facts.space.as_compared_with(&new_facts.space);
        let positions = positions_to_compare([old_space, &new_facts.space], regions).into_iter();
        let mut positions = Vec::from_iter(
            positions.map(|position| [old_facts.space.counterpart(old_space, &position), position]),
        );
        positions.retain(|[was, is]| {
            !self
                .locations
                .iter()
                .any(|&[a, b]| old.positions[a] == *was && new.positions[b] == *is)
        });
        let number = |position: [Position; 2]| {
            let known = self.positions.iter().position(|known| *known == position);
            self.locations.len()
                + known.unwrap_or_else(|| {
                    self.positions.push(position);
                    self.positions.len() - 1
                })
        };
        positions.into_iter().map(number).collect()
    }

    /// The item as it was, and as it is.
    pub(crate) fn items(&self, change: &Change) -> [&Item; 2] {
        self.entries(change).map(|entry| &entry.item)
    }

    fn entries(&self, change: &Change) -> [&Entry; 2] {
        [
            &self.old.inventory().entries[change.old],
            &self.new.inventory().entries[change.new],
        ]
    }

    /// The named instances that only the new font has, and those that only the old one has.
    pub(crate) fn lone_locations(&self) -> [Vec<&str>; 2] {
        let [old, new] = [&self.old, &self.new].map(|side| &side.inventory().locations);
        [(new, old), (old, new)].map(|(here, there)| {
            let only_here = here.iter().filter(|name| !there.contains(name));
            only_here.map(String::as_str).collect()
        })
    }

    /// Notes what was added, removed or broken, and returns the pairs that are not plainly equal.
    fn sort_out(&mut self, pairs: &[Pair]) -> Vec<Change> {
        let (mut candidates, mut numbered) = (Vec::new(), HashMap::new());
        let versions = [self.old.clone(), self.new.clone()];
        let [old_side, new_side] = versions.each_ref().map(|version| version.inventory());
        let spaces = [old_side, new_side].map(|side| side.facts.as_ref().map(|facts| &facts.space));
        for pair in pairs {
            let sides = [(new_side, pair.new), (old_side, pair.old)];
            let items = || {
                sides
                    .iter()
                    .filter_map(|&(side, index)| Some((side, &side.entries[index?])))
            };
            self.compared[usize::from(items().any(|(_, entry)| entry.item.is_line()))] += 1;
            let faults =
                items().filter_map(|(side, entry)| Some((&side.label, entry.fault.as_ref()?)));
            let faults: Vec<_> = faults
                .map(|(label, fault)| format!("{label}: {fault}"))
                .collect();
            match (pair.old, pair.new) {
                (Some(old), Some(new)) if faults.is_empty() => {
                    let mut change = Change {
                        old,
                        new,
                        ..Change::default()
                    };
                    let [before, after] = [&old_side.entries[old], &new_side.entries[new]];
                    let [was, is] = [before, after]
                        .map(|entry| (&entry.anatomy.regions, entry.anatomy.masters));
                    if was != is || (spaces[0] != spaces[1] && !is.0.is_empty()) {
                        let numbers = numbered
                            .entry((was.0, is.0))
                            .or_insert_with(|| self.number_positions([before, after]));
                        change.elsewhere = numbers.clone();
                    }
                    let differs =
                        |&[old, new]: &[usize; 2]| before.shapes[old] != after.shapes[new];
                    if before.item.characters() != after.item.characters()
                        || !change.elsewhere.is_empty()
                        || self.locations.iter().any(differs)
                    {
                        candidates.push(change);
                    }
                }
                (None, Some(new)) => self.added.push(new),
                (Some(old), None) => self.removed.push(old),
                _ => {}
            }
            self.faults.extend(faults);
        }
        candidates
    }

    /// New font units in an old one.
    pub(crate) fn unit_scale(&self) -> f64 {
        self.new.inventory().units_per_em / self.old.inventory().units_per_em
    }
}
