//! What a shape is filled with.

use alloc::vec::Vec;
use core::ops::Range;

use arcglyph_core::{Affine, Point};

use crate::Color;

/// Red, green, blue and straight alpha, each from 0 to 1.
pub type Ink = [f32; 4];

/// `color`, with its alpha multiplied by `opacity`.
pub(super) fn ink(color: Color, opacity: f32) -> Ink {
    let [red, green, blue, alpha] = color.to_rgba().map(|level| f32::from(level) / 255.0);
    [red, green, blue, alpha * opacity.clamp(0.0, 1.0)]
}

/// A colour for every point.
#[derive(Clone, Debug, PartialEq)]
pub enum Brush {
    /// The same everywhere.
    Solid(Ink),
    /// Changing along a line, between circles or around a point.
    Gradient(Gradient),
    /// One of the artwork's pictures, and the map from its pixels, y down, to font units.
    Picture(usize, Affine),
}

/// Gives each point a number, and each number a colour.
#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    /// Where the numbers 0 and 1 lie.
    pub geometry: Geometry,
    /// From the geometry's coordinates to font units.
    pub transform: Affine,
    /// What lies beyond 0 and 1.
    pub extend: Extend,
    pub(super) stops: Range<usize>,
}

/// Each pair holds what there is at 0 and at 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Geometry {
    /// Along the line between two points.
    Linear([Point; 2]),
    /// From one circle to another: their centres and their radii, which may be negative. Of the
    /// circles through a point, the last one with a positive radius counts.
    Radial([Point; 2], [f64; 2]),
    /// Around a centre, between two angles in degrees, clockwise from the x axis.
    Sweep(Point, [f64; 2]),
}

/// How a gradient goes on past its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extend {
    /// With the colour of the nearer end.
    Pad,
    /// From the start again.
    Repeat,
    /// Back and forth.
    Reflect,
}

/// A colour on a gradient.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    /// Where it is.
    pub offset: f32,
    /// The colour.
    pub ink: Ink,
}

/// A bitmap.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// Its width and height, neither of them zero.
    pub size: [u32; 2],
    /// Rows from the top down, of red, green, blue and alpha, premultiplied.
    pub pixels: Vec<[u8; 4]>,
    /// Whether its pixels are meant to be seen as squares.
    pub is_crisp: bool,
}
