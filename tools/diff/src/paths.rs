//! Outlines as lists of points.

use arcglyph::lyon_path::math::Point;
use arcglyph::lyon_path::{Event, Path};

/// Calls `visit` with each segment's letter in SVG and its points, less the first.
pub fn each_segment(path: &Path, mut visit: impl FnMut(u8, &[Point])) {
    for event in path {
        match event {
            Event::Begin { at } => visit(b'M', &[at]),
            Event::Line { to, .. } => visit(b'L', &[to]),
            Event::Quadratic { ctrl, to, .. } => visit(b'Q', &[ctrl, to]),
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => visit(b'C', &[ctrl1, ctrl2, to]),
            Event::End { .. } => {}
        }
    }
}

fn letters_and_points(path: &Path) -> (Vec<u8>, Vec<Point>) {
    let (mut letters, mut all) = (Vec::new(), Vec::new());
    each_segment(path, |letter, points| {
        letters.push(letter);
        all.extend(points);
    });
    (letters, all)
}

/// How far the point that moved most has moved, if both paths have the same segments.
pub fn farthest_move(old: &Path, new: &Path) -> Option<f64> {
    let [(old_letters, old), (new_letters, new)] = [old, new].map(letters_and_points);
    let moves = old.iter().zip(new).map(|(old, new)| old.distance_to(new));
    (old_letters == new_letters).then(|| moves.fold(0.0, f32::max).into())
}

/// The sum of the paths, each times its share, if all have the same segments.
pub fn weighted_sum(terms: &[(f64, Path)]) -> Option<Path> {
    let (letters, first) = letters_and_points(&terms.first()?.1);
    let mut sums = vec![[0.0; 2]; first.len()];
    for (share, path) in terms {
        let (own, points) = letters_and_points(path);
        if own != letters {
            return None;
        }
        for (sum, point) in sums.iter_mut().zip(points) {
            *sum = [
                sum[0] + share * f64::from(point.x),
                sum[1] + share * f64::from(point.y),
            ];
        }
    }
    let mut points = sums
        .into_iter()
        .map(|[x, y]| Point::new(x as f32, y as f32));
    let mut path = Path::svg_builder();
    for letter in letters {
        match letter {
            b'M' => {
                path.close();
                path.move_to(points.next()?)
            }
            b'L' => path.line_to(points.next()?),
            b'Q' => path.quadratic_bezier_to(points.next()?, points.next()?),
            _ => path.cubic_bezier_to(points.next()?, points.next()?, points.next()?),
        };
    }
    path.close();
    Some(path.build())
}
