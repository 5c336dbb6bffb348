//! Both fits give closed contours that keep within the tolerance of any path, both ways.

#![no_main]

use arcglyph::fit::{self, ArcOutline};
use arcglyph::geometry::{Arc, Point};
use arcglyph::lyon_path::Path;
use arcglyph_fuzz::Grid;
use arcglyph_reference::{polygons, sides};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

type Fit = fn(&Path, f64) -> Result<arcglyph::fit::ArcOutline, arcglyph::Error>;

/// The reference's polygons are this near to the path.
const REFERENCE_ERROR: f64 = 1e-4;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = check(&mut Unstructured::new(data));
});

fn check(input: &mut Unstructured<'_>) -> Result<()> {
    let fits: [(_, Fit); 2] = [("quick", fit::quick), ("reconstruct", fit::reconstruct)];
    let &(name, fit) = input.choose(&fits)?;
    let grid = Grid::choose(input)?;
    let tolerance = match grid {
        Grid::Wild => input.arbitrary()?,
        _ => *input.choose(&[0.003, 0.03, 0.3, 3.0, 100.0])?,
    };
    let path = grid.path(input)?;

    let outline = match fit(&path, tolerance) {
        Err(_) if grid == Grid::Wild => return Ok(()),
        outline => outline.unwrap(),
    };
    for arcs in outline.contours() {
        let following = arcs.iter().cycle().skip(1);
        let is_closed = arcs
            .iter()
            .zip(following)
            .all(|(a, b)| a.end() == b.start());
        assert!(is_closed, "{name} leaves a gap at {tolerance}: {path:?}");
    }
    if grid != Grid::Wild {
        let distance = distance(&path, &outline);
        assert!(
            distance <= tolerance + REFERENCE_ERROR,
            "{name} is {distance} off at {tolerance}: {path:?}"
        );
    }
    Ok(())
}

/// The farthest that a sample of either shape lies from the other.
fn distance(path: &Path, outline: &ArcOutline) -> f64 {
    let shape = polygons(path, |point| point);
    let side = |([ax, ay], [bx, by]): ([f64; 2], [f64; 2])| {
        Arc::line(Point::new(ax, ay), Point::new(bx, by)).ok()
    };
    let sides: Vec<_> = sides(&shape)
        .filter(|(a, b)| a != b)
        .filter_map(side)
        .collect();
    let to_path = |point| {
        sides
            .iter()
            .map(|side| side.distance_to(point))
            .fold(f64::INFINITY, f64::min)
    };

    // A contour that stays within the tolerance of its start may shrink to that point, and vanish.
    let starts = shape
        .iter()
        .map(|points| Point::new(points[0][0], points[0][1]));
    let to_arcs = |point: Point| {
        starts
            .clone()
            .map(|start| start.distance(point))
            .fold(outline.distance_to(point), f64::min)
    };

    let arcs = outline.arcs().step_by(outline.arcs().count() / 16 + 1);
    let on_arcs =
        arcs.flat_map(|arc| [-0.8, -0.55, -0.25, 0.1, 0.45, 0.7].map(|u| arc.point_at(u)));
    let on_path = sides.iter().step_by(sides.len() / 200 + 1).map(Arc::middle);
    let distances = on_arcs.map(to_path).chain(on_path.map(to_arcs));
    distances.fold(0.0, f64::max)
}
