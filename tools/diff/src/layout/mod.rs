//! What a font's layout tables mean, apart from how they are packed.
//!
//! `read` takes a font's tables to a [`Layout`], which a store can hold too. Two are compared lookup
//! by lookup (`compare`): pairs and anchors by their effective values (`kerning`, `marks`), and all
//! else by applying both sides' rules (`apply`) to glyph sequences (`sequences`) that are made from the
//! rules (`trials`).

mod apply;
mod compare;
mod kerning;
mod marks;
mod read;
mod routes;
mod sequences;
mod systems;
mod trials;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use self::apply::Slot;
pub use self::compare::{Context, compare};
pub use self::read::read;
pub use self::routes::{Route, routes};
use crate::space::Region;
use crate::value::Value;

/// A glyph's place in its version's inventory. One that the inventory lacks comes after those.
pub type Id = usize;
/// Glyphs in order, each once.
pub type Set = Arc<[Id]>;

/// The places of the two tables in [`Layout::tables`].
pub const SUBSTITUTION: usize = 0;
pub const POSITIONING: usize = 1;

#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The regions that the values refer to.
    pub regions: Vec<Region>,
    /// The glyphs that a mark passes over on the way to its base.
    pub marks: Set,
    pub tables: [Table; 2],
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// For each language system, as `latn` or `latn/TRK`, its features' lookups.
    pub systems: BTreeMap<String, BTreeMap<String, Feature>>,
    /// The places in the design space where features have other lookups. The first that fits counts.
    pub conditions: Vec<Condition>,
    pub lookups: Vec<Lookup>,
}

/// The least and the greatest normalized coordinate on some axes, which are given by their places.
pub type Condition = Vec<(usize, [i16; 2])>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Feature {
    pub lookups: Vec<usize>,
    /// The lookups under a condition, where those are others.
    pub variants: BTreeMap<usize, Vec<usize>>,
}

#[derive(Clone, Debug, Default)]
pub struct Lookup {
    /// The glyphs that it passes over, as its flags and `GDEF` have it.
    pub skips: Set,
    /// Whether it works from the end of the text.
    pub backwards: bool,
    /// The first that fits is applied.
    pub rules: Vec<Rule>,
}

/// One rule, over glyphs `G`, sets of glyphs `S` and values `V`. A store has words for all three.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(untagged, deny_unknown_fields)]
pub enum Rule<G = Id, S = Set, V = Value> {
    /// Single, multiple and ligature substitution.
    Replace {
        sub: Vec<G>,
        by: Vec<G>,
    },
    Alternates {
        sub: G,
        from: Vec<G>,
    },
    /// Applies lookups at places in the input. `before` runs away from the input.
    Context {
        before: Vec<S>,
        input: Vec<S>,
        after: Vec<S>,
        apply: Vec<(usize, usize)>,
    },
    Adjust {
        pos: G,
        by: V,
    },
    /// No glyph is first in two of a lookup's rules, or second twice in one.
    Kern {
        kern: S,
        with: Vec<(S, V)>,
    },
    /// A glyph that attaches to the bases of its class, by an anchor.
    Mark {
        mark: G,
        class: usize,
        at: V,
    },
    Base {
        base: G,
        joint: Joint,
        class: usize,
        at: V,
    },
}

/// What kind of anchor a glyph offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Joint {
    Base,
    /// A ligature's component, from 0.
    Component(usize),
    Mark,
    /// A cursive exit, to which the next glyph's entry attaches.
    Exit,
}

/// Turns the glyphs, sets and values of a rule into another form.
pub trait Translate<G, S, V> {
    type Glyph;
    type Set;
    type Value;

    fn glyph(&mut self, glyph: &G) -> Self::Glyph;
    fn set(&mut self, set: &S) -> Self::Set;
    fn value(&mut self, value: &V) -> Self::Value;

