//! A design space: its axes, the regions in which masters act, and the places worth looking at.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/otvaroverview#algorithm-for-interpolation-of-instance-values>.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use arcglyph::Font;
use arcglyph::internal::raw_tables;
use arcglyph::internal::wording::Decimal;
use read_fonts::TableProvider;
use read_fonts::tables::variations::ItemVariationStore;
use serde::{Deserialize, Serialize};

/// A normalized coordinate of 1, in the format's 2.14 fixed point.
pub const ONE: f64 = 16384.0;

/// A normalized coordinate in that fixed point.
pub fn fixed(coordinate: f64) -> i16 {
    (coordinate * ONE).round() as i16
}

/// A font's axes. A static font has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Space {
    pub axes: Vec<Axis>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Axis {
    pub tag: String,
    /// The least, the default and the greatest value.
    pub range: [f32; 3],
    /// The corners of the axis's map in `avar`, normalized.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub map: Vec<[i16; 2]>,
}

/// Where a master acts: on each axis that matters, by its place, the start, the peak and the end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Region(pub Vec<(usize, [i16; 3])>);

/// A place in user coordinates: the axes that are not at their default, in thousandths.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(Vec<(String, i64)>);

impl Position {
    pub fn new<'a>(values: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        let rounded = |(tag, value): (&str, f64)| (tag.to_owned(), (value * 1e3).round() as i64);
        let mut values: Vec<_> = values.into_iter().map(rounded).collect();
        values.sort();
        values.dedup_by(|a, b| a.0 == b.0);
        Self(values)
    }

    pub fn values(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0
            .iter()
            .map(|(tag, value)| (&**tag, *value as f64 / 1e3))
    }

    pub fn is_default(&self) -> bool {
        self.0.is_empty()
    }

    /// The font here. Axes that it lacks are left out.
    pub fn apply<'a>(&self, font: &Font<'a>) -> Result<Font<'a>, arcglyph::Error> {
        let tags = font.axes().iter().map(arcglyph::Axis::tag);
        font.at_location(&Vec::from_iter(tags.zip(self.on_axes(font))))
    }

    /// The value on each of the font's axes.
    pub fn on_axes(&self, font: &Font<'_>) -> Vec<f32> {
        let value = |axis: &arcglyph::Axis| {
            self.get(axis.tag())
                .map_or(axis.default_value(), |value| value as f32)
        };
        font.axes().iter().map(value).collect()
    }

    fn get(&self, tag: &str) -> Option<f64> {
        self.values()
            .find_map(|(own, value)| (own == tag).then_some(value))
    }
}

impl Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_default() {
            return f.write_str("default");
        }
        let values = self
            .values()
            .map(|(tag, value)| format!("{tag}={:.1}", Decimal(value)));
        f.write_str(&Vec::from_iter(values).join(","))
    }
}

impl Axis {
    /// The normalized coordinate of a user's value, from -1 to 1.
    pub fn normalize(&self, value: f64) -> f64 {
        let [least, default, most] = self.range.map(f64::from);
        let span = if value < default {
            default - least
        } else {
            most - default
        };
        let plain = if span > 0.0 {
            (value - default) / span
        } else {
            0.0
        };
        self.mapped(plain.clamp(-1.0, 1.0), 0)
    }

    /// The user's value at a normalized coordinate.
    pub fn user_value(&self, coordinate: f64) -> f64 {
        self.stretch(self.mapped(coordinate, 1))
    }

    /// The user's values at which the map bends, with the axis's ends and its default.
    pub fn corners(&self) -> impl Iterator<Item = f64> {
        let bends = self
            .map
            .iter()
            .map(|corner| self.stretch(f64::from(corner[0]) / ONE));
        bends.chain(self.range.map(f64::from))
    }

    fn stretch(&self, plain: f64) -> f64 {
        let [least, default, most] = self.range.map(f64::from);
        default
            + plain.clamp(-1.0, 1.0)
                * if plain < 0.0 {
                    default - least
                } else {
                    most - default
                }
    }

