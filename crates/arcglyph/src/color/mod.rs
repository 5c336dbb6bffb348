//! Paints colour and bitmap glyphs. Each shape goes through arcs and coverage as a plain glyph does,
//! and the coverage then lets a brush onto a layer of premultiplied 8-bit RGBA.
//!
//! Everything here is in pixels with y down. Colours are mixed in sRGB, as browsers mix them.

mod blend;
mod collage;
mod compositor;
mod gradient;
mod layer;
mod mask;
mod pixels;
mod resample;

pub(crate) use collage::Collage;
pub(crate) use compositor::Compositor;
