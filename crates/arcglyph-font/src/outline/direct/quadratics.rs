//! From TrueType's points to links, a vector at a time. `outline/contours.rs` is the scalar twin.

use arcglyph_core::Point;
use arcglyph_core::lanes::{Columns, Points, lane_numbers, load, splat};
use fearless_simd::prelude::*;
use read_fonts::tables::glyf::PointFlags;
use read_fonts::types;

use crate::segments::Segments;

/// The *pull* of a point that is off the curve: how far from it towards its neighbour the curves meet,
/// if that is off the curve too. A point on the curve has none.
pub(super) const OFF_CURVE: f32 = 0.5;

#[derive(Debug, Default)]
pub(super) struct ContourPoints {
    /// The x, the y and the pull of each point, after one spare row.
    columns: Columns<3>,
    len: usize,
}

impl ContourPoints {
    /// The columns in which to write `len` points.
    #[inline(always)]
    pub fn room(&mut self, len: usize) -> [&mut [f32]; 3] {
        self.len = len;
        self.columns.make_room(len + 1);
        let [x, y, pulls] = self.columns.get_mut();
        [&mut x[1..], &mut y[1..], &mut pulls[1..]]
    }

    #[inline(always)]
    pub fn copy_from(&mut self, points: &[types::Point<f32>], flags: &[PointFlags]) {
        let [x, y, pulls] = self.room(points.len().min(flags.len()));
        for ((x, y), point) in x.iter_mut().zip(y).zip(points) {
            (*x, *y) = (point.x, point.y);
        }
        for (pull, flag) in pulls.iter_mut().zip(flags) {
            *pull = if flag.is_on_curve() { 0.0 } else { OFF_CURVE };
        }
    }

    /// Adds the contours that end at these points, unless they are out of order.
    #[inline(always)]
    pub fn add_contours<S: Simd>(
        &self,
        simd: S,
        ends: impl ExactSizeIterator<Item = u16>,
        segments: &mut Segments,
    ) -> Option<()> {
        let mut room = segments.extend(self.len + ends.len());
        let columns @ [x, y, pulls] = self.columns.get();
        let mut first = 1;
        for end in ends {
            let last = usize::from(end) + 1;
            if last < first || last > self.len {
                return None;
            }
            let [opening, closing] =
                [first, last].map(|row| (Point::new(x[row], y[row]), pulls[row]));
            // Where the link of the last point ends, or else that point, which has none.
            room.start_contour(match closing.1 < opening.1 {
                true => closing.0,
                false => opening.0 + (closing.0 - opening.0) * opening.1,
            });
            let (opening, closing) = (Nodes::splat(simd, opening), Nodes::splat(simd, closing));

            let mut rows = lane_numbers(simd);
            let last_row = (last - first) as i32 as f32;
            for row in (first..last + 1).step_by(S::f32s::LEN) {
                let next = Nodes::load(simd, columns, row + 1).or(rows.simd_eq(last_row), opening);
                let here = Nodes::load(simd, columns, row);
                let before = Nodes::load(simd, columns, row - 1).or(rows.simd_eq(0.0), closing);

                // A point off the curve makes a quadratic. One on it makes a line, if the next is too.
                let (start, end) = (before.towards(here.at), next.towards(here.at));
                let bend = ((start - here.at) + (end - here.at)).times(here.pull + here.pull);
                let moves = (end - here.at).extent().max(bend.extent()).simd_gt(0.0);
                let kept = moves & next.pull.simd_le(here.pull) & rows.simd_le(last_row);
                room.add_quadratics(simd, [end, bend], kept);
                rows += S::f32s::LEN as f32;
            }
            room.end_contour();
            first = last + 1;
        }
        Some(())
    }
}

#[derive(Clone, Copy)]
struct Nodes<S: Simd> {
    at: Points<S>,
    pull: S::f32s,
}

impl<S: Simd> Nodes<S> {
    #[inline(always)]
    fn load(simd: S, [x, y, pulls]: [&[f32]; 3], row: usize) -> Self {
        Self {
            at: Points::load(simd, x, y, row),
            pull: load(simd, pulls, row),
        }
    }

    #[inline(always)]
    fn splat(simd: S, (at, pull): (Point<f32>, f32)) -> Self {
        Self {
            at: Points::splat(simd, at),
            pull: splat(simd, pull),
        }
    }

    /// These, but `other` in the lanes of `mask`.
    #[inline(always)]
    fn or(self, mask: S::mask32s, other: Self) -> Self {
        Self {
            at: Points::select(mask, other.at, self.at),
            pull: mask.select(other.pull, self.pull),
        }
    }

    /// Where the link of a neighbour at `control` meets each.
    #[inline(always)]
    fn towards(self, control: Points<S>) -> Points<S> {
        self.at + (control - self.at).times(self.pull)
    }
}
