//! The first half of rendering: from a glyph, a text or a path to a prepared outline.

use alloc::collections::btree_map::{BTreeMap, Entry};

use arcglyph_core::{Affine, Point};
use arcglyph_font::internal::{
    HintRequest, OutlineScratch, Segments, draw_hinted, invalid_setting, read_segments, with_glyph,
};
use fearless_simd::Level;

use super::position::{Position, to_samples};
use super::prepared::{Form, PreparedOutline};
#[cfg(feature = "color")]
use crate::color::Collage;
use crate::coverage::Tracer;
use crate::tiles::{Scene, Shape};
use crate::{
    Error, FillRule, Font, GlyphId, Hinting, Pen, PixelMode, Pixels, PlacedGlyph, Quality,
    RenderOptions,
};

#[derive(Debug)]
pub(super) struct Preparer {
    pub level: Level,
    reader: OutlineScratch,
    pub segments: Segments,
    pub tracer: Tracer,
    /// The last result, in memory that the next one reuses.
    pub outline: PreparedOutline,
}

/// A glyph that a text has had before.
#[derive(Clone, Copy)]
enum Known {
    /// Its number in the scene.
    Plain(usize),
    /// Its number in the collage.
    #[cfg(feature = "color")]
    Painted(usize),
}

impl Preparer {
    pub fn new(level: Level) -> Self {
        Self {
            level,
            reader: OutlineScratch::default(),
            segments: Segments::default(),
            tracer: Tracer::default(),
            outline: PreparedOutline::blank(),
        }
    }