    /// Follows the map from its column `from` to the other.
    fn mapped(&self, value: f64, from: usize) -> f64 {
        let column = |corner: [i16; 2]| [from, 1 - from].map(|i| f64::from(corner[i]) / ONE);
        let within = self.map.windows(2).find_map(|pair| {
            let ([x0, y0], [x1, y1]) = (column(pair[0]), column(pair[1]));
            (x0 < x1 && (x0..=x1).contains(&value))
                .then(|| y0 + (y1 - y0) * (value - x0) / (x1 - x0))
        });
        within.unwrap_or(value)
    }
}

impl Region {
    /// From the start, peak and end on every axis.
    pub fn new(spans: impl Iterator<Item = [i16; 3]>) -> Self {
        let matters = |&(_, [start, peak, end]): &(usize, [i16; 3])| {
            peak != 0 && start <= peak && peak <= end && !(start < 0 && end > 0)
        };
        Self(spans.enumerate().filter(matters).collect())
    }

    /// The regions of a table's variation store, in its order.
    pub fn all_in(store: &ItemVariationStore<'_>) -> Vec<Self> {
        let Ok(list) = store.variation_region_list() else {
            return Vec::new();
        };
        let regions = list.variation_regions();
        let regions = regions.iter().map_while(Result::ok).map(|region| {
            let axes = region.region_axes().iter();
            Self::new(
                axes.map(|a| [a.start_coord(), a.peak_coord(), a.end_coord()].map(|c| c.to_bits())),
            )
        });
        regions.collect()
    }

    /// How much of the master applies at these normalized coordinates.
    pub fn weight(&self, coordinates: &[f64]) -> f64 {
        let on_axis = |&(axis, span): &(usize, [i16; 3])| {
            let [start, peak, end] = span.map(|bits| f64::from(bits) / ONE);
            match coordinates.get(axis).copied().unwrap_or(0.0) {
                // A position is rounded, so it may just miss the peak that it stands for.
                here if (here - peak).abs() < 2.0 / ONE => 1.0,
                here if here <= start || here >= end => 0.0,
                here if here < peak => (here - start) / (peak - start),
                here => (end - here) / (end - peak),
            }
        };
        self.0.iter().map(on_axis).product()
    }
}

/// The deltas of one value in a variation store, each with the place of its region.
pub fn deltas(store: &ItemVariationStore<'_>, outer: u16, inner: u16) -> Vec<(usize, i32)> {
    let Some(Ok(data)) = store.item_variation_data().get(outer.into()) else {
        return Vec::new();
    };
    let regions = data
        .region_indexes()
        .iter()
        .map(|index| usize::from(index.get()));
    regions
        .zip(data.delta_set(inner))
        .filter(|&(_, delta)| delta != 0)
        .collect()
}

impl Space {
    pub fn of(font: &Font<'_>) -> Self {
        let mut maps = Vec::new();
        if let Some(source) = font.source() {
            let map = |axis| {
                source
                    .axis_map(axis)
                    .into_iter()
                    .map(|corner| corner.map(fixed))
                    .collect()
            };
            maps.extend((0..font.axes().len()).map(map));
        } else if let Ok(avar) = raw_tables(font).avar() {
            for map in avar
                .axis_segment_maps()
                .iter()
                .map_while(Result::ok)
                .take(font.axes().len())
            {
                let corners = map.axis_value_maps().iter();
                maps.push(
                    corners
                        .map(|c| [c.from_coordinate().to_bits(), c.to_coordinate().to_bits()])
                        .collect(),
                );
            }
        }
        maps.resize(font.axes().len(), Vec::new());
        let axes = font
            .axes()
            .iter()
            .zip(maps)
            .map(|(axis, map): (_, Vec<[i16; 2]>)| Axis {
                tag: axis.tag().to_owned(),
                range: [
                    *axis.range().start(),
                    axis.default_value(),
                    *axis.range().end(),
                ],
                map: if map.iter().all(|[from, to]| from == to) {
                    Vec::new()
                } else {
                    map
                },
            });
        Self {
            axes: axes.collect(),
        }
    }

