//! Which glyphs a save has changed, for the live page. Nothing is drawn, and any difference counts.

use std::collections::{BTreeSet, VecDeque};

use arcglyph::{Font, GlyphId};
use rayon::prelude::*;

use crate::colors::ColorReader;
use crate::item::{Glyph, Item};
use crate::matching::pair;
use crate::version::Entry;

/// The most places in a design space that are compared.
const MAX_LOCATIONS: usize = 32;

/// Compares outlines, colours and advances exactly, a location at a time, so that the commonest edits are
/// known first.
#[derive(Debug)]
pub struct Edits<'a> {
    fonts: [&'a Font<'a>; 2],
    /// The old and the new id of each glyph that has not been found changed.
    pairs: Vec<[GlyphId; 2]>,
    locations: VecDeque<Vec<(&'a str, f32)>>,
    /// Ids in the new font, added glyphs included.
    pub changed: BTreeSet<u16>,
    /// How many of the old glyphs are gone.
    pub removed: usize,
}

impl<'a> Edits<'a> {
    /// Pairs glyphs by name, else character, else id, so that a new glyph order changes nothing.
    pub fn new(old: &'a Font<'a>, new: &'a Font<'a>) -> Self {
        let [before, after] = [old, new].map(|font| {
            let glyphs = Glyph::all_of(font).into_iter();
            Vec::from_iter(glyphs.map(Item::Glyph).map(Entry::from))
        });
        let (mut pairs, mut changed) = (Vec::new(), BTreeSet::new());
        for pair in pair(&before, &after) {
            // An entry's place is its glyph's id.
            match [pair.old, pair.new].map(|place| place.map(|place| GlyphId(place as u16))) {
                [Some(before), Some(after)] => pairs.push([before, after]),
                [None, Some(added)] => changed.extend([added.0]),
                _ => {}
            }
        }
        let removed = usize::from(old.glyph_count()) - pairs.len();
        Self {
            fonts: [old, new],
            pairs,
            locations: locations(new),
            changed,
            removed,
        }
    }

    /// Whether there was a location left to compare.
    pub fn compare_next_location(&mut self) -> bool {
        let Some(location) = self.locations.pop_front() else {
            return false;
        };
        // Where the old font lacks an axis, it had nothing there to differ from.
        if let [Ok(old), Ok(new)] = self.fonts.map(|font| font.at_location(&location)) {
            let readers = [&old, &new].map(ColorReader::new);
            let has_same_colors = |[before, after]: [GlyphId; 2]| {
                readers[0].colors(&old, before).ok() == readers[1].colors(&new, after).ok()
            };
            let (same, changed): (Vec<_>, Vec<_>) = self
                .pairs
                .par_iter()
                .partition(|&&pair| is_same([&old, &new], pair) && has_same_colors(pair));
            self.changed
                .extend(changed.iter().map(|&[_, glyph]: &[GlyphId; 2]| glyph.0));
            self.pairs = same;
        }
        true
    }
}

fn is_same([old, new]: [&Font; 2], [before, after]: [GlyphId; 2]) -> bool {
    // A source also has anchors, open contours and smooth flags.
    if let (Ok(Some(was)), Ok(Some(is))) = (old.drawing(before), new.drawing(after)) {
        return old.advance(before) == new.advance(after)
            && (was.contours, was.anchors) == (is.contours, is.anchors);
    }
    old.advance(before) == new.advance(after)
        && match (old.outline(before), new.outline(after)) {
            (Ok(before), Ok(after)) => before.iter().eq(after.iter()),
            (before, after) => before.is_err() && after.is_err(),
        }
}

/// A source's masters. In a compiled font, where they usually are: the default, the ends of each
/// axis, and the named instances.
fn locations<'a>(font: &'a Font) -> VecDeque<Vec<(&'a str, f32)>> {
    let axes = font.axes();
    let at = |values: &[f32]| {
        axes.iter()
            .map(|axis| axis.tag())
            .zip(values.iter().copied())
            .collect::<Vec<_>>()
    };
    if let Some(source) = font.source() {
        return source.masters().iter().map(|values| at(values)).collect();
    }
    let default: Vec<_> = axes.iter().map(|axis| axis.default_value()).collect();
    let ends = axes.iter().enumerate().flat_map(|(index, axis)| {
        [*axis.range().start(), *axis.range().end()].map(|end| {
            let mut values = default.clone();
            values[index] = end;
            at(&values)
        })
    });
    let instances = font
        .instances()
        .iter()
        .map(|instance| at(instance.values()));
    let mut locations = VecDeque::from([at(&default)]);
    for location in ends.chain(instances) {
        if locations.len() < MAX_LOCATIONS && !locations.contains(&location) {
            locations.push_back(location);
        }
    }
    locations
}
