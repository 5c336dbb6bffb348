//! The fill of any path is as near to the reference as its quality promises.

#![no_main]

use arcglyph::{FillRule, Pixels, PixelsPerEm, Quality, Rasterizer, RenderOptions};
use arcglyph_fuzz::Grid;
use arcglyph_reference::{Truth, polygons};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// The reference's own error, in grey levels, where many curves meet in a pixel.
const REFERENCE_ERROR: f64 = 0.1;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = check(&mut Unstructured::new(data));
});

fn check(input: &mut Unstructured<'_>) -> Result<()> {
    let qualities = [
        (Quality::Draft, 8.0),
        (Quality::Normal, 2.0),
        (Quality::Exact, 1.0),
    ];
    let &(quality, promise) = input.choose(&qualities)?;
    let rule = *input.choose(&[FillRule::NonZero, FillRule::EvenOdd])?;
    let size = *input.choose(&[1.0, 0.3, 1.7, 9.0])?;
    let offset = *input.choose(&[0.0, 0.5, -7.3])?;
    let grid = Grid::choose(input)?;
    let path = grid.path(input)?;

    let options = RenderOptions::new(PixelsPerEm(size))
        .with_quality(quality)
        .with_offset(Pixels(offset), Pixels(offset));
    let mut rasterizer = Rasterizer::new();
    let origin = Pixels(0.0);
    let drawn = rasterizer
        .prepare_path(&path, rule, &options)
        .and_then(|outline| {
            let placement = outline.placement(origin, origin)?;
            let is_small = u64::from(placement.width()) * u64::from(placement.height()) < 1 << 20;
            is_small
                .then(|| rasterizer.draw(&outline, origin, origin))
                .transpose()
        });
    if grid == Grid::Wild {
        // These may be refused, and are too large for the reference.
        return Ok(());
    }

    let bitmap = drawn.unwrap().expect("a small path gives a small bitmap");
    let shape = polygons(&path, |point| {
        point.map(|value| value * f64::from(size) + offset)
    });
    let truth = match rule {
        FillRule::EvenOdd => Truth::new(&shape, |winding| winding % 2 != 0),
        _ => Truth::non_zero(&shape),
    };
    let width = bitmap.width() as usize;
    let worst = truth.worst_pixel(bitmap.left(), bitmap.top(), width, bitmap.data());
    assert!(
        worst <= promise + REFERENCE_ERROR,
        "{worst:.2} levels off: {quality:?} {rule:?} size {size} offset {offset} {path:?}"
    );
    Ok(())
}
