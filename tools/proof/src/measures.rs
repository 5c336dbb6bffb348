//! A glyph's slight arcs and findings, as the program reports them.

use arcglyph::geometry::Point;
use arcglyph::inspect::{InspectOptions, Inspection};
use arcglyph::internal::or_blank;
use arcglyph::{Error, Font, GlyphId};
use serde::Serialize;

use crate::review::{Finding, Verdict};

/// What was measured in one glyph. Lengths are in font units, y up.
#[derive(Debug, Serialize)]
pub struct GlyphMeasures {
    /// The glyph's id.
    pub id: u16,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Its slight arcs, in the outline's order.
    pub slight: Vec<SlightArc>,
    /// What may be slips, the most visible first.
    pub findings: Vec<Finding>,
}

/// A long arc that bows by only a little.
#[derive(Debug, Serialize)]
pub struct SlightArc {
    /// Where it starts.
    pub from: [f64; 2],
    /// Where it ends.
    pub to: [f64; 2],
    /// The distance between those.
    pub chord: f64,
    /// How far it bows: positive to the left of the chord.
    pub sagitta: f64,
    /// The radius of its circle.
    pub radius: f64,
}

/// A length as reports give it.
pub(crate) fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0 + 0.0
}

pub(crate) fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y].map(rounded)
}

impl SlightArc {
    /// The slight arcs of a glyph.
    pub fn all_in(
        font: &Font,
        glyph: GlyphId,
        options: &InspectOptions,
    ) -> Result<Vec<Self>, Error> {
        Ok(Self::of(&Inspection::of_arcs(
            &or_blank(font.outline(glyph))?,
            options,
        )?))
    }

    /// Those of an outline that has been inspected.
    pub fn of(inspection: &Inspection) -> Vec<Self> {
        let slight = inspection.slight_arcs().map(|arc| Self {
            from: pair(arc.start()),
            to: pair(arc.end()),
            chord: rounded(arc.chord_length()),
            sagitta: rounded(arc.sagitta()),
            radius: rounded(arc.radius()),
        });
        slight.collect()
    }
}

impl GlyphMeasures {
    /// Puts a glyph's arcs and findings together.
    pub fn new(font: &Font, verdict: Verdict, slight: Vec<SlightArc>) -> Self {
        Self {
            id: verdict.glyph.0,
            name: font.glyph_name(verdict.glyph).map(str::to_owned),
            slight,
            findings: verdict.findings,
        }
    }
}
