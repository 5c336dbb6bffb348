//! A scene as PDF.

use anyhow::Result;
use arcglyph::Affine;
use kurbo::{Point, Shape};

use super::scene::{IN_COLOR, Mark, Scene, TOLERANCE};
use crate::pdf::Document;

impl Scene {
    /// The scene as a PDF of one page, with a point to each of its units.
    pub fn to_pdf(&self) -> Result<Vec<u8>> {
        let mut document = Document::new(&self.title);
        self.add_as_page(&mut document)?;
        document.finish(None)
    }

    /// Adds the scene to a document, as a page of its own size.
    pub fn add_as_page(&self, document: &mut Document) -> Result<()> {
        document.add_page(self.size);
        self.print(document, Point::ZERO, 1.0)
    }

    /// Draws the scene on a document's page.
    pub(crate) fn print(&self, document: &mut Document, corner: Point, scale: f64) -> Result<()> {
        let (area, place) = (
            self.size.to_rect(),
            Affine::new([scale, 0.0, 0.0, scale, corner.x, corner.y]),
        );
        document.within(place, Some(area), |document| {
            document.fill(&area.to_path(TOLERANCE), self.background);
            for mark in self.groups.iter().flat_map(|group| &group.marks) {
                match mark {
                    Mark::Artwork(artwork, map) => document.artwork(artwork, &IN_COLOR, [*map])?,
                    Mark::Ink(path, color) | Mark::Fill(path, color) => document.fill(path, *color),
                    Mark::Stroke {
                        path,
                        color,
                        width,
                        is_dashed,
                    } => document.stroke(path, *color, *width, *is_dashed),
                    Mark::Text {
                        text,
                        at,
                        size,
                        anchor,
                        color,
                    } => document.label(text, *at, *size, *anchor, *color)?,
                }
            }
            Ok(())
        })
    }
}
