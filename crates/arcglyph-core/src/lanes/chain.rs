use alloc::vec::Vec;

use fearless_simd::prelude::*;

use super::{MAX_LANES, Points, make_room, store};
use crate::Point;

/// A whole outline as one polyline, with a separate array (a *column*) for each field.
///
/// Link `i` runs from vertex `i` to vertex `i + 1`, and counts `weight[i]` times. The jump from one
/// contour to the next is a link of weight zero. The columns run on past `len`, so that whole
/// vectors can be loaded and stored.
#[derive(Clone, Debug, Default)]
pub struct Chain {
    /// The x of each vertex.
    pub x: Vec<f32>,
    /// The y of each vertex.
    pub y: Vec<f32>,
    /// The weight of each link: 1, 0, or -1 for a link that counts backwards.
    pub weight: Vec<f32>,
    /// The number of links.
    pub len: usize,
}

impl Chain {
    /// Empties the chain and puts its first vertex at `start`.
    #[inline(always)]
    pub fn restart(&mut self, start: Point<f32>) {
        self.len = 0;
        self.reserve(0);
        (self.x[0], self.y[0]) = (start.x, start.y);
    }

    /// Makes room for `links` more, and for padding after them.
    #[inline(always)]
    fn reserve(&mut self, links: usize) {
        make_room(&mut self.x, self.len + links);
        make_room(&mut self.y, self.len + links);
        make_room(&mut self.weight, self.len + links);
    }

    /// Vertex `index`.
    #[inline(always)]
    pub fn vertex(&self, index: usize) -> Point<f32> {
        Point::new(self.x[index], self.y[index])
    }

    /// The vector of vertices from `index` on.
    #[inline(always)]
    pub fn vertices<S: Simd>(&self, simd: S, index: usize) -> Points<S> {
        Points::load(simd, &self.x, &self.y, index)
    }

    /// Adds a link to `end`.
    #[inline(always)]
    pub fn push(&mut self, end: Point<f32>, weight: f32) {
        self.reserve(1);
        self.weight[self.len] = weight;
        self.len += 1;
        (self.x[self.len], self.y[self.len]) = (end.x, end.y);
    }

    /// Room for `links` more. They count once `len` is raised.
    #[inline(always)]
    pub fn room(&mut self, links: usize) -> Room<'_> {
        self.reserve(links);
        let span = links + MAX_LANES;
        Room {
            x: &mut self.x[self.len + 1..][..span],
            y: &mut self.y[self.len + 1..][..span],
            weight: &mut self.weight[self.len..][..span],
        }
    }

    /// Fills the space after the last link with links of no length and no weight, so that a loop
    /// can process a whole vector at the end without a mask.
    #[inline(always)]
    pub fn pad(&mut self) {
        let (len, last) = (self.len, self.vertex(self.len));
        self.x[len + 1..][..MAX_LANES].fill(last.x);
        self.y[len + 1..][..MAX_LANES].fill(last.y);
        self.weight[len..][..MAX_LANES].fill(0.0);
    }

    /// A copy without the spare room.
    #[must_use]
    pub fn trimmed(&self) -> Self {
        let kept = self.len + MAX_LANES + 1;
        let [x, y, weight] = [&self.x, &self.y, &self.weight].map(|column| column[..kept].to_vec());
        Self {
            x,
            y,
            weight,
            len: self.len,
        }
    }
}

/// The space after a chain's last link.
#[derive(Debug)]
pub struct Room<'a> {
    x: &'a mut [f32],
    y: &'a mut [f32],
    weight: &'a mut [f32],
}

impl Room<'_> {
    /// Writes a vector of links, from the room's link `index` on.
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, index: usize, ends: Points<S>, weights: S::f32s) {
        store(ends.x, self.x, index);
        store(ends.y, self.y, index);
        store(weights, self.weight, index);
    }
}

/// A chain whose links are arcs.
#[derive(Clone, Debug, Default)]
pub struct ArcChain {
    /// The arcs' chords.
    pub chords: Chain,
    /// Each arc's sagitta over half its chord.
    pub bulge: Vec<f32>,
    /// Scratch memory of the fit: how many arcs to try for each curve.
    pub arcs_per_curve: Vec<f32>,
}
