//! Keeps hinters ready between glyphs.

use std::sync::Arc;

use read_fonts::model::{self, Blob};
use read_fonts::types::Tag;

use super::{Font, Location};
use crate::outline::HintRequest;
use crate::outline::hinter::Hinter;
use crate::{Error, Hinting, OutlineFormat, PixelsPerEm};

/// How many combinations of font, size and hinting stay ready. Setting one up runs the font's
/// programs, which takes as long as hinting many glyphs.
const KEPT_HINTERS: usize = 8;

/// Hinters work in 64ths of a pixel, and FreeType too stops hinting CFF at 2,000 pixels.
pub(super) fn is_hintable(size: PixelsPerEm) -> bool {
    (1.0..=2000.0).contains(&size.0)
}

/// The hinters in use, the most recent last.
#[derive(Default)]
pub(super) struct Hinters(Vec<Entry>);

struct Entry {
    /// A font and its clones share one `Location`, and no other font does, so its address tells
    /// them apart. Holding it keeps that address from being reused.
    font: Arc<Location>,
    request: HintRequest,
    hinter: Hinter,
}

impl Hinters {
    pub fn get(&mut self, font: &Font<'_>, request: HintRequest) -> Result<&Hinter, Error> {
        let fits =
            |entry: &Entry| Arc::ptr_eq(&entry.font, &font.location) && entry.request == request;
        if let Some(index) = self.0.iter().rposition(fits) {
            self.0[index..].rotate_left(1);
        } else {
            let (hinter, _) = set_up(font, request)?;
            if self.0.len() == KEPT_HINTERS {
                self.0.remove(0);
            }
            let font = font.location.clone();
            self.0.push(Entry {
                font,
                request,
                hinter,
            });
        }
        Ok(&self.0[self.0.len() - 1].hinter)
    }
}

/// A hinter, and what had to be forgiven for the font's programs to run.
fn set_up(font: &Font<'_>, request: HintRequest) -> Result<(Hinter, Vec<&'static str>), Error> {
    // Each try runs the programs again.
    const MOST_REMEDIES: usize = 32;
    let mut face = font.face.unpatched();
    let model = postscript_alone(font).map_or_else(|| font.model().cloned(), Ok)?;
    let (mut hinter, mut faults) = (Hinter::new(&model, font.format(), request), Vec::new());
    for _ in 0..MOST_REMEDIES {
        let [cvt, maxp] =
            [b"cvt ", b"maxp"].map(|tag| face.table(Tag::new(tag)).unwrap_or(Blob::Static(&[])));
        let Some((tag, table, fault)) = hinter.remedy(&cvt, &maxp) else {
            return Ok((hinter, faults));
        };
        face.replace(tag, table);
        let model = face.model().ok_or_else(crate::sfnt::bad_directory)?;
        let model = model
            .instance_builder()
            .normalized_coords(font.variation().coords.iter().copied());
        hinter = Hinter::new(&model.build(), font.format(), request);
        if !faults.contains(&fault) {
            faults.push(fault);
        }
    }
    Ok((hinter, Vec::new()))
}

/// A PostScript font that has no `hmtx`, unwrapped, so that skrifa takes advances from its glyphs.
fn postscript_alone(font: &Font<'_>) -> Option<model::Font> {
    let tables = font.tables();
    let tags = [b"TYP1", b"CFF "]
        .into_iter()
        .filter(|_| tables.face.tables().hmtx.is_none());
    let data = tags
        .filter_map(|tag| tables.raw.table_data(Tag::new(tag)))
        .next()?;
    model::Font::new(data.as_bytes().to_vec(), 0)
}

/// What is forgiven in the font's TrueType programs, at a size for text.
pub(super) fn repairs(font: &Font<'_>) -> Vec<String> {
    let request = HintRequest {
        size: PixelsPerEm(16.0),
        hinting: Hinting::Font,
        is_one_bit: false,
    };
    let faults = (font.format() == OutlineFormat::TrueType).then(|| set_up(font, request).ok());
    faults
        .flatten()
        .into_iter()
        .flat_map(|(_, faults)| faults)
        .map(String::from)
        .collect()
}
