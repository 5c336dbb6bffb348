//! One finding in one master or between two, and how those of a glyph are merged.

use std::hash::{DefaultHasher, Hash, Hasher};

use arcglyph::Font;
use arcglyph::geometry::Point;
use arcglyph::inspect::FindingKind;
use arcglyph::internal::drawing::MasterDrawing;
use arcglyph::internal::wording::listed;

use super::finding::{Finding, Location, Unlisted, visibility};
use crate::measures::{pair, rounded};

#[derive(Clone, Debug)]
pub(super) struct Sighting {
    pub kind: FindingKind,
    pub at: Point,
    pub amount: f64,
    pub message: String,
    /// The places of the contour and of its segment, where it has those.
    pub segment: Option<[usize; 2]>,
    pub variety: [i32; 2],
    pub location: Vec<f32>,
    /// The one master that has it, or the two that it lies between. The message names two itself.
    pub masters: Vec<String>,
    /// A hash of its contour, wherever that is placed.
    pub shape: Option<u64>,
}

impl Sighting {
    pub fn in_master(
        master: &MasterDrawing,
        (finding, message): (arcglyph::inspect::Finding, String),
    ) -> Self {
        let mut sighting = Self {
            kind: finding.kind(),
            at: finding.position(),
            amount: finding.amount(),
            message,
            segment: finding.segment(),
            variety: finding.variety(),
            location: master.location.clone(),
            masters: vec![master.name.clone()],
            shape: None,
        };
        sighting.shape = sighting.shape_in(master);
        sighting
    }

    /// One that is best seen in the second of two masters.
    pub fn between(
        [first, second]: [&MasterDrawing; 2],
        kind: FindingKind,
        segment: Option<[usize; 2]>,
        at: Point,
        amount: f64,
        message: String,
    ) -> Self {
        let mut sighting = Self {
            kind,
            at,
            amount,
            message,
            segment,
            variety: [BETWEEN_MASTERS, 0],
            location: second.location.clone(),
            masters: vec![first.name.clone(), second.name.clone()],
            shape: None,
        };
        sighting.shape = sighting
            .shape_in(second)
            .filter(|_| matches!(kind, FindingKind::Kink | FindingKind::BowFlip));
        sighting
    }

    fn shape_in(&self, master: &MasterDrawing) -> Option<u64> {
        let nodes = &master.drawing.contours.get(self.segment?[0])?.nodes;
        let mut hasher = DefaultHasher::new();
        for node in nodes {
            let Point { x, y } = node.at - nodes[0].at;
            [x, y]
                .map(|offset| (offset * 16.0).round() as i64)
                .hash(&mut hasher);
        }
        // A copy that lies at another height does not miss the same line.
        (self.segment?[1], self.kind, self.variety).hash(&mut hasher);
        (nodes.len() > 2).then(|| hasher.finish())
    }

    /// Whether the two are one fault, seen in different masters.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let is_flaw = matches!(
            self.kind,
            FindingKind::Incompatible | FindingKind::MissingComponent
        );
        (self.kind, self.segment) == (other.kind, other.segment)
            && (!is_flaw || self.message == other.message)
    }
}

/// The variety of all that is found between masters.
const BETWEEN_MASTERS: i32 = -2;

/// One finding for the sightings of one fault, in a glyph that has so many masters.
pub(super) fn merge(
    font: &Font,
    sightings: &[&Sighting],
    master_count: usize,
    unlisted: Option<Unlisted>,
) -> Finding {
    // A kink that is in a master shows beside it too, and is mended there.
    let in_masters = Vec::from_iter(
        sightings
            .iter()
            .copied()
            .filter(|sighting| sighting.masters.len() == 1),
    );
    let sightings = if in_masters.is_empty() {
        sightings
    } else {
        &in_masters
    };
    let worst = sightings.iter().fold(sightings[0], |worst, other| {
        if other.amount > worst.amount {
            other
        } else {
            worst
        }
    });
    let (mut message, mut masters) = (worst.message.clone(), worst.masters.clone());
    if worst.kind == FindingKind::Incompatible && !in_masters.is_empty() {
        // Every master's drawing carries this flaw, whose message names those at fault.
        masters.clear();
    } else if !in_masters.is_empty() {
        masters = in_masters
            .iter()
            .map(|sighting| sighting.masters[0].clone())
            .collect();
        match master_count {
            0 | 1 => masters.clear(),
            all if masters.len() == all => message += ", in every master",
            _ => message += &format!(", in {}", listed(&masters, 3)),
        }
    }
    let spot = |sighting: &Sighting| (Location::new(font, &sighting.location), pair(sighting.at));
    let (location, at) = spot(worst);
    Finding {
        kind: worst.kind,
        at,
        amount: rounded(worst.amount),
        message,
        visibility: rounded(visibility(worst, f64::from(font.units_per_em()) / 1000.0)),
        location,
        masters,
        also_in: Vec::new(),
        unlisted,
        spots: sightings.iter().copied().map(spot).collect(),
        likeness: worst.shape,
    }
}
