//! Many small glyphs in one call. Their curves are fitted and flattened as one list, so that vectors
//! stay full from glyph to glyph. Each gets the very chords that it would get by itself.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::lanes::Chain;
use arcglyph_font::internal::{Segments, with_glyph};

use super::prepared::Form;
use crate::{Bitmap, Error, FillRule, Font, GlyphId, Pixels, Rasterizer, RenderOptions};

/// Above this size one glyph fills its vectors well enough.
const LARGEST_SIZE: f32 = 32.0;

/// A batch ends once it has this many links or glyphs, so that it stays in the nearest cache.
const FULL_LINKS: usize = 192;
const FULL_GLYPHS: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Batch {
    glyphs: Vec<(GlyphId, Option<Member>)>,
    segments: Segments,
    chords: Chain,
}

#[derive(Clone, Debug)]
struct Member {
    /// Its links in `segments`, and once those are flattened, in `chords`.
    links: Range<usize>,
    is_simple: bool,
    advance: Pixels,
}

impl Rasterizer {
    /// Renders each of `glyphs` as [`render`](Self::render) would, and passes it to `visit`, in order.
    /// At text sizes this is quicker than a call for each, so use it to fill an atlas.
    ///
    /// ```
    /// use arcglyph::{Error, Font, PixelsPerEm, Rasterizer, RenderOptions};
    ///
    /// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
    /// let glyphs = ('a'..='z').filter_map(|letter| font.glyph_for(letter));
    /// let options = RenderOptions::new(PixelsPerEm(14.0));
    /// let mut width = 0;
    /// Rasterizer::new().render_each(&font, glyphs, &options, |_glyph, bitmap| {
    ///     width += bitmap?.width();
    ///     Ok::<(), Error>(())
    /// })?;
    /// assert!(width > 26 * 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first that `visit` returns. A glyph's own error goes to `visit`, which may pass over it.
    pub fn render_each<E>(
        &mut self,
        font: &Font<'_>,
        glyphs: impl IntoIterator<Item = GlyphId>,
        options: &RenderOptions,
        mut visit: impl FnMut(GlyphId, Result<&Bitmap, Error>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut glyphs = glyphs.into_iter().fuse();
        while let Some(size) = self.gather(font, &mut glyphs, options) {
            for place in 0..size {
                let (glyph, drawn) = self.render_gathered(font, place, options);
                visit(glyph, drawn.map(|()| &self.staging))?;
            }
        }
        Ok(())
    }

    /// Reads and flattens the next batch, and returns how many glyphs it has, if any.
    fn gather(
        &mut self,
        font: &Font<'_>,
        glyphs: &mut dyn Iterator<Item = GlyphId>,
        options: &RenderOptions,
    ) -> Option<usize> {
        let (
            Self {
                batch, preparer, ..
            },
            mut scale,
        ) = (self, 1.0);
        let pays =
            options.size().0 <= LARGEST_SIZE && options.check().is_ok() && !font.has_images();
        batch.glyphs.clear();
        batch.segments.clear();
        while batch.segments.len() < FULL_LINKS && batch.glyphs.len() < FULL_GLYPHS {
            let Some(glyph) = glyphs.next() else { break };
            // A glyph that is left out for any reason is drawn by itself, and fails there if it must.
            let read = pays
                .then(|| preparer.read(font, glyph, options).ok())
                .flatten();
            let member = read.and_then(|(its_scale, advance)| {
                scale = its_scale;
                Some(Member {
                    links: batch.segments.append(&preparer.segments)?,
                    is_simple: preparer.is_simple(font, glyph, options),
                    advance,
                })
            });
            batch.glyphs.push((glyph, member));
        }

        let is_flat = !batch.segments.is_empty()
            && preparer
                .start_outline(scale, FillRule::NonZero, options)
                .is_ok_and(|map| {
                    let (level, budget) = (preparer.level, options.quality().into());
                    let chords = &mut batch.chords;
                    preparer
                        .tracer
                        .flatten_small(level, &batch.segments, map, budget, chords)
                });
        for (_, member) in &mut batch.glyphs {
            *member = member.take().filter(|_| is_flat).and_then(|member| {
                let links = preparer.tracer.chords_of(member.links)?;
                Some(Member { links, ..member })
            });
        }
        Some(batch.glyphs.len()).filter(|&size| size > 0)
    }

    /// Draws the batch's glyph at `place` in the staging bitmap.
    fn render_gathered(
        &mut self,
        font: &Font<'_>,
        place: usize,
        options: &RenderOptions,
    ) -> (GlyphId, Result<(), Error>) {
        let (glyph, member) = self.batch.glyphs[place].clone();
        let (level, preparer) = (self.level, &mut self.preparer);
        let outline = match member {
            None => preparer.glyph(font, glyph, options),
            Some(Member {
                links,
                is_simple,
                advance,
            }) => {
                let outline = &mut preparer.outline;
                (outline.form, outline.advance) = (Form::Traced, advance);
                let (chords, rule) = (
                    (&self.batch.chords, links),
                    (!is_simple).then_some(FillRule::NonZero),
                );
                let traced = preparer
                    .tracer
                    .trace_chords(level, chords, rule, &mut outline.edges);
                traced.map(|()| &*outline)
            }
        };
        let drawn = outline.and_then(|outline| {
            self.painter
                .paint(level, outline, outline.origin, None, &mut self.staging)
        });
        (glyph, drawn.map_err(|error| with_glyph(glyph, error)))
    }
}
