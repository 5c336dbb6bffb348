//! The few tables that a font needs even when its glyphs come from a source.

use arcglyph::internal::SourceFace;
use arcglyph::{Axis, Instance};
use write_fonts::FontBuilder;
use write_fonts::error::BuilderError;
use write_fonts::tables::cmap::{
    Cmap, CmapSubtable, EncodingRecord, PlatformId, SequentialMapGroup,
};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::name::{Name, NameRecord};
use write_fonts::tables::{head::Head, hhea::Hhea, maxp::Maxp};
use write_fonts::types::{NameId, Tag};

use crate::family::Family;

pub(crate) fn face(family: &Family) -> Result<SourceFace, String> {
    let space = &family.space;
    let axes = space.axes.iter().map(|axis| {
        let range = [axis.min, axis.default, axis.max].map(|value| value as f32);
        Axis::new(&axis.tag, &axis.name, range, axis.is_hidden)
    });
    let instances = family.instances.iter();
    Ok(SourceFace {
        tables: tables(family).map_err(|error| error.to_string())?,
        container: family.container,
        glyph_names: family
            .glyphs
            .iter()
            .map(|glyph| glyph.name.as_str().into())
            .collect(),
        axes: axes.collect(),
        instances: instances
            .map(|(name, location)| Instance::new(name.clone(), space.user_location(location)))
            .collect(),
    })
}

fn tables(family: &Family) -> Result<Vec<u8>, BuilderError> {
    let count = family.glyphs.len();
    let mut font = FontBuilder::new();
    font.add_table(&Head {
        units_per_em: family.units_per_em,
        ..Head::default()
    })?
    .add_table(&Hhea {
        number_of_h_metrics: 1,
        ..Hhea::default()
    })?
    .add_table(&Maxp::new(count as u16))?
    .add_table(&Hmtx::new(vec![LongMetric::new(0, 0)], vec![0; count - 1]))?
    .add_table(&character_map(family))?
    .add_table(&names(family))?
    .add_raw(Tag::new(b"loca"), vec![0; 2 * (count + 1)])
    .add_raw(Tag::new(b"glyf"), vec![0; 4]);
    Ok(font.build())
}

/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/cmap#format-12-segmented-coverage>.
fn character_map(family: &Family) -> Cmap {
    const WINDOWS_FULL_UNICODE: u16 = 10;
    let mut groups = Vec::new();
    for (id, glyph) in (0..).zip(&family.glyphs) {
        groups.extend(
            glyph
                .characters
                .iter()
                .map(|&code| SequentialMapGroup::new(code.into(), code.into(), id)),
        );
    }
    groups.sort_by_key(|group| group.start_char_code);
    Cmap::new(vec![EncodingRecord::new(
        PlatformId::Windows,
        WINDOWS_FULL_UNICODE,
        CmapSubtable::format_12(0, groups),
    )])
}

/// See <https://learn.microsoft.com/en-us/typography/opentype/spec/name#name-records>.
fn names(family: &Family) -> Name {
    const WINDOWS: u16 = 3;
    const UNICODE: u16 = 1;
    const ENGLISH: u16 = 0x409;
    /// As much as a font reads of a name.
    const MOST_CHARACTERS: usize = 256;
    let record = |(id, text): (NameId, &String)| {
        let text: String = text.chars().take(MOST_CHARACTERS).collect();
        NameRecord::new(WINDOWS, UNICODE, ENGLISH, id, text.into())
    };
    let names = [
        (NameId::FAMILY_NAME, &family.family_name),
        (NameId::SUBFAMILY_NAME, &family.style_name),
        (NameId::VERSION_STRING, &family.version),
    ];
    Name::new(names.map(record).into())
}
