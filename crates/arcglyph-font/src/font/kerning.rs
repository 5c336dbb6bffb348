//! The kerning of one pair of glyphs, without the shaper.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/gpos#lookup-type-2-subtable-pair-adjustment-positioning>
//! and <https://learn.microsoft.com/en-us/typography/opentype/spec/kern>.

use alloc::vec::Vec;

use read_fonts::tables::gpos::{PairPos, PositionSubtables, ValueRecord};
use read_fonts::tables::kern::SubtableKind;
use read_fonts::tables::layout::DeviceOrVariationIndex;
use read_fonts::types::{GlyphId16, Tag};
use read_fonts::{FontRef, TableProvider};

use super::Font;
use crate::{FontUnits, GlyphId};

/// Real fonts have far fewer. With these a hostile one cannot make a pair take long.
const MOST_LOOKUPS: usize = 256;
const MOST_SUBTABLES: usize = 4096;

/// What opening leaves undone of the font's kerning.
pub(super) enum PairLookups {
    /// The lookups of the `kern` feature in each script that has its own, Latin first.
    Gpos(Vec<Vec<u16>>),
    /// `GPOS` does not kern. This is the `kern` table in order, if the font's own is not.
    KernTable(Option<Vec<u8>>),
}

fn lookups_by_script(font: &FontRef<'_>) -> Option<Vec<Vec<u16>>> {
    let gpos = font.gpos().ok()?;
    let (scripts, features) = (gpos.script_list().ok()?, gpos.feature_list().ok()?);
    let of_script = |index| {
        let script = scripts.get(index).ok()?;
        let language = script.default_lang_sys()?.ok()?;
        let feature = features.get(language.feature_index_for_tag(&features, Tag::new(b"kern"))?);
        let indices = feature
            .ok()?
            .lookup_list_indices()
            .iter()
            .take(MOST_LOOKUPS);
        let mut lookups: Vec<_> = indices.map(|index| index.get()).collect();
        lookups.sort_unstable();
        lookups.dedup();
        Some(lookups)
    };
    let latin = scripts.index_for_tag(Tag::new(b"latn"));
    let order = latin.into_iter().chain(0..scripts.script_count());
    let (mut lists, mut total) = (Vec::new(), 0);
    for lookups in order.take(MOST_LOOKUPS).filter_map(of_script) {
        if !lists.contains(&lookups) && total < MOST_SUBTABLES {
            total += lookups.len();
            lists.push(lookups);
        }
    }
    Some(lists).filter(|lists| !lists.is_empty())
}

