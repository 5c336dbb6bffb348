//! The comparison of two bitmaps, pixel by pixel.

use alloc::vec::Vec;
use core::ops::Range;

use crate::geometry::{Point, Rect};
use crate::{Bitmap, PixelMode};

/// The least difference, in grey levels, that is a change in the glyph and not in the rasterizer.
///
/// At [`Quality::Exact`](crate::Quality::Exact) every version of this crate is within one level of
/// the true coverage, so two versions differ by at most two.
pub const DEFAULT_THRESHOLD: u8 = 4;

/// How two bitmaps differ. Made by [`bitmaps`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Difference {
    worst_pixel: u8,
    changed_pixels: u64,
    changed_levels: u64,
    bounds: Option<Rect>,
}

impl Difference {
    /// Whether any pixel reached the threshold.
    pub fn is_change(&self) -> bool {
        self.changed_pixels > 0
    }

    /// The largest difference in any pixel, in grey levels, even if it is below the threshold.
    pub fn worst_pixel(&self) -> u8 {
        self.worst_pixel
    }

    /// How many pixels reached the threshold.
    pub fn changed_pixels(&self) -> u64 {
        self.changed_pixels
    }

    /// The ink gained plus the ink lost in the changed pixels, in square pixels.
    pub fn changed_area(&self) -> f64 {
        self.changed_levels as f64 / 255.0
    }

    /// The box around the changed pixels, in pixels from the origin, y up.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// Takes in how far each pixel of `row` differs.
    fn count(&mut self, row: Row<'_>, levels: &[u8], threshold: u8) {
        self.worst_pixel = levels.iter().copied().fold(self.worst_pixel, u8::max);
        let counts = |&level: &u8| level >= threshold.max(1);
        let (Some(first), Some(last)) = (
            levels.iter().position(counts),
            levels.iter().rposition(counts),
        ) else {
            return;
        };
        for level in &levels[first..=last] {
            self.changed_pixels += u64::from(counts(level));
            self.changed_levels += u64::from(if counts(level) { *level } else { 0 });
        }
        let (left, top) = (row.left as f64, row.top as f64);
        let changed = Rect {
            min: Point::new(left + first as f64, top - 1.0),
            max: Point::new(left + last as f64 + 1.0, top),
        };
        self.bounds = Some(self.bounds.map_or(changed, |bounds| bounds.union(changed)));
    }
}

/// Compares two bitmaps with their origins laid on each other.
///
/// A pixel is changed if it differs by `threshold` grey levels or more, and by at least one.
/// Outside its box a bitmap has no ink, so the boxes need not agree. An LCD pixel differs by its
/// worst channel. Advances are not compared.
///
/// ```
/// use arcglyph::{Bitmap, compare};
///
/// let old = Bitmap::from_coverage(0, 1, 2, 1, vec![255, 100])?;
/// let new = Bitmap::from_coverage(0, 1, 3, 1, vec![253, 100, 51])?;
/// let difference = compare::bitmaps(&old, &new, compare::DEFAULT_THRESHOLD);
/// assert_eq!(difference.changed_pixels(), 1);
/// assert_eq!(difference.changed_area(), 0.2);
/// # Ok::<(), arcglyph::Error>(())
/// ```
pub fn bitmaps(old: &Bitmap, new: &Bitmap, threshold: u8) -> Difference {
    let (mut difference, mut levels) = (Difference::default(), Vec::new());
    // Each box is walked by itself: their union is huge if they lie far apart.
    for row in Row::all(old) {
        row.against_blank(&mut levels);
        if let Some(other) = Row::at(new, row.top) {
            let (own, others) = (row.shared_with(other), other.shared_with(row));
            let (a, b) = (row.part(own.clone()), other.part(others));
            levels_between((a, row.mode), (b, other.mode), &mut levels[own]);
        }
        difference.count(row, &levels, threshold);
    }
    for row in Row::all(new) {
        row.against_blank(&mut levels);
        if let Some(other) = Row::at(old, row.top) {
            levels[row.shared_with(other)].fill(0);
        }
        difference.count(row, &levels, threshold);
    }
    difference
}

/// How far each pixel differs. Grey counts as the same level in all channels, and RGBA is
/// premultiplied, so that the colour of a faint pixel counts for little.
fn levels_between(
    (a, a_mode): (&[u8], PixelMode),
    (b, b_mode): (&[u8], PixelMode),
    levels: &mut [u8],
) {
    if a.len() == levels.len() && b.len() == levels.len() {
        for (level, (a, b)) in levels.iter_mut().zip(a.iter().zip(b)) {
            *level = a.abs_diff(*b);
        }
        return;
    }
    let channels = |row: &[u8], mode, x: usize| match mode {
        PixelMode::Grey | PixelMode::Mono => [row[x]; 4],
        PixelMode::LcdRgb | PixelMode::LcdBgr => [0, 1, 2, 1].map(|channel| row[3 * x + channel]),
        PixelMode::Rgba => {
            let [red, green, blue, alpha] =
                [0, 1, 2, 3].map(|channel| u16::from(row[4 * x + channel]));
            [red, green, blue, 255].map(|level| ((level * alpha + 127) / 255) as u8)
        }
    };
    for (x, level) in levels.iter_mut().enumerate() {
        let pairs = channels(a, a_mode, x)
            .into_iter()
            .zip(channels(b, b_mode, x));
        *level = pairs.map(|(a, b)| a.abs_diff(b)).fold(0, u8::max);
    }
}

