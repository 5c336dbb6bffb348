//! Labels, as text that a reader can search. Their glyphs are embedded as Type 3 fonts, which are
//! plain paths.

use std::collections::HashMap;

use anyhow::Result;
use arcglyph::{Affine, GlyphId};
use kurbo::{Point, Shape};
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Ref, Str};
use unicode_normalization::UnicodeNormalization;

use super::{Document, Objects, number, pdf_rect, trace};
use crate::drawing::lettering::{self, FONT};
use crate::drawing::{Anchor, mapped_path};
use crate::{Catalog, Color};

/// A Type 3 font has codes of one byte.
const FONT_LENGTH: usize = 256;

/// The usual units to the em, as readers guess a Type 3 font's size from its widths.
const EM: f64 = 1000.0;

fn scale() -> f64 {
    EM / f64::from(FONT.units_per_em())
}

fn width(glyph: GlyphId) -> f64 {
    f64::from(FONT.advance(glyph).0) * scale()
}

/// The built-in font's glyphs that are used, in the order of their codes.
#[derive(Default)]
pub(super) struct Labels {
    glyphs: Vec<GlyphId>,
    codes: HashMap<GlyphId, usize>,
}

impl Document {
    /// Sets one line, with `at` on its baseline.
    pub(crate) fn label(
        &mut self,
        text: &str,
        at: Point,
        size: f64,
        anchor: Anchor,
        color: Color,
    ) -> Result<()> {
        let line = lettering::set(text, size)?;
        let left = at.x - anchor.share_before() * line.bounds().width();
        self.with_paint(color, |document| {
            let (labels, content) = (
                &mut document.labels,
                &mut document.pages[document.current].content,
            );
            let coded = Vec::from_iter(
                line.glyphs()
                    .iter()
                    .map(|glyph| (labels.code_for(glyph.id()), glyph)),
            );
            content.begin_text();
            // Readers find words more surely in a run than among single glyphs.
            for run in
                coded.chunk_by(|a, b| (a.0 / FONT_LENGTH, a.1.y()) == (b.0 / FONT_LENGTH, b.1.y()))
            {
                let (code, first) = run[0];
                content.set_font(
                    Name(format!("F{}", code / FONT_LENGTH).as_bytes()),
                    number(size),
                );
                content.set_text_matrix([
                    1.0,
                    0.0,
                    0.0,
                    -1.0,
                    number(left + first.x().0),
                    number(at.y - first.y().0),
                ]);
                let (mut operation, mut pen) = (content.show_positioned(), first.x().0 * EM / size);
                let mut items = operation.items();
                for &(code, glyph) in run {
                    let setback = (pen - glyph.x().0 * EM / size).round();
                    if setback != 0.0 {
                        items.adjust(setback as f32);
                    }
                    items.show(Str(&[code as u8]));
                    pen += width(glyph.id()) - setback;
                }
            }
            content.end_text();
        });
        Ok(())
    }
}

impl Labels {
    fn code_for(&mut self, glyph: GlyphId) -> usize {
        *self.codes.entry(glyph).or_insert_with(|| {
            self.glyphs.push(glyph);
            self.glyphs.len() - 1
        })
    }
    /// Writes the fonts, and gives each one's name and object.
    pub fn write(&self, objects: &mut Objects) -> Result<Vec<(String, Ref)>> {
        let (scale, catalog) = (scale(), Catalog::new(&FONT));
        let mut fonts = Vec::new();
        for (place, glyphs) in self.glyphs.chunks(FONT_LENGTH).enumerate() {
            let system = SystemInfo {
                registry: Str(b"Adobe"),
                ordering: Str(b"UCS"),
                supplement: 0,
            };
            let mut characters = UnicodeCmap::<u8>::new(Name(b"Labels"), system);
            let (mut procedures, mut widths, mut all) = (Vec::new(), Vec::new(), kurbo::Rect::ZERO);
            for (code, &glyph) in glyphs.iter().enumerate() {
                let path = mapped_path(Affine::scale(scale, scale), &FONT.outline(glyph)?);
                let (area, width) = (path.bounding_box().expand(), number(width(glyph)));
                let mut content = Content::new();
                content.start_shape_glyph(
                    width,
                    number(area.x0),
                    number(area.y0),
                    number(area.x1),
                    number(area.y1),
                );
                if !path.is_empty() {
                    trace(&mut content, &path);
                    content.fill_nonzero();
                }
                procedures.push((format!("g{code}"), objects.stream(&content.finish())));
                widths.push(width);
                all = all.union(area);
                // A search for "fi" must find the ligature.
                if let Some(character) = catalog.character(glyph) {
                    characters.pair_with_multiple(code as u8, [character].into_iter().nfkc());
                }
            }
            let (characters, id) = (objects.stream(&characters.finish()), objects.next.bump());
            let names = || procedures.iter().map(|(name, _)| Name(name.as_bytes()));
            let mut font = objects.pdf.type3_font(id);
            font.bbox(pdf_rect(all))
                .matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]);
            font.first_char(0)
                .last_char((glyphs.len() - 1) as u8)
                .widths(widths)
                .to_unicode(characters);
            font.char_procs()
                .pairs(names().zip(procedures.iter().map(|&(_, id)| id)));
            font.encoding_custom().differences().consecutive(0, names());
            font.finish();
            fonts.push((format!("F{place}"), id));
        }
        Ok(fonts)
    }
}
