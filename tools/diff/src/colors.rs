//! What a colour or bitmap glyph looks like, in brief.

use std::collections::BTreeSet;

use arcglyph::internal::artwork::{Artwork, Brush, Content, Geometry, Ink, Request};
use arcglyph::internal::{OutlineScratch, raw_tables};
use arcglyph::{Color, Error, Font, GlyphId, PixelMode, RenderOptions};
use read_fonts::TableProvider;
use twox_hash::XxHash3_64;

use crate::paths;
use crate::space::Region;

/// The tables that hold colour glyphs.
pub const TABLES: [&str; 6] = ["COLR", "CPAL", "SVG", "CBDT", "CBLC", "sbix"];

/// The colour of text. It looks black, and tells a layer that takes it from one that is black.
const FOREGROUND: Color = Color::rgb(1, 2, 3);

/// Each palette and each strike means reading every colour glyph once more.
const MOST_VARIANTS: usize = 64;

/// Two hashes, both zero for a plain glyph.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Colors {
    /// Of all that is drawn in the first palette. Equal drawings need not be drawn.
    pub drawing: u64,
    /// Of the colours that it has in every palette, and its pixels in every strike. Stores keep this,
    /// and any difference in it is a change, so the way that it is computed must stay.
    pub inks: u64,
}

/// How colour glyphs are drawn for comparing.
pub fn render_options(grey: RenderOptions) -> RenderOptions {
    grey.with_mode(PixelMode::Rgba).with_foreground(FOREGROUND)
}

pub fn is_only_a_picture(font: &Font<'_>, glyph: GlyphId) -> bool {
    font.has_images() && matches!(font.outline(glyph), Err(Error::NoOutline { .. }))
}

/// Reads the colour glyphs of one font, at any location.
#[derive(Debug)]
pub struct ColorReader {
    palette_count: u16,
    /// From the largest down.
    strike_sizes: Vec<u16>,
    /// The regions of the `COLR` table's own variations.
    regions: Vec<Region>,
}

impl ColorReader {
    pub fn new(font: &Font<'_>) -> Self {
        let tables = raw_tables(font);
        let mut sizes = BTreeSet::new();
        if let Ok(sbix) = tables.sbix() {
            sizes.extend(sbix.strikes().iter().flatten().map(|strike| strike.ppem()));
        }
        let lists = [
            tables.cblc().map(|table| table.bitmap_sizes()),
            tables.eblc().map(|table| table.bitmap_sizes()),
        ];
        sizes.extend(
            lists
                .into_iter()
                .flatten()
                .flatten()
                .map(|size| u16::from(size.ppem_x().max(size.ppem_y()))),
        );
        let store = tables
            .colr()
            .ok()
            .and_then(|colr| colr.item_variation_store()?.ok());
        Self {
            palette_count: font.palettes().len().clamp(1, MOST_VARIANTS) as u16,
            strike_sizes: sizes.into_iter().rev().take(MOST_VARIANTS).collect(),
            regions: store.as_ref().map(Region::all_in).unwrap_or_default(),
        }
    }

    pub fn colors(&self, font: &Font<'_>, glyph: GlyphId) -> Result<Colors, Error> {
        if !font.has_color(glyph) && !is_only_a_picture(font, glyph) {
            return Ok(Colors::default());
        }
        let first = read(font, glyph, 0, f32::MAX)?;
        // For each place that has a colour, a hash of what it has in every palette.
        let mut places: Vec<_> = inks(&first).map(|ink| XxHash3_64::oneshot(&ink)).collect();
        let is_bitmap = first.nodes().len() <= 1 && !first.pictures().is_empty();
        for palette in (1..self.palette_count).filter(|_| !is_bitmap) {
            for (hash, ink) in places
                .iter_mut()
                .zip(inks(&read(font, glyph, palette, f32::MAX)?))
            {
                *hash = XxHash3_64::oneshot_with_seed(*hash, &ink);
            }
        }
        let mut all = BTreeSet::from_iter(places);
        all.extend(pixel_hashes(&first));
        for &size in self.strike_sizes.iter().skip(1).filter(|_| is_bitmap) {
            all.extend(pixel_hashes(&read(font, glyph, 0, size.into())?));
        }
        Ok(Colors {
            drawing: drawing_hash(&first, font.units_per_em()),
            inks: XxHash3_64::oneshot(&Vec::from_iter(all.into_iter().flat_map(u64::to_le_bytes))),
        })
    }

