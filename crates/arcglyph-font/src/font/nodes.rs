//! A glyph's nodes, whether or not the font is a source.

use read_fonts::TableProvider;
use read_fonts::tables::glyf::Glyph;

use super::{Font, outline_with_every_point};
use crate::drawing::Drawing;
use crate::{Error, GlyphId};

impl Font<'_> {
    /// A source's drawing of a glyph, or as much of one as a compiled font tells.
    #[doc(hidden)]
    pub fn nodes(&self, glyph: GlyphId) -> Result<Drawing, Error> {
        if let Some(drawing) = self.drawing(glyph)? {
            return Ok(drawing);
        }
        let mut drawing = match outline_with_every_point(self, glyph) {
            // A picture has no nodes, and that is no fault.
            Err(Error::NoOutline { .. }) => Drawing::default(),
            outline => Drawing::of_path(&outline?),
        };
        if self.outline_source.is_none() && self.is_composite(glyph) == Some(true) {
            drawing
                .contours
                .iter_mut()
                .for_each(|contour| contour.is_borrowed = true);
        }
        Ok(drawing)
    }

    fn is_composite(&self, glyph: GlyphId) -> Option<bool> {
        let tables = &self.tables().raw;
        let found = tables
            .loca(None)
            .ok()?
            .get_glyf(glyph.raw(), &tables.glyf().ok()?)
            .ok()??;
        Some(matches!(found, Glyph::Composite(_)))
    }
}
