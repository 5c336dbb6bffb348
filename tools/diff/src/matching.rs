//! Which glyph of the new font is which of the old.

mod nameless;

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

pub use self::nameless::pair_by_meaning;
use crate::error::Error;
use crate::event::Listener;
use crate::item::{Glyph, Item};
use crate::options::GlyphSelection;
use crate::version::Entry;

/// An item's places in the old and the new inventory. At least one is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub old: Option<usize>,
    pub new: Option<usize>,
}

/// Pairs glyphs by name, then by character, then by id, and lines by their text. The result is in
/// the new font's order, with what was removed at the end.
pub fn pair(old: &[Entry], new: &[Entry]) -> Vec<Pair> {
    let mut matcher = Matcher::by_identity(old, new);
    // An id says little once glyphs have been reordered, so an unchanged drawing goes first.
    matcher.by_look();
    matcher.by(id, may_be_the_same);
    matcher.finish()
}

fn id(entry: &Entry) -> Option<arcglyph::GlyphId> {
    entry.item.as_glyph().map(Glyph::id)
}

/// Keeps the lines, and the glyphs that `pick` names in either version. Ids are the new font's,
/// but for a glyph that was removed.
pub fn select(
    pairs: &mut Vec<Pair>,
    old: &[Entry],
    new: &[Entry],
    pick: &GlyphSelection,
    listener: &Listener,
) -> Result<(), Error> {
    let glyphs = old
        .iter()
        .chain(new)
        .filter_map(|entry| entry.item.as_glyph());
    pick.wanted()
        .check_against(glyphs, |warning| listener.warn(warning))?;
    retain_wanted(pairs, old, new, pick);
    Ok(())
}

/// Fails if there are no pairs, as a comparison of nothing would always pass.
pub fn require_some(pairs: &[Pair]) -> Result<(), Error> {
    if pairs.is_empty() {
        return Err(Error::NothingToCompare);
    }
    Ok(())
}

/// As [`select`], for a choice that need not name anything that exists.
pub fn retain_wanted(pairs: &mut Vec<Pair>, old: &[Entry], new: &[Entry], pick: &GlyphSelection) {
    let wanted = pick.wanted();
    pairs.retain(|pair| {
        let sides = [pair.new.map(|i| &new[i]), pair.old.map(|i| &old[i])];
        if pick.is_all() && sides.iter().flatten().all(|entry| entry.anatomy.is_hidden) {
            return false;
        }
        let mut glyphs = sides
            .into_iter()
            .flatten()
            .filter_map(|entry| entry.item.as_glyph())
            .peekable();
        let id = glyphs.peek().map(|glyph| glyph.id);
        id.is_none_or(|id| glyphs.any(|glyph| wanted.includes_as(id, glyph)))
    });
}

/// A key that is equal for items with the same outlines and advance.
fn look(entry: &Entry) -> Option<(u64, u32)> {
    let first = entry.shapes.first()?;
    let all = entry.shapes.iter().fold(0u64, |all, shape| {
        all.rotate_left(7).wrapping_add(shape.look())
    });
    Some((all, first.advance.to_bits()))
}

/// Whether nothing says that two glyphs, which share neither name nor character, are different ones.
fn may_be_the_same(old: &Entry, new: &Entry) -> bool {
    let (Item::Glyph(old), Item::Glyph(new)) = (&old.item, &new.item) else {
        return false;
    };
    match (old.characters.is_empty(), new.characters.is_empty()) {
        (true, true) => true,
        (false, false) => false,
        _ => old.name.is_none() || new.name.is_none(),
    }
}

struct Matcher<'a> {
    old: &'a [Entry],
    new: &'a [Entry],
    taken: Vec<bool>,
    partners: Vec<Option<usize>>,
}

impl<'a> Matcher<'a> {
    /// Pairs what has a text, a name or a character.
    fn by_identity(old: &'a [Entry], new: &'a [Entry]) -> Self {
        let mut matcher = Self {
            old,
            new,
            taken: vec![false; old.len()],
            partners: vec![None; new.len()],
        };
        let text = |entry: &Entry| match &entry.item {
            Item::Line(line) => Some(line.text.clone()),
            Item::Glyph(_) => None,
        };
        let name = |entry: &Entry| entry.item.as_glyph()?.name.clone();
        let characters = |entry: &Entry| entry.item.characters().to_vec();
        matcher.by(text, |_, _| true);
        // A name that a font uses twice is told apart by what else is known.
        matcher.by(
            |entry| Some((name(entry)?, characters(entry), look(entry))),
            |_, _| true,
        );
        matcher.by(name, |_, _| true);
        matcher.by(characters, |_, _| true);
        matcher
    }

