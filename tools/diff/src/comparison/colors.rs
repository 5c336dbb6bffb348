//! Comparing what colour and bitmap glyphs paint.

use arcglyph::compare;

use super::measure::Drawers;
use super::{Change, Comparison, Finding};
use crate::colors::Colors;
use crate::error::Cause;
use crate::version::Place;

impl Comparison<'_> {
    /// Joins what differs in the colours at a location to what was found in the outline there.
    pub(super) fn with_colors(
        &self,
        drawers: &mut Drawers<'_>,
        change: &Change,
        location: usize,
        in_outline: Option<Finding>,
    ) -> Result<Option<Finding>, Cause> {
        let in_outline = in_outline.map(|finding| Finding {
            is_in_outline: finding.pixels.is_change(),
            ..finding
        });
        let Some(in_colors) = self.color_finding(drawers, change, location)? else {
            return Ok(in_outline);
        };
        Ok(Some(match in_outline {
            Some(found) if found.pixels.worst_pixel() > in_colors.pixels.worst_pixel() => Finding {
                is_recolored: in_colors.is_recolored,
                ..found
            },
            found => Finding {
                advance: found.and_then(|found| found.advance),
                ..in_colors
            },
        }))
    }

    fn color_finding(
        &self,
        drawers: &mut Drawers<'_>,
        change: &Change,
        location: usize,
    ) -> Result<Option<Finding>, Cause> {
        let (entries, items) = (self.entries(change), [change.old, change.new]);
        let has_colors =
            entries.map(|entry| entry.shapes.iter().any(|shape| shape.colors.drawing != 0));
        if has_colors == [false; 2] {
            return Ok(None);
        }
        let mut finding = Finding {
            location,
            ..Finding::default()
        };
        let mut colors = |side: usize| match self.place(location, side) {
            _ if !has_colors[side] => Ok(Some(Colors::default())),
            Place::Listed(location) => Ok(Some(entries[side].shapes[location].colors)),
            Place::At(position) => drawers[side].colors(items[side], position),
        };
        let (Some(old), Some(new)) = (colors(0)?, colors(1)?) else {
            finding.is_unrecorded = entries[0].anatomy.masters != entries[1].anatomy.masters;
            return Ok(finding.is_unrecorded.then_some(finding));
        };
        finding.is_recolored = old.inks != new.inks;
        for size in (0..self.settings.font_sizes.len()).filter(|_| old.drawing != new.drawing) {
            let mut draw = |side: usize| match has_colors[side] {
                true => drawers[side].picture(items[side], self.place(location, side), size),
                false => drawers[side]
                    .bitmap(items[side], self.place(location, side), size)
                    .map(Some),
            };
            let (Some(before), Some(after)) = (draw(0)?, draw(1)?) else {
                return Ok(Some(Finding {
                    is_unrecorded: true,
                    ..finding
                }));
            };
            let here = Finding {
                size,
                pixels: compare::bitmaps(&before, &after, self.settings.threshold),
                ..finding
            };
            if here.by_severity(&finding).is_gt() {
                finding = here;
            }
        }
        let is_redrawn = finding.pixels.is_change() && !self.tolerates_pixels(&finding);
        Ok((finding.is_recolored || is_redrawn).then_some(finding))
    }
}
