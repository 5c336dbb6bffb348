//! What goes wrong between two masters whose nodes correspond: kinks, and bows that change sides.

use arcglyph::geometry::Point;
use arcglyph::inspect::{FindingKind, InspectOptions};
use arcglyph::internal::drawing::{Contour, MasterDrawing};
use arcglyph::internal::wording::Decimal;
use arcglyph::internal::{Bezier, Turn, ink, is_buried};
use arcglyph::{Error, GlyphId};

use super::finding::Location;
use super::masters::DesignSpace;
use super::sighting::Sighting;

/// The way from one master to the next is tried in so many steps.
const STEPS: u8 = 16;
/// How far a node must leave the line of its handles on that way, in thousandths of an em. Nearly
/// every slanted join leaves it a little, and no drawing can avoid that.
const LEAST_KINK: f64 = 2.5;
/// The least depth of a bow that is meant, in thousandths of an em. Rounding gives shallower ones.
const LEAST_BOW: f64 = 1.5;

/// One contour in two neighbouring masters, with the same nodes in each.
pub(super) struct Span<'a, 'f> {
    pub space: &'a DesignSpace<'f>,
    pub glyph: GlyphId,
    pub masters: [&'a MasterDrawing; 2],
    pub contour: usize,
}

impl Span<'_, '_> {
    fn contours(&self) -> [&Contour; 2] {
        self.masters
            .map(|master| &master.drawing.contours[self.contour])
    }

    fn unit(&self) -> f64 {
        f64::from(self.space.font.units_per_em()) / 1000.0
    }

    /// Joins that are smooth in both masters, but differ in both angle and proportion. `room` is
    /// how many more may be looked into.
    pub fn kinks(&self, room: &mut usize) -> Result<Vec<Sighting>, Error> {
        let segments = self.contours().map(Contour::segments);
        let marks = self.contours().map(Contour::smooth_starts);
        let has_marks = marks.iter().flatten().any(|&is_smooth| is_smooth);
        let (count, grid) = (segments[0].len(), self.unit().max(1.0));
        let mut found = Vec::new();
        for place in 0..count {
            if *room == 0 {
                break;
            }
            let joins = segments
                .each_ref()
                .map(|own| [own[(place + count - 1) % count], own[place]]);
            let handles = joins.map(|[before, after]| [before.last_handle(), after.first_handle()]);
            let is_smooth = |side: usize| {
                let [arriving, leaving] = handles[side];
                let turn = Turn::new(arriving, leaving);
                // A short handle has too rough a direction to tell a smooth join from a corner.
                let seems_smooth =
                    turn.degrees < 3.0 && arriving.length().min(leaving.length()) > 0.0;
                !turn.is_visible(grid)
                    && if has_marks {
                        marks[side].get(place) == Some(&true)
                    } else {
                        seems_smooth
                    }
            };
            let halfway = [0, 1].map(|i| handles[0][i].midpoint(handles[1][i]));
            // A node on a straight edge is there for another master, which bends at it.
            let is_curved = joins[0].iter().any(|segment| !segment.is_line());
            if is_curved
                && is_smooth(0)
                && is_smooth(1)
                && self.is_kink(Turn::new(halfway[0], halfway[1]))
            {
                *room -= 1;
                found.extend(self.worst_kink(place)?);
            }
        }
        Ok(found)
    }

    fn is_kink(&self, turn: Turn) -> bool {
        turn.is_visible(self.unit().max(1.0))
            && turn.off_line >= LEAST_KINK * self.unit()
            && turn.degrees >= 3.0
    }

