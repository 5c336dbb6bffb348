use crate::{Point, Rect};

/// A map that keeps straight lines straight: any mix of scaling, turning, slanting and moving.
///
/// As a rendering option it works in pixels with y up, about the glyph's origin.
///
/// ```
/// use arcglyph_core::{Affine, Point};
///
/// let wide_and_raised = Affine::scale(2.0, 1.0).then(Affine::translate(0.0, 5.0));
/// assert_eq!(wide_and_raised.apply(Point::new(3.0, 4.0)), Point::new(6.0, 9.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine([f64; 6]);

impl Affine {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    /// From `[a, b, c, d, e, f]` in the order of SVG's `matrix`: a point goes to
    /// `(a·x + c·y + e, b·x + d·y + f)`.
    pub const fn new(coefficients: [f64; 6]) -> Self {
        Self(coefficients)
    }

    /// Stretches by a factor along each axis.
    pub const fn scale(x: f64, y: f64) -> Self {
        Self([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    /// Moves right by `x` and up by `y`.
    pub const fn translate(x: f64, y: f64) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    /// Turns anticlockwise. The result is the same on every platform.
    pub fn rotate(radians: f64) -> Self {
        let (sin, cos) = libm::sincos(radians);
        Self([cos, sin, -sin, cos, 0.0, 0.0])
    }

    /// Adds `x` times each point's y to its x, and `y` times its x to its y. `skew(0.2, 0.0)` makes
    /// an oblique.
    pub const fn skew(x: f64, y: f64) -> Self {
        Self([1.0, y, x, 1.0, 0.0, 0.0])
    }

    /// This map, followed by `next`.
    #[must_use]
    #[inline]
    pub fn then(self, next: Self) -> Self {
        let [a, b, c, d, e, f] = self.0;
        let across = next.apply_to_step(Point::new(a, b));
        let up = next.apply_to_step(Point::new(c, d));
        let origin = next.apply(Point::new(e, f));
        Self([across.x, across.y, up.x, up.y, origin.x, origin.y])
    }

    /// Where `point` goes.
    #[inline]
    pub fn apply(self, point: Point) -> Point {
        self.apply_to_step(point) + Point::new(self.0[4], self.0[5])
    }

    /// The six numbers that [`new`](Self::new) takes.
    pub const fn coefficients(self) -> [f64; 6] {
        self.0
    }

    /// The map that undoes this one, unless this one flattens the plane.
    #[doc(hidden)]
    pub fn inverse(self) -> Option<Self> {
        let [a, b, c, d, e, f] = self.0;
        let area = a * d - b * c;
        let inverse = [d, -b, -c, a, c * f - d * e, b * e - a * f].map(|value| value / area);
        inverse
            .iter()
            .all(|value| value.is_finite())
            .then_some(Self(inverse))
    }

    /// The smallest box around where the corners of `rect` go.
    #[doc(hidden)]
    pub fn apply_to_rect(self, Rect { min, max }: Rect) -> Rect {
        [Point::new(max.x, min.y), Point::new(min.x, max.y), max]
            .map(|corner| self.apply(corner))
            .into_iter()
            .fold(Rect::at(self.apply(min)), Rect::including)
    }

    /// What becomes of the difference between two points: the map without its move.
    #[doc(hidden)]
    #[inline]
    pub fn apply_to_step(self, step: Point) -> Point {
        let [a, b, c, d, ..] = self.0;
        Point::new(a * step.x + c * step.y, b * step.x + d * step.y)
    }
}

impl Default for Affine {
    fn default() -> Self {
        Self::IDENTITY
    }
}
