use arcglyph::{
    Bitmap, Canvas, PixelMode, Pixels, PixelsPerEm, PreparedOutline, Rasterizer, RenderOptions,
};

use crate::truetype;

/// In each mode, small enough to be traced at once and large enough for tiles.
fn outlines() -> Vec<(PreparedOutline, PixelMode)> {
    let (font, mut outlines) = (truetype(), Vec::new());
    for mode in [PixelMode::Grey, PixelMode::Mono, PixelMode::LcdRgb] {
        for size in [21.0, 1800.0] {
            let options = RenderOptions::new(PixelsPerEm(size)).with_mode(mode);
            outlines.push((
                Rasterizer::new()
                    .prepare(&font, font.glyph_for('R').unwrap(), &options)
                    .unwrap(),
                mode,
            ));
        }
    }
    outlines
}

fn pixel(bitmap: &Bitmap, left: i64, top: i64) -> Option<&[u8]> {
    let row = bitmap.rows().nth((bitmap.top() - top).try_into().ok()?)?;
    row.chunks(bitmap.mode().bytes_per_pixel())
        .nth((left - bitmap.left()).try_into().ok()?)
}

#[test]
fn a_canvas_gains_the_clipped_bitmap_and_nothing_else() {
    const PAPER: u8 = 7;
    let (mut dice, mut rasterizer) = (fastrand::Rng::with_seed(10), Rasterizer::new());
    for (outline, mode) in outlines() {
        let whole = rasterizer
            .draw(&outline, Pixels(0.25), Pixels(-0.5))
            .unwrap();
        assert_eq!(
            outline.placement(Pixels(0.25), Pixels(-0.5)),
            Ok(whole.placement())
        );
        let (depth, mut inked) = (mode.bytes_per_pixel(), 0);
        for _ in 0..12 {
            let column = 20 - whole.left() - dice.i64(-20..i64::from(whole.width()) + 20);
            let row = 15 + whole.top() - dice.i64(-15..i64::from(whole.height()) + 15);
            let stride = 40 * depth + 5;
            let mut buffer = vec![PAPER; stride * 30];
            let mut canvas = Canvas::new(&mut buffer, 40, 30, stride, mode).unwrap();
            canvas.set_clip(3, 2, 100, 25);
            rasterizer
                .draw_on(
                    &outline,
                    Pixels(column as f64 + 0.25),
                    Pixels(row as f64 + 0.5),
                    &mut canvas,
                )
                .unwrap();

            for (index, &byte) in buffer.iter().enumerate() {
                let (x, y) = ((index % stride / depth) as i64, (index / stride) as i64);
                let is_open = (3..40).contains(&x) && (2..27).contains(&y);
                let source = pixel(&whole, x - column, row - y).filter(|_| is_open);
                let ink = source.map_or(0, |bytes| bytes[index % stride % depth]);
                assert_eq!(byte, PAPER.saturating_add(ink), "{mode:?} at {x}, {y}");
                inked += u32::from(ink > 0);
            }
        }
        assert!(inked > 0);
    }
}

#[test]
fn spans_are_the_inked_pixels_in_order() {
    let mut rasterizer = Rasterizer::new();
    for (outline, mode) in outlines() {
        let (x, y, depth) = (Pixels(-3.3), Pixels(8.0), mode.bytes_per_pixel());
        let whole = rasterizer.draw(&outline, x, y).unwrap();
        let (mut rebuilt, mut spans) = (Vec::new(), 0);
        let visit = |span: arcglyph::Span<'_>| {
            let start =
                (whole.top() - span.top()) * i64::from(whole.width()) + span.left() - whole.left();
            assert!(
                start as usize * depth >= rebuilt.len() && span.pixel().iter().any(|&ink| ink > 0)
            );
            rebuilt.resize(start as usize * depth, 0);
            rebuilt.extend(span.pixel().repeat(span.width() as usize));
            spans += 1;
        };
        rasterizer.draw_spans(&outline, x, y, visit).unwrap();
        rebuilt.resize(whole.data().len(), 0);
        assert!(rebuilt == whole.data());
        assert!(spans < 30 * whole.height());
    }
}

#[cfg(feature = "png")]
#[test]
fn a_saved_png_holds_the_bitmap_and_a_failed_save_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("glyph.png");
    for (outline, _) in outlines().iter().step_by(2) {
        let bitmap = Rasterizer::new()
            .draw(outline, Pixels(0.0), Pixels(0.0))
            .unwrap();
        bitmap.save_png(&path).unwrap();
        assert!(Bitmap::default().save_png(&path).is_err());
        let saved = arcglyph::image::open(&path).unwrap();
        assert_eq!(
            (saved.width(), saved.as_bytes()),
            (bitmap.width(), bitmap.data())
        );
        assert_eq!(saved, bitmap.to_image());
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(all(feature = "png", unix))]
#[test]
fn saving_through_a_link_keeps_the_link() {
    let folder = tempfile::tempdir().unwrap();
    let (link, file) = (
        folder.path().join("link.png"),
        folder.path().join("file.png"),
    );
    std::os::unix::fs::symlink("file.png", &link).unwrap();
    // The first time, the link points to nothing.
    for level in [7, 9] {
        let bitmap = Bitmap::from_coverage(0, 0, 1, 1, vec![level]).unwrap();
        bitmap.save_png(&link).unwrap();
        assert!(link.is_symlink());
        assert_eq!(arcglyph::image::open(&file).unwrap().as_bytes(), [level]);
    }
}

#[cfg(feature = "png")]
#[test]
fn a_png_that_libpng_would_not_open_is_refused() {
    let png = |width, height| {
        let bytes = vec![0; (width * height) as usize];
        Bitmap::from_coverage(0, 0, width, height, bytes)
            .unwrap()
            .to_png()
    };
    assert!(png(1_000_000, 1).is_ok());
    for refused in [png(1_000_001, 1), png(1, 1_000_001)] {
        assert_eq!(refused, Err(arcglyph::limits::Limit::PngSide.into()));
    }
}

#[test]
fn a_pen_draws_what_a_path_does_and_is_held_to_the_same_rules() {
    use arcglyph::FillRule::NonZero;

    let (font, mut rasterizer) = (crate::cff(), Rasterizer::new());
    let (glyph, options) = (
        font.glyph_for('&').unwrap(),
        crate::PIXELS.with_size(PixelsPerEm(0.03)),
    );
    let drawn = rasterizer.fill_with(NonZero, &options, |pen| font.draw(glyph, pen).unwrap());
    assert_eq!(
        drawn,
        rasterizer.fill(&font.outline(glyph).unwrap(), NonZero, &options)
    );

    let not_finite = rasterizer.fill_with(NonZero, &options, |pen| {
        pen.quad_to(f32::NAN, 0.0, 1.0, 1.0)
    });
    assert!(not_finite.unwrap_err().to_string().contains("finite"));
    // With no move, the pen starts at the origin, and not where the last outline left it.
    let triangle = rasterizer.fill_with(NonZero, &crate::PIXELS, |pen| {
        pen.line_to(1.0, 0.0);
        pen.line_to(1.0, 1.0);
    });
    assert_eq!(triangle.unwrap().data(), [128]);
}
