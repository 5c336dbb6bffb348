//! What a comparison needs of a font beyond the public API.

use lyon_path::Path;
use lyon_path::math::point;
use read_fonts::FontRef;

use super::{Font, OutlineScratch, draw};
use crate::pen::Pen;
use crate::{Error, GlyphId};

/// The font's tables, unpacked.
pub fn raw_tables<'a>(font: &'a Font<'_>) -> &'a FontRef<'a> {
    &font.tables().raw
}

/// As [`Font::outline`], but lines of no length are kept, so that all masters have the same segments.
pub fn outline_with_every_point(font: &Font<'_>, glyph: GlyphId) -> Result<Path, Error> {
    let mut pen = EveryPoint(Path::svg_builder());
    draw(font, glyph, &mut OutlineScratch::default(), &mut pen)?;
    pen.close();
    Ok(pen.0.build())
}

struct EveryPoint(lyon_path::builder::WithSvg<lyon_path::path::BuilderImpl>);

impl Pen for EveryPoint {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.0.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quadratic_bezier_to(point(cx, cy), point(x, y));
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        self.0
            .cubic_bezier_to(point(c0x, c0y), point(c1x, c1y), point(x, y));
    }

    fn close(&mut self) {
        self.0.close();
    }
}
