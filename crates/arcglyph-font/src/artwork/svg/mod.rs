//! Glyphs of an `SVG ` table. usvg reads a glyph's part of its document, and loads nothing from
//! outside it.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/svg>.

mod convert;
mod document;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use arcglyph_core::Affine;
use read_fonts::TableProvider;
use usvg::{ImageHrefResolver, ImageKind, Options, Resolvers, Tree};

use super::Colors;
use super::build::Builder;
use crate::limits::{Limit, MAX_PAINT_DEPTH};
use crate::{Error, Font, GlyphId};
use document::Document;

/// What is wrong with a document, whichever glyph it is read for.
#[derive(Clone, Copy)]
enum Fault {
    Over(Limit),
    Broken(&'static str),
}

const INVALID: Fault = Fault::Broken("its SVG document is truncated or invalid");

/// Returns false if the glyph is not in the table.
pub(super) fn read(
    font: &Font<'_>,
    glyph: GlyphId,
    colors: Colors<'_>,
    builder: &mut Builder<'_>,
) -> Result<bool, Error> {
    let table = font.model()?.tables().svg().ok();
    let Some(data) = table.and_then(|table| table.glyph_data(glyph.raw())) else {
        return Ok(false);
    };
    let tree = tree(font, glyph, data, colors).map_err(|fault| match fault {
        Fault::Over(limit) => builder.over(limit),
        Fault::Broken(cause) => builder.broken(cause),
    })?;
    let mut converter = convert::Converter {
        builder,
        units_per_em: font.units_per_em().into(),
    };
    // The origin is the glyph's own, and y runs down.
    converter
        .children(tree.root(), Affine::scale(1.0, -1.0))
        .map(|()| true)
}

fn tree(font: &Font<'_>, glyph: GlyphId, data: &[u8], colors: Colors<'_>) -> Result<Tree, Fault> {
    let slot = font.svg_documents().slot(data);
    let document = slot
        .get_or_init(|| Document::index(data))
        .as_ref()
        .map_err(|fault| *fault)?;
    let text = document.excerpt(glyph, font.units_per_em(), colors.foreground)?;
    let options = Options {
        max_depth: MAX_PAINT_DEPTH as u32,
        ..Options::default()
    };
    #[allow(
        clippy::needless_update,
        reason = "usvg has more fields if another crate turns its text on"
    )]
    let resolvers = Resolvers {
        image_href: ImageHrefResolver {
            // Whatever it claims to be, it is read as JPEG, as PNG or not at all.
            resolve_data: Box::new(|_, data, _, _| match data.starts_with(b"\xFF\xD8") {
                true => Some(ImageKind::JPEG(data)),
                false => Some(ImageKind::PNG(data)),
            }),
            resolve_string: Box::new(|_, _, _| None),
        },
        ..Resolvers::default()
    };
    Tree::from_str(&with_colors(&text, colors), &options, &resolvers).map_err(|error| match error {
        usvg::Error::ElementsLimitReached
        | usvg::Error::ParsingFailed(usvg::roxmltree::Error::NodesLimitReached) => {
            Fault::Over(Limit::Layers)
        }
        _ => INVALID,
    })
}

/// Puts colours in place of `var(--color0, red)`, as usvg knows no CSS variables. See
/// <https://learn.microsoft.com/en-us/typography/opentype/spec/svg#colors-and-color-palettes>.
fn with_colors(text: &str, colors: Colors<'_>) -> String {
    let (mut result, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once("var(") {
        let mut depth = 1;
        let closes = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        };
        let Some((arguments, after)) = after.split_once(closes) else {
            break;
        };
        // A fallback may be a variable in turn.
        let mut choices = arguments
            .split("var(")
            .map(|choice| choice.split_once(',').unwrap_or((choice, "")));
        let entry = |name: &str| {
            colors.entry(
                name.trim_matches([' ', ')'])
                    .strip_prefix("--color")?
                    .parse()
                    .ok()?,
            )
        };
        result.push_str(before);
        match choices.clone().find_map(|(name, _)| entry(name)) {
            Some(color) => result.push_str(&color.to_string()),
            None => {
                let fallback = choices.by_ref().last().map_or("", |choice| choice.1);
                let unopened = arguments.matches("var(").count();
                result.push_str(
                    fallback
                        .rsplitn(unopened + 1, ')')
                        .last()
                        .unwrap_or_default()
                        .trim(),
                );
            }
        }
        rest = after;
    }
    (result + rest)
        .replace("context-fill\"", "currentColor\"")
        .replace("context-stroke\"", "currentColor\"")
}

type Slot = Arc<OnceLock<Result<Document, Fault>>>;

/// The documents last used, the latest last. Thousands of glyphs may share one of many megabytes.
#[derive(Default)]
pub(crate) struct Documents(Mutex<Vec<([usize; 2], Slot)>>);

impl Documents {
    fn slot(&self, data: &[u8]) -> Slot {
        const KEPT: usize = 16;
        let key = [data.as_ptr().addr(), data.len()];
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = match slots.iter().position(|slot| slot.0 == key) {
            Some(index) => slots.remove(index).1,
            None => Slot::default(),
        };
        if slots.len() == KEPT {
            // The smallest is the quickest to read again.
            let smallest = (0..KEPT).min_by_key(|&index| slots[index].0[1]);
            slots.remove(smallest.unwrap_or_default());
        }
        slots.push((key, slot.clone()));
        slot
    }
}

#[test]
fn variables_take_the_palette_or_else_their_fallback() {
    let palette = [read_fonts::tables::cpal::ColorRecord {
        blue: 3,
        green: 2,
        red: 1,
        alpha: 255,
    }];
    let colors = Colors {
        palette: &palette,
        foreground: crate::Color::BLACK,
    };
    let text = "var(--color0, red) var(--color1,rgb(4,5,6)) var(--color7, var(--color0)) var(--a, var(--b, rgb(7,8,9))) var(";
    assert_eq!(
        with_colors(text, colors),
        "#010203 rgb(4,5,6) #010203 rgb(7,8,9) var("
    );
}
