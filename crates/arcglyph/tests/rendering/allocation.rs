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
