use arcglyph::{Affine, Error, Font, GlyphId, Hinting, PixelMode, Pixels, PixelsPerEm};
use arcglyph::{Rasterizer, RenderOptions};

use crate::{cff, truetype};

fn assert_as_one_by_one(font: &Font<'_>, glyphs: &[GlyphId], options: &RenderOptions) {
    let (mut alone, mut expected) = (Rasterizer::new(), glyphs.iter().copied());
    let visit = |glyph, bitmap: Result<&_, Error>| {
        assert_eq!(Some(glyph), expected.next());
        let single = alone.render(font, glyph, options);
        assert_eq!(
            bitmap,
            single.as_ref().map_err(Error::clone),
            "{font:?} {glyph} {options:?}"
        );
        Ok::<(), ()>(())
    };
    Rasterizer::new()
        .render_each(font, glyphs.iter().copied(), options, visit)
        .unwrap();
    assert_eq!(expected.next(), None);
}

#[test]
fn many_glyphs_in_one_call_are_those_of_single_calls() {
    let mut dice = fastrand::Rng::with_seed(1);
    let small = RenderOptions::new(PixelsPerEm(13.0));
    for font in [truetype(), cff()] {
        for options in [
            small,
            small.with_size(PixelsPerEm(32.0)),
            small.with_size(PixelsPerEm(70.0)),
            small.with_size(PixelsPerEm(-1.0)),
            small
                .with_offset(Pixels(1e6 + 0.3), Pixels(-0.7))
                .with_gamma(1.8),
            small.with_offset(Pixels(f64::NAN), Pixels(0.0)),
            // Large enough that some glyphs take long arcs and some short.
            small.with_transform(Affine::skew(0.2, 0.0).then(Affine::scale(5.0, 5.0))),
            small.with_mode(PixelMode::LcdBgr),
            small.with_hinting(Hinting::Font),
        ] {
            // Some of these are past the last glyph.
            let ids = 0..font.glyph_count() + 40;
            let glyphs: Vec<_> = (0..200).map(|_| GlyphId(dice.u16(ids.clone()))).collect();
            assert_as_one_by_one(&font, &glyphs, &options);
        }
    }
}

#[test]
fn odd_and_broken_glyphs_spoil_no_others() {
    for name in [
        "broken.ttf",
        "charstrings.otf",
        "color-layers.ttf",
        "truetype.ttf",
        "variable.ttf",
    ] {
        let path = format!("{}/../../testdata/fonts/{name}", env!("CARGO_MANIFEST_DIR"));
        let font = Font::from_owned(std::fs::read(path).unwrap(), 0).unwrap();
        let glyphs: Vec<_> = font.glyph_ids().collect();
        let options = RenderOptions::new(PixelsPerEm(16.0)).with_mode(PixelMode::Rgba);
        assert_as_one_by_one(&font, &glyphs, &options);
    }
}

#[test]
fn the_first_error_of_the_visitor_ends_the_call() {
    let (font, mut visited) = (truetype(), 0);
    let options = RenderOptions::new(PixelsPerEm(12.0));
    let result = Rasterizer::new().render_each(&font, font.glyph_ids(), &options, |glyph, _| {
        visited += 1;
        if glyph.0 == 40 { Err(glyph) } else { Ok(()) }
    });
    assert_eq!((result, visited), (Err(GlyphId(40)), 41));
}
