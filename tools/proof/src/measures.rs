//! A glyph's slight arcs and findings, as the program reports them.

use arcglyph::geometry::Point;
use arcglyph::inspect::{FindingKind, InspectOptions, Inspection};
use arcglyph::{Error, Font, GlyphId};
use serde::{Serialize, Serializer};

/// Each kind of finding, as flags and JSON spell it.
pub const FINDING_KINDS: [(&str, FindingKind); 9] = [
    ("flat-curve", FindingKind::FlatCurve),
    ("nearly-vertical", FindingKind::NearlyVertical),
    ("nearly-horizontal", FindingKind::NearlyHorizontal),
    ("kink", FindingKind::Kink),
    ("overlap", FindingKind::Overlap),
    ("opposed", FindingKind::Opposed),
    ("open-contour", FindingKind::OpenContour),
    ("missing-component", FindingKind::MissingComponent),
    ("incompatible", FindingKind::Incompatible),
];

/// A kind's name in [`FINDING_KINDS`].
pub fn kind_name(kind: FindingKind) -> &'static str {
    FINDING_KINDS
        .iter()
        .find(|(_, known)| *known == kind)
        .map_or("other", |(name, _)| name)
}

fn serialize_kind<S: Serializer>(kind: &FindingKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind_name(*kind))
}

/// What was measured in one glyph. Lengths are in font units, y up.
#[derive(Debug, Serialize)]
pub struct GlyphMeasures {
    /// The glyph's id.
    pub id: u16,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Its slight arcs, in the outline's order.
    pub slight: Vec<SlightArc>,
    /// What may be slips.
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

/// A [finding](arcglyph::inspect::Finding), as JSON has it.
#[derive(Debug, Serialize)]
pub struct Finding {
    /// What was found.
    #[serde(serialize_with = "serialize_kind")]
    pub kind: FindingKind,
    /// Where.
    pub at: [f64; 2],
    /// How much, in the kind's own unit.
    pub amount: f64,
    /// The same in words, without the place.
    pub message: String,
}

impl GlyphMeasures {
    /// Inspects a glyph.
    pub fn take(font: &Font, glyph: GlyphId, options: &InspectOptions) -> Result<Self, Error> {
        Ok(Self::new(
            font,
            glyph,
            &Inspection::of_glyph(font, glyph, options)?,
        ))
    }

    /// The measures of a glyph that has been inspected.
    pub fn new(font: &Font, glyph: GlyphId, inspection: &Inspection) -> Self {
        let rounded = |value: f64| (value * 1000.0).round() / 1000.0 + 0.0;
        let pair = |point: Point| [point.x, point.y].map(rounded);
        let slight = inspection.slight_arcs().map(|arc| SlightArc {
            from: pair(arc.start()),
            to: pair(arc.end()),
            chord: rounded(arc.chord_length()),
            sagitta: rounded(arc.sagitta()),
            radius: rounded(arc.radius()),
        });
        let findings = inspection.findings().iter().zip(inspection.messages());
        let findings = findings.map(|(finding, message)| Finding {
            kind: finding.kind(),
            at: pair(finding.position()),
            amount: rounded(finding.amount()),
            message,
        });
        Self {
            id: glyph.0,
            name: font.glyph_name(glyph).map(str::to_owned),
            slight: slight.collect(),
            findings: findings.collect(),
        }
    }
}
