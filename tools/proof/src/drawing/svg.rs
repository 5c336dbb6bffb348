//! A scene as SVG.

use std::fmt::{self, Display, Formatter, Write};

use anyhow::Result;
use kurbo::{BezPath, PathEl};

use super::png::{self, DASHES};
use super::scene::{Anchor, IN_COLOR, Mark, Scene};
use crate::{Color, ink};
use arcglyph::internal::Escaped;
use arcglyph::internal::wording::Decimal;

impl Scene {
    /// Given an `ink_density`, glyphs are filled by our rasterizer, at that many pixels to the
    /// unit, and embedded. Otherwise they are paths like the rest.
    pub fn to_svg(&self, ink_density: Option<f64>) -> Result<String> {
        let (width, height) = (Decimal(self.size.width), Decimal(self.size.height));
        let mut svg = String::new();
        writeln!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{}" font-family="DejaVu Sans, Verdana, sans-serif" stroke-linecap="round" stroke-linejoin="round">"#,
            Escaped(&self.title),
        )?;
        writeln!(
            svg,
            r#"<rect width="{width}" height="{height}" {}/>"#,
            Painted("fill", self.background)
        )?;
        for group in self.groups.iter().filter(|group| !group.marks.is_empty()) {
            write!(svg, r#"<g class="{}""#, group.class)?;
            if let Some(key) = &group.key {
                write!(svg, r#" data-key="{}""#, Escaped(key))?;
            }
            svg.push('>');
            if let Some(tooltip) = &group.tooltip {
                write!(svg, "<title>{}</title>", Escaped(tooltip))?;
            }
            for mark in &group.marks {
                match (mark, ink_density) {
                    (Mark::Ink(..) | Mark::Artwork(..), Some(density)) => {
                        self.embed_ink(&mut svg, mark, density)?
                    }
                    _ => write_mark(&mut svg, mark)?,
                }
            }
            svg.push_str("</g>\n");
        }
        svg.push_str("</svg>\n");
        Ok(svg)
    }

    fn embed_ink(&self, svg: &mut String, mark: &Mark, density: f64) -> Result<()> {
        if let Some((area, address)) = png::ink_picture(mark, self.size, density)? {
            let [x, y, width, height] =
                [area.x0, area.y0, area.width(), area.height()].map(Decimal);
            write!(
                svg,
                r#"<image x="{x}" y="{y}" width="{width}" height="{height}" href="{address}"/>"#
            )?;
        }
        Ok(())
    }
}

fn write_mark(svg: &mut String, mark: &Mark) -> Result<()> {
    let written = match mark {
        Mark::Artwork(artwork, map) => {
            // The length so far is a number that no other artwork has.
            let elements = ink::svg::elements(artwork, &IN_COLOR, &format!("part-{}", svg.len()))?;
            write!(
                svg,
                r#"<g transform="{}">{elements}</g>"#,
                ink::svg::matrix(*map)
            )
        }
        Mark::Ink(path, color) | Mark::Fill(path, color) => {
            write!(
                svg,
                r#"<path d="{}" {}/>"#,
                Data(path),
                Painted("fill", *color)
            )
        }
        Mark::Stroke {
            path,
            color,
            width,
            is_dashed,
        } => {
            let stroke = Painted("stroke", *color);
            write!(
                svg,
                r#"<path d="{}" fill="none" {stroke} stroke-width="{width}""#,
                Data(path)
            )?;
            if *is_dashed {
                write!(svg, r#" stroke-dasharray="{} {}""#, DASHES[0], DASHES[1])?;
            }
            svg.write_str("/>")
        }
        Mark::Text {
            text,
            at,
            size,
            anchor,
            color,
        } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let (x, y, fill) = (Decimal(at.x), Decimal(at.y), Painted("fill", *color));
            write!(
                svg,
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}" {fill}>{}</text>"#,
                Escaped(text)
            )
        }
    };
    Ok(written?)
}

/// The attributes that give a fill or a stroke its colour.
struct Painted(&'static str, Color);

impl Display for Painted {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(property, color) = *self;
        write!(f, r#"{property}="{}""#, color.hex())?;
        if color.alpha < 255 {
            write!(
                f,
                r#" {property}-opacity="{:.2}""#,
                Decimal(color.opacity())
            )?;
        }
        Ok(())
    }
}

struct Data<'a>(&'a BezPath);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|element| {
            let (letter, points) = match element {
                PathEl::MoveTo(a) => ('M', &[a][..]),
                PathEl::LineTo(a) => ('L', &[a][..]),
                PathEl::QuadTo(a, b) => ('Q', &[a, b][..]),
                PathEl::CurveTo(a, b, c) => ('C', &[a, b, c][..]),
                PathEl::ClosePath => return f.write_char('Z'),
            };
            let before = std::iter::once(letter).chain(std::iter::repeat(' '));
            let mut points = before.zip(points);
            points.try_for_each(|(before, p)| {
                write!(f, "{before}{:.2} {:.2}", Decimal(p.x), Decimal(p.y))
            })
        })
    }
}
