//! Walks an artwork's fills and groups, a tile at a time.

use alloc::vec::Vec;

use arcglyph_core::{Affine, Point, Rect};
use arcglyph_font::artwork::{Artwork, Blend, Brush, Content, Node, intersection, outermost};
use fearless_simd::{Level, dispatch};

use super::gradient::Shader;
use super::layer::Layer;
use super::mask::{Masker, TILE_SIDE};
use super::pixels::Solid;
use super::{blend, resample};
use crate::coverage::Budget;
use crate::limits::{Limit, MAX_PAINTED_AREA};
use crate::tiles::pixels_under;
use crate::{Error, Placement};

/// The scratch memory of painting.
#[derive(Debug, Default)]
pub(crate) struct Compositor {
    /// One for each group that is open, and first the tile's own.
    layers: Vec<Layer>,
    masker: Masker,
    shader: Shader,
}

/// An artwork on one tile.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub level: Level,
    pub artwork: &'a Artwork,
    /// From font units to pixels from the tile's corner.
    pub map: Affine,
    pub budget: Budget,
    /// The tile, with its corner at the origin.
    pub tile: Placement,
}

impl Compositor {
    /// Paints the tiles that reach into `wanted`, and passes `take` each one's place and pixels.
    pub(super) fn paint(
        &mut self,
        level: Level,
        (artwork, map, budget): (&Artwork, Affine, Budget),
        wanted: Placement,
        mut take: impl FnMut(Placement, &mut Layer),
    ) -> Result<(), Error> {
        let whole = pixels_under(map.apply_to_rect(artwork.bounds().unwrap_or_default()))?;
        let part = whole.intersection(wanted);
        if part.is_empty() {
            return Ok(());
        }
        check_work(artwork, map, part)?;
        // Tiles are laid from the artwork's corner, so that a clip does not move them.
        let side = i64::from(TILE_SIDE);
        let starts = |from: i64, to: i64| (from / side * side..to).step_by(side as usize);
        for row in starts(whole.top() - part.top(), whole.top() - part.bottom()) {
            for column in starts(part.left() - whole.left(), part.right() - whole.left()) {
                let (left, top) = (whole.left() + column, whole.top() - row);
                let tile = Placement::new(left, top, TILE_SIDE, TILE_SIDE).intersection(whole);
                let job = Job {
                    level,
                    artwork,
                    map: map.then(Affine::translate(-left as f64, top as f64)),
                    budget,
                    tile: tile.moved(-left, -top),
                };
                self.masker.start_tile();
                self.paint_group(&job, artwork.nodes(), 0, job.tile)?;
                take(tile, &mut self.layers[0]);
            }
        }
        Ok(())
    }

    /// Clears `region` of the layer at `depth`, and paints `nodes` there.
    fn paint_group(
        &mut self,
        job: &Job<'_>,
        nodes: &[Node],
        depth: usize,
        region: Placement,
    ) -> Result<(), Error> {
        if self.layers.len() < depth + 2 {
            self.layers.resize_with(depth + 2, Layer::default);
        }
        self.layers[depth].clear(job.tile, region);
        for (node, inner) in outermost(nodes) {
            let reach = match node.blend().erases_beyond_source() {
                true => region,
                false => within(node.bounds, job.map, region),
            };
            match &node.content {
                _ if reach.is_empty() => {}
                Content::Fill(brush) => self.fill(job, (node, brush), depth, reach)?,
                &Content::Group { blend, opacity, .. } => {
                    self.paint_group(job, inner, depth + 1, reach)?;
                    let mask = self.masker.mask(job, node.shape.as_ref(), reach)?;
                    let (below, above) = self.layers.split_at_mut(depth + 1);
                    let (below, source) = (&mut below[depth], above[0].faded(opacity));
                    match blend {
                        Blend::SourceOver => {
                            dispatch!(job.level, simd => below.cover(simd, &mask, &source))
                        }
                        _ => {
                            dispatch!(job.level, simd => blend::apply(simd, blend, &mask, &source, below))
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn fill(
        &mut self,
        job: &Job<'_>,
        (node, brush): (&Node, &Brush),
        depth: usize,
        region: Placement,
    ) -> Result<(), Error> {
        let mask = self.masker.mask(job, node.shape.as_ref(), region)?;
        let (below, above) = self.layers.split_at_mut(depth + 1);
        let layer = &mut below[depth];
        match brush {
            Brush::Solid(ink) => {
                dispatch!(job.level, simd => layer.cover(simd, &mask, &Solid::new(*ink)))
            }
            Brush::Gradient(gradient) => {
                if self
                    .shader
                    .set(gradient, job.artwork.stops(gradient), job.map)
                {
                    dispatch!(job.level, simd => layer.cover(simd, &mask, &self.shader));
                }
            }
            Brush::Picture(index, transform) => {
                above[0].clear(job.tile, mask.region);
                resample::draw(
                    &job.artwork.pictures()[*index],
                    transform.then(job.map),
                    mask.region,
                    &mut above[0],
                );
                dispatch!(job.level, simd => layer.cover(simd, &mask, &above[0].faded(1.0)));
            }
        }
        Ok(())
    }
}

/// The pixels of `region` that a box in font units touches. The box may be empty or endless.
fn within(bounds: Rect, map: Affine, region: Placement) -> Placement {
    if bounds.width() == f64::INFINITY {
        return region;
    }
    let corner = |x: i64, y: i64| Point::new(x as f64, -y as f64);
    let limits = Rect {
        min: corner(region.left(), region.top()),
        max: corner(region.right(), region.bottom()),
    };
    let shared = (bounds.width() > 0.0).then(|| intersection(map.apply_to_rect(bounds), limits));
    shared
        .flatten()
        .and_then(|shared| pixels_under(shared).ok())
        .unwrap_or_default()
}

/// Refuses an artwork that would take minutes to paint, before any of that time is spent.
fn check_work(artwork: &Artwork, map: Affine, part: Placement) -> Result<(), Limit> {
    // Roughly how many pixels of a solid fill take as long as one of each.
    let cost = |node: &Node| match &node.content {
        Content::Fill(Brush::Solid(_)) => 1,
        Content::Fill(Brush::Gradient(gradient)) => 4 + artwork.stops(gradient).len() as u64,
        Content::Fill(Brush::Picture(..)) => 128,
        Content::Group {
            blend: Blend::SourceOver,
            ..
        } => 2,
        Content::Group { .. } => 8,
    };
    let area = |node: &Node| match node.blend().erases_beyond_source() {
        true => part.area(),
        false => within(node.bounds, map, part).area(),
    };
    let nodes = artwork.nodes().iter();
    // The rough sum settles it for all but huge glyphs.
    let is_light = nodes.clone().map(cost).sum::<u64>() * part.area() <= MAX_PAINTED_AREA;
    match is_light || nodes.map(|node| cost(node) * area(node)).sum::<u64>() <= MAX_PAINTED_AREA {
        true => Ok(()),
        false => Err(Limit::PaintedArea),
    }
}
