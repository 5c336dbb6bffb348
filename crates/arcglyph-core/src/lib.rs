//! Circular arcs, stored as two ends and a sagitta, and their subdivision into chords.
//!
//! A barely bowed arc has a huge radius and a remote centre, so formulas that start from the
//! centre lose their precision. Nothing here computes a centre, and no subdivision calls a
//! trigonometric function. That idea and the bisections are Ken Turkowski's, from *Circular Arc
//! Subdivision* (Apple Technical Report 97, 1994).
//!
//! ```
//! use arcglyph_core::{Arc, Chords, Point};
//!
//! // The side of a stem, 700 units tall, that bows by 3.
//! let side: Arc = Arc::new(Point::new(0.0, 0.0), Point::new(0.0, 700.0), 3.0)?;
//! assert_eq!(side.radius().round(), 20418.0);
//!
//! let vertices: Vec<Point> = side.flatten(0.1, Chords::Inscribed)?.collect();
//! assert_eq!(vertices.len(), 6);
//! # Ok::<(), arcglyph_core::Error>(())
//! ```
//!
//! | to get | use |
//! |---|---|
//! | the fewest chords within a tolerance | [`Arc::flatten`] |
//! | a given number of chords | [`Arc::vertices`] |
//! | equal chords, a power of two of them | [`Arc::bisect`], or [`Arc::bisection`] without recursion |
//! | the same in integers | [`FixedArc::bisect`] |
//!
//! Lengths are in whatever unit the points are, with y up. The crate is `no_std`. The cargo feature
//! `lyon` adds `From` between its points and lyon's; `arcglyph` and `arcglyph-font` turn it on.

#![no_std]

#[cfg(feature = "lanes")]
extern crate alloc;

mod affine;
mod arc;
mod bezier;
mod error;
#[cfg(feature = "lanes")]
#[doc(hidden)]
pub mod lanes;
#[cfg(feature = "lyon")]
mod lyon;
mod point;
mod real;
mod rect;
mod subdivide;

pub use affine::Affine;
pub use arc::Arc;
pub use error::Error;
pub use point::Point;
pub use real::Real;
pub use rect::Rect;
pub use subdivide::{Bisection, Chords, FixedArc, MAX_CHORDS_PER_ARC, Stop, Vertices};

/// Shared with the other arcglyph crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::bezier::Bezier;
}
