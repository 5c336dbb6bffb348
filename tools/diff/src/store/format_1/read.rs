//! Opening a store, which checks every file, and drawing from it.

use std::collections::{HashMap, HashSet};

use arcglyph::lyon_path::Path;
use arcglyph::{Bitmap, GlyphId};
use rayon::prelude::*;
use serde::de::IgnoredAny;

use super::format::*;
use crate::error::{Cause, Error};
use crate::item::{Glyph, Item, Line};
use crate::settings::Settings;
use crate::store::opening::{parse_characters, parse_outline};
use crate::store::sheet::Sheet;
use crate::store::transaction::Folder;
use crate::version::{Drawer, Entry, Inventory, Place, Shape, Version};

/// A store whose files are all there and match their checksums.
#[derive(Debug)]
pub struct StoredVersion {
    pub folder: Folder,
    pub manifest: Manifest,
    inventory: Inventory,
    pub keys: Vec<String>,
    /// The items on each page.
    pub pages: Vec<Vec<usize>>,
    /// The page and the cell of each item.
    places: Vec<(usize, usize)>,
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
                positions: Vec::new(),
                entries: Vec::new(),
                facts: None,
            },
            folder,
            manifest,
            keys: Vec::new(),
            pages: Vec::new(),
            places: Vec::new(),
        };
        match store.read_entries() {
            Ok(()) => Ok(store),
            Err(cause) => Err(store.folder.damaged(cause)),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.manifest.settings
    }

    fn read_entries(&mut self) -> Result<(), Cause> {
        let mut entries: Vec<Entry>;
        (self.keys, entries) =
            parse_catalog(&self.file(CATALOG)?).map_err(Cause::about(CATALOG))?;
        let known_lines: HashSet<_> = self.settings().lines.iter().collect();
        let is_known = |entry: &Entry| match &entry.item {
            Item::Line(line) => known_lines.contains(&line.text),
            Item::Glyph(_) => true,
        };
        Cause::unless(
            entries.iter().all(is_known),
            format_args!("{MANIFEST} lacks a line of text"),
        )?;
        let pages = self.manifest.pages.par_iter().map(|page| self.skim(page));
        let pages = pages.collect::<Result<Vec<_>, _>>()?;

        let mut unseen: HashMap<_, _> = self.keys.iter().map(String::as_str).zip(0..).collect();
        self.places = vec![(0, 0); self.keys.len()];
        for (page, cells) in pages.into_iter().enumerate() {
            let mut items = Vec::new();
            for (key, shapes) in cells {
                let item = unseen
                    .remove(&*key)
                    .ok_or_else(|| Cause::new(format_args!("{CATALOG} lacks {key}")))?;
                entries[item].shapes = shapes;
                self.places[item] = (page, items.len());
                items.push(item);
            }
            self.pages.push(items);
        }
        if let Some(entry) = entries.iter().find(|entry| entry.shapes.is_empty()) {
            return Err(Cause::new(format_args!("no page holds {}", entry.item)));
        }
        self.inventory.entries = entries;
        Ok(())
    }

    /// Checks a page's files, and returns each cell's key and its shape at every location.
    fn skim(&self, page: &str) -> Result<Vec<(String, Vec<Shape>)>, Cause> {
        let sizes = self.settings().font_sizes.len();
        let mut cells: Vec<(String, Vec<Shape>)> = Vec::new();
        for location in 0..self.manifest.locations.len() {
            for size in 0..sizes {
                self.file(&self.manifest.sheet_name(page, location, size))?;
            }
            let name = self.manifest.table_name(page, location);
            let (head, rows) =
                parse_table::<IgnoredAny>(&self.file(&name)?).map_err(Cause::about(&name))?;
            if location == 0 {
                cells = rows
                    .iter()
                    .map(|row| (row.key.clone(), Vec::new()))
                    .collect();
            }
            let same_keys = rows
                .iter()
                .map(|row| &row.key)
                .eq(cells.iter().map(|(key, _)| key));
            Cause::unless(
                same_keys && head.grids.len() == sizes,
                format_args!("{name} does not fit the manifest"),
            )?;
            for (row, (_, shapes)) in rows.iter().zip(&mut cells) {
                shapes.push(Shape {
                    fingerprint: row.fingerprint.0,
                    colors: Default::default(),
                    advance: row.advance,
                });
            }
        }
        Ok(cells)
    }

    fn file(&self, name: &str) -> Result<Vec<u8>, Cause> {
        let checksum = self
            .manifest
            .files
            .get(name)
            .ok_or_else(|| Cause::new(format_args!("{MANIFEST} does not list {name}")))?;
        let bytes = self
            .folder
            .read(name)
            .map_err(Cause::about(format_args!("cannot read {name}")))?;
        if bytes.starts_with(b"version https://git-lfs") {
            return Err(Cause::new(format_args!(
                "{name} is a Git LFS pointer; run `git lfs pull`"
            )));
        }
        Cause::unless(
            Hash::of(&bytes) == *checksum,
            format_args!("{name} does not match its checksum"),
        )?;
        Ok(bytes)
    }
}

