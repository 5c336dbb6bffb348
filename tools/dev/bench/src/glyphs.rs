//! The main contest: glyphs to 8-bit bitmaps, cold and warm.

use std::hint::black_box;
use std::time::Duration;

use arcglyph_reference::{Truth, polygons};
use fearless_simd::Level;

use crate::Result;
use crate::contestants::{self, Contestant, Mode, NAMES, Ours};
use crate::fonts::{Fonts, Subject};
use crate::timing::{geometric_mean, race, table};

const SIZES: [f32; 5] = [12.0, 16.0, 32.0, 128.0, 512.0];
const TIME_PER_RACE: Duration = Duration::from_millis(700);

/// One contestant on one font at one size.
#[derive(Clone, Copy)]
pub struct Score {
    pub microseconds: f64,
    pub worst_pixel: f64,
}

/// One font at one size. Scores are in the order of [`NAMES`], with arcglyph's first.
pub struct Cell {
    font: &'static str,
    size: f32,
    pub mode: Mode,
    pub scores: Vec<Option<Score>>,
}

impl Cell {
    /// The fastest peer's time over that of `contestant`.
    pub fn speed_of(&self, contestant: usize) -> Option<f64> {
        let peers = self.scores[1..]
            .iter()
            .flatten()
            .map(|score| score.microseconds);
        Some(peers.reduce(f64::min)? / self.scores[contestant]?.microseconds)
    }
}

pub struct Results {
    pub cells: Vec<Cell>,
    pub cold: f64,
    pub warm: f64,
    pub overlap: f64,
}

pub fn run(fonts: &Fonts, level: Level) -> Result<Results> {
    let (mut cells, mut overlapping) = (Vec::new(), Vec::new());
    for size in SIZES {
        for subject in fonts.static_fonts() {
            let field = contestants::all(subject, size, level)?;
            cells.extend(contest(subject, size, field, &[Mode::Cold, Mode::Warm])?);
        }
        let field = contestants::with_freetype(&fonts.inter, size, level)?;
        overlapping.extend(contest(&fonts.inter, size, field, &[Mode::Cold])?);
    }
    cells.sort_by_key(|cell| {
        fonts
            .static_fonts()
            .iter()
            .position(|subject| subject.name == cell.font)
    });

    let of_mode = |mode| {
        cells
            .iter()
            .filter(|cell| cell.mode == mode)
            .collect::<Vec<_>>()
    };
    let cold = report("Cold", &of_mode(Mode::Cold));
    let warm = report("Warm", &of_mode(Mode::Warm));
    let overlap = report(
        "Overlap (cold, wght=700)",
        &overlapping.iter().collect::<Vec<_>>(),
    );
    Ok(Results {
        cells,
        cold,
        warm,
        overlap,
    })
}

fn contest(
    subject: &Subject,
    size: f32,
    mut field: Vec<Box<dyn Contestant>>,
    modes: &[Mode],
) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    let truths = truths(subject, size)?;
    for &mode in modes {
        let mut entrants: Vec<_> = field
            .iter_mut()
            .enumerate()
            .filter(|(_, entrant)| entrant.takes(mode))
            .collect();
        let orders = orders(subject);
        let seconds = race(entrants.len(), TIME_PER_RACE, |entrant, round| {
            for &index in &orders[round % orders.len()] {
                black_box(entrants[entrant].1.draw(mode, index));
            }
        });

        let mut scores = Vec::new();
        for ((place, entrant), seconds) in entrants.into_iter().zip(seconds) {
            let errors = truths.iter().map(|(index, truth)| {
                let picture = entrant.draw(mode, *index);
                truth.worst_pixel(picture.left, picture.top, picture.width, picture.bytes)
            });
            scores.resize(place, None);
            scores.push(Some(Score {
                microseconds: seconds * 1e6 / subject.glyphs.len() as f64,
                worst_pixel: errors.fold(0.0, f64::max),
            }));
        }
        cells.push(Cell {
            font: subject.name,
            size,
            mode,
            scores,
        });
    }
    Ok(cells)
}

/// Shuffles of the glyphs, so that no branch predictor learns the sequence.
fn orders(subject: &Subject) -> Vec<Vec<usize>> {
    let mut dice = fastrand::Rng::with_seed(0);
    let shuffled = |_| {
        let mut order: Vec<usize> = (0..subject.glyphs.len()).collect();
        dice.shuffle(&mut order);
        order
    };
    (0..32).map(shuffled).collect()
}

/// Every glyph up to 32 px. The reference is slow, so an even sample of them above that.
fn truths(subject: &Subject, size: f32) -> Result<Vec<(usize, Truth)>> {
    let scale = f64::from(size) / f64::from(subject.font.units_per_em());
    let sample = if size <= 32.0 {
        subject.glyphs.len()
    } else {
        (20_000.0 / size) as usize
    };
    let mut truths = Vec::new();
    for (index, &glyph) in subject
        .glyphs
        .iter()
        .enumerate()
        .step_by(subject.glyphs.len().div_ceil(sample))
    {
        let outline = polygons(&subject.font.outline(glyph)?, |point| {
            point.map(|value| value * scale)
        });
        truths.push((index, Truth::non_zero(&outline)));
    }
    Ok(truths)
}

/// Prints the cells, and returns the geometric mean of our speed over the fastest peer's.
fn report(title: &str, cells: &[&Cell]) -> f64 {
    let names = cells[0]
        .scores
        .iter()
        .zip(NAMES)
        .filter_map(|(score, name)| score.and(Some(name)));
    let columns: Vec<_> = ["font", "px"]
        .into_iter()
        .chain(names)
        .chain(["speed"])
        .collect();
    table(
        &format!("{title}: µs per glyph (worst pixel), and our speed over the fastest peer's"),
        &columns,
    );
    for cell in cells {
        print!("| {} | {} |", cell.font, cell.size);
        for score in cell.scores.iter().flatten() {
            let digits = if score.worst_pixel < 10.0 { 1 } else { 0 };
            print!(
                " {:.2} ({:.digits$}) |",
                score.microseconds, score.worst_pixel
            );
        }
        println!(" {:.2} |", cell.speed_of(0).unwrap_or(f64::NAN));
    }
    geometric_mean(cells.iter().filter_map(|cell| cell.speed_of(0)))
}

/// `words` are a font, a size, and cold or warm.
pub fn profile(fonts: &Fonts, level: Level, words: &[String]) -> Result<()> {
    let [name, size, mode] = words else {
        return Err("--profile takes a font, a size, and cold or warm".into());
    };
    let mut subjects = fonts.static_fonts().into_iter().chain([&fonts.inter]);
    let subject = subjects
        .find(|subject| subject.name == name)
        .ok_or("the fonts are roboto, garamond, cjk and inter")?;
    let mode = if mode == "warm" {
        Mode::Warm
    } else {
        Mode::Cold
    };
    let (mut ours, orders) = (Ours::new(subject, size.parse()?, level)?, orders(subject));
    let seconds = race(1, Duration::from_secs(2), |_, round| {
        for &index in &orders[round % orders.len()] {
            black_box(ours.draw(mode, index));
        }
    });
    println!(
        "{:.3} µs per glyph",
        seconds[0] * 1e6 / subject.glyphs.len() as f64
    );
    Ok(())
}
