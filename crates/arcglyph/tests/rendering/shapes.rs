use arcglyph::fit::{self, ArcOutline};
use arcglyph::geometry::{Arc, Point, Rect};
use arcglyph::shapes::{self, Join, Synthesis};
use arcglyph::{Ems, FillRule, Font, FontUnits, PixelsPerEm, Rasterizer, RenderOptions};
use arcglyph_reference::{sides, signed_distance};
use fastrand::Rng;

use crate::overlaps::tangled_polygons;
use crate::{cff, truetype};

type Polygons = Vec<Vec<[f64; 2]>>;

fn polygons_of(outline: &ArcOutline, tolerance: f64) -> Polygons {
    let lines = outline.flatten(tolerance).unwrap();
    let vertices = |arcs: &[Arc]| {
        arcs.iter()
            .map(|arc| [arc.start().x, arc.start().y])
            .collect()
    };
    lines.contours().map(vertices).collect()
}

/// Anticlockwise counts as positive.
fn winding(polygons: &Polygons, [x, y]: [f64; 2]) -> i32 {
    let crossing = |(a, b): ([f64; 2], [f64; 2])| {
        let is_right =
            (a[1] > y) != (b[1] > y) && a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) > x;
        i32::from(is_right) * if b[1] > a[1] { 1 } else { -1 }
    };
    sides(polygons).map(crossing).sum()
}

fn outline_of(polygons: &[Vec<[f64; 2]>], mut bulge: impl FnMut() -> f64) -> ArcOutline {
    ArcOutline::from_contours(polygons.iter().map(|polygon| {
        let ends = sides(std::slice::from_ref(polygon))
            .map(|(a, b)| [a, b].map(|[x, y]| Point::new(x, y)));
        ends.map(|[a, b]| Arc::new(a, b, bulge() * a.distance(b) / 2.0).unwrap())
            .collect()
    }))
}

/// Shapes that overlap, abut and touch; every other time with bowed sides.
fn tangle(dice: &mut Rng) -> ArcOutline {
    let (polygons, is_bowed) = (tangled_polygons(dice), dice.bool());
    let bulges = [0.0, 0.0, 1.0, -1.0, 0.01, 0.3, -0.6];
    outline_of(&polygons, || {
        if is_bowed {
            bulges[dice.usize(..7)]
        } else {
            0.0
        }
    })
}

fn glyph_arcs(font: &Font<'_>, letter: char) -> ArcOutline {
    fit::quick(
        &font.outline(font.glyph_for(letter).unwrap()).unwrap(),
        0.05,
    )
    .unwrap()
}

fn sample(dice: &mut Rng, Rect { min, max }: Rect, margin: f64) -> [f64; 2] {
    [(min.x, max.x), (min.y, max.y)]
        .map(|(from, to)| from - margin + dice.f64() * (to - from + 2.0 * margin))
}

/// Asserts that `result` is closed, winds once around the points whose `depth` is positive and not around
/// the rest, and has no edge away from a depth of zero.
#[track_caller]
fn assert_bounds(
    result: &ArcOutline,
    depth: impl Fn([f64; 2]) -> f64,
    around: Rect,
    reach: f64,
    case: &str,
) {
    let size = around.width().max(around.height()).max(1.0) + 2.0 * reach;
    let (slack, mut dice) = (2e-4 * size, Rng::with_seed(1));
    for arcs in result.contours() {
        for (arc, next) in arcs.iter().zip(arcs.iter().cycle().skip(1)) {
            assert_eq!(arc.end(), next.start(), "{case}");
            let off = depth([arc.middle().x, arc.middle().y]);
            assert!(off.abs() <= slack, "{arc:?} is {off} from the edge: {case}");
        }
    }
    let polygons = polygons_of(result, slack / 4.0);
    for point in (0..200).map(|_| sample(&mut dice, around, reach)) {
        let (depth, winding) = (depth(point), winding(&polygons, point));
        assert!(
            depth.abs() <= slack || winding == i32::from(depth > 0.0),
            "{point:?}: {case}"
        );
    }
}

#[test]
fn overlaps_and_seams_are_removed_by_either_rule() {
    let mut dice = Rng::with_seed(16);
    for _ in 0..300 {
        let outline = tangle(&mut dice);
        let (bounds, polygons) = (
            outline.bounds().unwrap_or_default(),
            polygons_of(&outline, 1e-4),
        );
        let union = shapes::remove_overlaps(&outline, FillRule::NonZero).unwrap();
        assert_bounds(
            &union,
            signed_distance(&polygons),
            bounds,
            0.0,
            &format!("{outline:?}"),
        );

        let odd = shapes::remove_overlaps(&outline, FillRule::EvenOdd).unwrap();
        let odd = polygons_of(&odd, 5e-4);
        for [x, y] in (0..50).map(|_| sample(&mut dice, bounds, 0.0)) {
            if outline.distance_to(Point::new(x, y)) > 2e-3 {
                assert_eq!(
                    winding(&odd, [x, y]),
                    winding(&polygons, [x, y]) & 1,
                    "{outline:?}"
                );
            }
        }
    }
}

