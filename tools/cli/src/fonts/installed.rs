//! The system's fonts, by name.

use std::path::PathBuf;

use anyhow::{Result, bail};
use arcglyph::Font;
use arcglyph::internal::FaceNames;
use arcglyph_diff::Location;
use fontdb::{Database, FaceInfo, Family, Query, Source, Stretch, Style, Weight};

use crate::message::near_names;

/// The value of each registered axis in a regular style.
const REGULAR: [(&str, f32); 4] = [
    ("wght", 400.0),
    ("wdth", 100.0),
    ("ital", 0.0),
    ("slnt", 0.0),
];

/// The file, face index and location of a family's regular style, or of a style named in full.
pub fn find(name: &str) -> Result<(PathBuf, (u32, Location))> {
    let mut database = Database::new();
    database.load_system_fonts();
    let (face, location) = best_style(&database, name)?;
    match &face.source {
        Source::File(path) | Source::SharedFile(path, _) => {
            Ok((path.clone(), (face.index, location)))
        }
        Source::Binary(_) => bail!("the installed font of that name has no file"),
    }
}

type Found<'a> = (&'a FaceInfo, Location);

fn best_style<'a>(database: &'a Database, name: &str) -> Result<Found<'a>> {
    let wanted = simplified(name);
    let found = by_family(database, &wanted)
        .or_else(|| by_face_name(database, &wanted))
        .or_else(|| by_instance(database, &wanted));
    if let Some(found) = found {
        return Ok(found);
    }
    match &*near_names(
        name,
        database.faces().flat_map(families).chain([super::SAMPLE]),
    ) {
        [] => bail!("no installed family or style has that name"),
        near => bail!(
            "no installed family or style has that name; the nearest are {}",
            near.join(", ")
        ),
    }
}

fn families(face: &FaceInfo) -> impl Iterator<Item = &str> {
    face.families.iter().map(|(family, _)| family.as_str())
}

fn by_family<'a>(database: &'a Database, wanted: &str) -> Option<Found<'a>> {
    let family = database
        .faces()
        .flat_map(families)
        .find(|family| simplified(family) == wanted)?;
    let query = Query {
        families: &[Family::Name(family)],
        ..Query::default()
    };
    let face = database.face(database.query(&query)?)?;
    Some((face, with_font(database, face, regular).unwrap_or_default()))
}

/// Where a variable font is regular. Its default may be any style, and is often the thinnest.
fn regular(font: &Font<'_>) -> Option<Location> {
    if font.at_instance("Regular").is_ok() {
        return Some(Location::default().with_instance("Regular"));
    }
    // Apple's old fonts have `wght` and `wdth` on a scale where 1 is regular.
    let is_registered = |tag| {
        font.axis(tag)
            .is_ok_and(|axis| !tag.starts_with('w') || *axis.range().end() > 10.0)
    };
    let axes = REGULAR.into_iter().filter(|(tag, _)| is_registered(tag));
    Some(axes.fold(Location::default(), |location, (tag, value)| {
        location.with_axis(tag, value)
    }))
}

/// The face with this full name, or else the plainest of an old-style family such as "DejaVu Sans
/// Light".
fn by_face_name<'a>(database: &'a Database, wanted: &str) -> Option<Found<'a>> {
    let has_it = |names: &[String]| names.iter().any(|name| simplified(name) == wanted);
    let ranked = database.faces().filter_map(|face| {
        let names = database.with_face_data(face.id, FaceNames::read)?;
        let is_full_name = has_it(&names.full_names);
        (is_full_name || has_it(&names.families))
            .then(|| ((!is_full_name, distance_from_regular(face)), face))
    });
    ranked
        .min_by_key(|&(rank, _)| rank)
        .map(|(_, face)| (face, Location::default()))
}

/// A family followed by the name of one of its instances.
fn by_instance<'a>(database: &'a Database, wanted: &str) -> Option<Found<'a>> {
    let found = database.faces().filter_map(|face| {
        let style = families(face).find_map(|family| wanted.strip_prefix(&simplified(family)))?;
        let instance = |font: &Font<'_>| {
            let instance = font
                .instances()
                .iter()
                .find(|instance| simplified(instance.name()) == style)?;
            Some(Location::default().with_instance(instance.name()))
        };
        Some((face, with_font(database, face, instance)?))
    });
    found.min_by_key(|(face, _)| distance_from_regular(face))
}

fn distance_from_regular(face: &FaceInfo) -> (bool, bool, u16) {
    (
        face.style != Style::Normal,
        face.stretch != Stretch::Normal,
        face.weight.0.abs_diff(Weight::NORMAL.0),
    )
}

fn with_font<T>(
    database: &Database,
    face: &FaceInfo,
    read: impl FnOnce(&Font<'_>) -> Option<T>,
) -> Option<T> {
    database.with_face_data(face.id, |data, index| {
        read(&Font::from_slice(data, index).ok()?)
    })?
}

/// Makes `Roboto Bold` the same as `roboto-bold`.
fn simplified(name: &str) -> String {
    name.to_lowercase().replace([' ', '-', '_'], "")
}

#[cfg(test)]
mod tests {
    use super::*;

    const THIN_BY_DEFAULT: &[u8] = include_bytes!("../../../../testdata/fonts/thin-by-default.ttf");

    fn database(fonts: &[&[u8]]) -> Database {
        let mut database = Database::new();
        fonts
            .iter()
            .for_each(|data| database.load_font_data(data.to_vec()));
        database
    }

    #[test]
    fn a_family_gives_its_regular_and_a_slip_gets_a_suggestion() {
        let database = database(&[
            dejavu::serif::bold(),
            dejavu::serif::regular(),
            dejavu::sans::bold(),
            dejavu::sans::extra_light(),
        ]);
        let found = |name| best_style(&database, name).map(|(face, _)| &*face.post_script_name);
        assert_eq!(found("dejavu serif").unwrap(), "DejaVuSerif");
        assert_eq!(found("DejaVu Serif Bold").unwrap(), "DejaVuSerif-Bold");
        assert_eq!(found("DejaVu Serif Book").unwrap(), "DejaVuSerif");
        assert_eq!(found("DejaVu Sans Light").unwrap(), "DejaVuSans-ExtraLight");
        let refusal = found("DejaVu Serf").unwrap_err().to_string();
        assert!(
            refusal.contains("the nearest are DejaVu Serif"),
            "{refusal}"
        );
    }

    #[test]
    fn a_variable_family_opens_at_regular_or_at_the_instance_named() {
        let (database, font) = (
            database(&[THIN_BY_DEFAULT]),
            Font::from_slice(THIN_BY_DEFAULT, 0).unwrap(),
        );
        let weight = |name| {
            let (_, location) = best_style(&database, name).ok()?;
            Some(location.apply(&font, drop).unwrap().location()[0].1)
        };
        assert_eq!(font.location(), [("wght", 100.0)]);
        assert_eq!(weight("Arc Test"), Some(400.0));
        assert_eq!(weight("Arc Test Bold"), Some(700.0));
        assert_eq!(weight("Arc Test Black"), None);
    }
}
