//! What is compared, and how, with nothing left open. A store keeps these in its manifest.

use arcglyph::{PixelsPerEm, RenderOptions, compare};
use serde::{Deserialize, Serialize};

use crate::options::{GlyphSelection, Location, Shaping};

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Settings {
    pub font_sizes: Vec<f32>,
    pub quality: Quality,
    pub threshold: u8,
    /// In the new font's units.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub tolerance: f64,
    pub face_index: Option<u32>,
    /// With none, the whole design space.
    pub at: Vec<Location>,
    pub pick: GlyphSelection,
    pub shaping: Shaping,
    pub lines: Vec<String>,
    /// Whether to compare only what a store of format 1 holds, in the way of its time.
    #[serde(skip)]
    pub is_format_1: bool,
    /// Whether to compare outlines alone, for a store that was recorded without its font's colours.
    #[serde(skip)]
    pub ignores_colors: bool,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            font_sizes: vec![128.0],
            quality: Quality::Exact,
            threshold: compare::DEFAULT_THRESHOLD,
            tolerance: 0.0,
            is_format_1: false,
            ignores_colors: false,
            face_index: None,
            at: Vec::new(),
            pick: GlyphSelection::all(),
            shaping: Shaping::default(),
            lines: Vec::new(),
        }
    }
}

impl Settings {
    pub fn validate(&self) -> Result<(), arcglyph::Error> {
        if !(0.0..f64::INFINITY).contains(&self.tolerance) {
            return Err(arcglyph::internal::invalid_setting(
                "tolerance",
                self.tolerance,
                "zero or more font units",
            ));
        }
        self.font_sizes
            .iter()
            .try_for_each(|&size| PixelsPerEm(size).checked().map(drop))
    }

    pub fn render_options(&self, size: usize) -> RenderOptions {
        RenderOptions::new(PixelsPerEm(self.font_sizes[size])).with_quality(self.quality.into())
    }

    /// The first flag by which `other` would draw something else.
    pub fn first_difference(&self, other: &Self) -> Option<&'static str> {
        let flags = [
            ("--font-size", self.font_sizes != other.font_sizes),
            ("--quality", self.quality != other.quality),
            ("--variations, --instance or --at", self.at != other.at),
            ("--text-file", self.lines != other.lines),
            (
                "--features, --script, --language or --direction",
                self.shaping != other.shaping,
            ),
        ];
        flags
            .into_iter()
            .find_map(|(flag, differs)| differs.then_some(flag))
    }
}

/// The qualities that a manifest can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Quality {
    Draft,
    Normal,
    Exact,
}

impl Quality {
    /// The least change in a pixel that cannot come from the rasterizer, even if two versions of it
    /// err in opposite directions.
    pub fn threshold(self) -> u8 {
        let worst_pixel = match self {
            Self::Draft => 8,
            Self::Normal => 2,
            Self::Exact => 1,
        };
        compare::DEFAULT_THRESHOLD + 2 * (worst_pixel - 1)
    }
}

impl From<Quality> for arcglyph::Quality {
    fn from(quality: Quality) -> Self {
        match quality {
            Quality::Draft => Self::Draft,
            Quality::Normal => Self::Normal,
            Quality::Exact => Self::Exact,
        }
    }
}

impl From<arcglyph::Quality> for Quality {
    fn from(quality: arcglyph::Quality) -> Self {
        match quality {
            arcglyph::Quality::Draft => Self::Draft,
            arcglyph::Quality::Normal => Self::Normal,
            _ => Self::Exact,
        }
    }
}
