//! Which font, which face, and where in its design space.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use arcglyph_diff::Location;
use arcglyph_diff::internal::style_order;
use arcglyph_proof::review::Scope;
use clap::Args;

use super::parse_finite;
use crate::fonts::{Access, FontFile, LoadedFont, fonts_in, is_folder};
use crate::message;

/// The font that a command works on.
#[derive(Args, Clone, Debug)]
pub struct FontArgs {
    /// A font file or source, an installed family's name, or `sample`
    pub font: PathBuf,

    #[command(flatten)]
    pub face: FaceArgs,
}

impl FontArgs {
    pub fn load(&self) -> Result<LoadedFont> {
        self.face.open(&FontFile::read(&self.font, Access::Mapped)?)
    }
}

/// The fonts that a command shows together.
#[derive(Args, Clone, Debug)]
pub struct FamilyArgs {
    /// Font files or sources, folders of them, installed families' names, or `sample`
    #[arg(value_name = "FONT", required = true)]
    fonts: Vec<PathBuf>,

    #[command(flatten)]
    pub face: FaceArgs,
}

impl FamilyArgs {
    /// Opens each font with `open`, in the order given. Those of a folder go from light to heavy.
    pub fn open_each<T>(
        &self,
        mut open: impl FnMut(&Path) -> Result<(LoadedFont, T)>,
    ) -> Result<Vec<(LoadedFont, T)>> {
        const MOST_FONTS: usize = 200;
        let mut all = Vec::new();
        for name in &self.fonts {
            // A folder may share its name with the family that is meant.
            let paths = match is_folder(name) {
                true => fonts_in(name).or_else(|error| {
                    FontFile::read(name, Access::Mapped)
                        .map(|_| vec![name.clone()])
                        .or(Err(error))
                })?,
                false => vec![name.clone()],
            };
            let count = all.len() + paths.len();
            ensure!(
                count <= MOST_FONTS,
                "{count} fonts are over the limit of {MOST_FONTS} that are shown together; name fewer"
            );
            let mut fonts = paths
                .iter()
                .map(|path| open(path))
                .collect::<Result<Vec<_>>>()?;
            fonts.sort_by_cached_key(|(loaded, _)| style_order(&loaded.font));
            all.extend(fonts);
        }
        Ok(all)
    }
}

#[derive(Args, Clone, Debug, Default)]
pub struct FaceArgs {
    /// Which face of a collection; adding 65536 times K gives its Kth named instance [default: 0]
    #[arg(long, value_name = "N", value_parser = parse_face_index, help_heading = "Font")]
    pub face_index: Option<u32>,

    /// Axis values of a variable font, such as wght=700,opsz=20
    #[arg(long, value_name = "LIST", value_parser = parse_variations, help_heading = "Font")]
    variations: Vec<Variations>,

    /// A named instance of a variable font; --variations adjusts it
    #[arg(long, value_name = "NAME", help_heading = "Font")]
    pub instance: Option<String>,
}

impl FaceArgs {
    pub fn location(&self) -> Location {
        let start = self
            .instance
            .iter()
            .fold(Location::default(), Location::with_instance);
        with_axes(start, self.variations.concat())
    }

    /// Where findings are looked for: at the location, if one is given.
    pub fn scope(&self) -> Scope {
        let names_an_instance = self.face_index.is_some_and(|index| index > 0xFFFF);
        match self.location() != Location::default() || names_an_instance {
            true => Scope::Here,
            false => Scope::Everywhere,
        }
    }

    /// The face of `file` that these arguments choose, at their location.
    pub fn open(&self, file: &FontFile) -> Result<LoadedFont> {
        let mut loaded = file.face(self.face_index)?;
        loaded.font = self
            .location()
            .apply(&loaded.font, message::warning)
            .context(loaded.label.clone())?;
        Ok(loaded)
    }
}

/// Axis tags and their values.
type Variations = Vec<(String, f32)>;

fn with_axes(start: Location, variations: Variations) -> Location {
    variations
        .into_iter()
        .fold(start, |location, (tag, value)| {
            location.with_axis(tag, value)
        })
}

fn parse_face_index(text: &str) -> Result<u32, std::num::ParseIntError> {
    text.strip_prefix("0x")
        .map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16))
}

/// Reads `default`, axis values, or else an instance's name.
pub fn parse_location(text: &str) -> Result<Location, String> {
    Ok(match text {
        "default" => Location::default(),
        _ if text.contains('=') => with_axes(Location::default(), parse_variations(text)?),
        _ => Location::default().with_instance(text),
    })
}

/// Reads a list with commas between its items, of which any may be empty.
pub fn parse_variations(list: &str) -> Result<Variations, String> {
    let items = list
        .split(',')
        .map(str::trim)
        .filter(|item| !item.is_empty());
    items.map(parse_variation).collect()
}

/// Takes `wght=700`, `wght700`, `wght:700`, and CSS's `"wght" 700`.
fn parse_variation(text: &str) -> Result<(String, f32), String> {
    const TAG_LENGTH: usize = 4;
    const QUOTES: [char; 2] = ['"', '\''];
    let text = text.trim_start_matches(QUOTES);
    let (tag, value) = text
        .split_once(['=', ':'])
        .or_else(|| text.split_once(QUOTES))
        .or_else(|| text.rsplit_once(' '))
        .or_else(|| text.split_at_checked(TAG_LENGTH))
        .filter(|(_, value)| !value.is_empty())
        .ok_or("expected an axis and a value, as in wght=700")?;
    Ok((
        tag.trim_matches([' ', '"', '\'']).to_owned(),
        parse_finite(value)? as f32,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variations_take_the_usual_spellings() {
        for list in [
            "wght=700",
            "wght700",
            "wght:700",
            "wght 700",
            "\"wght\" 700",
            "'wght'700",
            ",wght = 7e2,",
        ] {
            assert_eq!(
                parse_variations(list).unwrap(),
                [("wght".into(), 700.0)],
                "{list}"
            );
        }
        assert_eq!(
            parse_variations("slnt-10,SS01 5").unwrap(),
            [("slnt".into(), -10.0), ("SS01".into(), 5.0)]
        );
        assert_eq!(parse_variations("").unwrap(), []);
        assert!(
            ["wght", "700", "weight700"]
                .iter()
                .all(|list| parse_variations(list).is_err())
        );
    }
}
