//! Proofs of a font or a family. `text`, `layout` and `glyphs` say what a section holds, as blocks;
//! `html` and `print` set those on a web page or on paper.

mod blocks;
mod glyphs;
mod html;
mod layout;
mod print;
mod text;

use std::collections::BTreeSet;

use anyhow::Result;
use arcglyph::internal::wording::{Decimal, counted, listed};
use arcglyph::text::LayoutOptions;
use arcglyph::{Font, GlyphId};

use self::blocks::{Medium, Part, Section};
pub use self::print::Paper;
use crate::review::Criteria;
use crate::{Broken, Catalog, full_name, sample};

/// A font with more glyphs than this is shown by a sample of them, unless glyphs are chosen.
const MOST_GLYPHS: usize = 4096;
const SAMPLE_SIZE: usize = 1024;

/// A part of a proof that can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum SectionKind {
    /// A family's styles, one under another
    Family,
    /// One text at many sizes
    Waterfall,
    /// Running text in each script
    Paragraphs,
    /// Each letter between straight and round ones
    Spacing,
    /// The strongest pairs, with kerning off and on
    Kerning,
    /// Each feature, off and on
    Features,
    /// Each accent on every base
    Accents,
    /// A variable font's named instances
    Instances,
    /// The slight curves
    Curves,
    /// What may be slips
    Findings,
    /// Every glyph
    Glyphs,
}

/// Each section with its id and its title, in order.
const SECTIONS: [(SectionKind, &str, &str); 11] = [
    (SectionKind::Family, "family", "Family"),
    (SectionKind::Waterfall, "waterfall", "Waterfall"),
    (SectionKind::Paragraphs, "paragraphs", "Paragraphs"),
    (SectionKind::Spacing, "spacing", "Spacing"),
    (SectionKind::Kerning, "kerning", "Kerning"),
    (SectionKind::Features, "features", "Features"),
    (SectionKind::Accents, "accents", "Accents"),
    (SectionKind::Instances, "instances", "Instances"),
    (SectionKind::Curves, "curves", "Slight curves"),
    (SectionKind::Findings, "findings", "Findings"),
    (SectionKind::Glyphs, "glyphs", "Glyphs"),
];

/// A proof of one font or of several.
#[derive(Debug)]
pub struct Proof<'a> {
    /// At least one.
    pub fonts: Vec<FontProof<'a>>,
    /// What to show, or nothing for all.
    pub sections: Vec<SectionKind>,
    /// The palette for colour glyphs.
    pub font_palette: u16,
}

/// One font's share of a proof.
#[derive(Debug)]
pub struct FontProof<'a> {
    font: &'a Font<'a>,
    catalog: Catalog<'a>,
    glyphs: Vec<GlyphId>,
    /// One glyph in this many is shown.
    stride: usize,
    words: String,
    /// Whether the user gave the words.
    has_own_words: bool,
    shaping: LayoutOptions,
    criteria: Criteria,
}

impl<'a> FontProof<'a> {
    /// A proof of the `chosen` glyphs or else of all, with these sample `words` or else some that the
    /// font covers. The size in `shaping` is not used.
    pub fn new(
        font: &'a Font<'a>,
        chosen: Option<Vec<GlyphId>>,
        words: Option<String>,
        shaping: LayoutOptions,
        criteria: Criteria,
    ) -> Self {
        let count = usize::from(font.glyph_count());
        let stride = if chosen.is_none() && count > MOST_GLYPHS {
            count.div_ceil(SAMPLE_SIZE)
        } else {
            1
        };
        let has_own_words = words.is_some();
        let words = words.unwrap_or_else(|| sample::word(font));
        let glyphs = chosen.unwrap_or_else(|| {
            let in_words = words
                .chars()
                .filter_map(|character| font.glyph_for(character));
            let exported = font.glyph_ids().filter(|&glyph| font.is_exported(glyph));
            let glyphs: BTreeSet<_> = exported.step_by(stride).chain(in_words).collect();
            glyphs.into_iter().collect()
        });
        Self {
            font,
            catalog: Catalog::new(font),
            glyphs,
            stride,
            words,
            has_own_words,
            shaping,
            criteria,
        }
    }

