//! An outline that is ready to fill.

use core::fmt;

use arcglyph_core::Point;

use super::position::Position;
#[cfg(feature = "color")]
use crate::color::Collage;
use crate::coverage::Edges;
use crate::finish::pixels_of;
use crate::tiles::Scene;
use crate::{Error, FillRule, Pixels, PixelsPerEm, Placement, RenderOptions};

/// A glyph, text or path at one size, ready to be drawn at any position.
///
/// It holds geometry, not pixels, so it can be drawn at any fraction of a pixel. For a glyph or path
/// that is its finished chords. For a text, a colour glyph, or an outline that reaches over 1,200 pixels
/// from its origin, it is the curves, which are traced at each drawing. It borrows
/// nothing from its font, and any [`Rasterizer`](crate::Rasterizer) on any thread can draw it.
///
/// ```
/// use arcglyph::{Font, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let options = RenderOptions::new(PixelsPerEm(16.0));
/// let mut rasterizer = Rasterizer::new();
/// let outline = rasterizer.prepare(&font, font.glyph_for('g').unwrap(), &options)?;
///
/// for quarter in [0.0, 0.25, 0.5, 0.75] {
///     let bitmap = rasterizer.draw(&outline, Pixels(quarter), Pixels(0.0))?;
///     assert_eq!(bitmap.placement(), outline.placement(Pixels(quarter), Pixels(0.0))?);
/// }
/// # Ok::<(), arcglyph::Error>(())
/// ```
#[derive(Clone)]
pub struct PreparedOutline {
    pub(super) form: Form,
    pub(super) edges: Edges,
    /// Whole samples only: the remainder is in the geometry.
    pub(super) origin: Position,
    pub(super) options: RenderOptions,
    pub(super) rule: FillRule,
    pub(super) advance: Pixels,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Blank,
    /// The outline is in `edges`. They stand outside this enum so that their memory can be reused.
    Traced,
    Tiled(Scene),
    /// There is a colour or bitmap glyph among them.
    #[cfg(feature = "color")]
    Painted(Collage),
}

impl PreparedOutline {
    pub(super) fn blank() -> Self {
        Self {
            form: Form::Blank,
            edges: Edges::default(),
            origin: Position::default(),
            options: RenderOptions::new(PixelsPerEm(1.0)),
            rule: FillRule::NonZero,
            advance: Pixels(0.0),
        }
    }

    /// An artwork whose unit is taken for the em. Not part of the public API.
    #[cfg(feature = "color")]
    #[doc(hidden)]
    pub fn of_artwork(
        artwork: &arcglyph_font::artwork::Artwork,
        options: &RenderOptions,
    ) -> Result<Self, Error> {
        options.check()?;
        let origin = Position::of(options)?;
        let map = super::position::to_samples(options, options.size().0.into(), origin.remainder);
        Ok(Self {
            form: Form::Painted(Collage::of(artwork.clone(), map)),
            origin: Position {
                remainder: Point::default(),
                ..origin
            },
            options: *options,
            ..Self::blank()
        })
    }

    /// A copy without the spare room.
    pub(super) fn trimmed(&self) -> Self {
        let edges = if matches!(self.form, Form::Traced) {
            self.edges.trimmed()
        } else {
            Edges::default()
        };
        Self {
            form: self.form.clone(),
            edges,
            ..*self
        }
    }

    /// How far the pen moves after this glyph. It is zero for a text or a path.
    pub fn advance(&self) -> Pixels {
        self.advance
    }

    /// The placement of the bitmap that [`draw`](crate::Rasterizer::draw) gives at this position.
    ///
    /// # Errors
    ///
    /// The position is not finite, or the outline spans more than 2³⁰ pixels.
    pub fn placement(&self, x: Pixels, y: Pixels) -> Result<Placement, Error> {
        let at = self.position(x, y)?;
        let samples = match &self.form {
            Form::Blank => Placement::default(),
            Form::Traced => self.edges.placement(at.snapped_remainder()),
            Form::Tiled(scene) => scene.placement(at.remainder)?,
            #[cfg(feature = "color")]
            Form::Painted(collage) => collage.placement(at.remainder)?,
        };
        Ok(pixels_of(
            samples.moved(at.right, at.up),
            self.options.mode(),
        ))
    }

    #[inline]
    pub(super) fn position(&self, x: Pixels, y: Pixels) -> Result<Position, Error> {
        Ok(self
            .origin
            .plus(Position::new(Point::new(x.0, y.0), self.options.mode())?))
    }
}

impl fmt::Debug for PreparedOutline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PreparedOutline")
            .field("options", &self.options)
            .field("advance", &self.advance)
            .finish_non_exhaustive()
    }
}
