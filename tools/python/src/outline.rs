//! One outline: a glyph's, or what was drawn into a pen.

use arcglyph::inspect::{InspectOptions, Inspection};
use arcglyph::internal::contours;
use arcglyph::lyon_path::{Path, math::point};
use arcglyph::{FillRule, FontUnits};
use arcglyph_proof::SlightArc;
use arcglyph_proof::review::kind_name;
use pyo3::prelude::*;
use serde_json::json;

use crate::bitmap::Bitmap;
use crate::calls::{OptionError, detached};
use crate::options::{Rendering, with_rasterizer};

/// Each contour's segments. The first is its start alone, and each other is its controls and its end.
type Contours = Vec<Vec<Vec<(f32, f32)>>>;

#[derive(Debug)]
#[pyclass(module = "arcglyph._native", frozen)]
pub struct Outline {
    pub path: Path,
    pub em: f32,
}

#[pymethods]
impl Outline {
    #[new]
    fn new(contours: Contours, em: f32) -> PyResult<Self> {
        if !(em > 0.0 && em.is_finite()) {
            return Err(OptionError::new_err(format!(
                "units_per_em must be above zero, not {em}"
            )));
        }
        let mut path = Path::svg_builder();
        for contour in contours {
            for (place, segment) in contour.iter().enumerate() {
                let points = Vec::from_iter(segment.iter().map(|&(x, y)| point(x, y)));
                if !points.iter().all(|point| point.is_finite()) {
                    return Err(OptionError::new_err("a coordinate is not a finite number"));
                }
                match *points {
                    [at] if place == 0 => path.move_to(at),
                    [to] => path.line_to(to),
                    [control, to] => path.quadratic_bezier_to(control, to),
                    [first, second, to] => path.cubic_bezier_to(first, second, to),
                    _ => return Err(OptionError::new_err("a segment has one to three points")),
                };
            }
            path.close();
        }
        Ok(Self {
            path: path.build(),
            em,
        })
    }

    fn contours(&self) -> Contours {
        let pair = |point: &arcglyph::geometry::Point| (point.x as f32, point.y as f32);
        let contours = contours(&self.path).into_iter().map(|mut curves| {
            let start = vec![pair(&curves[0].start())];
            // A pen draws the closing line by itself.
            curves.pop_if(|last| last.is_line());
            let segments = curves
                .iter()
                .map(|curve| curve.points()[1..].iter().map(pair).collect());
            [start].into_iter().chain(segments).collect()
        });
        contours.collect()
    }

    fn render(&self, py: Python<'_>, rendering: Rendering) -> PyResult<Bitmap> {
        let (options, _) = rendering.options()?;
        detached(py, || {
            let options = options.with_size(options.size().checked()? / self.em);
            Ok(with_rasterizer(|rasterizer| {
                rasterizer.fill(&self.path, FillRule::NonZero, &options)
            })?
            .into())
        })
    }

    /// As JSON.
    fn slight_arcs(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || {
            let inspection =
                Inspection::of_arcs(&self.path, &InspectOptions::new(FontUnits(self.em)))?;
            Ok(serde_json::to_string(&SlightArc::of(&inspection))?)
        })
    }

    /// As JSON.
    fn findings(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || {
            let inspection = Inspection::new(&self.path, &InspectOptions::new(FontUnits(self.em)))?;
            let findings = inspection.findings().iter().zip(inspection.messages()).map(
                |(finding, message)| {
                    json!({
                        "kind": kind_name(finding.kind()),
                        "at": [finding.position().x, finding.position().y],
                        "amount": finding.amount(),
                        "message": message,
                    })
                },
            );
            Ok(serde_json::to_string(&Vec::from_iter(findings))?)
        })
    }
}
