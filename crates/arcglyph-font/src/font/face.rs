//! A face's bytes and the tables parsed from them, shared by all its locations.

use std::sync::{Arc, OnceLock};

use read_fonts::model::{self, Blob};
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};
use ttf_parser::{FaceParsingError, RawFace, RawFaceTables};

use super::charmap::Charmap;
use super::glyph_names::GlyphNames;
use super::variations::DesignSpace;
use super::{Container, names};
use crate::error::MAX_LISTED;
use crate::limits::{Limit, MAX_AXES, MAX_FILE_SIZE};
use crate::outline::Outlines;
use crate::{Error, GlyphImage};

pub(super) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Shared(Arc<dyn AsRef<[u8]> + Send + Sync>),
}

impl Bytes<'_> {
    fn get(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(bytes) => (**bytes).as_ref(),
        }
    }
}

/// One face as ttf-parser (`face`) and read-fonts (`raw`) see it. Making this reads only the tables'
/// headers.
pub(super) struct Tables<'a> {
    pub face: ttf_parser::Face<'a>,
    pub raw: FontRef<'a>,
    pub outlines: Outlines<'a>,
    pub charmap: Charmap<'a>,
    pub has_images: bool,
    pub hvar: Option<read_fonts::tables::hvar::Hvar<'a>>,
}

self_cell::self_cell!(
    struct Parsed<'a> {
        owner: Bytes<'a>,
        #[covariant]
        dependent: Tables,
    }
);

pub(super) struct Face<'a> {
    parsed: Parsed<'a>,
    pub container: Container,
    pub index: u32,
    pub glyph_names: OnceLock<GlyphNames>,
    pub design_space: OnceLock<DesignSpace>,
    model: OnceLock<Option<model::Font>>,
}

impl<'a> Face<'a> {
    pub fn open(bytes: Bytes<'a>, index: u32) -> Result<Self, Error> {
        if bytes.get().len() > MAX_FILE_SIZE {
            return Err(Limit::FileSize.into());
        }
        let container = Container::of(bytes.get())?;
        let bytes = match container {
            Container::Sfnt | Container::Collection => bytes,
            #[cfg(feature = "woff")]
            _ => Bytes::Shared(Arc::new(super::woff::unpack(bytes.get(), container)?)),
            #[cfg(not(feature = "woff"))]
            _ => return Err(Error::FeatureDisabled("woff")),
        };
        Ok(Self {
            parsed: Parsed::try_new(bytes, |bytes| Tables::parse(bytes.get(), index))?,
            container,
            index,
            glyph_names: OnceLock::new(),
            design_space: OnceLock::new(),
            model: OnceLock::new(),
        })
    }

    pub fn bytes(&self) -> &[u8] {
        self.parsed.borrow_owner().get()
    }

    #[inline]
    pub fn tables(&self) -> &Tables<'_> {
        self.parsed.borrow_dependent()
    }

    pub fn model(&self) -> Result<&model::Font, Error> {
        let open = || {
            let blob = match self.parsed.borrow_owner() {
                Bytes::Borrowed(bytes) => Blob::from(bytes.to_vec()),
                Bytes::Shared(bytes) => Blob::Shared(bytes.clone()),
            };
            model::Font::new(blob, self.index)
        };
        self.model
            .get_or_init(open)
            .as_ref()
            .ok_or_else(bad_directory)
    }
}

impl<'a> Tables<'a> {
    fn parse(data: &'a [u8], index: u32) -> Result<Self, Error> {
        // A collection's header has a four-byte offset for each face, so a greater count is false.
        // See <https://learn.microsoft.com/en-us/typography/opentype/spec/otff#ttc-header>.
        if u64::from(count(data)) * 4 > data.len() as u64 {
            return Err(bad_directory());
        }
        let directory = RawFace::parse(data, index).map_err(|error| match error {
            FaceParsingError::FaceIndexOutOfBounds => no_such_face(data, index),
            _ => bad_directory(),
        })?;
        check_extents(&directory)?;
        let raw = FontRef::from_index(data, index).map_err(|_| bad_directory())?;
        let images = GlyphImage::stored_in(&raw);
        let outlines = Outlines::parse(&raw)?.ok_or_else(|| match images {
            Some(image) => Error::NoOutline { glyph: None, image },
            None => Error::damaged("it has no outlines: no glyf, CFF or CFF2 table"),
        })?;
        if raw
            .fvar()
            .is_ok_and(|fvar| usize::from(fvar.axis_count()) > MAX_AXES)
        {
            return Err(Limit::Axes.into());
        }
        let face = parse_trusted_tables(&raw)?;
        Ok(Self {
            charmap: Charmap::parse(&raw),
            hvar: raw.hvar().ok(),
            has_images: images.is_some(),
            face,
            raw,
            outlines,
        })
    }
}

/// Shows ttf-parser only the tables that it is known to read rightly. `Face::parse` would walk
/// every table, and a damaged one can make that panic.
fn parse_trusted_tables<'a>(font: &FontRef<'a>) -> Result<ttf_parser::Face<'a>, Error> {
    let table = |tag| font.table_data(Tag::new(tag)).map(|data| data.as_bytes());
    let tables = RawFaceTables {
        head: table(b"head").unwrap_or_default(),
        hhea: table(b"hhea").unwrap_or_default(),
        maxp: table(b"maxp").unwrap_or_default(),
        hmtx: table(b"hmtx"),
        loca: table(b"loca"),
        glyf: table(b"glyf"),
        gsub: table(b"GSUB"),
        gpos: table(b"GPOS"),
        ..RawFaceTables::default()
    };
    match ttf_parser::Face::from_raw_tables(tables) {
        Ok(face) if face.tables().hmtx.is_some() => Ok(face),
        Ok(_) => Err(Error::bad_table("hmtx")),
        Err(FaceParsingError::NoHheaTable) => Err(Error::bad_table("hhea")),
        Err(FaceParsingError::NoMaxpTable) => Err(Error::bad_table("maxp")),
        Err(_) => Err(Error::bad_table("head")),
    }
}

/// Both readers take a table that runs past the end of the file for one that is absent, which
/// would draw a half-written font without its kerning or its variations.
fn check_extents(directory: &RawFace<'_>) -> Result<(), Error> {
    let file_size = directory.data.len() as u64;
    for record in directory.table_records {
        // These hold a digital signature and FontForge's time stamp. Nothing here reads them.
        let is_unused = matches!(&record.tag.to_bytes(), b"DSIG" | b"FFTM");
        let end = u64::from(record.offset) + u64::from(record.length);
        if end > file_size && record.length > 0 && !is_unused {
            let table = crate::wording::tag_text(record.tag.to_bytes());
            return Err(Error::damaged(format!(
                "it is truncated at {file_size} bytes, and its {table} table ends at {end}"
            )));
        }
    }
    Ok(())
}

pub(super) fn count(data: &[u8]) -> u32 {
    ttf_parser::fonts_in_collection(data).unwrap_or(1)
}

fn no_such_face(data: &[u8], index: u32) -> Error {
    let count = count(data);
    let name = |index| {
        let face = FontRef::from_index(data, index).ok();
        let name = face.and_then(|face| names::full_name(&face));
        name.unwrap_or_else(|| "unnamed".into())
    };
    let names = (0..count).take(MAX_LISTED).map(name).collect();
    Error::NoSuchFace {
        index,
        count,
        names,
    }
}

fn bad_directory() -> Error {
    Error::damaged("its table directory is truncated or invalid")
}
