//! Labels, as text that a reader can search. Their glyphs are embedded as Type 3 fonts, which are
//! plain paths.

use std::collections::HashMap;

use anyhow::Result;
use arcglyph::{Affine, GlyphId};
use kurbo::{Point, Shape};
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Ref, Str};

use super::{Document, Objects, number, pdf_rect, trace};
use crate::drawing::lettering::{self, FONT};
use crate::drawing::{Anchor, mapped_path};
use crate::{Catalog, Color};

/// A Type 3 font has codes of one byte.
const FONT_LENGTH: usize = 256;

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
            let mut current_font = None;
            content.begin_text();
            for glyph in line.glyphs() {
                let code = *labels.codes.entry(glyph.id()).or_insert_with(|| {
                    labels.glyphs.push(glyph.id());
                    labels.glyphs.len() - 1
                });
                let font = code / FONT_LENGTH;
                if current_font.replace(font) != Some(font) {
                    content.set_font(Name(format!("F{font}").as_bytes()), number(size));
                }
                content.set_text_matrix([
                    1.0,
                    0.0,
                    0.0,
                    -1.0,
                    number(left + glyph.x().0),
                    number(at.y - glyph.y().0),
                ]);
                content.show(Str(&[code as u8]));
            }
            content.end_text();
        });
        Ok(())
    }
}

impl Labels {
    /// Writes the fonts, and gives each one's name and object.
    pub fn write(&self, objects: &mut Objects) -> Result<Vec<(String, Ref)>> {
        // In the usual thousandths of an em, as readers guess a Type 3 font's size from its widths.
        let (scale, catalog) = (1000.0 / f64::from(FONT.units_per_em()), Catalog::new(&FONT));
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
                let (area, width) = (
                    path.bounding_box().expand(),
                    number(f64::from(FONT.advance(glyph).0) * scale),
                );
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
                    use unicode_normalization::UnicodeNormalization;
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