#[test]
fn arcs_that_nothing_crosses_are_kept_exactly() {
    for (font, is_reversed) in [(cff(), false), (truetype(), true)] {
        let outline = glyph_arcs(&font, 'g');
        let clean = shapes::remove_overlaps(&outline, FillRule::NonZero).unwrap();
        assert_eq!(clean.arcs().count(), outline.arcs().count());
        let is_kept = |arc: &Arc| {
            let arc = if is_reversed { arc.reversed() } else { *arc };
            clean.arcs().any(|other| *other == arc)
        };
        assert!(outline.arcs().all(is_kept));
    }
}

fn square(x: f64, y: f64, side: f64) -> Vec<[f64; 2]> {
    vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]]
}

#[test]
fn squares_join_along_an_edge_and_stay_apart_at_a_corner() {
    let lengths = |second| {
        let both = outline_of(&[square(0.0, 0.0, 10.0), second], || 0.0);
        let union = shapes::remove_overlaps(&both, FillRule::NonZero).unwrap();
        (
            union.contours().map(<[Arc]>::len).collect::<Vec<_>>(),
            union.signed_area(),
        )
    };
    assert_eq!(lengths(square(10.0, 0.0, 10.0)), (vec![4], 200.0));
    assert_eq!(lengths(square(10.0, 10.0, 10.0)), (vec![4, 4], 200.0));
    assert_eq!(lengths(square(5.0, 5.0, 10.0)), (vec![8], 175.0));
    assert_eq!(lengths(square(0.0, 0.0, 10.0)), (vec![4], 100.0));
}

#[test]
fn arcs_are_cut_just_where_they_cross() {
    let circle = |x: f64| {
        let ends = [Point::new(x, -5.0), Point::new(x, 5.0)];
        [0, 1]
            .map(|i| Arc::new(ends[i], ends[1 - i], 5.0).unwrap())
            .to_vec()
    };
    let union = shapes::remove_overlaps(
        &ArcOutline::from_contours([circle(0.0), circle(6.0)]),
        FillRule::NonZero,
    )
    .unwrap();
    assert!(union.arcs().all(|arc| (arc.radius() - 5.0).abs() < 1e-9));
    for y in [-4.0, 4.0] {
        assert!(
            union
                .arcs()
                .any(|arc| arc.end().distance(Point::new(3.0, y)) < 1e-9)
        );
    }
}

/// Checks round offsets against the true distance, and that mitres only add to them.
fn check_offsets(outline: &ArcOutline, distance: f64, case: &str) {
    let bounds = outline.bounds().unwrap_or_default();
    let size = bounds.width().max(bounds.height());
    // The tip of a thin spike moves far with the least error, so it is taken as it has been found.
    let clean = shapes::remove_overlaps(outline, FillRule::NonZero).unwrap();
    let true_depth = signed_distance(&polygons_of(&clean, 4e-5 * size.max(1.0)));
    let (case, reach) = (format!("{distance}, {case}"), distance.abs());
    let round = shapes::offset(outline, distance, Join::Round).unwrap();
    assert_bounds(
        &round,
        |point| true_depth(point) + distance,
        bounds,
        reach,
        &case,
    );
    let stroked = shapes::stroke(outline, 2.0 * reach, Join::Round).unwrap();
    assert_bounds(
        &stroked,
        |point| reach - true_depth(point).abs(),
        bounds,
        reach,
        &case,
    );

    let mitred = shapes::offset(outline, distance, Join::Miter).unwrap();
    for Point { x, y } in mitred.arcs().map(Arc::middle) {
        let moved = -true_depth([x, y]) * distance.signum();
        let slack = 3e-4 * (size + reach);
        assert!(
            moved > reach - slack && moved < 4.2 * reach + slack,
            "{moved} at {x}, {y}: {case}"
        );
    }
}

#[test]
fn offsets_of_glyphs_are_true_where_counters_close_and_strokes_vanish() {
    for font in [truetype(), cff()] {
        let em = f64::from(font.units_per_em());
        for (letter, share) in "ge&8%ç@B"
            .chars()
            .zip([0.004, 0.02, 0.05, 0.11, 0.3, -0.008, -0.02, -0.035])
        {
            check_offsets(&glyph_arcs(&font, letter), share * em, &letter.to_string());
        }
    }
}

