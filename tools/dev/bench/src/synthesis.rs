//! Synthetic bold and strokes, beside swash's, which are not exact.

use std::hint::black_box;
use std::time::Duration;

use arcglyph::shapes::Synthesis;
use arcglyph::{Bitmap, Ems, PixelsPerEm, Rasterizer, RenderOptions};
use fearless_simd::Level;
use swash::scale::{Render, ScaleContext, Source};
use swash::zeno::Stroke;

use crate::Result;
use crate::fonts::Fonts;
use crate::timing::{race, table};

const SIZE: f32 = 32.0;
const WEIGHT: Ems = Ems(0.04);

pub fn run(fonts: &Fonts, level: Level) -> Result<()> {
    table(
        "Synthetic styles at 32 px: µs per glyph",
        &["font", "bold", "swash", "stroked", "swash"],
    );
    let (mut rasterizer, options) = (
        Rasterizer::with_level(level),
        RenderOptions::new(PixelsPerEm(SIZE)),
    );
    let (mut context, mut bitmap) = (ScaleContext::new(), Bitmap::default());
    for subject in fonts.of_each_format() {
        let glyphs = subject.sample(100);
        let ours = [
            Synthesis::new()
                .with_bold(WEIGHT, WEIGHT)
                .apply(&subject.font)?,
            Synthesis::new().with_stroke(WEIGHT).apply(&subject.font)?,
        ];
        let face =
            swash::FontRef::from_index(subject.bytes, 0).ok_or("swash cannot open the font")?;
        let mut scaler = context.builder(face).size(SIZE).build();
        let mut theirs = [(); 2].map(|()| Render::new(&[Source::Outline]));
        theirs[0].embolden(WEIGHT.0 * SIZE / 2.0);
        theirs[1].style(Stroke::new(WEIGHT.0 * SIZE));
        let seconds = race(4, Duration::from_millis(500), |entrant, _| {
            for &glyph in &glyphs {
                match entrant % 2 {
                    0 => {
                        _ = black_box(rasterizer.render_into(
                            &ours[entrant / 2],
                            glyph,
                            &options,
                            &mut bitmap,
                        ))
                    }
                    _ => _ = black_box(theirs[entrant / 2].render(&mut scaler, glyph.0)),
                }
            }
        });
        let cells = seconds
            .iter()
            .map(|seconds| format!("{:.0}", seconds * 1e6 / glyphs.len() as f64));
        println!(
            "| {} | {} |",
            subject.name,
            Vec::from_iter(cells).join(" | ")
        );
    }
    Ok(())
}
