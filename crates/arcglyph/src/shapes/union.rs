//! Removes the overlaps of arcs.
//!
//! The arcs become fine chords on the rasterizer's grid, where its exact tests tell which parts bound
//! the fill. Those are welded into loops, and each run of chords becomes a part of its arc again.

use alloc::vec::Vec;

use arcglyph_core::lanes::{Chain, widest_level};
use arcglyph_core::{Arc, Chords, Point};
use libm::round;

use super::weld::{self, Edge, Vertex, WELD_STEPS};
use crate::Error;
use crate::coverage::{GRID, Overlaps, RANGE};
use crate::fit::ArcOutline;
use crate::limits::{Limit, MAX_CHORDS};

/// How far chords stray from their arcs, in grid steps. An outline spans at least 4.8 million steps, so
/// this is under 1/75,000 of its size, and a circle takes at most 600 chords.
const CHORD_STEPS: f64 = 64.0;

/// Where an outline's chords are snapped to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    origin: Point,
    /// The distance between grid points.
    step: f64,
    /// How far chords may stray from their arcs.
    chord_error: f64,
}

impl Grid {
    /// The most steps that a point may lie from the grid's origin.
    pub const REACH: f64 = 0.99 * RANGE as f64 * GRID as f64;

    pub fn new(step: f64, chord_error: f64) -> Self {
        Self {
            origin: Point::default(),
            step,
            chord_error,
        }
    }

    /// The finest grid that holds `outline` and whose step is a power of two. Whole coordinates then lie on
    /// it, and edges that abut in a font do so exactly.
    pub fn around(outline: &ArcOutline) -> Self {
        let bounds = outline.bounds().unwrap_or_default();
        let middle = bounds.min.midpoint(bounds.max);
        // No step is finer than `f64` can tell apart out there.
        let least = (middle.x.abs().max(middle.y.abs()) * 1e-14).max(1e-150);
        let wanted = bounds.width().max(bounds.height()) / 2.0 / Self::REACH;
        let step = libm::scalbn(1.0, libm::ilogb(wanted.max(least)) + 1);
        Self {
            origin: Point::new(round(middle.x / step), round(middle.y / step)) * step,
            step,
            chord_error: CHORD_STEPS * step,
        }
    }

    /// Detail that is smaller than this is not kept.
    pub fn precision(&self) -> f64 {
        self.chord_error
    }

    #[inline]
    fn snap(&self, point: Point) -> Vertex {
        // Adding this and taking it away rounds an `f64` to a whole number.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let steps = (point - self.origin) * (1.0 / self.step);
        [steps.x, steps.y].map(|value| (value + ROUNDER - ROUNDER) as i32)
    }

    fn point(&self, [x, y]: Vertex) -> Point {
        self.origin + Point::new(x.into(), y.into()) * self.step
    }

    /// The contours around the points whose winding `fills` takes.
    pub fn boundary(
        &self,
        outline: &ArcOutline,
        fills: impl Fn(i32) -> bool,
    ) -> Result<ArcOutline, Error> {
        let chords = self.chords(outline)?;
        if chords.chain.len == 0 {
            return Ok(ArcOutline::default());
        }
        let vertex = |point: Point<f32>| [point.x, point.y].map(|value| (value * GRID) as i32);
        let parts = Overlaps::default().boundary(widest_level(), &chords.chain, fills)?;
        let edges = parts.iter().map(|part| Edge {
            start: vertex(part.start),
            end: vertex(part.end),
            arc: chords.arc_of_link[part.chord],
        });
        let loops = weld::loops(edges.collect())?.into_iter();
        let contours = loops
            .filter(|edges| !self.is_sliver(edges, &chords.arcs))
            .map(|edges| self.contour(edges, &chords.arcs));
        Ok(ArcOutline::from_contours(
            contours.collect::<Result<Vec<_>, _>>()?,
        ))
    }

    fn chords(&self, outline: &ArcOutline) -> Result<SnappedChords, Error> {
        let mut all = SnappedChords::default();
        let mut ends = Vec::new();
        for contour in outline.contours() {
            let start = self.snap(contour[0].start());
            ends.clear();
            for (arc, next) in contour.iter().zip(contour.iter().cycle().skip(1)) {
                let gap = (arc.end() != next.start()).then(|| Arc::line(arc.end(), next.start()));
                for arc in [*arc].into_iter().chain(gap.transpose()?) {
                    for end in arc.flatten(self.chord_error, Chords::Inscribed)? {
                        let end = self.snap(end);
                        if ends.last().map_or(start, |&(last, _)| last) != end {
                            ends.push((end, all.arcs.len() as u32));
                        }
                    }
                    all.arcs.push(arc);
                }
                if all.chain.len + ends.len() > MAX_CHORDS {
                    return Err(Limit::Chords.into());
                }
            }
            // Fewer chords enclose nothing.
            if ends.len() >= 3 {
                all.add_contour(start, &ends);
            }
        }
        if all.chain.len > 0 {
            all.chain.pad();
        }
        Ok(all)
    }

