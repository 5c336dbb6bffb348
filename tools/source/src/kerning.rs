//! One master's kerning. See <https://unifiedfontobject.org/versions/ufo3/kerning.plist/>.

use std::collections::BTreeMap;

use crate::plist::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Kerning {
    /// Each glyph's group as the first of a pair, and as the second.
    pub groups: [BTreeMap<String, String>; 2],
    /// By the first glyph or group in the order of reading, then by the second.
    pub pairs: Pairs,
    /// The pairs that Glyphs 3 keeps for right-to-left text. Their first glyph is in the group of its
    /// left side.
    pub right_to_left: Pairs,
}

pub(crate) type Pairs = BTreeMap<String, BTreeMap<String, f64>>;

pub(crate) fn pairs(table: &Value<'_>) -> Pairs {
    let row = |row: &Value<'_>| {
        let values = row.entries().iter();
        values
            .filter_map(|(second, value)| Some((second.to_string(), value.number()?)))
            .collect()
    };
    table
        .entries()
        .iter()
        .map(|(first, seconds)| (first.to_string(), row(seconds)))
        .collect()
}

impl Kerning {
    pub fn between(&self, pair: [&str; 2], is_right_to_left: bool) -> f64 {
        let own = || {
            self.find(&self.right_to_left, pair, [1, 0])
                .filter(|_| is_right_to_left)
        };
        own()
            .or_else(|| self.find(&self.pairs, pair, [0, 1]))
            .unwrap_or(0.0)
    }

    /// An exception for a glyph comes before the value for its group.
    fn find(&self, pairs: &Pairs, pair: [&str; 2], sides: [usize; 2]) -> Option<f64> {
        let keys = |place: usize| {
            let group = self.groups[sides[place]].get(pair[place]);
            std::iter::once(pair[place]).chain(group.map(String::as_str))
        };
        let mut rows = keys(0).filter_map(|first| pairs.get(first));
        rows.find_map(|row| keys(1).find_map(|second| row.get(second).copied()))
    }
}