pub fn read_manifest(folder: &Folder) -> Result<Manifest, Cause> {
    let mut manifest: Manifest = serde_json::from_slice(&folder.read(MANIFEST)?)?;
    manifest.settings.is_format_1 = true;
    Cause::unless(
        manifest.kind == KIND && manifest.format == FORMAT,
        "its kind or format is unknown",
    )?;
    Cause::unless(
        !manifest.settings.font_sizes.is_empty(),
        "it has no font size",
    )?;
    manifest.settings.validate()?;
    Cause::unless(
        manifest.units_per_em > 0 && manifest.page_length > 0,
        "it holds a zero",
    )?;
    Cause::unless(
        manifest.pages.iter().all(|page| is_safe_name(page)),
        "a page's name is not valid",
    )?;
    // A location or size dropped from the manifest would otherwise go unchecked in silence.
    let expected: usize = manifest
        .pages
        .iter()
        .map(|page| manifest.page_files(page).len())
        .sum();
    Cause::unless(
        manifest.files.len() == expected + 1,
        "its files do not fit its settings",
    )?;
    Ok(manifest)
}

fn parse_catalog(file: &[u8]) -> Result<(Vec<String>, Vec<Entry>), Cause> {
    let mut next_id = 0u16;
    let parse_row = |line| {
        let row: CatalogRow = serde_json::from_str(line)?;
        if let Some(text) = row.text {
            return Ok((row.key, Item::Line(Line { text }).into()));
        }
        let id = row.id.unwrap_or(next_id);
        next_id = id.wrapping_add(1);
        let characters = parse_characters(&row.characters)?;
        let glyph = Glyph {
            id: GlyphId(id),
            name: row.name,
            characters,
        };
        Ok((row.key, Item::Glyph(glyph).into()))
    };
    str::from_utf8(file)?.lines().map(parse_row).collect()
}

impl Version for StoredVersion {
    fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    fn drawer(&self) -> Box<dyn Drawer + '_> {
        Box::new(Reader {
            store: self,
            table: None,
            sheet: None,
        })
    }

    fn batch_of(&self, item: usize) -> usize {
        self.places[item].0
    }
}

type Table = (TableHead, Vec<TableRow>);

/// Keeps the table and the sheet that it read last.
struct Reader<'a> {
    store: &'a StoredVersion,
    table: Option<(String, Table)>,
    sheet: Option<(String, Sheet)>,
}

impl Reader<'_> {
    fn table(&mut self, page: &str, location: usize) -> Result<&Table, Cause> {
        let name = self.store.manifest.table_name(page, location);
        cached(&mut self.table, self.store, name, parse_table)
    }
}

fn cached<'a, T>(
    slot: &'a mut Option<(String, T)>,
    store: &StoredVersion,
    name: String,
    parse: impl FnOnce(&[u8]) -> Result<T, Cause>,
) -> Result<&'a T, Cause> {
    let entry = match slot.take() {
        Some(entry) if entry.0 == name => entry,
        _ => {
            let parsed = store.file(&name).and_then(|bytes| parse(&bytes));
            let parsed =
                parsed.map_err(Cause::about(format_args!("the store's {name} is damaged")))?;
            (name, parsed)
        }
    };
    Ok(&slot.insert(entry).1)
}

fn listed(place: Place<'_>) -> Result<usize, Cause> {
    match place {
        Place::Listed(location) => Ok(location),
        Place::At(position) => Err(Cause::new(format_args!(
            "the store holds nothing at {position}"
        ))),
    }
}

impl Drawer for Reader<'_> {
    fn bitmap(&mut self, item: usize, place: Place<'_>, size: usize) -> Result<Bitmap, Cause> {
        let location = listed(place)?;
        let (manifest, (page, cell)) = (&self.store.manifest, self.store.places[item]);
        let page = &manifest.pages[page];
        let grid = self.table(page, location)?.0.grids[size];
        let name = manifest.sheet_name(page, location, size);
        cached(&mut self.sheet, self.store, name, |png| {
            Sheet::decode(png, grid)
        })?
        .cell(cell)
    }

    fn outline(&mut self, item: usize, place: Place<'_>) -> Result<Option<Path>, Cause> {
        let location = listed(place)?;
        let (page, cell) = self.store.places[item];
        let (_, rows) = self.table(&self.store.manifest.pages[page], location)?;
        rows[cell].outline.as_deref().map(parse_outline).transpose()
    }
}
