//! Locations in normalized coordinates, which shapers and text stacks pass around.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/otvaroverview#coordinate-scales-and-normalization>.

use alloc::sync::Arc;
use alloc::vec::Vec;

use read_fonts::TableProvider;
use read_fonts::types::F2Dot14;

use super::{Font, Location};
use crate::Error;
use crate::error::invalid_setting;

impl Font<'_> {
    /// The same face at normalized coordinates: one for each [axis](Font::axes) in order, from −1 through
    /// the default at 0 to 1, with `avar` already applied. Axes that are left out are at their default,
    /// values past the last axis are ignored, and the rest are clamped.
    ///
    /// Shapers hold such a coordinate as an `i16` in 16,384ths, and dividing by that is exact.
    ///
    /// ```
    /// # let bytes = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/fonts/variable.ttf"));
    /// let font = arcglyph_font::Font::from_slice(bytes, 0)?;
    /// let bold = font.at_location(&[("wght", 700.0)])?;
    /// assert_eq!(font.at_normalized(&bold.normalized_location())?.id(), bold.id());
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    ///
    /// The result's [`location`](Font::location) undoes each axis's own map, and not the mixing of axes
    /// that `avar` 2 may add.
    ///
    /// # Errors
    ///
    /// If a value is not a number.
    pub fn at_normalized(&self, coordinates: &[f32]) -> Result<Self, Error> {
        let (mut values, mut coords) = (Vec::new(), Vec::new());
        for (index, axis) in self.axes().iter().enumerate() {
            let given = coordinates.get(index).map_or(0.0, |c| c.clamp(-1.0, 1.0));
            if given.is_nan() {
                return Err(invalid_setting("axis value", given, "a number"));
            }
            let backwards = self.axis_map(index).into_iter().map(|[a, b]| [b, a]);
            let share = through(&backwards.collect::<Vec<_>>(), given.into()) as f32;
            let (range, default) = (axis.range(), axis.default_value());
            let end = if share < 0.0 {
                range.start()
            } else {
                range.end()
            };
            values.push(default + (end - default) * share.abs().min(1.0));
            coords.push(F2Dot14::from_f32(given));
        }
        Ok(Self {
            location: Arc::new(Location::with_coords(self.tables(), values, coords)),
            ..self.clone()
        })
    }

    /// This font's location, as [`Font::at_normalized`] takes it.
    pub fn normalized_location(&self) -> Vec<f32> {
        let axes = self.axes().iter().zip(self.axis_values()).enumerate();
        axes.map(|(index, (axis, &value))| {
            if self.source().is_none() {
                return self
                    .variation()
                    .coords
                    .get(index)
                    .map_or(0.0, |c| c.to_f32());
            }
            let (range, default) = (axis.range(), axis.default_value());
            let end = if value < default {
                range.start()
            } else {
                range.end()
            };
            let share = (value - default) / (end - default).abs().max(f32::MIN_POSITIVE);
            through(&self.axis_map(index), share.into()) as f32
        })
        .collect()
    }

    /// The corners of an axis's map. See <https://learn.microsoft.com/en-us/typography/opentype/spec/avar>.
    fn axis_map(&self, axis: usize) -> Vec<[f64; 2]> {
        if let Some(source) = self.source() {
            return source.axis_map(axis);
        }
        let avar = self.tables().raw.avar().ok();
        let map = avar.and_then(|avar| avar.axis_segment_maps().get(axis)?.ok());
        let corners = map.iter().flat_map(|map| map.axis_value_maps());
        corners
            .map(|corner| [corner.from_coordinate(), corner.to_coordinate()])
            .map(|corner| corner.map(|value| value.to_f32().into()))
            .collect()
    }
}

/// Follows the straight lines between `corners`. Where they do not reach, a value stays as it is.
fn through(corners: &[[f64; 2]], value: f64) -> f64 {
    let holds = |pair: &&[[f64; 2]]| pair[0][0] < value && value <= pair[1][0];
    match corners.windows(2).find(holds) {
        Some(&[[x0, y0], [x1, y1]]) if value != 0.0 => y0 + (y1 - y0) * (value - x0) / (x1 - x0),
        _ => value,
    }
}
