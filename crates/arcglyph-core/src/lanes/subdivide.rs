//! [`Arc::vertices`](crate::Arc::vertices) with area-true chords, for a whole outline at once.

use fearless_simd::prelude::*;

use super::{ArcChain, Chain, Columns, Expansion, Points};
use super::{load, rough_cube_root, splat, store};
use crate::{Chords, Error, Point};

/// The first and last area-true chords are shorter than a step: together, by this many steps.
const SHORTFALL: f32 = (2.0 - 2.0 * Chords::END_STEP) as f32;

/// The most area that an area-true chord moves across any line, as a share of its length times the
/// sagitta of the piece that it replaces. The piece is close to a parabola, and the part of that
/// above the lifted chord has 2/(9√3) = 0.128 of this product.
const MISPLACED: f32 = 0.13;

/// An arc stays one chord if its sagitta is at most this share of the area budget. The chord runs
/// for up to √2 through a unit square, so it then loses at most half of the budget there.
const FLAT_SAGITTA: f32 = 0.35;

/// What the chords of a [`Subdivider`] must keep to.
#[derive(Clone, Copy, Debug)]
pub struct ChordLimits {
    /// About the most area that one chord may misplace in any unit square.
    pub area: f32,
    /// Vertices are rounded to multiples of one over this, a power of two.
    pub grid: f32,
    /// The most chords in all.
    pub count: usize,
}

/// The scratch memory of subdivision.
#[derive(Debug, Default)]
pub struct Subdivider {
    /// For each arc: its number of chords, half its own chord as x and y, and its step in `u`.
    arcs: Columns<4>,
    expansion: Expansion,
}

impl Subdivider {
    /// Replaces `chords` with the chords of `arcs`, padded.
    ///
    /// A curved arc's chords span at most one unit on each axis. A flat arc stays one chord.
    ///
    /// # Errors
    ///
    /// There would be more chords than the limit.
    #[inline(always)]
    pub fn subdivide<S: Simd>(
        &mut self,
        simd: S,
        arcs: &ArcChain,
        limits: ChordLimits,
        chords: &mut Chain,
    ) -> Result<(), Error> {
        self.arcs.make_room(arcs.chords.len);
        let [counts, half_x, half_y, steps] = self.arcs.get_mut();
        for index in (0..arcs.chords.len).step_by(S::f32s::LEN) {
            let chord = arcs.chords.vertices(simd, index + 1) - arcs.chords.vertices(simd, index);
            let count = chord_count(simd, chord * 0.5, load(simd, &arcs.bulge, index), limits);
            store(count, counts, index);
            (chord * 0.5).store(half_x, half_y, index);
            store(splat(simd, 2.0) / (count - SHORTFALL), steps, index);
        }
        let total = self
            .expansion
            .lay_out(simd, (counts, arcs.chords.len), limits.count)?;

        let start = arcs.chords.vertices(simd, 0).snapped(limits.grid);
        chords.restart(Point::new(start.x[0], start.y[0]));
        let mut room = chords.room(total);
        let (end_x, end_y) = (&arcs.chords.x[1..], &arcs.chords.y[1..]);
        for pieces in self.expansion.vectors(simd) {
            let step = pieces.inherit(steps);
            let u = splat(simd, 1.0) - (pieces.to_go + (Chords::END_STEP as f32 - 1.0)) * step;
            let (half_chord, bulge) = (
                pieces.inherit_points(half_x, half_y),
                pieces.inherit(&arcs.bulge),
            );
            let end = pieces.inherit_points(end_x, end_y);
            let inner = end + from_end(half_chord, bulge, u, step);
            let vertex = Points::select(pieces.to_go.simd_eq(0.0), end, inner);
            let weight = pieces.inherit(&arcs.chords.weight);
            room.store(pieces.first, vertex.snapped(limits.grid), weight);
        }
        chords.len = total;
        chords.pad();
        Ok(())
    }
}

