//! The proof as a PDF to print. Lengths are in points.

mod flow;

use std::collections::BTreeMap;

use anyhow::Result;
use arcglyph::text::{Layout, Line};
use arcglyph::{Affine, GlyphId, PixelsPerEm};
use kurbo::{Point, Rect, Shape, Size};

use self::flow::{Flow, LABEL_PITCH, LABEL_SIZE, wrapped};
use super::Proof;
use super::blocks::{Block, Labelled, Medium, Row, Text, has_long_labels, rendering};
use crate::drawing::{Anchor, Scene, TOLERANCE, lettering};
use crate::ink::Ink;
use crate::{Broken, Catalog, CellLayout, Color, Date};

const LABEL_WIDTHS: [f64; 2] = [24.0, 84.0];
const GUTTER: f64 = 18.0;
const GAP: f64 = 12.0;
const CELLS_IN_A_ROW: usize = 6;
const GLYPHS_IN_A_ROW: usize = 12;

/// A size of paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Paper {
    /// 210 by 297 mm
    #[default]
    A4,
    /// 8½ by 11 inches
    Letter,
}

impl Proof<'_> {
    /// The PDF, and each font's glyphs that could not be drawn or measured.
    pub fn to_pdf(&self, paper: Paper, date: &Date) -> Result<(Vec<u8>, Vec<Broken>)> {
        let size = match paper {
            Paper::A4 => Size::new(595.276, 841.89),
            Paper::Letter => Size::new(612.0, 792.0),
        };
        let (parts, broken) = self.parts(Medium::Paper)?;
        let mut flow = Flow::new(format!("{} – proof", self.title()), size, self.font_palette);
        for part in parts
            .iter()
            .filter(|part| !part.sections.is_empty() || parts.len() == 1)
        {
            flow.start_part(&part.title, &part.facts)?;
            for section in &part.sections {
                let bookmark = if parts.len() > 1 {
                    format!("{}: {}", part.title, section.title)
                } else {
                    section.title.into()
                };
                flow.start_section(
                    section.title,
                    bookmark,
                    room_to_start(&section.blocks, flow.width()),
                )?;
                section
                    .blocks
                    .iter()
                    .try_for_each(|block| flow.block(block))?;
            }
        }
        Ok((flow.finish(date)?, broken))
    }
}