    /// Pairs unchanged drawings. Twins keep their ids where they can.
    fn by_look(&mut self) {
        self.by(|entry| id(entry).zip(look(entry)), may_be_the_same);
        self.by(|entry| id(entry).and(look(entry)), may_be_the_same);
    }

    fn finish(self) -> Vec<Pair> {
        let kept = self.partners.iter().enumerate().map(|(new, &old)| Pair {
            old,
            new: Some(new),
        });
        let removed = (0..self.old.len()).filter(|&old| !self.taken[old]);
        kept.chain(removed.map(|old| Pair {
            old: Some(old),
            new: None,
        }))
        .collect()
    }
    /// Pairs the unpaired items that share one of their `keys`, in order.
    fn by<K: Eq + Hash, Keys: IntoIterator<Item = K>>(
        &mut self,
        keys: impl Fn(&Entry) -> Keys,
        allowed: impl Fn(&Entry, &Entry) -> bool,
    ) {
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        for (index, item) in self
            .old
            .iter()
            .enumerate()
            .filter(|&(index, _)| !self.taken[index])
        {
            for key in keys(item) {
                waiting.entry(key).or_default().push_back(index);
            }
        }
        let unpaired = self
            .new
            .iter()
            .zip(&mut self.partners)
            .filter(|(_, partner)| partner.is_none());
        for (item, partner) in unpaired {
            *partner = keys(item).into_iter().find_map(|key| {
                let queue = waiting.get_mut(&key)?;
                let place = queue
                    .iter()
                    .position(|&old| !self.taken[old] && allowed(&self.old[old], item))?;
                queue.remove(place)
            });
            if let Some(old) = *partner {
                self.taken[old] = true;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::version::Shape;

    /// For each new glyph, the id of its old one. A glyph is its name, characters and drawing.
    fn partners(old: &[(&str, &str, u64)], new: &[(&str, &str, u64)]) -> Vec<Option<usize>> {
        let [old, new] = [old, new].map(|glyphs| {
            let entry = |(id, &(name, characters, fingerprint)): (u16, &(&str, &str, u64))| Entry {
                item: Item::Glyph(Glyph {
                    id: arcglyph::GlyphId(id),
                    name: (!name.is_empty()).then(|| name.to_owned()),
                    characters: characters.chars().collect(),
                }),
                shapes: vec![Shape {
                    fingerprint,
                    advance: 0.0,
                    colors: Default::default(),
                }],
                anatomy: Default::default(),
                fault: None,
            };
            Vec::from_iter((0..).zip(glyphs).map(entry))
        });
        pair(&old, &new)
            .iter()
            .filter(|pair| pair.new.is_some())
            .map(|pair| pair.old)
            .collect()
    }

    #[test]
    fn a_name_goes_before_a_character_and_a_character_before_an_id() {
        let old = [("a", "a", 1), ("b", "b", 2), ("c", "c", 3), ("", "", 4)];
        let new = [
            ("uni0063", "c", 7),
            ("b", "a", 8),
            ("a", "b", 9),
            ("", "", 10),
        ];
        assert_eq!(partners(&old, &new), [Some(2), Some(1), Some(0), Some(3)]);
    }

    #[test]
    fn nameless_unencoded_glyphs_may_be_reordered() {
        let (old, new) = ([("", "", 1), ("", "", 2)], [("", "", 2), ("", "", 1)]);
        assert_eq!(partners(&old, &new), [Some(1), Some(0)]);
    }

    #[test]
    fn editing_one_of_two_twins_keeps_both_in_place() {
        let (old, new) = ([("", "", 1), ("", "", 1)], [("", "", 2), ("", "", 1)]);
        assert_eq!(partners(&old, &new), [Some(0), Some(1)]);
    }

    #[test]
    fn another_letter_in_the_same_place_is_another_glyph() {
        assert_eq!(partners(&[("c", "c", 1)], &[("d", "d", 1)]), [None]);
    }

    #[test]
    fn glyphs_that_share_a_name_may_be_reordered() {
        let (old, new) = ([("x", "", 1), ("x", "", 2)], [("x", "", 2), ("x", "", 1)]);
        assert_eq!(partners(&old, &new), [Some(1), Some(0)]);
    }
}
