//! The chords that the rasterizer puts in place of an outline.

use alloc::vec::Vec;

use arcglyph_core::lanes::{Chain, widest_level};
use arcglyph_font::internal::Segments;

use crate::coverage::Tracer;
use crate::lyon_path::{Path, math};
use crate::{Affine, Error, FontUnits, PixelsPerEm, Quality};

/// The polygon that is filled for `path` at this size and quality, in the path's own units.
///
/// Its vertices lie a little outside the curves, so that each chord keeps the area that it replaces.
///
/// ```
/// use arcglyph::{Font, FontUnits, PixelsPerEm, Quality, inspect};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let path = font.outline(font.glyph_for('o').unwrap())?;
/// let em = FontUnits(font.units_per_em().into());
/// let small = inspect::chords(&path, em, PixelsPerEm(9.0), Quality::Normal)?;
/// let large = inspect::chords(&path, em, PixelsPerEm(90.0), Quality::Normal)?;
/// assert!(large.iter().count() > 2 * small.iter().count());
/// # Ok::<(), arcglyph::Error>(())
/// ```
///
/// # Errors
///
/// If the size is invalid, or the outline would reach more than 1,200 pixels from its origin. One
/// so large is drawn in tiles, each with chords of its own.
pub fn chords(
    path: &Path,
    em: FontUnits,
    size: PixelsPerEm,
    quality: Quality,
) -> Result<Path, Error> {
    let scale = size.checked()?.0 / em.0;
    let to_pixels = Affine::scale(scale.into(), (-scale).into());
    let (mut segments, mut polygon) = (Segments::default(), Path::builder());
    segments.set_path(path)?;
    if segments.is_empty() {
        return Ok(polygon.build());
    }
    let mut chain = Chain::default();
    Tracer::default().flatten(
        widest_level(),
        &segments,
        to_pixels,
        quality.into(),
        &mut chain,
    )?;

    // A link without weight leads from one contour to the next.
    let links: Vec<usize> = (0..chain.len).collect();
    for contour in links
        .split(|&link| chain.weight[link] == 0.0)
        .filter(|links| !links.is_empty())
    {
        let vertex = |&link: &usize| {
            math::point(chain.vertex(link).x / scale, -chain.vertex(link).y / scale)
        };
        let points: Vec<_> = contour.iter().map(vertex).collect();
        polygon.add_polygon(crate::lyon_path::Polygon {
            points: &points,
            closed: true,
        });
    }
    Ok(polygon.build())
}
