//! An outline's segments, laid out for vector lanes.

use arcglyph_core::Point;
use arcglyph_core::internal::Bezier;
use arcglyph_core::lanes::MAX_LANES;
use lyon_path::{Event, Path};

use crate::Error;
use crate::limits::{Limit, MAX_CHORDS};
use crate::pen::Pen;

/// What a segment is. A jump leads from one contour to the next, and draws nothing.
pub(super) mod kind {
    pub const JUMP: f32 = 0.0;
    pub const LINE: f32 = 1.0;
    pub const CURVE: f32 = 2.0;
}

/// Sixteen segments, each as a cubic's four points. A line or a jump uses only the first and last.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub(super) struct Block {
    pub x: [[f32; MAX_LANES]; 4],
    pub y: [[f32; MAX_LANES]; 4],
    pub kind: [f32; MAX_LANES],
}

/// A [`Pen`] that keeps what it is given as one list of segments, with every contour closed.
#[derive(Clone, Debug, Default)]
pub struct Segments {
    pub(super) blocks: Vec<Block>,
    pub(super) len: usize,
    contour_start: Point<f32>,
    pen: Point<f32>,
}

/// One line or curve of a contour.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// A line or a cubic.
    pub curve: Bezier,
    /// Whether it is the first of its contour.
    pub starts_contour: bool,
}

impl Segments {
    /// Forgets the outline and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
        self.contour_start = self.pen;
    }

    /// Whether nothing was drawn.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Replaces the outline with `path`.
    ///
    /// # Errors
    ///
    /// A coordinate is not finite, or there are more segments than there may be chords.
    pub fn set_path(&mut self, path: &Path) -> Result<(), Error> {
        self.clear();
        for event in path {
            match event {
                Event::Begin { at } => self.move_to(at.x, at.y),
                Event::Line { to, .. } => self.line_to(to.x, to.y),
                Event::Quadratic { ctrl, to, .. } => self.quad_to(ctrl.x, ctrl.y, to.x, to.y),
                Event::Cubic {
                    ctrl1: a,
                    ctrl2: b,
                    to,
                    ..
                } => {
                    self.curve_to(a.x, a.y, b.x, b.y, to.x, to.y);
                }
                Event::End { .. } => self.close(),
            }
            if self.len > MAX_CHORDS {
                return Err(Limit::Chords.into());
            }
        }
        if !self
            .iter()
            .flat_map(|segment| segment.curve.cubic_points())
            .all(Point::is_finite)
        {
            return Err(arcglyph_core::Error::NotFinite.into());
        }
        Ok(())
    }

    /// The lines and curves, in order.
    pub fn iter(&self) -> impl Iterator<Item = Segment> {
        let kind_of = |index: usize| self.blocks[index / MAX_LANES].kind[index % MAX_LANES];
        (0..self.len)
            .filter(move |&index| kind_of(index) != kind::JUMP)
            .map(move |index| {
                let (block, lane) = (&self.blocks[index / MAX_LANES], index % MAX_LANES);
                let point = |i: usize| Point::new(block.x[i][lane].into(), block.y[i][lane].into());
                Segment {
                    curve: match kind_of(index) == kind::LINE {
                        true => Bezier::line(point(0), point(3)),
                        false => Bezier::cubic([0, 1, 2, 3].map(point)),
                    },
                    starts_contour: index == 0 || kind_of(index - 1) == kind::JUMP,
                }
            })
    }

    /// Adds a segment from the pen to `end`, and returns its block and lane.
    #[inline(always)]
    fn push(&mut self, kind: f32, end: Point<f32>) -> (&mut Block, usize) {
        let (index, lane) = (self.len / MAX_LANES, self.len % MAX_LANES);
        if index >= self.blocks.len() {
            self.grow();
        }
        let block = &mut self.blocks[index];
        (block.x[0][lane], block.y[0][lane]) = (self.pen.x, self.pen.y);
        (block.x[3][lane], block.y[3][lane]) = (end.x, end.y);
        block.kind[lane] = kind;
        self.pen = end;
        self.len += 1;
        (block, lane)
    }

    #[cold]
    fn grow(&mut self) {
        self.blocks.push(Block::default());
    }
}

impl Pen for Segments {
    #[inline]
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.contour_start = Point::new(x, y);
        if self.len > 0 {
            self.push(kind::JUMP, self.contour_start);
        }
        self.pen = self.contour_start;
    }

    #[inline(always)]
    fn line_to(&mut self, x: f32, y: f32) {
        if Point::new(x, y) != self.pen {
            self.push(kind::LINE, Point::new(x, y));
        }
    }

    #[inline(always)]
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let control = Point::new(cx, cy);
        let [a, b] = [self.pen, Point::new(x, y)].map(|end| control.lerp(end, 1.0 / 3.0));
        self.curve_to(a.x, a.y, b.x, b.y, x, y);
    }

    #[inline(always)]
    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        let (block, lane) = self.push(kind::CURVE, Point::new(x, y));
        (block.x[1][lane], block.y[1][lane]) = (c0x, c0y);
        (block.x[2][lane], block.y[2][lane]) = (c1x, c1y);
    }

    #[inline]
    fn close(&mut self) {
        // With nothing drawn there is nothing to close. `line_to` alone would not see that if the
        // pen was left at NaN, which is unequal to itself.
        if self.len > 0 {
            self.line_to(self.contour_start.x, self.contour_start.y);
        }
    }
}
