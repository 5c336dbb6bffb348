//! The layers that carry words: metrics, findings, the legend and the heading.

use kurbo::{Circle, Line, Point, Rect, Vec2};

use super::{Layer, Painter};
use crate::drawing::lettering;
use crate::drawing::palette::{RAMP_RADII, RAMP_STEPS, faded};
use crate::drawing::scene::Anchor;
use crate::{full_name, glyph_label};
use arcglyph::internal::wording::{Decimal, listed};

/// From the picture's edge to the words along it.
pub(super) const INSET: f64 = 20.0;
/// From the picture's foot to the top of the legend.
const LEGEND_HEIGHT: f64 = 44.0;
pub(super) const HEADING_HEIGHT: f64 = 68.0;

impl Painter<'_> {
    pub(super) fn metrics(&mut self) {
        let (metrics, size, palette) = (self.font.metrics(), self.scene.size, self.palette);
        let of_line = [metrics.ascender, metrics.descender].map(|height| height.0);
        let [ascender, descender] = self
            .source
            .map_or(of_line, |source| source.guides.map(|height| height as f32));
        let heights = [
            ("baseline", Some(0.0)),
            ("cap height", metrics.cap_height.map(|height| height.0)),
            ("x-height", metrics.x_height.map(|height| height.0)),
            ("ascender", Some(ascender)),
            ("descender", Some(descender)),
        ];
        let (top, bottom) = (
            if self.drawing.stands_alone {
                HEADING_HEIGHT
            } else {
                0.0
            },
            size.height - LEGEND_HEIGHT,
        );
        let group = self.scene.group("metrics");
        let mut labelled: Vec<f64> = Vec::new();
        for (name, height) in heights {
            let Some(height) = height.map(f64::from) else {
                continue;
            };
            let y = self.frame.row(height);
            if y < top + 16.0 || y > bottom {
                continue;
            }
            group.stroke(Line::new((0.0, y), (size.width, y)), palette.rule, 1.0);
            if labelled.iter().all(|other| (other - y).abs() > 14.0) {
                labelled.push(y);
                group.text(name, (INSET, y - 5.5), 10.0, Anchor::Start, palette.muted);
                group.text(
                    format!("{:.1}", Decimal(height)),
                    (size.width - INSET, y - 5.5),
                    10.0,
                    Anchor::End,
                    palette.muted,
                );
            }
        }
        for x in [0.0, self.font.advance(self.glyph).0.into()].map(|x| self.frame.column(x)) {
            group.stroke(Line::new((x, top), (x, bottom)), palette.rule, 1.0);
        }
    }

    pub(super) fn findings(&mut self) {
        for (index, finding) in self.drawing.findings.iter().enumerate() {
            let Some([x, y]) = finding.spot_in(self.font) else {
                continue;
            };
            let at = self.frame.point(arcglyph::geometry::Point::new(x, y));
            let badge = at + Vec2::new(13.0, -13.0);
            let group = self.scene.group("finding");
            group.key = Some(format!("finding-{index}"));
            group.tooltip = Some(finding.message.clone());
            group.fill(Circle::new(at, 11.0), faded(self.palette.alarm, 0.12));
            group.stroke(Circle::new(at, 11.0), self.palette.alarm, 1.5);
            group.fill(Circle::new(badge, 8.0), self.palette.alarm);
            group.text(
                (index + self.drawing.first_number).to_string(),
                badge + Vec2::new(0.0, 3.6),
                10.0,
                Anchor::Middle,
                self.palette.paper,
            );
        }
    }

    pub(super) fn legend(&mut self) {
        const STEP_WIDTH: f64 = 4.0;
        let (drawing, size, palette) = (self.drawing, self.scene.size, self.palette);
        let has_ramp = drawing.shows(Layer::Arcs) || drawing.shows(Layer::Comb);
        let mut remarks = Vec::new();
        if drawing.exaggeration != 1.0 {
            remarks.push(format!("bows drawn ×{}", Decimal(drawing.exaggeration)));
        }
        if drawing.ghost.is_some() {
            remarks.push("dashed: before the last save".into());
        }
        if drawing.shows(Layer::Chords) {
            remarks.push(format!("chords at {} px", drawing.rendering.size().0));
        }
        if drawing.shows(Layer::Arcs) && self.inspection.slight_arcs().next().is_some() {
            remarks.push(
                if self.has_short_labels() {
                    "labels: sagitta"
                } else {
                    "labels: sagitta in chord"
                }
                .to_owned(),
            );
        }
        if let Some(source) = self
            .source
            .filter(|source| !source.components.is_empty() && drawing.shows(Layer::Points))
        {
            let bases = source.components.iter().map(|component| &component.base);
            remarks.push(format!("components: {}", listed(bases, 3)));
        }
        if !has_ramp && remarks.is_empty() {
            return;
        }

        let group = self.scene.group("legend");
        let baseline = size.height - 18.0;
        group.fill(
            Rect::new(0.0, size.height - LEGEND_HEIGHT, size.width, size.height),
            palette.paper,
        );
        let mut x = INSET;
        if has_ramp {
            let [tightest, flattest] =
                RAMP_RADII.map(|radius| format!("{:.0}", radius * self.frame.em));
            let start = format!("radius {tightest}");
            x += lettering::width(&start, 10.0).round() + 7.0;
            group.text(start, (INSET, baseline), 10.0, Anchor::Start, palette.muted);
            for step in 0..RAMP_STEPS {
                group.fill(
                    Rect::new(x, baseline - 6.0, x + STEP_WIDTH, baseline - 1.0),
                    palette.ramp(step),
                );
                x += STEP_WIDTH;
            }
            group.text(
                flattest,
                (x + 7.0, baseline),
                10.0,
                Anchor::Start,
                palette.muted,
            );
            x += 48.0;
        }
        while !remarks.is_empty()
            && lettering::width(&remarks.join(" · "), 10.0) > size.width - INSET - x
        {
            remarks.pop();
        }
        let remarks = remarks.join(" · ");
        group.text(
            remarks,
            (size.width - INSET, baseline),
            10.0,
            Anchor::End,
            palette.muted,
        );
    }

    pub(super) fn heading(&mut self) {
        let (font, room) = (self.font, self.scene.size.width - 2.0 * INSET);
        let name = lettering::shortened(&glyph_label(font, self.glyph), 17.0, room);
        let facts = format!(
            "{} · advance {:.1} · {} units per em",
            full_name(font),
            Decimal(font.advance(self.glyph).0.into()),
            font.units_per_em(),
        );
        let ground = Rect::new(0.0, 0.0, self.scene.size.width, HEADING_HEIGHT);
        let group = self.scene.group("heading");
        group.fill(ground, self.palette.paper);
        group.text(
            name,
            Point::new(INSET, 34.0),
            17.0,
            Anchor::Start,
            self.palette.ink,
        );
        let facts = lettering::shortened(&facts, 11.0, room);
        group.text(
            facts,
            Point::new(INSET, 53.0),
            11.0,
            Anchor::Start,
            self.palette.muted,
        );
    }
}