    fn rule(&mut self, rule: &Rule<G, S, V>) -> Rule<Self::Glyph, Self::Set, Self::Value> {
        let glyphs = |this: &mut Self, list: &[G]| list.iter().map(|g| this.glyph(g)).collect();
        let sets = |this: &mut Self, list: &[S]| list.iter().map(|s| this.set(s)).collect();
        match rule {
            Rule::Replace { sub, by } => Rule::Replace {
                sub: glyphs(self, sub),
                by: glyphs(self, by),
            },
            Rule::Alternates { sub, from } => Rule::Alternates {
                sub: self.glyph(sub),
                from: glyphs(self, from),
            },
            Rule::Context {
                before,
                input,
                after,
                apply,
            } => Rule::Context {
                before: sets(self, before),
                input: sets(self, input),
                after: sets(self, after),
                apply: apply.clone(),
            },
            Rule::Adjust { pos, by } => Rule::Adjust {
                pos: self.glyph(pos),
                by: self.value(by),
            },
            Rule::Kern { kern, with } => Rule::Kern {
                kern: self.set(kern),
                with: with
                    .iter()
                    .map(|(set, value)| (self.set(set), self.value(value)))
                    .collect(),
            },
            &Rule::Mark {
                ref mark,
                class,
                ref at,
            } => Rule::Mark {
                mark: self.glyph(mark),
                class,
                at: self.value(at),
            },
            &Rule::Base {
                ref base,
                joint,
                class,
                ref at,
            } => Rule::Base {
                base: self.glyph(base),
                joint,
                class,
                at: self.value(at),
            },
        }
    }
}

pub fn set_of(glyphs: impl IntoIterator<Item = Id>) -> Set {
    let mut glyphs = Vec::from_iter(glyphs);
    glyphs.sort_unstable();
    glyphs.dedup();
    glyphs.into()
}

fn holds(set: &[Id], glyph: Id) -> bool {
    set.binary_search(&glyph).is_ok()
}

/// For each glyph in any of `sets`, a number that it shares with those that are in just the same sets.
fn partition<'a>(sets: impl IntoIterator<Item = &'a Set>) -> BTreeMap<Id, usize> {
    let (mut classes, mut count) = (BTreeMap::new(), 0);
    let mut seen = std::collections::HashSet::new();
    for set in sets.into_iter().filter(|set| seen.insert(Arc::as_ptr(set))) {
        let mut splits = HashMap::new();
        for &glyph in set.iter() {
            let class = classes.entry(glyph).or_insert(0);
            *class = *splits.entry(*class).or_insert_with(|| {
                count += 1;
                count
            });
        }
    }
    classes
}

/// The items that share each key, in the order in which the keys first come.
pub fn grouped<K: Clone + Eq + std::hash::Hash, T>(
    items: impl IntoIterator<Item = (K, T)>,
) -> Vec<(K, Vec<T>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(K, Vec<T>)>::new());
    for (key, item) in items {
        let place = *places.entry(key).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}

impl Layout {
    /// The same rules for other ids, and with each region at its place in `regions`.
    pub fn renumbered(&self, id: impl Fn(Id) -> Id, regions: &[usize]) -> Self {
        let mut renumber = Renumber {
            id,
            regions,
            sets: HashMap::new(),
        };
        let tables = self.tables.each_ref().map(|table| {
            let lookups = table.lookups.iter().map(|lookup| Lookup {
                skips: renumber.set(&lookup.skips),
                backwards: lookup.backwards,
                rules: lookup
                    .rules
                    .iter()
                    .map(|rule| renumber.rule(rule))
                    .collect(),
            });
            Table {
                systems: table.systems.clone(),
                conditions: table.conditions.clone(),
                lookups: lookups.collect(),
            }
        });
        Self {
            regions: self.regions.clone(),
            marks: renumber.set(&self.marks),
            tables,
        }
    }
}

struct Renumber<'a, F> {
    id: F,
    regions: &'a [usize],
    /// Rules share their sets, and so do the renumbered ones.
    sets: HashMap<*const [Id], Set>,
}

impl<F: Fn(Id) -> Id> Translate<Id, Set, Value> for Renumber<'_, F> {
    type Glyph = Id;
    type Set = Set;
    type Value = Value;

    fn glyph(&mut self, &glyph: &Id) -> Id {
        (self.id)(glyph)
    }

    fn set(&mut self, set: &Set) -> Set {
        let renumbered = || set_of(set.iter().copied().map(&self.id));
        self.sets
            .entry(Arc::as_ptr(set))
            .or_insert_with(renumbered)
            .clone()
    }

    fn value(&mut self, value: &Value) -> Value {
        value.renumbered(self.regions)
    }
}
