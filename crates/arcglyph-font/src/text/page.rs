//! Places shaped glyphs in lines, and lines under each other.

use alloc::vec::Vec;
use core::ops::Range;
use std::collections::HashSet;

use arcglyph_core::{Point, Rect};

use super::options::Settings;
use super::runs::Run;
use super::shaper::ShapedGlyph;
use crate::limits::{Limit, MAX_SHAPED_GLYPHS};
use crate::{Error, Font, FontUnits, GlyphId, Pixels, PlacedGlyph};

/// A text as positioned glyphs. Positions are in pixels, y up, from the left end of the first
/// baseline; in vertical text, from the top of the first column's middle.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    glyphs: Vec<PlacedGlyph>,
    lines: Vec<Line>,
    missing: Vec<char>,
}

impl Layout {
    /// Every glyph, line by line, from left to right or from the top down.
    pub fn glyphs(&self) -> &[PlacedGlyph] {
        &self.glyphs
    }

    /// The lines, or columns. There is always at least one.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The box around every [line's box](Line::bounds), in pixels. Ink may reach outside it.
    pub fn bounds(&self) -> Rect {
        let boxes = self.lines.iter().map(Line::bounds);
        boxes.fold(self.lines[0].bounds, |all, line| all.union(line))
    }

    /// The characters that are drawn as `.notdef` for want of a glyph, each once, line by line.
    pub fn missing_characters(&self) -> &[char] {
        &self.missing
    }
}

/// One line of a [`Layout`], or one column of vertical text.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    glyphs: Range<usize>,
    origin: Point,
    advance: f64,
    bounds: Rect,
    is_right_to_left: bool,
}

impl Line {
    /// Which of the layout's [glyphs](Layout::glyphs) are in this line.
    pub fn glyph_range(&self) -> Range<usize> {
        self.glyphs.clone()
    }

    /// The left end of the baseline, or the top of a column's middle, in pixels.
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// The line's length: the sum of its glyphs' advances.
    pub fn advance(&self) -> Pixels {
        Pixels(self.advance)
    }

    /// The line's length by the font's ascender and descender, in pixels.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }
}

/// A layout in the making.
pub(super) struct Page<'a> {
    fonts: &'a [Font<'a>],
    is_vertical: bool,
    /// How far a line reaches to each side of its baseline.
    ascender: f64,
    descender: f64,
    /// The distance from one baseline to the next.
    pitch: f64,
    layout: Layout,
    known_missing: HashSet<char>,
}

