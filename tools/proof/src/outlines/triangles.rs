//! Meshes in SVG and in Wavefront OBJ.

use std::fmt::{self, Display, Formatter};
use std::io::Write;

use anyhow::Result;
use arcglyph::internal::wording::Decimal;
use arcglyph::shapes::Mesh;

use super::{Outlines, Shape};
use crate::Broken;

/// Triangles as the value of SVG's `d` attribute, a contour for each.
pub(super) struct TriangleData<'a>(pub &'a Mesh);

impl Display for TriangleData<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for triangle in self.0.triangles() {
            for (command, &index) in "MLL".chars().zip(triangle) {
                let [x, y] = self.0.vertices()[index as usize].map(|value| Decimal(value.into()));
                write!(f, "{command}{x} {y}")?;
            }
            f.write_str("Z")?;
        }
        Ok(())
    }
}

impl Outlines<'_> {
    /// Writes an object for each mesh, in the plane z = 0 and facing up it. Each stands where the advance
    /// of the one before ends.
    pub fn write_obj(&self, out: &mut dyn Write) -> Result<Broken> {
        writeln!(
            out,
            "# {} units to the em\nvn 0 0 1",
            self.font.units_per_em()
        )?;
        // OBJ counts vertices from 1, through the whole file.
        let (mut pen, mut first_vertex) = (0.0, 1);
        self.for_each(|_, glyph, shape| {
            let Shape::Triangles(mesh) = shape else {
                return Ok(());
            };
            let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
            match self
                .font
                .glyph_name(glyph)
                .filter(|name| name.chars().all(is_plain))
            {
                Some(name) => writeln!(out, "o {name}")?,
                None => writeln!(out, "o glyph-{glyph}")?,
            }
            for &[x, y] in mesh.vertices() {
                writeln!(
                    out,
                    "v {:.5} {:.5} 0",
                    Decimal(pen + f64::from(x)),
                    Decimal(y.into())
                )?;
            }
            for triangle in mesh.triangles() {
                let [a, b, c] = triangle.map(|index| first_vertex + index as usize);
                writeln!(out, "f {a}//1 {b}//1 {c}//1")?;
            }
            pen += f64::from(self.font.advance(glyph).0);
            first_vertex += mesh.vertices().len();
            Ok(())
        })
    }
}
