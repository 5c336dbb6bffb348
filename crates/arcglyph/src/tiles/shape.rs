//! An outline in `f64`, with its true bounds.

use alloc::vec::Vec;

use arcglyph_core::internal::Bezier;
use arcglyph_core::{Point, Rect};
use arcglyph_font::Pen;
use arcglyph_font::internal::{Segment, Segments};

use crate::coverage::RANGE;
use crate::{Affine, Error};

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(super) segments: Vec<Segment>,
    bounds: Option<Rect>,
}

impl Shape {
    /// `segments`, mapped to pixels.
    pub fn new(segments: &Segments, to_pixels: Affine) -> Result<Self, Error> {
        let mapped = |segment: Segment| Segment {
            curve: segment.curve.map(|p| to_pixels.apply(p)),
            ..segment
        };
        let segments: Vec<_> = segments.iter().map(mapped).collect();
        // Beyond this, `f64` has too few bits left for a fraction of a pixel.
        let is_in_range = |p: &Point| p.x.abs() < 1e12 && p.y.abs() < 1e12;
        if !segments
            .iter()
            .flat_map(|segment| segment.curve.points())
            .all(is_in_range)
        {
            return Err(crate::limits::Limit::ImageArea.into());
        }
        let bounds = segments
            .iter()
            .map(|segment| segment.curve.bounds())
            .reduce(Rect::union);
        Ok(Self { segments, bounds })
    }

    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// Whether it can be traced where it is, with room for rounding.
    pub fn is_in_range(&self) -> bool {
        let mut points = self
            .segments
            .iter()
            .flat_map(|segment| segment.curve.points());
        points.all(|point| point.x.abs().max(point.y.abs()) < f64::from(RANGE - 1.0))
    }

    /// Replaces `segments` with the shape.
    pub fn draw(&self, segments: &mut Segments) {
        segments.clear();
        for Segment {
            curve,
            starts_contour,
        } in &self.segments
        {
            if *starts_contour {
                segments.move_to(curve.start().x as f32, curve.start().y as f32);
            }
            draw_curve(curve, segments);
        }
        segments.close();
    }

    /// Twice the area that the contours' control polygons enclose, signed by their direction.
    fn signed_area(&self) -> f64 {
        let sides = self
            .segments
            .iter()
            .flat_map(|segment| segment.curve.points().windows(2));
        sides.map(|side| side[0].cross(side[1])).sum()
    }

    /// The same outline, run the other way if that is needed for all shapes to agree. Otherwise two
    /// glyphs of opposite directions would cancel where they overlap.
    #[must_use]
    pub fn with_common_direction(mut self) -> Self {
        if self.signed_area() < 0.0 {
            let mut starts_contour = true;
            self.segments.reverse();
            for segment in &mut self.segments {
                segment.curve = segment.curve.reversed();
                core::mem::swap(&mut segment.starts_contour, &mut starts_contour);
            }
        }
        self
    }
}

/// Draws a line or a cubic from where the pen is.
pub(super) fn draw_curve(curve: &Bezier, pen: &mut Segments) {
    let [_, a, b, end] = curve
        .cubic_points()
        .map(|p| Point::new(p.x as f32, p.y as f32));
    if curve.is_line() {
        pen.line_to(end.x, end.y);
    } else {
        pen.curve_to(a.x, a.y, b.x, b.y, end.x, end.y);
    }
}
