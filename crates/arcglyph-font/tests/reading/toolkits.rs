//! What a text stack asks of a font.

use std::collections::HashSet;

use arcglyph_font::{Font, FontUnits, GlyphId};

use crate::{assert_refused, dejavu_sans, libertinus, mapped, open};

#[test]
fn normalized_coordinates_lead_to_the_same_font_as_the_users() {
    for file in ["variable.ttf", "variable.otf", "avar2.ttf"] {
        let font = open(file);
        let by_weight = font.at_location(&[("wght", 650.0)]).unwrap();
        let normalized = font
            .at_normalized(&by_weight.normalized_location())
            .unwrap();
        assert_eq!(mapped(&normalized, 'A'), mapped(&by_weight, 'A'), "{file}");
        assert_eq!(normalized.advance(GlyphId(1)), FontUnits(700.5));
        assert_eq!(normalized.id(), by_weight.id());
    }
    let font = open("variable.ttf");
    let weight_at = |coordinates: &[f32]| font.at_normalized(coordinates).unwrap().location()[0].1;
    assert_eq!(
        [&[][..], &[0.5], &[7.0; 9]].map(weight_at),
        [400.0, 650.0, 900.0]
    );
    assert_refused(font.at_normalized(&[f32::NAN]), "axis value");
}

#[test]
fn ids_tell_locations_and_openings_apart_and_nothing_else() {
    let font = open("variable.ttf");
    let at = |weight| font.at_location(&[("wght", weight)]).unwrap().id();
    assert_eq!([at(400.0), at(900.0)], [font.id(), at(5000.0)]);
    let ids = (400..=900).map(|weight| at(weight as f32));
    let all: HashSet<_> = ids.chain([open("variable.ttf").id()]).collect();
    assert_eq!(all.len(), 502);
}

#[test]
fn pairs_are_kerned_by_classes_by_glyphs_and_by_the_old_table() {
    let kerning = |font: &Font<'_>, pair: [char; 2]| {
        let [first, second] = pair.map(|letter| font.glyph_for(letter).unwrap());
        assert!(font.may_kern(first) || font.kerning(first, second) == FontUnits(0.0));
        font.kerning(first, second).0
    };
    for (file, value) in [
        ("layout-1.ttf", -66.0),
        ("layout-1-repacked.ttf", -66.0),
        ("layout-2.ttf", -60.0),
    ] {
        let pairs = [['T', 'o'], ['T', 'x'], ['o', 'T']];
        assert_eq!(
            pairs.map(|pair| kerning(&open(file), pair)),
            [value, 0.0, 0.0],
            "{file}"
        );
    }
    let pairs = [['A', 'A'], ['A', 'B'], ['B', 'B'], ['B', 'A']];
    assert_eq!(
        pairs.map(|pair| kerning(&open("unsorted-kerning.ttf"), pair)),
        [-10.0, -20.0, -40.0, -30.0]
    );
    assert_eq!(
        libertinus().kerning(GlyphId(40), GlyphId(65000)),
        FontUnits(0.0)
    );
}

#[test]
fn decorations_are_those_of_the_tables() {
    let metrics = dejavu_sans().metrics();
    let lines = [metrics.underline, metrics.strikeout]
        .map(|line| line.map(|line| [line.top.0, line.thickness.0]));
    assert_eq!(lines, [Some([-130.0, 90.0]), Some([530.0, 102.0])]);
    assert_eq!(open("plain.ttf").metrics().strikeout, None);
}

#[cfg(all(feature = "shaping", feature = "hinting"))]
mod text {
    use arcglyph_font::text::{LayoutOptions, layout};
    use arcglyph_font::{Hinting, Pixels, PixelsPerEm};

    use super::*;

