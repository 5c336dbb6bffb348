//! The reports of a family.

use std::io::{self, Write};

use arcglyph::internal::wording::{counted, listed, printable};
use serde::Serialize;

use super::{Overview, json, junit, markdown, page};
use crate::FamilyComparison;

#[derive(Serialize)]
struct Report<'a> {
    fonts: Vec<Style<'a>>,
    files_added: &'a [String],
    files_removed: &'a [String],
}

#[derive(Serialize)]
struct Style<'a> {
    style: &'a str,
    old: &'a str,
    new: &'a str,
    #[serde(flatten)]
    report: json::Report<'a>,
}

impl FamilyComparison<'_> {
    /// The result in a few words, such as "2 of 18 fonts changed, 1 file added".
    pub fn summary(&self) -> String {
        let fonts = counted(self.styles.len(), "font");
        let changed = self
            .styles()
            .filter(|(_, comparison)| comparison.has_changes())
            .count();
        let is_sound = self
            .styles()
            .all(|(_, comparison)| comparison.faults.is_empty());
        let mut parts = vec![match (self.has_changes(), is_sound) {
            (true, _) => format!("{changed} of {fonts} changed"),
            (false, true) => format!("No changes in {fonts}"),
            (false, false) => format!("No changes in what could be compared of {fonts}"),
        }];
        let lone = [(&self.added, "added"), (&self.removed, "removed")]
            .into_iter()
            .filter(|(files, _)| !files.is_empty());
        parts.extend(lone.map(|(files, verb)| format!("{} {verb}", counted(files.len(), "file"))));
        parts.join(", ")
    }

    /// Writes each style's [table](crate::Comparison::write_table), then the summary.
    pub fn write_table(&self, mut out: impl Write, all: bool) -> io::Result<()> {
        for (style, comparison) in self.styles() {
            writeln!(out, "== {} ==", printable(style))?;
            comparison.write_table(&mut out, all)?;
            writeln!(out)?;
        }
        let overview = self.overview();
        overview
            .lone_files
            .iter()
            .try_for_each(|sentence| writeln!(out, "{}", printable(sentence)))?;
        writeln!(out, "{}.", overview.summary)
    }

    /// Writes one line of JSON, which holds each style's [own](crate::Comparison::write_json).
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let fonts = self.styles().map(|(style, comparison)| Style {
            style,
            old: &comparison.old.inventory().label,
            new: &comparison.new.inventory().label,
            report: json::Report::new(comparison),
        });
        serde_json::to_writer(
            &mut out,
            &Report {
                fonts: fonts.collect(),
                files_added: &self.added,
                files_removed: &self.removed,
            },
        )?;
        writeln!(out)
    }

    /// Writes one [page](crate::Comparison::write_html) for all styles, which share `picture_bytes`.
    pub fn write_html(&self, mut out: impl Write, picture_bytes: usize) -> io::Result<()> {
        page::write(&mut out, &self.overview(), picture_bytes)
    }

    /// Writes Markdown that is short enough for a comment on a pull request.
    pub fn write_markdown(&self, mut out: impl Write) -> io::Result<()> {
        markdown::write(&mut out, &self.overview())
    }

    /// Writes JUnit XML, with a suite for each style.
    pub fn write_junit(&self, mut out: impl Write) -> io::Result<()> {
        junit::write(&mut out, &self.overview())
    }

    fn overview(&self) -> Overview<'_> {
        let lone = [(&self.added, "added"), (&self.removed, "removed")]
            .into_iter()
            .filter(|(files, _)| !files.is_empty());
        Overview {
            summary: self.summary(),
            labels: self.labels.each_ref().map(String::as_str),
            parts: self
                .styles()
                .map(|(style, comparison)| (Some(style), comparison))
                .collect(),
            lone_files: lone
                .map(|(files, verb)| format!("Files {verb}: {}.", listed(files, 100)))
                .collect(),
        }
    }
}
