//! One glyph at one location: its masters interpolated, and its components resolved.

use arcglyph::internal::drawing::{Drawing, Flaw, FlawKind, MasterDrawing};
use arcglyph::internal::wording::listed;
use arcglyph::internal::{broken_glyph, with_glyph};
use arcglyph::limits::{Limit, MAX_COMPONENT_DEPTH, MAX_COMPONENTS, MAX_SEGMENTS};
use arcglyph::{Affine, Error, GlyphId};

use crate::blend::{blend, mismatch, origin};
use crate::family::{Family, Glyph, Layer, Shape};

/// Beyond this, the single precision of an outline no longer holds whole units.
const FARTHEST: f64 = (1 << 24) as f64;

/// The layers that a glyph is made from at some location.
struct Recipe<'a> {
    /// The one whose flags and order are kept. It is all there is if `others` is empty.
    usual: Option<&'a Layer>,
    others: Vec<(&'a Shape, f64)>,
    flaws: Vec<Flaw>,
    /// The name of `usual`'s master, if that is drawn for want of an interpolation.
    stand_in: Option<&'a str>,
}

/// The state of resolving one glyph's components.
struct Walk<'a> {
    /// What to draw for the outermost glyph, in place of its interpolation.
    own_shape: Option<&'a Shape>,
    location: &'a [f64],
    /// The location that chooses among bracket layers. Only an alternate has one.
    bracket_location: Option<Vec<f64>>,
    /// The glyphs being drawn, outermost first.
    ancestors: Vec<usize>,
    components: usize,
    nodes: usize,
    drawing: Drawing,
}

impl Glyph {
    fn bracket_location(&self, location: &[f64]) -> Option<Vec<f64>> {
        self.alternate_for
            .as_ref()
            .map(|region| region.nearest_to(location))
    }

    fn layers_at(&self, bracket_location: Option<&[f64]>) -> &[Layer] {
        let applies = |(region, _): &&(crate::space::Region, _)| {
            bracket_location.is_some_and(|at| region.contains(at))
        };
        // Where regions overlap, an alternate keeps to its own.
        let own = self
            .brackets
            .iter()
            .find(|(region, _)| Some(region) == self.alternate_for.as_ref());
        let bracket = own.or_else(|| self.brackets.iter().find(applies));
        bracket.map_or(&self.layers, |(_, layers)| layers)
    }
}

impl Family {
    pub fn draw(&self, glyph: usize, location: &[f64]) -> Result<Drawing, Error> {
        self.draw_with(glyph, location, None)
    }

    pub fn master_drawings(&self, glyph: usize) -> Result<Vec<MasterDrawing>, Error> {
        let (space, own) = (&self.space, &self.glyphs[glyph]);
        let layers = own.layers_at(own.bracket_location(&space.default_location()).as_deref());
        let drawing = |layer: &Layer| {
            let master = &space.masters[layer.master];
            let family =
                (0..space.masters.len()).find(|&first| space.reaches(first, &master.location));
            Ok(MasterDrawing {
                name: master.name.clone(),
                location: space.user_location(&master.location),
                family: family.unwrap_or_default(),
                is_sparse: self.styles.iter().all(|style| style.master != layer.master),
                drawing: Drawing {
                    guides: self.guides(&master.location),
                    stand_in: None,
                    ..self.draw_with(glyph, &master.location, Some(&layer.shape))?
                },
            })
        };
        layers.iter().map(drawing).collect()
    }

