//! A finding as the program reports it: once, however many masters have it.

use arcglyph::Font;
use arcglyph::inspect::FindingKind;
use arcglyph::internal::wording::{Decimal, listed};
use serde::{Serialize, Serializer};

use super::sighting::Sighting;

/// Each kind of finding, as flags and JSON spell it.
pub const FINDING_KINDS: [(&str, FindingKind); 18] = [
    ("incompatible", FindingKind::Incompatible),
    ("start-point", FindingKind::StartPoint),
    ("contour-order", FindingKind::ContourOrder),
    ("missing-component", FindingKind::MissingComponent),
    ("open-contour", FindingKind::OpenContour),
    ("opposed", FindingKind::Opposed),
    ("kink", FindingKind::Kink),
    ("bow-flip", FindingKind::BowFlip),
    ("nearly-vertical", FindingKind::NearlyVertical),
    ("nearly-horizontal", FindingKind::NearlyHorizontal),
    ("near-metric", FindingKind::NearMetric),
    ("missing-extremum", FindingKind::MissingExtremum),
    ("zero-handle", FindingKind::ZeroHandle),
    ("duplicate-node", FindingKind::DuplicateNode),
    ("stray-point", FindingKind::StrayPoint),
    ("direction", FindingKind::Direction),
    ("flat-curve", FindingKind::FlatCurve),
    ("overlap", FindingKind::Overlap),
];

/// A kind's name in [`FINDING_KINDS`].
pub fn kind_name(kind: FindingKind) -> &'static str {
    let found = FINDING_KINDS.iter().find(|(_, known)| *known == kind);
    found.map_or("other", |(name, _)| name)
}

/// The kind with this name in [`FINDING_KINDS`].
pub fn kind_named(name: &str) -> Option<FindingKind> {
    let found = FINDING_KINDS.iter().find(|(known, _)| *known == name);
    found.map(|&(_, kind)| kind)
}

pub(super) fn serialize_kind<S: Serializer>(
    kind: &FindingKind,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind_name(*kind))
}

/// Each axis's tag and value. It displays as `--variations` takes it, and is an object in JSON.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location(Vec<(String, f32)>);

impl Location {
    /// From a value for each of the font's axes.
    pub fn new(font: &Font, values: &[f32]) -> Self {
        let tags = font.axes().iter().map(|axis| axis.tag().to_owned());
        Self(tags.zip(values.iter().copied()).collect())
    }

    /// Whether the font has no axes.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The font here.
    pub fn apply<'a>(&self, font: &Font<'a>) -> Result<Font<'a>, arcglyph::Error> {
        font.at_location(&Vec::from_iter(
            self.0.iter().map(|(tag, value)| (&**tag, *value)),
        ))
    }

    /// Whether the font is here, to the precision that is displayed.
    pub fn holds(&self, font: &Font) -> bool {
        let mut values = self.0.iter().zip(font.location());
        values.all(|((_, own), (_, theirs))| (own - theirs).abs() < 0.006)
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let settings = self
            .0
            .iter()
            .map(|(tag, value)| format!("{tag}={:.2}", Decimal((*value).into())));
        f.write_str(&Vec::from_iter(settings).join(","))
    }
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(tag, value)| (tag, value)))
    }
}

/// A place in a glyph that may be a slip.
#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    /// What was found.
    #[serde(serialize_with = "serialize_kind")]
    pub kind: FindingKind,
    /// Where, at its location.
    pub at: [f64; 2],
    /// How much, in the kind's own unit.
    pub amount: f64,
    /// The same in words, with the masters but without the place.
    pub message: String,
    /// Greater for what a reader would sooner see: about the size of the fault, in thousandths of an em.
    pub visibility: f64,
    /// Where in the design space it is worst.
    #[serde(skip_serializing_if = "Location::is_empty")]
    pub location: Location,
    /// The masters that have it, or that it lies between.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub masters: Vec<String>,
    /// The other glyphs that hold a copy of the contour, with the same finding.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub also_in: Vec<String>,
    /// Why it is not listed unless all findings are asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unlisted: Option<Unlisted>,
    /// Where it is at each location that has it.
    #[serde(skip)]
    pub(super) spots: Vec<(Location, [f64; 2])>,
    /// Equal for the same finding in copies of one contour.
    #[serde(skip)]
    pub(super) likeness: Option<u64>,
}

/// Why a finding is only counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unlisted {
    /// It recurs through the font.
    Style,
    /// The project has said that it is meant.
    Silenced,
}

impl Finding {
    /// "; also in …" with at most so many of the glyphs that hold copies, or nothing.
    pub fn copies(&self, most: usize) -> String {
        match self.also_in.is_empty() {
            true => String::new(),
            false => format!("; also in {}", listed(&self.also_in, most)),
        }
    }

    /// Where it is in `font`'s outline, if it is at that font's location at all.
    pub fn spot_in(&self, font: &Font) -> Option<[f64; 2]> {
        let here = self.spots.iter().find(|(location, _)| location.holds(font));
        here.map(|&(_, at)| at)
    }
}

/// The [visibility](Finding::visibility) of what was seen. `unit` is a thousandth of the em.
pub(super) fn visibility(
    &Sighting {
        kind,
        amount,
        variety,
        ..
    }: &Sighting,
    unit: f64,
) -> f64 {
    use FindingKind::*;
    match kind {
        // These wreck the whole glyph, or keep the font from compiling.
        Incompatible | MissingComponent | OpenContour => 1000.0,
        StartPoint | ContourOrder => 500.0,
        Opposed => amount.sqrt() / unit / 4.0,
        // A corner that is marked as smooth looks as it should, until an editor moves its handles.
        Kink if variety[1] == 1 => 0.45,
        // A turn of a degree takes a stroke one unit aside in about 60.
        Kink => amount.min(30.0),
        // These show as a change of grey along a whole edge.
        BowFlip | NearlyVertical | NearlyHorizontal | NearMetric => amount / unit,
        // The rest change no pixel until the font is hinted, converted or edited.
        MissingExtremum => 0.9 * amount / (amount + 10.0 * unit),
        ZeroHandle => 0.5,
        Direction => 0.4,
        StrayPoint | DuplicateNode => 0.3,
        FlatCurve => 0.2,
        _ => 0.1,
    }
}
