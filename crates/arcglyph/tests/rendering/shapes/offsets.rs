use arcglyph::fit::{self, ArcOutline};
use arcglyph::geometry::{Arc, Point};
use arcglyph::lyon_path::{Path, math::point};
use arcglyph::shapes::{self, Join, Synthesis};
use arcglyph::{Ems, FillRule};
use arcglyph_reference::signed_distance;
use fastrand::Rng;

use super::{assert_bounds, glyph_arcs, outline_of, polygons_of, square, tangle, winding};
use crate::{cff, truetype};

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
fn loops_close_where_three_edges_cross_in_nearly_one_point() {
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
