//! Draws glyphs in every way that the light build can, and prints one hash of all the bytes.

use arcglyph::shapes::{self, Synthesis};
use arcglyph::{
    Affine, Bitmap, Ems, Error, FillRule, Font, Hinting, PixelMode, Pixels, PixelsPerEm,
};
use arcglyph::{Rasterizer, RenderOptions};

const VARIABLE: &[u8] = include_bytes!("../../../../testdata/fonts/variable.ttf");
const PAINTS: &[u8] = include_bytes!("../../../../testdata/fonts/color-paints.ttf");

/// FNV-1a, which is the same for every width of `usize`.
struct Hash(u64);

impl Hash {
    fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn add_bitmap(&mut self, bitmap: &Bitmap) {
        let numbers = [
            bitmap.left() as f64,
            bitmap.top() as f64,
            bitmap.width().into(),
            bitmap.advance().0,
        ];
        self.add(numbers.map(f64::to_le_bytes).as_flattened());
        self.add(bitmap.data());
    }
}

fn draw_all() -> Result<u64, Error> {
    let (mut hash, mut rasterizer) = (Hash(0xcbf2_9ce4_8422_2325), Rasterizer::new());
    let sized = |size| RenderOptions::new(PixelsPerEm(size));
    let styles = [
        sized(11.0),
        sized(17.5).with_offset(Pixels(0.3), Pixels(0.7)),
        sized(150.0).with_transform(Affine::rotate(0.4)),
        sized(13.0).with_mode(PixelMode::LcdRgb).with_gamma(1.4),
        sized(12.0)
            .with_mode(PixelMode::Mono)
            .with_hinting(Hinting::Font),
        sized(14.0).with_hinting(Hinting::Auto),
        sized(14.0).with_hinting(Hinting::Light),
    ];
    let variable = Font::from_slice(VARIABLE, 0)?.at_location(&[("wght", 610.0)])?;
    let cff = Font::from_slice(typst_assets::fonts().next().unwrap_or_default(), 0)?;
    for font in [
        Font::from_slice(dejavu::serif::regular(), 0)?,
        cff,
        variable,
    ] {
        let glyphs = Vec::from_iter(('!'..='ÿ').filter_map(|character| font.glyph_for(character)));
        for options in &styles {
            for &glyph in &glyphs {
                hash.add_bitmap(&rasterizer.render(&font, glyph, options)?);
            }
        }
        let hollow = Synthesis::new()
            .with_bold(Ems(0.05), Ems(0.02))
            .with_stroke(Ems(0.01))
            .apply(&font)?;
        for &glyph in glyphs.iter().step_by(9) {
            hash.add_bitmap(&rasterizer.render(&font, glyph, &sized(1500.0))?);
            hash.add_bitmap(&rasterizer.render(&hollow, glyph, &sized(60.0))?);
            hash.add_bitmap(&rasterizer.distance_field(&font, glyph, &sized(32.0), Pixels(4.0))?);
            hash.add_bitmap(&rasterizer.multi_distance_field(
                &font,
                glyph,
                &sized(32.0),
                Pixels(2.0),
            )?);
            let mesh = shapes::triangulate(&font.outline(glyph)?, FillRule::NonZero, 1.0)?;
            mesh.vertices()
                .as_flattened()
                .iter()
                .for_each(|value| hash.add(&value.to_le_bytes()));
            hash.add(&font.kerning(glyphs[0], glyph).0.to_le_bytes());
        }
    }
    let paints = Font::from_slice(PAINTS, 0)?;
    for glyph in paints.glyph_ids() {
        // Some of these are broken on purpose.
        match rasterizer.render(&paints, glyph, &sized(48.0).with_mode(PixelMode::Rgba)) {
            Ok(bitmap) => hash.add_bitmap(&bitmap),
            Err(error) => hash.add(error.to_string().as_bytes()),
        }
    }
    Ok(hash.0)
}

// SAFETY: no other symbol has this name. WebAssembly has no standard output, so its host calls this.
#[expect(unsafe_code)]
#[unsafe(no_mangle)]
extern "C" fn fingerprint() -> u64 {
    draw_all().expect("the glyphs can be drawn")
}

fn main() {
    println!("{:016x}", fingerprint());
}
