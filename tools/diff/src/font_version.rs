//! A font as one side of a comparison.

use std::collections::BTreeSet;

use arcglyph::internal::wording::explain;
use arcglyph::lyon_path::math::{Point, Translation};
use arcglyph::lyon_path::{Event, Path};
use arcglyph::text::{Layout, layout};
use arcglyph::{Bitmap, Font, PixelsPerEm, Rasterizer};
use rayon::prelude::*;

use crate::error::{Cause, Error};
use crate::event::Listener;
use crate::item::{Glyph, Item, Line};
use crate::options::{Location, Shaping};
use crate::settings::Settings;
use crate::version::{Drawer, Entry, Inventory, Shape, Version};

const BATCH_LENGTH: usize = 16;

/// A font to compare, and what messages and reports call it. A plain `&Font` will do, and is called
/// by its family and style.
#[derive(Clone, Debug)]
pub struct Input<'a> {
    font: Font<'a>,
    label: String,
}

impl<'a> Input<'a> {
    /// A font that is called `label`, such as its file's name.
    pub fn new(font: &Font<'a>, label: impl Into<String>) -> Self {
        Self {
            font: font.clone(),
            label: label.into(),
        }
    }
}

impl<'a> From<&Font<'a>> for Input<'a> {
    fn from(font: &Font<'a>) -> Self {
        Self::new(
            font,
            format!("{} {}", font.family_name(), font.style_name()),
        )
    }
}

/// A font at each location of a comparison. Its items are its glyphs in order, then the lines.
pub(crate) struct FontVersion<'a> {
    fonts: Vec<Font<'a>>,
    settings: Settings,
    inventory: Inventory,
}

impl<'a> FontVersion<'a> {
    /// Reads every outline once.
    pub fn read(input: Input<'a>, settings: &Settings, listener: &Listener) -> Result<Self, Error> {
        let label = input.label.clone();
        Self::read_unlabelled(input, settings, listener)
            .map_err(|cause| Error::Font { label, cause })
    }

    fn read_unlabelled(
        Input { font, label }: Input<'a>,
        settings: &Settings,
        listener: &Listener,
    ) -> Result<Self, arcglyph::Error> {
        let locations = if settings.at.is_empty() {
            every_instance(&font)
        } else {
            settings.at.clone()
        };
        let fonts = locations
            .iter()
            .map(|location| location.apply(&font, |warning| listener.warn(warning)));
        let mut version = Self {
            fonts: fonts.collect::<Result<_, _>>()?,
            settings: settings.clone(),
            inventory: Inventory {
                label,
                units_per_em: font.units_per_em().into(),
                locations: locations.iter().map(Location::to_string).collect(),
                entries: Vec::new(),
            },
        };
        let mut entries = version.glyphs(listener);
        entries.extend(version.lines(listener)?);
        version.inventory.entries = entries;
        Ok(version)
    }

    fn glyphs(&self, listener: &Listener) -> Vec<Entry> {
        let font = &self.fonts[0];
        let advance = listener.stage(font.glyph_count().into());
        let read = |glyph: Glyph| {
            let id = glyph.id;
            let shape = |font: &Font<'_>| Ok(shape(font, &font.outline(id)?, font.advance(id).0));
            let shapes: Result<_, arcglyph::Error> = self.fonts.iter().map(shape).collect();
            advance(1);
            Entry {
                item: Item::Glyph(glyph),
                fault: shapes.as_ref().err().map(|error| explain(font, id, error)),
                shapes: shapes.unwrap_or_default(),
            }
        };
        Glyph::all_of(font).into_par_iter().map(read).collect()
    }

    fn lines(&self, listener: &Listener) -> Result<Vec<Entry>, arcglyph::Error> {
        let read = |text: &String| {
            let mut entry = Entry::from(Item::Line(Line { text: text.clone() }));
            let mut missing = Vec::new();
            for font in &self.fonts {
                let line = self.set_in_font_units(font, text)?;
                missing = line.missing_characters().to_vec();
                let advance = line.lines()[0].advance().0 as f32;
                match outline_of_line(font, &line) {
                    Ok(outline) => entry.shapes.push(shape(font, &outline, advance)),
                    Err(error) => entry.fault = Some(format!("the line \"{text}\": {error}")),
                }
            }
            Ok((entry, missing))
        };
        let lines = self.settings.lines.par_iter().map(read);
        let (entries, missing): (Vec<_>, Vec<_>) = lines.collect::<Result<_, arcglyph::Error>>()?;
        if !entries.is_empty() {
            let missing = Vec::from_iter(BTreeSet::from_iter(missing.into_iter().flatten()));
            let label = &self.inventory.label;
            let warnings = [
                Shaping::missing_characters_warning(label, &missing),
                self.settings
                    .shaping
                    .absent_features_warning(label, &self.fonts[0]),
            ];
            warnings
                .iter()
                .flatten()
                .for_each(|warning| listener.warn(warning));
        }
        Ok(entries)
    }

