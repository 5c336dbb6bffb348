//! The labels of slight arcs, each put where it hides least.

use arcglyph::fit::ArcOutline;
use arcglyph::geometry::Arc;
use kurbo::{Line, Point, Rect, Size, Vec2};

use super::Painter;
use crate::drawing::lettering;
use crate::drawing::scene::Anchor;

const TEXT_SIZE: f64 = 11.0;
const HEIGHT: f64 = 19.0;
/// The share of the em square that a whole label needs to itself, in square CSS pixels.
const ROOM_PER_LABEL: f64 = 65_000.0;
/// More labels than this would cover any picture.
const MOST_LABELS: usize = 100;
/// How far apart the points are that stand for the outline, in CSS pixels, and the most of them.
const PROBE_SPACING: f64 = 8.0;
const MOST_PROBES: usize = 20_000;

/// Where along its arc a label may point, and how far from it it may stand, best first. The
/// hollow side is positive, and is preferred because the comb is on the other.
const STATIONS: [f64; 3] = [0.0, -0.5, 0.5];
const GAPS: [f64; 6] = [16.0, -20.0, 40.0, -44.0, 66.0, -70.0];

impl Painter<'_> {
    /// On a small or crowded glyph, whole labels would hide what they measure.
    pub(super) fn has_short_labels(&self) -> bool {
        let count = self.inspection.slight_arcs().count() as f64;
        (self.frame.scale * self.frame.em).powi(2) < ROOM_PER_LABEL * count
    }

    /// Labels each slight arc, as `shown`, with its true sagitta and chord.
    pub(super) fn slight_labels(&mut self, shown: &ArcOutline) {
        let arcs = self.inspection.outline().arcs().zip(shown.arcs());
        let slight = arcs.filter(|(arc, _)| self.inspection.is_slight(arc));
        let (probes, is_short) = (self.probes(shown), self.has_short_labels());
        let mut taken: Vec<Rect> = Vec::new();
        for (index, (arc, shown)) in slight.take(MOST_LABELS).enumerate() {
            let mut text = format!("{:.1}", arc.sagitta().abs());
            if !is_short {
                text += &format!(" in {:.0}", arc.chord_length());
            }
            let size = Size::new(lettering::width(&text, TEXT_SIZE) + 14.0, HEIGHT);
            let is_free = |label: &Rect| {
                taken
                    .iter()
                    .all(|other| !other.inflate(3.0, 3.0).overlaps(*label))
            };
            let hidden = |label: &Rect| {
                probes
                    .iter()
                    .filter(|&&probe| label.inflate(5.0, 5.0).contains(probe))
                    .count()
            };
            let places = self
                .places(shown, size)
                .map(|(anchor, label)| (anchor, self.kept_inside(label)));
            let places = places.filter(|(_, label)| is_free(label));
            let Some((anchor, label)) = places.min_by_key(|(_, label)| hidden(label)) else {
                continue;
            };
            taken.push(label);

            let group = self.scene.group("label");
            group.key = Some(format!("slight-{index}"));
            group.stroke(Line::new(anchor, label.center()), self.palette.slight, 1.0);
            group.fill(label.to_rounded_rect(HEIGHT / 2.0), self.palette.slight);
            group.text(
                text,
                label.center() + Vec2::new(0.0, 4.0),
                TEXT_SIZE,
                Anchor::Middle,
                self.palette.paper,
            );
        }
    }

    /// Slides a label in from the picture's edge. On the live page it moves with the view instead.
    fn kept_inside(&self, label: Rect) -> Rect {
        if !self.drawing.stands_alone {
            return label;
        }
        let picture = self.scene.size.to_rect().inflate(-4.0, -4.0);
        let right = (picture.x0 - label.x0).max(0.0) + (picture.x1 - label.x1).min(0.0);
        let down = (picture.y0 - label.y0).max(0.0) + (picture.y1 - label.y1).min(0.0);
        label + Vec2::new(right, down)
    }

    /// The points of `arc` that a label of this size could point to, each with the label's box.
    fn places(&self, arc: &Arc, size: Size) -> impl Iterator<Item = (Point, Rect)> {
        let (frame, chord_middle) = (self.frame, arc.start().midpoint(arc.end()));
        let hollow = (frame.point(chord_middle) - frame.point(arc.middle())).normalize();
        let reach = ((hollow.x * size.width).abs() + (hollow.y * size.height).abs()) / 2.0;
        GAPS.into_iter().flat_map(move |gap| {
            STATIONS.map(|u| {
                let anchor = frame.point(arc.point_at(u));
                (
                    anchor,
                    Rect::from_center_size(anchor + hollow * (gap + reach.copysign(gap)), size),
                )
            })
        })
    }

    fn probes(&self, outline: &ArcOutline) -> Vec<Point> {
        let along = |arc: &Arc| {
            let (arc, count) = (
                *arc,
                (arc.length() * self.frame.scale / PROBE_SPACING).ceil() as u32,
            );
            (0..count).map(move |step| {
                self.frame
                    .point(arc.point_at(2.0 * f64::from(step) / f64::from(count) - 1.0))
            })
        };
        outline.arcs().flat_map(along).take(MOST_PROBES).collect()
    }
}
