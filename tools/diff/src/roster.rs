//! The glyphs of two versions under one set of ids, with what it takes to name and to type each.

use std::collections::{HashMap, HashSet};

use unicode_script::{Script, UnicodeScript};

use crate::font_change::Spelling;
use crate::layout::{Id, Route};
use crate::matching::Pair;
use crate::version::Entry;

/// A glyph has its place in the new inventory for an id. One that is gone has this plus its old place.
const FIRST_REMOVED: Id = 1 << 20;
/// The longest text that is worked out for a glyph, in bytes.
const LONGEST_SPELLING: usize = 64;

#[derive(Debug, Default)]
pub struct Roster {
    old_places: HashMap<Id, usize>,
    new_places: HashMap<usize, Id>,
    titles: HashMap<Id, String>,
    spellings: HashMap<Id, Spelling>,
    /// Glyphs with no name, to which no character and no rule leads.
    strays: HashSet<Id>,
    /// Only for glyphs that belong to one script.
    scripts: HashMap<Id, Script>,
}

fn script_of(mut characters: impl Iterator<Item = char>) -> Option<Script> {
    let is_particular =
        |script: &Script| !matches!(script, Script::Common | Script::Inherited | Script::Unknown);
    characters.find_map(|character| Some(character.script()).filter(is_particular))
}

impl Roster {
    /// Pairs the glyphs. They have no names until [`Self::describe`].
    pub fn new(pairs: &[Pair]) -> Self {
        let both = || pairs.iter().filter_map(|pair| pair.old.zip(pair.new));
        Self {
            old_places: both().map(|(old, new)| (new, old)).collect(),
            new_places: both().collect(),
            ..Self::default()
        }
    }

    /// Learns the glyphs' names, and their texts by following `routes`, which have this roster's ids.
    pub fn describe(&mut self, [old, new]: [&[Entry]; 2], routes: &[Route<'_>]) {
        let removed = old
            .iter()
            .enumerate()
            .filter(|(place, _)| !self.new_places.contains_key(place));
        let removed = Vec::from_iter(removed.map(|(place, entry)| (FIRST_REMOVED + place, entry)));
        let reached: HashSet<_> = routes.iter().map(|route| route.to).collect();
        for (id, entry) in new.iter().enumerate().chain(removed) {
            let is_anonymous = entry.item.as_glyph().is_some_and(|glyph| {
                glyph.id.0 != 0 && glyph.name.is_none() && glyph.characters.is_empty()
            });
            if is_anonymous
                && !reached.contains(&id)
                && self
                    .place(id, 0)
                    .is_none_or(|place| old[place].item.characters().is_empty())
            {
                self.strays.insert(id);
            }
            self.titles.insert(id, crate::report::caption(&entry.item));
            let characters = entry.item.characters();
            if let Some(first) = characters.first() {
                self.spellings.insert(
                    id,
                    Spelling {
                        text: first.to_string(),
                        features: Vec::new(),
                    },
                );
                let script = script_of([*first].into_iter());
                let is_sole =
                    |script: &Script| characters.iter().all(|other| other.script() == *script);
                self.scripts
                    .extend(script.filter(is_sole).map(|script| (id, script)));
            }
        }
        // Chains of substitutions are short, so a few rounds reach their ends.
        for route in [routes; 6].into_iter().flatten() {
            if self.spellings.contains_key(&route.to) {
                continue;
            }
            if let Some(mut spelling) = self
                .spell(route.from)
                .filter(|found| found.text.len() <= LONGEST_SPELLING)
            {
                spelling.add_feature(route.feature);
                self.spellings.insert(route.to, spelling);
            }
        }
        // A derived glyph belongs to a script only if every route to it starts there.
        let mut derived = HashMap::new();
        for route in [routes; 3].into_iter().flatten() {
            if self
                .spellings
                .get(&route.to)
                .is_some_and(|spelling| !spelling.features.is_empty())
            {
                let known = |id: &Id| self.scripts.get(id).copied().or_else(|| *derived.get(id)?);
                let is_open = route.from.iter().any(|id| {
                    !derived.contains_key(id)
                        && self
                            .spellings
                            .get(id)
                            .is_none_or(|s| !s.features.is_empty())
                });
                let script = route.from.iter().find_map(known);
                if !is_open {
                    derived
                        .entry(route.to)
                        .and_modify(|seen: &mut Option<Script>| {
                            *seen = seen.filter(|_| *seen == script)
                        })
                        .or_insert(script);
                }
            }
        }
        self.scripts.extend(
            derived
                .into_iter()
                .filter_map(|(id, script)| Some((id, script?))),
        );
    }

    pub fn id_of_old(&self, place: usize) -> Id {
        self.new_places
            .get(&place)
            .copied()
            .unwrap_or(FIRST_REMOVED + place)
    }

    /// The glyph's place in the old (0) or the new (1) inventory.
    pub fn place(&self, id: Id, side: usize) -> Option<usize> {
        match (side, id.checked_sub(FIRST_REMOVED)) {
            (0, removed) => removed.or_else(|| self.old_places.get(&id).copied()),
            (_, removed) => removed.is_none().then_some(id),
        }
    }

    /// Whether rules on the glyph can be compared. No text shows a stray, and twins among them cannot
    /// be told apart.
    pub fn is_comparable(&self, id: Id) -> bool {
        self.old_places.contains_key(&id) && !self.strays.contains(&id)
    }

    /// What a message calls the glyph. One with neither name nor character is known by its text.
    pub fn title(&self, id: Id) -> String {
        match (self.titles.get(&id), self.spellings.get(&id)) {
            (Some(title), Some(spelling)) if title.starts_with('#') => {
                format!("{title} {}", spelling.text)
            }
            (Some(title), _) => title.clone(),
            (None, _) => "a glyph that is gone".into(),
        }
    }

    pub fn script(&self, id: Id) -> Option<Script> {
        self.scripts.get(&id).copied()
    }

    pub fn spell(&self, glyphs: &[Id]) -> Option<Spelling> {
        let mut whole = Spelling::default();
        for glyph in glyphs {
            let part = self.spellings.get(glyph)?;
            whole.text += &part.text;
            part.features
                .iter()
                .for_each(|feature| whole.add_feature(feature));
        }
        Some(whole)
    }

    /// Lower for glyphs that make better examples: those that are typed plainly, and letters first.
    pub fn obscurity(&self, id: Id) -> (usize, bool, Option<char>, Id) {
        let spelling = self.spellings.get(&id);
        let first = spelling.and_then(|spelling| spelling.text.chars().next());
        let steps = spelling.map_or(usize::MAX, |spelling| spelling.features.len());
        (steps, !first.is_some_and(char::is_alphabetic), first, id)
    }
}

impl Spelling {
    pub fn add_feature(&mut self, tag: &str) {
        if !self.features.iter().any(|known| known == tag) {
            self.features.push(tag.to_owned());
        }
    }

    pub fn is_right_to_left(&self) -> bool {
        use Script::{
            Adlam, Arabic, Hanifi_Rohingya, Hebrew, Mandaic, Nko, Samaritan, Syriac, Thaana,
        };
        matches!(
            script_of(self.text.chars()),
            Some(
                Adlam
                    | Arabic
                    | Hanifi_Rohingya
                    | Hebrew
                    | Mandaic
                    | Nko
                    | Samaritan
                    | Syriac
                    | Thaana
            )
        )
    }
}
