//! Writing a store, from a font and from what an older store holds.

use std::collections::{HashMap, HashSet};

use arcglyph::Rasterizer;
use arcglyph::internal::PathData;
use arcglyph::internal::wording::code_point;
use rayon::prelude::*;

use super::read::{StoredVersion, fill};
use super::{
    FORMAT, Hash, Head, Manifest, ORDER, PageHead, Record, Sample, Text, facts, pictures, rules,
    to_axes,
};
use crate::error::{Cause, Error};
use crate::event::Listener;
use crate::font_version::FontVersion;
use crate::settings::Settings;
use crate::store::format_1::format::{CATALOG, KIND, MANIFEST, is_page_file, push_line, safe_name};
use crate::store::opening::parse_outline;
use crate::store::transaction::{Folder, GIT_IGNORE, Transaction};
use crate::store::{Origin, paging, sheet};
use crate::version::{Drawer, Entry, Place, Version};

/// Sheets are only looked at, so they are small.
const SHEET_SIZE: f32 = 32.0;
/// Pages keep their bounds, so that an accept leaves the manifest alone, until one grows this long.
const LONGEST_PAGE: usize = 1024;
/// Where two branches have added glyphs in one place, git keeps both.
const MERGE_ATTRIBUTE: &str = "order.txt merge=union\n";

/// What a store is to hold.
pub struct Plan<'a, 'f> {
    pub font: &'a FontVersion<'f>,
    pub old: Option<&'a StoredVersion>,
    /// For an item of the font, its place in the old store.
    pub predecessors: HashMap<usize, usize>,
    pub origins: Vec<Origin>,
    pub settings: &'a Settings,
    /// Whether to store outlines. An old store decides for itself.
    pub outlines: bool,
    /// Whether the old store's names, metrics and layout stay as they are.
    pub keeps_facts: bool,
}

