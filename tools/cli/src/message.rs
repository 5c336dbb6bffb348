//! Messages and progress on standard error.

use std::fmt::Display;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

use anstyle::{AnsiColor, Style};
use arcglyph::internal::wording::printable;
use arcglyph_diff::Event;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Says why something could not be done.
pub fn error(text: impl Display) {
    labelled("error", AnsiColor::Red, text);
}

static WARNING_SINK: Mutex<Option<fn(String)>> = Mutex::new(None);

/// Sends warnings to `sink`, or with `None` to standard error again.
pub fn redirect_warnings(sink: Option<fn(String)>) {
    *WARNING_SINK.lock().unwrap_or_else(PoisonError::into_inner) = sink;
}

/// Says that the result may not be what the user meant.
pub fn warning(text: impl Display) {
    let sink = *WARNING_SINK.lock().unwrap_or_else(PoisonError::into_inner);
    match sink {
        Some(sink) => sink(printable_lines(text)),
        None => labelled("warning", AnsiColor::Yellow, text),
    }
}

/// Says what was done, or what to do next.
pub fn note(text: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{}", printable_lines(text));
}

fn labelled(label: &str, color: AnsiColor, text: impl Display) {
    let style = Style::new().fg_color(Some(color.into())).bold();
    let text = printable_lines(text);
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
}

fn printable_lines(text: impl Display) -> String {
    let lines: Vec<_> = text.to_string().lines().map(printable).collect();
    lines.join("\n")
}

/// The names most like `wanted`, nearest first, for a "did you mean".
pub fn near_names<S: AsRef<str>>(wanted: &str, names: impl IntoIterator<Item = S>) -> Vec<String> {
    const LEAST_LIKENESS: f64 = 0.8;
    const MOST_NAMES: usize = 5;
    let wanted = wanted.to_lowercase();
    let mut near: Vec<_> = names
        .into_iter()
        .filter_map(|name| {
            let likeness = strsim::jaro_winkler(&wanted, &name.as_ref().to_lowercase());
            (likeness >= LEAST_LIKENESS).then(|| (likeness, name.as_ref().to_owned()))
        })
        .collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    near.dedup();
    near.truncate(MOST_NAMES);
    near.into_iter().map(|(_, name)| name).collect()
}

/// A bar over `total` glyphs that shows only on a terminal and vanishes when dropped.
pub fn progress(total: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} glyphs, {eta} left")
            .expect("the template is valid");
    ProgressBar::new(total as u64)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}

/// The callback that shows what a comparison has to tell.
pub fn show_events() -> impl Fn(Event<'_>) + Send + Sync {
    let current: Mutex<Option<ProgressBar>> = Mutex::default();
    move |event| match event {
        Event::Progress { done, total, .. } => {
            let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
            match &*current {
                _ if done == total => *current = None,
                _ if done == 0 => *current = Some(progress(total)),
                Some(bar) => bar.set_position(bar.position().max(done as u64)),
                None => {}
            }
        }
        Event::Waiting(folder) => {
            note(format_args!(
                "Waiting for another arcglyph to finish with {}",
                folder.display()
            ));
        }
        Event::Warning(text) => warning(text),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_names_come_nearest_first_and_once() {
        let names = ["Roboto Slab", "Inter", "Roboto", "Roboto"];
        assert_eq!(near_names("robotto", names), ["Roboto", "Roboto Slab"]);
    }
}
