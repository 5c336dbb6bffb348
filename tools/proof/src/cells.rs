//! Where a glyph sits in a square cell of a grid.

use arcglyph::geometry::{Point, Rect};
use arcglyph::{Font, GlyphId, PixelsPerEm};

/// The em's share of the cell's side.
const EM_SHARE: f64 = 0.58;
/// How far down the cell the baseline is.
pub(crate) const BASELINE_SHARE: f64 = 0.72;
/// The share of the side that is kept clear along each edge.
const CLEAR_SHARE: f64 = 0.03;

/// The size of a grid's cells, and of the glyphs in them.
#[derive(Clone, Copy, Debug)]
pub struct CellLayout {
    /// In whole pixels.
    pub(crate) side: f64,
    /// The size of a glyph that fits its cell.
    pub size: PixelsPerEm,
}

/// A glyph's size, and its origin in whole pixels from the cell's top left corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub size: PixelsPerEm,
    pub x: f64,
    pub y: f64,
}

impl CellLayout {
    /// Cells of this many pixels, with glyphs to suit.
    pub fn with_side(side: u32) -> Self {
        let side = f64::from(side);
        Self {
            side,
            size: PixelsPerEm((side * EM_SHARE).round() as f32),
        }
    }

    /// Cells that suit this size, and are at least `least_side` wide.
    pub fn around(size: PixelsPerEm, least_side: f64) -> Self {
        Self {
            side: (f64::from(size.0) / EM_SHARE).max(least_side).round(),
            size,
        }
    }

    /// Centres the glyph on the common baseline. One that would leave the cell is moved back in,
    /// and made smaller if it must be.
    pub(crate) fn place(&self, font: &Font, glyph: GlyphId, ink: Option<Rect>) -> Place {
        let advance = f64::from(font.advance(glyph).0);
        let ink = ink.unwrap_or(Rect::default().including(Point::new(advance, 0.0)));
        let (em, clear) = (f64::from(font.units_per_em()), self.side * CLEAR_SHARE);
        let room = self.side - 2.0 * clear;
        let scale = (f64::from(self.size.0) / em).min(room / ink.width().max(ink.height()));
        let baseline = self.side / 2.0 + f64::from(self.size.0) * (BASELINE_SHARE - 0.5) / EM_SHARE;
        Place {
            size: PixelsPerEm((scale * em) as f32),
            x: (self.side / 2.0 - ink.min.midpoint(ink.max).x * scale).round(),
            y: baseline
                .max(clear + ink.max.y * scale)
                .min(self.side - clear + ink.min.y * scale)
                .round(),
        }
    }
}
