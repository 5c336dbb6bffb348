//! Writing a store, from a font and from what an older store holds.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::format::*;
use super::read::StoredVersion;
use crate::error::{Cause, Error};
use crate::event::Listener;
use crate::item::Item;
use crate::store::transaction::{Folder, GIT_IGNORE, Transaction};
use crate::store::{Origin, paging, sheet};
use crate::version::{Entry, Place, Version};
use arcglyph::internal::PathData;
use arcglyph::internal::wording::code_point;

/// What a store is to hold.
pub struct Plan<'a> {
    pub font: &'a dyn Version,
    /// The store to be replaced. Its pages that hold the right shapes are kept as they are, even
    /// if this version would draw them a level differently.
    pub old: &'a StoredVersion,
    pub origins: Vec<Origin>,
}

impl<'a> Plan<'a> {
    /// Replaces the store in `folder` in one step.
    pub fn write(mut self, folder: &Folder, listener: &Listener) -> Result<(), Error> {
        let mut origins = std::mem::take(&mut self.origins);
        origins.sort_by_key(|&origin| match &self.entry(origin).item {
            Item::Glyph(glyph) => u32::from(glyph.id.0),
            Item::Line(_) => u32::MAX,
        });
        self.origins = origins;
        let keys = paging::keys(self.origins.iter().map(|&origin| &self.entry(origin).item));
        let mut manifest = self.manifest();
        let is_line = |place: usize| self.entry(self.origins[place]).item.is_line();
        let pages = paging::pages(&keys, is_line, manifest.page_length);
        manifest.pages = pages.iter().map(|page| safe_name(&keys[page[0]])).collect();

        let transaction = folder.begin()?;
        let advance = listener.stage(keys.len());
        let write_page = |(places, name): (&Vec<usize>, &String)| {
            let cells: Vec<_> = places
                .iter()
                .map(|&place| (&*keys[place], self.origins[place]))
                .collect();
            let files = match self.unchanged_files(&manifest, name, &cells) {
                Some(files) => files,
                None => self.write_page(&transaction, &manifest, name, &cells)?,
            };
            advance(places.len());
            Ok(files)
        };
        let files = pages
            .par_iter()
            .zip(&manifest.pages)
            .map(write_page)
            .collect::<Result<Vec<_>, Error>>()?;
        manifest.files = files.into_iter().flatten().collect();

        let catalog = self.catalog(&keys)?;
        manifest.files.insert(CATALOG.into(), Hash::of(&catalog));
        transaction.put(CATALOG, &catalog)?;
        transaction.put(
            MANIFEST,
            (serde_json::to_string_pretty(&manifest).map_err(Cause::from)? + "\n").as_bytes(),
        )?;
        let attributes =
            format!("# An {KIND}. Its checksums need the line ends left alone.\n*.jsonl -text\n");
        for (name, contents) in [(".gitattributes", &*attributes), (".gitignore", GIT_IGNORE)] {
            // The user may have added to these, for Git LFS say.
            if folder.read(name).is_err() {
                transaction.put(name, contents.as_bytes())?;
            }
        }
        transaction.commit()?;
        let is_stale = |name: &str| is_page_file(name) && !manifest.files.contains_key(name);
        folder.sweep(is_stale).map_err(Error::io(
            "the new store is whole, but old pages are left in it",
        ))
    }

    fn source(&self, origin: Origin) -> (&'a dyn Version, usize) {
        match origin {
            Origin::Font(item) => (self.font, item),
            Origin::Store(item) => (self.old, item),
        }
    }

