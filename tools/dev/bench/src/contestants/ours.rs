use std::hint::black_box;

use arcglyph::{Bitmap, Font, GlyphId, Hinting, PixelMode, Pixels, PixelsPerEm};
use arcglyph::{PreparedOutline, Rasterizer, RenderOptions};
use fearless_simd::Level;

use super::{Contestant, Mode, Picture, Style};
use crate::Result;
use crate::fonts::Subject;

pub struct Ours {
    subject: Subject,
    /// Opened anew for each round. The subject's own font has drawn every glyph.
    fresh: Font<'static>,
    options: RenderOptions,
    prepared: Vec<PreparedOutline>,
    rasterizer: Rasterizer,
    bitmap: Bitmap,
}

impl Ours {
    pub fn new(subject: &Subject, (size, style): (f32, Style), level: Level) -> Result<Self> {
        let options = RenderOptions::new(PixelsPerEm(size));
        let options = match style {
            Style::Plain => options,
            Style::Hinted => options.with_hinting(Hinting::Font),
            Style::Lcd => options.with_mode(PixelMode::LcdRgb),
        };
        let mut rasterizer = Rasterizer::with_level(level);
        let prepare = |&glyph: &GlyphId| rasterizer.prepare(&subject.font, glyph, &options);
        Ok(Self {
            prepared: subject
                .glyphs
                .iter()
                .map(prepare)
                .collect::<Result<_, _>>()?,
            subject: subject.clone(),
            fresh: subject.font.clone(),
            options,
            rasterizer,
            bitmap: Bitmap::default(),
        })
    }
}

impl Contestant for Ours {
    fn takes(&self, _: Mode) -> bool {
        true
    }

    /// Nothing is remembered of a hinted glyph, and the peers keep their hinters from round to round.
    fn forget(&mut self) {
        if self.options.hinting() == Hinting::None {
            self.fresh = self.subject.reopened().expect("it opened before");
        }
    }

    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        let Self {
            rasterizer,
            bitmap,
            options,
            ..
        } = self;
        let glyph = self.subject.glyphs[index];
        match mode {
            Mode::Cold | Mode::Batch => rasterizer.render_into(&self.fresh, glyph, options, bitmap),
            Mode::Repeat => rasterizer.render_into(&self.subject.font, glyph, options, bitmap),
            Mode::Warm => {
                rasterizer.draw_into(&self.prepared[index], Pixels(0.0), Pixels(0.0), bitmap)
            }
        }
        .expect("the glyph was prepared without error");
        Picture {
            left: bitmap.left(),
            top: bitmap.top(),
            width: bitmap.width() as usize,
            bytes: bitmap.data(),
        }
    }

    fn draw_all(&mut self, mode: Mode, order: &[usize]) {
        if mode != Mode::Batch {
            return order
                .iter()
                .for_each(|&index| _ = black_box(self.draw(mode, index)));
        }
        let glyphs = order.iter().map(|&index| self.subject.glyphs[index]);
        self.rasterizer
            .render_each(&self.fresh, glyphs, &self.options, |_, bitmap| {
                bitmap.map(|bitmap| _ = black_box(bitmap.data()))
            })
            .expect("the glyphs were prepared without error");
    }
}
