//! Where pixels end up: a bitmap, a PNG file, the caller's buffer, or spans.

mod canvas;
mod placement;
#[cfg(feature = "png")]
mod png;
mod span;

use alloc::vec::Vec;
use core::fmt;

use arcglyph_font::internal::invalid_setting;
pub use canvas::Canvas;
pub(crate) use canvas::add_row;
pub use placement::Placement;
pub use span::Span;

use crate::{Error, PixelMode, Pixels};

/// A rendered glyph, text or path: rows of bytes from the top down, where 255 is ink unless they
/// are [RGBA](PixelMode::Rgba).
///
/// ```
/// use arcglyph::{Font, PixelsPerEm, Rasterizer, RenderOptions};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let options = RenderOptions::new(PixelsPerEm(32.0));
/// let bitmap = Rasterizer::new().render(&font, font.glyph_for('l').unwrap(), &options)?;
///
/// assert_eq!((bitmap.left(), bitmap.top()), (3, 25));
/// assert_eq!(bitmap.rows().nth(10).unwrap()[1], 255);
/// # Ok::<(), arcglyph::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Bitmap {
    pub(crate) placement: Placement,
    pub(crate) advance: Pixels,
    pub(crate) mode: PixelMode,
    /// May be longer than the rows need: they are written in whole vectors, and the memory is reused.
    pub(crate) bytes: Vec<u8>,
}

impl Bitmap {
    /// A grey bitmap of these bytes, placed as [`Placement`] describes, with an advance of zero.
    ///
    /// # Errors
    ///
    /// There are not `width × height` bytes, or the corner is more than 2⁶⁰ pixels away.
    pub fn from_coverage(
        left: i64,
        top: i64,
        width: u32,
        height: u32,
        bytes: Vec<u8>,
    ) -> Result<Self, Error> {
        Self::from_bytes([left, top], [width, height], bytes, PixelMode::Grey)
    }

    /// As [`from_coverage`](Self::from_coverage), of [RGBA](PixelMode::Rgba) pixels.
    ///
    /// # Errors
    ///
    /// There are not `4 × width × height` bytes, or the corner is more than 2⁶⁰ pixels away.
    pub fn from_rgba(
        left: i64,
        top: i64,
        width: u32,
        height: u32,
        bytes: Vec<u8>,
    ) -> Result<Self, Error> {
        Self::from_bytes([left, top], [width, height], bytes, PixelMode::Rgba)
    }

    fn from_bytes(
        [left, top]: [i64; 2],
        [width, height]: [u32; 2],
        bytes: Vec<u8>,
        mode: PixelMode,
    ) -> Result<Self, Error> {
        if left.unsigned_abs().max(top.unsigned_abs()) > 1 << 60 {
            return Err(invalid_setting(
                "corner",
                format!("{left}, {top}"),
                "at most 2^60 pixels",
            ));
        }
        let placement = Placement::new(left, top, width, height);
        if Some(bytes.len() as u64) != placement.area().checked_mul(mode.bytes_per_pixel() as u64) {
            return Err(invalid_setting(
                "buffer length",
                bytes.len(),
                "the bytes of width times height pixels",
            ));
        }
        Ok(Self {
            placement,
            bytes,
            mode,
            ..Self::default()
        })
    }

    /// Where the bitmap lies and how large it is.
    #[inline]
    pub fn placement(&self) -> Placement {
        self.placement
    }

    /// How far right of the origin the left edge is, in pixels.
    pub fn left(&self) -> i64 {
        self.placement.left()
    }

    /// How far above the origin the top edge is, in pixels.
    pub fn top(&self) -> i64 {
        self.placement.top()
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.placement.width()
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.placement.height()
    }

    /// Whether there are no pixels, as for a space.
    pub fn is_empty(&self) -> bool {
        self.placement.is_empty()
    }

    /// How far the pen moves after this glyph. It is zero for a text or a path.
    pub fn advance(&self) -> Pixels {
        self.advance
    }

    /// What the bytes mean.
    pub fn mode(&self) -> PixelMode {
        self.mode
    }

    /// The rows, one after another with no padding.
    #[inline]
    pub fn data(&self) -> &[u8] {
        &self.bytes[..self.len()]
    }

    /// The [`data`](Self::data), without a copy.
    pub fn into_data(mut self) -> Vec<u8> {
        self.bytes.truncate(self.len());
        self.bytes
    }

    /// Each row's bytes, from the top down.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u8]> + DoubleEndedIterator + Clone {
        self.data().chunks_exact(self.stride().max(1))
    }

    /// The bytes as bits, set from 128 up. The leftmost is the highest of its byte, and each row is
    /// padded to a whole byte.
    pub fn to_bits(&self) -> Vec<u8> {
        let pack = |bytes: &[u8]| {
            bytes
                .iter()
                .enumerate()
                .fold(0, |bits, (i, byte)| bits | (byte & 0x80) >> i)
        };
        self.rows()
            .flat_map(|row| row.chunks(8).map(pack))
            .collect()
    }

    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.placement.width() as usize * self.mode.bytes_per_pixel()
    }

    #[inline]
    fn len(&self) -> usize {
        self.stride() * self.placement.height() as usize
    }

    pub(crate) fn data_mut(&mut self) -> &mut [u8] {
        let len = self.len();
        &mut self.bytes[..len]
    }

    /// Makes this a blank bitmap, in the memory that it has if that is enough.
    pub(crate) fn blank(&mut self, placement: Placement, mode: PixelMode) {
        (self.placement, self.mode) = (placement, mode);
        if self.bytes.len() < self.len() {
            // The system hands out zeroed pages lazily, so this is quicker than `resize`.
            self.bytes = vec![0; self.len()];
        } else {
            self.data_mut().fill(0);
        }
    }
}

impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        (self.placement, self.advance, self.mode) == (other.placement, other.advance, other.mode)
            && self.data() == other.data()
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitmap")
            .field("placement", &self.placement)
            .field("advance", &self.advance)
            .field("mode", &self.mode)
            .finish_non_exhaustive()
    }
}
