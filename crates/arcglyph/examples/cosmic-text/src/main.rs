//! Lets cosmic-text lay a text out, draws it with arcglyph, and writes `cosmic-text.png`.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::error::Error;
use std::sync::Arc;

use arcglyph::image::{Pixel, Rgba, RgbaImage};
use arcglyph::{Affine, Bitmap, Font, FontId, GlyphId, Hinting, PixelMode, Pixels, PixelsPerEm};
use arcglyph::{Rasterizer, RenderOptions};
use cosmic_text::fontdb::{Database, ID, Source, Weight};
use cosmic_text::{
    Attrs, Buffer, CacheKey, CacheKeyFlags, Color, Family, FontSystem, Metrics, Shaping, Style,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Takes the place of cosmic-text's `SwashCache`.
#[derive(Default)]
struct GlyphCache {
    rasterizer: Rasterizer,
    fonts: HashMap<(ID, Weight), Font<'static>>,
    bitmaps: HashMap<(FontId, GlyphId, RenderOptions), Bitmap>,
}

impl GlyphCache {
    fn bitmap(&mut self, database: &Database, key: CacheKey) -> Result<&Bitmap> {
        let font = match self.fonts.entry((key.font_id, key.font_weight)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(open(database, key.font_id, key.font_weight)?),
        };
        let glyph = GlyphId(key.glyph_id);
        let mut options = RenderOptions::new(PixelsPerEm(f32::from_bits(key.font_size_bits)))
            // cosmic-text's y is down.
            .with_offset(
                Pixels(key.x_bin.as_float().into()),
                -Pixels(key.y_bin.as_float().into()),
            );
        if !key.flags.contains(CacheKeyFlags::DISABLE_HINTING) {
            options = options.with_hinting(Hinting::Light);
        }
        if key.flags.contains(CacheKeyFlags::FAKE_ITALIC) {
            options = options.with_transform(Affine::skew(0.25, 0.0));
        }
        if font.has_color(glyph) {
            options = options.with_mode(PixelMode::Rgba);
        }
        Ok(match self.bitmaps.entry((font.id(), glyph, options)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(self.rasterizer.render(font, glyph, &options)?),
        })
    }
}

/// A face of cosmic-text's, on the same bytes if it has them in memory.
fn open(database: &Database, id: ID, Weight(weight): Weight) -> Result<Font<'static>> {
    struct Shared(Arc<dyn AsRef<[u8]> + Send + Sync>);

    impl AsRef<[u8]> for Shared {
        fn as_ref(&self) -> &[u8] {
            (*self.0).as_ref()
        }
    }

    let font = match database.face_source(id).ok_or("the face is gone")? {
        (Source::Binary(bytes) | Source::SharedFile(_, bytes), index) => {
            Font::from_owned(Shared(bytes), index)?
        }
        (Source::File(path), index) => Font::from_owned(std::fs::read(path)?, index)?,
    };
    Ok(match font.axis("wght") {
        Ok(_) => font.at_location(&[("wght", weight.into())])?,
        Err(_) => font,
    })
}

/// Lays a glyph over the page, with its origin at `x`, `y` from the page's top left corner.
fn blend(page: &mut RgbaImage, bitmap: &Bitmap, (x, y): (i32, i32), color: Color) {
    for (row, bytes) in (i64::from(y) - bitmap.top()..).zip(bitmap.rows()) {
        let pixels = bytes.chunks(bitmap.mode().bytes_per_pixel());
        for (column, pixel) in (i64::from(x) + bitmap.left()..).zip(pixels) {
            let ink = match *pixel {
                [red, green, blue, alpha] => [red, green, blue, alpha],
                _ => [color.r(), color.g(), color.b(), pixel[0]],
            };
            if let Some(under) = page.get_pixel_mut_checked(column as u32, row as u32) {
                under.blend(&Rgba(ink));
            }
        }
    }
}

fn main() -> Result<()> {
    const MARGIN: f32 = 16.0;
    let mut page = RgbaImage::from_pixel(520, 116, Rgba([255; 4]));

    let mut database = Database::new();
    for bytes in [dejavu::sans::regular(), dejavu::sans::bold()] {
        database.load_font_source(Source::Binary(Arc::new(bytes)));
    }
    let mut fonts = FontSystem::new_with_locale_and_db("en".into(), database);
    let mut buffer = Buffer::new(&mut fonts, Metrics::new(20.0, 28.0));
    buffer.set_size(Some(page.width() as f32 - 2.0 * MARGIN), None);
    let plain = Attrs::new().family(Family::Name("DejaVu Sans"));
    let spans = [
        ("cosmic-text shapes and wraps this text, ", plain.clone()),
        (
            "arcglyph",
            plain
                .clone()
                .weight(Weight::BOLD)
                .color(Color::rgb(20, 80, 180)),
        ),
        (" draws it, and both are at home in ", plain.clone()),
        ("slanted type", plain.clone().style(Style::Italic)),
        (", in Ελληνικά, and in العربية.", plain.clone()),
    ];
    buffer.set_rich_text(spans, &plain, Shaping::Advanced, None);
    buffer.shape_until_scroll(&mut fonts, false);

    let mut cache = GlyphCache::default();
    for run in buffer.layout_runs() {
        for glyph in run.glyphs {
            let placed = glyph.physical((MARGIN, MARGIN + run.line_y), 1.0);
            let color = glyph.color_opt.unwrap_or(Color::rgb(0, 0, 0));
            blend(
                &mut page,
                cache.bitmap(fonts.db(), placed.cache_key)?,
                (placed.x, placed.y),
                color,
            );
        }
    }
    Ok(page.save("cosmic-text.png")?)
}
