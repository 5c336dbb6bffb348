//! Bitmaps as a page holds them, and as its sheet shows them.

use arcglyph::image::imageops::{self, FilterType};
use arcglyph::image::{ColorType, DynamicImage, Rgba, RgbaImage};
use arcglyph::internal::png::{self, Compression};
use arcglyph::{Bitmap, PixelMode};
use base64::prelude::{BASE64_STANDARD, Engine};

use crate::error::Cause;

/// Sheets are only looked at, so they have 16 levels.
const LEVEL_STEP: u8 = 17;

/// The left, the top, and a PNG in Base64.
pub type Picture = (i64, i64, String);

pub fn encode(bitmap: &Bitmap) -> Result<Picture, Cause> {
    let png = match bitmap.mode() {
        _ if bitmap.is_empty() => Vec::new(),
        PixelMode::Rgba => png::encode(
            bitmap.data(),
            [bitmap.width(), bitmap.height()],
            ColorType::Rgba8,
            Compression::SMALL_TEXT,
        )?,
        _ => bitmap.to_png()?,
    };
    Ok((bitmap.left(), bitmap.top(), BASE64_STANDARD.encode(png)))
}

pub fn decode(&(left, top, ref png): &Picture) -> Result<Bitmap, Cause> {
    if png.is_empty() {
        return Ok(Bitmap::default());
    }
    let image = arcglyph::image::load_from_memory(&BASE64_STANDARD.decode(png)?)?;
    let (width, height) = (image.width(), image.height());
    Ok(match image {
        DynamicImage::ImageRgba8(image) => {
            Bitmap::from_rgba(left, top, width, height, image.into_raw())?
        }
        image => Bitmap::from_coverage(left, top, width, height, image.into_luma8().into_raw())?,
    })
}

/// A colour glyph on white, scaled for a sheet.
pub fn on_white(bitmap: &Bitmap, scale: f32) -> Result<Bitmap, Cause> {
    if bitmap.is_empty() {
        return Ok(Bitmap::default());
    }
    let mut paper = RgbaImage::from_pixel(bitmap.width(), bitmap.height(), Rgba([255; 4]));
    imageops::overlay(&mut paper, &bitmap.to_image().into_rgba8(), 0, 0);
    let scaled = |length: i64| (length as f32 * scale).round() as i64;
    let [width, height] =
        [bitmap.width(), bitmap.height()].map(|side| scaled(side.into()).clamp(1, 4096) as u32);
    let pixels = imageops::resize(&paper, width, height, FilterType::Triangle).into_raw();
    Ok(Bitmap::from_rgba(
        scaled(bitmap.left()),
        scaled(bitmap.top()),
        width,
        height,
        pixels,
    )?)
}

pub fn coarsened(bitmap: &Bitmap) -> Result<Bitmap, Cause> {
    let levels = bitmap
        .data()
        .iter()
        .map(|level| level.saturating_add(LEVEL_STEP / 2) / LEVEL_STEP * LEVEL_STEP);
    let make = if bitmap.mode() == PixelMode::Rgba {
        Bitmap::from_rgba
    } else {
        Bitmap::from_coverage
    };
    Ok(make(
        bitmap.left(),
        bitmap.top(),
        bitmap.width(),
        bitmap.height(),
        levels.collect(),
    )?)
}
