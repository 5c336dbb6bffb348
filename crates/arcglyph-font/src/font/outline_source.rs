//! Outlines that come from somewhere other than the font's tables.

use alloc::sync::Arc;

use lyon_path::Path;

use super::{Font, Serial, Source};
use crate::limits::{Limit, MAX_SEGMENTS};
use crate::pen::{Pen, replay};
use crate::{Error, FontUnits, GlyphId};

/// Gives a [`Font`] its outlines and advances, as a font editor or a reader of sources would.
///
/// `location` holds the value on each of the font's [axes](Font::axes), in their order. `glyph` is
/// always one that the font has.
///
/// ```
/// use arcglyph_font::lyon_path::{Path, math::Transform};
/// use arcglyph_font::{Error, Font, FontUnits, GlyphId, OutlineSource};
///
/// struct Narrow(Font<'static>);
///
/// impl OutlineSource for Narrow {
///     fn outline(&self, glyph: GlyphId, _location: &[f32]) -> Result<Path, Error> {
///         Ok(self.0.outline(glyph)?.transformed(&Transform::scale(0.5, 1.0)))
///     }
///
///     fn advance(&self, glyph: GlyphId, _location: &[f32]) -> FontUnits {
///         FontUnits(self.0.advance(glyph).0 / 2.0)
///     }
/// }
///
/// let font = Font::from_owned(dejavu::sans::regular(), 0)?;
/// let narrow = font.with_outlines(Narrow(font.clone()));
/// let m = narrow.glyph_named("m")?;
/// assert_eq!(narrow.advance(m).0, font.advance(m).0 / 2.0);
/// # Ok::<(), Error>(())
/// ```
pub trait OutlineSource: Send + Sync {
    /// A glyph's outline in font units, y up. Every contour is taken as closed.
    ///
    /// # Errors
    ///
    /// Whatever keeps this one glyph from being drawn.
    fn outline(&self, glyph: GlyphId, location: &[f32]) -> Result<Path, Error>;

    /// How far a glyph moves the pen to the right, before any kerning.
    fn advance(&self, glyph: GlyphId, location: &[f32]) -> FontUnits;

    #[doc(hidden)]
    fn as_source(&self) -> Option<&dyn Source> {
        None
    }
}

impl Font<'_> {
    /// The same face with outlines and advances from `source`, which are never hinted. Characters,
    /// names, axes and layout rules stay the font's own.
    #[must_use]
    pub fn with_outlines(&self, source: impl OutlineSource + 'static) -> Self {
        Self {
            outline_source: Some(Arc::new(source)),
            serial: Serial::next(),
            ..self.clone()
        }
    }
}

/// Holds a source's outline to the limits of a font's own, and gives it to a pen.
#[cold]
pub(super) fn draw(
    font: &Font<'_>,
    source: &dyn OutlineSource,
    glyph: GlyphId,
    pen: &mut dyn Pen,
) -> Result<(), Error> {
    let path = source.outline(glyph, font.axis_values())?;
    if path.iter().nth(MAX_SEGMENTS + 1).is_some() {
        return Err(Error::glyph_limit(glyph, Limit::Segments));
    }
    replay(&path, pen);
    Ok(())
}