#[test]
fn offsets_of_tangles_are_true() {
    let mut dice = Rng::with_seed(17);
    for _ in 0..120 {
        let outline = tangle(&mut dice);
        let distance =
            [0.03, 0.25, 0.5, 1.0, 1.7, 9.0][dice.usize(..6)] * [1.0, -1.0][dice.usize(..2)];
        check_offsets(&outline, distance, &format!("{outline:?}"));
    }
}

#[test]
fn a_ring_keeps_its_arcs_and_its_counter_stays_closed() {
    let circle = |radius: f64, turn: f64| {
        let ends = [Point::new(-radius, 0.0), Point::new(radius, 0.0)];
        [0, 1]
            .map(|i| Arc::new(ends[i], ends[1 - i], turn * radius).unwrap())
            .to_vec()
    };
    let ring = ArcOutline::from_contours([circle(100.0, -1.0), circle(30.0, 1.0)]);
    let radii = |distance| {
        let moved = shapes::offset(&ring, distance, Join::Miter).unwrap();
        moved
            .arcs()
            .map(|arc| (arc.radius() * 1e9).round() / 1e9)
            .collect::<Vec<_>>()
    };
    assert_eq!(radii(10.0), [110.0, 110.0, 20.0, 20.0]);
    assert_eq!(radii(30.0), [130.0; 2]);
    // Merely moving the counter's edge would turn it inside out, into a hole of radius 20.
    assert_eq!(radii(50.0), [150.0; 2]);
    assert_eq!(radii(-36.0), [0.0; 0]);
}

#[test]
fn joins_are_mitred_round_or_cut_off() {
    let outline = outline_of(&[square(0.0, 0.0, 10.0)], || 0.0);
    let offset = |join| shapes::offset(&outline, 2.0, join).unwrap();
    assert_eq!(
        (
            offset(Join::Miter).signed_area(),
            offset(Join::Miter).arcs().count()
        ),
        (196.0, 4)
    );
    assert!(
        (offset(Join::Round).signed_area() - (180.0 + 4.0 * std::f64::consts::PI)).abs() < 1e-9
    );

    let needle = outline_of(&[vec![[0.0, -9.0], [100.0, 0.0], [0.0, 9.0]]], || 0.0);
    let tip = shapes::offset(&needle, 2.0, Join::Miter)
        .unwrap()
        .bounds()
        .unwrap()
        .max
        .x;
    assert!((tip - 108.0).abs() < 1e-3, "{tip}");
}

#[test]
fn senseless_distances_are_refused_and_extreme_ones_end() {
    let outline = glyph_arcs(&cff(), 'a');
    assert!(shapes::offset(&outline, f64::NAN, Join::Round).is_err());
    assert!(shapes::stroke(&outline, 0.0, Join::Round).is_err());
    assert!(shapes::offset(&outline, 1e300, Join::Miter).is_err());
    assert!(
        shapes::offset(&outline, -1e7, Join::Round)
            .unwrap()
            .is_empty()
    );
    assert_eq!(
        shapes::offset(&outline, 1e-300, Join::Miter)
            .unwrap()
            .contours()
            .len(),
        2
    );
    assert!(
        shapes::stroke(&ArcOutline::default(), 1.0, Join::Miter)
            .unwrap()
            .is_empty()
    );
    assert!(
        Synthesis::new()
            .with_bold(Ems(f32::NAN), Ems(0.0))
            .apply(&cff())
            .is_err()
    );
    assert!(
        Synthesis::new()
            .with_stroke(Ems(-0.1))
            .apply(&cff())
            .is_err()
    );
}

