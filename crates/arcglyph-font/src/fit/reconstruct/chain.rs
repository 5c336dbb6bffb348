//! Picks the stretches of a run that become arcs: a cheapest path through the *knots*, the points
//! between one piece and the next.
//!
//! An arc costs 1. Smaller costs settle ties in favour of close fits, gentle kinks and the
//! designer's own points. Since a kink depends on two arcs, the search keeps the best chain for
//! each last arc, not merely for each knot.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Point};

use super::circle::{self, Fit};
use super::joint::{Joint, MAX_KINK, turn};
use super::piece::Piece;
use crate::Error;

/// The cost of an error whose mean square is the tolerance's square.
const ERROR_COST: f64 = 0.6;
/// The cost of ending an arc where the designer put no point.
const NEW_POINT_COST: f64 = 0.05;

/// An arc of up to this many pieces may start and end at any knot. One twice as long may use only
/// about every second knot, and so on. That keeps the search near linear on a long run that fits
/// one circle.
const FREE_SPAN: usize = 48;
/// How many ever longer stretches must fail to fit before the search from a knot ends.
const MAX_MISSES: u32 = 3;

/// The arcs of a run, each as its ends and the angle at which it leaves its chord.
#[derive(Debug)]
pub(super) struct Chain {
    links: Vec<(Point, Point, f64)>,
    /// The knot at which each link ends.
    knots: Vec<usize>,
    cost: f64,
}

impl Chain {
    pub fn arcs(&self) -> Result<Vec<Arc>, Error> {
        let arc = |&(start, end, angle): &(Point, Point, f64)| {
            let sagitta = start.distance(end) / 2.0 * libm::tan(angle / 2.0).clamp(-1.0, 1.0);
            Ok(Arc::new(start, end, sagitta)?)
        };
        self.links
            .iter()
            .filter(|(start, end, _)| start != end)
            .map(arc)
            .collect()
    }
}

/// The best chain for a run with the given entry and exit.
pub(super) fn open(pieces: &[Piece], ends: [Joint; 2], tolerance: f64) -> Chain {
    let mut search = Search::new(pieces, ends, tolerance);
    // Most runs between corners fit one arc. Two arcs cost at least 2, so one that costs less wins.
    search.try_stretch(0, pieces.len());
    if search.arrivals[pieces.len()]
        .iter()
        .all(|step| step.cost >= 2.0)
    {
        for start in 0..pieces.len() {
            search.extend_from(start);
        }
    }
    search.best_chain()
}

/// The best chain for a smooth loop. Where the path happens to start should not cost an arc, so a
/// second search starts from a knot that the first chose freely.
pub(super) fn closed(pieces: &mut [Piece], tolerance: f64) -> Chain {
    let from_first_piece = |pieces: &[Piece]| {
        let (first, last) = (&pieces[0], &pieces[pieces.len() - 1]);
        let ends = [first.headings[0], last.headings[1]];
        open(
            pieces,
            ends.map(|heading| Joint::around(heading, MAX_KINK / 2.0)),
            tolerance,
        )
    };
    let first = from_first_piece(pieces);
    if first.knots.len() <= 2 {
        return first;
    }
    pieces.rotate_left(first.knots[(first.knots.len() - 1) / 2]);
    let second = from_first_piece(pieces);
    if second.cost + 0.5 < first.cost {
        second
    } else {
        first
    }
}

/// The last arc of a chain, and the way back to the rest.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// The cost of the whole chain.
    cost: f64,
    start: usize,
    /// Which of the arrivals at `start` comes before.
    previous: usize,
    angle: f64,
    /// What the next arc has to meet.
    joint: Joint,
}

