use arcglyph::GlyphId;
use fontdue::{Font, FontSettings};

use super::{Contestant, Mode, Picture};
use crate::Result;
use crate::fonts::Subject;

pub struct Fontdue {
    font: Font,
    size: f32,
    glyphs: Vec<GlyphId>,
    bytes: Vec<u8>,
}

impl Fontdue {
    pub fn new(subject: &Subject, size: f32) -> Result<Self> {
        let settings = FontSettings {
            scale: size,
            // Or it leaves out the glyphs that have no character.
            load_substitutions: true,
            ..FontSettings::default()
        };
        let font = Font::from_bytes(subject.bytes, settings)?;
        Ok(Self {
            font,
            size,
            glyphs: subject.glyphs.clone(),
            bytes: Vec::new(),
        })
    }
}

impl Contestant for Fontdue {
    /// It flattens every glyph as it opens a font, so it is never cold.
    fn takes(&self, mode: Mode) -> bool {
        mode == Mode::Warm
    }

    fn draw(&mut self, _: Mode, index: usize) -> Picture<'_> {
        let metrics;
        (metrics, self.bytes) = self.font.rasterize_indexed(self.glyphs[index].0, self.size);
        let top = i64::from(metrics.ymin) + metrics.height as i64;
        Picture {
            left: metrics.xmin.into(),
            top,
            width: metrics.width,
            bytes: &self.bytes,
        }
    }
}
