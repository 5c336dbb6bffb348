//! A store and a font with their glyphs paired, and the pairs that a command works on.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::opening::Stored;
use crate::event::Listener;
use crate::font_version::FontVersion;
use crate::matching::Pair;
use crate::settings::Settings;
use crate::version::Version;
use crate::{Comparison, Options};

/// A store and a font that is read with the store's settings.
pub(super) struct Sides<'a> {
    pub stored: Stored,
    pub font: Arc<FontVersion<'a>>,
    pub settings: Settings,
    /// All the items that the store covers.
    pub covered: Vec<Pair>,
    /// The items that the options choose.
    pub pairs: Vec<Pair>,
}

impl<'a> Sides<'a> {
    /// Compares `pairs`, and with `whole_font` the rest of the font, if the store holds that.
    pub fn compare(&self, pairs: &[Pair], whole_font: bool, listener: &Listener) -> Comparison<'a> {
        let mut comparison = Comparison::new(
            self.stored.version(),
            self.font.clone(),
            self.settings.clone(),
            pairs,
            listener,
        );
        if whole_font && self.settings.pick.is_all() {
            comparison.compare_whole_font(&self.covered);
        }
        comparison
    }

    /// What an accept of only some changes takes from the font.
    pub fn chosen(&self, options: &Options) -> Vec<Pair> {
        let stored = self.stored.version();
        let (old, new) = (&stored.inventory().entries, &self.font.inventory().entries);
        let is_line = |pair: &Pair| pair.new.is_some_and(|place| new[place].item.is_line());
        let is_wanted = |pair: &&Pair| {
            if is_line(pair) {
                options.accepts_lines
            } else {
                !options.glyphs.is_all()
            }
        };
        let mut chosen = Vec::from_iter(self.pairs.iter().filter(is_wanted).copied());
        let named: HashSet<_> = chosen.iter().filter_map(|pair| pair.new).collect();
        let followers = self.followers_of(&named);
        // Hints are recorded with each glyph, so they are taken with the glyphs that are otherwise the same.
        let is_only_rehinted = |before: usize, after: usize| {
            let (before, after) = (&old[before], &new[after]);
            let anatomy = crate::version::Anatomy {
                hints: after.anatomy.hints,
                ..before.anatomy.clone()
            };
            before.anatomy != anatomy
                && anatomy == after.anatomy
                && before.shapes == after.shapes
                && before.item.characters() == after.item.characters()
        };
        chosen.extend(self.covered.iter().filter(|pair| {
            pair.old.zip(pair.new).is_some_and(|(before, after)| {
                !named.contains(&after)
                    && (followers.contains(&after)
                        || (options.accepts_font_changes && is_only_rehinted(before, after)))
            })
        }));
        chosen
    }

    /// The composites whose only change is that of some of these glyphs.
    fn followers_of(&self, bases: &HashSet<usize>) -> HashSet<usize> {
        let parts = self
            .covered
            .iter()
            .filter_map(|pair| pair.new)
            .map(|item| (item, self.font.parts(item)));
        let users: HashMap<_, _> = parts
            .filter(|(_, parts)| parts.iter().any(|part| bases.contains(part)))
            .collect();
        let concerned: HashSet<_> = users
            .iter()
            .flat_map(|(item, parts)| parts.iter().chain([item]))
            .collect();
        let pairs = Vec::from_iter(
            self.covered
                .iter()
                .copied()
                .filter(|pair| pair.new.is_some_and(|item| concerned.contains(&item))),
        );
        let changes = self.compare(&pairs, false, &Listener::default()).changes;
        let own_changes: HashSet<_> = changes
            .iter()
            .filter(|change| change.follows.is_none())
            .map(|change| change.new)
            .collect();
        let follows_only_these = |item: &usize| {
            users.get(item).is_some_and(|parts| {
                parts
                    .iter()
                    .all(|part| bases.contains(part) || !own_changes.contains(part))
            })
        };
        changes
            .iter()
            .filter(|change| change.follows.is_some())
            .map(|change| change.new)
            .filter(follows_only_these)
            .collect()
    }
}
