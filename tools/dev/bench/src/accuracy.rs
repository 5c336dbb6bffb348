//! The worst pixel of each quality, on any fonts, at the small sizes where edges crowd a pixel.

use std::path::PathBuf;

use arcglyph::{Font, Pixels, PixelsPerEm, Quality, Rasterizer, RenderOptions};
use arcglyph_reference::{Truth, polygons};

use crate::Result;
use crate::timing::table;

const SIZES: [f32; 6] = [3.0, 6.0, 9.0, 12.0, 16.0, 32.0];
const QUALITIES: [Quality; 3] = [Quality::Draft, Quality::Normal, Quality::Exact];
const GLYPHS_PER_FONT: usize = 200;

pub fn run(paths: &[PathBuf]) -> Result<()> {
    let (mut dice, mut rasterizer) = (fastrand::Rng::with_seed(0), Rasterizer::new());
    let mut worst = SIZES.map(|_| QUALITIES.map(|_| (0.0, String::new())));
    let mut count = 0;
    for path in paths {
        let font = Font::from_owned(std::fs::read(path)?, 0)?;
        for glyph in dice.choose_multiple(font.glyph_ids(), GLYPHS_PER_FONT) {
            let outline = font.outline(glyph)?;
            count += 1;
            for (size, worst) in SIZES.into_iter().zip(&mut worst) {
                let (scale, right, up) = (
                    f64::from(size) / f64::from(font.units_per_em()),
                    dice.f64(),
                    dice.f64(),
                );
                let truth = Truth::non_zero(&polygons(&outline, |[x, y]| {
                    [x * scale + right, y * scale + up]
                }));
                let options =
                    RenderOptions::new(PixelsPerEm(size)).with_offset(Pixels(right), Pixels(up));
                for (quality, worst) in QUALITIES.into_iter().zip(worst) {
                    let bitmap = rasterizer.render(&font, glyph, &options.with_quality(quality))?;
                    let error = truth.worst_pixel(
                        bitmap.left(),
                        bitmap.top(),
                        bitmap.width() as usize,
                        bitmap.data(),
                    );
                    if error > worst.0 {
                        *worst = (error, format!("{} {glyph}", font.family_name()));
                    }
                }
            }
        }
    }
    let title = format!(
        "Worst pixel of {count} glyphs from {} fonts (and its glyph)",
        paths.len()
    );
    table(&title, &["px", "draft", "normal", "exact"]);
    for (size, worst) in SIZES.into_iter().zip(worst) {
        let cells = worst.map(|(error, glyph)| format!("{error:.2} ({glyph})"));
        println!("| {size} | {} |", cells.join(" | "));
    }
    Ok(())
}
