//! The proof's sections of plain text.

use anyhow::Result;
use arcglyph::internal::wording::counted;

use super::FontProof;
use super::blocks::{Block, Medium, Text};
use crate::{full_name, sample, style_name};

const SCREEN_SIZES: [f32; 14] = [
    96.0, 72.0, 48.0, 36.0, 28.0, 24.0, 20.0, 18.0, 16.0, 14.0, 12.0, 11.0, 10.0, 9.0,
];
const PRINT_SIZES: [f32; 14] = [
    54.0, 42.0, 36.0, 28.0, 24.0, 18.0, 16.0, 14.0, 12.0, 10.0, 9.0, 8.0, 7.0, 6.0,
];
const MOST_SCRIPTS: usize = 5;
const MOST_INSTANCES: usize = 200;

/// Each font's sample words, then its running text.
pub(super) fn family<'a>(fonts: &'a [FontProof<'a>], medium: Medium) -> Vec<Block<'a>> {
    let is_one_family = fonts
        .iter()
        .all(|proof| proof.font.family_name() == fonts[0].font.family_name());
    let name = |proof: &FontProof| {
        if is_one_family {
            style_name(proof.font)
        } else {
            full_name(proof.font)
        }
    };
    let lines = fonts.iter().map(|proof| {
        (
            name(proof),
            proof.text(&proof.words, medium.choose(44.0, 26.0)),
        )
    });
    let mut paragraphs = fonts.iter().filter_map(|proof| {
        let (_, words) = sample::paragraphs(proof.font).into_iter().next()?;
        Some((name(proof), proof.text(&words, medium.choose(15.0, 9.0))))
    });
    let pairs = std::iter::from_fn(|| {
        Some(Vec::from_iter(paragraphs.by_ref().take(2))).filter(|pair| !pair.is_empty())
    });
    [Block::Lines(lines.collect())]
        .into_iter()
        .chain(pairs.map(Block::Columns))
        .collect()
}

impl FontProof<'_> {
    pub(super) fn text(&self, words: &str, size: f32) -> Text<'_> {
        Text {
            font: self.font.clone(),
            words: words.to_owned(),
            size,
            leading: 1.35,
            shaping: self.shaping.clone(),
        }
    }

    pub(super) fn waterfall(&self, medium: Medium) -> Vec<Block<'_>> {
        // Smaller lines have room for more than the sample, and a reader needs more to judge them.
        let longer = sample::paragraphs(self.font)
            .into_iter()
            .next()
            .filter(|_| !self.has_own_words);
        let lines = medium
            .choose(SCREEN_SIZES, PRINT_SIZES)
            .into_iter()
            .enumerate()
            .map(|(place, size)| {
                let words = longer
                    .as_ref()
                    .filter(|_| place >= 2)
                    .map_or(&self.words, |(_, text)| text);
                (size.to_string(), self.text(words, size))
            });
        Vec::from_iter((!self.words.is_empty()).then(|| Block::Lines(lines.collect())))
    }

    pub(super) fn paragraphs(&self, medium: Medium) -> Vec<Block<'_>> {
        let blocks = |(name, words): (&str, String)| {
            let [large, middle, small] = medium
                .choose([24.0, 16.0, 12.0], [14.0, 10.0, 8.0])
                .map(|size| (format!("{name}, {size}"), self.text(&words, size)));
            [
                Block::Columns(vec![large]),
                Block::Columns(vec![middle, small]),
            ]
        };
        sample::paragraphs(self.font)
            .into_iter()
            .take(MOST_SCRIPTS)
            .flat_map(blocks)
            .collect()
    }

    pub(super) fn spacing(&self, medium: Medium) -> Vec<Block<'_>> {
        let block = |words: String| {
            Block::Columns(vec![(
                String::new(),
                self.text(&words, medium.choose(26.0, 15.0)),
            )])
        };
        sample::spacing_strings(self.font)
            .into_iter()
            .map(block)
            .collect()
    }

    pub(super) fn instances(&self, medium: Medium) -> Result<Vec<Block<'_>>> {
        let (instances, mut lines) = (self.font.instances(), Vec::new());
        for instance in instances.iter().take(MOST_INSTANCES) {
            // Two instances may share a name, so each is found by its values.
            let font =
                crate::review::Location::new(self.font, instance.values()).apply(self.font)?;
            lines.push((
                instance.name().to_owned(),
                Text {
                    font,
                    ..self.text(&self.words, medium.choose(44.0, 26.0))
                },
            ));
        }
        let rest = instances.len() - lines.len();
        let note = (rest > 0).then(|| {
            format!(
                "This leaves out {}. Proof any one with --instance.",
                counted(rest, "more instance")
            )
        });
        Ok((!lines.is_empty())
            .then_some(Block::Lines(lines))
            .into_iter()
            .chain(note.map(Block::Note))
            .collect())
    }
}
