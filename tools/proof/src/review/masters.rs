//! A glyph in each of its masters, whether the font is a source or compiled.

use std::collections::HashMap;
use std::sync::{PoisonError, RwLock};

use arcglyph::internal::drawing::MasterDrawing;
use arcglyph::{Error, Font, GlyphId};
use arcglyph_diff::internal::Masters;

use crate::names::style_name;

/// The most masters of a compiled glyph that are looked at. The format allows 4,095, each as slow to
/// draw as all together.
const MOST_MASTERS: usize = 256;

/// A font anywhere in its design space.
#[derive(Debug)]
pub struct DesignSpace<'a> {
    pub(super) font: Font<'a>,
    compiled: Masters,
    /// By the bits of the values on the axes.
    fonts: RwLock<HashMap<Vec<u32>, Font<'a>>>,
}

impl<'a> DesignSpace<'a> {
    /// The space that `font` is in.
    pub fn new(font: &Font<'a>) -> Self {
        Self {
            font: font.clone(),
            compiled: Masters::of(font),
            fonts: RwLock::default(),
        }
    }

    /// The font with this value on each axis.
    pub fn font_at(&self, values: &[f32]) -> Result<Font<'a>, Error> {
        let key = Vec::from_iter(values.iter().map(|value| value.to_bits()));
        if let Some(font) = self
            .fonts
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)
        {
            return Ok(font.clone());
        }
        let font = super::Location::new(&self.font, values).apply(&self.font)?;
        self.fonts
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(key, font.clone());
        Ok(font)
    }

    /// The glyph in each master that has it. A compiled font's are named for their locations.
    pub fn masters(&self, glyph: GlyphId) -> Result<Vec<MasterDrawing>, Error> {
        if let Some(source) = self.font.source() {
            return source.master_drawings(self.font.check_glyph(glyph)?);
        }
        let locations = self.compiled.locations(&self.font, [glyph]);
        locations
            .into_iter()
            .take(MOST_MASTERS)
            .map(|location| self.drawing_at(glyph, location))
            .collect()
    }

    /// The name and location of each master that any of `glyphs` is drawn in, in order along the axes.
    pub fn masters_of_all(&self, glyphs: &[GlyphId]) -> Vec<(String, Vec<f32>)> {
        let mut found = Vec::<(String, Vec<f32>)>::new();
        for master in glyphs
            .iter()
            .flat_map(|&glyph| self.masters(glyph))
            .flatten()
        {
            if found
                .iter()
                .all(|(_, location)| *location != master.location)
            {
                found.push((master.name, master.location));
            }
        }
        found.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal));
        found
    }

    /// The glyph at one location, as if that were a master.
    pub(super) fn drawing_at(
        &self,
        glyph: GlyphId,
        location: Vec<f32>,
    ) -> Result<MasterDrawing, Error> {
        let font = self.font_at(&location)?;
        Ok(MasterDrawing {
            name: style_name(&font),
            location,
            family: 0,
            is_sparse: false,
            drawing: font.nodes(glyph)?,
        })
    }

    /// How far apart two locations are, as the sum of their gaps in shares of each axis.
    pub(crate) fn distance(&self, from: &[f32], to: &[f32]) -> f32 {
        let gaps = from.iter().zip(to).map(|(from, to)| (to - from).abs());
        let spans = self
            .font
            .axes()
            .iter()
            .map(|axis| (axis.range().end() - axis.range().start()).max(f32::EPSILON));
        gaps.zip(spans).map(|(gap, span)| gap / span).sum()
    }

    /// The places of the masters that are interpolated with each other: those next to each other
    /// along one axis. One that has no such neighbour is paired with the nearest.
    pub fn neighbours(&self, masters: &[MasterDrawing]) -> Vec<[usize; 2]> {
        let differing_axes = |a: usize, b: usize| {
            let values = masters[a].location.iter().zip(&masters[b].location);
            values.filter(|(from, to)| from != to).count()
        };
        let others = |own: usize| {
            (0..masters.len())
                .filter(move |&other| other != own && masters[other].family == masters[own].family)
        };
        let nearest = |own: usize, among: &mut dyn Iterator<Item = usize>| {
            let distance =
                |other: usize| self.distance(&masters[own].location, &masters[other].location);
            among.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        };
        let mut pairs = Vec::new();
        for own in 0..masters.len() {
            let in_line =
                Vec::from_iter(others(own).filter(|&other| differing_axes(own, other) == 1));
            for axis in 0..self.font.axes().len() {
                let mut beyond = in_line
                    .iter()
                    .copied()
                    .filter(|&other| masters[other].location[axis] > masters[own].location[axis]);
                pairs.extend(nearest(own, &mut beyond).map(|next| [own, next]));
            }
            if in_line.is_empty() {
                pairs.extend(
                    nearest(own, &mut others(own)).map(|other| [own.min(other), own.max(other)]),
                );
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }
}
