//! The proof's sections on the font's layout: kerning, features and accents. What they show is found
//! by shaping, so it is what a reader gets.

use std::collections::HashMap;

use anyhow::Result;
use arcglyph::internal::wording::{code_point, counted, listed};
use arcglyph::text::{Layout, LayoutOptions, layout};
use arcglyph::{PixelsPerEm, PlacedGlyph};
use arcglyph_diff::internal::{FeatureSamples, Rules};

use super::FontProof;
use super::blocks::{Block, Medium, Text};
use crate::sample::{self, NO_KERNING};

const MOST_PAIRS: usize = 48;
/// More would mostly be the same class of letters again.
const PAIRS_WITH_ONE_LETTER: usize = 3;
const MOST_SCRIPTS: usize = 3;
/// More of a feature's texts than this do not fit in a line.
const MOST_TEXTS: usize = 40;
/// How many accented letters the first script shows. The others show a third as many.
const MOST_ACCENTED: usize = 3000;

impl FontProof<'_> {
    /// The user's shaping, with `features` set after theirs.
    fn with_features(&self, features: &str) -> LayoutOptions {
        self.shaping
            .clone()
            .with_features(format!("{},{features}", self.shaping.features()))
    }

    /// Each text as a line of its own, in font units.
    fn set_apart(&self, texts: &[String], shaping: &LayoutOptions) -> Result<Layout> {
        let size = PixelsPerEm(self.font.units_per_em().into());
        Ok(layout(
            self.font,
            &texts.join("\n"),
            &shaping.clone().with_size(size),
        )?)
    }

    fn off_and_on(
        &self,
        name: &str,
        words: &str,
        size: f32,
        shapings: [LayoutOptions; 2],
    ) -> Block<'_> {
        let lines = ["off", "on"].into_iter().zip(shapings);
        Block::Lines(
            lines
                .map(|(state, shaping)| {
                    (
                        format!("{name} {state}"),
                        Text {
                            shaping,
                            ..self.text(words, size)
                        },
                    )
                })
                .collect(),
        )
    }

    pub(super) fn kerning(&self, medium: Medium) -> Result<Vec<Block<'_>>> {
        let (mut blocks, size) = (Vec::new(), medium.choose(30.0, 17.0));
        let shapings = [self.with_features(NO_KERNING), self.shaping.clone()];
        for (script, characters) in sample::kerning_characters(self.font)
            .into_iter()
            .take(MOST_SCRIPTS)
        {
            let pairs = characters
                .iter()
                .flat_map(|&first| characters.iter().map(move |&second| [first, second]));
            let pairs = Vec::from_iter(pairs.filter(|pair| sample::is_usual_pair(*pair)));
            let texts = Vec::from_iter(pairs.iter().map(String::from_iter));
            let [off, on] = [
                self.set_apart(&texts, &shapings[0])?,
                self.set_apart(&texts, &shapings[1])?,
            ];
            let values = off
                .lines()
                .iter()
                .zip(on.lines())
                .map(|(off, on)| on.advance().0 - off.advance().0);
            let mut kerned = Vec::from_iter(
                pairs
                    .into_iter()
                    .zip(values)
                    .filter(|(_, value)| value.abs() >= 0.5),
            );
            if kerned.is_empty() {
                continue;
            }
            let count = kerned.len();
            kerned.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
            let mut uses = HashMap::<_, usize>::new();
            kerned.retain(|&([first, second], _)| {
                let sides = [(0, first), (1, second)];
                let has_room = sides.iter().all(|side| {
                    uses.get(side)
                        .is_none_or(|&used| used < PAIRS_WITH_ONE_LETTER)
                });
                sides
                    .into_iter()
                    .filter(|_| has_room)
                    .for_each(|side| *uses.entry(side).or_default() += 1);
                has_room
            });
            kerned.truncate(MOST_PAIRS);
            blocks.push(Block::Note(format!(
                "{script}: the strongest of {} among the usual letters and punctuation.",
                counted(count, "kerned pair")
            )));
            let line =
                Vec::from_iter(kerned.iter().map(|(pair, _)| String::from_iter(pair))).join(" ");
            blocks.push(self.off_and_on("kerning", &line, size, shapings.clone()));
            let cell = |&(pair, value): &([char; 2], f64)| {
                (
                    format!("{:+.0}", value).replace('-', "−"),
                    self.text(&sample::in_context(self.font, pair), size),
                )
            };
            blocks.push(Block::Cells(kerned.iter().map(cell).collect()));
        }
        Ok(blocks)
    }

    pub(super) fn features(&self, medium: Medium) -> Result<Vec<Block<'_>>> {
        let (mut blocks, mut unshown) = (Vec::new(), Vec::new());
        let mut shown = Vec::new();
        for FeatureSamples {
            tag,
            language,
            needs,
            texts,
        } in Rules::of(self.font).feature_samples()
        {
            if !sample::is_a_choice(&tag) {
                continue;
            }
            let shapings = [0, 1].map(|value| {
                let shaping = self.with_features(&format!("{},{tag}={value}", needs.join(",")));
                language.iter().fold(shaping, |shaping, tag| {
                    shaping.with_language(sample::language_of_tag(tag))
                })
            });
            // A tag that the shaper cannot be asked for is named among those that are not shown.
            let set = self
                .set_apart(&texts, &shapings[0])
                .and_then(|off| Ok([off, self.set_apart(&texts, &shapings[1])?]));
            let differs = |&(place, _): &(usize, &String)| {
                set.as_ref().is_ok_and(|[off, on]| {
                    !glyphs_in_line(off, place).eq(glyphs_in_line(on, place))
                })
            };
            let changed = Vec::from_iter(
                texts
                    .iter()
                    .enumerate()
                    .filter(differs)
                    .take(MOST_TEXTS)
                    .map(|(_, text)| sample::on_a_base(self.font, text)),
            );
            if changed.is_empty() {
                unshown.push(tag);
                continue;
            }
            let name = language.map_or(tag.clone(), |language| format!("{tag} {language}"));
            blocks.push(self.off_and_on(
                &name,
                &changed.join(" "),
                medium.choose(30.0, 17.0),
                shapings,
            ));
            shown.push(tag);
        }
        unshown.retain(|tag| !shown.contains(tag));
        unshown.dedup();
        if !unshown.is_empty() {
            blocks.push(Block::Note(format!(
                "No plain text was found that these change: {}.",
                listed(unshown, 40)
            )));
        }
        Ok(blocks)
    }

    pub(super) fn accents(&self, medium: Medium) -> Vec<Block<'_>> {
        let mut blocks = Vec::new();
        for (place, (script, rows)) in sample::accented(self.font)
            .into_iter()
            .take(MOST_SCRIPTS)
            .enumerate()
        {
            let (mut room, mut left_out) = (
                if place == 0 {
                    MOST_ACCENTED
                } else {
                    MOST_ACCENTED / 3
                },
                Vec::new(),
            );
            for (mark, letters) in rows {
                if room == 0 {
                    left_out.push(code_point(mark));
                    continue;
                }
                room = room.saturating_sub(letters.len());
                // An accent on a capital reaches the descenders of an ordinary line.
                let text = Text {
                    leading: 1.7,
                    ..self.text(&letters.join(" "), medium.choose(24.0, 14.0))
                };
                blocks.push(Block::Columns(vec![(
                    format!("{script}, {}", code_point(mark)),
                    text,
                )]));
            }
            if !left_out.is_empty() {
                blocks.push(Block::Note(format!(
                    "{script} has more accents: {}. Set any with `arcglyph render`.",
                    listed(left_out, 12)
                )));
            }
        }
        blocks
    }
}

/// The glyphs of a line, with their positions from its start in tenths of a unit.
fn glyphs_in_line(text: &Layout, place: usize) -> impl Iterator<Item = (u16, [i64; 2])> {
    text.lines().get(place).into_iter().flat_map(|line| {
        let placed = |glyph: &PlacedGlyph| {
            let offset = [glyph.x().0 - line.origin().x, glyph.y().0 - line.origin().y];
            (
                glyph.id().0,
                offset.map(|length| (length * 10.0).round() as i64),
            )
        };
        let end = (0, [(line.advance().0 * 10.0).round() as i64, 0]);
        text.glyphs()[line.glyph_range()]
            .iter()
            .map(placed)
            .chain([end])
    })
}
