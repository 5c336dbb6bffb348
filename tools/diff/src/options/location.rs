//! A place in a design space, as a person names it.

use std::fmt::{self, Display};

use arcglyph::Font;
use serde::{Deserialize, Serialize};

/// A named instance, axis values, or an instance adjusted by axis values. The default moves nothing.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Location {
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    variations: Vec<(String, f32)>,
}

impl Location {
    /// Starts from the instance of this name, wherever each font has it.
    #[must_use]
    pub fn with_instance(mut self, name: impl Into<String>) -> Self {
        self.instance = Some(name.into());
        self
    }

    /// Sets the axis with this tag to a value in user coordinates.
    #[must_use]
    pub fn with_axis(mut self, tag: impl Into<String>, value: f32) -> Self {
        self.variations.push((tag.into(), value));
        self
    }

    /// The font at this location. `warn` is told of each value that its axis does not reach.
    #[doc(hidden)]
    pub fn apply<'a>(
        &self,
        font: &Font<'a>,
        warn: impl Fn(String),
    ) -> Result<Font<'a>, arcglyph::Error> {
        let font = match &self.instance {
            Some(name) => font.at_instance(name)?,
            None => font.clone(),
        };
        if self.variations.is_empty() {
            return Ok(font);
        }
        let values: Vec<_> = self
            .variations
            .iter()
            .map(|(tag, value)| (&**tag, *value))
            .collect();
        for &(tag, value) in &values {
            let (least, most) = font.axis(tag)?.range().into_inner();
            if !(least..=most).contains(&value) {
                let used = if value < least { least } else { most };
                warn(format!(
                    "{tag}={value} is outside the axis's range, {least} to {most}; using {used}"
                ));
            }
        }
        font.at_location(&values)
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self
            .variations
            .iter()
            .map(|(tag, value)| format!("{tag}={value}"));
        let parts: Vec<_> = self.instance.iter().cloned().chain(values).collect();
        if parts.is_empty() {
            f.write_str("default")
        } else {
            f.write_str(&parts.join(","))
        }
    }
}
