//! Markdown, for a pull request or a job's summary.

use std::fmt::Write as _;
use std::io::{self, Write};

use arcglyph::internal::wording::{listed, printable};

use super::{Overview, caption, table};
use crate::comparison::Comparison;

/// GitHub refuses a comment of over 65,536 characters.
const MAX_LENGTH: usize = 60_000;
/// How many entries each list shows: the first of these with which the whole fits.
const LIST_LENGTHS: [usize; 4] = [20, 8, 3, 0];

pub fn write(out: &mut dyn Write, overview: &Overview<'_>) -> io::Result<()> {
    let mut text = String::new();
    for most in LIST_LENGTHS {
        text.clear();
        document(&mut text, overview, most).map_err(io::Error::other)?;
        if text.len() <= MAX_LENGTH {
            break;
        }
    }
    out.write_all(text.as_bytes())
}

/// Text that stays text: no markup, link or mention.
fn plain(text: &str) -> String {
    let mut safe = String::new();
    let text = printable(text);
    for (place, c) in text.char_indices() {
        match c {
            // GitHub finds these after it has undone escapes, so a word joiner breaks them up.
            '@' | '#' => safe.extend(['\\', c, '\u{2060}']),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' | '!' => {
                safe.extend(['\\', c])
            }
            // These would start a list.
            '-' | '+' | '.' | ')'
                if text[place + 1..].starts_with(' ')
                    && safe.bytes().all(|b| b.is_ascii_digit() || b == b' ') =>
            {
                safe.extend(['\\', c])
            }
            _ => safe.push(c),
        }
    }
    safe.replace("://", ":\u{2060}//")
        .replace("www.", "www\u{2060}.")
}

fn document(out: &mut String, overview: &Overview<'_>, most: usize) -> std::fmt::Result {
    let [old, new] = overview.labels.map(plain);
    writeln!(out, "## {}\n\n{old} → {new}", overview.summary)?;
    overview
        .lone_files
        .iter()
        .try_for_each(|sentence| writeln!(out, "\n{}", plain(sentence)))?;
    for &(style, comparison) in &overview.parts {
        if let Some(style) = style {
            writeln!(out, "\n### {}: {}", plain(style), comparison.summary())?;
        }
        if most > 0 {
            section(out, comparison, most)?;
        }
    }
    Ok(())
}

fn section(out: &mut String, comparison: &Comparison<'_>, most: usize) -> std::fmt::Result {
    let changes = comparison.with_followers();
    if !changes.is_empty() {
        writeln!(
            out,
            "\n| changed | id | worst pixel | area px² | moved units | |\n|---|--:|--:|--:|--:|---|"
        )?;
        for (change, followers) in changes.iter().take(most) {
            writeln!(
                out,
                "| {} |",
                table::row(comparison, change, followers, false)
                    .map(|cell| plain(&cell))
                    .join(" | ")
            )?;
        }
        if changes.len() > most {
            writeln!(out, "\nAnd {} more.", changes.len() - most)?;
        }
    }
    for (kind, changes) in comparison.font_changes_by_kind() {
        writeln!(out, "\n**{kind}**\n")?;
        changes
            .iter()
            .take(most)
            .try_for_each(|change| writeln!(out, "- {}", plain(change.message())))?;
        if changes.len() > most {
            writeln!(out, "- and {} more", changes.len() - most)?;
        }
    }
    let lists = [
        ("Added", Vec::from_iter(comparison.added().map(caption))),
        ("Removed", Vec::from_iter(comparison.removed().map(caption))),
        ("Could not be compared", comparison.faults.clone()),
    ];
    for (heading, items) in lists.into_iter().filter(|(_, items)| !items.is_empty()) {
        writeln!(out, "\n**{heading}:** {}.", plain(&listed(items, most)))?;
    }
    comparison
        .notes()
        .iter()
        .try_for_each(|note| writeln!(out, "\n{}", plain(note)))?;
    writeln!(out, "\nCompared {}.", plain(&comparison.scope()))
}
