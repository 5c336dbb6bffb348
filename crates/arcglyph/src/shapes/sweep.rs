//! Thickens an outline along one axis only, as a flat pen would.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Point};

use super::offset::where_wound;
use super::union::part_of;
use crate::Error;
use crate::fit::ArcOutline;

/// Moves each edge of an outline without overlaps by `distance`, along the unit step `axis` or against
/// it, whichever is outward. As in `offset.rs`, the result is where the moved edges wind.
pub(super) fn along(outline: &ArcOutline, axis: Point, distance: f64) -> Result<ArcOutline, Error> {
    if distance == 0.0 {
        return Ok(outline.clone());
    }
    let mut contours = Vec::new();
    for arcs in outline.contours() {
        let mut raw = Vec::new();
        for arc in arcs {
            let ends: Vec<_> = [Some(arc.start()), turning_point(arc, axis), Some(arc.end())]
                .into_iter()
                .flatten()
                .collect();
            for pair in ends.windows(2) {
                let part = part_of(arc, pair[0], pair[1])?;
                let shift = axis * (distance * axis.cross(pair[1] - pair[0]).signum());
                let (start, end) = (pair[0] + shift, pair[1] + shift);
                let most = start.distance(end) / 2.0;
                raw.push(Arc::new(start, end, part.sagitta().min(most).max(-most))?);
            }
        }
        contours.push(raw);
    }
    where_wound(contours)
}

/// The point between an arc's ends where it runs along `axis`.
fn turning_point(arc: &Arc, axis: Point) -> Option<Point> {
    let [first, last] = [-1.0, 1.0].map(|u| axis.cross(arc.tangent_at(u)));
    if first * last >= 0.0 {
        return None;
    }
    // The tangent of half the angle from the chord to the axis, over that of half the angle to an end.
    let chord = arc.end() - arc.start();
    let axis = axis * axis.dot(chord).signum();
    let half_turn = axis.cross(chord) / (chord.length() + axis.dot(chord));
    let u = half_turn * chord.length() / (2.0 * arc.sagitta());
    (u.abs() < 1.0).then(|| arc.point_at(u))
}
