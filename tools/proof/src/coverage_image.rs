//! Pictures of text and of glyph cells, as coverage or RGBA that is laid on its paper last.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use arcglyph::geometry::{Point, Rect};
use arcglyph::internal::png::{self, Compression};
use arcglyph::text::{Layout, Line};
use arcglyph::{Canvas, Error, Font, GlyphId, PixelMode, Pixels, Rasterizer, RenderOptions};
use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;

use crate::ink::Ink;
use crate::{Broken, CellLayout, Paint};

/// How far beyond its lines a text's ink is shown, in ems.
const MAX_OVERHANG: f64 = 2.0;
const MAX_AREA: f64 = 64e6;
const LEAST_BAND_BYTES: usize = 350_000;
const MOST_BANDS: usize = 16;

/// A rectangle of coverage, or of RGBA, y down.
#[derive(Debug)]
pub struct CoverageImage {
    size: [u32; 2],
    mode: PixelMode,
    coverage: Vec<u8>,
}

/// Lines of text as a picture.
#[derive(Debug)]
pub struct SetText {
    /// The picture.
    pub image: CoverageImage,
    /// For the first font's glyphs: each one's id, and the left, top, width and height of its advance in its line.
    pub boxes: Vec<(u16, i64, i64, i64, i64)>,
    /// Its glyphs that are left out.
    pub broken: BTreeMap<GlyphId, Error>,
}

/// A PNG as an address that holds it.
pub fn data_address(png: &[u8]) -> String {
    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png))
}

impl CoverageImage {
    /// A blank image of at least one pixel.
    pub(crate) fn new(size: [u32; 2], mode: PixelMode) -> Self {
        let size = size.map(|side| side.max(1));
        Self {
            size,
            mode,
            coverage: vec![0; size[0] as usize * size[1] as usize * mode.bytes_per_pixel()],
        }
    }

    /// The first `lines` of `text`, in a picture that holds their ink unless it strays very far.
    pub fn of_text(
        fonts: &[Font],
        text: &Layout,
        lines: &[Line],
        options: &RenderOptions,
    ) -> Result<SetText> {
        let (font, mut rasterizer) = (&fonts[0], Rasterizer::new());
        let in_lines = || {
            lines.iter().flat_map(|line| {
                text.glyphs()[line.glyph_range()]
                    .iter()
                    .map(move |&glyph| (glyph, line))
            })
        };
        let own = || in_lines().filter(|(glyph, _)| glyph.font_index() == 0);
        let used: BTreeSet<_> = own().map(|(glyph, _)| glyph.id()).collect();
        let faults = used
            .into_iter()
            .filter_map(|id| Some((id, rasterizer.measure(font, id, options).err()?)));
        let broken: BTreeMap<_, _> = faults.collect();
        let glyphs: Vec<_> = in_lines()
            .map(|(glyph, _)| glyph)
            .filter(|glyph| glyph.font_index() > 0 || !broken.contains_key(&glyph.id()))
            .collect();
        let outline = rasterizer.prepare_text(fonts, &glyphs, options)?;

        let mut area = lines
            .iter()
            .map(Line::bounds)
            .reduce(Rect::union)
            .unwrap_or_default();
        let ink = outline.placement(Pixels(0.0), Pixels(0.0))?;
        if !ink.is_empty() {
            let (lines, reach) = (area, MAX_OVERHANG * f64::from(options.size().0));
            for (right, down) in [(0, 0), (ink.width(), ink.height())] {
                let x = (ink.left() + i64::from(right)) as f64;
                let y = (ink.top() - i64::from(down)) as f64;
                let x = x.max(lines.min.x - reach).min(lines.max.x + reach);
                area = area.including(Point::new(
                    x,
                    y.max(lines.min.y - reach).min(lines.max.y + reach),
                ));
            }
        }
        let (left, top) = (area.min.x.floor(), area.max.y.ceil());
        let size = [area.max.x.ceil() - left, top - area.min.y.floor()];
        ensure!(
            size[0].max(1.0) * size[1].max(1.0) <= MAX_AREA,
            "the text is too large to show at this size"
        );

        let mut image = Self::new(size.map(|side| side as u32), options.mode());
        rasterizer.draw_on(&outline, Pixels(-left), Pixels(top), &mut image.canvas()?)?;
        let boxes = own().map(|(glyph, line)| {
            let advance = font
                .advance(glyph.id())
                .to_pixels(options.size(), font.units_per_em());
            let [start, end] =
                [0.0, advance.0].map(|along| (glyph.x().0 + along - left).round() as i64);
            let line = line.bounds();
            (
                glyph.id().0,
                start,
                (top - line.max.y).round() as i64,
                end - start,
                line.height().round() as i64,
            )
        });
        Ok(SetText {
            image,
            boxes: boxes.collect(),
            broken,
        })
    }

