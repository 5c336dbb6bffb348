use arcglyph::{
    Bitmap, Font, GlyphId, Pixels, PixelsPerEm, PreparedOutline, Rasterizer, RenderOptions,
};
use fearless_simd::Level;

use super::{Contestant, Mode, Picture};
use crate::Result;
use crate::fonts::Subject;

pub struct Ours {
    font: Font<'static>,
    glyphs: Vec<GlyphId>,
    options: RenderOptions,
    prepared: Vec<PreparedOutline>,
    rasterizer: Rasterizer,
    bitmap: Bitmap,
}

impl Ours {
    pub fn new(subject: &Subject, size: f32, level: Level) -> Result<Self> {
        let (font, glyphs) = (subject.font.clone(), subject.glyphs.clone());
        let (mut rasterizer, options) = (
            Rasterizer::with_level(level),
            RenderOptions::new(PixelsPerEm(size)),
        );
        let prepared = glyphs
            .iter()
            .map(|&glyph| rasterizer.prepare(&font, glyph, &options));
        let prepared = prepared.collect::<Result<_, _>>()?;
        Ok(Self {
            font,
            glyphs,
            options,
            prepared,
            rasterizer,
            bitmap: Bitmap::default(),
        })
    }
}

impl Contestant for Ours {
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        let Self {
            rasterizer, bitmap, ..
        } = self;
        match mode {
            Mode::Cold => {
                rasterizer.render_into(&self.font, self.glyphs[index], &self.options, bitmap)
            }
            Mode::Warm => {
                rasterizer.draw_into(&self.prepared[index], Pixels(0.0), Pixels(0.0), bitmap)
            }
        }
        .expect("the glyph was prepared without error");
        Picture {
            left: bitmap.left(),
            top: bitmap.top(),
            width: bitmap.width() as usize,
            bytes: bitmap.data(),
        }
    }
}
