//! Measurements as a table for the terminal.

use std::collections::BTreeMap;
use std::io::{self, Write};

use arcglyph::inspect::FindingKind;
use arcglyph::{Font, GlyphId};

use arcglyph::internal::wording::Decimal;
use arcglyph::internal::wording::{counted, printable};
use arcglyph_proof::{Catalog, GlyphMeasures, kind_name};

/// A longer name pushes its own row out, not the whole column.
const WIDEST_NAME: usize = 24;

pub(super) struct Table<'a> {
    pub font: &'a Font<'a>,
    pub measures: &'a [GlyphMeasures],
    pub lists_slight: bool,
    pub lists_overlaps: bool,
}

fn spot([x, y]: [f64; 2]) -> String {
    format!("{:.0}, {:.0}", Decimal(x), Decimal(y))
}

impl Table<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let catalog = Catalog::new(self.font);
        let listed = self
            .measures
            .iter()
            .filter(|glyph| !glyph.slight.is_empty() || !glyph.findings.is_empty());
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

        let findings = named
            .iter()
            .flat_map(|(name, glyph)| glyph.findings.iter().map(move |finding| (name, finding)));
        let mut findings = findings
            .filter(|(_, finding)| self.lists_overlaps || finding.kind != FindingKind::Overlap)
            .peekable();
        if findings.peek().is_some() {
            writeln!(out, "{:width$}  {:>12}  finding", "glyph", "at")?;
            for (name, finding) in findings {
                writeln!(
                    out,
                    "{name:width$}  {:>12}  {}",
                    spot(finding.at),
                    printable(&finding.message)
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
        if !self.lists_overlaps && kinds.contains_key(&FindingKind::Overlap) {
            writeln!(
                out,
                "Overlaps are usual in a variable font, so they are listed only for chosen glyphs or with --strict."
            )?;
        }
        Ok(())
    }
}
