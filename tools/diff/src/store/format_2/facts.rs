//! `font.jsonl`: names, metrics, and the tables that are not compared.

use serde::{Deserialize, Serialize};

use super::{Hash, Text, each_line};
use crate::error::Cause;
use crate::facts::Facts;
use crate::space::Region;

pub const FILE: &str = "font.jsonl";

#[derive(Deserialize, Serialize)]
#[serde(untagged, deny_unknown_fields)]
enum Row {
    Setting { setting: String, is: String },
    Regions { regions: Vec<Region> },
    Metric { metric: String, is: String },
    Table { table: String, hash: Hash },
}

pub fn write(facts: &Facts) -> Result<Vec<u8>, Cause> {
    let settings = facts.words.iter().map(|(title, is)| Row::Setting {
        setting: title.clone(),
        is: is.clone(),
    });
    let regions = (!facts.regions.is_empty()).then(|| Row::Regions {
        regions: facts.regions.clone(),
    });
    let metrics = facts.metrics.iter().map(|(title, is)| Row::Metric {
        metric: title.clone(),
        is: is.to_string(),
    });
    let tables = facts.other_tables.iter().map(|(tag, &hash)| Row::Table {
        table: tag.clone(),
        hash: Hash(hash),
    });
    let mut text = Text::default();
    settings
        .chain(regions)
        .chain(metrics)
        .chain(tables)
        .try_for_each(|row| text.paragraph(&row))?;
    Ok(text.finish())
}

pub fn read(file: &[u8], facts: &mut Facts) -> Result<(), Cause> {
    each_line(file, |line| {
        match serde_json::from_str(line)? {
            Row::Setting { setting, is } => facts.words.extend([(setting, is)]),
            Row::Regions { regions } => facts.regions = regions,
            Row::Metric { metric, is } => facts.metrics.extend([(metric, is.parse()?)]),
            Row::Table { table, hash } => facts.other_tables.extend([(table, hash.0)]),
        }
        Ok(())
    })
}
