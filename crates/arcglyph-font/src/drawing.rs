//! A glyph as a font editor holds it: what an outline leaves out of a source's drawing.

use alloc::string::String;
use alloc::vec::Vec;

use arcglyph_core::internal::Bezier;
use arcglyph_core::{Affine, Point, Rect};
use lyon_path::{Event, Path};

/// One glyph of a source at one location, in font units, y up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// The glyph's own contours, then those of its components.
    pub contours: Vec<Contour>,
    /// The glyph's own anchors.
    pub anchors: Vec<Anchor>,
    /// The components that the glyph places itself, without those nested in them.
    pub components: Vec<Component>,
    /// What keeps the glyph from being drawn as the designer meant.
    pub flaws: Vec<Flaw>,
    /// The master that is drawn in place of an interpolation that cannot be made.
    pub stand_in: Option<String>,
    /// The designer's ascender and descender, which lie within those that lines are set by.
    pub guides: [f64; 2],
}

/// A glyph as one master has it.
#[derive(Clone, Debug)]
pub struct MasterDrawing {
    /// The master's name.
    pub name: String,
    /// Its value on each axis, in user coordinates.
    pub location: Vec<f32>,
    /// Masters are interpolated only with those that have the same number here: a discrete axis
    /// keeps the others apart.
    pub family: usize,
    /// Whether the master holds only some glyphs, as brace layers do.
    pub is_sparse: bool,
    /// The glyph, with this master's own smooth flags and anchors.
    pub drawing: Drawing,
}

/// A ring or a chain of nodes. The first is the start point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    /// On-curve points and handles, in the direction drawn.
    pub nodes: Vec<Node>,
    /// Whether the last node leads back to the first. Only such a contour is filled.
    pub is_closed: bool,
    /// Whether it is another glyph's, placed here by a component.
    pub is_borrowed: bool,
}

/// An on-curve point or a handle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// Where it is.
    pub at: Point,
    /// Which of those it is.
    pub kind: NodeKind,
    /// Whether the designer has marked the join here as smooth.
    pub is_smooth: bool,
}

/// What a [`Node`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// The outline passes through it.
    OnCurve,
    /// One of a cubic curve's two handles.
    CubicHandle,
    /// A TrueType handle. Between two of them, an on-curve point is implied.
    QuadraticHandle,
}

/// A named place where marks attach.
#[derive(Clone, Debug, PartialEq)]
pub struct Anchor {
    /// The designer's name for it.
    pub name: String,
    /// Where it is.
    pub at: Point,
}

/// Another glyph, placed in this one.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// The other glyph's name.
    pub base: String,
    /// From its coordinates to this glyph's.
    pub transform: Affine,
}

/// Something unfinished in a glyph.
#[derive(Clone, Debug, PartialEq)]
pub struct Flaw {
    /// Which kind of thing.
    pub kind: FlawKind,
    /// Where to look.
    pub at: Point,
    /// A phrase in the designer's names, without the glyph's own.
    pub message: String,
}

/// What a [`Flaw`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    /// The masters cannot be interpolated.
    Incompatible,
    /// A component is left out.
    MissingComponent,
}

impl Node {
    /// A node that is not marked as smooth.
    pub fn new(at: Point, kind: NodeKind) -> Self {
        Self {
            at,
            kind,
            is_smooth: false,
        }
    }

    /// Whether the outline passes through it.
    pub fn is_on_curve(&self) -> bool {
        self.kind == NodeKind::OnCurve
    }
}

impl Contour {
    /// The lines and curves from the start point on. Handles that lead nowhere are left out.
    pub fn segments(&self) -> Vec<Bezier> {
        let nodes = &self.nodes;
        let Some(first) = nodes.iter().position(Node::is_on_curve) else {
            // TrueType allows a ring of nothing but handles.
            let mut segments = Vec::new();
            if let [first, .., last] = nodes[..]
                && self.is_closed
            {
                let start = last.at.midpoint(first.at);
                add_segments(start, nodes, start, &mut segments);
            }
            return segments;
        };
        let closing = if self.is_closed {
            &nodes[..=first]
        } else {
            &[]
        };
        let (mut segments, mut handles, mut start) = (Vec::new(), Vec::new(), nodes[first].at);
        for node in nodes[first + 1..].iter().chain(closing) {
            if node.is_on_curve() {
                add_segments(start, &handles, node.at, &mut segments);
                handles.clear();
                start = node.at;
            } else {
                handles.push(*node);
            }
        }
        segments
    }

