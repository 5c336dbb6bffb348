//! The coverage of an artwork's shapes on one tile.

use alloc::vec::Vec;

use arcglyph_core::lanes::MAX_LANES;
use arcglyph_core::{Affine, Point, Rect};
use arcglyph_font::artwork::Shape;
use arcglyph_font::internal::Segments;

use super::compositor::Job;
use crate::coverage::{Edges, Filler, Tracer};
use crate::limits::{Limit, MAX_CHORDS, MAX_CROSSINGS};
use crate::tiles::{self, Clipper};
use crate::{Error, FillRule, Placement};

/// A layer of this side fits in most second-level caches.
pub(super) const TILE_SIDE: u32 = 384;

/// A shape that reaches further than this outside its tile is clipped before it is traced.
const MARGIN: f64 = 96.0;

static FULL_ROW: [u8; TILE_SIDE as usize + MAX_LANES] = [255; _];

/// How much of each pixel in a region is painted.
pub(super) struct Mask<'a> {
    pub region: Placement,
    /// From the region's first pixel on. A whole vector can be read at any of its pixels.
    pub levels: &'a [u8],
    pub stride: usize,
}

#[derive(Debug, Default)]
pub(super) struct Masker {
    segments: Segments,
    tracer: Tracer,
    edges: Edges,
    filler: Filler,
    levels: Vec<u8>,
    /// The steps and crossings on this tile. All its shapes share the limits of one outline.
    spent: (usize, usize),
}

impl Masker {
    pub fn start_tile(&mut self) {
        self.spent = (0, 0);
    }

    /// The part of `shape` in `region`, or with no shape all of that.
    pub fn mask(
        &mut self,
        job: &Job<'_>,
        shape: Option<&Shape>,
        region: Placement,
    ) -> Result<Mask<'_>, Error> {
        let Some(shape) = shape else {
            return Ok(Mask {
                region,
                levels: &FULL_ROW,
                stride: 0,
            });
        };
        let drawn = self.fill(job, shape)?;
        let (region, stride) = (region.intersection(drawn), drawn.width() as usize);
        let first = drawn
            .rows_of(region, 1, stride)
            .next()
            .unwrap_or_default()
            .start;
        Ok(Mask {
            region,
            levels: &self.levels[first..],
            stride,
        })
    }

    fn fill(&mut self, job: &Job<'_>, shape: &Shape) -> Result<Placement, Error> {
        self.segments.clear();
        job.artwork.draw(shape, &mut self.segments);
        let mut map = shape.transform.then(job.map);
        let Rect { min, max } = job.map.apply_to_rect(shape.bounds);
        let side = f64::from(job.tile.width().max(job.tile.height()));
        if min.x.min(min.y) < -MARGIN || max.x.max(max.y) > side + MARGIN {
            let whole = tiles::Shape::new(&self.segments, map)?;
            Clipper::new(side, &mut self.segments).add(&whole, Point::default())?;
            map = Affine::IDENTITY;
        }
        if self.segments.is_empty() {
            return Ok(Placement::default());
        }
        let rule = if shape.is_even_odd {
            FillRule::EvenOdd
        } else {
            FillRule::NonZero
        };
        self.tracer.trace(
            job.level,
            &self.segments,
            map,
            (job.budget, rule),
            &mut self.edges,
        )?;
        self.spent.0 += self.edges.step_count();
        self.spent.1 += self.tracer.crossing_count();
        match self.spent {
            (steps, _) if steps > MAX_CHORDS => Err(Limit::Chords.into()),
            (_, crossings) if crossings > MAX_CROSSINGS => Err(Limit::Crossings.into()),
            _ => Ok(self
                .filler
                .fill(job.level, &self.edges, Point::default(), &mut self.levels)),
        }
    }
}
