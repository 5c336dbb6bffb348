//! The rasterizer's signed distance fields.

use arcglyph_core::Point;
use arcglyph_font::internal::{Accuracy, invalid_setting, with_glyph};

use super::position::{Position, to_samples};
use crate::coverage::{Budget, RANGE};
use crate::distance::{self, Boundary};
use crate::lyon_path::Path;
use crate::tiles::{Scene, Shape};
use crate::{
    Affine, Bitmap, Error, FillRule, Font, GlyphId, PixelMode, Pixels, Rasterizer, RenderOptions,
};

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
        options.check()?;
        let (scale, advance) = self.preparer.read(font, glyph, options)?;
        let field = self.field_of_segments(scale, FillRule::NonZero, options, spread);
        Ok(Bitmap {
            advance,
            ..field.map_err(|error| with_glyph(glyph, error))?
        })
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
        options.check()?;
        self.preparer.segments.set_path(path)?;
        self.field_of_segments(options.size().0.into(), rule, options, spread)
    }

    fn field_of_segments(
        &mut self,
        scale: f64,
        rule: FillRule,
        options: &RenderOptions,
        Pixels(spread): Pixels,
    ) -> Result<Bitmap, Error> {
        if !(1.0..=256.0).contains(&spread) {
            return Err(invalid_setting("spread", spread, "from 1 to 256 pixels"));
        }
        let options = options.with_mode(PixelMode::Grey);
        let origin = Position::of(&options)?;
        let map = to_samples(&options, scale, origin.remainder);
        let (segments, tracer) = (&self.preparer.segments, &mut self.preparer.tracer);
        let scene = Scene::of(Shape::new(segments, map)?);
        let placement = scene
            .placement(Point::default())?
            .grown(spread.ceil() as u32)
            .within_limit()?;
        if placement.is_empty() {
            return Ok(Bitmap::default());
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
        // A level of the field is spread/128. Tracing at a zoom of 8/spread makes that 1/16 pixel:
        // well above the grid's step, yet not so large as to take needless chords. A large glyph is
        // zoomed less, to stay in range; the limit above leaves it over 16 grid steps to a level.
        let zoom = (8.0 / spread).min(0.99 * f64::from(RANGE) / reach);
        let level_size = (spread * zoom / 128.0) as f32;
        // Rounding to a byte takes half of the one level allowed. These shares are tuned to stay
        // well inside the other half.
        let budget = Budget {
            arcs: Accuracy::distance(0.15 * level_size),
            chords: 0.02 * level_size,
        };

        let zoomed = map.then(Affine::scale(zoom, zoom));
        let edges = tracer.boundary(self.level, segments, zoomed, (budget, rule))?;
        let boundary = Boundary::of(tracer, &edges, zoom)?;
        let field = distance::field(self.level, &boundary, placement, spread as f32);
        Ok(Bitmap {
            placement: placement.moved(origin.right, origin.up),
            ..field
        })
    }
}
