use arcglyph_font::{Container, Error, Font, FontUnits, GlyphId};

use crate::{DOT, STEM, assert_refused, bytes, dejavu_sans, mapped, open};

#[test]
fn a_face_reports_its_names_and_metrics() {
    let font = open("plain.ttf");
    assert_eq!(
        [font.family_name(), font.style_name()],
        ["Arc Test", "Regular"]
    );
    assert_eq!((font.glyph_count(), font.units_per_em()), (4, 1000));
    assert_eq!(font.metrics().ascender, FontUnits(800.0));
    assert_eq!(font.metrics().line_height(), FontUnits(1100.0));
    assert_eq!(font.advance(GlyphId(3)), FontUnits(600.0));
    assert_eq!(font.advance(GlyphId(4)), FontUnits(0.0));
    assert!(dejavu_sans().features().iter().any(|tag| tag == "liga"));
}

#[test]
fn a_collection_opens_at_any_face_and_lists_them() {
    let data = bytes("collection.ttc");
    let second = Font::from_slice(&data, 1).unwrap();
    assert_eq!(second.container(), Container::Collection);
    assert_eq!((second.face_index(), second.face_count()), (1, 2));
    assert_eq!(mapped(&second, 'A'), DOT);
    assert_refused(
        Font::from_slice(&data, 2),
        "has 0 (Arc Test Regular), 1 (Arc Test Dot)",
    );
    assert_refused(Font::from_owned(bytes("plain.ttf"), 1), "no face 1");
}

#[test]
fn the_header_chooses_between_two_outline_tables() {
    let mut data = bytes("both-outlines.otf");
    assert_eq!(mapped(&Font::from_slice(&data, 0).unwrap(), 'A'), STEM);
    data[..4].copy_from_slice(b"true");
    assert_eq!(mapped(&Font::from_slice(&data, 0).unwrap(), 'A'), DOT);
}

#[test]
fn an_unsorted_table_directory_is_read() {
    assert_eq!(mapped(&open("unsorted.ttf"), 'A'), STEM);
}

#[test]
#[cfg(feature = "woff")]
fn web_fonts_are_unpacked() {
    for (file, container) in [
        ("plain.woff", Container::Woff),
        ("plain.woff2", Container::Woff2),
    ] {
        let font = open(file);
        assert_eq!(font.container(), container);
        assert_eq!(mapped(&font, 'A'), STEM);
    }
    assert_refused(
        Font::from_owned(bytes("oversize.woff"), 0),
        "unpacked size limit",
    );
    assert_refused(
        Font::from_owned(bytes("highly-packed.woff2"), 0),
        "over the WOFF2 compression limit of 100 to 1",
    );
}

#[test]
#[cfg(not(feature = "woff"))]
fn web_fonts_name_their_feature() {
    assert_refused(Font::from_owned(bytes("plain.woff"), 0), "feature \"woff\"");
}

#[test]
#[cfg(feature = "woff")]
fn the_last_of_65535_glyphs_is_mapped_and_drawn() {
    let font = open("65535-glyphs.woff");
    assert_eq!(font.glyph_ids().len(), 65535);
    assert_eq!(font.glyph_for('A'), Some(GlyphId(65534)));
    assert_eq!(mapped(&font, 'A'), STEM);
}

#[test]
fn what_is_not_an_outline_font_is_named() {
    assert_eq!(Font::from_slice(b"", 0).unwrap_err(), Error::Empty);
    for (data, words) in [
        (&b"\n<!DOCTYPE html><title>404</title>"[..], "HTML"),
        (b"version https://git-lfs.github.com/spec/v1", "Git LFS"),
        (b"%!PS-TrueTypeFont-1.0", "Type 42"),
        (
            &[&b"MZ"[..], &[0; 58], b"\x40\0\0\0NE"].concat(),
            "Windows bitmap font (.fon), which has no outlines",
        ),
        (b"MZ\x90\0", "Windows program"),
        (b"STARTFONT 2.1", "bitmap font"),
        (b"abc", "not a font"),
    ] {
        assert_refused(Font::from_slice(data, 0), words);
    }
}

