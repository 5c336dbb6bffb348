//! A face, as skrifa and harfrust take it, with some tables replaced. The rest are not copied.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

use read_fonts::FontRef;
use read_fonts::model::{Blob, Font, TableFunction};
use read_fonts::types::Tag;

#[derive(Clone)]
pub(super) struct Patched {
    file: Blob,
    index: u32,
    /// The latest is the last.
    replaced: Vec<(Tag, Blob)>,
}

/// Some of a file's bytes, which keep it alive.
struct Part(Blob, Range<usize>);

impl AsRef<[u8]> for Part {
    fn as_ref(&self) -> &[u8] {
        self.0.get(self.1.clone()).unwrap_or_default()
    }
}

impl Patched {
    pub fn new(file: Blob, index: u32) -> Self {
        Self {
            file,
            index,
            replaced: Vec::new(),
        }
    }

    pub fn replace(&mut self, tag: &[u8; 4], table: Vec<u8>) {
        self.replaced.push((Tag::new(tag), table.into()));
    }

    pub fn table(&self, tag: Tag) -> Option<Blob> {
        if let Some((_, table)) = self.replaced.iter().rfind(|entry| entry.0 == tag) {
            return Some(table.clone());
        }
        let font = FontRef::from_index(&self.file, self.index).ok()?;
        let record = font
            .table_directory()
            .table_records()
            .iter()
            .find(|record| record.tag() == tag)?;
        let start = record.offset() as usize;
        Some(Blob::Shared(Arc::new(Part(
            self.file.clone(),
            start..start.checked_add(record.length() as usize)?,
        ))))
    }

    /// At the default location.
    pub fn model(&self) -> Option<Font> {
        if self.replaced.is_empty() {
            return Font::new(self.file.clone(), self.index);
        }
        let face = self.clone();
        Font::new(TableFunction::new(Arc::new(move |tag| face.table(tag))), 0)
    }
}
