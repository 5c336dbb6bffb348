//! The page as outlines in a PDF, with a point to each pixel.

use std::collections::BTreeMap;

use anyhow::Result;
use kurbo::{Shape, Size};

use super::Page;
use super::shapes::key;
use crate::drawing::TOLERANCE;
use crate::ink::Ink;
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
        // Colour glyphs come first, as they must not take the opacity of the text.
        let mut outlines = Vec::new();
        for (block, shapes) in self.blocks.iter().zip(&shapes) {
            let (to_page, mut uses) = (block.to_picture(frame), BTreeMap::new());
            for glyph in block.glyphs() {
                let shape = &shapes[&key(&glyph)];
                let place = shape.at(&glyph).then(to_page);
                match &shape.ink {
                    Ink::Artwork(artwork) => document.artwork(artwork, &block.options, [place])?,
                    Ink::Outline(path) => uses
                        .entry(key(&glyph))
                        .or_insert((path, Vec::new()))
                        .1
                        .push(place),
                }
            }
            outlines.extend(uses.into_values());
        }
        document.in_color(self.style.paint.foreground, |document| {
            outlines
                .into_iter()
                .for_each(|(path, places)| document.outline(path, places));
        });
        document.finish(None)
    }
}