    pub fn axis(&self, tag: &str) -> Option<&Axis> {
        self.axes.iter().find(|axis| axis.tag == tag)
    }

    /// The position of these user's values, less those that are an axis's default.
    pub fn position<'a>(&self, values: impl IntoIterator<Item = (&'a str, f64)>) -> Position {
        let moves = |&(tag, value): &(&str, f64)| {
            self.axis(tag)
                .is_some_and(|axis| (value - f64::from(axis.range[1])).abs() > 5e-4)
        };
        Position::new(values.into_iter().filter(moves))
    }

    pub fn normalize(&self, position: &Position) -> Vec<f64> {
        let on_axis = |axis: &Axis| {
            position
                .get(&axis.tag)
                .map_or(0.0, |value| axis.normalize(value))
        };
        self.axes.iter().map(on_axis).collect()
    }

    /// The default and the peak of each region.
    pub fn peaks(&self, regions: &[Region]) -> BTreeSet<Position> {
        let peaks = regions.iter().map(|region| self.within(region, 1, 0.0));
        peaks.chain([Position::default()]).collect()
    }

    /// The same as [`Self::peaks`], but regions that share a peak add the points beside it,
    /// so that the values at these positions settle the values everywhere.
    pub fn masters(&self, regions: &[Region]) -> BTreeSet<Position> {
        let mut positions = BTreeSet::from([Position::default()]);
        for region in regions {
            if !positions.insert(self.within(region, 1, 0.0)) {
                positions.extend([0, 2].map(|edge| self.within(region, edge, 0.5)));
            }
        }
        positions
    }

    /// The masters, the edges of their regions, the points halfway to those, and each axis's corners.
    fn masters_and_between(&self, regions: &[Region]) -> BTreeSet<Position> {
        let mut positions = self.masters(regions);
        for region in regions {
            let steps = [(0, 0.5), (0, 1.0), (2, 0.5), (2, 1.0)];
            positions.extend(steps.map(|(edge, share)| self.within(region, edge, share)));
        }
        for axis in &self.axes {
            positions.extend(
                axis.corners()
                    .map(|value| self.position([(&*axis.tag, value)])),
            );
        }
        positions
    }

    /// The point that lies `share` of the way from a region's peak to its start (0) or its end (2).
    fn within(&self, region: &Region, edge: usize, share: f64) -> Position {
        self.position(region.0.iter().filter_map(|&(axis, span)| {
            let (axis, span) = (self.axes.get(axis)?, span.map(|bits| f64::from(bits) / ONE));
            Some((
                &*axis.tag,
                axis.user_value(span[1] + share * (span[edge] - span[1])),
            ))
        }))
    }

    /// The space in which to read this older font's masters. If only the maps of its axes differ, that
    /// is the new one: the change is then told once, and not again for every glyph and pair.
    pub fn as_compared_with<'a>(&'a self, new: &'a Self) -> &'a Self {
        let ranges = |space: &'a Self| space.axes.iter().map(|axis| (&axis.tag, axis.range));
        if ranges(self).eq(ranges(new)) {
            new
        } else {
            self
        }
    }

    /// The position here that has the normalized coordinates of `position` in `other`.
    pub fn counterpart(&self, other: &Self, position: &Position) -> Position {
        if self == other {
            return position.clone();
        }
        let values = self.axes.iter().zip(other.normalize(position));
        self.position(values.map(|(axis, coordinate)| (&*axis.tag, axis.user_value(coordinate))))
    }

    /// Whether the font can be set to this position without clamping.
    pub fn reaches(&self, position: &Position) -> bool {
        position.values().all(|(tag, value)| {
            self.axis(tag).is_some_and(|axis| {
                (f64::from(axis.range[0]) - 1e-3..=f64::from(axis.range[2]) + 1e-3).contains(&value)
            })
        })
    }
}

