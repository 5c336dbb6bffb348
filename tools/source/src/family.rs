//! A source in memory, whichever editor it is from.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use arcglyph::Container;
use arcglyph::geometry::Point;
use arcglyph::internal::drawing::{Anchor, Component, Contour, Flaw, Node, NodeKind};
use arcglyph::internal::wording::{Decimal, code_point, printable};

use crate::kerning::Kerning;
use crate::limits::MAX_GLYPHS;
use crate::naming::character_named;
use crate::space::{Location, Region, Space};

/// What follows a glyph's name in the names of its bracket alternates, as compilers have it.
pub(crate) const BRACKET_INFIX: &str = ".BRACKET.";
const NOTDEF: &str = ".notdef";

pub(crate) struct Family {
    pub container: Container,
    pub family_name: String,
    pub style_name: String,
    pub version: String,
    pub units_per_em: u16,
    pub space: Space,
    /// What each whole master has beside its glyphs. There is at least one.
    pub styles: Vec<Style>,
    pub instances: Vec<(String, Location)>,
    pub rules: Vec<Rule>,
    pub glyphs: Vec<Glyph>,
    pub warnings: Vec<String>,
    /// Each name's place in `glyphs`, once the family is finished.
    pub index: HashMap<String, usize>,
}

pub(crate) struct Style {
    pub master: usize,
    pub heights: Heights,
    pub kerning: Kerning,
}

/// Glyphs that others replace within some regions.
pub(crate) struct Rule {
    pub regions: Vec<Region>,
    pub substitutions: Vec<[String; 2]>,
}

#[derive(Clone, Default)]
pub(crate) struct Glyph {
    pub name: String,
    pub characters: Vec<char>,
    pub is_exported: bool,
    pub layers: Vec<Layer>,
    /// The layers that take the place of those within a region.
    pub brackets: Vec<(Region, Vec<Layer>)>,
    /// The glyphs that show this one within a region, by its own bracket layers or a component's.
    pub alternates: Vec<(Region, usize)>,
    /// In one of those, its region.
    pub alternate_for: Option<Region>,
}

#[derive(Clone)]
pub(crate) struct Layer {
    pub master: usize,
    pub shape: Arc<Shape>,
}

/// One drawing of one glyph, with its components not yet resolved.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub advance: f64,
    pub contours: Vec<Contour>,
    pub components: Vec<Component>,
    pub anchors: Vec<Anchor>,
    /// The smart components, whose contours are already among those above.
    pub parts: Vec<Component>,
    pub flaws: Vec<Flaw>,
}

impl Shape {
    pub fn is_blank(&self) -> bool {
        self.contours.is_empty() && self.components.is_empty()
    }
}

/// Makes a closed contour's first on-curve node its first node.
pub(crate) fn start_on_curve(contour: &mut Contour) {
    let first = contour.nodes.iter().position(Node::is_on_curve);
    if let Some(first) = first.filter(|_| contour.is_closed) {
        contour.nodes.rotate_left(first);
    }
}

/// Gives each handle the kind of the curve that it leads into. `ends_quadratic` says for each node
/// whether it ends a quadratic curve.
pub(crate) fn type_handles(nodes: &mut [Node], ends_quadratic: &[bool]) {
    let first = nodes.iter().position(Node::is_on_curve);
    let mut is_quadratic = first.is_none_or(|first| ends_quadratic[first]);
    for (node, &ends_quadratic) in nodes.iter_mut().zip(ends_quadratic).rev() {
        if node.is_on_curve() {
            is_quadratic = ends_quadratic;
        } else if is_quadratic {
            node.kind = NodeKind::QuadraticHandle;
        }
    }
}

/// A master's vertical metrics.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    /// The ascender, descender and gap of a line, the x-height and the cap height.
    pub metrics: [f64; 5],
    /// The ascender and descender that the designer draws to.
    pub guides: [f64; 2],
    /// The top and thickness of the underline, then of the strikeout.
    pub decorations: [f64; 4],
}

impl Heights {
    /// From the ascender, descender, x-height and cap height, and the ascender, descender and gap of
    /// a line. What is not stated is as compilers make it: lines of 1.2 em.
    pub fn new(em: f64, drawn: [Option<f64>; 4], line: [Option<f64>; 3]) -> Self {
        let guides = [drawn[0].unwrap_or(0.8 * em), drawn[1].unwrap_or(-0.2 * em)];
        let descender = line[1].unwrap_or(guides[1]);
        let ascender = line[0].filter(|&ascender| ascender != descender);
        let ascender = ascender.unwrap_or(guides[0].max(1.2 * em + guides[1]));
        let [gap, x_height, cap_height] =
            [line[2], drawn[2], drawn[3]].map(Option::unwrap_or_default);
        Self {
            metrics: [ascender, descender, gap, x_height, cap_height],
            guides,
            decorations: [0.0; 4],
        }
    }

