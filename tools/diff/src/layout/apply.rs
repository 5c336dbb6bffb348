//! Applies lookups to a sequence of glyphs.
//!
//! A shaper cannot do this for us: it starts from characters, which may not reach a rule, and it
//! needs a font, which a store does not hold. Nothing here knows of scripts.

use std::collections::HashMap;

use super::{Id, Joint, Layout, Lookup, Rule, Set, holds};
use crate::value::{SECOND, Value, Weights, X, Y};

/// Bounds for rules that call each other or multiply glyphs without end.
const MAX_DEPTH: usize = 8;
const MAX_LENGTH: usize = 256;
const MAX_STEPS: usize = 200_000;

/// One table, with each lookup's rules found by their first glyph.
pub struct Engine<'a> {
    pub lookups: &'a [Lookup],
    marks: &'a Set,
    starts: Vec<HashMap<Id, Vec<&'a Rule>>>,
}

/// A glyph of a sequence, and how the rules have placed it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    pub glyph: Id,
    /// Its advance, offset and vertical advance, beyond the usual.
    pub adjustment: [f64; SECOND],
    /// The slot from whose origin its offset counts.
    pub attached_to: Option<usize>,
}

/// A sequence on its way through the lookups.
struct Run<'a> {
    slots: Vec<Slot>,
    weights: &'a Weights,
    choice: usize,
    steps: usize,
}

