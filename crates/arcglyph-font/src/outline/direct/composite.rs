//! Lists the simple glyphs that a TrueType glyph is made of, in one walk.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#composite-glyph-description>.

use alloc::vec::Vec;
use core::ops::Range;

use read_fonts::tables::glyf::CompositeGlyphFlags as Flags;
use read_fonts::tables::loca::Loca;
use read_fonts::types;

use crate::GlyphId;
use crate::basics::Basics;

/// Far below the limits, and far above what fonts have.
const MOST_COMPONENTS: usize = 15;

/// The number of contours, and the box.
pub(super) const HEADER_LENGTH: usize = 10;

/// The tables that place a glyph's points.
pub(in crate::outline) struct GlyphTable<'a> {
    pub glyf: &'a [u8],
    pub loca: &'a Loca<'a>,
    pub basics: &'a Basics<'a>,
}

/// A simple glyph within the whole.
#[derive(Debug)]
pub(super) struct Part {
    /// Its bytes in `glyf`.
    pub bytes: Range<usize>,
    /// What places it, in the order of [`Affine::new`](arcglyph_core::Affine::new).
    pub map: [f32; 6],
}

impl GlyphTable<'_> {
    #[inline]
    pub(super) fn list_parts(&self, glyph: GlyphId, parts: &mut Vec<Part>) -> Option<()> {
        parts.clear();
        let (map, mut components) = ([1.0, 0.0, 0.0, 1.0, 0.0, 0.0], 0);
        let (owner, x_min) = self.visit(glyph.0, map, &mut components, parts)?;
        // The origin lies the left side bearing before `xMin`.
        let bearing = self.basics.left_bearing(GlyphId(owner));
        for part in parts {
            part.map[4] += f32::from(bearing) - f32::from(x_min);
        }
        Some(())
    }

    /// Returns the glyph whose metrics this one has, and that glyph's `xMin`.
    fn visit(
        &self,
        glyph: u16,
        map: [f32; 6],
        components: &mut usize,
        parts: &mut Vec<Part>,
    ) -> Option<(u16, i16)> {
        let offset = |index: usize| Some(self.loca.get_raw(index)? as usize);
        let bytes = offset(glyph.into())?..offset(usize::from(glyph) + 1)?;
        let mut data = self.glyf.get(bytes.clone())?;
        if data.is_empty() {
            return Some((glyph, 0));
        }
        let [contours, x_min, ..] = words::<{ HEADER_LENGTH / 2 }>(&mut data)?;
        let mut metrics = (glyph, x_min);
        if contours >= 0 {
            parts.push(Part { bytes, map });
            return Some(metrics);
        }
        loop {
            let [flags, component] = words(&mut data)?;
            let flags = Flags::from_bits_truncate(flags as u16);
            *components += 1;
            if *components > MOST_COMPONENTS || flags.contains(Flags::GID_IS_24_BIT) {
                return None;
            }
            let inner = within(map, placement(flags, &mut data)?);
            let its_metrics = self.visit(component as u16, inner, components, parts)?;
            if flags.contains(Flags::USE_MY_METRICS) {
                metrics = its_metrics;
            }
            if !flags.contains(Flags::MORE_COMPONENTS) {
                return Some(metrics);
            }
        }
    }
}

/// Reads a component's offset and matrix, unless it is placed by points or its offset is scaled.
#[inline(always)]
fn placement(flags: Flags, data: &mut &[u8]) -> Option<[f32; 6]> {
    if !flags.contains(Flags::ARGS_ARE_XY_VALUES) {
        return None;
    }
    let [x, y] = match flags.contains(Flags::ARG_1_AND_2_ARE_WORDS) {
        true => words(data)?.map(f32::from),
        false => words::<1>(data)?[0]
            .to_be_bytes()
            .map(|byte| f32::from(byte as i8)),
    };
    let [a, b, c, d] = if flags.contains(Flags::WE_HAVE_A_SCALE) {
        words(data).map(|[scale]| [scale, 0, 0, scale])?
    } else if flags.contains(Flags::WE_HAVE_AN_X_AND_Y_SCALE) {
        words(data).map(|[across, up]| [across, 0, 0, up])?
    } else if flags.contains(Flags::WE_HAVE_A_TWO_BY_TWO) {
        words(data)?
    } else {
        return Some([1.0, 0.0, 0.0, 1.0, x, y]);
    };
    let [a, b, c, d] = [a, b, c, d].map(|bits| types::F2Dot14::from_bits(bits).to_f32());
    (!flags.contains(Flags::SCALED_COMPONENT_OFFSET)).then_some([a, b, c, d, x, y])
}

/// The map that applies `inner` and then `outer`.
#[inline(always)]
fn within([a, b, c, d, e, f]: [f32; 6], inner: [f32; 6]) -> [f32; 6] {
    let step = |at: usize| {
        let (x, y) = (inner[at], inner[at + 1]);
        (a * x + c * y, b * x + d * y)
    };
    let (across, up, offset) = (step(0), step(2), step(4));
    [across.0, across.1, up.0, up.1, offset.0 + e, offset.1 + f]
}

/// Takes `N` 16-bit numbers off the front of `data`.
#[inline(always)]
fn words<const N: usize>(data: &mut &[u8]) -> Option<[i16; N]> {
    let (taken, mut words) = (data.split_off(..2 * N)?, [0; N]);
    for (word, &bytes) in words.iter_mut().zip(taken.as_chunks().0) {
        *word = i16::from_be_bytes(bytes);
    }
    Some(words)
}
