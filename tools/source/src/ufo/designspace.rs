//! A designspace document. See <https://fonttools.readthedocs.io/en/latest/designspaceLib/xml.html>.

use roxmltree::Node;

use crate::axis::{Axis, Map};
use crate::error::Syntax;
use crate::family::Rule;
use crate::limits::{MAX_AXES, MAX_MASTERS};
use crate::plist::{self, Value, finite};
use crate::space::{Location, Region, Space};
use crate::xml::{self, children, grandchildren, number, required, required_number};

/// A lone UFO is read as a document with one source and nothing else.
#[derive(Default)]
pub(super) struct Document {
    /// It has no masters yet.
    pub space: Space,
    pub sources: Vec<Source>,
    pub instances: Vec<(String, Location)>,
    pub rules: Vec<Rule>,
    pub are_rules_last: bool,
    pub lib: Value<'static>,
    pub lib_xml: String,
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub(super) struct Source {
    pub file: std::path::PathBuf,
    pub layer: Option<String>,
    pub style_name: Option<String>,
    pub location: Location,
}

pub(super) fn parse(text: &str) -> Result<Document, Syntax> {
    let tree = xml::parse(text, "designspace")?;
    let root = tree.root_element();
    let mut document = Document::default();
    for (outer, inner, most) in [
        ("axes", "axis", MAX_AXES),
        ("sources", "source", MAX_MASTERS),
    ] {
        if let Some(extra) = grandchildren(root, outer, inner).nth(most) {
            return Err(xml::fault(
                extra,
                format!("over the limit of {most} {outer}"),
            ));
        }
    }
    let axes =
        grandchildren(root, "axes", "axis").map(|element| axis(element, &mut document.warnings));
    document.space = Space::new(axes.collect::<Result<_, _>>()?);
    let default = document.space.default_location();

    for mapping in
        children(root, "axes").flat_map(|axes| grandchildren(axes, "mappings", "mapping"))
    {
        if document.space.mappings.len() == MAX_MASTERS {
            return Err(xml::fault(
                mapping,
                format!("over the limit of {MAX_MASTERS} mappings"),
            ));
        }
        let input = document.location(mapping, "input", &default)?;
        let output = document.location(mapping, "output", &input)?;
        document.space.mappings.push([input, output]);
    }
    for source in grandchildren(root, "sources", "source") {
        let source = Source {
            file: required(source, "filename")?.replace('\\', "/").into(),
            layer: source.attribute("layer").map(String::from),
            style_name: source.attribute("stylename").map(String::from),
            location: document.location(source, "location", &default)?,
        };
        document.sources.push(source);
    }
    document.read_instances(root, &default)?;
    for rules in children(root, "rules") {
        document.are_rules_last = rules.attribute("processing") == Some("last");
        for rule in children(rules, "rule") {
            document.read_rule(rule)?;
        }
    }
    if let Some(lib) = children(root, "lib").next() {
        document.lib = plist::xml::content(lib)?;
        document.lib_xml = text[lib.range()].into();
    }
    Ok(document)
}

fn axis(element: Node<'_, '_>, warnings: &mut Vec<String>) -> Result<Axis, Syntax> {
    let name = required(element, "name")?;
    let stops: Vec<_> = element
        .attribute("values")
        .unwrap_or_default()
        .split_whitespace()
        .filter_map(finite)
        .collect();
    let default = required_number(element, "default")?;
    let ends = match stops.is_empty() {
        true => vec![
            required_number(element, "minimum")?,
            required_number(element, "maximum")?,
        ],
        false => stops.clone(),
    };
    let [min, max] = [f64::min, f64::max].map(|pick| ends.iter().copied().fold(ends[0], pick));
    if !(min..=max).contains(&default) {
        warnings.push(format!(
            "the default of the {name} axis lies outside it, and is moved to its end"
        ));
    }
    let pair = |map| {
        Ok([
            required_number(map, "input")?,
            required_number(map, "output")?,
        ])
    };
    let pairs: Vec<_> = children(element, "map")
        .map(pair)
        .collect::<Result<_, Syntax>>()?;
    let trusted = pairs
        .iter()
        .find(|pair| pair[0] == default)
        .map_or(default, |pair| pair[1]);
    Ok(Axis {
        name: name.into(),
        tag: required(element, "tag")?.trim_end().into(),
        is_hidden: matches!(element.attribute("hidden"), Some("1" | "true")),
        min,
        default: default.clamp(min, max),
        max,
        stops,
        map: Map::mended(pairs, trusted, name, warnings),
    })
}

impl Document {
    /// The place of the axis that a dimension or a condition names.
    fn axis_of(&mut self, element: Node<'_, '_>) -> Result<Option<usize>, Syntax> {
        let name = required(element, "name")?;
        let found = self.space.axes.iter().position(|axis| axis.name == name);
        let warning = || format!("the axis {name} is used and not defined, so it is ignored");
        if found.is_none()
            && !self
                .warnings
                .iter()
                .rev()
                .take(MAX_AXES)
                .any(|known| *known == warning())
        {
            self.warnings.push(warning());
        }
        Ok(found)
    }

