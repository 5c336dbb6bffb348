//! What `info` says of a colour palette.

use arcglyph::internal::wording::counted;
use serde::Serialize;

#[derive(Serialize)]
pub struct Palette {
    name: Option<String>,
    for_light_background: bool,
    for_dark_background: bool,
    colors: Vec<String>,
}

impl Palette {
    pub fn new(palette: &arcglyph::Palette) -> Self {
        Self {
            name: palette.name().map(String::from),
            for_light_background: palette.suits_light_background(),
            for_dark_background: palette.suits_dark_background(),
            colors: palette.colors().iter().map(ToString::to_string).collect(),
        }
    }
}

impl std::fmt::Display for Palette {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(name) = &self.name {
            write!(f, "{name}, ")?;
        }
        f.write_str(&counted(self.colors.len(), "colour"))?;
        f.write_str(
            match (self.for_light_background, self.for_dark_background) {
                (true, false) => ", for a light background",
                (false, true) => ", for a dark background",
                _ => "",
            },
        )
    }
}
