//! A comparison as a table, as JSON, as a page, as Markdown and as JUnit XML.

mod example;
mod family;
mod json;
mod junit;
mod markdown;
mod page;
mod table;

use std::fmt;
use std::io::{self, Write};

use arcglyph::internal::wording::{Decimal, code_point, counted, listed, printable};

use crate::comparison::{Change, Comparison};
use crate::font_change::{FontChange, FontChangeKind};
use crate::item::{Glyph, Item};
use crate::version::Place;

/// What one report covers: a font, or the styles of a family.
struct Overview<'a> {
    summary: String,
    labels: [&'a str; 2],
    /// Each comparison, with its style's name if it is part of a family.
    parts: Vec<(Option<&'a str>, &'a Comparison<'a>)>,
    /// A sentence on the files that were added, and one on those that were removed.
    lone_files: Vec<String>,
}

impl Comparison<'_> {
    /// Writes a table for the terminal: of the twenty worst changes, or of `all`. It leaves out the
    /// [`errors`](Self::errors).
    pub fn write_table(&self, mut out: impl Write, all: bool) -> io::Result<()> {
        table::write(&mut out, self, all)
    }

    /// Writes one line of JSON, with every measure. `docs/regression.md` lists its keys.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut out, &json::Report::new(self))?;
        writeln!(out)
    }

    /// Writes one self-contained page, with pictures for as many of the worst changes as fit in
    /// `picture_bytes`.
    ///
    /// A store's pictures are read now. Those that have been replaced since the check are left out.
    pub fn write_html(&self, mut out: impl Write, picture_bytes: usize) -> io::Result<()> {
        page::write(&mut out, &self.overview(), picture_bytes)
    }

    /// Writes Markdown that is short enough for a comment on a pull request.
    pub fn write_markdown(&self, mut out: impl Write) -> io::Result<()> {
        markdown::write(&mut out, &self.overview())
    }

    /// Writes JUnit XML, with a test for each kind of change.
    pub fn write_junit(&self, mut out: impl Write) -> io::Result<()> {
        junit::write(&mut out, &self.overview())
    }

    fn overview(&self) -> Overview<'_> {
        Overview {
            summary: self.summary(),
            labels: [&self.old.inventory().label, &self.new.inventory().label],
            parts: vec![(None, self)],
            lone_files: Vec::new(),
        }
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Vec::new();
        self.write_table(&mut table, false)
            .map_err(|_| fmt::Error)?;
        f.write_str(String::from_utf8_lossy(&table).trim_end())?;
        self.errors()
            .try_for_each(|error| write!(f, "\n{}", printable(error)))
    }
}

