//! Contextual rules, which both tables share. All six formats become lists of glyph sets.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/chapter2#common-formats-for-contextual-lookup-subtables>.

use std::collections::HashMap;

use read_fonts::tables::layout::{
    ChainedSequenceContext, ClassDef, CoverageTable, SequenceContext, SequenceLookupRecord,
};
use read_fonts::types::{BigEndian, GlyphId16};
use read_fonts::{ArrayOfOffsets, ReadError};

use super::{RULE_COST, Reader, unknown_format};
use crate::error::Cause;
use crate::layout::{Id, Rule, Set, grouped};

/// The glyphs of each class.
type Classes = HashMap<usize, Set>;

fn rule([before, input, after]: [Vec<Set>; 3], records: &[SequenceLookupRecord]) -> Rule {
    let apply = records.iter().map(|record| {
        (
            record.sequence_index().into(),
            record.lookup_list_index().into(),
        )
    });
    Rule::Context {
        before,
        input,
        after,
        apply: apply.collect(),
    }
}

fn after(first: &Set, rest: Vec<Set>) -> Vec<Set> {
    [first.clone()].into_iter().chain(rest).collect()
}

impl Reader<'_> {
    pub(super) fn context(
        &mut self,
        table: SequenceContext<'_>,
        rules: &mut Vec<Rule>,
    ) -> Result<(), Cause> {
        match table {
            SequenceContext::Format1(table) => {
                for (first, set) in self
                    .covered(table.coverage())?
                    .into_iter()
                    .zip(table.seq_rule_sets().iter())
                {
                    let (Some(set), first) = (set, self.set([first])) else {
                        continue;
                    };
                    for one in set?.seq_rules().iter() {
                        let one = one?;
                        let input = after(&first, self.singles(one.input_sequence())?);
                        rules.push(rule(
                            [vec![], input, vec![]],
                            self.records(one.seq_lookup_records())?,
                        ));
                    }
                }
            }
            SequenceContext::Format2(table) => {
                let (classes, covered) = (
                    self.class_sets(table.class_def())?,
                    self.covered(table.coverage())?,
                );
                for (class, set) in table.class_seq_rule_sets().iter().enumerate() {
                    let Some(set) = set else { continue };
                    let first = self.covered_in(&covered, classes.get(&class))?;
                    for one in set?.class_seq_rules().iter() {
                        let one = one?;
                        let input = after(&first, self.of_classes(&classes, one.input_sequence())?);
                        rules.push(rule(
                            [vec![], input, vec![]],
                            self.records(one.seq_lookup_records())?,
                        ));
                    }
                }
            }
            SequenceContext::Format3(table) => {
                let input = self.coverages(table.coverages())?;
                rules.push(rule(
                    [vec![], input, vec![]],
                    self.records(table.seq_lookup_records())?,
                ));
            }
            _ => return Err(unknown_format()),
        }
        Ok(())
    }

    pub(super) fn chain(
        &mut self,
        table: ChainedSequenceContext<'_>,
        rules: &mut Vec<Rule>,
    ) -> Result<(), Cause> {
        match table {
            ChainedSequenceContext::Format1(table) => {
                for (first, set) in self
                    .covered(table.coverage())?
                    .into_iter()
                    .zip(table.chained_seq_rule_sets().iter())
                {
                    let (Some(set), first) = (set, self.set([first])) else {
                        continue;
                    };
                    for one in set?.chained_seq_rules().iter() {
                        let one = one?;
                        let parts = [
                            self.singles(one.backtrack_sequence())?,
                            after(&first, self.singles(one.input_sequence())?),
                            self.singles(one.lookahead_sequence())?,
                        ];
                        rules.push(rule(parts, self.records(one.seq_lookup_records())?));
                    }
                }
            }
            ChainedSequenceContext::Format2(table) => {
                let behind = self.class_sets(table.backtrack_class_def())?;
                let ahead = self.class_sets(table.lookahead_class_def())?;
                let (classes, covered) = (
                    self.class_sets(table.input_class_def())?,
                    self.covered(table.coverage())?,
                );
                for (class, set) in table.chained_class_seq_rule_sets().iter().enumerate() {
                    let Some(set) = set else { continue };
                    let first = self.covered_in(&covered, classes.get(&class))?;
                    for one in set?.chained_class_seq_rules().iter() {
                        let one = one?;
                        let parts = [
                            self.of_classes(&behind, one.backtrack_sequence())?,
                            after(&first, self.of_classes(&classes, one.input_sequence())?),
                            self.of_classes(&ahead, one.lookahead_sequence())?,
                        ];
                        rules.push(rule(parts, self.records(one.seq_lookup_records())?));
                    }
                }
            }
            ChainedSequenceContext::Format3(table) => {
                let parts = [
                    self.coverages(table.backtrack_coverages())?,
                    self.coverages(table.input_coverages())?,
                    self.coverages(table.lookahead_coverages())?,
                ];
                rules.push(rule(parts, self.records(table.seq_lookup_records())?));
            }
            _ => return Err(unknown_format()),
        }
        Ok(())
    }

    pub(super) fn coverages<'a>(
        &mut self,
        tables: ArrayOfOffsets<'a, CoverageTable<'a>>,
    ) -> Result<Vec<Set>, Cause> {
        tables
            .iter()
            .map(|table| self.covered(table).map(|glyphs| self.set(glyphs)))
            .collect()
    }

    pub(super) fn class_sets(
        &mut self,
        classes: Result<ClassDef<'_>, ReadError>,
    ) -> Result<Classes, Cause> {
        let members = grouped(self.classes(classes)?.into_iter().zip(0..));
        Ok(members
            .into_iter()
            .map(|(class, glyphs)| (class, self.set(glyphs)))
            .collect())
    }

    fn records<'a>(
        &mut self,
        records: &'a [SequenceLookupRecord],
    ) -> Result<&'a [SequenceLookupRecord], Cause> {
        self.spend(RULE_COST + 2 * records.len()).map(|()| records)
    }

    fn singles(&mut self, glyphs: &[BigEndian<GlyphId16>]) -> Result<Vec<Set>, Cause> {
        Ok(self
            .ids(glyphs)?
            .into_iter()
            .map(|glyph| self.set([glyph]))
            .collect())
    }

    fn of_classes(
        &mut self,
        classes: &Classes,
        sequence: &[BigEndian<u16>],
    ) -> Result<Vec<Set>, Cause> {
        self.spend(2 * sequence.len())?;
        Ok(sequence
            .iter()
            .map(|class| {
                classes
                    .get(&class.get().into())
                    .cloned()
                    .unwrap_or_default()
            })
            .collect())
    }

    fn covered_in(&mut self, covered: &[Id], class: Option<&Set>) -> Result<Set, Cause> {
        self.spend(covered.len() / 8)?;
        let is_member = |&glyph: &Id| class.is_some_and(|class| crate::layout::holds(class, glyph));
        Ok(self.set(covered.iter().copied().filter(is_member)))
    }
}
