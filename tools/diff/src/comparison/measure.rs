//! Drawing and measuring the pairs that may differ.

use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::Scale;
use arcglyph::{Bitmap, FillRule, PixelsPerEm, Rasterizer, RenderOptions, compare};

use super::{Change, Comparison, Finding};
use crate::error::Cause;
use crate::paths::farthest_move;
use crate::value::LEAST_TOLERANCE;
use crate::version::Drawer;

/// How closely an outline's movement is measured, in ems: a tenth of a unit in 1,000.
const DISTANCE_TOLERANCE: f64 = 1e-4;
/// How far a store's blend of masters may be from the font's own, in font units.
const BLENDING_ERROR: f64 = 0.1;
/// Enough glyphs to fill the rasterizer's vectors, and few enough to hold as large bitmaps.
const DRAWN_AT_ONCE: usize = 16;

pub(super) type Drawers<'a> = [Box<dyn Drawer + 'a>; 2];

impl Comparison<'_> {
    pub(super) fn measure(&self, batch: &mut [Change]) {
        let mut drawers = [self.old.drawer(), self.new.drawer()];
        // A store of format 1 has a sheet for each location and size, and keeps the last that it read.
        for location in 0..self.locations.len() {
            let mut findings = vec![
                Finding {
                    location,
                    ..Finding::default()
                };
                batch.len()
            ];
            let pairs = batch.iter_mut().zip(&mut findings).filter(|(change, _)| {
                let [old, new] = self.shapes(change, location);
                old.fingerprint != new.fingerprint
            });
            let mut differing: Vec<_> = pairs.collect();
            for size in 0..self.settings.font_sizes.len() {
                for pairs in differing.chunks_mut(DRAWN_AT_ONCE) {
                    self.compare_many(&mut drawers, pairs, location, size);
                }
            }
            for (change, mut finding) in batch.iter_mut().zip(findings) {
                let [old, new] = self.shapes(change, location);
                finding.advance =
                    self.differing_advances([old.advance, new.advance], LEAST_TOLERANCE);
                let judged = self.judge(
                    &mut drawers,
                    change,
                    finding,
                    old.fingerprint == new.fingerprint,
                );
                change.outline_differs |= old.colors != new.colors;
                change.note(
                    judged
                        .and_then(|found| self.with_colors(&mut drawers, change, location, found)),
                );
            }
        }
        for change in batch {
            for &location in change.elsewhere.clone().iter() {
                let found = self.measure_elsewhere(&mut drawers, change, location);
                change.note(
                    found.and_then(|found| self.with_colors(&mut drawers, change, location, found)),
                );
            }
            if self.items(change)[1].is_line() {
                let traced = self.trace_line(&mut drawers, change);
                change.note(traced.map(|()| None));
            }
        }
    }

    fn measure_elsewhere(
        &self,
        drawers: &mut Drawers<'_>,
        change: &mut Change,
        location: usize,
    ) -> Result<Option<Finding>, Cause> {
        let ([was, is], mut finding) = (
            &self.positions[location - self.locations.len()],
            Finding {
                location,
                ..Finding::default()
            },
        );
        let (Some(old), Some(new)) = (
            drawers[0].advance(change.old, was)?,
            drawers[1].advance(change.new, is)?,
        ) else {
            return Ok(Some(Finding {
                is_unrecorded: true,
                ..finding
            }));
        };
        finding.advance = self.differing_advances([old, new], BLENDING_ERROR);
        let outlines = self.outlines(drawers, change, location)?;
        let is_same = outlines
            .and_then(|[old, new]| farthest_move(&old, &new))
            .is_some_and(|moved| moved <= LEAST_TOLERANCE);
        if !is_same {
            change.outline_differs = true;
            for size in 0..self.settings.font_sizes.len() {
                self.compare_pixels(drawers, change, &mut finding, size)?;
            }
        }
        self.judge(drawers, change, finding, is_same)
    }

    /// The finding with the distance moved, if it counts.
    fn judge(
        &self,
        drawers: &mut Drawers<'_>,
        change: &Change,
        mut finding: Finding,
        is_same_outline: bool,
    ) -> Result<Option<Finding>, Cause> {
        if !finding.pixels.is_change() && finding.advance.is_none() {
            return Ok(None);
        }
        let (em, tolerance) = (self.new.inventory().units_per_em, self.settings.tolerance);
        let mut is_near = true;
        if is_same_outline {
            finding.moved = Some(0.0);
        } else if let Some([old, new]) = self.outlines(drawers, change, finding.location)? {
            finding.moved = compare::outline_distance(&old, &new, DISTANCE_TOLERANCE * em)?;
            is_near = tolerance > 0.0
                && (finding
                    .moved
                    .is_some_and(|moved| moved <= tolerance + DISTANCE_TOLERANCE * em)
                    || differs_in_overlaps([old, new], tolerance, em)?);
        }
        // An outline can stay in place and still fill differently, so the pixels must agree.
        let is_tolerated = finding.advance.is_none() && is_near && self.tolerates_pixels(&finding);
        Ok((!is_tolerated).then_some(finding))
    }

    /// Whether a move within the tolerance could change a pixel so much. A pixel may hold two edges,
    /// and a diagonal one sweeps √2 times its distance.
    pub(super) fn tolerates_pixels(&self, finding: &Finding) -> bool {
        let (em, tolerance) = (self.new.inventory().units_per_em, self.settings.tolerance);
        let swept =
            3.0 * 255.0 * tolerance * f64::from(self.settings.font_sizes[finding.size]) / em;
        tolerance > 0.0
            && f64::from(finding.pixels.worst_pixel()) <= swept + f64::from(self.settings.threshold)
    }

    fn differing_advances(&self, [old, new]: [f32; 2], rounding: f64) -> Option<[f64; 2]> {
        let advances = [f64::from(old) * self.unit_scale(), f64::from(new)];
        ((advances[0] - advances[1]).abs() >= self.settings.tolerance + rounding)
            .then_some(advances)
    }

    fn shapes(&self, change: &Change, location: usize) -> [crate::version::Shape; 2] {
        let (entries, places) = (self.entries(change), self.locations[location]);
        [0, 1].map(|side| entries[side].shapes[places[side]])
    }

    fn compare_many(
        &self,
        [old, new]: &mut Drawers<'_>,
        pairs: &mut [(&mut Change, &mut Finding)],
        location: usize,
        size: usize,
    ) {
        let (were, are): (Vec<_>, Vec<_>) = pairs
            .iter()
            .map(|(change, _)| (change.old, change.new))
            .unzip();
        let before = old.bitmaps(&were, self.place(location, 0), size);
        let after = new.bitmaps(&are, self.place(location, 1), size);
        for ((change, worst), (before, after)) in
            pairs.iter_mut().zip(before.into_iter().zip(after))
        {
            change.outline_differs = true;
            match (before, after) {
                (Ok(before), Ok(after)) => self.keep_worst([before, after], worst, size),
                (Err(cause), _) | (_, Err(cause)) => change.note(Err(cause)),
            }
        }
    }

    fn compare_pixels(
        &self,
        [old, new]: &mut Drawers<'_>,
        change: &Change,
        worst: &mut Finding,
        size: usize,
    ) -> Result<(), Cause> {
        let before = old.bitmap(change.old, self.place(worst.location, 0), size)?;
        let after = new.bitmap(change.new, self.place(worst.location, 1), size)?;
        self.keep_worst([before, after], worst, size);
        Ok(())
    }

    fn keep_worst(&self, [before, after]: [Bitmap; 2], worst: &mut Finding, size: usize) {
        let pixels = compare::bitmaps(&before, &after, self.settings.threshold);
        let here = Finding {
            size,
            pixels,
            ..*worst
        };
        if here.by_severity(worst).is_gt() {
            *worst = here;
        }
    }

    /// Both outlines in the new font's units, if both are known.
    fn outlines(
        &self,
        [old, new]: &mut Drawers<'_>,
        change: &Change,
        location: usize,
    ) -> Result<Option<[Path; 2]>, Cause> {
        let before = old.outline(change.old, self.place(location, 0))?;
        let after = new.outline(change.new, self.place(location, 1))?;
        Ok(before.zip(after).map(|(before, after)| {
            [
                before.transformed(&Scale::new(self.unit_scale() as f32)),
                after,
            ]
        }))
    }
}

