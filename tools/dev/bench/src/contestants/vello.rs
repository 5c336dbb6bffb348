//! vello_cpu, with outlines from skrifa as in its own text drawing. It paints only RGBA, so the
//! 8-bit bitmap is the alpha channel, copied out.

use fearless_simd::Level;
use skrifa::instance::{Location, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection};
use vello_cpu::kurbo::{Affine, BezPath, Rect};
use vello_cpu::{
    Pixmap, RasterizerSettings, RenderContext, RenderMode, RenderSettings, ResetOptions, Resources,
};

use super::{Contestant, Mode, Picture};
use crate::Result;
use crate::fonts::Subject;

pub struct Vello {
    outlines: OutlineGlyphCollection<'static>,
    size: Size,
    location: Location,
    glyphs: Vec<GlyphId>,
    prepared: Vec<(BezPath, Rect)>,
    pen: PathPen,
    context: RenderContext,
    resources: Resources,
    pixmap: Pixmap,
    bytes: Vec<u8>,
}

impl Vello {
    pub fn new(subject: &Subject, size: f32, level: Level) -> Result<Self> {
        let font = FontRef::from_index(subject.bytes, 0)?;
        let mut vello = Self {
            outlines: font.outline_glyphs(),
            location: font
                .axes()
                .location(subject.weight.map(|weight| ("wght", weight))),
            size: Size::new(size),
            glyphs: subject.glyphs.iter().map(|glyph| glyph.0.into()).collect(),
            prepared: Vec::new(),
            pen: PathPen(BezPath::new()),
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
            bytes: Vec::new(),
        };
        for index in 0..vello.glyphs.len() {
            let frame = vello.read(index);
            vello.prepared.push((vello.pen.0.clone(), frame));
        }
        Ok(vello)
    }

    fn read(&mut self, index: usize) -> Rect {
        self.pen.0.truncate(0);
        let glyph = self
            .outlines
            .get(self.glyphs[index])
            .expect("the glyph exists");
        glyph
            .draw((self.size, &self.location), &mut self.pen)
            .expect("the glyph is sound");
        self.pen.0.control_box().expand()
    }
}

impl Contestant for Vello {
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        let (frame, path) = match mode {
            Mode::Warm => (self.prepared[index].1, &self.prepared[index].0),
            _ => (self.read(index), &self.pen.0),
        };
        let (width, height) = (frame.width() as u16, frame.height() as u16);
        self.context.reset_with(ResetOptions {
            size: Some((width, height)),
            shrink: false,
        });
        self.context
            .set_transform(Affine::new([1.0, 0.0, 0.0, -1.0, -frame.x0, frame.y1]));
        self.context.fill_path(path);
        self.context.flush();
        self.pixmap.resize(width, height);
        let settings = RasterizerSettings {
            render_mode: RenderMode::OptimizeSpeed,
            ..Default::default()
        };
        self.context
            .render_with(&mut self.pixmap, &mut self.resources, settings);

        self.bytes.clear();
        let pixels = self.pixmap.data_as_u8_slice().as_chunks::<4>().0;
        self.bytes.extend(
            pixels
                .iter()
                .map(|&pixel| (u32::from_le_bytes(pixel) >> 24) as u8),
        );
        Picture {
            left: frame.x0 as i64,
            top: frame.y1 as i64,
            width: width.into(),
            bytes: &self.bytes,
        }
    }
}

struct PathPen(BezPath);

impl OutlinePen for PathPen {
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

    fn close(&mut self) {
        self.0.close_path();
    }
}
