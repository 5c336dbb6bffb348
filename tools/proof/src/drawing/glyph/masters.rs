//! Other outlines of the same glyph: those of its masters, and the one before the last save.

use arcglyph::geometry;
use arcglyph::internal::drawing::{Contour, MasterDrawing};
use arcglyph::lyon_path::Path;
use arcglyph::{Error, Font, GlyphId};
use kurbo::{BezPath, Circle, Line, Rect, Shape};

use super::Painter;
use super::notes::{HEADING_HEIGHT, INSET};
use crate::Color;
use crate::drawing::lettering;
use crate::drawing::palette::{RAMP_STEPS, faded};
use crate::drawing::scene::{Anchor, TOLERANCE};
use crate::review::{DesignSpace, have_same_nodes};

/// More outlines than this could not be told apart, so those nearest to the location are shown.
const MOST_MASTERS: usize = 9;
const LABEL_SIZE: f64 = 10.0;

/// The masters that are shown.
#[derive(Default)]
pub(super) struct Overlay {
    masters: Vec<MasterDrawing>,
    neighbours: Vec<[usize; 2]>,
    left_out: usize,
}

impl Overlay {
    pub fn new(font: &Font, glyph: GlyphId) -> Result<Self, Error> {
        let space = DesignSpace::new(font);
        let mut masters = space.masters(glyph)?;
        let here = Vec::from_iter(font.location().into_iter().map(|(_, value)| value));
        let distance = |master: &MasterDrawing| space.distance(&here, &master.location);
        let left_out = masters.len().saturating_sub(MOST_MASTERS);
        masters.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        masters.truncate(if masters.len() == 1 { 0 } else { MOST_MASTERS });
        // Each keeps its colour as the location moves.
        masters.sort_by(|a, b| {
            a.location
                .partial_cmp(&b.location)
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        Ok(Self {
            neighbours: space.neighbours(&masters),
            masters,
            left_out,
        })
    }

    pub fn bounds(&self) -> impl Iterator<Item = geometry::Rect> {
        self.masters
            .iter()
            .flat_map(|master| &master.drawing.contours)
            .filter_map(Contour::bounds)
    }
}

impl Painter<'_> {
    pub(super) fn ghost(&mut self, outline: &Path) {
        let (path, color) = (self.frame.path(outline), self.palette.changed);
        let group = self.scene.group("ghost");
        group.stroke(path.clone(), faded(color, 0.25), 4.0);
        group.dash(path, color);
    }

    fn master_color(&self, place: usize) -> Color {
        // The ramp's last colour is that of the slight arcs.
        self.palette
            .ramp(place * (RAMP_STEPS - 8) / self.masters.masters.len().saturating_sub(1).max(1))
    }

    pub(super) fn master_outlines(&mut self) {
        let Overlay {
            masters,
            neighbours,
            ..
        } = self.masters;
        let mut paths = BezPath::new();
        for pair in neighbours {
            let [from, to] = pair.map(|place| &masters[place].drawing.contours);
            for (own, other) in from
                .iter()
                .zip(to)
                .filter(|&(own, other)| have_same_nodes([own, other]))
            {
                for (a, b) in own
                    .nodes
                    .iter()
                    .zip(&other.nodes)
                    .filter(|(node, _)| node.is_on_curve())
                {
                    paths.extend(
                        Line::new(self.frame.point(a.at), self.frame.point(b.at))
                            .path_elements(TOLERANCE),
                    );
                }
            }
        }
        if !paths.is_empty() {
            self.scene
                .group("node-paths")
                .stroke(paths, faded(self.palette.muted, 0.7), 0.75);
        }
        for (place, MasterDrawing { name, drawing, .. }) in masters.iter().enumerate() {
            let (color, mut marks) = (self.master_color(place), BezPath::new());
            for contour in &drawing.contours {
                for (index, node) in contour
                    .nodes
                    .iter()
                    .filter(|node| node.is_on_curve())
                    .enumerate()
                {
                    marks.extend(
                        Circle::new(
                            self.frame.point(node.at),
                            if index == 0 { 4.0 } else { 2.0 },
                        )
                        .path_elements(TOLERANCE),
                    );
                }
            }
            let arrows = BezPath::from_iter(
                drawing
                    .contours
                    .iter()
                    .filter_map(|contour| self.start_arrow(contour))
                    .flatten(),
            );
            let mut outline = self.frame.path(&drawing.outline());
            outline.extend(self.frame.path(&drawing.open_contours()));
            let group = self.scene.group("master");
            group.tooltip = Some(name.clone());
            group.stroke(outline, color, 1.25);
            group.fill(marks, color);
            group.fill(arrows, color);
        }
    }

    /// Each master's name beside its colour, in a row along the top.
    pub(super) fn master_key(&mut self) {
        let Overlay {
            masters, left_out, ..
        } = self.masters;
        let names = masters.iter().enumerate().map(|(place, master)| {
            (
                lettering::shortened(&master.name, LABEL_SIZE, 220.0),
                self.master_color(place),
            )
        });
        let more =
            (*left_out > 0).then(|| (format!("and {left_out} farther off"), self.palette.rule));
        let (mut x, mut y) = (
            INSET,
            if self.drawing.stands_alone {
                HEADING_HEIGHT + 10.0
            } else {
                INSET
            },
        );
        for (name, color) in Vec::from_iter(names.chain(more)) {
            let width = lettering::width(&name, LABEL_SIZE) + 26.0;
            if x > INSET && x + width > self.scene.size.width - INSET {
                (x, y) = (INSET, y + 16.0);
            }
            let group = self.scene.group("master-key");
            group.fill(
                Rect::new(x - 4.0, y - 12.0, x + width - 4.0, y + 4.0),
                faded(self.palette.paper, 0.85),
            );
            group.fill(Circle::new((x + 4.0, y - 3.5), 4.0), color);
            group.text(
                name,
                (x + 13.0, y),
                LABEL_SIZE,
                Anchor::Start,
                self.palette.ink,
            );
            x += width;
        }
    }
}
