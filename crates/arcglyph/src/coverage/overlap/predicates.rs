//! Exact tests on vertices, with no ties.
//!
//! Fonts are full of shared edges and of vertices that lie on edges. To spare each such case its own
//! handling, every vertex is taken to be nudged an infinitely small way in a direction that is a
//! hash of its index. No three vertices are then in line, and any two chords either cross or do not. The
//! nudges move no area. This is Edelsbrunner and Mücke's simulation of simplicity, with hashed
//! directions in place of their ordered ones.

use core::ops::Range;

use arcglyph_core::Point;
use arcglyph_core::lanes::Chain;

use crate::coverage::grid::GRID;

/// Stands for the size of a nudge: far below the least cross product of grid points.
const INFINITESIMAL: f64 = 1e-40;

pub(super) struct Vertices<'a> {
    chain: &'a Chain,
    contours: &'a [Range<usize>],
}

/// Where a chord passes the line through another.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub along: f64,
    /// 1 towards the other's higher winding, and -1 towards its lower.
    pub change: i32,
}

impl<'a> Vertices<'a> {
    #[inline(always)]
    pub fn new(chain: &'a Chain, contours: &'a [Range<usize>]) -> Self {
        Self { chain, contours }
    }

    #[inline(always)]
    pub fn chain(&self) -> &'a Chain {
        self.chain
    }

    /// Positive if `point` is on the side of the lower winding of the line from `start` to `end`.
    /// It is zero only if two of them are the same vertex.
    #[inline(always)]
    pub fn side(&self, start: usize, end: usize, point: usize) -> f64 {
        // Grid points have 24 bits, so their products are exact.
        let (line, to_point) = (
            self.at(end) - self.at(start),
            self.at(point) - self.at(start),
        );
        let side = line.cross(to_point);
        if side != 0.0 {
            side
        } else {
            self.nudged_side([start, end, point], line, to_point)
        }
    }

    #[cold]
    fn nudged_side(&self, vertices: [usize; 3], line: Point, to_point: Point) -> f64 {
        let [start, end, point] = vertices.map(|vertex| self.nudge(vertex));
        let (line_nudge, point_nudge) = (end - start, point - start);
        let first_order = line.cross(point_nudge) + line_nudge.cross(to_point);
        if first_order != 0.0 {
            return first_order * INFINITESIMAL;
        }
        line_nudge.cross(point_nudge) * INFINITESIMAL * INFINITESIMAL
    }

    /// Whether two chords are the first and the last of one contour.
    #[inline]
    pub fn close_a_contour(&self, a: usize, b: usize) -> bool {
        let (first, end) = (a.min(b), a.max(b) + 1);
        self.chain.weight[end] == 0.0 && self.first_of_contour_ending_at(end) == first
    }

    #[inline]
    fn first_of_contour_ending_at(&self, vertex: usize) -> usize {
        self.contours[self.contours.partition_point(|chords| chords.end < vertex)].start
    }

    /// Whether `vertex` has a greater y than `other`.
    #[inline(always)]
    pub fn is_below(&self, vertex: usize, other: usize) -> bool {
        let (y, other_y) = (self.chain.y[vertex], self.chain.y[other]);
        if y != other_y {
            y > other_y
        } else {
            self.nudge(vertex).y > self.nudge(other).y
        }
    }

    #[inline(always)]
    pub fn passage(&self, chord: usize, other: usize) -> Option<Passage> {
        let before = self.side(other, other + 1, chord);
        let after = self.side(other, other + 1, chord + 1);
        (before * after < 0.0).then(|| Passage {
            along: before / (before - after),
            change: if before > 0.0 { 1 } else { -1 },
        })
    }

    /// The grid point nearest to the share `along` of `chord`.
    #[inline(always)]
    pub fn point_along(&self, chord: usize, along: f64) -> Point<f32> {
        // The last bit of an `f64` this large is one grid step, so adding it and taking it away
        // again rounds to the grid.
        const ROUNDER: f64 = (3u64 << 51) as f64 / GRID as f64;
        let point = self.at(chord).lerp(self.at(chord + 1), along);
        Point::new(
            (point.x + ROUNDER - ROUNDER) as f32,
            (point.y + ROUNDER - ROUNDER) as f32,
        )
    }

    #[inline(always)]
    fn at(&self, vertex: usize) -> Point {
        Point::new(self.chain.x[vertex].into(), self.chain.y[vertex].into())
    }

    /// The direction in which a vertex is nudged. Its coordinates are whole numbers of 24 bits, so
    /// that products with them are exact too.
    #[inline]
    fn nudge(&self, mut vertex: usize) -> Point {
        // A contour's last vertex is its first.
        if self.chain.weight[vertex] == 0.0 {
            vertex = self.first_of_contour_ending_at(vertex);
        }
        // The multipliers are SplitMix64's. Any that scatter neighbouring indices would do.
        let mut hash = (vertex as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        hash = (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        hash ^= hash >> 32;
        Point::new((hash >> 40) as i32 as f64, (hash & 0xff_ffff) as i32 as f64)
    }
}
