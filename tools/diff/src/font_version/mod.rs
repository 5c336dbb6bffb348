//! A font as one side of a comparison.

mod drawer;
mod shapes;

use std::collections::{BTreeSet, HashMap};
use std::sync::{PoisonError, RwLock};

use arcglyph::internal::wording::explain;
use arcglyph::internal::{or_blank, outline_with_every_point};
use arcglyph::lyon_path::Path;
use arcglyph::text::{Layout, layout};
use arcglyph::{Font, GlyphId, PixelsPerEm};
use rayon::prelude::*;
use twox_hash::XxHash3_64;

use self::drawer::FontDrawer;
use self::shapes::{colors_of_line, shape};
use crate::anatomy;
use crate::colors::ColorReader;
use crate::error::{Cause, Error};
use crate::event::Listener;
use crate::facts::Facts;
use crate::item::{Glyph, Item, Line};
use crate::options::{Location, Shaping};
use crate::settings::Settings;
use crate::space::{Position, Space};
use crate::version::{Anatomy, Drawer, Entry, Inventory, Place, Version};

const BATCH_LENGTH: usize = 16;
/// The sizes at which hints are run, in pixels. Stores keep a hash of the results.
pub const HINTED_SIZES: [f32; 3] = [12.0, 16.0, 24.0];

