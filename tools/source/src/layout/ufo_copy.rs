//! A designspace and its UFOs without their outlines, written from the family.

use std::collections::BTreeMap;
use std::path::PathBuf;

use arcglyph::internal::Escaped;

use super::{Copy, WITHOUT_NOTDEF};
use crate::axis::Axis;
use crate::family::{Family, Glyph, Shape};
use crate::kerning::Kerning;
use crate::ufo::TRANSFORM_KEYS;

pub(crate) struct UfoOriginal {
    /// For each master that is an origin.
    pub rules: BTreeMap<usize, UfoRules>,
    /// The designspace's `<lib>` element, as it is written.
    pub lib: String,
    pub are_rules_last: bool,
}

/// What a UFO says about layout beside its kerning and anchors.
pub(crate) struct UfoRules {
    pub path: PathBuf,
    pub features: String,
    /// The text of `lib.plist`, which holds glyph categories and settings for the compiler.
    pub lib: Option<String>,
}

fn plist(content: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">{content}</plist>\n"
    )
}

fn dictionary<'k>(entries: impl IntoIterator<Item = (&'k str, String)>) -> String {
    let entries = entries
        .into_iter()
        .map(|(key, value)| format!("<key>{}</key>{value}\n", Escaped(key)));
    format!("<dict>{}</dict>", entries.collect::<String>())
}

fn string(text: &str) -> String {
    format!("<string>{}</string>", Escaped(text))
}

fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("<array>{}</array>", String::from_iter(items))
}

impl UfoOriginal {
    /// The copy of the masters that reach `location`.
    pub(super) fn copy(&self, family: &Family, location: &[f64]) -> Result<Copy, String> {
        let space = &family.space;
        let masters: Vec<_> = (0..space.masters.len())
            .filter(|&master| space.reaches(master, location))
            .collect();
        let origin = self
            .rules
            .iter()
            .find(|(master, _)| masters.contains(master));
        let (&origin, rules) =
            origin.ok_or("no master is at the default location of this style")?;
        // Components matter only where composites are to inherit their anchors.
        let libs = [rules.lib.as_deref().unwrap_or_default(), &self.lib];
        let inherits = libs
            .iter()
            .any(|lib| lib.to_lowercase().contains("propagateanchors"));
        let keeps_components = |glyph| inherits && family.has_sound_components(glyph);
        let keeps_components: Vec<_> = (0..family.glyphs.len()).map(keeps_components).collect();
        let mut copy = Copy::default();
        let mut layers = vec![["public.default".to_owned(), "glyphs".to_owned()]];
        let mut sources = String::new();
        for &master in &masters {
            let style = family.styles.iter().find(|style| style.master == master);
            let (ufo, folder, layer) = match style {
                Some(_) => (
                    format!("master-{master}.ufo"),
                    "glyphs".to_owned(),
                    String::new(),
                ),
                None => {
                    layers.push([format!("sparse-{master}"), format!("glyphs.{master}")]);
                    (
                        format!("master-{origin}.ufo"),
                        format!("glyphs.{master}"),
                        format!(" layer=\"sparse-{master}\""),
                    )
                }
            };
            let mut contents = Vec::new();
            for (index, glyph) in family.glyphs.iter().enumerate().skip(WITHOUT_NOTDEF) {
                // The compiler drops a glyph that the origin lacks, and fails where it is named.
                let stand_in = glyph
                    .layers
                    .iter()
                    .find(|layer| master == origin && space.reaches(layer.master, location));
                let layer = glyph
                    .layers
                    .iter()
                    .find(|layer| layer.master == master)
                    .or(stand_in);
                let Some(shape) = layer.map(|layer| &layer.shape) else {
                    continue;
                };
                // Advances are taken from the source, so only anchors need to vary in the copy. The
                // compiler warns of a master with no glyph at all.
                if master == origin
                    || contents.is_empty()
                    || !shape.anchors.is_empty()
                    || keeps_components[index] && !shape.components.is_empty()
                {
                    copy.files.insert(
                        format!("{ufo}/{folder}/{index}.glif"),
                        glif(glyph, shape, keeps_components[index]),
                    );
                    contents.push((glyph.name.as_str(), string(&format!("{index}.glif"))));
                }
            }
            copy.files.insert(
                format!("{ufo}/{folder}/contents.plist"),
                plist(&dictionary(contents)),
            );
            if let Some(style) = style {
                let files = master_files(family, &style.kerning, &layers[..1]);
                copy.files.extend(
                    files.map(|(name, content)| (format!("{ufo}/{name}"), plist(&content))),
                );
            }
            let dimensions = continuous(family).map(|(place, axis)| {
                format!(
                    "<dimension name=\"{}\" xvalue=\"{}\"/>",
                    Escaped(&axis.name),
                    space.masters[master].location[place]
                )
            });
            let dimensions: String = dimensions.collect();
            sources += &format!(
                "<source filename=\"{ufo}\" name=\"master-{master}\"{layer}><location>{dimensions}</location></source>\n"
            );
        }

        let ufo = format!("master-{origin}.ufo");
        copy.files.insert(
            format!("{ufo}/layercontents.plist"),
            plist(&layer_list(&layers)),
        );
        copy.files
            .insert(format!("{ufo}/features.fea"), rules.features.clone());
        copy.files.extend(
            rules
                .lib
                .clone()
                .map(|lib| (format!("{ufo}/lib.plist"), lib)),
        );
        copy.real_names
            .push((ufo.clone(), rules.path.display().to_string()));
        copy.main = if continuous(family).next().is_none() {
            ufo
        } else {
            let document = format!(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<designspace format=\"4.1\">\n<axes>{}</axes>\n{}<sources>{sources}</sources>\n{}</designspace>\n",
                String::from_iter(continuous(family).map(|(_, axis)| axis_element(axis))),
                self.rules_element(family, location),
                self.lib,
            );
            copy.files.insert("copy.designspace".into(), document);
            "copy.designspace".into()
        };
        Ok(copy)
    }

