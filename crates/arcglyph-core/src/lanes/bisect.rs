//! One bisection with area-true chords, for arcs so short that it is all they need.

use fearless_simd::prelude::*;

use super::{Points, Room};

/// The most area that the two chords move across any line, as a share of the arc's sagitta times its
/// length. A triangle with the area of the parabola `1 − u²` rises above it for `|u| < ⅓`, by 4/81 of
/// this product.
pub const MISPLACED_BY_BISECTION: f32 = 4.0 / 81.0;

/// Writes two chords for each of a vector of slight arcs, from the room's link `index` on. The arcs'
/// ends must lie on the grid, within 2²² of its steps from zero.
///
/// The new vertex is the middle of the chord, moved along the normal by 4/3 of the sagitta. A slight
/// arc encloses ⅔ of its sagitta times its length, and so then do the two chords.
#[inline(always)]
pub fn bisect<S: Simd>(
    [start, end]: [Points<S>; 2],
    bulge: S::f32s,
    weight: S::f32s,
    grid: f32,
    (room, index): (&mut Room<'_>, usize),
) {
    let (chord, lift) = (end - start, bulge * (2.0 / 3.0));
    let beside = Points::<S> {
        x: -chord.y * lift,
        y: chord.x * lift,
    };
    let middle = (start + chord * 0.5 + beside).snapped_near_zero(grid);
    let (x, y) = (middle.x.interleave(end.x), middle.y.interleave(end.y));
    let weight = weight.interleave(weight);
    room.store::<S>(index, Points { x: x.0, y: y.0 }, weight.0);
    room.store::<S>(index + S::f32s::LEN, Points { x: x.1, y: y.1 }, weight.1);
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::lanes::{Chain, splat};
    use crate::{Arc, Chords, Point};

    #[test]
    fn lanes_give_the_vertex_of_the_scalar_subdivision() {
        let (mut dice, mut chords) = (fastrand::Rng::with_seed(4), Chain::default());
        let level = Level::try_detect().unwrap_or(Level::baseline());
        for _ in 0..100 {
            let [start, end] = [(); 2].map(|()| Point::new(dice.f32(), dice.f32()) * 2.0);
            let bulge = (dice.f32() - 0.5) * 0.2;
            chords.restart(start);
            dispatch!(level, simd => {
                let ends = [Points::splat(simd, start), Points::splat(simd, end)];
                bisect(ends, splat(simd, bulge), splat(simd, 1.0), 4096.0, (&mut chords.room(2), 0));
            });
            let arc = Arc::new(start, end, bulge * start.distance(end) / 2.0).unwrap();
            for (index, expected) in (1..).zip(arc.vertices(2, Chords::AreaTrue)) {
                assert!(chords.vertex(index).distance(expected) < 0.002, "{arc:?}");
            }
        }
    }
}
