//! The quick fit: each curve in equal steps of its parameter, each step the arc of the same area.

mod cubics;
mod curves;
mod short;

pub use curves::Accuracy;

use alloc::vec::Vec;

use arcglyph_core::lanes::{ArcChain, Columns, Expansion, widest_level};
use arcglyph_core::{Affine, Arc, Point};
use fearless_simd::dispatch;
use lyon_path::Path;

use super::{ArcOutline, check_tolerance};
use crate::Error;
use crate::segments::Segments;

/// Keeps the squares of lengths well inside `f32`.
const MAX_COORDINATE: f32 = 1e12;

/// How far rounding can move a fitted arc, as a share of the largest coordinate.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// The scratch memory of fitting.
#[derive(Debug, Default)]
pub struct Fitter {
    /// For each curve: its number of arcs, and then the columns of its polynomial.
    curves: Columns<9>,
    expansion: Expansion,
    /// The curves that need more arcs.
    failed: Vec<usize>,
}

/// Fits arcs to `path` curve by curve, keeping each curve's area and both of its ends.
///
/// The arcs stay within `tolerance` of the path. That is checked at three points of each arc, with
/// a margin for what lies between. Open contours are closed with a line, and a contour that never
/// leaves its start by more than the tolerance may be dropped.
///
/// ```
/// use arcglyph_font::fit;
/// use arcglyph_font::lyon_path::{Path, math::point};
///
/// let mut stem = Path::builder();
/// stem.begin(point(0.0, 0.0));
/// stem.quadratic_bezier_to(point(-6.0, 350.0), point(0.0, 700.0));
/// stem.close();
///
/// let outline = fit::quick(&stem.build(), 0.01)?;
/// let side = outline.arcs().next().unwrap();
/// assert!((side.sagitta() - 3.0).abs() < 0.001);
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
///
/// # Errors
///
/// A coordinate is not finite or is beyond 10¹², the tolerance is not above zero or is under two
/// millionths of the largest coordinate, or there would be too many arcs.
pub fn quick(path: &Path, tolerance: f64) -> Result<ArcOutline, Error> {
    let mut segments = Segments::default();
    segments.set_path(path)?;
    fit_within(&segments, tolerance)
}

/// [`quick`], for a path that has been read already.
pub fn fit_within(segments: &Segments, tolerance: f64) -> Result<ArcOutline, Error> {
    check_tolerance(tolerance)?;
    let points = segments
        .iter()
        .flat_map(|segment| segment.curve.cubic_points());
    let rounding = ROUNDING * points.map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max);
    if rounding > ROUNDING * f64::from(MAX_COORDINATE) {
        return Err(arcglyph_core::Error::OutOfRange.into());
    }
    if tolerance < 2.0 * rounding {
        return Err(arcglyph_core::Error::ToleranceTooFine.into());
    }

    let accuracy = Accuracy::distance((tolerance - rounding) as f32);
    fit_segments(segments, Affine::IDENTITY, accuracy)
}

/// The quick fit of `segments`, after `map`.
pub fn fit_segments(
    segments: &Segments,
    map: Affine,
    accuracy: Accuracy,
) -> Result<ArcOutline, Error> {
    let mut arcs = ArcChain::default();
    dispatch!(widest_level(), simd => Fitter::default().fit(simd, segments, (map, MAX_COORDINATE), accuracy, &mut arcs))?;

    let vertex = |index| {
        let Point { x, y } = arcs.chords.vertex(index);
        Point::new(f64::from(x), f64::from(y))
    };
    let mut contours = Vec::new();
    let mut contour = Vec::new();
    for link in 0..arcs.chords.len {
        let (start, end) = (vertex(link), vertex(link + 1));
        if arcs.chords.weight[link] == 0.0 {
            contours.push(core::mem::take(&mut contour));
        } else if start != end {
            let sagitta = f64::from(arcs.bulge[link]) * start.distance(end) / 2.0;
            contour.push(Arc::new(start, end, sagitta)?);
        }
    }
    contours.push(contour);
    Ok(ArcOutline::from_contours(contours))
}
