//! Sorts a glyph's layers into masters, brace layers and bracket layers. The rest are backups.
//!
//! See <https://glyphsapp.com/learn/intermediate-layers> and
//! <https://glyphsapp.com/learn/switching-shapes>.

use std::collections::HashMap;
use std::sync::Arc;

use arcglyph::internal::wording::{Decimal, listed};

use super::axes::Axes;
use super::document::is_version_3;
use super::masters;
use super::shapes::Shapes;
use crate::family::{Glyph, Layer};
use crate::limits::MAX_MASTERS;
use crate::plist::{Value, finite};
use crate::space::{Location, Master, Region, Space};

pub(super) struct LayerSorter<'a, 'w> {
    axes: &'w Axes,
    shapes: Shapes<'a>,
    is_version_3: bool,
    space: Space,
    /// Each master's place in the space, by its id.
    places: HashMap<&'a str, usize>,
    warnings: &'w mut Vec<String>,
}

/// The master that a layer is, or belongs to.
pub(super) fn master_id<'v>(layer: &'v Value<'_>) -> &'v str {
    layer
        .get("associatedMasterId")
        .or(layer.get("layerId"))
        .text()
        .unwrap_or_default()
}

pub(super) fn is_master(layer: &Value<'_>) -> bool {
    layer.get("layerId").text() == Some(master_id(layer))
}

/// A brace layer's coordinates. Glyphs 2 has them in its name, as in `Bold {150, 80}`.
fn brace(layer: &Value<'_>, is_version_3: bool) -> Option<Vec<f64>> {
    if is_version_3 {
        return Some(layer.get("attr").get("coordinates").numbers())
            .filter(|numbers| !numbers.is_empty());
    }
    let inside = layer
        .get("name")
        .text()?
        .split_once('{')?
        .1
        .split_once('}')?
        .0;
    inside.split(',').map(finite).collect()
}

/// A bracket layer's range on each axis. Glyphs 2 has the first axis's in its name: `[150]` from
/// there up, and `]150]` up to there.
fn bracket(layer: &Value<'_>, is_version_3: bool) -> Option<Vec<[f64; 2]>> {
    let [lowest, highest] = Region::WHOLE_AXIS;
    if is_version_3 {
        let range = |rule: &Value<'_>| {
            [
                rule.get("min").number().unwrap_or(lowest),
                rule.get("max").number().unwrap_or(highest),
            ]
        };
        let rules = layer.get("attr").get("axisRules");
        return rules
            .is_present()
            .then(|| rules.items().iter().map(range).collect());
    }
    let before = layer.get("name").text()?.rsplit_once(']')?.0;
    let opening = before.rfind(['[', ']'])?;
    let value = finite(&before[opening + 1..])?;
    Some(vec![if before[opening..].starts_with('[') {
        [value, highest]
    } else {
        [lowest, value]
    }])
}

/// Whether a layer is one of the extra layers of a colour glyph, which are not drawn.
fn is_color(layer: &Value<'_>) -> bool {
    let attributes = layer.get("attr");
    !is_master(layer) && attributes.get("colorPalette").is_present()
}

/// Whether a layer is more than a backup.
pub(crate) fn is_special(font: &Value<'_>, layer: &Value<'_>) -> bool {
    let is_version_3 = is_version_3(font);
    let varies = brace(layer, is_version_3).is_some() || bracket(layer, is_version_3).is_some();
    is_master(layer) || varies && !is_color(layer)
}

impl<'a, 'w> LayerSorter<'a, 'w> {
    pub fn new(
        font: &'a Value<'a>,
        axes: &'w Axes,
        default: usize,
        warnings: &'w mut Vec<String>,
    ) -> Self {
        let (mut space, mut places) = (Space::new(axes.axes.clone()), HashMap::new());
        let mut all: Vec<_> = font.get("fontMaster").items().iter().collect();
        all[..=default].rotate_right(1);
        for master in all {
            let (name, location) = (masters::name(master), axes.location(master));
            if let Some(twin) = space
                .masters
                .iter()
                .find(|other| other.location == location)
            {
                warnings.push(format!(
                    "the master {name} is left out: it is at the same location as {}",
                    twin.name
                ));
            } else {
                places.insert(
                    master.get("id").text().unwrap_or_default(),
                    space.masters.len(),
                );
                space.masters.push(Master { name, location });
            }
        }
        Self {
            axes,
            shapes: Shapes::new(font),
            is_version_3: is_version_3(font),
            space,
            places,
            warnings,
        }
    }

