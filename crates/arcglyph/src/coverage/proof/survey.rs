//! One pass over the links, a vector at a time, that notes what the rest of the proof needs.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::lanes::{MAX_LANES, Points, first_lanes, make_room, previous_lanes};
use arcglyph_core::lanes::{running_sum, splat, store};
use arcglyph_font::internal::{Links, Segments};
use fearless_simd::prelude::*;

use crate::coverage::set_bits::lanes_of;

/// The outline is moved and scaled so that the ends of its links lie within this of zero. A side of a
/// box then fits in a byte.
const HALF_SIDE: f32 = 126.0;

/// A few times what rounding moves a control point by.
pub(super) const NOISE: f32 = HALF_SIDE / (1 << 21) as f32;

/// Curves count as apart if the gap is over this, which rounding could not make of none.
pub(super) const MARGIN: f32 = 64.0 * NOISE;

/// Areas are summed as whole multiples of one over this, so that their order does not matter.
const AREA_SCALE: f32 = 8.0;

/// The columns of bytes run on for this many rows with boxes that meet no other.
pub(super) const SPARE_BOXES: usize = 4 * MAX_LANES + 8;

const NO_BOX: [i8; 4] = [i8::MAX, i8::MAX, i8::MIN, i8::MIN];

/// The ways in which a link heads at any point, one bit for each. A jump has none.
mod heading {
    pub const RIGHT: i32 = 1;
    pub const LEFT: i32 = 2;
    pub const UP: i32 = 4;
    pub const DOWN: i32 = 8;
}

/// The x and the y of a cubic's four control points, whose hull holds it.
pub(super) type Hull = [[f32; 4]; 2];

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub len: usize,
    /// The links of each contour.
    pub contours: Vec<Range<usize>>,
    /// Links that join, and do not keep to one heading on either axis.
    pub doubtful_joints: Vec<[usize; 2]>,
    /// The least x, the least y, the greatest x and the greatest y of each link. Rounding and clamping
    /// keep the order of coordinates, so boxes that meet still do.
    sides: [Vec<i8>; 4],
    controls: [Vec<f32>; 2],
    headings: Vec<i32>,
    /// Twice the area that the links up to each one sweep, seen from the origin.
    areas: Vec<i32>,
}

impl Survey {
    /// Surveys `segments`, and returns whether they are free of loops.
    #[inline(always)]
    pub fn take<S: Simd>(&mut self, simd: S, segments: &Segments) -> bool {
        let (len, columns) = (segments.len(), segments.links());
        let bounds = segments.bounds_of_ends(simd);
        let scale = 2.0 * HALF_SIDE / bounds.width().max(bounds.height());
        let middle = Points::splat(simd, bounds.min.midpoint(bounds.max));

        self.restart(len);
        let span = len + MAX_LANES;
        let [left, bottom, right, top] = &mut self.sides;
        let mut sides = [
            &mut left[..span],
            &mut bottom[..span],
            &mut right[..span],
            &mut top[..span],
        ];
        let (headings, areas) = (&mut self.headings[..span], &mut self.areas[..span]);
        let [x, y] = &mut self.controls;
        let (x, y) = (&mut x[..4 * span], &mut y[..4 * span]);

        let zero = S::i32s::splat(simd, 0);
        let (mut headings_before, mut area_so_far, mut contour_start) = (zero, 0, 0);
        for index in (0..len).step_by(S::f32s::LEN) {
            let links = columns.at(simd, index);
            let links = Links {
                start: (links.start - middle) * scale,
                end: (links.end - middle) * scale,
                bend: links.bend * scale,
                twist: links.twist * scale,
                ..links
            };
            let is_used = first_lanes(simd, len - index);
            let is_drawn = is_used & links.weight.simd_ne(0.0);
            let [lead, trail] = links.handles();
            let (a, b, c, d) = (
                links.start,
                links.start + lead,
                links.end - trail,
                links.end,
            );
            store_by_fours::<S>([a.x, b.x, c.x, d.x], &mut x[4 * index..]);
            store_by_fours::<S>([a.y, b.y, c.y, d.y], &mut y[4 * index..]);
            let corners = [a.min(b).min(c.min(d)), a.max(b).max(c.max(d))];
            store_boxes(corners, is_drawn, &mut sides, index);

            let sums = running_sum(swept_area(&links), 0) + area_so_far;
            store(sums, areas, index);
            area_so_far = sums[S::f32s::LEN - 1];

            let own = is_drawn.select(headings_of([lead, c - b, trail]), zero);
            let before = previous_lanes::<S>(core::mem::replace(&mut headings_before, own), own);
            store(own, headings, index);
            let is_doubtful = is_drawn & !keeps_a_heading::<S>(own | before);
            for link in lanes_of(is_doubtful, index) {
                // A link that keeps no heading by itself is always among these.
                if (is_doubtful & !has_no_loop(&links)).any_true() {
                    return false;
                }
                if link > 0 && columns.weights()[link - 1] != 0.0 {
                    self.doubtful_joints.push([link - 1, link]);
                }
            }
            for jump in lanes_of(is_used & !is_drawn, index) {
                self.contours.push(contour_start..jump);
                contour_start = jump + 1;
            }
        }
        self.contours.push(contour_start..len);

        for contour in &self.contours {
            let ends = [contour.end - 1, contour.start];
            let both = S::i32s::splat(simd, headings[ends[0]] | headings[ends[1]]);
            if !keeps_a_heading::<S>(both).any_true() {
                self.doubtful_joints.push(ends);
            }
        }
        for (side, none) in self.sides.iter_mut().zip(NO_BOX) {
            side[len..][..SPARE_BOXES].fill(none);
        }
        true
    }

