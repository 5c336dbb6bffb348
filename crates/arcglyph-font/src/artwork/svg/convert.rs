//! From usvg's tree to fills and groups. Each `transform` leads from a node's coordinates to font units.

use arcglyph_core::{Affine, Point};
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{
    BaseGradient, BlendMode, ClipPath, Group, ImageKind, Mask, MaskType, Node, Paint, PaintOrder,
    Pattern, SpreadMethod,
};

use crate::artwork::brush::ink;
use crate::artwork::build::Builder;
use crate::artwork::{Blend, Brush, Extend, Geometry, Ink, Shape, Stop, picture};
use crate::limits::{Limit, MAX_LAYERS};
use crate::pen::Pen;
use crate::{Color, Error};

/// Strokes are turned into outlines that are true to a quarter of a pixel at this size.
const STROKE_PIXELS_PER_EM: f64 = 8192.0;

pub(super) struct Converter<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub units_per_em: f64,
}

impl Converter<'_, '_> {
    pub fn children(&mut self, group: &Group, transform: Affine) -> Result<(), Error> {
        group.children().iter().try_for_each(|node| match node {
            Node::Group(group) => self.group(group, transform),
            Node::Path(path) if path.is_visible() => self.path(path, transform),
            Node::Image(image) if image.is_visible() => self.image(image, transform),
            _ => Ok(()),
        })
    }

    fn group(&mut self, group: &Group, transform: Affine) -> Result<(), Error> {
        let transform = affine(group.transform()).then(transform);
        if !group.should_isolate() {
            return self.children(group, transform);
        }
        // A clip of one plain path needs no layer of its own.
        let lone_path = group
            .clip_path()
            .and_then(|clip| match clip.root().children() {
                [Node::Path(path)] if clip.clip_path().is_none() => {
                    Some((path, path.fill()?, clip.transform()))
                }
                _ => None,
            });
        let shape = lone_path.map(|(path, fill, to_group)| {
            self.shape(path.data(), fill.rule(), affine(to_group).then(transform))
        });
        self.builder.open(
            shape.transpose()?,
            blend(group.blend_mode()),
            group.opacity().get(),
        )?;
        self.children(group, transform)?;
        if let Some(clip) = group.clip_path().filter(|_| lone_path.is_none()) {
            self.clip(clip, transform)?;
        }
        if let Some(mask) = group.mask() {
            self.mask(mask, transform)?;
        }
        self.builder.close();
        Ok(())
    }

    /// usvg has made every path of a clip opaque.
    fn clip(&mut self, clip: &ClipPath, transform: Affine) -> Result<(), Error> {
        self.builder.open(None, Blend::DestinationIn, 1.0)?;
        self.children(clip.root(), affine(clip.transform()).then(transform))?;
        clip.clip_path()
            .map(|outer| self.clip(outer, transform))
            .transpose()?;
        self.builder.close();
        Ok(())
    }

    fn mask(&mut self, mask: &Mask, transform: Affine) -> Result<(), Error> {
        let blend = match mask.kind() {
            MaskType::Luminance => Blend::LuminanceMask,
            MaskType::Alpha => Blend::DestinationIn,
        };
        let rect = mask.rect();
        let region = self.builder.rectangle(
            transform,
            [rect.left(), rect.top(), rect.right(), rect.bottom()],
        )?;
        self.builder.open(None, blend, 1.0)?;
        self.builder.open(Some(region), Blend::SourceOver, 1.0)?;
        self.children(mask.root(), transform)?;
        self.builder.close();
        mask.mask()
            .map(|outer| self.mask(outer, transform))
            .transpose()?;
        self.builder.close();
        Ok(())
    }

    fn path(&mut self, path: &usvg::Path, transform: Affine) -> Result<(), Error> {
        let is_stroke_first = path.paint_order() == PaintOrder::StrokeAndFill;
        if is_stroke_first {
            self.stroke(path, transform)?;
        }
        if let Some(fill) = path.fill() {
            let shape = self.shape(path.data(), fill.rule(), transform)?;
            self.paint(shape, fill.paint(), fill.opacity().get())?;
        }
        if !is_stroke_first {
            self.stroke(path, transform)?;
        }
        Ok(())
    }

    fn stroke(&mut self, path: &usvg::Path, transform: Affine) -> Result<(), Error> {
        let Some(stroke) = path.stroke() else {
            return Ok(());
        };
        let [a, b, c, d, ..] = transform.coefficients();
        let scale = Point::new(a, b).length().max(Point::new(c, d).length());
        let resolution = (scale * STROKE_PIXELS_PER_EM / self.units_per_em) as f32;
        let style = stroke.to_tiny_skia();
        let outline = match &style.dash {
            Some(dash) => path
                .data()
                .dash(dash, resolution)
                .and_then(|dashes| dashes.stroke(&style, resolution)),
            None => path.data().stroke(&style, resolution),
        };
        let Some(outline) = outline else {
            return Ok(());
        };
        let shape = self.shape(&outline, usvg::FillRule::NonZero, transform)?;
        self.paint(shape, stroke.paint(), stroke.opacity().get())
    }