    /// The glyphs that a colour glyph's layers are, and the regions in which its paints may vary.
    pub fn parts(
        &self,
        font: &Font<'_>,
        glyph: GlyphId,
    ) -> Result<(Vec<GlyphId>, &[Region]), Error> {
        if font.axes().is_empty() || !font.has_color(glyph) {
            return Ok((Vec::new(), &[]));
        }
        let artwork = read(font, glyph, 0, f32::MAX)?;
        let layers = BTreeSet::from_iter(
            artwork
                .nodes()
                .iter()
                .filter_map(|node| node.shape.as_ref()?.glyph),
        );
        Ok((layers.into_iter().collect(), &self.regions))
    }
}

fn read(font: &Font<'_>, glyph: GlyphId, palette: u16, size: f32) -> Result<Artwork, Error> {
    let (mut artwork, request) = (
        Artwork::default(),
        Request {
            palette,
            foreground: FOREGROUND,
            size,
        },
    );
    artwork.read(font, glyph, request, &mut OutlineScratch::default())?;
    Ok(artwork)
}

/// The colour of each solid fill and each stop, in the order of painting.
fn inks(artwork: &Artwork) -> impl Iterator<Item = [u8; 4]> {
    let each = artwork.nodes().iter().flat_map(|node| match &node.content {
        Content::Fill(Brush::Solid(ink)) => vec![*ink],
        Content::Fill(Brush::Gradient(gradient)) => artwork
            .stops(gradient)
            .iter()
            .map(|stop| stop.ink)
            .collect(),
        _ => Vec::new(),
    });
    each.map(|ink: Ink| ink.map(|share| (share * 255.0).round() as u8))
}

fn pixel_hashes(artwork: &Artwork) -> impl Iterator<Item = u64> {
    let pictures = artwork.pictures().iter();
    pictures.map(|picture| {
        XxHash3_64::oneshot_with_seed(picture.size[0].into(), picture.pixels.as_flattened())
    })
}

fn drawing_hash(artwork: &Artwork, units_per_em: u16) -> u64 {
    let mut numbers = vec![f64::from(units_per_em)];
    for node in artwork.nodes() {
        if let Some(shape) = &node.shape {
            numbers.push(u8::from(shape.is_even_odd).into());
            paths::each_segment(&artwork.path(shape), |letter, points| {
                numbers.push(letter.into());
                numbers.extend(
                    points
                        .iter()
                        .flat_map(|point| [point.x, point.y].map(f64::from)),
                );
            });
        }
        match &node.content {
            &Content::Group {
                len,
                blend,
                opacity,
            } => numbers.extend([len as f64, (blend as u8).into(), opacity.into()]),
            Content::Fill(Brush::Solid(ink)) => numbers.extend(ink.map(f64::from)),
            Content::Fill(Brush::Picture(_, transform)) => numbers.extend(transform.coefficients()),
            Content::Fill(Brush::Gradient(gradient)) => {
                numbers.extend(match gradient.geometry {
                    Geometry::Linear([a, b]) => vec![a.x, a.y, b.x, b.y],
                    Geometry::Radial([a, b], [first, last]) => {
                        vec![a.x, a.y, b.x, b.y, first, last]
                    }
                    Geometry::Sweep(centre, [start, end]) => {
                        vec![centre.x, centre.y, start, end, 0.0]
                    }
                });
                numbers.extend(
                    gradient
                        .transform
                        .coefficients()
                        .into_iter()
                        .chain([(gradient.extend as u8).into()]),
                );
                numbers.extend(
                    artwork
                        .stops(gradient)
                        .iter()
                        .flat_map(|stop| stop.ink.into_iter().chain([stop.offset]))
                        .map(f64::from),
                );
            }
        }
    }
    // Adding zero turns -0 into 0.
    let bytes = numbers
        .into_iter()
        .flat_map(|number| (number + 0.0).to_le_bytes());
    XxHash3_64::oneshot(&Vec::from_iter(
        bytes.chain(pixel_hashes(artwork).flat_map(u64::to_le_bytes)),
    ))
}
