//! Numbers that vary over a design space: kerning values, anchors and metrics.

use std::fmt::{self, Display};
use std::str::FromStr;
use std::sync::Arc;

use crate::error::Cause;
use crate::space::{Position, Region, Space, positions_to_compare};

/// What the parts of a value are called in a store: a glyph's advance, its offset, and its vertical
/// advance; then the same for the second glyph of a pair. A plain number is the first part.
const PART_NAMES: [&str; PARTS] = ["", "x", "y", "v", "a2", "x2", "y2", "v2"];
pub const PARTS: usize = 8;
pub const X: usize = 1;
pub const Y: usize = 2;
/// Where the parts for the second glyph start.
pub const SECOND: usize = 4;

/// The least difference that counts, in font units: above the rounding of `f32` and of coordinates.
pub const LEAST_TOLERANCE: f64 = 0.01;
/// The same for a value between masters, whose weights are rounded to 14 bits.
const LEAST_VARIED_TOLERANCE: f64 = 0.1;

/// An amount that is added to one part of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub part: usize,
    /// The place of the region in which it acts, or `None` for everywhere.
    pub region: Option<usize>,
    pub amount: i32,
}

/// A sum of terms. It displays as `-66 @0:5`, or `x:120 y:700 y@1:-4`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(Arc<[Term]>);

impl FromIterator<Term> for Value {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|term| term.amount != 0).collect();
        terms.sort();
        Self(terms.into())
    }
}

impl Value {
    pub fn plain(amount: i32) -> Self {
        Self::from_iter([Term {
            part: 0,
            region: None,
            amount,
        }])
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.0.iter().copied()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The same value, with each region at its place in `places`.
    pub fn renumbered(&self, places: &[usize]) -> Self {
        let moved = |region: usize| places.get(region).copied().unwrap_or(usize::MAX);
        if self
            .terms()
            .all(|term| term.region.map(moved) == term.region)
        {
            return self.clone();
        }
        self.terms()
            .map(|term| Term {
                region: term.region.map(moved),
                ..term
            })
            .collect()
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self
            .terms()
            .map(|term| match (PART_NAMES[term.part], term.region) {
                ("", None) => term.amount.to_string(),
                (part, None) => format!("{part}:{}", term.amount),
                (part, Some(region)) => format!("{part}@{region}:{}", term.amount),
            });
        f.write_str(&if self.is_zero() {
            "0".into()
        } else {
            Vec::from_iter(words).join(" ")
        })
    }
}

impl FromStr for Value {
    type Err = Cause;

    fn from_str(text: &str) -> Result<Self, Cause> {
        let term = |word: &str| {
            let (name, amount) = word.split_once(':').unwrap_or(("", word));
            let (name, region) = match name.split_once('@') {
                Some((name, region)) => (name, Some(region.parse().ok()?)),
                None => (name, None),
            };
            let part = PART_NAMES.iter().position(|&known| known == name)?;
            Some(Term {
                part,
                region,
                amount: amount.parse().ok()?,
            })
        };
        let terms = text.split(' ').map(term).collect::<Option<_>>();
        terms.ok_or_else(|| Cause::new(format_args!("\"{text}\" is not a value")))
    }
}

/// How to work out one font's values at one position, in the new font's units.
#[derive(Clone, Debug)]
pub struct Weights {
    regions: Vec<f64>,
    scale: f64,
}

impl Weights {
    pub fn of(&self, value: &Value) -> [f64; PARTS] {
        self.sum([value])
    }

    pub fn sum<'a>(&self, values: impl IntoIterator<Item = &'a Value>) -> [f64; PARTS] {
        let mut parts = [0.0; PARTS];
        for term in values.into_iter().flat_map(Value::terms) {
            let weight = term.region.map_or(1.0, |region| {
                self.regions.get(region).copied().unwrap_or(0.0)
            });
            parts[term.part] += f64::from(term.amount) * weight * self.scale;
        }
        parts
    }
}

/// The positions at which two fonts' values are compared.
#[derive(Debug)]
pub struct Gauge {
    /// Each position, with the old and the new font's weights there. The default comes first.
    pub stations: Vec<(Position, [Weights; 2])>,
    /// For each of the old font's regions, its place in a list that starts with the new font's.
    pub old_places: Vec<usize>,
    /// Whether values that are written alike, once renumbered, are equal.
    pub same_units: bool,
    tolerance: f64,
}

impl Gauge {
    /// `scale` is the new font's units in an old one. With no `positions`, the whole space is covered.
    pub fn new(
        spaces: [&Space; 2],
        regions: [&[Region]; 2],
        positions: &[Position],
        scale: f64,
        tolerance: f64,
    ) -> Self {
        let shared = |region| {
            regions[1]
                .iter()
                .position(|other| other == region)
                .filter(|_| spaces[0] == spaces[1])
        };
        let old_places: Vec<_> = regions[0]
            .iter()
            .enumerate()
            .map(|(i, region)| shared(region).unwrap_or(regions[1].len() + i))
            .collect();
        let station = |position: Position| {
            let weights = [0, 1].map(|side| {
                let coordinates = spaces[side].normalize(&position);
                let mut weights = vec![0.0; regions[0].len() + regions[1].len()];
                for (i, region) in regions[side].iter().enumerate() {
                    weights[if side == 0 { old_places[i] } else { i }] =
                        region.weight(&coordinates);
                }
                Weights {
                    regions: weights,
                    scale: [scale, 1.0][side],
                }
            });
            (position, weights)
        };
        let positions = if positions.is_empty() {
            positions_to_compare(spaces, regions)
        } else {
            positions.to_vec()
        };
        Self {
            stations: positions.into_iter().map(station).collect(),
            same_units: scale == 1.0,
            old_places,
            tolerance,
        }
    }

    /// Whether two numbers at a station differ by enough to count.
    pub fn differs(&self, station: usize, old: f64, new: f64) -> bool {
        let least = if self.stations[station].0.is_default() {
            LEAST_TOLERANCE
        } else {
            LEAST_VARIED_TOLERANCE
        };
        (old - new).abs() > self.tolerance + least
    }

    /// The first station at which `measure` gives the two sides different numbers, and those.
    pub fn first_difference<const N: usize>(
        &self,
        measure: impl Fn(usize, &Weights) -> [f64; N],
    ) -> Option<(usize, [[f64; N]; 2])> {
        self.stations
            .iter()
            .enumerate()
            .find_map(|(station, (_, weights))| {
                let [old, new] = [0, 1].map(|side| measure(side, &weights[side]));
                (0..N)
                    .any(|i| self.differs(station, old[i], new[i]))
                    .then_some((station, [old, new]))
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_as_they_are_written() {
        for text in ["0", "-66", "-66 @0:5", "x:120 y:700 y@1:-4 x2:3"] {
            assert_eq!(text.parse::<Value>().unwrap().to_string(), text);
        }
        assert!("z:1".parse::<Value>().is_err());
    }
}
