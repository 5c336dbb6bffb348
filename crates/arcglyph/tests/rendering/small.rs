//! What is special to small outlines: short arcs, and what is remembered of a glyph.

use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::point;
use arcglyph::{
    Error, FillRule, FontUnits, GlyphId, OutlineSource, PixelsPerEm, Rasterizer, RenderOptions,
};
use arcglyph_reference::{Truth, polygons};

use crate::{PIXELS, QUALITIES, cff, path_of, worst_pixel};

/// Short arcs are counted from a bound and never measured, so this tries the bound on every kind of curve.
#[test]
fn any_small_curve_is_within_the_limit() {
    let (mut dice, mut rasterizer) = (fastrand::Rng::with_seed(21), Rasterizer::new());
    for round in 0..6000 {
        let (width, height) = (
            [0.5, 1.5, 4.0][round % 3],
            [0.1, 0.5, 1.5, 4.0][round / 3 % 4],
        );
        let corner = point(dice.f32(), dice.f32()).to_vector();
        let [start, mut first, second, end] =
            [(); 4].map(|()| point(dice.f32() * width, dice.f32() * height) + corner);
        let mut path = Path::builder();
        path.begin(start);
        if dice.u8(..8) == 0 {
            first = start;
        }
        match dice.bool() {
            true => path.quadratic_bezier_to(first, end),
            false => path.cubic_bezier_to(first, second, end),
        };
        path.close();
        let path = path.build();
        let truth = Truth::non_zero(&polygons(&path, |point| point));
        for (quality, limit) in QUALITIES {
            let bitmap = rasterizer
                .fill(&path, FillRule::NonZero, &PIXELS.with_quality(quality))
                .unwrap();
            let worst = worst_pixel(&truth, &bitmap);
            assert!(worst <= limit, "{worst} off at {quality:?}: {path:?}");
        }
    }
}

#[test]
fn a_glyph_is_the_same_whatever_was_drawn_before() {
    let (used, mut rasterizer) = (cff(), Rasterizer::new());
    let glyphs = used.glyph_ids().step_by(7);
    for size in [200.0, 11.0, 40.0] {
        let (options, fresh) = (RenderOptions::new(PixelsPerEm(size)), cff());
        for glyph in glyphs.clone() {
            let expected = Rasterizer::new().render(&fresh, glyph, &options);
            assert_eq!(
                rasterizer.render(&used, glyph, &options),
                expected,
                "{glyph}"
            );
        }
    }
}

/// Every glyph is two squares, one over the other.
struct Doubled;

impl OutlineSource for Doubled {
    fn outline(&self, _: GlyphId, _: &[f32]) -> Result<Path, Error> {
        let square = vec![[50.0, 50.0], [450.0, 50.0], [450.0, 450.0], [50.0, 450.0]];
        Ok(path_of(&[square.clone(), square]))
    }

    fn advance(&self, _: GlyphId, _: &[f32]) -> FontUnits {
        FontUnits(500.0)
    }
}

#[test]
fn what_is_known_of_a_font_is_not_applied_to_other_outlines() {
    let (font, mut rasterizer) = (cff(), Rasterizer::new());
    let (glyph, options) = (
        font.glyph_for('l').unwrap(),
        RenderOptions::new(PixelsPerEm(10.0)),
    );
    rasterizer.render(&font, glyph, &options).unwrap();
    let font = font.with_outlines(Doubled);
    let truth = Truth::non_zero(&crate::polygons(&font, glyph, &options));
    assert!(worst_pixel(&truth, &rasterizer.render(&font, glyph, &options).unwrap()) <= 1.0);
}
