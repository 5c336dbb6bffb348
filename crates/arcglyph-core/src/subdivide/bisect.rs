//! Turkowski's bisection, with and without recursion.

use core::iter::FusedIterator;

use super::MAX_DEPTH;
use crate::{Arc, Error, Point, Real};

/// When bisection stops.
///
/// ```
/// use arcglyph_core::{Arc, Point, Stop};
///
/// let arc = Arc::new(Point::new(0.0, 0.0), Point::new(100.0, 0.0), 8.0)?;
/// assert_eq!(arc.bisection_depth(Stop::tolerance(0.01))?, 5);
/// assert_eq!(arc.bisection_depth(Stop::tolerance(0.01).or_chord_length(30.0))?, 2);
/// # Ok::<(), arcglyph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop<T = f64> {
    tolerance: Option<T>,
    chord_length: Option<T>,
}

impl<T: Real> Stop<T> {
    /// Stop once no chord is further than `tolerance` from the arc. This is guaranteed, apart from
    /// the rounding of the coordinates.
    pub fn tolerance(tolerance: T) -> Self {
        Self {
            tolerance: Some(tolerance),
            chord_length: None,
        }
    }

    /// Stop once no chord is longer than `length`. Lines are divided too.
    pub fn chord_length(length: T) -> Self {
        Self {
            tolerance: None,
            chord_length: Some(length),
        }
    }

    /// Also stop, whatever the tolerance, once no chord is longer than `length`.
    #[must_use]
    pub fn or_chord_length(self, length: T) -> Self {
        Self {
            chord_length: Some(length),
            ..self
        }
    }

    fn is_valid(self) -> bool {
        [self.tolerance, self.chord_length]
            .into_iter()
            .flatten()
            .all(|limit| limit > T::ZERO)
    }

    fn is_met(self, sagitta: T, chord_length: T) -> bool {
        self.tolerance.is_some_and(|limit| sagitta <= limit)
            || self.chord_length.is_some_and(|limit| chord_length <= limit)
    }
}

/// All pieces at one depth are congruent, so one bulge per depth describes them.
#[derive(Clone, Debug)]
struct Levels<T> {
    bulges: [T; MAX_DEPTH],
    depth: usize,
}

impl<T: Real> Levels<T> {
    fn new(arc: &Arc<T>, stop: Stop<T>) -> Result<Self, Error> {
        if !stop.is_valid() {
            return Err(Error::InvalidTolerance);
        }
        let mut levels = Self {
            bulges: [T::ZERO; MAX_DEPTH],
            depth: 0,
        };
        let (mut bulge, mut chord) = (arc.bulge(), arc.chord_length());
        while !stop.is_met(bulge.abs() * chord * T::HALF, chord) {
            *levels
                .bulges
                .get_mut(levels.depth)
                .ok_or(Error::TooManyChords)? = bulge;
            levels.depth += 1;
            let secant = (T::ONE + bulge * bulge).sqrt();
            chord = chord * secant * T::HALF;
            bulge = bulge / (T::ONE + secant);
        }
        Ok(levels)
    }
}

#[inline]
fn middle<T: Real>(start: Point<T>, end: Point<T>, bulge: T) -> Point<T> {
    start.midpoint(end) + (end - start).turned_left() * (bulge * T::HALF)
}

fn recurse<T: Real>(start: Point<T>, end: Point<T>, bulges: &[T], emit: &mut impl FnMut(Point<T>)) {
    let Some((&bulge, deeper)) = bulges.split_first() else {
        return emit(end);
    };
    let middle = middle(start, end, bulge);
    recurse(start, middle, deeper, emit);
    recurse(middle, end, deeper, emit);
}

impl<T: Real> Arc<T> {
    /// Halves the arc recursively, and passes `emit` the end of each chord in order.
    ///
    /// # Errors
    ///
    /// As for [`bisection_depth`](Self::bisection_depth), before anything is emitted.
    pub fn bisect(&self, stop: Stop<T>, mut emit: impl FnMut(Point<T>)) -> Result<(), Error> {
        let levels = Levels::new(self, stop)?;
        recurse(
            self.start(),
            self.end(),
            &levels.bulges[..levels.depth],
            &mut emit,
        );
        Ok(())
    }

    /// The vertices of [`bisect`](Self::bisect), without recursion and with their number known.
    ///
    /// # Errors
    ///
    /// As for [`bisection_depth`](Self::bisection_depth).
    pub fn bisection(&self, stop: Stop<T>) -> Result<Bisection<T>, Error> {
        let levels = Levels::new(self, stop)?;
        Ok(Bisection {
            remaining: 1 << levels.depth,
            levels,
            start: self.start(),
            ends: [self.end(); MAX_DEPTH + 1],
        })
    }

    /// How many times bisection halves the arc. For a slight arc and a tolerance this is
    /// `ceil(log4(|sagitta| / tolerance))`; a wide arc may take one more.
    ///
    /// # Errors
    ///
    /// A limit of `stop` is not above zero, or takes more than
    /// [`MAX_CHORDS_PER_ARC`](crate::MAX_CHORDS_PER_ARC) chords.
    pub fn bisection_depth(&self, stop: Stop<T>) -> Result<u32, Error> {
        Levels::new(self, stop).map(|levels| levels.depth as u32)
    }
}

/// The iterator of [`Arc::bisection`].
#[derive(Clone, Debug)]
pub struct Bisection<T = f64> {
    levels: Levels<T>,
    remaining: usize,
    start: Point<T>,
    /// At each depth, where the piece that holds the next chord ends.
    ends: [Point<T>; MAX_DEPTH + 1],
}

impl<T: Real> Iterator for Bisection<T> {
    type Item = Point<T>;

    #[inline]
    fn next(&mut self) -> Option<Point<T>> {
        if self.remaining == 0 {
            return None;
        }
        let depth = self.levels.depth;
        // If the number of chords left ends in `n` zero bits, a piece of 2ⁿ chords begins here. It
        // is the whole arc or the second half of a larger piece, so its end is already known. Halve
        // it down to one chord, noting where each level's piece ends.
        let fresh = depth - self.remaining.trailing_zeros() as usize;
        let mut end = self.ends[fresh.saturating_sub(1)];
        for level in fresh..depth {
            self.ends[level] = end;
            end = middle(self.start, end, self.levels.bulges[level]);
        }
        self.remaining -= 1;
        self.start = end;
        Some(end)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T: Real> ExactSizeIterator for Bisection<T> {}
impl<T: Real> FusedIterator for Bisection<T> {}
