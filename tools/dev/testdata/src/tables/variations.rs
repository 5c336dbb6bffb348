//! The tables of variable fonts.

use super::names::{LIGHT, SEMI_BOLD, WEIGHT};
use crate::bytes::{each, f2dot14, offsets};

fn fixed(values: &[i32]) -> Vec<u8> {
    each(values, |value| longs![value << 16])
}

/// Weight from its default of 100 to 900, with one instance, at 700, whose name has this id.
pub fn thin_fvar(instance_name: u16) -> Vec<u8> {
    join![
        words![1, 0, 16, 2, 1, 20, 1, 8],
        join![b"wght", fixed(&[100, 100, 900]), words![0, WEIGHT]],
        join![words![instance_name, 0], fixed(&[700])],
    ]
}

/// Weight from 100 through 400 to 900, and a hidden axis `STEM` from 0 to 100.
pub fn fvar() -> Vec<u8> {
    join![
        words![1, 0, 16, 2, 2, 20, 2, 12],
        join![b"wght", fixed(&[100, 400, 900]), words![0, WEIGHT]],
        join![b"STEM", fixed(&[0, 0, 100]), words![1, 999]],
        join![words![LIGHT, 0], fixed(&[100, 0])],
        join![words![SEMI_BOLD, 0], fixed(&[650, 0])],
    ]
}

/// How far each point of a glyph moves right, phantom points included, at a peak on both axes.
pub struct Variation {
    pub peak: [f32; 2],
    pub moves: Vec<i32>,
}

pub fn glyph_variations(variations: &[Variation]) -> Vec<u8> {
    const EMBEDDED_PEAK_AND_OWN_POINTS: u16 = 0xA000;
    let deltas = |Variation { moves, .. }: &Variation| {
        let (all_points, last) = (0, moves.len() as u8 - 1);
        let (word_run, zero_run) = (0x40 | last, 0x80 | last);
        join![
            [all_points, word_run],
            each(moves, |&delta| words![delta]),
            [zero_run]
        ]
    };
    let headers = each(variations, |variation| {
        let [weight, stem] = variation.peak.map(f2dot14);
        words![
            deltas(variation).len(),
            EMBEDDED_PEAK_AND_OWN_POINTS,
            weight,
            stem
        ]
    });
    join![
        words![variations.len(), 4 + headers.len()],
        headers,
        each(variations, deltas)
    ]
}

pub fn gvar(glyphs: &[Vec<u8>]) -> Vec<u8> {
    let starts = each(offsets(0, glyphs), |offset| longs![offset]);
    let data_start = longs![20 + starts.len()];
    let header = join![
        words![1, 0, 2, 0],
        data_start,
        words![glyphs.len(), 1],
        data_start
    ];
    join![header, starts, glyphs.concat()]
}

/// An item variation store with one region, the heaviest weight, and each item's delta there.
pub fn store(deltas: &[i32]) -> Vec<u8> {
    let regions = join![
        words![2, 1],
        words![0, f2dot14(1.0), f2dot14(1.0)],
        words![0, 0, 0]
    ];
    let items = join![
        words![deltas.len(), 1, 1, 0],
        each(deltas, |&delta| words![delta])
    ];
    join![
        words![1],
        longs![12],
        words![1],
        longs![12 + regions.len()],
        regions,
        items
    ]
}

pub fn hvar(advance_deltas: &[i32]) -> Vec<u8> {
    join![longs![0x10000, 20, 0, 0, 0], store(advance_deltas)]
}

pub fn mvar(ascender_delta: i32) -> Vec<u8> {
    join![
        words![1, 0, 0, 8, 1, 20],
        b"hasc",
        words![0, 0],
        store(&[ascender_delta])
    ]
}

/// Version 2, in which the heaviest weight moves `STEM` half way along.
pub fn avar_2() -> Vec<u8> {
    let empty_segment_maps = words![0, 0];
    join![
        words![2, 0, 0, 2],
        empty_segment_maps,
        longs![0, 20],
        store(&[0, f2dot14(0.5)])
    ]
}

/// A `VARC` table in which `glyph` is `component` at the heaviest weight, moved up.
pub fn varc(glyph: u16, component: u16, up: i32) -> Vec<u8> {
    const HAS_AXES_AND_TRANSLATE_Y: u8 = 0x22;
    let index_of_one = |item: Vec<u8>| join![longs![1], [1, 1, 1 + item.len() as u8], item];
    let (one_byte, one_word, first_axes) = (0x00, 0x40, 0);
    let coverage = words![1, 1, glyph];
    let axes = index_of_one(vec![one_byte, 0]);
    let record = join![
        [HAS_AXES_AND_TRANSLATE_Y],
        words![component],
        [first_axes, one_word],
        words![f2dot14(1.0), up]
    ];
    let axes_start = 24 + coverage.len();
    join![
        longs![0x10000, 24, 0, 0, axes_start, axes_start + axes.len()],
        coverage,
        axes,
        index_of_one(record)
    ]
}
