use arcglyph::{Pixels, PixelsPerEm, PlacedGlyph, Rasterizer, RenderOptions};
use arcglyph_reference::Truth;

use crate::{QUALITIES, polygons, truetype, worst_pixel};

/// Glyphs that touch are drawn as a union, and the others one by one.
#[test]
fn a_text_is_the_union_of_its_glyphs_however_they_crowd() {
    let (font, mut rasterizer) = (truetype(), Rasterizer::new());
    let letters: Vec<_> = "fTo.,AVjO_'"
        .chars()
        .filter_map(|letter| font.glyph_for(letter))
        .collect();
    let mut dice = fastrand::Rng::with_seed(9);
    for round in 0..120 {
        let (quality, limit) = QUALITIES[round % 3];
        let options = RenderOptions::new(PixelsPerEm(14.0)).with_quality(quality);
        // On one baseline or scattered; and once in a while more in a column than are compared.
        let (count, width, height) = match round % 20 {
            0 => (45, 3.0, 20.0),
            1..10 => (8, 70.0, 0.0),
            _ => (12, 45.0, 45.0),
        };
        let place = |_| {
            let (x, y) = (dice.f64() * width - 20.0, dice.f64() * height);
            PlacedGlyph::new(letters[dice.usize(..letters.len())], Pixels(x), Pixels(y))
        };
        let glyphs: Vec<_> = (0..count).map(place).collect();
        let shapes = glyphs.iter().flat_map(|glyph| {
            polygons(
                &font,
                glyph.id(),
                &options.with_offset(glyph.x(), glyph.y()),
            )
        });
        let truth = Truth::non_zero(&shapes.collect::<Vec<_>>());
        let worst = worst_pixel(
            &truth,
            &rasterizer.render_glyphs(&font, &glyphs, &options).unwrap(),
        );
        assert!(worst <= limit, "{worst} off at {quality:?}: {glyphs:?}");
    }
}

#[test]
fn glyphs_that_abut_leave_no_seam() {
    let font = arcglyph::Font::from_slice(dejavu::sans::regular(), 0).unwrap();
    let (bar, options) = (
        font.glyph_for('I').unwrap(),
        RenderOptions::new(PixelsPerEm(64.0)),
    );
    let bounds = arcglyph::internal::bounds(&font.outline(bar).unwrap()).unwrap();
    let pitch = bounds.width() * 64.0 / f64::from(font.units_per_em());
    let glyphs: Vec<_> = (0..40)
        .map(|place| PlacedGlyph::new(bar, Pixels(f64::from(place) * pitch), Pixels(0.0)))
        .collect();
    let bitmap = Rasterizer::new()
        .render_glyphs(&font, &glyphs, &options)
        .unwrap();
    let row = bitmap.rows().nth(20).unwrap();
    assert!(row.len() > 200 && row[1..row.len() - 1].iter().all(|&level| level == 255));
}
