//! How far one outline lies from another: the Hausdorff distance, found by branch and bound.
//!
//! Both outlines become chords. Along a chord of one, the distance to a fixed chord of the other
//! is convex, so it is greatest at an end. That bounds a whole chord from its ends alone; only
//! where the bound exceeds the greatest distance found so far is the chord halved.

use alloc::vec::Vec;

use crate::geometry::{Point, Rect};
use crate::lyon_path::{Event, Path};
use crate::{Error, fit};

/// The finest tolerance that `f32` coordinates can keep, as a share of the largest of them.
const FINEST_TOLERANCE: f64 = 1e-5;

/// The greatest distance from a point on either outline to the other outline.
///
/// The result and `tolerance`, its greatest error, are in the paths' units. A tolerance below
/// 10⁻⁵ of the largest coordinate is raised to that. There is no distance between an empty outline
/// and one that is not empty.
///
/// # Errors
///
/// If the tolerance is not positive, a coordinate is not finite, or the tolerance would take more
/// chords than the limit.
///
/// ```
/// use arcglyph::{Font, compare};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let outline = |c| font.outline(font.glyph_for(c).unwrap());
/// // The em dash is the en dash, longer by half of an em of 2048 units.
/// let distance = compare::outline_distance(&outline('–')?, &outline('—')?, 0.1)?;
/// assert_eq!(distance.map(f64::round), Some(1024.0));
/// # Ok::<(), arcglyph::Error>(())
/// ```
pub fn outline_distance(old: &Path, new: &Path, tolerance: f64) -> Result<Option<f64>, Error> {
    let points = [old, new]
        .into_iter()
        .flatten()
        .flat_map(|event| match event {
            Event::Quadratic { ctrl, to, .. } => [ctrl, ctrl, to],
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => [ctrl1, ctrl2, to],
            _ => [event.to(); 3],
        });
    let largest = points.fold(0.0, |largest: f32, p| largest.max(p.x.abs()).max(p.y.abs()));
    let finest = FINEST_TOLERANCE * f64::from(largest);
    let tolerance = if tolerance > 0.0 {
        tolerance.max(finest)
    } else {
        tolerance
    };
    // Five things can err, each by one share: both fits, both flattenings, and the search.
    let share = tolerance / 5.0;
    let (old, new) = (ChordTree::new(old, share)?, ChordTree::new(new, share)?);
    if old.chords.is_empty() || new.chords.is_empty() {
        return Ok((old.chords.len() == new.chords.len()).then_some(0.0));
    }
    let one_way = new.farthest(&old.chords, 0.0, share);
    Ok(Some(old.farthest(&new.chords, one_way, share)))
}

#[derive(Clone, Copy)]
struct Chord {
    start: Point,
    end: Point,
}

impl Chord {
    fn distance_to(self, point: Point) -> f64 {
        let along = self.end - self.start;
        let t = (point - self.start).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
        point.distance(self.start + along * t.clamp(0.0, 1.0))
    }
}

/// A point, and a chord of the other outline that is near it.
#[derive(Clone, Copy)]
struct Probe {
    point: Point,
    chord: usize,
    distance: f64,
    /// Whether the chord is known to be the nearest. If not, the true distance may be less.
    is_nearest: bool,
}

/// Chords under a binary tree of boxes. Neighbours on a contour are neighbours in the plane, so
/// the chords need no sorting.
struct ChordTree {
    chords: Vec<Chord>,
    /// Node `i` has the children `2i` and `2i + 1`; the second half are the chords' own boxes.
    boxes: Vec<Rect>,
}

impl ChordTree {
    fn new(path: &Path, tolerance: f64) -> Result<Self, Error> {
        let lines = fit::quick(path, tolerance)?.flatten(tolerance)?;
        let chords = lines.contours().flatten();
        let chords: Vec<_> = chords
            .map(|line| Chord {
                start: line.start(),
                end: line.end(),
            })
            .collect();
        let own_box = |chord: &Chord| Rect::at(chord.start).including(chord.end);
        let mut boxes: Vec<_> = chords.iter().chain(&chords).map(own_box).collect();
        for node in (1..chords.len()).rev() {
            boxes[node] = boxes[2 * node].union(boxes[2 * node + 1]);
        }
        Ok(Self { chords, boxes })
    }

