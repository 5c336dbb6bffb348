//! The page as a list of positioned glyphs.

use std::io::Write;

use anyhow::Result;
use serde::Serialize;

use super::Page;

#[derive(Serialize)]
struct Text<'a> {
    glyphs: Vec<Glyph<'a>>,
}

#[derive(Serialize)]
struct Glyph<'a> {
    id: u16,
    name: Option<&'a str>,
    x: f64,
    y: f64,
    advance: f64,
    /// Where its characters begin in the text, in bytes of UTF-8.
    cluster: usize,
    line: usize,
    font_size: f32,
    /// Which of the fallback fonts, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    fallback: Option<u16>,
}

impl Page {
    /// Writes each glyph's id and position, without the labels of a waterfall.
    pub fn write_json(&self, out: &mut dyn Write) -> Result<()> {
        let mut glyphs = Vec::new();
        for block in self.blocks.iter().filter(|block| !block.is_label) {
            for (number, line) in block.layout.lines().iter().enumerate() {
                glyphs.extend(
                    block.layout.glyphs()[line.glyph_range()]
                        .iter()
                        .map(|glyph| Glyph {
                            id: glyph.id().0,
                            name: block.font_of(glyph).glyph_name(glyph.id()),
                            fallback: Some(glyph.font_index()).filter(|&index| index > 0),
                            x: glyph.x().0 + block.shift.x,
                            y: glyph.y().0 + block.shift.y,
                            advance: glyph.advance().0,
                            cluster: glyph.cluster(),
                            line: number,
                            font_size: block.options.size().0,
                        }),
                );
            }
        }
        serde_json::to_writer(&mut *out, &Text { glyphs })?;
        Ok(writeln!(out)?)
    }
}
