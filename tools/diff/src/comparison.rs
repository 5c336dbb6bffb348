//! Drawing and measuring the pairs that may differ.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use arcglyph::compare::{self, Difference};
use arcglyph::lyon_path::math::Scale;
use rayon::prelude::*;

use crate::error::Cause;
use crate::event::Listener;
use crate::item::Item;
use crate::matching::Pair;
use crate::settings::Settings;
use crate::version::{Drawer, Entry, Shape, Version};

/// The least change in an advance that counts, in font units: above the rounding of `f32`.
const ADVANCE_TOLERANCE: f64 = 0.01;
/// How closely an outline's movement is measured, in ems: a tenth of a unit in 1,000.
const DISTANCE_TOLERANCE: f64 = 1e-4;

/// Everything that differs between two versions of a font. It displays as the short
/// [table](Self::write_table).
pub struct Comparison<'a> {
    pub(crate) old: Arc<dyn Version + 'a>,
    pub(crate) new: Arc<dyn Version + 'a>,
    pub(crate) settings: Settings,
    /// The locations that both have, by their places in the old and the new list.
    pub(crate) locations: Vec<[usize; 2]>,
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
}

impl Comparison<'_> {
    /// Whether everything could be compared, and nothing has changed.
    pub fn passes(&self) -> bool {
        !self.has_changes() && self.faults.is_empty()
    }

    /// Whether anything was changed, added or removed.
    pub fn has_changes(&self) -> bool {
        let lone_locations: usize = self.lone_locations().iter().map(Vec::len).sum();
        self.changes.len() + self.added.len() + self.removed.len() + lone_locations > 0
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
    outline_differs: bool,
    fault: Option<String>,
}

/// How a glyph or line differs at one location.
#[derive(Clone, Copy, Debug, Default)]
pub struct Finding {
    /// A place in [`Comparison::locations`].
    pub location: usize,
    /// The place of the font size with the worst pixel.
    pub size: usize,
    pub pixels: Difference,
    /// How far the outline moved, in the new font's units.
    pub moved: Option<f64>,
    /// The old and the new advance in the new font's units, if they differ.
    pub advance: Option<[f64; 2]>,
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
        comparison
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
        let mut candidates = Vec::new();
        for pair in pairs {
            let sides = [
                (self.new.inventory(), pair.new),
                (self.old.inventory(), pair.old),
            ];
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
                    let change = Change {
                        old,
                        new,
                        ..Change::default()
                    };
                    let [before, after] = self.entries(&change);
                    let differs =
                        |&[old, new]: &[usize; 2]| before.shapes[old] != after.shapes[new];
                    if before.item.characters() != after.item.characters()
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

    fn measure(&self, batch: &mut [Change]) {
        let mut drawers = [self.old.drawer(), self.new.drawer()];
        for location in 0..self.locations.len() {
            let mut findings = vec![
                Finding {
                    location,
                    ..Finding::default()
                };
                batch.len()
            ];
            for size in 0..self.settings.font_sizes.len() {
                for (change, finding) in batch.iter_mut().zip(&mut findings) {
                    let [old, new] = self.shapes(change, location);
                    if old.fingerprint != new.fingerprint {
                        change.outline_differs = true;
                        let drawn = self.compare_pixels(&mut drawers, change, finding, size);
                        change.fault = drawn
                            .err()
                            .map(|cause| cause.to_string())
                            .or(change.fault.take());
                    }
                }
            }
            for (change, mut finding) in batch.iter_mut().zip(findings) {
                let [old, new] = self.shapes(change, location);
                let advance = [
                    f64::from(old.advance) * self.unit_scale(),
                    f64::from(new.advance),
                ];
                finding.advance =
                    ((advance[0] - advance[1]).abs() >= ADVANCE_TOLERANCE).then_some(advance);
                if !finding.pixels.is_change() && finding.advance.is_none() {
                    continue;
                }
                let moved = if old.fingerprint == new.fingerprint {
                    Ok(Some(0.0))
                } else {
                    self.distance(&mut drawers, change, location)
                };
                match moved {
                    Ok(moved) => {
                        // Most changes have one finding, and there may be 65,535 of them.
                        change.findings.reserve_exact(1);
                        change.findings.push(Finding { moved, ..finding });
                    }
                    Err(error) => change.fault = Some(error.to_string()),
                }
            }
        }
    }

    fn shapes(&self, change: &Change, location: usize) -> [Shape; 2] {
        let (entries, places) = (self.entries(change), self.locations[location]);
        [0, 1].map(|side| entries[side].shapes[places[side]])
    }

    /// New font units in an old one.
    fn unit_scale(&self) -> f64 {
        self.new.inventory().units_per_em / self.old.inventory().units_per_em
    }

    fn compare_pixels(
        &self,
        [old, new]: &mut [Box<dyn Drawer + '_>; 2],
        change: &Change,
        worst: &mut Finding,
        size: usize,
    ) -> Result<(), Cause> {
        let [old_location, new_location] = self.locations[worst.location];
        let before = old.bitmap(change.old, old_location, size)?;
        let after = new.bitmap(change.new, new_location, size)?;
        let pixels = compare::bitmaps(&before, &after, self.settings.threshold);
        let here = Finding {
            size,
            pixels,
            ..*worst
        };
        if here.by_severity(worst).is_gt() {
            *worst = here;
        }
        Ok(())
    }

    fn distance(
        &self,
        [old, new]: &mut [Box<dyn Drawer + '_>; 2],
        change: &Change,
        location: usize,
    ) -> Result<Option<f64>, Cause> {
        let [old_location, new_location] = self.locations[location];
        let outlines = (
            old.outline(change.old, old_location)?,
            new.outline(change.new, new_location)?,
        );
        let (Some(before), Some(after)) = outlines else {
            return Ok(None);
        };
        let before = before.transformed(&Scale::new(self.unit_scale() as f32));
        let tolerance = DISTANCE_TOLERANCE * self.new.inventory().units_per_em;
        Ok(compare::outline_distance(&before, &after, tolerance)?)
    }
}
