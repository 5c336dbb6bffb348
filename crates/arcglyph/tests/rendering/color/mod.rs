//! Colour glyphs. At 100 pixels to the em, the test fonts' square runs from 0 to 100 each way.

mod layers;
mod pictures;

use arcglyph::{
    Affine, Bitmap, Canvas, Color, Error, Font, PixelMode, Pixels, PixelsPerEm, PlacedGlyph,
    Rasterizer, RenderOptions,
};
use fearless_simd::Level;

const RGBA: RenderOptions = RenderOptions::new(PixelsPerEm(100.0)).with_mode(PixelMode::Rgba);
const CLEAR: [u8; 4] = [0; 4];
const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const PURPLE: [u8; 4] = [127, 0, 128, 255];

fn open(name: &str) -> Font<'static> {
    let path = format!("{}/../../testdata/fonts/{name}", env!("CARGO_MANIFEST_DIR"));
    Font::from_owned(std::fs::read(path).unwrap(), 0).unwrap()
}

fn draw(font: &Font<'_>, name: &str, options: RenderOptions) -> Result<Bitmap, Error> {
    Rasterizer::new().render(font, font.glyph_named(name)?, &options)
}

/// The pixel whose bottom left corner is at `x`, `y`.
fn pixel(bitmap: &Bitmap, x: i64, y: i64) -> [u8; 4] {
    let row = bitmap.rows().nth((bitmap.top() - 1 - y) as usize);
    let pixel = row.and_then(|row| row.as_chunks().0.get((x - bitmap.left()) as usize));
    pixel.copied().unwrap_or(CLEAR)
}

#[track_caller]
fn assert_refused(font: &Font<'_>, name: &str, words: &str) {
    let message = draw(font, name, RGBA).unwrap_err().to_string();
    assert!(
        message.starts_with("glyph ") && message.contains(words),
        "{name}: {message}"
    );
}

#[test]
fn a_plain_glyph_is_its_coverage_in_the_foreground() {
    let (font, options) = (
        crate::truetype(),
        RGBA.with_size(PixelsPerEm(20.0)).with_gamma(1.5),
    );
    let grey = draw(&font, "g", options.with_mode(PixelMode::Grey)).unwrap();
    let tinted = draw(&font, "g", options.with_foreground(Color::rgb(1, 2, 3))).unwrap();
    let expected = grey
        .data()
        .iter()
        .flat_map(|&level| if level == 0 { CLEAR } else { [1, 2, 3, level] });
    assert!(tinted.placement() == grey.placement() && tinted.data().iter().copied().eq(expected));
}

#[test]
fn in_grey_an_outline_comes_first_and_then_the_darkness_of_the_colours() {
    let (font, grey) = (open("color-layers.ttf"), RGBA.with_mode(PixelMode::Grey));
    assert!(
        ["A", "B"]
            .iter()
            .all(|name| font.has_color(font.glyph_named(name).unwrap()))
    );
    assert!(!font.has_color(font.glyph_named("space").unwrap()));
    assert_eq!(draw(&font, "A", grey).unwrap().data(), [255; 500]);
    assert_eq!(draw(&font, "B", grey).unwrap().data(), [201; 500]);
    assert_eq!(pixel(&draw(&font, "A", RGBA).unwrap(), 15, 5), RED);
    let lcd = draw(&font, "B", grey.with_mode(PixelMode::LcdRgb)).unwrap();
    assert_eq!((lcd.width(), &lcd.data()[15..18]), (12, &[201; 3][..]));
}

