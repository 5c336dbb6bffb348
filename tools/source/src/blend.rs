//! Whether drawings can be interpolated, and their weighted sum if they can.

use arcglyph::Affine;
use arcglyph::geometry::Point;
use arcglyph::internal::drawing::{Component, Contour, Flaw, FlawKind};
use arcglyph::internal::wording::{counted, listed};

use crate::family::Shape;

/// The first thing that keeps two drawings from being interpolated. Each comes with its master's name.
pub(crate) fn mismatch(
    (name, shape): (&str, &Shape),
    (usual_name, usual): (&str, &Shape),
) -> Option<Flaw> {
    let flaw = |at, own: String, usual: String| {
        let message = format!("masters do not match: {own} in {name} but {usual} in {usual_name}");
        Some(Flaw {
            kind: FlawKind::Incompatible,
            at,
            message,
        })
    };
    let start = |contour: &Contour| {
        contour
            .nodes
            .first()
            .map(|node| node.at)
            .unwrap_or_default()
    };
    if shape.contours.len() != usual.contours.len() {
        let at = usual.contours.last().map(start).unwrap_or_default();
        return flaw(
            at,
            counted(shape.contours.len(), "contour"),
            usual.contours.len().to_string(),
        );
    }
    for (number, (own, usual)) in (1..).zip(shape.contours.iter().zip(&usual.contours)) {
        if own.is_closed != usual.is_closed {
            let [own_state, usual_state] =
                [own, usual].map(|contour| if contour.is_closed { "closed" } else { "open" });
            return flaw(
                start(usual),
                format!("contour {number} is {own_state}"),
                usual_state.into(),
            );
        }
        let same = own
            .nodes
            .iter()
            .zip(&usual.nodes)
            .take_while(|(own, usual)| own.kind == usual.kind)
            .count();
        if same == own.nodes.len() && same == usual.nodes.len() {
            continue;
        }
        let [own_count, usual_count] = [own, usual].map(|contour| {
            contour
                .nodes
                .iter()
                .filter(|node| node.is_on_curve())
                .count()
        });
        if own_count != usual_count {
            let own_count = counted(own_count, "node");
            return flaw(
                start(usual),
                format!("contour {number} has {own_count}"),
                usual_count.to_string(),
            );
        }
        let node = usual.nodes[..same]
            .iter()
            .rposition(|node| node.is_on_curve())
            .unwrap_or(0);
        let ordinal = usual.nodes[..same]
            .iter()
            .filter(|node| node.is_on_curve())
            .count();
        let [own_kind, usual_kind] = [own, usual].map(|contour| segment_after(contour, node));
        let at = usual
            .nodes
            .get(node)
            .map(|node| node.at)
            .unwrap_or_default();
        return flaw(
            at,
            format!("after node {ordinal}, contour {number} has {own_kind}"),
            usual_kind,
        );
    }
    let [own_bases, usual_bases] = [shape, usual].map(|shape| {
        Vec::from_iter(
            by_name(shape)
                .into_iter()
                .map(|index| &shape.components[index].base),
        )
    });
    if own_bases != usual_bases {
        let list = |bases: Vec<_>| {
            if bases.is_empty() {
                "none".into()
            } else {
                listed(bases, 4)
            }
        };
        let at = usual.components.first().map(origin).unwrap_or_default();
        return flaw(
            at,
            format!("the components are {}", list(own_bases)),
            list(usual_bases),
        );
    }
    None
}

fn segment_after(contour: &Contour, node: usize) -> String {
    let rest = contour.nodes.get(node + 1..).unwrap_or_default();
    match &rest[..rest.iter().take_while(|node| !node.is_on_curve()).count()] {
        [] => "a line".into(),
        [first, _] if first.kind == arcglyph::internal::drawing::NodeKind::CubicHandle => {
            "a curve".into()
        }
        handles => format!(
            "a quadratic curve with {}",
            counted(handles.len(), "handle")
        ),
    }
}

pub(crate) fn origin(component: &Component) -> Point {
    component.transform.apply(Point::default())
}

/// The places of a shape's components, sorted by name. Masters may list them in different orders.
fn by_name(shape: &Shape) -> Vec<usize> {
    let mut order: Vec<_> = (0..shape.components.len()).collect();
    order.sort_by_key(|&index| &shape.components[index].base);
    order
}

/// The weighted sum of shapes that match `usual`, whose flags and order it keeps.
pub(crate) fn blend(usual: &Shape, weighted: &[(&Shape, f64)]) -> Shape {
    // Summing the differences keeps a coordinate that all masters share exactly as it is.
    let mut sum = usual.clone();
    let usual_order = by_name(usual);
    for &(shape, weight) in weighted.iter().filter(|(_, weight)| *weight != 0.0) {
        sum.advance += (shape.advance - usual.advance) * weight;
        for (sum, (own, usual)) in sum
            .contours
            .iter_mut()
            .zip(shape.contours.iter().zip(&usual.contours))
        {
            for (sum, (own, usual)) in sum.nodes.iter_mut().zip(own.nodes.iter().zip(&usual.nodes))
            {
                sum.at = sum.at + (own.at - usual.at) * weight;
            }
        }
        let add = |sum: &mut Component, own: &Component, usual: &Component| {
            let [so_far, own, usual] =
                [&*sum, own, usual].map(|component| component.transform.coefficients());
            sum.transform = Affine::new(std::array::from_fn(|i| {
                so_far[i] + (own[i] - usual[i]) * weight
            }));
        };
        for (&place, own) in usual_order.iter().zip(by_name(shape)) {
            add(
                &mut sum.components[place],
                &shape.components[own],
                &usual.components[place],
            );
        }
        for (sum, (own, usual)) in sum
            .parts
            .iter_mut()
            .zip(shape.parts.iter().zip(&usual.parts))
        {
            add(sum, own, usual);
        }
        for (place, (sum, usual)) in sum.anchors.iter_mut().zip(&usual.anchors).enumerate() {
            // A master that lacks the anchor does not move it.
            let mut candidates = shape.anchors.get(place).into_iter().chain(&shape.anchors);
            if let Some(own) = candidates.find(|anchor| anchor.name == usual.name) {
                sum.at = sum.at + (own.at - usual.at) * weight;
            }
        }
    }
    sum
}
