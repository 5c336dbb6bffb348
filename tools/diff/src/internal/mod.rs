//! What proofs and the live page learn of one font from the comparison's readers. It may change in
//! any release.

mod rules;

use arcglyph::internal::raw_tables;
use arcglyph::{Font, GlyphId};
use read_fonts::TableProvider;

pub use self::rules::{FeatureSamples, Rules};
use crate::anatomy;
pub use crate::anatomy::with_parts;
use crate::space::Space;

/// Where a compiled font's masters are.
#[derive(Debug)]
pub struct Masters(Space);

impl Masters {
    /// Reads the font's axes.
    pub fn of(font: &Font<'_>) -> Self {
        Self(Space::of(font))
    }

    /// The value on each axis for every master of these glyphs. The default comes first.
    pub fn locations(
        &self,
        font: &Font<'_>,
        glyphs: impl IntoIterator<Item = GlyphId>,
    ) -> Vec<Vec<f32>> {
        let parts = Vec::from_iter(glyphs.into_iter().flat_map(|glyph| with_parts(font, glyph)));
        let peaks = self.0.peaks(&anatomy::regions(font, &parts, &[]));
        peaks.iter().map(|peak| peak.on_axes(font)).collect()
    }
}

/// A key that puts a family's styles in the usual order: narrow before wide, light before heavy, and
/// each upright before its italic.
pub fn style_order(font: &Font<'_>) -> (String, [u16; 3]) {
    let classes = raw_tables(font).os2().map(|os2| {
        [
            os2.us_width_class(),
            os2.us_weight_class(),
            os2.fs_selection().bits() & 1,
        ]
    });
    (font.family_name(), classes.unwrap_or_default())
}
