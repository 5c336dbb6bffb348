//! Remembers which glyphs have no overlaps, in two bits for each.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::Font;
use crate::GlyphId;
use crate::sync::OnceLock;

const GLYPHS_PER_BYTE: usize = 4;
const IS_KNOWN: u8 = 1;
const IS_SIMPLE: u8 = 2;

/// The bits of all glyphs at one location. They take no memory until one is drawn.
#[derive(Default)]
pub(super) struct OverlapMemos(OnceLock<Box<[AtomicU8]>>);

/// What is known of whether one glyph's unhinted outline is *simple*: free of crossings, and with every
/// contour in the right direction. That holds at any size, under any transform.
#[derive(Clone, Copy, Debug)]
pub struct OverlapMemo<'a> {
    byte: &'a AtomicU8,
    shift: usize,
}

impl OverlapMemo<'_> {
    /// Whether the outline is simple. `prove` is called if that is not yet known.
    #[inline]
    pub fn get_or_prove(self, prove: impl FnOnce() -> bool) -> bool {
        let bits = self.byte.load(Relaxed) >> self.shift;
        if bits & IS_KNOWN != 0 {
            return bits & IS_SIMPLE != 0;
        }
        let is_simple = prove();
        let bits = IS_KNOWN | (u8::from(is_simple) * IS_SIMPLE);
        self.byte.fetch_or(bits << self.shift, Relaxed);
        is_simple
    }
}

impl Font<'_> {
    /// Nothing is remembered of an [`OutlineSource`](crate::OutlineSource), which may change, or of an effect.
    #[doc(hidden)]
    #[inline]
    pub fn overlap_memo(&self, glyph: GlyphId) -> Option<OverlapMemo<'_>> {
        if !self.has_stored_outlines() {
            return None;
        }
        let bytes = self.location.overlap_memos.0.get_or_init(|| {
            let len = usize::from(self.glyph_count()).div_ceil(GLYPHS_PER_BYTE);
            (0..len).map(|_| AtomicU8::new(0)).collect()
        });
        let index = usize::from(glyph.0);
        Some(OverlapMemo {
            byte: bytes.get(index / GLYPHS_PER_BYTE)?,
            shift: 2 * (index % GLYPHS_PER_BYTE),
        })
    }
}
