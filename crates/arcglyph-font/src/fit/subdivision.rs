//! The ways of turning an outline's arcs into chords.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Chords, Error, FixedArc, Point, Stop};
use libm::round;

/// How [`ArcOutline::flatten_by`](super::ArcOutline::flatten_by) divides each arc.
///
/// All keep the tolerance, put every vertex on the arc, and never compute its centre. The three
/// bisections are Ken Turkowski's, and give each arc a power of two of equal chords.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subdivision {
    /// As few chords as the tolerance allows, each found directly: [`Arc::flatten`].
    #[default]
    Direct,
    /// Bisection by recursion: [`Arc::bisect`].
    Recursive,
    /// The same vertices from a loop: [`Arc::bisection`].
    Iterative,
    /// Bisection in 32-bit integers: [`FixedArc::bisect`]. Vertices are rounded to about 2⁻²⁸ of
    /// the arc's chord.
    FixedPoint,
}

impl Subdivision {
    /// Appends the end of each chord to `vertices`, unless there would be more than `room` of them.
    pub(super) fn divide(
        self,
        arc: &Arc,
        tolerance: f64,
        room: usize,
        vertices: &mut Vec<Point>,
    ) -> Result<(), Error> {
        let stop = Stop::tolerance(tolerance);
        match self {
            Self::Direct => {
                append_within(room, arc.flatten(tolerance, Chords::Inscribed)?, vertices)
            }
            Self::Recursive => {
                admit(1 << arc.bisection_depth(stop)?, room)?;
                arc.bisect(stop, |end| vertices.push(end))
            }
            Self::Iterative => append_within(room, arc.bisection(stop)?, vertices),
            Self::FixedPoint => {
                // 32 bits run out after a few thousand chords, so these can be counted afterwards.
                let before = vertices.len();
                bisect_in_integers(arc, tolerance, vertices)?;
                admit(vertices.len() - before, room)
            }
        }
    }
}

pub(super) fn append_within(
    room: usize,
    ends: impl ExactSizeIterator<Item = Point>,
    vertices: &mut Vec<Point>,
) -> Result<(), Error> {
    admit(ends.len(), room)?;
    vertices.extend(ends);
    Ok(())
}

fn admit(chords: usize, room: usize) -> Result<(), Error> {
    (chords <= room).then_some(()).ok_or(Error::TooManyChords)
}

fn bisect_in_integers(arc: &Arc, tolerance: f64, vertices: &mut Vec<Point>) -> Result<(), Error> {
    /// The chord's length in integer units, well inside the range of a [`FixedArc`].
    const CHORD: f64 = (1 << 28) as f64;
    /// In integer units: one for each of at most twelve halvings, and the rest for the arc's end
    /// and its sagitta.
    const ROUNDING: f64 = 16.0;

    if arc.sagitta().abs() > tolerance {
        let scale = CHORD / arc.chord_length();
        if tolerance * scale < 2.0 * ROUNDING {
            return Err(Error::ToleranceTooFine);
        }
        let chord = (arc.end() - arc.start()) * scale;
        let end = Point::new(round(chord.x) as i32, round(chord.y) as i32);
        // Rounding the end may shorten the chord, and a semicircle must not outgrow it.
        let most = CHORD / 2.0 - 1.0;
        let sagitta = round((arc.sagitta() * scale).clamp(-most, most)) as i32;
        let fixed = FixedArc::new(Point::new(0, 0), end, sagitta)?;
        fixed.bisect((tolerance * scale - ROUNDING) as u32, |Point { x, y }| {
            vertices.push(arc.start() + Point::new(f64::from(x), f64::from(y)) * (1.0 / scale));
        })?;
        // The last vertex is rounded too, and must give way to the arc's own end.
        vertices.pop();
    }
    vertices.push(arc.end());
    Ok(())
}
