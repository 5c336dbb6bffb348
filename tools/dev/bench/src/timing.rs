//! Interleaved timing, so that whatever disturbs the machine disturbs every entrant alike.

use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 5;

/// Each entrant's median seconds for one `turn`, which is given the entrant and the round.
pub fn race(entrants: usize, budget: Duration, mut turn: impl FnMut(usize, usize)) -> Vec<f64> {
    let mut times = vec![Vec::new(); entrants];
    let began = Instant::now();
    for round in 0.. {
        if round >= FEWEST_ROUNDS && began.elapsed() > budget {
            break;
        }
        for entrant in (0..entrants).map(|place| (place + round) % entrants) {
            let start = Instant::now();
            turn(entrant, round);
            times[entrant].push(start.elapsed().as_secs_f64());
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
