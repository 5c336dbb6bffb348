//! Looks for a line between two curves. The control points of both fill one vector.

use alloc::vec::Vec;

use arcglyph_core::lanes::make_room;
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, u8x16, u8x32};

use super::survey::{Hull, MARGIN, NOISE, Survey};

/// The work allowed, in pairs for each link. Few glyphs need two.
const MOST_PAIRS_PER_LINK: usize = 8;

/// Curves that are still in doubt after this many halvings probably touch.
const MOST_HALVINGS: u8 = 5;

#[derive(Clone, Copy, Debug)]
struct Pair {
    hulls: [Hull; 2],
    /// The second starts at the end of the first, and may touch it there.
    is_joined: bool,
    halvings: u8,
}

#[derive(Debug, Default)]
pub(super) struct Separator {
    /// The links that the first test did not part.
    doubtful: Vec<[u16; 2]>,
    waiting: Vec<Pair>,
    pairs_left: usize,
}

impl Separator {
    /// Whether these pairs of links are proved to touch nowhere, and the survey's doubtful joints only
    /// there.
    #[inline(always)]
    pub fn parts_all<S: Simd>(
        &mut self,
        simd: S,
        survey: &Survey,
        mut pairs: impl Iterator<Item = [usize; 2]>,
    ) -> bool {
        self.pairs_left = MOST_PAIRS_PER_LINK * survey.len;
        make_room(&mut self.doubtful, self.pairs_left);
        // With no branch on the result, so that many of these tests are under way at once.
        let mut count = 0;
        for [first, second] in pairs.by_ref().take(self.pairs_left) {
            let both = Both::of(simd, [survey.hull(first), survey.hull(second)]);
            self.doubtful[count] = [first as u16, second as u16];
            count += usize::from(!both.bands().part_them());
        }
        if pairs.next().is_some() {
            return false;
        }
        self.waiting.clear();
        let joints = &survey.doubtful_joints;
        for place in 0..count + joints.len() {
            let [first, second] = if place < count {
                self.doubtful[place].map(usize::from)
            } else {
                joints[place - count]
            };
            if !self.parts(
                simd,
                [survey.hull(first), survey.hull(second)],
                place >= count,
            ) {
                return false;
            }
        }
        true
    }

    /// Whether two curves are proved to touch nowhere, or only at their joint.
    #[inline(always)]
    fn parts<S: Simd>(&mut self, simd: S, hulls: [Hull; 2], is_joined: bool) -> bool {
        let mut pair = Pair {
            hulls,
            is_joined,
            halvings: 0,
        };
        loop {
            if self.pairs_left == 0 {
                return false;
            }
            self.pairs_left -= 1;
            let both = Both::of(simd, pair.hulls);
            let is_parted = if pair.is_joined {
                both.join_clearly()
            } else {
                let bands = both.bands();
                let is_parted = bands.part_them() || both.follow_one_another();
                if !is_parted && bands.are_spanned() {
                    return false;
                }
                is_parted
            };
            if !is_parted {
                if pair.halvings == MOST_HALVINGS {
                    return false;
                }
                let ([a, b], [c, d]) = (halves(pair.hulls[0]), halves(pair.hulls[1]));
                let halves = [
                    ([a, c], false),
                    ([a, d], false),
                    ([b, d], false),
                    ([b, c], pair.is_joined),
                ];
                let halvings = pair.halvings + 1;
                self.waiting.extend(halves.map(|(hulls, is_joined)| Pair {
                    hulls,
                    is_joined,
                    halvings,
                }));
            }
            match self.waiting.pop() {
                Some(next) => pair = next,
                None => return true,
            }
        }
    }
}

/// The two halves of a curve, by de Casteljau's rule.
#[inline(always)]
pub(super) fn halves([x, y]: Hull) -> [Hull; 2] {
    let split = |[a, b, c, d]: [f32; 4]| {
        let (ab, bc, cd) = ((a + b) * 0.5, (b + c) * 0.5, (c + d) * 0.5);
        let (abc, bcd) = ((ab + bc) * 0.5, (bc + cd) * 0.5);
        let middle = (abc + bcd) * 0.5;
        ([a, ab, abc, middle], [middle, bcd, cd, d])
    };
    let (x, y) = (split(x), split(y));
    [[x.0, y.0], [x.1, y.1]]
}

/// For each of two curves, the band along its chord that holds it, and the other's control points. All
/// are distances from that chord, times its length.
struct Bands<S: Simd> {
    low: f32x8<S>,
    high: f32x8<S>,
    margin: f32x8<S>,
    other: f32x8<S>,
}

