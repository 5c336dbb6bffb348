//! The findings of a whole font: in every master and between them, each once, the most visible first.
//!
//! The library judges one drawing. `masters` gives it each master's, and `order` and `between`
//! compare neighbouring ones. What they see is a `sighting`; those of one fault are merged into a
//! `finding`, unless `styles` or `silence` says that it is meant.

mod between;
mod finding;
mod masters;
mod order;
mod sighting;
mod silence;
mod styles;

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use arcglyph::inspect::{FindingKind, InspectOptions};
use arcglyph::internal::drawing::MasterDrawing;
use arcglyph::internal::find_in_glyph;
use arcglyph::{Error, GlyphId};
use arcglyph_diff::internal::with_parts;
use rayon::prelude::*;
use serde::Serialize;

pub use self::finding::{FINDING_KINDS, Finding, Location, Unlisted, kind_name, kind_named};
pub use self::masters::DesignSpace;
pub(crate) use self::order::have_same_nodes;
use self::sighting::Sighting;
pub use self::silence::Silences;
pub use self::styles::Styles;
use crate::{Broken, Catalog};

/// A larger font's styles are learnt from an even sample of this many glyphs or fewer.
const STYLE_SAMPLE: usize = 4096;

/// The most that is looked into between one glyph's masters. Each may take many drawings of it.
const MOST_BETWEEN: usize = 500;

/// Where in the design space a font is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// In every master, and between them.
    Everywhere,
    /// Only where the font is.
    Here,
}

/// What is looked for, and what is meant.
#[derive(Clone, Debug)]
pub struct Criteria {
    /// What counts as slight, and which kinds are wanted.
    pub options: InspectOptions,
    /// Where to look.
    pub scope: Scope,
    /// What the project has silenced.
    pub silences: Silences,
}

/// Judges the glyphs of one font.
#[derive(Debug)]
pub struct Reviewer<'a> {
    space: DesignSpace<'a>,
    catalog: &'a Catalog<'a>,
    criteria: &'a Criteria,
}

/// One glyph's findings, the listed ones first and the most visible of those first.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// The glyph.
    pub glyph: GlyphId,
    /// Listed or not.
    pub findings: Vec<Finding>,
}

/// How often a kind of finding is a style.
#[derive(Debug, Serialize)]
pub struct StyleCount {
    /// The kind.
    #[serde(serialize_with = "finding::serialize_kind")]
    pub kind: FindingKind,
    /// How many findings.
    pub findings: usize,
    /// In how many glyphs.
    pub glyphs: usize,
}

/// The findings of many glyphs.
#[derive(Debug)]
pub struct Review {
    /// One for each glyph that could be read.
    pub verdicts: Vec<Verdict>,
    /// The others.
    pub broken: Broken,
}

/// All that was seen in one glyph.
struct Sightings {
    all: Vec<Sighting>,
    master_count: usize,
    has_own_contours: bool,
}

impl<'a> Reviewer<'a> {
    /// A reviewer of the catalog's font.
    pub fn new(catalog: &'a Catalog<'a>, criteria: &'a Criteria) -> Self {
        Self {
            space: DesignSpace::new(catalog.font),
            catalog,
            criteria,
        }
    }

    /// These glyphs, then the parts of them that a source does not export, which hold their contours.
    pub fn with_hidden_parts(&self, glyphs: &[GlyphId]) -> Vec<GlyphId> {
        let font = self.catalog.font;
        let parts = glyphs
            .par_iter()
            .filter(|_| font.source().is_some())
            .flat_map_iter(|&glyph| with_parts(font, glyph));
        let hidden: BTreeSet<_> = parts
            .filter(|&part| !font.is_exported(part) && !glyphs.contains(&part))
            .collect();
        glyphs.iter().copied().chain(hidden).collect()
    }

