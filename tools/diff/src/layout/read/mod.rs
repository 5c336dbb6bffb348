//! Reads `GSUB`, `GPOS`, `GDEF`, `kern` and the variation sequences of `cmap`.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/chapter2>.

mod context;
mod kern_table;
mod positioning;
mod substitution;

use std::collections::{BTreeMap, HashMap, HashSet};

use arcglyph::Font;
use arcglyph::internal::raw_tables;
use read_fonts::tables::gdef::{CaretValue, Gdef};
use read_fonts::tables::layout::{
    self as raw, ClassDef, CoverageTable, FeatureList, FeatureVariations, LookupFlag, ScriptList,
};
use read_fonts::tables::variations::ItemVariationStore;
use read_fonts::types::{BigEndian, GlyphId16, Tag};
use read_fonts::{ReadError, TableProvider};

use super::{Condition, Feature, Id, Layout, Set, Table, set_of};
use crate::anatomy::{layout_font, tag_text};
use crate::error::Cause;
use crate::space::Region;

/// The most glyph references and values that are read. Offsets let a small table stand for billions.
const MAX_ENTRIES: usize = 40_000_000;
/// What a rule costs of those, by the memory that it takes.
const RULE_COST: usize = 12;

/// What the layout tables of a font hold.
pub struct Reading {
    pub layout: Layout,
    /// A hash of each part whose meaning is not compared, if the font has it.
    pub other_parts: Vec<(String, u64)>,
    /// A sentence for each table that cannot be read and is left out.
    pub faults: Vec<String>,
}

pub fn read(font: &Font<'_>) -> Reading {
    let holder = layout_font(font);
    let tables = raw_tables(&holder);
    let gdef = tables.gdef().ok();
    let mut reader = Reader {
        glyph_count: holder.glyph_count().into(),
        store: gdef.as_ref().and_then(|gdef| gdef.item_var_store()?.ok()),
        gdef,
        left: MAX_ENTRIES,
        sets: HashSet::new(),
        skips: HashMap::new(),
        devices: 0,
    };
    let mut faults = Vec::new();
    let mut or_empty = |name: &str, table: Result<Table, Cause>| {
        table.unwrap_or_else(|cause| {
            faults.push(format!("its {name} cannot be read: {cause}"));
            Table::default()
        })
    };
    let mut layout = Layout {
        regions: reader
            .store
            .as_ref()
            .map(Region::all_in)
            .unwrap_or_default(),
        marks: reader
            .skipped(LookupFlag::IGNORE_MARKS, None)
            .unwrap_or_default(),
        tables: [
            or_empty("GSUB table", reader.substitution(&holder)),
            or_empty("GPOS or kern table", reader.positioning(tables)),
        ],
    };
    if !std::ptr::eq(tables, raw_tables(font)) {
        let own_id = |id: Id| {
            let name = holder.glyph_name(arcglyph::GlyphId(id as u16));
            let own = name.and_then(|name| font.glyph_named(name).ok());
            own.map_or(usize::from(font.glyph_count()) + id, |glyph| glyph.0.into())
        };
        layout = layout.renumbered(own_id, &Vec::from_iter(0..layout.regions.len()));
    }
    let other_parts = [
        ("GPOS device", reader.devices),
        ("GDEF ligature caret", reader.carets()),
    ];
    let other_parts = other_parts.into_iter().filter(|&(_, hash)| hash != 0);
    Reading {
        layout,
        other_parts: other_parts
            .map(|(name, hash)| (name.into(), hash))
            .collect(),
        faults,
    }
}

fn hash_of(text: &str) -> u64 {
    twox_hash::XxHash3_64::oneshot(text.as_bytes())
}

struct Reader<'a> {
    glyph_count: usize,
    gdef: Option<Gdef<'a>>,
    store: Option<ItemVariationStore<'a>>,
    /// How many more entries may be read.
    left: usize,
    sets: HashSet<Set>,
    skips: HashMap<(u16, Option<u16>), Set>,
    /// The hashes of the adjustments for single sizes, summed so that their order has no say.
    devices: u64,
}

/// A table that the font may lack.
fn optional<T>(table: Result<T, ReadError>) -> Result<Option<T>, Cause> {
    match table {
        Err(ReadError::TableIsMissing(_)) => Ok(None),
        other => Ok(Some(other?)),
    }
}

fn unknown_format() -> Cause {
    Cause::new("a subtable has a format that this version does not know")
}

