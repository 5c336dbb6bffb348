//! The page as pixels.

use anyhow::{Result, ensure};
use arcglyph::geometry::{Point, Rect};
use arcglyph::limits::{Limit, MAX_IMAGE_AREA, MAX_PNG_SIDE};
use arcglyph::{Bitmap, Rasterizer};

use super::Page;
use crate::CoverageImage;

impl Page {
    /// The page as a PNG.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        // Refuse before drawing where the lines alone are too large.
        size_of(self.frame(std::iter::empty()))?;
        let mut rasterizer = Rasterizer::new();
        let mut inks: Vec<(Bitmap, Rect)> = Vec::new();
        for block in &self.blocks {
            let glyphs: Vec<_> = block.glyphs().collect();
            let bitmap = rasterizer.render_text(&block.fonts, &glyphs, &block.options)?;
            if !bitmap.is_empty() {
                let top_left = Point::new(bitmap.left() as f64, bitmap.top() as f64) + block.shift;
                let extent = Point::new(bitmap.width().into(), -f64::from(bitmap.height()));
                inks.push((bitmap, Rect::at(top_left).including(top_left + extent)));
            }
        }
        let frame = self.frame(inks.iter().map(|&(_, bounds)| bounds));
        let mut image = CoverageImage::new(size_of(frame)?, self.style.rendering.mode());
        for (bitmap, bounds) in inks {
            let corner = [bounds.min.x - frame.min.x, frame.max.y - bounds.max.y];
            image.overlay(&bitmap, corner.map(|pixels| pixels as usize));
        }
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
