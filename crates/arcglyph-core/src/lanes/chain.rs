use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::prelude::*;

use super::{MAX_LANES, Points, load, make_room, store};
use crate::{Point, Rect};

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
        let span = links + 2 * MAX_LANES;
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
        self.pad_with(self.vertex(self.len));
    }

    #[inline(always)]
    fn pad_with(&mut self, last: Point<f32>) {
        let len = self.len;
        self.x[len + 1..][..MAX_LANES].fill(last.x);
        self.y[len + 1..][..MAX_LANES].fill(last.y);
        self.weight[len..][..MAX_LANES].fill(0.0);
    }

    /// The box around the vertices of a padded chain.
    #[inline(always)]
    pub fn bounds<S: Simd>(&self, simd: S) -> Rect<f32> {
        Points::bounds(simd, &self.x, &self.y, self.len + 1)
    }

    /// Makes this these links of a padded chain, and pads it.
    #[inline(always)]
    pub fn copy_from<S: Simd>(&mut self, simd: S, other: &Self, links: Range<usize>) {
        self.len = links.len();
        self.reserve(0);
        let span = self.len + MAX_LANES;
        let (x, y) = (&mut self.x[..span], &mut self.y[..span]);
        let weights = &mut self.weight[..span];
        let from = links.start..;
        let (from_x, from_y) = (
            &other.x[from.clone()][..span],
            &other.y[from.clone()][..span],
        );
        let from_weights = &other.weight[from][..span];
        for index in (0..self.len + 1).step_by(S::f32s::LEN) {
            Points::load(simd, from_x, from_y, index).store(x, y, index);
            store(
                load::<S, S::f32s>(simd, from_weights, index),
                weights,
                index,
            );
        }
        self.pad_with(other.vertex(links.end));
    }

    /// A copy of a padded chain without the spare room, in which each stretch of vertical links and jumps
    /// is one jump. Those have no area under them.
    #[must_use]
    pub fn trimmed(&self) -> Self {
        let is_idle = |link: usize| self.x[link] == self.x[link + 1] || self.weight[link] == 0.0;
        let kept = (0..self.len).filter(|&link| !(is_idle(link) && is_idle(link + 1)));
        let len = kept.clone().count();
        let [x, y, weight] = [(); 3].map(|()| alloc::vec![0.0; len + MAX_LANES + 1]);
        let mut copy = Self { x, y, weight, len };
        (copy.x[0], copy.y[0]) = (self.x[0], self.y[0]);
        for (place, link) in kept.enumerate() {
            (copy.x[place + 1], copy.y[place + 1]) = (self.x[link + 1], self.y[link + 1]);
            copy.weight[place] = if is_idle(link) {
                0.0
            } else {
                self.weight[link]
            };
        }
        copy.pad();
        copy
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
}