impl<S: Simd> Bands<S> {
    /// Whether either curve is wholly on one side of the other's band.
    #[inline(always)]
    fn part_them(&self) -> bool {
        let below = self.other.simd_lt(self.low - self.margin).to_bitmask();
        let above = self.other.simd_gt(self.high + self.margin).to_bitmask();
        // Whether any group of four bits is all set.
        let bits = below | above << 8;
        let pairs = bits & bits >> 1;
        pairs & pairs >> 2 & 0x1111 != 0
    }

    /// Whether each reaches from one side of the other's band to the other, so that they surely touch.
    #[inline(always)]
    fn are_spanned(&self) -> bool {
        let (start, end) = (lane(self.other, 0), lane(self.other, 3));
        let reaches_low = start.min(end).simd_le(self.low + self.margin);
        (reaches_low & start.max(end).simd_ge(self.high - self.margin)).all_true()
    }
}

/// A point for each control point: those of the first curve, and then those of the second.
#[derive(Clone, Copy)]
struct Both<S: Simd> {
    x: f32x8<S>,
    y: f32x8<S>,
}

impl<S: Simd> Both<S> {
    #[inline(always)]
    fn of(simd: S, [[ax, ay], [bx, by]]: [Hull; 2]) -> Self {
        Self {
            x: f32x4::load_array(simd, ax).combine(f32x4::load_array(simd, bx)),
            y: f32x4::load_array(simd, ay).combine(f32x4::load_array(simd, by)),
        }
    }

    #[inline(always)]
    fn bands(self) -> Bands<S> {
        let (start, chord) = (self.point(0), self.point(3).minus(self.point(0)));
        let own = chord.cross(self.minus(start));
        let (first, second) = (lane(own, 1), lane(own, 2));
        Bands {
            // A cubic strays at most ¾ as far from its chord as its control points do.
            low: first.min(second).min(0.0) * 0.75,
            high: first.max(second).max(0.0) * 0.75,
            margin: chord.extent() * MARGIN,
            other: chord.cross(self.swapped().minus(start)),
        }
    }

    /// Whether each lies wholly beyond the other, seen from its middle towards the other's. This parts
    /// curves along one line.
    #[inline(always)]
    fn follow_one_another(self) -> bool {
        let (start, end) = (self.point(0), self.point(3));
        let way = start.swapped().minus(start).plus(end.swapped().minus(end));
        // Each curve measures towards the other, so the two reaches add up to their overlap.
        let (first, second) = way.dot(self).split();
        first.reduce_max() + second.reduce_max() < -MARGIN * way.extent()[0]
    }

    /// Whether they lie on the two sides of the line that halves the angle between their chords.
    #[inline(always)]
    fn join_clearly(self) -> bool {
        let simd = self.x.simd;
        let chord = self.point(3).minus(self.point(0));
        let length = chord.dot(chord).sqrt();
        let unit = Self {
            x: chord.x / length,
            y: chord.y / length,
        };
        let onward = unit.plus(unit.swapped());
        let joint = Self {
            x: f32x8::splat(simd, self.x[3]),
            y: f32x8::splat(simd, self.y[3]),
        };
        let sides = f32x8::load_array(simd, [-1.0, -1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0]);
        // The far ends must be clear of the line. A handle of no length lies on it, but for rounding.
        let least = f32x8::load_array(
            simd,
            [
                MARGIN, -NOISE, -NOISE, -NOISE, -NOISE, -NOISE, -NOISE, MARGIN,
            ],
        );
        (onward.dot(self.minus(joint)) * sides)
            .simd_gt(least * onward.extent())
            .all_true()
    }

    /// One point of each curve, in all of its lanes.
    #[inline(always)]
    fn point(self, index: u8) -> Self {
        Self {
            x: lane(self.x, index),
            y: lane(self.y, index),
        }
    }

    /// With the two curves exchanged.
    #[inline(always)]
    fn swapped(self) -> Self {
        Self {
            x: self.x.slide::<4>(self.x),
            y: self.y.slide::<4>(self.y),
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self {
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }

    #[inline(always)]
    fn dot(self, other: Self) -> f32x8<S> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    fn cross(self, other: Self) -> f32x8<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    fn extent(self) -> f32x8<S> {
        self.x.abs().max(self.y.abs())
    }
}

/// Lane `index` of each half, in all of that half.
#[inline(always)]
fn lane<S: Simd>(values: f32x8<S>, index: u8) -> f32x8<S> {
    let bytes = u8x16::load_array(
        values.simd,
        [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3],
    );
    values.swizzle_dyn_within_blocks(u8x32::block_splat(bytes + 4 * index))
}