    /// Whether a loop is no wider than the error of its chords, and so may be made of that alone.
    fn is_sliver(&self, edges: &[Edge], arcs: &[Arc]) -> bool {
        let (mut twice_area, mut room) = (0, 0.0);
        for edge in edges {
            let ([x0, y0], [x1, y1]) = (edge.start, edge.end);
            twice_area += i128::from(x0) * i128::from(y1) - i128::from(x1) * i128::from(y0);
            let width = match arcs[edge.arc as usize].is_line() {
                true => f64::from(WELD_STEPS),
                false => f64::from(WELD_STEPS) + self.chord_error / self.step,
            };
            room += width * edge.step().length();
        }
        twice_area.abs() as f64 <= room
    }

    /// Makes one arc of each run of edges that came from one, and one line of lines that go straight on.
    fn contour(&self, mut edges: Vec<Edge>, arcs: &[Arc]) -> Result<Vec<Arc>, Error> {
        let arc_of = |edge: &Edge| &arcs[edge.arc as usize];
        let goes_on = |a: &Edge, b: &Edge| {
            let are_lines = arc_of(a).is_line() && arc_of(b).is_line();
            (a.arc == b.arc || (are_lines && a.step().cross(b.step()) == 0.0))
                && a.step().dot(b.step()) > 0.0
        };
        let last = edges.len() - 1;
        let first =
            (0..=last).find(|&index| !goes_on(&edges[(index + last) % (last + 1)], &edges[index]));
        edges.rotate_left(first.unwrap_or(0));
        let runs: Vec<_> = edges.chunk_by(goes_on).collect();

        // An arc's own end, or the true crossing of two, is more precise than its grid point.
        let joint = |before: &[Edge], after: &[Edge]| {
            let [a, b] = [&before[before.len() - 1], &after[0]].map(arc_of);
            [a.end(), a.start(), b.start(), b.end()]
                .into_iter()
                .find(|&point| self.snap(point) == after[0].start)
                .unwrap_or_else(|| {
                    let span = |run: &[Edge]| {
                        self.point(run[0].start)
                            .distance(self.point(run[run.len() - 1].end))
                    };
                    let (near, room) = (
                        self.point(after[0].start),
                        span(before).min(span(after)) / 4.0,
                    );
                    crossing([a, b], near, self.step)
                        .filter(|point| point.distance(near) < room)
                        .unwrap_or(near)
                })
        };
        let mut start = joint(runs[runs.len() - 1], runs[0]);
        let pairs = runs.iter().zip(runs.iter().cycle().skip(1));
        pairs
            .map(|(run, next)| {
                let (arc, end) = (arc_of(&run[0]), joint(run, next));
                let start = core::mem::replace(&mut start, end);
                // The parts of an arc of at most a semicircle all head along its chord.
                match (end - start).dot(arc.end() - arc.start()) < 0.0 {
                    true => part_of(&arc.reversed(), start, end),
                    false => part_of(arc, start, end),
                }
            })
            .collect()
    }
}

#[derive(Default)]
struct SnappedChords {
    chain: Chain,
    /// The outline's arcs, and the lines that close any gaps.
    arcs: Vec<Arc>,
    arc_of_link: Vec<u32>,
}

impl SnappedChords {
    fn add_contour(&mut self, start: Vertex, ends: &[(Vertex, u32)]) {
        let point = |[x, y]: Vertex| Point::new(x as f32 / GRID, y as f32 / GRID);
        if self.chain.len == 0 {
            self.chain.restart(point(start));
        } else {
            self.chain.push(point(start), 0.0);
            self.arc_of_link.push(0);
        }
        for &(end, arc) in ends {
            self.chain.push(point(end), 1.0);
            self.arc_of_link.push(arc);
        }
    }
}

/// Where the circles of two arcs cross, by Newton's method from a point that is `near`. There is none if
/// it does not settle well within `step`, as where they only graze.
fn crossing(arcs: [&Arc; 2], near: Point, step: f64) -> Option<Point> {
    const MOST_TRIES: usize = 4;
    let frames = arcs.map(|arc| {
        (
            arc.middle(),
            arc.tangent_at(0.0).turned_left(),
            arc.curvature(),
        )
    });
    let mut point = near;
    for _ in 0..MOST_TRIES {
        // This is zero on a circle and grows as the distance from it does, and needs no centre.
        let [(a, a_slope), (b, b_slope)] = frames.map(|(middle, left, curvature)| {
            let offset = point - middle;
            (
                left.dot(offset) + curvature / 2.0 * offset.dot(offset),
                left + offset * curvature,
            )
        });
        let correction = (b_slope * a - a_slope * b).turned_left() * (1.0 / a_slope.cross(b_slope));
        point = point + correction;
        if correction.length() < step / 64.0 {
            return Some(point);
        }
    }
    None
}

/// The arc that bends as `arc` does, between two points that are on it or very near.
pub(super) fn part_of(arc: &Arc, start: Point, end: Point) -> Result<Arc, Error> {
    if (start, end) == (arc.start(), arc.end()) {
        return Ok(*arc);
    }
    let half_chord = start.distance(end) / 2.0;
    let sine = half_chord * arc.curvature();
    // Near a semicircle the chord says little of the sagitta, which is then measured.
    let sagitta = match sine.abs() < 0.9 {
        true => half_chord * sine / (1.0 + libm::sqrt(1.0 - sine * sine)),
        false => arc
            .distance_to(start.midpoint(end))
            .min(half_chord)
            .copysign(sine),
    };
    Ok(Arc::new(start, end, sagitta)?)
}
