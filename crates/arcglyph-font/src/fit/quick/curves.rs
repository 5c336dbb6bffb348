//! The quick fit's arithmetic, a curve or a piece of one in each vector lane.
//!
//! An arc with the ends and the area of a piece of curve differs from it mostly by a wave whose
//! height falls with the cube of the number of pieces. So the misfit of a curve's two halves tells
//! how many pieces it needs. Cusps and loops break that rule, so every piece is then measured, and
//! a curve with a piece that fails is done again with more.

use arcglyph_core::lanes::{ArcChain, Points};
use arcglyph_core::lanes::{first_lanes, make_room, rough_cube_root, splat, store};
use arcglyph_core::{Affine, Point};
use fearless_simd::prelude::*;

use super::Fitter;
use super::cubics::Cubics;
use crate::Error;
use crate::limits::{Limit, MAX_CHORDS};
use crate::segments::Segments;

/// Ends the retries. No curve needs this many at a tolerance that `f32` can express.
const MAX_PIECES: f32 = 16384.0;

/// The misfit is sampled at three points, and can be this much higher between them.
const SAMPLING_MARGIN: f32 = 1.2;

/// Where, besides its middle, a piece is sampled; its parameter runs from −½ to ½. An S-shaped
/// misfit peaks at ±0.29, and a W-shaped one at 0 and ±0.39, so this is near the top of both.
const SAMPLE: f32 = 0.33;

/// The most that a piece can stray from its chord, for each unit of its bend and of its twist.
/// `τ² − ¼` reaches ¼ and `τ(τ² − ¼)` reaches 1/(12√3). Each is multiplied by √2 and rounded up,
/// because the vectors are measured by their larger coordinate and not their length.
const STRAY_PER_BEND: f32 = 0.36;
const STRAY_PER_TWIST: f32 = 0.07;

/// The area of one lobe of an S-shaped misfit, over the misfit's height times the piece's length:
/// (1/64) / (1/(12√3)) = 0.325, rounded up.
const LOBE_AREA: f32 = 0.35;

/// The square of the bulge of an arc of about 95°. Beyond it the series for the bulge is poor.
const MAX_SQUARED_BULGE: f32 = 0.2;

/// One, with room for rounding: a handle of no length puts a test exactly on its limit.
const ONE_OR_SO: f32 = 1.001;

/// How closely arcs must follow their curves.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    budget: f32,
    least_weight: f32,
}

impl Accuracy {
    /// No arc strays further than `tolerance` from its curve.
    pub fn distance(tolerance: f32) -> Self {
        Self {
            budget: tolerance,
            least_weight: SAMPLING_MARGIN,
        }
    }

    /// No arc misplaces more than about `budget` of a unit pixel's area. Arcs shorter than a few
    /// pixels may stray further than long ones.
    pub fn area(budget: f32) -> Self {
        Self {
            budget,
            least_weight: 0.0,
        }
    }
}

impl<S: Simd> Cubics<S> {
    /// The bulge of the arc for the piece of length `step` around `t`, and the share of the budget
    /// that its misfit takes.
    #[inline(always)]
    fn arc(&self, t: S::f32s, step: S::f32s, accuracy: Accuracy) -> (S::f32s, S::f32s) {
        // For τ in ±½, the piece is its chord plus (τ² − ¼)(bend + τ·twist).
        let cube_at_t = self.cube.times(t * 3.0);
        let half_acceleration = self.square + cube_at_t;
        let velocity = self.linear + (self.square + half_acceleration).times(t);
        let bend = half_acceleration.times(step * step);
        // The polynomial runs backwards, which turns its odd derivatives round.
        let twist = self.cube.times(step * step * -step);
        let chord = twist * 0.25 - velocity.times(step);

        // The same along (x) and beside (y) the chord, in chord lengths.
        let length_squared = chord.dot(chord);
        let unit = chord.times(length_squared.recip());
        let e = Points::<S> {
            x: unit.dot(bend),
            y: unit.cross(bend),
        };
        let f = Points::<S> {
            x: unit.dot(twist),
            y: unit.cross(twist),
        };

        // The area over the chord is (f × e)/60 − e.y/6, and an arc's is b/3 · (1 + b²/5 − b⁴/35 …).
        // So three times the area is the bulge of a slight arc, and inverting the series corrects it.
        let flat_bulge = f.cross(e) * 0.05 - e.y * 0.5;
        let w = flat_bulge * flat_bulge;
        let bulge = flat_bulge * (w * (w * (26.0 / 175.0) - 0.2) + 1.0);

        let off = distance_from_arc(e, f, bulge, -SAMPLE)
            .max(distance_from_arc(e, f, bulge, 0.0))
            .max(distance_from_arc(e, f, bulge, SAMPLE));
        let length = length_squared.sqrt();

        // The samples can be trusted only if the piece turns little and never doubles back. The legs
        // of its control polygon advance by (1 ± e.x + f.x/2)/3 and (1 − f.x)/3, so none of those may
        // be negative. A piece whose ends coincide has NaNs here, which fail every test.
        let is_arc_like = (e.x.abs() - f.x * 0.5).simd_le(ONE_OR_SO)
            & f.x.simd_le(ONE_OR_SO)
            & w.simd_le(MAX_SQUARED_BULGE);
        // Any other piece becomes its chord, and is charged the most that it could stray from it.
        let most_stray = bend.extent() * STRAY_PER_BEND + twist.extent() * STRAY_PER_TWIST;
        let off = is_arc_like.select(off * length, most_stray);

        // `off` times this width is the area misplaced in one pixel. An arc's misfit has lobes on
        // both sides, which cancel unless the pixel's edge falls between them, so a short arc counts
        // for less. A chord's misfit is all on one side, and counts in full however short it is.
        let width = (length * LOBE_AREA + off)
            .min(SAMPLING_MARGIN)
            .max(accuracy.least_weight);
        let weight = is_arc_like.select(width, splat(t.token(), SAMPLING_MARGIN));
        let bulge = is_arc_like.select(bulge, splat(t.token(), 0.0));
        (bulge, off * weight * (1.0 / accuracy.budget))
    }

