//! Opening a store, which reads all its text, and drawing from it.

use std::collections::{HashMap, HashSet};

use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::Scale;
use arcglyph::{Bitmap, FillRule, GlyphId, PixelsPerEm, Rasterizer, RenderOptions};
use rayon::prelude::*;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::{
    FORMAT, Hash, Manifest, ORDER, PageHead, Record, Sample, each_line, facts, parse_file,
    pictures, rules, to_position,
};
use crate::colors::{self, Colors};
use crate::error::{Cause, Error};
use crate::facts::Facts;
use crate::item::{Glyph, Item, Line};
use crate::paths::weighted_sum;
use crate::space::{Position, Space, blend};
use crate::store::format_1::format::{KIND, MANIFEST};
use crate::store::opening::{parse_characters, parse_outline};
use crate::store::transaction::Folder;
use crate::version::{Anatomy, Drawer, Entry, Inventory, Place, Shape, Step, Version};

#[derive(Debug)]
pub struct StoredVersion {
    pub folder: Folder,
    pub manifest: Manifest,
    inventory: Inventory,
    pub(super) keys: Vec<String>,
    /// For each item: its page, its place there, and the hash of its hinted outlines.
    places: Vec<(usize, usize, u64)>,
    /// Each page's file, and its hash when the store was opened.
    pages: Vec<(String, Hash)>,
}

pub fn read_manifest(folder: &Folder) -> Result<Manifest, Cause> {
    let manifest: Manifest = serde_json::from_slice(&folder.read(MANIFEST)?)?;
    Cause::unless(
        manifest.kind == KIND && manifest.format == FORMAT,
        "its kind or format is unknown",
    )?;
    manifest.settings.validate()?;
    let counts = [
        manifest.settings.font_sizes.len(),
        manifest.locations.len(),
        manifest.stems().len(),
        manifest.units_per_em.into(),
    ];
    Cause::unless(
        !counts.contains(&0),
        "it lacks a font size, a location, a page or an em",
    )?;
    Cause::unless(
        manifest.positions.len() == manifest.locations.len(),
        "its positions do not fit its locations",
    )?;
    Ok(manifest)
}

