//! Glyphs that a whole-font command had to leave out.

use arcglyph::internal::wording::{explain, printable};
use arcglyph::{Error, Font, GlyphId};
use serde::Serialize;

use crate::message;
use crate::status::Status;
use arcglyph::internal::wording::counted;

/// The most that are explained one by one. A colour font may have thousands, all alike.
const MOST_EXPLAINED: usize = 50;

/// Collects broken glyphs so that the rest can be done. In JSON it is a list of ids and errors.
#[derive(Debug, Default, Serialize)]
pub struct BrokenGlyphs(Vec<BrokenGlyph>);

#[derive(Debug, Serialize)]
struct BrokenGlyph {
    id: u16,
    error: String,
}

impl BrokenGlyphs {
    /// The glyphs of `font` that failed with these errors.
    pub fn of(font: &Font<'_>, errors: impl IntoIterator<Item = (GlyphId, Error)>) -> Self {
        let explained = |(glyph, error): (GlyphId, Error)| BrokenGlyph {
            id: glyph.0,
            error: explain(font, glyph, &error),
        };
        Self(errors.into_iter().map(explained).collect())
    }

    /// The result's value; or else notes the glyph as broken.
    pub fn pass<T>(
        &mut self,
        font: &Font<'_>,
        glyph: GlyphId,
        result: Result<T, Error>,
    ) -> Option<T> {
        result
            .map_err(|error| self.0.extend(Self::of(font, [(glyph, error)]).0))
            .ok()
    }

    /// Names the glyphs of the font called `label`, and gives the exit status that they call for.
    pub fn report(&self, label: &str) -> Status {
        report_faults(
            self.0
                .iter()
                .map(|glyph| format!("{label}: {}", glyph.error)),
        )
    }
}

/// Prints why glyphs were left out, and gives the exit status that they call for.
pub fn report_faults(faults: impl ExactSizeIterator<Item = impl AsRef<str>>) -> Status {
    let total = faults.len();
    if total == 0 {
        return Status::Done;
    }
    for fault in faults.take(MOST_EXPLAINED) {
        message::error(printable(fault.as_ref()));
    }
    let unnamed = if total > MOST_EXPLAINED {
        format!(" (the first {MOST_EXPLAINED} are above)")
    } else {
        String::new()
    };
    message::note(format_args!(
        "Left out {}{unnamed}; the rest are done.",
        counted(total, "glyph")
    ));
    Status::Failed
}
