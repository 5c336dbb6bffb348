//! The substitutions by which each glyph is reached.

use std::collections::{BTreeSet, HashSet};

use super::{Id, Layout, Rule, SUBSTITUTION};

/// One way to get a glyph.
#[derive(Clone, Copy, Debug)]
pub struct Route<'a> {
    pub feature: &'a str,
    pub from: &'a [Id],
    /// Which of the rule's results the glyph is.
    pub place: usize,
    pub to: Id,
    /// Whether the glyph is all that the rule puts there.
    pub is_whole: bool,
}

/// Every route, with those that need no context first.
pub fn routes(layout: &Layout) -> Vec<Route<'_>> {
    let table = &layout.tables[SUBSTITUTION];
    let mut waiting = BTreeSet::new();
    for (tag, feature) in table.systems.values().flatten() {
        let lookups = feature.variants.values().flatten().chain(&feature.lookups);
        // This feature gathers the alternates of all the others, so it says least about a glyph.
        waiting.extend(lookups.map(|&lookup| (false, tag == "aalt", &**tag, lookup)));
    }
    let (mut seen, mut routes) = (HashSet::new(), Vec::new());
    while let Some((_, is_vague, feature, lookup)) = waiting.pop_first() {
        let lookup = table
            .lookups
            .get(lookup)
            .filter(|_| seen.insert((feature, lookup)));
        for rule in lookup.iter().flat_map(|lookup| &lookup.rules) {
            let (from, results) = match rule {
                Rule::Replace { sub, by } => (&sub[..], by),
                Rule::Alternates { sub, from } => (std::slice::from_ref(sub), from),
                Rule::Context { apply, .. } => {
                    waiting.extend(
                        apply
                            .iter()
                            .map(|&(_, lookup)| (true, is_vague, feature, lookup)),
                    );
                    continue;
                }
                _ => continue,
            };
            routes.extend(results.iter().enumerate().map(|(place, &to)| Route {
                feature,
                from,
                place,
                to,
                is_whole: results.len() == 1 || matches!(rule, Rule::Alternates { .. }),
            }));
        }
    }
    routes
}
