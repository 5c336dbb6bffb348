//! Opening a font, and all that can be asked of it. `outline/` reads the glyphs' curves for it.

#[cfg(all(test, feature = "ttf-parser"))]
mod agreement;
mod charmap;
mod container;
mod draw;
mod effect;
mod face;
mod glyph_names;
#[cfg(feature = "hinting")]
mod hinters;
mod identity;
mod images;
mod kerning;
mod metrics;
mod names;
mod nodes;
mod normalized;
mod outline_source;
mod overlap_memo;
pub(crate) mod palette;
mod patches;
mod raw;
mod recoding;
mod source;
mod variations;
#[cfg(feature = "woff")]
mod woff;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

pub use container::{Container, SIGNATURE_LENGTH, starts_a_font};
#[cfg(feature = "color")]
pub(crate) use draw::draw_plain;
#[cfg(feature = "shaping")]
pub(crate) use draw::hinted_advance;
pub use draw::{OutlineScratch, draw, draw_hinted, read_segments};
pub use effect::Effect;
pub use identity::FontId;
pub use metrics::{Decoration, Metrics};
pub use names::FaceNames;
pub use outline_source::OutlineSource;
pub use palette::Palette;
pub use raw::{outline_with_every_point, raw_tables};
pub use source::{CompiledLayout, Source, SourceFace};
pub use variations::{Axis, Instance};

use crate::outline::Variation;
use crate::{Error, GlyphId, OutlineFormat};
use face::{Bytes, Face, Tables};
use identity::Serial;
use variations::Location;

/// One face of a font file, at one location in its design space.
///
/// Opening reads the table directory and little else; glyphs are decoded when they are asked for.
/// A clone is cheap and shares everything, and a font can be used from many threads at once.
///
/// ```
/// use arcglyph_font::Font;
///
/// let font = Font::from_slice(dejavu::serif::bold(), 0)?;
/// assert_eq!(font.family_name(), "DejaVu Serif");
/// assert_eq!(font.style_name(), "Bold");
/// let glyph = font.glyph_for('&').expect("the font covers ASCII");
/// assert_eq!(font.glyph_name(glyph), Some("ampersand"));
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
#[derive(Clone)]
pub struct Font<'a> {
    face: Arc<Face<'a>>,
    location: Arc<Location>,
    outline_source: Option<Arc<dyn OutlineSource>>,
    effect: Option<Arc<dyn Effect>>,
    /// Stands for the face and the outline source in a [`FontId`].
    serial: Serial,
}

impl Font<'static> {
    /// Opens a font that keeps its bytes: a `Vec<u8>`, an `Arc<[u8]>`, a `&'static [u8]` or a
    /// memory map. `face_index` picks a face of a collection, and is 0 for any other file.
    ///
    /// # Errors
    ///
    /// If the bytes are not a font that can be drawn, are damaged, or hold no such face.
    pub fn from_owned(
        data: impl AsRef<[u8]> + Send + Sync + 'static,
        face_index: u32,
    ) -> Result<Self, Error> {
        Self::open(Bytes::Shared(Arc::new(data)), face_index)
    }
}

