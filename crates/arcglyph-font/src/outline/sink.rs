//! From read-fonts' and skrifa's kind of pen to ours.

use read_fonts::model::glyph::outline::PathSink;

use super::Drawn;
use crate::limits::{Limit, MAX_SEGMENTS};
use crate::pen::Pen;
use crate::{Error, GlyphId};

/// Passes on what read-fonts or skrifa draws, up to the segment limit. A move that no segment
/// follows is dropped, so that it cannot stretch the glyph's box.
pub(super) struct Sink<'p, P> {
    pen: &'p mut P,
    pending_move: Option<(f32, f32)>,
    segments: usize,
}

impl<'p, P: Pen> Sink<'p, P> {
    #[inline]
    pub fn new(pen: &'p mut P) -> Self {
        Self {
            pen,
            pending_move: None,
            segments: 0,
        }
    }

    #[inline]
    pub fn finish(self, glyph: GlyphId) -> Result<Drawn, Error> {
        match self.segments {
            0 => Ok(Drawn::Nothing),
            1..=MAX_SEGMENTS => Ok(Drawn::Contours),
            _ => Err(Error::glyph_limit(glyph, Limit::Segments)),
        }
    }

    /// Counts a segment, and tells whether to draw it.
    #[inline(always)]
    fn admit(&mut self) -> bool {
        self.segments += 1;
        if self.segments > MAX_SEGMENTS {
            return false;
        }
        if let Some((x, y)) = self.pending_move {
            self.pending_move = None;
            self.pen.move_to(x, y);
        }
        true
    }
}

impl<P: Pen> PathSink for Sink<'_, P> {
    #[inline(always)]
    fn move_to(&mut self, x: f32, y: f32) {
        self.pending_move = Some((x, y));
    }

    #[inline(always)]
    fn line_to(&mut self, x: f32, y: f32) {
        if self.admit() {
            self.pen.line_to(x, y);
        }
    }

    #[inline(always)]
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        if self.admit() {
            self.pen.quad_to(cx, cy, x, y);
        }
    }

    #[inline(always)]
    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        if self.admit() {
            self.pen.curve_to(c0x, c0y, c1x, c1y, x, y);
        }
    }

    #[inline(always)]
    fn close(&mut self) {
        if self.pending_move.is_none() {
            self.pen.close();
        }
    }
}
