//! Positions as whole pixels and a remainder, so that a far position is as precise as a near one.

use arcglyph_core::Point;
use arcglyph_font::internal::invalid_setting;

use crate::coverage::GRID;
use crate::{Affine, Error, PixelMode, RenderOptions};

/// A position in samples of coverage: pixels, or thirds of them across in the LCD modes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub right: i64,
    pub up: i64,
    /// Less than a pixel each way, with y down.
    pub remainder: Point,
}

impl Position {
    /// From pixels, with y up.
    #[inline]
    pub fn new(point: Point, mode: PixelMode) -> Result<Self, Error> {
        const FURTHEST: f64 = (1u64 << 53) as f64;
        if !(point.x.abs() <= FURTHEST && point.y.abs() <= FURTHEST) {
            let value = format!("{:e}, {:e}", point.x, point.y);
            return Err(invalid_setting(
                "position",
                value,
                "numbers within 2^53 pixels of zero",
            ));
        }
        // Rounds left and up, so that a whole pixel more or less changes only the whole part.
        let floor = |value: f64| value as i64 - i64::from((value as i64) as f64 > value);
        let (right, down, across) = (floor(point.x), floor(-point.y), mode.samples_across());
        let remainder = Point::new(
            (point.x - right as f64) * across as f64,
            -point.y - down as f64,
        );
        Ok(Self {
            right: right * across,
            up: -down,
            remainder,
        })
    }

    /// Where `options` put the origin.
    #[inline]
    pub fn of(options: &RenderOptions) -> Result<Self, Error> {
        let ((x, y), [.., dx, dy]) = (options.offset(), options.transform().coefficients());
        let offset = Self::new(Point::new(x.0, y.0), options.mode())?;
        Ok(offset.plus(Self::new(Point::new(dx, dy), options.mode())?))
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self {
            right: self.right + other.right,
            up: self.up + other.up,
            remainder: self.remainder + other.remainder,
        }
    }

    /// The remainder, on the grid of traced vertices.
    #[inline]
    pub fn snapped_remainder(self) -> Point<f32> {
        let snapped = |value: f64| (value * f64::from(GRID) + 0.5) as i32 as f32 / GRID;
        Point::new(snapped(self.remainder.x), snapped(self.remainder.y))
    }
}

/// The map from an outline with y up, whose unit is `scale` pixels, to samples with y down. The
/// outline's origin goes to `origin`.
#[inline]
pub(super) fn to_samples(options: &RenderOptions, scale: f64, origin: Point) -> Affine {
    let [a, b, c, d, ..] = options.transform().coefficients();
    let across = scale * options.mode().samples_across() as f64;
    Affine::new([
        a * across,
        -b * scale,
        c * across,
        -d * scale,
        origin.x,
        origin.y,
    ])
}
