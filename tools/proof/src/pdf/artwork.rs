//! Colour glyphs, each as a form in font units. The clauses cited are those of ISO 32000-1.

use arcglyph::internal::artwork::{Artwork, Geometry, Gradient, Ink, Shape, Stop};
use arcglyph::{Affine, Error, RenderOptions};
use kurbo::Rect;
use pdf_writer::types::{FunctionShadingType, MaskType};
use pdf_writer::writers::ExtGraphicsState;
use pdf_writer::{Content, Filter, Finish, Name, Ref};

use super::{Document, RESOURCES, deflated, form_name, number, pdf_rect, trace};
use crate::drawing::mapped_path;
use crate::ink::{Flat, Piece, Vector};

impl Document {
    /// Draws an artwork through each of `transforms`. `options` give the mode and the foreground.
    pub(crate) fn artwork(
        &mut self,
        artwork: &Artwork,
        options: &RenderOptions,
        transforms: impl IntoIterator<Item = Affine>,
    ) -> Result<(), Error> {
        let Some(bounds) = artwork.bounds() else {
            return Ok(());
        };
        let area = Rect::new(bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y);
        let key = [area.x0, area.y0, area.x1, area.y1].map(f64::to_bits);
        let known = self
            .artworks
            .get(&key)
            .and_then(|alike| alike.iter().find(|(known, _)| known == artwork));
        let id = match known {
            Some(&(_, id)) => id,
            None => {
                let mut writer = Writer {
                    document: self,
                    artwork,
                    area,
                };
                let id = match Vector::of(artwork, options, false)? {
                    Vector::Pieces(pieces) => writer.group(&pieces),
                    Vector::Flat(flat) => writer.image(&flat),
                };
                self.artworks
                    .entry(key)
                    .or_default()
                    .push((artwork.clone(), id));
                id
            }
        };
        self.place_form(id, transforms);
        Ok(())
    }
}

struct Writer<'a> {
    document: &'a mut Document,
    artwork: &'a Artwork,
    area: Rect,
}

