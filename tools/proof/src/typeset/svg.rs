//! The page as outlines. Each glyph is defined once, and every use of it carries its id.

use std::io::Write;

use anyhow::Result;
use arcglyph::GlyphId;
use arcglyph::geometry::Rect;
use arcglyph::internal::wording::Decimal;
use arcglyph::internal::{Escaped, PathData};

use super::shapes::{Shapes, key};
use super::{Block, Page};
use crate::Color;
use crate::ink::{Ink, svg};

impl Page {
    /// Writes the page as SVG.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<()> {
        let (shapes, frame) = self.shapes_and_frame()?;
        let (width, height) = (frame.width(), frame.height());
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        )?;
        if self.style.paint.background.alpha > 0 {
            writeln!(
                out,
                r#"<rect width="{width}" height="{height}" {}/>"#,
                fill(self.style.paint.background)
            )?;
        }
        // Colour glyphs come first, as they must not take the opacity of the text.
        for in_color in [true, false] {
            if !in_color {
                writeln!(out, "<g {}>", fill(self.style.paint.foreground))?;
            }
            for (number, (block, shapes)) in self.blocks.iter().zip(&shapes).enumerate() {
                let suffix = if self.blocks.len() > 1 {
                    format!("-{number}")
                } else {
                    String::new()
                };
                if !in_color || shapes.values().any(|shape| shape.is_artwork()) {
                    write_block(out, (block, shapes), in_color, frame, &suffix)?;
                }
            }
        }
        Ok(writeln!(out, "</g>\n</svg>")?)
    }
}

/// The opacity is the group's and not the fill's, so that letters do not darken where they join.
fn fill(color: Color) -> String {
    match color.alpha {
        255 => format!(r#"fill="{}""#, color.hex()),
        _ => format!(
            r#"fill="{}" opacity="{}""#,
            color.hex(),
            Decimal(color.opacity())
        ),
    }
}

/// Writes a block's colour glyphs, or else its plain ones.
fn write_block(
    out: &mut dyn Write,
    (block, shapes): (&Block, &Shapes),
    in_color: bool,
    frame: Rect,
    suffix: &str,
) -> Result<()> {
    let id_of = |(font, glyph): (u16, GlyphId)| match font {
        0 => format!("glyph-{glyph}{suffix}"),
        _ => format!("fallback-{font}-glyph-{glyph}{suffix}"),
    };
    writeln!(out, "<defs>")?;
    for (&(font, glyph), shape) in shapes
        .iter()
        .filter(|(_, shape)| shape.is_artwork() == in_color)
    {
        let (id, name) = (
            id_of((font, glyph)),
            block.fonts[usize::from(font)].glyph_name(glyph),
        );
        let attributes = format!(
            r#"id="{id}" data-name="{}" transform="scale({})""#,
            Escaped(name.unwrap_or_default()),
            shape.scale
        );
        match &shape.ink {
            Ink::Outline(path) => writeln!(out, r#"<path {attributes} d="{}"/>"#, PathData(path))?,
            Ink::Artwork(artwork) => writeln!(
                out,
                "<g {attributes}>{}</g>",
                svg::elements(artwork, &block.options, &format!("{id}-part"))?
            )?,
        }
    }
    writeln!(out, "</defs>")?;

    writeln!(
        out,
        r#"<g transform="{}">"#,
        svg::matrix(block.to_picture(frame))
    )?;
    for glyph in block
        .glyphs()
        .filter(|glyph| shapes[&key(glyph)].is_artwork() == in_color)
    {
        let (id, x, y) = (glyph.id(), Decimal(glyph.x().0), Decimal(glyph.y().0));
        let mark = match glyph.font_index() {
            _ if block.is_label => String::new(),
            0 => format!(r#" data-glyph-id="{id}""#),
            font => format!(r#" data-glyph-id="{id}" data-fallback="{font}""#),
        };
        writeln!(
            out,
            r##"<use xlink:href="#{}"{mark} x="{x}" y="{y}"/>"##,
            id_of(key(&glyph))
        )?;
    }
    Ok(writeln!(out, "</g>")?)
}
