//! The result of a fit, and its way back to a lyon path.

use alloc::vec::Vec;

use arcglyph_core::{Arc, Chords, Point, Rect};
use lyon_path::Path;

use super::subdivision::append_within;
use super::{Subdivision, check_tolerance};
use crate::Error;
use crate::limits::{Limit, MAX_CHORDS};

/// Closed contours made of circular arcs and lines.
///
/// ```
/// use arcglyph_font::{Font, fit};
///
/// let font = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let path = font.outline(font.glyph_for('o').unwrap())?;
/// let arcs = fit::quick(&path, 0.5)?;
/// assert_eq!(arcs.contours().len(), 2);
///
/// // A polygon within one unit of the glyph, ready for a tessellator.
/// let polygon = arcs.flatten(0.5)?;
/// assert!(polygon.arcs().all(|arc| arc.is_line()));
/// let path = polygon.to_path();
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ArcOutline {
    contours: Vec<Vec<Arc>>,
}

impl ArcOutline {
    /// The outline of these contours. Empty ones are dropped.
    ///
    /// In each, an arc should start where the one before ended, and the last end at the first.
    /// [`to_path`](Self::to_path) and [`flatten`](Self::flatten) close any gap.
    pub fn from_contours(contours: impl IntoIterator<Item = Vec<Arc>>) -> Self {
        Self {
            contours: contours
                .into_iter()
                .filter(|arcs| !arcs.is_empty())
                .collect(),
        }
    }

    /// Each contour's arcs, in order.
    pub fn contours(&self) -> impl ExactSizeIterator<Item = &[Arc]> + Clone {
        self.contours.iter().map(Vec::as_slice)
    }

    /// The arcs of all contours.
    pub fn arcs(&self) -> impl Iterator<Item = &Arc> + Clone {
        self.contours.iter().flatten()
    }

    /// Whether there are no contours.
    pub fn is_empty(&self) -> bool {
        self.contours.is_empty()
    }

    /// The smallest box around the outline, unless it is empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.arcs().map(Arc::bounds).reduce(Rect::union)
    }

    /// The area that the contours enclose. With y up, those that run anticlockwise count as positive.
    pub fn signed_area(&self) -> f64 {
        self.arcs()
            .map(|arc| arc.start().cross(arc.end()) / 2.0 - arc.area())
            .sum()
    }

    /// The distance from `point` to the nearest arc. It is infinite if there is none.
    pub fn distance_to(&self, point: Point) -> f64 {
        self.arcs()
            .map(|arc| arc.distance_to(point))
            .fold(f64::INFINITY, f64::min)
    }

    /// The outline as lines only, inscribed in the arcs and within `tolerance` of them.
    ///
    /// # Errors
    ///
    /// The tolerance is not above zero, or takes more than [`MAX_CHORDS`] lines.
    pub fn flatten(&self, tolerance: f64) -> Result<Self, Error> {
        self.flatten_by(tolerance, Subdivision::Direct)
    }

    /// As [`flatten`](Self::flatten), by a method of your choice.
    ///
    /// ```
    /// use arcglyph_core::{Arc, Point};
    /// use arcglyph_font::fit::{ArcOutline, Subdivision};
    ///
    /// let (foot, head) = (Point::new(0.0, 0.0), Point::new(0.0, 700.0));
    /// let sides = vec![Arc::new(foot, head, 3.0)?, Arc::line(head, foot)?];
    /// let stem = ArcOutline::from_contours([sides]);
    /// assert_eq!(stem.flatten(0.1)?.arcs().count(), 6 + 1);
    /// assert_eq!(stem.flatten_by(0.1, Subdivision::Recursive)?.arcs().count(), 8 + 1);
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `flatten`. [`Subdivision::FixedPoint`] also refuses a tolerance under 2⁻²³ of the
    /// chord of an arc that it has to divide.
    pub fn flatten_by(&self, tolerance: f64, subdivision: Subdivision) -> Result<Self, Error> {
        check_tolerance(tolerance)?;
        self.to_lines(|arc, room, vertices| subdivision.divide(arc, tolerance, room, vertices))
    }

    /// As [`flatten`](Self::flatten), with lines that cross the arcs so as to keep their area.
    #[doc(hidden)]
    pub fn flatten_keeping_area(&self, tolerance: f64) -> Result<Self, Error> {
        self.to_lines(|arc, room, vertices| {
            append_within(room, arc.flatten(tolerance, Chords::AreaTrue)?, vertices)
        })
    }

    /// `divide` appends the ends of an arc's chords, and is told how many there is room for.
    fn to_lines(
        &self,
        divide: impl Fn(&Arc, usize, &mut Vec<Point>) -> Result<(), arcglyph_core::Error>,
    ) -> Result<Self, Error> {
        let mut total = 0;
        let mut contours = Vec::with_capacity(self.contours.len());
        for arcs in &self.contours {
            let mut vertices = Vec::new();
            for arc in arcs {
                vertices.push(arc.start());
                let before = vertices.len();
                match divide(arc, MAX_CHORDS - total, &mut vertices) {
                    Err(arcglyph_core::Error::TooManyChords) => return Err(Limit::Chords.into()),
                    other => other?,
                }
                total += vertices.len() - before;
            }
            vertices.push(arcs[0].start());
            vertices.dedup();
            let lines = vertices.windows(2).map(|pair| Arc::line(pair[0], pair[1]));
            contours.push(lines.collect::<Result<_, _>>()?);
        }
        Ok(Self::from_contours(contours))
    }

    /// The outline as a lyon path. Lines stay lines. An arc becomes cubic curves of at most 23°,
    /// which are truer to it than the path's `f32` coordinates can show.
    pub fn to_path(&self) -> Path {
        let mut builder = Path::builder();
        for arcs in &self.contours {
            let mut pen = arcs[0].start();
            builder.begin(pen.into());
            for arc in arcs {
                if arc.start() != pen {
                    builder.line_to(arc.start().into());
                }
                append(arc, &mut builder);
                pen = arc.end();
            }
            builder.close();
        }
        builder.build()
    }
}

fn append(arc: &Arc, builder: &mut lyon_path::path::Builder) {
    // The sagitta over the chord of an arc of 23°: tan(23° / 4) / 2.
    const WIDEST_CUBIC: f64 = 0.05;
    let (sagitta, chord) = (arc.sagitta(), arc.chord_length());
    if arc.is_line() {
        builder.line_to(arc.end().into());
    } else if sagitta.abs() > WIDEST_CUBIC * chord {
        arc.halves().iter().for_each(|half| append(half, builder));
    } else {
        // The handle that puts the curve's middle on the arc's: 4/3 · tan(angle/4) · radius.
        let handle = (chord + 4.0 * sagitta * sagitta / chord) / 3.0;
        builder.cubic_bezier_to(
            (arc.start() + arc.tangent_at(-1.0) * handle).into(),
            (arc.end() - arc.tangent_at(1.0) * handle).into(),
            arc.end().into(),
        );
    }
}
