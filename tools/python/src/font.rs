//! A font or a source at one location.

use std::path::PathBuf;

use anyhow::Result;
use arcglyph::inspect::InspectOptions;
use arcglyph::internal::or_blank;
use arcglyph::text::layout_with_fallback;
use arcglyph::{FontUnits, GlyphId, Pixels};
use arcglyph_cli::shared::{
    Access, FindingArgs, FontFile, LoadedFont, in_color_for, spaced_for, warning,
};
use arcglyph_diff::{Location, Shaping};
use arcglyph_proof::Catalog;
use arcglyph_proof::review::{Reviewer, Scope};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::bitmap::Bitmap;
use crate::calls::{FontError, detached, detached_or, on_all_cores};
use crate::options::{Rendering, with_rasterizer};
use crate::outline::Outline;

#[derive(Debug)]
#[pyclass(module = "arcglyph._native", frozen)]
pub struct Font {
    pub loaded: LoadedFont,
    /// Whether a location was asked for, to which findings and comparisons then keep.
    pub location: Option<Location>,
}

/// A glyph's id, or its name, or failing that its character.
#[derive(FromPyObject)]
enum Glyph {
    Id(i64),
    Name(String),
}

/// Features, script, language and direction.
#[derive(FromPyObject)]
pub struct Rules(String, Option<String>, Option<String>, Option<String>);

impl Rules {
    fn shaping(self) -> Result<Shaping> {
        let Self(features, script, language, direction) = self;
        let direction = direction.map(|direction| direction.parse()).transpose()?;
        let shaping = Shaping::default().with_features(features);
        let shaping = script.into_iter().fold(shaping, Shaping::with_script);
        let shaping = language.into_iter().fold(shaping, Shaping::with_language);
        Ok(direction.into_iter().fold(shaping, Shaping::with_direction))
    }
}

impl Font {
    fn font(&self) -> &arcglyph::Font<'static> {
        &self.loaded.font
    }

    fn glyph(&self, glyph: &Glyph) -> Result<GlyphId> {
        let font = self.font();
        Ok(match glyph {
            Glyph::Id(id) => match u16::try_from(*id) {
                Ok(id) => font.check_glyph(GlyphId(id))?,
                Err(_) => Err(arcglyph::internal::invalid_setting(
                    "glyph id",
                    id,
                    "from 0 to 65535",
                ))?,
            },
            Glyph::Name(name) => font.glyph_named(name).or_else(|error| {
                name.parse()
                    .ok()
                    .and_then(|character| font.glyph_for(character))
                    .ok_or(error)
            })?,
        })
    }
}

