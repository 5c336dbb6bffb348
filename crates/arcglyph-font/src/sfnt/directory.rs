//! A face's list of tables: read forgivingly, changed, and written again.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/otff#table-directory>.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Mended, long, word};
use crate::Error;
use crate::limits::Limit;
use crate::wording::tag_text;

const HEADER_SIZE: usize = 12;
const RECORD_SIZE: usize = 16;

/// Tables follow each other with at most three bytes of padding. One that starts further than this
/// past the end of the file, when none starts nearer, was never there.
const WIDEST_GAP: usize = 1024;

type Tag = [u8; 4];

enum Content {
    Stored(Range<usize>),
    New(Vec<u8>),
}

pub(super) struct Directory<'a> {
    file: &'a [u8],
    version: Tag,
    /// Sorted by tag, each once.
    tables: Vec<(Tag, Content)>,
    is_changed: bool,
    repairs: Vec<String>,
}

impl<'a> Directory<'a> {
    /// A face whose one table is all of `file`.
    #[cfg(feature = "legacy")]
    pub fn of_one_table(tag: &Tag, file: &'a [u8]) -> Self {
        Self {
            file,
            version: *b"OTTO",
            tables: vec![(*tag, Content::Stored(0..file.len()))],
            is_changed: true,
            repairs: Vec::new(),
        }
    }

    pub fn read(file: &'a [u8], index: u32) -> Result<Self, Error> {
        let is_collection = file.starts_with(b"ttcf");
        let start = match is_collection {
            true => long(file, HEADER_SIZE + 4 * index as usize).ok_or_else(bad_directory)?,
            false => 0,
        };
        let header = file
            .get(start..)
            .and_then(<[u8]>::first_chunk::<HEADER_SIZE>);
        let &[a, b, c, d, high, low, ..] = header.ok_or_else(bad_directory)?;
        let mut face = Self {
            file,
            version: [a, b, c, d],
            tables: Vec::new(),
            is_changed: false,
            repairs: Vec::new(),
        };
        if face.version == *b"\0\x02\0\0" {
            face.version = *b"\0\x01\0\0";
            face.repair("the header gives version 2.0 where 1.0 is meant");
        }
        let count = u16::from_be_bytes([high, low]).into();
        let mut records = face.records(start + HEADER_SIZE, count)?;
        face.fit_to_file(&mut records, is_collection)?;
        face.take(records);
        Ok(face)
    }

    /// The records from `first` on, up to the first table's own bytes.
    fn records(&mut self, first: usize, count: usize) -> Result<Vec<(Tag, Range<usize>)>, Error> {
        let (mut records, mut end) = (Vec::with_capacity(count.min(32)), usize::MAX);
        for (index, at) in (first..).step_by(RECORD_SIZE).take(count).enumerate() {
            if at + RECORD_SIZE > end {
                self.repair(format!(
                    "the header counts {count} tables, and there are {index}"
                ));
                break;
            }
            let record = self
                .file
                .get(at..at + RECORD_SIZE)
                .ok_or_else(bad_directory)?;
            let [offset, length] = [8, 12].map(|field| long(record, field).unwrap_or_default());
            let tag = [record[0], record[1], record[2], record[3]];
            let range = offset..offset.saturating_add(length);
            if range.end > self.file.len() && !tag.iter().all(|byte| (b' '..=b'~').contains(byte)) {
                self.repair("the table directory holds a record that names no table");
                continue;
            }
            if length > 0 && offset >= at + RECORD_SIZE {
                end = end.min(offset);
            }
            records.push((tag, range));
        }
        Ok(records)
    }

