//! Draws the glyphs that touch no other: each is traced once, and filled wherever it stands.

use arcglyph_core::lanes::load;
use arcglyph_core::{Affine, Point, Rect};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16};

use super::{Scene, Tiler};
use crate::bitmap::add_row;
use crate::coverage::{Budget, GRID};
use crate::{Canvas, Error, FillRule, PixelMode, Placement};

const BLOCK: usize = 16;

impl Tiler {
    /// Adds the scene's loose glyphs, moved by `shift`, to `canvas`.
    pub(super) fn stamp(
        &mut self,
        level: Level,
        (scene, shift): (&Scene, Point),
        style: (Budget, FillRule),
        canvas: &mut Canvas<'_>,
    ) -> Result<(), Error> {
        // Chords may lie a little outside their curves.
        let page = canvas.clip().grown(1);
        let [left, top, right, bottom] =
            [page.left(), -page.top(), page.right(), -page.bottom()].map(|edge| edge as f64);
        for uses in scene.loose.chunk_by(|a, b| a.0 == b.0) {
            let mut is_traced = false;
            for used @ &(shape, at) in uses {
                let Rect { min, max } = scene.bounds_of(used, shift);
                if max.x <= left || min.x >= right || max.y <= top || min.y >= bottom {
                    continue;
                }
                if !core::mem::replace(&mut is_traced, true) {
                    scene.shapes[shape].draw(&mut self.segments);
                    if self.segments.is_empty() {
                        break;
                    }
                    self.tracer.trace(
                        level,
                        &self.segments,
                        Affine::IDENTITY,
                        style,
                        &mut self.edges,
                    )?;
                }
                let [(across, x), (down, y)] = [at.x + shift.x, at.y + shift.y].map(whole_and_rest);
                let drawn =
                    self.filler
                        .fill(level, &self.edges, Point::new(x, y), &mut self.pixels);
                let source = (drawn.moved(across, -down), &self.pixels[..]);
                dispatch!(level, simd => add(simd, source, canvas));
            }
        }
        Ok(())
    }
}

/// A position on the grid, as whole pixels and what is left.
fn whole_and_rest(position: f64) -> (i64, f32) {
    let (steps, grid) = (
        libm::floor(position * f64::from(GRID) + 0.5) as i64,
        GRID as i64,
    );
    (steps.div_euclid(grid), steps.rem_euclid(grid) as f32 / GRID)
}

/// Adds what a [`Filler`](crate::coverage::Filler) drew, whose bytes run on for a block past the last.
#[inline(always)]
fn add<S: Simd>(simd: S, (drawn, pixels): (Placement, &[u8]), canvas: &mut Canvas<'_>) {
    let (part, stride) = (drawn.intersection(canvas.clip()), drawn.width() as usize);
    let (width, numbers) = (
        part.width() as usize,
        u8x16::from_fn(simd, |lane| lane as u8),
    );
    for column in (0..width).step_by(BLOCK) {
        let is_used = numbers.simd_lt((width - column).min(BLOCK) as u8);
        let (bytes, targets) = canvas.rows_of(part);
        for (target, source) in targets.zip(drawn.rows_of(part, 1, stride)) {
            let ink = is_used.select(
                load(simd, pixels, source.start + column),
                u8x16::splat(simd, 0),
            );
            let rest = &mut bytes[target.start + column..];
            match rest.first_chunk_mut() {
                Some(block) => u8x16::load_array_ref(simd, block)
                    .saturating_add(ink)
                    .store_array(block),
                None => add_row(rest, ink.as_slice(), PixelMode::Grey),
            }
        }
    }
}
