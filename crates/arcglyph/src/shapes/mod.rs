//! New shapes from outlines: without overlaps, thicker or thinner, stroked, or as triangles.
//!
//! The offset of an arc is an arc, and so is any part of one. So nothing here fits a curve again: arcs go
//! in, and parts of those arcs or of their offsets come out. Detail under 1/30,000 of the outline's
//! size is not kept: slivers that thin are dropped, and arcs that only graze meet anywhere that near.
//!
//! In every result the fill is on the left with y up: outer contours run anticlockwise, and counters
//! clockwise. No contour crosses another or itself, though two may touch at a point.
//!
//! ```
//! use arcglyph::shapes::{self, Join};
//! use arcglyph::{FillRule, Font, fit};
//!
//! let font = Font::from_slice(dejavu::sans::regular(), 0)?;
//! let arcs = fit::quick(&font.outline(font.glyph_named("ccedilla")?)?, 0.1)?;
//! // The c and its cedilla are drawn apart, and overlap.
//! assert_eq!(arcs.contours().len(), 2);
//! assert_eq!(shapes::remove_overlaps(&arcs, FillRule::NonZero)?.contours().len(), 1);
//!
//! let hollow = shapes::stroke(&arcs, 20.0, Join::Round)?;
//! assert_eq!(hollow.contours().len(), 2);
//! # Ok::<(), arcglyph::Error>(())
//! ```
//!
//! To thicken or stroke a whole font, for any of the rasterizer's methods, see [`Synthesis`].

#[cfg(feature = "mesh")]
mod mesh;
mod offset;
mod sweep;
mod synthesis;
mod union;
mod weld;

use alloc::vec::Vec;

use arcglyph_core::Arc;
use arcglyph_core::lanes::widest_level;
use arcglyph_font::internal::{Segments, fit_within, invalid_setting};

#[cfg(feature = "mesh")]
pub use self::mesh::{Mesh, triangulate};
pub use self::synthesis::Synthesis;
pub(crate) use self::union::Grid;
use crate::coverage::Tracer;
use crate::fit::ArcOutline;
use crate::lyon_path::Path;
use crate::{Error, FillRule};

/// How an offset goes round a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// The corner stays sharp. A point that would reach more than four times the offset is cut off there,
    /// as by SVG's `miter-clip`. A cusp, of under 2½°, is rounded.
    #[default]
    Miter,
    /// By an arc about the corner, so that all of the offset is at one distance.
    Round,
}

/// The contours that bound what `outline` fills.
///
/// Arcs that nothing crosses come back as they are, or reversed. Edges that two contours share are removed.
/// For lines that do not cross, [`flatten`](ArcOutline::flatten) first.
///
/// # Errors
///
/// If the outline passes a [limit](crate::limits) on chords or crossings.
pub fn remove_overlaps(outline: &ArcOutline, rule: FillRule) -> Result<ArcOutline, Error> {
    Grid::around(outline).boundary(outline, |winding| rule.fills(winding))
}

/// Moves the edge of what `outline` fills outward by `distance`, or inward if that is negative. The fill
/// is by the non-zero rule. Counters close up, and thin strokes vanish, where they must.
///
/// ```
/// use arcglyph::shapes::{self, Join};
/// use arcglyph::{Font, fit};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let o = fit::quick(&font.outline(font.glyph_named("o")?)?, 0.1)?;
/// assert_eq!(shapes::offset(&o, 100.0, Join::Round)?.contours().len(), 2);
/// assert_eq!(shapes::offset(&o, 400.0, Join::Round)?.contours().len(), 1);
/// assert!(shapes::offset(&o, -200.0, Join::Round)?.is_empty());
/// # Ok::<(), arcglyph::Error>(())
/// ```
///
/// # Errors
///
/// As for [`remove_overlaps`]; also if the distance is not finite.
pub fn offset(outline: &ArcOutline, distance: f64, join: Join) -> Result<ArcOutline, Error> {
    if !distance.is_finite() {
        return Err(invalid_setting("offset", distance, "a finite number"));
    }
    offset::of_clean(
        &remove_overlaps(outline, FillRule::NonZero)?,
        distance,
        join,
    )
}

/// A line of this `width` along the edge of what `outline` fills, half inside it and half outside. Edges that
/// are buried in an overlap get none.
///
/// # Errors
///
/// As for [`remove_overlaps`]; also if the width is not a finite number above zero.
pub fn stroke(outline: &ArcOutline, width: f64, join: Join) -> Result<ArcOutline, Error> {
    if !(width > 0.0 && width.is_finite()) {
        return Err(invalid_setting(
            "stroke width",
            width,
            "a number above zero",
        ));
    }
    stroke_clean(&remove_overlaps(outline, FillRule::NonZero)?, width, join)
}

fn stroke_clean(outline: &ArcOutline, width: f64, join: Join) -> Result<ArcOutline, Error> {
    let outer = offset::of_clean(outline, width / 2.0, join)?;
    let inner = offset::of_clean(outline, -width / 2.0, join)?;
    let contours = outer.contours().map(<[Arc]>::to_vec);
    Ok(ArcOutline::from_contours(
        contours.chain(inner.contours().map(reversed)),
    ))
}

fn reversed(arcs: &[Arc]) -> Vec<Arc> {
    arcs.iter().rev().map(Arc::reversed).collect()
}

/// A path's quick fit, and whether the path is proved to have no overlaps. That is far quicker than
/// removing them.
fn fit_and_prove(path: &Path, tolerance: f64) -> Result<(ArcOutline, bool), Error> {
    let mut segments = Segments::default();
    segments.set_path(path)?;
    let arcs = fit_within(&segments, tolerance)?;
    Ok((arcs, Tracer::default().is_simple(widest_level(), &segments)))
}

/// An outline that has no overlaps, turned round if its fill is not on its left.
pub(crate) fn with_fill_on_left(outline: ArcOutline) -> ArcOutline {
    match outline.signed_area() < 0.0 {
        true => ArcOutline::from_contours(outline.contours().map(reversed)),
        false => outline,
    }
}