impl Writer<'_> {
    fn group(&mut self, pieces: &[Piece<'_>]) -> Ref {
        let mut content = Content::new();
        for piece in pieces {
            content.save_state();
            self.piece(&mut content, piece);
            content.restore_state();
        }
        self.form(content)
    }

    /// An isolated transparency group (11.4.5).
    fn form(&mut self, content: Content) -> Ref {
        let (objects, packed) = (&mut self.document.objects, deflated(&content.finish()));
        let id = objects.next.bump();
        let mut form = objects.pdf.form_xobject(id, &packed);
        // Readers clip to the box, and smooth edges reach a little past the outline.
        let margin = self.area.size().max_side() / 8.0;
        form.bbox(pdf_rect(self.area.inflate(margin, margin)))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Resources"), RESOURCES);
        form.group()
            .transparency()
            .isolated(true)
            .color_space()
            .device_rgb();
        form.finish();
        self.document.forms.push(id);
        id
    }

    fn piece(&mut self, content: &mut Content, piece: &Piece<'_>) {
        match piece {
            Piece::Solid(shape, [red, green, blue, alpha]) => {
                if *alpha < 1.0 {
                    let alpha = (alpha * 255.0).round() as u8;
                    self.document.opacities.insert(alpha);
                    content.set_parameters(Name(format!("A{alpha}").as_bytes()));
                }
                let [red, green, blue] = [*red, *green, *blue].map(|share| number(share.into()));
                content.set_fill_rgb(red, green, blue);
                match self.trace(content, *shape) {
                    true => content.fill_even_odd(),
                    false => content.fill_nonzero(),
                };
            }
            Piece::Gradient(shape, gradient) => {
                self.clip(content, *shape);
                // A shading has no alpha, so a second one, in grey, is its mask.
                if self
                    .artwork
                    .stops(gradient)
                    .iter()
                    .any(|stop| stop.ink[3] < 1.0)
                {
                    let mut mask = Content::new();
                    self.shade(&mut mask, gradient, |[.., alpha]| [alpha; 3]);
                    let mask = self.form(mask);
                    self.set_state(content, |state| {
                        _ = state.soft_mask().subtype(MaskType::Luminosity).group(mask)
                    });
                }
                self.shade(content, gradient, |[red, green, blue, _]| {
                    [red, green, blue]
                });
            }
            Piece::Group {
                clip,
                opacity,
                blend,
                pieces,
            } => {
                if clip.is_some() {
                    self.clip(content, *clip);
                }
                // PDF's names are those of CSS, in camel case (11.3.5).
                let mode: String = blend
                    .split('-')
                    .map(|word| word[..1].to_uppercase() + &word[1..])
                    .collect();
                self.set_state(content, |state| {
                    _ = state
                        .non_stroking_alpha(*opacity)
                        .pair(Name(b"BM"), Name(mode.as_bytes()))
                });
                content.x_object(Name(form_name(self.group(pieces)).as_bytes()));
            }
            Piece::Masked {
                pieces,
                mask,
                by_luminance,
            } => {
                let (mask, kind) = (
                    self.group(mask),
                    if *by_luminance {
                        MaskType::Luminosity
                    } else {
                        MaskType::Alpha
                    },
                );
                self.set_state(content, |state| {
                    _ = state.soft_mask().subtype(kind).group(mask)
                });
                content.x_object(Name(form_name(self.group(pieces)).as_bytes()));
            }
        }
    }

    /// Returns whether the path is to be filled by the even-odd rule.
    fn trace(&self, content: &mut Content, shape: Option<&Shape>) -> bool {
        match shape {
            Some(shape) => trace(
                content,
                &mapped_path(Affine::IDENTITY, &self.artwork.path(shape)),
            ),
            None => trace(content, &kurbo::Shape::to_path(&self.area, 0.0)),
        }
        shape.is_some_and(|shape| shape.is_even_odd)
    }

    fn clip(&self, content: &mut Content, shape: Option<&Shape>) {
        match self.trace(content, shape) {
            true => content.clip_even_odd().end_path(),
            false => content.clip_nonzero().end_path(),
        };
    }

    fn set_state(&mut self, content: &mut Content, write: impl FnOnce(&mut ExtGraphicsState<'_>)) {
        let id = self.document.objects.next.bump();
        write(&mut self.document.objects.pdf.ext_graphics(id));
        self.document.states.push(id);
        content.set_parameters(Name(form_name(id).as_bytes()));
    }

    /// Fills the clip with an axial or a radial shading (8.7.4.5).
    fn shade(&mut self, content: &mut Content, gradient: &Gradient, color: fn(Ink) -> [f32; 3]) {
        let (kind, coordinates) = match gradient.geometry {
            Geometry::Linear([a, b]) => (FunctionShadingType::Axial, vec![a.x, a.y, b.x, b.y]),
            Geometry::Radial([a, b], [first, last]) => (
                FunctionShadingType::Radial,
                vec![a.x, a.y, first, b.x, b.y, last],
            ),
            Geometry::Sweep(..) => unreachable!("a sweep is embedded as pixels"),
        };
        let function = self.function(self.artwork.stops(gradient), color);
        let id = self.document.objects.next.bump();
        let mut shading = self.document.objects.pdf.function_shading(id);
        shading.shading_type(kind).color_space().device_rgb();
        shading
            .coords(coordinates.into_iter().map(|value| value as f32))
            .function(function)
            .extend([true; 2]);
        self.document.shadings.push(id);
        content.transform(gradient.transform.coefficients().map(|value| value as f32));
        content.shading(Name(form_name(id).as_bytes()));
    }

    /// A straight function from each stop to the next, stitched together (7.10.4).
    fn function(&mut self, stops: &[Stop], color: fn(Ink) -> [f32; 3]) -> Ref {
        /// The room left at each end for a stop that is there twice, whose outer colour pads.
        const END: f32 = 1e-4;
        let inner = stops
            .iter()
            .map(|stop| (stop.offset.clamp(END, 1.0 - END), stop.ink));
        let stops: Vec<_> = [(0.0, stops[0].ink)]
            .into_iter()
            .chain(inner)
            .chain([(1.0, stops[stops.len() - 1].ink)])
            .collect();
        let ramps: Vec<_> = stops
            .windows(2)
            .filter(|pair| pair[0].0 < pair[1].0)
            .collect();
        let objects = &mut self.document.objects;
        let id = objects.next.bump();
        let mut whole = objects.pdf.stitching_function(id);
        whole
            .domain([0.0, 1.0])
            .bounds(ramps.iter().skip(1).map(|ramp| ramp[0].0))
            .encode([0.0, 1.0].repeat(ramps.len()));
        let mut functions = whole.insert(Name(b"Functions")).array();
        for ramp in ramps {
            let mut function = functions
                .push()
                .start::<pdf_writer::writers::ExponentialFunction<'_>>();
            let [from, to] = [0, 1].map(|end| color(ramp[end].1).map(|share| number(share.into())));
            function.domain([0.0, 1.0]).c0(from).c1(to).n(1.0);
        }
        id
    }

    fn image(&mut self, flat: &Flat) -> Ref {
        let objects = &mut self.document.objects;
        let mut write = |bytes: &[u8], mask: Option<Ref>| {
            let (id, packed) = (objects.next.bump(), deflated(bytes));
            let mut image = objects.pdf.image_xobject(id, &packed);
            image.filter(Filter::FlateDecode);
            image
                .width(flat.size[0] as i32)
                .height(flat.size[1] as i32)
                .bits_per_component(8)
                .interpolate(!flat.is_crisp);
            match mask {
                Some(mask) => image.s_mask(mask).color_space().device_rgb(),
                None => image.color_space().device_gray(),
            }
            id
        };
        let alpha = write(&flat.alphas(), None);
        let (id, mut content) = (
            write(flat.spread_colors().as_flattened(), Some(alpha)),
            Content::new(),
        );
        self.document.forms.push(id);
        content.transform(
            [
                self.area.width(),
                0.0,
                0.0,
                self.area.height(),
                self.area.x0,
                self.area.y0,
            ]
            .map(number),
        );
        content.x_object(Name(form_name(id).as_bytes()));
        self.form(content)
    }
}
