//! Fits a corner component, such as a serif, into a contour in place of one node.
//!
//! The corner is an open path about its origin. It is turned as a whole to lie along one of the two
//! strokes that meet at the node, and each of its ends is then bent to lie along its own stroke.
//! Glyphs does not publish its rules; these are the ones that glyphsLib has matched to its output.

use std::f64::consts::TAU;

use arcglyph::Affine;
use arcglyph::geometry::Point;
use arcglyph::internal::Bezier;
use arcglyph::internal::drawing::{Contour, Node};

use crate::family::Shape;

const ORIGIN: Point = Point::new(0.0, 0.0);

/// Which stroke the corner as a whole lies along.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alignment {
    Outgoing,
    Incoming,
    Middle,
    Unturned,
}

/// Throughout, index 0 is the side of the incoming stroke and 1 that of the outgoing.
pub(super) struct Corner {
    path: Vec<Node>,
    /// The corner's other contours, which move with it.
    extras: Vec<Contour>,
    /// The anchors `left` and `right`, about which the ends bend.
    pivots: [Option<Point>; 2],
    /// The corner's own x and y axes.
    axes: [Point; 2],
    alignment: Alignment,
    /// Whether it opens the other way than the contour turns, so that its ends bend backward.
    is_contrary: bool,
}

/// A stroke as seen from the node.
struct Stroke {
    /// Where its nodes are in the contour.
    places: Vec<usize>,
    curve: Bezier,
}

fn angle(direction: Point) -> f64 {
    libm::atan2(direction.y, direction.x)
}

/// The least turn from one direction to another, in radians.
fn turn(from: Point, to: Point) -> f64 {
    libm::remainder(angle(to) - angle(from), TAU)
}

impl Corner {
    /// `None` if the shape has no path to insert.
    pub fn new(shape: Shape, scale: Point, alignment: Alignment) -> Option<Self> {
        let anchor = |name| {
            shape
                .anchors
                .iter()
                .find(|anchor| anchor.name == name)
                .map(|anchor| anchor.at)
        };
        let origin = anchor("origin").unwrap_or_default();
        let to_own = Affine::translate(-origin.x, -origin.y).then(Affine::scale(scale.x, scale.y));
        let mut pivots = ["left", "right"].map(|name| anchor(name).map(|at| to_own.apply(at)));
        if scale.x * scale.y < 0.0 {
            pivots.reverse();
        }
        let mut contours = shape.contours.into_iter().map(|mut contour| {
            contour.transform(to_own);
            Contour {
                is_borrowed: true,
                ..contour
            }
        });
        Some(Self {
            path: contours
                .next()
                .map(|contour| contour.nodes)
                .filter(|nodes| nodes.len() >= 2)?,
            extras: contours.collect(),
            pivots,
            axes: [Point::new(1.0, 0.0), Point::new(0.0, 1.0)],
            alignment,
            is_contrary: false,
        })
    }

    /// Puts the corner in place of `nodes[node]`, and gives its other contours.
    pub fn fit(mut self, nodes: &mut Vec<Node>, node: usize) -> Vec<Contour> {
        let strokes = [nodes.len() - 1, 1].map(|step| Stroke::new(nodes, node, step));
        let mut aims = [0, 1].map(|side| strokes[side].aim(self.tip(side).length()));
        self.face(aims);
        // On a curve the aim depends on how far the end reaches, and that on how it is bent.
        let mut reaches = [0.0; 2];
        for side in 0..2 {
            reaches[side] = self.bend(side, aims).apply(self.tip(side)).length();
            aims[side] = strokes[side].aim(reaches[side]);
        }
        let placing = self
            .placing(aims)
            .then(Affine::translate(nodes[node].at.x, nodes[node].at.y));
        let bends = [0, 1].map(|side| self.bend(side, aims));
        for (side, bend) in bends.into_iter().enumerate() {
            let [tip, next] = self.end(side);
            for index in
                std::iter::once(tip).chain((!self.path[next].is_on_curve()).then_some(next))
            {
                self.path[index].at = bend.apply(self.path[index].at);
            }
        }
        let cuts = [0, 1].map(|side| self.tip(side).length());
        self.move_by(placing);

        let [incoming, outgoing] = &strokes;
        nodes[node].at = self.path[0].at;
        if !incoming.curve.is_line() {
            let points = match reaches[0].max(cuts[0]) < length(&incoming.curve) {
                true => incoming.beyond(cuts[0]),
                // Nothing of the curve is left. It keeps its handles, so that the masters still match.
                false => [0.0, 1.0, 2.0, 3.0]
                    .map(|thirds| self.path[0].at.lerp(incoming.curve.end(), thirds / 3.0)),
            };
            incoming
                .places
                .iter()
                .zip(points)
                .for_each(|(&place, at)| nodes[place].at = at);
        }
        if !outgoing.curve.is_line() && reaches[1] < length(&outgoing.curve) {
            let handles = outgoing.places.iter().zip(outgoing.beyond(cuts[1])).skip(1);
            handles.for_each(|(&place, at)| nodes[place].at = at);
        }
        nodes.splice(node + 1..node + 1, self.path.drain(1..));
        self.extras
    }

