//! Finds the glyphs of a text that touch no other, and so can be drawn one by one and added up.

use alloc::vec::Vec;
use core::cell::OnceCell;

use arcglyph_core::internal::Bezier;
use arcglyph_core::{Point, Rect};

use super::Scene;
use super::shape::Shape;

/// Glyphs that come closer than this many pixels are taken to touch. Adding two that abut could leave
/// a seam of one grey level, as each is rounded by itself.
const LEAST_GAP: f64 = 1.0 / 256.0;

/// A glyph of the usual size is cut into this many slices.
const SLICES_PER_GLYPH: f64 = 12.0;

/// A glyph with more slices than this is taken to fill its box.
const MOST_SLICES: f64 = 128.0;

/// A glyph is compared with at most this many of those that start within its width.
const MOST_NEIGHBOURS: usize = 32;

/// For each of the scene's uses, whether it may touch another.
pub(super) fn touching(scene: &Scene) -> Vec<bool> {
    let size = scene.usual_size().max(1.0);
    let box_of = |index: usize| scene.bounds_of(&scene.uses[index], Point::default());
    // Rows as high as a glyph, each from left to right.
    let mut entries = Vec::with_capacity(2 * scene.uses.len());
    for index in 0..scene.uses.len() {
        let Rect { min, max } = box_of(index);
        let [top, bottom] = [min.y, max.y + LEAST_GAP].map(|y| (y / size) as i32);
        entries.extend((top..=bottom).map(|row| (row, index as u32)));
    }
    entries.sort_unstable();

    let profiles = vec![OnceCell::new(); scene.shapes.len()];
    let profile = |shape: usize| {
        profiles[shape]
            .get_or_init(|| Profile::of(&scene.shapes[shape], size / SLICES_PER_GLYPH))
            .as_ref()
    };
    let are_apart = |first: usize, second: usize| {
        let (a, b) = (box_of(first), box_of(second));
        let ((one, here), (other, there)) = (scene.uses[first], scene.uses[second]);
        (a.min.y - b.max.y).max(b.min.y - a.max.y) > LEAST_GAP
            || profile(one)
                .zip(profile(other))
                .is_some_and(|(one, other)| one.misses(other, there - here))
    };

    let (mut touches, mut row) = (vec![false; scene.uses.len()], Vec::new());
    for entries in entries.chunk_by(|a, b| a.0 == b.0) {
        row.clear();
        row.extend(
            entries
                .iter()
                .map(|&(_, index)| (box_of(index as usize).min.x, index as usize)),
        );
        row.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Glyphs that start before this were too many to compare with an earlier one.
        let mut crowded_until = f64::MIN;
        for (place, &(left, index)) in row.iter().enumerate() {
            touches[index] |= left <= crowded_until;
            let right = box_of(index).max.x + LEAST_GAP;
            let later = row[place + 1..].iter().take_while(|other| other.0 <= right);
            for (count, &(_, other)) in later.enumerate() {
                if count == MOST_NEIGHBOURS {
                    (touches[index], crowded_until) = (true, crowded_until.max(right));
                    break;
                }
                if !(touches[index] && touches[other] || are_apart(index, other)) {
                    (touches[index], touches[other]) = (true, true);
                }
            }
        }
    }
    touches
}

/// How far left and right a shape reaches in each of its horizontal slices.
#[derive(Clone)]
struct Profile {
    thickness: f64,
    /// The number of the first slice, counted down from the shape's origin.
    first: i64,
    reaches: Vec<[f64; 2]>,
}

impl Profile {
    fn of(shape: &Shape, thickness: f64) -> Option<Self> {
        let bounds = shape
            .bounds()
            .filter(|bounds| bounds.height() <= MOST_SLICES * thickness)?;
        let mut profile = Self {
            thickness,
            first: 0,
            reaches: Vec::new(),
        };
        let [first, last] = profile.slices(bounds);
        (profile.first, profile.reaches) = (
            first,
            vec![[f64::MAX, f64::MIN]; (last + 1 - first) as usize],
        );
        shape
            .segments
            .iter()
            .for_each(|segment| profile.add(segment.curve));
        Some(profile)
    }

    fn slices(&self, bounds: Rect) -> [i64; 2] {
        [bounds.min.y - LEAST_GAP, bounds.max.y].map(|y| libm::floor(y / self.thickness) as i64)
    }

    fn add(&mut self, curve: Bezier) {
        let bounds = curve.control_bounds();
        if bounds.width().min(bounds.height()) > self.thickness {
            return curve.halves().into_iter().for_each(|half| self.add(half));
        }
        // Control points may lie beyond the shape.
        let [first, last] = self
            .slices(bounds)
            .map(|slice| (slice - self.first).max(0) as usize);
        for [left, right] in self.reaches.iter_mut().take(last + 1).skip(first) {
            (*left, *right) = (left.min(bounds.min.x), right.max(bounds.max.x));
        }
    }

    /// Whether `other`, with its origin at `at`, is to one side of this in every slice.
    fn misses(&self, other: &Self, at: Point) -> bool {
        let down = at.y / self.thickness;
        let offsets = [libm::floor(down), libm::ceil(down)]
            .map(|down| other.first + down as i64 - self.first);
        (0..).zip(&other.reaches).all(|(slice, [left, right])| {
            offsets.iter().all(|offset| {
                let own = usize::try_from(slice + offset)
                    .ok()
                    .and_then(|slice| self.reaches.get(slice));
                own.is_none_or(|own| {
                    own[1] + LEAST_GAP < left + at.x || right + at.x + LEAST_GAP < own[0]
                })
            })
        })
    }
}
