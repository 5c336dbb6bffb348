//! A comparison as a table, as JSON and as a page.

mod json;
mod page;
mod table;

use std::fmt;
use std::io::{self, Write};

use arcglyph::internal::wording::{Decimal, code_point, counted, listed, printable};

use crate::comparison::{Change, Comparison};
use crate::item::{Glyph, Item};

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
        page::write(&mut out, self, picture_bytes)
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
        let found: Vec<_> = found
            .map(|(count, noun, verb)| format!("{} {verb}", counted(count, noun)))
            .collect();
        match (&*found, &*self.faults) {
            ([], []) => "No changes".into(),
            ([], _) => "No changes in what could be compared".into(),
            _ => found.join(", "),
        }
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
        format!(
            "{}{lines} at {sizes} px{locations}",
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
            notes.push(format!(
                "Not counted: {outlines} that changed no pixel by {threshold} levels."
            ));
        }
        notes
    }

    fn location_name(&self, location: usize) -> &str {
        &self.new.inventory().locations[self.locations[location][1]]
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
        if self.locations.len() > 1 && !change.findings.is_empty() {
            let names = change
                .findings
                .iter()
                .map(|finding| self.location_name(finding.location));
            let everywhere = change.findings.len() == self.locations.len();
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
fn caption(item: &Item) -> String {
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
