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
    let title = "Meshes, per glyph: arcglyph / lyon alone. Errors are the worst glyph's, in tolerances, and the area's mean";
    table(
        title,
        &[
            "font",
            "tolerance, em",
            "µs",
            "triangles",
            "error",
            "area, %",
        ],
    );
    let mut tessellator = FillTessellator::new();
    for subject in fonts.of_each_format().into_iter().chain([&fonts.inter]) {
        let outlines = subject
            .sample(100)
            .into_iter()
            .map(|glyph| subject.font.outline(glyph));
        let paths = outlines.collect::<Result<Vec<_>, _>>()?;
        for ems in TOLERANCES {
            let tolerance = ems * f64::from(subject.font.units_per_em());
            let ours = |path| shapes::triangulate(path, FillRule::NonZero, tolerance);
            let mut lyons = |path: &Path| {
                let mut buffers = VertexBuffers::<[f32; 2], u32>::new();
                let position = |vertex: FillVertex<'_>| vertex.position().to_array();
                let options = FillOptions::non_zero().with_tolerance(tolerance as f32);
                let done = tessellator.tessellate_path(
                    path,
                    &options,
                    &mut BuffersBuilder::new(&mut buffers, position),
                );
                done.map(|()| buffers)
            };
            let seconds = race(2, Duration::from_millis(300), |entrant, _| {
                for path in &paths {
                    match entrant {
                        0 => _ = black_box(ours(path)),
                        _ => _ = black_box(lyons(path)),
                    }
                }
            });

            let (mut counts, mut worst, mut areas) = ([0.0; 2], [0.0f64; 2], [0.0; 2]);
            for path in &paths {
                let (mesh, buffers) = (ours(path)?, lyons(path)?);
                let both = [
                    triangles(mesh.vertices(), mesh.triangles()),
                    triangles(&buffers.vertices, buffers.indices.as_chunks().0),
                ];
                let truth = shapes::remove_overlaps(
                    &fit::quick(path, tolerance / 8.0)?,
                    FillRule::NonZero,
                )?;
                let area: f64 = truth
                    .arcs()
                    .map(|arc| arc.start().cross(arc.end()) / 2.0 - arc.area())
                    .sum();
                for (entrant, triangles) in both.iter().enumerate().filter(|_| area > 0.0) {
                    let sum: f64 = triangles
                        .iter()
                        .map(|&[a, b, c]| (b - a).cross(c - a).abs() / 2.0)
                        .sum();
                    counts[entrant] += triangles.len() as f64;
                    areas[entrant] += 100.0 * (sum / area - 1.0).abs();
                    worst[entrant] = worst[entrant].max(stray(triangles, &truth) / tolerance);
                }
            }
            let count = paths.len() as f64;
            let pair =
                |[ours, theirs]: [f64; 2], places| format!("{ours:.places$} / {theirs:.places$}");
            println!(
                "| {} | {ems} | {} | {} | {} | {} |",
                subject.name,
                pair([0, 1].map(|entrant| seconds[entrant] * 1e6 / count), 1),
                pair(counts.map(|sum| sum / count), 1),
                pair(worst, 2),
                pair(areas.map(|sum| sum / count), 3),
            );
        }
    }
    Ok(())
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
