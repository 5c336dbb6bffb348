//! The layers that show a rendering at one size: its chords and its pixels.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use arcglyph::{FontUnits, Rasterizer, inspect};
use kurbo::{BezPath, Circle, Line, Rect, Shape};

use super::Painter;
use crate::Color;
use crate::drawing::palette::{faded, mix};
use crate::drawing::scene::TOLERANCE;

/// More pixels than this could not be told apart in the picture.
const MOST_PIXELS: u64 = 1 << 17;
/// The grid is left out where its lines would be closer than this, in CSS pixels.
const FINEST_GRID: f64 = 6.0;

impl Painter<'_> {
    pub(super) fn chords(&mut self) -> Result<()> {
        let (em, rendering) = (FontUnits(self.frame.em as f32), self.drawing.rendering);
        let chords = inspect::chords(self.path, em, rendering.size(), rendering.quality());
        let polygon = self
            .frame
            .path(&chords.context("cannot show the chords at this font size")?);
        let vertices = polygon.iter().filter_map(|element| element.end_point());
        let dots: BezPath = vertices
            .flat_map(|vertex| Circle::new(vertex, 1.75).path_elements(TOLERANCE))
            .collect();
        let group = self.scene.group("chords");
        group.stroke(polygon, self.palette.ink, 0.75);
        group.stroke(dots.clone(), self.palette.paper, 1.5);
        group.fill(dots, self.palette.ink);
        Ok(())
    }

    pub(super) fn pixels(&mut self) -> Result<()> {
        let (frame, rendering, mut rasterizer) =
            (self.frame, self.drawing.rendering, Rasterizer::new());
        let place = rasterizer.measure(self.font, self.glyph, &rendering)?;
        let count = u64::from(place.width()) * u64::from(place.height());
        ensure!(
            count <= MOST_PIXELS,
            "the pixels layer shows at most {MOST_PIXELS} pixels, not {count}: choose a smaller font size"
        );
        let bitmap = rasterizer.render(self.font, self.glyph, &rendering)?;

        // Edges fall on whole CSS pixels, so that neighbours leave no seam.
        let pixel = frame.em / f64::from(rendering.size().0);
        let x_of = |column: i64| frame.column(column as f64 * pixel) - 0.5;
        let y_of = |row: i64| frame.row(row as f64 * pixel) - 0.5;
        let mut by_color: BTreeMap<[u8; 3], BezPath> = BTreeMap::new();
        for (row, levels) in (0..).map(|down| bitmap.top() - down).zip(bitmap.rows()) {
            let pixels = levels.chunks_exact(bitmap.mode().bytes_per_pixel());
            for (column, levels) in (bitmap.left()..)
                .zip(pixels)
                .filter(|(_, levels)| levels.iter().any(|&level| level > 0))
            {
                let (ink, levels) = match *levels {
                    [red, green, blue, alpha] => (Color::opaque([red, green, blue]), [alpha; 3]),
                    [red, green, blue] => (self.palette.ink, [red, green, blue]),
                    _ => (self.palette.ink, [levels[0]; 3]),
                };
                let shares = levels.map(|level| f64::from(level) / 255.0);
                let square = Rect::new(x_of(column), y_of(row), x_of(column + 1), y_of(row - 1));
                let color = mix(self.palette.paper, ink, shares);
                by_color
                    .entry(color.rgb)
                    .or_default()
                    .extend(square.path_elements(TOLERANCE));
            }
        }
        let (size, line_color) = (self.scene.size, faded(self.palette.muted, 0.2));
        let group = self.scene.group("pixels");
        for (rgb, squares) in by_color {
            group.fill(squares, Color::opaque(rgb));
        }

        if pixel * frame.scale >= FINEST_GRID {
            // The picture's edges, in font units.
            let origin = frame.point(Default::default());
            let seen = Rect::new(
                -origin.x,
                origin.y - size.height,
                size.width - origin.x,
                origin.y,
            )
            .scale_from_origin(1.0 / frame.scale);
            let between =
                |from: f64, to: f64| (from / pixel).ceil() as i64..=(to / pixel).floor() as i64;
            let columns = between(seen.x0, seen.x1)
                .map(|i| x_of(i) + 0.5)
                .map(|x| Line::new((x, 0.0), (x, size.height)));
            let rows = between(seen.y0, seen.y1)
                .map(|i| y_of(i) + 0.5)
                .map(|y| Line::new((0.0, y), (size.width, y)));
            // Apart, as the crossings of one path would have to be resolved.
            for lines in [columns.collect::<Vec<_>>(), rows.collect()] {
                group.stroke(
                    lines
                        .iter()
                        .flat_map(|line| line.path_elements(TOLERANCE))
                        .collect::<BezPath>(),
                    line_color,
                    1.0,
                );
            }
        }
        Ok(())
    }
}
