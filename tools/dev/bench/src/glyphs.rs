//! The main contest: glyphs to 8-bit bitmaps.

use std::hint::black_box;
use std::time::{Duration, Instant};

use arcglyph_reference::{Truth, polygons};
use clap::ValueEnum;
use fearless_simd::Level;

use crate::Result;
use crate::contestants::{self, Contestant, Mode, NAMES, Ours, Style};
use crate::fonts::{Fonts, Subject};
use crate::timing::{race, race_with_rests, timed};

const SIZES: [f32; 5] = [12.0, 16.0, 32.0, 128.0, 512.0];
/// Hinted and LCD glyphs are timed up to this size.
const LARGEST_TEXT: f32 = 32.0;
const TIME_PER_RACE: Duration = Duration::from_millis(700);

/// One contestant on one font at one size.
#[derive(Clone, Copy)]
pub struct Score {
    pub microseconds: f64,
    /// Of plain glyphs.
    pub worst_pixel: Option<f64>,
}

/// One font at one size. Scores are in the order of [`NAMES`], with arcglyph's first.
pub struct Cell {
    pub font: &'static str,
    pub size: f32,
    pub style: Style,
    pub mode: Mode,
    pub scores: [Option<Score>; NAMES.len()],
    /// Warm, the microseconds that it takes to set as many bytes as our bitmap has.
    pub memset: Option<f64>,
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

/// `sizes` are those to time, or none for all.
pub fn run(fonts: &Fonts, level: Level, sizes: &[f32]) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    for subject in fonts.all() {
        for &size in if sizes.is_empty() { &SIZES } else { sizes } {
            let plain = [&[Mode::Cold, Mode::Batch, Mode::Repeat][..], &[Mode::Warm]];
            cells.extend(contest(subject, (size, Style::Plain), &plain, level)?);
            if size <= LARGEST_TEXT {
                cells.extend(contest(
                    subject,
                    (size, Style::Lcd),
                    &[&[Mode::Cold]],
                    level,
                )?);
            }
            if size <= LARGEST_TEXT && subject.has_hints {
                cells.extend(contest(
                    subject,
                    (size, Style::Hinted),
                    &[&[Mode::Cold]],
                    level,
                )?);
            }
        }
    }
    Ok(cells)
}

/// Each of `races` is modes that are timed together. The peers run in the first of them.
fn contest(
    subject: &Subject,
    (size, style): (f32, Style),
    races: &[&[Mode]],
    level: Level,
) -> Result<Vec<Cell>> {
    let mut field = contestants::field(subject, (size, style), level)?;
    let truths = if style == Style::Plain {
        truths(subject, size)?
    } else {
        Vec::new()
    };
    let (orders, mut cells) = (orders(subject), Vec::new());
    let per_glyph = |seconds: f64| seconds * 1e6 / subject.glyphs.len() as f64;
    for &modes in races {
        let takes = |place: usize, mode| field[place].as_ref().is_some_and(|one| one.takes(mode));
        let entrants =
            (0..NAMES.len()).flat_map(|place| modes.iter().map(move |&mode| (place, mode)));
        let entrants: Vec<_> = entrants
            .filter(|&(place, mode)| takes(place, mode))
            .collect();
        let seconds = race_with_rests(entrants.len(), TIME_PER_RACE, |entrant, round| {
            let (place, mode) = entrants[entrant];
            let contestant = field[place].as_mut().expect("it has entered");
            contestant.forget();
            timed(|| contestant.draw_all(mode, &orders[round % orders.len()]))
        });

        for &mode in modes {
            let mut scores = [None; NAMES.len()];
            for (&(place, entered), &seconds) in entrants.iter().zip(&seconds) {
                if let Some(contestant) = field[place]
                    .as_mut()
                    .filter(|_| place > 0 || entered == mode)
                {
                    scores[place] = Some(Score {
                        microseconds: per_glyph(seconds),
                        worst_pixel: worst_pixel(contestant.as_mut(), entered, &truths),
                    });
                }
            }
            let ours = field[0].as_mut().filter(|_| mode == Mode::Warm);
            let memset = ours.map(|ours| per_glyph(memset(ours.as_mut(), subject)));
            cells.push(Cell {
                font: subject.name,
                size,
                style,
                mode,
                scores,
                memset,
            });
        }
    }
    Ok(cells)
}

fn worst_pixel(
    contestant: &mut dyn Contestant,
    mode: Mode,
    truths: &[(usize, Truth)],
) -> Option<f64> {
    let errors = truths.iter().map(|(index, truth)| {
        let picture = contestant.draw(mode, *index);
        truth.worst_pixel(picture.left, picture.top, picture.width, picture.bytes)
    });
    errors.reduce(f64::max)
}

/// The seconds that it takes to set the bytes of all of a contestant's bitmaps, in one buffer.
fn memset(contestant: &mut dyn Contestant, subject: &Subject) -> f64 {
    let length = |index| contestant.draw(Mode::Warm, index).bytes.len();
    let lengths: Vec<_> = (0..subject.glyphs.len()).map(length).collect();
    let mut buffer = vec![0u8; lengths.iter().copied().max().unwrap_or(0)];
    race(1, TIME_PER_RACE / 20, |_, _| {
        for &length in &lengths {
            black_box(&mut buffer[..length]).fill(0);
        }
    })[0]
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
    let sample = if size <= LARGEST_TEXT {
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

/// `words` are a font, a size, a mode and a style.
pub fn profile(fonts: &Fonts, level: Level, words: &[String]) -> Result<()> {
    let [name, size, mode, style] = words else {
        return Err("--profile takes a font, a size, a mode and a style".into());
    };
    let names = fonts.all().map(|subject| subject.name);
    let subject = fonts.all().into_iter().find(|subject| subject.name == name);
    let subject = subject.ok_or_else(|| format!("the fonts are {}", names.join(", ")))?;
    let (mode, task) = (
        Mode::from_str(mode, true)?,
        (size.parse()?, Style::from_str(style, true)?),
    );
    let (mut ours, orders) = (Ours::new(subject, task, level)?, orders(subject));
    // Other work on the machine only ever adds time, so the fastest round is the steadiest figure.
    let (began, mut fastest) = (Instant::now(), f64::MAX);
    for order in orders
        .iter()
        .cycle()
        .take_while(|_| began.elapsed().as_secs() < 2)
    {
        ours.forget();
        fastest = fastest.min(timed(|| ours.draw_all(mode, order)));
    }
    let microseconds = fastest * 1e6 / subject.glyphs.len() as f64;
    println!("{microseconds:.3} µs per glyph in the fastest round");
    Ok(())
}
