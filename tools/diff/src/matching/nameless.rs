//! Pairs the glyphs that share no name or character, without trusting their ids.

use std::collections::HashMap;

use arcglyph::compare::outline_distance;
use arcglyph::internal::bounds;
use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::Scale;
use rayon::prelude::*;

use super::{Matcher, Pair, id, look, may_be_the_same};
use crate::layout::{Route, routes};
use crate::version::{Place, Version};

/// How far, in ems, a redrawn glyph may lie from its old self and still be known by its shape.
const NEAR: f64 = 0.03;
/// How many of the glyphs with the nearest bounds have their outlines measured.
const CANDIDATES: usize = 4;
/// Fewer are measured, down to one each, where they would come to more than this in all.
const MEASUREMENTS: usize = 8000;
/// Substitutions that build on each other are followed this far.
const ROUNDS: usize = 8;

/// Pairs glyphs by name, then by character, then by the substitutions that reach them, then by
/// shape. The order is as for [`pair`](super::pair).
pub fn pair_by_meaning(old: &dyn Version, new: &dyn Version) -> Vec<Pair> {
    let inventories = [old, new].map(Version::inventory);
    let mut matcher = Matcher::by_identity(&inventories[0].entries, &inventories[1].entries);
    // The format makes the first glyph the one for missing characters.
    matcher.by(|entry| id(entry).filter(|id| id.0 == 0), may_be_the_same);
    if matcher.has_open_ends() {
        let routes = inventories.map(|side| {
            side.facts
                .as_ref()
                .map(|facts| routes(&facts.layout))
                .unwrap_or_default()
        });
        matcher.by_routes(&routes, false);
        matcher.by_sole_look();
        matcher.by_routes(&routes, true);
        matcher.by_look();
        matcher.by_shape([old, new]);
        matcher.by_routes(&routes, true);
    }
    matcher.finish()
}

