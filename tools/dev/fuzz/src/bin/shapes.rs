//! Overlap removal, offsets, meshes and fields of any path are closed, and cover what they should once.

#![no_main]

use arcglyph::fit::{self, ArcOutline};
use arcglyph::geometry::Point;
use arcglyph::lyon_path::Path;
use arcglyph::shapes::{self, Join};
use arcglyph::{Error, FillRule, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
use arcglyph_fuzz::Grid;
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// Points this near an edge may be on either side.
const SLACK: f64 = 0.01;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = check(&mut Unstructured::new(data));
});

fn check(input: &mut Unstructured<'_>) -> Result<()> {
    let grid = Grid::choose(input)?;
    let distance = *input.choose(&[0.02, 0.4, 1.125, 2.25, 7.0, -0.02, -0.4, -1.125])?;
    let join = *input.choose(&[Join::Miter, Join::Round])?;
    let path = grid.path(input)?;
    let result = check_path(&path, distance, join, grid != Grid::Wild);
    assert!(result.is_ok() || grid == Grid::Wild, "{result:?}: {path:?}");
    Ok(())
}

fn check_path(path: &Path, distance: f64, join: Join, is_measured: bool) -> Result<(), Error> {
    let arcs = fit::quick(path, 0.002)?;
    let clean = shapes::remove_overlaps(&arcs, FillRule::NonZero)?;
    let moved = shapes::offset(&arcs, distance, join)?;
    let mesh = shapes::triangulate(path, FillRule::NonZero, 0.004)?;
    for contour in clean.contours().chain(moved.contours()) {
        let mut pairs = contour.iter().zip(contour.iter().cycle().skip(1));
        assert!(pairs.all(|(a, b)| a.end() == b.start()), "a gap: {path:?}");
    }
    if !is_measured {
        return Ok(());
    }
    let options = RenderOptions::new(PixelsPerEm(1.0));
    Rasterizer::new().multi_distance_field_of_path(
        path,
        FillRule::NonZero,
        &options,
        Pixels(2.0),
    )?;

    let [given, cleaned, offset] =
        [&arcs, &clean, &moved].map(|outline| outline.flatten(SLACK / 4.0));
    let (given, cleaned, offset) = (given?, cleaned?, offset?);
    for step in 0..100 {
        // These steps scatter the points evenly over the path and its surroundings.
        let [x, y] =
            [0.754_877_7, 0.569_840_3].map(|share| (f64::from(step) * share).fract() * 22.0 - 3.0);
        let point = Point::new(x, y);
        let is_inside = winding(&given, point) != 0;
        if arcs.distance_to(point) < SLACK {
            continue;
        }
        assert_eq!(
            winding(&cleaned, point),
            is_inside.into(),
            "{point:?}: {path:?}"
        );

        let covers = |triangle: &&[u32; 3]| {
            let [a, b, c] = triangle
                .map(|index| mesh.vertices()[index as usize])
                .map(|[x, y]| Point::new(x.into(), y.into()) - point);
            a.cross(b) > 0.0 && b.cross(c) > 0.0 && c.cross(a) > 0.0
        };
        assert_eq!(
            mesh.triangles().iter().filter(covers).count(),
            is_inside.into(),
            "mesh at {point:?}: {path:?}"
        );

        // A mitre may reach further than the distance, and never less far.
        let depth = clean.distance_to(point) * if is_inside { 1.0 } else { -1.0 } + distance;
        if depth.abs() > SLACK && (join == Join::Round || depth * distance > 0.0) {
            assert_eq!(
                winding(&offset, point),
                (depth > 0.0).into(),
                "{distance} {join:?} at {point:?}: {path:?}"
            );
        }
    }
    Ok(())
}

fn winding(lines: &ArcOutline, point: Point) -> i32 {
    let crossings = lines.arcs().map(|line| {
        let (start, end) = (line.start() - point, line.end() - point);
        let rise = i32::from(end.y > 0.0) - i32::from(start.y > 0.0);
        rise * i32::from(start.cross(end) * f64::from(rise) > 0.0)
    });
    crossings.sum()
}