    fn entry(&self, origin: Origin) -> &'a Entry {
        let (version, item) = self.source(origin);
        &version.inventory().entries[item]
    }

    /// The manifest, without its pages and files.
    fn manifest(&self) -> Manifest {
        let font = self.font.inventory();
        let old = &self.old.manifest;
        Manifest {
            kind: KIND.into(),
            format: FORMAT,
            settings: old.settings.clone(),
            units_per_em: font.units_per_em as u16,
            locations: font.locations.clone(),
            outlines: old.outlines,
            page_length: old.page_length,
            pages: Vec::new(),
            files: BTreeMap::new(),
        }
    }

    fn catalog(&self, keys: &[String]) -> Result<Vec<u8>, Cause> {
        let mut file = Vec::new();
        let mut next_id = 0u16;
        for (&origin, key) in self.origins.iter().zip(keys) {
            let mut row = CatalogRow {
                key: key.clone(),
                ..CatalogRow::default()
            };
            match &self.entry(origin).item {
                Item::Line(line) => row.text = Some(line.text.clone()),
                Item::Glyph(glyph) => {
                    row.id = Some(glyph.id.0).filter(|&id| id != next_id);
                    row.name = glyph.name.clone();
                    row.characters = glyph.characters.iter().map(|&c| code_point(c)).collect();
                    next_id = glyph.id.0.wrapping_add(1);
                }
            }
            push_line(&mut file, &row)?;
        }
        Ok(file)
    }

    /// The page's files, if the old store has this very page.
    fn unchanged_files(
        &self,
        manifest: &Manifest,
        page: &str,
        cells: &[(&str, Origin)],
    ) -> Option<Vec<(String, Hash)>> {
        let old = Some(self.old).filter(|old| old.manifest.locations == manifest.locations)?;
        let old_items = &old.pages[old.manifest.pages.iter().position(|name| name == page)?];
        let before = old_items
            .iter()
            .map(|&item| (&*old.keys[item], &old.inventory().entries[item].shapes));
        if !before.eq(cells
            .iter()
            .map(|&(key, origin)| (key, &self.entry(origin).shapes)))
        {
            return None;
        }
        let with_checksum = |name: String| old.manifest.files.get(&name).map(|&hash| (name, hash));
        manifest
            .page_files(page)
            .into_iter()
            .map(with_checksum)
            .collect()
    }

    fn write_page(
        &self,
        transaction: &Transaction<'_>,
        manifest: &Manifest,
        page: &str,
        cells: &[(&str, Origin)],
    ) -> Result<Vec<(String, Hash)>, Error> {
        let mut files = Vec::new();
        let mut put = |name: String, bytes: &[u8]| {
            transaction
                .put(&name, bytes)
                .map(|()| files.push((name, Hash::of(bytes))))
        };
        let mut drawers = [self.font, self.old].map(Version::drawer);
        let side = |origin| usize::from(matches!(origin, Origin::Store(_)));
        for location in 0..manifest.locations.len() {
            let mut head = TableHead { grids: Vec::new() };
            for size in 0..manifest.settings.font_sizes.len() {
                let draw = |&(key, origin): &(&str, Origin)| {
                    let bitmap = drawers[side(origin)].bitmap(
                        self.source(origin).1,
                        Place::Listed(location),
                        size,
                    );
                    bitmap.map_err(Cause::about(format_args!("cannot draw {key}")))
                };
                let (png, grid) =
                    sheet::encode(&cells.iter().map(draw).collect::<Result<Vec<_>, _>>()?)?;
                put(manifest.sheet_name(page, location, size), &png)?;
                head.grids.push(grid);
            }
            let mut table = Vec::new();
            push_line(&mut table, &head)?;
            for &(key, origin) in cells {
                let mut outline = None;
                if manifest.outlines {
                    outline = drawers[side(origin)]
                        .outline(self.source(origin).1, Place::Listed(location))?;
                }
                let shape = self.entry(origin).shapes[location];
                let row = TableRow {
                    key: key.into(),
                    advance: shape.advance,
                    fingerprint: Hash(shape.fingerprint),
                    outline: outline.map(|path| PathData(&path).to_string()),
                };
                push_line(&mut table, &row)?;
            }
            put(manifest.table_name(page, location), &table)?;
        }
        Ok(files)
    }
}
