//! The receiver of an outline's segments.

use lyon_path::{Event, Path};

/// Takes an outline one segment at a time, with y up.
///
/// Each contour starts with [`move_to`](Pen::move_to). A contour that does not end where it began
/// is closed by a straight line, whether or not [`close`](Pen::close) is called.
///
/// ```
/// use arcglyph_font::{Font, Pen};
///
/// struct Contours(usize);
///
/// impl Pen for Contours {
///     fn move_to(&mut self, _: f32, _: f32) {
///         self.0 += 1;
///     }
///     fn line_to(&mut self, _: f32, _: f32) {}
///     fn quad_to(&mut self, _: f32, _: f32, _: f32, _: f32) {}
///     fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, _: f32, _: f32) {}
///     fn close(&mut self) {}
/// }
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let mut contours = Contours(0);
/// font.draw(font.glyph_named("B")?, &mut contours)?;
/// assert_eq!(contours.0, 3);
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
pub trait Pen {
    /// Starts a contour.
    fn move_to(&mut self, x: f32, y: f32);
    /// Adds a straight line.
    fn line_to(&mut self, x: f32, y: f32);
    /// Adds a quadratic Bézier curve.
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32);
    /// Adds a cubic Bézier curve.
    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32);
    /// Ends the contour.
    fn close(&mut self);
}

/// Gives a path to a pen.
#[inline]
pub fn replay(path: &Path, pen: &mut (impl Pen + ?Sized)) {
    for event in path {
        match event {
            Event::Begin { at } => pen.move_to(at.x, at.y),
            Event::Line { to, .. } => pen.line_to(to.x, to.y),
            Event::Quadratic { ctrl, to, .. } => pen.quad_to(ctrl.x, ctrl.y, to.x, to.y),
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => pen.curve_to(ctrl1.x, ctrl1.y, ctrl2.x, ctrl2.y, to.x, to.y),
            Event::End { .. } => pen.close(),
        }
    }
}

/// Scales an outline about its origin on the way to another pen.
pub(crate) struct Scaled<'p, P: ?Sized> {
    pub pen: &'p mut P,
    pub scale: f32,
}

impl<P: Pen + ?Sized> Pen for Scaled<'_, P> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.pen.move_to(x * self.scale, y * self.scale);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.pen.line_to(x * self.scale, y * self.scale);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let [cx, cy, x, y] = [cx, cy, x, y].map(|value| value * self.scale);
        self.pen.quad_to(cx, cy, x, y);
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        let [c0x, c0y, c1x, c1y, x, y] = [c0x, c0y, c1x, c1y, x, y].map(|value| value * self.scale);
        self.pen.curve_to(c0x, c0y, c1x, c1y, x, y);
    }

    fn close(&mut self) {
        self.pen.close();
    }
}

/// Takes an outline and keeps nothing of it.
pub(crate) struct Discard;

impl Pen for Discard {
    fn move_to(&mut self, _: f32, _: f32) {}
    fn line_to(&mut self, _: f32, _: f32) {}
    fn quad_to(&mut self, _: f32, _: f32, _: f32, _: f32) {}
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, _: f32, _: f32) {}
    fn close(&mut self) {}
}
