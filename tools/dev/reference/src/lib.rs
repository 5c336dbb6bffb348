//! A slow, plain rasterizer to measure others against. It shares no code with arcglyph, and no
//! method: curves are sampled finely, and the polygon is cut into trapezoids, all in `f64`.

mod distance;
mod field;

pub use distance::signed_distance;
pub use field::field_error;
use lyon_path::{Event, Path};

/// x and y in pixels, with y up.
pub type Point = [f64; 2];

/// `path`, mapped by `to_pixels`, as polygons that are within a ten-thousandth of a pixel of it.
pub fn polygons(path: &Path, to_pixels: impl Fn(Point) -> Point) -> Vec<Vec<Point>> {
    let mut polygons = Vec::new();
    let mut polygon = Vec::new();
    for event in path {
        let points = match event {
            Event::Begin { .. } => continue,
            Event::Line { from, to } => vec![from, to],
            Event::Quadratic { from, ctrl, to } => vec![from, ctrl, to],
            Event::Cubic {
                from,
                ctrl1,
                ctrl2,
                to,
            } => vec![from, ctrl1, ctrl2, to],
            Event::End { last, first, .. } => vec![last, first],
        };
        let points: Vec<Point> = points
            .iter()
            .map(|p| to_pixels([p.x.into(), p.y.into()]))
            .collect();
        let bend = |w: &[Point]| {
            (w[0][0] - 2.0 * w[1][0] + w[2][0]).hypot(w[0][1] - 2.0 * w[1][1] + w[2][1])
        };
        let steps =
            (points.windows(3).map(bend).fold(0.0, f64::max) * 0.75 / 1e-4).sqrt() as u32 + 1;
        polygon.extend((0..steps).map(|step| bezier(&points, f64::from(step) / f64::from(steps))));
        if matches!(event, Event::End { .. }) {
            polygons.push(std::mem::take(&mut polygon));
        }
    }
    polygons
}

fn bezier(points: &[Point], t: f64) -> Point {
    let [first, rest @ ..] = points else {
        return [0.0; 2];
    };
    if rest.is_empty() {
        return *first;
    }
    let (a, b) = (bezier(&points[..rest.len()], t), bezier(rest, t));
    [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t]
}

/// Every side of every polygon.
pub fn sides(polygons: &[Vec<Point>]) -> impl Iterator<Item = (Point, Point)> {
    polygons.iter().flat_map(|points| {
        points
            .iter()
            .copied()
            .zip(points.iter().copied().cycle().skip(1))
    })
}

/// The share of each pixel that polygons cover.
#[derive(Clone, Debug, Default)]
pub struct Truth {
    left: i64,
    top: i64,
    width: usize,
    shares: Vec<f64>,
}

/// A side in the picture's own coordinates, with y down.
#[derive(Clone, Copy)]
struct Edge {
    upper: Point,
    lower: Point,
    direction: i32,
}

impl Edge {
    fn x_at(&self, y: f64) -> f64 {
        let t = (y - self.upper[1]) / (self.lower[1] - self.upper[1]);
        self.upper[0] + (self.lower[0] - self.upper[0]) * t
    }
}

impl Truth {
    /// By the non-zero rule.
    pub fn non_zero(polygons: &[Vec<Point>]) -> Self {
        Self::new(polygons, |winding| winding != 0)
    }

    /// With a point counted as covered if `fills` says so of its winding.
    pub fn new(polygons: &[Vec<Point>], fills: fn(i32) -> bool) -> Self {
        let range = |axis: usize| {
            let values = || polygons.iter().flatten().map(|point| point[axis]);
            Some((
                values().reduce(f64::min)?.floor() - 1.0,
                values().reduce(f64::max)?.ceil() + 1.0,
            ))
        };
        let (Some((left, right)), Some((bottom, top))) = (range(0), range(1)) else {
            return Self::default();
        };
        let (width, height) = ((right - left) as usize, (top - bottom) as usize);
        let mut truth = Self {
            left: left as i64,
            top: top as i64,
            width,
            shares: vec![0.0; width * height],
        };

        let edge = |(a, b): (Point, Point)| {
            let [a, b] = [a, b].map(|[x, y]| [x - left, top - y]);
            if a[1] < b[1] {
                Edge {
                    upper: a,
                    lower: b,
                    direction: 1,
                }
            } else {
                Edge {
                    upper: b,
                    lower: a,
                    direction: -1,
                }
            }
        };
        let mut waiting: Vec<Edge> = sides(polygons).map(edge).collect();
        waiting.sort_by(|a, b| b.upper[1].total_cmp(&a.upper[1]));
        let ends = waiting
            .iter()
            .flat_map(|edge| [edge.upper[1], edge.lower[1]]);
        let mut cuts: Vec<f64> = ends.chain((0..height).map(|row| row as f64)).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();

        let mut active = Vec::new();
        for slab in cuts.windows(2) {
            while let Some(edge) = waiting.pop_if(|edge| edge.upper[1] <= slab[0]) {
                active.push(edge);
            }
            active.retain(|edge| edge.lower[1] > slab[0]);
            truth.add_slab(&mut active, slab[0], slab[1], fills);
        }
        let mut sum = 0.0;
        for share in &mut truth.shares {
            sum += *share;
            *share = sum;
        }
        truth
    }

