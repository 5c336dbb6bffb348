//! What a type designer wants to know about an outline: which stems bow and by how much, how the
//! curvature flows, and what looks like a slip.
//!
//! Needs the `inspect` feature. Lengths are in the path's units, which for a glyph are font units.
//!
//! ```
//! use arcglyph::inspect::{FindingKind, InspectOptions, Inspection};
//! use arcglyph::lyon_path::{Path, math::point};
//! use arcglyph::FontUnits;
//!
//! // A stem whose left side bows, and whose right side misses the vertical by one unit.
//! let mut stem = Path::builder();
//! stem.begin(point(0.0, 0.0));
//! stem.quadratic_bezier_to(point(8.0, 350.0), point(0.0, 700.0));
//! stem.line_to(point(90.0, 700.0));
//! stem.line_to(point(91.0, 0.0));
//! stem.close();
//!
//! let inspection = Inspection::new(&stem.build(), &InspectOptions::new(FontUnits(1000.0)))?;
//! let bow = inspection.slight_arcs().next().unwrap();
//! assert_eq!((bow.chord_length(), bow.sagitta().round()), (700.0, -4.0));
//! assert_eq!(inspection.findings()[0].kind(), FindingKind::NearlyVertical);
//! # Ok::<(), arcglyph::Error>(())
//! ```

mod chords;
mod comb;
mod finding;
mod inspection;
mod overlaps;
pub(crate) mod slips;

pub use chords::chords;
pub use comb::{Tooth, comb};
pub use finding::{Finding, FindingKind};
pub use inspection::{InspectOptions, Inspection};
