//! An axis, in the user's coordinates and in the designer's.
//!
//! See <https://fonttools.readthedocs.io/en/latest/designspaceLib/xml.html#axis-element>.

use arcglyph::internal::wording::{Decimal, listed};

#[derive(Clone, Debug, Default)]
pub(crate) struct Axis {
    pub name: String,
    pub tag: String,
    pub is_hidden: bool,
    /// In user coordinates, as are the next three.
    pub min: f64,
    pub default: f64,
    pub max: f64,
    /// The only values of a discrete axis. Empty for any other.
    pub stops: Vec<f64>,
    pub map: Map,
}

/// Pairs of a user and a design coordinate, with the former rising. Empty if the two are the same.
#[derive(Clone, Debug, Default)]
pub(crate) struct Map(pub Vec<[f64; 2]>);

impl Map {
    /// Takes pairs in any order. Those that would turn the map back on itself are left out, with a
    /// warning. The pair nearest to the design coordinate `trusted` is kept.
    pub fn mended(
        mut pairs: Vec<[f64; 2]>,
        trusted: f64,
        axis: &str,
        warnings: &mut Vec<String>,
    ) -> Self {
        pairs.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        pairs.dedup();
        let distance = |&index: &usize| (pairs[index][1] - trusted).abs();
        let Some(start) = (0..pairs.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        else {
            return Self::default();
        };
        // A slant is often drawn with the opposite sign, so a map may also fall all the way.
        let slope = if pairs.is_sorted_by(|a, b| a[1] > b[1]) {
            -1.0
        } else {
            1.0
        };
        let (mut kept, mut dropped) = (vec![pairs[start]], Vec::new());
        let below = pairs[..start].iter().rev().collect::<Vec<_>>();
        for (side, sign) in [(below, -1.0), (pairs[start + 1..].iter().collect(), 1.0)] {
            let mut last = pairs[start];
            for &pair in side {
                if pair[0] != last[0] && (pair[1] - last[1]) * sign * slope >= 0.0 {
                    kept.push(pair);
                    last = pair;
                } else {
                    dropped.push(format!("{} → {}", Decimal(pair[0]), Decimal(pair[1])));
                }
            }
        }
        if !dropped.is_empty() {
            let dropped = listed(dropped, 3);
            warnings.push(format!(
                "the map of the {axis} axis contradicts itself, and is used without {dropped}"
            ));
        }
        kept.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Self(kept)
    }

    pub fn to_design(&self, user: f64) -> f64 {
        along(&self.0, user)
    }

    pub fn to_user(&self, design: f64) -> f64 {
        let mut inverse: Vec<_> = self
            .0
            .iter()
            .map(|&[user, design]| [design, user])
            .collect();
        inverse.sort_by(|a, b| a[0].total_cmp(&b[0]));
        along(&inverse, design)
    }
}

/// The value at `x` of the lines through `points`. Past either end, it keeps that end's offset.
fn along(points: &[[f64; 2]], x: f64) -> f64 {
    let next = points.partition_point(|point| point[0] < x);
    match (points[..next].last(), points.get(next)) {
        (_, Some(&[x1, y1])) if x1 == x => y1,
        (Some([x0, y0]), Some([x1, y1])) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        (Some([x0, y0]), None) | (None, Some([x0, y0])) => x + y0 - x0,
        (None, None) => x,
    }
}

/// Where `value` lies from the default (0) to the least (-1) or the greatest (1), or beyond.
pub(crate) fn normalize(value: f64, [min, default, max]: [f64; 3]) -> f64 {
    let (below, above) = (default - min, max - default);
    let reach = if (value < default && below > 0.0) || above <= 0.0 {
        below
    } else {
        above
    };
    // Adding zero turns -0 into 0.
    if reach > 0.0 {
        (value - default) / reach + 0.0
    } else {
        0.0
    }
}

impl Axis {
    pub fn is_discrete(&self) -> bool {
        !self.stops.is_empty()
    }

    /// The design coordinate for a value that a user asks for.
    pub fn design_value(&self, user: f32) -> f64 {
        // A font holds its location in single precision, and a master must still be hit exactly.
        let known = self
            .map
            .0
            .iter()
            .map(|pair| pair[0])
            .chain([self.min, self.default, self.max]);
        let user = known
            .into_iter()
            .find(|&known| known as f32 == user)
            .unwrap_or(user.into());
        let nearest = self
            .stops
            .iter()
            .min_by(|a, b| (*a - user).abs().total_cmp(&(*b - user).abs()));
        self.map.to_design(nearest.copied().unwrap_or(user))
    }

    /// The least, the default and the greatest design coordinate.
    pub fn design_range(&self) -> [f64; 3] {
        let [start, default, end] =
            [self.min, self.default, self.max].map(|user| self.map.to_design(user));
        [
            start.min(end).min(default),
            default,
            start.max(end).max(default),
        ]
    }

    /// The map with both sides normalized, from one end of the axis to the other.
    pub fn normalized_map(&self) -> Vec<[f64; 2]> {
        let range = [self.min, self.default, self.max];
        let corner = |user| {
            [
                normalize(user, range),
                normalize(self.map.to_design(user), self.design_range()),
            ]
        };
        self.corners().into_iter().map(corner).collect()
    }

    /// The user coordinates of the ends, the default and the map's bends, in order.
    pub fn corners(&self) -> Vec<f64> {
        let bends = self
            .map
            .0
            .iter()
            .map(|pair| pair[0])
            .filter(|user| (self.min..=self.max).contains(user));
        let mut corners: Vec<_> = bends.chain([self.min, self.default, self.max]).collect();
        corners.sort_by(f64::total_cmp);
        corners.dedup();
        corners
    }

    pub fn covers(&self, design: f64) -> bool {
        // Editors write a computed location to six places or so.
        const SLACK: f64 = 1e-4;
        let [min, _, max] = self.design_range();
        (min - SLACK..=max + SLACK).contains(&design)
    }

    pub fn move_default_to(&mut self, design: f64) {
        self.default = self.map.to_user(design).clamp(self.min, self.max);
        // With a point of its own in the map, the default converts back without rounding.
        if !self.map.0.is_empty() && self.map.0.iter().all(|pair| pair[0] != self.default) {
            let place = self.map.0.partition_point(|pair| pair[0] < self.default);
            self.map.0.insert(place, [self.default, design]);
        }
    }
}