    fn shape(
        &mut self,
        path: &tiny_skia_path::Path,
        rule: usvg::FillRule,
        transform: Affine,
    ) -> Result<Shape, Error> {
        let mut shape = self.builder.shape(transform, |pen| {
            for segment in path.segments() {
                match segment {
                    PathSegment::MoveTo(to) => pen.move_to(to.x, to.y),
                    PathSegment::LineTo(to) => pen.line_to(to.x, to.y),
                    PathSegment::QuadTo(a, to) => pen.quad_to(a.x, a.y, to.x, to.y),
                    PathSegment::CubicTo(a, b, to) => pen.curve_to(a.x, a.y, b.x, b.y, to.x, to.y),
                    PathSegment::Close => pen.close(),
                }
            }
            Ok(())
        })?;
        shape.is_even_odd = rule == usvg::FillRule::EvenOdd;
        Ok(shape)
    }

    fn paint(&mut self, shape: Shape, paint: &Paint, opacity: f32) -> Result<(), Error> {
        let point = |x: f32, y: f32| Point::new(x.into(), y.into());
        let (geometry, gradient): (_, &BaseGradient) = match paint {
            Paint::Color(color) => {
                return self
                    .builder
                    .fill(Some(shape), Brush::Solid(ink_of(*color, opacity)));
            }
            Paint::Pattern(pattern) => return self.pattern(shape, pattern, opacity),
            Paint::LinearGradient(line) => (
                Geometry::Linear([point(line.x1(), line.y1()), point(line.x2(), line.y2())]),
                line,
            ),
            Paint::RadialGradient(rings) => {
                let centres = [point(rings.fx(), rings.fy()), point(rings.cx(), rings.cy())];
                (
                    Geometry::Radial(
                        centres,
                        [rings.fr(), rings.r()].map(|radius| radius.get().into()),
                    ),
                    rings,
                )
            }
        };
        let extend = match gradient.spread_method() {
            SpreadMethod::Pad => Extend::Pad,
            SpreadMethod::Reflect => Extend::Reflect,
            SpreadMethod::Repeat => Extend::Repeat,
        };
        let stops = gradient.stops().iter().map(|stop| Stop {
            offset: stop.offset().get(),
            ink: ink_of(stop.color(), stop.opacity().get() * opacity),
        });
        let transform = affine(gradient.transform()).then(shape.transform);
        let brush = self.builder.gradient(geometry, transform, extend, stops)?;
        self.builder.fill(Some(shape), brush)
    }

    /// Lays every tile that reaches the shape. They are added up, so that no seam shows between them.
    fn pattern(&mut self, shape: Shape, pattern: &Pattern, opacity: f32) -> Result<(), Error> {
        let rect = pattern.rect();
        let [width, height] = [rect.width(), rect.height()].map(f64::from);
        let transform = Affine::translate(rect.x().into(), rect.y().into())
            .then(affine(pattern.transform()))
            .then(shape.transform);
        let Some(reach) = transform
            .inverse()
            .map(|back| back.apply_to_rect(shape.bounds))
        else {
            return Ok(());
        };
        let tiles =
            |from: f64, to: f64, side: f64| (from / side).floor() as i32..(to / side).ceil() as i32;
        let (columns, rows) = (
            tiles(reach.min.x, reach.max.x, width),
            tiles(reach.min.y, reach.max.y, height),
        );
        if columns.len().max(rows.len()) > MAX_LAYERS {
            return Err(self.builder.over(Limit::Layers));
        }
        self.builder.open(Some(shape), Blend::SourceOver, opacity)?;
        for row in rows {
            for column in columns.clone() {
                let transform =
                    Affine::translate(f64::from(column) * width, f64::from(row) * height)
                        .then(transform);
                let tile = self
                    .builder
                    .rectangle(transform, [0.0, 0.0, rect.width(), rect.height()])?;
                self.builder.open(Some(tile), Blend::Plus, 1.0)?;
                self.children(pattern.root(), transform)?;
                self.builder.close();
            }
        }
        self.builder.close();
        Ok(())
    }

    fn image(&mut self, image: &usvg::Image, transform: Affine) -> Result<(), Error> {
        let picture = match image.kind() {
            ImageKind::PNG(png) => picture::decode_png(png, self.builder)?,
            ImageKind::JPEG(jpeg) => picture::decode_jpeg(jpeg, self.builder)?,
            _ => return Err(self.builder.broken("its image is neither PNG nor JPEG")),
        };
        picture::place(picture, transform, self.builder)
    }
}

fn affine(map: usvg::Transform) -> Affine {
    Affine::new([map.sx, map.ky, map.kx, map.sy, map.tx, map.ty].map(f64::from))
}

fn ink_of(color: usvg::Color, opacity: f32) -> Ink {
    ink(Color::rgb(color.red, color.green, color.blue), opacity)
}

fn blend(mode: BlendMode) -> Blend {
    match mode {
        BlendMode::Normal => Blend::SourceOver,
        BlendMode::Multiply => Blend::Multiply,
        BlendMode::Screen => Blend::Screen,
        BlendMode::Overlay => Blend::Overlay,
        BlendMode::Darken => Blend::Darken,
        BlendMode::Lighten => Blend::Lighten,
        BlendMode::ColorDodge => Blend::ColorDodge,
        BlendMode::ColorBurn => Blend::ColorBurn,
        BlendMode::HardLight => Blend::HardLight,
        BlendMode::SoftLight => Blend::SoftLight,
        BlendMode::Difference => Blend::Difference,
        BlendMode::Exclusion => Blend::Exclusion,
        BlendMode::Hue => Blend::Hue,
        BlendMode::Saturation => Blend::Saturation,
        BlendMode::Color => Blend::Color,
        BlendMode::Luminosity => Blend::Luminosity,
        BlendMode::PlusLighter => Blend::Plus,
    }
}