    /// What a large font's proof leaves out, and how to choose.
    pub fn omission(&self) -> Option<String> {
        (self.stride > 1).then(|| {
            format!(
                "The proof shows the sample's glyphs and one in {} of the rest, and leaves out {} of {}. Choose glyphs with --text, --glyphs or --gids.",
                self.stride,
                usize::from(self.font.glyph_count()) - self.glyphs.len(),
                self.font.glyph_count(),
            )
        })
    }

    fn facts(&self) -> String {
        let font = self.font;
        // What follows a semicolon is the build tool's business.
        let version = font
            .version()
            .split(';')
            .next()
            .unwrap_or_default()
            .trim()
            .to_owned();
        let is_bare = version.starts_with(|c: char| c.is_ascii_digit());
        let version = if is_bare {
            format!("Version {version}")
        } else {
            version
        };
        let axes = font.axes().iter().map(|axis| {
            let [least, most] =
                [axis.range().start(), axis.range().end()].map(|&end| Decimal(end.into()));
            format!("{} {least} to {most}", axis.name())
        });
        let facts = [
            version,
            counted(font.glyph_count().into(), "glyph"),
            format!("{} units per em", font.units_per_em()),
        ];
        Vec::from_iter(
            facts
                .into_iter()
                .filter(|fact| !fact.is_empty())
                .chain(axes),
        )
        .join(" · ")
    }
}

impl<'a> Proof<'a> {
    /// The one font's full name, or the names of the families.
    fn title(&self) -> String {
        match &self.fonts[..] {
            [only] => full_name(only.font),
            all => {
                let mut families = Vec::from_iter(all.iter().map(|proof| proof.font.family_name()));
                families.dedup();
                listed(families, 3)
            }
        }
    }

    /// A part for a family as a whole, then one for each font; and each font's glyphs that could not
    /// be drawn or measured.
    fn parts(&'a self, medium: Medium) -> Result<(Vec<Part<'a>>, Vec<Broken>)> {
        let wanted = || {
            SECTIONS
                .into_iter()
                .filter(|(kind, ..)| self.sections.is_empty() || self.sections.contains(kind))
        };
        let (mut parts, mut all_broken) = (Vec::new(), Vec::new());
        if self.fonts.len() > 1 {
            let family = wanted().filter(|&(kind, ..)| kind == SectionKind::Family);
            parts.push(Part {
                title: self.title(),
                facts: counted(self.fonts.len(), "font"),
                sections: family
                    .map(|(_, id, title)| Section {
                        id,
                        title,
                        blocks: text::family(&self.fonts, medium),
                    })
                    .collect(),
            });
        }
        for proof in &self.fonts {
            let (mut sections, mut broken) = (Vec::new(), Broken::new());
            let drawn = proof.drawn_glyphs(&mut broken);
            for (kind, id, title) in wanted() {
                let blocks = match kind {
                    SectionKind::Family => Vec::new(),
                    SectionKind::Waterfall => proof.waterfall(medium),
                    SectionKind::Paragraphs => proof.paragraphs(medium),
                    SectionKind::Spacing => proof.spacing(medium),
                    SectionKind::Kerning => proof.kerning(medium)?,
                    SectionKind::Features => proof.features(medium)?,
                    SectionKind::Accents => proof.accents(medium),
                    SectionKind::Instances => proof.instances(medium)?,
                    SectionKind::Curves => proof.slight_curves(&drawn, medium, &mut broken)?,
                    SectionKind::Findings => proof.findings(&drawn, medium, &mut broken)?,
                    SectionKind::Glyphs => proof.grid(),
                };
                sections.extend((!blocks.is_empty()).then_some(Section { id, title, blocks }));
            }
            parts.push(Part {
                title: full_name(proof.font),
                facts: proof.facts(),
                sections,
            });
            broken.sort_by_key(|&(glyph, _)| glyph);
            broken.dedup_by_key(|&mut (glyph, _)| glyph);
            all_broken.push(broken);
        }
        Ok((parts, all_broken))
    }
}
