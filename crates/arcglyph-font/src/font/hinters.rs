//! Keeps hinters ready between glyphs.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use read_fonts::model::{self, Blob};
use read_fonts::types::Tag;

use super::Font;
use crate::outline::HintRequest;
use crate::outline::hinter::Hinter;
use crate::sync::Lock;
use crate::{Error, Hinting, OutlineFormat, PixelsPerEm};

/// How many combinations of size and hinting stay ready at each location. Setting one up runs the font's
/// programs, which takes as long as hinting many glyphs.
const KEPT_HINTERS: usize = 16;

/// Hinters work in 64ths of a pixel, and FreeType too stops hinting CFF at 2,000 pixels.
pub(super) fn is_hintable(size: PixelsPerEm) -> bool {
    (1.0..=2000.0).contains(&size.0)
}

/// The hinters in use, the most recent last.
pub(super) type Hinters = Lock<Vec<(HintRequest, Arc<Hinter>)>>;

/// The result must not outlive `font`: see [`Face::unpatched`](super::Face::unpatched).
pub(super) fn get(font: &Font<'_>, request: HintRequest) -> Result<Arc<Hinter>, Error> {
    let hinters = &font.location.hinters;
    let known = hinters.with(|hinters| {
        let index = hinters.iter().rposition(|entry| entry.0 == request)?;
        hinters[index..].rotate_left(1);
        hinters.last().map(|entry| entry.1.clone())
    });
    if let Some(hinter) = known {
        return Ok(hinter);
    }
    // Outside the lock, so that other threads go on with the hinters that are ready.
    let hinter = Arc::new(set_up(font, request)?.0);
    hinters.with(|hinters| {
        hinters.retain(|entry| entry.0 != request);
        if hinters.len() == KEPT_HINTERS {
            hinters.remove(0);
        }
        hinters.push((request, hinter.clone()));
    });
    Ok(hinter)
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
        .filter(|_| !tables.basics.has_advances());
    let data = tags
        .filter_map(|tag| tables.raw.table_data(Tag::new(tag)))
        .next()?;
    model::Font::new(data.as_bytes().to_vec(), 0)
}

/// What is forgiven in the font's TrueType programs, at a size for text.
pub(super) fn repairs(font: &Font<'_>) -> Vec<String> {
    let request = HintRequest::grey(PixelsPerEm(16.0), Hinting::Font);
    let faults = (font.format() == OutlineFormat::TrueType).then(|| set_up(font, request).ok());
    faults
        .flatten()
        .into_iter()
        .flat_map(|(_, faults)| faults)
        .map(String::from)
        .collect()
}
