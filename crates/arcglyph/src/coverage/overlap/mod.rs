//! Weights chords so that summing their areas gives the true fill.
//!
//! Summing is right only where the winding is zero or one. So each chord gets the weight 1 or -1
//! where it has fill on just one side, and 0 where it has fill on both or neither. The winding beside
//! a contour changes only where another edge crosses it. It takes one ray to learn it at the
//! contour's start, and the list of crossings to follow it from there.
//!
//! Most glyphs have no crossings, and then no chord is cut.

mod crossings;
mod predicates;
mod runs;
mod winding;

use alloc::vec::Vec;

use arcglyph_core::Point;
use arcglyph_core::lanes::Chain;
use fearless_simd::{Level, dispatch};

use self::crossings::Crossings;
use self::predicates::Vertices;
use self::runs::Runs;
use crate::FillRule;
use crate::limits::Limit;

/// The scratch memory of overlap removal.
#[derive(Debug, Default)]
pub(crate) struct Overlaps {
    runs: Runs,
    crossings: Crossings,
    /// For each contour, the lower of the two windings beside its start.
    windings: Vec<i32>,
}

/// A part of a chord that bounds the fill.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundaryEdge {
    pub chord: usize,
    pub start: Point<f32>,
    pub end: Point<f32>,
}

/// The weight of an edge between the windings `lower` and `lower + 1`.
#[inline(always)]
fn weight(fills: impl Fn(i32) -> bool, lower: i32) -> i32 {
    i32::from(fills(lower + 1)) - i32::from(fills(lower))
}

impl Overlaps {
    /// Reweights the closed contours of `chain`, and appends the parts of the chords that had to be cut.
    pub fn resolve(
        &mut self,
        level: Level,
        chain: &mut Chain,
        rule: FillRule,
    ) -> Result<(), Limit> {
        self.find_crossings(level, chain)?;
        // The sweep takes the magnitude, so a lone, simple contour may run either way.
        if !self.crossings.along_chords().is_empty() || self.runs.contours.len() != 1 {
            self.find_windings(level, chain);
            self.reweight(chain, |winding| rule.fills(winding));
            chain.pad();
        }
        Ok(())
    }

    fn find_crossings(&mut self, level: Level, chain: &Chain) -> Result<(), Limit> {
        dispatch!(level, simd => self.runs.find(simd, chain));
        let vertices = Vertices::new(chain, &self.runs.contours);
        dispatch!(level, simd => self.crossings.find(simd, &self.runs, &vertices))
    }

    fn find_windings(&mut self, level: Level, chain: &Chain) {
        let vertices = Vertices::new(chain, &self.runs.contours);
        self.windings.clear();
        dispatch!(level, simd => for contour in &self.runs.contours {
            let quick = match self.crossings.is_touched() {
                true => None,
                false => winding::beside_untouched_start(simd, &self.runs, &vertices, contour),
            };
            self.windings.push(match quick {
                Some(winding) => winding,
                None => winding::beside_start(simd, &self.runs, &vertices, contour),
            });
        });
    }

    /// Forgets the crossings of the last outline.
    #[inline]
    pub fn clear(&mut self) {
        self.crossings.clear();
    }

    /// Each crossing is listed on both of its chords.
    #[cfg(feature = "color")]
    pub fn crossing_count(&self) -> usize {
        self.crossings.along_chords().len() / 2
    }

    fn reweight(&self, chain: &mut Chain, fills: impl Fn(i32) -> bool + Copy) {
        // Either sign will do for the whole outline. This one leaves most glyphs as they are.
        let sign = self
            .windings
            .first()
            .map_or(1, |&lower| weight(fills, lower) | 1);
        self.walk(fills, |part| match part {
            Part::Chords(_, weight) if weight * sign == 1 => {}
            Part::Chords(chords, weight) => chain.weight[chords].fill((weight * sign) as f32),
            Part::Cut {
                chord,
                start,
                end,
                weight,
            } => {
                chain.weight[chord] = 0.0;
                if weight != 0 {
                    let start = start.unwrap_or(chain.vertex(chord));
                    let end = end.unwrap_or(chain.vertex(chord + 1));
                    chain.push(start, 0.0);
                    chain.push(end, (weight * sign) as f32);
                }
            }
        });
    }

    /// The parts of the chords of `chain` that have fill on one side only, each directed so that this is
    /// its left with y up. `fills` takes the usual winding, which is 1 inside an anticlockwise contour.
    pub fn boundary(
        &mut self,
        level: Level,
        chain: &Chain,
        fills: impl Fn(i32) -> bool,
    ) -> Result<Vec<BoundaryEdge>, Limit> {
        self.find_crossings(level, chain)?;
        self.find_windings(level, chain);
        // Windings here count the other way, as they are meant for y down.
        let fills = |winding: i32| fills(-winding);
        let mut edges = Vec::new();
        let mut add = |chord, start: Option<_>, end: Option<_>, weight| {
            let (start, end) = (
                start.unwrap_or(chain.vertex(chord)),
                end.unwrap_or(chain.vertex(chord + 1)),
            );
            if weight != 0 && start != end {
                let (start, end) = if weight < 0 {
                    (start, end)
                } else {
                    (end, start)
                };
                edges.push(BoundaryEdge { chord, start, end });
            }
        };
        self.walk(fills, |part| match part {
            Part::Chords(chords, weight) => chords.for_each(|chord| add(chord, None, None, weight)),
            Part::Cut {
                chord,
                start,
                end,
                weight,
            } => add(chord, start, end, weight),
        });
        Ok(edges)
    }

    /// Follows each contour, and passes `visit` its parts between crossings.
    #[inline(always)]
    fn walk(&self, fills: impl Fn(i32) -> bool + Copy, mut visit: impl FnMut(Part)) {
        let mut cut_chords = self
            .crossings
            .along_chords()
            .chunk_by(|a, b| a.chord == b.chord)
            .peekable();
        for (contour, &lower) in self.runs.contours.iter().zip(&self.windings) {
            let (mut next, mut lower) = (contour.start, lower);
            while let Some(crossings) =
                cut_chords.next_if(|on| (on[0].chord as usize) < contour.end)
            {
                let chord = crossings[0].chord as usize;
                visit(Part::Chords(next..chord, weight(fills, lower)));
                let mut start = None;
                for crossing in crossings {
                    let end = Some(crossing.point);
                    visit(Part::Cut {
                        chord,
                        start,
                        end,
                        weight: weight(fills, lower),
                    });
                    (start, lower) = (end, lower + crossing.change);
                }
                visit(Part::Cut {
                    chord,
                    start,
                    end: None,
                    weight: weight(fills, lower),
                });
                next = chord + 1;
            }
            visit(Part::Chords(next..contour.end, weight(fills, lower)));
        }
    }
}

enum Part {
    /// Whole chords, and their weight.
    Chords(core::ops::Range<usize>, i32),
    /// Part of one chord. An end that is `None` is the chord's own.
    Cut {
        chord: usize,
        start: Option<Point<f32>>,
        end: Option<Point<f32>>,
        weight: i32,
    },
}
