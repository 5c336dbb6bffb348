//! The proof's sections on single glyphs.

use anyhow::Result;
use arcglyph::GlyphId;
use arcglyph::internal::wording::counted;
use rayon::prelude::*;

use super::FontProof;
use super::blocks::{Block, Entry, Medium, Row, rendering};
use crate::drawing::{GlyphDrawing, Layer};
use crate::ink::Ink;
use crate::review::{Finding, Reviewer};
use crate::{Broken, SlightArc};

const CURVE_DRAWINGS: usize = 4;
const EXAGGERATION: f64 = 3.0;
/// Paper cannot fold a table away.
const MOST_PRINTED_ROWS: usize = 24;
const FINDING_DRAWINGS: usize = 9;
const MOST_FINDINGS: usize = 200;

impl FontProof<'_> {
    /// The glyphs that can be drawn.
    pub(super) fn drawn_glyphs(&self, broken: &mut Broken) -> Vec<GlyphId> {
        self.with_each(&self.glyphs, broken, |glyph| {
            Ink::of(self.font, glyph, &rendering(self.font, 16.0, 0)).map(|_| glyph)
        })
    }

    fn with_each<T: Send>(
        &self,
        glyphs: &[GlyphId],
        broken: &mut Broken,
        work: impl Fn(GlyphId) -> Result<T, arcglyph::Error> + Sync,
    ) -> Vec<T> {
        let results: Vec<_> = glyphs
            .par_iter()
            .map(|&glyph| work(glyph).map_err(|error| (glyph, error)))
            .collect();
        results
            .into_iter()
            .filter_map(|result| result.map_err(|fault| broken.push(fault)).ok())
            .collect()
    }

    pub(super) fn grid(&self) -> Vec<Block<'_>> {
        let omission = self.omission().map(Block::Note);
        omission
            .into_iter()
            .chain([Block::Glyphs(&self.catalog, &self.glyphs)])
            .collect()
    }

    pub(super) fn slight_curves(
        &self,
        glyphs: &[GlyphId],
        medium: Medium,
        broken: &mut Broken,
    ) -> Result<Vec<Block<'_>>> {
        let mut bowed = self.with_each(glyphs, broken, |glyph| {
            Ok((
                glyph,
                SlightArc::all_in(self.font, glyph, &self.criteria.options)?,
            ))
        });
        bowed.retain(|(_, arcs)| !arcs.is_empty());
        if bowed.is_empty() {
            return Ok(vec![Block::Note(
                "No glyph here has a slight curve.".into(),
            )]);
        }
        // The sample's own letters say most about the design, then other letters. The most bowed
        // come first, short of those so crowded that they show nothing.
        bowed.sort_by_cached_key(|(glyph, arcs)| {
            let character = self.catalog.character(*glyph);
            let only_repeats = self
                .font
                .nodes(*glyph)
                .is_ok_and(|drawing| drawing.contours.iter().all(|contour| contour.is_borrowed));
            (
                only_repeats,
                !character.is_some_and(|c| self.words.contains(c)),
                !character.is_some_and(char::is_alphabetic),
                std::cmp::Reverse(arcs.len().min(8)),
            )
        });
        let note = format!(
            "Long arcs that bow by only a little: {} in {}. Each is given as its sagitta, the depth of \
             the bow, in the length of its chord. The drawings make the bows {EXAGGERATION} times as deep.",
            counted(bowed.iter().map(|(_, arcs)| arcs.len()).sum(), "arc"),
            counted(bowed.len(), "glyph"),
        );
        let [width, height] = medium.choose([472.0, 520.0], [380.0, 400.0]);
        let drawing = GlyphDrawing {
            width: Some(width),
            exaggeration: EXAGGERATION,
            ..GlyphDrawing::new(
                &[Layer::Fill, Layer::Outline, Layer::Arcs],
                height,
                self.criteria.options,
            )
        };
        let cards = bowed
            .iter()
            .take(CURVE_DRAWINGS)
            .map(|&(glyph, _)| Ok((drawing.draw(self.font, glyph)?.0, String::new())));
        let entry = |arc: &SlightArc| {
            let ([x0, y0], [x1, y1]) = (arc.from, arc.to);
            Entry {
                figure: format!("{:.1}", arc.sagitta.abs()),
                words: format!("in {:.0}", arc.chord),
                tooltip: format!(
                    "{x0:.0}, {y0:.0} to {x1:.0}, {y1:.0}; radius {:.0}",
                    arc.radius
                ),
            }
        };
        let rows = bowed.iter().map(|(glyph, arcs)| Row {
            heading: self.catalog.label(*glyph),
            entries: arcs.iter().map(entry).collect(),
        });
        let most = medium.choose(usize::MAX, MOST_PRINTED_ROWS);
        let blocks = [
            Block::Note(note),
            Block::Cards {
                columns: 2,
                cards: cards.collect::<Result<_>>()?,
            },
            Block::Table {
                rows: rows.take(most).collect(),
                noun: "more glyph",
            },
        ];
        Ok(blocks
            .into_iter()
            .chain(rest(bowed.len(), most, "more glyph"))
            .collect())
    }

    pub(super) fn findings(
        &self,
        glyphs: &[GlyphId],
        medium: Medium,
        broken: &mut Broken,
    ) -> Result<Vec<Block<'_>>> {
        let reviewer = Reviewer::new(&self.catalog, &self.criteria);
        let mut review = reviewer.review(&reviewer.with_hidden_parts(glyphs), &|| {});
        broken.append(&mut review.broken);
        let ranked = review.ranked(false);
        let count = match ranked.len() {
            0 => "There are no findings.".into(),
            count => format!("{}, the most visible first.", counted(count, "finding")),
        };
        let words = |finding: &Finding| {
            format!(
                "{}, at {:.0}, {:.0}{}",
                finding.message,
                finding.at[0],
                finding.at[1],
                finding.copies(3)
            )
        };
        let card = |(place, &(glyph, finding)): (usize, &(GlyphId, &Finding))| {
            let layers = &[Layer::Fill, Layer::Outline, Layer::Points, Layer::Findings];
            let [width, height] = medium.choose([309.0, 300.0], [250.0, 230.0]);
            let drawing = GlyphDrawing {
                width: Some(width),
                stands_alone: false,
                is_thumbnail: true,
                findings: vec![finding.clone()],
                first_number: place + 1,
                ..GlyphDrawing::new(layers, height, self.criteria.options)
            };
            let (scene, _) = drawing.draw(&finding.location.apply(self.font)?, glyph)?;
            Ok((
                scene,
                format!("{}: {}", self.catalog.label(glyph), words(finding)),
            ))
        };
        let cards = ranked
            .iter()
            .enumerate()
            .take(FINDING_DRAWINGS)
            .map(card)
            .collect::<Result<_>>()?;
        let rows = ranked
            .iter()
            .take(MOST_FINDINGS)
            .skip(FINDING_DRAWINGS)
            .map(|&(glyph, finding)| Row {
                heading: self.catalog.label(glyph),
                entries: vec![Entry {
                    words: words(finding),
                    ..Entry::default()
                }],
            });
        let blocks = [
            Block::Note(Vec::from_iter([count].into_iter().chain(review.unlisted())).join(" ")),
            Block::Cards { columns: 3, cards },
            Block::Table {
                rows: rows.collect(),
                noun: "more finding",
            },
        ];
        Ok(blocks
            .into_iter()
            .chain(rest(ranked.len(), MOST_FINDINGS, "more finding"))
            .collect())
    }
}

fn rest<'a>(count: usize, shown: usize, noun: &str) -> Option<Block<'a>> {
    (count > shown).then(|| {
        Block::Note(format!(
            "`arcglyph inspect` lists {}.",
            counted(count - shown, noun)
        ))
    })
}
