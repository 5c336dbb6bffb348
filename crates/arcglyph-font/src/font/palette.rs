//! The sets of colours in a `CPAL` table.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/cpal>.

use alloc::string::String;
use alloc::vec::Vec;

use read_fonts::TableProvider;
use read_fonts::tables::cpal::{ColorRecord, PaletteType};

use super::{Font, names};
use crate::Color;

/// One of the sets of colours that a font's colour glyphs can be drawn in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    name: Option<String>,
    colors: Vec<Color>,
    suits_light_background: bool,
    suits_dark_background: bool,
}

impl Palette {
    /// The designer's name for it, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its colours. Every palette of a font has as many.
    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// Whether the font marks it as meant for a light background.
    pub fn suits_light_background(&self) -> bool {
        self.suits_light_background
    }

    /// Whether the font marks it as meant for a dark background.
    pub fn suits_dark_background(&self) -> bool {
        self.suits_dark_background
    }
}

impl Font<'_> {
    /// The font's palettes, of which the first is the default. Most fonts have none.
    ///
    /// The list ends before a palette that is damaged, or that would bring it over a million colours.
    pub fn palettes(&self) -> Vec<Palette> {
        // Palettes may share their records, so a small table can list billions of colours.
        const MOST_COLORS: usize = 1 << 20;
        let raw = &self.tables().raw;
        let Ok(cpal) = raw.cpal() else {
            return Vec::new();
        };
        let labels = cpal
            .palette_labels_array()
            .and_then(Result::ok)
            .unwrap_or_default();
        let kinds = cpal
            .palette_types_array()
            .and_then(Result::ok)
            .unwrap_or_default();
        let palette = |index: u16| {
            let kind = kinds
                .get(usize::from(index))
                .map(|kind| kind.get())
                .unwrap_or_default();
            let label = labels.get(usize::from(index));
            Some(Palette {
                name: label.and_then(|id| names::text(raw, id.get())),
                colors: self.palette_records(index)?.iter().map(color_of).collect(),
                suits_light_background: kind.contains(PaletteType::USABLE_WITH_LIGHT_BACKGROUND),
                suits_dark_background: kind.contains(PaletteType::USABLE_WITH_DARK_BACKGROUND),
            })
        };
        let most = MOST_COLORS / usize::from(cpal.num_palette_entries()).max(1);
        (0..cpal.num_palettes())
            .take(most)
            .map_while(palette)
            .collect()
    }

    pub(crate) fn palette_records(&self, index: u16) -> Option<&[ColorRecord]> {
        let cpal = self.tables().raw.cpal().ok()?;
        let first = cpal.color_record_indices().get(usize::from(index))?.get();
        let records = cpal.color_records_array()?.ok()?;
        records
            .get(first.into()..)?
            .get(..cpal.num_palette_entries().into())
    }
}

pub(crate) fn color_of(record: &ColorRecord) -> Color {
    Color::rgba(record.red, record.green, record.blue, record.alpha)
}