    /// Glyphs in a row of cells, and those that are left out.
    pub fn of_cells(
        font: &Font,
        glyphs: &[GlyphId],
        cells: &CellLayout,
        options: &RenderOptions,
    ) -> (Self, Broken) {
        let side = cells.side as u32;
        let mut image = Self::new([side * glyphs.len() as u32, side], options.mode());
        let (mut rasterizer, mut broken) = (Rasterizer::new(), Vec::new());
        for (left, &glyph) in (0..).step_by(side as usize).zip(glyphs) {
            let drawn = Ink::of(font, glyph, options).and_then(|ink| {
                let place = cells.place(font, glyph, ink.bounds());
                let outline = rasterizer.prepare(font, glyph, &options.with_size(place.size))?;
                rasterizer.draw_on(
                    &outline,
                    Pixels(f64::from(left) + place.x),
                    Pixels(place.y),
                    &mut image.canvas()?,
                )
            });
            if let Err(error) = drawn {
                image.cross_out(left as usize, side as usize);
                broken.push((glyph, error));
            }
        }
        (image, broken)
    }

    /// Passes `draw` each band of rows as a blank canvas, with the number of its first row. Bands are drawn on
    /// all cores.
    pub(crate) fn draw_in_bands(
        &mut self,
        draw: impl Fn(&mut Rasterizer, &mut Canvas<'_>, u32) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let ([width, height], mode) = (self.size, self.mode);
        let stride = width as usize * mode.bytes_per_pixel();
        // Each band goes through the whole text, and a glyph that two share is drawn twice.
        let bands = (self.coverage.len() / LEAST_BAND_BYTES).clamp(1, MOST_BANDS);
        let rows = height.div_ceil(bands as u32);
        let draw_band = |rasterizer: &mut Rasterizer, (band, bytes): (usize, &mut [u8])| {
            // A fresh page of memory that is read before it is written is mapped twice.
            bytes.fill(0);
            let mut canvas =
                Canvas::new(bytes, width, (bytes.len() / stride) as u32, stride, mode)?;
            draw(rasterizer, &mut canvas, band as u32 * rows)
        };
        if bands == 1 {
            // Starting threads takes longer than drawing this little.
            return draw_band(&mut Rasterizer::new(), (0, &mut self.coverage));
        }
        let bands = self.coverage.par_chunks_mut(rows as usize * stride);
        // Collected first, so that the error does not depend on which thread is quickest.
        let drawn: Vec<_> = bands
            .enumerate()
            .map_init(Rasterizer::new, draw_band)
            .collect();
        drawn.into_iter().collect()
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Each row's bytes, from the top down.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.coverage
            .chunks_exact(self.size[0] as usize * self.mode.bytes_per_pixel())
    }

    pub(crate) fn canvas(&mut self) -> Result<Canvas<'_>, Error> {
        let [width, height] = self.size;
        Canvas::new(
            &mut self.coverage,
            width,
            height,
            width as usize * self.mode.bytes_per_pixel(),
            self.mode,
        )
    }

    /// Marks the square cell at `left`, so that a broken glyph is not taken for an empty one.
    fn cross_out(&mut self, left: usize, side: usize) {
        let depth = self.mode.bytes_per_pixel();
        for y in side / 3..side - side / 3 {
            for x in [y, side - 1 - y] {
                let start = (y * self.size[0] as usize + left + x) * depth;
                self.coverage[start..start + depth].fill(160);
            }
        }
    }

    /// The image as a PNG in these colours, made quickly.
    pub fn into_png(self, paint: Paint) -> Result<Vec<u8>, Error> {
        self.encode(paint, Compression::QUICK_GLYPHS)
    }

    /// The image as a PNG in black on white, packed well at some cost in time.
    pub(crate) fn into_small_png(self) -> Result<Vec<u8>, Error> {
        self.encode(Paint::BLACK_ON_WHITE, Compression::SMALL_TEXT)
    }

    fn encode(mut self, paint: Paint, compression: Compression) -> Result<Vec<u8>, Error> {
        let color = paint.apply(&mut self.coverage, self.mode);
        png::encode(&self.coverage, self.size, color, compression)
    }
}