    /// Adds a slab that lies in one row and holds no vertex. It is cut again where edges cross.
    fn add_slab(&mut self, edges: &mut [Edge], top: f64, bottom: f64, fills: fn(i32) -> bool) {
        let middle = (top + bottom) / 2.0;
        edges.sort_by(|a, b| a.x_at(middle).total_cmp(&b.x_at(middle)));
        let crossing = edges.windows(2).find_map(|pair| {
            let [above, below] = [top, bottom].map(|y| pair[1].x_at(y) - pair[0].x_at(y));
            let y = top + (bottom - top) * above / (above - below);
            (above.min(below) < -1e-7 && y > top + 1e-9 && y < bottom - 1e-9).then_some(y)
        });
        if let Some(y) = crossing {
            self.add_slab(edges, top, y, fills);
            return self.add_slab(edges, y, bottom, fills);
        }

        let mut winding = 0;
        for edge in edges {
            let change = i32::from(fills(winding + edge.direction)) - i32::from(fills(winding));
            winding += edge.direction;
            let (a, b) = (edge.x_at(top), edge.x_at(bottom));
            let mut before = 0.0;
            for column in a.min(b) as usize..=(a.max(b) as usize + 1).min(self.width - 1) {
                let share = share_right_of(a.min(b) - column as f64, a.max(b) - column as f64);
                self.shares[top as usize * self.width + column] +=
                    f64::from(change) * (bottom - top) * (share - before);
                before = share;
            }
        }
    }

    /// The grey level, from 0 to 255, of the pixel whose top left corner is at `left`, `top`.
    pub fn level(&self, left: i64, top: i64) -> f64 {
        let (column, row) = (left - self.left, self.top - top);
        if column < 0 || column >= self.width as i64 || row < 0 {
            return 0.0;
        }
        self.shares
            .get(row as usize * self.width + column as usize)
            .map_or(0.0, |share| share * 255.0)
    }

    /// The most grey levels by which `other` differs, within the box of these polygons.
    pub fn worst_difference(&self, other: &Self) -> f64 {
        pixels(self.left, self.top, self.width, self.shares.len())
            .map(|(x, y)| (self.level(x, y) - other.level(x, y)).abs())
            .fold(0.0, f64::max)
    }

    /// The most grey levels by which a bitmap is wrong, pixels that it lacks included.
    pub fn worst_pixel(&self, left: i64, top: i64, width: usize, bytes: &[u8]) -> f64 {
        let byte = |x: i64, y: i64| {
            let is_inside = (left..left + width as i64).contains(&x) && y <= top;
            is_inside
                .then(|| bytes.get((top - y) as usize * width + (x - left) as usize))
                .flatten()
        };
        pixels(left, top, width, bytes.len())
            .chain(pixels(self.left, self.top, self.width, self.shares.len()))
            .map(|(x, y)| (self.level(x, y) - f64::from(*byte(x, y).unwrap_or(&0))).abs())
            .fold(0.0, f64::max)
    }
}

/// The top left corner of each of `count` pixels in rows of `width`.
fn pixels(left: i64, top: i64, width: usize, count: usize) -> impl Iterator<Item = (i64, i64)> {
    (0..count).map(move |i| (left + (i % width) as i64, top - (i / width) as i64))
}

/// The share of a cell from 0 to 1 that lies right of an edge whose x runs evenly over a range.
fn share_right_of(from: f64, to: f64) -> f64 {
    if to - from < 1e-7 {
        return 1.0 - from.clamp(0.0, 1.0);
    }
    let integral = |x: f64| x.min(0.0) + x.clamp(0.0, 1.0) - x.clamp(0.0, 1.0).powi(2) / 2.0;
    (integral(to) - integral(from)) / (to - from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn areas_known_by_hand() {
        let bow_tie = [vec![[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]];
        assert!((Truth::non_zero(&bow_tie).level(0, 1) - 127.5).abs() < 1e-9);

        let wedge = vec![[0.0, 0.0], [2.0, 0.0], [2.0, 1.0]];
        let doubled = Truth::non_zero(&[wedge.clone(), wedge]);
        assert!((doubled.worst_pixel(0, 1, 2, &[64, 191]) - 0.25).abs() < 1e-9);
        assert!((doubled.worst_pixel(0, 1, 1, &[64]) - 191.25).abs() < 1e-9);
    }
}
