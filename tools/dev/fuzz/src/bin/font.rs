//! Any bytes open or are refused; and whatever opens can be varied, hinted, shaped and drawn, in
//! colour too.
//!
//! The input is the font file itself, so real fonts are seeds. Its last bytes also pick the settings.

#![no_main]

use arcglyph::text::{Direction, LayoutOptions, layout};
use arcglyph::{
    Error, Font, GlyphId, Hinting, PixelMode, Pixels, PixelsPerEm, Rasterizer, RenderOptions,
};

const GLYPHS_TRIED: usize = 12;
const MAX_AREA: u64 = 1 << 18;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let choices = data.last_chunk().copied().unwrap_or_default();
    if let Err(error) = check(data, choices) {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
});

fn check(data: &[u8], [face, along_axes, first_glyph, style]: [u8; 4]) -> Result<(), Error> {
    let font = Font::from_slice(data, u32::from(face == 1))?;
    let font = vary(&font, f32::from(along_axes) / 255.0);
    font.at_normalized(&font.normalized_location())?;
    assert!(font.metrics().line_height().0.is_finite());
    assert!(font.features().iter().all(|tag| tag.is_ascii()));

    assert!(font.repairs().iter().all(|repair| repair.is_ascii()));
    assert!(
        font.palettes()
            .windows(2)
            .all(|pair| pair[0].colors().len() == pair[1].colors().len())
    );

    let size = PixelsPerEm([13.0, 7.5, 40.0, 1.0][usize::from(style & 3)]);
    let hinting =
        [Hinting::None, Hinting::Font, Hinting::Auto, Hinting::Light][usize::from(style >> 2) % 4];
    let mode = if face & 2 == 0 {
        PixelMode::Rgba
    } else {
        PixelMode::Grey
    };
    let options = RenderOptions::new(size)
        .with_hinting(hinting)
        .with_mode(mode)
        .with_palette((face >> 6).into());
    let mut rasterizer = Rasterizer::new();
    let first = usize::from(u16::from(first_glyph) % font.glyph_count());
    for glyph in font.glyph_ids().skip(first).take(GLYPHS_TRIED) {
        check_glyph(&font, glyph, &options, &mut rasterizer);
    }

    let mut text: String = font.characters().take(12).map(|entry| entry.0).collect();
    text.push_str(" AAB fi\u{301}\nلا");
    let direction = [Direction::TopToBottom, Direction::RightToLeft].get(usize::from(style >> 5));
    let mut settings = LayoutOptions::new(size)
        .with_hinting(hinting)
        .with_width(Pixels(60.0));
    if let Some(&direction) = direction {
        settings = settings.with_direction(direction);
    }
    let text = layout(&font, &text, &settings)?;
    let in_lines: usize = text
        .lines()
        .iter()
        .map(|line| line.glyph_range().len())
        .sum();
    assert_eq!(in_lines, text.glyphs().len());

    let glyphs = &text.glyphs()[..in_lines.min(GLYPHS_TRIED)];
    let outline = rasterizer.prepare_glyphs(&font, glyphs, &options)?;
    let origin = Pixels(0.0);
    if is_small(outline.placement(origin, origin)?) {
        rasterizer.draw(&outline, origin, origin)?;
    }
    Ok(())
}

/// The font at the same share of the way along each of its first axes.
fn vary<'a>(font: &Font<'a>, share: f32) -> Font<'a> {
    let settings = font.axes().iter().take(8).map(|axis| {
        let (min, max) = axis.range().into_inner();
        (axis.tag(), min + share * (max - min))
    });
    let start = match font.instances().first() {
        Some(instance) => font
            .at_instance(instance.name())
            .expect("a listed instance exists"),
        None => font.clone(),
    };
    start
        .at_location(&settings.collect::<Vec<_>>())
        .expect("a listed axis exists")
}

fn check_glyph(
    font: &Font<'_>,
    glyph: GlyphId,
    options: &RenderOptions,
    rasterizer: &mut Rasterizer,
) {
    assert!(font.advance(glyph).0 >= 0.0);
    let kerning = font.kerning(glyph, GlyphId(glyph.0 ^ 3)).0;
    assert!(kerning.is_finite() && (kerning == 0.0 || font.may_kern(glyph)));
    if let Some(name) = font.glyph_name(glyph) {
        assert!(font.glyph_named(name).is_ok_and(|first| first <= glyph));
    }
    let placement = rasterizer.measure(font, glyph, options);
    let is_in_color = options.mode() == PixelMode::Rgba && font.has_color(glyph);
    if let Err(error) = font.outline(glyph)
        && !is_in_color
        && !matches!(error, Error::NoOutline { .. })
    {
        assert_eq!(placement, Err(error), "a broken glyph is never drawn");
    } else if let Some(placement) = placement.ok().filter(|&placement| is_small(placement))
        && let Ok(bitmap) = rasterizer.render(font, glyph, options)
    {
        assert_eq!(bitmap.placement(), placement);
        if bitmap.mode() == PixelMode::Rgba {
            let mut pixels = bitmap.data().as_chunks::<4>().0.iter();
            assert!(
                pixels.all(|pixel| pixel[3] > 0 || *pixel == [0; 4]),
                "a clear pixel has no colour"
            );
        }
    }
}

fn is_small(placement: arcglyph::Placement) -> bool {
    u64::from(placement.width()) * u64::from(placement.height()) <= MAX_AREA
}
