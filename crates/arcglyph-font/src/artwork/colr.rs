//! Glyphs of a `COLR` table, versions 0 and 1. skrifa's painter walks the table and applies the
//! variations, and this takes down what it paints.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/colr>.

use alloc::vec::Vec;

use arcglyph_core::{Affine, Point};
use read_fonts::model::Error as ReadError;
use read_fonts::model::glyph::color::{self, CompositeMode, PaintSink};
use read_fonts::types::{self, BoundingBox, Matrix};

use super::brush::ink;
use super::build::Builder;
use super::{Blend, Brush, Colors, Extend, Geometry, Ink, Shape, Stop};
use crate::font::{OutlineScratch, draw_plain};
use crate::limits::Limit;
use crate::{Error, Font, GlyphId};

/// Returns false if the glyph is not in the table.
pub(super) fn read(
    font: &Font<'_>,
    glyph: GlyphId,
    colors: Colors<'_>,
    scratch: &mut OutlineScratch,
    builder: &mut Builder<'_>,
) -> Result<bool, Error> {
    let Some(layers) = font.model()?.color_glyphs().get(glyph.raw()) else {
        return Ok(false);
    };
    let mut sink = Sink {
        font,
        colors,
        scratch,
        builder,
        transform: Affine::IDENTITY,
        outer_transforms: Vec::new(),
        result: Ok(()),
    };
    let walked = layers.paint(&mut sink);
    sink.result?;
    match walked {
        Ok(()) => Ok(true),
        Err(ReadError::LimitExceeded) => Err(builder.over(Limit::Layers)),
        Err(ReadError::MissingResource) => {
            Err(builder.broken("it paints a colour glyph that is not there"))
        }
        Err(_) => Err(builder.broken("its colour layers are truncated or invalid")),
    }
}

struct Sink<'a, 'b> {
    font: &'a Font<'a>,
    colors: Colors<'a>,
    scratch: &'a mut OutlineScratch,
    builder: &'a mut Builder<'b>,
    transform: Affine,
    outer_transforms: Vec<Affine>,
    /// The painter cannot be stopped, so after an error the rest is passed over.
    result: Result<(), Error>,
}

impl Sink<'_, '_> {
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Error>) {
        if self.result.is_ok() {
            self.result = step(self);
        }
    }

    fn outline(&mut self, glyph: types::GlyphId) -> Result<Shape, Error> {
        let glyph = GlyphId(glyph.to_u32().try_into().unwrap_or(u16::MAX));
        if self.font.check_glyph(glyph).is_err() {
            return Err(self
                .builder
                .broken("one of its layers is a glyph that is not there"));
        }
        let mut shape = self.builder.shape(self.transform, |pen| {
            match draw_plain(self.font, glyph, self.scratch, pen) {
                Err(Error::NoOutline { .. }) => Ok(()),
                drawn => drawn,
            }
        })?;
        shape.glyph = Some(glyph);
        Ok(shape)
    }

    fn brush(&mut self, brush: color::Brush<'_>, transform: Affine) -> Result<Brush, Error> {
        let point = |point: types::Point<f32>| Point::new(point.x.into(), point.y.into());
        let (geometry, stops, extend) = match brush {
            color::Brush::Solid {
                palette_index,
                alpha,
            } => {
                return Ok(Brush::Solid(entry(self.colors, palette_index, alpha)));
            }
            color::Brush::LinearGradient {
                p0,
                p1,
                color_stops,
                extend,
            } => (Geometry::Linear([p0, p1].map(point)), color_stops, extend),
            color::Brush::RadialGradient {
                c0,
                r0,
                c1,
                r1,
                color_stops,
                extend,
            } => (
                Geometry::Radial([c0, c1].map(point), [r0, r1].map(f64::from)),
                color_stops,
                extend,
            ),
            color::Brush::SweepGradient {
                c0,
                start_angle,
                end_angle,
                color_stops,
                extend,
            } => (
                Geometry::Sweep(point(c0), [start_angle, end_angle].map(f64::from)),
                color_stops,
                extend,
            ),
        };
        let extend = match extend {
            color::Extend::Repeat => Extend::Repeat,
            color::Extend::Reflect => Extend::Reflect,
            _ => Extend::Pad,
        };
        let stops = stops.iter().map(|stop| Stop {
            offset: stop.offset,
            ink: entry(self.colors, stop.palette_index, stop.alpha),
        });
        self.builder.gradient(geometry, transform, extend, stops)
    }

    fn close(&mut self) {
        if self.result.is_ok() {
            self.builder.close();
        }
    }
}

/// Entry 0xFFFF is the text's colour. As in HarfBuzz, so is any other that the palette lacks.
fn entry(colors: Colors<'_>, index: u16, alpha: f32) -> Ink {
    ink(colors.entry(index).unwrap_or(colors.foreground), alpha)
}

fn affine(matrix: Matrix<f32>) -> Affine {
    Affine::new(matrix.elements().map(f64::from))
}

impl PaintSink for Sink<'_, '_> {
    fn push_transform(&mut self, transform: Matrix<f32>) {
        self.outer_transforms.push(self.transform);
        self.transform = affine(transform).then(self.transform);
    }

    fn pop_transform(&mut self) {
        self.transform = self.outer_transforms.pop().unwrap_or_default();
    }

    fn push_clip_glyph(&mut self, glyph: types::GlyphId) {
        self.attempt(|sink| {
            let shape = sink.outline(glyph)?;
            sink.builder.open(Some(shape), Blend::SourceOver, 1.0)
        });
    }

    fn push_clip_box(&mut self, clip: BoundingBox<f32>) {
        self.attempt(|sink| {
            let sides = [clip.x_min, clip.y_min, clip.x_max, clip.y_max];
            let shape = sink.builder.rectangle(sink.transform, sides)?;
            sink.builder.open(Some(shape), Blend::SourceOver, 1.0)
        });
    }

    fn pop_clip(&mut self) {
        self.close();
    }

    fn fill(&mut self, brush: color::Brush<'_>) {
        self.attempt(|sink| {
            let brush = sink.brush(brush, sink.transform)?;
            sink.builder.fill(None, brush)
        });
    }

    fn fill_glyph(
        &mut self,
        glyph: types::GlyphId,
        to_glyph: Option<Matrix<f32>>,
        brush: color::Brush<'_>,
    ) {
        self.attempt(|sink| {
            let shape = sink.outline(glyph)?;
            let transform =
                to_glyph.map_or(sink.transform, |matrix| affine(matrix).then(sink.transform));
            let brush = sink.brush(brush, transform)?;
            sink.builder.fill(Some(shape), brush)
        });
    }

    fn push_layer(&mut self, mode: CompositeMode) {
        self.attempt(|sink| sink.builder.open(None, Blend::from_colr(mode as u8), 1.0));
    }

    fn pop_layer(&mut self) {
        self.close();
    }
}