    /// From the position and thickness of the underline, then of the strikeout. Compilers write them
    /// into the font as they are. A line that lacks either is left out.
    pub fn with_decorations(self, stated: [Option<f64>; 4]) -> Self {
        let [a, b, c, d] = stated;
        let [(a, b), (c, d)] = [a.zip(b), c.zip(d)].map(Option::unwrap_or_default);
        Self {
            decorations: [a, b, c, d],
            ..self
        }
    }
}

/// The em that a source states, if OpenType allows it.
pub(crate) fn units_per_em(stated: Option<f64>, warnings: &mut Vec<String>) -> u16 {
    let stated = stated.unwrap_or(1000.0);
    let em = stated.round().clamp(16.0, 16384.0);
    if em != stated {
        warnings.push(format!(
            "an em of {} units is not possible, so it is taken as {em}",
            Decimal(stated)
        ));
    }
    em as u16
}

/// The version as the `name` table of the compiled font would have it.
pub(crate) fn version(major: Option<f64>, minor: Option<f64>) -> String {
    major
        .map(|major| format!("Version {major}.{:03}", minor.unwrap_or(0.0)))
        .unwrap_or_default()
}

impl Family {
    /// Orders and indexes the glyphs, and notes what is unfinished in them.
    pub fn finish(&mut self) -> Result<(), String> {
        self.put_notdef_first();
        self.index_glyphs();
        self.add_alternates();
        if self.glyphs.len() > MAX_GLYPHS {
            return Err(format!("over the limit of {MAX_GLYPHS} glyphs"));
        }
        self.index_glyphs();
        self.share_out_characters();
        self.instances
            .retain(|(_, location)| self.space.covers(location));
        for name in self
            .rules
            .iter()
            .flat_map(|rule| rule.substitutions.as_flattened())
        {
            if !self.index.contains_key(name) {
                self.warnings.push(format!(
                    "a rule names the glyph {name}, which does not exist"
                ));
            }
        }
        let flaws = self.flaws();
        self.warnings.extend(flaws);
        self.warnings = self
            .warnings
            .iter()
            .map(|warning| printable(warning))
            .collect();
        self.warnings.dedup();
        Ok(())
    }

    fn index_glyphs(&mut self) {
        let names = self.glyphs.iter().map(|glyph| glyph.name.clone());
        self.index = names
            .enumerate()
            .map(|(index, name)| (name, index))
            .rev()
            .collect();
    }

    fn put_notdef_first(&mut self) {
        let notdef = match self.glyphs.iter().position(|glyph| glyph.name == NOTDEF) {
            Some(index) => self.glyphs.remove(index),
            None => self.stand_in_notdef(),
        };
        self.glyphs.insert(0, notdef);
    }

    /// A hollow box, which shows a missing character. It is not the designer's, so not exported.
    fn stand_in_notdef(&self) -> Glyph {
        let unit = f64::from(self.units_per_em) / 20.0;
        let ring = |corners: [[f64; 2]; 4]| Contour {
            nodes: corners
                .map(|[x, y]| Node::new(Point::new(x, y) * unit, NodeKind::OnCurve))
                .into(),
            is_closed: true,
            is_borrowed: false,
        };
        let shape = Arc::new(Shape {
            advance: 10.0 * unit,
            contours: vec![
                ring([[1.0, 0.0], [9.0, 0.0], [9.0, 14.0], [1.0, 14.0]]),
                ring([[2.0, 1.0], [2.0, 13.0], [8.0, 13.0], [8.0, 1.0]]),
            ],
            ..Shape::default()
        });
        let layers = self.styles.iter().map(|style| Layer {
            master: style.master,
            shape: shape.clone(),
        });
        Glyph {
            name: NOTDEF.into(),
            layers: layers.collect(),
            ..Glyph::default()
        }
    }

