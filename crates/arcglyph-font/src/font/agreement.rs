//! Holds the readers of glyphs equal: ttf-parser, read-fonts, and the direct ones.

use alloc::vec::Vec;

use arcglyph_core::lanes::widest_level;
use lyon_path::Path;

use super::draw::read_direct;
use super::{Font, OutlineScratch, draw};
use crate::GlyphId;
use crate::basics::{Basics, by_read_fonts};
use crate::outline::Points;
use crate::path_pen::PathPen;
use crate::pen::Pen;
use crate::segments::Segments;

/// Asserts that both readers give the same path for each glyph that ttf-parser is trusted with,
/// and counts those glyphs.
fn compare_readers(font: &Font<'_>) -> usize {
    let Some(table) = font.tables().outlines.truetype() else {
        return 0;
    };
    let events = |path: Path| path.iter().collect::<Vec<_>>();
    let compared = font.glyph_ids().filter(|&glyph| {
        let (mut first, mut second) = (PathPen::default(), PathPen::default());
        let basics = &font.tables().basics;
        if !table.draw_ordinary(basics, glyph, &mut first) {
            return false;
        }
        table
            .draw_any(
                basics,
                glyph,
                font.variation(),
                &mut Points::default(),
                &mut second,
            )
            .unwrap();
        assert_eq!(
            events(first.finish()),
            events(second.finish()),
            "{font:?} {glyph}"
        );
        true
    });
    compared.count()
}

/// Asserts that each glyph that a direct reader takes is the same through a pen, and counts those.
fn compare_direct(font: &Font<'_>) -> usize {
    let (mut scratch, mut direct, mut drawn) = (
        OutlineScratch::default(),
        Segments::default(),
        Segments::default(),
    );
    let contours = |segments: &Segments| {
        let curves: Vec<_> = segments.iter().collect();
        let contours = curves.chunk_by(|_, next| !next.starts_contour);
        let moving = contours.map(|contour| {
            let curves = contour.iter().map(|segment| segment.curve);
            curves
                .filter(|curve| curve.length_bound() > 0.01)
                .collect::<Vec<_>>()
        });
        moving
            .filter(|contour| !contour.is_empty())
            .collect::<Vec<_>>()
    };
    let compared = font.glyph_ids().filter(|&glyph| {
        direct.clear();
        if !read_direct(widest_level(), font, glyph, &mut scratch, &mut direct) {
            return false;
        }
        drawn.clear();
        draw(font, glyph, &mut scratch, &mut drawn)
            .unwrap_or_else(|error| panic!("{font:?}: {error}"));
        drawn.close();
        let (direct, drawn) = (contours(&direct), contours(&drawn));
        assert_eq!(direct.len(), drawn.len(), "{font:?} {glyph}");
        for (direct, drawn) in direct.iter().zip(&drawn) {
            // A contour that starts off the curve may be entered one curve sooner.
            let agree_from = |first: usize| {
                let pairs = direct.iter().cycle().skip(first).zip(drawn);
                let mut points =
                    pairs.flat_map(|(a, b)| a.cubic_points().into_iter().zip(b.cubic_points()));
                direct.len() == drawn.len() && points.all(|(a, b)| a.distance(b) < 0.01)
            };
            assert!(
                agree_from(0) || agree_from(1),
                "{font:?} {glyph}\n{direct:?}\n{drawn:?}"
            );
        }
        true
    });
    compared.count()
}

