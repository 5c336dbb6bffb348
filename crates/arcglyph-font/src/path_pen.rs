//! Collects an outline into a lyon path.

use lyon_path::Path;
use lyon_path::math::{Point, point};
use lyon_path::path::Builder;

use crate::pen::Pen;

/// Builds the same path whichever reader draws: no empty contour, no line of zero length, and the
/// line back to a contour's start left to its closing.
#[derive(Default)]
pub(crate) struct PathPen {
    builder: Builder,
    start: Point,
    current: Point,
    is_open: bool,
    /// A line to `current` has not been given to the builder yet: if it turns out to close the
    /// contour, it never is.
    has_pending_line: bool,
}

impl PathPen {
    pub fn finish(mut self) -> Path {
        self.close();
        self.builder.build()
    }

    /// Readies the builder for a segment from the current point to `end`.
    fn segment_to(&mut self, end: Point) -> &mut Builder {
        if !self.is_open {
            self.builder.begin(self.start);
            self.is_open = true;
        }
        if core::mem::take(&mut self.has_pending_line) {
            self.builder.line_to(self.current);
        }
        self.current = end;
        &mut self.builder
    }
}

impl Pen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.start = point(x, y);
        self.current = self.start;
    }

    fn line_to(&mut self, x: f32, y: f32) {
        if point(x, y) != self.current {
            self.segment_to(point(x, y));
            self.has_pending_line = true;
        }
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let end = point(x, y);
        self.segment_to(end).quadratic_bezier_to(point(cx, cy), end);
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        let end = point(x, y);
        self.segment_to(end)
            .cubic_bezier_to(point(c0x, c0y), point(c1x, c1y), end);
    }

    fn close(&mut self) {
        if self.is_open {
            self.has_pending_line &= self.current != self.start;
            self.segment_to(self.start).close();
            self.is_open = false;
        }
    }
}
