//! Where edges cross evenly spaced rows: what the winding at sample points is summed from.

use arcglyph_core::Point;

/// Where an edge crosses a row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub row: usize,
    pub x: f64,
    /// What it adds to the winding of the points to its right: 1 if y grows along the edge, else −1.
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
    pub winding: i32,
}

/// The crossings of the edge from `start` to `end` with the rows at y = 0, 1, … `rows` − 1.
///
/// An edge includes its end of lesser y and not the other, so that a vertex on a row counts once.
pub(crate) fn crossings(start: Point, end: Point, rows: usize) -> impl Iterator<Item = Crossing> {
    let [from, to] = [start.y, end.y].map(|y| (libm::ceil(y) as usize).min(rows));
    (from.min(to)..from.max(to)).map(move |row| Crossing {
        row,
        x: start.x + (end.x - start.x) * (row as f64 - start.y) / (end.y - start.y),
        winding: if from < to { 1 } else { -1 },
    })
}
