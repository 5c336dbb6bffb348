//! One outline's arcs, the slight ones among them, and its findings.

use arcglyph_font::drawing::{Drawing, FlawKind};
use arcglyph_font::internal::contours;

use super::finding::{Finding, FindingKind};
use super::slips::FLAT_BOW;
use super::{overlaps, slips};
use crate::fit::{self, ArcOutline};
use crate::geometry::Arc;
use crate::lyon_path::Path;
use crate::{Error, Font, FontUnits, GlyphId};

/// What counts as slight, and how closely arcs follow the outline.
///
/// An arc is *slight* if its chord is at least a tenth of the em, and its sagitta is at least half
/// a unit but at most 2% of the chord.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InspectOptions {
    em: f64,
    tolerance: f64,
    min_chord: f64,
    max_bow: f64,
    /// A bit for each kind of finding that is left out.
    ignored: u32,
}

impl InspectOptions {
    /// The defaults for a font with this many units to the em.
    pub fn new(em: FontUnits) -> Self {
        let em = f64::from(em.0);
        Self {
            em,
            tolerance: em / 1000.0,
            min_chord: em / 10.0,
            max_bow: 0.02,
            ignored: 0,
        }
    }

    /// Sets how far the arcs may be from the outline. The default is a thousandth of the em.
    #[must_use]
    pub fn with_tolerance(self, tolerance: FontUnits) -> Self {
        Self {
            tolerance: tolerance.0.into(),
            ..self
        }
    }

    /// Sets the shortest chord of a slight arc.
    #[must_use]
    pub fn with_min_chord(self, length: FontUnits) -> Self {
        Self {
            min_chord: length.0.into(),
            ..self
        }
    }

    /// Sets the greatest sagitta of a slight arc, as a share of its chord: 0.02 is 2%.
    #[must_use]
    pub fn with_max_bow(self, share: f64) -> Self {
        Self {
            max_bow: share,
            ..self
        }
    }

    /// Leaves a kind of finding out, such as the overlaps that a variable font keeps on purpose.
    #[must_use]
    pub fn ignoring(self, kind: FindingKind) -> Self {
        Self {
            ignored: self.ignored | 1 << kind as u32,
            ..self
        }
    }

    fn reports(&self, kind: FindingKind) -> bool {
        self.ignored & 1 << kind as u32 == 0
    }
}

/// The analysis of one outline. The [module](super) has an example.
#[derive(Clone, Debug)]
pub struct Inspection {
    outline: ArcOutline,
    findings: Vec<Finding>,
    /// The words for the first findings, which are a source's flaws.
    flaw_messages: Vec<String>,
    options: InspectOptions,
}

impl Inspection {
    /// Reconstructs the path's arcs and looks for slips.
    ///
    /// # Errors
    ///
    /// As for [`fit::reconstruct`].
    pub fn new(path: &Path, options: &InspectOptions) -> Result<Self, Error> {
        let outline = fit::reconstruct(path, options.tolerance)?;
        let mut findings = Vec::new();
        for mut contour in contours(path) {
            contour.retain(|segment| !segment.is_point());
            slips::find(&contour, options.em, &mut findings);
        }
        if options.reports(FindingKind::Overlap) || options.reports(FindingKind::Opposed) {
            // Finer than the reconstruction, whose arcs may cross where contours only come close.
            let unit = options.em / 1000.0;
            let lines = fit::quick(path, unit / 10.0)?.flatten(unit / 10.0)?;
            overlaps::find(&lines, unit, &mut findings);
        }
        findings.retain(|finding| options.reports(finding.kind));
        Ok(Self {
            outline,
            findings,
            flaw_messages: Vec::new(),
            options: *options,
        })
    }

    /// Inspects a glyph. In a source, this also finds what the outline does not show: masters that
    /// do not match, missing components and open contours. Those findings come first.
    ///
    /// # Errors
    ///
    /// As for [`Font::outline`] and [`fit::reconstruct`].
    pub fn of_glyph(
        font: &Font<'_>,
        glyph: GlyphId,
        options: &InspectOptions,
    ) -> Result<Self, Error> {
        let mut inspection = Self::new(&font.outline(glyph)?, options)?;
        let unfinished = font.drawing(glyph)?.map(unfinished).unwrap_or_default();
        let wanted = unfinished
            .into_iter()
            .filter(|(finding, _)| options.reports(finding.kind));
        let (findings, messages): (Vec<_>, _) = wanted.unzip();
        inspection.findings.splice(..0, findings);
        inspection.flaw_messages = messages;
        Ok(inspection)
    }

    /// Each of the [findings](Self::findings) as a phrase. It is what the finding displays as, but
    /// names a source's masters and components.
    pub fn messages(&self) -> impl Iterator<Item = String> + '_ {
        let others = &self.findings[self.flaw_messages.len()..];
        let others = others.iter().map(Finding::to_string);
        self.flaw_messages.iter().cloned().chain(others)
    }

    /// The reconstructed arcs and lines.
    pub fn outline(&self) -> &ArcOutline {
        &self.outline
    }

    /// Whether an arc is slight by the [options](InspectOptions) of this inspection.
    pub fn is_slight(&self, arc: &Arc) -> bool {
        let chord = arc.chord_length();
        chord >= self.options.min_chord
            && (FLAT_BOW..=chord * self.options.max_bow).contains(&arc.sagitta().abs())
    }

    /// The slight arcs, in the outline's order.
    pub fn slight_arcs(&self) -> impl Iterator<Item = Arc> + '_ {
        self.outline
            .arcs()
            .copied()
            .filter(|arc| self.is_slight(arc))
    }

    /// What may be slips: those of segments and joins in the outline's order, then those of areas.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The outline, arc for arc, with each slight sagitta multiplied by `factor` so that the eye
    /// sees the bow. No arc grows past a semicircle.
    ///
    /// # Errors
    ///
    /// If `factor` is not a number.
    pub fn exaggerated(&self, factor: f64) -> Result<ArcOutline, Error> {
        let exaggerate = |arc: &Arc| {
            if !self.is_slight(arc) {
                return Ok(*arc);
            }
            let most = arc.chord_length() / 2.0;
            Arc::new(
                arc.start(),
                arc.end(),
                (arc.sagitta() * factor).clamp(-most, most),
            )
        };
        let contours = self
            .outline
            .contours()
            .map(|arcs| arcs.iter().map(exaggerate).collect());
        Ok(ArcOutline::from_contours(
            contours.collect::<Result<Vec<Vec<Arc>>, _>>()?,
        ))
    }
}

/// The findings that only a source has, each with its words.
fn unfinished(drawing: Drawing) -> Vec<(Finding, String)> {
    let flaws = drawing.flaws.into_iter().map(|flaw| {
        let kind = match flaw.kind {
            FlawKind::Incompatible => FindingKind::Incompatible,
            FlawKind::MissingComponent => FindingKind::MissingComponent,
        };
        (
            Finding {
                kind,
                position: flaw.at,
                amount: 0.0,
            },
            flaw.message,
        )
    });
    let open = drawing
        .contours
        .iter()
        .filter(|contour| !contour.is_closed && !contour.is_borrowed);
    let open = open.filter_map(|contour| {
        let [first, .., last] = contour.nodes[..] else {
            return None;
        };
        let finding = Finding {
            kind: FindingKind::OpenContour,
            position: last.at,
            amount: first.at.distance(last.at),
        };
        Some((finding, finding.to_string()))
    });
    flaws.chain(open).collect()
}