/// Passes `visit` the small test fonts with a few bytes changed, by default and at the ends of their axes.
fn each_damaged_font(mut visit: impl FnMut(&Font<'_>)) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/fonts");
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut dice = fastrand::Rng::with_seed(15);
    let files = paths.into_iter().map(|path| std::fs::read(path).unwrap());
    for sound in files.filter(|bytes| bytes.len() < 8000) {
        for round in 0..60 {
            let mut bytes = sound.clone();
            for _ in 0..round % 6 {
                let at = dice.usize(..bytes.len());
                bytes[at] = [dice.u8(..), bytes[at] ^ 1 << dice.u8(..8)][dice.usize(..2)];
            }
            let Some(font) = Font::from_slice(&bytes, 0)
                .ok()
                .filter(|font| font.glyph_count() < 100)
            else {
                continue;
            };
            visit(&font);
            let ends: Vec<_> = font
                .axes()
                .iter()
                .map(|axis| (axis.tag(), *axis.range().end()))
                .collect();
            font.at_location(&ends)
                .iter()
                .filter(|_| !ends.is_empty())
                .for_each(&mut visit);
        }
    }
}

#[test]
fn the_readers_agree_on_dejavu() {
    for data in [dejavu::sans::regular(), dejavu::serif::bold_italic()] {
        assert!(compare_readers(&Font::from_slice(data, 0).unwrap()) > 1500);
    }
}

/// Asserts that read-fonts has the header tables as ttf-parser does.
fn compare_basics(font: &Font<'_>) {
    let first = &font.tables().basics;
    let second = by_read_fonts::Basics::parse(&font.tables().raw).unwrap();
    assert_eq!(
        (
            first.units_per_em(),
            first.glyph_count(),
            first.has_advances()
        ),
        (
            second.units_per_em(),
            second.glyph_count(),
            second.has_advances()
        )
    );
    for glyph in (0..=font.glyph_count()).map(GlyphId) {
        assert_eq!(
            (first.advance(glyph), first.left_bearing(glyph)),
            (second.advance(glyph), second.left_bearing(glyph)),
            "{font:?} {glyph}"
        );
    }
}

#[test]
fn the_header_tables_are_the_same_without_ttf_parser() {
    each_damaged_font(compare_basics);
    for data in typst_assets::fonts().chain([dejavu::sans::regular()]) {
        let font = Font::from_slice(data, 0).unwrap();
        compare_basics(&font);
        let second = by_read_fonts::Basics::parse(&font.tables().raw).unwrap();
        assert_eq!(font.tables().basics.feature_tags(), second.feature_tags());
    }
}

#[test]
fn both_readers_refuse_the_same_header_tables() {
    let sound = include_bytes!("../../../../testdata/fonts/plain.ttf");
    let mut refused = 0;
    for (at, byte) in (0..sound.len()).flat_map(|at| [0, 3, 0xFF].map(|byte| (at, byte))) {
        let mut bytes = sound.to_vec();
        bytes[at] = byte;
        if let Ok(font) = read_fonts::FontRef::new(&bytes) {
            let error = Basics::parse(&font).err();
            assert_eq!(error, by_read_fonts::Basics::parse(&font).err(), "{at}");
            refused += usize::from(error.is_some());
        }
    }
    assert!(refused > 50, "{refused}");
}

#[test]
fn the_direct_readers_take_nearly_every_glyph_of_real_fonts() {
    let cff = typst_assets::fonts().next().unwrap();
    for data in [dejavu::sans::regular(), dejavu::serif::bold_italic(), cff] {
        let font = Font::from_slice(data, 0).unwrap();
        let taken = compare_direct(&font);
        assert!(
            taken * 100 > usize::from(font.glyph_count()) * 95,
            "{font:?}: {taken}"
        );
    }
}

#[test]
fn the_direct_readers_take_no_odd_or_damaged_glyph_wrongly() {
    let mut taken = 0;
    each_damaged_font(|font| taken += compare_direct(font));
    assert!(taken > 3000, "{taken}");
}

#[test]
#[cfg(feature = "hinting")]
fn a_damaged_glyph_fails_alike_with_hints() {
    let mut failed = 0;
    each_damaged_font(|font| {
        for glyph in font.glyph_ids().take(12) {
            if let Err(error) = font.outline(glyph) {
                let hinted =
                    font.hinted_outline(glyph, crate::PixelsPerEm(13.0), crate::Hinting::Font);
                assert_eq!(hinted.err(), Some(error), "{font:?} {glyph}");
                failed += 1;
            }
        }
    });
    assert!(failed > 300, "{failed}");
}

#[test]
#[ignore = "reads the fonts in ARCGLYPH_FONTS, a list of paths separated as in PATH"]
fn the_readers_agree_on_listed_fonts() {
    let paths = std::env::var_os("ARCGLYPH_FONTS").expect("ARCGLYPH_FONTS is set");
    let (mut all, mut simple, mut direct) = (0, 0, 0);
    for path in std::env::split_paths(&paths) {
        let font = Font::from_owned(std::fs::read(path).unwrap(), 0).unwrap();
        all += usize::from(font.glyph_count());
        compare_basics(&font);
        simple += compare_readers(&font);
        direct += compare_direct(&font);
    }
    std::println!(
        "Of {all} glyphs, {simple} agree with ttf-parser and {direct} with the direct readers"
    );
    assert!(direct > 0);
}
