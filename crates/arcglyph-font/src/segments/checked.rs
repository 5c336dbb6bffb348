//! Takes in an outline from a caller, which may hold anything.

use arcglyph_core::Point;
use lyon_path::Path;

use super::Segments;
use crate::Error;
use crate::limits::{Limit, MAX_CHORDS};
use crate::pen::{Pen, replay};

/// Passes on what is drawn, up to the first fault.
struct Checked<'a> {
    segments: &'a mut Segments,
    fault: Option<Error>,
}

impl Segments {
    /// Replaces the outline with what `draw` gives to its pen, which starts at the origin.
    ///
    /// # Errors
    ///
    /// A coordinate is not finite, or there are more segments than there may be chords.
    pub fn set_drawn(&mut self, draw: impl FnOnce(&mut dyn Pen)) -> Result<(), Error> {
        self.clear();
        self.move_to(0.0, 0.0);
        let mut pen = Checked {
            segments: self,
            fault: None,
        };
        draw(&mut pen);
        pen.close();
        pen.fault.map_or(Ok(()), Err)?;
        // A link is stored as differences of its points, and those can overflow.
        let mut points = self.iter().flat_map(|segment| segment.curve.cubic_points());
        match points.all(Point::is_finite) {
            true => Ok(()),
            false => Err(arcglyph_core::Error::NotFinite.into()),
        }
    }

    /// As [`set_drawn`](Self::set_drawn), from a path.
    pub fn set_path(&mut self, path: &Path) -> Result<(), Error> {
        self.set_drawn(|pen| replay(path, pen))
    }
}

impl Checked<'_> {
    fn pass(&mut self, coordinates: &[f32], draw: impl FnOnce(&mut Segments)) {
        if self.fault.is_some() {
            return;
        }
        if !coordinates.iter().all(|value| value.is_finite()) {
            self.fault = Some(arcglyph_core::Error::NotFinite.into());
        } else {
            draw(self.segments);
            self.fault = (self.segments.len() > MAX_CHORDS).then(|| Limit::Chords.into());
        }
    }
}

impl Pen for Checked<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.pass(&[x, y], |pen| pen.move_to(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.pass(&[x, y], |pen| pen.line_to(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.pass(&[cx, cy, x, y], |pen| pen.quad_to(cx, cy, x, y));
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        self.pass(&[c0x, c0y, c1x, c1y, x, y], |pen| {
            pen.curve_to(c0x, c0y, c1x, c1y, x, y);
        });
    }

    fn close(&mut self) {
        self.pass(&[], Segments::close);
    }
}
