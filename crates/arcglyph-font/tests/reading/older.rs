use arcglyph_font::{Container, Font, FontUnits, GlyphId, OutlineFormat};

use crate::{DOT, STEM, assert_refused, bytes, mapped, open};

#[test]
fn type_1_is_read_in_each_of_its_forms() {
    for file in ["plain.pfb", "plain.pfa", "plain.t1"] {
        let font = open(file);
        assert_eq!(
            (font.container(), font.format()),
            (Container::Type1, OutlineFormat::Type1)
        );
        assert_eq!(
            [font.family_name(), font.style_name()],
            ["Arc Test", "Bold"]
        );
        assert_eq!([mapped(&font, 'A'), mapped(&font, 'z')], [STEM, DOT]);
        assert_eq!(font.glyph_name(GlyphId(2)), Some("logo"));
        // Widths are rounded to whole units, as FreeType rounds them.
        assert_eq!(font.advance(GlyphId(1)), FontUnits(601.0));
        assert_eq!(font.metrics().line_height(), FontUnits(1200.0));
        assert_eq!(font.repairs(), [""; 0]);
    }
}

#[test]
fn a_bare_cff_font_is_read() {
    let font = open("plain.cff");
    assert_eq!(
        (font.container(), font.format()),
        (Container::Cff, OutlineFormat::Cff)
    );
    assert_eq!(
        (font.family_name(), mapped(&font, 'A')),
        ("ArcTest".into(), STEM.into())
    );
    assert_eq!(font.advance(GlyphId(1)), FontUnits(600.0));
    assert_eq!(font.repairs(), [""; 0]);
}

#[test]
fn a_bare_cff_font_may_have_a_long_header() {
    // The name gives up the two bytes that the header gains, so no offset moves.
    let start = b"\x01\0\x06\x04\0\0\0\x01\x02\0\x01\0\x06Short";
    let data = [&start[..], &bytes("plain.cff")[start.len()..]].concat();
    let font = Font::from_owned(data, 0).unwrap();
    assert_eq!(
        (font.family_name(), mapped(&font, 'A')),
        ("Short".into(), STEM.into())
    );
}

#[test]
fn a_bare_cff_font_may_lack_a_private_dictionary() {
    const PRIVATE: u8 = 18;
    const UNIQUE_ID: u8 = 13;
    let file = bytes("cid.otf");
    let start = file
        .windows(4)
        .position(|bytes| bytes == [1, 0, 4, 4])
        .unwrap();
    let mut data = file[start..].to_vec();
    let is_private = |bytes: &[u8]| matches!(bytes, [29, _, _, _, _, PRIVATE]);
    let operator = data.windows(6).rposition(is_private).unwrap() + 5;
    data[operator] = UNIQUE_ID;
    let font = Font::from_owned(data, 0).unwrap();
    let drawn = Vec::from_iter(font.glyph_ids().map(|glyph| font.outline(glyph).is_ok()));
    assert!(drawn.contains(&true) && drawn.contains(&false), "{drawn:?}");
}

#[test]
fn a_postscript_font_that_is_cut_short_is_refused() {
    // What follows `closefile` is no part of the font.
    for (file, trailer) in [
        ("plain.pfb", 533),
        ("plain.pfa", 528),
        ("plain.t1", 1),
        ("plain.cff", 0),
    ] {
        let data = bytes(file);
        for length in 16..data.len() - trailer {
            assert_refused(Font::from_slice(&data[..length], 0), "truncated");
        }
    }
}

#[test]
fn a_gzipped_bitmap_font_is_named() {
    let stored = b"\x1f\x8b\x08\0\0\0\0\0\0\xff\0\x40\0\xbf\xff\x01fcp";
    assert_refused(Font::from_owned([&stored[..], &[0; 60]].concat(), 0), "PCF");
}

#[test]
fn a_cjk_map_is_read_as_unicode() {
    let font = open("shift-jis.ttf");
    assert!(
        font.characters()
            .eq([('A', GlyphId(1)), ('亜', GlyphId(2))])
    );
}

#[test]
#[cfg(feature = "shaping")]
fn text_is_set_with_the_glyphs_and_advances_that_the_font_reports() {
    use arcglyph_font::PixelsPerEm;
    use arcglyph_font::text::{LayoutOptions, layout};

    for (file, character) in [
        ("plain.pfb", 'A'),
        ("plain.cff", 'A'),
        ("shift-jis.ttf", '亜'),
        ("arabic-symbol.ttf", 'ا'),
    ] {
        let font = open(file);
        let glyph = font
            .characters()
            .find(|entry| entry.0 == character)
            .expect(file)
            .1;
        let text = layout(
            &font,
            &character.to_string(),
            &LayoutOptions::new(PixelsPerEm(1000.0)),
        )
        .unwrap();
        assert_eq!(text.glyphs()[0].id(), glyph, "{file}");
        assert_eq!(
            text.lines()[0].advance().0,
            font.advance(glyph).0.into(),
            "{file}"
        );
    }
}

#[test]
#[cfg(feature = "hinting")]
fn postscript_fonts_are_autohinted_as_their_truetype_twin_is() {
    use arcglyph_font::{Hinting, PixelsPerEm};

    let corners = |file, hinting| {
        let outline = open(file)
            .hinted_outline(GlyphId(1), PixelsPerEm(13.0), hinting)
            .unwrap();
        let points = outline
            .iter()
            .map(|event| event.to().to_array().map(f32::to_bits));
        points.collect::<std::collections::BTreeSet<_>>()
    };
    let twin = corners("plain.ttf", Hinting::Auto);
    for file in ["plain.pfb", "plain.cff"] {
        assert_eq!(corners(file, Hinting::Auto), twin, "{file}");
        assert_ne!(corners(file, Hinting::None), twin, "{file}");
    }
}
