//! Measurements as a table for the terminal.

use std::collections::BTreeMap;
use std::io::{self, Write};

use arcglyph::inspect::FindingKind;
use arcglyph::{Font, GlyphId};

use arcglyph::internal::wording::Decimal;
use arcglyph::internal::wording::{counted, printable};
use arcglyph_proof::review::{Review, Unlisted, kind_name};
use arcglyph_proof::{Catalog, GlyphMeasures};

/// A longer name pushes its own row out, not the whole column.
const WIDEST_NAME: usize = 24;

pub(super) struct Table<'a> {
    pub font: &'a Font<'a>,
    pub catalog: &'a Catalog<'a>,
    pub measures: &'a [GlyphMeasures],
    pub review: &'a Review,
    pub lists_slight: bool,
    pub lists_all: bool,
}

fn spot([x, y]: [f64; 2]) -> String {
    format!("{:.0}, {:.0}", Decimal(x), Decimal(y))
}

impl Table<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let catalog = self.catalog;
        let listed = self.measures.iter().filter(|glyph| {
            (self.lists_slight && !glyph.slight.is_empty()) || !glyph.findings.is_empty()
        });
        let named: Vec<_> = listed
            .map(|glyph| (printable(&catalog.label(GlyphId(glyph.id))), glyph))
            .collect();
        let width = named
            .iter()
            .map(|(name, _)| name.chars().count())
            .max()
            .unwrap_or(0)
            .clamp(5, WIDEST_NAME);

        let mut arcs = named
            .iter()
            .flat_map(|(name, glyph)| glyph.slight.iter().map(move |arc| (name, arc)))
            .peekable();
        if self.lists_slight && arcs.peek().is_some() {
            writeln!(
                out,
                "{:width$}  {:>12}  {:>12}  {:>7}  {:>7}  {:>7}",
                "glyph", "from", "to", "chord", "sagitta", "radius"
            )?;
            for (name, arc) in arcs {
                let (from, to) = (spot(arc.from), spot(arc.to));
                writeln!(
                    out,
                    "{name:width$}  {from:>12}  {to:>12}  {:7.1}  {:+7.2}  {:7.0}",
                    arc.chord, arc.sagitta, arc.radius
                )?;
            }
            writeln!(out)?;
        }

        let findings = self.review.ranked(self.lists_all);
        if !findings.is_empty() {
            writeln!(out, "{:width$}  {:>12}  finding", "glyph", "at")?;
            for (glyph, finding) in findings {
                let name = printable(&catalog.label(glyph));
                let unlisted = match finding.unlisted {
                    Some(Unlisted::Style) => " (style)",
                    Some(Unlisted::Silenced) => " (silenced)",
                    None => "",
                };
                writeln!(
                    out,
                    "{name:width$}  {:>12}  {}{unlisted}",
                    spot(finding.at),
                    printable(&format!("{}{}", finding.message, finding.copies(3)))
                )?;
            }
            writeln!(out)?;
        }
        self.write_summary(out)
    }

    fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut kinds: BTreeMap<FindingKind, usize> = BTreeMap::new();
        for finding in self.measures.iter().flat_map(|glyph| &glyph.findings) {
            *kinds.entry(finding.kind).or_default() += 1;
        }
        let slight = self.measures.iter().map(|glyph| glyph.slight.len()).sum();
        let by_kind: Vec<_> = kinds
            .iter()
            .map(|(kind, count)| format!("{count} {}", kind_name(*kind)))
            .collect();
        let by_kind = if kinds.is_empty() {
            String::new()
        } else {
            format!(" ({})", by_kind.join(", "))
        };
        writeln!(
            out,
            "{}: {}, {}{by_kind}. The em is {} units.",
            counted(self.measures.len(), "glyph"),
            counted(slight, "slight arc"),
            counted(kinds.values().sum(), "finding"),
            self.font.units_per_em(),
        )?;
        if let Some(words) = self.review.unlisted().filter(|_| !self.lists_all) {
            writeln!(out, "{words} --all lists them.")?;
        }
        Ok(())
    }
}
