//! Bitmaps: the strikes of `sbix`, `CBDT` and `EBDT`, and the PNG and JPEG files within SVG glyphs.

use std::io::Cursor;

use arcglyph_core::Affine;
use image::codecs::png::PngDecoder;
use image::{DynamicImage, ImageDecoder};
use read_fonts::model::glyph::bitmap::{Origin, Pixels};

use super::build::Builder;
use super::{Brush, Picture, Request};
use crate::limits::{Limit, MAX_PICTURE_AREA};
use crate::{Error, Font, GlyphId};

/// Takes the smallest strike that is no smaller than the size, or else the largest. Returns false
/// if none has the glyph.
pub(super) fn read_strike(
    font: &Font<'_>,
    glyph: GlyphId,
    request: Request,
    builder: &mut Builder<'_>,
) -> Result<bool, Error> {
    let strikes = font.model()?.bitmap_strikes();
    let Some(bitmap) = strikes.select_bitmap(glyph.raw(), Some(request.size)) else {
        return Ok(false);
    };
    let size = [bitmap.width(), bitmap.height()];
    let picture = match bitmap.pixels() {
        Pixels::Png(png) => decode_png(png, builder)?,
        Pixels::Bgra(bgra) => {
            // A channel above its alpha is not premultiplied, and would overflow when blended.
            let pixel = |&[b, g, r, a]: &[u8; 4]| [r.min(a), g.min(a), b.min(a), a];
            let pixels = bgra.data().as_chunks().0.iter().map(pixel).collect();
            Picture {
                size,
                pixels,
                is_crisp: false,
            }
        }
        Pixels::Mask(mask) => {
            let ink = premultiplied(request.foreground.to_rgba());
            let pixels = mask
                .pixels()
                .map(|level| ink.map(|channel| times(channel, level)))
                .collect();
            Picture {
                size,
                pixels,
                is_crisp: true,
            }
        }
    };

    // The inner bearings are in the strike's pixels, and the outer ones in font units.
    let em = f64::from(font.units_per_em());
    let top = match bitmap.origin() {
        Origin::TopLeft => f64::from(bitmap.inner_y_bearing()),
        Origin::BottomLeft => f64::from(bitmap.inner_y_bearing()) + f64::from(picture.size[1]),
    };
    let transform = Affine::new([1.0, 0.0, 0.0, -1.0, bitmap.inner_x_bearing().into(), top])
        .then(Affine::scale(
            em / f64::from(bitmap.ppem_x()),
            em / f64::from(bitmap.ppem_y()),
        ))
        .then(Affine::translate(
            bitmap.x_bearing().into(),
            bitmap.y_bearing().into(),
        ));
    place(picture, transform, builder).map(|()| true)
}

/// `transform` leads from the picture's pixels to font units.
pub(super) fn place(
    picture: Picture,
    transform: Affine,
    builder: &mut Builder<'_>,
) -> Result<(), Error> {
    let [width, height] = picture.size.map(|side| side as f32);
    // Bitmap fonts give even the space a picture.
    let is_clear = picture.pixels.iter().all(|pixel| pixel[3] == 0);
    builder.artwork.pictures.push(picture);
    if is_clear {
        return Ok(());
    }
    let shape = builder.rectangle(transform, [0.0, 0.0, width, height])?;
    builder.fill(
        Some(shape),
        Brush::Picture(builder.artwork.pictures.len() - 1, transform),
    )
}

pub(super) fn decode_png(png: &[u8], builder: &Builder<'_>) -> Result<Picture, Error> {
    let invalid = |_| builder.broken("its PNG image is truncated or invalid");
    // This bounds the text and colour profile that are unpacked on the way to the pixels.
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(MAX_PICTURE_AREA);
    let decoder = PngDecoder::with_limits(Cursor::new(png), limits).map_err(invalid)?;
    let (width, height) = decoder.dimensions();
    check_area([width, height], builder)?;
    let image = DynamicImage::from_decoder(decoder)
        .map_err(invalid)?
        .into_rgba8();
    Ok(Picture {
        size: [width, height],
        pixels: image
            .as_raw()
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(premultiplied)
            .collect(),
        is_crisp: false,
    })
}

#[cfg(feature = "color-svg")]
pub(super) fn decode_jpeg(jpeg: &[u8], builder: &Builder<'_>) -> Result<Picture, Error> {
    use zune_jpeg::JpegDecoder;
    use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

    let invalid = || builder.broken("its JPEG image is truncated or invalid");
    // Without the decoder's vector code, so that every processor gives the same bytes.
    let options = DecoderOptions::new_safe()
        .set_strict_mode(true)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(jpeg), options);
    decoder.decode_headers().map_err(|_| invalid())?;
    let (width, height) = decoder.dimensions().ok_or_else(invalid)?;
    let size = [width as u32, height as u32];
    check_area(size, builder)?;
    let rgb = decoder.decode().map_err(|_| invalid())?;
    if rgb.len() != 3 * width * height {
        return Err(invalid());
    }
    let opaque = |&[red, green, blue]: &[u8; 3]| [red, green, blue, 255];
    Ok(Picture {
        size,
        pixels: rgb.as_chunks().0.iter().map(opaque).collect(),
        is_crisp: false,
    })
}

/// Refuses a picture of this size if it would take the glyph's pictures over their limit.
fn check_area([width, height]: [u32; 2], builder: &Builder<'_>) -> Result<(), Error> {
    let pictures = builder.artwork.pictures.iter();
    let earlier: u64 = pictures.map(|picture| picture.pixels.len() as u64).sum();
    if earlier + u64::from(width) * u64::from(height) > MAX_PICTURE_AREA {
        return Err(builder.over(Limit::PictureArea));
    }
    Ok(())
}

fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    [
        times(red, alpha),
        times(green, alpha),
        times(blue, alpha),
        alpha,
    ]
}

/// The product of two levels, where 255 is one.
fn times(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}
