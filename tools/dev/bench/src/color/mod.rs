//! COLR glyphs, from an open font to RGBA pixels.
//!
//! All three are driven by the same painter: each reads the glyph's `Artwork` anew, with its needless
//! clips and layers already gone. The peers stop at premultiplied pixels, where we go on to straight ones.

mod tiny_skia;
mod vello;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Duration;

use arcglyph::internal::OutlineScratch;
use arcglyph::internal::artwork::{Artwork, Request};
use arcglyph::{
    Affine, Bitmap, Color, Font, GlyphId, PixelMode, PixelsPerEm, Rasterizer, RenderOptions,
};
use fearless_simd::Level;

use crate::Result;
use crate::timing::{geometric_mean, race, table};

const SIZES: [f32; 2] = [32.0, 128.0];
const MOST_GLYPHS: usize = 400;

/// How many times as fast as the faster peer we mean to be, at each size.
const TARGET: f64 = 1.5;

trait Peer {
    /// Premultiplied RGBA. `map` leads from font units to a picture of this size.
    fn draw(&mut self, artwork: &Artwork, map: Affine, size: [u16; 2]) -> &[u8];
}

/// A peer, and what it needs to get from a glyph to pixels.
struct Driver {
    peer: Box<dyn Peer>,
    artwork: Artwork,
    scratch: OutlineScratch,
}

impl Driver {
    /// Draws in the frame of `ours`, which spares the peer from measuring the glyph.
    fn draw(&mut self, font: &Font<'_>, glyph: GlyphId, size: f32, ours: &Bitmap) -> &[u8] {
        let request = Request {
            palette: 0,
            foreground: Color::BLACK,
            size,
        };
        self.artwork
            .read(font, glyph, request, &mut self.scratch)
            .expect("it was drawn before");
        let scale = f64::from(size) / f64::from(font.units_per_em());
        let map = Affine::new([
            scale,
            0.0,
            0.0,
            -scale,
            -ours.left() as f64,
            ours.top() as f64,
        ]);
        self.peer.draw(
            &self.artwork,
            map,
            [ours.width() as u16, ours.height() as u16],
        )
    }
}

pub fn run(paths: &[PathBuf], level: Level) -> Result<()> {
    let title =
        "COLR glyphs: µs each, and in brackets a peer's mean distance from our pixels, in levels";
    table(
        title,
        &[
            "font",
            "glyphs",
            "px",
            "arcglyph",
            "vello_cpu",
            "tiny-skia",
            "speed",
        ],
    );
    let mut speeds = Vec::new();
    for path in paths {
        let font = Font::from_owned(std::fs::read(path)?, 0)?;
        let all: Vec<_> = font
            .characters()
            .map(|entry| entry.1)
            .filter(|&glyph| font.has_color(glyph))
            .collect();
        if all.is_empty() {
            return Err(format!("{} has no colour glyphs", path.display()).into());
        }
        let glyphs: Vec<_> = all
            .iter()
            .copied()
            .step_by(all.len().div_ceil(MOST_GLYPHS))
            .collect();
        for size in SIZES {
            speeds.push(row(&font, &glyphs, size, level)?);
        }
    }
    let least = speeds.iter().copied().fold(f64::INFINITY, f64::min);
    let verdict = if least >= TARGET { "met" } else { "missed" };
    println!(
        "\ncolor {:.2}, least {least:.2}: the target of {TARGET} is {verdict}",
        geometric_mean(speeds)
    );
    Ok(())
}

/// Prints one font at one size, and returns our speed.
fn row(font: &Font<'_>, glyphs: &[GlyphId], size: f32, level: Level) -> Result<f64> {
    let options = RenderOptions::new(PixelsPerEm(size)).with_mode(PixelMode::Rgba);
    let (mut rasterizer, mut bitmap) = (Rasterizer::with_level(level), Bitmap::default());
    let mut cases = Vec::new();
    for &glyph in glyphs {
        cases.push((glyph, rasterizer.render(font, glyph, &options)?));
    }
    cases.retain(|(_, ours)| !ours.is_empty());
    let peers: [Box<dyn Peer>; 2] = [
        Box::new(vello::Vello::new(level)),
        Box::new(tiny_skia::TinySkia::default()),
    ];
    let mut drivers = peers.map(|peer| Driver {
        peer,
        artwork: Artwork::default(),
        scratch: OutlineScratch::default(),
    });

    let seconds = race(3, Duration::from_secs(3), |entrant, _| {
        for (glyph, ours) in &cases {
            match entrant.checked_sub(1) {
                Some(peer) => _ = black_box(drivers[peer].draw(font, *glyph, size, ours)),
                None => _ = black_box(rasterizer.render_into(font, *glyph, &options, &mut bitmap)),
            }
        }
    });
    let micros: Vec<_> = seconds
        .iter()
        .map(|all| all * 1e6 / cases.len() as f64)
        .collect();
    let distances = drivers.each_mut().map(|driver| {
        let distances = cases
            .iter()
            .map(|(glyph, ours)| distance(ours, driver.draw(font, *glyph, size, ours)));
        distances.sum::<f64>() / cases.len() as f64
    });
    let speed = micros[1].min(micros[2]) / micros[0];
    println!(
        "| {} | {} | {size} | {:.1} | {:.1} ({:.1}) | {:.1} ({:.1}) | {speed:.2} |",
        font.family_name(),
        cases.len(),
        micros[0],
        micros[1],
        distances[0],
        micros[2],
        distances[1],
    );
    Ok(speed)
}

/// The mean, over all pixels, of the greatest difference in a premultiplied channel. It shows that
/// the peer drew the same picture.
fn distance(ours: &Bitmap, theirs: &[u8]) -> f64 {
    let pairs = ours
        .data()
        .as_chunks::<4>()
        .0
        .iter()
        .zip(theirs.as_chunks::<4>().0);
    let count = pairs.len() as f64;
    let each = pairs.map(|(&[red, green, blue, alpha], theirs)| {
        let ours = [red, green, blue, 255].map(|level| f64::from(level) * f64::from(alpha) / 255.0);
        ours.iter()
            .zip(theirs)
            .map(|(a, &b)| (a - f64::from(b)).abs())
            .fold(0.0, f64::max)
    });
    each.sum::<f64>() / count
}