impl<'a> Font<'a> {
    /// Opens a font that borrows its bytes. They must outlive the font, even one that is no longer used:
    ///
    /// ```compile_fail,E0597
    /// let font;
    /// let bytes = dejavu::sans::regular().to_vec();
    /// font = arcglyph_font::Font::from_slice(&bytes, 0).unwrap();
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Font::from_owned`].
    pub fn from_slice(data: &'a [u8], face_index: u32) -> Result<Self, Error> {
        Self::open(Bytes::Borrowed(data), face_index)
    }

    fn open(bytes: Bytes<'a>, face_index: u32) -> Result<Self, Error> {
        Ok(Self::of(Face::open(bytes, face_index)?, None))
    }

    fn of(face: Face<'a>, outline_source: Option<Arc<dyn OutlineSource>>) -> Self {
        Self {
            face: Arc::new(face),
            location: Arc::default(),
            outline_source,
            effect: None,
            serial: Serial::next(),
        }
    }

    /// How many faces the file holds: 1 unless it is a collection.
    pub fn face_count(&self) -> u32 {
        self.face.count
    }

    /// Which face of the file this is.
    pub fn face_index(&self) -> u32 {
        self.face.index
    }

    /// How the file is packed.
    pub fn container(&self) -> Container {
        self.face.container
    }

    /// What is wrong with the file and was forgiven, each as a phrase. A sound font has nothing here.
    ///
    /// This reads the `kern` table and runs the hinting programs, which opening does not.
    pub fn repairs(&self) -> Vec<String> {
        let mut repairs = self.face.repairs.clone();
        if self.tables().sorted_kerning().is_some() {
            repairs.push("the pairs of the kern table are out of order".into());
        }
        #[cfg(feature = "hinting")]
        repairs.extend(hinters::repairs(self));
        repairs
    }

    /// How the outlines are stored.
    pub fn format(&self) -> OutlineFormat {
        match self.outline_source {
            Some(_) => OutlineFormat::Source,
            None => self.tables().outlines.format(),
        }
    }

    /// How many glyphs there are. Their ids start at 0.
    #[inline]
    pub fn glyph_count(&self) -> u16 {
        self.tables().basics.glyph_count()
    }

    /// Every glyph, in the order of their ids.
    pub fn glyph_ids(&self) -> impl ExactSizeIterator<Item = GlyphId> + Clone + use<> {
        (0..self.glyph_count()).map(GlyphId)
    }

    /// Returns the id if the font has such a glyph.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchGlyph`], which gives the ids that exist.
    #[inline]
    pub fn check_glyph(&self, glyph: GlyphId) -> Result<GlyphId, Error> {
        let count = self.glyph_count();
        if glyph.0 < count {
            Ok(glyph)
        } else {
            Err(Error::NoSuchGlyph { glyph, count })
        }
    }

    /// The tags of the font's OpenType features, such as `kern` and `liga`, sorted.
    pub fn features(&self) -> Vec<String> {
        if self.source().is_some() {
            // Without a compiled layout, text is still kerned.
            let compiled = self.compiled_layout();
            return compiled.map_or_else(|| vec!["kern".into()], |layout| layout.font.features());
        }
        let mut tags = self.tables().basics.feature_tags();
        tags.sort_unstable();
        tags.dedup();
        tags.into_iter().map(crate::wording::tag_text).collect()
    }

    #[inline]
    fn tables(&self) -> &Tables<'_> {
        self.face.tables()
    }

    #[inline]
    fn variation(&self) -> &Variation {
        &self.location.variation
    }

    /// Whether outlines and advances come from an [`OutlineSource`].
    #[cfg(feature = "shaping")]
    pub(crate) fn has_outline_source(&self) -> bool {
        self.outline_source.is_some()
    }

    /// Whether the shaper must ask this font for glyphs and advances, as `cmap` and `hmtx` will not do.
    #[cfg(feature = "shaping")]
    pub(crate) fn answers_for_tables(&self) -> bool {
        self.has_own_advances() || !self.tables().charmap.is_plain()
    }

    /// Whether advances come from somewhere other than `hmtx`.
    #[cfg(feature = "shaping")]
    pub(crate) fn has_own_advances(&self) -> bool {
        self.has_outline_source() || self.effect.is_some() || !self.tables().basics.has_advances()
    }

    /// The SVG documents last used.
    #[cfg(feature = "color-svg")]
    pub(crate) fn svg_documents(&self) -> &crate::artwork::svg::Documents {
        &self.face.svg_documents
    }

    /// The font as skrifa and harfrust take it. No clone of it may outlive `self`: see [`Face::unpatched`].
    pub(crate) fn model(&self) -> Result<&read_fonts::model::Font, Error> {
        let default = self.face.model()?;
        let at_location = || {
            let coords = self.variation().coords.iter().copied();
            default.instance_builder().normalized_coords(coords).build()
        };
        Ok(self.location.model.get_or_init(at_location))
    }
}

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("family", &self.family_name())
            .field("style", &self.style_name())
            .field("format", &self.format())
            .field("location", &self.location())
            .finish_non_exhaustive()
    }
}
