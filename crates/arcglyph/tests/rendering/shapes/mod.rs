//! New shapes from outlines, and the means to measure them.

#[cfg(feature = "mesh")]
mod meshes;
mod offsets;
mod synthesis;
mod union;

use arcglyph::Font;
use arcglyph::fit::{self, ArcOutline};
use arcglyph::geometry::{Arc, Point, Rect};
use arcglyph_reference::sides;
use fastrand::Rng;

use crate::overlaps::tangled_polygons;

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

fn square(x: f64, y: f64, side: f64) -> Vec<[f64; 2]> {
    vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]]
}
