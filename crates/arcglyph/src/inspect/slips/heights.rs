//! Nodes that just miss one of the font's heights.

use arcglyph_core::internal::Bezier;
use arcglyph_font::drawing::{Contour, Drawing};

use super::{Conventions, Turn, segments};
use crate::geometry::Rect;
use crate::inspect::{Finding, FindingKind};

/// In thousandths of an em. Farther off, a node is taken to overshoot, or to be meant for no line.
const MAX_MISS: f64 = 2.0;

const WIDEST_TIP: f64 = 60.0;
/// A glyph that starts higher is an accent or the like, which is placed by its foot.
const HIGHEST_FOOT: f64 = 250.0;

/// The heights at which one glyph's ink ends. A crossbar may lie near any other by chance.
pub struct Heights([Option<f64>; 5]);

impl Heights {
    pub fn new(drawing: &Drawing, conventions: &Conventions) -> Self {
        let contours = || drawing.contours.iter().filter(|contour| contour.is_closed);
        let ink = contours()
            .filter_map(Contour::bounds)
            .reduce(Rect::union)
            .unwrap_or_default();
        let mut heights = conventions.heights;
        for (place, slot) in heights.iter_mut().enumerate() {
            *slot = slot.filter(|&height| {
                // Letters stand on the baseline and the descender, and hang from the others.
                let edge = if matches!(place, 0 | 4) {
                    ink.min.y
                } else {
                    ink.max.y
                };
                (edge - height).abs() <= MAX_MISS * conventions.unit
                    && ink.min.y < HIGHEST_FOOT * conventions.unit
            });
        }
        Self(heights)
    }

    /// Judges the node at which `after` starts. Of a level edge, only the first node is reported.
    pub fn near_miss(
        &self,
        before: &Bezier,
        after: &Bezier,
        conventions: &Conventions,
    ) -> Option<Finding> {
        let (node, reach) = (after.start(), MAX_MISS * conventions.unit);
        let offsets = self
            .0
            .iter()
            .enumerate()
            .filter_map(|(place, height)| Some((place, node.y - (*height)?)));
        let (height, offset) = offsets.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        let is_edge = |segment: &Bezier| {
            let step = segment.end() - segment.start();
            segment.is_line() && step.y.abs() <= reach && step.x.abs() > 10.0 * step.y.abs()
        };
        let is_told = |segment: &Bezier| {
            is_edge(segment) && segments::tilted_line(segment, conventions).is_some()
        };
        // The blunt tip of an A overshoots, as does the flat end of a hook.
        let outward = if matches!(height, 0 | 4) {
            -offset
        } else {
            offset
        };
        let is_of_lines = before.is_line() && after.is_line();
        let is_round = !is_of_lines && !Turn::between(before, after).is_corner();
        let is_tip = |edge: &Bezier, side: &Bezier| {
            is_edge(edge)
                && edge.length_bound() < WIDEST_TIP * conventions.unit
                && side.start().x != side.end().x
        };
        let overshoots = (is_round && outward > 0.0)
            || (outward > conventions.unit && (is_tip(before, after) || is_tip(after, before)));
        let is_slip = offset.abs() > 0.5
            && offset.abs() <= reach
            && !overshoots
            && (is_edge(before) || is_edge(after))
            && !(is_edge(before) && before.start().y == node.y)
            && !is_told(before)
            && !is_told(after);
        is_slip.then(|| Finding {
            variety: [height as i32, offset.round() as i32],
            ..Finding::new(FindingKind::NearMetric, node, offset.abs())
        })
    }
}
