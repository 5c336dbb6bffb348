//! What is drawn on one layer, with its smart components and corners turned into contours.

use std::cell::Cell;
use std::collections::HashMap;

use arcglyph::Affine;
use arcglyph::geometry::Point;
use arcglyph::internal::drawing::{Anchor, Component, Contour, Flaw, FlawKind, Node, NodeKind};
use arcglyph::limits::{MAX_COMPONENTS, MAX_SEGMENTS};

use super::corner::{Alignment, Corner};
use super::layers::{is_master, master_id};
use crate::axis::normalize;
use crate::blend::{blend, mismatch, origin};
use crate::family::{Shape, start_on_curve, type_handles};
use crate::limits::{MAX_AXES, MAX_MASTERS};
use crate::plist::{Value, finite};
use crate::space::Model;

/// The most nodes that smart components and corners may add to one source. Each use is a copy, so a
/// small file could otherwise fill the memory.
const MAX_COPIED_NODES: usize = 1 << 25;

pub(super) struct Shapes<'a> {
    glyphs: HashMap<&'a str, &'a Value<'a>>,
    copied_nodes: Cell<usize>,
}

/// The smart components that one layer has led to.
#[derive(Default)]
struct Nesting<'a> {
    ancestors: Vec<&'a str>,
    count: usize,
}

fn point(value: &Value<'_>) -> Option<Point> {
    match value.numbers()[..] {
        [x, y] => Some(Point::new(x, y)),
        _ => None,
    }
}

fn left_out(at: Point, what: &str, name: &str, cause: &str) -> Flaw {
    Flaw {
        kind: FlawKind::MissingComponent,
        at,
        message: format!("the {what} {name} {cause}, and is left out"),
    }
}

/// A smart layer's end of each of its glyph's axes: 1 for the bottom, and 2 for the top.
fn poles<'v, 'a>(layer: &'v Value<'a>) -> &'v Value<'a> {
    layer
        .get("partSelection")
        .or(layer.get("userData").get("PartSelection"))
}

impl<'a> Shapes<'a> {
    pub fn new(font: &'a Value<'a>) -> Self {
        let glyphs = font.get("glyphs").items().iter().rev();
        let glyphs = glyphs.filter_map(|glyph| Some((glyph.get("glyphname").text()?, glyph)));
        Self {
            glyphs: glyphs.collect(),
            copied_nodes: Cell::new(0),
        }
    }

    pub fn read(&self, layer: &'a Value<'a>) -> Shape {
        self.nested(layer, &mut Nesting::default())
    }

    fn nested(&self, layer: &'a Value<'a>, nesting: &mut Nesting<'a>) -> Shape {
        let mut shape = plain(layer);
        self.add_corners(layer, &mut shape);
        shape.contours.retain(|contour| !contour.nodes.is_empty());
        shape.contours.iter_mut().for_each(start_on_curve);
        for stated in shapes(layer) {
            let Some(base) = stated
                .get("ref")
                .or(stated.get("name"))
                .text()
                .filter(|_| !is_path(stated))
            else {
                continue;
            };
            let component = Component {
                base: base.into(),
                transform: transform(stated),
            };
            let Some(glyph) = self.glyphs.get(base).filter(|glyph| is_smart(glyph)) else {
                shape.components.push(component);
                continue;
            };
            nesting.count += 1;
            let part = if nesting.ancestors.contains(&base) {
                Err("is within itself")
            } else if nesting.ancestors.len() >= arcglyph::limits::MAX_COMPONENT_DEPTH
                || nesting.count > MAX_COMPONENTS
            {
                Err("is over the limits on components")
            } else {
                nesting.ancestors.push(base);
                let part = self.part(glyph, master_id(layer), stated.get("piece"), nesting);
                nesting.ancestors.pop();
                part
            };
            match part {
                Ok(part) => place(part, component, &mut shape),
                Err(cause) => {
                    shape
                        .flaws
                        .push(left_out(origin(&component), "smart component", base, cause))
                }
            }
        }
        shape
    }

