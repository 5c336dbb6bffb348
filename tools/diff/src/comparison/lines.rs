//! Where a shaped line first differs.

use super::measure::Drawers;
use super::{Change, Comparison};
use crate::error::Cause;
use crate::font_change::units;
use crate::value::LEAST_TOLERANCE;
use crate::version::Step;

impl Comparison<'_> {
    /// Names the first glyph that differs, and drops the findings that are only tolerated roundings
    /// which add up along the line.
    pub(super) fn trace_line(
        &self,
        [old, new]: &mut Drawers<'_>,
        change: &mut Change,
    ) -> Result<(), Cause> {
        let (mut kept, mut differences) = (Vec::new(), Vec::new());
        for finding in &change.findings {
            let [before, after] = self.locations[finding.location];
            let (before, after) = (
                old.steps(change.old, before)?,
                new.steps(change.new, after)?,
            );
            let difference = self
                .first_difference(&before, &after)
                .filter(|_| !before.is_empty());
            let is_redrawn = !before
                .iter()
                .map(|step| step.fingerprint)
                .eq(after.iter().map(|step| step.fingerprint));
            // A glyph that is redrawn by more than the tolerance is a change of its own, if it is compared.
            let is_rounding = self.settings.tolerance > 0.0
                && !before.is_empty()
                && difference.is_none()
                && (!is_redrawn || self.settings.pick.is_all());
            if !is_rounding {
                kept.push(*finding);
                differences.push((finding.location, difference));
            }
        }
        change.findings = kept;
        let worst = change.worst().location;
        change.first_difference = differences
            .into_iter()
            .find_map(|(location, words)| words.filter(|_| location == worst));
        Ok(())
    }

    fn first_difference(&self, old: &[Step], new: &[Step]) -> Option<String> {
        let (scale, tolerance) = (self.unit_scale(), self.settings.tolerance);
        // From the glyph before, so that one change is not blamed on all that follow it.
        let stride = |steps: &[Step], place: usize, axis: usize| {
            f64::from(
                steps[place].origin[axis]
                    - place
                        .checked_sub(1)
                        .map_or(0.0, |last| steps[last].origin[axis]),
            )
        };
        (0..old.len().max(new.len())).find_map(|place| {
            let words = match (old.get(place), new.get(place)) {
                (Some(was), Some(is)) => {
                    let [x, y] = [0, 1]
                        .map(|axis| stride(new, place, axis) - stride(old, place, axis) * scale);
                    let is_redrawn = was.fingerprint != is.fingerprint;
                    if is_redrawn && was.title != is.title {
                        format!("{} is now {}", was.title, is.title)
                    // A stride is an advance and a kern, or two anchors, and each has the tolerance.
                    } else if x.abs().max(y.abs()) > 2.0 * tolerance + LEAST_TOLERANCE {
                        let after = place
                            .checked_sub(1)
                            .map(|last| format!(" after {}", new[last].title));
                        format!(
                            "{}{} moved by {}, {}",
                            is.title,
                            after.unwrap_or_default(),
                            units(x),
                            units(y)
                        )
                    } else if is_redrawn && tolerance == 0.0 {
                        format!("{} is redrawn", is.title)
                    } else {
                        return None;
                    }
                }
                (Some(was), None) => format!("{} is gone", was.title),
                (None, is) => format!("{} is added", is?.title),
            };
            Some(format!("glyph {}: {words}", place + 1))
        })
    }
}
