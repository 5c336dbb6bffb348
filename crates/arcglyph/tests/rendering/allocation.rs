use arcglyph::{Bitmap, Canvas, PixelMode, Pixels, PixelsPerEm, Rasterizer, RenderOptions};

use crate::{cff, truetype};

#[test]
fn a_warm_rasterizer_allocates_nothing() {
    for font in [truetype(), cff()] {
        for (size, mode) in [
            (12.0, PixelMode::Grey),
            (900.0, PixelMode::Grey),
            (16.0, PixelMode::Mono),
            (16.0, PixelMode::LcdRgb),
        ] {
            let options = RenderOptions::new(PixelsPerEm(size))
                .with_mode(mode)
                .with_gamma(1.4);
            let glyphs: Vec<_> = "Hg@ çÅ"
                .chars()
                .map(|c| font.glyph_for(c).unwrap())
                .collect();
            let (mut rasterizer, mut bitmap) = (Rasterizer::new(), Bitmap::default());
            let outline = rasterizer.prepare(&font, glyphs[2], &options).unwrap();
            let mut buffer = [0; 3 * 64 * 64];
            let mut draw_all = || {
                for &glyph in &glyphs {
                    rasterizer
                        .render_into(&font, glyph, &options, &mut bitmap)
                        .unwrap();
                }
                let (x, y) = (Pixels(0.3), Pixels(40.0));
                rasterizer.draw_into(&outline, x, y, &mut bitmap).unwrap();
                let mut canvas = Canvas::new(&mut buffer, 64, 64, 3 * 64, mode).unwrap();
                rasterizer.draw_on(&outline, x, y, &mut canvas).unwrap();
            };
            assert!(allocation_counter::measure(&mut draw_all).count_total > 0);
            let again = allocation_counter::measure(&mut draw_all).count_total;
            assert_eq!(again, 0, "{font:?} at {size} px, {mode:?}");
        }
    }
}

/// The figure that `docs/library.md` gives.
#[test]
fn small_glyphs_need_little_heap() {
    for open in [truetype, cff] {
        let heap = allocation_counter::measure(|| {
            let (font, options) = (open(), RenderOptions::new(PixelsPerEm(16.0)));
            let (mut rasterizer, mut bitmap) = (Rasterizer::new(), Bitmap::default());
            for glyph in (' '..='~').filter_map(|c| font.glyph_for(c)) {
                rasterizer
                    .render_into(&font, glyph, &options, &mut bitmap)
                    .unwrap();
            }
        });
        assert!(heap.bytes_max < 48 << 10, "{}", heap.bytes_max);
    }
}

#[test]
#[cfg(all(feature = "hinting", feature = "shaping"))]
fn a_borrowed_font_is_not_copied_and_keeps_its_hinter() {
    use arcglyph::text::{LayoutOptions, layout};
    use arcglyph::{Font, Hinting};

    let bytes = dejavu::sans::regular().to_vec();
    let (font, size) = (Font::from_slice(&bytes, 0).unwrap(), PixelsPerEm(14.0));
    let hint = || {
        _ = font
            .hinted_outline(font.glyph_for('a').unwrap(), size, Hinting::Font)
            .unwrap()
    };
    let (first, second) = (
        allocation_counter::measure(hint),
        allocation_counter::measure(hint),
    );
    assert!(
        4 * second.bytes_total < first.bytes_total,
        "{first:?} {second:?}"
    );

    let shaping = allocation_counter::measure(|| {
        _ = layout(&font, "fine", &LayoutOptions::new(size)).unwrap()
    });
    assert!(
        first.bytes_total + shaping.bytes_total < bytes.len() as u64 / 4,
        "{first:?} {shaping:?}"
    );
}
