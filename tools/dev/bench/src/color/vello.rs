//! An artwork drawn by vello_cpu, in its faster, 8-bit mode.

use arcglyph::internal::artwork::{
    self, Artwork, Blend, Brush, Content, Geometry, Node, Shape, outermost,
};
use arcglyph_font::Pen;
use fearless_simd::Level;
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{Affine, BezPath, Rect};
use vello_cpu::peniko::{
    BlendMode, ColorStop, Compose, Extend, Gradient, InterpolationAlphaSpace, Mix,
};
use vello_cpu::{
    Pixmap, RasterizerSettings, RenderContext, RenderMode, RenderSettings, ResetOptions, Resources,
};

use super::Peer;

pub struct Vello {
    context: RenderContext,
    resources: Resources,
    pixmap: Pixmap,
    pen: PathPen,
}

impl Peer for Vello {
    fn draw(
        &mut self,
        artwork: &Artwork,
        map: arcglyph::Affine,
        [width, height]: [u16; 2],
    ) -> &[u8] {
        self.context.reset_with(ResetOptions {
            size: Some((width, height)),
            shrink: false,
        });
        self.paint(artwork, artwork.nodes(), affine(map));
        self.context.flush();
        self.pixmap.resize(width, height);
        let settings = RasterizerSettings {
            render_mode: RenderMode::OptimizeSpeed,
            ..Default::default()
        };
        self.context
            .render_with(&mut self.pixmap, &mut self.resources, settings);
        self.pixmap.data_as_u8_slice()
    }
}

impl Vello {
    pub fn new(level: Level) -> Self {
        Self {
            context: RenderContext::new_with(
                1,
                1,
                RenderSettings {
                    level,
                    num_threads: 0,
                },
            ),
            resources: Resources::new(),
            pixmap: Pixmap::new(1, 1),
            pen: PathPen(BezPath::new()),
        }
    }

    fn paint(&mut self, artwork: &Artwork, nodes: &[Node], map: Affine) {
        for (node, inner) in outermost(nodes) {
            let to_font_units = node
                .shape
                .as_ref()
                .map_or(Affine::IDENTITY, |shape| self.read(artwork, shape));
            self.context.set_transform(map * to_font_units);
            match &node.content {
                &Content::Group { blend, opacity, .. } => {
                    let clip = node.shape.as_ref().map(|_| &self.pen.0);
                    self.context.push_layer(
                        clip,
                        Some(blend_mode(blend)),
                        Some(opacity),
                        None,
                        None,
                    );
                    self.paint(artwork, inner, map);
                    self.context.pop_layer();
                }
                Content::Fill(brush) => {
                    self.set_brush(artwork, brush, to_font_units);
                    if node.shape.is_some() {
                        self.context.fill_path(&self.pen.0);
                    } else {
                        let whole = Rect::new(
                            0.0,
                            0.0,
                            self.context.width().into(),
                            self.context.height().into(),
                        );
                        self.context
                            .fill_rect(&map.inverse().transform_rect_bbox(whole));
                    }
                }
            }
        }
    }

    fn read(&mut self, artwork: &Artwork, shape: &Shape) -> Affine {
        self.pen.0.truncate(0);
        artwork.draw(shape, &mut self.pen);
        affine(shape.transform)
    }

    fn set_brush(&mut self, artwork: &Artwork, brush: &Brush, to_font_units: Affine) {
        let gradient = match brush {
            Brush::Solid(ink) => return self.context.set_paint(AlphaColor::<Srgb>::new(*ink)),
            Brush::Gradient(gradient) => gradient,
            Brush::Picture(..) => unreachable!("this build reads no bitmaps"),
        };
        let mut transform = to_font_units.inverse() * affine(gradient.transform);
        let paint = match gradient.geometry {
            Geometry::Linear([a, b]) => Gradient::new_linear((a.x, a.y), (b.x, b.y)),
            Geometry::Radial([a, b], [first, last]) => {
                Gradient::new_two_point_radial((a.x, a.y), first as f32, (b.x, b.y), last as f32)
            }
            Geometry::Sweep(centre, [start, end]) => {
                transform *= Affine::FLIP_Y;
                Gradient::new_sweep(
                    (centre.x, -centre.y),
                    start.to_radians() as f32,
                    end.to_radians() as f32,
                )
            }
        };
        let mut paint = paint
            .with_interpolation_alpha_space(InterpolationAlphaSpace::Unpremultiplied)
            .with_extend(match gradient.extend {
                artwork::Extend::Pad => Extend::Pad,
                artwork::Extend::Repeat => Extend::Repeat,
                artwork::Extend::Reflect => Extend::Reflect,
            });
        let stop = |stop: &artwork::Stop| {
            ColorStop::from((stop.offset, AlphaColor::<Srgb>::new(stop.ink)))
        };
        paint.stops.extend(artwork.stops(gradient).iter().map(stop));
        self.context.set_paint_transform(transform);
        self.context.set_paint(paint);
    }
}

fn affine(map: arcglyph::Affine) -> Affine {
    Affine::new(map.coefficients())
}

/// The modes that emoji fonts use.
fn blend_mode(blend: Blend) -> BlendMode {
    match blend {
        Blend::SourceOver => Compose::SrcOver.into(),
        Blend::SourceIn => Compose::SrcIn.into(),
        Blend::SoftLight => Mix::SoftLight.into(),
        _ => panic!("the benchmark has no mapping for {blend:?}"),
    }
}

struct PathPen(BezPath);

impl Pen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to((cx, cy), (x, y));
    }

    fn curve_to(&mut self, c0x: f32, c0y: f32, c1x: f32, c1y: f32, x: f32, y: f32) {
        self.0.curve_to((c0x, c0y), (c1x, c1y), (x, y));
    }

    /// A fill closes every contour.
    fn close(&mut self) {}
}