    /// Looks in the font itself, as an axis's map moves the worst place from the middle.
    fn worst_kink(&self, place: usize) -> Result<Option<Sighting>, Error> {
        let mut worst: Option<(Turn, Point, Vec<f32>)> = None;
        for step in 1..STEPS {
            let location = location_between(self.masters, f32::from(step) / f32::from(STEPS));
            let drawing = self.space.font_at(&location)?.nodes(self.glyph)?;
            let segments = drawing
                .contours
                .get(self.contour)
                .map(Contour::segments)
                .unwrap_or_default();
            if let Some(after) = segments.get(place) {
                let turn = Turn::between(
                    &segments[(place + segments.len() - 1) % segments.len()],
                    after,
                );
                if self.is_kink(turn)
                    && worst
                        .as_ref()
                        .is_none_or(|(known, ..)| turn.degrees > known.degrees)
                {
                    worst = Some((turn, after.start(), location));
                }
            }
        }
        if let Some((_, at, location)) = &worst
            && is_buried(
                &ink(
                    &self.space.font_at(location)?.nodes(self.glyph)?,
                    self.unit(),
                )?,
                *at,
                self.unit(),
            )
        {
            return Ok(None);
        }
        Ok(worst.map(|(turn, at, location)| {
            let [first, second] = self.masters.map(|master| &master.name);
            let message = format!(
                "join is smooth in {first} and {second}, but kinks by {:.1}° at {}",
                Decimal(turn.degrees),
                Location::new(&self.space.font, &location),
            );
            Sighting {
                location,
                ..Sighting::between(
                    self.masters,
                    FindingKind::Kink,
                    Some([self.contour, place]),
                    at,
                    turn.degrees,
                    message,
                )
            }
        }))
    }

    /// Edges that bow slightly to one side in one master and to the other in the next, and so are
    /// dead straight somewhere between.
    pub fn bow_flips(&self, options: &InspectOptions) -> Vec<Sighting> {
        let segments = self.contours().map(Contour::segments);
        // TrueType draws one curve as several, which meet halfway between their handles.
        let goes_on =
            |own: &[Bezier], place: usize| match (own[place - 1].controls(), own[place].controls())
            {
                (&[before], &[after]) => before.midpoint(after).distance(own[place].start()) < 1e-3,
                _ => false,
            };
        let count = segments[0].len();
        let ends = (1..=count)
            .filter(|&end| end == count || !segments.iter().all(|own| goes_on(own, end)));
        let (mut start, mut found) = (0, Vec::new());
        for end in ends {
            let bows = segments.each_ref().map(|own| {
                bow(&own[start..end]).filter(|&(chord, sagitta, _)| {
                    options.is_slight(chord, sagitta) && sagitta.abs() >= LEAST_BOW * self.unit()
                })
            });
            if let [Some((_, first, _)), Some((_, second, at))] = bows
                && first * second < 0.0
            {
                let [one, other] = self.masters.map(|master| &master.name);
                let [first, second] = [first, second].map(f64::abs);
                let message = format!(
                    "edge bows by {:.1} in {one}, but by {:.1} to the other side in {other}",
                    Decimal(first),
                    Decimal(second)
                );
                found.push(Sighting::between(
                    self.masters,
                    FindingKind::BowFlip,
                    Some([self.contour, start]),
                    at,
                    first + second,
                    message,
                ));
            }
            start = end;
        }
        found
    }
}

/// The location that is `share` of the way, in numbers as round as a designer would type.
pub(super) fn location_between(masters: [&MasterDrawing; 2], share: f32) -> Vec<f32> {
    let [from, to] = masters.map(|master| &master.location);
    let value = |(&from, &to): (&f32, &f32)| match (to - from).abs() {
        0.0 => from,
        50.0.. => (from + (to - from) * share).round(),
        _ => ((from + (to - from) * share) * 100.0).round() / 100.0,
    };
    from.iter().zip(to).map(value).collect()
}

/// The chord, the sagitta and the deepest point of curves that keep to one side of their chord.
fn bow(curves: &[Bezier]) -> Option<(f64, f64, Point)> {
    let (start, end) = (curves.first()?.start(), curves.last()?.end());
    let chord = start.distance(end);
    let points = curves
        .iter()
        .flat_map(|curve| (1..=8).map(|step| curve.point_at(f64::from(step) / 8.0)));
    let depths =
        Vec::from_iter(points.map(|point| ((end - start).cross(point - start) / chord, point)));
    let &(sagitta, at) = depths
        .iter()
        .max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
    depths
        .iter()
        .all(|(depth, _)| depth / sagitta > -0.1)
        .then_some((chord, sagitta, at))
}
