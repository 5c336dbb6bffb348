//! What a font's tables say of a glyph besides its outline: its masters, its parts and its hints.

use std::collections::BTreeSet;

use arcglyph::internal::raw_tables;
use arcglyph::{Font, GlyphId};
use read_fonts::TableProvider;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::tables::glyf::{Anchor, Glyph};
use read_fonts::types::Tag;
use twox_hash::XxHash3_64;

use crate::space::{Region, deltas, fixed};

/// The most glyphs that are followed through one glyph's components.
const MAX_PARTS: usize = 256;

/// The font that holds `font`'s layout tables. Its glyphs have the same names, but maybe other ids.
pub fn layout_font<'a>(font: &Font<'a>) -> Font<'a> {
    font.compiled_layout()
        .map_or_else(|| font.clone(), |layout| layout.font.clone())
}

/// A glyph that another is built from.
#[derive(Clone, Copy, Debug)]
pub struct Component {
    pub glyph: GlyphId,
    /// Its matrix and its offset.
    pub placement: [f32; 6],
}

/// The glyph's own components, in order.
pub fn components(font: &Font<'_>, glyph: GlyphId) -> Vec<Component> {
    if let Ok(Some(drawing)) = font.drawing(glyph) {
        let known = drawing.components.iter().filter_map(|component| {
            Some(Component {
                glyph: font.glyph_named(&component.base).ok()?,
                placement: component.transform.coefficients().map(|value| value as f32),
            })
        });
        return known.collect();
    }
    let Some(Glyph::Composite(composite)) = truetype_glyph(font, glyph) else {
        return Vec::new();
    };
    let components = composite.components().map(|component| {
        let [x, y] = match component.anchor {
            Anchor::Offset { x, y } => [x, y].map(f32::from),
            Anchor::Point { base, component } => [base, component].map(f32::from),
        };
        let matrix = component.transform;
        let [xx, yx, xy, yy] =
            [matrix.xx, matrix.yx, matrix.xy, matrix.yy].map(|value| value.to_f32());
        Component {
            glyph: GlyphId(component.glyph.to_u32() as u16),
            placement: [xx, yx, xy, yy, x, y],
        }
    });
    components.collect()
}

/// The regions of the masters that move the glyph's own points, components or advance.
pub fn own_regions(font: &Font<'_>, glyph: GlyphId) -> Vec<Region> {
    if let Some(source) = font.source() {
        let region =
            |spans: Vec<[f64; 3]>| Region::new(spans.into_iter().map(|span| span.map(fixed)));
        return source.regions(glyph).into_iter().map(region).collect();
    }
    let (tables, mut regions) = (raw_tables(font), Vec::new());
    if let Ok(Some(data)) = tables
        .gvar()
        .and_then(|gvar| gvar.glyph_variation_data(glyph.0.into()))
    {
        for tuple in data.tuples() {
            let (peak, start, end) = (
                tuple.peak(),
                tuple.intermediate_start(),
                tuple.intermediate_end(),
            );
            regions.push(Region::new((0..peak.len()).map(|axis| {
                let peak = peak.get(axis).unwrap_or_default().to_bits();
                let [start, end] =
                    [&start, &end].map(|edge| Some(edge.as_ref()?.get(axis)?.to_bits()));
                [
                    start.unwrap_or(peak.min(0)),
                    peak,
                    end.unwrap_or(peak.max(0)),
                ]
            })));
        }
    }
    // A charstring picks its regions as it runs, so each glyph is given all of them.
    if let Some(cff) = tables
        .table_data(Tag::new(b"CFF2"))
        .and_then(|data| CffFontRef::new(data.as_bytes(), 0, None).ok())
    {
        regions.extend(cff.var_store().map(Region::all_in).unwrap_or_default());
    }
    if let Ok(hvar) = tables.hvar()
        && let Ok(store) = hvar.item_variation_store()
    {
        let mapped = hvar
            .advance_width_mapping()
            .and_then(|map| map.ok()?.get(glyph.0.into()).ok());
        let (outer, inner) = mapped.map_or((0, glyph.0), |index| (index.outer, index.inner));
        let all = Region::all_in(&store);
        regions.extend(
            deltas(&store, outer, inner)
                .into_iter()
                .filter_map(|(region, _)| all.get(region).cloned()),
        );
    }
    regions
}

/// The glyph and all that it is built from, at any depth.
pub fn with_parts(font: &Font<'_>, glyph: GlyphId) -> Vec<GlyphId> {
    let (mut parts, mut next) = (vec![glyph], 0);
    while let Some(&part) = parts.get(next) {
        for component in components(font, part) {
            if parts.len() < MAX_PARTS && !parts.contains(&component.glyph) {
                parts.push(component.glyph);
            }
        }
        next += 1;
    }
    parts
}

/// The regions in which any of these glyphs varies, and `others`, in order.
pub fn regions(font: &Font<'_>, parts: &[GlyphId], others: &[Region]) -> Vec<Region> {
    if font.axes().is_empty() {
        return Vec::new();
    }
    let all = parts
        .iter()
        .flat_map(|&part| own_regions(font, part))
        .chain(others.iter().cloned());
    BTreeSet::from_iter(all.filter(|region| !region.0.is_empty()))
        .into_iter()
        .collect()
}

/// A hash of the tables that the hints of all glyphs draw on.
pub fn shared_hints(font: &Font<'_>) -> u64 {
    let tags = [b"CFF ", b"CFF2", b"fpgm", b"prep", b"cvt "];
    let tables = tags
        .into_iter()
        .filter_map(|tag| raw_tables(font).table_data(Tag::new(tag)));
    tables.fold(1, |seed, table| {
        XxHash3_64::oneshot_with_seed(seed, table.as_bytes())
    })
}

/// A hash of all that the hints of these glyphs depend on, but their outlines. Zero if they have none.
pub fn hint_sources(font: &Font<'_>, parts: &[GlyphId], shared: u64) -> u64 {
    if [b"CFF ", b"CFF2"]
        .iter()
        .any(|tag| raw_tables(font).table_data(Tag::new(tag)).is_some())
    {
        return shared;
    }
    let programs = parts
        .iter()
        .filter_map(|&part| match truetype_glyph(font, part)? {
            Glyph::Simple(simple) => Some(simple.instructions()),
            Glyph::Composite(composite) => composite.instructions(),
        });
    programs
        .filter(|program| !program.is_empty())
        .fold(0, |seed, program| {
            XxHash3_64::oneshot_with_seed(seed ^ shared, program)
        })
}

fn truetype_glyph<'a>(font: &'a Font<'_>, glyph: GlyphId) -> Option<Glyph<'a>> {
    let tables = raw_tables(font);
    let glyf = tables.glyf().ok()?;
    tables
        .loca(None)
        .ok()?
        .get_glyf(glyph.0.into(), &glyf)
        .ok()?
}

/// A tag without the spaces that pad it.
pub fn tag_text(tag: Tag) -> String {
    arcglyph::internal::wording::tag_text(tag.to_be_bytes())
}