impl<'a> Plan<'a, '_> {
    /// Replaces the store in `folder` in one step.
    pub fn write(mut self, folder: &Folder, listener: &Listener) -> Result<(), Error> {
        let mut origins = std::mem::take(&mut self.origins);
        origins.sort_by_key(|&origin| {
            self.entry(origin)
                .item
                .as_glyph()
                .map_or(u32::MAX, |glyph| glyph.id.0.into())
        });
        self.origins = origins;
        let keys = self.keys();
        let (manifest, pages) = self.manifest_and_pages(&keys);

        let transaction = folder.begin()?;
        let advance = listener.stage(keys.len());
        let write_page = |(places, stem): (&Vec<usize>, String)| {
            let records = self.records(
                places
                    .iter()
                    .map(|&place| (&*keys[place], self.origins[place])),
                &manifest,
            )?;
            let files = write_page(&transaction, folder, &manifest, &stem, &records)?;
            advance(places.len());
            Ok(files)
        };
        let files = pages
            .par_iter()
            .zip(manifest.stems())
            .map(write_page)
            .collect::<Result<Vec<_>, Error>>()?;
        let mut files: HashSet<_> = files.into_iter().flatten().collect();

        transaction.put(ORDER, &self.order(&keys)?)?;
        if self.settings.pick.is_all() {
            files.extend(
                [facts::FILE]
                    .into_iter()
                    .chain(rules::FILES)
                    .map(String::from),
            );
            self.write_facts(&transaction, &keys)?;
        }
        transaction.put(
            MANIFEST,
            (serde_json::to_string_pretty(&manifest).map_err(Cause::from)? + "\n").as_bytes(),
        )?;
        // The user may have added to these, for Git LFS say.
        let mut attributes = folder
            .read(".gitattributes")
            .unwrap_or_else(|_| format!("# An {KIND}.\n").into());
        if !String::from_utf8_lossy(&attributes).contains(ORDER) {
            attributes.extend(
                attributes
                    .last()
                    .filter(|&&last| last != b'\n')
                    .map(|_| b'\n'),
            );
            attributes.extend(MERGE_ATTRIBUTE.bytes());
        }
        transaction.put(".gitattributes", &attributes)?;
        if folder.read(".gitignore").is_err() {
            transaction.put(".gitignore", GIT_IGNORE.as_bytes())?;
        }
        transaction.commit()?;
        let is_ours = |name: &str| {
            is_page_file(name)
                || name == CATALOG
                || name == facts::FILE
                || rules::FILES.contains(&name)
        };
        folder
            .sweep(|name| is_ours(name) && !files.contains(name))
            .map_err(Error::io(
                "the new store is whole, but old pages are left in it",
            ))
    }

    fn store(&self) -> &'a StoredVersion {
        self.old
            .expect("an item comes from a store only if there is one")
    }

    fn entry(&self, origin: Origin) -> &'a Entry {
        match origin {
            Origin::Font(item) => &self.font.inventory().entries[item],
            Origin::Store(item) => &self.store().inventory().entries[item],
        }
    }

    /// Rules that are kept name their glyphs by the old keys, so those are then kept too.
    fn keys(&self) -> Vec<String> {
        let kept = |origin: &Origin| {
            let item = match *origin {
                Origin::Font(item) => *self.predecessors.get(&item)?,
                Origin::Store(item) => item,
            };
            self.keeps_facts.then(|| &self.store().keys[item])
        };
        let mut used: HashSet<_> = self.origins.iter().filter_map(kept).cloned().collect();
        let fresh = paging::keys(self.origins.iter().map(|&origin| &self.entry(origin).item));
        let choose = |(origin, mut key): (&Origin, String)| {
            kept(origin).cloned().unwrap_or_else(|| {
                while !used.insert(key.clone()) {
                    key.push('#');
                }
                key
            })
        };
        self.origins.iter().zip(fresh).map(choose).collect()
    }

    /// The manifest, and the places of the keys on each of its pages.
    fn manifest_and_pages(&self, keys: &[String]) -> (Manifest, Vec<Vec<usize>>) {
        let (font, old) = (self.font.inventory(), self.old.map(|old| &old.manifest));
        let is_line = |place: usize| self.entry(self.origins[place]).item.is_line();
        let mut order = Vec::from_iter(0..keys.len());
        order.sort_by_key(|&place| &keys[place]);
        let deal = |starts: &[Vec<String>; 2]| {
            let mut pages = starts
                .each_ref()
                .map(|starts| vec![Vec::new(); starts.len()]);
            for &place in &order {
                let kind = usize::from(is_line(place));
                let page = starts[kind]
                    .partition_point(|start| *start <= keys[place])
                    .saturating_sub(1);
                pages[kind]
                    .get_mut(page)
                    .filter(|page| page.len() < LONGEST_PAGE)?
                    .push(place);
            }
            Some(pages.concat())
        };
        let kept = old.map(|old| [old.glyph_pages.clone(), old.line_pages.clone()]);
        let ([glyph_pages, line_pages], pages) = kept
            .and_then(|starts| deal(&starts).map(|pages| (starts, pages)))
            .unwrap_or_else(|| {
                let pages = paging::pages(
                    keys,
                    is_line,
                    paging::page_length(
                        keys.len(),
                        font.locations.len(),
                        &self.settings.font_sizes,
                    ),
                );
                let starts = |lines| {
                    pages
                        .iter()
                        .filter(|page| is_line(page[0]) == lines)
                        .map(|page| keys[page[0]].clone())
                        .collect()
                };
                ([false, true].map(starts), pages)
            });
        let manifest = Manifest {
            kind: KIND.into(),
            format: FORMAT,
            settings: self.settings.clone(),
            units_per_em: font.units_per_em as u16,
            axes: font
                .facts
                .iter()
                .flat_map(|facts| facts.space.axes.clone())
                .collect(),
            locations: font.locations.clone(),
            positions: font.positions.iter().map(to_axes).collect(),
            outlines: old.map_or(self.outlines, |old| old.outlines),
            colors: self.font.has_colors() || old.is_some_and(|old| old.colors),
            glyph_pages,
            line_pages,
        };
        (manifest, pages)
    }

    /// A line for each glyph: its key, with its id where that does not follow the last.
    fn order(&self, keys: &[String]) -> Result<Vec<u8>, Cause> {
        let (mut text, mut next) = (Text::default(), 0);
        for (&origin, key) in self.origins.iter().zip(keys) {
            if let Some(glyph) = self.entry(origin).item.as_glyph() {
                match glyph.id.0 {
                    id if id == next => push_line(&mut text.0, key)?,
                    id => push_line(&mut text.0, &(key, id))?,
                }
                next = glyph.id.0.saturating_add(1);
            }
        }
        Ok(text.finish())
    }

    fn write_facts(&self, transaction: &Transaction<'_>, keys: &[String]) -> Result<(), Error> {
        let inventory = self.font.inventory();
        let Some(found) = inventory.facts.as_ref().filter(|_| !self.keeps_facts) else {
            return Ok(());
        };
        let successors: HashMap<_, _> = self
            .predecessors
            .iter()
            .map(|(&new, &old)| (old, new))
            .collect();
        let in_font = |origin: &Origin| match *origin {
            Origin::Font(item) => Some(item),
            Origin::Store(item) => successors.get(&item).copied(),
        };
        let by_id: HashMap<_, _> = self
            .origins
            .iter()
            .zip(keys)
            .filter_map(|(origin, key)| Some((in_font(origin)?, key)))
            .collect();
        let key = |id: usize| match inventory
            .entries
            .get(id)
            .filter(|entry| !entry.item.is_line())
        {
            Some(entry) => by_id
                .get(&id)
                .map_or_else(|| entry.item.to_string(), |&key| key.clone()),
            None => format!("#{id}"),
        };
        transaction.put(facts::FILE, &facts::write(found)?)?;
        for (which, name) in rules::FILES.into_iter().enumerate() {
            transaction.put(name, &rules::write(&found.layout, which, &key)?)?;
        }
        Ok(())
    }

    fn records<'k>(
        &self,
        cells: impl Iterator<Item = (&'k str, Origin)>,
        manifest: &Manifest,
    ) -> Result<Vec<Record>, Cause> {
        let (mut drawer, mut reader) = (self.font.drawer(), None);
        let record = |(key, origin): (&str, Origin)| {
            let record = match origin {
                Origin::Font(item) => self.take_from_font(&mut *drawer, item, manifest),
                Origin::Store(item) => reader
                    .get_or_insert_with(|| self.store().reader())
                    .record(item)
                    .cloned(),
            };
            let mut record = record.map_err(Cause::about(format_args!("cannot draw {key}")))?;
            record.head.key = key.to_owned();
            Ok(record)
        };
        cells.map(record).collect()
    }

    fn take_from_font(
        &self,
        drawer: &mut dyn Drawer,
        item: usize,
        manifest: &Manifest,
    ) -> Result<Record, Cause> {
        let inventory = self.font.inventory();
        let Entry {
            item: identity,
            shapes,
            anatomy,
            ..
        } = &inventory.entries[item];
        let (hinted, hash) = (drawer.hinting(item)?, |number: u64| {
            (number != 0).then_some(Hash(number))
        });
        // What hints draw on may change for all glyphs at once. Those that it leaves alone keep their line.
        let before = self
            .predecessors
            .get(&item)
            .map(|&old| (self.entry(Origin::Store(old)), self.store().hinted(old)));
        let before = before.filter(|(entry, was)| entry.shapes == *shapes && *was == hinted);
        let head = Head {
            key: String::new(),
            name: identity.as_glyph().and_then(|glyph| glyph.name.clone()),
            characters: identity
                .characters()
                .iter()
                .copied()
                .map(code_point)
                .collect(),
            text: identity.is_line().then(|| identity.to_string()),
            regions: anatomy.regions.clone(),
            masters: hash(anatomy.masters),
            components: hash(anatomy.recipe),
            hints: hash(before.map_or(anatomy.hints, |(entry, _)| entry.anatomy.hints)),
            hinted: hash(hinted),
        };
        let varies = !anatomy.regions.is_empty();
        let masters = inventory
            .facts
            .iter()
            .filter(|_| varies)
            .flat_map(|facts| facts.space.masters(&anatomy.regions));
        let masters =
            Vec::from_iter(masters.filter(|master| !inventory.positions.contains(master)));
        let listed = inventory
            .positions
            .iter()
            .enumerate()
            .map(|(location, position)| (Place::Listed(location), position));
        let mut samples = Vec::new();
        for (place, position) in listed.chain(
            masters
                .iter()
                .map(|position| (Place::At(position), position)),
        ) {
            let mut sample = Sample {
                at: to_axes(position),
                advance: 0.0,
                fingerprint: None,
                glyphs: Vec::new(),
                outline: None,
                pictures: Vec::new(),
                colors: None,
                color_pictures: Vec::new(),
            };
            let colors = match place {
                Place::Listed(location) => shapes[location].colors,
                Place::At(position) => drawer.colors(item, position)?.unwrap_or_default(),
            };
            sample.colors =
                (colors.drawing != 0).then_some([colors.drawing, colors.inks].map(Hash));
            if let Place::Listed(location) = place {
                (sample.advance, sample.fingerprint) = (
                    shapes[location].advance,
                    Some(Hash(shapes[location].fingerprint)),
                );
                for size in 0..manifest.settings.font_sizes.len() {
                    sample.color_pictures.extend(
                        drawer
                            .picture(item, place, size)?
                            .as_ref()
                            .map(pictures::encode)
                            .transpose()?,
                    );
                }
                let steps = drawer.steps(item, location)?.into_iter();
                sample.glyphs = steps
                    .map(|step| {
                        (
                            step.title,
                            Hash(step.fingerprint),
                            step.origin[0],
                            step.origin[1],
                        )
                    })
                    .collect();
            } else {
                sample.advance = drawer.advance(item, position)?.unwrap_or_default();
            }
            if manifest.outlines {
                let outline = if varies {
                    Some(self.font.master_outline(item, place)?)
                } else {
                    drawer.outline(item, place)?
                };
                sample.outline = outline.map(|path| PathData(&path).to_string());
            } else {
                for size in 0..manifest.settings.font_sizes.len() {
                    sample
                        .pictures
                        .push(pictures::encode(&drawer.bitmap(item, place, size)?)?);
                }
            }
            samples.push(sample);
        }
        Ok(Record { head, samples })
    }
}

