//! A font as one side of a comparison.

use std::collections::{BTreeSet, HashMap};
use std::sync::{PoisonError, RwLock};

use arcglyph::internal::wording::explain;
use arcglyph::internal::{OwnHints, outline_with_every_point};
use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::{Scale, Translation};
use arcglyph::text::{Layout, layout};
use arcglyph::{Bitmap, Font, GlyphId, PixelMode, PixelsPerEm, Rasterizer, RenderOptions};
use rayon::prelude::*;
use twox_hash::XxHash3_64;

use crate::colors::{self, ColorReader, Colors, is_only_a_picture, or_blank};
use crate::error::{Cause, Error};
use crate::event::Listener;
use crate::facts::Facts;
use crate::item::{Glyph, Item, Line};
use crate::options::{Location, Shaping};
use crate::settings::Settings;
use crate::space::{Position, Space};
use crate::version::{Anatomy, Drawer, Entry, Inventory, Place, Shape, Step, Version};
use crate::{anatomy, paths};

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

    /// Where colours are compared, a glyph that is only a picture has an empty outline.
    fn outline(&self, font: &Font<'_>, glyph: GlyphId) -> Result<Path, arcglyph::Error> {
        match self.has_colors() {
            true => or_blank(font.outline(glyph)),
            false => font.outline(glyph),
        }
    }

    fn outline_of_line(&self, font: &Font<'_>, line: &Layout) -> Result<Path, arcglyph::Error> {
        let mut whole = Path::builder();
        for glyph in line.glyphs() {
            let place = Translation::new(glyph.x().0 as f32, glyph.y().0 as f32);
            whole.extend_from_paths(&[self
                .outline(font, glyph.id())?
                .transformed(&place)
                .as_slice()]);
        }
        Ok(whole.build())
    }

    fn colors(&self, font: &Font<'_>, glyph: GlyphId) -> Result<Colors, arcglyph::Error> {
        self.color_reader
            .as_ref()
            .map_or(Ok(Colors::default()), |reader| reader.colors(font, glyph))
    }

    fn shape_of_glyph(&self, font: &Font<'_>, glyph: GlyphId) -> Result<Shape, arcglyph::Error> {
        Ok(shape(
            font,
            &self.outline(font, glyph)?,
            font.advance(glyph).0,
            self.colors(font, glyph)?,
        ))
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

/// A line's drawing is its colour glyphs in their places. Their inks are their own affair.
fn colors_of_line(line: &Layout, glyphs: &[Entry], location: usize) -> Colors {
    let placed = line.glyphs().iter().filter_map(|glyph| {
        let drawing = glyphs
            .get(usize::from(glyph.id().0))?
            .shapes
            .get(location)?
            .colors
            .drawing;
        (drawing != 0)
            .then(|| [drawing, glyph.x().0.to_bits(), glyph.y().0.to_bits()].map(u64::to_le_bytes))
    });
    let drawing = placed.fold(0, |seed, bytes| {
        XxHash3_64::oneshot_with_seed(seed, bytes.as_flattened())
    });
    Colors { drawing, inks: 0 }
}

/// Stores keep the fingerprint, but only to skip equal outlines. If the way that it is computed
/// changes, old stores still pass, since their pixels are then compared.
fn shape(font: &Font<'_>, outline: &Path, advance: f32, colors: Colors) -> Shape {
    let mut bytes = Vec::with_capacity(4096);
    bytes.extend(font.units_per_em().to_le_bytes());
    paths::each_segment(outline, |letter, points| {
        bytes.push(letter);
        for point in points {
            // Adding zero turns -0 into 0.
            bytes.extend((point.x + 0.0).to_le_bytes());
            bytes.extend((point.y + 0.0).to_le_bytes());
        }
    });
    Shape {
        fingerprint: XxHash3_64::oneshot(&bytes),
        advance,
        colors,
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
            hints: Default::default(),
        })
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

struct FontDrawer<'v, 'a> {
    version: &'v FontVersion<'a>,
    rasterizer: Rasterizer,
    /// One for each of [`HINTED_SIZES`].
    hints: [OwnHints; 3],
}

impl FontDrawer<'_, '_> {
    /// In grey, only outlines are drawn, as they are all that a store has to draw from.
    fn render(
        &mut self,
        item: usize,
        font: &Font<'_>,
        options: RenderOptions,
    ) -> Result<Bitmap, Cause> {
        let is_drawn = |glyph| options.mode() == PixelMode::Rgba || !is_only_a_picture(font, glyph);
        Ok(match &self.version.inventory.entries[item].item {
            Item::Glyph(glyph) if is_drawn(glyph.id) => {
                self.rasterizer.render(font, glyph.id, &options)?
            }
            Item::Glyph(_) => Bitmap::default(),
            Item::Line(line) => {
                let mut glyphs = self
                    .version
                    .set(font, &line.text, options.size())?
                    .glyphs()
                    .to_vec();
                glyphs.retain(|glyph| is_drawn(glyph.id()));
                self.rasterizer.render_glyphs(font, &glyphs, &options)?
            }
        })
    }
}

impl Drawer for FontDrawer<'_, '_> {
    fn bitmap(&mut self, item: usize, place: Place<'_>, size: usize) -> Result<Bitmap, Cause> {
        self.render(
            item,
            &self.version.font_at(place)?,
            self.version.settings.render_options(size),
        )
    }

    fn picture(
        &mut self,
        item: usize,
        place: Place<'_>,
        size: usize,
    ) -> Result<Option<Bitmap>, Cause> {
        let (version, location) = (
            self.version,
            if let Place::Listed(location) = place {
                location
            } else {
                0
            },
        );
        let shape = version.inventory.entries[item].shapes.get(location);
        if shape.is_none_or(|shape| shape.colors.drawing == 0) {
            return Ok(None);
        }
        let options = colors::render_options(version.settings.render_options(size));
        self.render(item, &version.font_at(place)?, options)
            .map(Some)
    }

    fn colors(&mut self, item: usize, position: &Position) -> Result<Option<Colors>, Cause> {
        Ok(Some(self.version.colors(
            &self.version.font_at(Place::At(position))?,
            GlyphId(item as u16),
        )?))
    }

    fn outline(&mut self, item: usize, place: Place<'_>) -> Result<Option<Path>, Cause> {
        let (font, entry) = (
            &self.version.font_at(place)?,
            self.version.inventory.entries.get(item),
        );
        Ok(match entry.map(|entry| &entry.item) {
            Some(Item::Glyph(glyph)) => Some(self.version.outline(font, glyph.id)?),
            Some(Item::Line(line)) => Some(
                self.version
                    .outline_of_line(font, &self.version.set_in_font_units(font, &line.text)?)?,
            ),
            None => None,
        })
    }

    fn advance(&mut self, item: usize, position: &Position) -> Result<Option<f32>, Cause> {
        Ok(Some(
            self.version
                .font_at(Place::At(position))?
                .advance(GlyphId(item as u16))
                .0,
        ))
    }

    fn hinting(&mut self, item: usize) -> Result<u64, Cause> {
        // In pixels: hinted points are rounded to a 64th even where no hint moves them.
        const UNMOVED: f64 = 0.04;
        if self.version.inventory.entries[item].anatomy.hints == 0 {
            return Ok(0);
        }
        let font = &self.version.fonts[0];
        let (plain, mut bytes) = (
            self.version.outline(font, GlyphId(item as u16))?,
            Vec::new(),
        );
        for size in HINTED_SIZES {
            // Hints that fail have a result of their own.
            let hinted = self.hinted_outline(item, size).unwrap_or_default();
            let scaled = plain
                .clone()
                .transformed(&Scale::new(size / f32::from(font.units_per_em())));
            if paths::farthest_move(&scaled, &hinted).is_none_or(|moved| moved > UNMOVED) {
                bytes.push(size as u8);
                paths::each_segment(&hinted, |_, points| {
                    let steps = points
                        .iter()
                        .flat_map(|point| [point.x, point.y])
                        .map(|value| (value * 64.0).round() as i32);
                    bytes.extend(steps.flat_map(i32::to_le_bytes));
                });
            }
        }
        Ok(if bytes.is_empty() {
            0
        } else {
            XxHash3_64::oneshot(&bytes)
        })
    }

    fn hinted_outline(&mut self, item: usize, size: f32) -> Option<Path> {
        let hints = &mut self.hints[HINTED_SIZES.iter().position(|&known| known == size)?];
        hints
            .outline(
                &self.version.fonts[0],
                GlyphId(item as u16),
                PixelsPerEm(size),
            )
            .ok()
    }

    fn steps(&mut self, item: usize, location: usize) -> Result<Vec<Step>, Cause> {
        let (font, entries) = (
            &self.version.fonts[location],
            &self.version.inventory.entries,
        );
        let Item::Line(line) = &entries[item].item else {
            return Ok(Vec::new());
        };
        let step = |glyph: &arcglyph::PlacedGlyph| {
            let entry = entries.get(usize::from(glyph.id().0))?;
            Some(Step {
                title: crate::report::caption(&entry.item),
                fingerprint: entry.shapes.get(location)?.look(),
                origin: [glyph.x().0 as f32, glyph.y().0 as f32],
            })
        };
        Ok(self
            .version
            .set_in_font_units(font, &line.text)?
            .glyphs()
            .iter()
            .filter_map(step)
            .collect())
    }
}
