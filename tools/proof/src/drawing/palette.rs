//! The colours of drawings. The live page's style sheet has the same ones.

use serde::Deserialize;

use crate::{Color, Paint};

/// A set of colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    /// Dark ink on white
    #[default]
    Light,
    /// Light ink on near black
    Dark,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Palette {
    pub paper: Color,
    pub ink: Color,
    pub muted: Color,
    pub rule: Color,
    /// The fill of a glyph that has other layers over it.
    pub tint: Color,
    pub slight: Color,
    pub alarm: Color,
    pub anchor: Color,
    /// What a save has changed.
    pub changed: Color,
    /// From the tightest bend to the flattest.
    ramp: [Color; 5],
}

/// The radii at the two ends of the ramp, in ems. Between them it is logarithmic.
pub(super) const RAMP_RADII: [f64; 2] = [0.02, 2.0];
/// The ramp has so many steps, so that marks of one colour can share a path.
pub(super) const RAMP_STEPS: usize = 33;

const fn rgb(hex: u32) -> Color {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color::opaque([red, green, blue])
}

impl Theme {
    /// Pure black and white, for glyphs that are judged by their pixels.
    pub fn paint(self) -> Paint {
        match self {
            Self::Light => Paint::BLACK_ON_WHITE,
            Self::Dark => Paint {
                foreground: Color::WHITE,
                background: Color::BLACK,
            },
        }
    }

    pub(crate) fn palette(self) -> Palette {
        match self {
            Self::Light => Palette {
                paper: rgb(0xffffff),
                ink: rgb(0x1c1b1a),
                muted: rgb(0x6f6c67),
                rule: rgb(0xdddad5),
                tint: rgb(0xefede9),
                slight: rgb(0xc2329b),
                alarm: rgb(0xdc3d2e),
                anchor: rgb(0x8a5a12),
                changed: rgb(0xd99a00),
                ramp: [0xee8a0b, 0x7fb32a, 0x0fa5a0, 0x3e63dd, 0xc2329b].map(rgb),
            },
            Self::Dark => Palette {
                paper: rgb(0x141416),
                ink: rgb(0xededef),
                muted: rgb(0x9c9ca5),
                rule: rgb(0x37373d),
                tint: rgb(0x2a2a2f),
                slight: rgb(0xf37bd0),
                alarm: rgb(0xff8d7a),
                anchor: rgb(0xe6c384),
                changed: rgb(0xf2c744),
                ramp: [0xffb03a, 0xa5d84f, 0x2fd0c5, 0x7f9bff, 0xf37bd0].map(rgb),
            },
        }
    }
}

/// The step of the ramp for a bend of this radius, in ems.
pub(super) fn ramp_step(radius: f64) -> usize {
    let [tightest, flattest] = RAMP_RADII;
    let share = (radius / tightest).ln() / (flattest / tightest).ln();
    (share.clamp(0.0, 1.0) * (RAMP_STEPS - 1) as f64).round() as usize
}

impl Palette {
    pub fn ramp(&self, step: usize) -> Color {
        let position = (step * (self.ramp.len() - 1)) as f64 / (RAMP_STEPS - 1) as f64;
        let stop = (position as usize).min(self.ramp.len() - 2);
        mix(
            self.ramp[stop],
            self.ramp[stop + 1],
            [position - stop as f64; 3],
        )
    }
}

/// `from`, taken the given share of the way to `to` in each channel.
pub(super) fn mix(from: Color, to: Color, shares: [f64; 3]) -> Color {
    Color::opaque(std::array::from_fn(|i| {
        let (from, to) = (f64::from(from.rgb[i]), f64::from(to.rgb[i]));
        (from + (to - from) * shares[i]).round() as u8
    }))
}

pub(super) fn faded(color: Color, opacity: f64) -> Color {
    Color {
        alpha: (opacity * 255.0).round() as u8,
        ..color
    }
}
