//! Draws a font's glyphs and lines for a comparison.

use std::convert::Infallible;

use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::Scale;
use arcglyph::{Bitmap, Font, GlyphId, Hinting, PixelMode, PixelsPerEm, Rasterizer, RenderOptions};
use twox_hash::XxHash3_64;

use super::{FontVersion, HINTED_SIZES};
use crate::colors::{self, Colors, is_only_a_picture};
use crate::error::Cause;
use crate::item::Item;
use crate::paths;
use crate::space::Position;
use crate::version::{Drawer, Place, Step};

pub(super) struct FontDrawer<'v, 'a> {
    version: &'v FontVersion<'a>,
    rasterizer: Rasterizer,
}

impl<'v, 'a> FontDrawer<'v, 'a> {
    pub fn new(version: &'v FontVersion<'a>) -> Self {
        Self {
            version,
            rasterizer: Rasterizer::new(),
        }
    }

    /// In grey, only outlines are drawn, as they are all that a store has to draw from.
    fn render(
        &mut self,
        item: usize,
        font: &Font<'_>,
        options: RenderOptions,
    ) -> Result<Bitmap, Cause> {
        let is_drawn = |glyph| options.mode() == PixelMode::Rgba || !is_only_a_picture(font, glyph);
        Ok(match &self.version.inventory.entries[item].item {
            Item::Glyph(glyph) if is_drawn(glyph.id) => {
                self.rasterizer.render(font, glyph.id, &options)?
            }
            Item::Glyph(_) => Bitmap::default(),
            Item::Line(line) => {
                let mut glyphs = self
                    .version
                    .set(font, &line.text, options.size())?
                    .glyphs()
                    .to_vec();
                glyphs.retain(|glyph| is_drawn(glyph.id()));
                self.rasterizer.render_glyphs(font, &glyphs, &options)?
            }
        })
    }
}

impl Drawer for FontDrawer<'_, '_> {
    fn bitmap(&mut self, item: usize, place: Place<'_>, size: usize) -> Result<Bitmap, Cause> {
        self.render(
            item,
            &self.version.font_at(place)?,
            self.version.settings.render_options(size),
        )
    }

    fn bitmaps(
        &mut self,
        items: &[usize],
        place: Place<'_>,
        size: usize,
    ) -> Vec<Result<Bitmap, Cause>> {
        let version = self.version;
        let plain_glyph = |&item: &usize| match &version.inventory.entries[item].item {
            Item::Glyph(glyph) if !version.fonts[0].has_images() => Some(glyph.id),
            _ => None,
        };
        let glyphs: Option<Vec<_>> = items.iter().map(plain_glyph).collect();
        let (Some(glyphs), Ok(font)) = (glyphs, version.font_at(place)) else {
            return items
                .iter()
                .map(|&item| self.bitmap(item, place, size))
                .collect();
        };
        let (options, mut bitmaps) = (version.settings.render_options(size), Vec::new());
        let Ok(()) = self
            .rasterizer
            .render_each(&font, glyphs, &options, |_, bitmap| {
                bitmaps.push(bitmap.cloned().map_err(Cause::from));
                Ok::<(), Infallible>(())
            });
        bitmaps
    }

    fn picture(
        &mut self,
        item: usize,
        place: Place<'_>,
        size: usize,
    ) -> Result<Option<Bitmap>, Cause> {
        let version = self.version;
        let location = match place {
            Place::Listed(location) => location,
            _ => 0,
        };
        let shape = version.inventory.entries[item].shapes.get(location);
        if shape.is_none_or(|shape| shape.colors.drawing == 0) {
            return Ok(None);
        }
        let options = colors::render_options(version.settings.render_options(size));
        self.render(item, &version.font_at(place)?, options)
            .map(Some)
    }

    fn colors(&mut self, item: usize, position: &Position) -> Result<Option<Colors>, Cause> {
        Ok(Some(self.version.colors(
            &self.version.font_at(Place::At(position))?,
            GlyphId(item as u16),
        )?))
    }

    fn outline(&mut self, item: usize, place: Place<'_>) -> Result<Option<Path>, Cause> {
        let (font, entry) = (
            &self.version.font_at(place)?,
            self.version.inventory.entries.get(item),
        );
        Ok(match entry.map(|entry| &entry.item) {
            Some(Item::Glyph(glyph)) => Some(self.version.outline(font, glyph.id)?),
            Some(Item::Line(line)) => Some(
                self.version
                    .outline_of_line(font, &self.version.set_in_font_units(font, &line.text)?)?,
            ),
            None => None,
        })
    }

    fn advance(&mut self, item: usize, position: &Position) -> Result<Option<f32>, Cause> {
        Ok(Some(
            self.version
                .font_at(Place::At(position))?
                .advance(GlyphId(item as u16))
                .0,
        ))
    }

    fn hinting(&mut self, item: usize) -> Result<u64, Cause> {
        // In pixels: hinted points are rounded to a 64th even where no hint moves them.
        const UNMOVED: f64 = 0.04;
        if self.version.inventory.entries[item].anatomy.hints == 0 {
            return Ok(0);
        }
        let font = &self.version.fonts[0];
        let (plain, mut bytes) = (
            self.version.outline(font, GlyphId(item as u16))?,
            Vec::new(),
        );
        for size in HINTED_SIZES {
            // Hints that fail have a result of their own.
            let hinted = self.hinted_outline(item, size).unwrap_or_default();
            let scaled = plain
                .clone()
                .transformed(&Scale::new(size / f32::from(font.units_per_em())));
            if paths::farthest_move(&scaled, &hinted).is_none_or(|moved| moved > UNMOVED) {
                bytes.push(size as u8);
                paths::each_segment(&hinted, |_, points| {
                    let steps = points
                        .iter()
                        .flat_map(|point| [point.x, point.y])
                        .map(|value| (value * 64.0).round() as i32);
                    bytes.extend(steps.flat_map(i32::to_le_bytes));
                });
            }
        }
        Ok(if bytes.is_empty() {
            0
        } else {
            XxHash3_64::oneshot(&bytes)
        })
    }

    fn hinted_outline(&mut self, item: usize, size: f32) -> Option<Path> {
        self.version.fonts[0]
            .hinted_outline(GlyphId(item as u16), PixelsPerEm(size), Hinting::Font)
            .ok()
    }

    fn steps(&mut self, item: usize, location: usize) -> Result<Vec<Step>, Cause> {
        let (font, entries) = (
            &self.version.fonts[location],
            &self.version.inventory.entries,
        );
        let Item::Line(line) = &entries[item].item else {
            return Ok(Vec::new());
        };
        let step = |glyph: &arcglyph::PlacedGlyph| {
            let entry = entries.get(usize::from(glyph.id().0))?;
            Some(Step {
                title: crate::report::caption(&entry.item),
                fingerprint: entry.shapes.get(location)?.look(),
                origin: [glyph.x().0 as f32, glyph.y().0 as f32],
            })
        };
        Ok(self
            .version
            .set_in_font_units(font, &line.text)?
            .glyphs()
            .iter()
            .filter_map(step)
            .collect())
    }
}
