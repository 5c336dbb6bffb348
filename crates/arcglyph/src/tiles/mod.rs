//! Outlines too large or too many to trace at once, filled a tile at a time.
//!
//! Curves are held in `f64` and clipped to each tile, so a huge glyph is as precise as a small one.
//! All glyphs that reach a tile are traced as one outline, so a text is filled as their union, in
//! time that follows its length. Glyphs that touch no other need no union, and are stamped instead.
//! Everything here is in pixels with y down.

mod clip;
mod neighbours;
mod shape;
mod stamp;

use alloc::vec::Vec;

use arcglyph_core::{Affine, Point, Rect};
use arcglyph_font::internal::Segments;
use fearless_simd::Level;

pub(crate) use self::clip::Clipper;
pub(crate) use self::shape::Shape;
use crate::bitmap::add_row;
use crate::coverage::{Budget, Edges, Filler, GRID, Tracer};
use crate::limits::Limit;
use crate::{Bitmap, Canvas, Error, FillRule, PixelMode, Placement};

/// Well within the range of a trace. Larger tiles only touch more memory.
const MAX_TILE_SIDE: f64 = 512.0;

/// Shapes, and the places where they stand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    shapes: Vec<Shape>,
    uses: Vec<(usize, Point)>,
    /// Uses that touch no other, in the order of their shapes.
    loose: Vec<(usize, Point)>,
}

impl Scene {
    /// One shape, at the origin.
    pub fn of(shape: Shape) -> Self {
        let mut scene = Self::default();
        let shape = scene.add(shape);
        scene.place(shape, Point::default());
        scene
    }

    /// Returns the number by which to [`place`](Self::place) `shape`.
    pub fn add(&mut self, shape: Shape) -> usize {
        self.shapes.push(shape);
        self.shapes.len() - 1
    }

    pub fn place(&mut self, shape: usize, at: Point) {
        if self.shapes[shape].bounds().is_some() {
            self.uses.push((shape, at));
        }
    }

    /// Sets aside the uses that can be drawn by themselves. Call it once all are placed.
    pub fn loosen(&mut self) {
        let mut touches = neighbours::touching(self).into_iter();
        let is_small: Vec<_> = self.shapes.iter().map(Shape::is_in_range).collect();
        let is_joined =
            |&mut (shape, _): &mut (usize, Point)| touches.next() == Some(true) || !is_small[shape];
        self.loose = core::mem::take(&mut self.uses);
        self.uses = self.loose.extract_if(.., is_joined).collect();
        self.loose.sort_unstable_by_key(|&(shape, _)| shape);
    }

    fn bounds_of(&self, &(shape, at): &(usize, Point), shift: Point) -> Rect {
        let Rect { min, max } = self.shapes[shape].bounds().unwrap_or_default();
        Rect {
            min: min + at + shift,
            max: max + at + shift,
        }
    }

    /// The box around the scene once moved by `shift`, unless it is empty.
    pub fn bounds(&self, shift: Point) -> Option<Rect> {
        let uses = self.uses.iter().chain(&self.loose);
        uses.map(|used| self.bounds_of(used, shift))
            .reduce(Rect::union)
    }

    /// The pixels that the scene touches once moved by `shift`.
    pub fn placement(&self, shift: Point) -> Result<Placement, Limit> {
        self.bounds(shift)
            .map_or(Ok(Placement::default()), pixels_under)
    }

    /// Several glyphs wide, so that few are traced twice; and no wider, as the search for overlaps
    /// grows faster than the number of glyphs.
    fn tile_side(&self) -> u32 {
        (self.usual_size() * 10.0).clamp(1.0, MAX_TILE_SIDE) as u32
    }

    /// The mean side of the shapes that are not loose.
    fn usual_size(&self) -> f64 {
        let sides = self
            .uses
            .iter()
            .map(|used| self.bounds_of(used, Point::default()));
        let sides = sides.map(|bounds| bounds.width().max(bounds.height()));
        // By area, so that one huge glyph among tiny ones is not cut into countless tiles.
        libm::sqrt(sides.map(|side| side * side).sum::<f64>() / self.uses.len().max(1) as f64)
    }
}

/// The pixels that a box touches.
pub(crate) fn pixels_under(bounds: Rect) -> Result<Placement, Limit> {
    // An edge this close to a pixel's side will be rounded onto it, and so not touch the next pixel.
    const HALF_GRID_STEP: f64 = 0.5 / GRID as f64;
    let [left, top] = [bounds.min.x, bounds.min.y].map(|edge| libm::floor(edge + HALF_GRID_STEP));
    let [right, bottom] =
        [bounds.max.x, bounds.max.y].map(|edge| libm::ceil(edge - HALF_GRID_STEP));
    // Leaves room in a `u32` for any padding.
    if [left, top, right, bottom]
        .iter()
        .all(|edge| edge.abs() < f64::from(1 << 30))
    {
        Ok(Placement::new(
            left as i64,
            -top as i64,
            (right - left) as u32,
            (bottom - top) as u32,
        ))
    } else {
        Err(Limit::ImageArea)
    }
}

