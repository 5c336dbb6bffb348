//! The rasterizer's methods: each prepares an outline, paints one, or does both.

mod batch;
mod field;
mod paint;
mod position;
mod prepare;
mod prepared;

use core::fmt;

use arcglyph_core::lanes::widest_level;
use arcglyph_font::internal::{replay, with_glyph};
use fearless_simd::Level;

use self::batch::Batch;
use self::paint::Painter;
use self::prepare::Preparer;
pub use self::prepared::PreparedOutline;
use crate::lyon_path::Path;
use crate::{Bitmap, Canvas, Error, FillRule, Font, GlyphId, Pixels, PlacedGlyph, Placement};
use crate::{Pen, RenderOptions, Span};

/// Turns glyphs, texts and paths into pixels.
///
/// It holds scratch memory and no pixels or settings, so keep one for each thread and use it for
/// every font. The `_into` methods and [`draw_on`](Self::draw_on) allocate nothing for an unhinted glyph of
/// up to about a thousand pixels, once they have drawn one as large and as complex. The font
/// allocates two bits for each glyph when its first is drawn, to remember which have no overlaps.
///
/// ```
/// use arcglyph::{Bitmap, Font, PixelsPerEm, Rasterizer, RenderOptions};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let options = RenderOptions::new(PixelsPerEm(24.0));
/// let (mut rasterizer, mut bitmap) = (Rasterizer::new(), Bitmap::default());
/// for glyph in "Hamburg".chars().filter_map(|c| font.glyph_for(c)) {
///     rasterizer.render_into(&font, glyph, &options, &mut bitmap)?;
///     assert!(bitmap.data().contains(&255));
/// }
/// # Ok::<(), arcglyph::Error>(())
/// ```
///
/// # Errors
///
/// Methods that take options fail if one makes no sense, if a glyph is missing or damaged, or if a
/// path is not finite. Any method fails past one of the [limits](crate::limits), and at a position
/// that is not finite. The rasterizer stays fit for use.
pub struct Rasterizer {
    level: Level,
    preparer: Preparer,
    painter: Painter,
    batch: Batch,
    /// Holds pixels on their way to a canvas, to spans or to a visitor.
    staging: Bitmap,
}

impl Rasterizer {
    /// A rasterizer that uses the widest vector instructions of this processor. All widths give the
    /// same bytes.
    pub fn new() -> Self {
        Self::with_level(widest_level())
    }

    /// For benchmarks of narrower instruction sets. Not part of the public API.
    #[doc(hidden)]
    pub fn with_level(level: Level) -> Self {
        Self {
            level,
            preparer: Preparer::new(level),
            painter: Painter::default(),
            batch: Batch::default(),
            staging: Bitmap::default(),
        }
    }