#[test]
fn synthetic_weights_grow_as_in_harfbuzz() {
    let font = cff();
    let (o, mark) = (
        font.glyph_for('o').unwrap(),
        font.glyph_for('\u{301}').unwrap(),
    );
    let bounds = |font: &Font<'_>| glyph_arcs(font, 'o').bounds().unwrap();
    for [x, y] in [
        [40.0, 40.0],
        [60.0, 0.0],
        [0.0, 30.0],
        [50.0, 20.0],
        [-20.0, -10.0],
        [30.0, -10.0],
    ] {
        let [x_ems, y_ems] = [x, y].map(|units| Ems(units / 1000.0));
        let bold = Synthesis::new()
            .with_bold(x_ems, y_ems)
            .apply(&font)
            .unwrap();
        let grade = Synthesis::new()
            .with_grade(x_ems, y_ems)
            .apply(&font)
            .unwrap();
        for (styled, left) in [(&bold, 0.0), (&grade, -x / 2.0)] {
            let (old, new) = (bounds(&font), bounds(styled));
            // Thinning across a curve also takes off its tip along the other axis.
            let slack = if x.min(y) < 0.0 { 0.5 } else { 0.1 };
            assert!(
                (new.min - old.min).distance(Point::new(left.into(), 0.0)) < slack,
                "{x} {y} {new:?} {old:?}"
            );
            assert!(
                (new.max - old.max).distance(Point::new((left + x).into(), y.into())) < slack,
                "{x} {y}"
            );
            assert_eq!(glyph_arcs(styled, 'o').contours().len(), 2);
            assert_eq!(styled.advance(mark), FontUnits(0.0));
        }
        assert!((bold.advance(o) - font.advance(o) - FontUnits(x)).0.abs() < 1e-3);
        assert_eq!(grade.advance(o), font.advance(o));
        assert!(bold.id() != grade.id() && bold.id() != font.id());
        assert_eq!(Synthesis::new().apply(&bold).unwrap().id(), font.id());
    }
}

#[test]
fn a_stroked_font_is_hollow_and_leaves_the_plain_one_as_it_was() {
    let (font, options) = (truetype(), RenderOptions::new(PixelsPerEm(200.0)));
    let stroked = Synthesis::new()
        .with_stroke(Ems(0.02))
        .apply(&font)
        .unwrap();
    let middle_row = |font: &Font<'_>| {
        let bitmap = Rasterizer::new()
            .render(font, font.glyph_for('l').unwrap(), &options)
            .unwrap();
        bitmap.rows().nth(80).unwrap().to_vec()
    };
    let before = middle_row(&font);
    let row = middle_row(&stroked);
    assert_eq!(
        row.split(|&level| level == 0)
            .filter(|run| !run.is_empty())
            .count(),
        2
    );
    let ink: f64 = row.iter().map(|&level| f64::from(level) / 255.0).sum();
    assert!((ink - 8.0).abs() < 0.02, "{ink}");
    assert_eq!(middle_row(&font), before);
}

#[test]
#[cfg(feature = "mesh")]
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
#[cfg(feature = "mesh")]
fn no_piece_is_lost_among_nearly_equal_vertices() {
    use arcglyph::lyon_path::{Path, math::point};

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

#[cfg(feature = "mesh")]
fn triangles_of(mesh: &shapes::Mesh) -> Polygons {
    let corner = |index: u32| mesh.vertices()[index as usize].map(f64::from);
    mesh.triangles()
        .iter()
        .map(|triangle| triangle.map(corner).to_vec())
        .collect()
}

#[test]
fn loops_close_where_three_edges_cross_in_nearly_one_point() {
    use arcglyph::lyon_path::{Path, math::point};

    let at = |x: u8, y: u8| point(f32::from(x) * 2.25, f32::from(y) * 2.25);
    let mut path = Path::svg_builder();
    path.move_to(at(5, 0));
    path.cubic_bezier_to(at(0, 5), at(0, 0), at(3, 0));
    for (x, y) in [(0, 5), (0, 0), (0, 1), (4, 0)] {
        path.line_to(at(x, y));
    }
    path.cubic_bezier_to(at(0, 5), at(0, 0), at(4, 4));
    path.line_to(at(5, 0));
    path.cubic_bezier_to(at(0, 0), at(3, 0), at(1, 0));
    path.cubic_bezier_to(at(1, 0), at(3, 0), at(1, 0));
    path.cubic_bezier_to(at(1, 0), at(1, 0), at(5, 1));
    path.line_to(at(0, 0));
    let arcs = fit::quick(&path.build(), 0.002).unwrap();
    let thick = shapes::offset(&arcs, 7.0, Join::Miter).unwrap();
    assert_eq!(thick.contours().len(), 1);
    assert_eq!(winding(&polygons_of(&thick, 0.01), [13.6, 9.5]), 1);
}

#[cfg(feature = "hinting")]
#[test]
fn a_hinted_advance_follows_the_weight_and_stops_at_zero() {
    let (font, size) = (truetype(), PixelsPerEm(20.0));
    let advance = |weight| {
        let font = Synthesis::new()
            .with_bold(Ems(weight), Ems(0.0))
            .apply(&font)
            .unwrap();
        font.hinted_advance(font.glyph_for('i').unwrap(), size, arcglyph::Hinting::Font)
            .unwrap()
            .0
    };
    assert_eq!(advance(0.09), advance(0.0) + 2.0);
    assert_eq!(advance(-0.9), 0.0);
}
