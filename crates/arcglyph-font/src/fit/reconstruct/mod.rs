//! Reconstruction: few, long arcs that run across the joins of curves.
//!
//! The tolerance is proven for each arc, not sampled. The number of arcs is close to the least that
//! keeps the joins smooth, but is not proven least.
//!
//! `contour` divides a contour at its lines and corners into runs of curves, `cutter` cuts a run
//! into short pieces, `circle` fits one arc to a stretch of them, and `chain` picks the stretches.

mod chain;
mod circle;
mod contour;
mod cutter;
mod joint;
mod piece;

use alloc::vec::Vec;

use arcglyph_core::Arc;
use lyon_path::Path;

use self::contour::{Part, Run};
use self::cutter::Cutter;
use super::{ArcOutline, check_tolerance};
use crate::Error;

/// Finds the few, long arcs that a path was drawn from.
///
/// Arcs run across the joins of curves, so a circle drawn as sixteen quadratics comes back as two
/// to four arcs, and a bowed stem as one. Corners and straight lines stay exactly where they are.
/// Where the path is smooth, neighbouring arcs meet within 1°, except in a bend whose radius is
/// about the tolerance or less. Open contours are closed with a line.
///
/// `tolerance` is in the path's units, and is guaranteed both ways: no point of the arcs is farther
/// from the path, and no point of the path is farther from the arcs.
///
/// ```
/// use arcglyph_font::fit;
/// use arcglyph_font::lyon_path::{Path, math::point};
///
/// // A stem's side that bows by 4 units in 720, drawn as two curves.
/// let mut stem = Path::builder();
/// stem.begin(point(0.0, 0.0));
/// stem.quadratic_bezier_to(point(-4.0, 180.0), point(-4.0, 360.0));
/// stem.quadratic_bezier_to(point(-4.0, 540.0), point(0.0, 720.0));
/// stem.close();
///
/// let outline = fit::reconstruct(&stem.build(), 1.0)?;
/// let side = outline.arcs().next().unwrap();
/// assert_eq!(side.chord_length(), 720.0);
/// assert!((side.sagitta() - 4.0).abs() < 0.01);
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
///
/// # Errors
///
/// If the tolerance is not above zero, if a coordinate is not finite, or if the
/// tolerance is so small for the path that the work would pass a [limit](crate::limits).
pub fn reconstruct(path: &Path, tolerance: f64) -> Result<ArcOutline, Error> {
    check_tolerance(tolerance)?;
    // The tolerance gets squared, which must not overflow. No `f32` path is nearly this large.
    let tolerance = tolerance.min(1e100);
    let mut cutter = Cutter::new(tolerance);
    let mut contours = Vec::new();
    for segments in contour::read(path)? {
        let mut arcs = Vec::new();
        for part in contour::divide(&segments, tolerance) {
            match part {
                Part::Line(start, end) => arcs.push(Arc::line(start, end)?),
                Part::Run(run) => arcs.extend(fit_run(&run, &mut cutter, tolerance)?),
            }
        }
        contours.push(arcs);
    }
    Ok(ArcOutline::from_contours(contours))
}

fn fit_run(run: &Run, cutter: &mut Cutter, tolerance: f64) -> Result<Vec<Arc>, Error> {
    let mut pieces = cutter.cut(&run.curves)?;
    let chain = match run.ends {
        Some(ends) => chain::open(&pieces, ends, tolerance),
        None => chain::closed(&mut pieces, tolerance),
    };
    chain.arcs()
}
