//! `substitution.jsonl` and `positioning.jsonl`: a layout's rules, with keys for its glyphs.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::{Text, each_line};
use crate::error::Cause;
use crate::layout::{
    Condition, Feature, Id, Layout, Lookup, POSITIONING, Rule, Set, Translate, set_of,
};
use crate::space::Region;
use crate::value::Value;

/// In the order of [`Layout::tables`].
pub const FILES: [&str; 2] = ["substitution.jsonl", "positioning.jsonl"];

type Worded = Rule<String, String, String>;

#[derive(Deserialize, Serialize)]
#[serde(untagged, deny_unknown_fields)]
enum Row {
    Rule(Worded),
    Set {
        set: String,
        glyphs: Vec<String>,
    },
    Regions {
        regions: Vec<Region>,
    },
    Marks {
        marks: String,
    },
    Systems {
        systems: Vec<String>,
    },
    Condition {
        condition: Condition,
    },
    Feature {
        feature: String,
        lookups: Vec<usize>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        variants: Vec<(usize, Vec<usize>)>,
        systems: Vec<String>,
    },
    /// The rules after it are its own.
    Lookup {
        lookup: usize,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        skips: Option<String>,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        backwards: bool,
    },
}

pub fn write(layout: &Layout, which: usize, key: &dyn Fn(Id) -> String) -> Result<Vec<u8>, Cause> {
    let table = &layout.tables[which];
    let mut words = ToWords {
        key,
        names: HashMap::new(),
        sets: BTreeMap::new(),
    };
    let mut rows = vec![Row::Systems {
        systems: table.systems.keys().cloned().collect(),
    }];
    if which == POSITIONING {
        rows.extend([
            Row::Regions {
                regions: layout.regions.clone(),
            },
            Row::Marks {
                marks: words.set(&layout.marks),
            },
        ]);
    }
    rows.extend(table.conditions.iter().map(|condition| Row::Condition {
        condition: condition.clone(),
    }));
    let mut features = BTreeMap::<_, Vec<_>>::new();
    for (system, own) in &table.systems {
        own.iter()
            .for_each(|feature| features.entry(feature).or_default().push(system.clone()));
    }
    rows.extend(
        features
            .into_iter()
            .map(|((tag, feature), systems)| Row::Feature {
                feature: tag.clone(),
                lookups: feature.lookups.clone(),
                variants: feature.variants.clone().into_iter().collect(),
                systems,
            }),
    );
    for (number, lookup) in table.lookups.iter().enumerate() {
        let skips = (!lookup.skips.is_empty()).then(|| words.set(&lookup.skips));
        rows.push(Row::Lookup {
            lookup: number,
            skips,
            backwards: lookup.backwards,
        });
        for rule in &lookup.rules {
            match words.rule(rule) {
                // A line for each pair of classes, so that a change of one value is a change of one line.
                Rule::Kern { kern, mut with } => {
                    with.sort();
                    rows.extend(with.into_iter().map(|pair| {
                        Row::Rule(Rule::Kern {
                            kern: kern.clone(),
                            with: vec![pair],
                        })
                    }));
                }
                other => rows.push(Row::Rule(other)),
            }
        }
    }
    let mut text = Text::default();
    let sets = words
        .sets
        .into_iter()
        .map(|(set, glyphs)| Row::Set { set, glyphs });
    sets.chain(rows).try_for_each(|row| text.paragraph(&row))?;
    Ok(text.finish())
}

struct ToWords<'a> {
    key: &'a dyn Fn(Id) -> String,
    names: HashMap<Set, String>,
    sets: BTreeMap<String, Vec<String>>,
}

