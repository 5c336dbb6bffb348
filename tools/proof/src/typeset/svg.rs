//! The page as outlines. Each glyph is defined once, and every use of it carries its id.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::Write;

use anyhow::{Result, ensure};
use arcglyph::geometry::{Point, Rect};
use arcglyph::internal::wording::Decimal;
use arcglyph::internal::{Escaped, PathData, bounds};
use arcglyph::lyon_path::Path;
use arcglyph::{GlyphId, Hinting};

use super::{Block, Page};
use crate::Color;

/// A block's different glyphs.
pub(super) struct Shapes {
    /// Pixels in a unit of the paths.
    pub scale: f64,
    pub glyphs: BTreeMap<GlyphId, (Path, Option<Rect>)>,
}

impl Shapes {
    fn new(block: &Block) -> Result<Self> {
        let (font, size, hinting) = (&block.font, block.options.size(), block.options.hinting());
        let is_hinted = hinting != Hinting::None;
        let scale = if is_hinted {
            1.0
        } else {
            f64::from(size.0) / f64::from(font.units_per_em())
        };
        let mut glyphs = BTreeMap::new();
        for id in block.layout.glyphs().iter().map(|glyph| glyph.id()) {
            if let Entry::Vacant(entry) = glyphs.entry(id) {
                let path = if is_hinted {
                    font.hinted_outline(id, size, hinting)?
                } else {
                    font.outline(id)?
                };
                let extent = bounds(&path);
                entry.insert((path, extent));
            }
        }
        Ok(Self { scale, glyphs })
    }

    fn ink<'a>(&'a self, block: &'a Block) -> impl Iterator<Item = Rect> + 'a {
        block.glyphs().filter_map(|glyph| {
            let (extent, origin) = (
                self.glyphs[&glyph.id()].1?,
                Point::new(glyph.x().0, glyph.y().0),
            );
            Some(block.place(Rect {
                min: origin + extent.min * self.scale,
                max: origin + extent.max * self.scale,
            }))
        })
    }
}

impl Page {
    /// Each block's outlines, and the picture's edges.
    pub(super) fn shapes_and_frame(&self) -> Result<(Vec<Shapes>, Rect)> {
        let shapes = self
            .blocks
            .iter()
            .map(Shapes::new)
            .collect::<Result<Vec<_>>>()?;
        let frame = self.frame(
            self.blocks
                .iter()
                .zip(&shapes)
                .flat_map(|(block, shapes)| shapes.ink(block)),
        );
        ensure!(
            (frame.width() * frame.height()).is_finite(),
            "the picture has no finite size"
        );
        Ok((shapes, frame))
    }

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
        writeln!(out, "<g {}>", fill(self.style.paint.foreground))?;
        for (number, (block, shapes)) in self.blocks.iter().zip(&shapes).enumerate() {
            let suffix = if self.blocks.len() > 1 {
                format!("-{number}")
            } else {
                String::new()
            };
            write_block(out, block, shapes, frame, &suffix)?;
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

fn write_block(
    out: &mut dyn Write,
    block: &Block,
    shapes: &Shapes,
    frame: Rect,
    suffix: &str,
) -> Result<()> {
    writeln!(out, "<defs>")?;
    for (&id, (path, _)) in &shapes.glyphs {
        let (name, scale) = (
            Escaped(block.font.glyph_name(id).unwrap_or_default()),
            shapes.scale,
        );
        let data = PathData(path);
        writeln!(
            out,
            r#"<path id="glyph-{id}{suffix}" data-name="{name}" transform="scale({scale})" d="{data}"/>"#
        )?;
    }
    writeln!(out, "</defs>")?;

    let matrix = block
        .to_picture(frame)
        .coefficients()
        .map(|number| format!("{:.9}", Decimal(number)));
    writeln!(out, r#"<g transform="matrix({})">"#, matrix.join(" "))?;
    for glyph in block.glyphs() {
        let (id, x, y) = (glyph.id(), Decimal(glyph.x().0), Decimal(glyph.y().0));
        let mark = if block.is_label {
            String::new()
        } else {
            format!(r#" data-glyph-id="{id}""#)
        };
        writeln!(
            out,
            r##"<use xlink:href="#glyph-{id}{suffix}"{mark} x="{x}" y="{y}"/>"##
        )?;
    }
    Ok(writeln!(out, "</g>")?)
}