    /// The greatest distance from any point of `others` to these chords, or `known` if that is more.
    fn farthest(&self, others: &[Chord], known: f64, tolerance: f64) -> f64 {
        let mut farthest = known;
        let mut hint = 0;
        let mut pieces = Vec::new();
        for other in others {
            let start = self.probe(other.start, hint, farthest + tolerance);
            let end = self.probe(other.end, start.chord, farthest + tolerance);
            hint = end.chord;
            pieces.push((start, end));
            while let Some((start, end)) = pieces.pop() {
                // A search that stopped early gives only an upper bound. Counting that would raise
                // the bar for the next search, and so on, a tolerance at a time.
                for probe in [start, end].into_iter().filter(|probe| probe.is_nearest) {
                    farthest = farthest.max(probe.distance);
                }
                let bound = f64::min(
                    self.chords[start.chord]
                        .distance_to(end.point)
                        .max(start.distance),
                    self.chords[end.chord]
                        .distance_to(start.point)
                        .max(end.distance),
                );
                let middle = start.point.midpoint(end.point);
                if bound > farthest + tolerance && middle != start.point && middle != end.point {
                    let middle = self.probe(middle, start.chord, farthest + tolerance);
                    pieces.extend([(start, middle), (middle, end)]);
                }
            }
        }
        farthest
    }

    /// The chord nearest to `point`, or the first one found within `near_enough`.
    fn probe(&self, point: Point, hint: usize, near_enough: f64) -> Probe {
        let mut best = Probe {
            point,
            chord: hint,
            distance: self.chords[hint].distance_to(point),
            is_nearest: false,
        };
        // Outlines that are alike are walked in step, so the next chord is the likeliest.
        let next = self.chords.len() + (hint + 1) % self.chords.len();
        self.descend(next, &mut best, near_enough);
        self.descend(1, &mut best, near_enough);
        best.is_nearest = best.distance > near_enough;
        best
    }

    fn descend(&self, node: usize, best: &mut Probe, near_enough: f64) {
        if best.distance <= near_enough {
            return;
        }
        if let Some(chord) = node.checked_sub(self.chords.len()) {
            let distance = self.chords[chord].distance_to(best.point);
            if distance < best.distance {
                *best = Probe {
                    chord,
                    distance,
                    ..*best
                };
            }
            return;
        }
        let mut children =
            [2 * node, 2 * node + 1].map(|i| (squared_gap(self.boxes[i], best.point), i));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (squared_gap, child) in children {
            if squared_gap < best.distance * best.distance {
                self.descend(child, best, near_enough);
            }
        }
    }
}

fn squared_gap(bounds: Rect, point: Point) -> f64 {
    let x = (bounds.min.x - point.x)
        .max(point.x - bounds.max.x)
        .max(0.0);
    let y = (bounds.min.y - point.y)
        .max(point.y - bounds.max.y)
        .max(0.0);
    x * x + y * y
}

#[cfg(test)]
mod tests {
    use arcglyph_core::internal::Bezier;
    use arcglyph_font::internal::contours;

    use super::*;
    use crate::Font;
    use crate::lyon_path::math::point;
    use crate::lyon_path::{Polygon, Winding};

    fn polygon(corners: &[[f32; 2]]) -> Path {
        let points: Vec<_> = corners.iter().map(|&[x, y]| point(x, y)).collect();
        let mut path = Path::builder();
        path.add_polygon(Polygon {
            points: &points,
            closed: true,
        });
        path.build()
    }

    fn distance(old: &Path, new: &Path) -> f64 {
        outline_distance(old, new, 0.05).unwrap().unwrap()
    }

    #[test]
    fn direction_and_extra_points_move_nothing() {
        let plain = polygon(&[[0.0, 0.0], [100.0, 0.0], [0.0, 100.0]]);
        let redrawn = polygon(&[
            [50.0, 50.0],
            [100.0, 0.0],
            [30.0, 0.0],
            [0.0, 0.0],
            [0.0, 100.0],
        ]);
        assert!(distance(&plain, &redrawn) < 0.05);
    }

    #[test]
    fn concentric_circles_are_their_radii_apart() {
        let [inner, outer] = [300.0, 307.0].map(|radius| {
            let mut path = Path::builder();
            path.add_circle(point(0.0, 0.0), radius, Winding::Positive);
            path.build()
        });
        assert!((distance(&inner, &outer) - 7.0).abs() < 0.06);
    }

    #[test]
    fn a_long_line_of_text_is_measured_as_closely_as_it_can_be() {
        let [old, new] = [0.0, 20.0].map(|x| polygon(&[[0.0, 0.0], [2e5 + x, 0.0], [0.0, 9.0]]));
        assert!((distance(&old, &new) - 20.0).abs() <= 2.0);
    }

