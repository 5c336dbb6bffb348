//! A picture as a list of marks, in CSS pixels with y down.

use arcglyph::internal::artwork::Artwork;
use arcglyph::lyon_path::{Event, Path, math};
use arcglyph::{Affine, PixelMode, PixelsPerEm, RenderOptions, geometry};
use kurbo::{BezPath, Point, Shape, Size};

use crate::Color;

/// How far the curves of a circle or a stroke may be from the ideal, in CSS pixels.
pub(crate) const TOLERANCE: f64 = 0.02;

/// A finished drawing, ready to be written as SVG, PDF or PNG.
#[derive(Debug)]
pub struct Scene {
    pub(crate) size: Size,
    pub(super) background: Color,
    /// What the picture shows, for those who cannot see it.
    pub(super) title: String,
    pub(super) groups: Vec<Group>,
}

/// Marks that belong together. In SVG, the rest lets an editor or a page find them.
#[derive(Debug, Default)]
pub(super) struct Group {
    pub class: &'static str,
    pub key: Option<String>,
    pub tooltip: Option<String>,
    pub marks: Vec<Mark>,
}

/// How a scene's artworks are drawn. Their colours are in them already.
pub(super) const IN_COLOR: RenderOptions =
    RenderOptions::new(PixelsPerEm(1.0)).with_mode(PixelMode::Rgba);

#[derive(Debug)]
pub(super) enum Mark {
    /// A colour glyph, and the map from its font units to the scene.
    Artwork(Box<Artwork>, Affine),
    /// A glyph's own shape, which a page must not leave to the browser to fill.
    Ink(BezPath, Color),
    Fill(BezPath, Color),
    Stroke {
        path: BezPath,
        color: Color,
        width: f64,
        is_dashed: bool,
    },
    /// One line of text, with `at` on its baseline.
    Text {
        text: String,
        at: Point,
        size: f64,
        anchor: Anchor,
        color: Color,
    },
}

/// Which part of a text is at its position.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// How much of the text lies to the left of its position.
    pub fn share_before(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

impl Scene {
    pub(super) fn new(size: Size, background: Color, title: String) -> Self {
        Self {
            size,
            background,
            title,
            groups: Vec::new(),
        }
    }

    /// Starts a group, which is drawn over those before it.
    pub(super) fn group(&mut self, class: &'static str) -> &mut Group {
        self.groups.push(Group {
            class,
            ..Group::default()
        });
        self.groups.last_mut().expect("one was just added")
    }
}

impl Group {
    pub fn fill(&mut self, shape: impl Shape, color: Color) {
        self.marks
            .push(Mark::Fill(shape.into_path(TOLERANCE), color));
    }

    pub fn stroke(&mut self, shape: impl Shape, color: Color, width: f64) {
        let path = shape.into_path(TOLERANCE);
        self.marks.push(Mark::Stroke {
            path,
            color,
            width,
            is_dashed: false,
        });
    }

    pub fn dash(&mut self, shape: impl Shape, color: Color) {
        let path = shape.into_path(TOLERANCE);
        self.marks.push(Mark::Stroke {
            path,
            color,
            width: 1.0,
            is_dashed: true,
        });
    }

    pub fn text(
        &mut self,
        text: impl Into<String>,
        at: impl Into<Point>,
        size: f64,
        anchor: Anchor,
        color: Color,
    ) {
        self.marks.push(Mark::Text {
            text: text.into(),
            at: at.into(),
            size,
            anchor,
            color,
        });
    }
}

/// Where `map` puts a point in a scene.
pub(super) fn mapped_point(map: Affine, point: geometry::Point) -> Point {
    let geometry::Point { x, y } = map.apply(point);
    Point::new(x, y)
}

/// The contours of `path`, closed, where `map` puts them in a scene.
pub(crate) fn mapped_path(map: Affine, path: &Path) -> BezPath {
    let point = |p: math::Point| mapped_point(map, p.into());
    let mut out = BezPath::new();
    for event in path {
        match event {
            Event::Begin { at } => out.move_to(point(at)),
            Event::Line { to, .. } => out.line_to(point(to)),
            Event::Quadratic { ctrl, to, .. } => out.quad_to(point(ctrl), point(to)),
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => out.curve_to(point(ctrl1), point(ctrl2), point(to)),
            Event::End { close: true, .. } => out.close_path(),
            Event::End { .. } => {}
        }
    }
    out
}