#[pymethods]
impl Font {
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, index: Option<u32>) -> PyResult<Self> {
        let open = || FontFile::read(&path, Access::PrivateCopy)?.face(index);
        let loaded = detached_or(py, FontError::new_err, open)?;
        Ok(Self {
            loaded,
            location: None,
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: PyBackedBytes, index: Option<u32>) -> PyResult<Self> {
        let font = detached(py, || {
            Ok(arcglyph::Font::from_owned(bytes, index.unwrap_or(0))?)
        })?;
        let label = arcglyph_proof::full_name(&font);
        let loaded = LoadedFont {
            font,
            label,
            path: None,
        };
        Ok(Self {
            loaded,
            location: None,
        })
    }

    fn at(
        &self,
        py: Python<'_>,
        instance: Option<String>,
        axes: Vec<(String, f32)>,
    ) -> PyResult<Self> {
        let step = instance
            .into_iter()
            .fold(Location::default(), Location::with_instance);
        let step = axes
            .into_iter()
            .fold(step, |step, (tag, value)| step.with_axis(tag, value));
        let font = detached(py, || Ok(step.apply(self.font(), warning)?))?;
        let axes = font.location().into_iter();
        let location = axes.fold(Location::default(), |location, (tag, value)| {
            location.with_axis(tag, value)
        });
        Ok(Self {
            loaded: LoadedFont {
                font,
                ..self.loaded.clone()
            },
            location: Some(location),
        })
    }

    fn names(&self) -> (String, String) {
        (self.font().family_name(), self.font().style_name())
    }

    fn units_per_em(&self) -> u16 {
        self.font().units_per_em()
    }

    fn glyph_names(&self) -> Vec<Option<&str>> {
        self.font()
            .glyph_ids()
            .map(|glyph| self.font().glyph_name(glyph))
            .collect()
    }

    fn axes(&self) -> Vec<(&str, &str, f32, f32, f32)> {
        let axes = self.font().axes().iter();
        axes.map(|axis| {
            (
                axis.tag(),
                axis.name(),
                *axis.range().start(),
                axis.default_value(),
                *axis.range().end(),
            )
        })
        .collect()
    }

    fn instances(&self) -> Vec<&str> {
        self.font()
            .instances()
            .iter()
            .map(|instance| instance.name())
            .collect()
    }

    fn location(&self) -> Vec<(&str, f32)> {
        self.font().location()
    }

    fn advance(&self, py: Python<'_>, glyph: Glyph) -> PyResult<f32> {
        detached(py, || Ok(self.font().advance(self.glyph(&glyph)?).0))
    }

    fn outline(&self, py: Python<'_>, glyph: Glyph) -> PyResult<Outline> {
        let path = detached(py, || {
            Ok(or_blank(self.font().outline(self.glyph(&glyph)?))?)
        })?;
        Ok(Outline {
            path,
            em: self.units_per_em().into(),
        })
    }

    fn render_glyph(&self, py: Python<'_>, glyph: Glyph, rendering: Rendering) -> PyResult<Bitmap> {
        let (mut options, is_open) = rendering.options()?;
        detached(py, || {
            let glyph = self.glyph(&glyph)?;
            if is_open {
                options = in_color_for(options, [(self.font(), glyph)]);
            }
            Ok(
                with_rasterizer(|rasterizer| rasterizer.render(self.font(), glyph, &options))?
                    .into(),
            )
        })
    }

    fn render(
        &self,
        py: Python<'_>,
        text: &str,
        rendering: Rendering,
        rules: Rules,
        width: Option<f64>,
        fallback: Vec<Bound<'_, Self>>,
    ) -> PyResult<Bitmap> {
        let (mut options, is_open) = rendering.options()?;
        let fonts = [self].into_iter().chain(fallback.iter().map(Bound::get));
        let fonts = Vec::from_iter(fonts.map(|font| font.font().clone()));
        detached(py, || {
            let (shaping, label) = (rules.shaping()?, &self.loaded.label);
            let mut layout = spaced_for(shaping.layout_options(options.size())?, &options);
            if let Some(width) = width {
                layout = layout.with_width(Pixels(width));
            }
            let text = layout_with_fallback(&fonts, text, &layout)?;
            let warnings = [
                Shaping::missing_characters_warning(label, text.missing_characters()),
                shaping.absent_features_warning(label, self.font()),
            ];
            warnings.into_iter().flatten().for_each(warning);
            if is_open {
                let glyphs = text.glyphs().iter();
                let glyphs =
                    glyphs.map(|glyph| (&fonts[usize::from(glyph.font_index())], glyph.id()));
                options = in_color_for(options, glyphs);
            }
            Ok(with_rasterizer(|rasterizer| {
                rasterizer.render_text(&fonts, text.glyphs(), &options)
            })?
            .into())
        })
    }

    /// Each glyph's name with a finding, as JSON.
    fn findings(&self, py: Python<'_>, glyphs: Option<Vec<Glyph>>) -> PyResult<String> {
        on_all_cores(py, || {
            let (font, catalog) = (self.font(), Catalog::new(self.font()));
            let scope = if self.location.is_some() {
                Scope::Here
            } else {
                Scope::Everywhere
            };
            let options = InspectOptions::new(FontUnits(font.units_per_em().into()));
            let criteria =
                FindingArgs::default().criteria(options, scope, self.loaded.path.as_deref())?;
            let reviewer = Reviewer::new(&catalog, &criteria);
            let glyphs = match glyphs {
                Some(glyphs) => glyphs
                    .iter()
                    .map(|glyph| self.glyph(glyph))
                    .collect::<Result<_>>()?,
                None => reviewer
                    .with_hidden_parts(&arcglyph_diff::GlyphSelection::all().pick(font, warning)?),
            };
            let review = reviewer.review(&glyphs, &|| {});
            for (glyph, error) in &review.broken {
                warning(arcglyph::internal::wording::explain(font, *glyph, error));
            }
            let findings = review
                .ranked(false)
                .into_iter()
                .map(|(glyph, finding)| (catalog.label(glyph), finding));
            Ok(serde_json::to_string(&Vec::from_iter(findings))?)
        })
    }
}
