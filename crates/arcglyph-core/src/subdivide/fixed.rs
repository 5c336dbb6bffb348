//! Bisection in integers.

use crate::{Error, Point};

/// Keeps the sum of two squared lengths, and a length times a sagitta, inside an `i64`.
const MAX_COORDINATE: u32 = 1 << 29;

/// An [`Arc`](crate::Arc) in fixed point, with the binary point wherever the caller keeps it.
///
/// ```
/// use arcglyph_core::{FixedArc, Point};
///
/// const ONE: i32 = 1 << 16;
/// let side = FixedArc::new(Point::new(0, 0), Point::new(700 * ONE, 0), 3 * ONE)?;
/// let mut vertices = Vec::new();
/// side.bisect(ONE as u32, |vertex| vertices.push(vertex))?;
/// assert_eq!(vertices, [Point::new(350 * ONE, 3 * ONE), Point::new(700 * ONE, 0)]);
/// # Ok::<(), arcglyph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FixedArc {
    start: Point<i32>,
    end: Point<i32>,
    sagitta: i32,
}

impl FixedArc {
    /// The arc from `start` to `end` that bulges to the left by `sagitta`.
    ///
    /// # Errors
    ///
    /// A coordinate is beyond ±2²⁹, or the sagitta is more than half the chord, rounded up.
    pub fn new(start: Point<i32>, end: Point<i32>, sagitta: i32) -> Result<Self, Error> {
        let coordinates = [start.x, start.y, end.x, end.y];
        if coordinates
            .iter()
            .any(|value| value.unsigned_abs() > MAX_COORDINATE)
        {
            return Err(Error::OutOfRange);
        }
        let arc = Self {
            start,
            end,
            sagitta,
        };
        let chord = arc.chord_length();
        if i64::from(sagitta).abs() > (chord + 1) / 2 {
            return Err(Error::WiderThanSemicircle);
        }
        Ok(arc)
    }

    /// Halves the arc until each piece's sagitta is within `tolerance`, and passes `emit` the end
    /// of each chord in order. Rounding can add up to one unit of error per halving.
    ///
    /// # Errors
    ///
    /// The tolerance is zero.
    pub fn bisect(&self, tolerance: u32, mut emit: impl FnMut(Point<i32>)) -> Result<(), Error> {
        if tolerance == 0 {
            return Err(Error::InvalidTolerance);
        }
        // A sagitta falls to a third or less each time, so twenty levels use up any `i32`.
        let mut levels = [Level::default(); 20];
        let mut level = Level {
            chord: self.chord_length(),
            sagitta: self.sagitta.into(),
        };
        let mut depth = 0;
        while level.sagitta.abs() > tolerance.into() {
            levels[depth] = level;
            level = level.halved();
            depth += 1;
        }
        recurse(self.start, self.end, &levels[..depth], &mut emit);
        Ok(())
    }

    fn chord_length(&self) -> i64 {
        hypotenuse(
            (self.end.x - self.start.x).into(),
            (self.end.y - self.start.y).into(),
        )
    }
}

/// The shape that all pieces at one depth share.
#[derive(Clone, Copy, Default)]
struct Level {
    chord: i64,
    sagitta: i64,
}

impl Level {
    fn halved(self) -> Self {
        let Self { chord, sagitta } = self;
        let half = (hypotenuse(chord, 2 * sagitta) + 1) >> 1;
        // A half's sagitta is d/4 + d³/4L² + …, so a shift will do while the second term is under
        // a quarter of a unit.
        let is_slight = (sagitta * sagitta).saturating_mul(sagitta.abs()) < chord * chord;
        let sagitta = if is_slight {
            (sagitta + 2) >> 2
        } else {
            divide_rounding(sagitta * half, 2 * half + chord)
        };
        Self {
            chord: half,
            sagitta,
        }
    }
}

fn recurse(
    start: Point<i32>,
    end: Point<i32>,
    levels: &[Level],
    emit: &mut impl FnMut(Point<i32>),
) {
    let Some((&Level { chord, sagitta }, deeper)) = levels.split_first() else {
        return emit(end);
    };
    let between = |from: i32, to: i32, normal: i32| {
        let sum = i64::from(from) + i64::from(to);
        divide_rounding(sum * chord + 2 * sagitta * i64::from(normal), 2 * chord) as i32
    };
    let middle = Point::new(
        between(start.x, end.x, start.y - end.y),
        between(start.y, end.y, end.x - start.x),
    );
    recurse(start, middle, deeper, emit);
    recurse(middle, end, deeper, emit);
}

/// The square root of `x² + y²`, to the nearest integer.
fn hypotenuse(x: i64, y: i64) -> i64 {
    let square = x * x + y * y;
    let root = square.isqrt();
    root + i64::from(square - root * root > root)
}

fn divide_rounding(numerator: i64, denominator: i64) -> i64 {
    (numerator + (denominator >> 1)).div_euclid(denominator)
}
