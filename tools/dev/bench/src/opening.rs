//! From a large font's bytes to its first glyph, and what later glyphs allocate.

use std::hint::black_box;
use std::time::Duration;

use arcglyph::{Font, PixelsPerEm, Rasterizer, RenderOptions};
use fearless_simd::Level;
use freetype_sys::FT_RENDER_MODE_NORMAL;

use crate::contestants::freetype::Library;
use crate::contestants::{Contestant, Mode, Ours, Style};
use crate::fonts::Subject;
use crate::timing::{race, table};
use crate::{Result, heap};

const CHARACTER: char = '永';
const SIZE: f32 = 32.0;

pub fn run(subject: &Subject) -> Result<()> {
    let ours = || {
        let font = Font::from_slice(subject.bytes, 0).expect("it opened before");
        let glyph = font
            .glyph_for(CHARACTER)
            .expect("the font has the character");
        let bitmap = Rasterizer::new().render(&font, glyph, &RenderOptions::new(PixelsPerEm(SIZE)));
        black_box(bitmap.expect("the glyph is sound"));
    };
    let library = Library::new();
    let freetype = || {
        let mut face = library.open(subject.bytes, None, SIZE);
        black_box(face.render(face.glyph_for(CHARACTER), FT_RENDER_MODE_NORMAL));
    };
    let seconds = race(2, Duration::from_secs(1), |entrant, _| {
        if entrant == 0 { ours() } else { freetype() }
    });

    let mut used = Ours::new(subject, (SIZE, Style::Plain), Level::new())?;
    let mut draw_all =
        || (0..subject.glyphs.len()).for_each(|index| _ = used.draw(Mode::Cold, index));
    draw_all();

    let columns = [
        "arcglyph",
        "FreeType",
        "speed",
        "our heap",
        "our heap for 1,000 more glyphs, once warm",
    ];
    table(
        "Opening the CJK font from memory and drawing one glyph",
        &columns,
    );
    println!(
        "| {:.1} µs | {:.1} µs | {:.2} | {} kB | {} bytes |",
        seconds[0] * 1e6,
        seconds[1] * 1e6,
        seconds[1] / seconds[0],
        heap::allocated_by(ours).div_ceil(1000),
        heap::allocated_by(draw_all),
    );
    Ok(())
}