/// Whether the outlines have different contours, and yet ink that agrees to about the tolerance. The
/// distance between them then counts edges that an overlap hides.
fn differs_in_overlaps(outlines: [Path; 2], tolerance: f64, em: f64) -> Result<bool, Cause> {
    const LARGEST_EM: f64 = 4096.0;
    let [old, new] = outlines
        .each_ref()
        .map(|path| arcglyph::internal::contours(path).len());
    if old == new || em / tolerance > LARGEST_EM {
        return Ok(false);
    }
    // With pixels as wide as the tolerance, only a greater move turns one from empty to full.
    let (mut rasterizer, options) = (Rasterizer::new(), RenderOptions::new(PixelsPerEm(1.0)));
    let [old, new] = outlines.map(|path| {
        rasterizer.fill(
            &path.transformed(&Scale::new(tolerance.recip() as f32)),
            FillRule::NonZero,
            &options,
        )
    });
    Ok(!compare::bitmaps(&old?, &new?, 250).is_change())
}

impl Change {
    fn note(&mut self, found: Result<Option<Finding>, Cause>) {
        match found {
            Ok(Some(finding)) => {
                // Most changes have one finding, and there may be 65,535 of them.
                self.findings.reserve_exact(1);
                self.findings.push(finding);
            }
            Ok(None) => {}
            Err(cause) => self.fault = Some(cause.to_string()),
        }
    }
}
