//! A variable font's axes, its named instances, and locations among them.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/fvar>.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use read_fonts::TableProvider;
use read_fonts::types::{F2Dot14, Fixed, Tag};

use super::overlap_memo::OverlapMemos;
use super::{CompiledLayout, Tables, names};
use crate::error::invalid_setting;
use crate::outline::Variation;
use crate::sync::OnceLock;
use crate::{Error, Font};

/// One way in which a variable font varies, such as its weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    raw_tag: Tag,
    tag: String,
    name: String,
    min: f32,
    default: f32,
    max: f32,
    hidden: bool,
}

impl Axis {
    /// An axis of a source. The three values must be in order, and the tag at most four bytes.
    #[doc(hidden)]
    pub fn new(tag: &str, name: &str, [min, default, max]: [f32; 3], hidden: bool) -> Self {
        Self {
            raw_tag: Tag::new_checked(tag.as_bytes()).unwrap_or_default(),
            tag: tag.into(),
            name: name.into(),
            min,
            default,
            max,
            hidden,
        }
    }
    /// The tag, such as `wght`.
    pub fn tag(&self) -> &str {
        &self.tag
    }

    /// The name, such as "Weight", or the tag if the font gives none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values that the axis takes. [`Font::at_location`] clamps to them.
    pub fn range(&self) -> RangeInclusive<f32> {
        self.min..=self.max
    }

    /// The value that a newly opened font has.
    pub fn default_value(&self) -> f32 {
        self.default
    }

    /// Whether the font asks that user interfaces not show the axis.
    pub fn is_hidden(&self) -> bool {
        self.hidden
    }
}

/// A location that the designer has named, such as "Semi Bold".
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: String,
    values: Vec<f32>,
}

impl Instance {
    /// An instance of a source, with a value for each axis.
    #[doc(hidden)]
    pub fn new(name: String, values: Vec<f32>) -> Self {
        Self { name, values }
    }
    /// The name, as [`Font::at_instance`] takes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value on each of the font's [axes](Font::axes), in their order.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

pub(super) struct DesignSpace {
    pub axes: Vec<Axis>,
    pub instances: Vec<Instance>,
}

impl DesignSpace {
    fn read(tables: &Tables<'_>) -> Self {
        // <https://learn.microsoft.com/en-us/typography/opentype/spec/fvar#variationaxisrecord>
        const HIDDEN: u16 = 1;
        let records = tables.raw.fvar().and_then(|fvar| fvar.axes());
        let axes = records.unwrap_or_default().iter().map(|axis| {
            let tag = crate::wording::tag_text(axis.axis_tag().to_be_bytes());
            let name = names::text(&tables.raw, axis.axis_name_id());
            let default = axis.default_value().to_f32();
            Axis {
                raw_tag: axis.axis_tag(),
                name: name.unwrap_or_else(|| tag.clone()),
                tag,
                min: axis.min_value().to_f32().min(default),
                default,
                max: axis.max_value().to_f32().max(default),
                hidden: axis.flags() & HIDDEN != 0,
            }
        });
        let records = tables.raw.fvar().and_then(|fvar| fvar.instances());
        let records = records.iter().flat_map(|records| records.iter().flatten());
        let instances = records.enumerate().map(|(index, record)| Instance {
            name: names::text(&tables.raw, record.subfamily_name_id)
                .unwrap_or_else(|| format!("Instance {index}")),
            values: record
                .coordinates
                .iter()
                .map(|value| value.get().to_f32())
                .collect(),
        });
        Self {
            axes: axes.collect(),
            instances: instances.collect(),
        }
    }
}

/// A point in the design space, and what all glyphs share there. The default is all empty.
#[derive(Default)]
pub(super) struct Location {
    /// The value on each axis, in user coordinates.
    values: OnceLock<Vec<f32>>,
    pub variation: Variation,
    /// The weight here of each region of `HVAR`.
    pub hvar_scalars: Vec<Fixed>,
    pub model: OnceLock<read_fonts::model::Font>,
    pub compiled_layout: OnceLock<Option<CompiledLayout>>,
    pub overlap_memos: OverlapMemos,
    #[cfg(feature = "hinting")]
    pub hinters: super::hinters::Hinters,
}

impl Location {
    fn new(tables: &Tables<'_>, axes: &[Axis], values: Vec<f32>) -> Self {
        let mut coords = vec![F2Dot14::ZERO; axes.len()];
        if let Ok(fvar) = tables.raw.fvar() {
            let tags = axes.iter().map(|axis| axis.raw_tag);
            let settings = tags.zip(values.iter().map(|&value| Fixed::from_f64(value.into())));
            fvar.user_to_normalized(tables.raw.avar().ok().as_ref(), settings, &mut coords);
        }
        Self::with_coords(tables, values, coords)
    }

