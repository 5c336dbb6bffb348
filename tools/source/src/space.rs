//! The design space: how much each master counts at a location.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/otvaroverview#algorithm-for-interpolation-of-instance-values>.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fontdrasil::coords::{NormalizedCoord, NormalizedLocation};
use fontdrasil::variations::{RoundingBehaviour, VariationModel, VariationRegion};
use write_fonts::types::Tag;

use crate::axis::{Axis, normalize};

/// A design coordinate on each axis.
pub(crate) type Location = Vec<f64>;

/// A place where glyphs are drawn: a whole master, a sparse one, or that of some brace layers.
#[derive(Clone, Debug)]
pub(crate) struct Master {
    pub name: String,
    pub location: Location,
}

/// The least and greatest design coordinate on each axis. Either may be infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region(pub Vec<[f64; 2]>);

impl Region {
    pub const WHOLE_AXIS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

    pub fn contains(&self, location: &[f64]) -> bool {
        self.0
            .iter()
            .zip(location)
            .all(|([min, max], value)| (min..=max).contains(&value))
    }

    pub fn nearest_to(&self, location: &[f64]) -> Location {
        self.0
            .iter()
            .zip(location)
            .map(|(&[min, max], value)| value.max(min).min(max))
            .collect()
    }
}

#[derive(Default)]
pub(crate) struct Space {
    pub axes: Vec<Axis>,
    pub masters: Vec<Master>,
    /// Locations that stand for others, as in version 2 of `avar`: each input with its output.
    pub mappings: Vec<[Location; 2]>,
    mapping_model: OnceLock<Option<Model>>,
    /// For each set of masters that has been asked for. Most glyphs share one.
    models: Mutex<HashMap<Vec<usize>, Arc<Option<Model>>>>,
}

impl Space {
    pub fn new(axes: Vec<Axis>) -> Self {
        Self {
            axes,
            ..Self::default()
        }
    }

    pub fn default_location(&self) -> Location {
        self.axes
            .iter()
            .map(|axis| axis.design_range()[1])
            .collect()
    }

    pub fn design_location(&self, user: &[f32]) -> Location {
        let axes = self.axes.iter().zip(user);
        let location: Location = axes
            .map(|(axis, &value)| axis.design_value(value))
            .collect();
        if self.mappings.is_empty() {
            location
        } else {
            self.mapped(location)
        }
    }

    pub fn user_location(&self, design: &[f64]) -> Vec<f32> {
        self.axes
            .iter()
            .zip(design)
            .map(|(axis, &value)| axis.map.to_user(value) as f32)
            .collect()
    }

    pub fn covers(&self, location: &[f64]) -> bool {
        self.axes
            .iter()
            .zip(location)
            .all(|(axis, &value)| axis.covers(value))
    }

    fn mapped(&self, mut location: Location) -> Location {
        let model = self.mapping_model.get_or_init(|| {
            let inputs = self
                .mappings
                .iter()
                .map(|[input, _]| self.normalized(input));
            // The default stays where it is, unless a mapping moves it.
            Model::new(
                &inputs
                    .chain([vec![0.0; self.axes.len()]])
                    .collect::<Vec<_>>(),
            )
        });
        let mut moved = self.normalized(&location);
        let weights = model
            .as_ref()
            .map(|model| model.weights(&moved))
            .unwrap_or_default();
        for (mapping, weight) in self.mappings.iter().zip(weights) {
            let [input, output] = mapping.each_ref().map(|location| self.normalized(location));
            for (index, value) in moved.iter_mut().enumerate() {
                *value += weight * (output[index] - input[index]);
            }
        }
        for ((axis, value), moved) in self.axes.iter().zip(&mut location).zip(moved) {
            let [min, default, max] = axis.design_range();
            if !axis.is_discrete() {
                *value = default
                    + moved.clamp(-1.0, 1.0)
                        * if moved < 0.0 {
                            default - min
                        } else {
                            max - default
                        };
            }
        }
        location
    }

    /// From -1 to 1 on each axis, and 0 on a discrete one.
    fn normalized(&self, location: &[f64]) -> Vec<f64> {
        // So that a master which an editor has put a hair off the default still is the default.
        const STEPS: f64 = (1 << 24) as f64;
        let one = |(axis, &value): (&Axis, &f64)| match axis.is_discrete() {
            true => 0.0,
            false => {
                (normalize(value, axis.design_range()).clamp(-1.0, 1.0) * STEPS).round() / STEPS
                    + 0.0
            }
        };
        self.axes.iter().zip(location).map(one).collect()
    }

    /// Whether a master has the discrete coordinates of `location`, and so may be blended there.
    pub fn reaches(&self, master: usize, location: &[f64]) -> bool {
        let mut coordinates = self
            .axes
            .iter()
            .zip(&self.masters[master].location)
            .zip(location);
        coordinates.all(|((axis, own), wanted)| !axis.is_discrete() || own == wanted)
    }

    /// Whether a master is at the default of every axis that is not discrete.
    pub fn is_origin(&self, master: usize) -> bool {
        self.normalized(&self.masters[master].location)
            .iter()
            .all(|&value| value == 0.0)
    }

