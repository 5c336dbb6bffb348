//! Lines and Bézier curves in `f64`. The quick fit has its own form, for vector lanes.

use crate::{Point, Rect};

/// A line, a quadratic curve or a cubic curve, with `t` running from 0 at its start to 1 at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bezier {
    /// Those past the degree repeat the end.
    points: [Point; 4],
    degree: u8,
}

impl Bezier {
    /// The straight line from `start` to `end`.
    #[inline]
    pub fn line(start: Point, end: Point) -> Self {
        let points = [start, end, end, end];
        Self { points, degree: 1 }
    }

    /// The curve with one control point.
    #[inline]
    pub fn quadratic(start: Point, control: Point, end: Point) -> Self {
        let points = [start, control, end, end];
        Self { points, degree: 2 }
    }

    /// The curve with two control points, between its ends.
    #[inline]
    pub fn cubic(points: [Point; 4]) -> Self {
        Self { points, degree: 3 }
    }

    /// Whether it has no control point.
    #[inline]
    pub fn is_line(&self) -> bool {
        self.degree == 1
    }

    /// Whether all its points coincide.
    pub fn is_point(&self) -> bool {
        self.points.iter().all(|&point| point == self.start())
    }

    /// Where it begins.
    #[inline]
    pub fn start(&self) -> Point {
        self.points[0]
    }

    /// Where it ends.
    #[inline]
    pub fn end(&self) -> Point {
        self.points[3]
    }

    /// The ends and, between them, the control points.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points[..=self.degree.into()]
    }

    /// The control points alone.
    #[inline]
    pub fn controls(&self) -> &[Point] {
        self.points.get(1..self.degree.into()).unwrap_or_default()
    }

    /// The points of the cubic that has the same shape. A line repeats each end.
    #[inline]
    pub fn cubic_points(&self) -> [Point; 4] {
        let [start, control, _, end] = self.points;
        let toward_control = |from: Point| from.lerp(control, 2.0 / 3.0);
        match self.degree {
            3 => self.points,
            2 => [start, toward_control(start), toward_control(end), end],
            _ => [start, start, end, end],
        }
    }

    /// The curve whose points are these, each passed through `map`.
    #[must_use]
    #[inline]
    pub fn map(self, map: impl Fn(Point) -> Point) -> Self {
        let points = self.points.map(map);
        Self { points, ..self }
    }

    /// The same curve, from its end to its start.
    #[must_use]
    pub fn reversed(self) -> Self {
        let degree = usize::from(self.degree);
        let points = core::array::from_fn(|i| self.points[degree.saturating_sub(i)]);
        Self { points, ..self }
    }

    /// The direction of travel at the start: the step to the first point that lies elsewhere.
    pub fn first_handle(&self) -> Point {
        let other = self.points.into_iter().find(|&point| point != self.start());
        other.unwrap_or(self.start()) - self.start()
    }

    /// The direction of travel at the end: the step from the last point that lies elsewhere.
    pub fn last_handle(&self) -> Point {
        let other = self.points.into_iter().rfind(|&point| point != self.end());
        self.end() - other.unwrap_or(self.end())
    }

    /// The sides of the control polygon. Every tangent lies between their directions.
    #[inline]
    pub fn legs(&self) -> impl Iterator<Item = Point> {
        self.points().windows(2).map(|pair| pair[1] - pair[0])
    }

    /// The length of the control polygon, which the curve's own length never exceeds.
    pub fn length_bound(&self) -> f64 {
        self.legs().map(Point::length).sum()
    }

    /// The point at `t`.
    #[inline]
    pub fn point_at(&self, t: f64) -> Point {
        self.split(t)[0].end()
    }

    /// The parts before and after `t`.
    #[inline]
    pub fn split(&self, t: f64) -> [Self; 2] {
        self.de_casteljau(|from, to| from.lerp(to, t))
    }

    /// The parts before and after the middle of `t`'s range.
    #[inline]
    pub fn halves(&self) -> [Self; 2] {
        self.de_casteljau(Point::midpoint)
    }

    #[inline]
    fn de_casteljau(&self, between: impl Fn(Point, Point) -> Point) -> [Self; 2] {
        let [a, b, c, d] = self.points;
        let (ab, bc, cd) = (between(a, b), between(b, c), between(c, d));
        let (abc, bcd) = (between(ab, bc), between(bc, cd));
        match self.degree {
            3 => {
                let middle = between(abc, bcd);
                [[a, ab, abc, middle], [middle, bcd, cd, d]].map(Self::cubic)
            }
            2 => [Self::quadratic(a, ab, abc), Self::quadratic(abc, bc, c)],
            _ => [Self::line(a, ab), Self::line(ab, b)],
        }
    }

    /// The curve whose points are this one's velocities. A line's is a single point.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let [a, b, c] =
            [0, 1, 2].map(|i| (self.points[i + 1] - self.points[i]) * f64::from(self.degree));
        match self.degree {
            3 => Self::quadratic(a, b, c),
            2 => Self::line(a, b),
            _ => Self::line(a, a),
        }
    }

    /// The box around the ends and the control points, which holds the curve.
    #[inline]
    pub fn control_bounds(&self) -> Rect {
        let start = Rect::at(self.start());
        self.points.into_iter().fold(start, Rect::including)
    }

    /// The smallest box around the curve.
    pub fn bounds(&self) -> Rect {
        let ends = Rect::at(self.start()).including(self.end());
        if self.is_line() {
            return ends;
        }
        let points = self.cubic_points();
        [points.map(|point| point.x), points.map(|point| point.y)]
            .into_iter()
            .flat_map(turning_points)
            .filter(|t| (0.0..1.0).contains(t))
            .map(|t| self.point_at(t))
            .fold(ends, Rect::including)
    }
}

