//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/gpos> and
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/kern>.

use std::collections::{BTreeMap, HashMap};

use read_fonts::tables::gpos::{
    AnchorTable, CursivePos, MarkArray, MarkBasePos, MarkLigPos, MarkMarkPos, PairPos,
    PositionSubtables as Subtables, SinglePos, ValueRecord,
};
use read_fonts::tables::layout::{DeviceOrVariationIndex, LookupFlag};
use read_fonts::{ArrayOfNullableOffsets, FontRef, ReadError, TableProvider};

use super::{RULE_COST, Reader, hash_of, optional, unknown_format};
use crate::error::Cause;
use crate::layout::{Id, Joint, Lookup, Rule, Set, Table, grouped, holds, partition};
use crate::space::deltas;
use crate::value::{SECOND, Term, Value, X, Y};

type Device<'a> = Option<Result<DeviceOrVariationIndex<'a>, ReadError>>;

/// The pairs of one lookup, as its subtables give them.
#[derive(Default)]
pub(super) struct Pairs {
    /// Second glyphs, and their values. A row of classes covers all glyphs, and so ends a search.
    rows: Vec<Vec<(Set, Value)>>,
    /// For each first glyph, its rows in order, and whether the last is a row of classes.
    firsts: BTreeMap<Id, (Vec<usize>, bool)>,
}

impl Pairs {
    pub(super) fn add(&mut self, firsts: &[Id], row: Vec<(Set, Value)>, is_final: bool) {
        for &first in firsts {
            let (rows, is_closed) = self.firsts.entry(first).or_default();
            if !*is_closed {
                rows.push(self.rows.len());
                *is_closed = is_final;
            }
        }
        self.rows.push(row);
    }
}