/// One row of a bitmap, in its place.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub left: i64,
    pub top: i64,
    pub bytes: &'a [u8],
    mode: PixelMode,
}

impl<'a> Row<'a> {
    pub fn all(bitmap: &'a Bitmap) -> impl Iterator<Item = Self> {
        (0..bitmap.height()).filter_map(|y| Self::at(bitmap, bitmap.top().checked_sub(y.into())?))
    }

    fn at(bitmap: &'a Bitmap, top: i64) -> Option<Self> {
        let y = usize::try_from(bitmap.top().checked_sub(top)?).ok()?;
        Some(Self {
            left: bitmap.left(),
            top,
            mode: bitmap.mode(),
            bytes: bitmap.rows().nth(y)?,
        })
    }

    fn width(self) -> usize {
        self.bytes.len() / self.mode.bytes_per_pixel()
    }

    /// Which of this row's pixels are in `other` too.
    fn shared_with(self, other: Self) -> Range<usize> {
        let column = |x: i64| (x - self.left).clamp(0, self.width() as i64) as usize;
        column(other.left)..column(other.left + other.width() as i64)
    }

    fn part(self, pixels: Range<usize>) -> &'a [u8] {
        let depth = self.mode.bytes_per_pixel();
        &self.bytes[pixels.start * depth..pixels.end * depth]
    }

    /// Sets `levels` to how far each pixel is from no ink.
    fn against_blank(self, levels: &mut Vec<u8>) {
        levels.clear();
        match self.mode {
            PixelMode::Grey | PixelMode::Mono => levels.extend(self.bytes),
            PixelMode::Rgba => levels.extend(self.bytes.iter().skip(3).step_by(4)),
            PixelMode::LcdRgb | PixelMode::LcdBgr => levels.extend(
                self.bytes
                    .chunks_exact(self.mode.bytes_per_pixel())
                    .filter_map(|pixel| pixel.iter().max()),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bitmap(left: i64, top: i64, width: u32, data: &[u8]) -> Bitmap {
        let height = (data.len() as u32).checked_div(width).unwrap_or(0);
        Bitmap::from_coverage(left, top, width, height, data.to_vec()).unwrap()
    }

    #[test]
    fn blank_margins_are_no_change() {
        let tight = bitmap(3, 5, 1, &[200]);
        let padded = bitmap(2, 6, 2, &[0, 0, 0, 200]);
        assert_eq!(bitmaps(&tight, &padded, 0), Difference::default());
    }

    #[test]
    fn the_same_pixels_elsewhere_are_a_change() {
        let (here, far) = (
            bitmap(0, 0, 1, &[255]),
            bitmap(1 << 40, -(1 << 40), 1, &[255]),
        );
        let difference = bitmaps(&here, &far, DEFAULT_THRESHOLD);
        assert_eq!(
            (difference.changed_pixels(), difference.changed_area()),
            (2, 2.0)
        );
        assert_eq!(difference, bitmaps(&far, &here, DEFAULT_THRESHOLD));
    }

    #[test]
    fn a_pixel_counts_from_the_threshold() {
        let (old, new) = (bitmap(0, 1, 2, &[10, 10]), bitmap(0, 1, 2, &[13, 6]));
        let changed = bitmaps(&old, &new, 4).bounds().unwrap();
        assert_eq!(
            (changed.min, changed.max),
            (Point::new(1.0, 0.0), Point::new(2.0, 1.0))
        );
        let below = bitmaps(&old, &new, 5);
        assert!(!below.is_change());
        assert_eq!(below.worst_pixel(), 4);
    }

    #[test]
    fn an_empty_bitmap_has_no_ink() {
        let difference = bitmaps(&bitmap(0, 0, 0, &[]), &bitmap(4, 4, 2, &[9, 0]), 4);
        assert_eq!(
            (difference.changed_pixels(), difference.worst_pixel()),
            (1, 9)
        );
    }

    #[test]
    fn an_lcd_pixel_differs_by_its_worst_channel() {
        let mut levels = [0; 2];
        let lcd = (&[10, 25, 60, 7, 8, 7][..], PixelMode::LcdRgb);
        levels_between(
            (&[10, 20, 90, 7, 7, 7], PixelMode::LcdRgb),
            lcd,
            &mut levels,
        );
        assert_eq!(levels, [30, 1]);
        levels_between((&[20, 0], PixelMode::Grey), lcd, &mut levels);
        assert_eq!(levels, [40, 8]);
    }

    #[test]
    fn random_boxes_agree_with_one_canvas_for_both() {
        let mut dice = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let mut canvases = [[0u8; 12 * 12]; 2];
            let [old, new] = canvases.each_mut().map(|canvas| {
                let [x, y, width, height] = [(); 4].map(|()| dice.usize(0..6));
                let data: Vec<_> = (0..width * height).map(|_| dice.u8(0..12)).collect();
                for (i, &level) in data.iter().enumerate() {
                    canvas[(y + i / width) * 12 + x + i % width] = level;
                }
                bitmap(x as i64, -(y as i64), width as u32, &data)
            });
            let levels = canvases[0]
                .iter()
                .zip(&canvases[1])
                .map(|(a, &b)| u64::from(a.abs_diff(b)));
            let changed: Vec<_> = levels.filter(|&level| level >= 4).collect();
            let difference = bitmaps(&old, &new, 4);
            assert_eq!(difference.changed_pixels, changed.len() as u64);
            assert_eq!(difference.changed_levels, changed.iter().sum::<u64>());
        }
    }
}
