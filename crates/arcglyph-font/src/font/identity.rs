//! Tells fonts apart, for the keys of a cache.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Font;
use crate::units::comparable_bits;

/// Stands for a font at its location, in the key of a cache: see [`Font::id`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FontId {
    serial: Serial,
    /// A hash of the location and of any effect. It is too wide for two to meet by chance.
    style: u128,
}

/// A number that is given out once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Serial(usize);

impl Serial {
    pub fn next() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

impl Font<'_> {
    /// What tells this font from any that may draw differently, within one run of the program.
    ///
    /// Clones share it, and so do fonts that come from one opening and are at one location, however they
    /// got there. Opening a file again, or [`with_outlines`](Self::with_outlines), gives a new one.
    ///
    /// ```
    /// use arcglyph_font::Font;
    ///
    /// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
    /// assert_eq!(font.id(), font.clone().id());
    /// assert_ne!(font.id(), Font::from_slice(dejavu::sans::bold(), 0)?.id());
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    pub fn id(&self) -> FontId {
        // FNV-1a of 128 bits.
        const PRIME: u128 = 1 << 88 | 0x13b;
        let mut style = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
        let mut add = |word: u64| {
            for byte in word.to_le_bytes() {
                style = PRIME.wrapping_mul(style ^ u128::from(byte));
            }
        };
        // Tables are read at normalized coordinates, and an outline source is asked in the user's.
        if self.outline_source.is_some() {
            let values = self.axis_values().iter();
            values.for_each(|&value| add(comparable_bits(value)));
        } else {
            let coords = self.variation().coords.iter();
            coords.for_each(|coord| add(coord.to_bits() as u64));
        }
        self.effect
            .iter()
            .flat_map(|effect| effect.key())
            .for_each(add);
        FontId {
            serial: self.serial,
            style,
        }
    }
}
