//! Whether two masters list the same things in the same order: contours, nodes, components, anchors.

use std::collections::BTreeSet;

use arcglyph::geometry::{Point, Rect};
use arcglyph::inspect::FindingKind;
use arcglyph::internal::drawing::{Contour, Drawing, MasterDrawing, Node};
use arcglyph::internal::wording::{counted, listed};

use super::between::location_between;
use super::sighting::Sighting;

/// Another order must fit this many times better than the one drawn before it is proposed.
const BETTER: f64 = 3.0;
/// Every order is tried, so longer lists are passed over.
const MOST_CONTOURS: usize = 200;
const MOST_NODES: usize = 2000;

type Pair<'a> = [&'a MasterDrawing; 2];
/// Draws the glyph at a location.
type Draw<'a> = &'a dyn Fn(&[f32]) -> Option<Drawing>;

/// Things that change places do most harm halfway. `spot` finds one of them in the glyph there.
fn mix_up(
    masters: Pair<'_>,
    draw: Draw<'_>,
    (kind, segment): (FindingKind, Option<[usize; 2]>),
    amount: usize,
    message: String,
    spot: impl Fn(&Drawing) -> Option<Point>,
) -> Option<Sighting> {
    let location = location_between(masters, 0.5);
    let at = draw(&location)
        .as_ref()
        .and_then(&spot)
        .or_else(|| spot(&masters[1].drawing))?;
    Some(Sighting {
        location,
        ..Sighting::between(masters, kind, segment, at, amount as f64, message)
    })
}

fn start_of(drawing: &Drawing, contour: usize) -> Option<Point> {
    Some(drawing.contours.get(contour)?.nodes.first()?.at)
}

pub(super) fn own_contours(master: &MasterDrawing) -> impl Iterator<Item = (usize, &Contour)> {
    master
        .drawing
        .contours
        .iter()
        .enumerate()
        .filter(|(_, contour)| !contour.is_borrowed)
}

pub(crate) fn have_same_nodes([a, b]: [&Contour; 2]) -> bool {
    a.is_closed == b.is_closed
        && a.nodes
            .iter()
            .map(|node| node.kind)
            .eq(b.nodes.iter().map(|node| node.kind))
}

/// Where `point` is within `area`, from 0 to 1 each way. This evens out weight and width.
fn within(area: Rect, point: Point) -> Point {
    let Point { x, y } = point - area.min;
    Point::new(x / area.width().max(1.0), y / area.height().max(1.0))
}

fn squared(step: Point) -> f64 {
    step.dot(step)
}

/// For each item of one list, its place in the other, if that is clearly not its own place. `cost`
/// is infinite for two that cannot be the same.
fn better_order(
    count: usize,
    least_cost: f64,
    cost: impl Fn(usize, usize) -> f64,
) -> Option<Vec<usize>> {
    let drawn: f64 = (0..count).map(|place| cost(place, place)).sum();
    if drawn < least_cost || count > MOST_CONTOURS {
        return None;
    }
    let mut pairs = Vec::from_iter(
        (0..count * count)
            .map(|both| (cost(both / count, both % count), both / count, both % count)),
    );
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut order, mut taken, mut total) = (vec![None; count], vec![false; count], 0.0);
    for (cost, own, other) in pairs {
        if order[own].is_none() && !std::mem::replace(&mut taken[other], true) {
            (order[own], total) = (Some(other), total + cost);
        }
    }
    (total * BETTER < drawn).then(|| order.into_iter().flatten().collect())
}

fn moved(order: &[usize]) -> Vec<usize> {
    (0..order.len())
        .filter(|&place| order[place] != place)
        .collect()
}

pub(super) fn contour_order(masters: Pair<'_>, draw: Draw<'_>) -> Option<Sighting> {
    let [first, second] = masters.map(|master| {
        let boxes = Vec::from_iter(
            own_contours(master)
                .map(|(_, contour)| (contour, contour.bounds().unwrap_or_default())),
        );
        let all = boxes
            .iter()
            .map(|&(_, area)| area)
            .reduce(Rect::union)
            .unwrap_or_default();
        Vec::from_iter(boxes.into_iter().map(|(contour, area)| {
            (
                contour,
                [area.min, area.max].map(|corner| within(all, corner)),
            )
        }))
    });
    (first.len() == second.len()).then_some(())?;
    let cost = |a: usize, b: usize| {
        let ((own, corners), (other, theirs)) = (first[a], second[b]);
        if own.nodes.len() != other.nodes.len() {
            return f64::INFINITY;
        }
        squared(corners[0] - theirs[0]) + squared(corners[1] - theirs[1])
    };
    let order = better_order(first.len(), 0.1, cost)?;
    let moved = moved(&order);
    let message = format!(
        "contour {} in {} is contour {} in {}",
        moved.first()? + 1,
        masters[0].name,
        order[moved[0]] + 1,
        masters[1].name
    );
    mix_up(
        masters,
        draw,
        (FindingKind::ContourOrder, None),
        moved.len(),
        message,
        |drawing| start_of(drawing, moved[0]),
    )
}