impl Matcher<'_> {
    fn is_open(&self, side: usize, place: usize) -> bool {
        match side {
            0 => self.taken.get(place) == Some(&false),
            _ => self.partners.get(place) == Some(&None),
        }
    }

    fn open(&self, side: usize) -> impl Iterator<Item = usize> {
        (0..[self.old, self.new][side].len()).filter(move |&place| self.is_open(side, place))
    }

    fn has_open_ends(&self) -> bool {
        (0..2).all(|side| self.open(side).next().is_some())
    }

    /// Pairs two glyphs, unless one is taken or they are plainly different ones.
    fn join(&mut self, old: usize, new: usize) -> bool {
        let may = self.is_open(0, old)
            && self.is_open(1, new)
            && may_be_the_same(&self.old[old], &self.new[new]);
        if may {
            (self.taken[old], self.partners[new]) = (true, Some(old));
        }
        may
    }

    /// Pairs glyphs that one feature makes from the same glyphs, if they look the same. With
    /// `trusts_routes`, also if nothing else is made that way.
    fn by_routes(&mut self, routes: &[Vec<Route<'_>>; 2], trusts_routes: bool) {
        for _ in 0..ROUNDS {
            let (mut places, mut ends) = (HashMap::new(), Vec::<[Vec<usize>; 2]>::new());
            for (side, routes) in routes.iter().enumerate() {
                for route in routes.iter().filter(|route| self.is_open(side, route.to)) {
                    let as_old = |&glyph: &usize| {
                        if side == 0 {
                            Some(glyph)
                        } else {
                            *self.partners.get(glyph)?
                        }
                    };
                    let Some(from) = route.from.iter().map(as_old).collect::<Option<Vec<_>>>()
                    else {
                        continue;
                    };
                    let place = *places
                        .entry((route.feature, from, route.place))
                        .or_insert(ends.len());
                    ends.resize(ends.len().max(place + 1), Default::default());
                    if !ends[place][side].contains(&route.to) {
                        ends[place][side].push(route.to);
                    }
                }
            }
            let mut found = false;
            for [old, new] in &ends {
                for (&old, &new) in old
                    .iter()
                    .flat_map(|old| new.iter().map(move |new| (old, new)))
                {
                    found |= look(&self.old[old]) == look(&self.new[new]) && self.join(old, new);
                }
            }
            for [old, new] in ends.iter().filter(|_| trusts_routes) {
                if let (&[old], &[new]) = (&old[..], &new[..]) {
                    found |= self.join(old, new);
                }
            }
            if !found {
                break;
            }
        }
    }

    /// Pairs unchanged drawings that have no twin.
    fn by_sole_look(&mut self) {
        let mut looks = HashMap::<_, [Vec<usize>; 2]>::new();
        for side in 0..2 {
            for place in self.open(side) {
                looks
                    .entry(look(&[self.old, self.new][side][place]))
                    .or_default()[side]
                    .push(place);
            }
        }
        for (look, [old, new]) in looks {
            if let (Some(_), &[old], &[new]) = (look, &old[..], &new[..]) {
                self.join(old, new);
            }
        }
    }

    /// Pairs glyphs whose outlines are nearly the same, the nearest first.
    fn by_shape(&mut self, versions: [&dyn Version; 2]) {
        if !self.has_open_ends() {
            return;
        }
        let em = versions[1].inventory().units_per_em;
        let [old, new] = [0, 1].map(|side| {
            let (version, mut places) = (versions[side], Vec::from_iter(self.open(side)));
            places.sort_by_key(|&place| version.batch_of(place));
            let (mut drawer, scale) = (version.drawer(), em / version.inventory().units_per_em);
            let drawn = |place: usize| {
                let entry = &version.inventory().entries[place];
                let path = drawer
                    .outline(place, Place::Listed(0))
                    .ok()??
                    .transformed(&Scale::new(scale as f32));
                let corners =
                    bounds(&path).map_or([0.0; 4], |b| [b.min.x, b.min.y, b.max.x, b.max.y]);
                Some(Drawing {
                    place,
                    path,
                    corners,
                    advance: f64::from(entry.shapes.first()?.advance) * scale,
                })
            };
            Vec::from_iter(places.into_iter().filter_map(drawn))
        });
        let (before, after) = (self.old, self.new);
        let candidates = (MEASUREMENTS / new.len().max(1)).clamp(1, CANDIDATES);
        let near = new.par_iter().flat_map_iter(|new| {
            let gaps = old.iter().map(|old| (old.gap(new), old));
            let mut gaps = Vec::from_iter(gaps.filter(|(gap, old)| {
                *gap <= NEAR * em && may_be_the_same(&before[old.place], &after[new.place])
            }));
            let has_moved = |old: &Drawing| id(&before[old.place]) != id(&after[new.place]);
            gaps.sort_by(|a, b| {
                has_moved(a.1)
                    .cmp(&has_moved(b.1))
                    .then(a.0.total_cmp(&b.0))
            });
            gaps.into_iter()
                .take(candidates)
                .filter_map(move |(gap, old)| {
                    let distance = outline_distance(&old.path, &new.path, em / 2000.0).ok()??;
                    // Distances are rounded so that between twins the id decides.
                    (distance <= NEAR * em).then(|| {
                        (
                            (distance.max(gap) * 1000.0 / em).round() as u64,
                            has_moved(old),
                            old.place,
                            new.place,
                        )
                    })
                })
        });
        let mut near: Vec<_> = near.collect();
        near.sort_unstable();
        for (.., old, new) in near {
            self.join(old, new);
        }
    }
}

/// A glyph at the first location, in the new font's units.
struct Drawing {
    place: usize,
    path: Path,
    corners: [f64; 4],
    advance: f64,
}

impl Drawing {
    /// The most that the advances or any edges of the bounds differ.
    fn gap(&self, other: &Self) -> f64 {
        let edges = self
            .corners
            .iter()
            .zip(other.corners)
            .map(|(a, b)| (a - b).abs());
        edges.fold((self.advance - other.advance).abs(), f64::max)
    }
}
