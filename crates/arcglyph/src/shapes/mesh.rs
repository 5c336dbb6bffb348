//! Triangles, for a GPU or a 3D program.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Point};
use arcglyph_font::internal::invalid_setting;
use lyon_tessellation::{
    BuffersBuilder, FillOptions, FillTessellator, FillVertex, Orientation, VertexBuffers,
};

use super::{fit_and_prove, remove_overlaps};
use crate::fit::ArcOutline;
use crate::lyon_path::Path;
use crate::{Error, FillRule};

/// The share of the tolerance that goes to fitting arcs; the chords get the rest. Less makes more arcs,
/// each of which takes a chord or two at least. This is tuned for the fewest triangles.
const ARCS_SHARE: f64 = 0.2;

/// lyon takes two edges that leave a vertex within about this many radians for one, and drops what is between.
const NEEDLE_ANGLE: f64 = 1e-4;

/// Which way lyon sweeps, and within how many rounding errors it takes a vertex to be on an edge. Nearly
/// every outline needs only the first.
const TRIES: [(Orientation, f64); 4] = [
    (Orientation::Vertical, 0.0),
    (Orientation::Horizontal, 0.0),
    (Orientation::Vertical, 16.0),
    (Orientation::Horizontal, 16.0),
];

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
/// As for [`fit::quick`](crate::fit::quick) and [`remove_overlaps`]; or lyon's tessellator cannot cover the fill.
pub fn triangulate(path: &Path, rule: FillRule, tolerance: f64) -> Result<Mesh, Error> {
    let (arcs, is_simple) = fit_and_prove(path, ARCS_SHARE * tolerance)?;
    let polygon = arcs.flatten_keeping_area((1.0 - ARCS_SHARE) * tolerance)?;
    if is_simple && let Some((mesh, 0.0)) = tessellate(&polygon, TRIES[0]) {
        return Ok(mesh);
    }
    let polygon = remove_overlaps(&polygon, rule)?;
    let mut best: Option<(Mesh, f64)> = None;
    for (mesh, wrong_area) in TRIES
        .into_iter()
        .filter_map(|way| tessellate(&polygon, way))
    {
        if wrong_area == 0.0 {
            return Ok(mesh);
        }
        best = best
            .filter(|best| best.1 <= wrong_area)
            .or(Some((mesh, wrong_area)));
    }
    let squares = polygon
        .arcs()
        .map(|side| side.chord_length() * side.chord_length());
    let needles = NEEDLE_ANGLE * squares.sum::<f64>();
    let expected = "another, as lyon cannot tessellate this path at that one";
    best.filter(|&(_, wrong_area)| wrong_area <= needles)
        .map(|(mesh, _)| mesh)
        .ok_or_else(|| invalid_setting("tolerance", tolerance, expected))
}

/// lyon's mesh, and how much area it has wrong beyond rounding. It sweeps in `f32`, and among nearly equal
/// vertices it can lose a piece without a word.
fn tessellate(polygon: &ArcOutline, (sweep, snap): (Orientation, f64)) -> Option<(Mesh, f64)> {
    // How far `f32` may put a point out of place, in lyon's sums too.
    let bounds = polygon.bounds().unwrap_or_default();
    let rounding = bounds.min.length().max(bounds.max.length()) * f64::from(f32::EPSILON);
    let options = FillOptions::non_zero()
        .with_tolerance(((snap * rounding) as f32).max(f32::MIN_POSITIVE))
        .with_sweep_orientation(sweep);
    let mut buffers = VertexBuffers::<[f32; 2], u32>::new();
    let position = |vertex: FillVertex<'_>| vertex.position().to_array();
    let mut builder = BuffersBuilder::new(&mut buffers, position);
    FillTessellator::new()
        .tessellate(&polygon.to_path(), &options, &mut builder)
        .ok()?;

    // lyon's triangles run anticlockwise with y down.
    let triangles = buffers.indices.as_chunks().0.iter();
    let mesh = Mesh {
        triangles: triangles.map(|&[a, b, c]| [a, c, b]).collect(),
        vertices: buffers.vertices,
    };
    let corner = |index: u32| {
        let [x, y] = mesh.vertices[index as usize];
        Point::new(f64::from(x), y.into())
    };
    let (mut covered, mut doubled) = (0.0, 0.0);
    for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(corner)) {
        let twice_area = (b - a).cross(c - a);
        // One that is turned over lies on its neighbours, unless it is too thin to have a direction.
        if twice_area < 0.0 && -twice_area > 4.0 * rounding * (a.distance(b) + a.distance(c)) {
            doubled -= twice_area;
        }
        covered += twice_area / 2.0;
    }
    let perimeter: f64 = polygon.arcs().map(Arc::chord_length).sum();
    let lost = (covered - polygon.signed_area().abs()).abs() - 2.0 * rounding * perimeter;
    Some((mesh, doubled + lost.max(0.0)))
}
