//! Conversions between these points and lyon's.

use crate::Point;

impl<T> From<lyon_geom::Point<T>> for Point<T> {
    #[inline]
    fn from(point: lyon_geom::Point<T>) -> Self {
        Self::new(point.x, point.y)
    }
}

impl<T> From<Point<T>> for lyon_geom::Point<T> {
    #[inline]
    fn from(point: Point<T>) -> Self {
        Self::new(point.x, point.y)
    }
}

/// A lyon path's points are `f32`, and arcs are usually `f64`.
///
/// ```
/// use arcglyph_core::Point;
///
/// let ours: Point = lyon_geom::point(1.5_f32, -2.0).into();
/// assert_eq!(ours, Point::new(1.5, -2.0));
/// assert_eq!(lyon_geom::Point::<f32>::from(ours * 2.0), lyon_geom::point(3.0, -4.0));
/// ```
impl From<lyon_geom::Point<f32>> for Point<f64> {
    #[inline]
    fn from(point: lyon_geom::Point<f32>) -> Self {
        Self::new(point.x.into(), point.y.into())
    }
}

/// Rounds to the nearest finite `f32`, as a lyon path may hold no infinity.
impl From<Point<f64>> for lyon_geom::Point<f32> {
    #[inline]
    fn from(point: Point<f64>) -> Self {
        let narrowed = |value: f64| (value as f32).clamp(f32::MIN, f32::MAX);
        Self::new(narrowed(point.x), narrowed(point.y))
    }
}
