//! The fonts that stand in for what the main one lacks.

use std::path::PathBuf;

use anyhow::Result;
use arcglyph::Font;
use clap::Args;

use crate::fonts::{Access, FontFile};

#[derive(Args, Clone, Debug, Default)]
pub struct FallbackArgs {
    /// A font for the characters that the first lacks; repeat it for more, in order
    #[arg(long, value_name = "FONT", help_heading = "Font")]
    fallback: Vec<PathBuf>,
}

impl FallbackArgs {
    /// Each at its first face and its default location.
    pub fn load(&self, access: Access) -> Result<Vec<Font<'static>>> {
        let open = |name: &PathBuf| Ok(FontFile::read(name, access)?.face(None)?.font);
        self.fallback.iter().map(open).collect()
    }
}