    /// Adds a glyph for each region in which a glyph, or a component of it, has bracket layers.
    fn add_alternates(&mut self) {
        // More than any designer could keep apart. It bounds the work on a hostile file.
        const MOST_REGIONS: usize = 32;
        let own = |glyph: &Glyph| {
            Vec::from_iter(
                glyph
                    .brackets
                    .iter()
                    .map(|(region, _)| region.clone())
                    .take(MOST_REGIONS),
            )
        };
        let mut regions: Vec<_> = self.glyphs.iter().map(own).collect();
        let mut is_spreading = regions.iter().any(|regions| !regions.is_empty());
        for _ in 0..arcglyph::limits::MAX_COMPONENT_DEPTH {
            if !std::mem::take(&mut is_spreading) {
                break;
            }
            for (index, glyph) in self.glyphs.iter().enumerate() {
                let components = glyph
                    .layers
                    .iter()
                    .flat_map(|layer| &layer.shape.components);
                for &base in components.filter_map(|component| self.index.get(&component.base)) {
                    for region in regions[base].clone() {
                        if regions[index].len() < MOST_REGIONS && !regions[index].contains(&region)
                        {
                            regions[index].push(region);
                            is_spreading = true;
                        }
                    }
                }
            }
        }
        for (index, regions) in regions.into_iter().enumerate() {
            for (number, region) in (1..).zip(regions) {
                let (glyph, place) = (&self.glyphs[index], self.glyphs.len());
                let alternate = Glyph {
                    name: format!("{}{BRACKET_INFIX}varAlt{number:02}", glyph.name),
                    characters: Vec::new(),
                    alternates: Vec::new(),
                    alternate_for: Some(region.clone()),
                    ..glyph.clone()
                };
                self.glyphs[index].alternates.push((region, place));
                self.glyphs.push(alternate);
            }
        }
    }

    /// Leaves each character with the first exported glyph that claims it. Where the source gives a
    /// glyph none, its name may: always in Glyphs, and in a UFO that has no characters at all.
    fn share_out_characters(&mut self) {
        let mut owners: BTreeMap<char, String> = BTreeMap::new();
        for glyph in &mut self.glyphs {
            glyph.characters.retain(|&character| {
                if let Some(owner) = owners
                    .get(&character)
                    .filter(|&owner| glyph.is_exported && *owner != glyph.name)
                {
                    let code = code_point(character);
                    self.warnings.push(format!(
                        "{code} is given to both {owner} and {}; {owner} keeps it",
                        glyph.name
                    ));
                }
                glyph.is_exported
                    && !owners.contains_key(&character)
                    && owners.insert(character, glyph.name.clone()).is_none()
            });
        }
        if self.container == Container::Glyphs || owners.is_empty() {
            for glyph in self
                .glyphs
                .iter_mut()
                .filter(|glyph| glyph.is_exported && glyph.characters.is_empty())
            {
                let named = character_named(&glyph.name)
                    .filter(|character| !owners.contains_key(character));
                owners.extend(named.map(|character| (character, glyph.name.clone())));
                glyph.characters.extend(named);
            }
        }
    }

    /// The glyph that the rules, and then the bracket layers, show for `glyph`.
    pub fn substitute(&self, mut glyph: usize, location: &[f64]) -> usize {
        for rule in self
            .rules
            .iter()
            .filter(|rule| rule.regions.iter().any(|region| region.contains(location)))
        {
            let found = rule
                .substitutions
                .iter()
                .find(|[old, _]| *old == self.glyphs[glyph].name);
            glyph = found
                .and_then(|[_, new]| self.index.get(new).copied())
                .unwrap_or(glyph);
        }
        self.alternate(glyph, location)
    }

    pub fn alternate(&self, glyph: usize, location: &[f64]) -> usize {
        let found = self.glyphs[glyph]
            .alternates
            .iter()
            .find(|(region, _)| region.contains(location));
        found.map_or(glyph, |&(_, alternate)| alternate)
    }

    /// Interpolates something that each whole master has.
    pub fn across_styles(&self, location: &[f64], value: impl Fn(&Style) -> f64) -> f64 {
        let reaches = |style: &&Style| self.space.reaches(style.master, location);
        let styles: Vec<_> = self.styles.iter().filter(reaches).collect();
        let masters: Vec<_> = styles.iter().map(|style| style.master).collect();
        match self.space.weights(&masters, location) {
            Some(weights) => styles
                .iter()
                .zip(weights)
                .map(|(style, weight)| weight * value(style))
                .sum(),
            None => value(self.nearest_style(location)),
        }
    }

    /// The ascender and descender that the designer draws to.
    pub fn guides(&self, location: &[f64]) -> [f64; 2] {
        [0, 1].map(|index| self.across_styles(location, |style| style.heights.guides[index]))
    }

    pub fn nearest_style(&self, location: &[f64]) -> &Style {
        let masters: Vec<_> = self.styles.iter().map(|style| style.master).collect();
        &self.styles[self.space.nearest(&masters, location)]
    }
}