struct Search<'a> {
    pieces: &'a [Piece],
    exit: Joint,
    tolerance: f64,
    /// For each knot, the chains that end there.
    arrivals: Vec<Vec<Step>>,
    /// For each knot, how often `FREE_SPAN` may be doubled for an arc that ends there.
    ranks: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(pieces: &'a [Piece], [entry, exit]: [Joint; 2], tolerance: f64) -> Self {
        let unless_sharp = |piece: &Piece, joint| if piece.is_sharp { Joint::FREE } else { joint };
        let mut arrivals = vec![Vec::new(); pieces.len() + 1];
        let joint = unless_sharp(&pieces[0], entry);
        arrivals[0].push(Step {
            cost: 0.0,
            start: 0,
            previous: 0,
            angle: 0.0,
            joint,
        });

        let mut ranks = Vec::with_capacity(pieces.len() + 1);
        let mut curves = 0usize;
        for (knot, piece) in pieces.iter().enumerate() {
            let as_drawn_point = if piece.starts_curve {
                1 + curves.trailing_zeros()
            } else {
                0
            };
            ranks.push(knot.trailing_zeros().max(as_drawn_point));
            curves += usize::from(piece.starts_curve);
        }
        ranks.push(usize::BITS);
        let exit = unless_sharp(&pieces[pieces.len() - 1], exit);
        Self {
            pieces,
            exit,
            tolerance,
            arrivals,
            ranks,
        }
    }

    fn extend_from(&mut self, start: usize) {
        // Two more arcs can smooth out any kink, so a chain that is further than that behind the
        // best cannot catch up.
        let arrivals = &mut self.arrivals[start];
        let least = arrivals
            .iter()
            .map(|step| step.cost)
            .fold(f64::INFINITY, f64::min);
        // Equality keeps the best one when its cost is so large that adding 2 changes nothing.
        arrivals.retain(|step| step.cost <= least + 2.0);

        if !self.try_stretch(start, start + 1) {
            self.step_over_tiny_piece(start);
        }
        let mut misses = 0;
        for end in start + 2..=self.pieces.len() {
            let rank = ((end - start - 1) / FREE_SPAN)
                .checked_ilog2()
                .map_or(0, |log| log + 1);
            if rank > self.ranks[start] || misses == MAX_MISSES {
                break;
            }
            if rank <= self.ranks[end] {
                misses = if self.try_stretch(start, end) {
                    0
                } else {
                    misses + 1
                };
            }
        }
    }

    /// A piece with no arc of its own is shorter than the tolerance, so its chord will do.
    fn step_over_tiny_piece(&mut self, start: usize) {
        let (previous, before) = self.cheapest_arrival(start);
        let step = Step {
            cost: before.cost + 1.0,
            start,
            previous,
            angle: 0.0,
            joint: Joint::FREE,
        };
        self.arrivals[start + 1].push(step);
    }

    /// Adds the best chain whose last arc goes from `start` to `end`, if an arc fits there.
    fn try_stretch(&mut self, start: usize, end: usize) -> bool {
        let stretch = &self.pieces[start..end];
        let Some(fit) = circle::fit(stretch, self.tolerance) else {
            return false;
        };
        // Bending the arc a little away from the best fit often saves a kink, and so an arc.
        let bent = self.best_step(start, end, &fit, true);
        let step = if bent.angle == fit.angle || fit.holds(bent.angle, stretch, self.tolerance) {
            bent
        } else {
            self.best_step(start, end, &fit, false)
        };
        self.arrivals[end].push(step);
        true
    }

    fn best_step(&self, start: usize, end: usize, fit: &Fit, may_bend: bool) -> Step {
        let exit = if end == self.pieces.len() {
            self.exit
        } else {
            Joint::FREE
        };
        let (mut cost, mut previous, mut angle) = (f64::INFINITY, 0, fit.angle);
        for (index, before) in self.arrivals[start].iter().enumerate() {
            if before.cost >= cost {
                continue;
            }
            let mut bent = fit.angle;
            if may_bend {
                bent -= exit.correction(fit.heading - bent);
                bent += before.joint.correction(fit.heading + bent);
            }
            let strain = bent - fit.angle;
            let error = fit.mean_square_error + fit.stiffness * (strain * strain);
            let total = before.cost
                + before.joint.cost(fit.heading + bent)
                + exit.cost(fit.heading - bent)
                + ERROR_COST * error / self.tolerance / self.tolerance;
            if total < cost {
                (cost, previous, angle) = (total, index, bent);
            }
        }
        cost += if self.pieces[start].starts_curve {
            1.0
        } else {
            1.0 + NEW_POINT_COST
        };
        Step {
            cost,
            start,
            previous,
            angle,
            joint: self.joint_at(end, fit.heading - angle),
        }
    }

    /// The headings allowed to the next arc, after one that arrives at `knot` with `heading`.
    fn joint_at(&self, knot: usize, heading: f64) -> Joint {
        match (&self.pieces[knot - 1], self.pieces.get(knot)) {
            (before, Some(after)) if !before.is_sharp && !after.is_sharp => {
                Joint::spanning(heading, turn(before.headings[1], after.headings[0]))
            }
            _ => Joint::FREE,
        }
    }

    fn cheapest_arrival(&self, knot: usize) -> (usize, Step) {
        let steps = self.arrivals[knot].iter().copied().enumerate();
        steps
            .min_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost))
            .expect("each piece leads to the next knot")
    }

    fn best_chain(&self) -> Chain {
        let mut end = self.pieces.len();
        let (_, mut step) = self.cheapest_arrival(end);
        let mut chain = Chain {
            links: Vec::new(),
            knots: Vec::new(),
            cost: step.cost,
        };
        while end > 0 {
            let (first, last) = (&self.pieces[step.start], &self.pieces[end - 1]);
            chain
                .links
                .push((first.curve.start(), last.curve.end(), step.angle));
            chain.knots.push(end);
            end = step.start;
            step = self.arrivals[end][step.previous];
        }
        chain.links.reverse();
        chain.knots.reverse();
        chain
    }
}
