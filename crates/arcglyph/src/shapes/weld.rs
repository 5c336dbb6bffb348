//! Joins the edges that bound a fill into loops, and closes the seams among them.
//!
//! Where two contours abut, both edges still stand, along each other or a rounding error apart. So
//! vertices that are very near become one, an edge is bent through any vertex that is very near it, and
//! edges that then run against each other cancel. As many edges enter each vertex as leave it, and none of
//! these steps changes that, so every loop closes.

use alloc::vec::Vec;

use arcglyph_core::Point;

use crate::limits::{Limit, MAX_OVERLAP_TESTS};

/// Points within this many grid steps are taken to have coincided before they were rounded.
pub(super) const WELD_STEPS: i32 = 4;

/// x and y in grid steps.
pub(super) type Vertex = [i32; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub start: Vertex,
    pub end: Vertex,
    /// Which arc it is a chord of.
    pub arc: u32,
}

impl Edge {
    pub fn step(&self) -> Point {
        step(self.start, self.end)
    }
}

fn step([x0, y0]: Vertex, [x1, y1]: Vertex) -> Point {
    Point::new((x1 - x0).into(), (y1 - y0).into())
}

/// The closed loops of `edges`, which have the fill on their left, in the order of their first edges.
pub(super) fn loops(mut edges: Vec<Edge>) -> Result<Vec<Vec<Edge>>, Limit> {
    let mut vertices = Vertices::of(&edges);
    vertices.bridge(&mut edges)?;
    let edges = vertices.merge(edges)?;
    let edges = vertices.split(&edges)?;
    link(&without_opposites(edges), &mut vertices.work)
}

/// Counts comparisons against their limit.
struct Work(u64);

impl Work {
    fn add(&mut self, tests: usize) -> Result<(), Limit> {
        self.0 += tests as u64;
        match self.0 > MAX_OVERLAP_TESTS {
            true => Err(Limit::OverlapTests),
            false => Ok(()),
        }
    }
}

struct Vertices {
    /// From left to right.
    sorted: Vec<Vertex>,
    work: Work,
}

impl Vertices {
    fn of(edges: &[Edge]) -> Self {
        let mut sorted: Vec<_> = edges.iter().map(|edge| edge.start).collect();
        sorted.sort_unstable_by_key(|&vertex| order(vertex));
        Self {
            sorted,
            work: Work(0),
        }
    }

    /// Where three chords cross within a step or so, rounding can put the crossings out of order, and leave
    /// an edge that ends beside the start of the next. This adds the edges that are then missing.
    fn bridge(&mut self, edges: &mut Vec<Edge>) -> Result<(), Limit> {
        let mut ends: Vec<_> = edges.iter().map(|edge| (edge.end, edge.arc)).collect();
        ends.sort_unstable_by_key(|&(end, arc)| (order(end), arc));
        let (mut starts, mut loose_starts) = (self.sorted.iter().copied().peekable(), Vec::new());
        ends.retain(|&(end, _)| {
            loose_starts.extend(core::iter::from_fn(|| starts.next_if(|&start| start < end)));
            starts.next_if_eq(&end).is_none()
        });
        loose_starts.extend(starts);

        self.work.add(ends.len().saturating_mul(ends.len()))?;
        for &(start, arc) in &ends {
            let distance = |&index: &usize| step(start, loose_starts[index]).length().to_bits();
            if let Some(nearest) = (0..loose_starts.len()).min_by_key(distance) {
                let end = loose_starts.swap_remove(nearest);
                edges.push(Edge { start, end, arc });
                self.sorted.push(start);
            }
        }
        if !ends.is_empty() {
            self.sorted.sort_unstable();
        }
        self.sorted.dedup();
        Ok(())
    }

    /// Puts each vertex in the place of an earlier one that is near, and drops the edges that vanish.
    fn merge(&mut self, mut edges: Vec<Edge>) -> Result<Vec<Edge>, Limit> {
        let mut kept: Vec<Vertex> = Vec::with_capacity(self.sorted.len());
        let (mut moves, mut first_near) = (Vec::new(), 0);
        for &[x, y] in &self.sorted {
            while kept
                .get(first_near)
                .is_some_and(|other| x - other[0] > WELD_STEPS)
            {
                first_near += 1;
            }
            let column = &kept[first_near..];
            self.work.add(column.len())?;
            match column
                .iter()
                .find(|other| (y - other[1]).abs() <= WELD_STEPS)
            {
                Some(&other) => moves.push(([x, y], other)),
                None => kept.push([x, y]),
            }
        }
        self.sorted = kept;
        let moved = |vertex| {
            let found = moves.binary_search_by_key(&order(vertex), |&(from, _)| order(from));
            found.map_or(vertex, |index| moves[index].1)
        };
        edges.retain_mut(|edge| {
            (edge.start, edge.end) = (moved(edge.start), moved(edge.end));
            edge.start != edge.end
        });
        Ok(edges)
    }

