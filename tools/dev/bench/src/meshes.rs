//! Triangle meshes, beside lyon's tessellator by itself.

use std::hint::black_box;
use std::time::Duration;

use arcglyph::geometry::Point;
use arcglyph::lyon_path::Path;
use arcglyph::{FillRule, fit, shapes};
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};

use crate::Result;
use crate::fonts::Fonts;
use crate::timing::{race, table};

/// Tolerances, in ems.
const TOLERANCES: [f64; 2] = [1e-3, 1e-4];

type Triangles = Vec<[Point; 3]>;

pub fn run(fonts: &Fonts) -> Result<()> {
    let title = "Meshes, per glyph: arcglyph / lyon alone. The error, in tolerances, is that which 19 glyphs in 20 keep; that of area is the mean";
    table(
        title,
        &[
            "font",
            "tolerance, em",
            "error",
            "µs",
            "triangles",
            "area, %",
        ],
    );
    let mut tessellator = FillTessellator::new();
    for subject in fonts.of_each_format().into_iter().chain([&fonts.inter]) {
        let outlines = subject
            .sample(60)
            .into_iter()
            .map(|glyph| subject.font.outline(glyph));
        let paths = outlines.collect::<Result<Vec<_>, _>>()?;
        for ems in TOLERANCES {
            let tolerance = ems * f64::from(subject.font.units_per_em());
            let ours = |path: &Path| shapes::triangulate(path, FillRule::NonZero, tolerance);
            let our_score = Score::of(&paths, tolerance, |path| {
                Ok(ours(path).map(|mesh| triangles(mesh.vertices(), mesh.triangles()))?)
            })?;
            // lyon uses all of its tolerance, so it is given the error that we really have.
            let options =
                FillOptions::non_zero().with_tolerance((our_score.error * tolerance) as f32);
            let mut lyons = |path: &Path| {
                let mut buffers = VertexBuffers::<[f32; 2], u32>::new();
                let position = |vertex: FillVertex<'_>| vertex.position().to_array();
                let done = tessellator.tessellate_path(
                    path,
                    &options,
                    &mut BuffersBuilder::new(&mut buffers, position),
                );
                done.map(|()| buffers)
            };
            let their_score =
                Score::of(&paths, tolerance, |path| {
                    Ok(lyons(path)
                        .map(|mesh| triangles(&mesh.vertices, mesh.indices.as_chunks().0))?)
                })?;
            let seconds = race(2, Duration::from_millis(300), |entrant, _| {
                for path in &paths {
                    match entrant {
                        0 => _ = black_box(ours(path)),
                        _ => _ = black_box(lyons(path)),
                    }
                }
            });

            let scores = [&our_score, &their_score];
            let pair =
                |[ours, theirs]: [f64; 2], places| format!("{ours:.places$} / {theirs:.places$}");
            println!(
                "| {} | {ems} | {} | {} | {} | {} |",
                subject.name,
                pair(scores.map(|score| score.error), 2),
                pair(
                    [0, 1].map(|entrant| seconds[entrant] * 1e6 / paths.len() as f64),
                    0
                ),
                pair(scores.map(|score| score.triangles), 0),
                pair(scores.map(|score| score.area), 3),
            );
        }
    }
    Ok(())
}

#[derive(Default)]
struct Score {
    error: f64,
    triangles: f64,
    area: f64,
}

impl Score {
    fn of(
        paths: &[Path],
        tolerance: f64,
        mut mesh: impl FnMut(&Path) -> Result<Triangles>,
    ) -> Result<Self> {
        let (mut score, count) = (Self::default(), paths.len() as f64);
        let mut errors = Vec::new();
        for path in paths {
            let truth =
                shapes::remove_overlaps(&fit::quick(path, tolerance / 8.0)?, FillRule::NonZero)?;
            let area = truth.signed_area();
            let triangles = mesh(path)?;
            if area > 0.0 {
                let sum: f64 = triangles
                    .iter()
                    .map(|&[a, b, c]| (b - a).cross(c - a).abs() / 2.0)
                    .sum();
                score.triangles += triangles.len() as f64 / count;
                score.area += 100.0 * (sum / area - 1.0).abs() / count;
                errors.push(stray(&triangles, &truth) / tolerance);
            }
        }
        // Not the worst: where a gap is narrower than the tolerance it may close, and its end is then far from any side.
        errors.sort_by(f64::total_cmp);
        score.error = errors[errors.len() * 19 / 20];
        Ok(score)
    }
}

fn triangles(vertices: &[[f32; 2]], indices: &[[u32; 3]]) -> Triangles {
    let point = |index: u32| vertices[index as usize].map(f64::from);
    indices
        .iter()
        .map(|corners| corners.map(point).map(|[x, y]| Point::new(x, y)))
        .collect()
}

/// How far the true edge lies from the nearest side of a triangle, at worst.
fn stray(triangles: &Triangles, truth: &fit::ArcOutline) -> f64 {
    let sides = triangles
        .iter()
        .flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    let sides = fit::ArcOutline::from_contours([sides
        .flat_map(|(a, b)| arcglyph::geometry::Arc::line(a, b))
        .collect()]);
    let samples = truth
        .arcs()
        .flat_map(|arc| [-1.0, -0.6, -0.2, 0.2, 0.6].map(|u| arc.point_at(u)));
    samples
        .map(|point| sides.distance_to(point))
        .fold(0.0, f64::max)
}
