use arcglyph::{Bitmap, Error, FillRule, Pixels, PixelsPerEm, Rasterizer, RenderOptions};
use arcglyph_reference::{Point, Truth, field_error};

use crate::overlaps::tangled_polygons;
use crate::{PIXELS, cff, path_of, polygons, truetype};

const ZOOM: f64 = 16.0;

/// How many pixels are wrong when a field is drawn 16 times as large: from its colours, and from its alpha.
fn wrong_pixels(field: &Bitmap, outline: &[Vec<Point>]) -> [usize; 2] {
    let zoomed = |polygon: &Vec<Point>| {
        polygon
            .iter()
            .map(|point| point.map(|value| value * ZOOM))
            .collect()
    };
    let truth = Truth::non_zero(&outline.iter().map(zoomed).collect::<Vec<_>>());
    [[0, 1, 2], [3; 3]].map(|channels| {
        let texels = field
            .data()
            .chunks(4)
            .map(|texel| channels.map(|channel| texel[channel]));
        let corner = [field.left(), field.top()];
        field_error(
            &texels.collect::<Vec<_>>(),
            field.width() as usize,
            corner,
            &truth,
            ZOOM as usize,
        )
    })
}

fn field_of(shapes: &[Vec<Point>]) -> Bitmap {
    Rasterizer::new()
        .multi_distance_field_of_path(&path_of(shapes), FillRule::NonZero, &PIXELS, Pixels(2.0))
        .unwrap()
}

#[test]
fn corners_are_sharp_at_sixteen_times_the_size_even_where_contours_make_them_by_overlapping() {
    let cross = [
        vec![[0.3, 5.2], [15.6, 5.2], [15.6, 9.7], [0.3, 9.7]],
        vec![[4.4, 0.2], [8.7, 0.2], [11.7, 15.3], [7.4, 15.3]],
    ];
    let [multi, plain] = wrong_pixels(&field_of(&cross), &cross);
    assert!(multi == 0 && plain > 100, "{multi} and {plain}");
}

#[test]
fn a_stroke_thinner_than_a_pixel_survives() {
    let hairline = [vec![[0.0, 2.8], [20.0, 2.8], [20.0, 3.2], [0.0, 3.2]]];
    let [multi, plain] = wrong_pixels(&field_of(&hairline), &hairline);
    assert!(multi < 120 && plain > 1500, "{multi} and {plain}");
}

#[test]
fn glyphs_come_back_far_truer_than_from_one_channel() {
    let (options, mut totals) = (RenderOptions::new(PixelsPerEm(32.0)), [0; 2]);
    for font in [truetype(), cff()] {
        for glyph in "AaçgW4&Ø"
            .chars()
            .map(|letter| font.glyph_for(letter).unwrap())
        {
            let field = Rasterizer::new()
                .multi_distance_field(&font, glyph, &options, Pixels(2.0))
                .unwrap();
            let [multi, plain] = wrong_pixels(&field, &polygons(&font, glyph, &options));
            assert!(multi <= plain, "{font:?} {glyph}: {multi} and {plain}");
            totals = [totals[0] + multi, totals[1] + plain];
        }
    }
    assert!(3 * totals[0] < totals[1], "{totals:?}");
}

#[test]
fn every_texel_is_on_its_true_side_and_alpha_is_the_plain_field() {
    let (mut dice, mut rasterizer) = (fastrand::Rng::with_seed(19), Rasterizer::new());
    for _ in 0..300 {
        let (path, options) = (
            path_of(&tangled_polygons(&mut dice)),
            PIXELS.with_size(PixelsPerEm(2.3)),
        );
        let (rule, spread) = (FillRule::NonZero, Pixels([1.0, 3.0][dice.usize(..2)]));
        let multi = rasterizer
            .multi_distance_field_of_path(&path, rule, &options, spread)
            .unwrap();
        let plain = rasterizer
            .distance_field_of_path(&path, rule, &options, spread)
            .unwrap();
        assert_eq!(multi.placement(), plain.placement());
        for (texel, &level) in multi.data().chunks(4).zip(plain.data()) {
            let mut colours = [texel[0], texel[1], texel[2]];
            colours.sort_unstable();
            assert!(texel[3].abs_diff(level) <= 1, "{path:?}");
            assert!(
                (i32::from(colours[1]) - 128) * (i32::from(level) - 128) >= -1,
                "{path:?}"
            );
        }
    }
}

#[test]
fn the_narrowest_vectors_give_the_same_bytes() {
    let (font, options) = (cff(), RenderOptions::new(PixelsPerEm(27.0)));
    let mut narrow = Rasterizer::with_level(fearless_simd::Level::fallback());
    for glyph in "R&ß".chars().map(|letter| font.glyph_for(letter).unwrap()) {
        let field = |rasterizer: &mut Rasterizer| {
            rasterizer.multi_distance_field(&font, glyph, &options, Pixels(3.0))
        };
        assert_eq!(
            field(&mut narrow).unwrap(),
            field(&mut Rasterizer::new()).unwrap()
        );
    }
}

#[test]
fn a_huge_field_is_refused() {
    let (font, options) = (cff(), RenderOptions::new(PixelsPerEm(8000.0)));
    let result = Rasterizer::new().multi_distance_field(
        &font,
        font.glyph_for('M').unwrap(),
        &options,
        Pixels(8.0),
    );
    assert!(matches!(result, Err(Error::Limit { .. })));
}
