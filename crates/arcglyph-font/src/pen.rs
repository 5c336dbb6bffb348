//! The receiver of an outline's segments.

/// Takes an outline one segment at a time.
///
/// Each contour starts with [`move_to`](Pen::move_to). A contour that does not end where it began
/// is closed by a straight line, whether or not [`close`](Pen::close) is called.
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

/// Scales an outline about its origin on the way to another pen.
pub(crate) struct Scaled<'p, P> {
    pub pen: &'p mut P,
    pub scale: f32,
}

impl<P: Pen> Pen for Scaled<'_, P> {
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
#[cfg(feature = "hinting")]
pub(crate) struct Discard;

#[cfg(feature = "hinting")]
impl Pen for Discard {
    fn move_to(&mut self, _: f32, _: f32) {}
    fn line_to(&mut self, _: f32, _: f32) {}
    fn quad_to(&mut self, _: f32, _: f32, _: f32, _: f32) {}
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, _: f32, _: f32) {}
    fn close(&mut self) {}
}