    fn draw_with(
        &self,
        glyph: usize,
        location: &[f64],
        own_shape: Option<&Shape>,
    ) -> Result<Drawing, Error> {
        let id = GlyphId(glyph as u16);
        let mut walk = Walk {
            own_shape,
            location,
            bracket_location: self.glyphs[glyph].bracket_location(location),
            ancestors: Vec::new(),
            components: 0,
            nodes: 0,
            drawing: Drawing::default(),
        };
        self.add(glyph, Affine::IDENTITY, &mut walk)
            .map_err(|limit| with_glyph(id, limit.into()))?;
        let Drawing {
            contours,
            anchors,
            flaws,
            ..
        } = &walk.drawing;
        let nodes = contours
            .iter()
            .flat_map(|contour| &contour.nodes)
            .map(|node| node.at);
        let mut points = nodes
            .chain(anchors.iter().map(|anchor| anchor.at))
            .chain(flaws.iter().map(|flaw| flaw.at));
        if !points.all(|at| at.x.abs() < FARTHEST && at.y.abs() < FARTHEST) {
            return Err(broken_glyph(id, "a point lies millions of units away"));
        }
        Ok(walk.drawing)
    }

    fn add(&self, glyph: usize, transform: Affine, walk: &mut Walk<'_>) -> Result<(), Limit> {
        if walk.ancestors.len() > MAX_COMPONENT_DEPTH {
            return Err(Limit::ComponentDepth);
        }
        let recipe = self.recipe(
            self.glyphs[glyph].layers_at(walk.bracket_location.as_deref()),
            walk.location,
        );
        let blended = || {
            recipe
                .usual
                .map(|usual| blend(&usual.shape, &recipe.others))
        };
        let shape = walk
            .own_shape
            .take()
            .cloned()
            .or_else(blended)
            .unwrap_or_default();
        let is_outermost = walk.ancestors.is_empty();
        if is_outermost {
            walk.drawing.anchors = shape.anchors;
            walk.drawing.components = [shape.components.as_slice(), &shape.parts].concat();
            walk.drawing.flaws = recipe.flaws;
            walk.drawing.stand_in = recipe.stand_in.map(String::from);
        }
        for mut contour in shape.contours {
            walk.nodes += contour.nodes.len();
            if walk.nodes > MAX_SEGMENTS {
                return Err(Limit::Segments);
            }
            if !is_outermost {
                contour.transform(transform);
                contour.is_borrowed = true;
            }
            walk.drawing.contours.push(contour);
        }
        walk.ancestors.push(glyph);
        for component in &shape.components {
            walk.components += 1;
            if walk.components > MAX_COMPONENTS {
                return Err(Limit::Components);
            }
            // A fault of a nested component is flagged in the glyph that holds it.
            let fault = match self.index.get(&component.base) {
                None => is_outermost.then_some("does not exist"),
                Some(base) if walk.ancestors.contains(base) => {
                    (*base == walk.ancestors[0]).then_some("is within itself")
                }
                Some(&base) => self
                    .add(base, component.transform.then(transform), walk)
                    .map(|()| None)?,
            };
            walk.drawing.flaws.extend(fault.map(|fault| Flaw {
                kind: FlawKind::MissingComponent,
                at: transform.apply(origin(component)),
                message: format!("the component {} {fault}, and is left out", component.base),
            }));
        }
        walk.ancestors.pop();
        Ok(())
    }

    pub fn advance(&self, glyph: usize, location: &[f64]) -> f64 {
        let glyph = &self.glyphs[glyph];
        let recipe = self.recipe(
            glyph.layers_at(glyph.bracket_location(location).as_deref()),
            location,
        );
        let usual = recipe.usual.map_or(0.0, |usual| usual.shape.advance);
        let moves = recipe
            .others
            .iter()
            .map(|(shape, weight)| (shape.advance - usual) * weight);
        (usual + moves.sum::<f64>()).clamp(-FARTHEST, FARTHEST)
    }