fn parse_page<Bulk: DeserializeOwned>(
    file: &[u8],
    manifest: &Manifest,
) -> Result<Vec<Record<Bulk>>, Cause> {
    let (mut has_begun, mut records) = (false, Vec::<Record<Bulk>>::new());
    each_line(file, |line| {
        if !std::mem::replace(&mut has_begun, true) {
            let head: PageHead = serde_json::from_str(line)?;
            return Cause::unless(
                head.font_sizes == manifest.settings.font_sizes,
                "it does not fit the manifest",
            );
        }
        match records
            .last_mut()
            .filter(|_| !line.starts_with(r#"{"key":"#))
        {
            Some(record) => record.samples.push(serde_json::from_str(line)?),
            None => records.push(Record {
                head: serde_json::from_str(line)?,
                samples: Vec::new(),
            }),
        }
        Ok(())
    })?;
    let pictures = if manifest.outlines {
        0
    } else {
        manifest.settings.font_sizes.len()
    };
    for Record { head, samples } in &records {
        let is_whole = |sample: &Sample<Bulk>| {
            let is_painted = sample.colors.is_some() && sample.fingerprint.is_some();
            sample.outline.is_some() == manifest.outlines
                && sample.pictures.len() == pictures
                && sample.color_pictures.len()
                    == usize::from(is_painted) * manifest.settings.font_sizes.len()
        };
        let listed = samples
            .iter()
            .take_while(|sample| sample.fingerprint.is_some())
            .count();
        Cause::unless(
            listed == manifest.locations.len() && samples.iter().all(is_whole),
            format_args!("{} does not fit the manifest", head.key),
        )?;
    }
    Ok(records)
}

/// A glyph's key and id for each line. A merge may have left lines out, or in twice.
fn parse_order(file: &[u8]) -> Result<HashMap<String, u16>, Cause> {
    let (mut ids, mut next) = (HashMap::new(), 0u16);
    each_line(file, |line| {
        let (key, id) = match line.starts_with('[') {
            true => serde_json::from_str(line)?,
            false => (serde_json::from_str(line)?, next),
        };
        ids.entry(key).or_insert_with(|| {
            next = u16::saturating_add(id, 1);
            id
        });
        Ok(())
    })?;
    Ok(ids)
}

fn entry_of(
    record: Record<IgnoredAny>,
    ids: &HashMap<String, u16>,
) -> Result<(String, u64, Entry), Cause> {
    let (head, number) = (record.head, |hash: Option<Hash>| {
        hash.map_or(0, |hash| hash.0)
    });
    let item = match head.text {
        Some(text) => Item::Line(Line { text }),
        None => Item::Glyph(Glyph {
            id: GlyphId(ids.get(&head.key).copied().unwrap_or(u16::MAX)),
            name: head.name,
            characters: parse_characters(&head.characters)?,
        }),
    };
    let shapes = record.samples.iter().map_while(|sample| {
        Some(Shape {
            fingerprint: sample.fingerprint?.0,
            advance: sample.advance,
            colors: sample.colors(),
        })
    });
    let anatomy = Anatomy {
        is_hidden: false,
        regions: head.regions,
        masters: number(head.masters),
        hints: number(head.hints),
        recipe: number(head.components),
    };
    Ok((
        head.key,
        number(head.hinted),
        Entry {
            item,
            shapes: shapes.collect(),
            anatomy,
            fault: None,
        },
    ))
}

impl StoredVersion {
    pub fn open(folder: Folder) -> Result<Self, Error> {
        let manifest = read_manifest(&folder)
            .map_err(|cause| folder.damaged(Cause::about(MANIFEST)(cause)))?;
        let mut store = Self {
            inventory: Inventory {
                label: folder.root().display().to_string(),
                units_per_em: manifest.units_per_em.into(),
                locations: manifest.locations.clone(),
                positions: manifest.positions.iter().map(to_position).collect(),
                entries: Vec::new(),
                facts: None,
            },
            folder,
            manifest,
            keys: Vec::new(),
            places: Vec::new(),
            pages: Vec::new(),
        };
        match store.read_pages().and_then(|()| store.read_facts()) {
            Ok(()) => Ok(store),
            Err(cause) => Err(store.folder.damaged(cause)),
        }
    }

    fn read_pages(&mut self) -> Result<(), Cause> {
        let ids = parse_file(&self.folder, ORDER, parse_order)?;
        let skim = |stem: String| {
            let name = format!("{stem}.jsonl");
            let (hash, rows) = parse_file(&self.folder, &name, |file| {
                let rows = parse_page(file, &self.manifest)?
                    .into_iter()
                    .map(|record| entry_of(record, &ids));
                Ok((Hash::of(file), rows.collect::<Result<Vec<_>, _>>()?))
            })?;
            Ok(((name, hash), rows))
        };
        let pages = self
            .manifest
            .stems()
            .into_par_iter()
            .map(skim)
            .collect::<Result<Vec<_>, Cause>>()?;
        let mut rows = Vec::new();
        for (page, (file, own)) in pages.into_iter().enumerate() {
            self.pages.push(file);
            rows.extend(
                own.into_iter()
                    .enumerate()
                    .map(|(place, (key, hinted, entry))| (key, (page, place, hinted), entry)),
            );
        }
        let has_glyph_pages = !self.manifest.glyph_pages.is_empty();
        Cause::unless(
            has_glyph_pages || ids.is_empty(),
            format_args!("{MANIFEST} lists no page of glyphs"),
        )?;
        rows.sort_by_cached_key(|(.., entry)| {
            entry
                .item
                .as_glyph()
                .map_or(u32::MAX, |glyph| glyph.id.0.into())
        });
        let known: HashSet<_> = self.manifest.settings.lines.iter().collect();
        for (key, place, entry) in rows {
            if let Item::Line(line) = &entry.item {
                Cause::unless(
                    known.contains(&line.text),
                    format_args!("{MANIFEST} lacks a line of text"),
                )?;
            }
            self.keys.push(key);
            self.places.push(place);
            self.inventory.entries.push(entry);
        }
        Ok(())
    }

    fn read_facts(&mut self) -> Result<(), Cause> {
        let mut ids = HashMap::with_capacity(self.keys.len());
        for (id, key) in self.keys.iter().enumerate() {
            Cause::unless(
                ids.insert(key.clone(), id).is_none(),
                format_args!("{key} is recorded twice"),
            )?;
        }
        let mut found = Facts {
            space: Space {
                axes: self.manifest.axes.clone(),
            },
            ..Facts::default()
        };
        if self.manifest.settings.pick.is_all() {
            parse_file(&self.folder, facts::FILE, |file| {
                facts::read(file, &mut found)
            })?;
            for (which, name) in rules::FILES.into_iter().enumerate() {
                parse_file(&self.folder, name, |file| {
                    rules::read(file, &mut found.layout, which, &mut ids)
                })?;
            }
        }
        self.inventory.facts = Some(found);
        Ok(())
    }

    pub(super) fn reader(&self) -> Reader<'_> {
        Reader {
            store: self,
            page: None,
            rasterizer: Rasterizer::new(),
        }
    }

    pub(super) fn hinted(&self, item: usize) -> u64 {
        self.places[item].2
    }
}

impl Version for StoredVersion {
    fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    fn drawer(&self) -> Box<dyn Drawer + '_> {
        Box::new(self.reader())
    }

    /// A store from before colours were recorded lists their tables, unless it is of chosen glyphs.
    fn knows_colors(&self) -> bool {
        let lacks_tables = |facts: &Facts| {
            !colors::TABLES
                .iter()
                .chain(&["EBDT"])
                .any(|&tag| facts.other_tables.contains_key(tag))
        };
        self.manifest.colors
            || (self.manifest.settings.pick.is_all()
                && self.inventory.facts.iter().all(lacks_tables))
    }

    fn batch_of(&self, item: usize) -> usize {
        self.places[item].0
    }
}

