use super::{Bitmap, Placement};

/// Pixels in a row that have the same, non-zero coverage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span<'a> {
    left: i64,
    top: i64,
    width: u32,
    pixel: &'a [u8],
}

impl<'a> Span<'a> {
    /// How far right of the origin the first pixel's left edge is.
    pub fn left(&self) -> i64 {
        self.left
    }

    /// How far above the origin the row's top edge is.
    pub fn top(&self) -> i64 {
        self.top
    }

    /// The number of pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The bytes of each pixel: one, three in the LCD modes, or four in RGBA.
    pub fn pixel(&self) -> &'a [u8] {
        self.pixel
    }
}

impl Bitmap {
    /// Passes `visit` the spans that lie in `part`, row by row from the top left.
    pub(crate) fn visit_spans(&self, part: Placement, visit: &mut impl FnMut(Span<'_>)) {
        let (part, depth) = (
            part.intersection(self.placement),
            self.mode.bytes_per_pixel(),
        );
        for (row, bytes) in (0..).zip(self.placement.rows_of(part, depth, self.stride())) {
            let (mut rest, mut left) = (&self.bytes[bytes], part.left());
            while let Some((pixel, after)) = rest.split_at_checked(depth) {
                let same_bytes = after
                    .iter()
                    .zip(rest)
                    .take_while(|(next, this)| next == this)
                    .count();
                let width = 1 + same_bytes / depth;
                if pixel.iter().any(|&ink| ink != 0) {
                    visit(Span {
                        left,
                        top: part.top() - row,
                        width: width as u32,
                        pixel,
                    });
                }
                rest = &rest[width * depth..];
                left += width as i64;
            }
        }
    }
}
