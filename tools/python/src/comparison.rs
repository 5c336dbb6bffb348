//! Two fonts compared, or a font and its snapshots.

use std::path::PathBuf;

use arcglyph::PixelsPerEm;
use arcglyph_cli::shared::{ReportForm, warning, write_file};
use arcglyph_diff::{Error, Event, GlyphSelection, Input, Options, Store};
use pyo3::prelude::*;

use crate::calls::{OptionError, detached, detached_or, on_all_cores};
use crate::font::Font;

/// Sizes, glyphs' names, lines of text, threshold and tolerance. Each may be left unsaid.
#[derive(FromPyObject)]
pub struct Settings(
    Option<Vec<f32>>,
    Option<Vec<String>>,
    Option<String>,
    Option<u8>,
    Option<f64>,
);

impl Settings {
    fn options(self, fonts: &[&Font]) -> Options {
        let Self(sizes, glyphs, text, threshold, tolerance) = self;
        let mut options = Options::new().on_event(|event| {
            if let Event::Warning(text) = event {
                warning(text);
            }
        });
        if let Some(sizes) = sizes {
            options = options.with_font_sizes(sizes.into_iter().map(PixelsPerEm));
        }
        if let Some(names) = glyphs {
            options = options.with_glyphs(GlyphSelection::all().with_names(&names));
        }
        if let Some(location) = fonts.iter().find_map(|font| font.location.clone()) {
            options = options.with_locations([location]);
        }
        let options = text
            .as_deref()
            .into_iter()
            .fold(options, Options::with_text);
        let options = threshold.into_iter().fold(options, Options::with_threshold);
        tolerance.into_iter().fold(options, Options::with_tolerance)
    }
}

fn input(font: &Font) -> Input<'static> {
    Input::new(&font.loaded.font, &font.loaded.label)
}

#[derive(Debug)]
#[pyclass(module = "arcglyph._native", frozen)]
pub struct Comparison(arcglyph_diff::Comparison<'static>);

#[pyfunction]
pub fn diff(py: Python<'_>, old: &Font, new: &Font, settings: Settings) -> PyResult<Comparison> {
    if old.location.is_some() && new.location.is_some() && old.location != new.location {
        return Err(OptionError::new_err(
            "two fonts are compared at one location, and these are at two",
        ));
    }
    let options = settings.options(&[old, new]);
    on_all_cores(py, || {
        Ok(Comparison(arcglyph_diff::diff(
            input(old),
            input(new),
            &options,
        )?))
    })
}

/// Checks a font against a store. With `accepts`, the store is then brought up to date, or made.
/// There is no comparison if there was no store.
#[pyfunction]
pub fn snapshot(
    py: Python<'_>,
    font: &Font,
    folder: PathBuf,
    settings: Settings,
    accepts: bool,
) -> PyResult<Option<Comparison>> {
    let (store, options) = (Store::at(folder), settings.options(&[font]));
    on_all_cores(py, || {
        let result = match accepts {
            true => store.accept(input(font), &options),
            false => store.check(input(font), &options),
        };
        match result {
            Err(Error::NoStore(_) | Error::OtherSetting { .. }) if accepts => {
                store
                    .record(input(font), &options)?
                    .errors()
                    .for_each(warning);
                Ok(None)
            }
            Err(Error::NoStore(_)) => Ok(None),
            other => Ok(Some(Comparison(other?))),
        }
    })
}

#[pymethods]
impl Comparison {
    fn has_changes(&self) -> bool {
        self.0.has_changes()
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    fn table(&self) -> String {
        self.0.to_string()
    }

    fn json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || {
            let mut json = Vec::new();
            self.0.write_json(&mut json)?;
            Ok(json)
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let form = detached_or(py, OptionError::new_err, || {
            ReportForm::of(&path, ReportForm::USUAL_MEGABYTES)
        })?;
        on_all_cores(py, || {
            write_file(&path, |out| Ok(form.write(&self.0, out)?))
        })
    }
}