    fn recipe<'a>(&'a self, all: &'a [Layer], location: &[f64]) -> Recipe<'a> {
        let name = |layer: &Layer| self.space.masters[layer.master].name.as_str();
        let incompatible = |message| Flaw {
            kind: FlawKind::Incompatible,
            at: Default::default(),
            message,
        };
        let mut layers: Vec<_> = all
            .iter()
            .filter(|layer| self.space.reaches(layer.master, location))
            .collect();
        let mut flaws: Vec<Flaw> = Vec::new();
        for flaw in layers.iter().flat_map(|layer| &layer.shape.flaws) {
            if flaws.iter().all(|known| known.message != flaw.message) {
                flaws.push(flaw.clone());
            }
        }
        let usual = layers
            .iter()
            .copied()
            .find(|layer| self.space.is_origin(layer.master));
        let mut obstacle = None;
        if let Some(usual) = usual {
            // Compilers take a blank layer of a glyph that has ink for one that is not drawn yet.
            let is_undrawn = |layer: &&Layer| layer.shape.is_blank() && !usual.shape.is_blank();
            if layers.iter().any(is_undrawn) {
                let masters = listed(layers.iter().copied().filter(is_undrawn).map(name), 3);
                flaws.push(incompatible(format!(
                    "it is empty in {masters}, and is interpolated from the other masters"
                )));
                layers.retain(|layer| !is_undrawn(layer));
            }
            let mut others = layers.iter().filter(|layer| layer.master != usual.master);
            obstacle = others.find_map(|layer| {
                mismatch((name(layer), &layer.shape), (name(usual), &usual.shape))
            });
            let masters: Vec<_> = layers.iter().map(|layer| layer.master).collect();
            if obstacle.is_none()
                && let Some(weights) = self.space.weights(&masters, location)
            {
                let others = layers
                    .iter()
                    .map(|layer| &*layer.shape)
                    .zip(weights)
                    .collect();
                return Recipe {
                    usual: Some(usual),
                    others,
                    flaws,
                    stand_in: None,
                };
            }
        }

        let drawn: Vec<_> = all.iter().filter(|layer| !layer.shape.is_blank()).collect();
        let candidates = if drawn.is_empty() {
            all.iter().collect()
        } else {
            drawn
        };
        let masters: Vec<_> = candidates.iter().map(|layer| layer.master).collect();
        let nearest = candidates
            .get(self.space.nearest(&masters, location))
            .copied();
        flaws.extend(nearest.map(|_| {
            obstacle.unwrap_or_else(|| incompatible("it is not in the default master".into()))
        }));
        Recipe {
            usual: nearest,
            stand_in: nearest.map(name),
            others: Vec::new(),
            flaws,
        }
    }

    /// One line for each flaw that the exported glyphs have at the default location.
    pub fn flaws(&self) -> Vec<String> {
        let location = self.space.default_location();
        let mut lines = Vec::new();
        for (index, glyph) in self
            .glyphs
            .iter()
            .enumerate()
            .filter(|(_, glyph)| glyph.is_exported)
        {
            // A glyph that belongs only to another stop of a discrete axis is finished as it is.
            if glyph
                .layers
                .iter()
                .any(|layer| self.space.reaches(layer.master, &location))
            {
                let flaws = self
                    .draw(index, &location)
                    .map(|drawing| drawing.flaws)
                    .unwrap_or_default();
                lines.extend(
                    flaws
                        .iter()
                        .map(|flaw| format!("{}: {}", glyph.name, flaw.message)),
                );
            }
        }
        lines
    }

    /// Whether a compiler could make sense of a glyph's components.
    pub fn has_sound_components(&self, glyph: usize) -> bool {
        let Glyph {
            layers, brackets, ..
        } = &self.glyphs[glyph];
        let layers = layers
            .iter()
            .chain(brackets.iter().flat_map(|(_, layers)| layers));
        let bases: Vec<Vec<_>> = layers
            .map(|layer| {
                layer
                    .shape
                    .components
                    .iter()
                    .map(|component| &component.base)
                    .collect()
            })
            .collect();
        let is_whole = |drawing: Drawing| {
            drawing
                .flaws
                .iter()
                .all(|flaw| flaw.kind != FlawKind::MissingComponent)
        };
        bases.windows(2).all(|pair| pair[0] == pair[1])
            && bases
                .iter()
                .flatten()
                .all(|base| **base != self.glyphs[0].name)
            && self
                .draw(glyph, &self.space.default_location())
                .is_ok_and(is_whole)
    }
}