    /// The index in `masters` of the nearest to `location`. A discrete axis counts before all others.
    pub fn nearest(&self, masters: &[usize], location: &[f64]) -> usize {
        let wanted = self.normalized(location);
        let distances = masters.iter().map(|&master| {
            let own = self.normalized(&self.masters[master].location);
            let squared: f64 = own
                .iter()
                .zip(&wanted)
                .map(|(a, b)| (a - b) * (a - b))
                .sum();
            // The bits of numbers that are not negative sort as the numbers do.
            (!self.reaches(master, location), squared.to_bits())
        });
        distances
            .enumerate()
            .min_by_key(|&(_, distance)| distance)
            .map_or(0, |(index, _)| index)
    }

    /// The weight of each of `masters` at a location that they all reach. `None` if none of them is
    /// the origin.
    pub fn weights(&self, masters: &[usize], location: &[f64]) -> Option<Vec<f64>> {
        Some(
            self.model(masters)
                .as_ref()
                .as_ref()?
                .weights(&self.normalized(location)),
        )
    }

    fn model(&self, masters: &[usize]) -> Arc<Option<Model>> {
        let mut models = self.models.lock().unwrap_or_else(PoisonError::into_inner);
        let locations = masters
            .iter()
            .map(|&master| self.normalized(&self.masters[master].location));
        let model = models.entry(masters.to_vec());
        model
            .or_insert_with(|| Arc::new(Model::new(&locations.collect::<Vec<_>>())))
            .clone()
    }

    /// Where each of `masters` acts: a start, a peak and an end on every axis, normalized.
    pub fn regions(&self, masters: &[usize]) -> Vec<Vec<[f64; 3]>> {
        let region = |&master: &usize| {
            let location = &self.masters[master].location;
            let fellows = masters
                .iter()
                .copied()
                .filter(|&other| self.reaches(other, location));
            let model = self.model(&fellows.collect::<Vec<_>>());
            let peaks = self.normalized(location);
            let mut spans = model
                .as_ref()
                .as_ref()
                .and_then(|model| model.region_at(&peaks));
            let spans = spans.get_or_insert_with(|| {
                peaks
                    .iter()
                    .map(|&peak| [peak.min(0.0), peak, peak.max(0.0)])
                    .collect()
            });
            let on_axis =
                |((axis, &value), &span): ((&Axis, &f64), &[f64; 3])| match axis.is_discrete() {
                    true => [normalize(value, axis.design_range()); 3],
                    false => span,
                };
            self.axes
                .iter()
                .zip(location)
                .zip(&*spans)
                .map(on_axis)
                .collect()
        };
        masters.iter().map(region).collect()
    }
}

/// OpenType's variation model, solved for the weight of each master. Beyond the masters it
/// extrapolates, as smart components need.
pub(crate) struct Model {
    model: VariationModel,
    deltas: Vec<(VariationRegion, Vec<f64>)>,
}

impl Model {
    /// `None` if no location is the origin. Of two at one place, the first counts.
    pub fn new(locations: &[Vec<f64>]) -> Option<Self> {
        let origin = locations
            .iter()
            .find(|location| location.iter().all(|&value| value == 0.0))?;
        // Interpolating a list that is 1 for one master and 0 for the others gives that one's weight.
        let mut lists = HashMap::new();
        for (master, location) in locations.iter().enumerate() {
            let list = (0..locations.len()).map(|other| f64::from(other == master));
            lists
                .entry(tagged(location))
                .or_insert_with(|| list.collect::<Vec<_>>());
        }
        let tags = (0..origin.len()).map(tag).collect();
        let model = VariationModel::new_extrapolating(lists.keys().cloned().collect(), tags);
        let deltas = model
            .deltas_with_rounding(&lists, RoundingBehaviour::None)
            .ok()?;
        Some(Self { model, deltas })
    }

    /// The start, peak and end on each axis of the region that peaks at a master's location.
    fn region_at(&self, location: &[f64]) -> Option<Vec<[f64; 3]>> {
        let span = |region: &VariationRegion, axis| {
            let tent = region.get(&tag(axis));
            tent.map_or([0.0; 3], |tent| {
                [tent.min, tent.peak, tent.max].map(|edge| edge.to_f64())
            })
        };
        let peaks_here = |region: &&VariationRegion| {
            location
                .iter()
                .enumerate()
                .all(|(axis, &peak)| span(region, axis)[1] == peak)
        };
        let region = self
            .deltas
            .iter()
            .map(|(region, _)| region)
            .find(peaks_here)?;
        Some((0..location.len()).map(|axis| span(region, axis)).collect())
    }

    pub fn weights(&self, location: &[f64]) -> Vec<f64> {
        self.model
            .interpolate_from_deltas(&tagged(location), &self.deltas)
    }
}

/// The model needs a tag for each axis, and a source's own may be repeated or missing.
fn tag(axis: usize) -> Tag {
    Tag::from_u32(axis as u32)
}

fn tagged(location: &[f64]) -> NormalizedLocation {
    location
        .iter()
        .enumerate()
        .map(|(axis, &value)| (tag(axis), NormalizedCoord::new(value)))
        .collect()
}
