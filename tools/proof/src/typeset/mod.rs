//! Shaped text as a picture, at one size or as a waterfall. Everything here is in pixels, y up.

mod json;
mod pdf;
mod png;
mod shapes;
mod svg;

use anyhow::Result;
use arcglyph::geometry::{Point, Rect};
use arcglyph::text::{Direction, Layout, LayoutOptions, layout};
use arcglyph::{Affine, Font, Pixels, PixelsPerEm, PlacedGlyph, RenderOptions};

use crate::{Paint, sample};

const LABEL_SIZE: PixelsPerEm = PixelsPerEm(10.0);
const LABEL_GAP: f64 = 12.0;
const WATERFALL_GAP: f64 = 4.0;

/// How text is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Its size is not used. Its transform begins with the slant.
    pub rendering: RenderOptions,
    /// How far glyphs lean, as a share of their height. Lines do not lean with them.
    pub slant: f64,
    /// Which way the text runs.
    pub direction: Direction,
    /// Top, right, bottom and left.
    pub margins: [f64; 4],
    /// The colours.
    pub paint: Paint,
}

/// The text at each size, one under another.
#[derive(Debug)]
pub struct Page {
    blocks: Vec<Block>,
    style: Style,
}

/// The text at one size, or the label of that size in a waterfall.
#[derive(Debug)]
struct Block {
    /// The font, and then its fallbacks.
    fonts: Vec<Font<'static>>,
    layout: Layout,
    is_label: bool,
    slant: f64,
    direction: Direction,
    /// They are meant for [`Block::glyphs`].
    options: RenderOptions,
    /// Applied after the transform. It is in whole pixels, so every baseline is as sharp as the first.
    shift: Point,
}

impl Page {
    /// The page of one text, laid out in `fonts` at each size.
    pub fn new(
        fonts: &[Font<'static>],
        layouts: Vec<(PixelsPerEm, Layout)>,
        style: Style,
    ) -> Result<Self> {
        let Style {
            direction, slant, ..
        } = style;
        let is_waterfall = layouts.len() > 1;
        let (mut blocks, mut floor) = (Vec::new(), None);
        let widths = layouts.iter().map(|(_, layout)| layout.bounds().width());
        let widest = widths.fold(0.0, f64::max);
        for (size, layout) in layouts {
            let indent = match direction {
                Direction::RightToLeft => (widest - layout.bounds().width()).round(),
                _ => 0.0,
            };
            let mut block = Block {
                fonts: fonts.to_vec(),
                layout,
                is_label: false,
                slant,
                direction,
                options: style.rendering.with_size(size),
                shift: Point::new(indent, 0.0),
            };
            let mut label = is_waterfall.then(|| block.label()).transpose()?;
            let bounds = label
                .iter()
                .map(Block::bounds)
                .fold(block.bounds(), Rect::union);
            let drop = floor.map_or(0.0, |floor: f64| {
                (floor - WATERFALL_GAP - bounds.max.y).floor()
            });
            floor = Some(bounds.min.y + drop);
            label
                .iter_mut()
                .chain([&mut block])
                .for_each(|block| block.shift.y += drop);
            blocks.extend(label.into_iter().chain([block]));
        }
        Ok(Self { blocks, style })
    }

    /// The picture's edges, on whole pixels: the margins around the lines, and further where `ink`
    /// would be cut off.
    fn frame(&self, ink: impl Iterator<Item = Rect>) -> Rect {
        let lines = self
            .blocks
            .iter()
            .map(Block::bounds)
            .reduce(Rect::union)
            .unwrap_or_default();
        let [top, right, bottom, left] = self.style.margins;
        let framed = Rect {
            min: lines.min - Point::new(left, bottom),
            max: lines.max + Point::new(right, top),
        };
        let Rect { min, max } = ink.fold(framed, Rect::union);
        let min = Point::new(min.x.floor(), min.y.floor());
        Rect {
            min,
            max: Point::new(max.x.ceil().max(min.x + 1.0), max.y.ceil().max(min.y + 1.0)),
        }
    }
}

impl Block {
    fn font_of(&self, glyph: &PlacedGlyph) -> &Font<'static> {
        &self.fonts[usize::from(glyph.font_index())]
    }

    /// Slant, transform and offset as one map.
    fn transform(&self) -> Affine {
        let (x, y) = self.options.offset();
        self.options.transform().then(Affine::translate(x.0, y.0))
    }

    /// From among [`Block::glyphs`] to a picture with these edges, y down.
    fn to_picture(&self, frame: Rect) -> Affine {
        let (left, top) = (self.shift.x - frame.min.x, frame.max.y - self.shift.y);
        self.transform()
            .then(Affine::new([1.0, 0.0, 0.0, -1.0, left, top]))
    }

    /// The glyphs, each set back by as much as the slant will move its baseline. They then lean,
    /// but the lines stay one under another. In a column, every glyph has a baseline of its own.
    fn glyphs(&self) -> impl Iterator<Item = PlacedGlyph> + '_ {
        self.layout.lines().iter().flat_map(move |line| {
            self.layout.glyphs()[line.glyph_range()]
                .iter()
                .map(move |glyph| {
                    let baseline = if self.direction.is_vertical() {
                        glyph.y().0
                    } else {
                        line.origin().y
                    };
                    glyph.moved(Pixels(-self.slant * baseline), Pixels(0.0))
                })
        })
    }

    /// The box around a box among [`Block::glyphs`], as it lies on the page.
    fn place(&self, area: Rect) -> Rect {
        self.place_by(self.transform(), area)
    }

    fn place_by(&self, transform: Affine, area: Rect) -> Rect {
        let Rect { min, max } = transform.apply_to_rect(area);
        Rect {
            min: min + self.shift,
            max: max + self.shift,
        }
    }

    /// The box around the lines on the page, with room for them to lean.
    fn bounds(&self) -> Rect {
        let heights = match self.layout.lines().first() {
            Some(line) if !self.direction.is_vertical() => {
                [line.bounds().min.y, line.bounds().max.y]
            }
            _ => [0.0, self.options.size().0.into()],
        };
        let [low, high] = heights.map(|height| self.slant * height);
        let mut area = self.layout.bounds();
        area.min.x += low.min(high);
        area.max.x += low.max(high);
        self.place_by(Affine::skew(-self.slant, 0.0).then(self.transform()), area)
    }

    /// This block's size, set before the start of its first baseline.
    fn label(&self) -> Result<Self> {
        let font = sample::label_font();
        let layout = layout(
            &font,
            &self.options.size().0.to_string(),
            &LayoutOptions::new(LABEL_SIZE),
        )?;
        let left = match self.direction {
            Direction::RightToLeft => self.bounds().max.x + LABEL_GAP,
            _ => self.bounds().min.x - LABEL_GAP - layout.bounds().width(),
        };
        let baseline = self.transform().apply(Point::default()).y;
        Ok(Self {
            fonts: vec![font],
            layout,
            is_label: true,
            slant: 0.0,
            direction: Direction::LeftToRight,
            options: RenderOptions::new(LABEL_SIZE)
                .with_mode(self.options.mode())
                .with_foreground(self.options.foreground()),
            shift: Point::new(left.round(), baseline.round()),
        })
    }
}