/// The two `t` at which one coordinate of a cubic stands still. A root that does not exist is NaN
/// or infinite.
fn turning_points([p0, p1, p2, p3]: [f64; 4]) -> [f64; 2] {
    let (a, half_b, c) = (p3 - p0 + 3.0 * (p1 - p2), p0 - 2.0 * p1 + p2, p1 - p0);
    // This form of the quadratic formula never subtracts nearly equal numbers.
    let q = -(half_b + libm::sqrt(half_b * half_b - a * c).copysign(half_b));
    [q / a, c / q]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_curves() -> impl Iterator<Item = Bezier> {
        let mut dice = fastrand::Rng::with_seed(8);
        (0..100).flat_map(move |_| {
            let [a, b, c, d] = [(); 4].map(|()| Point::new(dice.f64(), dice.f64()) * 100.0);
            [
                Bezier::line(a, b),
                Bezier::quadratic(a, b, c),
                Bezier::cubic([a, b, c, d]),
            ]
        })
    }

    #[test]
    fn parts_reversals_and_cubic_forms_follow_the_curve() {
        for curve in random_curves() {
            let [before, after] = curve.split(0.25);
            let is_at = |point: Point, t| point.distance(curve.point_at(t)) < 1e-10;
            assert!(is_at(before.point_at(0.5), 0.125) && is_at(after.point_at(0.6), 0.7));
            assert!(is_at(curve.halves()[1].point_at(0.5), 0.75));
            assert!(is_at(curve.reversed().point_at(0.2), 0.8));
            assert_eq!(curve.reversed().first_handle(), -curve.last_handle());
            assert!(is_at(
                Bezier::cubic(curve.cubic_points()).point_at(0.5),
                0.5
            ));
        }
    }

    #[test]
    fn the_derivative_is_the_limit_of_differences() {
        for curve in random_curves() {
            let difference = (curve.point_at(0.300_01) - curve.point_at(0.299_99)) * 50_000.0;
            assert!(curve.derivative().point_at(0.3).distance(difference) < 1e-5);
        }
    }

    #[test]
    fn bounds_are_those_of_dense_samples() {
        for curve in random_curves() {
            let samples = (0..=1000).map(|step| curve.point_at(f64::from(step) / 1000.0));
            let sampled = samples.fold(Rect::at(curve.start()), Rect::including);
            let Rect { min, max } = curve.bounds();
            assert!(min.distance(sampled.min) < 1e-3 && max.distance(sampled.max) < 1e-3);
        }
    }
}
