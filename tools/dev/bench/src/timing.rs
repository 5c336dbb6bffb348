//! Interleaved timing, so that whatever disturbs the machine disturbs every entrant alike.

use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 5;

/// Each entrant's median seconds for one `turn`, which is given the entrant and the round.
pub fn race(entrants: usize, budget: Duration, mut turn: impl FnMut(usize, usize)) -> Vec<f64> {
    race_with_rests(entrants, budget, |entrant, round| {
        timed(|| turn(entrant, round))
    })
}

/// The seconds that `work` takes.
pub fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// As [`race`], where a turn returns the seconds that count.
pub fn race_with_rests(
    entrants: usize,
    budget: Duration,
    mut turn: impl FnMut(usize, usize) -> f64,
) -> Vec<f64> {
    let mut times = vec![Vec::new(); entrants];
    let began = Instant::now();
    for round in 0.. {
        if round >= FEWEST_ROUNDS && began.elapsed() > budget {
            break;
        }
        for entrant in (0..entrants).map(|place| (place + round) % entrants) {
            times[entrant].push(turn(entrant, round));
        }
    }
    times.into_iter().map(median).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

/// Prints a heading and the head of a table.
pub fn table(title: &str, columns: &[&str]) {
    println!(
        "\n{title}\n\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}
