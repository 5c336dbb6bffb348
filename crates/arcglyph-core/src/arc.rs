//! The arc and its measures.
//!
//! With chord length `L` and sagitta `d`, the formulas use the *bulge* `b = 2d/L`, which is the
//! tangent of a quarter of the arc's angle, and `w = b²`. They stay well conditioned as `b` goes
//! to zero, where the arc is a line.

use crate::{Error, Point, Real, Rect};

/// A circular arc of at most a semicircle, or a straight line.
///
/// The *sagitta* is the distance from the middle of the chord to the middle of the arc. It is
/// positive when the arc bulges to the left of its chord, with y up, and zero for a line.
///
/// ```
/// use arcglyph_core::{Arc, Point};
///
/// let dome = Arc::new(Point::new(-1.0, 0.0), Point::new(1.0, 0.0), 1.0)?;
/// assert_eq!(dome.middle(), Point::new(0.0, 1.0));
/// assert_eq!(dome.radius(), 1.0);
/// assert_eq!(dome.distance_to(Point::new(0.0, 3.0)), 2.0);
/// # Ok::<(), arcglyph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc<T = f64> {
    start: Point<T>,
    end: Point<T>,
    sagitta: T,
}

impl<T: Real> Arc<T> {
    /// The arc from `start` to `end` with the given sagitta.
    ///
    /// Ends that coincide make a line of no length, if the sagitta is zero.
    ///
    /// # Errors
    ///
    /// A value is not finite, the square of the chord overflows, or the sagitta is more than half
    /// the chord. A semicircle that is over only by rounding is accepted.
    pub fn new(start: Point<T>, end: Point<T>, sagitta: T) -> Result<Self, Error> {
        if !(start.is_finite() && end.is_finite() && sagitta.is_finite()) {
            return Err(Error::NotFinite);
        }
        let half_chord = start.distance(end) * T::HALF;
        if !half_chord.is_finite() {
            return Err(Error::OutOfRange);
        }
        let magnitude = start.x.abs().max(start.y.abs()) + half_chord;
        if sagitta.abs() > half_chord + magnitude * T::EPSILON * T::of(4.0) {
            return Err(Error::WiderThanSemicircle);
        }
        let sagitta = sagitta.min(half_chord).max(-half_chord);
        Ok(Self {
            start,
            end,
            sagitta,
        })
    }

    /// The straight line from `start` to `end`.
    ///
    /// # Errors
    ///
    /// A coordinate is not finite, or the square of the length overflows.
    pub fn line(start: Point<T>, end: Point<T>) -> Result<Self, Error> {
        Self::new(start, end, T::ZERO)
    }

    /// Where the arc begins.
    pub fn start(&self) -> Point<T> {
        self.start
    }

    /// Where the arc ends.
    pub fn end(&self) -> Point<T> {
        self.end
    }

    /// How far the arc bulges to the left of its chord.
    pub fn sagitta(&self) -> T {
        self.sagitta
    }

    /// Whether the sagitta is zero.
    pub fn is_line(&self) -> bool {
        self.sagitta == T::ZERO
    }

    /// The distance between the ends.
    pub fn chord_length(&self) -> T {
        self.chord().length()
    }

    /// The point halfway along the arc.
    pub fn middle(&self) -> Point<T> {
        self.start.midpoint(self.end) + self.chord().turned_left() * (self.bulge() * T::HALF)
    }

    /// The radius, which is infinite for a line.
    pub fn radius(&self) -> T {
        T::ONE / self.curvature().abs()
    }

    /// One over the radius, with the sign of the sagitta: positive when the arc turns clockwise.
    pub fn curvature(&self) -> T {
        if self.is_line() {
            return T::ZERO;
        }
        let b = self.bulge();
        T::of(4.0) * b / (self.chord_length() * (T::ONE + b * b))
    }

    /// The length along the arc.
    pub fn length(&self) -> T {
        let b = self.bulge();
        if b == T::ZERO {
            return self.chord_length();
        }
        self.chord_length() * (T::ONE + b * b) * (b.atan() / b)
    }

    /// The area between the arc and its chord, with the sign of the sagitta.
    pub fn area(&self) -> T {
        let b = self.bulge().widened();
        let w = b * b;
        // For a slight arc the closed form subtracts nearly equal numbers, so its series stands in.
        // Under this `w`, the first term left out is below 10⁻¹⁵.
        let over_parabola = if w < 0.003 {
            1.0 + w * (1.0 / 5.0 - w * (1.0 / 35.0 - w * (1.0 / 105.0 - w / 231.0)))
        } else {
            3.0 * ((1.0 + w) * (1.0 + w) * libm::atan(b) - b * (1.0 - w)) / (8.0 * w * b)
        };
        self.chord_length() * self.sagitta * T::of(over_parabola * 2.0 / 3.0)
    }