    /// `coords` are `values`, normalized.
    pub fn with_coords(tables: &Tables<'_>, values: Vec<f32>, coords: Vec<F2Dot14>) -> Self {
        let mut location = Self {
            values: values.into(),
            ..Self::default()
        };
        if coords.iter().all(|&coord| coord == F2Dot14::ZERO) {
            return location;
        }
        if let Ok(gvar) = tables.raw.gvar() {
            let count = gvar.shared_tuple_count();
            location.variation.gvar_scalars =
                scalars(count, |out| gvar.compute_scalars(&coords, out));
        }
        if let Some(hvar) = &tables.hvar {
            let regions = hvar
                .item_variation_store()
                .and_then(|s| s.variation_region_list());
            let count = regions.map_or(0, |regions| regions.region_count());
            location.hvar_scalars = scalars(count, |out| hvar.compute_scalars(&coords, out));
        }
        location.variation.coords = coords;
        location
    }
}

fn scalars(count: u16, compute: impl FnOnce(&mut [Fixed]) -> usize) -> Vec<Fixed> {
    let mut scalars = vec![Fixed::ZERO; count.into()];
    let computed = compute(&mut scalars);
    scalars.truncate(computed);
    scalars
}

impl Font<'_> {
    /// The variation axes. A static font has none.
    pub fn axes(&self) -> &[Axis] {
        &self.design_space().axes
    }

    /// The axis with this tag. Its [range](Axis::range) tells whether a value would be clamped.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchAxis`], which lists the axes that exist.
    pub fn axis(&self, tag: &str) -> Result<&Axis, Error> {
        let describe = |axis: &Axis| format!("{} ({} to {})", axis.tag, axis.min, axis.max);
        let found = self.axes().iter().find(|axis| axis.tag == tag.trim_end());
        found.ok_or_else(|| Error::NoSuchAxis {
            tag: tag.into(),
            available: self.axes().iter().map(describe).collect(),
        })
    }

    /// The named instances. A static font has none.
    pub fn instances(&self) -> &[Instance] {
        &self.design_space().instances
    }

    /// Each axis's tag and its value in this font.
    pub fn location(&self) -> Vec<(&str, f32)> {
        let tags = self.axes().iter().map(Axis::tag);
        tags.zip(self.axis_values().iter().copied()).collect()
    }

    pub(crate) fn axis_values(&self) -> &[f32] {
        let defaults = || self.axes().iter().map(Axis::default_value).collect();
        self.location.values.get_or_init(defaults)
    }

    /// The same face with some axes moved, as in `font.at_location(&[("wght", 700.0)])`.
    ///
    /// Other axes keep the values that they have in this font. A value outside its axis's
    /// [range](Axis::range) is clamped.
    ///
    /// # Errors
    ///
    /// If the font has no such axis, or a value is not a number.
    pub fn at_location(&self, settings: &[(&str, f32)]) -> Result<Self, Error> {
        let mut values = self.axis_values().to_vec();
        for &(tag, value) in settings {
            let tag = self.axis(tag)?.raw_tag;
            if value.is_nan() {
                return Err(invalid_setting("axis value", value, "a number"));
            }
            // A font may list a tag twice, to move two axes together.
            let axes = self.axes().iter().zip(&mut values);
            axes.filter(|(axis, _)| axis.raw_tag == tag)
                .for_each(|(_, slot)| *slot = value);
        }
        Ok(self.at_values(&values))
    }

    /// The same face at a named instance. Failing an exact match, case, spaces and hyphens in the
    /// name do not matter.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchInstance`], which lists the instances that exist.
    pub fn at_instance(&self, name: &str) -> Result<Self, Error> {
        let fold = |name: &str| name.replace([' ', '-'], "").to_lowercase();
        let (instances, folded) = (self.instances(), fold(name));
        let exact = instances.iter().find(|instance| instance.name == name);
        match exact.or_else(|| {
            instances
                .iter()
                .find(|instance| fold(&instance.name) == folded)
        }) {
            Some(instance) => Ok(self.at_values(&instance.values)),
            None => Err(Error::NoSuchInstance {
                name: name.into(),
                available: instances
                    .iter()
                    .map(|instance| instance.name.clone())
                    .collect(),
            }),
        }
    }

    fn at_values(&self, values: &[f32]) -> Self {
        let axes = self.axes();
        let clamped = axes
            .iter()
            .zip(values)
            .map(|(axis, value)| value.clamp(axis.min, axis.max));
        Self {
            location: Arc::new(Location::new(self.tables(), axes, clamped.collect())),
            ..self.clone()
        }
    }

    fn design_space(&self) -> &DesignSpace {
        self.face
            .design_space
            .get_or_init(|| DesignSpace::read(self.tables()))
    }
}
