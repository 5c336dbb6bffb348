use arcglyph::lyon_path::{Path, math::point};
use arcglyph::{FillRule, fit, shapes};
use arcglyph_reference::signed_distance;
use fastrand::Rng;

use super::{Polygons, outline_of, polygons_of, sample, winding};
use crate::overlaps::tangled_polygons;
use crate::{cff, truetype};

#[test]
fn triangles_cover_the_fill_once() {
    let mut dice = Rng::with_seed(18);
    let tangles: Vec<_> = (0..200)
        .map(|_| (crate::path_of(&tangled_polygons(&mut dice)), 0.01))
        .collect();
    let glyphs = [truetype(), cff()].into_iter().flat_map(|font| {
        "o&çÅ@ "
            .chars()
            .map(move |letter| (font.outline(font.glyph_for(letter).unwrap()).unwrap(), 1.0))
    });
    for (path, tolerance) in tangles.into_iter().chain(glyphs) {
        let mesh = shapes::triangulate(&path, FillRule::NonZero, tolerance).unwrap();
        let triangles = triangles_of(&mesh);
        let areas: Vec<_> = triangles
            .chunks(1)
            .map(|one| outline_of(one, || 0.0).signed_area())
            .collect();
        assert!(areas.iter().all(|&area| area > -1e-4), "{path:?}");

        let fine = fit::quick(&path, tolerance / 50.0).unwrap();
        let whole = shapes::remove_overlaps(&fine, FillRule::NonZero)
            .unwrap()
            .signed_area();
        let total: f64 = areas.iter().sum();
        assert!(
            (total - whole).abs() <= 2e-3 * whole + 1e-4,
            "{total} for {whole}: {path:?}"
        );
        let depth = signed_distance(&polygons_of(&fine, tolerance / 20.0));
        for point in (0..100).map(|_| sample(&mut dice, fine.bounds().unwrap_or_default(), 1.0)) {
            let (depth, layers) = (depth(point), winding(&triangles, point));
            assert!(
                layers <= 1 && (depth.abs() <= tolerance || layers == i32::from(depth > 0.0)),
                "{path:?}"
            );
        }
    }
}

#[test]
fn no_piece_is_lost_among_nearly_equal_vertices() {
    let mut path = Path::svg_builder();
    path.move_to(point(0.0, 6.750001));
    path.quadratic_bezier_to(point(0.0, 0.0), point(9.002197, 0.0));
    path.close();
    path.move_to(point(0.0, 6.75));
    path.quadratic_bezier_to(point(15.752744, 2.250064), point(15.750064, 4.5));
    for (x, y) in [
        (0.000125, 9.029791),
        (15.771952, 9.000512),
        (2.250001, 9.002744),
    ] {
        path.line_to(point(x, y));
    }
    let mesh = shapes::triangulate(&path.build(), FillRule::NonZero, 0.004).unwrap();
    let covered = outline_of(&triangles_of(&mesh), || 0.0).signed_area();
    assert!((covered - 48.73).abs() < 0.02, "{covered}");
}

fn triangles_of(mesh: &shapes::Mesh) -> Polygons {
    let corner = |index: u32| mesh.vertices()[index as usize].map(f64::from);
    mesh.triangles()
        .iter()
        .map(|triangle| triangle.map(corner).to_vec())
        .collect()
}
