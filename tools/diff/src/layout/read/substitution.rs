//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/gsub>.

use arcglyph::Font;
use arcglyph::internal::raw_tables;
use arcglyph::internal::wording::code_point;
use read_fonts::TableProvider;
use read_fonts::tables::cmap::{CmapSubtable, MapVariant};
use read_fonts::tables::gsub::{
    AlternateSubst, LigatureSubst, MultipleSubst, ReverseChainSingleSubst, SingleSubst,
    SubstitutionSubtables as Subtables,
};

use super::{RULE_COST, Reader, optional, unknown_format};
use crate::error::Cause;
use crate::layout::{Id, Lookup, Rule, Table, grouped};

fn single(from: Id, to: Id) -> Rule {
    Rule::Replace {
        sub: vec![from],
        by: vec![to],
    }
}

impl Reader<'_> {
    pub(super) fn substitution(&mut self, font: &Font<'_>) -> Result<Table, Cause> {
        let mut table = Table::default();
        if let Some(gsub) = optional(raw_tables(font).gsub())? {
            table = self.features(
                gsub.script_list(),
                gsub.feature_list(),
                gsub.feature_variations().transpose()?,
            )?;
            if !table.systems.is_empty() {
                let lookups = gsub.lookup_list()?.lookups();
                // A reverse rule is a context that applies a lookup of its own. Those come last.
                let mut implied = (lookups.len(), Vec::new());
                for lookup in lookups.iter() {
                    let lookup = lookup?;
                    let subtables = lookup.subtables()?;
                    table.lookups.push(Lookup {
                        skips: self.skipped(lookup.lookup_flag(), lookup.mark_filtering_set())?,
                        backwards: matches!(subtables, Subtables::Reverse(_)),
                        rules: self.substitutions(subtables, &mut implied)?,
                    });
                }
                table.lookups.extend(implied.1);
            }
        }
        self.variation_sequences(font, &mut table)?;
        Ok(table)
    }

    fn substitutions(
        &mut self,
        subtables: Subtables<'_>,
        implied: &mut (usize, Vec<Lookup>),
    ) -> Result<Vec<Rule>, Cause> {
        let mut rules = Vec::new();
        match subtables {
            Subtables::Single(tables) => {
                for table in tables.iter() {
                    let (from, to) = match table? {
                        SingleSubst::Format1(table) => {
                            let from = self.covered(table.coverage())?;
                            let moved = |&glyph: &Id| {
                                (glyph as u16)
                                    .wrapping_add_signed(table.delta_glyph_id())
                                    .into()
                            };
                            (from.clone(), from.iter().map(moved).collect())
                        }
                        SingleSubst::Format2(table) => (
                            self.covered(table.coverage())?,
                            self.ids(table.substitute_glyph_ids())?,
                        ),
                        _ => return Err(unknown_format()),
                    };
                    self.spend(from.len() * RULE_COST)?;
                    rules.extend(from.into_iter().zip(to).map(|(from, to)| single(from, to)));
                }
            }
            Subtables::Multiple(tables) => {
                for table in tables.iter() {
                    let MultipleSubst::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    for (glyph, by) in self
                        .covered(table.coverage())?
                        .into_iter()
                        .zip(table.sequences().iter())
                    {
                        rules.push(Rule::Replace {
                            sub: vec![glyph],
                            by: self.ids(by?.substitute_glyph_ids())?,
                        });
                    }
                }
            }
            Subtables::Alternate(tables) => {
                for table in tables.iter() {
                    let AlternateSubst::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    for (sub, set) in self
                        .covered(table.coverage())?
                        .into_iter()
                        .zip(table.alternate_sets().iter())
                    {
                        rules.push(Rule::Alternates {
                            sub,
                            from: self.ids(set?.alternate_glyph_ids())?,
                        });
                    }
                }
            }
            Subtables::Ligature(tables) => {
                for table in tables.iter() {
                    let LigatureSubst::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    for (first, set) in self
                        .covered(table.coverage())?
                        .into_iter()
                        .zip(table.ligature_sets().iter())
                    {
                        for ligature in set?.ligatures().iter() {
                            let ligature = ligature?;
                            let sub =
                                [vec![first], self.ids(ligature.component_glyph_ids())?].concat();
                            rules.push(Rule::Replace {
                                sub,
                                by: vec![ligature.ligature_glyph().to_u16().into()],
                            });
                        }
                    }
                }
            }
            Subtables::Contextual(tables) => tables
                .iter()
                .try_for_each(|table| self.context(table?, &mut rules))?,
            Subtables::ChainContextual(tables) => tables
                .iter()
                .try_for_each(|table| self.chain(table?, &mut rules))?,
            Subtables::Reverse(tables) => {
                for table in tables.iter() {
                    let ReverseChainSingleSubst::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    let (from, to) = (
                        self.covered(table.coverage())?,
                        self.ids(table.substitute_glyph_ids())?,
                    );
                    self.spend(from.len() * RULE_COST)?;
                    rules.push(Rule::Context {
                        before: self.coverages(table.backtrack_coverages())?,
                        input: vec![self.set(from.clone())],
                        after: self.coverages(table.lookahead_coverages())?,
                        apply: vec![(0, implied.0 + implied.1.len())],
                    });
                    let rules = from
                        .into_iter()
                        .zip(to)
                        .map(|(from, to)| single(from, to))
                        .collect();
                    implied.1.push(Lookup {
                        rules,
                        ..Lookup::default()
                    });
                }
            }
            Subtables::EmptyExtension => {}
        }
        Ok(rules)
    }

    /// Each variation selector becomes a feature, which is named for its code point.
    fn variation_sequences(&mut self, font: &Font<'_>, table: &mut Table) -> Result<(), Cause> {
        let Ok(cmap) = raw_tables(font).cmap() else {
            return Ok(());
        };
        let sequences = cmap.encoding_records().iter().find_map(|record| {
            match record.subtable(cmap.offset_data()) {
                Ok(CmapSubtable::Format14(sequences)) => Some(sequences),
                _ => None,
            }
        });
        let mut rules = Vec::new();
        for (code, selector, variant) in sequences.iter().flat_map(|sequences| sequences.iter()) {
            self.spend(RULE_COST)?;
            let usual = char::from_u32(code).and_then(|character| font.glyph_for(character));
            if let (MapVariant::Variant(variant), Some(usual), Some(selector)) =
                (variant, usual, char::from_u32(selector))
            {
                rules.push((selector, single(usual.0.into(), variant.to_u32() as Id)));
            }
        }
        for (selector, rules) in grouped(rules) {
            self.spend(table.systems.len() * RULE_COST)?;
            table.add_everywhere(
                &code_point(selector),
                Lookup {
                    rules,
                    ..Lookup::default()
                },
            );
        }
        Ok(())
    }
}