/// How much of a page a section needs, so that its heading does not stand alone at the foot.
fn room_to_start(blocks: &[Block<'_>], width: f64) -> f64 {
    let cards = blocks.iter().find_map(|block| match block {
        Block::Cards { columns, cards } => cards
            .first()
            .map(|(scene, _)| scene.size.aspect_ratio_width().recip() * width / *columns as f64),
        _ => None,
    });
    cards.map_or(130.0, |height| height + 90.0)
}

impl Flow {
    fn block(&mut self, block: &Block<'_>) -> Result<()> {
        match block {
            Block::Note(words) => self.note(words)?,
            Block::Lines(lines) => self.lines(lines)?,
            Block::Columns(texts) => self.columns(texts)?,
            Block::Cells(texts) => texts
                .chunks(CELLS_IN_A_ROW)
                .try_for_each(|row| self.cells(row))?,
            Block::Cards { columns, cards } => cards
                .chunks(*columns)
                .try_for_each(|row| self.cards(row, *columns))?,
            Block::Table { rows, .. } => rows.iter().try_for_each(|row| self.row(row))?,
            Block::Glyphs(catalog, glyphs) => glyphs
                .chunks(GLYPHS_IN_A_ROW)
                .try_for_each(|row| self.glyphs(catalog, row))?,
        }
        self.y += if matches!(block, Block::Note(_)) {
            GAP / 2.0
        } else {
            GAP
        };
        Ok(())
    }

    /// Sets one line with its top at `top`, against the side of `left..right` that it starts from.
    fn line(
        &mut self,
        text: &Text<'_>,
        set: &Layout,
        line: &Line,
        [left, right]: [f64; 2],
        top: f64,
    ) {
        let area = line.bounds();
        let shift = if text.is_right_to_left() {
            right - area.max.x
        } else {
            left - area.min.x
        };
        let mut origins = BTreeMap::<GlyphId, Vec<Point>>::new();
        for glyph in &set.glyphs()[line.glyph_range()] {
            origins.entry(glyph.id()).or_default().push(Point::new(
                glyph.x().0 + shift,
                top + area.max.y - glyph.y().0,
            ));
        }
        // Ink may overhang a line, but a word that is too long for it is cut.
        let (reach, options) = (
            f64::from(text.size),
            rendering(&text.font, text.size, self.font_palette),
        );
        let clip = (area.width() > right - left + 1.0)
            .then(|| Rect::new(left, top - reach, right, top + area.height() + reach));
        self.document.within(Affine::IDENTITY, clip, |document| {
            document.in_color(Color::BLACK, |document| {
                // A glyph that cannot be drawn is among the broken ones already.
                origins.iter().for_each(|(&glyph, origins)| {
                    _ = document.glyph(&text.font, glyph, &options, origins)
                });
            });
        });
    }

    fn lines(&mut self, lines: &[Labelled<'_>]) -> Result<()> {
        let label_width = LABEL_WIDTHS[usize::from(has_long_labels(lines))];
        let sets = lines
            .iter()
            .map(|(_, text)| text.set(self.width() - label_width, 1.0))
            .collect::<Result<Vec<_>>>()?;
        let height = |set: &Layout| set.lines()[0].bounds().height().max(LABEL_PITCH);
        // Off and on belong together.
        self.make_room(sets.iter().take(2).map(height).sum());
        for ((label, text), set) in lines.iter().zip(&sets) {
            self.make_room(height(set));
            let (left, right, first) = (self.left(), self.right(), &set.lines()[0]);
            let (x, anchor, span) = match text.is_right_to_left() {
                true => (right, Anchor::End, [left, right - label_width]),
                false => (left, Anchor::Start, [left + label_width, right]),
            };
            self.caption(
                label,
                Point::new(x, self.y + first.bounds().max.y),
                anchor,
                label_width - 6.0,
            )?;
            self.line(text, set, first, span, self.y);
            self.y += height(set);
        }
        Ok(())
    }

    fn columns(&mut self, texts: &[Labelled<'_>]) -> Result<()> {
        let width = (self.width() + GUTTER) / texts.len() as f64 - GUTTER;
        let sets = texts
            .iter()
            .map(|(_, text)| text.set(width, 1.0))
            .collect::<Result<Vec<_>>>()?;
        let tallest = sets
            .iter()
            .map(|set| set.bounds().height())
            .fold(0.0, f64::max);
        // One long text may run on to the next page; columns stay side by side.
        self.make_room(
            LABEL_PITCH
                + if texts.len() == 1 {
                    tallest.min(90.0)
                } else {
                    tallest
                },
        );
        let (start, mut foot) = (self.y, self.y);
        for (column, ((label, text), set)) in texts.iter().zip(&sets).enumerate() {
            let left = self.left() + column as f64 * (width + GUTTER);
            let (x, anchor) = if text.is_right_to_left() {
                (left + width, Anchor::End)
            } else {
                (left, Anchor::Start)
            };
            self.y = start;
            if !label.is_empty() {
                self.caption(label, Point::new(x, start + LABEL_SIZE), anchor, width)?;
                self.y += LABEL_PITCH + 2.0;
            }
            for (place, line) in set.lines().iter().enumerate() {
                let next = set.lines().get(place + 1);
                let pitch = next.map_or(line.bounds().height(), |next| {
                    line.origin().y - next.origin().y
                });
                if texts.len() == 1 {
                    self.make_room(pitch);
                }
                self.line(text, set, line, [left, left + width], self.y);
                self.y += pitch;
            }
            foot = if texts.len() == 1 {
                self.y
            } else {
                foot.max(self.y)
            };
        }
        self.y = foot;
        Ok(())
    }

    fn cells(&mut self, texts: &[Labelled<'_>]) -> Result<()> {
        let width = self.width() / CELLS_IN_A_ROW as f64;
        let sets = texts
            .iter()
            .map(|(_, text)| text.set(self.width(), 1.0))
            .collect::<Result<Vec<_>>>()?;
        let height = sets
            .iter()
            .map(|set| set.lines()[0].bounds().height())
            .fold(0.0, f64::max);
        self.make_room(height + LABEL_PITCH);
        for (column, ((label, text), set)) in texts.iter().zip(&sets).enumerate() {
            let (middle, line) = (self.left() + (column as f64 + 0.5) * width, &set.lines()[0]);
            let half = line.bounds().width().min(width) / 2.0;
            self.line(text, set, line, [middle - half, middle + half], self.y);
            self.caption(
                label,
                Point::new(middle, self.y + height + LABEL_SIZE + 1.0),
                Anchor::Middle,
                width,
            )?;
        }
        self.y += height + LABEL_PITCH + 4.0;
        Ok(())
    }

    fn cards(&mut self, cards: &[(Scene, String)], columns: usize) -> Result<()> {
        let width = (self.width() + GAP) / columns as f64 - GAP;
        let scale = width / cards[0].0.size.width;
        let (size, captions) = (
            cards[0].0.size * scale,
            Vec::from_iter(
                cards
                    .iter()
                    .map(|(_, caption)| wrapped(caption, LABEL_SIZE, width)),
            ),
        );
        let height =
            size.height + LABEL_PITCH * captions.iter().map(Vec::len).max().unwrap_or(0) as f64;
        self.make_room(height);
        for (column, ((scene, _), caption)) in cards.iter().zip(captions).enumerate() {
            let corner = Point::new(self.left() + column as f64 * (width + GAP), self.y);
            scene.print(&mut self.document, corner, scale)?;
            self.rule(Rect::from_origin_size(corner, size));
            for (place, words) in (1..).zip(caption) {
                let at = corner + (0.0, size.height + LABEL_PITCH * f64::from(place));
                self.document
                    .label(&words, at, LABEL_SIZE, Anchor::Start, self.palette.ink)?;
            }
        }
        self.y += height + GAP;
        Ok(())
    }

    fn row(&mut self, row: &Row) -> Result<()> {
        const FIGURE_WIDTH: f64 = 52.0;
        let (left, room) = (
            self.left() + LABEL_WIDTHS[1] + GAP,
            self.width() - LABEL_WIDTHS[1] - GAP,
        );
        // Each line's figures and words, with how far in they stand.
        let lines: Vec<Vec<(f64, &str, String)>> = match &row.entries[..] {
            [only] if only.figure.is_empty() => wrapped(&only.words, LABEL_SIZE, room)
                .into_iter()
                .map(|words| vec![(0.0, "", words)])
                .collect(),
            all => {
                let lines = all.chunks((room / FIGURE_WIDTH) as usize);
                lines
                    .map(|line| {
                        (0..)
                            .zip(line)
                            .map(|(place, entry)| {
                                (
                                    f64::from(place) * FIGURE_WIDTH,
                                    &*entry.figure,
                                    entry.words.clone(),
                                )
                            })
                            .collect()
                    })
                    .collect()
            }
        };
        for (place, line) in lines.iter().enumerate() {
            self.make_room(LABEL_PITCH + 3.0);
            self.y += LABEL_PITCH;
            if place == 0 {
                self.caption(
                    &row.heading,
                    Point::new(self.left(), self.y),
                    Anchor::Start,
                    LABEL_WIDTHS[1] + GAP - 4.0,
                )?;
            }
            for (indent, figure, words) in line {
                let at = Point::new(left + indent, self.y);
                let skip = if figure.is_empty() {
                    0.0
                } else {
                    lettering::width(figure, LABEL_SIZE) + 2.5
                };
                self.document
                    .label(figure, at, LABEL_SIZE, Anchor::Start, self.palette.slight)?;
                self.document.label(
                    words,
                    at + (skip, 0.0),
                    LABEL_SIZE,
                    Anchor::Start,
                    self.palette.ink,
                )?;
            }
        }
        self.y += 3.5;
        self.rule(kurbo::Line::new(
            (self.left(), self.y),
            (self.right(), self.y),
        ));
        Ok(())
    }

    fn glyphs(&mut self, catalog: &Catalog<'_>, glyphs: &[GlyphId]) -> Result<()> {
        /// Cells are laid out in whole units, so those are made small.
        const SIDE: u32 = 1000;
        const NAME_SIZE: f64 = 4.5;
        let (font, cells, side) = (
            catalog.font,
            CellLayout::with_side(SIDE),
            self.width() / GLYPHS_IN_A_ROW as f64,
        );
        let (scale, size) = (side / f64::from(SIDE), Size::new(side, side + 7.0));
        self.make_room(size.height);
        for (column, &glyph) in glyphs.iter().enumerate() {
            let corner = Point::new(self.left() + column as f64 * side, self.y);
            self.rule(Rect::from_origin_size(corner, size));
            let options = rendering(font, cells.size.0, self.font_palette);
            let drawn = Ink::of(font, glyph, &options).and_then(|ink| {
                let place = cells.place(font, glyph, ink.bounds());
                let options = options.with_size(PixelsPerEm(place.size.0 * scale as f32));
                let origin = corner + (place.x * scale, place.y * scale);
                self.document.in_color(Color::BLACK, |document| {
                    document.glyph(font, glyph, &options, &[origin])
                })
            });
            if drawn.is_err() {
                self.document.label(
                    "no outline",
                    corner + (side / 2.0, side / 2.0),
                    NAME_SIZE,
                    Anchor::Middle,
                    self.palette.alarm,
                )?;
            }
            let name = lettering::shortened(&catalog.label(glyph), NAME_SIZE, side - 3.0);
            self.document.label(
                &name,
                corner + (side / 2.0, size.height - 3.0),
                NAME_SIZE,
                Anchor::Middle,
                self.palette.muted,
            )?;
        }
        self.y += size.height;
        Ok(())
    }

    fn rule(&mut self, shape: impl Shape) {
        self.document
            .stroke(&shape.to_path(TOLERANCE), self.palette.rule, 0.4, false);
    }
}