impl Font<'_> {
    /// What to add to the advance of `first` when `second` follows it, at this font's location.
    ///
    /// This is the pair's value in the `kern` feature, under the first script that kerns it, or else in the
    /// `kern` table. Rules that look at more than two glyphs, or at the language, need `text::layout`.
    ///
    /// ```
    /// use arcglyph_font::{Font, FontUnits};
    ///
    /// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
    /// let [t, o] = [font.glyph_named("T")?, font.glyph_named("o")?];
    /// assert_eq!(font.kerning(t, o), FontUnits(-348.0));
    /// assert_eq!(font.kerning(o, t), FontUnits(0.0));
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    pub fn kerning(&self, first: GlyphId, second: GlyphId) -> FontUnits {
        if first.max(second).0 >= self.glyph_count() {
            return FontUnits(0.0);
        }
        if let Some(source) = self.source() {
            return FontUnits(source.kerning([first, second], false, self.axis_values()));
        }
        let units = match self.pair_lookups() {
            PairLookups::Gpos(scripts) => {
                let mut budget = MOST_SUBTABLES;
                let mut in_lookup = |&lookup: &u16| {
                    self.find_in_lookup(lookup, &mut budget, |table| {
                        Some(self.advance_in(&pair_record(table, first, second)?))
                    })
                };
                let mut sums = scripts
                    .iter()
                    .map(|lookups| lookups.iter().filter_map(&mut in_lookup).sum::<f32>());
                sums.find(|&sum| sum != 0.0)
            }
            PairLookups::KernTable(sorted) => self.old_kerning(sorted.as_deref(), first, second),
        };
        FontUnits(units.unwrap_or(0.0))
    }

    /// False if no pair that starts with `first` is kerned.
    #[doc(hidden)]
    pub fn may_kern(&self, first: GlyphId) -> bool {
        let PairLookups::Gpos(scripts) = self.pair_lookups() else {
            return self.source().is_some() || self.tables().raw.kern().is_ok();
        };
        let mut budget = MOST_SUBTABLES;
        scripts.iter().flatten().any(|&lookup| {
            self.find_in_lookup(lookup, &mut budget, |table| coverage_index(table, first))
                .is_some()
        })
    }

    fn pair_lookups(&self) -> &PairLookups {
        self.face
            .pair_lookups
            .get_or_init(|| match lookups_by_script(&self.tables().raw) {
                Some(scripts) => PairLookups::Gpos(scripts),
                None => PairLookups::KernTable(self.tables().sorted_kerning()),
            })
    }

    /// What `find` gives for the first subtable of pairs that it takes. Each one tried costs one of `budget`.
    fn find_in_lookup<T>(
        &self,
        lookup: u16,
        budget: &mut usize,
        find: impl Fn(&PairPos<'_>) -> Option<T>,
    ) -> Option<T> {
        let lookups = self.tables().raw.gpos().ok()?.lookup_list().ok()?.lookups();
        let PositionSubtables::Pair(tables) = lookups.get(lookup.into()).ok()?.subtables().ok()?
        else {
            return None;
        };
        let mut tables = tables.iter().take(*budget).inspect(|_| *budget -= 1);
        tables.find_map(|table| find(&table.ok()?))
    }

    fn advance_in(&self, record: &ValueRecord<'_>) -> f32 {
        let delta = || {
            let DeviceOrVariationIndex::VariationIndex(index) = record.x_advance_device()?.ok()?
            else {
                return None;
            };
            let store = self.tables().raw.gdef().ok()?.item_var_store()?.ok()?;
            let delta = store.compute_delta(index.into(), &self.variation().coords)?;
            Some(delta.to_f32())
        };
        f32::from(record.x_advance().unwrap_or(0)) + delta().unwrap_or(0.0)
    }

    fn old_kerning(&self, sorted: Option<&[u8]>, first: GlyphId, second: GlyphId) -> Option<f32> {
        let kern = match sorted {
            Some(bytes) => read_fonts::FontRead::read(read_fonts::FontData::new(bytes)),
            None => self.tables().raw.kern(),
        };
        let tables = kern.ok()?.subtables().take(MOST_SUBTABLES).flatten();
        let along_the_line = tables.filter(|table| {
            table.is_horizontal() && !table.is_cross_stream() && !table.is_variable()
        });
        let values = along_the_line.filter_map(|table| match table.kind().ok()? {
            SubtableKind::Format0(table) => table.kerning(first.raw(), second.raw()),
            SubtableKind::Format2(table) => table.kerning(first.raw(), second.raw()),
            SubtableKind::Format3(table) => table.kerning(first.raw(), second.raw()),
            SubtableKind::Format1(_) => None,
        });
        Some(values.fold(0.0, |sum, value| sum + value as f32))
    }
}

fn coverage_index(table: &PairPos<'_>, first: GlyphId) -> Option<usize> {
    let coverage = match table {
        PairPos::Format1(table) => table.coverage(),
        PairPos::Format2(table) => table.coverage(),
        _ => return None,
    };
    Some(coverage.ok()?.get(first.raw())? as usize)
}

/// What a subtable does to the first glyph, if it has the pair.
fn pair_record<'a>(
    table: &PairPos<'a>,
    first: GlyphId,
    second: GlyphId,
) -> Option<ValueRecord<'a>> {
    let index = coverage_index(table, first)?;
    match table {
        PairPos::Format1(table) => {
            let pairs = table.pair_sets().get(index).ok()?;
            let pair = pairs.find_pair_value_record(GlyphId16::new(second.0))?;
            Some(pair.value_record1)
        }
        PairPos::Format2(table) => {
            let row = table.class_def1().ok()?.get(first.raw());
            let column = table.class_def2().ok()?.get(second.raw());
            let [record, _] =
                table.value_record_refs(row.try_into().ok()?, column.try_into().ok()?)?;
            Some(record)
        }
        _ => None,
    }
}
