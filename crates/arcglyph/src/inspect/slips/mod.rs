//! Finds slips in one drawing. The thresholds are set so that what rounding to whole units does to a
//! good drawing, and what designers plainly do on purpose, is not reported.

mod heights;
mod joins;
mod segments;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use arcglyph_core::internal::Bezier;
use arcglyph_font::drawing::{Contour, Drawing, FlawKind, NodeKind};

pub use self::joins::Turn;
pub(super) use self::segments::FLAT_BOW;
use super::finding::{Finding, FindingKind};
use super::{InspectOptions, overlaps};
use crate::fit::{self, ArcOutline};
use crate::geometry::Point;
use crate::{Container, Error, Font, GlyphId, OutlineFormat};

/// The most slips in a drawing's contours that are looked into. Each takes a pass over the outline,
/// and nobody reads so many.
const MOST_SLIPS: usize = 500;

/// What a font expects of a glyph's drawing.
pub(super) struct Conventions {
    /// A thousandth of the em.
    unit: f64,
    /// In the order of [`HEIGHTS`](super::finding::HEIGHTS).
    heights: [Option<f64>; 5],
    /// Whether outer contours should run anticlockwise, if the format has a rule.
    is_anticlockwise: Option<bool>,
    is_source: bool,
    /// Whether the designer has said which nodes are smooth.
    marks_smooth_nodes: bool,
    /// Whether the compiler cuts off the loop of a corner that is drawn open.
    closes_corners: bool,
}

impl Conventions {
    /// For a bare path.
    pub fn none(em: f64) -> Self {
        Self {
            unit: em / 1000.0,
            heights: [None; 5],
            is_anticlockwise: None,
            is_source: false,
            marks_smooth_nodes: false,
            closes_corners: false,
        }
    }

    fn of(font: &Font<'_>, glyph: GlyphId, drawing: &Drawing, em: f64) -> Self {
        let (metrics, is_source) = (font.metrics(), font.source().is_some());
        let nodes = || drawing.contours.iter().flat_map(|contour| &contour.nodes);
        let bare = Self {
            is_source,
            marks_smooth_nodes: nodes().any(|node| node.is_smooth),
            closes_corners: font.container() == Container::Glyphs,
            ..Self::none(em)
        };
        // A part is placed, and perhaps cut out, by the glyphs that use it.
        if !font.is_exported(glyph) {
            return bare;
        }
        let [x_height, cap_height] =
            [metrics.x_height, metrics.cap_height].map(|height| Some(height?.0.into()));
        let [ascender, descender] = drawing.guides.map(|height| is_source.then_some(height));
        let is_quadratic = nodes().any(|node| node.kind == NodeKind::QuadraticHandle);
        Self {
            heights: [Some(0.0), x_height, cap_height, ascender, descender],
            is_anticlockwise: match font.format() {
                OutlineFormat::TrueType => Some(false),
                // Editors keep quadratic sources either way round.
                OutlineFormat::Source => (is_source && !is_quadratic).then_some(true),
                _ => Some(true),
            },
            ..bare
        }
    }

    /// The step of the grid that the drawing was rounded to. A large em is often a drawing on a grid
    /// of 1000, scaled with its rounding.
    fn grid(&self) -> f64 {
        self.unit.max(1.0)
    }
}

/// The findings in a drawing of a font's glyph, each with its words.
pub fn find_in_glyph(
    font: &Font<'_>,
    glyph: GlyphId,
    drawing: &Drawing,
    options: &InspectOptions,
) -> Result<Vec<(Finding, String)>, Error> {
    let flaws = drawing.flaws.iter().map(|flaw| {
        let kind = match flaw.kind {
            FlawKind::Incompatible => FindingKind::Incompatible,
            FlawKind::MissingComponent => FindingKind::MissingComponent,
        };
        Finding::new(kind, flaw.at, 0.0)
    });
    let flaws = flaws
        .zip(drawing.flaw_messages())
        .filter(|(flaw, _)| options.reports(flaw.kind));
    let slips = find(
        drawing,
        &Conventions::of(font, glyph, drawing, options.em),
        options,
    )?;
    Ok(flaws
        .chain(slips.into_iter().map(|slip| (slip, slip.to_string())))
        .collect())
}

pub(super) fn find(
    drawing: &Drawing,
    conventions: &Conventions,
    options: &InspectOptions,
) -> Result<Vec<Finding>, Error> {
    let unit = conventions.unit;
    let lines = ink(drawing, unit)?;
    let heights = heights::Heights::new(drawing, conventions);
    let own = drawing
        .contours
        .iter()
        .enumerate()
        .filter(|(_, contour)| !contour.is_borrowed);
    let mut findings = Vec::new();
    let mut room = MOST_SLIPS;
    for (place, contour) in own {
        let segments = contour.segments();
        let slips = unfinished(contour).map_or_else(
            || in_contour(contour, &segments, &heights, conventions),
            |slip| vec![(0, slip)],
        );
        for (segment, slip) in slips.into_iter().take(room) {
            room -= 1;
            let is_meant = match slip.kind {
                FindingKind::StrayPoint | FindingKind::OpenContour | FindingKind::DuplicateNode => {
                    false
                }
                _ if is_buried(&lines, slip.position, unit) => true,
                FindingKind::NearlyVertical | FindingKind::NearlyHorizontal => segments
                    .iter()
                    .any(|other| segments::taper(&segments[segment], other)),
                _ => false,
            };
            findings.extend((!is_meant).then_some(Finding {
                segment: Some([place, segment]),
                ..slip
            }));
        }
    }
    findings.extend(direction(drawing, conventions));
    if options.reports(FindingKind::Overlap) || options.reports(FindingKind::Opposed) {
        overlaps::find(&lines, unit, &mut findings);
    }
    let is_open_corner = |finding: &Finding| {
        finding.kind == FindingKind::Opposed
            && conventions.closes_corners
            && !is_in_a_reversed_contour(drawing, finding.position)
    };
    findings.retain(|finding| options.reports(finding.kind) && !is_open_corner(finding));
    Ok(findings)
}

