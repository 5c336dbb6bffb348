//! Divides a boundary into sides at its corners, and gives each side two of the three channels.
//!
//! Two sides that meet must have different pairs, or their corner would be rounded. Two that face each
//! other across a thin stroke or gap should too: each then keeps a channel to itself, and the stroke
//! survives though it is thinner than a pixel.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use arcglyph_core::Arc;

use crate::fit::ArcOutline;

/// The sine of the least turn that is a corner: 8°, as in msdfgen.
const CORNER: f64 = 0.14;

/// The weight of two sides that meet. It is more than nearness can add up to.
const MEETING: f64 = 1e12;

/// The first round chooses, and the others correct choices that were made before their rivals'.
const ROUNDS: usize = 3;

pub(super) struct Sides<'a> {
    /// Each arc, and its side.
    pub arcs: Vec<(&'a Arc, usize)>,
    count: usize,
    /// How much two sides need different channels. The lower number comes first.
    rivalry: BTreeMap<[usize; 2], f64>,
}

impl<'a> Sides<'a> {
    pub fn of(outline: &'a ArcOutline) -> Self {
        let mut sides = Self {
            arcs: Vec::new(),
            count: 0,
            rivalry: BTreeMap::new(),
        };
        for arcs in outline.contours() {
            let is_corner = |&index: &usize| {
                let before = arcs[(index + arcs.len() - 1) % arcs.len()].tangent_at(1.0);
                let after = arcs[index].tangent_at(-1.0);
                before.dot(after) <= 0.0 || before.cross(after).abs() > CORNER
            };
            let mut starts: Vec<_> = (0..arcs.len()).filter(is_corner).collect();
            match *starts {
                [] => starts.push(0),
                // A teardrop's one side would meet itself.
                [only] => starts.push(only + arcs.len() / 2),
                _ => {}
            }
            for (place, &start) in starts.iter().enumerate() {
                let end = starts
                    .get(place + 1)
                    .copied()
                    .unwrap_or(starts[0] + arcs.len());
                let (side, next) = (
                    sides.count + place,
                    sides.count + (place + 1) % starts.len(),
                );
                sides
                    .arcs
                    .extend((start..end).map(|index| (&arcs[index % arcs.len()], side)));
                sides.add_rivalry(side, next, MEETING);
            }
            sides.count += starts.len();
        }
        sides
    }

    pub fn add_rivalry(&mut self, a: usize, b: usize, weight: f64) {
        if a != b {
            *self.rivalry.entry([a.min(b), a.max(b)]).or_default() += weight;
        }
    }

    /// For each side, the channel that it leaves out. A side meets at most two others, so one of the three
    /// is always free of those.
    pub fn left_out_channels(&self) -> Vec<usize> {
        let mut rivals = vec![Vec::new(); self.count];
        for (&[a, b], &weight) in &self.rivalry {
            rivals[a].push((b, weight));
            rivals[b].push((a, weight));
        }
        let nearness =
            |side: &usize| -> f64 { rivals[*side].iter().map(|rival| rival.1 % MEETING).sum() };
        let mut order: Vec<_> = (0..self.count).collect();
        order.sort_by_cached_key(|side| core::cmp::Reverse(nearness(side).to_bits()));

        // A fourth channel stands for a choice that is not made yet.
        let mut left_out = vec![3; self.count];
        for &side in order.iter().cycle().take(ROUNDS * self.count) {
            let mut costs = [0.0; 4];
            for &(rival, weight) in &rivals[side] {
                costs[left_out[rival]] += weight;
            }
            left_out[side] = (0..3)
                .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
                .unwrap_or(0);
        }
        left_out
    }
}