    /// Tells a file that is cut short, which is refused, from a record that only claims too much.
    /// Both readers would take such a table for absent, and draw a half-written font without its
    /// kerning or its variations.
    fn fit_to_file(
        &mut self,
        records: &mut Vec<(Tag, Range<usize>)>,
        is_collection: bool,
    ) -> Result<(), Error> {
        let size = self.file.len();
        let overruns = |range: &Range<usize>| range.end > size && !range.is_empty();
        if !records.iter().any(|(_, range)| overruns(range)) {
            return Ok(());
        }
        let whole = records.iter().map(|record| &record.1);
        let whole = whole.filter(|range| !overruns(range) && !range.is_empty());
        let mut starts: Vec<_> = whole.map(|range| range.start).collect();
        starts.sort_unstable();
        let next_table = |start| starts.get(starts.partition_point(|&other| other <= start));
        let is_cut = is_collection
            || records.iter().any(|(_, range)| {
                overruns(range)
                    && range.start <= size + WIDEST_GAP
                    && next_table(range.start).is_none()
            });
        let metrics_size = self.metrics_size(records);

        for (tag, range) in records.iter_mut().filter(|record| overruns(&record.1)) {
            let name = tag_text(*tag);
            let is_all_there = |needed| size.saturating_sub(range.start) >= needed;
            if let Some(&next) = next_table(range.start) {
                range.end = next;
                self.repair(format!(
                    "the {name} table's length runs past the end of the file"
                ));
            } else if tag == b"hmtx" && metrics_size.is_some_and(is_all_there) {
                range.end = size;
                self.repair("the hmtx table's length runs past the end of the file");
            } else if !is_cut || matches!(&*tag, b"DSIG" | b"FFTM") {
                // Those two hold a digital signature and FontForge's time stamp, which nothing reads.
                *range = 0..0;
                self.repair(format!(
                    "the {name} table lies outside the file, and is left out"
                ));
            } else {
                return Err(Error::damaged(format!(
                    "it is truncated at {size} bytes, and its {name} table ends at {}",
                    range.end
                )));
            }
        }
        records.retain(|(_, range)| !range.is_empty());
        Ok(())
    }

    /// The bytes that `hmtx` needs for every glyph.
    fn metrics_size(&self, records: &[(Tag, Range<usize>)]) -> Option<usize> {
        let field = |tag: &Tag, at| {
            let (_, range) = records.iter().find(|record| record.0 == *tag)?;
            word(self.file.get(range.clone())?, at).map(usize::from)
        };
        let advances = field(b"hhea", super::headers::ADVANCE_COUNT_AT)?;
        Some(2 * (advances + field(b"maxp", super::headers::GLYPH_COUNT_AT)?))
    }

    /// As in FreeType, the first table of a name that has any bytes is the one that counts.
    fn take(&mut self, mut records: Vec<(Tag, Range<usize>)>) {
        if !records.is_sorted_by(|a, b| a.0 < b.0) {
            if !records.is_sorted_by_key(|record| record.0) {
                self.note("the table directory is out of order");
            }
            let count = records.len();
            records.sort_by_key(|(tag, range)| (*tag, range.is_empty()));
            records.dedup_by_key(|record| record.0);
            if records.len() < count {
                self.repair("the table directory lists a table twice");
            }
        }
        let stored = |(tag, range)| (tag, Content::Stored(range));
        self.tables = records.into_iter().map(stored).collect();
    }

    /// Has the face written out even if nothing in it changes.
    pub fn detached(mut self) -> Self {
        self.is_changed = true;
        self
    }

    fn find(&self, tag: &Tag) -> Result<usize, usize> {
        let number = |tag: Tag| u32::from_be_bytes(tag);
        self.tables
            .binary_search_by_key(&number(*tag), |table| number(table.0))
    }

    /// A table's bytes, unless there are none.
    pub fn get(&self, tag: &Tag) -> Option<&[u8]> {
        let bytes = match &self.tables[self.find(tag).ok()?].1 {
            Content::Stored(range) => self.file.get(range.clone())?,
            Content::New(bytes) => bytes,
        };
        (!bytes.is_empty()).then_some(bytes)
    }

    pub fn has(&self, tag: &Tag) -> bool {
        self.get(tag).is_some()
    }