/// A contour that encloses nothing, and so has no segments worth judging.
fn unfinished(contour: &Contour) -> Option<Finding> {
    let (first, last) = (contour.nodes.first()?.at, contour.nodes.last()?.at);
    if contour.nodes.iter().all(|node| node.at == first) {
        return Some(Finding::new(FindingKind::StrayPoint, first, 0.0));
    }
    (!contour.is_closed).then(|| Finding::new(FindingKind::OpenContour, last, first.distance(last)))
}

/// The slips in a closed contour with `all` these segments, each with the place of its segment.
fn in_contour(
    contour: &Contour,
    all: &[Bezier],
    heights: &heights::Heights,
    conventions: &Conventions,
) -> Vec<(usize, Finding)> {
    let smooth = contour.smooth_starts();
    let (doubled, drawn): (Vec<_>, Vec<_>) = all
        .iter()
        .enumerate()
        .partition(|(_, segment)| segments::is_doubled_node(segment, conventions));
    let duplicate = |(place, segment): (usize, &Bezier)| {
        (
            place,
            Finding::new(
                FindingKind::DuplicateNode,
                segment.start(),
                segment.start().distance(segment.end()),
            ),
        )
    };
    let mut findings = Vec::from_iter(doubled.into_iter().map(duplicate));
    let (count, bounds) = (drawn.len(), contour.bounds().unwrap_or_default());
    for (index, &(place, segment)) in drawn.iter().enumerate() {
        let (before, after) = (
            drawn[(index + count - 1) % count].1,
            drawn[(index + 1) % count].1,
        );
        let is_smooth = smooth.get(place) == Some(&true);
        let found = [
            joins::kink(before, segment, is_smooth, conventions),
            heights.near_miss([before, segment, after], conventions),
            segments::tilted_line(segment, conventions),
            // Within a longer curve, a flat stretch is just where the bend eases or reverses.
            segments::flat_curve(segment, conventions)
                .filter(|_| !joins::flows_on(before, segment) && !joins::flows_on(segment, after)),
            segments::missing_extremum(segment, bounds, conventions),
            segments::zero_handle(segment, conventions),
        ];
        findings.extend(found.into_iter().flatten().map(|finding| (place, finding)));
    }
    findings.sort_by_key(|&(place, _)| place);
    findings
}

/// The drawing's filled contours as lines. They are finer than the reconstruction, whose arcs may
/// cross where contours only come close. `unit` is a thousandth of the em.
pub fn ink(drawing: &Drawing, unit: f64) -> Result<ArcOutline, Error> {
    fit::quick(&drawing.outline(), unit / 10.0)?.flatten(unit / 10.0)
}

/// Whether there is ink all round a point, as on an edge within an overlap.
pub fn is_buried(ink: &ArcOutline, point: Point, unit: f64) -> bool {
    // Slanted, so that no probe lies along an upright or level edge.
    [(1.3, 0.7), (-0.7, 1.3), (-1.3, -0.7), (0.7, -1.3)]
        .into_iter()
        .all(|(x, y)| overlaps::covers(ink, point + Point::new(x, y) * unit))
}

/// Whether a point is in the box of a whole contour that runs against the glyph.
fn is_in_a_reversed_contour(drawing: &Drawing, point: Point) -> bool {
    let closed = || drawing.contours.iter().filter(|contour| contour.is_closed);
    let total: f64 = closed().map(Contour::area).sum();
    let mut reversed = closed()
        .filter(|contour| contour.area() * total <= 0.0)
        .filter_map(Contour::bounds);
    reversed.any(|area| area.including(point) == area)
}

/// The glyph's own contours may be counters in its components, so both must be the wrong way round.
fn direction(drawing: &Drawing, conventions: &Conventions) -> Option<Finding> {
    let sign = if conventions.is_anticlockwise? {
        1.0
    } else {
        -1.0
    };
    let closed = || drawing.contours.iter().filter(|contour| contour.is_closed);
    let own = || closed().filter(|contour| !contour.is_borrowed);
    let areas = [
        closed().map(Contour::area).sum::<f64>(),
        own().map(Contour::area).sum(),
    ];
    let largest = own().max_by(|a, b| a.area().abs().total_cmp(&b.area().abs()))?;
    areas
        .iter()
        .all(|area| area * sign < -conventions.unit * conventions.unit)
        .then(|| Finding {
            variety: [-sign as i32, 0],
            ..Finding::new(FindingKind::Direction, largest.nodes[0].at, 0.0)
        })
}