    #[test]
    fn only_two_empty_outlines_have_a_distance() {
        let (empty, ink) = (Path::new(), polygon(&[[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]]));
        assert_eq!(outline_distance(&empty, &empty, 0.1).unwrap(), Some(0.0));
        assert_eq!(outline_distance(&ink, &empty, 0.1).unwrap(), None);
        assert!(outline_distance(&ink, &ink, 0.0).is_err());
    }

    /// `path` with each segment replaced by what `redraw` makes of it.
    fn redrawn(path: &Path, mut redraw: impl FnMut(Bezier) -> [Bezier; 2]) -> Path {
        let mut builder = Path::builder();
        for contour in contours(path) {
            builder.begin(contour[0].start().into());
            for curve in contour.into_iter().flat_map(&mut redraw) {
                let [_, a, b, end] = curve.cubic_points().map(Into::into);
                builder.cubic_bezier_to(a, b, end);
            }
            builder.close();
        }
        builder.build()
    }

    fn glyph(character: char) -> Path {
        let font = Font::from_slice(dejavu::sans::regular(), 0).unwrap();
        font.outline(font.glyph_for(character).unwrap()).unwrap()
    }

    #[test]
    fn splitting_curves_moves_nothing() {
        for path in "@&gS8".chars().map(glyph) {
            let split = redrawn(&path, |curve| curve.split(0.37));
            for tolerance in [0.05, 0.2, 1.0] {
                let distance = outline_distance(&path, &split, tolerance).unwrap().unwrap();
                assert!(distance <= tolerance, "{distance} at {tolerance}");
            }
        }
    }

    #[test]
    fn nudged_curves_agree_with_dense_sampling() {
        let dense = |path: &Path| -> Vec<Chord> {
            let chords = |curve: Bezier| {
                let at = move |step: u8| curve.point_at(f64::from(step) / 48.0);
                (0..48).map(move |step| Chord {
                    start: at(step),
                    end: at(step + 1),
                })
            };
            contours(path)
                .into_iter()
                .flatten()
                .flat_map(chords)
                .collect()
        };
        let farthest = |from: &[Chord], to: &[Chord]| {
            let nearest = |p| to.iter().map(|c| c.distance_to(p)).fold(f64::MAX, f64::min);
            from.iter()
                .map(|chord| nearest(chord.start))
                .fold(0.0, f64::max)
        };
        let mut dice = fastrand::Rng::with_seed(6);
        for path in "oc6".chars().map(glyph) {
            let nudged = redrawn(&path, |curve| {
                let nudge = Point::new(dice.f64() - 0.5, dice.f64() - 0.5) * 6.0;
                let [before, after] = curve.split(0.6);
                let joint = after.start();
                [before, after].map(|part| part.map(|p| if p == joint { p + nudge } else { p }))
            });
            let (old, new) = (dense(&path), dense(&nudged));
            let expected = farthest(&old, &new).max(farthest(&new, &old));
            let measured = outline_distance(&path, &nudged, 0.2).unwrap().unwrap();
            assert!(
                expected > 1.0 && (measured - expected).abs() <= 0.2,
                "{measured} for {expected}"
            );
        }
    }

    #[test]
    fn random_polygons_agree_with_dense_sampling() {
        let sampled = |from: &Path, to: &Path| {
            let [from, to] = [from, to].map(|path| ChordTree::new(path, 1.0).unwrap().chords);
            let steps =
                |c: Chord| (0..=1000).map(move |i| c.start.lerp(c.end, f64::from(i) / 1000.0));
            let nearest = |p| to.iter().map(|c| c.distance_to(p)).fold(f64::MAX, f64::min);
            from.into_iter()
                .flat_map(steps)
                .map(nearest)
                .fold(0.0, f64::max)
        };
        let mut dice = fastrand::Rng::with_seed(5);
        for _ in 0..100 {
            let [a, b] = [(); 2].map(|()| {
                let corners =
                    (0..dice.usize(3..12)).map(|_| [dice.f32() * 100.0, dice.f32() * 100.0]);
                polygon(&corners.collect::<Vec<_>>())
            });
            let expected = f64::max(sampled(&a, &b), sampled(&b, &a));
            assert!((distance(&a, &b) - expected).abs() < 0.1, "{a:?} {b:?}");
        }
    }
}
