//! A scene as pixels. Every mark, strokes and letters too, is an outline that our rasterizer fills.

use anyhow::{Result, ensure};
use arcglyph::image::ColorType;
use arcglyph::internal::png::{self, Compression};
use arcglyph::limits::{Limit, MAX_IMAGE_AREA};
use arcglyph::lyon_path::{Path, math};
use arcglyph::{
    Affine, FillRule, PixelMode, Pixels, PixelsPerEm, PreparedOutline, Rasterizer, RenderOptions,
};
use kurbo::{BezPath, PathEl, Rect, Size, Stroke, StrokeOpts};

use super::lettering;
use super::scene::{IN_COLOR, Mark, Scene, TOLERANCE};
use crate::{Color, CoverageImage, Paint, data_address};

/// The lengths of a dash and of the gap after it.
pub(crate) const DASHES: [f64; 2] = [3.0, 4.0];

/// The part of a picture that an outline touches, and its coverage there.
struct Patch {
    corner: [usize; 2],
    coverage: CoverageImage,
    /// An artwork has none, as its pixels are RGBA.
    color: Option<Color>,
}

/// Turns marks into patches of one picture.
struct MarkRasterizer {
    rasterizer: Rasterizer,
    density: f64,
    size: [u32; 2],
}

impl Scene {
    /// The scene as a PNG, with `density` pixels to each of its units.
    pub fn to_png(&self, density: f64) -> Result<Vec<u8>> {
        let mut marks = MarkRasterizer::new(self.size, density)?;
        let [width, height] = marks.size;
        let mut pixels = vec![self.background.rgb; width as usize * height as usize];
        for mark in self.groups.iter().flat_map(|group| &group.marks) {
            if let Some(patch) = marks.draw(mark)? {
                patch.paint(&mut pixels, width as usize);
            }
        }
        Ok(png::encode(
            pixels.as_flattened(),
            marks.size,
            ColorType::Rgb8,
            Compression::SMALL,
        )?)
    }
}

/// The visible part of a mark: where it lies in the scene, and its picture as an address.
pub(super) fn ink_picture(
    mark: &Mark,
    scene: Size,
    density: f64,
) -> Result<Option<(Rect, String)>> {
    let Some(Patch {
        corner,
        coverage,
        color,
    }) = MarkRasterizer::new(scene, density)?.draw(mark)?
    else {
        return Ok(None);
    };
    let color = color.unwrap_or(Color::BLACK);
    let paint = Paint {
        foreground: color,
        background: Color { alpha: 0, ..color },
    };
    let size = coverage.size();
    let png = coverage.into_png(paint)?;
    let area = Rect::from_origin_size(
        (corner[0] as f64, corner[1] as f64),
        (f64::from(size[0]), f64::from(size[1])),
    );
    Ok(Some((
        area.scale_from_origin(1.0 / density),
        data_address(&png),
    )))
}

impl MarkRasterizer {
    fn new(scene: Size, density: f64) -> Result<Self> {
        let Size { width, height } = (scene * density).ceil();
        // Colour takes three bytes a pixel, and the file as much again at worst.
        ensure!(
            4.0 * width * height <= MAX_IMAGE_AREA as f64,
            "a {width} by {height} colour picture is over a quarter of {}",
            Limit::ImageArea
        );
        Ok(Self {
            rasterizer: Rasterizer::new(),
            density,
            size: [width as u32, height as u32],
        })
    }

