//! The layout of an atlas, as [msdf-atlas-gen](https://github.com/Chlumsky/msdf-atlas-gen) writes it.
//! Lengths are in ems, except those within the picture.

use std::io::Write;

use anyhow::Result;
use arcglyph::{FontUnits, GlyphId, PixelMode};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Atlas, Contents, Field, Origin};
use crate::full_name;

/// Looking up this many pairs takes some seconds.
const MOST_PAIRS_TRIED: usize = 1 << 25;

#[derive(Serialize)]
struct Document {
    atlas: Value,
    name: String,
    metrics: Value,
    glyphs: Vec<Value>,
    kerning: Vec<Pair>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Pair {
    Characters {
        unicode1: u32,
        unicode2: u32,
        advance: f64,
    },
    Glyphs {
        index1: u32,
        index2: u32,
        advance: f64,
    },
}

impl Atlas<'_> {
    /// Writes the JSON. `warn` is told if the kerning has to be left out.
    pub fn write_json(&self, out: &mut dyn Write, warn: impl Fn(String)) -> Result<()> {
        let mut entries = self.contents.entries();
        entries.retain(|&(_, glyph)| self.place_of(glyph).is_some());
        let key = match self.contents {
            Contents::Characters(_) => "unicode",
            Contents::Glyphs(_) => "index",
        };
        let glyph = |&(name, glyph): &(u32, GlyphId)| {
            let mut entry = self.glyph(self.place_of(glyph)?);
            entry[key] = name.into();
            Some(entry)
        };
        let document = Document {
            atlas: self.header(),
            name: full_name(self.font),
            metrics: self.metrics(),
            glyphs: entries.iter().filter_map(glyph).collect(),
            kerning: self.kerning(&entries).unwrap_or_else(|| {
                warn(format!(
                    "{} glyphs make too many pairs, so the kerning is left out",
                    entries.len()
                ));
                Vec::new()
            }),
        };
        serde_json::to_writer(&mut *out, &document)?;
        Ok(writeln!(out)?)
    }

    fn place_of(&self, glyph: GlyphId) -> Option<usize> {
        self.bitmaps
            .binary_search_by_key(&glyph, |entry| entry.0)
            .ok()
    }

    fn ems(&self, length: FontUnits) -> f64 {
        f64::from(length.0) / f64::from(self.font.units_per_em())
    }

    /// A height above the baseline, as the JSON measures it.
    fn y(&self, height: f64) -> f64 {
        match self.settings.origin {
            Origin::Bottom => height,
            Origin::Top => 0.0 - height,
        }
    }

    fn header(&self) -> Value {
        let kind = match (self.settings.field, self.settings.rendering.mode()) {
            (Some((Field::Sdf, _)), _) => "sdf",
            (Some((Field::Msdf, _)), _) => "msdf",
            (Some((Field::Mtsdf, _)), _) => "mtsdf",
            (None, PixelMode::Grey) => "softmask",
            (None, PixelMode::Mono) => "hardmask",
            (None, PixelMode::Rgba) => "color",
            (None, _) => "lcd",
        };
        let [width, height] = self.size();
        let mut header = json!({
            "type": kind,
            "size": number(self.settings.rendering.size().0.into()),
            "width": width,
            "height": height,
            "yOrigin": if self.settings.origin == Origin::Top { "top" } else { "bottom" },
        });
        if let Some((_, range)) = self.settings.field {
            header["distanceRange"] = number(range.0);
            header["distanceRangeMiddle"] = 0.into();
        }
        header
    }

    fn metrics(&self) -> Value {
        let metrics = self.font.metrics();
        // As FreeType has it: the middle of the line.
        let underline = metrics
            .underline
            .map(|line| [line.top - line.thickness / 2.0, line.thickness]);
        let [underline, thickness] = underline.unwrap_or_default().map(|length| self.ems(length));
        json!({
            "emSize": 1,
            "lineHeight": self.ems(metrics.line_height()),
            "ascender": self.y(self.ems(metrics.ascender)),
            "descender": self.y(self.ems(metrics.descender)),
            "underlineY": self.y(underline),
            "underlineThickness": thickness,
        })
    }

    fn glyph(&self, place: usize) -> Value {
        let (bitmap, size) = (
            &self.bitmaps[place].1,
            f64::from(self.settings.rendering.size().0),
        );
        let mut entry = json!({ "advance": bitmap.advance().0 / size });
        if bitmap.is_empty() {
            return entry;
        }
        // A field is known at the centres of its texels, so its quad ends at the outermost of those.
        let inset = if self.settings.field.is_some() {
            0.5
        } else {
            0.0
        };
        let sides = |left: f64, top: f64| {
            let (right, bottom) = (
                left + f64::from(bitmap.width()),
                top - f64::from(bitmap.height()),
            );
            [
                left + inset,
                self.y(bottom + inset),
                right - inset,
                self.y(top - inset),
            ]
        };
        let bounds = |[left, bottom, right, top]: [f64; 4]| json!({ "left": left, "bottom": bottom, "right": right, "top": top });
        let [column, row] = self.packing.corners[place].map(f64::from);
        let top_edge = match self.settings.origin {
            Origin::Bottom => f64::from(self.size()[1]),
            Origin::Top => 0.0,
        };
        entry["planeBounds"] =
            bounds(sides(bitmap.left() as f64, bitmap.top() as f64).map(|side| side / size));
        entry["atlasBounds"] = bounds(sides(column, top_edge - row));
        entry
    }

    fn kerning(&self, entries: &[(u32, GlyphId)]) -> Option<Vec<Pair>> {
        let firsts: Vec<_> = entries
            .iter()
            .filter(|entry| self.font.may_kern(entry.1))
            .collect();
        if firsts.len().saturating_mul(entries.len()) > MOST_PAIRS_TRIED {
            return None;
        }
        let pairs = firsts.into_par_iter().flat_map_iter(|&(first, left)| {
            entries.iter().filter_map(move |&(second, right)| {
                let advance = self.ems(self.font.kerning(left, right));
                (advance != 0.0).then_some(match self.contents {
                    Contents::Characters(_) => Pair::Characters {
                        unicode1: first,
                        unicode2: second,
                        advance,
                    },
                    Contents::Glyphs(_) => Pair::Glyphs {
                        index1: first,
                        index2: second,
                        advance,
                    },
                })
            })
        });
        Some(pairs.collect())
    }
}

/// A whole number has no point, as some loaders read it into an integer.
fn number(value: f64) -> Value {
    match value.fract() == 0.0 {
        true => (value as i64).into(),
        false => value.into(),
    }
}
