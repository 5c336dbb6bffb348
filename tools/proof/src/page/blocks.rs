//! What a proof holds, before it is set on a web page or on paper.

use anyhow::Result;
use arcglyph::text::{Direction, Layout, LayoutOptions, layout};
use arcglyph::{Font, GlyphId, Pixels, PixelsPerEm, RenderOptions};

use crate::drawing::Scene;
use crate::{Catalog, Paint, sample};

/// What a proof is seen on. Sizes are CSS pixels on a screen, and points on paper.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Screen,
    Paper,
}

impl Medium {
    pub fn choose<T>(self, on_screen: T, on_paper: T) -> T {
        if self == Self::Screen {
            on_screen
        } else {
            on_paper
        }
    }
}

/// The sections on one font, or on a family as a whole.
pub(super) struct Part<'a> {
    pub title: String,
    pub facts: String,
    pub sections: Vec<Section<'a>>,
}

pub(super) struct Section<'a> {
    pub id: &'static str,
    pub title: &'static str,
    pub blocks: Vec<Block<'a>>,
}

pub(super) enum Block<'a> {
    Note(String),
    /// Lines that are cut at the margin, each beside its label.
    Lines(Vec<Labelled<'a>>),
    /// Running text under its label, in as many columns as there are texts.
    Columns(Vec<Labelled<'a>>),
    /// Short texts in a grid, each over its label.
    Cells(Vec<Labelled<'a>>),
    /// Drawings of one size in a grid, each over its caption.
    Cards {
        columns: usize,
        cards: Vec<(Scene, String)>,
    },
    /// A web page folds all but the first rows away, under a count of `noun`.
    Table {
        rows: Vec<Row>,
        noun: &'static str,
    },
    Glyphs(&'a Catalog<'a>, &'a [GlyphId]),
}

pub(super) type Labelled<'a> = (String, Text<'a>);

/// A heading, and what stands beside it.
pub(super) struct Row {
    pub heading: String,
    pub entries: Vec<Entry>,
}

#[derive(Default)]
pub(super) struct Entry {
    /// A figure that stands out before the words.
    pub figure: String,
    pub words: String,
    pub tooltip: String,
}

/// Words in a font.
pub(super) struct Text<'a> {
    pub font: Font<'a>,
    pub words: String,
    pub size: f32,
    /// The least distance between lines, in ems.
    pub leading: f64,
    pub shaping: LayoutOptions,
}

impl Text<'_> {
    pub fn is_right_to_left(&self) -> bool {
        sample::direction(&self.words) == Direction::RightToLeft
    }

    /// The text in lines of this width, with every length multiplied by `density`.
    pub fn set(&self, width: f64, density: f32) -> Result<Layout> {
        let size = PixelsPerEm(self.size * density);
        let own_leading = self
            .font
            .metrics()
            .line_height()
            .to_pixels(size, self.font.units_per_em())
            .0;
        let more_leading = Pixels((self.leading * f64::from(size.0) - own_leading).max(0.0));
        let options = self
            .shaping
            .clone()
            .with_size(size)
            .with_width(Pixels(width * f64::from(density)));
        Ok(layout(
            &self.font,
            &self.words,
            &options.with_line_space(more_leading),
        )?)
    }
}

/// How a proof draws a font: in black, and its colour glyphs in this palette.
pub(super) fn rendering(font: &Font, size: f32, palette: u16) -> RenderOptions {
    Paint::BLACK_ON_WHITE.in_color(
        RenderOptions::new(PixelsPerEm(size)),
        std::slice::from_ref(font),
        palette,
    )
}

/// Whether labels need more room than a size takes.
pub(super) fn has_long_labels(lines: &[Labelled<'_>]) -> bool {
    lines.iter().any(|(label, _)| label.chars().count() > 4)
}