// The wording that the table and the page share.
impl Comparison<'_> {
    /// The result in a few words, such as "2 glyphs changed, 1 glyph added".
    pub fn summary(&self) -> String {
        let lines = self.changed().filter(|item| item.is_line()).count();
        let [instances_added, instances_removed] = self.lone_locations().map(|names| names.len());
        let counts = [
            (self.changes.len() - lines, "glyph", "changed"),
            (self.added.len(), "glyph", "added"),
            (self.removed.len(), "glyph", "removed"),
            (lines, "line", "changed"),
            (instances_added, "instance", "added"),
            (instances_removed, "instance", "removed"),
        ];
        let found = counts.into_iter().filter(|&(count, ..)| count > 0);
        let mut found: Vec<_> = found
            .map(|(count, noun, verb)| format!("{} {verb}", counted(count, noun)))
            .collect();
        found.extend(self.font_changes_by_kind().map(|(kind, changes)| {
            let noun = match kind {
                FontChangeKind::Names => "name",
                FontChangeKind::Axes => "axis",
                FontChangeKind::Metrics => "metric",
                other => other.name(),
            };
            counted(changes.len(), &format!("{noun} change"))
        }));
        match (&*found, &*self.faults) {
            ([], []) => "No changes".into(),
            ([], _) => "No changes in what could be compared".into(),
            _ => found.join(", "),
        }
    }

    fn font_changes_by_kind(&self) -> impl Iterator<Item = (FontChangeKind, &[FontChange])> {
        self.font_changes
            .chunk_by(|a, b| a.kind == b.kind)
            .map(|changes| (changes[0].kind, changes))
    }

    /// Such as "3387 glyphs at 128 px".
    fn scope(&self) -> String {
        let [glyphs, lines] = self.compared;
        let lines = if lines > 0 {
            format!(" and {}", counted(lines, "line"))
        } else {
            String::new()
        };
        let sizes = listed(&self.settings.font_sizes, usize::MAX);
        let locations = match self.locations.len() {
            1 if self.settings.at.is_empty() => String::new(),
            1 => format!(" at {}", self.location_name(0)),
            count => format!(" in {count} locations"),
        };
        let tolerance = match self.settings.tolerance {
            0.0 => String::new(),
            units => format!(", with a tolerance of {units}"),
        };
        format!(
            "{}{lines} at {sizes} px{locations}{tolerance}",
            counted(glyphs, "glyph")
        )
    }

    /// What there is to say besides the list of changes.
    fn notes(&self) -> Vec<String> {
        let [added, removed] = self.lone_locations();
        let instances = [("added", added), ("removed", removed)]
            .into_iter()
            .filter(|(_, names)| !names.is_empty());
        let mut notes: Vec<_> = instances
            .map(|(verb, names)| format!("Instances {verb}: {}.", listed(names, 20)))
            .collect();
        if self.below_threshold > 0 {
            let (outlines, threshold) = (
                counted(self.below_threshold, "outline"),
                self.settings.threshold,
            );
            let or_tolerated = if self.settings.tolerance > 0.0 {
                " or kept within the tolerance"
            } else {
                ""
            };
            notes.push(format!(
                "Not counted: {outlines} that changed no pixel by {threshold} levels{or_tolerated}."
            ));
        }
        if !self.not_compared.is_empty() {
            notes.push(format!(
                "Different, but not compared: {}.",
                listed(&self.not_compared, 20)
            ));
        }
        notes
    }

    fn location_name(&self, location: usize) -> String {
        match self.place(location, 1) {
            Place::Listed(place) => self.new.inventory().locations[place].clone(),
            Place::At(position) => position.to_string(),
        }
    }

    /// The details, with the composites that follow the change, as one phrase.
    fn remarks(&self, change: &Change, followers: &[&Change], most_listed: usize) -> String {
        let details = self
            .details(change, most_listed)
            .into_iter()
            .chain(self.composites(followers, most_listed));
        Vec::from_iter(details.map(|(heading, value)| format!("{heading} {value}"))).join("; ")
    }

    fn composites(
        &self,
        followers: &[&Change],
        most_listed: usize,
    ) -> Option<(&'static str, String)> {
        let titles = followers
            .iter()
            .map(|follower| caption(self.items(follower)[1]));
        (!followers.is_empty()).then(|| ("also moves", listed(titles, most_listed)))
    }

    /// What else differs than pixels, as headings and values.
    fn details(&self, change: &Change, most_listed: usize) -> Vec<(&'static str, String)> {
        let [old, new] = self.items(change);
        let mut details = Vec::new();
        if let Some([before, after]) = change.advance() {
            details.push((
                "advance",
                format!("{:.2} → {:.2}", Decimal(before), Decimal(after)),
            ));
        }
        if change.findings.iter().any(|finding| finding.is_recolored) {
            let is_seen = change.worst().pixels.is_change();
            details.push((
                "colours",
                if is_seen {
                    "changed"
                } else {
                    "changed slightly, or in another palette or strike"
                }
                .into(),
            ));
        }
        for (heading, characters) in [("gained", only_in(new, old)), ("lost", only_in(old, new))] {
            if !characters.is_empty() {
                details.push((heading, listed(characters, most_listed)));
            }
        }
        if let [Some(before), Some(after)] =
            [old, new].map(|item| item.as_glyph().and_then(Glyph::name))
            && before != after
        {
            details.push(("was", before.to_owned()));
        }
        details.extend(
            change
                .first_difference
                .clone()
                .map(|words| ("first at", words)),
        );
        let unrecorded = change
            .findings
            .iter()
            .filter(|finding| finding.is_unrecorded);
        let unrecorded =
            Vec::from_iter(unrecorded.map(|finding| self.location_name(finding.location)));
        if !unrecorded.is_empty() {
            details.push((
                "other masters, so not recorded at",
                listed(unrecorded, most_listed),
            ));
        }
        let compared = self.locations.len() + change.elsewhere.len();
        if compared > 1 && !change.findings.is_empty() {
            let names = change
                .findings
                .iter()
                .map(|finding| self.location_name(finding.location));
            let everywhere = change.findings.len() == compared;
            details.push((
                "at",
                if everywhere {
                    "every location".into()
                } else {
                    listed(names, most_listed)
                },
            ));
        }
        details
    }
}

/// An item's title, with the letter itself where that is only a code point.
pub(crate) fn caption(item: &Item) -> String {
    let nameless = item.as_glyph().filter(|glyph| glyph.name.is_none());
    match nameless.and_then(|glyph| glyph.characters.first()) {
        Some(first) if first.is_alphanumeric() || first.is_ascii_graphic() => {
            format!("{item} {first}")
        }
        _ => item.to_string(),
    }
}

fn code_points(item: &Item) -> Vec<String> {
    item.characters().iter().copied().map(code_point).collect()
}

/// The characters that map to `item` and not to `other`.
fn only_in(item: &Item, other: &Item) -> Vec<String> {
    let own = item
        .characters()
        .iter()
        .filter(|c| other.characters().binary_search(c).is_err());
    own.copied().map(code_point).collect()
}
