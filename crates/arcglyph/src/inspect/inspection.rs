//! One outline's arcs, the slight ones among them, and its findings.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use arcglyph_font::drawing::Drawing;

use super::finding::{Finding, FindingKind};
use super::slips::{self, Conventions, FLAT_BOW};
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
    pub(super) em: f64,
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

    /// Whether a kind of finding is wanted.
    #[doc(hidden)]
    pub fn reports(&self, kind: FindingKind) -> bool {
        self.ignored & 1 << kind as u32 == 0
    }

    /// Whether a bow of this depth in this chord is slight.
    #[doc(hidden)]
    pub fn is_slight(&self, chord: f64, sagitta: f64) -> bool {
        chord >= self.min_chord && (FLAT_BOW..=chord * self.max_bow).contains(&sagitta.abs())
    }
}

/// The analysis of one outline. The [module](super) has an example.
#[derive(Clone, Debug)]
pub struct Inspection {
    outline: ArcOutline,
    findings: Vec<Finding>,
    messages: Vec<String>,
    options: InspectOptions,
}

impl Inspection {
    /// Reconstructs the path's arcs and looks for slips.
    ///
    /// # Errors
    ///
    /// As for [`fit::reconstruct`].
    pub fn new(path: &Path, options: &InspectOptions) -> Result<Self, Error> {
        let mut inspection = Self::of_arcs(path, options)?;
        inspection.findings = slips::find(
            &Drawing::of_path(path),
            &Conventions::none(options.em),
            options,
        )?;
        inspection.messages = inspection.findings.iter().map(Finding::to_string).collect();
        Ok(inspection)
    }

    /// The arcs alone, with no findings.
    #[doc(hidden)]
    pub fn of_arcs(path: &Path, options: &InspectOptions) -> Result<Self, Error> {
        Ok(Self {
            outline: fit::reconstruct(path, options.tolerance)?,
            findings: Vec::new(),
            messages: Vec::new(),
            options: *options,
        })
    }

    /// Inspects a glyph where the font is now. This also finds what a path does not show: nodes just off
    /// the font's heights and a wrong direction; and in a source, kinks at smooth nodes, stray points,
    /// open contours, missing components and masters that do not match. A component's segments are
    /// judged only in its own glyph.
    ///
    /// # Errors
    ///
    /// As for [`Font::outline`] and [`fit::reconstruct`].
    pub fn of_glyph(
        font: &Font<'_>,
        glyph: GlyphId,
        options: &InspectOptions,
    ) -> Result<Self, Error> {
        let mut inspection = Self::of_arcs(&font.outline(glyph)?, options)?;
        let found = slips::find_in_glyph(font, glyph, &font.nodes(glyph)?, options)?;
        (inspection.findings, inspection.messages) = found.into_iter().unzip();
        Ok(inspection)
    }

    /// Each of the [findings](Self::findings) as a phrase. It is what the finding displays as, but
    /// names a source's masters and components.
    pub fn messages(&self) -> impl Iterator<Item = String> + '_ {
        self.messages.iter().cloned()
    }

    /// The reconstructed arcs and lines.
    pub fn outline(&self) -> &ArcOutline {
        &self.outline
    }

    /// Whether an arc is slight by the [options](InspectOptions) of this inspection.
    pub fn is_slight(&self, arc: &Arc) -> bool {
        self.options.is_slight(arc.chord_length(), arc.sagitta())
    }

    /// The slight arcs, in the outline's order.
    pub fn slight_arcs(&self) -> impl Iterator<Item = Arc> + '_ {
        self.outline
            .arcs()
            .copied()
            .filter(|arc| self.is_slight(arc))
    }

    /// What may be slips: a source's unfinished work, then those of each contour in order, then those
    /// of areas.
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
