//! Pages that fill from the top, with their headings and running heads.

use anyhow::Result;
use kurbo::{Line, Point, Shape, Size};

use crate::Date;
use crate::drawing::{Anchor, Palette, TOLERANCE, Theme, lettering};
use crate::pdf::Document;

/// Office printers leave about 14 points blank, and a hole punch needs 36.
const SIDE_MARGIN: f64 = 44.0;
const HEAD_BASELINE: f64 = 36.0;
const TOP: f64 = 58.0;
const FOOT_MARGIN: f64 = 40.0;
pub const LABEL_SIZE: f64 = 6.5;
pub const LABEL_PITCH: f64 = 9.0;

pub struct Flow {
    pub document: Document,
    pub palette: Palette,
    /// The fonts' palette for their colour glyphs.
    pub font_palette: u16,
    size: Size,
    /// Where the next thing goes on the last page.
    pub y: f64,
    /// The font that each page is about.
    heads: Vec<String>,
}

impl Flow {
    pub fn new(title: String, size: Size, font_palette: u16) -> Self {
        Self {
            document: Document::new(title),
            palette: Theme::Light.palette(),
            font_palette,
            size,
            y: TOP,
            heads: Vec::new(),
        }
    }

    pub fn left(&self) -> f64 {
        SIDE_MARGIN
    }

    pub fn right(&self) -> f64 {
        self.size.width - SIDE_MARGIN
    }

    pub fn width(&self) -> f64 {
        self.right() - self.left()
    }

    fn turn_page(&mut self, head: String) {
        self.document.add_page(self.size);
        self.heads.push(head);
        self.y = TOP;
    }

    /// Turns the page if something so tall does not fit on this one.
    pub fn make_room(&mut self, height: f64) {
        if self.y + height > self.size.height - FOOT_MARGIN && self.y > TOP {
            self.turn_page(self.heads.last().cloned().unwrap_or_default());
        }
    }

    pub fn start_part(&mut self, title: &str, facts: &str) -> Result<()> {
        const TITLE_SIZE: f64 = 18.0;
        self.turn_page(title.into());
        self.y += TITLE_SIZE;
        let (title, at) = (
            lettering::shortened(title, TITLE_SIZE, self.width()),
            Point::new(self.left(), self.y),
        );
        self.document
            .label(&title, at, TITLE_SIZE, Anchor::Start, self.palette.ink)?;
        self.y += 6.0;
        self.note(facts)
    }

    /// Starts a new page if less than `room` is left.
    pub fn start_section(&mut self, title: &str, bookmark: String, room: f64) -> Result<()> {
        self.y += 16.0;
        self.make_room(room);
        self.document.bookmark(bookmark);
        let rule = Line::new((self.left(), self.y), (self.right(), self.y));
        self.document
            .stroke(&rule.to_path(TOLERANCE), self.palette.ink, 0.5, false);
        self.document.label(
            title,
            Point::new(self.left(), self.y + 13.0),
            9.0,
            Anchor::Start,
            self.palette.ink,
        )?;
        self.y += 24.0;
        Ok(())
    }

    pub fn note(&mut self, words: &str) -> Result<()> {
        const SIZE: f64 = 7.5;
        // A note introduces what follows, and stays with its start.
        self.make_room(80.0);
        for line in wrapped(words, SIZE, self.width()) {
            self.y += SIZE * 1.4;
            self.document.label(
                &line,
                Point::new(self.left(), self.y - 2.0),
                SIZE,
                Anchor::Start,
                self.palette.muted,
            )?;
        }
        Ok(())
    }

    /// A quiet label of one line, at most `room` wide.
    pub fn caption(&mut self, words: &str, at: Point, anchor: Anchor, room: f64) -> Result<()> {
        self.document.label(
            &lettering::shortened(words, LABEL_SIZE, room),
            at,
            LABEL_SIZE,
            anchor,
            self.palette.muted,
        )
    }

    /// Adds the running heads, now that the pages are counted.
    pub fn finish(mut self, date: &Date) -> Result<Vec<u8>> {
        if self.heads.is_empty() {
            self.turn_page(String::new());
        }
        let (heads, room) = (std::mem::take(&mut self.heads), self.width() * 0.7);
        for (page, head) in heads.iter().enumerate() {
            self.document.turn_to(page);
            self.caption(
                head,
                Point::new(self.left(), HEAD_BASELINE),
                Anchor::Start,
                room,
            )?;
            let place = format!("{date} · page {} of {}", page + 1, heads.len());
            self.caption(
                &place,
                Point::new(self.right(), HEAD_BASELINE),
                Anchor::End,
                room,
            )?;
        }
        self.document.finish(Some(date))
    }
}

/// Words in lines of the built-in font. One that is wider than a line is shortened.
pub fn wrapped(words: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in words
        .split_whitespace()
        .map(|word| lettering::shortened(word, size, width))
    {
        match lines
            .last_mut()
            .filter(|line| lettering::width(&format!("{line} {word}"), size) <= width)
        {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word),
        }
    }
    lines
}
