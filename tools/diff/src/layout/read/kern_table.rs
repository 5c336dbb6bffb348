//! Reads the `kern` table as the rules of `GPOS` that would do the same.

use read_fonts::tables::kern::SubtableKind;
use read_fonts::tables::layout::LookupFlag;
use read_fonts::types::GlyphId;
use read_fonts::{FontRef, TableProvider};

use super::positioning::Pairs;
use super::{RULE_COST, Reader, optional};
use crate::error::Cause;
use crate::layout::{Lookup, Table, grouped};
use crate::value::{SECOND, Term, Value, Y};

impl Reader<'_> {
    /// Each subtable becomes a lookup, as their values add up.
    pub(super) fn old_kerning(
        &mut self,
        font: &FontRef<'_>,
        table: &mut Table,
    ) -> Result<(), Cause> {
        let Some(kern) = optional(font.kern())? else {
            return Ok(());
        };
        for subtable in kern.subtables() {
            let subtable = subtable?;
            if !subtable.is_horizontal() || subtable.is_variable() {
                continue;
            }
            let count = self.glyph_count;
            let mut every_pair = |value: &dyn Fn(GlyphId, GlyphId) -> Option<i32>| {
                self.spend(count * count / 8)?;
                let pairs =
                    (0..count).flat_map(|first| (0..count).map(move |second| (first, second)));
                let valued = pairs.filter_map(|(a, b)| {
                    Some((
                        a,
                        (
                            b,
                            value(GlyphId::new(a as u32), GlyphId::new(b as u32))
                                .filter(|&v| v != 0)?,
                        ),
                    ))
                });
                Ok::<_, Cause>(Vec::from_iter(valued.take(self.left / RULE_COST + 1)))
            };
            let listed = match subtable.kind()? {
                SubtableKind::Format0(list) => {
                    let pair = |pair: &read_fonts::tables::kern::Subtable0Pair| {
                        (
                            pair.left().to_u16().into(),
                            (pair.right().to_u16().into(), pair.value().into()),
                        )
                    };
                    list.pairs().iter().map(pair).collect()
                }
                SubtableKind::Format2(classes) => every_pair(&|a, b| classes.kerning(a, b))?,
                SubtableKind::Format3(classes) => every_pair(&|a, b| classes.kerning(a, b))?,
                // A state machine. The table is then among those that are not compared.
                SubtableKind::Format1(_) => continue,
            };
            self.spend((listed.len() + table.systems.len()) * RULE_COST)?;
            let (mut pairs, part) = (
                Pairs::default(),
                if subtable.is_cross_stream() {
                    SECOND + Y
                } else {
                    0
                },
            );
            for (first, row) in grouped(listed) {
                let row = row.into_iter().map(|(second, amount)| {
                    (
                        self.set([second]),
                        Value::from_iter([Term {
                            part,
                            region: None,
                            amount,
                        }]),
                    )
                });
                pairs.add(&[first], row.collect(), false);
            }
            let skips = self.skipped(LookupFlag::IGNORE_MARKS, None)?;
            table.add_everywhere(
                "kern",
                Lookup {
                    rules: self.effective(pairs, &skips)?,
                    skips,
                    backwards: false,
                },
            );
        }
        Ok(())
    }
}