    /// Renders one glyph.
    pub fn render(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<Bitmap, Error> {
        let mut bitmap = Bitmap::default();
        self.render_into(font, glyph, options, &mut bitmap)?;
        Ok(bitmap)
    }

    /// Renders one glyph in place of what `bitmap` held, reusing its memory.
    pub fn render_into(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
        bitmap: &mut Bitmap,
    ) -> Result<(), Error> {
        let outline = self.preparer.glyph(font, glyph, options)?;
        let painted = self
            .painter
            .paint(self.level, outline, outline.origin, None, bitmap);
        painted.map_err(|error| with_glyph(glyph, error))
    }

    /// Renders glyphs as one shape, so that no seam or dark spot shows where they join or overlap.
    /// The transform moves their positions too. With the font's or light hinting, each is first moved to a
    /// whole row; with automatic hinting or 1-bit pixels, to a whole column as well.
    pub fn render_glyphs(
        &mut self,
        font: &Font<'_>,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
    ) -> Result<Bitmap, Error> {
        let outline = self.prepare_glyphs(font, glyphs, options)?;
        self.draw(&outline, Pixels(0.0), Pixels(0.0))
    }

    /// As [`render_glyphs`](Self::render_glyphs), for a text in several fonts: each glyph is from the
    /// one at its [`font_index`](PlacedGlyph::font_index).
    ///
    /// In either method, colour glyphs are painted in order, and the plain ones over them.
    pub fn render_text(
        &mut self,
        fonts: &[Font<'_>],
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
    ) -> Result<Bitmap, Error> {
        let outline = self.prepare_text(fonts, glyphs, options)?;
        self.draw(&outline, Pixels(0.0), Pixels(0.0))
    }

    /// Fills a path whose y is up and whose unit is the em: for a path in pixels, the size is 1.
    /// Open contours are closed with a line. The options' hinting is not used.
    ///
    /// ```
    /// use arcglyph::lyon_path::{Path, Winding, math::point};
    /// use arcglyph::{FillRule, PixelsPerEm, Rasterizer, RenderOptions};
    ///
    /// let mut ring = Path::builder();
    /// ring.add_circle(point(0.0, 0.0), 20.0, Winding::Positive);
    /// ring.add_circle(point(0.0, 0.0), 10.0, Winding::Positive);
    ///
    /// let options = RenderOptions::new(PixelsPerEm(1.0));
    /// let bitmap = Rasterizer::new().fill(&ring.build(), FillRule::EvenOdd, &options)?;
    /// let middle = bitmap.rows().nth(20).unwrap();
    /// assert_eq!((middle[5], middle[20]), (255, 0));
    /// # Ok::<(), arcglyph::Error>(())
    /// ```
    pub fn fill(
        &mut self,
        path: &Path,
        rule: FillRule,
        options: &RenderOptions,
    ) -> Result<Bitmap, Error> {
        self.fill_with(rule, options, |pen| replay(path, pen))
    }

    /// As [`fill`](Self::fill), for an outline from anywhere: `draw` gives it to a [`Pen`].
    ///
    /// ```
    /// use arcglyph::{FillRule, PixelsPerEm, Rasterizer, RenderOptions};
    ///
    /// let options = RenderOptions::new(PixelsPerEm(1.0));
    /// let bitmap = Rasterizer::new().fill_with(FillRule::NonZero, &options, |pen| {
    ///     pen.move_to(0.0, 0.0);
    ///     pen.line_to(2.0, 0.0);
    ///     pen.line_to(2.0, 2.0);
    /// })?;
    /// assert_eq!(bitmap.data(), [0, 128, 128, 255]);
    /// # Ok::<(), arcglyph::Error>(())
    /// ```
    pub fn fill_with(
        &mut self,
        rule: FillRule,
        options: &RenderOptions,
        draw: impl FnOnce(&mut dyn Pen),
    ) -> Result<Bitmap, Error> {
        let outline = self.preparer.drawn(draw, rule, options)?;
        let mut bitmap = Bitmap::default();
        self.painter
            .paint(self.level, outline, outline.origin, None, &mut bitmap)?;
        Ok(bitmap)
    }

    /// The placement that [`render`](Self::render) would give, without touching a pixel.
    pub fn measure(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<Placement, Error> {
        self.preparer
            .glyph(font, glyph, options)?
            .placement(Pixels(0.0), Pixels(0.0))
    }

    /// Prepares what [`render`](Self::render) draws.
    pub fn prepare(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<PreparedOutline, Error> {
        self.preparer
            .glyph(font, glyph, options)
            .map(PreparedOutline::trimmed)
    }

    /// Prepares what [`render_glyphs`](Self::render_glyphs) draws.
    pub fn prepare_glyphs(
        &mut self,
        font: &Font<'_>,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
    ) -> Result<PreparedOutline, Error> {
        self.prepare_text(core::slice::from_ref(font), glyphs, options)
    }

    /// Prepares what [`render_text`](Self::render_text) draws.
    pub fn prepare_text(
        &mut self,
        fonts: &[Font<'_>],
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
    ) -> Result<PreparedOutline, Error> {
        self.preparer.text(fonts, glyphs, options)
    }

    /// Prepares what [`fill`](Self::fill) draws.
    pub fn prepare_path(
        &mut self,
        path: &Path,
        rule: FillRule,
        options: &RenderOptions,
    ) -> Result<PreparedOutline, Error> {
        self.prepare_with(rule, options, |pen| replay(path, pen))
    }

    /// Prepares what [`fill_with`](Self::fill_with) draws.
    pub fn prepare_with(
        &mut self,
        rule: FillRule,
        options: &RenderOptions,
        draw: impl FnOnce(&mut dyn Pen),
    ) -> Result<PreparedOutline, Error> {
        self.preparer
            .drawn(draw, rule, options)
            .map(PreparedOutline::trimmed)
    }

    /// Draws a prepared outline, moved right by `x` and up by `y`.
    pub fn draw(
        &mut self,
        outline: &PreparedOutline,
        x: Pixels,
        y: Pixels,
    ) -> Result<Bitmap, Error> {
        let mut bitmap = Bitmap::default();
        self.draw_into(outline, x, y, &mut bitmap)?;
        Ok(bitmap)
    }

    /// As [`draw`](Self::draw), in place of what `bitmap` held and reusing its memory.
    pub fn draw_into(
        &mut self,
        outline: &PreparedOutline,
        x: Pixels,
        y: Pixels,
        bitmap: &mut Bitmap,
    ) -> Result<(), Error> {
        self.painter
            .paint(self.level, outline, outline.position(x, y)?, None, bitmap)
    }

    /// Draws on the caller's buffer, with the origin `column` right of its top left corner and `row`
    /// below it. Of a huge outline, only the part within the canvas's clip is worked out. If a text
    /// or a huge outline passes a limit, some of it may have been drawn.
    ///
    /// ```
    /// use arcglyph::{Canvas, Font, PixelMode, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
    ///
    /// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
    /// let options = RenderOptions::new(PixelsPerEm(32.0));
    /// let mut rasterizer = Rasterizer::new();
    /// let outline = rasterizer.prepare(&font, font.glyph_for('l').unwrap(), &options)?;
    ///
    /// let mut buffer = [0; 64 * 40];
    /// let mut canvas = Canvas::new(&mut buffer, 60, 40, 64, PixelMode::Grey)?;
    /// rasterizer.draw_on(&outline, Pixels(10.25), Pixels(30.0), &mut canvas)?;
    /// assert_eq!(buffer[20 * 64 + 14], 255);
    /// # Ok::<(), arcglyph::Error>(())
    /// ```
    pub fn draw_on(
        &mut self,
        outline: &PreparedOutline,
        column: Pixels,
        row: Pixels,
        canvas: &mut Canvas<'_>,
    ) -> Result<(), Error> {
        canvas.check_mode(outline.options.mode())?;
        let at = outline.position(column, Pixels(-row.0))?;
        self.painter
            .paint_on(self.level, outline, at, canvas, &mut self.staging)
    }

    /// Passes `visit` the inked pixels of [`draw`](Self::draw) as spans, row by row from the top
    /// left. A huge outline is drawn in bands, and never held whole.
    pub fn draw_spans(
        &mut self,
        outline: &PreparedOutline,
        x: Pixels,
        y: Pixels,
        mut visit: impl FnMut(Span<'_>),
    ) -> Result<(), Error> {
        const BAND_AREA: u32 = 1 << 25;
        let (whole, at) = (
            outline.placement(x, y)?.within_limit()?,
            outline.position(x, y)?,
        );
        let rows = (BAND_AREA / whole.width().max(1)).max(1);
        for row in (0..whole.height()).step_by(rows as usize) {
            let band = Placement::new(
                whole.left(),
                whole.top() - i64::from(row),
                whole.width(),
                rows,
            );
            self.painter
                .paint(self.level, outline, at, Some(band), &mut self.staging)?;
            self.staging.visit_spans(band, &mut visit);
        }
        Ok(())
    }
}

impl Default for Rasterizer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Rasterizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rasterizer").finish_non_exhaustive()
    }
}
