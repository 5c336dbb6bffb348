//! The scalar twin of the fill, and the tests that hold every vector width equal to it.

use arcglyph_core::{Affine, Point};
use arcglyph_font::internal::{OutlineScratch, Segments, draw};
use fearless_simd::Level;

use super::deposit::{AREA_SCALE, HEIGHT_BITS};
use super::{Edges, Filler, GRID, Tracer};
use crate::{FillRule, Font, GlyphId, Quality};

/// One step at a time, one cell at a time.
fn fill(edges: &Edges, shift: Point<f32>) -> Vec<u8> {
    let placement = edges.placement(shift);
    let shift = shift - Point::new(placement.left() as f32, -placement.top() as f32);
    let width = placement.width() as usize;
    let mut cells = vec![0i32; placement.area() as usize + width + 1];

    for link in 0..edges.steps.len {
        let [start, end] = [link, link + 1].map(|index| edges.steps.vertex(index) + shift);
        let [from, to] = [start, end].map(|p| Point::new(p.x.floor(), p.y.floor()));
        let step = end - start;
        let at_x = (from.x != to.x).then(|| (from.x.max(to.x) - start.x) / step.x);
        let at_y = (from.y != to.y).then(|| (from.y.max(to.y) - start.y) / step.y);
        let (early, late, middle) = match (at_x, at_y) {
            (Some(x), Some(y)) if x < y => (x, y, Point::new(to.x, from.y)),
            (Some(x), Some(y)) => (y, x, Point::new(from.x, to.y)),
            (Some(at), None) | (None, Some(at)) => (at, at, from),
            (None, None) => (1.0, 1.0, from),
        };
        let height_at = |t: f32| (t * (step.y * edges.steps.weight[link] * GRID)).round_ties_even();
        for (cell, t0, t1) in [(from, 0.0, early), (middle, early, late), (to, late, 1.0)] {
            let height = height_at(t1) - height_at(t0);
            let mean_x = (start.x - cell.x) + (t0 * step.x * 0.5 + t1 * step.x * 0.5);
            let area = (height * mean_x * AREA_SCALE) as i32;
            let sum = &mut cells[cell.y as usize * width + cell.x as usize];
            *sum = sum.wrapping_add((area << HEIGHT_BITS) + height as i32);
        }
    }

    let mut heights = 0i16;
    let levels = cells.iter().map(|&sum| {
        heights = heights.wrapping_add(sum as i16);
        let coverage = (heights << 2)
            .wrapping_sub((sum >> 16) as i16)
            .unsigned_abs();
        ((coverage - (coverage >> 8) + 32) >> 6).min(255) as u8
    });
    levels.take(placement.area() as usize).collect()
}

/// Every instruction set that this processor has, and plain scalar code.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::fallback(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        levels.extend(best.as_sse2().map(Level::Sse2));
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}

#[test]
fn every_vector_width_gives_the_bytes_of_the_scalar_twin() {
    let cff = typst_assets::fonts().next().unwrap();
    let mut dice = fastrand::Rng::with_seed(3);
    let (mut tracer, mut filler) = (Tracer::default(), Filler::default());
    let (mut segments, mut edges, mut pixels) = (Segments::default(), Edges::default(), Vec::new());
    let mut compared = 0;

    for bytes in [dejavu::serif::italic(), cff] {
        let font = Font::from_slice(bytes, 0).unwrap();
        for _ in 0..150 {
            // Two glyphs on top of each other, every other time, for their overlaps.
            segments.clear();
            for _ in 0..dice.usize(1..=2) {
                let glyph = GlyphId(dice.u16(..font.glyph_count()));
                draw(&font, glyph, &mut OutlineScratch::default(), &mut segments).unwrap();
            }
            if segments.is_empty() {
                continue;
            }
            let scale =
                [9.0, 16.0, 37.5, 128.0, 500.0][dice.usize(..5)] / f32::from(font.units_per_em());
            let map = Affine::scale(scale.into(), (-scale).into());
            let quality = [Quality::Draft, Quality::Normal, Quality::Exact][dice.usize(..3)];
            let shift =
                Point::new(f32::from(dice.u16(..4096)), f32::from(dice.u16(..4096))) * (1.0 / GRID);

            let mut twin = None;
            for level in levels() {
                let style = (quality.into(), FillRule::NonZero);
                tracer
                    .trace(level, &segments, map, style, &mut edges)
                    .unwrap();
                let twin =
                    twin.get_or_insert_with(|| (edges.placement(shift), fill(&edges, shift)));
                let placement = filler.fill(level, &edges, shift, &mut pixels);
                assert_eq!(placement, twin.0, "{level:?}");
                assert!(pixels[..twin.1.len()] == twin.1, "{level:?}");
            }
            compared += 1;
        }
    }
    assert!(compared > 250);
}
