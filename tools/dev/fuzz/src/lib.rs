//! Turns a fuzzer's bytes into paths.

use arcglyph::lyon_path::Path;
use arcglyph::lyon_path::math::point;
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// Keeps the slow references quick.
const MAX_SEGMENTS: usize = 24;

/// Where a path's coordinates come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grid {
    /// Eight values, so that edges and vertices often coincide.
    Coarse,
    /// The same, each moved by a hair, so that they nearly do.
    Nudged,
    /// 65,536 values.
    Fine,
    /// Any finite `f32`. All the others lie between 0 and 16.
    Wild,
}

impl Grid {
    pub fn choose(input: &mut Unstructured<'_>) -> Result<Self> {
        input
            .choose(&[Self::Coarse, Self::Nudged, Self::Fine, Self::Wild])
            .copied()
    }

    fn coordinate(self, input: &mut Unstructured<'_>) -> Result<f32> {
        let coarse = |byte: u8| f32::from(byte & 7) * 2.25;
        Ok(match self {
            Self::Coarse => coarse(input.arbitrary()?),
            Self::Nudged => {
                let byte = input.arbitrary()?;
                coarse(byte) + f32::from(byte >> 3).powi(3) * 1e-6
            }
            Self::Fine => f32::from(input.arbitrary::<u16>()?) / 4096.0,
            // lyon's builder refuses the rest.
            Self::Wild => Some(input.arbitrary::<f32>()?)
                .filter(|x| x.is_finite())
                .unwrap_or(0.0),
        })
    }

    /// Reads the rest of the input as lines, curves, and open and closed contours.
    pub fn path(self, input: &mut Unstructured<'_>) -> Result<Path> {
        let next = |input: &mut Unstructured<'_>| -> Result<_> {
            Ok(point(self.coordinate(input)?, self.coordinate(input)?))
        };
        let mut path = Path::builder();
        path.begin(next(input)?);
        for _ in 0..MAX_SEGMENTS {
            if input.is_empty() {
                break;
            }
            match input.arbitrary::<u8>()? % 8 {
                0..=3 => path.line_to(next(input)?),
                4 => path.quadratic_bezier_to(next(input)?, next(input)?),
                5 => path.cubic_bezier_to(next(input)?, next(input)?, next(input)?),
                command => {
                    path.end(command == 6);
                    path.begin(next(input)?)
                }
            };
        }
        path.close();
        Ok(path.build())
    }
}