impl Reader<'_> {
    pub(super) fn positioning(&mut self, font: &FontRef<'_>) -> Result<Table, Cause> {
        let mut table = Table::default();
        if let Some(gpos) = optional(font.gpos())? {
            table = self.features(
                gpos.script_list(),
                gpos.feature_list(),
                gpos.feature_variations().transpose()?,
            )?;
            if !table.systems.is_empty() {
                for lookup in gpos.lookup_list()?.lookups().iter() {
                    let lookup = lookup?;
                    let (flag, subtables) = (lookup.lookup_flag(), lookup.subtables()?);
                    let skips = self.skipped(flag, lookup.mark_filtering_set())?;
                    let backwards = matches!(subtables, Subtables::Cursive(_))
                        && flag.contains(LookupFlag::RIGHT_TO_LEFT);
                    table.lookups.push(Lookup {
                        rules: self.positions(subtables, &skips)?,
                        skips,
                        backwards,
                    });
                }
            }
        }
        // Shapers turn to the old table only when `GPOS` does not kern.
        if !table
            .systems
            .values()
            .any(|features| features.contains_key("kern"))
        {
            self.old_kerning(font, &mut table)?;
        }
        Ok(table)
    }

    fn positions(&mut self, subtables: Subtables<'_>, skips: &Set) -> Result<Vec<Rule>, Cause> {
        // Classes are numbered through the lookup, so that the lower one belongs to the earlier subtable.
        let (mut rules, mut class) = (Vec::new(), 0);
        match subtables {
            Subtables::Single(tables) => {
                for table in tables.iter() {
                    match table? {
                        SinglePos::Format1(table) => {
                            for pos in self.covered(table.coverage())? {
                                rules.push(Rule::Adjust {
                                    pos,
                                    by: self.value(&[&table.value_record()])?,
                                });
                            }
                        }
                        SinglePos::Format2(table) => {
                            for (pos, record) in self
                                .covered(table.coverage())?
                                .into_iter()
                                .zip(table.value_records().iter())
                            {
                                rules.push(Rule::Adjust {
                                    pos,
                                    by: self.value(&[&record?])?,
                                });
                            }
                        }
                        _ => return Err(unknown_format()),
                    }
                    self.spend(rules.len())?;
                }
            }
            Subtables::Pair(tables) => {
                let mut pairs = Pairs::default();
                tables
                    .iter()
                    .try_for_each(|table| self.pairs(table?, &mut pairs))?;
                rules = self.effective(pairs, skips)?;
            }
            Subtables::Cursive(tables) => {
                for (class, table) in tables.iter().enumerate() {
                    let CursivePos::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    for (glyph, record) in self
                        .covered(table.coverage())?
                        .into_iter()
                        .zip(table.entry_exit_record())
                    {
                        if let Some(entry) = record.entry_anchor(table.offset_data()) {
                            rules.push(Rule::Mark {
                                mark: glyph,
                                class,
                                at: self.anchor(&entry?)?,
                            });
                        }
                        if let Some(exit) = record.exit_anchor(table.offset_data()) {
                            rules.push(Rule::Base {
                                base: glyph,
                                joint: Joint::Exit,
                                class,
                                at: self.anchor(&exit?)?,
                            });
                        }
                    }
                }
            }
            Subtables::MarkToBase(tables) => {
                for table in tables.iter() {
                    let MarkBasePos::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    let (marks, array) =
                        (self.covered(table.mark_coverage())?, table.base_array()?);
                    self.marks(marks, &table.mark_array()?, class, &mut rules)?;
                    for (base, record) in self
                        .covered(table.base_coverage())?
                        .into_iter()
                        .zip(array.base_records().iter())
                    {
                        self.bases(
                            (base, Joint::Base),
                            record?.base_anchors(array.offset_data()),
                            class,
                            &mut rules,
                        )?;
                    }
                    class += usize::from(table.mark_class_count());
                }
            }
            Subtables::MarkToLig(tables) => {
                for table in tables.iter() {
                    let MarkLigPos::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    let (marks, array) = (
                        self.covered(table.mark_coverage())?,
                        table.ligature_array()?,
                    );
                    self.marks(marks, &table.mark_array()?, class, &mut rules)?;
                    for (base, parts) in self
                        .covered(table.ligature_coverage())?
                        .into_iter()
                        .zip(array.ligature_attaches().iter())
                    {
                        let parts = parts?;
                        for (part, record) in parts.component_records().iter().enumerate() {
                            self.bases(
                                (base, Joint::Component(part)),
                                record?.ligature_anchors(parts.offset_data()),
                                class,
                                &mut rules,
                            )?;
                        }
                    }
                    class += usize::from(table.mark_class_count());
                }
            }
            Subtables::MarkToMark(tables) => {
                for table in tables.iter() {
                    let MarkMarkPos::Format1(table) = table? else {
                        return Err(unknown_format());
                    };
                    let (marks, array) =
                        (self.covered(table.mark1_coverage())?, table.mark2_array()?);
                    self.marks(marks, &table.mark1_array()?, class, &mut rules)?;
                    for (base, record) in self
                        .covered(table.mark2_coverage())?
                        .into_iter()
                        .zip(array.mark2_records().iter())
                    {
                        self.bases(
                            (base, Joint::Mark),
                            record?.mark2_anchors(array.offset_data()),
                            class,
                            &mut rules,
                        )?;
                    }
                    class += usize::from(table.mark_class_count());
                }
            }
            Subtables::Contextual(tables) => tables
                .iter()
                .try_for_each(|table| self.context(table?, &mut rules))?,
            Subtables::ChainContextual(tables) => tables
                .iter()
                .try_for_each(|table| self.chain(table?, &mut rules))?,
            Subtables::EmptyExtension => {}
        }
        Ok(rules)
    }

    fn pairs(&mut self, table: PairPos<'_>, pairs: &mut Pairs) -> Result<(), Cause> {
        match table {
            PairPos::Format1(table) => {
                for (first, set) in self
                    .covered(table.coverage())?
                    .into_iter()
                    .zip(table.pair_sets().iter())
                {
                    let mut row = Vec::new();
                    for record in set?.pair_value_records().iter() {
                        let record = record?;
                        let value =
                            self.value(&[record.value_record1(), record.value_record2()])?;
                        row.push((self.set([record.second_glyph().to_u16().into()]), value));
                    }
                    pairs.add(&[first], row, false);
                }
            }
            PairPos::Format2(table) => {
                let (classes, seconds) = (
                    self.classes(table.class_def1())?,
                    self.class_sets(table.class_def2())?,
                );
                let covered = self.covered(table.coverage())?.into_iter();
                for (class, firsts) in
                    grouped(covered.filter_map(|glyph| Some((*classes.get(glyph)?, glyph))))
                {
                    let mut row = Vec::new();
                    for (&second, glyphs) in &seconds {
                        if let Some([own, other]) =
                            table.value_record_refs(class as u16, second as u16)
                        {
                            row.push((glyphs.clone(), self.value(&[&own, &other])?));
                        }
                    }
                    row.retain(|(_, value)| !value.is_zero());
                    pairs.add(&firsts, row, true);
                }
            }
            _ => return Err(unknown_format()),
        }
        Ok(())
    }

    /// One rule for each class of first glyphs, however the subtables cut them up.
    pub(super) fn effective(&mut self, pairs: Pairs, skips: &Set) -> Result<Vec<Rule>, Cause> {
        let classes = partition(pairs.rows.iter().flatten().map(|(set, _)| set));
        let seconds = grouped(
            classes
                .into_iter()
                .filter(|&(glyph, _)| !holds(skips, glyph))
                .map(|(glyph, class)| (class, glyph)),
        );
        let leads: HashMap<_, _> = seconds
            .iter()
            .enumerate()
            .map(|(place, (_, glyphs))| (glyphs[0], place))
            .collect();
        let firsts = pairs
            .firsts
            .into_iter()
            .filter(|&(glyph, _)| !holds(skips, glyph));
        let mut rows = Vec::new();
        for (places, firsts) in grouped(firsts.map(|(glyph, (rows, _))| (rows, glyph))) {
            let mut row = BTreeMap::new();
            for (set, value) in places.iter().flat_map(|&place| &pairs.rows[place]) {
                self.spend(set.len() / 4)?;
                for &second in set.iter().filter_map(|glyph| leads.get(glyph)) {
                    row.entry(second).or_insert(value);
                }
            }
            self.spend(row.len())?;
            rows.push((
                Vec::from_iter(row.into_iter().filter(|(_, value)| !value.is_zero())),
                firsts,
            ));
        }
        let rows = grouped(rows.into_iter().filter(|(row, _)| !row.is_empty()));
        let seconds: Vec<_> = seconds
            .into_iter()
            .map(|(_, glyphs)| self.set(glyphs))
            .collect();
        let rule = |(row, firsts): (Vec<(usize, &Value)>, Vec<Vec<Id>>)| Rule::Kern {
            kern: self.set(firsts.concat()),
            with: row
                .into_iter()
                .map(|(second, value)| (seconds[second].clone(), value.clone()))
                .collect(),
        };
        Ok(rows.into_iter().map(rule).collect())
    }

    fn marks(
        &mut self,
        marks: Vec<Id>,
        array: &MarkArray<'_>,
        first_class: usize,
        rules: &mut Vec<Rule>,
    ) -> Result<(), Cause> {
        for (mark, record) in marks.into_iter().zip(array.mark_records()) {
            let at = match record.mark_anchor(array.offset_data()) {
                Err(ReadError::NullOffset) => Value::default(),
                anchor => self.anchor(&anchor?)?,
            };
            rules.push(Rule::Mark {
                mark,
                class: first_class + usize::from(record.mark_class()),
                at,
            });
        }
        Ok(())
    }

    fn bases<'a>(
        &mut self,
        (base, joint): (Id, Joint),
        anchors: ArrayOfNullableOffsets<'a, AnchorTable<'a>>,
        first_class: usize,
        rules: &mut Vec<Rule>,
    ) -> Result<(), Cause> {
        self.spend(anchors.len())?;
        for (class, anchor) in (first_class..).zip(anchors.iter()) {
            if let Some(anchor) = anchor {
                rules.push(Rule::Base {
                    base,
                    joint,
                    class,
                    at: self.anchor(&anchor?)?,
                });
            }
        }
        Ok(())
    }

    fn anchor(&mut self, anchor: &AnchorTable<'_>) -> Result<Value, Cause> {
        let mut terms = Vec::new();
        self.terms(
            X,
            Some(anchor.x_coordinate()),
            anchor.x_device(),
            &mut terms,
        );
        self.terms(
            Y,
            Some(anchor.y_coordinate()),
            anchor.y_device(),
            &mut terms,
        );
        self.spend(RULE_COST + terms.len())?;
        Ok(terms.into_iter().collect())
    }

    /// The value of one glyph's record, or of a pair's two.
    fn value(&mut self, records: &[&ValueRecord<'_>]) -> Result<Value, Cause> {
        let mut terms = Vec::new();
        for (record, first) in records.iter().zip([0, SECOND]) {
            self.terms(
                first,
                record.x_advance(),
                record.x_advance_device(),
                &mut terms,
            );
            self.terms(
                first + X,
                record.x_placement(),
                record.x_placement_device(),
                &mut terms,
            );
            self.terms(
                first + Y,
                record.y_placement(),
                record.y_placement_device(),
                &mut terms,
            );
            self.terms(
                first + Y + 1,
                record.y_advance(),
                record.y_advance_device(),
                &mut terms,
            );
        }
        self.spend(2 * terms.len())?;
        Ok(terms.into_iter().collect())
    }

    fn terms(
        &mut self,
        part: usize,
        amount: Option<i16>,
        device: Device<'_>,
        terms: &mut Vec<Term>,
    ) {
        if let Some(Ok(DeviceOrVariationIndex::Device(table))) = &device {
            let nudges = (table.start_size(), Vec::from_iter(table.iter()));
            self.devices = self
                .devices
                .wrapping_add(hash_of(&format!("{part} {amount:?} {nudges:?}")));
        }
        terms.extend(amount.filter(|&amount| amount != 0).map(|amount| Term {
            part,
            region: None,
            amount: amount.into(),
        }));
        if let (Some(Ok(DeviceOrVariationIndex::VariationIndex(index))), Some(store)) =
            (device, &self.store)
        {
            let deltas = deltas(
                store,
                index.delta_set_outer_index(),
                index.delta_set_inner_index(),
            );
            terms.extend(deltas.into_iter().map(|(region, amount)| Term {
                part,
                region: Some(region),
                amount,
            }));
        }
    }
}