    /// Judges glyphs, and calls `advance` after each. A copied contour's findings are listed once.
    pub fn review(&self, glyphs: &[GlyphId], advance: &(dyn Fn() + Sync)) -> Review {
        let look = |&glyph: &GlyphId| {
            advance();
            (glyph, self.look_at(glyph))
        };
        let (mut seen, mut broken) = (HashMap::new(), Broken::new());
        for (glyph, result) in glyphs.par_iter().map(look).collect::<Vec<_>>() {
            match result {
                Ok(sightings) => seen.extend([(glyph, sightings)]),
                Err(error) => broken.push((glyph, error)),
            }
        }
        let is_clean = seen.values().all(|sightings| sightings.all.is_empty());
        let styles = if is_clean {
            Styles::default()
        } else {
            self.styles_given(&seen)
        };
        let verdicts = glyphs
            .iter()
            .filter_map(|glyph| Some(self.verdict(*glyph, seen.get(glyph)?, &styles)));
        let mut review = Review {
            verdicts: verdicts.collect(),
            broken,
        };
        review.fold_copies(self.catalog);
        review
    }

    /// The font's styles, for [`Self::judge`].
    pub fn styles(&self) -> Styles {
        self.styles_given(&HashMap::new())
    }

    /// Judges one glyph. Learning the `styles` takes a look at the whole font, so they are asked for
    /// only if the glyph has a finding.
    pub fn judge(
        &self,
        glyph: GlyphId,
        styles: impl FnOnce() -> Arc<Styles>,
    ) -> Result<Verdict, Error> {
        let sightings = self.look_at(glyph)?;
        let styles = if sightings.all.is_empty() {
            Arc::default()
        } else {
            styles()
        };
        Ok(self.verdict(glyph, &sightings, &styles))
    }

    fn styles_given(&self, seen: &HashMap<GlyphId, Sightings>) -> Styles {
        let font = self.catalog.font;
        let sample = font.glyph_ids().step_by(
            usize::from(font.glyph_count())
                .div_ceil(STYLE_SAMPLE)
                .max(1),
        );
        let sample = Vec::from_iter(sample.filter(|&glyph| font.is_exported(glyph)));
        let unseen = sample.par_iter().filter(|glyph| !seen.contains_key(glyph));
        let more: HashMap<_, _> = unseen
            .filter_map(|&glyph| Some((glyph, self.look_at(glyph).ok()?)))
            .collect();
        let sightings = sample
            .iter()
            .filter_map(|glyph| seen.get(glyph).or(more.get(glyph)));
        Styles::learn(
            sightings,
            font.source().is_some() || !font.axes().is_empty(),
        )
    }

    fn masters(&self, glyph: GlyphId) -> Result<Vec<MasterDrawing>, Error> {
        match self.criteria.scope {
            Scope::Everywhere => self.space.masters(glyph),
            Scope::Here => {
                let values = self
                    .catalog
                    .font
                    .location()
                    .into_iter()
                    .map(|(_, value)| value);
                Ok(vec![self.space.drawing_at(glyph, values.collect())?])
            }
        }
    }

    fn in_masters(
        &self,
        glyph: GlyphId,
        masters: &[MasterDrawing],
    ) -> Result<Vec<Sighting>, Error> {
        let mut all = Vec::new();
        for master in masters {
            let found = find_in_glyph(
                &self.space.font_at(&master.location)?,
                glyph,
                &master.drawing,
                &self.criteria.options,
            )?;
            all.extend(
                found
                    .into_iter()
                    .map(|found| Sighting::in_master(master, found)),
            );
        }
        Ok(all)
    }

    fn look_at(&self, glyph: GlyphId) -> Result<Sightings, Error> {
        let mut masters = self.masters(glyph)?;
        let mut all = self.in_masters(glyph, &masters)?;
        self.drop_inherited(glyph, &mut all);
        // A master where the glyph is not drawn yet is a flaw of its own, and is not interpolated.
        if masters
            .iter()
            .any(|master| !master.drawing.contours.is_empty())
        {
            masters.retain(|master| !master.drawing.contours.is_empty());
        }
        drop_placeholders(&mut all, masters.len());
        let between = self.between_masters(glyph, &masters)?;
        // A contour that is reversed in one master is told once.
        if between
            .iter()
            .any(|found| found.kind == FindingKind::StartPoint)
        {
            all.retain(|found| found.kind != FindingKind::Direction);
        }
        all.extend(
            between
                .into_iter()
                .filter(|found| self.criteria.options.reports(found.kind)),
        );
        let has_own_contours = masters
            .iter()
            .any(|master| order::own_contours(master).next().is_some());
        Ok(Sightings {
            all,
            master_count: masters.len(),
            has_own_contours,
        })
    }

