//! From TrueType's points, on and off the curve, to lines and quadratic curves.
//!
//! Between two points that are off the curve, one on it is implied halfway. See
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#simple-glyph-description>.

use read_fonts::tables::glyf::PointFlags;
use read_fonts::tables::glyf::outline::OutlineRef;
use read_fonts::types::Point;

use super::Drawn;
use crate::pen::Pen;

/// Returns `None` if the contours' ends lie outside the points.
#[inline]
pub(super) fn draw(outline: &OutlineRef<'_, f32>, pen: &mut impl Pen) -> Option<Drawn> {
    let mut drawn = Drawn::Nothing;
    let mut start = 0;
    for &last in outline.contours() {
        let range = start..usize::from(last) + 1;
        start = range.end;
        let (points, flags) = (
            outline.points().get(range.clone())?,
            outline.flags().get(range)?,
        );
        // A lone point is an anchor for hints or components, and is no part of the shape.
        if points.len() > 1 {
            draw_contour(points, flags, pen);
            drawn = Drawn::Contours;
        }
    }
    Some(drawn)
}

/// Starts at the first point that is on the curve or implied to be, as ttf-parser does.
#[inline(always)]
fn draw_contour(points: &[Point<f32>], flags: &[PointFlags], pen: &mut impl Pen) {
    let middle = |a: Point<f32>, b: Point<f32>| (a + b) * 0.5;
    let (start, skipped) = match (flags[0].is_on_curve(), flags[1].is_on_curve()) {
        (true, _) => (points[0], 1),
        (false, true) => (points[1], 2),
        (false, false) => (middle(points[0], points[1]), 1),
    };
    pen.move_to(start.x, start.y);
    let mut control = None;
    let mut add = |point: Point<f32>, is_on_curve: bool| {
        if let Some(control) = control {
            let end = if is_on_curve {
                point
            } else {
                middle(control, point)
            };
            pen.quad_to(control.x, control.y, end.x, end.y);
        } else if is_on_curve {
            pen.line_to(point.x, point.y);
        }
        control = (!is_on_curve).then_some(point);
    };
    for (point, flag) in points[skipped..].iter().zip(&flags[skipped..]) {
        add(*point, flag.is_on_curve());
    }
    if !flags[0].is_on_curve() {
        add(points[0], false);
    }
    if let Some(control) = control {
        pen.quad_to(control.x, control.y, start.x, start.y);
    }
    pen.close();
}
