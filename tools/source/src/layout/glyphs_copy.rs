//! A Glyphs file without its outlines.

use super::{Copy, WITHOUT_NOTDEF};
use crate::family::Family;
use crate::glyphs::{Document, FEATURE_KEYS, is_special, is_version_3};
use crate::plist::{Entry, Value, openstep};

/// What changes when a designer draws or looks, and has no bearing on layout.
const IDLE_KEYS: [&str; 17] = [
    "DisplayStrings",
    "instances",
    "date",
    "lastChange",
    "note",
    "color",
    "locked",
    "paths",
    "hints",
    "background",
    "backgroundImage",
    "guides",
    "guideLines",
    "annotations",
    "visible",
    "partsSettings",
    "piece",
];
/// The parameters that the copy states anew, so that the compiler takes the axes as we do.
const AXIS_PARAMETERS: [&str; 4] = [
    "Axis Mappings",
    "Axis Location",
    "Variable Font Origin",
    "Variation Font Origin",
];

pub(crate) struct GlyphsOriginal {
    pub document: Document,
    /// The code of each class, prefix and feature, with its includes pointed at their copies.
    pub code: Vec<String>,
    /// The id of the default master.
    pub origin: String,
}

/// A dictionary without the idle keys, and with `changes` in place of the entries of those names.
fn changed<'a>(
    dictionary: &Value<'a>,
    changes: impl IntoIterator<Item = (&'static str, Value<'a>)>,
) -> Value<'a> {
    let changes: Vec<Entry<'a>> = changes
        .into_iter()
        .map(|(key, value)| (key.into(), value))
        .collect();
    let is_kept = |(key, _): &&Entry<'a>| {
        !IDLE_KEYS.contains(&&**key) && changes.iter().all(|(changed, _)| changed != key)
    };
    let mut entries: Vec<_> = dictionary
        .entries()
        .iter()
        .filter(is_kept)
        .cloned()
        .collect();
    entries.extend(changes.into_iter().filter(|(_, value)| value.is_present()));
    Value::Dictionary(entries)
}

fn text(text: impl ToString) -> Value<'static> {
    Value::Text(text.to_string().into())
}

fn other_parameters<'a>(owner: &Value<'a>) -> Vec<Value<'a>> {
    let all = owner.get("customParameters").items().iter();
    all.filter(|found| !AXIS_PARAMETERS.contains(&found.get("name").text().unwrap_or_default()))
        .cloned()
        .collect()
}

impl GlyphsOriginal {
    pub(super) fn copy(&self, family: &Family) -> Result<Copy, String> {
        let font = self.document.parse().map_err(|error| error.to_string())?;
        let numbers: Vec<Vec<_>> = family
            .space
            .axes
            .iter()
            .map(|axis| {
                let pair = |user| [user, axis.map.to_design(user)].map(|value| value.to_string());
                axis.corners().into_iter().map(pair).collect()
            })
            .collect();
        let maps = family.space.axes.iter().zip(&numbers).map(|(axis, pairs)| {
            let pairs = pairs
                .iter()
                .map(|[user, design]| (user.into(), Value::Word(design)));
            (axis.tag.clone().into(), Value::Dictionary(pairs.collect()))
        });
        let parameter = |name, value| {
            Value::Dictionary(vec![("name".into(), text(name)), ("value".into(), value)])
        };
        let mut parameters = other_parameters(&font);
        parameters.push(parameter("Variable Font Origin", text(&self.origin)));
        if !numbers.is_empty() {
            parameters.push(parameter(
                "Axis Mappings",
                Value::Dictionary(maps.collect()),
            ));
        }

        let masters = font.get("fontMaster").items().iter();
        let masters = masters.map(|master| {
            changed(
                master,
                [("customParameters", Value::List(other_parameters(master)))],
            )
        });
        let glyphs = font
            .get("glyphs")
            .items()
            .iter()
            .filter_map(|stated| glyph(&font, stated, family));
        let mut changes = vec![
            ("customParameters", Value::List(parameters)),
            ("fontMaster", Value::List(masters.collect())),
            ("glyphs", Value::List(glyphs.collect())),
        ];
        let mut code = self.code.iter();
        for key in FEATURE_KEYS {
            let blocks = font.get(key).items().iter().zip(&mut code);
            changes.push((
                key,
                Value::List(
                    blocks
                        .map(|(block, code)| changed(block, [("code", text(code))]))
                        .collect(),
                ),
            ));
        }
        let (main, mut written) = ("copy.glyphs", String::new());
        openstep::write(&changed(&font, changes), &mut written);
        Ok(Copy {
            main: main.into(),
            files: [(main.into(), written)].into(),
            real_names: Vec::new(),
        })
    }
}

fn glyph<'a>(font: &Value<'a>, stated: &Value<'a>, family: &Family) -> Option<Value<'a>> {
    let index = family.index.get(stated.get("glyphname").text()?);
    let &index = index.filter(|&&index| index >= WITHOUT_NOTDEF)?;
    // Components stay where they can, because a composite inherits its anchors from them.
    let is_sound = family.has_sound_components(index);
    let layer = |layer: &Value<'a>| {
        let components = |key| {
            let kept = layer
                .get(key)
                .items()
                .iter()
                .filter(|shape| is_sound && !shape.get("nodes").is_present());
            (
                key,
                Value::List(kept.map(|component| changed(component, [])).collect()),
            )
        };
        let key = if layer.get("shapes").is_present() {
            "shapes"
        } else {
            "components"
        };
        changed(
            layer,
            [
                components(key),
                (
                    "attr",
                    changed(layer.get("attr"), [("colorPalette", Value::Absent)]),
                ),
                ("userData", Value::Absent),
                ("partSelection", Value::Absent),
            ],
        )
    };
    let layers = stated
        .get("layers")
        .items()
        .iter()
        .filter(|layer| is_special(font, layer));
    let codes = family.glyphs[index]
        .characters
        .iter()
        .map(|&character| match is_version_3(font) {
            true => u32::from(character).to_string(),
            false => format!("{:04X}", u32::from(character)),
        });
    let codes = codes.collect::<Vec<_>>().join(",");
    let unicode = if codes.is_empty() {
        Value::Absent
    } else {
        text(codes)
    };
    Some(changed(
        stated,
        [
            ("layers", Value::List(layers.map(layer).collect())),
            ("unicode", unicode),
        ],
    ))
}
