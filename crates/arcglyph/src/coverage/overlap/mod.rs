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
pub(super) struct Overlaps {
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
    pub weight: i32,
}

/// The weight of an edge between the windings `lower` and `lower + 1`.
#[inline(always)]
fn weight(rule: FillRule, lower: i32) -> i32 {
    i32::from(rule.fills(lower + 1)) - i32::from(rule.fills(lower))
}

impl Overlaps {
    /// Reweights the closed contours of `chain`, and appends the parts of the chords that had to be cut.
    pub fn resolve(
        &mut self,
        level: Level,
        chain: &mut Chain,
        rule: FillRule,
    ) -> Result<(), Limit> {
        dispatch!(level, simd => self.runs.find(simd, chain));
        let vertices = Vertices::new(chain, &self.runs.contours);
        dispatch!(level, simd => self.crossings.find(simd, &self.runs, &vertices))?;

        self.windings.clear();
        if self.crossings.along_chords().is_empty() && self.runs.contours.len() == 1 {
            // The sweep takes the magnitude, so a lone, simple contour may run either way.
            self.windings.push(0);
            return Ok(());
        }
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
        self.reweight(chain, rule);
        chain.pad();
        Ok(())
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

    fn reweight(&self, chain: &mut Chain, rule: FillRule) {
        // Either sign will do for the whole outline. This one leaves most glyphs as they are.
        let sign = self
            .windings
            .first()
            .map_or(1, |&lower| weight(rule, lower) | 1);
        self.walk(rule, |part| match part {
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

    /// The parts of the chords that the last [`resolve`](Self::resolve) left with a weight.
    pub fn boundary(&self, chain: &Chain, rule: FillRule) -> Vec<BoundaryEdge> {
        let mut edges = Vec::new();
        let mut add = |chord, start: Option<_>, end: Option<_>, weight| {
            let (start, end) = (
                start.unwrap_or(chain.vertex(chord)),
                end.unwrap_or(chain.vertex(chord + 1)),
            );
            if weight != 0 && start != end {
                edges.push(BoundaryEdge {
                    chord,
                    start,
                    end,
                    weight,
                });
            }
        };
        self.walk(rule, |part| match part {
            Part::Chords(chords, weight) => chords.for_each(|chord| add(chord, None, None, weight)),
            Part::Cut {
                chord,
                start,
                end,
                weight,
            } => add(chord, start, end, weight),
        });
        edges
    }

    /// Follows each contour, and passes `visit` its parts between crossings.
    #[inline(always)]
    fn walk(&self, rule: FillRule, mut visit: impl FnMut(Part)) {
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
                visit(Part::Chords(next..chord, weight(rule, lower)));
                let mut start = None;
                for crossing in crossings {
                    let end = Some(crossing.point);
                    visit(Part::Cut {
                        chord,
                        start,
                        end,
                        weight: weight(rule, lower),
                    });
                    (start, lower) = (end, lower + crossing.change);
                }
                visit(Part::Cut {
                    chord,
                    start,
                    end: None,
                    weight: weight(rule, lower),
                });
                next = chord + 1;
            }
            visit(Part::Chords(next..contour.end, weight(rule, lower)));
        }
    }
}

enum Part {
    /// Whole chords, and their weight.
    Chords(std::ops::Range<usize>, i32),
    /// Part of one chord. An end that is `None` is the chord's own.
    Cut {
        chord: usize,
        start: Option<Point<f32>>,
        end: Option<Point<f32>>,
        weight: i32,
    },
}