    /// Counts a copy against the limits, and says why there can be none.
    fn count_copy(&self, shape: &Shape) -> Result<(), &'static str> {
        let nodes = shape
            .contours
            .iter()
            .map(|contour| contour.nodes.len())
            .sum::<usize>();
        self.copied_nodes
            .set(self.copied_nodes.get() + nodes + shape.components.len() + 1);
        match nodes > MAX_SEGMENTS {
            true => Err("is over the limits on nodes"),
            false => self.may_copy(),
        }
    }

    fn may_copy(&self) -> Result<(), &'static str> {
        match self.copied_nodes.get() > MAX_COPIED_NODES {
            true => Err("is over the limits on nodes"),
            false => Ok(()),
        }
    }

    /// A smart glyph in one master, at the values of `piece`. See
    /// <https://glyphsapp.com/learn/smart-components>.
    fn part(
        &self,
        glyph: &'a Value<'a>,
        master: &str,
        piece: &Value<'_>,
        nesting: &mut Nesting<'a>,
    ) -> Result<Shape, &'static str> {
        self.may_copy()?;
        let layers = glyph.get("layers").items().iter();
        let layers = layers.filter(|layer| {
            master_id(layer) == master && (is_master(layer) || !poles(layer).entries().is_empty())
        });
        let mut layers: Vec<_> = layers.take(MAX_MASTERS).collect();
        layers.sort_by_key(|layer| !is_master(layer));
        let &usual = layers.first().ok_or("has no layer for this master")?;
        let mut shapes = Vec::new();
        for layer in &layers {
            shapes.push(self.nested(layer, nesting));
            self.count_copy(&shapes[shapes.len() - 1])?;
        }
        let name = |index: usize| {
            let [glyph, layer] =
                [glyph.get("glyphname"), layers[index].get("name")].map(Value::text);
            format!(
                "{}'s {} layer",
                glyph.unwrap_or_default(),
                layer.unwrap_or("master")
            )
        };
        if let Some(flaw) = (1..shapes.len())
            .find_map(|index| mismatch((&name(index), &shapes[index]), (&name(0), &shapes[0])))
        {
            shapes[0].flaws.push(flaw);
            return Ok(shapes.swap_remove(0));
        }

        let (mut locations, mut wanted) = (vec![Vec::new(); layers.len()], Vec::new());
        for axis in glyph.get("partsSettings").items().iter().take(MAX_AXES) {
            let name = axis.get("name").text().unwrap_or_default();
            let is_at_bottom = |layer| poles(layer).get(name).number().map(|pole| pole == 1.0);
            let starts_at_bottom = is_at_bottom(usual) == Some(true);
            let far_end = if starts_at_bottom { 1.0 } else { -1.0 };
            for (location, layer) in locations.iter_mut().zip(&layers) {
                location.push(if is_at_bottom(layer) == Some(!starts_at_bottom) {
                    far_end
                } else {
                    0.0
                });
            }
            let [bottom, top] =
                ["bottomValue", "topValue"].map(|key| axis.get(key).number().unwrap_or(0.0));
            let share = piece.get(name).number().map(|value| {
                normalize(value - bottom, [0.0, 0.0, (top - bottom).abs()])
                    * (top - bottom).signum()
            });
            wanted.push(share.map_or(
                0.0,
                |share| if starts_at_bottom { share } else { share - 1.0 },
            ));
        }
        let weights = Model::new(&locations)
            .map(|model| model.weights(&wanted))
            .unwrap_or_default();
        Ok(blend(
            &shapes[0],
            &shapes.iter().zip(weights).collect::<Vec<_>>(),
        ))
    }

    /// See <https://glyphsapp.com/learn/reusing-shapes-corner-components>.
    fn add_corners(&self, layer: &'a Value<'a>, shape: &mut Shape) {
        let mut corners = Vec::new();
        for hint in layer.get("hints").items() {
            // Glyphs 2 numbers the kinds.
            let what = match hint.get("type").text() {
                Some("Corner" | "16") => "corner",
                Some("Cap" | "17") => "cap",
                Some("Brush" | "18") => "brush",
                Some("Segment" | "Line" | "19") => "segment component",
                _ => continue,
            };
            let (Some(name), Some([contour, node])) =
                (hint.get("name").text(), host(layer, hint, shape))
            else {
                continue;
            };
            let corner = if what == "corner" {
                self.corner(name, master_id(layer), hint)
            } else {
                Err("is of a kind that is not drawn")
            };
            match corner {
                Ok(corner) if corners.iter().all(|&(known, _)| known != [contour, node]) => {
                    corners.push(([contour, node], corner))
                }
                Ok(_) => {}
                Err(cause) => shape.flaws.push(left_out(
                    shape.contours[contour].nodes[node].at,
                    what,
                    name,
                    cause,
                )),
            }
        }
        corners.reverse();
        while let Some(([contour, node], corner)) = corners.pop() {
            let before = shape.contours[contour].nodes.len();
            let extras = corner.fit(&mut shape.contours[contour].nodes, node);
            let added = shape.contours[contour].nodes.len() - before;
            shape.contours.extend(extras);
            for ([_, later], _) in corners
                .iter_mut()
                .filter(|([other, later], _)| *other == contour && *later > node)
            {
                *later += added;
            }
        }
    }

    fn corner(&self, name: &str, master: &str, hint: &Value<'_>) -> Result<Corner, &'static str> {
        self.may_copy()?;
        let mut layers = self
            .glyphs
            .get(name)
            .ok_or("does not exist")?
            .get("layers")
            .items()
            .iter();
        let layer = layers.find(|layer| is_master(layer) && master_id(layer) == master);
        let shape = plain(layer.ok_or("has no layer for this master")?);
        self.count_copy(&shape)?;
        let alignment = match hint.get("options").text() {
            None | Some("0") => Alignment::Outgoing,
            Some("1") => Alignment::Incoming,
            Some("2") => Alignment::Middle,
            _ => Alignment::Unturned,
        };
        Corner::new(
            shape,
            point(hint.get("scale")).unwrap_or(Point::new(1.0, 1.0)),
            alignment,
        )
        .ok_or("is empty")
    }
}

