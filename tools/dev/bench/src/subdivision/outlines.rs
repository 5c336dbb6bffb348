//! Whole glyphs to polygons: the rasterizer's fit and subdivision, beside lyon's and kurbo's
//! flattening. Each starts from its own form of the outline, in pixels.

use std::hint::black_box;
use std::time::Duration;

use arcglyph::lyon_path::iterator::PathIterator;
use arcglyph::lyon_path::math::Transform;
use arcglyph::lyon_path::{Event, Path};
use arcglyph_core::Affine;
use arcglyph_core::lanes::{ArcChain, Chain, ChordLimits, Subdivider};
use arcglyph_font::internal::{Accuracy, Fitter, Segments};
use arcglyph_reference::{Point, Truth, polygons};
use fearless_simd::{Level, dispatch};
use vello_cpu::kurbo::{self, BezPath, PathEl};

use crate::Result;
use crate::fonts::Fonts;
use crate::timing::{race, table};

const SIZE: f32 = 32.0;
/// The rasterizer's at normal quality, in square pixels.
const BUDGET: f32 = 0.002;
/// In pixels. It gives the others about the same worst pixel as that budget gives us.
const TOLERANCE: f32 = 0.0025;

#[derive(Default)]
struct Flattener {
    fitter: Fitter,
    arcs: ArcChain,
    subdivider: Subdivider,
    /// Where every method leaves its result.
    chords: Chain,
}

impl Flattener {
    fn flatten(
        &mut self,
        level: Level,
        method: usize,
        (segments, lyon, kurbo): &(Segments, Path, BezPath),
    ) {
        let Self {
            fitter,
            arcs,
            subdivider,
            chords,
        } = self;
        chords.restart(Default::default());
        let mut add = |x, y, weight| chords.push(arcglyph_core::Point::new(x, y), weight);
        match method {
            0 => {
                let limits = ChordLimits {
                    area: BUDGET,
                    grid: 4096.0,
                    count: 1 << 22,
                };
                // As the rasterizer does: long arcs, unless short ones pay.
                if !fitter.flatten_small(level, segments, Affine::IDENTITY, limits, chords) {
                    let (map, accuracy) = ((Affine::IDENTITY, 1e3), Accuracy::area(BUDGET));
                    dispatch!(level, simd => fitter.fit(simd, segments, map, accuracy, arcs))
                        .expect("in range");
                    dispatch!(level, simd => subdivider.subdivide(simd, arcs, limits, chords))
                        .expect("no limit");
                }
            }
            1 => lyon
                .iter()
                .flattened(TOLERANCE)
                .for_each(|event| match event {
                    Event::Begin { at } => add(at.x, at.y, 0.0),
                    Event::Line { to, .. } => add(to.x, to.y, 1.0),
                    _ => {}
                }),
            _ => kurbo::flatten(kurbo, TOLERANCE.into(), |element| match element {
                PathEl::MoveTo(at) => add(at.x as f32, at.y as f32, 0.0),
                PathEl::LineTo(to) => add(to.x as f32, to.y as f32, 1.0),
                _ => {}
            }),
        }
    }

    fn polygons(&self) -> Vec<Vec<Point>> {
        let vertices: Vec<usize> = (0..=self.chords.len).collect();
        let point = |&index: &usize| [self.chords.x[index].into(), self.chords.y[index].into()];
        let contours = vertices.chunk_by(|&link, _| self.chords.weight[link] != 0.0);
        contours
            .map(|contour| contour.iter().map(point).collect())
            .collect()
    }
}

pub fn run(fonts: &Fonts, level: Level) -> Result<()> {
    let columns = [
        "font",
        "method",
        "ns per glyph",
        "vertices",
        "ns per vertex",
        "worst pixel",
    ];
    table("Flattening glyphs at 32 px", &columns);
    for subject in [&fonts.roboto, &fonts.garamond] {
        let scale = SIZE / f32::from(subject.font.units_per_em());
        let mut outlines = Vec::new();
        for &glyph in &subject.glyphs {
            let path = subject
                .font
                .outline(glyph)?
                .transformed(&Transform::scale(scale, scale));
            let mut segments = Segments::default();
            segments.set_path(&path)?;
            let kurbo = path.iter().map(to_kurbo).collect();
            outlines.push((segments, path, kurbo));
        }

        let mut flattener = Flattener::default();
        let seconds = race(3, Duration::from_millis(300), |method, _| {
            for outline in &outlines {
                flattener.flatten(level, method, outline);
                black_box(&flattener.chords);
            }
        });
        for (method, name) in ["arcs, in lanes", "lyon", "kurbo"].into_iter().enumerate() {
            let (mut count, mut worst) = (0, 0.0f64);
            for outline in &outlines {
                flattener.flatten(level, method, outline);
                count += flattener.chords.len;
                let truth = Truth::non_zero(&polygons(&outline.1, |point| point));
                worst = worst.max(truth.worst_difference(&Truth::non_zero(&flattener.polygons())));
            }
            let (glyphs, nanoseconds) = (outlines.len() as f64, seconds[method] * 1e9);
            let (each, vertices) = (nanoseconds / glyphs, count as f64 / glyphs);
            println!(
                "| {} | {name} | {each:.0} | {vertices:.0} | {:.1} | {worst:.1} |",
                subject.name,
                each / vertices
            );
        }
    }
    Ok(())
}

fn to_kurbo(event: arcglyph::lyon_path::PathEvent) -> PathEl {
    let point = |point: arcglyph::lyon_path::math::Point| kurbo::Point::from((point.x, point.y));
    match event {
        Event::Begin { at } => PathEl::MoveTo(point(at)),
        Event::Line { to, .. } => PathEl::LineTo(point(to)),
        Event::Quadratic { ctrl, to, .. } => PathEl::QuadTo(point(ctrl), point(to)),
        Event::Cubic {
            ctrl1, ctrl2, to, ..
        } => PathEl::CurveTo(point(ctrl1), point(ctrl2), point(to)),
        Event::End { .. } => PathEl::ClosePath,
    }
}