/// Compilers pair components by their place in the list.
pub(super) fn component_order(masters: Pair<'_>, draw: Draw<'_>, em: f64) -> Option<Sighting> {
    let [first, second] = masters.map(|master| &master.drawing.components);
    (first.len() == second.len()).then_some(())?;
    let origin = |side: usize, place: usize| {
        [first, second][side][place]
            .transform
            .apply(Point::default())
    };
    // A wider master moves all its components, which says nothing of their order.
    let drift = (0..first.len()).fold(Point::default(), |sum, place| {
        sum + origin(1, place) - origin(0, place)
    }) * (first.len() as f64).recip();
    let cost = |a: usize, b: usize| match first[a].base == second[b].base {
        true => squared(origin(1, b) - origin(0, a) - drift) / (em * em),
        false => f64::INFINITY,
    };
    let order = better_order(first.len(), 0.02, cost)?;
    let moved = moved(&order);
    let (own, other) = (*moved.first()?, order[moved[0]]);
    let message = format!(
        "component {} ({}) in {} is component {} in {}",
        own + 1,
        first[own].base,
        masters[0].name,
        other + 1,
        masters[1].name
    );
    let spot = |drawing: &Drawing| {
        Some(
            drawing
                .components
                .get(own)?
                .transform
                .apply(Point::default()),
        )
    };
    mix_up(
        masters,
        draw,
        (FindingKind::ContourOrder, None),
        moved.len(),
        message,
        spot,
    )
}

/// A contour that runs the other way in the second master, or starts at another node.
pub(super) fn start_point(masters: Pair<'_>, draw: Draw<'_>, place: usize) -> Option<Sighting> {
    let contours = [
        masters[0].drawing.contours.get(place)?,
        masters[1].drawing.contours.get(place)?,
    ];
    let (count, [one, other]) = (contours[0].nodes.len(), masters.map(|master| &master.name));
    (count == contours[1].nodes.len()
        && (3..=MOST_NODES).contains(&count)
        && contours.iter().all(|contour| contour.is_closed))
    .then_some(())?;
    let found = |away, message| {
        mix_up(
            masters,
            draw,
            (FindingKind::StartPoint, Some([place, 0])),
            away,
            message,
            |drawing| start_of(drawing, place),
        )
    };
    let [first, second] = contours.map(|contour| {
        let area = contour.bounds().unwrap_or_default();
        Vec::from_iter(contour.nodes.iter().map(|node| Node {
            at: within(area, node.at),
            ..*node
        }))
    });
    // The mean squared distance between nodes, with the second contour's taken from `start` by `step`.
    let cost = |start: usize, step: usize| {
        let pairs = first
            .iter()
            .enumerate()
            .map(|(index, node)| (node, second[(start + index * step) % count]));
        let costs = pairs.map(|(own, other)| {
            if own.kind == other.kind {
                squared(own.at - other.at)
            } else {
                f64::INFINITY
            }
        });
        costs.sum::<f64>() / count as f64
    };
    // Nodes that keep within a fifth of the contour's size of each other are the same nodes.
    let drawn = Some(cost(0, 1)).filter(|&cost| cost > 0.04)?;
    let starts = (0..count).filter(|&start| second[start].is_on_curve());
    let fits = starts.flat_map(|start| [1, count - 1].map(|step| (cost(start, step), start, step)));
    let (_, start, step) = fits
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|best| best.0 * BETTER < drawn)?;
    if step != 1 {
        return found(
            0,
            format!(
                "contour {} runs one way in {one}, and the other way in {other}",
                place + 1
            ),
        );
    }
    let nodes = |nodes: &[Node]| nodes.iter().filter(|node| node.is_on_curve()).count();
    let (early, late) = (nodes(&second[..start]), nodes(&second[start..]));
    let (away, side) = if early <= late {
        (early, "earlier")
    } else {
        (late, "later")
    };
    let message = format!(
        "contour {} starts {} {side} in {other} than in {one}",
        place + 1,
        counted(away, "node")
    );
    found(away, message)
}

/// Anchors that some whole masters lack. A sparse one need have none.
pub(super) fn anchors(masters: &[MasterDrawing]) -> Vec<Sighting> {
    let whole = || masters.iter().filter(|master| !master.is_sparse);
    // Compilers leave out an anchor whose name starts otherwise.
    let is_compiled =
        |name: &str| name.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
    for master in whole() {
        for anchor in master.drawing.anchors.iter().filter(|anchor| {
            is_compiled(&anchor.name) && seen.insert((master.family, &anchor.name))
        }) {
            let lacks = |other: &&MasterDrawing| {
                other.family == master.family
                    && other
                        .drawing
                        .anchors
                        .iter()
                        .all(|theirs| theirs.name != anchor.name)
            };
            if let Some(without) = whole().find(lacks) {
                let names = listed(whole().filter(lacks).map(|other| &other.name), 3);
                let message = format!(
                    "masters do not match: the anchor {} is in {} but not in {names}",
                    anchor.name, master.name
                );
                found.push(Sighting::between(
                    [without, master],
                    FindingKind::Incompatible,
                    None,
                    anchor.at,
                    0.0,
                    message,
                ));
            }
        }
    }
    found
}