    /// For each of the [segments](Self::segments), whether it starts at a smooth or implied node.
    pub fn smooth_starts(&self) -> Vec<bool> {
        let count = self.nodes.len();
        let first = self.nodes.iter().position(Node::is_on_curve).unwrap_or(0);
        let start = |place: usize| {
            let [node, next] = [place, place + 1].map(|place| self.nodes[place % count]);
            match (node.kind, next.kind) {
                (NodeKind::OnCurve, _) => Some(node.is_smooth),
                (NodeKind::QuadraticHandle, NodeKind::QuadraticHandle) => Some(true),
                _ => None,
            }
        };
        (first..first + count).filter_map(start).collect()
    }

    /// The area within, which is positive if the contour runs anticlockwise. Curves are sampled.
    pub fn area(&self) -> f64 {
        const STEPS: u8 = 8;
        let swept = |segment: &Bezier| {
            let at = |step: u8| segment.point_at(f64::from(step) / f64::from(STEPS));
            (0..STEPS)
                .map(|step| at(step).cross(at(step + 1)))
                .sum::<f64>()
        };
        self.segments().iter().map(swept).sum::<f64>() / 2.0
    }

    /// The box around the curves, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        self.segments()
            .iter()
            .map(Bezier::bounds)
            .reduce(Rect::union)
    }

    /// Moves every node. A mirror image is also reversed, so that it fills as the original does.
    pub fn transform(&mut self, transform: Affine) {
        for node in &mut self.nodes {
            node.at = transform.apply(node.at);
        }
        let [xx, yx, xy, yy, ..] = transform.coefficients();
        if xx * yy < yx * xy {
            let kept = usize::from(self.is_closed).min(self.nodes.len());
            self.nodes[kept..].reverse();
        }
    }
}

fn add_segments(mut start: Point, handles: &[Node], end: Point, segments: &mut Vec<Bezier>) {
    match handles {
        [] => segments.push(Bezier::line(start, end)),
        [first, second] if first.kind == NodeKind::CubicHandle => {
            segments.push(Bezier::cubic([start, first.at, second.at, end]));
        }
        _ => {
            for (index, handle) in handles.iter().enumerate() {
                let next = handles.get(index + 1);
                let joint = next.map_or(end, |next| handle.at.midpoint(next.at));
                segments.push(Bezier::quadratic(start, handle.at, joint));
                start = joint;
            }
        }
    }
}

impl Drawing {
    /// The nodes of a path, with every contour closed and no node marked as smooth.
    pub fn of_path(path: &Path) -> Self {
        use NodeKind::{CubicHandle, OnCurve, QuadraticHandle};
        let (mut contours, mut nodes) = (Vec::new(), Vec::new());
        for event in path {
            let added = match event {
                Event::Begin { at: to } | Event::Line { to, .. } => &[(to, OnCurve)][..],
                Event::Quadratic { ctrl, to, .. } => &[(ctrl, QuadraticHandle), (to, OnCurve)],
                Event::Cubic {
                    ctrl1, ctrl2, to, ..
                } => &[(ctrl1, CubicHandle), (ctrl2, CubicHandle), (to, OnCurve)],
                Event::End { first, last, .. } => {
                    nodes.truncate(nodes.len() - usize::from(first == last));
                    contours.push(Contour {
                        nodes: core::mem::take(&mut nodes),
                        is_closed: true,
                        is_borrowed: false,
                    });
                    continue;
                }
            };
            nodes.extend(added.iter().map(|&(at, kind)| Node::new(at.into(), kind)));
        }
        contours.retain(|contour| !contour.nodes.is_empty());
        Self {
            contours,
            ..Self::default()
        }
    }

    /// Each flaw in words, with what is shown in place of masters that cannot be interpolated.
    pub fn flaw_messages(&self) -> impl Iterator<Item = String> {
        let last = self
            .flaws
            .iter()
            .rposition(|flaw| flaw.kind == FlawKind::Incompatible);
        self.flaws
            .iter()
            .enumerate()
            .map(move |(place, flaw)| match &self.stand_in {
                Some(master) if Some(place) == last => {
                    format!("{}; shown as in {master}", flaw.message)
                }
                _ => flaw.message.clone(),
            })
    }
    /// The closed contours, which are filled.
    pub fn outline(&self) -> Path {
        self.path(true)
    }

    /// The open contours, which are not.
    pub fn open_contours(&self) -> Path {
        self.path(false)
    }

    fn path(&self, is_closed: bool) -> Path {
        let mut path = Path::builder();
        for contour in self.contours.iter().filter(|c| c.is_closed == is_closed) {
            let segments = contour.segments();
            let Some(first) = segments.first() else {
                continue;
            };
            path.begin(first.start().into());
            for segment in &segments {
                let end = segment.end().into();
                match *segment.controls() {
                    [control] => path.quadratic_bezier_to(control.into(), end),
                    [first, second] => path.cubic_bezier_to(first.into(), second.into(), end),
                    _ => path.line_to(end),
                };
            }
            path.end(is_closed);
        }
        path.build()
    }
}