/// A font to compare, and what messages and reports call it. A plain `&Font` will do, and is called
/// by its family and style.
#[derive(Clone, Debug)]
pub struct Input<'a> {
    pub(crate) font: Font<'a>,
    pub(crate) label: String,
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
    /// The font at each other position that has been asked for.
    elsewhere: RwLock<HashMap<Position, Font<'a>>>,
    settings: Settings,
    /// There is one if the font has pictures, and they are compared.
    color_reader: Option<ColorReader>,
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
        let fonts: Vec<_> = fonts.collect::<Result<_, _>>()?;
        if font.source().is_some() && !settings.is_format_1 && font.compiled_layout().is_none() {
            listener.warn(format!("{label}: its kerning, marks and features are not compared, as they could not be compiled"));
        }
        let space = Space::of(&font);
        let position = |font: &Font<'_>| {
            space.position(
                font.location()
                    .into_iter()
                    .map(|(tag, value)| (tag, value.into())),
            )
        };
        let mut version = Self {
            elsewhere: RwLock::default(),
            settings: settings.clone(),
            color_reader: (font.has_images() && !settings.ignores_colors)
                .then(|| ColorReader::new(&font)),
            inventory: Inventory {
                label,
                units_per_em: font.units_per_em().into(),
                locations: locations.iter().map(Location::to_string).collect(),
                positions: fonts.iter().map(position).collect(),
                entries: Vec::new(),
                facts: None,
            },
            fonts,
        };
        let facts = || (!settings.is_format_1).then(|| Facts::of(&font));
        let (mut entries, facts) = rayon::join(|| version.glyphs(&space, listener), facts);
        entries.extend(version.lines(&entries, listener)?);
        (version.inventory.entries, version.inventory.facts) = (entries, facts);
        Ok(version)
    }

    fn glyphs(&self, space: &Space, listener: &Listener) -> Vec<Entry> {
        let font = &self.fonts[0];
        let advance = listener.stage(font.glyph_count().into());
        let shared_hints = anatomy::shared_hints(font);
        let read = |glyph: Glyph| {
            let (id, mut entry) = (glyph.id, Entry::from(Item::Glyph(glyph)));
            let shapes: Result<_, _> = self
                .fonts
                .iter()
                .map(|font| self.shape_of_glyph(font, id))
                .collect();
            match shapes.and_then(|shapes| Ok((shapes, self.anatomy(id, space, shared_hints)?))) {
                Ok(found) => (entry.shapes, entry.anatomy) = found,
                Err(error) => entry.fault = Some(explain(font, id, &error)),
            }
            entry.anatomy.is_hidden = !font.is_exported(id);
            advance(1);
            entry
        };
        Glyph::all_of(font).into_par_iter().map(read).collect()
    }

    fn anatomy(
        &self,
        glyph: GlyphId,
        space: &Space,
        shared_hints: u64,
    ) -> Result<Anatomy, arcglyph::Error> {
        let (font, mut found) = (&self.fonts[0], Anatomy::default());
        if self.settings.is_format_1 {
            return Ok(found);
        }
        let mut parts = anatomy::with_parts(font, glyph);
        found.hints = anatomy::hint_sources(font, &parts, shared_hints);
        for component in anatomy::components(font, glyph) {
            found.recipe = XxHash3_64::oneshot_with_seed(
                found.recipe,
                component.placement.map(f32::to_le_bytes).as_flattened(),
            );
        }
        if self.settings.at.is_empty() {
            let in_color = self
                .color_reader
                .as_ref()
                .map(|reader| reader.parts(font, glyph));
            let (layers, painted) = in_color.transpose()?.unwrap_or_default();
            parts.extend(
                layers
                    .into_iter()
                    .flat_map(|layer| anatomy::with_parts(font, layer)),
            );
            found.regions = anatomy::regions(font, &parts, painted);
        }
        if !found.regions.is_empty() {
            for position in space.masters(&found.regions) {
                let shape = self.shape_of_glyph(&self.font_at(Place::At(&position))?, glyph)?;
                found.masters = XxHash3_64::oneshot_with_seed(
                    found.masters ^ shape.look() ^ shape.colors.inks,
                    &shape.advance.to_le_bytes(),
                );
            }
        }
        Ok(found)
    }

    fn font_at(&self, place: Place<'_>) -> Result<Font<'a>, arcglyph::Error> {
        let position = match place {
            Place::Listed(location) => return Ok(self.fonts[location].clone()),
            Place::At(position) => position,
        };
        if let Some(font) = self
            .elsewhere
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(position)
        {
            return Ok(font.clone());
        }
        let font = position.apply(&self.fonts[0])?;
        self.elsewhere
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(position.clone(), font.clone());
        Ok(font)
    }

    /// A glyph's outline with the same segments at every place, so that a store can blend masters.
    pub fn master_outline(&self, item: usize, place: Place<'_>) -> Result<Path, Cause> {
        Ok(or_blank(outline_with_every_point(
            &self.font_at(place)?,
            GlyphId(item as u16),
        ))?)
    }

    /// Whether the font has pictures, and they are compared.
    pub fn has_colors(&self) -> bool {
        self.color_reader.is_some()
    }

    fn lines(&self, glyphs: &[Entry], listener: &Listener) -> Result<Vec<Entry>, arcglyph::Error> {
        let read = |text: &String| {
            let mut entry = Entry::from(Item::Line(Line { text: text.clone() }));
            let mut missing = Vec::new();
            for (location, font) in self.fonts.iter().enumerate() {
                let line = self.set_in_font_units(font, text)?;
                missing = line.missing_characters().to_vec();
                let advance = line.lines()[0].advance().0 as f32;
                let colors = colors_of_line(&line, glyphs, location);
                match self.outline_of_line(font, &line) {
                    Ok(outline) => entry.shapes.push(shape(font, &outline, advance, colors)),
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
        let own = self
            .settings
            .shaping
            .for_line(text)
            .filter(|_| !self.settings.is_format_1);
        let (shaping, text) = own.unwrap_or_else(|| (self.settings.shaping.clone(), text));
        layout(font, text, &shaping.layout_options(size)?)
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

impl Version for FontVersion<'_> {
    fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    fn drawer(&self) -> Box<dyn Drawer + '_> {
        Box::new(FontDrawer::new(self))
    }

    fn batch_of(&self, item: usize) -> usize {
        item / BATCH_LENGTH
    }

    fn parts(&self, item: usize) -> Vec<usize> {
        let glyph = self.inventory.entries[item].item.as_glyph();
        let parts = glyph
            .map(|glyph| anatomy::with_parts(&self.fonts[0], glyph.id))
            .unwrap_or_default();
        parts
            .into_iter()
            .skip(1)
            .map(|part| part.0.into())
            .collect()
    }
}
