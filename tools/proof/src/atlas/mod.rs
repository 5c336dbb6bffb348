//! Glyphs packed into one picture, for a game engine or a GPU.

mod json;
mod packing;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Result, bail};
use arcglyph::image::ColorType;
use arcglyph::internal::png::{self, Compression};
use arcglyph::limits::{Limit, MAX_IMAGE_AREA};
use arcglyph::{Bitmap, Error, Font, GlyphId, Pixels, Rasterizer, RenderOptions};
use rayon::prelude::*;

use self::packing::Packing;
use crate::Broken;

/// A kind of distance field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Field {
    /// One channel: corners come out rounded
    Sdf,
    /// Three channels, whose median keeps corners sharp
    Msdf,
    /// Those three, and the plain distance in alpha
    Mtsdf,
}

/// The edge of the picture from which y is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Origin {
    /// y is up, as in OpenGL
    Bottom,
    /// y is down, as in a PNG
    Top,
}

/// What an atlas holds, and so how its JSON names each entry.
#[derive(Debug)]
pub enum Contents {
    /// Characters, each with its glyph.
    Characters(Vec<(char, GlyphId)>),
    /// Glyphs, each once.
    Glyphs(Vec<GlyphId>),
}

impl Contents {
    /// Each glyph once, in the order of their ids.
    pub fn glyphs(&self) -> Vec<GlyphId> {
        let mut glyphs: Vec<_> = self.entries().into_iter().map(|entry| entry.1).collect();
        glyphs.sort_unstable();
        glyphs.dedup();
        glyphs
    }

    /// The number that names each entry, and its glyph.
    fn entries(&self) -> Vec<(u32, GlyphId)> {
        match self {
            Self::Characters(all) => all.iter().map(|&(c, glyph)| (c.into(), glyph)).collect(),
            Self::Glyphs(all) => all.iter().map(|&glyph| (glyph.0.into(), glyph)).collect(),
        }
    }
}

/// How an atlas is drawn and laid out.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// How each glyph is drawn.
    pub rendering: RenderOptions,
    /// The kind of field, if any, and the distance from its black to its white.
    pub field: Option<(Field, Pixels)>,
    /// The picture's width in pixels, if it is not to be about square.
    pub width: Option<u32>,
    /// The blank pixels around each glyph. Neighbours share them.
    pub padding: u32,
    /// Which way y runs in the JSON.
    pub origin: Origin,
}

/// Glyphs that have been drawn and packed.
#[derive(Debug)]
pub struct Atlas<'a> {
    font: &'a Font<'a>,
    contents: Contents,
    settings: Settings,
    /// In the order of their ids, which is that of the packing's corners.
    bitmaps: Vec<(GlyphId, Bitmap)>,
    packing: Packing,
}

impl<'a> Atlas<'a> {
    /// The atlas, and the glyphs that had to be left out of it.
    pub fn new(
        font: &'a Font<'a>,
        contents: Contents,
        settings: Settings,
    ) -> Result<(Self, Broken)> {
        let area = AtomicU64::new(0);
        let draw = |rasterizer: &mut Rasterizer, glyph| {
            let drawn = match settings.field {
                // For one channel too: `distance_field` scales its bytes as FreeType does, not as msdfgen.
                Some((_, range)) => {
                    rasterizer.multi_distance_field(font, glyph, &settings.rendering, range / 2.0)
                }
                None => rasterizer.render(font, glyph, &settings.rendering),
            };
            match &drawn {
                // No glyph is to blame for this, and it would fail them all.
                Err(error @ Error::InvalidSetting { .. }) => bail!(error.clone()),
                Ok(bitmap) => {
                    let more = u64::from(bitmap.width()) * u64::from(bitmap.height());
                    if area.fetch_add(more, Relaxed) + more > MAX_IMAGE_AREA {
                        bail!(Error::from(Limit::ImageArea));
                    }
                }
                Err(_) => {}
            }
            Ok((glyph, drawn))
        };
        let drawn = contents
            .glyphs()
            .into_par_iter()
            .map_init(Rasterizer::new, draw);
        let (mut bitmaps, mut broken) = (Vec::new(), Broken::new());
        for (glyph, drawn) in drawn.collect::<Result<Vec<_>>>()? {
            match drawn {
                Ok(bitmap) => bitmaps.push((glyph, bitmap)),
                Err(error) => broken.push((glyph, error)),
            }
        }
        let sizes: Vec<_> = bitmaps
            .iter()
            .map(|(_, bitmap)| [bitmap.width(), bitmap.height()])
            .collect();
        let packing = Packing::new(&sizes, settings.width, settings.padding)?;
        Ok((
            Self {
                font,
                contents,
                settings,
                bitmaps,
                packing,
            },
            broken,
        ))
    }

    /// How many different glyphs it holds, blank ones included.
    pub fn glyph_count(&self) -> usize {
        self.bitmaps.len()
    }

    /// The picture's width and height.
    pub fn size(&self) -> [u32; 2] {
        self.packing.size
    }

    /// The picture, as the bytes of a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        // Which of a bitmap's bytes for each pixel are kept.
        let kept = match self.settings.field {
            Some((Field::Sdf, _)) => 3..4,
            Some((Field::Msdf, _)) => 0..3,
            Some((Field::Mtsdf, _)) => 0..4,
            None => 0..self.settings.rendering.mode().bytes_per_pixel(),
        };
        let [width, height] = self.size().map(|side| side as usize);
        let mut pixels = vec![0; width * height * kept.len()];
        for ((_, bitmap), &[left, top]) in self.bitmaps.iter().zip(&self.packing.corners) {
            for (row, bytes) in (top as usize..).zip(bitmap.rows()) {
                let targets =
                    pixels[(row * width + left as usize) * kept.len()..].chunks_mut(kept.len());
                for (pixel, target) in bytes.chunks(bitmap.mode().bytes_per_pixel()).zip(targets) {
                    target.copy_from_slice(&pixel[kept.clone()]);
                }
            }
        }
        let color = match kept.len() {
            1 => ColorType::L8,
            3 => ColorType::Rgb8,
            _ => ColorType::Rgba8,
        };
        Ok(png::encode(
            &pixels,
            self.size(),
            color,
            Compression::SMALL,
        )?)
    }
}
