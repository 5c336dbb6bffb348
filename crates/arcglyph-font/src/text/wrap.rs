//! Breaks a paragraph into lines that fit a width, at the points that
//! [UAX #14](https://www.unicode.org/reports/tr14/) allows.

use alloc::vec::Vec;
use core::ops::Range;

use icu_segmenter::LineSegmenter;

use super::runs::Paragraph;
use super::shaper::Shaper;
use crate::{Error, Pixels};

/// Keeps a line that fits exactly from being broken by the rounding of a sum.
const SLACK: f64 = 1e-6;

/// The bytes of each line, without the spaces at which it was broken.
pub(super) fn lines(
    paragraph: &Paragraph<'_>,
    width: Option<Pixels>,
    shapers: &mut [Shaper<'_>],
) -> Result<Vec<Range<usize>>, Error> {
    let text = paragraph.text;
    let mut lines = Vec::new();
    // The line being filled.
    let mut line = 0..text.len();
    if let Some(Pixels(width)) = width {
        let ruler = Ruler::new(paragraph, shapers)?;
        let fits = |start, end| ruler.measure(start..end) <= width + SLACK;
        line.end = 0;
        for word in words(text) {
            if !line.is_empty() && !fits(line.start, word.end) {
                lines.push(line);
                line = word.start..word.start;
            }
            if !fits(line.start, word.end) {
                let boundaries: Vec<_> = ruler.boundaries(line.start..word.end).collect();
                for next in 1..boundaries.len() {
                    while line.start < boundaries[next - 1] && !fits(line.start, boundaries[next]) {
                        let cut = forced_cut(text, line.start, &boundaries[..next]);
                        lines.push(
                            line.start..text[..cut].trim_end_matches(' ').len().max(line.start),
                        );
                        line.start = cut;
                    }
                }
            }
            line.end = word.end;
        }
    }
    lines.push(line);
    Ok(lines)
}

/// Where to cut a word that is wider than the line, among the `boundaries` that fit: at the last,
/// unless going back a little keeps closing punctuation with a letter.
fn forced_cut(text: &str, line_start: usize, boundaries: &[usize]) -> usize {
    const MOST_STEPS_BACK: usize = 4;
    let latest_first = boundaries.iter().rev().copied();
    let mut near = latest_first
        .take(MOST_STEPS_BACK + 1)
        .take_while(|&cut| cut > line_start);
    let before_a_letter = near.find(|&cut| text[cut..].starts_with(char::is_alphanumeric));
    before_a_letter.unwrap_or(boundaries[boundaries.len() - 1])
}

/// The stretches between break points, without the spaces that end them.
fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    // The exceptions are the no-break spaces.
    let is_space = |c: char| c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}');
    // A break at a soft hyphen would need a hyphen drawn.
    let is_usable = move |&end: &usize| end == text.len() || !text[..end].ends_with('\u{ad}');
    let mut segmenter = LineSegmenter::new_17_for_non_complex_scripts(Default::default());
    // Thai, Lao, Khmer and Burmese put no spaces between words.
    segmenter.load_dictionary();
    let ends = segmenter.segment_str(text).filter(is_usable);
    let mut next = 0;
    let words = ends.map(move |end| {
        let start = core::mem::replace(&mut next, end);
        start..start + text[start..end].trim_end_matches(is_space).len()
    });
    words.filter(|word| !word.is_empty())
}

/// The width of any part of a paragraph, from shaping all of it once.
struct Ruler {
    /// The advance of everything before each byte.
    before: Vec<f64>,
    starts_cluster: Vec<bool>,
}

impl Ruler {
    fn new(paragraph: &Paragraph<'_>, shapers: &mut [Shaper<'_>]) -> Result<Self, Error> {
        let whole = 0..paragraph.text.len();
        let mut before = vec![0.0; whole.end + 1];
        let mut starts_cluster = vec![false; whole.end + 1];
        for run in &paragraph.runs {
            for glyph in shapers[usize::from(run.font)].shape(paragraph.text, &whole, run)? {
                before[glyph.cluster + 1] += glyph.advance;
                starts_cluster[glyph.cluster] = true;
            }
        }
        for offset in whole {
            before[offset + 1] += before[offset];
        }
        Ok(Self {
            before,
            starts_cluster,
        })
    }

    fn measure(&self, range: Range<usize>) -> f64 {
        self.before[range.end] - self.before[range.start]
    }

    /// Where each of a word's clusters ends.
    fn boundaries(&self, word: Range<usize>) -> impl Iterator<Item = usize> {
        let inner = word.start + 1..word.end;
        inner
            .filter(|&offset| self.starts_cluster[offset])
            .chain([word.end])
    }
}
