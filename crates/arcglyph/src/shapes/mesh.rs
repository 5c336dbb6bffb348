//! Triangles, for a GPU or a 3D program.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Chords};
use arcglyph_font::internal::invalid_setting;
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};

use super::{Grid, is_simple, remove_overlaps};
use crate::fit::{self, ArcOutline};
use crate::limits::{Limit, MAX_CHORDS};
use crate::lyon_path::Path;
use crate::{Error, FillRule};

/// The share of the tolerance that goes to fitting arcs; the chords get the rest. Less makes more arcs,
/// each of which takes a chord or two at least. This is tuned for the fewest triangles.
const ARCS_SHARE: f64 = 0.2;

/// Indexed triangles that cover a shape once.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    vertices: Vec<[f32; 2]>,
    triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// The x and y of each vertex, in the units of the path.
    pub fn vertices(&self) -> &[[f32; 2]] {
        &self.vertices
    }

    /// Each triangle's three [vertices](Self::vertices), anticlockwise with y up.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }
}

/// The triangles of what `path` fills. No triangle lies over another, and every vertex is on the edge.
///
/// That edge is within `tolerance` of the path's. Its chords cross the curves so as to keep their area,
/// so bowls do not come out light.
///
/// ```
/// use arcglyph::{FillRule, Font, shapes};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let mesh = shapes::triangulate(&font.outline(font.glyph_named("L")?)?, FillRule::NonZero, 1.0)?;
/// assert_eq!((mesh.vertices().len(), mesh.triangles().len()), (6, 4));
/// # Ok::<(), arcglyph::Error>(())
/// ```
///
/// # Errors
///
/// As for [`fit::quick`] and [`remove_overlaps`].
pub fn triangulate(path: &Path, rule: FillRule, tolerance: f64) -> Result<Mesh, Error> {
    let arcs = fit::quick(path, ARCS_SHARE * tolerance)?;
    let mut polygon = area_true(&arcs, (1.0 - ARCS_SHARE) * tolerance)?;
    if !is_simple(path)? {
        polygon = remove_overlaps(&polygon, rule)?;
    }

    // lyon takes a vertex within its tolerance of an edge to be on it, so it gets one step of our grid.
    let precision = Grid::around(&polygon).step() as f32;
    let options = FillOptions::non_zero().with_tolerance(precision.max(f32::MIN_POSITIVE));
    let mut buffers = VertexBuffers::<[f32; 2], u32>::new();
    let position = |vertex: FillVertex<'_>| vertex.position().to_array();
    FillTessellator::new()
        .tessellate(
            &polygon.to_path(),
            &options,
            &mut BuffersBuilder::new(&mut buffers, position),
        )
        .map_err(|error| {
            invalid_setting("path", format!("{error:?}"), "one that lyon can tessellate")
        })?;

    // lyon's triangles run anticlockwise with y down.
    let triangles = buffers.indices.as_chunks().0.iter();
    Ok(Mesh {
        triangles: triangles.map(|&[a, b, c]| [a, c, b]).collect(),
        vertices: buffers.vertices,
    })
}

fn area_true(outline: &ArcOutline, tolerance: f64) -> Result<ArcOutline, Error> {
    let (mut contours, mut total) = (Vec::new(), 0);
    for arcs in outline.contours() {
        let (mut lines, mut start) = (Vec::new(), arcs[0].start());
        for arc in arcs {
            let ends = arc.flatten(tolerance, Chords::AreaTrue)?;
            total += ends.len();
            if total > MAX_CHORDS {
                return Err(Limit::Chords.into());
            }
            for end in ends {
                lines.push(Arc::line(core::mem::replace(&mut start, end), end)?);
            }
        }
        contours.push(lines);
    }
    Ok(ArcOutline::from_contours(contours))
}
