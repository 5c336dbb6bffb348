//! Keeps hinters ready between glyphs.

use std::sync::Arc;

use super::{Font, Location};
use crate::outline::HintRequest;
use crate::outline::hinter::Hinter;
use crate::{Error, PixelsPerEm};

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
            let hinter = Hinter::new(font.model()?, font.format(), request);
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
