//! The page as pixels.

use anyhow::{Result, ensure};
use arcglyph::geometry::{Point, Rect};
use arcglyph::limits::{Limit, MAX_IMAGE_AREA, MAX_PNG_SIDE};
use arcglyph::{Pixels, PreparedOutline, Rasterizer};

use super::Page;
use crate::CoverageImage;

impl Page {
    /// The page as a PNG.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        // Refuse before drawing where the lines alone are too large.
        size_of(self.frame(std::iter::empty()))?;
        let mut rasterizer = Rasterizer::new();
        let mut inks: Vec<(PreparedOutline, Rect, Point)> = Vec::new();
        for block in &self.blocks {
            let glyphs: Vec<_> = block.glyphs().collect();
            let outline = rasterizer.prepare_text(&block.fonts, &glyphs, &block.options)?;
            let place = outline.placement(Pixels(block.shift.x), Pixels(block.shift.y))?;
            if !place.is_empty() {
                let top_left = Point::new(place.left() as f64, place.top() as f64);
                let extent = Point::new(place.width().into(), -f64::from(place.height()));
                inks.push((
                    outline,
                    Rect::at(top_left).including(top_left + extent),
                    block.shift,
                ));
            }
        }
        let frame = self.frame(inks.iter().map(|&(_, bounds, _)| bounds));
        let mut image = CoverageImage::new(size_of(frame)?, self.style.rendering.mode());
        image.draw_in_bands(|rasterizer, canvas, first_row| {
            inks.iter().try_for_each(|(outline, _, shift)| {
                let (column, row) = (
                    shift.x - frame.min.x,
                    frame.max.y - shift.y - f64::from(first_row),
                );
                rasterizer.draw_on(outline, Pixels(column), Pixels(row), canvas)
            })
        })?;
        Ok(image.into_png(self.style.paint)?)
    }
}

fn size_of(frame: Rect) -> Result<[u32; 2]> {
    let (width, height) = (frame.width(), frame.height());
    ensure!(
        width * height <= MAX_IMAGE_AREA as f64,
        "a picture of {width} by {height} pixels is over {}; use a smaller --font-size or less text",
        Limit::ImageArea
    );
    ensure!(
        width.max(height) <= MAX_PNG_SIDE.into(),
        "a picture of {width} by {height} pixels is over {}, and few programs could open it; choose a --width that makes it squarer, or write SVG",
        Limit::PngSide
    );
    Ok([width as u32, height as u32])
}