    fn prepare(&mut self, mark: &Mark) -> Result<(PreparedOutline, Option<Color>)> {
        Ok(match mark {
            Mark::Artwork(artwork, map) => {
                let options =
                    IN_COLOR.with_transform(map.then(Affine::scale(self.density, -self.density)));
                (PreparedOutline::of_artwork(artwork, &options)?, None)
            }
            Mark::Ink(path, color) | Mark::Fill(path, color) => {
                (self.prepare_path(path)?, Some(*color))
            }
            Mark::Stroke {
                path,
                color,
                width,
                is_dashed,
            } => {
                let dashes = if *is_dashed { &DASHES[..] } else { &[] };
                let style = Stroke::new(*width).with_dashes(0.0, dashes);
                (
                    self.prepare_path(&kurbo::stroke(
                        path,
                        &style,
                        &StrokeOpts::default(),
                        TOLERANCE,
                    ))?,
                    Some(*color),
                )
            }
            Mark::Text {
                text,
                at,
                size,
                anchor,
                color,
            } => {
                let line = lettering::set(text, size * self.density)?;
                let x = at.x * self.density - anchor.share_before() * line.bounds().width();
                let options = RenderOptions::new(PixelsPerEm((size * self.density) as f32))
                    .with_offset(Pixels(x), Pixels(-(at.y * self.density).round()));
                (
                    self.rasterizer
                        .prepare_glyphs(&lettering::FONT, line.glyphs(), &options)?,
                    Some(*color),
                )
            }
        })
    }

    fn prepare_path(&mut self, path: &BezPath) -> Result<PreparedOutline> {
        let options = RenderOptions::new(PixelsPerEm(self.density as f32));
        Ok(self
            .rasterizer
            .prepare_path(&to_lyon_y_up(path), FillRule::NonZero, &options)?)
    }

    /// `None` if nothing of the mark is in the picture.
    fn draw(&mut self, mark: &Mark) -> Result<Option<Patch>> {
        let (outline, color) = self.prepare(mark)?;
        let place = outline.placement(Pixels(0.0), Pixels(0.0))?;
        let visible = |start: i64, length: u32, whole: u32| {
            [start, start + i64::from(length)].map(|end| end.clamp(0, whole.into()) as u32)
        };
        let [left, right] = visible(place.left(), place.width(), self.size[0]);
        let [top, bottom] = visible(-place.top(), place.height(), self.size[1]);
        let (width, height) = (right - left, bottom - top);
        if width == 0 || height == 0 {
            return Ok(None);
        }
        let mut coverage = CoverageImage::new(
            [width, height],
            color.map_or(PixelMode::Rgba, |_| PixelMode::Grey),
        );
        self.rasterizer.draw_on(
            &outline,
            Pixels(-f64::from(left)),
            Pixels(-f64::from(top)),
            &mut coverage.canvas()?,
        )?;
        Ok(Some(Patch {
            corner: [left as usize, top as usize],
            coverage,
            color,
        }))
    }
}

impl Patch {
    fn paint(&self, pixels: &mut [[u8; 3]], width: usize) {
        const WHOLE: u32 = 255 * 255;
        let rows = pixels.chunks_exact_mut(width).skip(self.corner[1]);
        for (row, levels) in rows.zip(self.coverage.rows()) {
            let inks = levels.chunks_exact(if self.color.is_some() { 1 } else { 4 });
            for (pixel, ink) in row[self.corner[0]..]
                .iter_mut()
                .zip(inks)
                .filter(|(_, ink)| ink.last() != Some(&0))
            {
                let (rgb, share) = match self.color {
                    Some(color) => (color.rgb, u32::from(ink[0]) * u32::from(color.alpha)),
                    None => ([ink[0], ink[1], ink[2]], u32::from(ink[3]) * 255),
                };
                for (old, new) in pixel.iter_mut().zip(rgb) {
                    *old =
                        ((u32::from(*old) * (WHOLE - share) + u32::from(new) * share + WHOLE / 2)
                            / WHOLE) as u8;
                }
            }
        }
    }
}

fn to_lyon_y_up(path: &BezPath) -> Path {
    let point = |p: kurbo::Point| math::point(p.x as f32, -p.y as f32);
    let mut builder = Path::svg_builder();
    for element in path {
        match element {
            PathEl::MoveTo(to) => _ = builder.move_to(point(to)),
            PathEl::LineTo(to) => _ = builder.line_to(point(to)),
            PathEl::QuadTo(control, to) => {
                _ = builder.quadratic_bezier_to(point(control), point(to))
            }
            PathEl::CurveTo(first, second, to) => {
                _ = builder.cubic_bezier_to(point(first), point(second), point(to))
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.build()
}
