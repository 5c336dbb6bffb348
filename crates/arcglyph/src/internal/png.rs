//! The PNG encoder that every picture goes through.

use alloc::vec::Vec;

use arcglyph_font::internal::invalid_setting;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ColorType, ImageEncoder};

use crate::Error;
use crate::limits::{Limit, MAX_PNG_SIDE};

/// How a picture is compressed. The best choice depends on what it shows.
#[derive(Clone, Copy, Debug)]
pub struct Compression(CompressionType, FilterType);

impl Compression {
    /// Quick, for any picture.
    pub const QUICK: Self = Self(CompressionType::Fast, FilterType::Adaptive);
    /// Quicker still, for text and large glyphs, in which most rows are like the one above.
    pub const QUICK_GLYPHS: Self = Self(CompressionType::Fast, FilterType::Up);
    /// Small, for any picture.
    pub const SMALL: Self = Self(CompressionType::Default, FilterType::Adaptive);
    /// Small, for large glyphs.
    pub const SMALL_GLYPHS: Self = Self(CompressionType::Default, FilterType::Up);
    /// Small, for running text, whose letters repeat and compress best unfiltered.
    pub const SMALL_TEXT: Self = Self(CompressionType::Default, FilterType::NoFilter);
}

/// Fails for a size that PNG cannot express, or that most programs would not open.
fn check_size([width, height]: [u32; 2]) -> Result<(), Error> {
    if width.min(height) == 0 {
        let size = format!("{width} by {height}");
        return Err(invalid_setting("PNG size", size, "at least one pixel"));
    }
    if width.max(height) > MAX_PNG_SIDE {
        return Err(Limit::PngSide.into());
    }
    Ok(())
}

/// The bytes of a PNG file. `pixels` must hold exactly the rows of `size`, from the top down.
pub fn encode(
    pixels: &[u8],
    size: [u32; 2],
    color: ColorType,
    Compression(compression, filter): Compression,
) -> Result<Vec<u8>, Error> {
    check_size(size)?;
    let mut png = Vec::new();
    PngEncoder::new_with_quality(&mut png, compression, filter)
        .write_image(pixels, size[0], size[1], color.into())
        .map_err(|_| {
            invalid_setting("PNG colour type", format!("{color:?}"), "8 bits a channel")
        })?;
    Ok(png)
}
