//! The fit for small outlines: arcs so short that one bisection flattens them.
//!
//! The chords then misplace more area than the arcs do, so the number of arcs follows from a bound on
//! the curve's sagitta. No piece is measured, and none is done again.

use core::ops::Range;

use arcglyph_core::lanes::{Chain, ChordLimits, MISPLACED_BY_BISECTION, Points, bisect};
use arcglyph_core::lanes::{first_lanes, rough_cube_root, splat, store};
use arcglyph_core::{Affine, Point};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::Fitter;
use super::cubics::Cubics;
use crate::segments::{Links, Segments};

/// An outline with more short arcs than this to each link is quicker to fit with long ones.
const MOST_ARCS_PER_LINK: usize = 8;

/// How far `τ² − ¼` and `τ(τ² − ¼)` reach: ¼, and 1/(12√3) rounded up.
const REACH_OF_BEND: f32 = 0.25;
const REACH_OF_TWIST: f32 = 0.05;

/// A piece whose bend along its chord is `e` chords long leans to one end, and differs from its arc by
/// lobes of `e/8` of its sagitta times its length. They peak where the chords' lobes do not, so they
/// are charged at a little over half.
const CHARGE_FOR_LEAN: f32 = 0.6 / 8.0 / MISPLACED_BY_BISECTION;

/// Curves with chords of under 1½ units belong to dots and hairlines, several to a pixel, so each gets
/// half the budget. Tuned with the benchmark's `--accuracy`.
const SHORT_CHORD: f32 = 1.5;

/// A curve that doubles back or turns sharply may have a piece like no arc. It is charged as if all
/// of that piece's area were misplaced, which is ⅔ of its sagitta times its length.
const WILD: f32 = 2.0 / 3.0 / MISPLACED_BY_BISECTION;

/// A curve turns sharply if its velocity can point more than this many chords to the side. That of a
/// quarter circle reaches 0.83.
const MOST_SIDEWAYS: f32 = 1.5;

impl Fitter {
    /// Replaces `chords` with those of short arcs that fit `segments` once `map` has been applied,
    /// padded, and returns true. Each chord that is not vertical spans at most one unit on each axis.
    ///
    /// Returns false if the outline is too large for that to pay, or too far from zero.
    #[inline]
    pub fn flatten_small(
        &mut self,
        level: Level,
        segments: &Segments,
        map: Affine,
        limits: ChordLimits,
        chords: &mut Chain,
    ) -> bool {
        match segments.has_cubics {
            true => {
                dispatch!(level, simd => self.flatten::<_, true>(simd, segments, map, limits, chords))
            }
            false => {
                dispatch!(level, simd => self.flatten::<_, false>(simd, segments, map, limits, chords))
            }
        }
    }

    /// The chords that [`flatten_small`](Self::flatten_small) has just made of these links, unless it
    /// would have refused them by themselves.
    #[inline]
    pub fn chords_of(&self, links: Range<usize>) -> Option<Range<usize>> {
        let [first, end] = [links.start, links.end].map(|link| self.expansion.pieces_before(link));
        (end - first <= MOST_ARCS_PER_LINK * links.len()).then_some(2 * first..2 * end)
    }

    /// Without `CUBIC`, the terms of the twist are left out. They would all be zero.
    #[inline(always)]
    fn flatten<S: Simd, const CUBIC: bool>(
        &mut self,
        simd: S,
        segments: &Segments,
        map: Affine,
        limits: ChordLimits,
        chords: &mut Chain,
    ) -> bool {
        let (len, columns) = (segments.len(), segments.links());
        self.curves.make_room(len);
        let [counts, curves @ ..] = &mut self.curves.get_mut();
        // With its ends and its stray both under this, a curve is near zero, as `bisect` needs.
        let range = (1 << 21) as f32 / limits.grid;
        let first = Points::splat(simd, columns.vertex(0)).transformed(map);
        let (mut ends_before, mut is_far) = (first, S::mask32s::splat(simd, false));
        for index in (0..len).step_by(S::f32s::LEN) {
            let mut links = columns.at(simd, index).transformed(map);
            links.start = links
                .end
                .previous(core::mem::replace(&mut ends_before, links.end));
            let count = arc_count::<S, CUBIC>(simd, &links, limits.area);
            // Each start is another link's end. A sum, unlike a maximum, keeps a NaN.
            let mut reach = links.end.abs() + links.bend.abs() * REACH_OF_BEND;
            if CUBIC {
                reach = reach + links.twist.abs() * REACH_OF_TWIST;
            }
            let is_near = reach.x.simd_lt(range) & reach.y.simd_lt(range);
            is_far |= first_lanes(simd, len - index) & !is_near;

            store(count, counts, index);
            let cubics = Cubics::<S, CUBIC>::of(&links).in_steps_of(count.recip());
            cubics.store(curves, index);
        }
        if is_far.any_true() {
            return false;
        }
        let most = (MOST_ARCS_PER_LINK * len).min(limits.count / 2);
        let Ok(total) = self.expansion.lay_out(simd, (counts, len), most) else {
            return false;
        };

        let mut ends_before = first.snapped_near_zero(limits.grid);
        chords.restart(Point::new(ends_before.x[0], ends_before.y[0]));
        let mut room = chords.room(2 * total);
        for pieces in self.expansion.vectors(simd) {
            let cubics = Cubics::<S, CUBIC>::inherited(&pieces, curves);
            let end = cubics.point_at(pieces.to_go).snapped_near_zero(limits.grid);
            let start = end.previous(core::mem::replace(&mut ends_before, end));
            let (bulge, weight) = (
                cubics.bulge_at(pieces.to_go + 0.5),
                pieces.inherit(columns.weights()),
            );
            bisect(
                [start, end],
                bulge,
                weight,
                limits.grid,
                (&mut room, 2 * pieces.first),
            );
        }
        chords.len = 2 * total;
        chords.pad();
        true
    }
}

