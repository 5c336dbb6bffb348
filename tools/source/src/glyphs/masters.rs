//! What the masters of a Glyphs file hold beside their glyphs: names, heights and kerning.

use std::collections::BTreeMap;

use super::document::parameter;
use crate::family::{Heights, Style};
use crate::kerning::{self, Kerning};
use crate::plist::Value;

pub(super) fn name(master: &Value<'_>) -> String {
    if let Some(name) = master
        .get("name")
        .or(parameter(master, "Master Name"))
        .text()
    {
        return name.into();
    }
    // Glyphs 2 puts a name together from these.
    let words = ["width", "weight", "custom"]
        .into_iter()
        .filter_map(|key| master.get(key).text());
    let mut words: Vec<_> = words
        .filter(|word| !["", "Regular", "Medium (normal)"].contains(word))
        .collect();
    if master.get("italicAngle").is_set() && !words.iter().any(|word| word.contains("Italic")) {
        words.push("Italic");
    }
    if words.is_empty() {
        "Regular".into()
    } else {
        words.join(" ")
    }
}

/// The master that the font names as its origin; else the one called what all are called, such as
/// "Italic", or "Regular"; else the first.
pub(super) fn default(font: &Value<'_>) -> usize {
    let masters = font.get("fontMaster").items();
    let names: Vec<_> = masters.iter().map(name).collect();
    let origin = parameter(font, "Variable Font Origin")
        .or(parameter(font, "Variation Font Origin"))
        .text();
    let is_origin = |&index: &usize| {
        origin.is_some() && [masters[index].get("id").text(), Some(&names[index])].contains(&origin)
    };
    let is_shared = |word: &&str| {
        names
            .iter()
            .all(|name| name.split(' ').any(|other| other == *word))
    };
    let shared: Vec<_> = names[0].split(' ').filter(is_shared).collect();
    let plain = if shared.is_empty() {
        "Regular".into()
    } else {
        shared.join(" ")
    };
    let is_plain_but_for_regular = |name: &String| {
        name.split(' ')
            .filter(|&word| word != "Regular")
            .eq(plain.split(' '))
    };
    (0..masters.len())
        .find(is_origin)
        .or_else(|| names.iter().position(|name| *name == plain))
        .or_else(|| names.iter().position(is_plain_but_for_regular))
        .unwrap_or(0)
}

/// `place_of` gives a master's place in the design space, unless it is left out.
pub(super) fn styles(
    font: &Value<'_>,
    em: f64,
    place_of: impl Fn(&Value<'_>) -> Option<usize>,
) -> Vec<Style> {
    let masters = font.get("fontMaster").items();
    let groups = groups(font);
    let style = |master: &Value<'_>| {
        let first = parameter(master, "Link Metrics With First Master")
            .is_set()
            .then(|| masters[0].get("id"));
        let linked = parameter(master, "Link Metrics With Master")
            .text()
            .and_then(|wanted| {
                masters
                    .iter()
                    .find(|other| other.get("id").text() == Some(wanted) || name(other) == wanted)
            });
        let id = first
            .unwrap_or(linked.unwrap_or(master).get("id"))
            .text()
            .unwrap_or_default();
        let kerning = Kerning {
            groups: groups.clone(),
            pairs: kerning::pairs(font.get("kerningLTR").or(font.get("kerning")).get(id)),
            right_to_left: kerning::pairs(font.get("kerningRTL").get(id)),
        };
        Some(Style {
            master: place_of(master)?,
            heights: heights(font, master, em),
            kerning,
        })
    };
    masters.iter().filter_map(style).collect()
}

/// The first glyph of a pair is kerned by its right side, in a group whose name says "left".
fn groups(font: &Value<'_>) -> [BTreeMap<String, String>; 2] {
    [
        ["kernRight", "rightKerningGroup", "@MMK_L_"],
        ["kernLeft", "leftKerningGroup", "@MMK_R_"],
    ]
    .map(|[key, older_key, prefix]| {
        let member = |glyph: &Value<'_>| {
            let group = glyph.get(key).or(glyph.get(older_key)).text()?;
            Some((
                glyph.get("glyphname").text()?.to_owned(),
                format!("{prefix}{group}"),
            ))
        };
        font.get("glyphs")
            .items()
            .iter()
            .filter_map(member)
            .collect()
    })
}

fn heights(font: &Value<'_>, master: &Value<'_>, em: f64) -> Heights {
    let keys = [
        ["ascender"; 2],
        ["descender"; 2],
        ["x-height", "xHeight"],
        ["cap height", "capHeight"],
    ];
    let drawn = keys.map(|[kind, older_key]| {
        let mut metrics = font
            .get("metrics")
            .items()
            .iter()
            .zip(master.get("metricValues").items());
        // One with a filter holds for some glyphs only, such as small capitals.
        let found = metrics.find(|(metric, _)| {
            metric.get("type").text() == Some(kind) && !metric.get("filter").is_present()
        });
        found
            .map(|(_, value)| value.get("pos").number().unwrap_or(0.0))
            .or(master.get(older_key).number())
    });
    let stated = |name: &str| parameter(master, name).or(parameter(font, name)).number();
    let table = if stated("Use Typo Metrics").is_some_and(|flag| flag != 0.0) {
        "typo"
    } else {
        "hhea"
    };
    Heights::new(
        em,
        drawn,
        ["Ascender", "Descender", "LineGap"].map(|key| stated(&format!("{table}{key}"))),
    )
    .with_decorations(
        [
            "underlinePosition",
            "underlineThickness",
            "strikeoutPosition",
            "strikeoutSize",
        ]
        .map(stated),
    )
}
