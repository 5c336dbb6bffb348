//! The outlines of a font's glyphs and lines, and their fingerprints.

use arcglyph::internal::or_blank;
use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::Translation;
use arcglyph::text::Layout;
use arcglyph::{Font, GlyphId};
use twox_hash::XxHash3_64;

use super::FontVersion;
use crate::colors::Colors;
use crate::paths;
use crate::version::{Entry, Shape};

impl FontVersion<'_> {
    /// Where colours are compared, a glyph that is only a picture has an empty outline.
    pub(super) fn outline(&self, font: &Font<'_>, glyph: GlyphId) -> Result<Path, arcglyph::Error> {
        match self.has_colors() {
            true => or_blank(font.outline(glyph)),
            false => font.outline(glyph),
        }
    }

    pub(super) fn outline_of_line(
        &self,
        font: &Font<'_>,
        line: &Layout,
    ) -> Result<Path, arcglyph::Error> {
        let mut whole = Path::builder();
        for glyph in line.glyphs() {
            let place = Translation::new(glyph.x().0 as f32, glyph.y().0 as f32);
            whole.extend_from_paths(&[self
                .outline(font, glyph.id())?
                .transformed(&place)
                .as_slice()]);
        }
        Ok(whole.build())
    }

    pub(super) fn colors(
        &self,
        font: &Font<'_>,
        glyph: GlyphId,
    ) -> Result<Colors, arcglyph::Error> {
        self.color_reader
            .as_ref()
            .map_or(Ok(Colors::default()), |reader| reader.colors(font, glyph))
    }

    pub(super) fn shape_of_glyph(
        &self,
        font: &Font<'_>,
        glyph: GlyphId,
    ) -> Result<Shape, arcglyph::Error> {
        Ok(shape(
            font,
            &self.outline(font, glyph)?,
            font.advance(glyph).0,
            self.colors(font, glyph)?,
        ))
    }
}

/// A line's drawing is its colour glyphs in their places. Their inks are their own affair.
pub(super) fn colors_of_line(line: &Layout, glyphs: &[Entry], location: usize) -> Colors {
    let placed = line.glyphs().iter().filter_map(|glyph| {
        let drawing = glyphs
            .get(usize::from(glyph.id().0))?
            .shapes
            .get(location)?
            .colors
            .drawing;
        (drawing != 0)
            .then(|| [drawing, glyph.x().0.to_bits(), glyph.y().0.to_bits()].map(u64::to_le_bytes))
    });
    let drawing = placed.fold(0, |seed, bytes| {
        XxHash3_64::oneshot_with_seed(seed, bytes.as_flattened())
    });
    Colors { drawing, inks: 0 }
}

/// Stores keep the fingerprint, but only to skip equal outlines. If the way that it is computed
/// changes, old stores still pass, since their pixels are then compared.
pub(super) fn shape(font: &Font<'_>, outline: &Path, advance: f32, colors: Colors) -> Shape {
    let mut bytes = Vec::with_capacity(4096);
    bytes.extend(font.units_per_em().to_le_bytes());
    paths::each_segment(outline, |letter, points| {
        bytes.push(letter);
        for point in points {
            // Adding zero turns -0 into 0.
            let coordinates = [(point.x + 0.0).to_le_bytes(), (point.y + 0.0).to_le_bytes()];
            // This crate is optimized for size, where `extend` copies byte by byte.
            bytes.extend_from_slice(coordinates.as_flattened());
        }
    });
    Shape {
        fingerprint: XxHash3_64::oneshot(&bytes),
        advance,
        colors,
    }
}
