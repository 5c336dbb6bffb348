//! What recurs through a font so consistently that it is the designer's way, and no slip.

use std::collections::{HashMap, HashSet};

use arcglyph::inspect::FindingKind;

use super::Sightings;
use super::sighting::Sighting;

/// Fewer different shapes than this make no style, however small the font.
const LEAST_SHAPES: usize = 8;
/// The share of the font's drawn glyphs that make one.
const LEAST_SHARE: f64 = 0.05;
/// So many different shapes at one height, just off a line, were drawn to that height.
const SHAPES_AT_ONE_HEIGHT: usize = 6;

/// A kind and its variety; and the master, where a habit belongs to one.
type Habit = (FindingKind, [i32; 2], Vec<String>);

/// A font's styles.
#[derive(Clone, Debug, Default)]
pub struct Styles {
    habits: HashSet<Habit>,
    /// Compilers need the overlaps of a variable font, and remove those of a source.
    keeps_overlaps: bool,
}

fn habit(sighting: &Sighting) -> Habit {
    let is_of_a_master = matches!(
        sighting.kind,
        FindingKind::NearMetric | FindingKind::Direction
    );
    (
        sighting.kind,
        sighting.variety,
        if is_of_a_master {
            sighting.masters.clone()
        } else {
            Vec::new()
        },
    )
}

impl Styles {
    pub(super) fn learn<'a>(
        glyphs: impl Iterator<Item = &'a Sightings>,
        keeps_overlaps: bool,
    ) -> Self {
        let (mut drawn, mut counts, mut shapes) =
            (0, HashMap::<Habit, usize>::new(), HashSet::new());
        for glyph in glyphs {
            drawn += usize::from(glyph.has_own_contours);
            // Copies of one contour are one decision of the designer's.
            let fresh = glyph.all.iter().filter(|sighting| {
                sighting
                    .shape
                    .is_none_or(|shape| shapes.insert((shape, &sighting.masters)))
            });
            for habit in HashSet::<_>::from_iter(fresh.map(habit)) {
                *counts.entry(habit).or_default() += 1;
            }
        }
        let share = |share: f64| LEAST_SHAPES.max((share * drawn as f64).ceil() as usize);
        // Where one side of the strokes leans as a style, fewer that lean the other way are meant too.
        let is_common = |kind: &FindingKind| {
            counts
                .iter()
                .any(|(habit, &count)| habit.0 == *kind && count >= share(LEAST_SHARE))
        };
        let is_style = |((kind, variety, _), count): &(&Habit, &usize)| match kind {
            FindingKind::NearMetric => **count >= SHAPES_AT_ONE_HEIGHT,
            FindingKind::Direction => **count >= share(0.5),
            // The designer has said that these joins are smooth.
            FindingKind::Kink if variety[0] == 1 => false,
            FindingKind::Incompatible
            | FindingKind::MissingComponent
            | FindingKind::OpenContour
            | FindingKind::StrayPoint
            | FindingKind::StartPoint
            | FindingKind::ContourOrder => false,
            FindingKind::Kink => **count >= share(LEAST_SHARE),
            _ => **count >= LEAST_SHAPES && is_common(kind),
        };
        Self {
            habits: counts
                .iter()
                .filter(is_style)
                .map(|(habit, _)| habit.clone())
                .collect(),
            keeps_overlaps,
        }
    }

    pub(super) fn include(&self, sighting: &Sighting) -> bool {
        (self.keeps_overlaps && sighting.kind == FindingKind::Overlap)
            || self.habits.contains(&habit(sighting))
    }
}
