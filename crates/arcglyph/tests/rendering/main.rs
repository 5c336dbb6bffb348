//! The rasterizer against a slow, plain reference.

mod allocation;
mod batches;
#[cfg(feature = "color-svg")]
mod color;
mod fields;
mod glyphs;
mod modes;
mod multi_fields;
mod outputs;
mod overlaps;
mod refusals;
mod shapes;
mod small;
mod snapshots;
mod texts;

use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::point;
use arcglyph::{Bitmap, Font, GlyphId, PixelsPerEm, Quality, RenderOptions};
use arcglyph_reference::{Point, Truth};

const QUALITIES: [(Quality, f64); 3] = [
    (Quality::Draft, 8.0),
    (Quality::Normal, 2.0),
    (Quality::Exact, 1.0),
];

/// For a path that is in pixels.
const PIXELS: RenderOptions = RenderOptions::new(PixelsPerEm(1.0));

fn truetype() -> Font<'static> {
    Font::from_slice(dejavu::serif::regular(), 0).unwrap()
}

/// Libertinus Serif.
fn cff() -> Font<'static> {
    Font::from_slice(typst_assets::fonts().next().unwrap(), 0).unwrap()
}

/// The glyph where `options` put it, worked out apart from the rasterizer.
fn polygons(font: &Font<'_>, glyph: GlyphId, options: &RenderOptions) -> Vec<Vec<Point>> {
    let scale = f64::from(options.size().0) / f64::from(font.units_per_em());
    let ([a, b, c, d, e, f], (right, up)) = (options.transform().coefficients(), options.offset());
    arcglyph_reference::polygons(&font.outline(glyph).unwrap(), |[x, y]| {
        [
            (a * x + c * y) * scale + e + right.0,
            (b * x + d * y) * scale + f + up.0,
        ]
    })
}

fn worst_pixel(truth: &Truth, bitmap: &Bitmap) -> f64 {
    truth.worst_pixel(
        bitmap.left(),
        bitmap.top(),
        bitmap.width() as usize,
        bitmap.data(),
    )
}

fn path_of(polygons: &[Vec<Point>]) -> Path {
    let mut path = Path::builder();
    for polygon in polygons {
        let mut points = polygon.iter().map(|&[x, y]| point(x as f32, y as f32));
        path.begin(points.next().unwrap());
        points.for_each(|point| _ = path.line_to(point));
        path.close();
    }
    path.build()
}
