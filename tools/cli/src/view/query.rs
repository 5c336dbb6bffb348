//! The parameters of a request, each checked against a bound.

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow, ensure};
use arcglyph::text::{Direction, LayoutOptions};
use arcglyph::{Font, GlyphId, PixelsPerEm, RenderOptions};
use clap::ValueEnum;
use serde::Deserialize;

use crate::args::{Hinting, PixelMode, parse_variations};
use arcglyph_proof::drawing::{Layer, Theme};
use arcglyph_proof::sample::language_of_tag;

const MAX_TEXT_LENGTH: usize = 2000;
pub(super) const MAX_GLYPHS_IN_A_ROW: usize = 64;
/// The longest side of a picture, in screen pixels.
const MAX_SIDE: f64 = 8192.0;
/// The most screen pixels in a picture.
pub(super) const MAX_AREA: f64 = 32e6;

/// What can be measured in a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Subject {
    Slight,
    Findings,
}

/// Every route reads the parameters that it needs from this one set.
#[derive(Debug, Deserialize)]
#[serde(default)]
pub(super) struct Query {
    /// Hold the request until the revision is no longer this.
    pub after: Option<u64>,
    /// Which of the fonts, from 0.
    pub font: usize,
    variations: String,
    mode: PixelMode,
    hinting: Hinting,
    /// The palette of colour glyphs, and whether to leave their colours out.
    palette: u16,
    plain: bool,
    pub theme: Theme,
    /// Pixels per em.
    pub size: f32,
    pub text: String,
    pub features: String,
    script: String,
    language: String,
    direction: String,
    /// Spares the work of measuring anything else.
    only: Option<Subject>,
    /// Whether to show the outline from before the last save.
    pub ghost: bool,
    pub id: u16,
    ids: String,
    /// The first glyph of a survey.
    pub from: u16,
    pub cell: u32,
    /// Screen pixels for text; CSS pixels for a drawing, with `density` screen pixels to each.
    pub width: f64,
    pub height: f64,
    pub density: f64,
    layers: Option<String>,
    pub comb: f64,
    pub exaggerate: f64,
    pub zoom: f64,
    pub x: f64,
    pub y: f64,
}

impl Default for Query {
    fn default() -> Self {
        Self {
            after: None,
            font: 0,
            script: String::new(),
            language: String::new(),
            direction: String::new(),
            only: None,
            ghost: false,
            variations: String::new(),
            mode: PixelMode::Grey,
            hinting: Hinting::None,
            palette: 0,
            plain: false,
            theme: Theme::Light,
            size: 16.0,
            text: String::new(),
            features: String::new(),
            id: 0,
            ids: String::new(),
            from: 0,
            cell: 88,
            width: 800.0,
            height: 600.0,
            density: 1.0,
            layers: None,
            comb: 1.0,
            exaggerate: 1.0,
            zoom: 1.0,
            x: 0.0,
            y: 0.0,
        }
    }
}

impl Query {
    pub fn parse(text: &str) -> Result<Self> {
        let query: Self = serde_urlencoded::from_str(text)?;
        let bounds: [(&str, f64, RangeInclusive<f64>); 11] = [
            (
                "the length of the text",
                query.text.chars().count() as f64,
                0.0..=MAX_TEXT_LENGTH as f64,
            ),
            ("size", query.size.into(), 1.0..=2000.0),
            ("cell", query.cell.into(), 8.0..=2000.0),
            ("width", query.width, 16.0..=MAX_SIDE),
            ("height", query.height, 16.0..=MAX_SIDE),
            ("density", query.density, 0.2..=10.0),
            ("comb", query.comb, 0.0..=100.0),
            ("exaggerate", query.exaggerate, 0.1..=100.0),
            ("zoom", query.zoom, 0.1..=64.0),
            ("x", query.x, -1e6..=1e6),
            ("y", query.y, -1e6..=1e6),
        ];
        for (name, value, range) in bounds {
            ensure!(
                range.contains(&value),
                "{name} must be from {} to {}",
                range.start(),
                range.end()
            );
        }
        Ok(query)
    }

    /// The font at the location asked for. Values are clamped to their axes in silence, as a save
    /// may have narrowed one under the slider.
    pub fn located<'a>(&self, font: &Font<'a>) -> Result<Font<'a>> {
        if self.variations.is_empty() {
            return Ok(font.clone());
        }
        let variations = parse_variations(&self.variations).map_err(|cause| anyhow!(cause))?;
        let values: Vec<_> = variations
            .iter()
            .map(|(tag, value)| (tag.as_str(), *value))
            .collect();
        Ok(font.at_location(&values)?)
    }

    pub fn wants(&self, subject: Subject) -> bool {
        self.only.is_none_or(|only| only == subject)
    }

    pub fn direction(&self) -> Result<Option<Direction>> {
        Ok((!self.direction.is_empty())
            .then(|| self.direction.parse())
            .transpose()?)
    }

    /// A language in capitals is OpenType's tag for it, as fonts and their designers have it.
    pub fn shaping(&self, size: PixelsPerEm) -> Result<LayoutOptions> {
        let mut options = LayoutOptions::new(size).with_features(&*self.features);
        if !self.script.is_empty() {
            options = options.with_script(&*self.script);
        }
        options = match self.language.trim() {
            "" => options,
            tag if tag.len() >= 3 && tag.bytes().all(|byte| byte.is_ascii_uppercase()) => {
                options.with_language(language_of_tag(tag))
            }
            language => options.with_language(language),
        };
        Ok(self
            .direction()?
            .into_iter()
            .fold(options, LayoutOptions::with_direction))
    }

    pub fn rendering(&self, fonts: &[Font], size: PixelsPerEm) -> RenderOptions {
        let options = RenderOptions::new(size)
            .with_mode(self.mode.into())
            .with_hinting(self.hinting.into());
        self.theme
            .paint()
            .in_color(options, if self.plain { &[] } else { fonts }, self.palette)
    }

    pub fn glyphs(&self) -> Result<Vec<GlyphId>> {
        let glyphs = self.ids.split(',').map(|id| id.parse().map(GlyphId));
        let glyphs: Vec<_> = glyphs
            .collect::<Result<_, _>>()
            .map_err(|_| anyhow!("ids must be glyph ids with commas between"))?;
        ensure!(
            glyphs.len() <= MAX_GLYPHS_IN_A_ROW,
            "ids must list at most {MAX_GLYPHS_IN_A_ROW} glyphs"
        );
        Ok(glyphs)
    }

    pub fn layers(&self) -> Result<Vec<Layer>> {
        let Some(names) = &self.layers else {
            return Ok(Layer::USUAL.to_vec());
        };
        let layer =
            |name| Layer::from_str(name, false).map_err(|_| anyhow!("there is no layer {name}"));
        names.split_terminator(',').map(layer).collect()
    }
}

pub(super) fn check_area(width: f64, height: f64) -> Result<()> {
    ensure!(
        width * height <= MAX_AREA,
        "a picture must have at most {MAX_AREA} pixels"
    );
    Ok(())
}
