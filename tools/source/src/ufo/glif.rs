//! One glyph of a UFO. See <https://unifiedfontobject.org/versions/ufo3/glyphs/glif/>.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use arcglyph::Affine;
use arcglyph::geometry::Point;
use arcglyph::internal::drawing::{Anchor, Component, Contour, Node, NodeKind};

use crate::Error;
use crate::error::Syntax;
use crate::family::{Shape, start_on_curve, type_handles};
use crate::files::{Files, Folder};
use crate::xml::{self, children, grandchildren, number, required, required_number};

type Element<'a, 'input> = roxmltree::Node<'a, 'input>;

#[derive(Clone, Debug)]
pub(crate) struct Glif {
    pub characters: Vec<char>,
    pub shape: Arc<Shape>,
}

/// The glyphs that have been read, each with the size and time of its file.
#[derive(Clone, Default)]
pub(crate) struct GlifCache(HashMap<PathBuf, ((u64, SystemTime), Glif)>);

impl GlifCache {
    pub(super) fn read(
        &mut self,
        folder: &mut Folder,
        name: &str,
        files: &mut Files,
    ) -> Result<Option<Glif>, Error> {
        // Some file systems keep time to two seconds. A younger file could change unnoticed.
        const SETTLED: Duration = Duration::from_secs(3);
        let path = folder.path.join(name);
        let stamp = path
            .metadata()
            .ok()
            .and_then(|found| Some((found.len(), found.modified().ok()?)));
        if let Some((_, glif)) = self.0.get(&path).filter(|(known, _)| Some(*known) == stamp) {
            return Ok(Some(glif.clone()));
        }
        let stamp = stamp.filter(|(_, time)| time.elapsed().is_ok_and(|age| age > SETTLED));
        let Some(text) = folder.optional(name, files)? else {
            return Ok(None);
        };
        let glif = parse(&text).map_err(|fault| fault.in_file(&path))?;
        self.0
            .extend(stamp.map(|stamp| (path, (stamp, glif.clone()))));
        Ok(Some(glif))
    }
}

pub(crate) fn parse(text: &str) -> Result<Glif, Syntax> {
    let document = xml::parse(text, "glyph")?;
    let glyph = document.root_element();
    let mut shape = Shape::default();
    for advance in children(glyph, "advance") {
        shape.advance = number(advance, "width")?.unwrap_or(0.0);
    }
    shape.anchors = children(glyph, "anchor")
        .map(anchor)
        .collect::<Result<_, _>>()?;
    shape.components = grandchildren(glyph, "outline", "component")
        .map(component)
        .collect::<Result<_, _>>()?;
    for element in grandchildren(glyph, "outline", "contour") {
        let points: Vec<_> = children(element, "point").collect();
        match points[..] {
            [] => {}
            // This is how UFO 2 writes an anchor.
            [only] if only.has_attribute("name") && only.attribute("type") == Some("move") => {
                shape.anchors.push(anchor(only)?)
            }
            _ => shape.contours.push(contour(&points)?),
        }
    }
    let characters = children(glyph, "unicode").filter_map(|unicode| {
        char::from_u32(u32::from_str_radix(unicode.attribute("hex")?.trim(), 16).ok()?)
    });
    Ok(Glif {
        characters: characters.collect(),
        shape: Arc::new(shape),
    })
}

fn position(element: Element<'_, '_>) -> Result<Point, Syntax> {
    Ok(Point::new(
        required_number(element, "x")?,
        required_number(element, "y")?,
    ))
}

fn anchor(element: Element<'_, '_>) -> Result<Anchor, Syntax> {
    Ok(Anchor {
        name: element.attribute("name").unwrap_or_default().into(),
        at: position(element)?,
    })
}

pub(crate) const TRANSFORM_KEYS: [&str; 6] = [
    "xScale", "xyScale", "yxScale", "yScale", "xOffset", "yOffset",
];

fn component(element: Element<'_, '_>) -> Result<Component, Syntax> {
    let mut coefficients = Affine::IDENTITY.coefficients();
    for (coefficient, key) in coefficients.iter_mut().zip(TRANSFORM_KEYS) {
        *coefficient = number(element, key)?.unwrap_or(*coefficient);
    }
    Ok(Component {
        base: required(element, "base")?.into(),
        transform: Affine::new(coefficients),
    })
}

fn contour(points: &[Element<'_, '_>]) -> Result<Contour, Syntax> {
    let mut contour = Contour {
        is_closed: points[0].attribute("type") != Some("move"),
        ..Contour::default()
    };
    let mut ends_quadratic = Vec::new();
    for &point in points {
        let kind = point.attribute("type").unwrap_or("offcurve");
        ends_quadratic.push(kind == "qcurve");
        let kind = match kind {
            "offcurve" => NodeKind::CubicHandle,
            "move" | "line" | "curve" | "qcurve" => NodeKind::OnCurve,
            other => {
                return Err(xml::fault(
                    point,
                    format!("\"{other}\" is not a type of point"),
                ));
            }
        };
        contour.nodes.push(Node {
            at: position(point)?,
            kind,
            is_smooth: point.attribute("smooth") == Some("yes"),
        });
    }
    type_handles(&mut contour.nodes, &ends_quadratic);
    start_on_curve(&mut contour);
    Ok(contour)
}
