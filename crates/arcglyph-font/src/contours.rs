//! A lyon path as the core's lines and Bézier curves.

use alloc::vec::Vec;

use arcglyph_core::Rect;
use arcglyph_core::internal::Bezier;
use lyon_path::{Event, Path};

/// The segments of each contour, with the line that closes it. Lines of no length are left out, and
/// so is a contour that has nothing else.
pub fn contours(path: &Path) -> Vec<Vec<Bezier>> {
    let (mut contours, mut segments) = (Vec::new(), Vec::new());
    for event in path {
        segments.extend(segment(event));
        if matches!(event, Event::End { .. }) && !segments.is_empty() {
            contours.push(core::mem::take(&mut segments));
        }
    }
    contours
}

/// The smallest box around the path's segments, if it has any.
pub fn bounds(path: &Path) -> Option<Rect> {
    let segments = path.iter().filter_map(segment);
    segments.map(|segment| segment.bounds()).reduce(Rect::union)
}

fn segment(event: lyon_path::PathEvent) -> Option<Bezier> {
    match event {
        Event::Begin { .. } => None,
        Event::Line { from, to }
        | Event::End {
            last: from,
            first: to,
            ..
        } => (from != to).then(|| Bezier::line(from.into(), to.into())),
        Event::Quadratic { from, ctrl, to } => {
            Some(Bezier::quadratic(from.into(), ctrl.into(), to.into()))
        }
        Event::Cubic {
            from,
            ctrl1,
            ctrl2,
            to,
        } => Some(Bezier::cubic([from, ctrl1, ctrl2, to].map(Into::into))),
    }
}
