use core::fmt;
use core::ops::Range;

use arcglyph_font::internal::invalid_setting;

use super::{Bitmap, Placement};
use crate::{Error, PixelMode};

/// The caller's own buffer, for [`Rasterizer::draw_on`](crate::Rasterizer::draw_on).
///
/// Rows run from the top down. Drawing adds coverage to what is there, up to 255, or lays RGBA over
/// it, with straight alpha. It leaves alone whatever is outside the clip or between rows.
pub struct Canvas<'a> {
    bytes: &'a mut [u8],
    stride: usize,
    depth: usize,
    /// With the top left corner at the origin.
    whole: Placement,
    clip: Placement,
}

impl<'a> Canvas<'a> {
    /// A canvas of `width` by `height` pixels of `mode`, whose rows start `stride` bytes apart.
    ///
    /// # Errors
    ///
    /// The stride is shorter than a row, or the buffer ends before the last row does.
    pub fn new(
        bytes: &'a mut [u8],
        width: u32,
        height: u32,
        stride: usize,
        mode: PixelMode,
    ) -> Result<Self, Error> {
        let depth = mode.bytes_per_pixel();
        let row = u128::from(width) * depth as u128;
        if (stride as u128) < row {
            return Err(invalid_setting(
                "stride",
                stride,
                "at least the bytes of one row",
            ));
        }
        if height > 0 && (bytes.len() as u128) < u128::from(height - 1) * stride as u128 + row {
            return Err(invalid_setting(
                "buffer length",
                bytes.len(),
                "room for every row",
            ));
        }
        let whole = Placement::new(0, 0, width, height);
        Ok(Self {
            bytes,
            stride,
            depth,
            whole,
            clip: whole,
        })
    }

    /// Confines drawing to `width` by `height` pixels from `column` and `row` on, in place of any
    /// earlier clip.
    pub fn set_clip(&mut self, column: u32, row: u32, width: u32, height: u32) {
        let clip = Placement::new(column.into(), -i64::from(row), width, height);
        self.clip = self.whole.intersection(clip);
    }

    /// Fails unless the canvas takes pixels of `mode`.
    pub(crate) fn check_mode(&self, mode: PixelMode) -> Result<(), Error> {
        if mode.bytes_per_pixel() != self.depth {
            return Err(invalid_setting(
                "pixel mode",
                format!("{mode:?}"),
                "that of the canvas",
            ));
        }
        Ok(())
    }

    /// The part that may be drawn on.
    pub(crate) fn clip(&self) -> Placement {
        self.clip
    }

    /// The same pixels, placed further right and up.
    pub(crate) fn moved(&mut self, right: i64, up: i64) -> Canvas<'_> {
        Canvas {
            bytes: self.bytes,
            whole: self.whole.moved(right, up),
            clip: self.clip.moved(right, up),
            ..*self
        }
    }

    /// The same pixels, clipped to `area` as well.
    pub(crate) fn within(&mut self, area: Placement) -> Canvas<'_> {
        let clip = self.clip.intersection(area);
        Canvas {
            clip,
            ..self.moved(0, 0)
        }
    }

    /// The bytes, and where each row of `part` is in them.
    #[inline]
    pub(crate) fn rows_of(
        &mut self,
        part: Placement,
    ) -> (&mut [u8], impl Iterator<Item = Range<usize>> + use<>) {
        (
            self.bytes,
            self.whole.rows_of(part, self.depth, self.stride),
        )
    }

    pub(crate) fn add(&mut self, bitmap: &Bitmap) {
        let part = self.clip.intersection(bitmap.placement);
        let sources = bitmap.placement.rows_of(part, self.depth, bitmap.stride());
        let (bytes, targets) = self.rows_of(part);
        for (target, source) in targets.zip(sources) {
            add_row(&mut bytes[target], &bitmap.bytes[source], bitmap.mode);
        }
    }
}

impl Bitmap {
    /// This bitmap as a canvas, where it lies.
    pub(crate) fn canvas(&mut self) -> Canvas<'_> {
        Canvas {
            stride: self.stride(),
            depth: self.mode.bytes_per_pixel(),
            whole: self.placement,
            clip: self.placement,
            bytes: self.data_mut(),
        }
    }
}

/// Adds a row of pixels to another of the same mode.
pub(crate) fn add_row(target: &mut [u8], source: &[u8], mode: PixelMode) {
    if mode == PixelMode::Rgba {
        for (below, above) in target
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(source.as_chunks().0)
        {
            *below = over(*above, *below);
        }
    } else {
        for (byte, ink) in target.iter_mut().zip(source) {
            *byte = byte.saturating_add(*ink);
        }
    }
}

/// Source-over, with straight alpha.
#[inline]
fn over(above: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    match (above[3], below[3]) {
        (0, _) => below,
        (255, _) | (_, 0) => above,
        (upper, lower) => {
            let (upper, lower) = (
                255 * u32::from(upper),
                u32::from(lower) * u32::from(255 - upper),
            );
            let total = upper + lower;
            let mixed = |at: usize| {
                (u32::from(above[at]) * upper + u32::from(below[at]) * lower + total / 2) / total
            };
            [mixed(0), mixed(1), mixed(2), (total + 127) / 255].map(|level| level as u8)
        }
    }
}

impl fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canvas")
            .field("width", &self.whole.width())
            .field("height", &self.whole.height())
            .field("stride", &self.stride)
            .finish_non_exhaustive()
    }
}
