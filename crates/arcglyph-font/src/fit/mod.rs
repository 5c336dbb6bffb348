//! Bézier outlines as circular arcs.
//!
//! There are two fits, with one result type. [`quick`] takes each curve by itself and keeps its
//! area; the rasterizer uses it. [`reconstruct`] finds few, long arcs across the joins of curves.
//! Tolerances are in the units of the path.

mod outline;
pub(crate) mod quick;
mod reconstruct;
mod subdivision;

pub use outline::ArcOutline;
pub use quick::quick;
pub use reconstruct::reconstruct;
pub use subdivision::Subdivision;

use crate::Error;

fn check_tolerance(tolerance: f64) -> Result<(), Error> {
    if tolerance > 0.0 {
        Ok(())
    } else {
        Err(arcglyph_core::Error::InvalidTolerance.into())
    }
}
