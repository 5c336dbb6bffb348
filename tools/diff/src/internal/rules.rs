//! What a font's layout rules offer: its languages, its alternates, and texts that show each feature.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use arcglyph::{Font, GlyphId};

use crate::font_change::Spelling;
use crate::item::{Glyph, Item};
use crate::layout::{self, Id, Layout, Lookup, Rule, Set, grouped};
use crate::matching::pair;
use crate::roster::Roster;
use crate::version::Entry;

/// The most rules of one feature that are spelled out.
const MOST_SAMPLES: usize = 2000;

/// One font's layout rules. A table that cannot be read has none.
#[derive(Debug)]
pub struct Rules {
    layout: Layout,
    roster: Roster,
}

/// Texts that one feature may change.
#[derive(Debug)]
pub struct FeatureSamples {
    /// The feature's tag.
    pub tag: String,
    /// The OpenType tag of the language that it needs, if it does nothing in the others.
    pub language: Option<String>,
    /// The other features that lead to the glyphs that it acts on.
    pub needs: Vec<String>,
    /// The plainest first.
    pub texts: Vec<String>,
}

impl Rules {
    /// Reads the rules. For a source, this may run the compiler.
    pub fn of(font: &Font<'_>) -> Self {
        let layout = layout::read(font).layout;
        let entries = Vec::from_iter(
            Glyph::all_of(font)
                .into_iter()
                .map(Item::Glyph)
                .map(Entry::from),
        );
        let mut roster = Roster::new(&pair(&[], &entries));
        roster.describe([&[], &entries], &layout::routes(&layout));
        Self { layout, roster }
    }

    /// Each language system, as `latn` or `latn/TRK`.
    pub fn systems(&self) -> BTreeSet<&str> {
        self.layout
            .tables
            .iter()
            .flat_map(|table| table.systems.keys())
            .map(String::as_str)
            .collect()
    }

    /// The glyphs that a feature puts in this one's place, and the others that stand for the same
    /// letter. Each has the feature's setting, such as `ss01=1` or `salt=2`, but the letter itself.
    pub fn alternates(&self, glyph: GlyphId) -> Vec<(GlyphId, Option<String>)> {
        let routes = layout::routes(&self.layout);
        let singles = || {
            routes
                .iter()
                .filter(|route| route.from.len() == 1 && route.is_whole)
        };
        let is_typed = |id: Id| {
            self.roster
                .spell(&[id])
                .is_some_and(|found| found.features.is_empty())
        };
        let own = Id::from(glyph.0);
        let origin = singles().find(|route| route.to == own && !is_typed(own));
        let letter = origin.map_or(own, |route| route.from[0]);
        let others = singles().filter(|route| route.from == [letter]);
        let others = others.map(|route| {
            (
                route.to,
                Some(format!("{}={}", route.feature, route.place + 1)),
            )
        });
        let mut seen = HashSet::new();
        [(letter, None)]
            .into_iter()
            .chain(others)
            .filter(|&(id, _)| seen.insert(id))
            .filter_map(|(id, setting)| Some((GlyphId(id.try_into().ok()?), setting)))
            .collect()
    }

    /// For each feature, texts made from its rules. Only a shaper can tell which of them it changes.
    pub fn feature_samples(&self) -> Vec<FeatureSamples> {
        let mut lookups = BTreeMap::<_, BTreeSet<_>>::new();
        for (which, table) in self.layout.tables.iter().enumerate() {
            for (system, features) in &table.systems {
                let (script, language) = system
                    .split_once('/')
                    .map_or((&**system, None), |(script, tag)| (script, Some(tag)));
                let usual = table.systems.get(script).filter(|_| language.is_some());
                for (tag, feature) in features {
                    let shared = usual
                        .and_then(|usual| usual.get(tag))
                        .map_or(&[][..], |usual| &usual.lookups);
                    let own = feature
                        .lookups
                        .iter()
                        .filter(|lookup| !shared.contains(lookup));
                    lookups
                        .entry((tag, language))
                        .or_default()
                        .extend(own.map(|&lookup| (which, lookup)));
                }
            }
        }
        // Languages that share their rules are shown once.
        let alike = grouped(
            lookups
                .into_iter()
                .map(|((tag, language), lookups)| ((tag, lookups), language)),
        );
        let samples = alike.into_iter().map(|((tag, lookups), languages)| {
            let lookups = lookups
                .iter()
                .filter_map(|&(table, lookup)| self.layout.tables[table].lookups.get(lookup));
            let (needs, texts) = self.texts(tag, lookups);
            FeatureSamples {
                tag: tag.clone(),
                language: languages[0].map(String::from),
                needs,
                texts,
            }
        });
        samples
            .filter(|samples| !samples.texts.is_empty())
            .collect()
    }

    /// The features that the plainest text needs besides `tag`, and the texts that need no others.
    fn texts<'a>(
        &self,
        tag: &str,
        lookups: impl Iterator<Item = &'a Lookup>,
    ) -> (Vec<String>, Vec<String>) {
        let plainest = |set: &Set| {
            set.iter()
                .copied()
                .min_by_key(|&id| self.roster.obscurity(id))
        };
        let input = |rule: &Rule| match rule {
            Rule::Replace { sub, .. } => Some(sub.clone()),
            Rule::Alternates { sub: glyph, .. } | Rule::Adjust { pos: glyph, .. } => {
                Some(vec![*glyph])
            }
            Rule::Context {
                before,
                input,
                after,
                ..
            } => before
                .iter()
                .rev()
                .chain(input)
                .chain(after)
                .map(plainest)
                .collect(),
            Rule::Kern { kern, with } => {
                [kern, &with.first()?.0].into_iter().map(plainest).collect()
            }
            Rule::Mark { .. } | Rule::Base { .. } => None,
        };
        let inputs = lookups
            .flat_map(|lookup| &lookup.rules)
            .take(MOST_SAMPLES)
            .filter_map(input);
        let mut spelled = Vec::from_iter(inputs.filter_map(|glyphs| self.spell(&glyphs, tag)));
        spelled.sort_by_cached_key(|Spelling { text, features }| {
            (features.len(), text.chars().max(), text.clone())
        });
        let needs = spelled
            .first()
            .map(|plainest| plainest.features.clone())
            .unwrap_or_default();
        let mut seen = HashSet::new();
        spelled.retain(|spelling| spelling.features == needs && seen.insert(spelling.text.clone()));
        (
            needs,
            spelled.into_iter().map(|spelling| spelling.text).collect(),
        )
    }

    /// A joining form is asked for by a joiner beside its letter, and not by its feature.
    fn spell(&self, glyphs: &[Id], tag: &str) -> Option<Spelling> {
        let mut spelling = self.roster.spell(glyphs)?;
        let joiner = |glyph: &Id, forms: [&str; 2]| {
            let own = self.roster.spell(&[*glyph]).unwrap_or_default();
            if own
                .features
                .iter()
                .any(|feature| forms.contains(&&**feature))
            {
                "\u{200D}"
            } else {
                ""
            }
        };
        let (before, after) = (
            joiner(glyphs.first()?, ["medi", "fina"]),
            joiner(glyphs.last()?, ["init", "medi"]),
        );
        spelling.text = format!("{before}{}{after}", spelling.text);
        spelling
            .features
            .retain(|feature| ![tag, "isol", "init", "medi", "fina"].contains(&&**feature));
        // A variation selector is a feature only to the comparison.
        spelling
            .features
            .iter()
            .all(|feature| feature.len() <= 4)
            .then_some(spelling)
    }
}