    /// A table's bytes, and those between it and the next table.
    pub fn with_gap(&self, tag: &Tag) -> Option<&'a [u8]> {
        let stored = |content: &Content| match content {
            Content::Stored(range) if !range.is_empty() => Some(range.start),
            _ => None,
        };
        let start = stored(&self.tables[self.find(tag).ok()?].1)?;
        let starts = self.tables.iter().filter_map(|table| stored(&table.1));
        let end = starts.filter(|&other| other > start).min();
        self.file.get(start..end.unwrap_or(self.file.len()))
    }

    pub fn set(&mut self, tag: &Tag, bytes: Vec<u8>) {
        self.put(tag, Content::New(bytes));
    }

    /// Gives a table another name, unless a table has that one.
    pub fn rename(&mut self, old: &Tag, new: &Tag) {
        if let Ok(index) = self.find(old)
            && !self.has(new)
        {
            let (_, content) = self.tables.remove(index);
            self.put(new, content);
        }
    }

    fn put(&mut self, tag: &Tag, content: Content) {
        self.is_changed = true;
        match self.find(tag) {
            Ok(index) => self.tables[index].1 = content,
            Err(index) => self.tables.insert(index, (*tag, content)),
        }
    }

    /// Records a fault that the readers cope with by themselves.
    pub fn note(&mut self, fault: impl Into<String>) {
        const MOST_REPAIRS: usize = 32;
        let fault = fault.into();
        if self.repairs.len() < MOST_REPAIRS && !self.repairs.contains(&fault) {
            self.repairs.push(fault);
        }
    }

    /// Records a fault that calls for a new file.
    pub fn repair(&mut self, fault: impl Into<String>) {
        self.is_changed = true;
        self.note(fault);
    }

    pub fn finish(self) -> Result<Mended, Error> {
        Ok(Mended {
            file: self.is_changed.then(|| self.write()).transpose()?,
            repairs: self.repairs,
        })
    }

    /// A new directory, then the whole of the old file, then the new tables. Copying the old tables
    /// one by one would multiply those that overlap.
    fn write(&self) -> Result<Vec<u8>, Error> {
        let count = u16::try_from(self.tables.len()).map_err(|_| bad_directory())?;
        let old_file_at = HEADER_SIZE + RECORD_SIZE * self.tables.len();
        let mut file = [&self.version[..], &count.to_be_bytes()].concat();
        file.resize(old_file_at, 0);
        file.extend(self.file);
        for (index, (tag, content)) in self.tables.iter().enumerate() {
            let fields = match content {
                Content::Stored(range) if range.is_empty() => [0, old_file_at, 0],
                Content::Stored(range) => [0, old_file_at + range.start, range.len()],
                Content::New(bytes) => {
                    file.extend(bytes);
                    [0, file.len() - bytes.len(), bytes.len()]
                }
            };
            let record = &mut file[HEADER_SIZE + RECORD_SIZE * index..][..RECORD_SIZE];
            record[..4].copy_from_slice(tag);
            for (slot, field) in record[4..].chunks_exact_mut(4).zip(fields) {
                let field = u32::try_from(field).map_err(|_| Limit::FileSize)?;
                slot.copy_from_slice(&field.to_be_bytes());
            }
        }
        Ok(file)
    }
}

/// How many faces an sfnt or a collection holds.
pub(crate) fn face_count(file: &[u8]) -> Result<u32, Error> {
    if !file.starts_with(b"ttcf") {
        return Ok(1);
    }
    // The header has a four-byte offset for each face, so a greater count is false. See
    // <https://learn.microsoft.com/en-us/typography/opentype/spec/otff#ttc-header>.
    let count = long(file, 8).filter(|&count| count <= file.len() / 4);
    count.map(|count| count as u32).ok_or_else(bad_directory)
}

pub(crate) fn bad_directory() -> Error {
    Error::damaged("its table directory is truncated or invalid")
}
