use arcglyph::fit::ArcOutline;
use arcglyph::geometry::{Arc, Point};
use arcglyph::{FillRule, shapes};
use arcglyph_reference::signed_distance;
use fastrand::Rng;

use super::{assert_bounds, glyph_arcs, outline_of, polygons_of, sample, square, tangle, winding};
use crate::{cff, truetype};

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
