//! Any number of chords, inscribed or area-true.

use core::iter::FusedIterator;

use super::MAX_CHORDS_PER_ARC;
use crate::arc::Frame;
use crate::{Arc, Error, Point, Real};

/// How chords lie against their arc.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Chords {
    /// Every vertex is on the arc. The chords cut off some area, so bowls come out light.
    #[default]
    Inscribed,
    /// The inner vertices are lifted off the arc, so that each chord encloses the area of the
    /// piece that it replaces. This is exact in the limit of a slight arc, and takes at least two
    /// chords.
    AreaTrue,
}

impl Chords {
    /// The first and last area-true chords have one end on the arc and one lifted. Over `s` steps
    /// such a chord gains `LIFT · s/2` of area and cuts off `LIFT · s³`, which is equal at 1/√2.
    pub(crate) const END_STEP: f64 = core::f64::consts::FRAC_1_SQRT_2;
    /// A parabola's mean height over its chord, as a share of its sagitta.
    pub(crate) const LIFT: f64 = 2.0 / 3.0;

    /// The length of the end chords in steps, and the lift in sagittas of a step.
    fn end_step_and_lift(self) -> (f64, f64) {
        match self {
            Self::Inscribed => (1.0, 0.0),
            Self::AreaTrue => (Self::END_STEP, Self::LIFT),
        }
    }
}

impl<T: Real> Arc<T> {
    /// The ends of `count` chords, in order. A count of zero is taken as one.
    ///
    /// ```
    /// use arcglyph_core::{Arc, Chords, Point};
    ///
    /// let dome = Arc::new(Point::new(-1.0, 0.0), Point::new(1.0, 0.0), 1.0)?;
    /// let vertices: Vec<_> = dome.vertices(2, Chords::Inscribed).collect();
    /// assert_eq!(vertices, [Point::new(0.0, 1.0), Point::new(1.0, 0.0)]);
    /// # Ok::<(), arcglyph_core::Error>(())
    /// ```
    pub fn vertices(&self, count: u32, chords: Chords) -> Vertices<T> {
        let count = count.max(1);
        let (end_step, lift) = chords.end_step_and_lift();
        let steps = f64::from(count) - 2.0 + 2.0 * end_step;
        Vertices {
            frame: self.frame(),
            end: self.end(),
            step: T::of(2.0 / steps),
            lift: T::of(lift / (steps * steps)),
            count,
            given: 0,
        }
    }

    /// The ends of the fewest [`vertices`](Self::vertices) that are sure to stay within
    /// `tolerance` of the arc, apart from the rounding of the coordinates.
    ///
    /// # Errors
    ///
    /// The tolerance is not above zero, or takes more than [`MAX_CHORDS_PER_ARC`] chords.
    pub fn flatten(&self, tolerance: T, chords: Chords) -> Result<Vertices<T>, Error> {
        let tolerance = tolerance.widened();
        if tolerance.is_nan() || tolerance <= 0.0 {
            return Err(Error::InvalidTolerance);
        }
        let (sagitta, bulge) = (self.sagitta().abs().widened(), self.bulge().widened());
        if sagitta <= tolerance {
            return Ok(self.vertices(1, chords));
        }
        // Of `k` steps the middle one is the deepest, with a sagitta of at most d(1 + w)/k².
        let deepest = sagitta * (1.0 + bulge * bulge);
        let (end_step, lift) = chords.end_step_and_lift();
        let steps = libm::sqrt(deepest * lift.max(1.0 - lift) / tolerance);
        let count = libm::ceil(steps + 2.0 - 2.0 * end_step);
        if count > f64::from(MAX_CHORDS_PER_ARC) {
            return Err(Error::TooManyChords);
        }
        Ok(self.vertices(count as u32, chords))
    }
}

/// The iterator of [`Arc::vertices`] and [`Arc::flatten`].
#[derive(Clone, Debug)]
pub struct Vertices<T = f64> {
    frame: Frame<T>,
    end: Point<T>,
    step: T,
    lift: T,
    count: u32,
    given: u32,
}

impl<T: Real> Iterator for Vertices<T> {
    type Item = Point<T>;

    #[inline]
    fn next(&mut self) -> Option<Point<T>> {
        if self.given == self.count {
            return None;
        }
        self.given += 1;
        if self.given == self.count {
            return Some(self.end);
        }
        let from_middle = f64::from(self.given) - f64::from(self.count) / 2.0;
        Some(
            self.frame
                .point_at(T::of(from_middle) * self.step, self.lift),
        )
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = (self.count - self.given) as usize;
        (remaining, Some(remaining))
    }
}

impl<T: Real> ExactSizeIterator for Vertices<T> {}
impl<T: Real> FusedIterator for Vertices<T> {}
