//! An outline in `f64`, with its true bounds.

use arcglyph_core::{Point, Rect};
use arcglyph_font::internal::{Segment, Segments};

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
                std::mem::swap(&mut segment.starts_contour, &mut starts_contour);
            }
        }
        self
    }
}
