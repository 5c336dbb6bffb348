//! Cuts curves into pieces so short that each is nearly an arc. Arcs may end only between pieces.

use alloc::vec::Vec;

use arcglyph_core::Point;
use arcglyph_core::internal::Bezier;

use super::circle;
use super::joint::{MAX_KINK, heading, turn};
use super::piece::Piece;
use crate::Error;
use crate::limits::{Limit, MAX_RECONSTRUCTION_PIECES};

/// The tangent of the widest angle between a piece's chord and its direction anywhere: 12°.
const MAX_LEAN: f64 = 0.2126;
/// After this many halvings the points of any f32 curve are as close as f64 can tell apart.
const MAX_DEPTH: u32 = 60;

/// Cuts all the curves of one path, within one allowance of work.
#[derive(Debug)]
pub(super) struct Cutter {
    tolerance: f64,
    pieces_left: usize,
}

impl Cutter {
    pub fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            pieces_left: MAX_RECONSTRUCTION_PIECES,
        }
    }

    /// Each piece either has an arc of its own or is shorter than a quarter of the tolerance.
    pub fn cut(&mut self, curves: &[Bezier]) -> Result<Vec<Piece>, Error> {
        let mut pieces = Vec::new();
        for curve in curves {
            // Always halve once: a curve that ends where it began has no chord to fit an arc to.
            let [first, second] = curve.halves();
            self.halve(first, true, 1, &mut pieces)?;
            self.halve(second, false, 1, &mut pieces)?;
        }
        Ok(pieces)
    }

    fn halve(
        &mut self,
        curve: Bezier,
        starts_curve: bool,
        depth: u32,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        if self.pieces_left == 0 || depth > MAX_DEPTH {
            return Err(Limit::ReconstructionPieces.into());
        }
        let length = curve.length_bound();
        let is_tiny = length <= self.tolerance / 4.0 && (depth > 1 || curve.start() != curve.end());
        if is_tiny || keeps_direction(&curve) {
            let mut piece = Piece::new(curve, starts_curve);
            let is_arc = keeps_direction(&curve) && is_nearly_an_arc(&piece, self.tolerance);
            if is_arc || is_tiny {
                let bend = turn(piece.headings[0], piece.headings[1]).abs();
                piece.is_sharp = !is_arc || bend * self.tolerance > length;
                pieces.push(piece);
                self.pieces_left -= 1;
                return Ok(());
            }
        }
        let [first, second] = curve.halves();
        self.halve(first, starts_curve, depth + 1, pieces)?;
        self.halve(second, false, depth + 1, pieces)
    }
}

fn keeps_direction(curve: &Bezier) -> bool {
    let chord = curve.end() - curve.start();
    let follows_chord = |leg: Point| chord.cross(leg).abs() <= MAX_LEAN * chord.dot(leg);
    curve.start() != curve.end() && curve.legs().all(follows_chord)
}

/// Whether one arc follows the piece so well, in place and in heading, that a chain of such
/// arcs is smooth, and that most arcs will span several pieces.
fn is_nearly_an_arc(piece: &Piece, tolerance: f64) -> bool {
    let direction = heading(piece.curve.end() - piece.curve.start());
    // An arc leaves its chord and returns to it at equal and opposite angles.
    let lopsidedness =
        (turn(direction, piece.headings[0]) + turn(direction, piece.headings[1])).abs();
    lopsidedness <= MAX_KINK / 2.0
        && circle::fit(core::slice::from_ref(piece), tolerance / 16.0).is_some()
}