    /// Cuts each edge at the vertices that lie along it.
    fn split(&mut self, edges: &[Edge]) -> Result<Vec<Edge>, Limit> {
        let (mut pieces, mut cuts) = (Vec::with_capacity(edges.len()), Vec::new());
        for edge in edges {
            let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
                let (a, b) = (edge.start[axis], edge.end[axis]);
                (a.min(b) - WELD_STEPS, a.max(b) + WELD_STEPS)
            });
            let along = edge.step();
            let first = self.sorted.partition_point(|vertex| vertex[0] < left);
            let mut tests = 0;
            for &vertex in self.sorted[first..]
                .iter()
                .take_while(|vertex| vertex[0] <= right)
            {
                tests += 1;
                if (bottom..=top).contains(&vertex[1]) {
                    let offset = step(edge.start, vertex);
                    let (ahead, aside) = (along.dot(offset), along.cross(offset));
                    let squared_length = along.dot(along);
                    if 0.0 < ahead
                        && ahead < squared_length
                        && aside * aside <= squared_length * f64::from(WELD_STEPS * WELD_STEPS)
                    {
                        cuts.push((ahead as i64, vertex));
                    }
                }
            }
            // A piece takes memory, and so counts for more than a comparison.
            self.work.add(tests + 64 * cuts.len())?;
            cuts.sort_unstable();
            let mut start = edge.start;
            for end in cuts.drain(..).map(|cut| cut.1).chain([edge.end]) {
                pieces.push(Edge {
                    start,
                    end,
                    ..*edge
                });
                start = end;
            }
        }
        Ok(pieces)
    }
}

/// Sorts as x and then y do, in one comparison.
fn order([x, y]: Vertex) -> i64 {
    (i64::from(x) << 32) + i64::from(y)
}

fn without_opposites(mut edges: Vec<Edge>) -> Vec<Edge> {
    let undirected = |(index, edge): (usize, &Edge)| {
        let (start, end) = (order(edge.start), order(edge.end));
        (start.min(end), start.max(end), start < end, index)
    };
    let mut sorted: Vec<_> = edges.iter().enumerate().map(undirected).collect();
    sorted.sort_unstable();
    for same in sorted.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (backward, forward) = same.split_at(same.partition_point(|entry| !entry.2));
        for entry in backward.iter().zip(forward).flat_map(|(a, b)| [a, b]) {
            edges[entry.3].end = edges[entry.3].start;
        }
    }
    edges.retain(|edge| edge.start != edge.end);
    edges
}

/// Where several edges leave a vertex, the sharpest turn to the left keeps to one piece of the fill.
fn link(edges: &[Edge], work: &mut Work) -> Result<Vec<Vec<Edge>>, Limit> {
    let starts = edges.iter().enumerate();
    let mut starts: Vec<_> = starts
        .map(|(index, edge)| (order(edge.start), index))
        .collect();
    starts.sort_unstable();
    let (mut loops, mut is_used) = (Vec::new(), vec![false; edges.len()]);
    for first in 0..edges.len() {
        let (mut this, mut current) = (Vec::new(), Some(first));
        while let Some(index) = current.filter(|&index| !is_used[index]) {
            is_used[index] = true;
            let edge = edges[index];
            this.push(edge);
            let leaving = &starts[starts.partition_point(|entry| entry.0 < order(edge.end))..];
            let count = leaving
                .iter()
                .take_while(|entry| entry.0 == order(edge.end))
                .count();
            work.add(count)?;
            let turn = |next: &usize| leftward_turn(edge.step(), edges[*next].step());
            current = leaving[..count]
                .iter()
                .map(|entry| entry.1)
                .filter(|&next| !is_used[next] || next == first)
                .max_by(|a, b| turn(a).total_cmp(&turn(b)));
        }
        if !this.is_empty() {
            loops.push(this);
        }
    }
    Ok(loops)
}

/// Grows with the angle from `from` to `to`: from −2 for a half turn to the right, to 2 for one to the left.
fn leftward_turn(from: Point, to: Point) -> f64 {
    let (ahead, left) = (from.dot(to), from.cross(to));
    (1.0 - ahead / (ahead.abs() + left.abs())).copysign(left)
}
