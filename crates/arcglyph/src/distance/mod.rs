//! Signed distance fields, straight from arcs. Everything here is in pixels with y down.
//!
//! Each arc lowers the distance of the pixels within a spread of it. The sign comes from the crossings
//! to the left of each pixel's centre.

mod channels;
mod correction;
pub(crate) mod multi;
mod probe;

use alloc::vec::Vec;

use arcglyph_core::Point;
use arcglyph_core::lanes::{MAX_LANES, load, store};
use fearless_simd::{Level, dispatch, prelude::*};

use self::probe::{Area, Probe};
use crate::fit::ArcOutline;
use crate::{Bitmap, PixelMode, Placement, scanline};

/// The field is worked out in bands of about this many pixels, to bound its memory.
const BAND_AREA: usize = 1 << 20;

/// The edge of a fill, with no overlaps.
pub(crate) struct Boundary {
    pub arcs: ArcOutline,
    /// The same as chords, which tell inside from outside.
    pub lines: ArcOutline,
}

pub(crate) fn field(
    level: Level,
    boundary: &Boundary,
    placement: Placement,
    spread: f32,
) -> Bitmap {
    let mut bitmap = Bitmap::default();
    bitmap.blank(placement, PixelMode::Grey);
    let whole = Area::of(placement);
    let band_rows = (BAND_AREA / whole.width).max(1);

    for (index, bytes) in bitmap
        .data_mut()
        .chunks_mut(band_rows * whole.width)
        .enumerate()
    {
        let band = Area {
            first_centre: whole.first_centre + Point::new(0.0, (index * band_rows) as f64),
            height: bytes.len() / whole.width,
            ..whole
        };
        let mut distances = vec![spread; bytes.len() + MAX_LANES];
        dispatch!(level, simd => for arc in boundary.arcs.arcs() {
            lower(simd, &Probe::new(arc, &band, spread), &mut distances);
        });
        for ((byte, distance), is_inside) in
            bytes.iter_mut().zip(distances).zip(boundary.inside(&band))
        {
            let signed = if is_inside { distance } else { -distance };
            *byte = (128.5 + signed * (128.0 / spread)) as u8;
        }
    }
    bitmap
}

#[inline(always)]
fn lower<S: Simd>(simd: S, probe: &Probe, distances: &mut [f32]) {
    for row in probe.rows() {
        for column in probe.columns::<S>() {
            let found = probe.measure(simd, row, column);
            let known: S::f32s = load(simd, distances, found.index);
            store(known.min(found.distance), distances, found.index);
        }
    }
}

impl Boundary {
    /// Whether the centre of each pixel is filled.
    fn inside(&self, area: &Area) -> Vec<bool> {
        let mut flags = vec![false; area.len() + 1];
        for line in self.lines.arcs() {
            let [start, end] = [line.start(), line.end()].map(|point| point - area.first_centre);
            for crossing in scanline::crossings(start, end, area.height) {
                let column = (libm::ceil(crossing.x) as usize).min(area.width);
                flags[crossing.row * area.width + column] ^= true;
            }
        }
        let mut is_inside = false;
        for flag in &mut flags {
            is_inside ^= *flag;
            *flag = is_inside;
        }
        flags
    }
}
