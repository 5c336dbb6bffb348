//! JUnit XML: a suite for each font, and in it a test for each thing that was compared.

use std::io::{self, Write};

use arcglyph::internal::Escaped;
use arcglyph::internal::wording::{listed, printable};

use super::{Overview, caption};
use crate::comparison::Comparison;
use crate::font_change::FontChangeKind::{
    Axes, Hinting, Kerning, Mark, Metrics, Names, Substitution,
};

/// The most lines that a test's text holds.
const MOST_LISTED: usize = 200;
/// The test whose lines are errors rather than failures.
const READABLE: &str = "readable";

/// A test's name, and a line for each thing that fails it.
type Test = (&'static str, Vec<String>);

pub fn write(out: &mut dyn Write, overview: &Overview<'_>) -> io::Result<()> {
    let suites = overview
        .parts
        .iter()
        .map(|&(style, comparison)| (style.unwrap_or(overview.labels[1]), tests(comparison)));
    let mut suites: Vec<_> = suites.collect();
    if overview.parts.iter().all(|(style, _)| style.is_some()) {
        suites.push((
            overview.labels[1],
            vec![("files", overview.lone_files.clone())],
        ));
    }
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="arcglyph" {}>"#,
        counts(suites.iter().flat_map(|(_, tests)| tests))
    )?;
    for (suite, tests) in &suites {
        let suite = Escaped(suite);
        writeln!(
            out,
            r#"  <testsuite name="{suite}" {}>"#,
            counts(tests.iter())
        )?;
        for (name, lines) in tests {
            write!(out, r#"    <testcase classname="{suite}" name="{name}">"#)?;
            if !lines.is_empty() {
                let element = if *name == READABLE {
                    "error"
                } else {
                    "failure"
                };
                let mut text =
                    Vec::from_iter(lines.iter().take(MOST_LISTED).map(|line| printable(line)))
                        .join("\n");
                if lines.len() > MOST_LISTED {
                    text += &format!("\nand {} more", lines.len() - MOST_LISTED);
                }
                write!(
                    out,
                    r#"<{element} message="{}">{}</{element}>"#,
                    Escaped(&printable(&listed(lines, 1))),
                    Escaped(&text)
                )?;
            }
            writeln!(out, "</testcase>")?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn counts<'a>(tests: impl Iterator<Item = &'a Test> + Clone) -> String {
    let failing = |is_error: bool| {
        tests
            .clone()
            .filter(|(name, lines)| !lines.is_empty() && (*name == READABLE) == is_error)
            .count()
    };
    format!(
        r#"tests="{}" failures="{}" errors="{}""#,
        tests.clone().count(),
        failing(false),
        failing(true)
    )
}

fn tests(comparison: &Comparison<'_>) -> Vec<Test> {
    let (mut glyphs, mut lines) = (Vec::new(), Vec::new());
    for (change, followers) in comparison.with_followers() {
        let (item, remarks) = (
            comparison.items(change)[1],
            comparison.remarks(change, &followers, 20),
        );
        let line = format!(
            "{} changed: worst pixel {}; {remarks}",
            caption(item),
            change.worst().pixels.worst_pixel()
        );
        if item.is_line() {
            &mut lines
        } else {
            &mut glyphs
        }
        .push(line.trim_end_matches("; ").to_owned());
    }
    glyphs.extend(
        comparison
            .added()
            .map(|item| format!("{} added", caption(item))),
    );
    glyphs.extend(
        comparison
            .removed()
            .map(|item| format!("{} removed", caption(item))),
    );
    let instances = comparison
        .lone_locations()
        .into_iter()
        .zip(["added", "removed"]);
    let instances = instances
        .flat_map(|(names, verb)| names.into_iter().map(move |name| format!("{name} {verb}")));
    let mut tests = vec![
        (READABLE, comparison.faults.clone()),
        ("glyphs", glyphs),
        ("instances", instances.collect()),
    ];
    if comparison.compared[1] > 0 {
        tests.push(("lines", lines));
    }
    if comparison.roster.is_some() {
        tests.extend(
            [Names, Axes, Metrics, Substitution, Kerning, Mark, Hinting].map(|kind| {
                let changes = comparison
                    .font_changes()
                    .filter(|change| change.kind == kind);
                (
                    kind.name(),
                    changes.map(|change| change.message.clone()).collect(),
                )
            }),
        );
    }
    tests
}
