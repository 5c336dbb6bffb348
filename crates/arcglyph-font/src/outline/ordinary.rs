//! The TrueType glyphs that ttf-parser is known to read rightly, in bounded time.

use read_fonts::tables::glyf::SimpleGlyph;
use ttf_parser::OutlineBuilder;

use crate::GlyphId;
use crate::basics::Basics;
use crate::pen::Pen;

/// Draws a simple glyph and returns true, or draws nothing and returns false.
#[inline]
pub(super) fn draw(
    header: &SimpleGlyph<'_>,
    basics: &Basics<'_>,
    glyph: GlyphId,
    pen: &mut impl Pen,
) -> bool {
    let Some(glyf) = basics.glyf().filter(|_| has_plain_contours(header)) else {
        return false;
    };
    // The origin lies the left side bearing before `xMin`, wherever the points have their zero.
    // ttf-parser overlooks that. See <https://learn.microsoft.com/en-us/typography/opentype/spec/hmtx>.
    let shift = f32::from(basics.left_bearing(glyph)) - f32::from(header.x_min());
    let mut builder = Shifted {
        pen,
        shift,
        has_drawn: false,
    };
    glyf.outline(ttf_parser::GlyphId(glyph.0), &mut builder);
    builder.has_drawn
}

/// ttf-parser loses its place after a contour of no points, and draws one of a single point.
#[inline]
fn has_plain_contours(glyph: &SimpleGlyph<'_>) -> bool {
    let mut start = 0;
    glyph.end_pts_of_contours().iter().all(|end| {
        let end = u32::from(end.get());
        core::mem::replace(&mut start, end + 1) < end
    })
}

struct Shifted<'p, P> {
    pen: &'p mut P,
    shift: f32,
    has_drawn: bool,
}

impl<P: Pen> OutlineBuilder for Shifted<'_, P> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.has_drawn = true;
        self.pen.move_to(x + self.shift, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.pen.line_to(x + self.shift, y);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.pen.quad_to(cx + self.shift, cy, x + self.shift, y);
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        let shift = self.shift;
        self.pen
            .curve_to(c0x + shift, c0y, c1x + shift, c1y, x + shift, y);
    }

    fn close(&mut self) {
        self.pen.close();
    }
}
