//! Glyphs' outlines in font units, as JSON, as a grid in SVG, or as a row of meshes in OBJ.

mod triangles;

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::Write;

use anyhow::Result;
use arcglyph::fit::{self, ArcOutline, Subdivision};
use arcglyph::geometry::{Arc, Point};
use arcglyph::internal::wording::Decimal;
use arcglyph::internal::{Bezier, Escaped, PathData, contours};
use arcglyph::lyon_path::Path;
use arcglyph::shapes::{self, Mesh};
use arcglyph::{FillRule, Font, GlyphId};
use rayon::prelude::*;
use serde::Serialize;

use self::triangles::TriangleData;
use crate::Broken;

/// How many glyphs are held at once.
const BATCH_LENGTH: usize = 256;
/// The width of a glyph's cell in the SVG, in ems, and in pixels on the screen.
const CELL_EMS: f64 = 1.5;
const CELL_PIXELS: usize = 192;
const MOST_COLUMNS: usize = 8;

/// How far to take an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Stage {
    /// The font's own lines and Bézier curves
    Source,
    /// Few, long circular arcs, with corners and straight lines kept
    Arcs,
    /// Straight lines only
    Lines,
    /// Triangles that cover the glyph once
    Triangles,
}

/// Some glyphs of a font at one stage.
#[derive(Debug)]
pub struct Outlines<'a> {
    /// The font.
    pub font: &'a Font<'a>,
    /// The glyphs, in order.
    pub glyphs: &'a [GlyphId],
    /// How far to take them.
    pub stage: Stage,
    /// How far arcs or lines may lie from the source, in font units.
    pub tolerance: f64,
    /// How arcs become lines.
    pub subdivision: Subdivision,
    /// Whether arcs and lines are only those that bound the fill.
    pub removes_overlaps: bool,
}

enum Shape {
    Source(Path),
    Fitted(ArcOutline),
    Triangles(Mesh),
}

impl Outlines<'_> {
    fn shape(&self, glyph: GlyphId) -> Result<Shape, arcglyph::Error> {
        let (path, half) = (self.font.outline(glyph)?, self.tolerance / 2.0);
        let fitted = match self.stage {
            Stage::Source => return Ok(Shape::Source(path)),
            Stage::Arcs => fit::reconstruct(&path, self.tolerance)?,
            Stage::Lines => fit::quick(&path, half)?.flatten_by(half, self.subdivision)?,
            Stage::Triangles => {
                return shapes::triangulate(&path, FillRule::NonZero, self.tolerance)
                    .map(Shape::Triangles);
            }
        };
        Ok(Shape::Fitted(match self.removes_overlaps {
            true => shapes::remove_overlaps(&fitted, FillRule::NonZero)?,
            false => fitted,
        }))
    }

    /// What a source has drawn and does not fill. The later stages have no use for it.
    fn open_contours(&self, glyph: GlyphId) -> Vec<Vec<Segment>> {
        let drawing =
            (self.stage == Stage::Source).then(|| self.font.drawing(glyph).ok().flatten());
        let contours = drawing
            .flatten()
            .into_iter()
            .flat_map(|drawing| drawing.contours);
        let open = contours
            .filter(|contour| !contour.is_closed)
            .map(|contour| contour.segments());
        open.filter(|curves| !curves.is_empty())
            .map(|curves| curves.iter().map(Segment::of_curve).collect())
            .collect()
    }

    /// Hands over each glyph that is not broken, in order, with the number of those before it.
    fn for_each(
        &self,
        mut take: impl FnMut(usize, GlyphId, Shape) -> Result<()>,
    ) -> Result<Broken> {
        let (mut done, mut broken) = (0, Broken::new());
        for batch in self.glyphs.chunks(BATCH_LENGTH) {
            let shapes: Vec<_> = batch.par_iter().map(|&glyph| self.shape(glyph)).collect();
            for (&glyph, shape) in batch.iter().zip(shapes) {
                match shape {
                    Ok(shape) => {
                        take(done, glyph, shape)?;
                        done += 1;
                    }
                    Err(error) => broken.push((glyph, error)),
                }
            }
        }
        Ok(broken)
    }

    /// Writes a JSON array, with each glyph on a line of its own.
    pub fn write_json(&self, out: &mut dyn Write) -> Result<Broken> {
        write!(out, "[")?;
        let broken = self.for_each(|place, glyph, shape| {
            writeln!(out, "{}", if place == 0 { "" } else { "," })?;
            let glyph = Glyph {
                id: glyph.0,
                name: self.font.glyph_name(glyph),
                advance: self.font.advance(glyph).0,
                geometry: shape.geometry(),
                open_contours: self.open_contours(glyph),
            };
            Ok(serde_json::to_writer(&mut *out, &glyph)?)
        })?;
        write!(out, "\n]")?;
        Ok(broken)
    }

    /// Writes a grid of paths, in which arcs are arcs.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<Broken> {
        let (font, em) = (self.font, f64::from(self.font.units_per_em()));
        let columns = self.glyphs.len().clamp(1, MOST_COLUMNS);
        let rows = self.glyphs.len().div_ceil(columns).max(1);
        let [width, height] = [columns, rows].map(|cells| cells * CELL_PIXELS);
        let [view_width, view_height] = [columns, rows].map(|cells| cells as f64 * CELL_EMS * em);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {view_width} {view_height}">"#
        )?;
        if self.stage == Stage::Triangles {
            let width = Decimal(em / 400.0);
            writeln!(
                out,
                "<style>path {{ fill: #dbe6f6; stroke: #1f3a68; stroke-width: {width}px; stroke-linejoin: round }}</style>"
            )?;
        }
        let broken = self.for_each(|place, glyph, shape| {
            let (column, row) = ((place % columns) as f64, (place / columns) as f64);
            let x = Decimal((column + 0.5) * CELL_EMS * em - f64::from(font.advance(glyph).0) / 2.0);
            let y = Decimal((row + crate::cells::BASELINE_SHARE) * CELL_EMS * em);
            let data = match &shape {
                Shape::Source(path) => PathData(path).to_string(),
                Shape::Fitted(arcs) => ArcData(arcs).to_string(),
                Shape::Triangles(mesh) => TriangleData(mesh).to_string(),
            };
            let name = Escaped(font.glyph_name(glyph).unwrap_or_default());
            Ok(writeln!(
                out,
                r#"<path id="glyph-{glyph}" data-glyph-id="{glyph}" data-name="{name}" transform="matrix(1 0 0 -1 {x} {y})" d="{data}"/>"#
            )?)
        })?;
        writeln!(out, "</svg>")?;
        Ok(broken)
    }
}

