//! What only a source has: its nodes as the designer set them, open contours and anchors.

use arcglyph::internal::drawing::{Contour, Drawing};
use kurbo::{BezPath, Circle, Point, Rect, Shape, Vec2};

use super::Painter;
use crate::drawing::lettering;
use crate::drawing::palette::faded;
use crate::drawing::scene::{Anchor, TOLERANCE};

const LABEL_SIZE: f64 = 10.0;
/// In CSS pixels. A longer name is cut short.
const WIDEST_LABEL: f64 = 160.0;
/// More names than this would cover any picture.
const MOST_LABELS: usize = 48;

fn polygon(corners: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(corners[0]);
    corners[1..].iter().for_each(|&corner| path.line_to(corner));
    path.close_path();
    path
}

impl Painter<'_> {
    pub(super) fn open_contours(&mut self, source: &Drawing) {
        let path = self.frame.path(&source.open_contours());
        if !path.is_empty() {
            self.scene
                .group("open-contours")
                .stroke(path, self.palette.ink, 1.25);
        }
    }

    /// As in a font editor, a smooth node is round and a corner is square, and a component shows no
    /// nodes: they are edited in its own glyph.
    pub(super) fn source_points(&mut self, source: &Drawing) {
        let [mut handles, mut controls, mut points, mut arrows] =
            std::array::from_fn(|_| BezPath::new());
        for contour in source
            .contours
            .iter()
            .filter(|contour| !contour.is_borrowed)
        {
            let nodes = &contour.nodes;
            for (index, node) in nodes.iter().enumerate() {
                let at = self.frame.point(node.at);
                match (node.is_on_curve(), node.is_smooth) {
                    (false, _) => controls.extend(Circle::new(at, 2.0).path_elements(TOLERANCE)),
                    (true, true) => points.extend(Circle::new(at, 3.0).path_elements(TOLERANCE)),
                    (true, false) => points
                        .extend(Rect::from_center_size(at, (5.0, 5.0)).path_elements(TOLERANCE)),
                }
                let next = nodes
                    .get(index + 1)
                    .or(nodes.first().filter(|_| contour.is_closed));
                if let Some(next) = next.filter(|next| next.is_on_curve() != node.is_on_curve()) {
                    handles.move_to(at);
                    handles.line_to(self.frame.point(next.at));
                }
            }
            arrows.extend(self.start_arrow(contour).into_iter().flatten());
        }
        points.extend(arrows);
        self.paint_points(handles, controls, points);
        if !self.drawing.is_thumbnail {
            self.anchors(source);
        }
    }

    /// An arrowhead just after the start point, pointing the way that the contour runs.
    pub(super) fn start_arrow(&self, contour: &Contour) -> Option<BezPath> {
        let first = contour
            .segments()
            .into_iter()
            .find(|segment| !segment.is_point())?;
        let start = self.frame.point(first.start());
        let ahead = (self.frame.point(first.start() + first.first_handle()) - start).normalize();
        let (base, aside) = (start + ahead * 6.0, ahead.turn_90() * 4.0);
        ahead
            .is_finite()
            .then(|| polygon(&[base + aside, base + ahead * 8.0, base - aside]))
    }

    /// Each anchor as a diamond with its name.
    fn anchors(&mut self, source: &Drawing) {
        let palette = self.palette;
        let mut taken: Vec<Rect> = Vec::new();
        for anchor in source.anchors.iter().take(MOST_LABELS) {
            let at = self.frame.point(anchor.at);
            let name = lettering::shortened(&anchor.name, LABEL_SIZE, WIDEST_LABEL);
            let size = (lettering::width(&name, LABEL_SIZE) + 6.0, 13.0);
            // Anchors often share a place, and their names then stand one above another.
            let mut label = Rect::from_origin_size(at + Vec2::new(6.0, -17.0), size);
            while taken.iter().any(|other| other.overlaps(label)) {
                label = label - Vec2::new(0.0, 14.0);
            }
            taken.push(label);
            let diamond = polygon(
                &[(5.0, 0.0), (0.0, 5.0), (-5.0, 0.0), (0.0, -5.0)]
                    .map(|corner| at + Vec2::from(corner)),
            );
            let group = self.scene.group("anchor");
            group.fill(label.to_rounded_rect(3.0), faded(palette.paper, 0.8));
            group.stroke(diamond.clone(), palette.paper, 1.5);
            group.fill(diamond, palette.anchor);
            group.text(
                name,
                (label.x0 + 3.0, label.y1 - 3.0),
                LABEL_SIZE,
                Anchor::Start,
                palette.anchor,
            );
        }
    }
}