fn is_smart(glyph: &Value<'_>) -> bool {
    let has_poles = |layer: &Value<'_>| !is_master(layer) && !poles(layer).entries().is_empty();
    !glyph.get("partsSettings").items().is_empty()
        && glyph.get("layers").items().iter().any(has_poles)
}

/// Adds a smart component's drawing to the shape that uses it.
fn place(part: Shape, component: Component, shape: &mut Shape) {
    for mut contour in part.contours {
        contour.transform(component.transform);
        contour.is_borrowed = true;
        shape.contours.push(contour);
    }
    let moved = |inner: Component| Component {
        transform: inner.transform.then(component.transform),
        ..inner
    };
    shape
        .components
        .extend(part.components.into_iter().map(moved));
    shape.flaws.extend(part.flaws.into_iter().map(|flaw| Flaw {
        at: component.transform.apply(flaw.at),
        ..flaw
    }));
    shape.parts.push(component);
}

/// The contour and the on-curve node that a hint is on.
fn host(layer: &Value<'_>, hint: &Value<'_>, shape: &Shape) -> Option<[usize; 2]> {
    let Point { x: place, y: node } = point(hint.get("origin"))?;
    shapes(layer)
        .nth(place as usize)
        .filter(|stated| is_path(stated))?;
    let index = shapes(layer)
        .take(place as usize)
        .filter(|stated| is_path(stated))
        .count();
    let contour = shape.contours.get(index)?;
    let node = (node as usize + usize::from(contour.is_closed)).checked_rem(contour.nodes.len())?;
    contour.nodes[node].is_on_curve().then_some([index, node])
}

fn shapes<'v, 'a>(layer: &'v Value<'a>) -> impl Iterator<Item = &'v Value<'a>> {
    ["shapes", "paths", "components"]
        .into_iter()
        .flat_map(|key| layer.get(key).items())
}

fn is_path(shape: &Value<'_>) -> bool {
    shape.get("nodes").is_present()
}

/// A layer's advance, anchors and own contours.
fn plain(layer: &Value<'_>) -> Shape {
    let anchor = |anchor: &Value<'_>| Anchor {
        name: anchor.get("name").text().unwrap_or_default().into(),
        at: point(anchor.get("pos").or(anchor.get("position"))).unwrap_or_default(),
    };
    Shape {
        advance: layer.get("width").number().unwrap_or(600.0),
        anchors: layer.get("anchors").items().iter().map(anchor).collect(),
        contours: shapes(layer)
            .filter(|shape| is_path(shape))
            .map(contour)
            .collect(),
        ..Shape::default()
    }
}

fn contour(path: &Value<'_>) -> Contour {
    let (mut nodes, mut ends_quadratic): (Vec<_>, Vec<_>) =
        path.get("nodes").items().iter().filter_map(node).unzip();
    let is_closed = path.get("closed").is_set();
    // Glyphs lists the start point of a closed path last.
    if is_closed && !nodes.is_empty() {
        nodes.rotate_right(1);
        ends_quadratic.rotate_right(1);
    }
    type_handles(&mut nodes, &ends_quadratic);
    Contour {
        nodes,
        is_closed,
        is_borrowed: false,
    }
}

/// Reads `(10,20,cs)` or `"10 20 CURVE SMOOTH"`, and says whether the node ends a quadratic curve.
fn node(stated: &Value<'_>) -> Option<(Node, bool)> {
    let mut words = stated.texts().chain(
        stated
            .text()
            .into_iter()
            .flat_map(|text| text.split([' ', ','])),
    );
    let at = Point::new(finite(words.next()?)?, finite(words.next()?)?);
    let kind = words.next()?;
    Some((
        Node {
            at,
            kind: if kind.starts_with(['o', 'O']) {
                NodeKind::CubicHandle
            } else {
                NodeKind::OnCurve
            },
            is_smooth: kind.ends_with('s') || words.next() == Some("SMOOTH"),
        },
        kind.starts_with(['q', 'Q']),
    ))
}

fn transform(component: &Value<'_>) -> Affine {
    if let Ok(coefficients) = component.get("transform").numbers().try_into() {
        return Affine::new(coefficients);
    }
    let scale = point(component.get("scale")).unwrap_or(Point::new(1.0, 1.0));
    let [slant, offset] = ["slant", "pos"].map(|key| point(component.get(key)).unwrap_or_default());
    let angle = component.get("angle").number().unwrap_or(0.0);
    let (sin, cos) = libm::sincos(angle.to_radians());
    // A right angle must leave upright lines exactly upright.
    let [sin, cos] = [sin, cos].map(|value| {
        if angle % 90.0 == 0.0 {
            value.round()
        } else {
            value
        }
    });
    let [slant_x, slant_y] = [slant.x, slant.y].map(|degrees| libm::tan(degrees.to_radians()));
    Affine::scale(scale.x, scale.y)
        .then(Affine::new([cos, sin, -sin, cos, 0.0, 0.0]))
        .then(Affine::new([
            1.0, slant_y, slant_x, 1.0, offset.x, offset.y,
        ]))
}