impl Translate<Id, Set, Value> for ToWords<'_> {
    type Glyph = String;
    type Set = String;
    type Value = String;

    fn glyph(&mut self, &glyph: &Id) -> String {
        (self.key)(glyph)
    }

    /// The key of a lone glyph; else `@` and the shortest key, with a number if that name is taken.
    fn set(&mut self, set: &Set) -> String {
        let name = self.names.entry(set.clone()).or_insert_with(|| {
            let mut keys = Vec::from_iter(set.iter().copied().map(self.key));
            keys.sort();
            let lead = keys
                .iter()
                .min_by_key(|key| key.len())
                .cloned()
                .unwrap_or_default();
            if keys.len() == 1 && !lead.starts_with('@') {
                return lead;
            }
            let (mut name, mut number) = (format!("@{lead}"), 1);
            while self.sets.contains_key(&name) {
                number += 1;
                name = format!("@{lead}:{number}");
            }
            self.sets.insert(name.clone(), keys);
            name
        });
        name.clone()
    }

    fn value(&mut self, value: &Value) -> String {
        value.to_string()
    }
}

/// `ids` holds the id for each key, and gains one for any key that the store has no glyph for.
pub fn read(
    file: &[u8],
    layout: &mut Layout,
    which: usize,
    ids: &mut HashMap<String, Id>,
) -> Result<(), Cause> {
    let mut words = FromWords {
        ids,
        sets: HashMap::new(),
        fault: None,
    };
    each_line(file, |line| {
        let table = &mut layout.tables[which];
        match serde_json::from_str(line)? {
            Row::Set { set, glyphs } => {
                let glyphs = set_of(glyphs.iter().map(|key| words.glyph(key)));
                words.sets.insert(set, glyphs);
            }
            Row::Regions { regions } => layout.regions = regions,
            Row::Marks { marks } => layout.marks = words.set(&marks),
            Row::Systems { systems } => table
                .systems
                .extend(systems.into_iter().map(|system| (system, BTreeMap::new()))),
            Row::Condition { condition } => table.conditions.push(condition),
            Row::Feature {
                feature: tag,
                lookups,
                variants,
                systems,
            } => {
                let feature = Feature {
                    lookups,
                    variants: variants.into_iter().collect(),
                };
                for system in systems {
                    table
                        .systems
                        .entry(system)
                        .or_default()
                        .insert(tag.clone(), feature.clone());
                }
            }
            Row::Lookup {
                lookup,
                skips,
                backwards,
            } => {
                Cause::unless(lookup == table.lookups.len(), "a lookup is out of order")?;
                table.lookups.push(Lookup {
                    skips: skips.map(|set| words.set(&set)).unwrap_or_default(),
                    backwards,
                    rules: Vec::new(),
                });
            }
            Row::Rule(rule) => {
                let rules = &mut table
                    .lookups
                    .last_mut()
                    .ok_or_else(|| Cause::new("a rule is in no lookup"))?
                    .rules;
                match (rules.last_mut(), words.rule(&rule)) {
                    (
                        Some(Rule::Kern { kern, with }),
                        Rule::Kern {
                            kern: same,
                            with: more,
                        },
                    ) if *kern == same => with.extend(more),
                    (_, rule) => rules.push(rule),
                }
            }
        }
        words.fault.take().map_or(Ok(()), Err)
    })
}

struct FromWords<'a> {
    ids: &'a mut HashMap<String, Id>,
    sets: HashMap<String, Set>,
    fault: Option<Cause>,
}

impl Translate<String, String, String> for FromWords<'_> {
    type Glyph = Id;
    type Set = Set;
    type Value = Value;

    fn glyph(&mut self, key: &String) -> Id {
        let next = self.ids.len();
        *self.ids.entry(key.clone()).or_insert(next)
    }

    fn set(&mut self, name: &String) -> Set {
        if let Some(set) = self.sets.get(name) {
            return set.clone();
        }
        if name.starts_with('@') {
            self.fault = Some(Cause::new(format_args!("there is no set {name}")));
        }
        let lone = set_of([self.glyph(name)]);
        self.sets.insert(name.clone(), lone.clone());
        lone
    }

    fn value(&mut self, value: &String) -> Value {
        value.parse().unwrap_or_else(|cause| {
            self.fault = Some(cause);
            Value::default()
        })
    }
}
