//! Offsets an outline that has no overlaps.
//!
//! Each arc sweeps a sector as it moves, and each corner that opens sweeps a wedge. The raw offset made here
//! winds once more around each of those than the outline does (or once less, going inward), so the result is
//! where it winds at all. Two details keep that true where counters close up. A corner that closes is
//! passed through, and an arc stops at its centre: every point beyond is nearer to some other part.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Point};

use super::union::part_of;
use super::{Grid, Join};
use crate::Error;
use crate::fit::ArcOutline;

/// The longest mitre, in offsets. It is SVG's default, and keeps corners of 29° or more.
const MITER_LIMIT: f64 = 4.0;

/// The cosine of a turn so near a half turn that rounding may have put it on the wrong side.
const CUSP: f64 = -0.999;

/// An arc that is shorter than this many times the precision has no direction to be trusted for a mitre.
const SHORTEST_MITRED: f64 = 4.0;

pub(super) fn of_clean(
    outline: &ArcOutline,
    distance: f64,
    join: Join,
) -> Result<ArcOutline, Error> {
    if distance == 0.0 {
        return Ok(outline.clone());
    }
    let offset = Offset {
        distance,
        join,
        precision: Grid::around(outline).precision(),
    };
    let contours = outline.contours().map(|arcs| offset.contour(arcs));
    where_wound(contours.collect::<Result<_, _>>()?)
}

/// The boundary of the points that `contours` wind around anticlockwise. Lines close their gaps.
pub(super) fn where_wound(contours: Vec<Vec<Arc>>) -> Result<ArcOutline, Error> {
    let raw = ArcOutline::from_contours(contours);
    Grid::around(&raw).boundary(&raw, |winding| winding > 0)
}

struct Offset {
    /// To the right of the arcs.
    distance: f64,
    join: Join,
    precision: f64,
}

/// Two arcs' meeting point, and their directions there.
struct Corner {
    at: Point,
    before: Point,
    after: Point,
}

impl Offset {
    fn contour(&self, arcs: &[Arc]) -> Result<Vec<Arc>, Error> {
        let arcs = self.without_specks(arcs)?;
        let moved = arcs.iter().map(|arc| self.moved(arc));
        let moved = moved.collect::<Result<Vec<_>, _>>()?;
        let next = |index: usize| (index + 1) % arcs.len();
        let corner = |index: usize| Corner {
            at: arcs[index].end(),
            before: arcs[index].tangent_at(1.0),
            after: arcs[next(index)].tangent_at(-1.0),
        };
        let meeting = |index| self.meeting(&corner(index), [&moved[index], &moved[next(index)]]);

        let mut raw = Vec::new();
        let mut start = arcs.len().checked_sub(1).and_then(meeting);
        for (index, arc) in moved.iter().enumerate() {
            let end = meeting(index);
            raw.push(part_of(
                arc,
                start.unwrap_or(arc.start()),
                end.unwrap_or(arc.end()),
            )?);
            if end.is_none() {
                self.add_join(&corner(index), &mut raw)?;
            }
            start = end;
        }
        Ok(raw)
    }

    /// Lets each arc that is too short for a mitre be taken in by the next.
    fn without_specks(&self, arcs: &[Arc]) -> Result<Vec<Arc>, Error> {
        let shortest = SHORTEST_MITRED * self.precision;
        let last = arcs.iter().rposition(|arc| arc.chord_length() >= shortest);
        let Some(last) = last.filter(|_| self.join == Join::Miter) else {
            return Ok(arcs.to_vec());
        };
        let (mut kept, mut start) = (Vec::new(), arcs[last].end());
        for arc in arcs[last + 1..].iter().chain(&arcs[..=last]) {
            if start.distance(arc.end()).max(arc.chord_length()) >= shortest {
                kept.push(part_of(arc, start, arc.end())?);
                start = arc.end();
            }
        }
        Ok(kept)
    }

    /// From a point with this direction of travel to its offset.
    fn normal(&self, direction: Point) -> Point {
        direction.turned_left() * -self.distance
    }

    /// The arc's offset, or its centre as a line of no length if the offset would pass that.
    fn moved(&self, arc: &Arc) -> Result<Arc, Error> {
        let toward_centre = self.distance * arc.curvature();
        let [start, end] = [-1.0, 1.0].map(|u| self.normal(arc.tangent_at(u)));
        if toward_centre >= 1.0 {
            let centre = arc.start() + start * (1.0 / toward_centre);
            return Ok(Arc::line(centre, centre)?);
        }
        let (start, end) = (arc.start() + start, arc.end() + end);
        let most = start.distance(end) / 2.0;
        let sagitta = (arc.sagitta() * (1.0 - toward_centre)).min(most).max(-most);
        Ok(Arc::new(start, end, sagitta)?)
    }

    /// Where two offset arcs can simply be made to meet, if the corner is too slight to need a join.
    fn meeting(&self, corner: &Corner, moved: [&Arc; 2]) -> Option<Point> {
        let cosine = corner.before.dot(corner.after);
        // How far each end must slide along its tangent. That takes it `slide² · curvature / 2` off its arc.
        let slide = self.distance.abs() * corner.before.distance(corner.after) / 2.0;
        let stays_near = |curvature: f64| slide * slide * curvature.abs() <= self.precision;
        let has_room = |arc: &&Arc| 4.0 * slide < arc.chord_length() && stays_near(arc.curvature());
        (cosine > 0.9 && stays_near(1.0 / self.distance) && moved.iter().all(has_room))
            .then(|| corner.at + self.normal(corner.before + corner.after) * (1.0 / (1.0 + cosine)))
    }

    fn add_join(&self, corner: &Corner, raw: &mut Vec<Arc>) -> Result<(), Error> {
        let &Corner { at, before, after } = corner;
        let (start, end) = (at + self.normal(before), at + self.normal(after));
        let (cosine, radius) = (before.dot(after), self.distance.abs());
        if cosine > 0.0 && start.distance(end) <= self.precision {
            return Ok(());
        }
        if self.distance * before.cross(after) <= 0.0 && cosine > CUSP {
            raw.push(Arc::line(at, at)?);
            return Ok(());
        }
        let outward = match cosine > 0.0 {
            true => self.normal(before + after),
            false => before - after,
        };
        let outward = outward * (1.0 / outward.length());
        if self.join == Join::Round || cosine <= CUSP {
            let middle = at + outward * radius;
            for (from, to) in [(start, middle), (middle, end)] {
                let sagitta = radius - at.distance(from.midpoint(to));
                let sagitta = sagitta.min(from.distance(to) / 2.0).max(0.0);
                raw.push(Arc::new(from, to, sagitta.copysign(-self.distance))?);
            }
            return Ok(());
        }
        // Both sides run on along their tangents, until they meet or reach the limit.
        let to_tip = radius * before.cross(after).abs() / (1.0 + cosine);
        let to_limit =
            (MITER_LIMIT * radius - (start - at).dot(outward)) / before.dot(outward).abs();
        let length = to_tip.min(to_limit);
        let tip = start + before * length;
        let other_tip = if to_tip <= to_limit {
            tip
        } else {
            end - after * length
        };
        raw.extend([Arc::line(start, tip)?, Arc::line(other_tip, end)?]);
        Ok(())
    }
}
