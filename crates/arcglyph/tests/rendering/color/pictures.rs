//! SVG and bitmap glyphs.

use super::*;

#[test]
fn svg_glyphs_are_drawn_from_shared_and_own_documents() {
    let font = open("color-svg.ttf");
    let options = RGBA.with_foreground(Color::rgb(255, 0, 0));
    for (name, expected) in [
        ("B", [BLUE, BLUE, RED]),
        ("stroke", [GREEN; 3]),
        ("clipped", [GREEN, GREEN, CLEAR]),
        ("masked", [[0, 255, 0, 128], [0, 255, 0, 128], CLEAR]),
        ("striped", [GREEN, CLEAR, CLEAR]),
        ("image", [GREEN; 3]),
        ("view-box", [GREEN, GREEN, CLEAR]),
    ] {
        let bitmap = draw(&font, name, options).unwrap();
        assert_eq!(
            [5, 15, 75].map(|x| pixel(&bitmap, x, 50)),
            expected,
            "{name}"
        );
    }
    assert_eq!(
        pixel(&draw(&font, "B", RGBA.with_palette(1)).unwrap(), 5, 5),
        [255; 4]
    );
    assert_eq!(draw(&font, "stroke", RGBA).unwrap().height(), 20);
}

#[test]
fn an_svg_glyph_may_hold_a_jpeg() {
    let bitmap = draw(&open("color-svg.ttf"), "photo", RGBA).unwrap();
    let [red, green, blue, alpha] = pixel(&bitmap, 50, 50);
    assert!(red < 3 && green > 252 && blue < 3 && alpha == 255);
}

#[test]
fn an_svg_glyph_loads_no_file() {
    assert!(std::path::Path::new("../../docs/images/preview.png").exists());
    assert!(
        draw(&open("color-svg.ttf"), "outside", RGBA)
            .unwrap()
            .is_empty()
    );
}

#[test]
fn runaway_and_damaged_pictures_are_refused() {
    let (svg, strikes) = (open("color-svg.ttf"), open("color-strikes.ttf"));
    assert_refused(&svg, "cycle", "layer limit");
    assert_refused(&svg, "too-deep", "layer limit");
    assert_refused(&svg, "bomb", "SVG size limit");
    assert_refused(&svg, "cut", "truncated");
    assert_refused(&strikes, "huge", "bitmap limit");
    assert_refused(&strikes, "cut", "truncated");
}

#[test]
fn at_its_own_size_a_bitmap_is_copied_to_its_place() {
    let quarters = [RED, BLUE, GREEN, [255, 255, 255, 128]].concat();
    for (file, glyph, top) in [("color-strikes.ttf", 'B', 2), ("color-cbdt.ttf", 'A', 3)] {
        let (font, options) = (open(file), RGBA.with_size(PixelsPerEm(10.0)));
        let bitmap = Rasterizer::new()
            .render(&font, font.glyph_for(glyph).unwrap(), &options)
            .unwrap();
        assert_eq!(
            (bitmap.left(), bitmap.top(), bitmap.data()),
            (1, top, &quarters[..])
        );
    }
}

#[test]
fn the_next_larger_strike_is_filtered_down() {
    for transform in [Affine::IDENTITY, Affine::rotate(0.1)] {
        let options = RGBA.with_size(PixelsPerEm(15.0)).with_transform(transform);
        let [red, green, blue, alpha] = pixel(
            &draw(&open("color-strikes.ttf"), "B", options).unwrap(),
            3,
            3,
        );
        assert!(
            red.abs_diff(128) < 4 && [green, blue, alpha] == [red, red, 255],
            "{red}"
        );
    }
}

#[test]
fn a_black_and_white_bitmap_keeps_its_squares() {
    let (font, grey) = (
        open("apple-bitmaps.ttf"),
        RenderOptions::new(PixelsPerEm(20.0)),
    );
    let glyph = font.glyph_for('A').unwrap();
    let bitmap = Rasterizer::new().render(&font, glyph, &grey).unwrap();
    let rows = "   6 |####....|\n   5 |####....|\n   4 |....####|\n   3 |....####|\n";
    assert_eq!(
        bitmap.to_text(),
        format!("4x4 left 2 top 6 advance 8.000\n{rows}")
    );
    assert!(!font.has_color(glyph));
    let red = Rasterizer::new().render(&font, glyph, &RGBA.with_foreground(Color::rgb(255, 0, 0)));
    assert_eq!(pixel(&red.unwrap(), 15, 25), RED);
}
