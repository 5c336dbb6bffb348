//! Flattening an outline by each method.

use arcglyph_core::{Arc, Point};
use arcglyph_font::Error;
use arcglyph_font::fit::{ArcOutline, Subdivision};

const BISECTIONS: [Subdivision; 3] = [
    Subdivision::Recursive,
    Subdivision::Iterative,
    Subdivision::FixedPoint,
];

/// An arc, and the line that closes it.
fn bow(start: Point, end: Point, sagitta: f64) -> ArcOutline {
    let sides = [Arc::new(start, end, sagitta), Arc::line(end, start)];
    ArcOutline::from_contours([sides.map(Result::unwrap).to_vec()])
}

#[test]
fn every_method_keeps_the_tolerance_and_the_ends() {
    let mut dice = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let (size, far) = (
            [0.01, 700.0, 1e6][dice.usize(..3)],
            [0.0, 1e4][dice.usize(..2)],
        );
        let [start, end] = [(); 2].map(|()| Point::new(far + dice.f64(), dice.f64()) * size);
        let bulge = [1.0, -1.0, 0.01, dice.f64() - 0.5][dice.usize(..4)];
        let outline = bow(start, end, bulge * start.distance(end) / 2.0);
        let tolerance = size * [1e-2, 1e-4][dice.usize(..2)];
        let arc = outline.arcs().next().unwrap();

        for method in BISECTIONS.into_iter().chain([Subdivision::Direct]) {
            let lines = outline.flatten_by(tolerance, method).unwrap();
            let chords: Vec<_> = lines.arcs().take(lines.arcs().count() - 1).collect();
            assert_eq!(
                (chords[0].start(), chords[chords.len() - 1].end()),
                (start, end)
            );
            assert!(method == Subdivision::Direct || chords.len().is_power_of_two());
            for chord in chords {
                assert!(
                    chord.is_line() && arc.distance_to(chord.end()) < size * 1e-7,
                    "{method:?}"
                );
                assert!(
                    arc.distance_to(chord.middle()) <= tolerance * 1.000_001,
                    "{method:?}"
                );
            }
        }
    }
}

#[test]
fn the_bisections_agree() {
    let outline = bow(Point::new(10.0, 0.0), Point::new(13.0, 700.0), -3.0);
    let [recursive, iterative, fixed] =
        BISECTIONS.map(|method| outline.flatten_by(0.01, method).unwrap());
    assert_eq!(recursive, iterative);
    // Five halvings bring a sagitta of 3 under 0.01.
    assert_eq!([recursive.arcs().count(), fixed.arcs().count()], [33; 2]);
    let mut pairs = recursive.arcs().zip(fixed.arcs());
    assert!(pairs.all(|(a, b)| a.end().distance(b.end()) < 1e-5));
}

#[test]
fn a_tolerance_out_of_reach_is_refused() {
    let outline = bow(Point::new(0.0, 0.0), Point::new(1000.0, 0.0), 500.0);
    for method in [
        Subdivision::Direct,
        Subdivision::Recursive,
        Subdivision::Iterative,
    ] {
        let refusal = outline.flatten_by(1e-11, method).unwrap_err();
        assert!(refusal.to_string().contains("chord limit"), "{refusal}");
    }
    assert_eq!(
        outline.flatten_by(1e-5, Subdivision::FixedPoint),
        Err(Error::Geometry(arcglyph_core::Error::ToleranceTooFine))
    );
}
