//! An artwork drawn by tiny-skia.

use arcglyph::Affine;
use arcglyph::internal::artwork::{
    Artwork, Blend, Brush, Content, Extend, Geometry, Ink, Node, outermost,
};
use arcglyph_font::Pen;
use tiny_skia::{
    BlendMode, Color, FillRule, GradientStop, LinearGradient, Mask, Paint, PathBuilder, PixmapMut,
    PixmapPaint, PixmapRef, Point, RadialGradient, Rect, Shader, SpreadMode, SweepGradient,
    Transform,
};

use super::Peer;

#[derive(Default)]
pub struct TinySkia {
    /// Pixels that are not in use.
    spare: Vec<Vec<u8>>,
    result: Vec<u8>,
    pen: PathPen,
}

impl Peer for TinySkia {
    fn draw(&mut self, artwork: &Artwork, map: Affine, size: [u16; 2]) -> &[u8] {
        self.spare.push(std::mem::take(&mut self.result));
        self.result = self.layer(artwork, artwork.nodes(), map, size.map(u32::from));
        &self.result
    }
}

impl TinySkia {
    fn layer(
        &mut self,
        artwork: &Artwork,
        nodes: &[Node],
        map: Affine,
        [width, height]: [u32; 2],
    ) -> Vec<u8> {
        let mut bytes = self.spare.pop().unwrap_or_default();
        bytes.clear();
        bytes.resize(4 * (width * height) as usize, 0);
        let mut pixmap = PixmapMut::from_bytes(&mut bytes, width, height).expect("the size fits");
        for (node, inner) in outermost(nodes) {
            let path = node.shape.as_ref().and_then(|shape| {
                artwork.draw(shape, &mut self.pen);
                std::mem::take(&mut self.pen.0)
                    .finish()?
                    .transform(transform(shape.transform.then(map)))
            });
            let (rule, still) = (FillRule::Winding, Transform::identity());
            match &node.content {
                &Content::Group { blend, opacity, .. } => {
                    let mask = path.as_ref().and_then(|path| {
                        let mut mask = Mask::new(width, height)?;
                        mask.fill_path(path, rule, true, still);
                        Some(mask)
                    });
                    let layer = self.layer(artwork, inner, map, [width, height]);
                    let source =
                        PixmapRef::from_bytes(&layer, width, height).expect("the size fits");
                    let paint = PixmapPaint {
                        opacity,
                        blend_mode: blend_mode(blend),
                        ..PixmapPaint::default()
                    };
                    pixmap.draw_pixmap(0, 0, source, &paint, still, mask.as_ref());
                    self.spare.push(layer);
                }
                Content::Fill(brush) => {
                    let shader = shader(artwork, brush, map)
                        .unwrap_or(Shader::SolidColor(Color::TRANSPARENT));
                    let paint = Paint {
                        shader,
                        ..Paint::default()
                    };
                    match (
                        &path,
                        Rect::from_xywh(0.0, 0.0, width as f32, height as f32),
                    ) {
                        (Some(path), _) => pixmap.fill_path(path, &paint, rule, still, None),
                        (None, Some(whole)) if node.shape.is_none() => {
                            pixmap.fill_rect(whole, &paint, still, None)
                        }
                        _ => {}
                    }
                }
            }
            self.pen.0 = path.map(|path| path.clear()).unwrap_or_default();
        }
        bytes
    }
}

fn shader(artwork: &Artwork, brush: &Brush, map: Affine) -> Option<Shader<'static>> {
    let color = |[red, green, blue, alpha]: Ink| {
        Color::from_rgba(red, green, blue, alpha).unwrap_or(Color::TRANSPARENT)
    };
    let gradient = match brush {
        Brush::Solid(ink) => return Some(Shader::SolidColor(color(*ink))),
        Brush::Gradient(gradient) => gradient,
        Brush::Picture(..) => unreachable!("this build reads no bitmaps"),
    };
    let stops = artwork
        .stops(gradient)
        .iter()
        .map(|stop| GradientStop::new(stop.offset, color(stop.ink)))
        .collect();
    let mode = match gradient.extend {
        Extend::Pad => SpreadMode::Pad,
        Extend::Repeat => SpreadMode::Repeat,
        Extend::Reflect => SpreadMode::Reflect,
    };
    let point = |point: arcglyph::geometry::Point| Point::from_xy(point.x as f32, point.y as f32);
    let map = transform(gradient.transform.then(map));
    match gradient.geometry {
        Geometry::Linear([a, b]) => LinearGradient::new(point(a), point(b), stops, mode, map),
        Geometry::Radial([a, b], [first, last]) => RadialGradient::new(
            point(a),
            first as f32,
            point(b),
            last as f32,
            stops,
            mode,
            map,
        ),
        Geometry::Sweep(centre, [start, end]) => {
            let centre = Point::from_xy(centre.x as f32, -centre.y as f32);
            SweepGradient::new(
                centre,
                start as f32,
                end as f32,
                stops,
                mode,
                map.pre_scale(1.0, -1.0),
            )
        }
    }
}

fn transform(map: Affine) -> Transform {
    let [a, b, c, d, e, f] = map.coefficients().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}

/// The modes that emoji fonts use.
fn blend_mode(blend: Blend) -> BlendMode {
    match blend {
        Blend::SourceOver => BlendMode::SourceOver,
        Blend::SourceIn => BlendMode::SourceIn,
        Blend::SoftLight => BlendMode::SoftLight,
        _ => panic!("the benchmark has no mapping for {blend:?}"),
    }
}

#[derive(Default)]
struct PathPen(PathBuilder);

impl Pen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to(cx, cy, x, y);
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        self.0.cubic_to(c0x, c0y, c1x, c1y, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
