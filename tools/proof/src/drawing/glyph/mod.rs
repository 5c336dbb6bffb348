//! One glyph drawn large, in layers.

mod curves;
mod frame;
mod labels;
mod masters;
mod notes;
mod raster;
mod source;

use anyhow::Result;
use arcglyph::inspect::{InspectOptions, Inspection};
use arcglyph::internal::artwork::Artwork;
use arcglyph::internal::drawing::Drawing;
use arcglyph::internal::or_blank;
use arcglyph::lyon_path::Path;
use arcglyph::{Font, GlyphId, PixelsPerEm, RenderOptions};
use kurbo::Size;

pub use self::frame::Camera;
use self::frame::Frame;
use super::palette::{Palette, Theme};
use super::scene::{Mark, Scene};
use crate::glyph_label;
use crate::ink::Ink;
use crate::review::Finding;

/// A part of the drawing that can be shown or left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Layer {
    /// The glyph, filled
    Fill,
    /// Its outline as the font has it
    Outline,
    /// Baseline, x-height, cap height, ascender, descender and advance
    Metrics,
    /// Points and handles; in a source, start points and anchors too
    Points,
    /// The reconstructed arcs, coloured by radius, the slight ones labelled
    Arcs,
    /// The curvature comb
    Comb,
    /// A numbered ring at each finding
    Findings,
    /// The chords that the rasterizer fills at the font size
    Chords,
    /// The magnified pixels at the font size
    Pixels,
    /// Every master's outline, with its start points and the paths of the nodes between masters
    Masters,
}

impl Layer {
    /// What is shown unless layers are chosen.
    pub const USUAL: [Self; 7] = [
        Self::Fill,
        Self::Outline,
        Self::Metrics,
        Self::Points,
        Self::Arcs,
        Self::Comb,
        Self::Findings,
    ];
}

/// How to draw a glyph.
#[derive(Clone, Debug)]
pub struct GlyphDrawing {
    /// What to show.
    pub layers: Vec<Layer>,
    /// The colours.
    pub theme: Theme,
    /// In CSS pixels.
    pub height: f64,
    /// `None` for as wide as the glyph needs.
    pub width: Option<f64>,
    /// Which part of the drawing is in view.
    pub camera: Camera,
    /// Whether the picture is seen by itself, and so names the glyph and fits it closely.
    pub stands_alone: bool,
    /// Whether it is a thumbnail, which the ink fills, without anchors.
    pub is_thumbnail: bool,
    /// Multiplies the length of the comb's teeth.
    pub comb_scale: f64,
    /// Multiplies the slight sagittas.
    pub exaggeration: f64,
    /// What counts as slight.
    pub criteria: InspectOptions,
    /// The findings, in the order of their numbers. Those at other locations get no ring.
    pub findings: Vec<Finding>,
    /// The number of the first of them.
    pub first_number: usize,
    /// An earlier outline, to show behind this one.
    pub ghost: Option<Path>,
    /// The rendering that the chords and the pixels are those of. In RGBA, a colour glyph is filled
    /// with its colours.
    pub rendering: RenderOptions,
}

/// What the layers draw from, and on.
struct Painter<'a> {
    drawing: &'a GlyphDrawing,
    font: &'a Font<'a>,
    glyph: GlyphId,
    path: &'a Path,
    /// A compiled font has none.
    source: Option<&'a Drawing>,
    /// Empty unless they are shown.
    masters: &'a masters::Overlay,
    inspection: &'a Inspection,
    frame: Frame,
    palette: Palette,
    scene: Scene,
}

impl GlyphDrawing {
    /// A light drawing that is seen by itself, with no findings, as wide as the glyph needs.
    pub fn new(layers: &[Layer], height: f64, criteria: InspectOptions) -> Self {
        Self {
            layers: layers.into(),
            theme: Theme::Light,
            height,
            width: None,
            camera: Camera::default(),
            stands_alone: true,
            is_thumbnail: false,
            comb_scale: 1.0,
            exaggeration: 1.0,
            criteria,
            findings: Vec::new(),
            first_number: 1,
            ghost: None,
            rendering: RenderOptions::new(PixelsPerEm(24.0)),
        }
    }
    fn shows(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }

    /// The picture, and the measurements that it shows.
    pub fn draw(&self, font: &Font, glyph: GlyphId) -> Result<(Scene, Inspection)> {
        let options = self
            .rendering
            .with_foreground(self.theme.palette().ink.into());
        let (path, artwork) = match Ink::of(font, glyph, &options)? {
            Ink::Outline(path) => (path, None),
            Ink::Artwork(artwork) => (or_blank(font.outline(glyph))?, Some(artwork)),
        };
        let inspection = Inspection::of_arcs(&path, &self.criteria)?;
        let masters = match self.shows(Layer::Masters) {
            true => masters::Overlay::new(font, glyph)?,
            false => masters::Overlay::default(),
        };
        let source = font.drawing(glyph)?;
        let (frame, palette) = (
            Frame::new(
                self,
                font,
                glyph,
                inspection
                    .outline()
                    .bounds()
                    .into_iter()
                    .chain(masters.bounds())
                    .chain(artwork.as_ref().and_then(|artwork| artwork.bounds())),
                source.as_ref(),
            ),
            self.theme.palette(),
        );
        let size = Size::new(frame.width, self.height);
        let scene = Scene::new(size, palette.paper, glyph_label(font, glyph));
        let mut painter = Painter {
            drawing: self,
            font,
            glyph,
            path: &path,
            source: source.as_ref(),
            masters: &masters,
            inspection: &inspection,
            frame,
            palette,
            scene,
        };
        painter.draw_layers(artwork)?;
        Ok((painter.scene, inspection))
    }
}

impl Painter<'_> {
    fn draw_layers(&mut self, artwork: Option<Artwork>) -> Result<()> {
        let drawing = self.drawing;
        let shown = self.inspection.exaggerated(drawing.exaggeration)?;
        if drawing.shows(Layer::Pixels) {
            self.pixels()?;
        } else if drawing.shows(Layer::Fill) {
            match artwork {
                Some(artwork) => self
                    .scene
                    .group("fill")
                    .marks
                    .push(Mark::Artwork(artwork.into(), self.frame.transform)),
                None => self.fill(&shown),
            }
        }
        if drawing.shows(Layer::Metrics) {
            self.metrics();
        }
        if let Some(ghost) = &drawing.ghost {
            self.ghost(ghost);
        }
        self.master_outlines();
        if drawing.shows(Layer::Comb) {
            self.comb();
        }
        if drawing.shows(Layer::Outline) {
            self.outline()?;
            self.source.inspect(|source| self.open_contours(source));
        }
        if drawing.shows(Layer::Arcs) {
            self.arcs(&shown);
        }
        if drawing.shows(Layer::Chords) {
            self.chords()?;
        }
        if drawing.shows(Layer::Points) {
            match self.source {
                Some(source) => self.source_points(source),
                None => self.points(),
            }
        }
        if drawing.shows(Layer::Arcs) {
            self.slight_labels(&shown);
        }
        if drawing.shows(Layer::Findings) {
            self.findings();
        }
        self.master_key();
        if !drawing.is_thumbnail {
            self.legend();
        }
        if drawing.stands_alone {
            self.heading();
        }
        Ok(())
    }
}
