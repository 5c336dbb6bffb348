//! The arcs that truly bound a fill.
//!
//! Overlap removal tells which parts of the chords have a weight. Where two contours abut, it can
//! leave both edges standing, as they cancel in any sum of areas. They would show in a distance
//! field, so they are dropped here. What remains is joined up again into parts of the arcs.

use arcglyph_core::{Arc, Point};

use crate::Error;
use crate::coverage::{BoundaryEdge, GRID, Tracer};
use crate::limits::{Limit, MAX_OVERLAP_TESTS};

/// Edges within this distance are taken to have coincided before they were rounded to the grid.
const NEAR: f32 = 4.0 / GRID;

pub(crate) struct Boundary {
    pub arcs: Vec<Arc>,
    /// Chords and their weights, which together are closed.
    pub lines: Vec<(Point, Point, i32)>,
    /// No gap that rounding has left between the lines of a seam is this wide.
    pub seam_width: f64,
}

impl Boundary {
    /// The boundary whose `edges` `tracer` has just found, at `zoom` times its size.
    pub fn of(tracer: &Tracer, edges: &[BoundaryEdge], zoom: f64) -> Result<Self, Error> {
        let unzoomed =
            |point: Point<f32>| Point::new(f64::from(point.x) / zoom, f64::from(point.y) / zoom);
        let lines = edges
            .iter()
            .map(|s| (unzoomed(s.start), unzoomed(s.end), s.weight))
            .collect();
        let mut exposed = without_seams(edges)?.into_iter().peekable();

        let (chain, chord_counts) = tracer.arcs();
        let (mut arcs, mut chords_so_far) = (Vec::new(), 0);
        for (index, &count) in chord_counts.iter().enumerate() {
            chords_so_far += count as usize;
            let chord = unzoomed(chain.chords.vertex(index))
                .distance(unzoomed(chain.chords.vertex(index + 1)));
            let bulge = f64::from(chain.bulge[index]);
            while let Some(BoundaryEdge { start, mut end, .. }) =
                exposed.next_if(|s| s.chord < chords_so_far)
            {
                while let Some(next) =
                    exposed.next_if(|s| s.chord < chords_so_far && s.start == end)
                {
                    end = next.end;
                }
                let (start, end) = (unzoomed(start), unzoomed(end));
                if start != end {
                    // The part lies on the whole arc's circle, so the sine of its half angle is the
                    // whole's times the ratio of their chords.
                    let length = start.distance(end);
                    let sine = 2.0 * bulge / (1.0 + bulge * bulge) * (length / chord).min(1.0);
                    arcs.push(Arc::new(
                        start,
                        end,
                        length / 2.0 * sine / (1.0 + (1.0 - sine * sine).sqrt()),
                    )?);
                }
            }
        }
        Ok(Self {
            arcs,
            lines,
            seam_width: f64::from(NEAR) / zoom,
        })
    }
}

/// Where another edge lies along one: from, to (in shares of the one), and its weight that way.
type Cover = (f32, f32, i32);

/// The parts of `edges` where the weights of all that lie along them do not cancel.
fn without_seams(edges: &[BoundaryEdge]) -> Result<Vec<BoundaryEdge>, Limit> {
    let mut covers = find_covers(edges)?;
    covers.sort_unstable_by_key(|&(index, _)| index);
    let mut covers = covers.chunk_by(|a, b| a.0 == b.0).peekable();

    let mut exposed = Vec::with_capacity(edges.len());
    let mut expose = |edge: BoundaryEdge| {
        // Rounding leaves specks where three edges met in a point.
        if edge.start.distance(edge.end) > 2.0 * NEAR {
            exposed.push(edge);
        }
    };
    for (index, &edge) in edges.iter().enumerate() {
        let Some(covers) = covers.next_if(|covers| covers[0].0 == index) else {
            expose(edge);
            continue;
        };
        let changes = covers
            .iter()
            .flat_map(|&(_, (from, to, weight))| [(from, weight), (to, -weight)]);
        let mut changes: Vec<_> = changes.chain([(1.0, 0)]).collect();
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut from, mut weight) = (0.0, edge.weight);
        for (to, change) in changes {
            let [start, end] = [from, to].map(|t| edge.start.lerp(edge.end, t));
            if weight != 0 {
                expose(BoundaryEdge { start, end, ..edge });
            }
            (from, weight) = (to, weight + change);
        }
    }
    Ok(exposed)
}

/// Sweeps the edges from left to right, comparing those whose boxes are near.
fn find_covers(edges: &[BoundaryEdge]) -> Result<Vec<(usize, Cover)>, Limit> {
    let span = |a: f32, b: f32| (a.min(b) - NEAR, a.max(b) + NEAR);
    let boxes = edges
        .iter()
        .map(|s| (span(s.start.x, s.end.x), span(s.start.y, s.end.y)));
    let mut boxes: Vec<_> = boxes.enumerate().collect();
    boxes.sort_unstable_by(|(_, (a, _)), (_, (b, _))| a.0.total_cmp(&b.0));

    let (mut covers, mut tests) = (Vec::new(), 0);
    for (position, &(a, ((_, right), (top, bottom)))) in boxes.iter().enumerate() {
        for &(b, (_, rows)) in boxes[position + 1..]
            .iter()
            .take_while(|(_, (columns, _))| columns.0 <= right)
        {
            tests += 1;
            if rows.0 <= bottom && rows.1 >= top {
                // Comparing the edges themselves is about this much dearer than comparing boxes.
                tests += 16;
                covers.extend(cover(&edges[a], &edges[b]).map(|cover| (a, cover)));
                covers.extend(cover(&edges[b], &edges[a]).map(|cover| (b, cover)));
            }
        }
        if tests > MAX_OVERLAP_TESTS {
            return Err(Limit::OverlapTests);
        }
    }
    Ok(covers)
}

fn cover(edge: &BoundaryEdge, other: &BoundaryEdge) -> Option<Cover> {
    let along = edge.end - edge.start;
    let [start, end] = [other.start, other.end].map(|point| {
        let offset = point - edge.start;
        Point::new(
            along.dot(offset) / along.dot(along),
            along.cross(offset) / along.length(),
        )
    });
    let (from, to) = (start.x.min(end.x).max(0.0), start.x.max(end.x).min(1.0));
    let is_near = |t: f32| start.lerp(end, (t - start.x) / (end.x - start.x)).y.abs() <= NEAR;
    let weight = if end.x > start.x {
        other.weight
    } else {
        -other.weight
    };
    (from < to && is_near(from) && is_near(to)).then_some((from, to, weight))
}
