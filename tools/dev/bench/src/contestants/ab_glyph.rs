use ab_glyph::{Font, FontRef, Glyph, GlyphId, OutlinedGlyph, VariableFont};

use super::{Contestant, Mode, Picture};
use crate::Result;
use crate::fonts::Subject;

pub struct AbGlyph {
    font: FontRef<'static>,
    glyphs: Vec<Glyph>,
    prepared: Vec<OutlinedGlyph>,
    bytes: Vec<u8>,
}

impl AbGlyph {
    pub fn new(subject: &Subject, size: f32) -> Result<Self> {
        let mut font = FontRef::try_from_slice_and_index(subject.bytes, 0)?;
        if let Some(weight) = subject.weight {
            font.set_variation(b"wght", weight);
        }
        // Its scale is the height of a line, not of the em.
        let scale = size * font.height_unscaled() / f32::from(subject.font.units_per_em());
        let glyphs: Vec<_> = subject
            .glyphs
            .iter()
            .map(|glyph| GlyphId(glyph.0).with_scale(scale))
            .collect();
        let prepared: Option<_> = glyphs
            .iter()
            .map(|glyph| font.outline_glyph(glyph.clone()))
            .collect();
        let prepared = prepared.ok_or("ab_glyph cannot read a glyph")?;
        Ok(Self {
            font,
            glyphs,
            prepared,
            bytes: Vec::new(),
        })
    }
}

impl Contestant for AbGlyph {
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        let fresh;
        let outline = if mode == Mode::Cold {
            fresh = self
                .font
                .outline_glyph(self.glyphs[index].clone())
                .expect("it was read before");
            &fresh
        } else {
            &self.prepared[index]
        };
        let bounds = outline.px_bounds();
        let (width, height) = (bounds.width() as usize, bounds.height() as usize);
        self.bytes.resize(width * height, 0);
        let bytes = &mut self.bytes[..];
        outline.draw(|x, y, coverage| {
            bytes[y as usize * width + x as usize] = (coverage * 255.0 + 0.5) as u8
        });
        Picture {
            left: bounds.min.x as i64,
            top: -bounds.min.y as i64,
            width,
            bytes,
        }
    }
}
