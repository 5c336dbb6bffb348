use crate::limits::{Limit, MAX_IMAGE_AREA};

/// Where a bitmap lies and how large it is, in whole pixels.
///
/// `left` and `top` lead from the origin to the top left corner, with y up. So to draw a glyph with
/// its origin at column `x` of row `y` of an image, put that corner at `x + left`, `y - top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Placement {
    left: i64,
    top: i64,
    width: u32,
    height: u32,
}

impl Placement {
    /// An empty box is always put at the origin, so that all empty boxes compare equal.
    #[inline]
    pub(crate) fn new(left: i64, top: i64, width: u32, height: u32) -> Self {
        if width == 0 || height == 0 {
            return Self::default();
        }
        Self {
            left,
            top,
            width,
            height,
        }
    }

    /// How far right of the origin the left edge is.
    #[inline]
    pub fn left(&self) -> i64 {
        self.left
    }

    /// How far above the origin the top edge is.
    #[inline]
    pub fn top(&self) -> i64 {
        self.top
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Whether there are no pixels, as for a space.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.width == 0
    }

    #[inline]
    pub(crate) fn right(&self) -> i64 {
        self.left + i64::from(self.width)
    }

    #[inline]
    pub(crate) fn bottom(&self) -> i64 {
        self.top - i64::from(self.height)
    }

    #[inline]
    pub(crate) fn area(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    #[inline]
    pub(crate) fn within_limit(self) -> Result<Self, Limit> {
        if self.area() > MAX_IMAGE_AREA {
            Err(Limit::ImageArea)
        } else {
            Ok(self)
        }
    }

    #[inline]
    pub(crate) fn moved(self, right: i64, up: i64) -> Self {
        Self::new(self.left + right, self.top + up, self.width, self.height)
    }

    pub(crate) fn grown(self, by: u32) -> Self {
        if self.is_empty() {
            return self;
        }
        let [width, height] = [self.width, self.height].map(|side| side.saturating_add(2 * by));
        Self::new(
            self.left - i64::from(by),
            self.top + i64::from(by),
            width,
            height,
        )
    }

    #[inline]
    pub(crate) fn intersection(self, other: Self) -> Self {
        let (left, top) = (self.left.max(other.left), self.top.min(other.top));
        let width = self.right().min(other.right()) - left;
        let height = top - self.bottom().max(other.bottom());
        Self::new(left, top, width.max(0) as u32, height.max(0) as u32)
    }

    /// For each row of `part`, where its bytes are in a buffer that holds this box.
    #[inline]
    pub(crate) fn rows_of(
        self,
        part: Self,
        depth: usize,
        stride: usize,
    ) -> impl Iterator<Item = core::ops::Range<usize>> {
        (0..i64::from(part.height)).map(move |row| {
            let start = (self.top - part.top + row) as usize * stride
                + (part.left - self.left) as usize * depth;
            start..start + part.width as usize * depth
        })
    }
}
