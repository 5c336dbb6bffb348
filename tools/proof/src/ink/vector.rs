//! An artwork in the terms that SVG and PDF share: fills, groups and masks. What they cannot say,
//! such as a sweep gradient, is drawn by our rasterizer and embedded.

use arcglyph::geometry::Rect;
use arcglyph::internal::artwork::{
    Artwork, Blend, Brush, Content, Extend, Geometry, Gradient, Node, Shape, outermost,
};
use arcglyph::{
    Affine, Error, PixelMode, Pixels, PixelsPerEm, PreparedOutline, Rasterizer, RenderOptions,
};

/// The pixels along the longer side of an artwork that is embedded, unless it is a bitmap already.
const FLAT_SIDE: f64 = 600.0;

pub(crate) enum Vector<'a> {
    Pieces(Vec<Piece<'a>>),
    Flat(Flat),
}

pub(crate) enum Piece<'a> {
    /// Without a shape it fills the artwork's bounds.
    Solid(Option<&'a Shape>, [f32; 4]),
    /// Linear, or radial with the first circle within the second.
    Gradient(Option<&'a Shape>, &'a Gradient),
    Group {
        clip: Option<&'a Shape>,
        opacity: f32,
        /// The blend mode as CSS names it.
        blend: &'static str,
        pieces: Vec<Self>,
    },
    Masked {
        pieces: Vec<Self>,
        mask: Vec<Self>,
        /// Whether the mask's brightness counts, or only its alpha.
        by_luminance: bool,
    },
}

/// Pixels with straight alpha.
pub(crate) struct Flat {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
    /// Where they lie, in font units.
    pub area: Rect,
    /// Whether they are meant to be seen as squares.
    pub is_crisp: bool,
}

impl<'a> Vector<'a> {
    /// `options` give the mode and the foreground. `can_repeat` says whether the format has gradients
    /// that repeat.
    pub fn of(
        artwork: &'a Artwork,
        options: &RenderOptions,
        can_repeat: bool,
    ) -> Result<Self, Error> {
        let is_in_color = options.mode() == PixelMode::Rgba;
        match pieces(artwork.nodes(), can_repeat).filter(|_| is_in_color) {
            _ if artwork.bounds().is_none() => Ok(Self::Pieces(Vec::new())),
            Some(pieces) => Ok(Self::Pieces(pieces)),
            None => Flat::of(artwork, options).map(Self::Flat),
        }
    }
}

fn pieces(nodes: &[Node], can_repeat: bool) -> Option<Vec<Piece<'_>>> {
    let mut below = Vec::new();
    for (node, inner) in outermost(nodes) {
        let shape = node.shape.as_ref();
        let piece = match &node.content {
            Content::Fill(Brush::Solid(ink)) => Piece::Solid(shape, *ink),
            Content::Fill(Brush::Gradient(gradient)) if is_portable(gradient, can_repeat) => {
                Piece::Gradient(shape, gradient)
            }
            Content::Fill(_) => return None,
            &Content::Group { blend, opacity, .. } => {
                let pieces = pieces(inner, can_repeat)?;
                let group = Piece::Group {
                    clip: shape,
                    opacity,
                    blend: css_name(blend)?,
                    pieces,
                };
                let by_luminance = blend == Blend::LuminanceMask;
                match blend {
                    Blend::SourceIn => Piece::Masked {
                        pieces: vec![group],
                        mask: std::mem::take(&mut below),
                        by_luminance,
                    },
                    Blend::DestinationIn | Blend::LuminanceMask => Piece::Masked {
                        pieces: std::mem::take(&mut below),
                        mask: vec![group],
                        by_luminance,
                    },
                    _ => group,
                }
            }
        };
        below.push(piece);
    }
    Some(below)
}

fn is_portable(gradient: &Gradient, can_repeat: bool) -> bool {
    let is_known = match gradient.geometry {
        Geometry::Linear([start, end]) => start != end,
        Geometry::Radial([inner, outer], [first, last]) => {
            first >= 0.0 && inner.distance(outer) + first < last
        }
        Geometry::Sweep(..) => false,
    };
    is_known
        && gradient.transform.inverse().is_some()
        && (can_repeat || gradient.extend == Extend::Pad)
}

