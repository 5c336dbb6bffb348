//! Compares hinted outlines with FreeType's.
//!
//! The distance between two outlines is the farthest that a point of either, on or off the curve,
//! lies from the nearest point of the other.

use std::path::PathBuf;

use arcglyph::geometry::Point;
use arcglyph::internal::contours;
use arcglyph::{Font, Hinting, PixelsPerEm};
use freetype_sys::{FT_LOAD_FORCE_AUTOHINT, FT_LOAD_NO_AUTOHINT};

use crate::Result;
use crate::contestants::freetype::Library;

const SIZES: [u8; 5] = [9, 12, 16, 24, 48];
const LAST_CHARACTER: char = '\u{17F}';

/// Both round to 64ths of a pixel, and a midpoint between two controls may be rounded either way.
const SAME: f64 = 1.0 / 64.0;

pub fn run(paths: &[PathBuf]) -> Result<()> {
    let library = Library::new();
    println!(
        "| font | hinting | outlines | within 1/64 px | mean distance | worst | worst unhinted |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for path in paths {
        let bytes: &[u8] = std::fs::read(path)?.leak();
        let font = Font::from_owned(bytes, 0)?;
        for (hinting, flags) in [
            (Hinting::Font, FT_LOAD_NO_AUTOHINT),
            (Hinting::Auto, FT_LOAD_FORCE_AUTOHINT),
            (Hinting::Light, freetype_sys::FT_LOAD_TARGET_LIGHT),
        ] {
            let hinted = distances(&font, hinting, (&library, bytes), flags)?;
            // The same measure without our hinting shows how much hinting moves.
            let unhinted = distances(&font, Hinting::None, (&library, bytes), flags)?;
            let count = hinted.len() as f64;
            let same = hinted.iter().filter(|&&distance| distance <= SAME).count() as f64;
            println!(
                "| {} | {hinting:?} | {count} | {:.1}% | {:.3} px | {:.2} px | {:.2} px |",
                font.family_name(),
                100.0 * same / count,
                hinted.iter().sum::<f64>() / count,
                hinted.into_iter().fold(0.0, f64::max),
                unhinted.into_iter().fold(0.0, f64::max),
            );
        }
    }
    Ok(())
}

/// The distance for each glyph at each size.
fn distances(
    font: &Font<'_>,
    hinting: Hinting,
    (library, bytes): (&Library, &'static [u8]),
    flags: i32,
) -> Result<Vec<f64>> {
    let mut distances = Vec::new();
    for size in SIZES {
        let mut face = library.open(bytes, None, size.into());
        for (_, glyph) in font
            .characters()
            .take_while(|entry| entry.0 <= LAST_CHARACTER)
        {
            let outline = font.hinted_outline(glyph, PixelsPerEm(size.into()), hinting)?;
            let segments = contours(&outline).concat();
            let ours: Vec<_> = segments
                .iter()
                .flat_map(|segment| segment.points())
                .copied()
                .collect();
            let theirs = face.outline_points(glyph, flags);
            if !ours.is_empty() || !theirs.is_empty() {
                distances.push(farthest(&ours, &theirs).max(farthest(&theirs, &ours)));
            }
        }
    }
    Ok(distances)
}

fn farthest(from: &[Point], to: &[Point]) -> f64 {
    let nearest = |a: &Point| {
        to.iter()
            .map(|b| a.distance(*b))
            .fold(f64::INFINITY, f64::min)
    };
    from.iter().map(nearest).fold(0.0, f64::max)
}