impl<'a> Engine<'a> {
    pub fn new(layout: &'a Layout, table: usize) -> Self {
        let index = |lookup: &'a Lookup| {
            let mut starts = HashMap::<_, Vec<_>>::new();
            for rule in &lookup.rules {
                let firsts = match rule {
                    Rule::Replace { sub, .. } => &sub[..sub.len().min(1)],
                    Rule::Context { input, .. } => input.first().map_or(&[][..], |set| set),
                    Rule::Kern { kern, .. } => kern,
                    Rule::Alternates { sub: glyph, .. }
                    | Rule::Adjust { pos: glyph, .. }
                    | Rule::Mark { mark: glyph, .. }
                    | Rule::Base { base: glyph, .. } => std::slice::from_ref(glyph),
                };
                firsts
                    .iter()
                    .for_each(|&glyph| starts.entry(glyph).or_default().push(rule));
            }
            starts
        };
        let lookups = &layout.tables[table].lookups;
        Self {
            lookups,
            marks: &layout.marks,
            starts: lookups.iter().map(index).collect(),
        }
    }

    /// The rules of a lookup that start with this glyph, in order.
    pub fn rules_for(&self, lookup: usize, glyph: Id) -> &[&'a Rule] {
        self.starts
            .get(lookup)
            .and_then(|starts| starts.get(&glyph))
            .map_or(&[], Vec::as_slice)
    }

    /// Applies `lookups` in turn. Of alternates, the one at `choice` is taken.
    pub fn run(
        &self,
        lookups: &[usize],
        glyphs: &[Id],
        choice: usize,
        weights: &Weights,
    ) -> Vec<Slot> {
        let slots = glyphs
            .iter()
            .map(|&glyph| Slot {
                glyph,
                ..Slot::default()
            })
            .collect();
        let mut run = Run {
            slots,
            weights,
            choice,
            steps: 0,
        };
        for &index in lookups {
            let Some(lookup) = self.lookups.get(index) else {
                continue;
            };
            let step = |run: &mut Run<'_>, at: usize| {
                let is_seen = run
                    .slots
                    .get(at)
                    .is_some_and(|slot| !holds(&lookup.skips, slot.glyph));
                if is_seen {
                    self.apply(index, run, at, 0)
                } else {
                    None
                }
            };
            if lookup.backwards {
                for at in (0..run.slots.len()).rev() {
                    step(&mut run, at);
                }
                continue;
            }
            let mut at = 0;
            while at < run.slots.len() {
                at = step(&mut run, at).unwrap_or(at + 1);
            }
        }
        run.slots
    }

    /// Applies the first rule that fits at `at`, and returns where to go on.
    fn apply(&self, index: usize, run: &mut Run<'_>, at: usize, depth: usize) -> Option<usize> {
        let (lookup, glyph) = (self.lookups.get(index)?, run.slots.get(at)?.glyph);
        self.rules_for(index, glyph).iter().find_map(|rule| {
            run.steps += 1;
            if run.steps > MAX_STEPS || depth > MAX_DEPTH || run.slots.len() > MAX_LENGTH {
                return None;
            }
            let mut ahead =
                (at + 1..run.slots.len()).filter(|&i| !holds(&lookup.skips, run.slots[i].glyph));
            let mut behind = (0..at)
                .rev()
                .filter(|&i| !holds(&lookup.skips, run.slots[i].glyph));
            match rule {
                Rule::Replace { sub, by } => {
                    let rest = sub[1..]
                        .iter()
                        .map(|&glyph| ahead.next().filter(|&i| run.slots[i].glyph == glyph));
                    for place in rest.collect::<Option<Vec<_>>>()?.into_iter().rev() {
                        run.slots.remove(place);
                    }
                    run.slots.splice(
                        at..=at,
                        by.iter().map(|&glyph| Slot {
                            glyph,
                            ..Slot::default()
                        }),
                    );
                    Some(at + by.len())
                }
                Rule::Alternates { from, .. } => {
                    run.slots[at].glyph = *from.get(run.choice)?;
                    Some(at + 1)
                }
                Rule::Context {
                    before,
                    input,
                    after,
                    apply,
                } => {
                    let fits = |place: Option<usize>, set: &Set| {
                        place.filter(|&i| holds(set, run.slots[i].glyph))
                    };
                    before
                        .iter()
                        .try_for_each(|set| fits(behind.next(), set).map(drop))?;
                    let rest = input[1..].iter().map(|set| fits(ahead.next(), set));
                    let places = [Some(at)].into_iter().chain(rest).collect::<Option<_>>()?;
                    after
                        .iter()
                        .try_for_each(|set| fits(ahead.next(), set).map(drop))?;
                    Some(self.apply_nested(apply, places, run, depth).max(at + 1))
                }
                Rule::Adjust { by, .. } => {
                    run.adjust(at, by, 0);
                    Some(at + 1)
                }
                Rule::Kern { with, .. } => {
                    let second = ahead.next()?;
                    let (_, value) = with
                        .iter()
                        .find(|(set, _)| holds(set, run.slots[second].glyph))?;
                    run.adjust(at, value, 0);
                    run.adjust(second, value, SECOND);
                    Some(second)
                }
                &&Rule::Mark {
                    class, at: ref own, ..
                } => {
                    let neighbour = behind.next();
                    let letter = (0..at)
                        .rev()
                        .find(|&i| !holds(self.marks, run.slots[i].glyph));
                    let anchor_on = |place: usize, is_letter: bool| {
                        self.rules_for(index, run.slots[place].glyph)
                            .iter()
                            .rev()
                            .find_map(|rule| match rule {
                                Rule::Base {
                                    joint,
                                    class: other,
                                    at,
                                    ..
                                } if *other == class
                                    && is_letter
                                        == matches!(joint, Joint::Base | Joint::Component(_)) =>
                                {
                                    Some((place, at))
                                }
                                _ => None,
                            })
                    };
                    let (base, anchor) = letter
                        .and_then(|i| anchor_on(i, true))
                        .or_else(|| anchor_on(neighbour?, false))?;
                    let (anchor, own) = (run.weights.of(anchor), run.weights.of(own));
                    for part in [X, Y] {
                        run.slots[at].adjustment[part] = anchor[part] - own[part];
                    }
                    run.slots[at].attached_to = Some(base);
                    Some(at + 1)
                }
                Rule::Base { .. } => None,
            }
        })
    }

    /// Applies a context's lookups at the matched `places`, and returns where the match now ends.
    fn apply_nested(
        &self,
        calls: &[(usize, usize)],
        mut places: Vec<usize>,
        run: &mut Run<'_>,
        depth: usize,
    ) -> usize {
        let mut end = places.last().map_or(0, |last| last + 1);
        for &(index, lookup) in calls {
            let Some(&at) = places.get(index) else {
                continue;
            };
            let length = run.slots.len();
            self.apply(lookup, run, at, depth + 1);
            // Later calls count places in the sequence as this one has left it.
            let growth = run.slots.len() as isize - length as isize;
            let gone = growth.min(0).unsigned_abs().min(places.len() - index - 1);
            places.drain(index + 1..index + 1 + gone);
            places[index + 1..]
                .iter_mut()
                .for_each(|place| *place = place.saturating_add_signed(growth));
            places.splice(
                index + 1..index + 1,
                (at + 1..).take(growth.max(0).unsigned_abs()),
            );
            end = end.saturating_add_signed(growth);
        }
        end
    }
}

impl Run<'_> {
    fn adjust(&mut self, at: usize, value: &Value, first_part: usize) {
        let parts = self.weights.of(value);
        for (sum, part) in self.slots[at]
            .adjustment
            .iter_mut()
            .zip(&parts[first_part..])
        {
            *sum += part;
        }
    }
}
