//! A glyph as a font editor holds it: what an outline leaves out of a source's drawing.

use arcglyph_core::internal::Bezier;
use arcglyph_core::{Affine, Point};
use lyon_path::Path;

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
    /// The designer's ascender and descender, which lie within those that lines are set by.
    pub guides: [f64; 2],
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
