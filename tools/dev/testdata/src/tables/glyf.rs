//! TrueType glyphs.

use crate::bytes::{each, f2dot14};

pub const USE_MY_METRICS: u16 = 0x0200;
pub const SCALED_OFFSET: u16 = 0x0800;

/// x, y, and whether the point is on the curve.
pub type Point = (i32, i32, bool);

#[derive(Clone)]
pub struct Glyph {
    pub data: Vec<u8>,
    pub bearing: i32,
}

#[derive(Clone)]
pub struct Component {
    glyph: u16,
    flags: u16,
    arguments: (i32, i32),
    transform: Vec<f32>,
}

pub fn rectangle(left: i32, bottom: i32, right: i32, top: i32) -> Vec<Point> {
    [(left, bottom), (left, top), (right, top), (right, bottom)]
        .map(|(x, y)| (x, y, true))
        .into()
}

impl Glyph {
    pub fn empty() -> Self {
        Self::raw(Vec::new())
    }

    pub fn raw(data: Vec<u8>) -> Self {
        Self { data, bearing: 0 }
    }

    /// Of its box, only the left side is true.
    pub fn simple(contours: &[Vec<Point>]) -> Self {
        let points = contours.concat();
        let left = points.iter().map(|point| point.0).min().unwrap_or(0);
        let mut count = 0;
        let ends = each(contours, |contour| {
            count += contour.len();
            words![count - 1]
        });
        let deltas = |coordinate: fn(&Point) -> i32| {
            let mut previous = 0;
            each(points.iter().map(coordinate), |value| {
                words![value - std::mem::replace(&mut previous, value)]
            })
        };
        let data = join![
            words![contours.len(), left, 0, 0, 0],
            ends,
            words![0], // no instructions
            each(&points, |point| vec![point.2.into()]),
            deltas(|point| point.0),
            deltas(|point| point.1),
        ];
        Self {
            data,
            bearing: left,
        }
    }

    pub fn composite(components: &[Component]) -> Self {
        const WORD_ARGUMENTS: u16 = 0x0001;
        const MORE_COMPONENTS: u16 = 0x0020;
        let records = each(components.iter().enumerate(), |(index, component)| {
            let more = if index + 1 < components.len() {
                MORE_COMPONENTS
            } else {
                0
            };
            let flags = component.flags | WORD_ARGUMENTS | more;
            let (first, second) = component.arguments;
            let transform = each(&component.transform, |&value| words![f2dot14(value)]);
            join![words![flags, component.glyph, first, second], transform]
        });
        Self::raw(join![words![-1, 0, 0, 0, 0], records])
    }

    pub fn with_bearing(self, bearing: i32) -> Self {
        Self { bearing, ..self }
    }
}

impl Component {
    pub fn at(glyph: u16, x: i32, y: i32) -> Self {
        const ARGUMENTS_ARE_OFFSETS: u16 = 0x0002;
        Self::anchored(glyph, x, y).with_flags(ARGUMENTS_ARE_OFFSETS)
    }

    /// Puts one of the component's points on one of the points so far.
    pub fn anchored(glyph: u16, base_point: i32, own_point: i32) -> Self {
        Self {
            glyph,
            flags: 0,
            arguments: (base_point, own_point),
            transform: Vec::new(),
        }
    }

    pub fn with_flags(self, flags: u16) -> Self {
        Self {
            flags: self.flags | flags,
            ..self
        }
    }

    /// One scale, two scales, or a two-by-two matrix.
    pub fn with_transform(self, transform: &[f32]) -> Self {
        let flag = match transform.len() {
            1 => 0x0008,
            2 => 0x0040,
            _ => 0x0080,
        };
        Self {
            transform: transform.into(),
            ..self.with_flags(flag)
        }
    }
}
