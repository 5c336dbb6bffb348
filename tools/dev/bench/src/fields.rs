//! Signed distance fields, beside FreeType's.

use std::hint::black_box;
use std::time::Duration;

use arcglyph::{Pixels, PixelsPerEm, Rasterizer, RenderOptions};
use arcglyph_reference::{polygons, signed_distance};
use fearless_simd::Level;
use freetype_sys::FT_RENDER_MODE_SDF;

use crate::Result;
use crate::contestants::Picture;
use crate::contestants::freetype::Library;
use crate::fonts::Fonts;
use crate::timing::{race, table};

const SIZE: f32 = 32.0;
/// FreeType's default.
const SPREAD: f64 = 8.0;

pub fn run(fonts: &Fonts, level: Level) -> Result<()> {
    let title = "Distance fields at 32 px with a spread of 8: µs per glyph (worst level)";
    table(title, &["font", "arcglyph", "FreeType", "speed"]);
    let (mut rasterizer, options) = (
        Rasterizer::with_level(level),
        RenderOptions::new(PixelsPerEm(SIZE)),
    );
    for subject in fonts.of_each_format() {
        let font = &subject.font;
        let glyphs = subject.sample(20);
        let mut face = Library::new().open(subject.bytes, None, SIZE);
        let mut ours = |glyph| rasterizer.distance_field(font, glyph, &options, Pixels(SPREAD));
        let seconds = race(2, Duration::from_millis(500), |entrant, _| {
            for &glyph in &glyphs {
                match entrant {
                    0 => _ = black_box(ours(glyph)),
                    _ => _ = black_box(face.render(glyph, FT_RENDER_MODE_SDF)),
                }
            }
        });

        let scale = f64::from(SIZE) / f64::from(font.units_per_em());
        let mut worst = [0.0f64; 2];
        for &glyph in &glyphs {
            let outline = polygons(&font.outline(glyph)?, |point| {
                point.map(|value| value * scale)
            });
            let distance = signed_distance(&outline);
            let field = ours(glyph)?;
            let field = Picture {
                left: field.left(),
                top: field.top(),
                width: field.width() as usize,
                bytes: field.data(),
            };
            for (worst, picture) in worst
                .iter_mut()
                .zip([field, face.render(glyph, FT_RENDER_MODE_SDF)])
            {
                for (index, &byte) in picture.bytes.iter().enumerate() {
                    let x = (picture.left + (index % picture.width) as i64) as f64 + 0.5;
                    let y = (picture.top - (index / picture.width) as i64) as f64 - 0.5;
                    let truth = (128.0 + 128.0 * distance([x, y]) / SPREAD).clamp(0.0, 255.0);
                    *worst = worst.max((truth - f64::from(byte)).abs());
                }
            }
        }
        let [ours, theirs] = [0, 1].map(|entrant| seconds[entrant] * 1e6 / glyphs.len() as f64);
        println!(
            "| {} | {ours:.1} ({:.1}) | {theirs:.0} ({:.1}) | {:.0} |",
            subject.name,
            worst[0],
            worst[1],
            theirs / ours
        );
    }
    Ok(())
}
