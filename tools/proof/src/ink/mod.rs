//! What a glyph puts on a page: its outline in the colour of the text, or artwork of its own.

pub(crate) mod svg;
mod vector;

use arcglyph::geometry::Rect;
use arcglyph::internal::artwork::{Artwork, Request};
use arcglyph::internal::{OutlineScratch, bounds};
use arcglyph::lyon_path::Path;
use arcglyph::{Error, Font, GlyphId, PixelMode, RenderOptions};

pub(crate) use self::vector::{Flat, Piece, Vector};

/// In font units.
#[derive(Debug)]
pub(crate) enum Ink {
    Outline(Path),
    Artwork(Artwork),
}

impl Ink {
    /// What the rasterizer would draw with these options, unhinted.
    pub fn of(font: &Font, glyph: GlyphId, options: &RenderOptions) -> Result<Self, Error> {
        if options.mode() != PixelMode::Rgba || !font.has_color(glyph) {
            match font.outline(glyph) {
                Err(Error::NoOutline { .. }) => {}
                outline => return outline.map(Self::Outline),
            }
        }
        let request = Request {
            palette: options.palette(),
            foreground: options.foreground(),
            // A page can be zoomed, so it gets the largest strike of a colour glyph.
            size: if font.has_color(glyph) {
                f32::MAX
            } else {
                options.size().0
            },
        };
        let mut artwork = Artwork::default();
        artwork.read(font, glyph, request, &mut OutlineScratch::default())?;
        Ok(Self::Artwork(artwork))
    }

    pub fn bounds(&self) -> Option<Rect> {
        match self {
            Self::Outline(path) => bounds(path),
            Self::Artwork(artwork) => artwork.bounds(),
        }
    }
}