#[derive(Serialize)]
struct Glyph<'a> {
    id: u16,
    name: Option<&'a str>,
    advance: f32,
    #[serde(flatten)]
    geometry: Geometry<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    open_contours: Vec<Vec<Segment>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Geometry<'a> {
    Contours {
        contours: Vec<Vec<Segment>>,
    },
    Mesh {
        vertices: &'a [[f32; 2]],
        triangles: &'a [[u32; 3]],
    },
}

#[derive(Serialize)]
struct Segment {
    from: [f64; 2],
    to: [f64; 2],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    controls: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sagitta: Option<f64>,
}

fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

impl Segment {
    fn of_curve(curve: &Bezier) -> Self {
        Self {
            from: pair(curve.start()),
            to: pair(curve.end()),
            controls: curve.controls().iter().copied().map(pair).collect(),
            sagitta: None,
        }
    }
}

impl Shape {
    fn geometry(&self) -> Geometry<'_> {
        let of_arc = |arc: &Arc| Segment {
            from: pair(arc.start()),
            to: pair(arc.end()),
            controls: Vec::new(),
            sagitta: (!arc.is_line()).then(|| arc.sagitta()),
        };
        let contours = match self {
            Self::Source(path) => contours(path)
                .iter()
                .map(|curves| curves.iter().map(Segment::of_curve).collect())
                .collect(),
            Self::Fitted(outline) => outline
                .contours()
                .map(|arcs| arcs.iter().map(of_arc).collect())
                .collect(),
            Self::Triangles(mesh) => {
                return Geometry::Mesh {
                    vertices: mesh.vertices(),
                    triangles: mesh.triangles(),
                };
            }
        };
        Geometry::Contours { contours }
    }
}

/// Arcs as the value of SVG's `d` attribute, in their own coordinates.
#[derive(Clone, Copy, Debug)]
struct ArcData<'a>(&'a ArcOutline);

impl Display for ArcData<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for contour in self.0.contours() {
            for (place, arc) in contour.iter().enumerate() {
                if place == 0 {
                    write!(f, "M{} {}", Decimal(arc.start().x), Decimal(arc.start().y))?;
                }
                if arc.is_line() {
                    write!(f, "L{} {}", Decimal(arc.end().x), Decimal(arc.end().y))?;
                    continue;
                }
                // SVG finds the centre from the radius, which is unstable near a semicircle.
                let is_wide = arc.sagitta().abs() > arc.chord_length() / 4.0;
                let (radius, sweep) = (Decimal(arc.radius().abs()), u8::from(arc.sagitta() < 0.0));
                for end in is_wide.then(|| arc.middle()).into_iter().chain([arc.end()]) {
                    write!(
                        f,
                        "A{radius} {radius} 0 0 {sweep} {} {}",
                        Decimal(end.x),
                        Decimal(end.y)
                    )?;
                }
            }
            f.write_char('Z')?;
        }
        Ok(())
    }
}