#[test]
#[cfg(not(any(feature = "color-bitmaps", feature = "legacy")))]
fn bitmaps_and_type_1_name_their_features() {
    assert_refused(
        Font::from_owned(bytes("bitmaps-only.ttf"), 0),
        "\"color-bitmaps\"",
    );
    assert_refused(Font::from_owned(bytes("plain.pfb"), 0), "\"legacy\"");
}

#[test]
fn a_dfont_opens_at_any_face() {
    let data = bytes("plain.dfont");
    let faces = [0, 1].map(|index| Font::from_slice(&data, index).unwrap());
    assert_eq!(faces.each_ref().map(|face| mapped(face, 'A')), [STEM, DOT]);
    assert_eq!(
        (
            faces[1].container(),
            faces[1].face_count(),
            faces[1].face_index()
        ),
        (Container::Dfont, 2, 1)
    );
    assert_refused(Font::from_slice(&data, 2), "has 0 (Arc Test Regular), 1");
    assert_refused(Font::from_slice(&data[..data.len() - 1], 0), "truncated");
}

#[test]
fn a_file_cut_anywhere_is_refused_as_truncated() {
    let mut files = vec!["variable.ttf", "charstrings.otf"];
    if cfg!(feature = "woff") {
        files.extend(["plain.woff", "plain.woff2"]);
    }
    for data in files.into_iter().map(bytes) {
        // The last three bytes may be padding.
        for length in 4..data.len() - 3 {
            assert_refused(Font::from_slice(&data[..length], 0), "truncated");
        }
    }
}

#[test]
fn a_lost_table_or_an_absurd_count_is_named() {
    let find = |data: &[u8], tag: &str| data.windows(4).position(|w| w == tag.as_bytes()).unwrap();
    for tag in ["head", "hhea", "hmtx", "maxp", "loca"] {
        let mut data = bytes("plain.ttf");
        let record = find(&data, tag);
        data[record + 3] += 1;
        assert_refused(
            Font::from_owned(data, 0),
            &format!("{tag} table is missing"),
        );
    }

    let mut collection = bytes("collection.ttc");
    collection[8..12].fill(0xFF);
    assert_refused(Font::from_owned(collection, 0), "table directory");

    let mut variable = bytes("variable.ttf");
    let axis_count = find(&variable, "wght") - 8;
    variable[axis_count] = 0x20;
    assert_refused(Font::from_owned(variable, 0), "axis limit");
}

#[test]
fn damaged_bytes_end_in_an_outline_or_an_error() {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut drawn, mut refused) = (0, 0);
    for file in [
        "truetype.ttf",
        "variable.ttf",
        "variable.otf",
        "cid.otf",
        "color-bitmaps.ttf",
    ] {
        let original = bytes(file);
        for _ in 0..1000 {
            let mut data = original.clone();
            for _ in 0..4 {
                data[random.usize(..original.len())] = random.u8(..);
            }
            let Ok(font) = Font::from_slice(&data, 0) else {
                continue;
            };
            let font = font.at_instance("Semi Bold").unwrap_or(font);
            for glyph in font.glyph_ids().take(30) {
                assert!(font.advance(glyph).0 >= 0.0);
                match font.outline(glyph) {
                    Ok(_) => drawn += 1,
                    Err(_) => refused += 1,
                }
            }
        }
    }
    assert!(drawn > 1000 && refused > 1000, "{drawn} and {refused}");
}

#[test]
fn a_message_cannot_steer_the_terminal() {
    let message = open("plain.ttf")
        .at_instance("\x1b[2J\n")
        .unwrap_err()
        .to_string();
    assert!(message.contains(r"\u{1b}[2J\n"), "{message}");
}

#[test]
fn a_font_is_shared_between_threads() {
    let data = bytes("charstrings.otf");
    let font = Font::from_slice(&data, 0).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(mapped(&font, 'A'), STEM));
        }
    });
}
