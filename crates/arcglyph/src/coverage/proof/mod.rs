//! Proves, from its few curves, that an outline is *simple*: that its winding is 0 outside the fill,
//! and either 1 everywhere inside it or −1. Summing areas is then right, and no chord need be tested.
//!
//! 1. No curve may have a loop.
//! 2. Curves that join must lie on the two sides of a line through their joint.
//! 3. Any other two whose boxes meet must lie on the two sides of some line. Where none is found, both
//!    are halved and tried again.
//! 4. Each contour must run against the one around it.
//!
//! Every test is passed only by a true comparison. A failure proves nothing: the outline then goes to
//! `overlap/`, which decides exactly.

mod nearby;
mod nesting;
mod separation;
mod survey;
#[cfg(test)]
mod tests;

use arcglyph_font::internal::Segments;
use fearless_simd::prelude::*;

use self::nearby::Meetings;
use self::separation::Separator;
use self::survey::Survey;

/// Every box is compared with every other, so a longer outline is left to `overlap/`.
const MOST_LINKS: usize = 2048;

/// The scratch memory of proving.
#[derive(Debug, Default)]
pub(crate) struct Prover {
    survey: Survey,
    meetings: Meetings,
    separator: Separator,
}

impl Prover {
    /// Whether `segments`, which must not be empty, are proved to be simple.
    #[inline(always)]
    pub fn is_simple<S: Simd>(&mut self, simd: S, segments: &Segments) -> bool {
        let Self {
            survey,
            meetings,
            separator,
        } = self;
        if segments.len() > MOST_LINKS || !survey.take(simd, segments) {
            return false;
        }
        let pairs = meetings.find(simd, survey);
        separator.parts_all(simd, survey, pairs) && nesting::is_sound(simd, survey)
    }
}
