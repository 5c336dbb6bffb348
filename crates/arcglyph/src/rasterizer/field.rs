//! The rasterizer's signed distance fields.

use arcglyph_core::Point;
use arcglyph_font::internal::{Accuracy, fit_segments, invalid_setting, with_glyph};

use super::position::{Position, to_samples};
use crate::coverage::GRID;
use crate::distance::{self, Boundary};
use crate::limits::{Limit, MAX_MULTI_FIELD_AREA};
use crate::lyon_path::Path;
use crate::shapes::{Grid, with_fill_on_left};
use crate::tiles::{Scene, Shape};
use crate::{Bitmap, Error, FillRule, Font, GlyphId, PixelMode, Pixels, Rasterizer, RenderOptions};

#[derive(Clone, Copy, PartialEq)]
enum Channels {
    One,
    Four,
}

impl Rasterizer {
    /// A glyph's signed distance field, measured from each pixel's centre to the glyph's arcs.
    ///
    /// A byte is `128 + 128 · distance / spread`, positive inside and clamped, and is within one
    /// level of the truth. Edges that are buried where contours overlap or abut do not count. The
    /// bitmap reaches `spread` beyond the glyph. The options' quality and gamma are not used, and the
    /// mode only in that [`PixelMode::Mono`] makes any hinting that for 1-bit pixels.
    ///
    /// ```
    /// use arcglyph::{Font, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
    ///
    /// let font = Font::from_slice(dejavu::sans::bold(), 0)?;
    /// let (glyph, options) = (font.glyph_for('I').unwrap(), RenderOptions::new(PixelsPerEm(64.0)));
    /// let field = Rasterizer::new().distance_field(&font, glyph, &options, Pixels(4.0))?;
    /// let row = field.rows().nth(25).unwrap();
    /// assert_eq!((row[0], row[row.len() / 2]), (0, 255));
    /// # Ok::<(), arcglyph::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`render`](Self::render); or the spread is not from 1 to 256 pixels, or the glyph
    /// reaches more than 2,048 spreads from its origin.
    pub fn distance_field(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
        spread: Pixels,
    ) -> Result<Bitmap, Error> {
        self.field_of_glyph(font, glyph, options, (spread, Channels::One))
    }

    /// The [`distance_field`](Self::distance_field) of what [`fill`](Self::fill) draws. Only the
    /// options' size, offset and transform are used.
    pub fn distance_field_of_path(
        &mut self,
        path: &Path,
        rule: FillRule,
        options: &RenderOptions,
        spread: Pixels,
    ) -> Result<Bitmap, Error> {
        self.field_of_path(path, rule, options, (spread, Channels::One))
    }

    /// A glyph's multi-channel distance field, which keeps its corners sharp however far it is enlarged.
    ///
    /// The bitmap is [RGBA](PixelMode::Rgba). A shader interpolates red, green and blue and takes their
    /// median, which is above ½ inside. Alpha is the plain distance, for shadows and glows, so the colours
    /// must not be multiplied by it. Each byte is `255 · (½ + distance / (2 · spread))`, as in msdfgen's
    /// "MTSDF" with a range of twice the spread. The rest is as for [`distance_field`](Self::distance_field).
    ///
    /// ```
    /// use arcglyph::{Font, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
    ///
    /// let font = Font::from_slice(dejavu::sans::bold(), 0)?;
    /// let (glyph, options) = (font.glyph_for('I').unwrap(), RenderOptions::new(PixelsPerEm(32.0)));
    /// let field = Rasterizer::new().multi_distance_field(&font, glyph, &options, Pixels(2.0))?;
    /// let row = field.rows().nth(14).unwrap();
    /// let is_inside = |texel: &[u8]| texel[..3].iter().filter(|&&byte| byte > 127).count() >= 2;
    /// assert_eq!(row.chunks(4).filter(|texel| is_inside(texel)).count(), 6);
    /// # Ok::<(), arcglyph::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `distance_field`; or the field would pass [`MAX_MULTI_FIELD_AREA`].
    pub fn multi_distance_field(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
        spread: Pixels,
    ) -> Result<Bitmap, Error> {
        self.field_of_glyph(font, glyph, options, (spread, Channels::Four))
    }

