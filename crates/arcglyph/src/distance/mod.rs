//! Signed distance fields, straight from arcs. Everything here is in pixels with y down.
//!
//! Each arc lowers the distance of the pixels within a spread of it, by the closed form of
//! [`Arc::distance_to`]. The sign comes from the winding at each pixel's centre.

mod boundary;

use arcglyph_core::lanes::{MAX_LANES, lane_numbers, load, store};
use arcglyph_core::{Arc, Point};
use fearless_simd::{Level, dispatch, prelude::*};

pub(crate) use self::boundary::Boundary;
use crate::{Bitmap, PixelMode, Placement, scanline};

/// The field is worked out in bands of about this many pixels, to bound its memory.
const BAND_AREA: usize = 1 << 20;

/// Where two contours abut, rounding can leave a thin gap, and a pixel's centre could fall in it. So
/// the sign is the majority of three points around the centre, at these offsets in seam widths. No two
/// lie along a horizontal, a vertical or a diagonal, where a seam is likely to run.
const VOTERS: [Point; 3] = [
    Point::new(0.73, 0.16),
    Point::new(-0.5, 0.55),
    Point::new(-0.23, -0.71),
];

pub(crate) fn field(
    level: Level,
    boundary: &Boundary,
    placement: Placement,
    spread: f32,
) -> Bitmap {
    let mut bitmap = Bitmap::default();
    bitmap.blank(placement, PixelMode::Grey);
    let width = placement.width() as usize;
    let band_rows = (BAND_AREA / width).max(1);

    for (index, bytes) in bitmap.data_mut().chunks_mut(band_rows * width).enumerate() {
        let top = (index * band_rows) as i64 - placement.top();
        let mut band = Band {
            first_centre: Point::new(placement.left() as f64 + 0.5, top as f64 + 0.5),
            width,
            height: bytes.len() / width,
            distances: vec![spread; bytes.len() + MAX_LANES],
            winding_changes: vec![[0; VOTERS.len()]; bytes.len() + 1],
        };
        for &(start, end, weight) in &boundary.lines {
            for (voter, offset) in VOTERS.into_iter().enumerate() {
                let offset = offset * boundary.seam_width;
                band.add_edge(voter, start - offset, end - offset, weight);
            }
        }
        dispatch!(level, simd => for arc in &boundary.arcs {
            band.add_arc(simd, arc, spread.into());
        });

        let mut windings = [0i8; VOTERS.len()];
        for (byte, (distance, winding_changes)) in bytes
            .iter_mut()
            .zip(band.distances.iter().zip(&band.winding_changes))
        {
            windings =
                std::array::from_fn(|voter| windings[voter].wrapping_add(winding_changes[voter]));
            let votes = windings.iter().filter(|&&winding| winding != 0).count();
            let signed = if votes < 2 { -distance } else { *distance };
            *byte = (128.5 + signed * (128.0 / spread)) as u8;
        }
    }
    bitmap
}

struct Band {
    first_centre: Point,
    width: usize,
    height: usize,
    distances: Vec<f32>,
    /// How much the winding grows from the pixel before to each pixel.
    winding_changes: Vec<[i8; VOTERS.len()]>,
}

impl Band {
    fn add_edge(&mut self, voter: usize, start: Point, end: Point, weight: i32) {
        let (start, end) = (start - self.first_centre, end - self.first_centre);
        for crossing in scanline::crossings(start, end, self.height) {
            let column = (crossing.x.ceil() as usize).min(self.width);
            let cell = &mut self.winding_changes[crossing.row * self.width + column][voter];
            *cell = cell.wrapping_add((crossing.winding * weight) as i8);
        }
    }

    /// Lowers the distance of each pixel within `spread` of `arc` to its distance from that.
    #[inline(always)]
    fn add_arc<S: Simd>(&mut self, simd: S, arc: &Arc, spread: f64) {
        let (bounds, reach) = (arc.bounds(), Point::new(spread, spread));
        let (min, max) = (
            bounds.min - reach - self.first_centre,
            bounds.max + reach - self.first_centre,
        );
        let columns = min.x.ceil() as usize..(max.x.ceil() as usize).min(self.width);
        let rows = min.y.ceil() as usize..(max.y.ceil() as usize).min(self.height);

        let length = arc.chord_length();
        let along = (arc.end() - arc.start()) * (1.0 / length);
        let to_first = self.first_centre - arc.start().midpoint(arc.end());
        let [half, sagitta, k] =
            [length / 2.0, arc.sagitta(), arc.curvature()].map(|value| value as f32);
        let bulge = sagitta / half;

        for row in rows {
            let offset = to_first + Point::new(columns.start as f64, row as f64);
            let (first_x, first_y) = (along.dot(offset) as f32, along.cross(offset) as f32);
            for column in columns.clone().step_by(S::f32s::LEN) {
                // Along the chord from its middle, folded onto one half, and beside it.
                let across = lane_numbers(simd) + (column - columns.start) as f32;
                let x = (across * along.x as f32 + first_x).abs();
                let y = across * -along.y as f32 + first_y;

                let is_past_end = ((x - half) * (1.0 - bulge * bulge)).simd_ge(y * (2.0 * bulge));
                let to_end = (x - half) * (x - half) + y * y;
                let y = y - sagitta;
                let power = (x * x + y * y) * k + (y + y);
                let root = is_past_end
                    .select(to_end, (power * k + 1.0).max(0.0))
                    .sqrt();
                let distance = is_past_end.select(root, power.abs() / (root + 1.0));

                // Lanes past the arc's columns must change nothing, or the result would depend on
                // the vector width.
                let index = row * self.width + column;
                let known: S::f32s = load(simd, &self.distances, index);
                let is_wanted = across.simd_lt(columns.len() as f32);
                store(
                    is_wanted.select(known.min(distance), known),
                    &mut self.distances,
                    index,
                );
            }
        }
    }
}
