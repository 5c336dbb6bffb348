use arcglyph_font::{GlyphId, Hinting, PixelsPerEm};

use crate::{assert_refused, open, svg};

#[test]
fn without_hinting_an_outline_is_only_scaled() {
    let outline = open("plain.ttf").hinted_outline(GlyphId(1), PixelsPerEm(125.0), Hinting::None);
    assert_eq!(
        svg(&outline.unwrap()),
        "M12.5,0 L12.5,62.5 L25,62.5 L25,0 Z"
    );
}

#[test]
fn an_impossible_size_is_refused() {
    let font = open("plain.ttf");
    for size in [0.0, -1.0, f32::NAN, f32::INFINITY, 1e9] {
        assert_refused(
            font.hinted_outline(GlyphId(1), PixelsPerEm(size), Hinting::Font),
            "size",
        );
    }
}

#[test]
#[cfg(not(feature = "hinting"))]
fn hinting_names_its_feature() {
    let outline = open("plain.ttf").hinted_outline(GlyphId(1), PixelsPerEm(12.0), Hinting::Auto);
    assert_refused(outline, "feature \"hinting\"");
}

#[cfg(feature = "hinting")]
mod enabled {
    use arcglyph_font::Font;
    use arcglyph_font::Pen;
    use arcglyph_font::internal::{OutlineScratch, draw_hinted};

    use super::*;
    use crate::{dejavu_sans, libertinus};

    /// Keeps the highest point that an outline passes through.
    struct Top(f32);

    impl Pen for Top {
        fn move_to(&mut self, x: f32, y: f32) {
            self.line_to(x, y);
        }
        fn line_to(&mut self, _: f32, y: f32) {
            self.0 = self.0.max(y);
        }
        fn quad_to(&mut self, _: f32, _: f32, x: f32, y: f32) {
            self.line_to(x, y);
        }
        fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, x: f32, y: f32) {
            self.line_to(x, y);
        }
        fn close(&mut self) {}
    }

    fn height_of_h(font: &Font, size: u8, hinting: Hinting, scratch: &mut OutlineScratch) -> f32 {
        let (glyph, mut top) = (font.glyph_for('H').unwrap(), Top(0.0));
        let request = arcglyph_font::internal::HintRequest {
            size: PixelsPerEm(size.into()),
            hinting,
            is_one_bit: false,
        };
        draw_hinted(font, glyph, request, scratch, &mut top).unwrap();
        top.0
    }

    #[test]
    fn hinting_puts_the_cap_height_on_the_grid() {
        let scratch = &mut OutlineScratch::default();
        let off_grid = |height: f32| (height - height.round()).abs();
        for font in [dejavu_sans(), libertinus()] {
            let plain = height_of_h(&font, 13, Hinting::None, scratch);
            assert!(off_grid(plain) > 0.2, "{font:?}: {plain}");
            for hinting in [Hinting::Font, Hinting::Auto] {
                let hinted = height_of_h(&font, 13, hinting, scratch);
                assert!(off_grid(hinted) < 0.02, "{font:?}, {hinting:?}: {hinted}");
                assert!((hinted - plain).abs() < 1.0);
            }
        }
    }

    #[test]
    fn kept_hinters_are_not_mixed_up() {
        let (fonts, shared) = (
            [dejavu_sans(), libertinus()],
            &mut OutlineScratch::default(),
        );
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let (font, size) = (&fonts[random.usize(..2)], random.u8(10..14));
            let hinting = [Hinting::Font, Hinting::Auto][random.usize(..2)];
            let fresh = height_of_h(font, size, hinting, &mut OutlineScratch::default());
            assert_eq!(height_of_h(font, size, hinting, shared), fresh);
        }
    }

    #[test]
    fn hinting_follows_the_location() {
        let bold = open("variable.ttf")
            .at_location(&[("wght", 900.0)])
            .unwrap();
        let outline = bold.hinted_outline(GlyphId(1), PixelsPerEm(1000.0), Hinting::Font);
        assert_eq!(svg(&outline.unwrap()), "M100,0 L100,500 L401,500 L401,0 Z");
    }

    #[test]
    fn hinting_draws_from_the_same_table() {
        let outline = open("both-outlines.otf").hinted_outline(
            GlyphId(1),
            PixelsPerEm(1000.0),
            Hinting::Font,
        );
        assert_eq!(svg(&outline.unwrap()), crate::STEM);
    }

    #[test]
    fn faults_are_named_when_hinting_too() {
        let hint = |file, name, hinting| {
            let font = open(file);
            font.hinted_outline(font.glyph_named(name)?, PixelsPerEm(16.0), hinting)
        };
        assert_refused(
            hint("broken.ttf", "2500-blanks", Hinting::Auto),
            "component limit",
        );
        assert_refused(
            hint("color-layers.ttf", "B", Hinting::Font),
            "colour layers",
        );
        assert_refused(
            hint("broken-hinting.ttf", "A", Hinting::Font),
            "hinting program",
        );
        assert!(hint("broken-hinting.ttf", "A", Hinting::Auto).is_ok());
    }
}
