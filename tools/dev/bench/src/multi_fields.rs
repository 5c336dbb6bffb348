//! Multi-channel distance fields, beside fdsm's.

use std::hint::black_box;
use std::time::Duration;

use arcglyph::internal::contours;
use arcglyph::{Font, GlyphId, Pixels, PixelsPerEm, Placement, Rasterizer, RenderOptions};
use arcglyph_reference::{Truth, field_error, polygons};
use fdsm::bezier::scanline::FillRule;
use fdsm::bezier::{Point, Segment};
use fdsm::correct_error::{ErrorCorrectionConfig, correct_error_msdf};
use fdsm::shape::{Contour, Shape};
use fearless_simd::Level;
use image::Rgb32FImage;

use crate::Result;
use crate::fonts::Fonts;
use crate::timing::{race, table};

const SIZE: f32 = 32.0;
const RANGE: f64 = 4.0;
const ZOOM: usize = 16;

pub fn run(fonts: &Fonts, level: Level) -> Result<()> {
    let title = "Multi-channel fields at 32 px with a range of 4: µs per glyph (wrong pixels per glyph at 512 px)";
    table(
        title,
        &["font", "arcglyph", "fdsm", "fdsm, uncorrected", "speed"],
    );
    let (mut rasterizer, options) = (
        Rasterizer::with_level(level),
        RenderOptions::new(PixelsPerEm(SIZE)),
    );
    for subject in fonts.of_each_format().into_iter().chain([&fonts.inter]) {
        let (font, glyphs) = (&subject.font, subject.sample(40));
        let mut ours =
            |glyph| rasterizer.multi_distance_field(font, glyph, &options, Pixels(RANGE / 2.0));
        let fields = glyphs
            .iter()
            .map(|&glyph| ours(glyph))
            .collect::<Result<Vec<_>, _>>()?;
        let seconds = race(3, Duration::from_millis(500), |entrant, _| {
            for (&glyph, field) in glyphs.iter().zip(&fields) {
                match entrant {
                    0 => _ = black_box(ours(glyph)),
                    _ => _ = black_box(by_fdsm(font, glyph, field.placement(), entrant == 1)),
                }
            }
        });

        let scale = ZOOM as f64 * f64::from(SIZE) / f64::from(font.units_per_em());
        let mut wrong = [0; 3];
        for (&glyph, field) in glyphs.iter().zip(&fields) {
            let truth = Truth::non_zero(&polygons(&font.outline(glyph)?, |point| {
                point.map(|value| value * scale)
            }));
            let all = [
                field
                    .data()
                    .chunks(4)
                    .map(|texel| [texel[0], texel[1], texel[2]])
                    .collect(),
                by_fdsm(font, glyph, field.placement(), true)?,
                by_fdsm(font, glyph, field.placement(), false)?,
            ];
            for (wrong, texels) in wrong.iter_mut().zip(all) {
                *wrong += field_error(
                    &texels,
                    field.width() as usize,
                    [field.left(), field.top()],
                    &truth,
                    ZOOM,
                );
            }
        }
        let count = glyphs.len() as f64;
        let cells = [0, 1, 2].map(|entrant| {
            format!(
                "{:.0} ({:.1})",
                seconds[entrant] * 1e6 / count,
                wrong[entrant] as f64 / count
            )
        });
        println!(
            "| {} | {} | {:.1} |",
            subject.name,
            cells.join(" | "),
            seconds[1] / seconds[0]
        );
    }
    Ok(())
}

/// The steps and settings of fdsm's own example, on our texels, with or without its correction of errors.
fn by_fdsm(font: &Font<'_>, glyph: GlyphId, at: Placement, corrects: bool) -> Result<Vec<[u8; 3]>> {
    let scale = f64::from(SIZE) / f64::from(font.units_per_em());
    // fdsm wants the fill on the right with y up. Turning y over makes that TrueType's left.
    let is_reversed = font.format() == arcglyph::OutlineFormat::TrueType;
    let segment = |curve: &arcglyph::internal::Bezier| {
        let curve = if is_reversed {
            curve.reversed()
        } else {
            *curve
        };
        let at = |index: usize| {
            let point = curve.points()[index] * scale;
            Point::new(point.x - at.left() as f64, at.top() as f64 - point.y)
        };
        match curve.points().len() {
            2 => Segment::line(at(0), at(1)),
            3 => Segment::quad(at(0), at(1), at(2)),
            _ => Segment::cubic(at(0), at(1), at(2), at(3)),
        }
    };
    let contour = |curves: &Vec<_>| {
        let mut segments: Vec<_> = curves.iter().map(segment).collect();
        if is_reversed {
            segments.reverse();
        }
        Contour { segments }
    };
    let shape = Shape {
        contours: contours(&font.outline(glyph)?)
            .iter()
            .map(contour)
            .collect(),
    };
    let coloured = Shape::edge_coloring_simple(shape, 0.03, 69_441_337_420);
    let prepared = coloured.prepare();
    let mut field = Rgb32FImage::new(at.width(), at.height());
    fdsm::generate::generate_msdf(&prepared, RANGE, &mut field);
    fdsm::render::correct_sign_msdf(&mut field, &prepared, FillRule::Nonzero);
    if corrects {
        correct_error_msdf(
            &mut field,
            &coloured,
            &prepared,
            RANGE,
            &ErrorCorrectionConfig::default(),
        );
    }
    Ok(field
        .pixels()
        .map(|texel| texel.0.map(|value| (value * 255.0 + 0.5) as u8))
        .collect())
}