    #[inline(always)]
    fn estimate_pieces(&self, simd: S, accuracy: Accuracy) -> S::f32s {
        let half = splat(simd, 0.5);
        let (first_bulge, first) = self.arc(splat(simd, 0.25), half, accuracy);
        let (second_bulge, second) = self.arc(splat(simd, 0.75), half, accuracy);
        // Misfit falls with the cube of the count, so two halves with a misfit of m call for 2·∛m
        // pieces. The extra 0.3·∛m + 0.25 is tuned: a retry costs more time than a spare arc.
        let for_misfit = rough_cube_root::<S>(first.max(second)) * 2.3 + 0.25;
        // The pieces share the halves' bulges about equally. This keeps each to ⅓, an arc of 74°.
        let for_turn = (first_bulge.abs() + second_bulge.abs()) * 3.0;
        for_misfit.max(for_turn).ceil().min(MAX_PIECES)
    }
}

/// How far a piece's point at `tau` is from the circle of `bulge`, in chord lengths.
#[inline(always)]
fn distance_from_arc<S: Simd>(e: Points<S>, f: Points<S>, bulge: S::f32s, tau: f32) -> S::f32s {
    let offset = if tau == 0.0 {
        e * -0.25
    } else {
        (e + f * tau) * (tau * tau - 0.25)
    };
    let (x, y) = (offset.x + tau, offset.y);
    (y - y * (bulge * bulge) + (x * x + y * y - 0.25) * (bulge + bulge)).abs()
}

impl Fitter {
    /// Replaces `arcs` with the fit of `segments`, after `map` has been applied to them.
    ///
    /// # Errors
    ///
    /// `OutOfRange` if a mapped point is more than `range` from zero on either axis or is not a
    /// number, and the chord limit.
    #[inline(always)]
    pub fn fit<S: Simd>(
        &mut self,
        simd: S,
        segments: &Segments,
        (map, range): (Affine, f32),
        accuracy: Accuracy,
        arcs: &mut ArcChain,
    ) -> Result<(), Error> {
        arcs.chords.restart(Point::default());
        if segments.is_empty() {
            return Ok(());
        }
        self.curves.make_room(segments.len());
        let (columns, [counts, curves @ ..]) = (segments.links(), &mut self.curves.get_mut());
        for index in (0..segments.len()).step_by(S::f32s::LEN) {
            let links = columns.at(simd, index).transformed(map);
            let [lead, trail] = links.handles();
            let ends_fit = is_within(links.start, range) & is_within(links.end, range);
            let controls_fit =
                is_within(links.start + lead, range) & is_within(links.end - trail, range);
            if (first_lanes(simd, segments.len() - index) & !(ends_fit & controls_fit)).any_true() {
                return Err(arcglyph_core::Error::OutOfRange.into());
            }
            let cubics = Cubics::<S>::of(&links);
            cubics.store(curves, index);
            store(cubics.estimate_pieces(simd, accuracy), counts, index);
        }

        let start = columns.at(simd, 0).start.transformed(map);
        arcs.chords.restart(Point::new(start.x[0], start.y[0]));
        while !self.try_fit(simd, segments, accuracy, arcs)? {}
        Ok(())
    }

    /// Gives each curve its count of arcs; or, if some are not good enough, raises their curves'
    /// counts and returns false.
    #[inline(always)]
    fn try_fit<S: Simd>(
        &mut self,
        simd: S,
        segments: &Segments,
        accuracy: Accuracy,
        arcs: &mut ArcChain,
    ) -> Result<bool, Limit> {
        let [counts, curves @ ..] = &mut self.curves.get_mut();
        let total = self
            .expansion
            .lay_out(simd, (counts, segments.len()), MAX_CHORDS)
            .map_err(|_| Limit::Chords)?;
        let (mut room, weights) = (arcs.chords.room(total), segments.links().weights());
        make_room(&mut arcs.bulge, total);

        self.failed.clear();
        for pieces in self.expansion.vectors(simd) {
            let (cubics, count) = (
                Cubics::<S>::inherited(&pieces, curves),
                pieces.inherit(counts),
            );
            let step = count.recip();
            let (bulge, misfit) = cubics.arc((pieces.to_go + 0.5) * step, step, accuracy);
            let end = cubics.point_at(pieces.to_go * step);
            room.store(pieces.first, end, pieces.inherit(weights));
            store(bulge, &mut arcs.bulge, pieces.first);

            let mut failed = (misfit.simd_gt(1.0) & count.simd_lt(MAX_PIECES)).to_bitmask();
            while failed != 0 {
                let curve = pieces.parent_of(failed.trailing_zeros() as usize);
                if self.failed.last() != Some(&curve) {
                    self.failed.push(curve);
                }
                failed &= failed - 1;
            }
        }
        for &curve in &self.failed {
            counts[curve] = libm::ceilf(counts[curve] * 1.5);
        }
        if self.failed.is_empty() {
            arcs.chords.len = total;
        }
        Ok(self.failed.is_empty())
    }
}

#[inline(always)]
fn is_within<S: Simd>(points: Points<S>, range: f32) -> S::mask32s {
    points.x.abs().simd_le(range) & points.y.abs().simd_le(range)
}
