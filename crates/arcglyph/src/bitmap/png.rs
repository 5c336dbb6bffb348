//! Bitmaps as `image` types and as PNG.

use alloc::vec::Vec;

use image::{ColorType, DynamicImage, ImageBuffer};
use std::io::{self, Write};
use std::path::Path;

use super::Bitmap;
use crate::internal::Draft;
use crate::internal::png::{self, Compression};
use crate::{Error, PixelMode};

impl Bitmap {
    /// A copy as an 8-bit grey image, or an RGB one for the LCD modes, in which ink is white; or as RGBA.
    pub fn to_image(&self) -> DynamicImage {
        self.clone().into()
    }

    /// The [image](Self::to_image) as the bytes of a PNG file. The placement is not in it.
    ///
    /// # Errors
    ///
    /// The bitmap is empty, which PNG cannot express, or has a side of over
    /// [`MAX_PNG_SIDE`](crate::limits::MAX_PNG_SIDE) pixels.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        let color = match self.mode {
            PixelMode::Grey | PixelMode::Mono => ColorType::L8,
            PixelMode::LcdRgb | PixelMode::LcdBgr => ColorType::Rgb8,
            PixelMode::Rgba => ColorType::Rgba8,
        };
        png::encode(
            self.data(),
            [self.width(), self.height()],
            color,
            Compression::QUICK,
        )
    }

    /// Writes [`to_png`](Self::to_png) to a file. An older file stays whole until the new one is.
    /// If `path` is a symbolic link, the file that it points to is written.
    ///
    /// # Errors
    ///
    /// As for `to_png`, or the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let png = self
            .to_png()
            .map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        let mut draft = Draft::new(path.as_ref())?;
        draft.write_all(&png)?;
        draft.commit()
    }
}

impl From<Bitmap> for DynamicImage {
    fn from(bitmap: Bitmap) -> Self {
        let (width, height) = (bitmap.width(), bitmap.height());
        let image = match bitmap.mode {
            PixelMode::Grey | PixelMode::Mono => {
                ImageBuffer::from_raw(width, height, bitmap.into_data()).map(Self::ImageLuma8)
            }
            PixelMode::LcdRgb | PixelMode::LcdBgr => {
                ImageBuffer::from_raw(width, height, bitmap.into_data()).map(Self::ImageRgb8)
            }
            PixelMode::Rgba => {
                ImageBuffer::from_raw(width, height, bitmap.into_data()).map(Self::ImageRgba8)
            }
        };
        image.expect("a bitmap has bytes for all its pixels")
    }
}