    fn rules_element(&self, family: &Family, location: &[f64]) -> String {
        let mut rules = String::new();
        for rule in &family.rules {
            let mut sets = String::new();
            for region in &rule.regions {
                let mut ranges = family.space.axes.iter().zip(&region.0).zip(location);
                if ranges.all(|((axis, [min, max]), value)| {
                    !axis.is_discrete() || (min..=max).contains(&value)
                }) {
                    let conditions = continuous(family).map(|(place, axis)| {
                        let ([min, max], [least, _, most]) = (region.0[place], axis.design_range());
                        format!(
                            "<condition name=\"{}\" minimum=\"{}\" maximum=\"{}\"/>",
                            Escaped(&axis.name),
                            min.max(least),
                            max.min(most)
                        )
                    });
                    sets += &format!(
                        "<conditionset>{}</conditionset>",
                        String::from_iter(conditions)
                    );
                }
            }
            let known = rule
                .substitutions
                .iter()
                .filter(|names| names.iter().all(|name| family.index.contains_key(name)));
            let subs: String = known
                .map(|[old, new]| {
                    format!("<sub name=\"{}\" with=\"{}\"/>", Escaped(old), Escaped(new))
                })
                .collect();
            if !sets.is_empty() && !subs.is_empty() {
                rules += &format!("<rule>{sets}{subs}</rule>\n");
            }
        }
        let processing = if self.are_rules_last { "last" } else { "first" };
        if rules.is_empty() {
            rules
        } else {
            format!("<rules processing=\"{processing}\">{rules}</rules>\n")
        }
    }
}

fn continuous(family: &Family) -> impl Iterator<Item = (usize, &Axis)> {
    family
        .space
        .axes
        .iter()
        .enumerate()
        .filter(|(_, axis)| !axis.is_discrete())
}

fn axis_element(axis: &Axis) -> String {
    let Axis {
        min, default, max, ..
    } = *axis;
    let map: String = axis
        .corners()
        .into_iter()
        .map(|user| {
            format!(
                "<map input=\"{user}\" output=\"{}\"/>",
                axis.map.to_design(user)
            )
        })
        .collect();
    let (name, tag) = (Escaped(&axis.name), Escaped(&axis.tag));
    format!(
        "<axis name=\"{name}\" tag=\"{tag}\" minimum=\"{min}\" default=\"{default}\" maximum=\"{max}\">{map}</axis>\n"
    )
}

fn layer_list(layers: &[[String; 2]]) -> String {
    array(
        layers
            .iter()
            .map(|names| array(names.iter().map(|name| string(name)))),
    )
}

fn master_files(
    family: &Family,
    kerning: &Kerning,
    layers: &[[String; 2]],
) -> impl Iterator<Item = (&'static str, String)> {
    let mut groups: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (glyph, group) in kerning.groups.iter().flatten() {
        groups.entry(group).or_default().push(string(glyph));
    }
    let pairs = kerning.pairs.iter().map(|(first, row)| {
        let row = row
            .iter()
            .map(|(second, value)| (second.as_str(), format!("<real>{value}</real>")));
        (first.as_str(), dictionary(row))
    });
    [
        (
            "metainfo.plist",
            dictionary([
                ("creator", string("arcglyph")),
                ("formatVersion", "<integer>3</integer>".into()),
            ]),
        ),
        (
            "fontinfo.plist",
            dictionary([(
                "unitsPerEm",
                format!("<integer>{}</integer>", family.units_per_em),
            )]),
        ),
        ("layercontents.plist", layer_list(layers)),
        (
            "groups.plist",
            dictionary(
                groups
                    .into_iter()
                    .map(|(name, members)| (name, array(members))),
            ),
        ),
        ("kerning.plist", dictionary(pairs)),
    ]
    .into_iter()
}

fn glif(glyph: &Glyph, shape: &Shape, keeps_components: bool) -> String {
    let characters = glyph
        .characters
        .iter()
        .map(|&character| format!("<unicode hex=\"{:04X}\"/>", u32::from(character)));
    let anchors = shape
        .anchors
        .iter()
        .filter(|anchor| !anchor.name.is_empty());
    let anchors = anchors.map(|anchor| {
        format!(
            "<anchor name=\"{}\" x=\"{}\" y=\"{}\"/>",
            Escaped(&anchor.name),
            anchor.at.x,
            anchor.at.y
        )
    });
    let components = shape
        .components
        .iter()
        .filter(|_| keeps_components)
        .map(|component| {
            let values = TRANSFORM_KEYS
                .iter()
                .zip(component.transform.coefficients());
            let values: String = values
                .map(|(key, value)| format!(" {key}=\"{value}\""))
                .collect();
            format!("<component base=\"{}\"{values}/>", Escaped(&component.base))
        });
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<glyph name=\"{}\" format=\"2\"><advance width=\"{}\"/>{}<outline>{}</outline></glyph>\n",
        Escaped(&glyph.name),
        // All that the compiler asks of an advance is whether a mark has one.
        u8::from(shape.advance != 0.0),
        String::from_iter(characters.chain(anchors)),
        String::from_iter(components),
    )
}