    /// The places in the path of an end node and its neighbour.
    fn end(&self, side: usize) -> [usize; 2] {
        if side == 0 {
            [0, 1]
        } else {
            [self.path.len() - 1, self.path.len() - 2]
        }
    }

    fn tip(&self, side: usize) -> Point {
        self.path[self.end(side)[0]].at
    }

    /// The direction in which the corner expects a stroke to run.
    fn arm(&self, side: usize) -> Point {
        self.pivots[side].unwrap_or(self.tip(side))
    }

    fn move_by(&mut self, map: Affine) {
        let extras = self
            .extras
            .iter_mut()
            .flat_map(|contour| &mut contour.nodes);
        self.path
            .iter_mut()
            .chain(extras)
            .for_each(|node| node.at = map.apply(node.at));
        self.pivots = self.pivots.map(|pivot| pivot.map(|at| map.apply(at)));
        self.axes = self.axes.map(|axis| map.apply_to_step(axis));
    }

    /// Mirrors a corner that is drawn for an outer turn and put on an inner one, or the reverse.
    fn face(&mut self, [incoming, outgoing]: [Point; 2]) {
        let is_straight = incoming.cross(outgoing) == 0.0 && incoming.dot(outgoing) < 0.0;
        let contour_turn = if is_straight {
            1.0
        } else {
            incoming.cross(outgoing)
        };
        let arms = [self.arm(0), self.arm(1)];
        let own_turn = if arms.contains(&ORIGIN) {
            -1.0
        } else {
            arms[0].cross(arms[1])
        };
        self.is_contrary = contour_turn * own_turn < 0.0;
        if self.is_contrary && self.alignment != Alignment::Unturned {
            let across = angle(self.tip(0));
            self.move_by(
                Affine::rotate(-across)
                    .then(Affine::scale(1.0, -1.0))
                    .then(Affine::rotate(across)),
            );
            self.is_contrary = false;
        }
    }

    fn rotation(&self, aims: [Point; 2]) -> Affine {
        let has_arms = [0, 1].map(|side| self.arm(side) != ORIGIN);
        let [first, second] = [0, 1].map(|side| {
            turn(
                if has_arms[side] {
                    self.arm(side)
                } else {
                    self.axes[1]
                },
                aims[side],
            )
        });
        Affine::rotate(match self.alignment {
            Alignment::Incoming => first,
            Alignment::Outgoing => second,
            Alignment::Middle if has_arms == [true; 2] => {
                first + libm::remainder(second - first, TAU) / 2.0
            }
            Alignment::Middle => turn(self.axes[0], aims[0]) + turn(aims[0], aims[1]) / 2.0,
            Alignment::Unturned => 0.0,
        })
    }

