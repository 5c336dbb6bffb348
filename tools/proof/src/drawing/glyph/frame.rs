//! Where the glyph sits in its picture.

use arcglyph::internal::drawing::Drawing;
use arcglyph::lyon_path::Path;
use arcglyph::{Affine, Font, GlyphId, geometry};
use kurbo::{BezPath, Insets, Point, Rect, Vec2};

use super::{GlyphDrawing, Layer};
use crate::drawing::scene::{mapped_path, mapped_point};

/// A view of the drawing: scaled about the picture's middle, then moved.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    /// The scale.
    pub zoom: f64,
    /// How far right and down, in CSS pixels.
    pub shift: [f64; 2],
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            zoom: 1.0,
            shift: [0.0; 2],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub width: f64,
    pub em: f64,
    /// CSS pixels to the font unit.
    pub scale: f64,
    /// From font units to the picture.
    pub transform: Affine,
}

impl Frame {
    pub fn new(
        drawing: &GlyphDrawing,
        font: &Font,
        glyph: GlyphId,
        ink: impl Iterator<Item = geometry::Rect>,
        source: Option<&Drawing>,
    ) -> Self {
        let em = f64::from(font.units_per_em());
        let mut body = Rect::new(0.0, 0.0, font.advance(glyph).0.into(), 0.45 * em).abs();
        if !drawing.stands_alone {
            // This keeps one scale as the designer steps from glyph to glyph.
            body.y1 = font
                .metrics()
                .cap_height
                .map_or(0.7 * em, |height| f64::from(height.0).max(body.y1));
        }
        let ink = ink.map(|area| Rect::new(area.min.x, area.min.y, area.max.x, area.max.y));
        if let Some(ink) = ink.reduce(|all, area| all.union(area)) {
            body = if drawing.is_thumbnail {
                ink.inflate(0.03 * em, 0.03 * em)
            } else {
                body.union(ink)
            };
        }
        // A stray point, or a missing component, may lie outside all else.
        let spots = drawing
            .findings
            .iter()
            .filter_map(|finding| finding.spot_in(font));
        let reach = body.inflate(2.0 * em, 2.0 * em);
        body = spots
            .filter(|&[x, y]| reach.contains((x, y)))
            .fold(body, |body, [x, y]| body.union_pt((x, y)));
        if let Some(source) = source {
            let open = source.contours.iter().filter(|contour| !contour.is_closed);
            let nodes = open.flat_map(|contour| &contour.nodes).map(|node| node.at);
            let anchors = source
                .anchors
                .iter()
                .filter(|_| drawing.shows(Layer::Points) && !drawing.is_thumbnail)
                .map(|anchor| anchor.at);
            // An anchor that has strayed far must not shrink the glyph to a dot.
            let reach = body.inflate(em, em);
            let anchors = anchors.filter(|at| reach.contains((at.x, at.y)));
            body = nodes
                .chain(anchors)
                .fold(body, |body, at| body.union_pt((at.x, at.y)));
        }
        let body = body.inflate(0.05 * em, 0.05 * em);

        let is_annotated = drawing.stands_alone
            || drawing.exaggeration != 1.0
            || [Layer::Metrics, Layer::Arcs, Layer::Comb, Layer::Chords]
                .iter()
                .any(|&layer| drawing.shows(layer));
        let mut margins = if is_annotated {
            Insets::new(24.0, 24.0, 24.0, 60.0)
        } else {
            Insets::ZERO
        };
        if drawing.shows(Layer::Metrics) {
            (margins.x0, margins.x1) = (72.0, 72.0);
        }
        if drawing.stands_alone {
            margins.y0 = 76.0;
        }
        if drawing.shows(Layer::Masters) {
            // For two lines of the masters' names.
            margins.y0 += 28.0;
        }
        // In a small picture the margins give way to the glyph.
        let room = |whole: f64, taken: f64| (whole - taken).max(whole / 2.0);
        let scale = room(drawing.height, margins.y_value()) / body.height();
        let natural = (body.width() * scale + margins.x_value()).round();
        let width = drawing.width.unwrap_or(
            natural
                .clamp(drawing.height * 0.8, drawing.height * 2.5)
                .round(),
        );
        let scale = scale.min(room(width, margins.x_value()) / body.width());

        let Camera { zoom, shift } = drawing.camera;
        let middle = Vec2::new(width, drawing.height) / 2.0;
        let transform = Affine::translate(-body.center().x, -body.center().y)
            .then(Affine::scale(scale, -scale))
            .then(Affine::translate(0.0, (margins.y0 - margins.y1) / 2.0))
            .then(Affine::scale(zoom, zoom))
            .then(Affine::translate(middle.x + shift[0], middle.y + shift[1]));
        Self {
            width,
            em,
            scale: scale * zoom,
            transform,
        }
    }

    pub fn point(&self, point: geometry::Point) -> Point {
        mapped_point(self.transform, point)
    }

    pub fn path(&self, path: &Path) -> BezPath {
        mapped_path(self.transform, path)
    }

    /// The middle of the column of pixels that `x` in font units falls in, where a line is sharp.
    pub fn column(&self, x: f64) -> f64 {
        self.point(geometry::Point::new(x, 0.0)).x.floor() + 0.5
    }

    /// Likewise for a row.
    pub fn row(&self, y: f64) -> f64 {
        self.point(geometry::Point::new(0.0, y)).y.floor() + 0.5
    }
}