/// The scratch memory of filling by tiles.
#[derive(Debug, Default)]
pub(crate) struct Tiler {
    /// A tile's row and column, and a use of a shape that reaches it.
    visits: Vec<(u32, u32, u32)>,
    segments: Segments,
    edges: Edges,
    tracer: Tracer,
    filler: Filler,
    pixels: Vec<u8>,
}

impl Tiler {
    /// Makes `bitmap` the coverage of `scene`, moved by `shift`, as far as it lies in `clip`.
    pub fn fill(
        &mut self,
        level: Level,
        (scene, shift): (&Scene, Point),
        style: (Budget, FillRule),
        clip: Option<Placement>,
        bitmap: &mut Bitmap,
    ) -> Result<(), Error> {
        let whole = scene.placement(shift)?;
        let wanted = clip
            .map_or(whole, |clip| clip.intersection(whole))
            .within_limit()?;
        bitmap.blank(wanted, PixelMode::Grey);
        // Reading memory that is fresh from the system, and then writing it, maps each page twice.
        self.draw(
            level,
            (scene, shift, whole),
            style,
            &mut bitmap.canvas(),
            <[u8]>::copy_from_slice,
        )
    }

    /// Adds the coverage of `scene`, moved by `shift`, to a grey canvas.
    pub fn add_to(
        &mut self,
        level: Level,
        (scene, shift): (&Scene, Point),
        style: (Budget, FillRule),
        canvas: &mut Canvas<'_>,
    ) -> Result<(), Error> {
        let whole = scene.placement(shift)?;
        let canvas = &mut canvas.within(whole);
        canvas.clip().within_limit()?;
        let add = |target: &mut [u8], ink: &[u8]| add_row(target, ink, PixelMode::Grey);
        self.draw(level, (scene, shift, whole), style, canvas, add)
    }

    /// `whole` is the scene's placement, and `lay` puts a row of a tile on the canvas.
    fn draw(
        &mut self,
        level: Level,
        (scene, shift, whole): (&Scene, Point, Placement),
        style: (Budget, FillRule),
        canvas: &mut Canvas<'_>,
        lay: impl Fn(&mut [u8], &[u8]),
    ) -> Result<(), Error> {
        let wanted = canvas.clip();
        // Tiles are laid from the scene's corner, so that a clip does not move them.
        let side = scene.tile_side();
        self.list_visits(scene, shift, [whole, wanted], side)?;
        for visits in self.visits.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let [row, column] = [visits[0].0, visits[0].1].map(|index| i64::from(index * side));
            let tile = Placement::new(whole.left() + column, whole.top() - row, side, side);
            let corner = Point::new(tile.left() as f64, -tile.top() as f64);

            let mut clipper = Clipper::new(side.into(), &mut self.segments);
            for &(_, _, used) in visits {
                let (shape, at) = scene.uses[used as usize];
                clipper.add(&scene.shapes[shape], at - corner + shift)?;
            }
            if self.segments.is_empty() {
                continue;
            }
            self.tracer.trace(
                level,
                &self.segments,
                Affine::IDENTITY,
                style,
                &mut self.edges,
            )?;
            let drawn = self
                .filler
                .fill(level, &self.edges, Point::default(), &mut self.pixels);
            let drawn = drawn.moved(tile.left(), tile.top());

            let part = drawn.intersection(tile).intersection(wanted);
            let sources = drawn.rows_of(part, 1, drawn.width() as usize);
            let (bytes, targets) = canvas.rows_of(part);
            for (target, source) in targets.zip(sources) {
                lay(&mut bytes[target], &self.pixels[source]);
            }
        }
        self.stamp(level, (scene, shift), style, canvas)
    }

    fn list_visits(
        &mut self,
        scene: &Scene,
        shift: Point,
        [whole, wanted]: [Placement; 2],
        side: u32,
    ) -> Result<(), Limit> {
        self.visits.clear();
        let tiles = |from: i64, to: i64| from as u32 / side..=(to - 1) as u32 / side;
        for (index, used) in (0..).zip(&scene.uses) {
            let reach = pixels_under(scene.bounds_of(used, shift))?.intersection(wanted);
            if reach.is_empty() {
                continue;
            }
            for row in tiles(whole.top() - reach.top(), whole.top() - reach.bottom()) {
                let columns = tiles(reach.left() - whole.left(), reach.right() - whole.left());
                self.visits
                    .extend(columns.map(|column| (row, column, index)));
            }
        }
        self.visits.sort_unstable();
        Ok(())
    }
}
