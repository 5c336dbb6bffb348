//! Colour glyphs in their places, and the way from their layers to a bitmap.

use alloc::vec::Vec;

use arcglyph_core::{Affine, Point, Rect};
use arcglyph_font::artwork::{Artwork, Request};
use arcglyph_font::internal::{OutlineScratch, with_glyph};
use fearless_simd::Level;

use super::Compositor;
use crate::bitmap::add_row;
use crate::limits::Limit;
use crate::tiles::{Scene, pixels_under};
use crate::{Bitmap, Color, Error, Font, GlyphId, PixelMode, Placement, RenderOptions};

/// A colour glyph, or a text that has some.
#[derive(Clone, Debug, Default)]
pub(crate) struct Collage {
    /// The first `count` are in use, and the rest are memory to reuse.
    pieces: Vec<Piece>,
    count: usize,
    uses: Vec<(usize, Point)>,
    /// The text's other glyphs, which [`paint`](Self::paint) leaves room for.
    pub plain: Scene,
}

#[derive(Clone, Debug, Default)]
struct Piece {
    glyph: Option<GlyphId>,
    artwork: Artwork,
    /// From font units to samples.
    map: Affine,
}

impl Collage {
    /// Empty, with the memory that it had.
    pub fn cleared(mut self) -> Self {
        self.count = 0;
        self.uses.clear();
        self
    }

    pub fn with_plain(self, plain: Scene) -> Self {
        Self { plain, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.uses.is_empty()
    }

    /// Reads a glyph, which `map` takes to samples. Returns the number by which to [`place`](Self::place) it.
    pub fn add(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        (options, map): (&RenderOptions, Affine),
        scratch: &mut OutlineScratch,
    ) -> Result<usize, Error> {
        let [a, b, c, d, ..] = options.transform().coefficients();
        let stretch = Point::new(a, b).length().max(Point::new(c, d).length());
        let request = Request {
            palette: options.palette(),
            foreground: match options.mode() {
                PixelMode::Rgba => options.foreground(),
                _ => Color::BLACK,
            },
            size: options.size().0 * stretch as f32,
        };
        if self.pieces.len() == self.count {
            self.pieces.push(Piece::default());
        }
        let piece = &mut self.pieces[self.count];
        (piece.glyph, piece.map) = (Some(glyph), map);
        piece.artwork.read(font, glyph, request, scratch)?;
        self.count += 1;
        Ok(self.count - 1)
    }

    /// One artwork that has been read already, which `map` takes to samples.
    pub fn of(artwork: Artwork, map: Affine) -> Self {
        Self {
            pieces: vec![Piece {
                glyph: None,
                artwork,
                map,
            }],
            count: 1,
            uses: vec![(0, Point::default())],
            plain: Scene::default(),
        }
    }

    pub fn place(&mut self, piece: usize, at: Point) {
        self.uses.push((piece, at));
    }

    /// Each use that paints anything, with its map and its box, once moved by `shift`.
    fn placed(&self, shift: Point) -> impl Iterator<Item = (&Piece, Affine, Rect)> {
        self.uses.iter().filter_map(move |&(piece, at)| {
            let piece = &self.pieces[piece];
            let map = piece
                .map
                .then(Affine::translate(at.x + shift.x, at.y + shift.y));
            Some((piece, map, map.apply_to_rect(piece.artwork.bounds()?)))
        })
    }

    /// The samples that the collage touches once moved by `shift`.
    pub fn placement(&self, shift: Point) -> Result<Placement, Limit> {
        let boxes = self.placed(shift).map(|(_, _, bounds)| bounds);
        let all = boxes.chain(self.plain.bounds(shift)).reduce(Rect::union);
        all.map_or(Ok(Placement::default()), pixels_under)
    }

    /// Makes `bitmap` the picture of the colour glyphs, as far as they lie in `clip`. It is RGBA if
    /// the options ask for that, and else coverage.
    pub fn paint(
        &self,
        level: Level,
        compositor: &mut Compositor,
        (options, shift): (&RenderOptions, Point),
        clip: Option<Placement>,
        bitmap: &mut Bitmap,
    ) -> Result<(), Error> {
        let whole = self.placement(shift)?;
        let wanted = clip
            .map_or(whole, |clip| clip.intersection(whole))
            .within_limit()?;
        let mode = match options.mode() {
            PixelMode::Rgba => PixelMode::Rgba,
            _ => PixelMode::Grey,
        };
        bitmap.blank(wanted, mode);
        let (stride, depth) = (bitmap.stride(), mode.bytes_per_pixel());
        for (index, (piece, map, _)) in self.placed(shift).enumerate() {
            let job = (&piece.artwork, map, options.quality().into());
            let painted = compositor.paint(level, job, wanted, |tile, layer| {
                let part = tile.intersection(wanted);
                let rows = layer.finish(level, mode, part.moved(-tile.left(), -tile.top()));
                for (target, row) in wanted.rows_of(part, depth, stride).zip(rows) {
                    match index {
                        0 => bitmap.bytes[target].copy_from_slice(row),
                        _ => add_row(&mut bitmap.bytes[target], row, mode),
                    }
                }
            });
            painted.map_err(|error| {
                piece
                    .glyph
                    .into_iter()
                    .fold(error, |error, glyph| with_glyph(glyph, error))
            })?;
        }
        Ok(())
    }
}
