//! Advances in whole pixels.

use std::collections::HashMap;

use crate::font::{OutlineScratch, hinted_advance};
use crate::outline::HintRequest;
use crate::{Font, FontUnits, GlyphId};

/// An advance is known only once its glyph has been hinted, so each is kept for the rest of the text.
pub(super) struct HintedAdvances {
    request: HintRequest,
    known: HashMap<GlyphId, FontUnits>,
    scratch: OutlineScratch,
}

impl HintedAdvances {
    pub fn new(request: HintRequest) -> Self {
        Self {
            request,
            known: HashMap::new(),
            scratch: OutlineScratch::default(),
        }
    }

    pub fn get(&mut self, font: &Font<'_>, glyph: GlyphId) -> FontUnits {
        *self.known.entry(glyph).or_insert_with(|| {
            let (size, em) = (self.request.size, font.units_per_em());
            // A picture has no hints, and a broken glyph is reported when it is drawn.
            let advance = hinted_advance(font, glyph, self.request, &mut self.scratch)
                .unwrap_or_else(|_| font.advance(glyph).to_pixels(size, em));
            FontUnits(advance.round().0 as f32 * f32::from(em) / size.0)
        })
    }
}
