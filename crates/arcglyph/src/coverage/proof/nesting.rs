//! Checks the directions of contours that are known not to cross.

use core::ops::Range;

use arcglyph_core::Point;
use arcglyph_core::lanes::load;
use fearless_simd::prelude::*;

use super::separation::halves;
use super::survey::{Hull, Survey};
use crate::coverage::set_bits::Lanes;

/// A box this many halvings small is within the margin that keeps curves apart.
const MOST_HALVINGS: u32 = 16;

/// Whether the winding steps from 0 to the same ±1, or back, at every contour.
#[inline(always)]
pub(super) fn is_sound<S: Simd>(simd: S, survey: &Survey) -> bool {
    if survey.contours.len() == 1 {
        return true;
    }
    let (mut least, mut most) = (0, 0);
    for contour in &survey.contours {
        let direction = survey.direction(contour);
        let Some(outside) = winding_around(simd, survey, contour).filter(|_| direction != 0) else {
            return false;
        };
        least = least.min(outside.min(outside + direction));
        most = most.max(outside.max(outside + direction));
    }
    most - least == 1
}

/// The winding of the other contours around this one's start, by a ray to the left.
#[inline(always)]
fn winding_around<S: Simd>(simd: S, survey: &Survey, contour: &Range<usize>) -> Option<i32> {
    let ([[x, ..], [y, ..]], [min_x, min_y, _, max_y]) =
        (survey.hull(contour.start), survey.sides());
    let (column, row) = (S::i8s::splat(simd, x as i8), S::i8s::splat(simd, y as i8));
    let mut winding = 0;
    for first in (0..survey.len).step_by(S::i8s::LEN) {
        let is_off_ray = load::<S, S::i8s>(simd, min_x, first).simd_gt(column)
            | load::<S, S::i8s>(simd, min_y, first).simd_gt(row)
            | load::<S, S::i8s>(simd, max_y, first).simd_lt(row);
        let before = |link: usize| !u64::MAX.unbounded_shl(link.saturating_sub(first) as u32);
        let is_own = before(contour.end) & !before(contour.start);
        for link in Lanes((!is_off_ray).to_bitmask() & !is_own, first) {
            winding += descents_left_of(Point::new(x, y), survey.hull(link), MOST_HALVINGS)?;
        }
    }
    Some(winding)
}

/// How often a curve passes down through the ray to the left of `origin`, less how often it passes up.
#[inline(always)]
fn descents_left_of(origin: Point<f32>, hull @ [x, y]: Hull, halvings: u32) -> Option<i32> {
    let descents = i32::from(y[0] > origin.y) - i32::from(y[3] > origin.y);
    let (start, chord) = (Point::new(x[0], y[0]), Point::new(x[3] - x[0], y[3] - y[0]));
    let beside = |at: usize| chord.cross(origin - Point::new(x[at], y[at]));
    // Outside the band that holds the curve, the curve counts as its chord would.
    let side = chord.cross(origin - start);
    if (side * beside(1) > 0.0) & (side * beside(2) > 0.0) {
        return Some(descents * i32::from(side * descents as f32 > 0.0));
    }
    descents_nearby(origin, hull, descents, halvings)
}

#[inline(never)]
fn descents_nearby(
    origin: Point<f32>,
    hull @ [x, y]: Hull,
    descents: i32,
    halvings: u32,
) -> Option<i32> {
    let is_beyond = |values: [f32; 4], limit: f32| {
        values.iter().all(|&value| value > limit) || values.iter().all(|&value| value < limit)
    };
    if is_beyond(x, origin.x) || is_beyond(y, origin.y) {
        return Some(descents * i32::from(x[0] < origin.x));
    }
    let ([first, second], halvings) = (halves(hull), halvings.checked_sub(1)?);
    Some(descents_left_of(origin, first, halvings)? + descents_left_of(origin, second, halvings)?)
}