/// Keeps the page that it read last.
pub(super) struct Reader<'a> {
    store: &'a StoredVersion,
    page: Option<(usize, Vec<Record>)>,
    rasterizer: Rasterizer,
}

impl Reader<'_> {
    pub fn record(&mut self, item: usize) -> Result<&Record, Cause> {
        let (page, place, _) = self.store.places[item];
        let loaded = match self.page.take().filter(|&(known, _)| known == page) {
            Some(loaded) => loaded,
            None => {
                let (name, hash) = &self.store.pages[page];
                let parse = |file: &[u8]| {
                    Cause::unless(
                        Hash::of(file) == *hash,
                        "it has changed since the store was opened",
                    )?;
                    parse_page(file, &self.store.manifest)
                };
                (page, parse_file(&self.store.folder, name, parse)?)
            }
        };
        Ok(&self.page.insert(loaded).1[place])
    }

    /// The sample that was taken at a place, if one was.
    fn sample(&mut self, item: usize, place: Place<'_>) -> Result<Option<&Sample>, Cause> {
        let Record { head, samples } = self.record(item)?;
        Ok(match place {
            Place::Listed(location) => samples.get(location),
            Place::At(_) if head.regions.is_empty() => samples.first(),
            Place::At(position) => samples
                .iter()
                .find(|sample| to_position(&sample.at) == *position),
        })
    }

    /// The samples that make up an item at a place, each with its share. None if that is not known.
    fn recipe(&mut self, item: usize, place: Place<'_>) -> Result<Vec<(f64, &Sample)>, Cause> {
        let store = self.store;
        let Record { head, samples } = self.record(item)?;
        let position = match place {
            Place::Listed(location) => return Ok(vec![(1.0, &samples[location])]),
            Place::At(position) => position,
        };
        let positions = Vec::from_iter(samples.iter().map(|sample| to_position(&sample.at)));
        let exact = positions.iter().position(|known| known == position);
        if let Some(sample) = exact.or(head.regions.is_empty().then_some(0)) {
            return Ok(vec![(1.0, &samples[sample])]);
        }
        let Some(facts) = store
            .inventory
            .facts
            .as_ref()
            .filter(|_| store.manifest.outlines)
        else {
            return Ok(Vec::new());
        };
        let masters = facts.space.masters(&head.regions);
        let masters = Vec::from_iter(
            positions
                .iter()
                .zip(samples)
                .filter(|(position, _)| masters.contains(position)),
        );
        let coordinates = Vec::from_iter(
            masters
                .iter()
                .map(|(position, _)| facts.space.normalize(position)),
        );
        let shares = blend(
            &head.regions,
            &coordinates,
            &facts.space.normalize(position),
        )
        .unwrap_or_default();
        Ok(shares
            .into_iter()
            .zip(masters)
            .filter(|(share, _)| *share != 0.0)
            .map(|(share, (_, sample))| (share, sample))
            .collect())
    }
}

