//! Nodes that just miss one of the font's heights. Lengths in the constants are in thousandths of an em.

use arcglyph_core::internal::Bezier;
use arcglyph_font::drawing::{Contour, Drawing};

use super::{Conventions, Turn, segments};
use crate::geometry::Rect;
use crate::inspect::{Finding, FindingKind};

/// Farther off, a node is taken to overshoot, or to be meant for no line.
const MAX_MISS: f64 = 2.0;
/// A glyph that starts higher is an accent or a sign, whose top meets a line only by chance.
const HIGHEST_FOOT: f64 = 20.0;

/// Whether letters stand on the height with this number, as on the baseline, or reach up to it.
fn is_a_floor(height: usize) -> bool {
    matches!(height, 0 | 4)
}

/// The heights at which one glyph's ink ends. A crossbar may lie near any other by chance.
pub struct Heights([Option<f64>; 5]);

impl Heights {
    pub fn new(drawing: &Drawing, conventions: &Conventions) -> Self {
        let contours = drawing.contours.iter().filter(|contour| contour.is_closed);
        let ink = contours
            .filter_map(Contour::bounds)
            .reduce(Rect::union)
            .unwrap_or_default();
        Self(core::array::from_fn(|place| {
            let edge = if is_a_floor(place) {
                ink.min.y
            } else {
                ink.max.y
            };
            conventions.heights[place].filter(|height| {
                (edge - height).abs() <= MAX_MISS * conventions.unit
                    && ink.min.y < HIGHEST_FOOT * conventions.unit
            })
        }))
    }

    /// Judges the ends of `edge`, if that is a level line, and reports the one that is farther off.
    pub fn near_miss(
        &self,
        [before, edge, after]: [&Bezier; 3],
        conventions: &Conventions,
    ) -> Option<Finding> {
        let (step, reach) = (edge.end() - edge.start(), MAX_MISS * conventions.unit);
        let is_level =
            edge.is_line() && step.y.abs() <= reach && step.x.abs() > 10.0 * step.y.abs();
        if !is_level || segments::tilted_line(edge, conventions).is_some() {
            return None;
        }
        let misses = [edge.start(), edge.end()].into_iter().filter_map(|node| {
            let offsets = self
                .0
                .iter()
                .enumerate()
                .filter_map(|(place, height)| Some((node, place, node.y - (*height)?)));
            offsets
                .min_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))
                .filter(|nearest| nearest.2.abs() <= reach)
        });
        let (node, height, offset) = misses.max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))?;
        // The blunt tip of an A overshoots, as does the flat end of a hook.
        let is_tip = [before, after]
            .iter()
            .all(|side| (side.end().x - side.start().x) * step.x > 0.0);
        let is_round = !Turn::between(before, edge).is_corner() && !before.is_line()
            || !Turn::between(edge, after).is_corner() && !after.is_line();
        let overshoots = (offset < 0.0) == is_a_floor(height) && (is_tip || is_round);
        (offset.abs() > 0.5 && !overshoots).then(|| Finding {
            variety: [height as i32, libm::round(offset) as i32],
            ..Finding::new(FindingKind::NearMetric, node, offset.abs())
        })
    }
}
