//! The second half of rendering: from a prepared outline to pixels.

use fearless_simd::Level;

use super::position::Position;
use super::prepared::{Form, PreparedOutline};
use crate::coverage::Filler;
use crate::finish::{Finisher, samples_for};
use crate::tiles::Tiler;
use crate::{Bitmap, Canvas, Error, PixelMode, Placement};

#[derive(Debug, Default)]
pub(super) struct Painter {
    filler: Filler,
    tiler: Tiler,
    finisher: Finisher,
    /// Made on first use, so that plain text does not pay for its memory.
    #[cfg(feature = "color")]
    compositor: Option<crate::color::Compositor>,
    /// The plain glyphs of a text that has colour glyphs too.
    #[cfg(feature = "color")]
    plain: Bitmap,
}

impl Painter {
    /// Adds `outline` to `canvas`, by way of `staging` unless it is in tiles of plain coverage.
    pub fn paint_on(
        &mut self,
        level: Level,
        outline: &PreparedOutline,
        at: Position,
        canvas: &mut Canvas<'_>,
        staging: &mut Bitmap,
    ) -> Result<(), Error> {
        let options = &outline.options;
        if let (Form::Tiled(scene), PixelMode::Grey, 1.0) =
            (&outline.form, options.mode(), options.gamma())
        {
            let (style, canvas) = (
                (options.quality().into(), outline.rule),
                &mut canvas.moved(-at.right, -at.up),
            );
            return self
                .tiler
                .add_to(level, (scene, at.remainder), style, canvas);
        }
        self.paint(level, outline, at, Some(canvas.clip()), staging)?;
        canvas.add(staging);
        Ok(())
    }

    /// Makes `bitmap` the picture of `outline`. With a `clip`, what lies outside it may be missing
    /// or wrong.
    #[inline]
    pub fn paint(
        &mut self,
        level: Level,
        outline: &PreparedOutline,
        at: Position,
        clip: Option<Placement>,
        bitmap: &mut Bitmap,
    ) -> Result<(), Error> {
        let options = &outline.options;
        let wanted = || clip.map(|clip| samples_for(clip, options.mode()).moved(-at.right, -at.up));
        let style = || (options.quality().into(), outline.rule);
        let samples = match &outline.form {
            Form::Blank => Placement::default(),
            Form::Traced => self.filler.fill(
                level,
                &outline.edges,
                at.snapped_remainder(),
                &mut bitmap.bytes,
            ),
            Form::Tiled(scene) => {
                self.tiler
                    .fill(level, (scene, at.remainder), style(), wanted(), bitmap)?;
                bitmap.placement
            }
            #[cfg(feature = "color")]
            Form::Painted(collage) => {
                let is_rgba = options.mode() == PixelMode::Rgba;
                collage.paint(
                    level,
                    self.compositor.get_or_insert_default(),
                    (options, at.remainder),
                    wanted(),
                    bitmap,
                )?;
                if collage.plain.bounds(at.remainder).is_some() {
                    self.tiler.fill(
                        level,
                        (&collage.plain, at.remainder),
                        style(),
                        wanted(),
                        &mut self.plain,
                    )?;
                    if is_rgba {
                        self.finisher.finish(&mut self.plain, options);
                    }
                    bitmap.canvas().add(&self.plain);
                }
                if is_rgba {
                    bitmap.placement = bitmap.placement.moved(at.right, at.up);
                    bitmap.advance = outline.advance;
                    return Ok(());
                }
                bitmap.placement
            }
        };
        (bitmap.placement, bitmap.mode) = (samples.moved(at.right, at.up), PixelMode::Grey);
        self.finisher.finish(bitmap, options);
        bitmap.advance = outline.advance;
        Ok(())
    }
}