impl Reader<'_> {
    fn spend(&mut self, entries: usize) -> Result<(), Cause> {
        let left = self.left.checked_sub(entries + 1);
        self.left = left.ok_or_else(|| {
            Cause::new(format_args!("its rules come to over {MAX_ENTRIES} entries"))
        })?;
        Ok(())
    }

    /// The hashes of each ligature's caret positions, summed so that glyph order has no say.
    fn carets(&self) -> u64 {
        let Some(Ok(list)) = self.gdef.as_ref().and_then(Gdef::lig_caret_list) else {
            return 0;
        };
        let ligatures = list.lig_glyphs().iter().flatten().map(|ligature| {
            // No ligature has more parts, and a damaged table may claim 65,535 for each.
            let carets =
                ligature
                    .caret_values()
                    .iter()
                    .take(64)
                    .flatten()
                    .map(|caret| match caret {
                        CaretValue::Format1(caret) => caret.coordinate().to_string(),
                        CaretValue::Format2(caret) => {
                            format!("point {}", caret.caret_value_point_index())
                        }
                        CaretValue::Format3(caret) => caret.coordinate().to_string(),
                    });
            hash_of(&Vec::from_iter(carets).join(" "))
        });
        ligatures.fold(0, u64::wrapping_add)
    }

    fn ids(&mut self, glyphs: &[BigEndian<GlyphId16>]) -> Result<Vec<Id>, Cause> {
        self.spend(glyphs.len() + RULE_COST)?;
        Ok(glyphs
            .iter()
            .map(|glyph| glyph.get().to_u16().into())
            .collect())
    }

    /// The glyphs in the order of their coverage indices.
    fn covered(
        &mut self,
        coverage: Result<CoverageTable<'_>, ReadError>,
    ) -> Result<Vec<Id>, Cause> {
        let coverage = coverage?;
        self.spend(coverage.population())?;
        Ok(coverage.iter().map(|glyph| glyph.to_u32() as Id).collect())
    }

    fn set(&mut self, glyphs: impl IntoIterator<Item = Id>) -> Set {
        let set = set_of(glyphs);
        self.sets.get(&set).cloned().unwrap_or_else(|| {
            self.sets.insert(set.clone());
            set
        })
    }

    /// The class of every glyph.
    fn classes(&mut self, classes: Result<ClassDef<'_>, ReadError>) -> Result<Vec<usize>, Cause> {
        self.spend(self.glyph_count / 8)?;
        let mut all = vec![0; self.glyph_count];
        let classes = match classes {
            Err(ReadError::NullOffset) => return Ok(all),
            other => other?,
        };
        self.spend(classes.population())?;
        for (glyph, class) in classes.iter() {
            if let Some(slot) = all.get_mut(glyph.to_u32() as usize) {
                *slot = class as usize;
            }
        }
        Ok(all)
    }

    /// See <https://learn.microsoft.com/en-us/typography/opentype/spec/chapter2#lookup-table>.
    fn skipped(&mut self, flag: LookupFlag, mark_set: Option<u16>) -> Result<Set, Cause> {
        let (Some(gdef), key) = (self.gdef.clone(), (flag.to_bits(), mark_set)) else {
            return Ok(Set::default());
        };
        if let Some(set) = self.skips.get(&key) {
            return Ok(set.clone());
        }
        let kinds = self.classes(gdef.glyph_class_def().unwrap_or(Err(ReadError::NullOffset)))?;
        let groups = self.classes(
            gdef.mark_attach_class_def()
                .unwrap_or(Err(ReadError::NullOffset)),
        )?;
        let filter = mark_set.map(|index| {
            gdef.mark_glyph_sets_def()?
                .ok()?
                .coverages()
                .get(index.into())
                .ok()
        });
        let is_filtered = |glyph: Id| match (&filter, flag.mark_attachment_class()) {
            (Some(kept), _) => kept
                .as_ref()
                .and_then(|kept| kept.get(GlyphId16::new(glyph as u16)))
                .is_none(),
            (None, group) => group.is_some_and(|group| usize::from(group) != groups[glyph]),
        };
        let set = self.set((0..self.glyph_count).filter(|&glyph| match kinds[glyph] {
            1 => flag.contains(LookupFlag::IGNORE_BASE_GLYPHS),
            2 => flag.contains(LookupFlag::IGNORE_LIGATURES),
            3 => flag.contains(LookupFlag::IGNORE_MARKS) || is_filtered(glyph),
            _ => false,
        }));
        self.skips.insert(key, set.clone());
        Ok(set)
    }

    /// A table's language systems and conditions, without its lookups.
    fn features(
        &mut self,
        scripts: Result<ScriptList<'_>, ReadError>,
        features: Result<FeatureList<'_>, ReadError>,
        variations: Option<FeatureVariations<'_>>,
    ) -> Result<Table, Cause> {
        let mut table = Table::default();
        let (scripts, features) = match (scripts, features) {
            (Err(ReadError::NullOffset), _) | (_, Err(ReadError::NullOffset)) => return Ok(table),
            (scripts, features) => (scripts?, features?),
        };
        // For each feature, its lookups by default and under each condition that changes them.
        let mut all = Vec::new();
        for record in features.feature_records() {
            let lookups = self.lookups_of(&record.feature(features.offset_data())?)?;
            all.push((
                record.feature_tag(),
                Feature {
                    lookups,
                    ..Feature::default()
                },
            ));
        }
        if let Some(variations) = variations {
            table.conditions = self.variations(&variations, &mut all)?;
        }
        for record in scripts.script_records() {
            let (name, script) = (
                tag_text(record.script_tag()),
                record.script(scripts.offset_data())?,
            );
            let languages = script.lang_sys_records().iter().map(|language| {
                (
                    format!("{name}/{}", tag_text(language.lang_sys_tag())),
                    language.lang_sys(script.offset_data()),
                )
            });
            for (name, system) in script
                .default_lang_sys()
                .map(|system| (name.clone(), system))
                .into_iter()
                .chain(languages)
            {
                let (system, mut own) = (system?, BTreeMap::new());
                let listed = system
                    .feature_indices()
                    .iter()
                    .filter_map(|index| all.get(usize::from(index.get())));
                let required = all.get(usize::from(system.required_feature_index()));
                let named = listed.map(|(tag, feature)| (tag_text(*tag), feature));
                for (tag, feature) in
                    named.chain(required.map(|(_, feature)| ("required".into(), feature)))
                {
                    self.spend(
                        RULE_COST
                            + feature.lookups.len()
                            + feature
                                .variants
                                .values()
                                .map(|list| list.len() + 1)
                                .sum::<usize>(),
                    )?;
                    // Shapers take the first feature that has the tag.
                    own.entry(tag).or_insert_with(|| feature.clone());
                }
                self.spend(RULE_COST)?;
                table.systems.insert(name, own);
            }
        }
        Ok(table)
    }

    fn lookups_of(&mut self, feature: &raw::Feature<'_>) -> Result<Vec<usize>, Cause> {
        let indices = feature.lookup_list_indices();
        self.spend(indices.len())?;
        Ok(set_of(indices.iter().map(|index| index.get().into())).to_vec())
    }

    /// See <https://learn.microsoft.com/en-us/typography/opentype/spec/chapter2#featurevariations-table>.
    fn variations(
        &mut self,
        table: &FeatureVariations<'_>,
        features: &mut [(Tag, Feature)],
    ) -> Result<Vec<Condition>, Cause> {
        let mut conditions = Vec::new();
        for (place, record) in table.feature_variation_records().iter().enumerate() {
            let mut ranges = Vec::new();
            if let Some(set) = record.condition_set(table.offset_data()) {
                for condition in set?.conditions().iter() {
                    let raw::Condition::Format1AxisRange(range) = condition? else {
                        return Err(unknown_format());
                    };
                    self.spend(RULE_COST)?;
                    let ends = [
                        range.filter_range_min_value(),
                        range.filter_range_max_value(),
                    ];
                    ranges.push((range.axis_index().into(), ends.map(|end| end.to_bits())));
                }
            }
            conditions.push(ranges);
            if let Some(others) = record
                .feature_table_substitution(table.offset_data())
                .transpose()?
            {
                for other in others.substitutions() {
                    let lookups =
                        self.lookups_of(&other.alternate_feature(others.offset_data())?)?;
                    if let Some((_, feature)) = features.get_mut(usize::from(other.feature_index()))
                    {
                        feature.variants.insert(place, lookups);
                    }
                }
            }
        }
        Ok(conditions)
    }
}

impl Table {
    /// Gives every language system a feature that comes from outside the layout tables.
    fn add_everywhere(&mut self, tag: &str, lookup: super::Lookup) {
        self.systems.entry("DFLT".into()).or_default();
        for features in self.systems.values_mut() {
            features
                .entry(tag.into())
                .or_default()
                .lookups
                .push(self.lookups.len());
        }
        self.lookups.push(lookup);
    }
}
