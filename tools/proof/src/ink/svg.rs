//! An artwork as SVG elements, in font units with y up.

use std::fmt::Write;

use anyhow::Result;
use arcglyph::image::ColorType;
use arcglyph::internal::PathData;
use arcglyph::internal::artwork::{Artwork, Extend, Geometry, Gradient, Ink, Shape};
use arcglyph::internal::png::{self, Compression};
use arcglyph::internal::wording::Decimal;
use arcglyph::{Affine, RenderOptions};

use super::{Flat, Piece, Vector};
use crate::{Color, data_address};

/// Every id within the elements starts with `prefix`.
pub(crate) fn elements(artwork: &Artwork, options: &RenderOptions, prefix: &str) -> Result<String> {
    let mut writer = Writer {
        artwork,
        prefix,
        ids: 0,
        svg: String::new(),
    };
    match Vector::of(artwork, options, true)? {
        Vector::Pieces(pieces) => writer.group("", &pieces)?,
        Vector::Flat(flat) => writer.image(&flat)?,
    }
    Ok(writer.svg)
}

/// The value of a `transform` attribute.
pub(crate) fn matrix(map: Affine) -> String {
    let numbers = map
        .coefficients()
        .map(|number| format!("{:.9}", Decimal(number)));
    format!("matrix({})", numbers.join(" "))
}

struct Writer<'a> {
    artwork: &'a Artwork,
    prefix: &'a str,
    ids: usize,
    svg: String,
}

impl Writer<'_> {
    fn new_id(&mut self) -> String {
        self.ids += 1;
        format!("{}-{}", self.prefix, self.ids)
    }

    /// What is blended within a group must not reach what lies behind it.
    fn group(&mut self, attributes: &str, pieces: &[Piece<'_>]) -> Result<()> {
        let blends = pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Group { blend, .. } if *blend != "normal"));
        let (open, close) = if blends {
            (r#"<g style="isolation:isolate">"#, "</g>")
        } else {
            ("", "")
        };
        write!(self.svg, "<g{attributes}>{open}")?;
        pieces.iter().try_for_each(|piece| self.piece(piece))?;
        Ok(write!(self.svg, "{close}</g>")?)
    }

    fn piece(&mut self, piece: &Piece<'_>) -> Result<()> {
        match piece {
            Piece::Solid(shape, ink) => self.shape(*shape, &colored("fill", "fill-opacity", *ink)),
            Piece::Gradient(shape, gradient) => {
                let id = self.gradient(gradient)?;
                self.shape(*shape, &format!(r#"fill="url(#{id})""#))
            }
            Piece::Group {
                clip,
                opacity,
                blend,
                pieces,
            } => {
                let mut attributes = String::new();
                if clip.is_some() {
                    let id = self.new_id();
                    write!(self.svg, r#"<clipPath id="{id}">"#)?;
                    self.shape(*clip, "")?;
                    self.svg += "</clipPath>";
                    write!(attributes, r#" clip-path="url(#{id})""#)?;
                }
                if *opacity < 1.0 {
                    write!(attributes, r#" opacity="{}""#, Decimal((*opacity).into()))?;
                }
                if *blend != "normal" {
                    write!(attributes, r#" style="mix-blend-mode:{blend}""#)?;
                }
                self.group(&attributes, pieces)
            }
            Piece::Masked {
                pieces,
                mask,
                by_luminance,
            } => {
                let (id, kind) = (
                    self.new_id(),
                    if *by_luminance { "luminance" } else { "alpha" },
                );
                write!(
                    self.svg,
                    r#"<mask id="{id}" style="mask-type:{kind}" maskUnits="userSpaceOnUse" {}>"#,
                    self.whole()
                )?;
                self.group("", mask)?;
                self.svg += "</mask>";
                self.group(&format!(r#" mask="url(#{id})""#), pieces)
            }
        }
    }

    /// The attributes of a box around the whole artwork.
    fn whole(&self) -> String {
        let area = self.artwork.bounds().unwrap_or_default();
        let [x, y, width, height] =
            [area.min.x, area.min.y, area.width(), area.height()].map(Decimal);
        format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }

    fn shape(&mut self, shape: Option<&Shape>, paint: &str) -> Result<()> {
        let Some(shape) = shape else {
            return Ok(write!(self.svg, "<rect {} {paint}/>", self.whole())?);
        };
        let rule = if shape.is_even_odd {
            r#" fill-rule="evenodd" clip-rule="evenodd""#
        } else {
            ""
        };
        Ok(write!(
            self.svg,
            r#"<path d="{}"{rule} {paint}/>"#,
            PathData(&self.artwork.path(shape))
        )?)
    }

    /// Returns its id.
    fn gradient(&mut self, gradient: &Gradient) -> Result<String> {
        let (element, numbers) = match gradient.geometry {
            Geometry::Linear([a, b]) => (
                "linearGradient",
                vec![("x1", a.x), ("y1", a.y), ("x2", b.x), ("y2", b.y)],
            ),
            Geometry::Radial([a, b], [first, last]) => (
                "radialGradient",
                vec![
                    ("fx", a.x),
                    ("fy", a.y),
                    ("fr", first),
                    ("cx", b.x),
                    ("cy", b.y),
                    ("r", last),
                ],
            ),
            Geometry::Sweep(..) => unreachable!("a sweep is embedded as pixels"),
        };
        let spread = match gradient.extend {
            Extend::Pad => "pad",
            Extend::Repeat => "repeat",
            Extend::Reflect => "reflect",
        };
        let (id, transform) = (self.new_id(), matrix(gradient.transform));
        write!(
            self.svg,
            r#"<{element} id="{id}" gradientUnits="userSpaceOnUse" gradientTransform="{transform}" spreadMethod="{spread}""#
        )?;
        for (name, number) in numbers {
            write!(self.svg, r#" {name}="{:.6}""#, Decimal(number))?;
        }
        self.svg.push('>');
        for stop in self.artwork.stops(gradient) {
            write!(
                self.svg,
                r#"<stop offset="{:.5}" {}/>"#,
                Decimal(stop.offset.into()),
                colored("stop-color", "stop-opacity", stop.ink)
            )?;
        }
        write!(self.svg, "</{element}>")?;
        Ok(id)
    }

    fn image(&mut self, flat: &Flat) -> Result<()> {
        let address = data_address(&png::encode(
            &flat.rgba,
            flat.size,
            ColorType::Rgba8,
            Compression::SMALL,
        )?);
        let upright = matrix(Affine::new([
            1.0,
            0.0,
            0.0,
            -1.0,
            0.0,
            flat.area.min.y + flat.area.max.y,
        ]));
        let style = if flat.is_crisp {
            r#" style="image-rendering:pixelated""#
        } else {
            ""
        };
        Ok(write!(
            self.svg,
            r#"<image {} transform="{upright}" preserveAspectRatio="none"{style} href="{address}"/>"#,
            self.whole()
        )?)
    }
}

fn colored(color: &str, opacity: &str, [red, green, blue, alpha]: Ink) -> String {
    let hex = Color::opaque([red, green, blue].map(|share| (share * 255.0).round() as u8)).hex();
    match alpha < 1.0 {
        true => format!(r#"{color}="{hex}" {opacity}="{}""#, Decimal(alpha.into())),
        false => format!(r#"{color}="{hex}""#),
    }
}
