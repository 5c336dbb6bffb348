//! The scalar twin of the fill, and the tests that hold every vector width equal to it.

use alloc::vec::Vec;

use arcglyph_core::lanes::widest_level;
use arcglyph_core::{Affine, Point};
use arcglyph_font::internal::{OutlineScratch, Segments, draw, read_segments};
use fearless_simd::Level;

use super::deposit::{AREA_SCALE, WIDTH_BITS};
use super::levels::EMPTY_CELL;
use super::{Edges, Filler, GRID, Tracer};
use crate::{FillRule, Font, GlyphId, Quality};

/// One step at a time, one cell at a time.
fn fill(edges: &Edges, shift: Point<f32>) -> Vec<u8> {
    let placement = edges.placement(shift);
    let shift = shift - Point::new(placement.left() as f32, -placement.top() as f32);
    let stride = placement.width() as usize;
    let mut cells = vec![EMPTY_CELL; placement.area() as usize + stride + 1];
    let mut deposit = |cell: Point<f32>, width: i32, area: f32| {
        let sum = &mut cells[cell.y as usize * stride + cell.x as usize];
        *sum = sum.wrapping_add(((area as i32) << WIDTH_BITS) + width);
    };

    for ([start, end], weight) in edges.ledges.iter().map(|ledge| ledge.moved(shift).chord()) {
        for column in (start.x as u16..end.x.ceil() as u16).map(f32::from) {
            let width = ((column + 1.0).min(end.x) - column.max(start.x)) * (weight * GRID);
            let area = width * (start.y.fract() * AREA_SCALE);
            deposit(Point::new(column, start.y.floor()), width as i32, area);
        }
    }
    for link in 0..edges.steps.len {
        let [start, end] = [link, link + 1].map(|index| edges.steps.vertex(index) + shift);
        let [from, to] = [start, end].map(|p| Point::new(p.x.floor(), p.y.floor()));
        let (step, scale) = (end - start, edges.steps.weight[link] * GRID);
        let to_lines = Point::new(from.x.max(to.x), from.y.max(to.y)) - start;
        // A place on the step: how far along it is, and the width up to there.
        let whole = (1.0, step.x * scale);
        let at_x = (from.x != to.x).then(|| (to_lines.x / step.x, to_lines.x * scale));
        let at_y = (from.y != to.y)
            .then(|| to_lines.y / step.y)
            .map(|t| (t, t * whole.1));
        let (early, late, middle) = match (at_x, at_y) {
            (Some(x), Some(y)) if x.0 < y.0 => (x, y, Point::new(to.x, from.y)),
            (Some(x), Some(y)) => (y, x, Point::new(from.x, to.y)),
            (Some(at), None) | (None, Some(at)) => (at, at, from),
            (None, None) => (whole, whole, from),
        };
        let fall = step.y * (AREA_SCALE / 2.0);
        for (cell, [a, b]) in [
            (from, [(0.0, 0.0), early]),
            (middle, [early, late]),
            (to, [late, whole]),
        ] {
            let depth = (start.y - cell.y) * AREA_SCALE + a.0 * fall + b.0 * fall;
            deposit(cell, b.1 as i32 - a.1 as i32, (b.1 - a.1) * depth);
        }
    }

    let mut widths = vec![0i16; stride];
    let levels = (0..placement.area() as usize).map(|cell| {
        let (sum, widths) = (cells[cell], &mut widths[cell % stride]);
        *widths = widths.wrapping_add(sum as i16);
        let coverage = (*widths << 2)
            .wrapping_sub((sum >> 16) as i16)
            .unsigned_abs();
        ((u32::from(coverage) * 255 + (1 << 13)) >> 14).min(255) as u8
    });
    levels.collect()
}

/// Every instruction set that this processor has, and plain scalar code.
pub(super) fn levels() -> Vec<Level> {
    let best = widest_level();
    let mut levels = vec![Level::fallback(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        levels.extend(best.as_sse2().map(Level::Sse2));
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels.dedup_by_key(|level| core::mem::discriminant(level));
    levels
}

#[test]
fn every_vector_width_gives_the_bytes_of_the_scalar_twin() {
    let cff = typst_assets::fonts().next().unwrap();
    let mut dice = fastrand::Rng::with_seed(3);
    let (mut tracer, mut filler) = (Tracer::default(), Filler::default());
    let (mut segments, mut edges, mut pixels) = (Segments::default(), Edges::default(), Vec::new());
    let (mut scratch, mut compared) = (OutlineScratch::default(), 0);

    for bytes in [dejavu::serif::italic(), cff] {
        let font = Font::from_slice(bytes, 0).unwrap();
        for _ in 0..150 {
            let glyphs = [(); 2].map(|()| GlyphId(dice.u16(..font.glyph_count())));
            // Two glyphs on top of each other, every other time, for their overlaps.
            let is_doubled = dice.bool();
            let scale =
                [9.0, 16.0, 37.5, 128.0, 500.0][dice.usize(..5)] / f32::from(font.units_per_em());
            let map = Affine::scale(scale.into(), (-scale).into());
            let quality = [Quality::Draft, Quality::Normal, Quality::Exact][dice.usize(..3)];
            let shift =
                Point::new(f32::from(dice.u16(..4096)), f32::from(dice.u16(..4096))) * (1.0 / GRID);

            let mut twin = None;
            for level in levels() {
                read_segments(level, &font, glyphs[0], &mut scratch, &mut segments).unwrap();
                if is_doubled {
                    draw(&font, glyphs[1], &mut scratch, &mut segments).unwrap();
                }
                if segments.is_empty() {
                    continue;
                }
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
            compared += usize::from(twin.is_some());
        }
    }
    assert!(compared > 250);
}
