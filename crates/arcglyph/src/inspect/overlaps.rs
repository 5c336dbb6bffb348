//! Finds overlapping and opposed contours from the winding number along scanlines.

use alloc::vec::Vec;

use super::finding::{Finding, FindingKind};
use crate::fit::ArcOutline;
use crate::geometry::Point;
use crate::scanline;

/// How many scanlines cross the outline: one every unit or so for a glyph.
const ROWS: f64 = 768.0;
/// Fewer scanlines are used where they would cross more edges than this.
const MAX_CROSSINGS: f64 = 4e6;

/// The points that share a kind of winding number.
#[derive(Default)]
struct Region {
    area: f64,
    /// The patch that each span of the previous row belongs to, and of this row.
    above: Vec<Span>,
    current: Vec<Span>,
    patches: Vec<Patch>,
}

#[derive(Clone, Copy)]
struct Span {
    left: f64,
    right: f64,
    patch: usize,
}

/// Spans of successive rows that touch.
#[derive(Default)]
struct Patch {
    area: f64,
    middles: Vec<Point>,
    left: f64,
    right: f64,
}

impl Region {
    fn add(&mut self, left: f64, right: f64, y: f64, step: f64) {
        self.area += (right - left) * step;
        let next = self.above.partition_point(|span| span.right < left);
        let touching = self.above.get(next).filter(|span| span.left <= right);
        let index = touching.map_or(self.patches.len(), |span| span.patch);
        if touching.is_none() {
            self.patches.push(Patch {
                left,
                right,
                ..Patch::default()
            });
        }
        let patch = &mut self.patches[index];
        patch.area += (right - left) * step;
        patch.middles.push(Point::new(left.midpoint(right), y));
        (patch.left, patch.right) = (patch.left.min(left), patch.right.max(right));
        self.current.push(Span {
            left,
            right,
            patch: index,
        });
    }

    fn end_row(&mut self) {
        core::mem::swap(&mut self.above, &mut self.current);
        self.current.clear();
    }

    /// A finding at the largest patch, ignoring specks and the slivers where contours only touch.
    fn finding(&self, kind: FindingKind, unit: f64) -> Option<Finding> {
        let is_solid = |patch: &&Patch| {
            let height = patch.middles[patch.middles.len() - 1].y - patch.middles[0].y;
            let extent = libm::hypot(height, patch.right - patch.left);
            // At least four units square, and on average half a unit thick.
            patch.area >= 16.0 * unit * unit && patch.area >= extent * unit / 2.0
        };
        let largest = self
            .patches
            .iter()
            .filter(is_solid)
            .max_by(|a, b| a.area.total_cmp(&b.area))?;
        let middle = largest.middles[largest.middles.len() / 2];
        Some(Finding::new(kind, middle, self.area))
    }
}

/// At most one finding of each kind for an outline of lines. `unit` is a thousandth of the em.
pub(super) fn find(lines: &ArcOutline, unit: f64, findings: &mut Vec<Finding>) {
    let [mut doubled, mut positive, mut negative] = core::array::from_fn(|_| Region::default());
    let (step, rows) = scanlines(lines);
    for (y, mut crossings) in rows {
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for pair in crossings.windows(2) {
            let ((left, direction), (right, _)) = (pair[0], pair[1]);
            winding += direction;
            if winding != 0 && left < right {
                let signed = if winding > 0 {
                    &mut positive
                } else {
                    &mut negative
                };
                signed.add(left, right, y, step);
                if winding.abs() > 1 {
                    doubled.add(left, right, y, step);
                }
            }
        }
        [&mut doubled, &mut positive, &mut negative]
            .into_iter()
            .for_each(Region::end_row);
    }
    // Formats differ on which way round is right, so the larger part is taken to be.
    let lesser = if positive.area < negative.area {
        positive
    } else {
        negative
    };
    findings.extend(doubled.finding(FindingKind::Overlap, unit));
    findings.extend(lesser.finding(FindingKind::Opposed, unit));
}

/// Whether an outline of lines covers a point.
pub(super) fn covers(lines: &ArcOutline, point: Point) -> bool {
    let crossings = lines
        .arcs()
        .flat_map(|line| scanline::crossings(line.start() - point, line.end() - point, 1));
    crossings
        .filter(|crossing| crossing.x < 0.0)
        .map(|crossing| crossing.winding)
        .sum::<i32>()
        != 0
}

/// A scanline's height, and where each edge crosses it and in which direction.
type Row = (f64, Vec<(f64, i32)>);

/// Evenly spaced scanlines, and the distance between them.
fn scanlines(lines: &ArcOutline) -> (f64, Vec<Row>) {
    let heights = || lines.arcs().map(|line| line.start().y);
    let bottom = heights().fold(f64::INFINITY, f64::min);
    let height = heights().fold(f64::NEG_INFINITY, f64::max) - bottom;
    if height <= 0.0 {
        return (0.0, Vec::new());
    }
    let travel: f64 = lines
        .arcs()
        .map(|line| (line.end().y - line.start().y).abs())
        .sum();
    let count = libm::floor((MAX_CROSSINGS * height / travel).clamp(1.0, ROWS));
    let step = height / count;
    let mut rows: Vec<Row> = (0..count as usize)
        .map(|i| (bottom + (i as f64 + 0.5) * step, Vec::new()))
        .collect();
    for line in lines.arcs() {
        let [start, end] =
            [line.start(), line.end()].map(|p| Point::new(p.x, (p.y - bottom) / step - 0.5));
        for crossing in scanline::crossings(start, end, rows.len()) {
            rows[crossing.row].1.push((crossing.x, crossing.winding));
        }
    }
    (step, rows)
}
