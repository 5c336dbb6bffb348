//! A face's bytes and the tables parsed from them, shared by all its locations.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use read_fonts::model::{self, Blob};
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};

use super::charmap::Charmap;
use super::glyph_names::GlyphNames;
use super::kerning::PairLookups;
use super::patches::Patched;
use super::variations::DesignSpace;
use super::{Container, names};
use crate::basics::Basics;
use crate::error::MAX_LISTED;
use crate::limits::{Limit, MAX_AXES, MAX_FILE_SIZE};
use crate::outline::Outlines;
use crate::sfnt::{self, bad_directory, dfont};
use crate::sync::OnceLock;
use crate::{Error, GlyphImage, OutlineFormat};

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

/// One face's tables. Making this reads only their headers.
pub(super) struct Tables<'a> {
    pub basics: Basics<'a>,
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
    pub count: u32,
    /// Which face of `parsed`'s bytes this is. A mended face is the only one in its file.
    stored_index: u32,
    pub repairs: Vec<String>,
    pub needs_hinting: OnceLock<bool>,
    pub glyph_names: OnceLock<GlyphNames>,
    pub design_space: OnceLock<DesignSpace>,
    #[cfg(feature = "color-svg")]
    pub svg_documents: crate::artwork::svg::Documents,
    pub pair_lookups: OnceLock<PairLookups>,
    model: OnceLock<Option<model::Font>>,
}

impl<'a> Face<'a> {
    pub fn open(bytes: Bytes<'a>, index: u32) -> Result<Self, Error> {
        if bytes.get().len() > MAX_FILE_SIZE {
            return Err(Limit::FileSize.into());
        }
        let container = Container::of(bytes.get())?;
        let bytes = match container {
            #[cfg(feature = "woff")]
            Container::Woff | Container::Woff2 => {
                Bytes::Shared(Arc::new(super::woff::unpack(bytes.get(), container)?))
            }
            #[cfg(not(feature = "woff"))]
            Container::Woff | Container::Woff2 => return Err(Error::FeatureDisabled("woff")),
            _ => bytes,
        };
        let count = match container {
            Container::Dfont => dfont::faces(bytes.get())?.len() as u32,
            _ => sfnt::face_count(bytes.get())?,
        };
        if index >= count {
            return Err(no_such_face(bytes.get(), container, index, count));
        }
        let sfnt::Mended { file, repairs } = sfnt::mend(bytes.get(), container, index)?;
        let (bytes, stored_index) = match file {
            Some(file) => (Bytes::Shared(Arc::new(file)), 0),
            None => (bytes, index),
        };
        Ok(Self {
            parsed: Parsed::try_new(bytes, |bytes| Tables::parse(bytes.get(), stored_index))?,
            container,
            index,
            count,
            stored_index,
            repairs,
            needs_hinting: OnceLock::new(),
            glyph_names: OnceLock::new(),
            design_space: OnceLock::new(),
            #[cfg(feature = "color-svg")]
            svg_documents: Default::default(),
            pair_lookups: OnceLock::new(),
            model: OnceLock::new(),
        })
    }

    #[inline]
    pub fn tables(&self) -> &Tables<'_> {
        self.parsed.borrow_dependent()
    }

    /// The face with no table replaced yet.
    ///
    /// The result claims to be `'static`, and is not. Whatever is made of it may be stored only in this
    /// face or in one of its locations, and never handed to a caller.
    pub fn unpatched(&self) -> Patched {
        let file = match self.parsed.borrow_owner() {
            // skrifa and harfrust take only bytes that they can keep, and a copy of a CJK font is 16 MB.
            //
            // SAFETY: the bytes are read-only and live for `'a`. The blob ends up in `Face::model`,
            // `Location::model`, `Location::hinters`, and locals of calls that borrow a `Font`. Only a
            // `Font<'a>` holds a face or a location, and `Parsed` has a destructor, so the compiler makes
            // each end within `'a`. Neither library keeps a font in a static or on another thread.
            #[allow(unsafe_code)]
            Bytes::Borrowed(bytes) => Blob::Static(unsafe { &*core::ptr::from_ref::<[u8]>(bytes) }),
            Bytes::Shared(bytes) => Blob::Shared(bytes.clone()),
        };
        Patched::new(file, self.stored_index)
    }

    pub fn model(&self) -> Result<&model::Font, Error> {
        let open = || {
            let mut face = self.unpatched();
            if let Some(kern) = self.tables().sorted_kerning() {
                face.replace(b"kern", kern);
            }
            face.model()
        };
        self.model
            .get_or_init(open)
            .as_ref()
            .ok_or_else(bad_directory)
    }
}

impl<'a> Tables<'a> {
    fn parse(data: &'a [u8], index: u32) -> Result<Self, Error> {
        let raw = FontRef::from_index(data, index).map_err(|_| bad_directory())?;
        let images = GlyphImage::stored_in(&raw);
        let outlines = Outlines::parse(&raw)?;
        if outlines.format() == OutlineFormat::None {
            match images {
                Some(image) if !image.is_drawn() => {
                    return Err(Error::NoOutline { glyph: None, image });
                }
                None if raw.table_data(Tag::new(b"loca")).is_none() => {
                    return Err(Error::damaged(
                        "it has no outlines: no glyf, CFF or CFF2 table",
                    ));
                }
                _ => {}
            }
        }
        if raw
            .fvar()
            .is_ok_and(|fvar| usize::from(fvar.axis_count()) > MAX_AXES)
        {
            return Err(Limit::Axes.into());
        }
        let basics = Basics::parse(&raw)?;
        if !basics.has_advances() && outlines.format() == OutlineFormat::TrueType {
            return Err(Error::bad_table("hmtx"));
        }
        Ok(Self {
            charmap: Charmap::parse(&raw),
            hvar: raw.hvar().ok(),
            has_images: images.is_some(),
            basics,
            raw,
            outlines,
        })
    }

    /// The `kern` table in order, if it was not. Opening does not wait for this.
    pub fn sorted_kerning(&self) -> Option<Vec<u8>> {
        sfnt::kern::sorted(self.raw.table_data(Tag::new(b"kern"))?.as_bytes())
    }
}

fn no_such_face(data: &[u8], container: Container, index: u32, count: u32) -> Error {
    let name = |index| {
        let mended = match container {
            Container::Type1 | Container::Cff | Container::Dfont => {
                sfnt::mend(data, container, index).ok()
            }
            _ => None,
        };
        let face = match mended.as_ref().and_then(|mended| mended.file.as_ref()) {
            Some(file) => FontRef::new(file).ok(),
            None => FontRef::from_index(data, index).ok(),
        };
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