    pub fn place_of(&self, master: &Value<'_>) -> Option<usize> {
        self.places
            .get(master.get("id").text().unwrap_or_default())
            .copied()
    }

    pub fn into_space(self) -> Space {
        self.space
    }

    pub fn sort(&mut self, stated: &'a Value<'a>, glyph: &mut Glyph) -> Result<(), String> {
        let mut layers: Vec<_> = stated.get("layers").items().iter().collect();
        layers.retain(|layer| !is_color(layer));
        layers.sort_by_key(|layer| !is_master(layer));
        let mut bracketed_masters = Vec::new();
        for layer in layers {
            let Some(&owner) = self.places.get(master_id(layer)) else {
                continue;
            };
            let brace = brace(layer, self.is_version_3).filter(|_| !is_master(layer));
            let bracket = bracket(layer, self.is_version_3);
            let master = match brace {
                Some(coordinates) => match self.brace_master(&coordinates, owner, &glyph.name)? {
                    Some(master) => master,
                    None => continue,
                },
                None if is_master(layer) || bracket.is_some() => owner,
                None => continue,
            };
            let read = Layer {
                master,
                shape: Arc::new(self.shapes.read(layer)),
            };
            let region = bracket.map(|ranges| {
                Region(
                    self.axes
                        .pick(&ranges)
                        .map(|range| *range.unwrap_or(&Region::WHOLE_AXIS))
                        .collect(),
                )
            });
            let Some(region) =
                region.filter(|region| region.0.iter().any(|&range| range != Region::WHOLE_AXIS))
            else {
                add(&mut glyph.layers, read);
                continue;
            };
            if is_master(layer) {
                bracketed_masters.push(read.clone());
            }
            match glyph
                .brackets
                .iter_mut()
                .find(|(known, _)| *known == region)
            {
                Some((_, layers)) => add(layers, read),
                None => glyph.brackets.push((region, vec![read])),
            }
        }
        // A master stands in wherever it has no other layer.
        bracketed_masters
            .into_iter()
            .for_each(|layer| add(&mut glyph.layers, layer));
        for (_, layers) in &mut glyph.brackets {
            let whole = glyph
                .layers
                .iter()
                .filter(|layer| layer.master < self.places.len());
            whole.for_each(|layer| add(layers, layer.clone()));
        }
        Ok(())
    }

    /// The place of a brace layer. The coordinates that it leaves out are those of `owner`.
    fn brace_master(
        &mut self,
        stated: &[f64],
        owner: usize,
        glyph: &str,
    ) -> Result<Option<usize>, String> {
        let coordinates = self
            .axes
            .pick(stated)
            .zip(&self.space.masters[owner].location);
        let location: Location = coordinates
            .map(|(stated, usual)| *stated.unwrap_or(usual))
            .collect();
        if let Some(known) = self
            .space
            .masters
            .iter()
            .position(|master| master.location == location)
        {
            return Ok(Some(known));
        }
        let name = format!(
            "{{{}}}",
            listed(stated.iter().copied().map(Decimal), usize::MAX)
        );
        if !self.space.covers(&location) {
            self.warnings.push(format!(
                "{glyph}: the layer {name} is left out: it lies outside the masters"
            ));
            return Ok(None);
        } else if self.space.masters.len() >= MAX_MASTERS {
            return Err(format!(
                "over the limit of {MAX_MASTERS} masters, brace layers included"
            ));
        }
        self.space.masters.push(Master { name, location });
        Ok(Some(self.space.masters.len() - 1))
    }
}

/// Adds a layer unless its master has one.
fn add(layers: &mut Vec<Layer>, layer: Layer) {
    if layers.iter().all(|known| known.master != layer.master) {
        layers.push(layer);
    }
}