#[inline(always)]
fn chord_count<S: Simd>(
    simd: S,
    half_chord: Points<S>,
    bulge: S::f32s,
    limits: ChordLimits,
) -> S::f32s {
    let half_length = half_chord.dot(half_chord).sqrt();
    let sagitta = bulge.abs() * half_length;
    let stretch = bulge * bulge + 1.0;

    // In k steps, a piece has a sagitta of d/k² and a length of L/k.
    let for_area = sagitta * half_length * (2.0 * MISPLACED / limits.area);
    let for_area = rough_cube_root::<S>(for_area) * stretch;
    // The bracket bounds how fast a point moves along either axis with `u`, whose range is 2. The
    // rest leaves room for both ends of a chord to be rounded.
    let for_length = (half_chord.extent() * stretch + sagitta * 2.0) * (2.0 + 8.0 / limits.grid);
    let count = (for_area.max(for_length) + SHORTFALL).ceil().max(2.0);

    // A single chord cannot be lifted, so it always loses area. The losses of neighbouring arcs add
    // up, which is why this test does not let a short arc have a greater sagitta.
    let is_flat = sagitta.simd_le(limits.area * FLAT_SAGITTA);
    is_flat.select(splat(simd, 1.0), count)
}

/// The step from an arc's end to its lifted vertex at `u`. See `Frame::point_at`.
#[inline(always)]
fn from_end<S: Simd>(
    half_chord: Points<S>,
    bulge: S::f32s,
    u: S::f32s,
    step: S::f32s,
) -> Points<S> {
    let s = bulge * u;
    let stretch = bulge * bulge + 1.0;
    let shrink = (s * s + 1.0).recip();
    let local_step = step * shrink;
    let outward = local_step * local_step * (bulge * stretch * (Chords::LIFT as f32 / 4.0));
    let along = (u * stretch + outward * (s + s)) * shrink - 1.0;
    let beside = (bulge + outward - s * (u + outward * s)) * shrink;
    Points {
        x: half_chord.x * along - half_chord.y * beside,
        y: half_chord.y * along + half_chord.x * beside,
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::Arc;
    use crate::lanes::make_room;

    #[test]
    fn lanes_give_the_vertices_of_the_scalar_subdivision() {
        let mut dice = fastrand::Rng::with_seed(2);
        let mut arcs = ArcChain::default();
        arcs.chords.restart(Point::new(0.0, 0.0));
        for _ in 0..100 {
            arcs.chords
                .push(Point::new(dice.f32(), dice.f32()) * 30.0, 1.0);
            arcs.bulge
                .push((dice.f32() - 0.5) * [0.0, 0.01, 0.8][dice.usize(..3)]);
        }
        make_room(&mut arcs.bulge, 100);

        let (mut chords, mut subdivider) = (Chain::default(), Subdivider::default());
        let level = Level::try_detect().unwrap_or(Level::baseline());
        let limits = ChordLimits {
            area: 0.002,
            grid: 4096.0,
            count: 1 << 20,
        };
        dispatch!(level, simd => subdivider.subdivide(simd, &arcs, limits, &mut chords)).unwrap();

        let mut link = 0;
        for (i, &count) in subdivider.arcs.get()[0][..100].iter().enumerate() {
            let (start, end) = (arcs.chords.vertex(i), arcs.chords.vertex(i + 1));
            let arc = Arc::new(start, end, arcs.bulge[i] * start.distance(end) / 2.0).unwrap();
            for expected in arc.vertices(count as u32, Chords::AreaTrue) {
                let step = chords.vertex(link + 1) - chords.vertex(link);
                assert!(count == 1.0 || step.x.abs().max(step.y.abs()) <= 1.0);
                link += 1;
                assert!(
                    chords.vertex(link).distance(expected) < 1.0 / limits.grid,
                    "{arc:?}"
                );
            }
        }
        assert_eq!(link, chords.len);
    }
}