    /// The smallest box around the arc.
    pub fn bounds(&self) -> Rect<T> {
        let mut bounds = Rect::at(self.start).including(self.end);
        let b = self.bulge();
        if b == T::ZERO {
            return bounds;
        }
        let along = self.direction();
        let outward = along.turned_left() * (b / b.abs());
        let (right, up) = (Point::new(T::ONE, T::ZERO), Point::new(T::ZERO, T::ONE));
        for axis in [right, up, -right, -up] {
            // Where the arc faces this way, by the half-angle formula for the tangent.
            let u = axis.dot(along) / ((T::ONE + axis.dot(outward)) * b.abs());
            if axis.dot(outward) > T::ZERO && u.abs() < T::ONE {
                bounds = bounds.including(self.point_at(u));
            }
        }
        bounds
    }

    /// The distance from `point` to the nearest point of the arc.
    pub fn distance_to(&self, point: Point<T>) -> T {
        let (b, along) = (self.bulge(), self.direction());
        let offset = point - self.start.midpoint(self.end);
        let (x, y) = (along.dot(offset).abs(), along.cross(offset));
        let past_end = (x - self.chord_length() * T::HALF) * (T::ONE - b * b) - T::TWO * b * y;
        if past_end >= T::ZERO {
            return point.distance(self.start).min(point.distance(self.end));
        }
        // |distance to centre − radius|, multiplied out so that the two never get subtracted.
        let (k, y) = (self.curvature(), y - self.sagitta);
        let power = k * (x * x + y * y) + T::TWO * y;
        power.abs() / (T::ONE + Point::new(k * x, T::ONE + k * y).length())
    }

    /// The point at `u`, which runs from -1 at the start, through 0 at the middle, to 1 at the end.
    ///
    /// Equal steps of `u` are nearly equal along a slight arc. On a semicircle they are twice as
    /// long in the middle as at the ends.
    pub fn point_at(&self, u: T) -> Point<T> {
        self.frame().point_at(u, T::ZERO)
    }

    /// The unit direction of travel at `u`, which is as for [`point_at`](Self::point_at). A line
    /// of no length gives zero.
    pub fn tangent_at(&self, u: T) -> Point<T> {
        let (s, along) = (self.bulge() * u, self.direction());
        (along * (T::ONE - s * s) - along.turned_left() * (T::TWO * s))
            * (T::ONE / (T::ONE + s * s))
    }

    /// The same arc, from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self {
            start: self.end,
            end: self.start,
            sagitta: -self.sagitta,
        }
    }

    /// The two arcs on either side of the [`middle`](Self::middle).
    pub fn halves(&self) -> [Self; 2] {
        let (middle, b) = (self.middle(), self.bulge());
        // d / (2 + L/L'), which tends to d/4 for a slight arc.
        let sagitta = self.sagitta / (T::TWO + T::TWO / (T::ONE + b * b).sqrt());
        [(self.start, middle), (middle, self.end)].map(|(start, end)| {
            // Rounding can leave a half with no length.
            let limit = start.distance(end) * T::HALF;
            Self {
                start,
                end,
                sagitta: sagitta.min(limit).max(-limit),
            }
        })
    }

    fn chord(&self) -> Point<T> {
        self.end - self.start
    }

    fn direction(&self) -> Point<T> {
        let (chord, length) = (self.chord(), self.chord_length());
        if length == T::ZERO {
            return Point::new(T::ZERO, T::ZERO);
        }
        Point::new(chord.x / length, chord.y / length)
    }

    pub(crate) fn bulge(&self) -> T {
        if self.is_line() {
            return T::ZERO;
        }
        T::TWO * self.sagitta / self.chord_length()
    }

    pub(crate) fn frame(&self) -> Frame<T> {
        Frame {
            chord_middle: self.start.midpoint(self.end),
            half_chord: self.chord() * T::HALF,
            bulge: self.bulge(),
        }
    }
}

/// What it takes to find points along an arc, worked out once so that no point needs a square root.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<T> {
    chord_middle: Point<T>,
    half_chord: Point<T>,
    bulge: T,
}

impl<T: Real> Frame<T> {
    /// The point at `u`, moved outward. `lift` is the distance, in sagittas of an arc that bends as
    /// this one does at `u` and spans the whole range of `u`. `docs/arcs.md` has the formulas.
    #[inline]
    pub(crate) fn point_at(&self, u: T, lift: T) -> Point<T> {
        let (b, s) = (self.bulge, self.bulge * u);
        let stretch = T::ONE + b * b;
        let shrink = T::ONE / (T::ONE + s * s);
        let outward = lift * b * stretch * shrink * shrink;
        let along = (u * stretch + outward * T::TWO * s) * shrink;
        let beside = (b * (T::ONE - u * u) + outward * (T::ONE - s * s)) * shrink;
        self.chord_middle + (self.half_chord * along + self.half_chord.turned_left() * beside)
    }
}