#[test]
fn every_vector_width_gives_the_same_bytes() {
    let levels = [
        Some(Level::fallback()),
        #[cfg(target_arch = "x86_64")]
        Level::new().as_sse4_2().map(Level::Sse4_2),
        #[cfg(target_arch = "x86_64")]
        Level::new().as_avx2().map(Level::Avx2),
    ];
    let turned = RGBA
        .with_size(PixelsPerEm(37.3))
        .with_transform(Affine::rotate(0.3));
    let mut drawn = 0;
    for font in ["color-paints.ttf", "color-svg.ttf", "color-strikes.ttf"].map(open) {
        for (glyph, options) in font
            .glyph_ids()
            .flat_map(|id| [(id, turned), (id, turned.with_mode(PixelMode::Grey))])
        {
            let widest = Rasterizer::new().render(&font, glyph, &options);
            drawn += usize::from(widest.is_ok());
            for level in levels.into_iter().flatten() {
                assert!(
                    Rasterizer::with_level(level).render(&font, glyph, &options) == widest,
                    "{glyph} at {level:?}"
                );
            }
        }
    }
    assert!(drawn > 100);
}

#[test]
fn a_text_has_its_colour_glyphs_in_order_and_its_plain_ones_on_top() {
    let fonts = [open("color-paints.ttf"), open("color-emoji.ttf")];
    let place = |font: u16, name, x| {
        let glyph = fonts[usize::from(font)].glyph_named(name).unwrap();
        PlacedGlyph::new(glyph, Pixels(x), Pixels(0.0)).with_font_index(font)
    };
    let glyphs = [
        place(0, "A", 0.0),
        place(1, "girl", 0.0),
        place(0, "text", 40.0),
    ];
    let options = RGBA.with_foreground(Color::rgb(255, 0, 0));
    let text = Rasterizer::new()
        .render_text(&fonts, &glyphs, &options)
        .unwrap();
    assert_eq!(
        [5, 15, 45, 120].map(|x| pixel(&text, x, 5)),
        [BLUE, RED, [128, 0, 127, 255], [255, 0, 0, 128]]
    );
    assert!(
        Rasterizer::new()
            .render_glyphs(&fonts[0], &glyphs, &options)
            .is_err()
    );
}

#[test]
fn a_huge_glyph_has_no_seams_and_can_be_drawn_in_part() {
    let (font, mut rasterizer) = (open("color-paints.ttf"), Rasterizer::new());
    let glyph = font.glyph_named("B").unwrap();
    let whole = rasterizer
        .render(&font, glyph, &RGBA.with_size(PixelsPerEm(1000.0)))
        .unwrap();
    let row = [[PURPLE; 500], [RED; 500]].concat().concat();
    assert!(whole.height() == 1000 && whole.rows().all(|each| each == row));

    let outline = rasterizer
        .prepare(&font, glyph, &RGBA.with_size(PixelsPerEm(30000.0)))
        .unwrap();
    let mut bytes = [0; 8];
    let mut canvas = Canvas::new(&mut bytes, 2, 1, 8, PixelMode::Rgba).unwrap();
    rasterizer
        .draw_on(&outline, Pixels(-14999.0), Pixels(9000.0), &mut canvas)
        .unwrap();
    assert_eq!(bytes, [PURPLE, RED].concat()[..]);
}

#[test]
fn damaged_bytes_end_in_pixels_or_an_error() {
    let (mut random, mut rasterizer) = (fastrand::Rng::with_seed(5), Rasterizer::new());
    let (options, mut counts) = (RGBA.with_size(PixelsPerEm(9.0)), [0, 0]);
    for name in [
        "color-1.ttf",
        "color-strikes.ttf",
        "color-cbdt.ttf",
        "apple-bitmaps.ttf",
    ] {
        let original = std::fs::read(format!(
            "{}/../../testdata/fonts/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        for _ in 0..400 {
            let mut data = original.clone();
            (0..6).for_each(|_| data[random.usize(..original.len())] = random.u8(..));
            let Ok(font) = Font::from_owned(data, 0) else {
                continue;
            };
            for glyph in font.glyph_ids().take(10) {
                if rasterizer
                    .measure(&font, glyph, &options)
                    .is_ok_and(|place| place.width().max(place.height()) > 500)
                {
                    continue;
                }
                counts[usize::from(rasterizer.render(&font, glyph, &options).is_err())] += 1;
            }
        }
    }
    assert!(counts[0] > 2000 && counts[1] > 200, "{counts:?}");
}