/// Where to compare something that varies in these regions of the old and the new space. The default
/// comes first. What only one font reaches is left out: that is a change of axes.
pub fn positions_to_compare(spaces: [&Space; 2], regions: [&[Region]; 2]) -> Vec<Position> {
    // Both are then the same sum of the same weights, and agree everywhere if their masters do.
    if spaces[0] == spaces[1] && regions[0] == regions[1] {
        return spaces[0].masters(regions[0]).into_iter().collect();
    }
    let mut positions = spaces[0].masters_and_between(regions[0]);
    positions.extend(spaces[1].masters_and_between(regions[1]));
    positions.retain(|position| spaces.iter().all(|space| space.reaches(position)));
    positions.into_iter().collect()
}

/// How much of the value at each of `samples` makes the value at `target`, for anything that varies
/// in `regions`. All are normalized coordinates. `None` if the samples do not settle it.
pub fn blend(regions: &[Region], samples: &[Vec<f64>], target: &[f64]) -> Option<Vec<f64>> {
    const NEGLIGIBLE: f64 = 1e-3;
    // One equation for the default and for each region, solved by Gauss-Jordan elimination.
    let equation = |region: &Region| {
        let places = samples.iter().map(Vec::as_slice).chain([target]);
        Vec::from_iter(places.map(|place| region.weight(place)))
    };
    let mut rows: Vec<_> = [&Region::default()]
        .into_iter()
        .chain(regions)
        .map(equation)
        .collect();
    let mut pivots = Vec::new();
    for column in 0..samples.len() {
        let done = pivots.len();
        let best = (done..rows.len())
            .max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        let Some(best) = best.filter(|&row| rows[row][column].abs() > NEGLIGIBLE) else {
            continue;
        };
        rows.swap(done, best);
        let pivot: Vec<_> = rows[done]
            .iter()
            .map(|value| value / rows[done][column])
            .collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(value, by)| *value -= factor * by);
        }
        rows[done] = pivot;
        pivots.push(column);
    }
    let mut shares = vec![0.0; samples.len()];
    for (&column, row) in pivots.iter().zip(&rows) {
        shares[column] = row[samples.len()];
    }
    rows[pivots.len()..]
        .iter()
        .all(|row| row[samples.len()].abs() < NEGLIGIBLE)
        .then_some(shares)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weight_axis(map: Vec<[i16; 2]>) -> Space {
        Space {
            axes: vec![Axis {
                tag: "wght".into(),
                range: [100.0, 400.0, 900.0],
                map,
            }],
        }
    }

    #[test]
    fn a_master_is_found_through_the_axis_map() {
        let space = weight_axis(vec![[-16384, -16384], [0, 0], [8192, 4096], [16384, 16384]]);
        let masters = space.masters(&[Region(vec![(0, [0, 4096, 16384])])]);
        assert_eq!(
            Vec::from_iter(masters.iter().map(Position::to_string)),
            ["default", "wght=650"]
        );
    }

    #[test]
    fn a_new_master_brings_the_points_beside_it() {
        let (space, heavy) = (
            weight_axis(Vec::new()),
            Region(vec![(0, [0, 16384, 16384])]),
        );
        let more = [heavy.clone(), Region(vec![(0, [0, 8192, 16384])])];
        let names = |new| {
            Vec::from_iter(
                positions_to_compare([&space; 2], [&more[..1], new])
                    .iter()
                    .map(Position::to_string),
            )
            .join(" ")
        };
        assert_eq!(names(&more[..1]), "default wght=900");
        assert_eq!(
            names(&more),
            "default wght=100 wght=525 wght=650 wght=775 wght=900"
        );
    }

    #[test]
    fn masters_blend_only_where_they_settle_the_value() {
        let regions = [0, 1].map(|axis| Region(vec![(axis, [0, 16384, 16384])]));
        let samples = [vec![0.0, 0.0], vec![1.0, 0.0], vec![0.0, 1.0]];
        assert_eq!(
            blend(&regions, &samples, &[0.5, 1.0]),
            Some(vec![-0.5, 0.5, 1.0])
        );
        assert_eq!(blend(&regions, &samples[..2], &[0.5, 1.0]), None);
    }
}
