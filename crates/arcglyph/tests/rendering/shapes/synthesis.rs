use arcglyph::geometry::Point;
use arcglyph::shapes::Synthesis;
use arcglyph::{Ems, Font, FontUnits, PixelsPerEm, Rasterizer, RenderOptions};

use super::glyph_arcs;
use crate::{cff, truetype};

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
