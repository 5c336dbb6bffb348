//! A charstring's links as its operands give them, and their way into lanes.

use alloc::vec::Vec;

use arcglyph_core::Point;
use arcglyph_core::lanes::{MAX_LANES, Points, first_lanes, load, splat};
use fearless_simd::prelude::*;

use super::MOST;
use crate::segments::{Segments, bend_and_twist};

/// An x and a y in 16.16 fixed point, in which a contour closes exactly.
pub(super) type Step = [i32; 2];

/// Coordinates and handles within this many units cannot have wrapped round when they were added.
const FURTHEST: f32 = 16383.0;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Jump,
    Line,
    Curve,
}

/// For each of sixteen links: the x and y of its end and of its two handles, and its kind.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Block([[i32; MAX_LANES]; 7]);

#[derive(Debug, Default)]
pub(super) struct RelativeLinks {
    blocks: Vec<Block>,
}

impl RelativeLinks {
    /// Writes link number `index`, unless that is too many. Only a curve's handles are used.
    #[inline(always)]
    pub fn set(&mut self, index: usize, kind: Kind, end: Step, handles: [Step; 2]) -> Option<()> {
        let Block(block) = match self.blocks.get_mut(index / MAX_LANES) {
            Some(block) => block,
            None => self.grow()?,
        };
        let lane = index % MAX_LANES;
        (block[0][lane], block[1][lane], block[6][lane]) = (end[0], end[1], kind as i32);
        if let Kind::Curve = kind {
            [
                [block[2][lane], block[3][lane]],
                [block[4][lane], block[5][lane]],
            ] = handles;
        }
        Some(())
    }

    #[cold]
    fn grow(&mut self) -> Option<&mut Block> {
        if self.blocks.len() * MAX_LANES >= MOST {
            return None;
        }
        self.blocks.push(Block::default());
        self.blocks.last_mut()
    }

    /// Adds `len` links, whose contours are closed and not empty, that lead on from `start`.
    #[inline(always)]
    pub fn add_to<S: Simd>(
        &self,
        simd: S,
        (start, len): (Step, usize),
        segments: &mut Segments,
    ) -> Option<()> {
        const UNIT: f32 = 1.0 / 65536.0;
        let start = Point::new(start[0] as f32, start[1] as f32) * UNIT;
        segments.has_cubics = true;
        let mut room = segments.extend(len);
        room.start_contour(start);
        let (zero, mut ends_before) = (
            Points::splat(simd, Point::default()),
            Points::splat(simd, start),
        );
        let mut is_far = S::mask32s::splat(simd, false);
        for index in (0..len).step_by(S::f32s::LEN) {
            let (Block(block), lane) = (&self.blocks[index / MAX_LANES], index % MAX_LANES);
            let mut columns = [splat(simd, 0.0); 7];
            for (column, values) in columns.iter_mut().zip(block) {
                *column = load::<S, S::i32s>(simd, values, lane).to_float();
            }
            let [x, y, lead_x, lead_y, trail_x, trail_y, kind] = columns;
            let is_curve = kind.simd_eq(Kind::Curve as i32 as f32);
            let end = Points::<S> { x, y } * UNIT;
            let lead = Points::<S> {
                x: lead_x,
                y: lead_y,
            } * UNIT;
            let trail = Points::<S> {
                x: trail_x,
                y: trail_y,
            } * UNIT;
            let chord = end - end.previous(core::mem::replace(&mut ends_before, end));
            let [bend, twist] = bend_and_twist(chord, [lead, trail]);
            let shape = [
                Points::select(is_curve, bend, zero),
                Points::select(is_curve, twist, zero),
            ];
            room.add(end, shape, kind.min(1.0), S::f32s::LEN.min(len - index));

            let has_far_handle = is_curve & lead.extent().max(trail.extent()).simd_gt(FURTHEST);
            is_far |=
                (has_far_handle | end.extent().simd_gt(FURTHEST)) & first_lanes(simd, len - index);
        }
        room.end_contour();
        (!is_far.any_true()).then_some(())
    }
}
