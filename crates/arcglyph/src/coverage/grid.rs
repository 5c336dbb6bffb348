//! The fine grid that traced vertices lie on, and how far it reaches.

/// Grid points to a pixel. Rounding to it moves an edge by at most 1/32 of a grey level.
pub(crate) const GRID: f32 = 4096.0;

/// How far from zero a traced point may lie, in pixels. `f32` holds 2²⁴ grid points, or 4,096
/// pixels, exactly. This is under half of that, so that every difference of two points is exact
/// too, and small enough that `f32` rounds a curve's points by much less than a grey level.
pub(crate) const RANGE: f32 = 1200.0;
