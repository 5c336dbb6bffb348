//! The main contest's tables.

use crate::contestants::{Mode, NAMES, Style};
use crate::glyphs::Cell;
use crate::timing::{geometric_mean, table};

const FREETYPE: usize = 1;
const SWASH: usize = 2;

/// Prints each contest's table, and then the scores.
pub fn print(cells: &[Cell]) {
    let of = |style, mode| -> Vec<_> {
        let chosen = cells
            .iter()
            .filter(|cell| (cell.style, cell.mode) == (style, mode));
        chosen.collect()
    };
    let [cold, batch, repeat, warm] =
        [Mode::Cold, Mode::Batch, Mode::Repeat, Mode::Warm].map(|mode| of(Style::Plain, mode));
    let [hinted, lcd] = [Style::Hinted, Style::Lcd].map(|style| of(style, Mode::Cold));

    let columns = ["speed", "in one call", "repeated"];
    times("Cold", &cold, &columns, |row| {
        [cold[row], batch[row], repeat[row]].map(speed)
    });
    times("Warm", &warm, &["speed", "our time over memset's"], |row| {
        let ours = warm[row].scores[0].map(|score| score.microseconds);
        [
            speed(warm[row]),
            ours.zip(warm[row].memset).map(|(ours, floor)| ours / floor),
        ]
    });
    times(
        "Hinted, cold",
        &hinted,
        &["over FreeType", "over swash"],
        |row| [FREETYPE, SWASH].map(|peer| speed_over(hinted[row], peer)),
    );
    times("LCD, cold", &lcd, &["speed"], |row| [speed(lcd[row])]);

    table(
        "Our speed over the fastest peer's",
        &["contest", "mean", "least"],
    );
    let small = batch.iter().filter(|cell| cell.size <= 16.0);
    score("cold", cold.iter().copied().map(speed));
    score(
        "cold, in one call, at 12 and 16 px",
        small.copied().map(speed),
    );
    score("repeated", repeat.iter().copied().map(speed));
    score("warm", warm.iter().copied().map(speed));
    score(
        "hinted, over swash",
        hinted.iter().map(|cell| speed_over(cell, SWASH)),
    );
    score(
        "hinted, over FreeType",
        hinted.iter().map(|cell| speed_over(cell, FREETYPE)),
    );
    score("LCD", lcd.iter().copied().map(speed));
}

fn speed(cell: &Cell) -> Option<f64> {
    cell.speed_of(0)
}

fn speed_over(cell: &Cell, peer: usize) -> Option<f64> {
    Some(cell.scores[peer]?.microseconds / cell.scores[0]?.microseconds)
}

/// A table of the contestants' times, with the `ratios` of each row after them.
fn times<const N: usize>(
    title: &str,
    cells: &[&Cell],
    headings: &[&str; N],
    ratios: impl Fn(usize) -> [Option<f64>; N],
) {
    if cells.is_empty() {
        return;
    }
    let took_part = |&place: &usize| cells.iter().any(|cell| cell.scores[place].is_some());
    let places: Vec<_> = (0..NAMES.len()).filter(took_part).collect();
    let names: Vec<_> = places.iter().map(|&place| NAMES[place]).collect();
    table(
        &format!("{title}: µs per glyph (worst pixel)"),
        &[&["font", "px"], &names[..], headings].concat(),
    );
    for (row, cell) in cells.iter().enumerate() {
        print!("| {} | {} |", cell.font, cell.size);
        for score in places.iter().map(|&place| cell.scores[place]) {
            match score.map(|score| (score.microseconds, score.worst_pixel)) {
                None => print!(" |"),
                Some((time, None)) => print!(" {time:.2} |"),
                Some((time, Some(worst @ ..10.0))) => print!(" {time:.2} ({worst:.1}) |"),
                Some((time, Some(worst))) => print!(" {time:.2} ({worst:.0}) |"),
            }
        }
        for ratio in ratios(row) {
            print!(" {:.2} |", ratio.unwrap_or(f64::NAN));
        }
        println!();
    }
}

fn score(name: &str, speeds: impl Iterator<Item = Option<f64>>) {
    let speeds: Vec<_> = speeds.flatten().collect();
    if let Some(least) = speeds.iter().copied().reduce(f64::min) {
        println!("| {name} | {:.2} | {least:.2} |", geometric_mean(speeds));
    }
}
