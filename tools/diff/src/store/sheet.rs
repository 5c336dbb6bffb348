//! A page's bitmaps as one PNG: equal cells, black on white, with the baselines in line.

use std::io::Cursor;

use arcglyph::image::codecs::png::PngDecoder;
use arcglyph::image::{ColorType, ImageDecoder};
use arcglyph::internal::png::{self, Compression};
use arcglyph::{Bitmap, PixelMode, limits};

use super::format_1::format::Grid;
use crate::error::Cause;

const GAP: i64 = 4;
/// Wide enough to use a screen, and narrow enough to be shown unscaled in a review.
const SHEET_WIDTH: u32 = 1600;

/// The sheet's PNG, and how to cut it up again. It is in colour if a bitmap is, which must be opaque.
pub fn encode(bitmaps: &[Bitmap]) -> Result<(Vec<u8>, Grid), Cause> {
    let inked = || bitmaps.iter().filter(|bitmap| !bitmap.is_empty());
    let left = inked().map(Bitmap::left).min().unwrap_or(0) - GAP;
    let top = inked().map(Bitmap::top).max().unwrap_or(0) + GAP;
    let right = inked()
        .map(|b| b.left() + i64::from(b.width()))
        .max()
        .unwrap_or(0)
        + GAP;
    let bottom = inked()
        .map(|b| b.top() - i64::from(b.height()))
        .min()
        .unwrap_or(0)
        - GAP;
    let (width, height) = (u32::try_from(right - left)?, u32::try_from(top - bottom)?);
    let count = bitmaps.len() as u32;
    let columns = (SHEET_WIDTH / width).clamp(1, count.max(1));
    let grid = Grid {
        columns,
        left,
        top,
        width,
        height,
    };

    let sheet_width = (columns * width) as usize;
    let sheet_height = count.div_ceil(columns) as usize * height as usize;
    Cause::unless(
        (sheet_width as u64).saturating_mul(sheet_height as u64) <= limits::MAX_IMAGE_AREA,
        format_args!(
            "a sheet of {sheet_width} by {sheet_height} pixels is over the limit on image area"
        ),
    )?;
    let is_in_color = bitmaps
        .iter()
        .any(|bitmap| bitmap.mode() == PixelMode::Rgba);
    let (color, depth) = if is_in_color {
        (ColorType::Rgb8, 3)
    } else {
        (ColorType::L8, 1)
    };
    let mut pixels = vec![255; sheet_width * sheet_height * depth];
    for (cell, bitmap) in bitmaps
        .iter()
        .enumerate()
        .filter(|(_, bitmap)| !bitmap.is_empty())
    {
        let (x, y) = corner(grid, cell);
        let (x, y) = (
            x + (bitmap.left() - left) as usize,
            y + (top - bitmap.top()) as usize,
        );
        for (row, inks) in pixels
            .chunks_exact_mut(sheet_width * depth)
            .skip(y)
            .zip(bitmap.rows())
        {
            let inks = inks.chunks_exact(bitmap.mode().bytes_per_pixel());
            for (pixel, ink) in row[x * depth..].chunks_exact_mut(depth).zip(inks) {
                match *ink {
                    [coverage] => pixel.fill(255 - coverage),
                    _ => pixel.copy_from_slice(&ink[..3]),
                }
            }
        }
    }

    let size = [sheet_width as u32, sheet_height as u32];
    let png = png::encode(&pixels, size, color, Compression::SMALL_GLYPHS)?;
    Ok((png, grid))
}

/// A decoded sheet.
#[derive(Debug)]
pub struct Sheet {
    grid: Grid,
    width: usize,
    pixels: Vec<u8>,
}

impl Sheet {
    pub fn decode(png: &[u8], grid: Grid) -> Result<Self, Cause> {
        let decoder = PngDecoder::new(Cursor::new(png))?;
        let (width, height) = decoder.dimensions();
        Cause::unless(
            decoder.color_type() == ColorType::L8
                && grid.columns.checked_mul(grid.width) == Some(width)
                && u64::from(width) * u64::from(height) <= limits::MAX_IMAGE_AREA,
            "it is not the sheet that its table describes",
        )?;
        let mut pixels = vec![0; width as usize * height as usize];
        decoder.read_image(&mut pixels)?;
        Ok(Self {
            grid,
            width: width as usize,
            pixels,
        })
    }

    /// The bitmap in a cell, without the blank around it.
    pub fn cell(&self, cell: usize) -> Result<Bitmap, Cause> {
        let Grid { width, height, .. } = self.grid;
        let (x, y) = corner(self.grid, cell);
        let row = |i: usize| {
            self.pixels
                .chunks_exact(self.width)
                .nth(y + i)?
                .get(x..x + width as usize)
        };
        let rows: Vec<_> = (0..height as usize)
            .map(row)
            .collect::<Option<_>>()
            .ok_or_else(|| Cause::new("it lacks a cell"))?;

        let has_ink = |row: &&[u8]| row.iter().any(|&pixel| pixel != 255);
        let (Some(first), Some(last)) = (
            rows.iter().position(has_ink),
            rows.iter().rposition(has_ink),
        ) else {
            return Ok(Bitmap::from_coverage(0, 0, 0, 0, Vec::new())?);
        };
        let rows = &rows[first..=last];
        let starts = rows
            .iter()
            .filter_map(|row| row.iter().position(|&pixel| pixel != 255));
        let ends = rows
            .iter()
            .filter_map(|row| row.iter().rposition(|&pixel| pixel != 255));
        let (start, end) = (starts.min().unwrap_or(0), ends.max().unwrap_or(0));
        Ok(Bitmap::from_coverage(
            self.grid.left.saturating_add(start as i64),
            self.grid.top.saturating_sub(first as i64),
            (end + 1 - start) as u32,
            rows.len() as u32,
            rows.iter()
                .flat_map(|row| &row[start..=end])
                .map(|pixel| 255 - pixel)
                .collect(),
        )?)
    }
}

fn corner(grid: Grid, cell: usize) -> (usize, usize) {
    let columns = grid.columns as usize;
    (
        cell % columns * grid.width as usize,
        cell / columns * grid.height as usize,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bitmaps_come_back_whole_and_in_place() {
        let bitmaps = [(-3, 9, 2, 1), (0, 0, 0, 0), (700, -4, 1, 3), (5, 2, 4, 4)].map(
            |(left, top, width, height)| {
                let levels = (1..=width * height).map(|level| level as u8).collect();
                Bitmap::from_coverage(left, top, width, height, levels).unwrap()
            },
        );
        let (png, grid) = encode(&bitmaps).unwrap();
        let sheet = Sheet::decode(&png, grid).unwrap();
        for (cell, bitmap) in bitmaps.iter().enumerate() {
            assert_eq!(sheet.cell(cell).unwrap().to_text(), bitmap.to_text());
        }
        assert!(sheet.cell(bitmaps.len()).is_err());
    }
}
