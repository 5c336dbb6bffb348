//! The short table.

use std::io::{self, Write};

use super::caption;
use crate::comparison::{Change, Comparison};
use crate::item::Item;
use arcglyph::internal::wording::{listed, printable};

const SHORT_LIST: usize = 20;
const LONGEST_TITLE: usize = 32;

pub fn write(out: &mut dyn Write, comparison: &Comparison<'_>, all: bool) -> io::Result<()> {
    let most = if all { usize::MAX } else { SHORT_LIST };
    let (lines, glyphs): (Vec<_>, Vec<_>) = comparison
        .with_followers()
        .into_iter()
        .partition(|(change, _)| comparison.items(change)[1].is_line());
    for (heading, changes) in [("glyph", glyphs), ("line", lines)] {
        if changes.is_empty() {
            continue;
        }
        let heading = [
            heading,
            if heading == "glyph" { "id" } else { "" },
            "worst pixel",
            "area px²",
            "moved units",
            "",
        ]
        .map(String::from);
        let rows = changes
            .iter()
            .take(most)
            .map(|(change, followers)| row(comparison, change, followers, all));
        write_columns(out, &[heading].into_iter().chain(rows).collect::<Vec<_>>())?;
        if changes.len() > most {
            writeln!(out, "and {} more; --all lists them", changes.len() - most)?;
        }
        writeln!(out)?;
    }
    for (kind, changes) in comparison.font_changes_by_kind() {
        let most = if all { usize::MAX } else { SHORT_LIST / 2 };
        writeln!(out, "{kind}")?;
        for change in changes.iter().take(most) {
            writeln!(out, "  {}", printable(change.message()))?;
        }
        if changes.len() > most {
            writeln!(out, "  and {} more; --all lists them", changes.len() - most)?;
        }
        writeln!(out)?;
    }
    let lone = [
        ("Added", Vec::from_iter(comparison.added())),
        ("Removed", Vec::from_iter(comparison.removed())),
    ];
    for (heading, items) in lone.into_iter().filter(|(_, items)| !items.is_empty()) {
        let titles = items.into_iter().map(|item| printable(&caption(item)));
        writeln!(out, "{heading}: {}.", listed(titles, most))?;
    }
    for note in comparison.notes() {
        writeln!(out, "{}", printable(&note))?;
    }
    writeln!(
        out,
        "{} ({}).",
        comparison.summary(),
        printable(&comparison.scope())
    )
}

pub(super) fn row(
    comparison: &Comparison<'_>,
    change: &Change,
    followers: &[&Change],
    all: bool,
) -> [String; 6] {
    let (item, worst) = (comparison.items(change)[1], change.worst());
    [
        short_title(item),
        item.as_glyph()
            .map(|glyph| glyph.id.to_string())
            .unwrap_or_default(),
        worst.pixels.worst_pixel().to_string(),
        format!("{:.1}", worst.pixels.changed_area()),
        worst
            .moved
            .map_or("-".into(), |moved| format!("{moved:.1}")),
        printable(&comparison.remarks(change, followers, if all { usize::MAX } else { 3 })),
    ]
}

fn short_title(item: &Item) -> String {
    let title = printable(&caption(item));
    match title
        .char_indices()
        .nth(LONGEST_TITLE)
        .filter(|_| item.is_line())
    {
        Some((end, _)) => format!("{}…", &title[..end]),
        None => title,
    }
}

/// The title to the left, the figures to the right, and the details as they come.
fn write_columns(out: &mut dyn Write, rows: &[[String; 6]]) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths = [0, 1, 2, 3, 4].map(width);
    for [title, figures @ .., details] in rows {
        let mut line = format!("{title:0$}", widths[0]);
        for (figure, width) in figures.iter().zip(&widths[1..]) {
            line += &format!("  {figure:>width$}");
        }
        writeln!(out, "{}", format!("{line}  {details}").trim_end())?;
    }
    Ok(())
}
