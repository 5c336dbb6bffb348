//! Turns a run of characters into glyphs, with harfrust.

use alloc::vec::Vec;
use core::ops::Range;

use harfrust::{Buffer, BufferFlags, Feature, ShapeOptions, ShapePlan, ShaperFont};

use super::Direction;
use super::font_funcs::{OwnFuncs, STEPS_PER_UNIT, steps};
use super::hinted::HintedAdvances;
use super::options::Settings;
use super::runs::Run;
use crate::limits::Limit;
use crate::{Error, Font, GlyphId};

/// A glyph of a run. Lengths are in pixels, y up.
pub(super) struct ShapedGlyph {
    pub id: GlyphId,
    /// Where the characters that it shows begin in the paragraph, in bytes.
    pub cluster: usize,
    /// Rightward in a line, downward in a column.
    pub advance: f64,
    pub offset: (f64, f64),
}

pub(super) struct Shaper<'a> {
    font: ShaperFont<'a, 'a>,
    funcs: OwnFuncs<'a>,
    needs_funcs: bool,
    settings: &'a Settings,
    pixels_per_step: f64,
    /// The features, with their ranges in bytes of the current paragraph.
    features: Vec<Feature>,
    plans: Vec<(Option<harfrust::Script>, ShapePlan)>,
    buffer: Buffer,
    glyphs: Vec<ShapedGlyph>,
}

impl<'a> Shaper<'a> {
    pub fn new(font: &'a Font<'_>, settings: &'a Settings) -> Result<Self, Error> {
        let steps_per_em = i32::from(font.units_per_em()) * STEPS_PER_UNIT;
        let layout = font.compiled_layout();
        let model = layout.map_or_else(|| font.model(), |layout| layout.font.model())?;
        Ok(Self {
            font: ShaperFont::new(model).with_scale(steps_per_em),
            funcs: OwnFuncs {
                font,
                layout,
                has_stand_ins: settings.has_stand_ins,
                hinted: settings.grid.map(|grid| HintedAdvances::new(grid).into()),
            },
            needs_funcs: settings.has_stand_ins
                || settings.grid.is_some()
                || font.answers_for_tables(),
            settings,
            pixels_per_step: f64::from(settings.size.0) / f64::from(steps_per_em),
            features: settings.features.clone(),
            plans: Vec::new(),
            buffer: Buffer::new(),
            glyphs: Vec::new(),
        })
    }

    pub fn start_paragraph(&mut self, text: &str) {
        let byte_offset = |characters: u32| match characters {
            Feature::GLOBAL_START | Feature::GLOBAL_END => characters,
            _ => {
                let found = text.char_indices().nth(characters as usize);
                found.map_or(text.len(), |(offset, _)| offset) as u32
            }
        };
        for (feature, stated) in self.features.iter_mut().zip(&self.settings.features) {
            feature.start = byte_offset(stated.start);
            feature.end = byte_offset(stated.end);
        }
    }

    /// Shapes a run of a paragraph. Letters join with their neighbours within `line`.
    pub fn shape(
        &mut self,
        text: &str,
        line: &Range<usize>,
        run: &Run,
    ) -> Result<&[ShapedGlyph], Error> {
        self.fill_buffer(text, line, run);
        let plan = self.plan_index(run);
        let options = ShapeOptions::new()
            .plan(Some(&self.plans[plan].1))
            .features(&self.features);
        let result = if self.needs_funcs {
            let font = self.font.clone().with_font_funcs(Some(&self.funcs));
            harfrust::shape(&font, &mut self.buffer, options)
        } else {
            harfrust::shape(&self.font, &mut self.buffer, options)
        };
        result.map_err(|error| Error::damaged(format!("it cannot be shaped ({error})")))?;
        if !self.buffer.allocation_successful() {
            return Err(Limit::Shaping.into());
        }

        let pixels = |steps: i32| f64::from(steps) * self.pixels_per_step;
        let shaped = self
            .buffer
            .glyph_infos()
            .iter()
            .zip(self.buffer.glyph_positions());
        self.glyphs.clear();
        self.glyphs
            .extend(shaped.map(|(info, position)| ShapedGlyph {
                id: self.funcs.glyph(info.glyph_id),
                cluster: info.cluster as usize,
                advance: match run.direction.is_vertical() {
                    true => -pixels(position.y_advance),
                    false => pixels(position.x_advance),
                },
                offset: (pixels(position.x_offset), pixels(position.y_offset)),
            }));
        if self.funcs.layout.is_none() && !run.direction.is_vertical() {
            self.kern_from_source(run.direction == Direction::RightToLeft);
        }
        if self.settings.grid.is_some() {
            // The advances were whole, so this rounds the kerning and the places of marks.
            for ShapedGlyph {
                advance, offset, ..
            } in &mut self.glyphs
            {
                (*advance, *offset) = (advance.round(), (offset.0.round(), offset.1.round()));
            }
        }
        Ok(&self.glyphs)
    }