    pub fn glyph(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<&PreparedOutline, Error> {
        options.check()?;
        #[cfg(feature = "color")]
        if font.has_images() && self.is_painted(font, glyph, options) {
            return self.painted_glyph(font, glyph, options);
        }
        let (scale, advance) = self.read(font, glyph, options)?;
        let is_simple = self.is_simple(font, glyph, options);
        self.trace(scale, (FillRule::NonZero, is_simple), options)
            .map_err(|error| with_glyph(glyph, error))?;
        self.outline.advance = advance;
        Ok(&self.outline)
    }

    /// Whether a glyph is drawn from its artwork: for its colours, or for want of an outline.
    #[cfg(feature = "color")]
    fn is_painted(&mut self, font: &Font<'_>, glyph: GlyphId, options: &RenderOptions) -> bool {
        let can_paint = |image: crate::GlyphImage| image.is_drawn();
        if options.mode() == PixelMode::Rgba && font.color_image(glyph).is_some_and(can_paint) {
            return true;
        }
        let read = self.read(font, glyph, &options.with_hinting(Hinting::None));
        matches!(read, Err(Error::NoOutline { image, .. }) if can_paint(image))
    }

    /// Reads a glyph into the collage, and returns its number there.
    #[cfg(feature = "color")]
    fn add_artwork(
        &mut self,
        collage: &mut Collage,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<usize, Error> {
        let scale = f64::from(options.size().0) / f64::from(font.units_per_em());
        let map = to_samples(options, scale, Point::default());
        collage.add(font, glyph, (options, map), &mut self.reader)
    }

    #[cfg(feature = "color")]
    fn painted_glyph(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<&PreparedOutline, Error> {
        let origin = Position::of(options)?;
        let mut collage = match core::mem::replace(&mut self.outline.form, Form::Blank) {
            Form::Painted(last) => last.cleared(),
            _ => Collage::default(),
        };
        let artwork = self.add_artwork(&mut collage, font, glyph, options)?;
        collage.place(artwork, origin.remainder);
        let outline = &mut self.outline;
        outline.origin = Position {
            remainder: Point::default(),
            ..origin
        };
        (outline.form, outline.options) = (Form::Painted(collage), *options);
        outline.advance = font
            .advance(glyph)
            .to_pixels(options.size(), font.units_per_em());
        Ok(outline)
    }

    pub fn drawn(
        &mut self,
        draw: impl FnOnce(&mut dyn Pen),
        rule: FillRule,
        options: &RenderOptions,
    ) -> Result<&PreparedOutline, Error> {
        options.check()?;
        self.segments.set_drawn(draw)?;
        let is_simple = self.tracer.is_simple(self.level, &self.segments);
        self.trace(options.size().0.into(), (rule, is_simple), options)?;
        self.outline.advance = Pixels(0.0);
        Ok(&self.outline)
    }

    pub fn text(
        &mut self,
        fonts: &[Font<'_>],
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
    ) -> Result<PreparedOutline, Error> {
        options.check()?;
        let place = |glyph: &PlacedGlyph| place_for(options, Point::new(glyph.x().0, glyph.y().0));
        // Measured from the first glyph, as the text may be far from its own origin too.
        let first = glyphs.first().map(place).unwrap_or_default();
        let to_first = Position::new(options.transform().apply_to_step(first), options.mode())?;
        let origin = Position::of(options)?.plus(to_first);
        let to_place = to_samples(options, 1.0, origin.remainder);

        let (mut scene, mut shapes) = (Scene::default(), BTreeMap::new());
        #[cfg(feature = "color")]
        let mut collage = Collage::default();
        for glyph in glyphs {
            Position::new(place(glyph), options.mode())?;
            let (id, index) = (glyph.id(), glyph.font_index());
            let no_such_font =
                || invalid_setting("font index", index, "that of one of the fonts given");
            let font = fonts.get(usize::from(index)).ok_or_else(no_such_font)?;
            let known = match shapes.entry((index, id)) {
                Entry::Occupied(known) => *known.get(),
                #[cfg(feature = "color")]
                Entry::Vacant(new) if font.has_images() && self.is_painted(font, id, options) => {
                    *new.insert(Known::Painted(self.add_artwork(
                        &mut collage,
                        font,
                        id,
                        options,
                    )?))
                }
                Entry::Vacant(new) => {
                    let (scale, _) = self.read(font, id, options)?;
                    let shape =
                        Shape::new(&self.segments, to_samples(options, scale, Point::default()))?;
                    *new.insert(Known::Plain(scene.add(shape.with_common_direction())))
                }
            };
            let at = to_place.apply(place(glyph) - first);
            match known {
                Known::Plain(shape) => scene.place(shape, at),
                #[cfg(feature = "color")]
                Known::Painted(artwork) => collage.place(artwork, at),
            }
        }
        // Where two glyphs share a pixel, each is rounded by itself, and that may add half a level.
        if options.quality() != Quality::Exact {
            scene.loosen();
        }
        Ok(PreparedOutline {
            #[cfg(feature = "color")]
            form: match collage.is_empty() {
                true => Form::Tiled(scene),
                false => Form::Painted(collage.with_plain(scene)),
            },
            #[cfg(not(feature = "color"))]
            form: Form::Tiled(scene),
            origin: Position {
                remainder: Point::default(),
                ..origin
            },
            options: *options,
            ..PreparedOutline::blank()
        })
    }

    /// Puts a glyph in `segments`. Returns the pixels to one of their units, and the advance.
    #[inline]
    pub fn read(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
    ) -> Result<(f64, Pixels), Error> {
        let (size, segments) = (options.size(), &mut self.segments);
        if !is_hinted(font, options) {
            read_segments(self.level, font, glyph, &mut self.reader, segments)?;
            let (em, advance) = (font.units_per_em(), font.advance(glyph));
            return Ok((
                f64::from(size.0) / f64::from(em),
                advance.to_pixels(size, em),
            ));
        }
        let request = HintRequest {
            size,
            hinting: options.hinting(),
            is_one_bit: options.mode() == PixelMode::Mono,
        };
        segments.clear();
        let advance = draw_hinted(font, glyph, request, &mut self.reader, segments)?;
        segments.close();
        Ok((1.0, advance))
    }

    /// Whether the glyph that was just [read](Self::read) needs no removal of overlaps.
    #[inline]
    pub fn is_simple(&mut self, font: &Font<'_>, glyph: GlyphId, options: &RenderOptions) -> bool {
        let mut prove = || self.tracer.is_simple(self.level, &self.segments);
        match (!is_hinted(font, options))
            .then(|| font.overlap_memo(glyph))
            .flatten()
        {
            Some(memo) => memo.get_or_prove(prove),
            None => prove(),
        }
    }

    /// Gives the outline its origin and settings. Returns the map to its samples from segments whose
    /// unit is `scale` pixels.
    #[inline]
    pub fn start_outline(
        &mut self,
        scale: f64,
        rule: FillRule,
        options: &RenderOptions,
    ) -> Result<Affine, Error> {
        let (origin, outline) = (Position::of(options)?, &mut self.outline);
        outline.origin = Position {
            remainder: Point::default(),
            ..origin
        };
        (outline.options, outline.rule) = (*options, rule);
        Ok(to_samples(options, scale, origin.remainder))
    }

    #[inline]
    fn trace(
        &mut self,
        scale: f64,
        (rule, is_simple): (FillRule, bool),
        options: &RenderOptions,
    ) -> Result<(), Error> {
        let (map, outline) = (self.start_outline(scale, rule, options)?, &mut self.outline);
        if self.segments.is_empty() {
            outline.form = Form::Blank;
            return Ok(());
        }
        let (style, edges) = (
            (options.quality().into(), (!is_simple).then_some(rule)),
            &mut outline.edges,
        );
        outline.form = match self
            .tracer
            .trace_as(self.level, &self.segments, map, style, edges)
        {
            Ok(()) => Form::Traced,
            Err(Error::Geometry(arcglyph_core::Error::OutOfRange)) => {
                Form::Tiled(Scene::of(Shape::new(&self.segments, map)?))
            }
            Err(error) => return Err(error),
        };
        Ok(())
    }
}

#[inline]
fn is_hinted(font: &Font<'_>, options: &RenderOptions) -> bool {
    options.hinting() != Hinting::None || font.needs_hinting()
}

/// Rounds a glyph's position to whole pixels where its options call for that: on each axis that it
/// is hinted on, or the hints would miss the grid, and in 1-bit text, where a letter would otherwise
/// change shape from place to place.
fn place_for(options: &RenderOptions, Point { x, y }: Point) -> Point {
    match (options.mode(), options.hinting()) {
        (PixelMode::Mono, _) | (_, Hinting::Auto) => Point::new(libm::round(x), libm::round(y)),
        (_, Hinting::None) => Point::new(x, y),
        _ => Point::new(x, libm::round(y)),
    }
}
