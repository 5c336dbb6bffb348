//! Recognises glyphs that are pictures, so that they are never drawn as a silent blank.

use read_fonts::model::glyph::bitmap::Pixels;
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider, model};

use crate::{Error, Font, GlyphId, GlyphImage};

impl GlyphImage {
    /// Whether this build draws such pictures.
    #[doc(hidden)]
    pub fn is_drawn(self) -> bool {
        match self {
            Self::ColorLayers => cfg!(feature = "color"),
            Self::Svg => cfg!(feature = "color-svg"),
            Self::ColorBitmap | Self::Bitmap => cfg!(feature = "color-bitmaps"),
        }
    }

    pub(super) fn stored_in(font: &FontRef<'_>) -> Option<Self> {
        let kinds = [
            (b"COLR", Self::ColorLayers),
            (b"SVG ", Self::Svg),
            (b"CBDT", Self::ColorBitmap),
            (b"sbix", Self::ColorBitmap),
            (b"EBDT", Self::Bitmap),
        ];
        let is_present = |tag| font.table_data(Tag::new(tag)).is_some();
        kinds
            .into_iter()
            .find_map(|(tag, kind)| is_present(tag).then_some(kind))
    }
}

impl Font<'_> {
    /// The kind of pictures that the font holds, beside its outlines or in their place, if any.
    ///
    /// For a glyph that is only a picture, [`Font::outline`] returns [`Error::NoOutline`].
    pub fn glyph_images(&self) -> Option<GlyphImage> {
        GlyphImage::stored_in(&self.tables().raw)
    }

    /// Whether a glyph has colours of its own: layers, an SVG document or a colour bitmap.
    ///
    /// An atlas can keep such glyphs as RGBA, and the rest as coverage.
    #[inline]
    pub fn has_color(&self, glyph: GlyphId) -> bool {
        self.has_images() && self.color_image(glyph).is_some()
    }

    /// As `glyph_images().is_some()`, and quicker.
    #[doc(hidden)]
    #[inline]
    pub fn has_images(&self) -> bool {
        self.tables().has_images
    }

    /// How a glyph's colours are stored, if it has any.
    #[doc(hidden)]
    pub fn color_image(&self, glyph: GlyphId) -> Option<GlyphImage> {
        let image = image_of(self.model().ok()?, self.check_glyph(glyph).ok()?);
        image.filter(|&image| image != GlyphImage::Bitmap)
    }

    /// Checks that a glyph without contours is meant to be blank.
    pub(super) fn check_blank(&self, glyph: GlyphId) -> Result<(), Error> {
        // Bitmap fonts give even the space a transparent picture.
        if !self.tables().has_images || self.glyph_for(' ') == Some(glyph) {
            return Ok(());
        }
        match image_of(self.model()?, glyph) {
            Some(image) => Err(Error::NoOutline {
                glyph: Some(glyph),
                image,
            }),
            None => Ok(()),
        }
    }
}

fn image_of(font: &model::Font, glyph: GlyphId) -> Option<GlyphImage> {
    if font.color_glyphs().get(glyph.raw()).is_some() {
        return Some(GlyphImage::ColorLayers);
    }
    if font
        .tables()
        .svg()
        .is_ok_and(|svg| svg.glyph_data(glyph.raw()).is_some())
    {
        return Some(GlyphImage::Svg);
    }
    match font
        .bitmap_strikes()
        .select_bitmap(glyph.raw(), None)?
        .pixels()
    {
        Pixels::Mask(mask) => mask
            .data()
            .iter()
            .any(|&byte| byte != 0)
            .then_some(GlyphImage::Bitmap),
        _ => Some(GlyphImage::ColorBitmap),
    }
}
