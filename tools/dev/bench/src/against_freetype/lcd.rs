//! Compares LCD pixels with those of FreeType's default filter.

use std::collections::HashMap;
use std::path::PathBuf;

use arcglyph::{Font, PixelMode, PixelsPerEm, Rasterizer, RenderOptions};
use freetype_sys::{FT_RENDER_MODE_LCD, FT_RENDER_MODE_NORMAL, FT_Render_Mode};

use crate::Result;
use crate::contestants::Picture;
use crate::contestants::freetype::Library;

const SIZES: [u8; 5] = [9, 12, 16, 24, 48];

pub fn run(paths: &[PathBuf]) -> Result<()> {
    let library = Library::new();
    if !library.use_default_lcd_filter() {
        return Err(
            "this FreeType has no LCD filter; build with --no-default-features to use the system's"
                .into(),
        );
    }
    println!("| font | LCD: mean difference | worst | grey: mean difference | worst |");
    println!("|---|--:|--:|--:|--:|");
    for path in paths {
        let bytes: &[u8] = std::fs::read(path)?.leak();
        let font = Font::from_owned(bytes, 0)?;
        print!("| {} |", font.family_name());
        // Grey shows how much of the difference is not the filter's.
        for modes in [
            (PixelMode::LcdRgb, FT_RENDER_MODE_LCD),
            (PixelMode::Grey, FT_RENDER_MODE_NORMAL),
        ] {
            let differences = differences(&font, (&library, bytes), modes)?;
            let mean = differences.iter().sum::<i64>() as f64 / differences.len() as f64;
            print!(" {mean:.1} | {} |", differences.iter().max().unwrap_or(&0));
        }
        println!();
    }
    Ok(())
}

/// The difference at each byte that either inks, for printable ASCII at each size.
fn differences(
    font: &Font<'_>,
    (library, bytes): (&Library, &'static [u8]),
    (ours, theirs): (PixelMode, FT_Render_Mode),
) -> Result<Vec<i64>> {
    let (mut rasterizer, mut differences) = (Rasterizer::new(), Vec::new());
    let depth = ours.bytes_per_pixel();
    for size in SIZES {
        let mut face = library.open(bytes, None, size.into());
        let options = RenderOptions::new(PixelsPerEm(size.into())).with_mode(ours);
        for glyph in ('!'..='~').filter_map(|character| font.glyph_for(character)) {
            let bitmap = rasterizer.render(font, glyph, &options)?;
            let own = Picture {
                left: bitmap.left(),
                top: bitmap.top(),
                width: bitmap.width() as usize * depth,
                bytes: bitmap.data(),
            };
            let mut balance = HashMap::new();
            for (picture, sign) in [(own, 1), (face.render(glyph, theirs), -1)] {
                for (index, &ink) in picture
                    .bytes
                    .iter()
                    .enumerate()
                    .filter(|(_, ink)| **ink > 0)
                {
                    let column = picture.left * depth as i64 + (index % picture.width) as i64;
                    let row = picture.top - (index / picture.width) as i64;
                    *balance.entry((column, row)).or_insert(0) += sign * i64::from(ink);
                }
            }
            differences.extend(balance.into_values().map(i64::abs));
        }
    }
    Ok(differences)
}
