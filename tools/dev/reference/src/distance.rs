//! Signed distance by brute force.

use crate::{Point, sides};

/// The distance from any point to the edge of the polygons' non-zero fill, positive inside.
///
/// Every side is cut wherever another meets it, and a piece counts if only one side of it is filled.
pub fn signed_distance(polygons: &[Vec<Point>]) -> impl Fn(Point) -> f64 + use<> {
    let all: Vec<_> = sides(polygons).filter(|(a, b)| a != b).collect();
    let mut boundary = Vec::new();
    for &(a, b) in &all {
        let mut cuts = vec![0.0, 1.0];
        for &(c, d) in &all {
            let (before, after) = (cross(c, d, a), cross(c, d, b));
            if before * after < 0.0 && cross(a, b, c) * cross(a, b, d) < 1e-12 {
                cuts.push(before / (before - after));
            }
        }
        cuts.sort_by(f64::total_cmp);
        for pair in cuts.windows(2) {
            let [x, y] = between(a, b, (pair[0] + pair[1]) / 2.0);
            let aside = 1e-6 / (b[0] - a[0]).hypot(b[1] - a[1]);
            let [dx, dy] = [(a[1] - b[1]) * aside, (b[0] - a[0]) * aside];
            if is_filled(&all, [x + dx, y + dy]) != is_filled(&all, [x - dx, y - dy]) {
                boundary.push((between(a, b, pair[0]), between(a, b, pair[1])));
            }
        }
    }
    move |point| {
        let squares = boundary.iter().map(|&(a, b)| squared_distance(a, b, point));
        let distance = squares.fold(f64::INFINITY, f64::min).sqrt();
        if is_filled(&all, point) {
            distance
        } else {
            -distance
        }
    }
}

fn cross(a: Point, b: Point, point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

fn between(a: Point, b: Point, t: f64) -> Point {
    [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t]
}

fn is_filled(sides: &[(Point, Point)], point: Point) -> bool {
    let passes = |&(a, b): &(Point, Point)| {
        let rise = i32::from(b[1] > point[1]) - i32::from(a[1] > point[1]);
        if rise != 0 && cross(a, b, point) * f64::from(rise) > 0.0 {
            rise
        } else {
            0
        }
    };
    sides.iter().map(passes).sum::<i32>() != 0
}

fn squared_distance(a: Point, b: Point, point: Point) -> f64 {
    let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    let t = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
    let [x, y] = between(a, b, t.clamp(0.0, 1.0));
    (x - point[0]).powi(2) + (y - point[1]).powi(2)
}