impl<'a> Page<'a> {
    pub fn new(fonts: &'a [Font<'_>], settings: &Settings) -> Result<Self, Error> {
        let font = &fonts[0];
        let pixels = |length: FontUnits| length.to_pixels(settings.size, font.units_per_em()).0;
        let [ascender, descender, line_gap] = if settings.is_vertical() {
            column_metrics(font)?.map(pixels)
        } else {
            let metrics = font.metrics();
            [metrics.ascender, metrics.descender, metrics.line_gap].map(pixels)
        };
        let pitch = ascender - descender + line_gap + settings.line_space.0;
        Ok(Self {
            fonts,
            is_vertical: settings.is_vertical(),
            ascender,
            descender,
            pitch: if settings.grid.is_some() {
                pitch.round()
            } else {
                pitch
            },
            layout: Layout {
                glyphs: Vec::new(),
                lines: Vec::new(),
                missing: Vec::new(),
            },
            known_missing: HashSet::new(),
        })
    }

    pub fn start_line(&mut self, is_right_to_left: bool) {
        let Layout { glyphs, lines, .. } = &self.layout;
        let origin = self.point(0.0, 0.0 - lines.len() as f64 * self.pitch);
        let line = Line {
            glyphs: glyphs.len()..glyphs.len(),
            origin,
            advance: 0.0,
            bounds: Rect::at(origin),
            is_right_to_left,
        };
        self.layout.lines.push(line);
    }

    /// Appends a shaped run of `text` to the last line. `original_offset` leads from `text` to the caller's.
    pub fn add(
        &mut self,
        text: &str,
        run: &Run,
        shaped: &[ShapedGlyph],
        original_offset: impl Fn(usize) -> usize,
    ) -> Result<(), Error> {
        if self.layout.glyphs.len() + shaped.len() > MAX_SHAPED_GLYPHS {
            return Err(Limit::Shaping.into());
        }
        let last = self.layout.lines.len() - 1;
        let Line {
            origin,
            mut advance,
            ..
        } = self.layout.lines[last];
        for glyph in shaped {
            let at = origin + self.point(advance, 0.0) + Point::new(glyph.offset.0, glyph.offset.1);
            self.layout.glyphs.push(
                PlacedGlyph::new(glyph.id, Pixels(at.x), Pixels(at.y))
                    .with_font_index(run.font)
                    .in_text(original_offset(glyph.cluster), Pixels(glyph.advance)),
            );
            advance += glyph.advance;
        }
        self.layout.lines[last].advance = advance;
        self.layout.lines[last].glyphs.end = self.layout.glyphs.len();
        if shaped.iter().any(|glyph| glyph.id == GlyphId::NOTDEF) {
            self.note_missing(text, run, shaped);
        }
        Ok(())
    }

    fn note_missing(&mut self, text: &str, run: &Run, shaped: &[ShapedGlyph]) {
        // Not every unmapped character is missing: the shaper builds some out of others.
        let clusters = shaped.chunk_by(|a, b| a.cluster == b.cluster);
        let has_notdef = |glyphs: &[ShapedGlyph]| glyphs.iter().any(|g| g.id == GlyphId::NOTDEF);
        let mut clusters: Vec<_> = clusters
            .map(|glyphs| (glyphs[0].cluster, has_notdef(glyphs)))
            .collect();
        clusters.sort_unstable();
        clusters.push((run.range.end, false));
        for pair in clusters.windows(2).filter(|pair| pair[0].1) {
            for character in text[pair[0].0..pair[1].0].chars() {
                let is_missing = !is_invisible(character)
                    && self.fonts[usize::from(run.font)]
                        .glyph_for(character)
                        .is_none();
                if is_missing && self.known_missing.insert(character) {
                    self.layout.missing.push(character);
                }
            }
        }
    }

    /// Aligns right-to-left lines with the right end of the longest, and gives each line its box.
    pub fn finish(mut self) -> Layout {
        let mut lines = core::mem::take(&mut self.layout.lines);
        let longest = lines.iter().map(|line| line.advance).fold(0.0, f64::max);
        for line in &mut lines {
            if line.is_right_to_left {
                let indent = longest - line.advance;
                line.origin.x += indent;
                for glyph in &mut self.layout.glyphs[line.glyph_range()] {
                    *glyph = glyph.moved(Pixels(indent), Pixels(0.0));
                }
            }
            let start = line.origin + self.point(0.0, self.ascender);
            let end = line.origin + self.point(line.advance, self.descender);
            line.bounds = Rect::at(start).including(end);
        }
        Layout {
            lines,
            ..self.layout
        }
    }

    /// The point that lies `along` a line and `above` its baseline. A column is a line turned
    /// clockwise.
    fn point(&self, along: f64, above: f64) -> Point {
        match self.is_vertical {
            true => Point::new(above, 0.0 - along),
            false => Point::new(along, above),
        }
    }
}

/// The ascender, descender and gap of a column: those of `vhea`, or else an em, centred.
fn column_metrics(font: &Font<'_>) -> Result<[FontUnits; 3], Error> {
    let half_em = f32::from(font.units_per_em()) / 2.0;
    let stated = font
        .model()?
        .metrics()
        .vhea_line
        .filter(|line| line.ascender != line.descender);
    let stated =
        stated.map(|line| [line.ascender, line.descender, line.line_gap].map(|v| v.to_f32()));
    Ok(stated.unwrap_or([half_em, -half_em, 0.0]).map(FontUnits))
}

/// The joiners, selectors and tags that share a cluster with a letter and need no glyph.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{34f}' | '\u{180b}'..='\u{180f}' | '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0000}'..='\u{e0fff}'
    )
}