    #[test]
    fn pair_kerning_is_the_shapers() {
        for font in [dejavu_sans(), libertinus()] {
            let em = PixelsPerEm(font.units_per_em().into());
            let options = LayoutOptions::new(em).with_features("-liga,-calt,-ccmp");
            let (letters, mut kerned) = ("AVTLPYWaeorvyf.,-é", 0);
            for (first, second) in letters
                .chars()
                .flat_map(|a| letters.chars().map(move |b| (a, b)))
            {
                let text = layout(&font, &format!("{first}{second}"), &options).unwrap();
                let [left, right] = [0, 1].map(|place| text.glyphs()[place]);
                let kerning = font.kerning(left.id(), right.id());
                assert_eq!(
                    left.advance().0 as f32,
                    (font.advance(left.id()) + kerning).0,
                    "{first}{second}"
                );
                kerned += usize::from(kerning != FontUnits(0.0));
            }
            assert!(kerned > 80, "{kerned}");
        }
    }

    #[test]
    fn clusters_count_bytes_of_the_callers_text_however_it_is_spelled() {
        let clusters = |text| {
            let text =
                layout(&dejavu_sans(), text, &LayoutOptions::new(PixelsPerEm(10.0))).unwrap();
            text.glyphs()
                .iter()
                .map(|glyph| glyph.cluster())
                .collect::<Vec<_>>()
        };
        assert_eq!(
            clusters("e\u{301}a\r\nfix\u{2028}\té"),
            [0, 3, 6, 8, 12, 13]
        );
        assert_eq!(clusters("q\u{323}\u{307}\u{2126}b"), [0, 0, 0, 5, 8]);
        assert_eq!(clusters("a אב"), [0, 1, 4, 2]);
    }

    #[test]
    fn advances_add_up_to_their_line() {
        let options = LayoutOptions::new(PixelsPerEm(13.0)).with_width(Pixels(50.0));
        let text = layout(&dejavu_sans(), "AVATAR Today", &options).unwrap();
        for line in text.lines() {
            let advances = text.glyphs()[line.glyph_range()]
                .iter()
                .map(|glyph| glyph.advance());
            assert_eq!(advances.sum::<Pixels>(), line.advance());
        }
    }

    #[test]
    fn hinted_text_has_the_same_gap_after_every_copy_of_a_letter() {
        let (font, size) = (dejavu_sans(), PixelsPerEm(11.0));
        let gaps = |hinting, is_one_bit| {
            let options = LayoutOptions::new(size)
                .with_hinting(hinting)
                .with_one_bit_pixels(is_one_bit);
            let text = layout(&font, "nnnnnnnnnnnnnnnnnnnnnnnn", &options).unwrap();
            let gaps = text
                .glyphs()
                .windows(2)
                .map(|pair| (pair[1].x().round() - pair[0].x().round()).0 as i32);
            gaps.collect::<HashSet<_>>()
        };
        assert_eq!(
            [Hinting::None, Hinting::Light].map(|hinting| gaps(hinting, false).len()),
            [2, 2]
        );
        for hinting in [Hinting::None, Hinting::Font, Hinting::Auto] {
            assert_eq!(gaps(hinting, true).len(), 1);
        }
        let advance = font
            .hinted_advance(font.glyph_for('n').unwrap(), size, Hinting::Auto)
            .unwrap();
        assert_eq!(gaps(Hinting::Auto, false), [advance.0 as i32].into());
    }

    #[test]
    fn light_hinting_moves_points_only_vertically() {
        for font in [dejavu_sans(), libertinus()] {
            let (glyph, size) = (font.glyph_for('x').unwrap(), PixelsPerEm(13.0));
            let [plain, light] = [Hinting::None, Hinting::Light].map(|hinting| {
                arcglyph_font::internal::bounds(&font.hinted_outline(glyph, size, hinting).unwrap())
                    .unwrap()
            });
            assert!(
                (plain.min.x - light.min.x)
                    .abs()
                    .max((plain.max.x - light.max.x).abs())
                    < 0.02
            );
            assert!(
                (light.max.y - light.max.y.round()).abs() < 0.02
                    && (plain.max.y - light.max.y).abs() > 0.05
            );
        }
    }

    #[test]
    fn options_are_keys() {
        let options = |size| LayoutOptions::new(PixelsPerEm(size));
        let all = [
            options(9.0),
            options(9.0).with_line_space(Pixels(-0.0)),
            options(f32::NAN),
            options(f32::NAN),
            options(9.0).with_language("tr"),
        ];
        assert_eq!(HashSet::from(all).len(), 3);
    }
}