    #[inline(always)]
    fn restart(&mut self, len: usize) {
        self.len = len;
        self.contours.clear();
        self.doubtful_joints.clear();
        if self.areas.len() < len + MAX_LANES {
            make_room(&mut self.areas, len);
            let rows = self.areas.len();
            self.headings.resize(rows, 0);
            self.controls
                .iter_mut()
                .for_each(|column| column.resize(4 * rows, 0.0));
            self.sides
                .iter_mut()
                .for_each(|column| column.resize(rows + SPARE_BOXES, 0));
        }
    }

    /// The least x, the least y, the greatest x and the greatest y of each link's box.
    #[inline(always)]
    pub fn sides(&self) -> [&[i8]; 4] {
        let ([a, b, c, d], span) = (&self.sides, self.len + SPARE_BOXES);
        [&a[..span], &b[..span], &c[..span], &d[..span]]
    }

    #[inline(always)]
    pub fn hull(&self, link: usize) -> Hull {
        let [x, y] = &self.controls;
        [x.as_chunks().0[link], y.as_chunks().0[link]]
    }

    /// 1 for an anticlockwise contour, −1 for a clockwise one, and 0 if it is too small to tell.
    #[inline(always)]
    pub fn direction(&self, contour: &Range<usize>) -> i32 {
        let before = contour
            .start
            .checked_sub(1)
            .map_or(0, |jump| self.areas[jump]);
        let area = self.areas[contour.end - 1].wrapping_sub(before);
        // Each link may be off by one.
        area.signum() * i32::from(area.unsigned_abs() as usize > 2 * contour.len())
    }
}

/// Writes the first lane of each vector, then the second of each, and so on.
#[inline(always)]
fn store_by_fours<S: Simd>([a, b, c, d]: [S::f32s; 4], values: &mut [f32]) {
    let (even, odd) = (a.interleave(c), b.interleave(d));
    let (first, second) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
    let targets = values[..4 * S::f32s::LEN].chunks_exact_mut(S::f32s::LEN);
    for (vector, target) in [first.0, first.1, second.0, second.1].iter().zip(targets) {
        vector.store_slice(target);
    }
}

#[inline(always)]
fn store_boxes<S: Simd>(
    [min, max]: [Points<S>; 2],
    is_drawn: S::mask32s,
    columns: &mut [&mut [i8]; 4],
    index: usize,
) {
    let (simd, limit) = (is_drawn.token(), HALF_SIDE);
    let clamped = [
        min.x.max(-limit),
        min.y.max(-limit),
        max.x.min(limit),
        max.y.min(limit),
    ];
    let mut sides = [S::i32s::splat(simd, 0); 4];
    for ((side, clamped), none) in sides.iter_mut().zip(clamped).zip(NO_BOX) {
        *side = is_drawn.select(clamped, splat(simd, none.into())).to_int();
    }
    let least = sides[0].saturating_narrow(sides[1]);
    let bytes: S::i8s = least.saturating_narrow(sides[2].saturating_narrow(sides[3]));
    for (column, bytes) in columns
        .iter_mut()
        .zip(bytes.as_slice().chunks_exact(S::f32s::LEN))
    {
        column[index..index + S::f32s::LEN].copy_from_slice(bytes);
    }
}

#[inline(always)]
fn swept_area<S: Simd>(links: &Links<S>) -> S::i32s {
    /// More than any link within the square can sweep, and less than all together could overflow with.
    const MOST: f32 = 1e6;
    let chord = links.end - links.start;
    let over_chord = links.bend.cross(links.twist * 0.1 - chord) * (1.0 / 3.0);
    let area = (links.start.cross(chord) + over_chord) * AREA_SCALE;
    area.max(-MOST).min(MOST).to_int()
}

/// The headings of the legs of each control polygon, which include those of the curve.
#[inline(always)]
fn headings_of<S: Simd>([a, b, c]: [Points<S>; 3]) -> S::i32s {
    let (least, most) = (a.min(b).min(c), a.max(b).max(c));
    (most.x.simd_gt(NOISE).to_vector() & heading::RIGHT)
        | (least.x.simd_lt(-NOISE).to_vector() & heading::LEFT)
        | (most.y.simd_gt(NOISE).to_vector() & heading::UP)
        | (least.y.simd_lt(-NOISE).to_vector() & heading::DOWN)
}

/// Whether links with these headings between them move along an axis and never back. They can then
/// touch neither themselves nor each other.
#[inline(always)]
fn keeps_a_heading<S: Simd>(headings: S::i32s) -> S::mask32s {
    ((headings ^ (headings >> 1)) & (heading::RIGHT | heading::UP)).simd_gt(0)
}

/// Two points of a link meet where `chord + s·bend + q·twist` is zero, with `s` the sum of their τ. The
/// square of their difference is then `4q + 1 − 3s²`, and both must lie within ±½.
#[inline(always)]
fn has_no_loop<S: Simd>(links: &Links<S>) -> S::mask32s {
    let (chord, bend, twist) = (links.end - links.start, links.bend, links.twist);
    // These are `s` and `q`, and so on, times `both`.
    let (both, s, q) = (bend.cross(twist), chord.cross(twist), chord.cross(bend));
    let (squared, room) = ((q * 4.0 + both) * both - s * s * 3.0, both.abs() - s.abs());
    squared.simd_le(0.0) | room.simd_le(0.0) | squared.simd_gt(room * room)
}
