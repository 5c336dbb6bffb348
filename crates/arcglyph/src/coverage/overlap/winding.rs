//! The winding beside the start of a contour, by a ray from the left.
//!
//! This must be exact where the ray meets vertices and edges, since one wrong count spoils a whole
//! contour. Where an approximate winding will do, `scanline.rs` is used.

use core::ops::Range;

use arcglyph_core::lanes::{Points, count_lanes, first_lanes};
use fearless_simd::prelude::*;

use super::predicates::Vertices;
use super::runs::{Runs, vectors_of};
use crate::coverage::set_bits::lanes_of;

/// As [`beside_start`], but much quicker, for an outline whose chords do not touch.
///
/// The vertex is then on no chord but its own two, so the only ties are with the ray's height, and
/// the ray can pass just below them all. It gives up where `f32` cannot tell a side.
#[inline(always)]
pub(super) fn beside_untouched_start<S: Simd>(
    simd: S,
    runs: &Runs,
    vertices: &Vertices<'_>,
    contour: &Range<usize>,
) -> Option<i32> {
    let chain = vertices.chain();
    let [previous, origin, next] =
        [contour.end - 1, contour.start, contour.start + 1].map(|index| chain.vertex(index));
    let target = Points::splat(simd, origin);
    let count = |mask: S::mask32s| count_lanes::<S>(mask) as i32;

    let (mut winding, mut on_the_vertex) = (0, 0);
    for index in (0..runs.len).step_by(S::f32s::LEN) {
        let boxes = runs.boxes(simd, index);
        let spans_ray = boxes.min.y.simd_le(target.y) & boxes.max.y.simd_gt(target.y);
        let passes_left = spans_ray & boxes.max.x.simd_lt(target.x);
        let rises = runs.start_heights(simd, index).simd_gt(target.y);
        winding += count(passes_left) - 2 * count(passes_left & rises);

        for run in lanes_of(
            spans_ray & !passes_left & boxes.min.x.simd_le(target.x),
            index,
        ) {
            let chords = runs.chords(run);
            for first in vectors_of::<S>(&chords) {
                let start = chain.vertices(simd, first) - target;
                let end = chain.vertices(simd, first + 1) - target;
                let is_used = first_lanes(simd, chords.end - first);
                let (rises, descends) = (start.y.simd_gt(0.0), end.y.simd_gt(0.0));
                let (spans_ray, side) = ((rises ^ descends) & is_used, start.cross(end));
                winding += count(spans_ray & descends & side.simd_lt(0.0));
                winding -= count(spans_ray & rises & side.simd_gt(0.0));
                on_the_vertex += count(spans_ray & side.simd_eq(0.0));
            }
        }
    }

    let (from_below, to_below) = (previous.y > origin.y, next.y > origin.y);
    let (arriving, leaving) = (origin - previous, next - origin);
    let turn = arriving.cross(leaving);
    let ends_on_higher_side = if from_below != to_below {
        from_below
    } else if turn != 0.0 {
        turn > 0.0
    } else if arriving.y == 0.0 && arriving.x * leaving.x > 0.0 {
        arriving.x < 0.0
    } else {
        return None;
    };
    (on_the_vertex == i32::from(from_below) + i32::from(to_below))
        .then_some(winding - i32::from(ends_on_higher_side))
}

/// The lower of the windings on the two sides of `contour`, as it leaves its first vertex.
#[inline(always)]
pub(super) fn beside_start<S: Simd>(
    simd: S,
    runs: &Runs,
    vertices: &Vertices<'_>,
    contour: &Range<usize>,
) -> i32 {
    let (previous, origin, next) = (contour.end - 1, contour.start, contour.start + 1);
    let target = Points::splat(simd, vertices.chain().vertex(origin));

    let mut winding = 0;
    for index in (0..runs.len).step_by(S::f32s::LEN) {
        let boxes = runs.boxes(simd, index);
        let spans_ray = boxes.min.y.simd_le(target.y) & boxes.max.y.simd_ge(target.y);
        for run in lanes_of(spans_ray & boxes.min.x.simd_le(target.x), index) {
            winding += crossings_of_ray(runs, run, vertices, origin);
        }
    }

    // The ray ends on one side of the contour: at a turning point, outside the turn.
    let (from_below, to_below) = (
        vertices.is_below(previous, origin),
        vertices.is_below(next, origin),
    );
    let ends_on_higher_side = if from_below == to_below {
        vertices.side(previous, origin, next) > 0.0
    } else {
        from_below
    };
    winding - i32::from(ends_on_higher_side)
}

/// How often `run` passes down through the ray to vertex `origin`, less how often it passes up.
#[inline(always)]
fn crossings_of_ray(runs: &Runs, run: usize, vertices: &Vertices<'_>, origin: usize) -> i32 {
    let chords = runs.chords(run);
    let is_below = |vertex| i32::from(vertices.is_below(vertex, origin));
    if runs.bounds(run).max.x < vertices.chain().x[origin] {
        return is_below(chords.end) - is_below(chords.start);
    }
    let mut total = 0;
    let mut was_below = is_below(chords.start);
    for chord in chords {
        let descent = is_below(chord + 1) - was_below;
        // The origin's own chords have it on neither side, and so do not count.
        if descent != 0 && vertices.side(chord, chord + 1, origin) * f64::from(descent) < 0.0 {
            total += descent;
        }
        was_below += descent;
    }
    total
}
