//! Which of a colour font's palettes.

use anyhow::{Result, bail};
use arcglyph::Font;
use clap::Args;

#[derive(Args, Clone, Copy, Debug, Default)]
pub struct PaletteArgs {
    /// Which palette colour glyphs are drawn in; `info` lists them
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Font")]
    font_palette: u16,
}

impl PaletteArgs {
    /// The palette's index, if one of the fonts has it.
    pub fn index_in(self, fonts: &[Font<'_>]) -> Result<u16> {
        let index = self.font_palette;
        let count = || {
            fonts
                .iter()
                .map(|font| font.palettes().len())
                .max()
                .unwrap_or(0)
        };
        match (index > 0).then(count) {
            Some(0) => bail!("there is no palette {index}: the font has no palettes"),
            Some(1) => bail!("there is no palette {index}; the font has only palette 0"),
            Some(count) if count <= index.into() => {
                bail!(
                    "there is no palette {index}; the font has palettes 0 to {}",
                    count - 1
                )
            }
            _ => Ok(index),
        }
    }
}