    /// Applies the kerning of a source whose layout could not be compiled.
    fn kern_from_source(&mut self, is_right_to_left: bool) {
        let Some(source) = self.funcs.font.source() else {
            return;
        };
        let is_on = |cluster: usize| {
            let mut settings = self.features.iter().filter(|feature| {
                feature.tag == harfrust::Tag::new(b"kern")
                    && (feature.start..feature.end).contains(&(cluster as u32))
            });
            settings
                .next_back()
                .is_none_or(|feature| feature.value != 0)
        };
        // Marks have no advance, and do not come between a pair.
        let spacing = (0..self.glyphs.len()).filter(|&index| self.glyphs[index].advance != 0.0);
        for indices in spacing.collect::<Vec<_>>().windows(2) {
            let [left, right] = [indices[0], indices[1]].map(|index| &self.glyphs[index]);
            let [first, second] = if is_right_to_left {
                [right, left]
            } else {
                [left, right]
            };
            if is_on(first.cluster) {
                let location = self.funcs.font.axis_values();
                let units = source.kerning([first.id, second.id], is_right_to_left, location);
                // A base's marks follow it in the order of reading, and must stay where they are on it.
                let moved = if is_right_to_left {
                    indices[0]
                } else {
                    indices[1] - 1
                };
                self.glyphs[moved].advance += f64::from(steps(units.into())) * self.pixels_per_step;
            }
        }
    }

    fn fill_buffer(&mut self, text: &str, line: &Range<usize>, run: &Run) {
        let Range { start, end } = run.range;
        let buffer = &mut self.buffer;
        buffer.clear();
        for (offset, character) in text[start..end].char_indices() {
            buffer.push(character.into(), (start + offset) as u32);
        }
        buffer.set_pre_context(&text[line.start..start]);
        buffer.set_post_context(&text[end..line.end]);
        let mut flags = BufferFlags::empty();
        flags.set(BufferFlags::BEGINNING_OF_TEXT, start == line.start);
        flags.set(BufferFlags::END_OF_TEXT, end == line.end);
        buffer.set_flags(flags);
        buffer.set_script(run.script);
        buffer.set_language(self.settings.language.clone());
        buffer.set_direction(run.direction.into_harfrust());
    }

    /// A plan takes far longer to make than a word takes to shape, so each is made once.
    fn plan_index(&mut self, run: &Run) -> usize {
        let direction = run.direction.into_harfrust();
        let fits = |(script, plan): &(_, ShapePlan)| {
            *script == run.script && plan.direction() == direction
        };
        self.plans.iter().position(fits).unwrap_or_else(|| {
            let Settings {
                language, features, ..
            } = self.settings;
            let plan = ShapePlan::new(
                &self.font,
                direction,
                run.script,
                language.as_ref(),
                features,
            );
            self.plans.push((run.script, plan));
            self.plans.len() - 1
        })
    }
}

impl Direction {
    fn into_harfrust(self) -> harfrust::Direction {
        match self {
            Self::LeftToRight => harfrust::Direction::LeftToRight,
            Self::RightToLeft => harfrust::Direction::RightToLeft,
            Self::TopToBottom => harfrust::Direction::TopToBottom,
            Self::BottomToTop => harfrust::Direction::BottomToTop,
        }
    }
}
