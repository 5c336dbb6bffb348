//! Divides a paragraph into runs of one font, script and direction, and puts them in the order of
//! display, by the [bidirectional algorithm](https://www.unicode.org/reports/tr9/).

use alloc::vec::Vec;
use core::ops::Range;

use harfrust::Tag;
use unicode_bidi::{BidiDataSource, HardcodedBidiData, Level, ParagraphBidiInfo};
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

use super::Direction;
use super::options::Settings;

/// Text that is shaped in one piece.
#[derive(Clone)]
pub(super) struct Run {
    /// Bytes of the paragraph.
    pub range: Range<usize>,
    pub script: Option<harfrust::Script>,
    pub direction: Direction,
    /// Which of the layout's fonts.
    pub font: u16,
    level: Level,
}

impl Run {
    /// A run from left to right, of no script.
    pub fn plain(range: Range<usize>) -> Self {
        Self {
            range,
            script: None,
            direction: Direction::LeftToRight,
            font: 0,
            level: Level::ltr(),
        }
    }
}

pub(super) struct Paragraph<'t> {
    pub text: &'t str,
    pub is_right_to_left: bool,
    /// In the order of the text.
    pub runs: Vec<Run>,
}

impl<'t> Paragraph<'t> {
    /// `fonts` holds the font of each byte, or nothing if all have the first.
    pub fn new(text: &'t str, settings: &Settings, fonts: &[u16]) -> Self {
        let (base, levels) = match settings.direction {
            None if !text.is_ascii() => {
                // A glyph's stand-in runs the way of its neighbours, as this symbol of its length does.
                let is_stand_in = |character: char| character >= crate::GlyphId::NOTDEF.stand_in();
                let neutral = settings
                    .has_stand_ins
                    .then(|| text.replace(is_stand_in, "\u{1F000}"));
                let bidi = ParagraphBidiInfo::new(neutral.as_deref().unwrap_or(text), None);
                (bidi.paragraph_level, bidi.reordered_levels(0..text.len()))
            }
            Some(Direction::RightToLeft | Direction::BottomToTop) => (Level::rtl(), Vec::new()),
            _ => (Level::ltr(), Vec::new()),
        };
        let mut scripts = Scripts::new(text);
        let mut runs: Vec<Run> = Vec::new();
        for (start, character) in text.char_indices() {
            let end = start + character.len_utf8();
            let level = levels.get(start).copied().unwrap_or(base);
            let script = settings.script.or_else(|| scripts.next(character));
            let font = fonts.get(start).copied().unwrap_or(0);
            match runs.last_mut() {
                Some(run) if (run.level, run.script, run.font) == (level, script, font) => {
                    run.range.end = end
                }
                _ => {
                    let direction = settings.direction.unwrap_or(match level.is_rtl() {
                        true => Direction::RightToLeft,
                        false => Direction::LeftToRight,
                    });
                    runs.push(Run {
                        range: start..end,
                        script,
                        direction,
                        font,
                        level,
                    });
                }
            }
        }
        let is_right_to_left = base.is_rtl() && !settings.is_vertical();
        Self {
            text,
            is_right_to_left,
            runs,
        }
    }

    /// The runs of one line, from left to right or from the top down.
    pub fn visual_runs(&self, line: Range<usize>) -> Vec<Run> {
        let first = self.runs.partition_point(|run| run.range.end <= line.start);
        let count = self.runs[first..].partition_point(|run| run.range.start < line.end);
        let runs = &self.runs[first..first + count];
        let levels: Vec<_> = runs.iter().map(|run| run.level).collect();
        let within_line = |run: &Run| Run {
            range: run.range.start.max(line.start)..run.range.end.min(line.end),
            ..*run
        };
        let order = ParagraphBidiInfo::reorder_visual(&levels);
        order
            .into_iter()
            .map(|index| within_line(&runs[index]))
            .collect()
    }
}

/// As many open brackets as the bidirectional algorithm remembers.
const MAX_OPEN_BRACKETS: usize = 63;

/// Gives spaces, digits, punctuation and marks the script of the letters around them.
struct Scripts {
    current: Option<Script>,
    open_brackets: Vec<(char, Option<Script>)>,
}

impl Scripts {
    fn new(text: &str) -> Self {
        Self {
            current: text.chars().find_map(own_script),
            open_brackets: Vec::new(),
        }
    }

    fn next(&mut self, character: char) -> Option<harfrust::Script> {
        if let Some(script) = own_script(character) {
            if !is_combining_mark(character) {
                self.current = Some(script);
            }
        } else if let Some(bracket) = HardcodedBidiData.bidi_matched_opening_bracket(character) {
            // A closing bracket goes with its opening one, so that the two look alike.
            let open = &mut self.open_brackets;
            if bracket.is_open && open.len() < MAX_OPEN_BRACKETS {
                open.push((bracket.opening, self.current));
            } else if let Some(index) = open.iter().rposition(|open| open.0 == bracket.opening) {
                self.current = open[index].1;
                open.truncate(index);
            }
        }
        harfrust::Script::from_iso15924_tag(Tag::from_u32(self.current?.as_iso15924_tag()))
    }
}

fn own_script(character: char) -> Option<Script> {
    if character.is_ascii() {
        return character.is_ascii_alphabetic().then_some(Script::Latin);
    }
    match character.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        // OpenType has one script for both, and fonts kern one against the other.
        Script::Hiragana => Some(Script::Katakana),
        script => Some(script),
    }
}