impl<S: Simd, const CUBIC: bool> Cubics<S, CUBIC> {
    /// The bulge of the slight arc with the ends and the area of the piece of length 1 around `t`.
    #[inline(always)]
    fn bulge_at(&self, t: S::f32s) -> S::f32s {
        // Six times the piece's area is `swept`, and a slight arc's is twice its bulge times its
        // squared length. The polynomial runs backwards, and so does this chord.
        let (chord, swept) = if CUBIC {
            let bend = self.square + self.cube.times(t * 3.0);
            let velocity = self.linear + (self.square + bend).times(t);
            (
                velocity + self.cube * 0.25,
                (velocity + self.cube * 0.15).cross(bend),
            )
        } else {
            (
                self.linear + self.square.times(t + t),
                self.linear.cross(self.square),
            )
        };
        // This holds a wild piece, whose whole area is within the budget, to a bulge of 1.
        swept / (chord.dot(chord) * 2.0).max(swept.abs() + f32::MIN_POSITIVE)
    }
}

/// How many arcs each link needs for their chords to misplace no more than `budget` each.
#[inline(always)]
fn arc_count<S: Simd, const CUBIC: bool>(simd: S, links: &Links<S>, budget: f32) -> S::f32s {
    let (chord, bend, twist) = (links.end - links.start, links.bend, links.twist);
    let (length_squared, beside, lean) =
        (chord.dot(chord), chord.cross(bend), chord.dot(bend).abs());

    // In n steps, a piece has a sagitta times length of `turn / 4n³`, where `turn` is the cross product
    // of the velocity and half the acceleration. The velocity lies among the legs of the control
    // polygon, times 3. `lag` is how much less than the chord those may advance along it.
    let (turn, lag, sideways, speed) = if CUBIC {
        // At τ, the turn is beside + 3τ·veer + (3τ² + ¼)·both.
        let (veer, both, surge) = (
            chord.cross(twist).abs(),
            bend.cross(twist),
            chord.dot(twist),
        );
        (
            (beside + both * 0.25).abs().max((beside + both).abs()) + veer * 1.5,
            (lean - surge * 0.5).max(surge),
            beside.abs() + veer * 0.5,
            ((chord + twist * 0.5).abs() + bend.abs()).max((chord - twist).abs()),
        )
    } else {
        (beside.abs(), lean, beside.abs(), chord.abs() + bend.abs())
    };
    // A handle of no length lags by exactly one chord, give or take rounding.
    let is_tame = (lag * 0.99)
        .max(sideways * (1.0 / MOST_SIDEWAYS))
        .simd_lt(length_squared);
    let leaning = lean * CHARGE_FOR_LEAN / (length_squared + f32::MIN_POSITIVE) + 1.0;
    let charge = splat(simd, MISPLACED_BY_BISECTION / 4.0 / budget);
    let charge = length_squared
        .simd_lt(SHORT_CHORD * SHORT_CHORD)
        .select(charge * 2.0, charge);
    let for_area = rough_cube_root::<S>(turn * charge * is_tame.select(leaning, splat(simd, WILD)));

    // An arc may span two units, less twice the lift of its middle. The budget holds that lift to
    // 27 budgets over the arc's length, and a few more allow for the rough root and the grid.
    let for_length = speed.x.max(speed.y) * (0.5 / (1.0 - 20.0 * budget));
    // A jump or a vertical line leaves no area, however long it is.
    let leaves_area = (speed.x * links.weight).simd_gt(0.0);
    leaves_area.select(for_area.max(for_length).ceil().max(1.0), splat(simd, 1.0))
}