    /// The [`multi_distance_field`](Self::multi_distance_field) of what [`fill`](Self::fill) draws.
    pub fn multi_distance_field_of_path(
        &mut self,
        path: &Path,
        rule: FillRule,
        options: &RenderOptions,
        spread: Pixels,
    ) -> Result<Bitmap, Error> {
        self.field_of_path(path, rule, options, (spread, Channels::Four))
    }

    fn field_of_glyph(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        options: &RenderOptions,
        kind: (Pixels, Channels),
    ) -> Result<Bitmap, Error> {
        options.check()?;
        let (scale, advance) = self.preparer.read(font, glyph, options)?;
        let field = self.field_of_segments(scale, FillRule::NonZero, options, kind);
        Ok(Bitmap {
            advance,
            ..field.map_err(|error| with_glyph(glyph, error))?
        })
    }

    fn field_of_path(
        &mut self,
        path: &Path,
        rule: FillRule,
        options: &RenderOptions,
        kind: (Pixels, Channels),
    ) -> Result<Bitmap, Error> {
        options.check()?;
        self.preparer.segments.set_path(path)?;
        self.field_of_segments(options.size().0.into(), rule, options, kind)
    }

    fn field_of_segments(
        &mut self,
        scale: f64,
        rule: FillRule,
        options: &RenderOptions,
        (Pixels(spread), channels): (Pixels, Channels),
    ) -> Result<Bitmap, Error> {
        if !(1.0..=256.0).contains(&spread) {
            return Err(invalid_setting("spread", spread, "from 1 to 256 pixels"));
        }
        let options = options.with_mode(PixelMode::Grey);
        let origin = Position::of(&options)?;
        let map = to_samples(&options, scale, origin.remainder);
        let segments = &self.preparer.segments;
        let scene = Scene::of(Shape::new(segments, map)?);
        let placement = scene
            .placement(Point::default())?
            .grown(libm::ceil(spread) as u32)
            .within_limit()?;
        if placement.is_empty() {
            let mode = match channels {
                Channels::One => PixelMode::Grey,
                Channels::Four => PixelMode::Rgba,
            };
            return Ok(Bitmap {
                mode,
                ..Bitmap::default()
            });
        }
        if channels == Channels::Four && placement.area() > MAX_MULTI_FIELD_AREA {
            return Err(Limit::MultiFieldArea.into());
        }

        let points = segments
            .iter()
            .flat_map(|segment| segment.curve.cubic_points())
            .map(|point| map.apply(point));
        let reach = points
            .map(|point| point.x.abs().max(point.y.abs()))
            .fold(1.0, f64::max);
        if reach > 2048.0 * spread {
            return Err(invalid_setting(
                "spread",
                spread,
                "at least a 2048th of the glyph's size",
            ));
        }
        // A level of the field spans 256 steps of this grid. A large glyph needs a coarser one to stay in
        // range; the limit above leaves it over 16 steps to a level.
        let level_size = spread / 128.0;
        let step = (spread / 8.0 / f64::from(GRID)).max(reach / Grid::REACH);
        // Rounding to a byte takes half of the one level allowed. These shares are tuned to stay
        // well inside the other half.
        let arcs = fit_segments(
            segments,
            map,
            Accuracy::distance((0.15 * level_size) as f32),
        )?;
        let arcs = match self.preparer.tracer.is_simple(self.level, segments) {
            true => with_fill_on_left(arcs),
            false => {
                Grid::new(step, 0.05 * level_size).boundary(&arcs, |winding| rule.fills(winding))?
            }
        };
        let boundary = Boundary {
            lines: arcs.flatten(0.1 * level_size)?,
            arcs,
        };
        let field = match channels {
            Channels::One => distance::field(self.level, &boundary, placement, spread as f32),
            Channels::Four => {
                distance::multi::field(self.level, &boundary, placement, spread as f32)
            }
        };
        Ok(Bitmap {
            placement: placement.moved(origin.right, origin.up),
            ..field
        })
    }
}
