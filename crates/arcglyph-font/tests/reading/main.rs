//! Reading fonts and laying out text, on real fonts and on those of `testdata/fonts`.

mod characters;
#[cfg(feature = "shaping")]
mod fallback;
mod files;
mod hinting;
#[cfg(feature = "legacy")]
mod older;
mod outlines;
mod sloppy;
#[cfg(feature = "shaping")]
mod text;
mod toolkits;
mod variations;

use std::fmt::Debug;

use arcglyph_font::lyon_path::{Event, Path};
use arcglyph_font::{Error, Font};

/// The rectangle that most test fonts draw, and the square above it.
const STEM: &str = "M100,0 L100,500 L200,500 L200,0 Z";
const DOT: &str = "M100,600 L100,700 L200,700 L200,600 Z";

fn bytes(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/fonts");
    std::fs::read(std::path::Path::new(folder).join(name)).unwrap()
}

fn open(name: &str) -> Font<'static> {
    Font::from_owned(bytes(name), 0).unwrap()
}

fn dejavu_sans() -> Font<'static> {
    Font::from_owned(dejavu::sans::regular(), 0).unwrap()
}

/// A real CFF font, with hints and small capitals.
fn libertinus() -> Font<'static> {
    let mut fonts = typst_assets::fonts().map(|data| Font::from_owned(data, 0).unwrap());
    let is_wanted =
        |font: &Font| font.family_name() == "Libertinus Serif" && font.style_name() == "Regular";
    fonts.find(is_wanted).unwrap()
}

fn svg(path: &Path) -> String {
    let command = |event| match event {
        Event::Begin { at } => ("M", vec![at]),
        Event::Line { to, .. } => ("L", vec![to]),
        Event::Quadratic { ctrl, to, .. } => ("Q", vec![ctrl, to]),
        Event::Cubic {
            ctrl1, ctrl2, to, ..
        } => ("C", vec![ctrl1, ctrl2, to]),
        Event::End { close, .. } => (if close { "Z" } else { "open" }, vec![]),
    };
    let commands = path.iter().map(command).map(|(letter, points)| {
        // Adding zero turns -0 into 0.
        let text =
            |p: &arcglyph_font::lyon_path::math::Point| format!("{},{}", p.x + 0.0, p.y + 0.0);
        letter.to_owned() + &points.iter().map(text).collect::<Vec<_>>().join(" ")
    });
    commands.collect::<Vec<_>>().join(" ")
}

fn named(font: &Font, name: &str) -> Result<String, Error> {
    Ok(svg(&font.outline(font.glyph_named(name).unwrap())?))
}

fn mapped(font: &Font, character: char) -> String {
    svg(&font.outline(font.glyph_for(character).unwrap()).unwrap())
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{words:?} is not in {message:?}");
}