    /// Drops the findings in a composite's ink that one of its parts has by itself.
    fn drop_inherited(&self, glyph: GlyphId, sightings: &mut Vec<Sighting>) {
        let is_of_ink =
            |found: &Sighting| matches!(found.kind, FindingKind::Overlap | FindingKind::Opposed);
        if sightings.iter().any(is_of_ink) {
            let parts = with_parts(self.catalog.font, glyph).into_iter().skip(1);
            let theirs = parts
                .flat_map(|part| self.in_masters(part, &self.masters(part)?))
                .flatten();
            // A part that runs the wrong way is opposed to the others.
            let kinds = BTreeSet::from_iter(theirs.map(|found| {
                if found.kind == FindingKind::Direction {
                    FindingKind::Opposed
                } else {
                    found.kind
                }
            }));
            sightings.retain(|found| !is_of_ink(found) || !kinds.contains(&found.kind));
        }
    }

    fn between_masters(
        &self,
        glyph: GlyphId,
        masters: &[MasterDrawing],
    ) -> Result<Vec<Sighting>, Error> {
        let (mut found, mut room) = (order::anchors(masters), MOST_BETWEEN);
        let draw = &|location: &[f32]| self.space.font_at(location).ok()?.nodes(glyph).ok();
        for pair in self.space.neighbours(masters) {
            let masters = pair.map(|place| &masters[place]);
            found.extend(order::component_order(
                masters,
                draw,
                self.catalog.font.units_per_em().into(),
            ));
            if let Some(sighting) = order::contour_order(masters, draw) {
                found.push(sighting);
                continue;
            }
            let [own, other] = masters.map(|master| Vec::from_iter(order::own_contours(master)));
            for (&(contour, first), &(same, second)) in
                own.iter().zip(&other).filter(|_| own.len() == other.len())
            {
                if let Some(sighting) = order::start_point(masters, draw, contour) {
                    found.push(sighting);
                } else if contour == same && first.is_closed && have_same_nodes([first, second]) {
                    let span = between::Span {
                        space: &self.space,
                        glyph,
                        masters,
                        contour,
                    };
                    found.extend(span.kinks(&mut room)?);
                    found.extend(
                        span.bow_flips(&self.criteria.options)
                            .into_iter()
                            .take(MOST_BETWEEN),
                    );
                }
                if found.len() >= MOST_BETWEEN {
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }

    fn verdict(&self, glyph: GlyphId, sightings: &Sightings, styles: &Styles) -> Verdict {
        let mut faults = Vec::<(bool, Vec<&Sighting>)>::new();
        for sighting in &sightings.all {
            let is_style = styles.include(sighting);
            match faults
                .iter_mut()
                .find(|(known, alike)| *known == is_style && alike[0].is_same_as(sighting))
            {
                Some((_, alike)) => alike.push(sighting),
                None => faults.push((is_style, vec![sighting])),
            }
        }
        let finding = |(is_style, alike): &(bool, Vec<&Sighting>)| {
            let is_silenced = || {
                self.criteria
                    .silences
                    .cover(&self.catalog.label(glyph), alike[0].kind)
            };
            let unlisted = if *is_style {
                Some(Unlisted::Style)
            } else {
                is_silenced().then_some(Unlisted::Silenced)
            };
            sighting::merge(self.catalog.font, alike, sightings.master_count, unlisted)
        };
        let mut findings = Vec::from_iter(faults.iter().map(finding));
        findings.sort_by(|a, b| {
            a.unlisted
                .is_some()
                .cmp(&b.unlisted.is_some())
                .then(b.visibility.total_cmp(&a.visibility))
        });
        Verdict { glyph, findings }
    }
}

/// Designers double a node, flatten a curve or pull a handle in where another master needs it. That is
/// a slip only if no master does.
fn drop_placeholders(sightings: &mut Vec<Sighting>, master_count: usize) {
    let may_hold_a_place = |found: &Sighting| {
        use FindingKind::{DuplicateNode, FlatCurve, MissingExtremum, StrayPoint};
        matches!(
            found.kind,
            DuplicateNode | FlatCurve | MissingExtremum | StrayPoint
        )
    };
    let mut counts = HashMap::<_, usize>::new();
    for found in sightings.iter() {
        *counts.entry((found.kind, found.segment)).or_default() += 1;
    }
    let is_incompatible = counts
        .keys()
        .any(|&(kind, _)| kind == FindingKind::Incompatible);
    // Where masters do not match, a node too many may be the cause.
    sightings.retain(|found| {
        (is_incompatible
            && matches!(
                found.kind,
                FindingKind::DuplicateNode | FindingKind::StrayPoint
            ))
            || !may_hold_a_place(found)
            || counts[&(found.kind, found.segment)] >= master_count
    });
}

impl Review {
    /// Leaves each finding of a copied contour with the first glyph that has it.
    fn fold_copies(&mut self, catalog: &Catalog<'_>) {
        let mut firsts = HashMap::<u64, (usize, usize)>::new();
        for place in 0..self.verdicts.len() {
            let glyph = self.verdicts[place].glyph;
            for finding in std::mem::take(&mut self.verdicts[place].findings) {
                let likeness = finding.likeness.filter(|_| finding.unlisted.is_none());
                match likeness.map(|likeness| firsts.entry(likeness)) {
                    Some(Entry::Occupied(first)) if first.get().0 != place => {
                        let (verdict, index) = *first.get();
                        let (also_in, label) = (
                            &mut self.verdicts[verdict].findings[index].also_in,
                            catalog.label(glyph),
                        );
                        also_in.extend((also_in.last() != Some(&label)).then_some(label));
                        continue;
                    }
                    Some(Entry::Vacant(slot)) => {
                        _ = slot.insert((place, self.verdicts[place].findings.len()))
                    }
                    _ => {}
                }
                self.verdicts[place].findings.push(finding);
            }
        }
    }

    /// The listed findings, or `all`, the most visible first.
    pub fn ranked(&self, all: bool) -> Vec<(GlyphId, &Finding)> {
        let mut ranked = Vec::from_iter(
            self.findings()
                .filter(|(_, finding)| all || finding.unlisted.is_none()),
        );
        ranked.sort_by(|a, b| b.1.visibility.total_cmp(&a.1.visibility));
        ranked
    }

    fn findings(&self) -> impl Iterator<Item = (GlyphId, &Finding)> {
        self.verdicts.iter().flat_map(|verdict| {
            verdict
                .findings
                .iter()
                .map(|finding| (verdict.glyph, finding))
        })
    }

    /// How often each kind is a style.
    pub fn styles(&self) -> Vec<StyleCount> {
        let mut glyphs = BTreeMap::<_, Vec<_>>::new();
        for (glyph, finding) in self
            .findings()
            .filter(|(_, finding)| finding.unlisted == Some(Unlisted::Style))
        {
            glyphs.entry(finding.kind).or_default().push(glyph);
        }
        let count = |(kind, glyphs): (FindingKind, Vec<GlyphId>)| StyleCount {
            kind,
            findings: glyphs.len(),
            glyphs: glyphs.chunk_by(PartialEq::eq).count(),
        };
        glyphs.into_iter().map(count).collect()
    }

    /// How many findings the project has silenced.
    pub fn silenced(&self) -> usize {
        self.findings()
            .filter(|(_, finding)| finding.unlisted == Some(Unlisted::Silenced))
            .count()
    }

    /// A sentence on the findings that are only counted, if there are any.
    pub fn unlisted(&self) -> Option<String> {
        let styles = self.styles().into_iter().map(|style| {
            format!(
                "{} in {}",
                kind_name(style.kind),
                arcglyph::internal::wording::counted(style.glyphs, "glyph")
            )
        });
        let styles = Vec::from_iter(styles).join(", ");
        let sentences = [
            (!styles.is_empty())
                .then(|| format!("Taken for the font's style, and not listed: {styles}.")),
            (self.silenced() > 0).then(|| format!("Silenced: {}.", self.silenced())),
        ];
        Some(Vec::from_iter(sentences.into_iter().flatten()).join(" "))
            .filter(|words| !words.is_empty())
    }
}
