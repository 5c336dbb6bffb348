//! A bitmap as text, for snapshots that are read in a diff.

use alloc::string::String;
use core::fmt::Write;

use super::pixels::Row;
use crate::Bitmap;

impl Bitmap {
    /// The bitmap as text that reads as a picture and loses no level.
    ///
    /// A line of placement comes first, then each row after the height of its top edge, so a glyph
    /// that grows leaves its other rows' labels alone. A sample is two hexadecimal digits, with
    /// `..` for no ink and `##` for full ink; an LCD pixel is three samples, and RGBA four. This form is stable:
    /// the same bitmap has the same text in every version.
    ///
    /// ```
    /// let bitmap = arcglyph::Bitmap::from_coverage(1, 2, 3, 2, vec![0, 255, 64, 12, 255, 0])?;
    /// assert_eq!(
    ///     bitmap.to_text(),
    ///     "3x2 left 1 top 2 advance 0.000\n   2 |..##40|\n   1 |0c##..|\n"
    /// );
    /// # Ok::<(), arcglyph::Error>(())
    /// ```
    pub fn to_text(&self) -> String {
        let (width, height, left, top) = (self.width(), self.height(), self.left(), self.top());
        let advance = self.advance().0;
        let mut text = format!("{width}x{height} left {left} top {top} advance {advance:.3}\n");
        // Writing to a string cannot fail.
        for row in Row::all(self) {
            let _ = write!(text, "{:4} |", row.top);
            for level in row.bytes {
                let _ = match level {
                    0 => text.write_str(".."),
                    255 => text.write_str("##"),
                    _ => write!(text, "{level:02x}"),
                };
            }
            text.push_str("|\n");
        }
        text
    }
}
