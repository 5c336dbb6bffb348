//! The layers that show the outline itself: fill, points, arcs and comb.

use std::collections::BTreeMap;

use anyhow::Result;
use arcglyph::fit::ArcOutline;
use arcglyph::geometry::Arc;
use arcglyph::inspect::{Tooth, comb};
use arcglyph::{Affine, Hinting};
use kurbo::{BezPath, Circle, PathSeg, Point, Rect, Shape};

use super::{Layer, Painter};
use crate::drawing::palette::{faded, ramp_step};
use crate::drawing::scene::{Mark, TOLERANCE, mapped_path};
use arcglyph::internal::wording::Decimal;

/// The distance between the comb's teeth, in CSS pixels.
const TOOTH_SPACING: f64 = 5.0;
/// The length of a tooth, in ems, where the radius is one em; and of the longest.
const TOOTH_LENGTH: f64 = 0.015;
const LONGEST_TOOTH: f64 = 0.05;

impl Painter<'_> {
    fn is_exaggerated(&self) -> bool {
        self.drawing.exaggeration != 1.0
    }

    pub(super) fn fill(&mut self, shown: &ArcOutline) {
        let path = match self.is_exaggerated() {
            true => self.frame.path(&shown.to_path()),
            false => self.frame.path(self.path),
        };
        let is_alone = self
            .drawing
            .layers
            .iter()
            .all(|layer| matches!(layer, Layer::Fill | Layer::Metrics));
        let color = if is_alone {
            self.palette.ink
        } else {
            self.palette.tint
        };
        self.scene.group("fill").marks.push(Mark::Ink(path, color));
    }

    pub(super) fn outline(&mut self) -> Result<()> {
        let path = self.frame.path(self.path);
        let (size, hinting) = (
            self.drawing.rendering.size(),
            self.drawing.rendering.hinting(),
        );
        let is_over_pixels = self.drawing.shows(Layer::Pixels);
        let color = if is_over_pixels {
            self.palette.slight
        } else {
            self.palette.ink
        };
        if is_over_pixels && hinting != Hinting::None {
            let hinted = self.font.hinted_outline(self.glyph, size, hinting)?;
            let pixel = self.frame.em / f64::from(size.0);
            let to_picture = Affine::scale(pixel, pixel).then(self.frame.transform);
            let group = self.scene.group("outline");
            group.dash(path, faded(color, 0.6));
            group.stroke(mapped_path(to_picture, &hinted), color, 1.25);
        } else if self.is_exaggerated() {
            self.scene.group("outline").dash(path, self.palette.muted);
        } else {
            self.scene.group("outline").stroke(
                path,
                color,
                if is_over_pixels { 1.25 } else { 1.0 },
            );
        }
        Ok(())
    }

    pub(super) fn points(&mut self) {
        let [mut handles, mut controls, mut points] = std::array::from_fn(|_| BezPath::new());
        let mut add_handle = |point: Point, control: Point| {
            handles.move_to(point);
            handles.line_to(control);
            controls.extend(Circle::new(control, 2.0).path_elements(TOLERANCE));
        };
        for segment in self.frame.path(self.path).segments() {
            let start = match segment {
                PathSeg::Line(line) => line.p0,
                PathSeg::Quad(quad) => {
                    add_handle(quad.p0, quad.p1);
                    add_handle(quad.p2, quad.p1);
                    quad.p0
                }
                PathSeg::Cubic(cubic) => {
                    add_handle(cubic.p0, cubic.p1);
                    add_handle(cubic.p3, cubic.p2);
                    cubic.p0
                }
            };
            points.extend(Rect::from_center_size(start, (5.0, 5.0)).path_elements(TOLERANCE));
        }
        self.paint_points(handles, controls, points);
    }

    pub(super) fn paint_points(&mut self, handles: BezPath, controls: BezPath, points: BezPath) {
        let (palette, group) = (self.palette, self.scene.group("points"));
        group.stroke(handles, faded(palette.muted, 0.6), 0.75);
        group.fill(controls.clone(), palette.paper);
        group.stroke(controls, palette.muted, 1.0);
        group.stroke(points.clone(), palette.paper, 1.5);
        group.fill(points, palette.ink);
    }

    /// Draws the arcs as `shown`, in the colours and with the measures of the true ones.
    pub(super) fn arcs(&mut self, shown: &ArcOutline) {
        let mut slight_count = 0;
        let mut ticks = BezPath::new();
        for (arc, shown) in self.inspection.outline().arcs().zip(shown.arcs()) {
            let path = self.trace(shown);
            let group = self.scene.group("arc");
            if arc.is_line() {
                group.stroke(path, self.palette.ink, 1.25);
                continue;
            }
            let [chord, sagitta, radius] =
                [arc.chord_length(), arc.sagitta().abs(), arc.radius()].map(Decimal);
            group.tooltip = Some(format!(
                "chord {chord:.1}, sagitta {sagitta:.2}, radius {radius:.0}"
            ));
            let color = self.palette.ramp(ramp_step(arc.radius() / self.frame.em));
            if self.inspection.is_slight(arc) {
                group.key = Some(format!("slight-{slight_count}"));
                slight_count += 1;
                group.stroke(path.clone(), faded(self.palette.slight, 0.16), 11.0);
                group.stroke(path, color, 3.0);
            } else {
                group.stroke(path, color, 2.25);
            }
            for end in [arc.start(), arc.end()] {
                ticks.extend(Circle::new(self.frame.point(end), 1.0).path_elements(TOLERANCE));
            }
        }
        // A gap at each end shows where one arc gives way to the next.
        self.scene
            .group("arc-ends")
            .stroke(ticks, self.palette.paper, 1.0);
    }

    fn trace(&self, arc: &Arc) -> BezPath {
        let count = ((arc.sagitta().abs() * self.frame.scale / TOLERANCE)
            .sqrt()
            .ceil() as u32)
            .clamp(1, 256);
        let mut path = BezPath::new();
        path.move_to(self.frame.point(arc.start()));
        for step in 1..=count {
            path.line_to(
                self.frame
                    .point(arc.point_at(2.0 * f64::from(step) / f64::from(count) - 1.0)),
            );
        }
        path
    }

    /// Teeth grow with the square root of the curvature, so that a bowed stem and a tight shoulder
    /// can be read in one picture.
    pub(super) fn comb(&mut self) {
        let frame = self.frame;
        let tip = |tooth: &Tooth| {
            let length = LONGEST_TOOTH
                * (TOOTH_LENGTH / LONGEST_TOOTH * (tooth.curvature() * frame.em).sqrt()).tanh();
            frame.point(tooth.tip(length * frame.em * self.drawing.comb_scale))
        };
        let mut by_color: BTreeMap<usize, [BezPath; 2]> = BTreeMap::new();
        for curve in comb(self.path, TOOTH_SPACING / frame.scale) {
            for (index, tooth) in curve.iter().enumerate() {
                let step = ramp_step(1.0 / (tooth.curvature() * frame.em));
                let [teeth, rim] = by_color.entry(step).or_default();
                teeth.move_to(frame.point(tooth.base()));
                teeth.line_to(tip(tooth));
                if let Some(next) = curve.get(index + 1) {
                    rim.move_to(tip(tooth));
                    rim.line_to(tip(next));
                }
            }
        }
        let group = self.scene.group("comb");
        for (step, [teeth, rim]) in by_color {
            group.stroke(teeth, faded(self.palette.ramp(step), 0.45), 0.75);
            group.stroke(rim, faded(self.palette.ramp(step), 0.8), 0.75);
        }
    }
}
