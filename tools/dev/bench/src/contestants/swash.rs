use arcglyph::GlyphId;
use swash::scale::image::Image;
use swash::scale::outline::Outline;
use swash::scale::{Render, ScaleContext, Scaler, Source};
use swash::zeno::{Format, Mask, Origin, Scratch};

use super::{Contestant, Mode, Picture, Style};
use crate::Result;
use crate::fonts::Subject;

pub struct Swash {
    scaler: Scaler<'static>,
    format: Format,
    glyphs: Vec<GlyphId>,
    prepared: Vec<Outline>,
    scratch: Scratch,
    image: Image,
}

impl Swash {
    pub fn new(subject: &Subject, size: f32, style: Style) -> Result<Self> {
        let font =
            swash::FontRef::from_index(subject.bytes, 0).ok_or("swash cannot open the font")?;
        let context = Box::leak(Box::new(ScaleContext::new()));
        let mut scaler = context
            .builder(font)
            .size(size)
            .hint(style == Style::Hinted)
            .variations(subject.weight.map(|weight| ("wght", weight)))
            .build();
        let prepared: Option<_> = subject
            .glyphs
            .iter()
            .map(|glyph| scaler.scale_outline(glyph.0))
            .collect();
        let prepared = prepared.ok_or("swash cannot read a glyph")?;
        Ok(Self {
            scaler,
            format: if style == Style::Lcd {
                Format::Subpixel
            } else {
                Format::Alpha
            },
            glyphs: subject.glyphs.clone(),
            prepared,
            scratch: Scratch::new(),
            image: Image::new(),
        })
    }
}

impl Contestant for Swash {
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        let image = &mut self.image;
        image.clear();
        if mode == Mode::Cold {
            Render::new(&[Source::Outline])
                .format(self.format)
                .render_into(&mut self.scaler, self.glyphs[index].0, image);
        } else {
            image.placement = Mask::with_scratch(self.prepared[index].path(), &mut self.scratch)
                .origin(Origin::BottomLeft)
                .inspect(|format, width, height| {
                    image.data.resize(format.buffer_size(width, height), 0)
                })
                .render_into(&mut image.data, None);
        }
        let place = image.placement;
        Picture {
            left: place.left.into(),
            top: place.top.into(),
            width: place.width as usize,
            bytes: &image.data,
        }
    }
}
