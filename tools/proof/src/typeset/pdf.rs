//! The page as outlines in a PDF, with a point to each pixel.

use std::collections::BTreeMap;

use anyhow::Result;
use arcglyph::Affine;
use kurbo::{Shape, Size};

use super::Page;
use crate::drawing::TOLERANCE;
use crate::pdf::Document;

impl Page {
    /// The page as a PDF with this title.
    pub fn to_pdf(&self, title: &str) -> Result<Vec<u8>> {
        let (shapes, frame) = self.shapes_and_frame()?;
        let (mut document, size) = (
            Document::new(title),
            Size::new(frame.width(), frame.height()),
        );
        document.add_page(size);
        document.fill(
            &size.to_rect().to_path(TOLERANCE),
            self.style.paint.background,
        );
        document.in_color(self.style.paint.foreground, |document| {
            for (block, shapes) in self.blocks.iter().zip(&shapes) {
                let (to_page, mut uses) = (block.to_picture(frame), BTreeMap::<_, Vec<_>>::new());
                for glyph in block.glyphs() {
                    let place = Affine::new([
                        shapes.scale,
                        0.0,
                        0.0,
                        shapes.scale,
                        glyph.x().0,
                        glyph.y().0,
                    ]);
                    uses.entry(glyph.id())
                        .or_default()
                        .push(place.then(to_page));
                }
                for (id, transforms) in uses {
                    document.outline(&shapes.glyphs[&id].0, transforms);
                }
            }
        });
        document.finish(None)
    }
}