    /// The location in the child `tag`. The axes that it leaves out are as in `start`.
    fn location(
        &mut self,
        parent: Node<'_, '_>,
        tag: &'static str,
        start: &[f64],
    ) -> Result<Location, Syntax> {
        let mut location = start.to_vec();
        for dimension in grandchildren(parent, tag, "dimension") {
            if let Some(axis) = self.axis_of(dimension)? {
                location[axis] = match number(dimension, "uservalue")? {
                    Some(user) => self.space.axes[axis].map.to_design(user),
                    None => required_number(dimension, "xvalue")?,
                };
            }
        }
        Ok(location)
    }

    fn read_instances(&mut self, root: Node<'_, '_>, default: &[f64]) -> Result<(), Syntax> {
        let instances: Vec<_> = grandchildren(root, "instances", "instance").collect();
        let mut uses = std::collections::HashMap::new();
        for instance in &instances {
            *uses.entry(instance.attribute("stylename")).or_insert(0) += 1;
        }
        for (number, &instance) in (1..).zip(&instances) {
            let (label, style) = (
                instance.attribute("location"),
                instance.attribute("stylename"),
            );
            let labelled = label.and_then(|_| {
                grandchildren(root, "labels", "label")
                    .find(|found| found.attribute("name") == label)
            });
            let location = self.location(labelled.unwrap_or(instance), "location", default)?;
            let name = match (instance.attribute("familyname"), style) {
                // Widths and optical sizes are often families that share their styles' names.
                (Some(family), Some(name)) if uses[&style] > 1 => Some(format!("{family} {name}")),
                _ => style
                    .or(label)
                    .or(instance.attribute("name"))
                    .map(String::from),
            };
            self.instances.push((
                name.unwrap_or_else(|| format!("Instance {number}")),
                location,
            ));
        }
        Ok(())
    }

    fn read_rule(&mut self, rule: Node<'_, '_>) -> Result<(), Syntax> {
        // Older documents put conditions in the rule itself.
        let bare = children(rule, "condition").next().map(|_| rule);
        let mut regions = Vec::new();
        for set in children(rule, "conditionset").chain(bare) {
            let mut region = Region(vec![Region::WHOLE_AXIS; self.space.axes.len()]);
            for condition in children(set, "condition") {
                if let Some(axis) = self.axis_of(condition)? {
                    let [min, max] = region.0[axis];
                    region.0[axis] = [
                        number(condition, "minimum")?.unwrap_or(min),
                        number(condition, "maximum")?.unwrap_or(max),
                    ];
                }
            }
            regions.push(region);
        }
        let pair = |sub| Ok([required(sub, "name")?, required(sub, "with")?].map(String::from));
        let substitutions = children(rule, "sub")
            .map(pair)
            .collect::<Result<_, Syntax>>()?;
        self.rules.push(Rule {
            regions,
            substitutions,
        });
        Ok(())
    }
}
