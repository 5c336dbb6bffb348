//! Keyword arguments, as the library's options. Their values are spelled as the program's are.

use std::cell::RefCell;

use arcglyph::internal::wording::printable;
use arcglyph::{PixelsPerEm, Rasterizer, RenderOptions};
use arcglyph_cli::shared::{Hinting, PixelMode, Quality};
use arcglyph_proof::Color;
use clap::ValueEnum;
use pyo3::prelude::*;

use crate::calls::OptionError;

/// Size, mode, hinting, quality, colour and palette.
#[derive(FromPyObject)]
pub struct Rendering(f32, Option<String>, String, String, String, u16);

impl Rendering {
    /// The options, and whether their mode is still to be chosen by the glyphs.
    pub fn options(&self) -> PyResult<(RenderOptions, bool)> {
        let Self(size, mode, hinting, quality, color, palette) = self;
        let color: Color = color
            .parse()
            .map_err(|cause| OptionError::new_err(printable(&format!("color: {cause}"))))?;
        let options = RenderOptions::new(PixelsPerEm(*size))
            .with_mode(choice::<PixelMode>("mode", mode.as_deref().unwrap_or("grey"))?.into())
            .with_hinting(choice::<Hinting>("hinting", hinting)?.into())
            .with_quality(choice::<Quality>("quality", quality)?.into())
            .with_foreground(color.into())
            .with_palette(*palette);
        Ok((options, mode.is_none()))
    }
}

fn choice<T: ValueEnum>(setting: &str, value: &str) -> PyResult<T> {
    T::from_str(value, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names = Vec::from_iter(values.map(|value| value.get_name().to_owned())).join(", ");
        OptionError::new_err(format!(
            "{value:?} is not a valid {setting}: expected one of {names}"
        ))
    })
}

/// Lends the calling thread's rasterizer.
pub fn with_rasterizer<T>(work: impl FnOnce(&mut Rasterizer) -> T) -> T {
    thread_local!(static RASTERIZER: RefCell<Rasterizer> = RefCell::default());
    RASTERIZER.with_borrow_mut(work)
}