/// Draws an outline that is in font units.
pub(super) fn fill(
    rasterizer: &mut Rasterizer,
    outline: Path,
    size: f32,
    manifest: &Manifest,
) -> Result<Bitmap, Cause> {
    let options =
        RenderOptions::new(PixelsPerEm(1.0)).with_quality(manifest.settings.quality.into());
    let in_pixels = outline.transformed(&Scale::new(size / f32::from(manifest.units_per_em)));
    Ok(rasterizer.fill(&in_pixels, FillRule::NonZero, &options)?)
}

impl Drawer for Reader<'_> {
    fn picture(
        &mut self,
        item: usize,
        place: Place<'_>,
        size: usize,
    ) -> Result<Option<Bitmap>, Cause> {
        let picture = self
            .sample(item, place)?
            .and_then(|sample| sample.color_pictures.get(size));
        picture.map(pictures::decode).transpose()
    }

    fn colors(&mut self, item: usize, position: &Position) -> Result<Option<Colors>, Cause> {
        Ok(self.sample(item, Place::At(position))?.map(Sample::colors))
    }

    fn bitmap(&mut self, item: usize, place: Place<'_>, size: usize) -> Result<Bitmap, Cause> {
        let (manifest, unknown) = (&self.store.manifest, || {
            Cause::new("the store cannot tell how it looked")
        });
        if !manifest.outlines {
            return pictures::decode(
                &self
                    .recipe(item, place)?
                    .first()
                    .ok_or_else(unknown)?
                    .1
                    .pictures[size],
            );
        }
        let outline = self.outline(item, place)?.ok_or_else(unknown)?;
        fill(
            &mut self.rasterizer,
            outline,
            manifest.settings.font_sizes[size],
            manifest,
        )
    }

    fn outline(&mut self, item: usize, place: Place<'_>) -> Result<Option<Path>, Cause> {
        let mut terms = Vec::new();
        for (share, sample) in self.recipe(item, place)? {
            terms.extend(
                sample
                    .outline
                    .as_deref()
                    .map(parse_outline)
                    .transpose()?
                    .map(|path| (share, path)),
            );
        }
        Ok(weighted_sum(&terms))
    }

    fn advance(&mut self, item: usize, position: &Position) -> Result<Option<f32>, Cause> {
        let terms = self.recipe(item, Place::At(position))?;
        let (count, sum) = (
            terms.len(),
            terms
                .iter()
                .map(|(share, sample)| share * f64::from(sample.advance))
                .sum::<f64>(),
        );
        let is_known = count == 1 || self.outline(item, Place::At(position))?.is_some();
        Ok(is_known.then_some(sum.max(0.0) as f32))
    }

    fn hinting(&mut self, item: usize) -> Result<u64, Cause> {
        Ok(self.store.hinted(item))
    }

    fn steps(&mut self, item: usize, location: usize) -> Result<Vec<Step>, Cause> {
        let glyphs = self.record(item)?.samples[location].glyphs.iter();
        Ok(glyphs
            .map(|(title, hash, x, y)| Step {
                title: title.clone(),
                fingerprint: hash.0,
                origin: [*x, *y],
            })
            .collect())
    }
}
