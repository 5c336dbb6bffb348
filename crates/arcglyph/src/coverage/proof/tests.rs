//! Holds the proof to the exact tests on chords, which are its twin.

use alloc::vec::Vec;

use arcglyph_core::lanes::widest_level;
use arcglyph_core::{Affine, Point};
use arcglyph_font::Pen;
use arcglyph_font::internal::{OutlineScratch, Segments, draw};

use crate::coverage::scalar::levels;
use crate::coverage::{Edges, Filler, Tracer};
use crate::{FillRule, Font, Quality};

#[derive(Default)]
struct Judge {
    tracer: Tracer,
    filler: Filler,
    edges: Edges,
}

impl Judge {
    /// Whether `segments` are proved simple, and whether they are: whether removing their overlaps
    /// leaves the pixels as they were.
    fn judge(&mut self, segments: &Segments, scale: f64) -> (bool, bool) {
        let verdicts: Vec<_> = levels()
            .into_iter()
            .map(|level| self.tracer.is_simple(level, segments))
            .collect();
        assert!(verdicts.iter().all(|&verdict| verdict == verdicts[0]));
        let [summed, exact] = [None, Some(FillRule::NonZero)].map(|rule| {
            let (level, style, mut pixels) =
                (widest_level(), (Quality::Exact.into(), rule), Vec::new());
            let map = Affine::scale(scale, scale);
            self.tracer
                .trace_as(level, segments, map, style, &mut self.edges)
                .unwrap();
            let placement =
                self.filler
                    .fill(level, &self.edges, Point::new(0.375, 0.625), &mut pixels);
            pixels.truncate(placement.area() as usize);
            pixels
        });
        (
            verdicts[0],
            summed.iter().zip(exact).all(|(a, b)| a.abs_diff(b) <= 1),
        )
    }
}

/// A closed contour around `middle`. The wilder it is, the likelier it is to cross itself.
fn blob(
    dice: &mut fastrand::Rng,
    middle: Point<f32>,
    radius: f32,
    wildness: f32,
    pen: &mut Segments,
) {
    let (nodes, way) = (dice.u8(2..7), if dice.bool() { 1.0 } else { -1.0 });
    // Whole numbers, so that curves often touch, or cross exactly at a node.
    let mut point = |third: u8| {
        let angle = way * core::f32::consts::TAU * f32::from(third) / f32::from(3 * nodes);
        let stray = Point::new(dice.f32() - 0.5, dice.f32() - 0.5) * wildness;
        let Point { x, y } = middle + (Point::new(angle.cos(), angle.sin()) + stray) * radius;
        Point::new(x.round(), y.round())
    };
    let start = point(0);
    pen.move_to(start.x, start.y);
    for node in 1..=nodes {
        let [a, b] = [3 * node - 2, 3 * node - 1].map(&mut point);
        let end = if node == nodes {
            start
        } else {
            point(3 * node)
        };
        match (a.x + b.y).rem_euclid(3.0) {
            0.0 => pen.line_to(end.x, end.y),
            1.0 => pen.quad_to(a.x, a.y, end.x, end.y),
            _ => pen.curve_to(a.x, a.y, b.x, b.y, end.x, end.y),
        }
    }
    pen.close();
}

#[test]
fn no_outline_with_an_overlap_is_proved_simple() {
    let (mut dice, mut judge) = (fastrand::Rng::with_seed(5), Judge::default());
    let (mut segments, mut proved, mut overlapping) = (Segments::default(), [0; 3], 0);
    for round in 0..12_000 {
        segments.clear();
        let contours = 1 + round % 3;
        for contour in 0..contours {
            let middle = Point::new(dice.f32(), dice.f32()) * [0.0, 6.0, 40.0][dice.usize(..3)];
            let wildness = [0.0, 0.3, 1.0, 4.0][dice.usize(..4)];
            blob(
                &mut dice,
                middle,
                20.0 / (1.0 + 0.7 * contour as f32),
                wildness,
                &mut segments,
            );
        }
        if segments.is_empty() {
            continue;
        }
        let (is_proved, is_simple) = judge.judge(&segments, 2.1);
        assert!(
            is_simple || !is_proved,
            "{:?}",
            segments.iter().collect::<Vec<_>>()
        );
        proved[contours - 1] += usize::from(is_proved);
        overlapping += usize::from(!is_simple);
    }
    assert!(
        proved.iter().all(|&count| count > 30) && overlapping > 2000,
        "{proved:?} {overlapping}"
    );
}

#[test]
fn nearly_every_simple_glyph_is_proved_so() {
    let (mut judge, mut segments) = (Judge::default(), Segments::default());
    for bytes in [
        dejavu::serif::italic(),
        typst_assets::fonts().next().unwrap(),
    ] {
        let (font, mut counts) = (Font::from_slice(bytes, 0).unwrap(), [0; 2]);
        for glyph in font.glyph_ids().step_by(5) {
            segments.clear();
            draw(&font, glyph, &mut OutlineScratch::default(), &mut segments).unwrap();
            if !segments.is_empty() {
                let (is_proved, is_simple) =
                    judge.judge(&segments, 100.0 / f64::from(font.units_per_em()));
                assert!(is_simple || !is_proved, "{font:?} {glyph}");
                counts[usize::from(is_proved)] += usize::from(is_simple);
            }
        }
        assert!(counts[1] > 20 * counts[0], "{font:?}: {counts:?}");
    }
}