fn css_name(blend: Blend) -> Option<&'static str> {
    Some(match blend {
        Blend::SourceOver | Blend::SourceIn | Blend::DestinationIn | Blend::LuminanceMask => {
            "normal"
        }
        Blend::Screen => "screen",
        Blend::Overlay => "overlay",
        Blend::Darken => "darken",
        Blend::Lighten => "lighten",
        Blend::ColorDodge => "color-dodge",
        Blend::ColorBurn => "color-burn",
        Blend::HardLight => "hard-light",
        Blend::SoftLight => "soft-light",
        Blend::Difference => "difference",
        Blend::Exclusion => "exclusion",
        Blend::Multiply => "multiply",
        Blend::Hue => "hue",
        Blend::Saturation => "saturation",
        Blend::Color => "color",
        Blend::Luminosity => "luminosity",
        _ => return None,
    })
}

impl Flat {
    pub fn alphas(&self) -> Vec<u8> {
        self.rgba.iter().skip(3).step_by(4).copied().collect()
    }

    /// The colours alone, where a clear pixel has that of the nearest painted one. A PDF reader
    /// scales them apart from the alphas, so black there would show as a dark fringe.
    pub fn spread_colors(&self) -> Vec<[u8; 3]> {
        let pixels = self.rgba.as_chunks::<4>().0.iter();
        let (mut colors, mut distances): (Vec<_>, Vec<_>) = pixels
            .map(|&[red, green, blue, alpha]| {
                ([red, green, blue], if alpha == 0 { u32::MAX } else { 0 })
            })
            .unzip();
        let width = self.size[0] as usize;
        // Once forward and once back, each pixel takes from the neighbours that went before it.
        for _ in 0..2 {
            for index in 0..colors.len() {
                let left = (index % width > 0).then(|| index - 1);
                for before in left.into_iter().chain(index.checked_sub(width)) {
                    if distances[before].saturating_add(1) < distances[index] {
                        (colors[index], distances[index]) = (colors[before], distances[before] + 1);
                    }
                }
            }
            colors.reverse();
            distances.reverse();
        }
        colors
    }
    fn of(artwork: &Artwork, options: &RenderOptions) -> Result<Self, Error> {
        let area = artwork.bounds().unwrap_or_default();
        let own = artwork
            .pictures()
            .first()
            .filter(|_| artwork.nodes().len() == 1);
        let scaled = |side: f64| {
            (side * FLAT_SIDE / area.width().max(area.height()))
                .ceil()
                .max(1.0) as u32
        };
        let [width, height] = own.map_or([area.width(), area.height()].map(scaled), |picture| {
            picture.size
        });
        let to_pixels = Affine::translate(-area.min.x, -area.max.y).then(Affine::scale(
            f64::from(width) / area.width(),
            f64::from(height) / area.height(),
        ));
        let drawing = RenderOptions::new(PixelsPerEm(1.0))
            .with_transform(to_pixels)
            .with_mode(options.mode());

        let depth = options.mode().bytes_per_pixel();
        let mut bytes = vec![0; width as usize * height as usize * depth];
        let mut canvas = arcglyph::Canvas::new(
            &mut bytes,
            width,
            height,
            width as usize * depth,
            options.mode(),
        )?;
        Rasterizer::new().draw_on(
            &PreparedOutline::of_artwork(artwork, &drawing)?,
            Pixels(0.0),
            Pixels(0.0),
            &mut canvas,
        )?;
        let [red, green, blue, _] = options.foreground().to_rgba();
        Ok(Self {
            size: [width, height],
            rgba: if depth == 4 {
                bytes
            } else {
                bytes
                    .into_iter()
                    .flat_map(|level| [red, green, blue, level])
                    .collect()
            },
            area,
            is_crisp: own.is_some_and(|picture| picture.is_crisp),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clear_pixel_takes_the_nearest_colour() {
        let (clear, red, blue) = ([0; 4], [255, 0, 0, 9], [0, 0, 255, 255]);
        let flat = Flat {
            size: [4, 2],
            rgba: [clear, clear, clear, clear, red, clear, clear, blue].concat(),
            area: Rect::default(),
            is_crisp: false,
        };
        let [red, blue] = [[255, 0, 0], [0, 0, 255]];
        assert_eq!(
            flat.spread_colors(),
            [red, red, blue, blue, red, red, blue, blue]
        );
    }
}