    /// The rotation, and a slide along the aligned stroke that brings the other side's anchor onto
    /// its own stroke.
    fn placing(&self, aims: [Point; 2]) -> Affine {
        let rotation = self.rotation(aims);
        let (aligned, other) = match self.alignment {
            Alignment::Incoming => (0, 1),
            Alignment::Outgoing => (1, 0),
            _ => return rotation,
        };
        let sine = aims[aligned].cross(aims[other]);
        match self.pivots[other] {
            Some(pivot) if sine.abs() > 1e-9 && self.arm(0) != ORIGIN && self.arm(1) != ORIGIN => {
                let slide = aims[aligned] * (aims[other].cross(rotation.apply(pivot)) / sine);
                rotation.then(Affine::translate(slide.x, slide.y))
            }
            _ => rotation,
        }
    }

    /// How one end moves to meet its stroke, in the corner's own coordinates. An end that runs along
    /// its stroke swings about the pivot. One that runs across is sheared, and so keeps its height.
    fn bend(&self, side: usize, aims: [Point; 2]) -> Affine {
        /// The sine of 30°, in units of the end's last step.
        const RUNS_ALONG: f64 = 0.5;
        let [tip, next] = self.end(side).map(|index| self.path[index].at);
        let (arm, step) = (self.arm(side), next - tip);
        let now = if arm == ORIGIN {
            self.axes[1]
        } else {
            self.rotation(aims).apply(arm)
        };
        let radians = turn(now, aims[side]) * if self.is_contrary { -1.0 } else { 1.0 };
        let bend = if step == ORIGIN {
            Affine::IDENTITY
        } else if arm == ORIGIN || arm.cross(step).abs() < RUNS_ALONG * arm.length() * step.length()
        {
            Affine::rotate(radians)
        } else if libm::cos(radians).abs() < 1e-4 {
            Affine::IDENTITY
        } else {
            let axis =
                self.axes[usize::from(self.axes[1].dot(arm).abs() > self.axes[0].dot(arm).abs())];
            let shear = Affine::new([1.0, libm::tan(radians), 0.0, 1.0, 0.0, 0.0]);
            Affine::rotate(-angle(axis))
                .then(shear)
                .then(Affine::rotate(angle(axis)))
        };
        let pivot = self.pivots[side].unwrap_or_default();
        Affine::translate(-pivot.x, -pivot.y)
            .then(bend)
            .then(Affine::translate(pivot.x, pivot.y))
    }
}

/// Glyphs measures a curve as ten chords.
fn length(curve: &Bezier) -> f64 {
    let at = |step: u8| curve.point_at(f64::from(step) / 10.0);
    (0..10).map(|step| at(step).distance(at(step + 1))).sum()
}

impl Stroke {
    /// The segment that is reached from `node` by going `step` places at a time. A quadratic curve
    /// is taken as the line to its handle.
    fn new(nodes: &[Node], node: usize, step: usize) -> Self {
        let places = [0, 1, 2, 3].map(|count| (node + count * step) % nodes.len());
        let points = places.map(|place| nodes[place].at);
        match places.map(|place| nodes[place].is_on_curve()) {
            [_, false, false, true] => Self {
                places: places.into(),
                curve: Bezier::cubic(points),
            },
            _ => Self {
                places: places[..2].into(),
                curve: Bezier::line(points[0], points[1]),
            },
        }
    }

    /// The parameter that lies `distance` along the curve, as Glyphs estimates it in four steps.
    fn parameter(&self, distance: f64) -> f64 {
        let whole = length(&self.curve);
        if distance <= 0.0 || distance >= whole {
            return f64::from(distance > 0.0);
        }
        let refine = |t: f64, _| t * (1.0 + distance / length(&self.curve.split(t)[0])) / 2.0;
        (0..4).fold(distance / whole, refine)
    }

    /// The unit direction from the node to the point `distance` along the stroke.
    fn aim(&self, distance: f64) -> Point {
        let reached =
            (!self.curve.is_line()).then(|| self.curve.point_at(self.parameter(distance)));
        let steps = reached
            .iter()
            .chain(self.curve.points())
            .map(|&point| point - self.curve.start());
        let step = steps.into_iter().find(|step| step.length() > 1e-9);
        step.map_or(Point::new(0.0, 1.0), |step| step * step.length().recip())
    }

    /// What is left of the curve past `distance`.
    fn beyond(&self, distance: f64) -> [Point; 4] {
        self.curve.split(self.parameter(distance))[1].cubic_points()
    }
}