    fn set(
        &self,
        font: &Font<'_>,
        text: &str,
        size: PixelsPerEm,
    ) -> Result<Layout, arcglyph::Error> {
        layout(font, text, &self.settings.shaping.layout_options(size)?)
    }

    fn set_in_font_units(&self, font: &Font<'_>, text: &str) -> Result<Layout, arcglyph::Error> {
        self.set(font, text, PixelsPerEm(font.units_per_em().into()))
    }
}

/// The default location, then the named instances. Of two with one name, the first.
fn every_instance(font: &Font<'_>) -> Vec<Location> {
    let named = font
        .instances()
        .iter()
        .map(|instance| Location::default().with_instance(instance.name()));
    let locations = [Location::default()].into_iter().chain(named);
    let mut seen = BTreeSet::new();
    locations
        .filter(|location| seen.insert(location.to_string()))
        .collect()
}

fn outline_of_line(font: &Font<'_>, line: &Layout) -> Result<Path, arcglyph::Error> {
    let mut whole = Path::builder();
    for glyph in line.glyphs() {
        let place = Translation::new(glyph.x().0 as f32, glyph.y().0 as f32);
        whole.extend_from_paths(&[font.outline(glyph.id())?.transformed(&place).as_slice()]);
    }
    Ok(whole.build())
}

/// Stores keep the fingerprint, but only to skip equal outlines. If the way that it is computed
/// changes, old stores still pass, since their pixels are then compared.
fn shape(font: &Font<'_>, outline: &Path, advance: f32) -> Shape {
    let mut bytes = Vec::with_capacity(4096);
    bytes.extend(font.units_per_em().to_le_bytes());
    let mut push = |letter: u8, points: &[Point]| {
        bytes.push(letter);
        for point in points {
            // Adding zero turns -0 into 0.
            bytes.extend((point.x + 0.0).to_le_bytes());
            bytes.extend((point.y + 0.0).to_le_bytes());
        }
    };
    for event in outline {
        match event {
            Event::Begin { at } => push(b'M', &[at]),
            Event::Line { to, .. } => push(b'L', &[to]),
            Event::Quadratic { ctrl, to, .. } => push(b'Q', &[ctrl, to]),
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => push(b'C', &[ctrl1, ctrl2, to]),
            Event::End { .. } => {}
        }
    }
    Shape {
        fingerprint: twox_hash::XxHash3_64::oneshot(&bytes),
        advance,
    }
}

impl Version for FontVersion<'_> {
    fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    fn drawer(&self) -> Box<dyn Drawer + '_> {
        Box::new(FontDrawer {
            version: self,
            rasterizer: Rasterizer::new(),
        })
    }

    fn batch_of(&self, item: usize) -> usize {
        item / BATCH_LENGTH
    }
}

struct FontDrawer<'a> {
    version: &'a FontVersion<'a>,
    rasterizer: Rasterizer,
}

impl Drawer for FontDrawer<'_> {
    fn bitmap(&mut self, item: usize, location: usize, size: usize) -> Result<Bitmap, Cause> {
        let (font, options) = (
            &self.version.fonts[location],
            self.version.settings.render_options(size),
        );
        Ok(match &self.version.inventory.entries[item].item {
            Item::Glyph(glyph) => self.rasterizer.render(font, glyph.id, &options)?,
            Item::Line(line) => {
                let line = self.version.set(font, &line.text, options.size())?;
                self.rasterizer
                    .render_glyphs(font, line.glyphs(), &options)?
            }
        })
    }

    fn outline(&mut self, item: usize, location: usize) -> Result<Option<Path>, Cause> {
        let font = &self.version.fonts[location];
        Ok(Some(match &self.version.inventory.entries[item].item {
            Item::Glyph(glyph) => font.outline(glyph.id)?,
            Item::Line(line) => {
                outline_of_line(font, &self.version.set_in_font_units(font, &line.text)?)?
            }
        }))
    }
}
