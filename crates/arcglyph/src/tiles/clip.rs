//! Clips outlines to the surroundings of a tile, without changing the winding of any point inside it.
//!
//! A curve that stays within a margin around the tile is kept. One that lies wholly beyond a side of
//! the tile becomes a line between its ends, clamped to the margin. Any other is halved.

use arcglyph_core::internal::Bezier;
use arcglyph_core::{Point, Rect};
use arcglyph_font::Pen;
use arcglyph_font::internal::Segments;

use super::shape::{Shape, draw_curve};
use crate::limits::{Limit, MAX_CHORDS};

/// In pixels. A wider margin means less halving, and more curves traced that lie outside the tile.
const MARGIN: f64 = 48.0;

pub(crate) struct Clipper<'a> {
    /// The tile runs from zero to this on both axes.
    side: f64,
    out: &'a mut Segments,
    kept: usize,
    /// Successive curves that lie beyond the same side of the tile become one line. While that line
    /// is growing, this holds a bit for each side that they are all beyond, and where it ends so far.
    detour: Option<(u8, Point)>,
}

impl<'a> Clipper<'a> {
    /// Clears `out`.
    pub fn new(side: f64, out: &'a mut Segments) -> Self {
        out.clear();
        Self {
            side,
            out,
            kept: 0,
            detour: None,
        }
    }

    /// Adds `shape`, with its origin `at` from the tile's corner.
    pub fn add(&mut self, shape: &Shape, at: Point) -> Result<(), Limit> {
        for segment in &shape.segments {
            let curve = segment.curve.map(|point| point + at);
            if segment.starts_contour {
                self.end_detour();
                let start = self.clamped(curve.start());
                self.out.move_to(start.x, start.y);
            }
            self.add_curve(curve);
            if self.kept > MAX_CHORDS {
                return Err(Limit::Chords);
            }
        }
        self.end_detour();
        self.out.close();
        Ok(())
    }

    fn add_curve(&mut self, curve: Bezier) {
        let Rect { min, max } = curve.control_bounds();
        let is_near = min.x.min(min.y) >= -MARGIN && max.x.max(max.y) <= self.side + MARGIN;
        let sides = [
            max.x <= 0.0,
            max.y <= 0.0,
            min.x >= self.side,
            min.y >= self.side,
        ];
        let beyond = sides
            .into_iter()
            .fold(0, |bits, is_beyond| bits << 1 | u8::from(is_beyond));

        if is_near {
            self.end_detour();
            self.kept += 1;
            draw_curve(&curve, self.out);
        } else if beyond == 0 {
            for half in curve.halves() {
                self.add_curve(half);
            }
        } else {
            let shared = self.detour.map_or(0, |(sides, _)| sides & beyond);
            if shared == 0 {
                self.end_detour();
            }
            self.detour = Some((if shared == 0 { beyond } else { shared }, curve.end()));
        }
    }

    fn end_detour(&mut self) {
        if let Some((_, end)) = self.detour.take() {
            let end = self.clamped(end);
            self.out.line_to(end.x, end.y);
            self.kept += 1;
        }
    }

    fn clamped(&self, point: Point) -> Point<f32> {
        let [x, y] =
            [point.x, point.y].map(|value| value.clamp(-MARGIN, self.side + MARGIN) as f32);
        Point::new(x, y)
    }
}