/// Writes a page's text and its sheets, and returns their names.
fn write_page(
    transaction: &Transaction<'_>,
    folder: &Folder,
    manifest: &Manifest,
    stem: &str,
    records: &[Record],
) -> Result<Vec<String>, Error> {
    let mut text = Text::default();
    text.paragraph(&PageHead {
        font_sizes: manifest.settings.font_sizes.clone(),
    })?;
    for Record { head, samples } in records {
        push_line(&mut text.0, head)?;
        samples
            .iter()
            .try_for_each(|sample| push_line(&mut text.0, sample))?;
        text.0.push(b'\n');
    }
    let mut names = vec![format!("{stem}.jsonl")];
    transaction.put(&names[0], &text.finish())?;

    let size = if manifest.outlines {
        SHEET_SIZE
    } else {
        manifest.settings.font_sizes[0]
    };
    let mut rasterizer = Rasterizer::new();
    for (place, location) in manifest
        .locations
        .iter()
        .enumerate()
        .filter(|_| !records.is_empty())
    {
        let draw = |record: &Record| {
            let sample = &record.samples[place];
            let bitmap = match (sample.color_pictures.first(), &sample.outline) {
                (Some(picture), _) => pictures::decode(picture).and_then(|bitmap| {
                    pictures::on_white(&bitmap, size / manifest.settings.font_sizes[0])
                }),
                (None, Some(data)) => fill(&mut rasterizer, parse_outline(data)?, size, manifest),
                (None, None) => pictures::decode(&sample.pictures[0]),
            };
            bitmap
                .and_then(|bitmap| pictures::coarsened(&bitmap))
                .map_err(Cause::about(format_args!(
                    "cannot draw {}",
                    record.head.key
                )))
        };
        let (png, _) = sheet::encode(&records.iter().map(draw).collect::<Result<Vec<_>, _>>()?)?;
        let name = match manifest.locations.len() {
            1 => format!("{stem}.{size}px.png"),
            _ => format!("{stem}.{}.{size}px.png", safe_name(location)),
        };
        // A sheet that an optimizer has packed again is left as it is.
        let pixels = |png: &[u8]| {
            arcglyph::image::load_from_memory(png)
                .ok()
                .map(|image| image.into_rgb8())
        };
        if !folder
            .read(&name)
            .is_ok_and(|old| old == png || pixels(&old) == pixels(&png))
        {
            transaction.put(&name, &png)?;
        }
        names.push(name);
    }
    Ok(names)
}
