//! Draws the few glyphs that show a font change.

use arcglyph::internal::{PathData, bounds};
use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::Transform;
use serde::Serialize;

use crate::comparison::Comparison;
use crate::font_change::{Example, Spelling};
use crate::value::{X, Y};
use crate::version::{Drawer, Place};

/// Lengths on the page are in thousandths of an em.
const EM: f64 = 1000.0;

#[derive(Serialize)]
pub struct Drawing {
    /// Left, bottom, right and top of the ink and of the line.
    bounds: [f64; 4],
    /// The size of a pixel, for hinted outlines.
    pixel: Option<f64>,
    old: Option<Side>,
    new: Option<Side>,
}

/// Path data for the highlighted glyphs, and for the others.
#[derive(Default, Serialize)]
struct Side {
    focus: String,
    rest: String,
}

impl Drawing {
    /// `None` if neither side can be drawn.
    pub fn new(
        comparison: &Comparison<'_>,
        example: &Example,
        drawers: &mut [Box<dyn Drawer + '_>; 2],
    ) -> Option<Self> {
        let mut extent = [0.0, 0.0, 0.0, 0.7 * EM];
        let [old, new] = [0, 1].map(|side| {
            let mut drawn = Side::default();
            for (place, path) in placed(comparison, example, side, &mut *drawers[side])?
                .iter()
                .enumerate()
            {
                if let Some(b) = bounds(path) {
                    extent = [
                        b.min.x.min(extent[0]),
                        b.min.y.min(extent[1]),
                        b.max.x.max(extent[2]),
                        b.max.y.max(extent[3]),
                    ];
                }
                *if example.focus[side].contains(&place) {
                    &mut drawn.focus
                } else {
                    &mut drawn.rest
                } += &PathData(path).to_string();
            }
            Some(drawn)
        });
        let pixel = example.hinted_at.map(|size| EM / f64::from(size));
        (old.is_some() || new.is_some()).then_some(Self {
            bounds: extent,
            pixel,
            old,
            new,
        })
    }

    pub fn bytes(&self) -> usize {
        [&self.old, &self.new]
            .into_iter()
            .flatten()
            .map(|side| side.focus.len() + side.rest.len())
            .sum()
    }
}

/// Each slot's outline, where the line has it.
fn placed(
    comparison: &Comparison<'_>,
    example: &Example,
    side: usize,
    drawer: &mut dyn Drawer,
) -> Option<Vec<Path>> {
    let (slots, roster) = (&example.sides[side], comparison.roster.as_ref()?);
    let inventories = [&comparison.old, &comparison.new].map(|version| version.inventory());
    // Outlines are in their own font's units, and adjustments in the new font's.
    let [own_unit, new_unit] = [side, 1].map(|side| EM / inventories[side].units_per_em);
    let items = slots.iter().map(|slot| {
        roster
            .place(slot.glyph, side)
            .filter(|&item| item < inventories[side].entries.len())
    });
    let items = items.collect::<Option<Vec<_>>>()?;
    if let Some(size) = example.hinted_at {
        let scale = EM as f32 / size;
        return Some(vec![
            drawer
                .hinted_outline(*items.first()?, size)?
                .transformed(&Transform::scale(scale, scale)),
        ]);
    }
    let mut order = Vec::from_iter(0..slots.len());
    if example
        .spelling
        .as_ref()
        .is_some_and(Spelling::is_right_to_left)
    {
        order.reverse();
    }
    let (mut origins, mut pen) = (vec![[0.0; 2]; slots.len()], 0.0);
    for place in order
        .into_iter()
        .filter(|&place| slots[place].attached_to.is_none())
    {
        let adjustment = slots[place].adjustment.map(|part| part * new_unit);
        origins[place] = [pen + adjustment[X], adjustment[Y]];
        pen += f64::from(drawer.advance(items[place], &example.position).ok()??) * own_unit
            + adjustment[0];
    }
    let mut paths = Vec::new();
    for (place, slot) in slots.iter().enumerate() {
        if let Some(&[x, y]) = slot.attached_to.and_then(|base| origins.get(base)) {
            origins[place] = [
                x + slot.adjustment[X] * new_unit,
                y + slot.adjustment[Y] * new_unit,
            ];
        }
        let [x, y] = origins[place].map(|value| value as f32);
        let transform = Transform::new(own_unit as f32, 0.0, 0.0, own_unit as f32, x, y);
        paths.push(
            drawer
                .outline(items[place], Place::At(&example.position))
                .ok()??
                .transformed(&transform),
        );
    }
    Some(paths)
}
