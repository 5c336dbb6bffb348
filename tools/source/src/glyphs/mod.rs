//! Reads a file or a package of Glyphs 2 or 3 into a family.
//!
//! See <https://github.com/schriftgestalt/GlyphsSDK/tree/Glyphs3/GlyphsFileFormat>.

mod axes;
mod corner;
mod document;
mod layers;
mod masters;
mod shapes;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use arcglyph::Container;
pub(crate) use document::{Document, FEATURE_KEYS, is_version_3, parameter};
pub(crate) use layers::is_special;

use self::axes::Axes;
use self::layers::LayerSorter;
use crate::Error;
use crate::family::{Family, Glyph, units_per_em, version};
use crate::files::Files;
use crate::layout::{GlyphsOriginal, Includes, Original};
use crate::limits::{MAX_AXES, MAX_MASTERS};
use crate::plist::Value;

pub(crate) fn read(path: &Path, files: &mut Files) -> Result<(Family, Original), Error> {
    let document = Document::read(path, files)?;
    let font = document.parse()?;
    let family = family(&font).map_err(|cause| Error::new(path, cause))?;
    let mut includes = Includes::default();
    let blocks = FEATURE_KEYS.iter().flat_map(|key| font.get(key).items());
    let mut follow = |block: &Value<'_>| match block.get("disabled").is_set() {
        true => String::new(),
        false => includes.follow(
            block.get("code").text().unwrap_or_default(),
            &[path.with_file_name("")],
            files,
        ),
    };
    let code = blocks.map(&mut follow).collect();
    let origin = font.get("fontMaster").items()[masters::default(&font)]
        .get("id")
        .text()
        .unwrap_or_default()
        .into();
    drop(font);
    Ok((
        family,
        Original::glyphs(
            GlyphsOriginal {
                document,
                code,
                origin,
            },
            includes,
        ),
    ))
}

pub(crate) fn read_text(text: &str) -> Result<Family, String> {
    family(&crate::plist::openstep::parse(text).map_err(|fault| fault.cause)?)
}

fn family(font: &Value<'_>) -> Result<Family, String> {
    let all_masters = font.get("fontMaster").items();
    let axis_count = font.get("axes").or(parameter(font, "Axes")).items().len();
    if all_masters.is_empty() {
        return Err("it has no masters".into());
    } else if all_masters.len() > MAX_MASTERS {
        return Err(format!("over the limit of {MAX_MASTERS} masters"));
    } else if axis_count > MAX_AXES {
        return Err(format!("over the limit of {MAX_AXES} axes"));
    }
    let mut warnings = Vec::new();
    let em = units_per_em(font.get("unitsPerEm").number(), &mut warnings);
    let default = masters::default(font);
    let axes = Axes::read(font, default, &mut warnings);
    let mut sorter = LayerSorter::new(font, &axes, default, &mut warnings);
    let glyphs = glyphs(font, &mut sorter)?;
    let styles = masters::styles(font, em.into(), |master| sorter.place_of(master));
    let space = sorter.into_space();
    Ok(Family {
        container: Container::Glyphs,
        family_name: font.get("familyName").text().unwrap_or_default().into(),
        style_name: masters::name(&all_masters[default]),
        version: version(
            font.get("versionMajor").number(),
            font.get("versionMinor").number(),
        ),
        units_per_em: em,
        space,
        styles,
        instances: axes.instances(font),
        rules: Vec::new(),
        glyphs,
        warnings,
        index: HashMap::new(),
    })
}

/// The glyphs, in the order of the `glyphOrder` parameter and then of the file.
fn glyphs<'a>(font: &'a Value<'a>, sorter: &mut LayerSorter<'a, '_>) -> Result<Vec<Glyph>, String> {
    let is_version_3 = document::is_version_3(font);
    let mut glyphs = Vec::new();
    for glyph in font.get("glyphs").items() {
        let Some(name) = glyph.get("glyphname").text() else {
            continue;
        };
        let codes = glyph.get("unicode");
        let codes = codes
            .texts()
            .chain(codes.text())
            .flat_map(|codes| codes.split(','));
        let radix = if is_version_3 { 10 } else { 16 };
        let characters =
            codes.filter_map(|code| char::from_u32(u32::from_str_radix(code.trim(), radix).ok()?));
        let mut read = Glyph {
            name: name.into(),
            characters: characters.collect(),
            is_exported: glyph.get("export").flag() != Some(false),
            ..Glyph::default()
        };
        sorter.sort(glyph, &mut read)?;
        glyphs.push(read);
    }
    let stated: BTreeMap<_, _> = parameter(font, "glyphOrder").texts().zip(0..).collect();
    glyphs.sort_by_key(|glyph| {
        stated
            .get(glyph.name.as_str())
            .copied()
            .unwrap_or(usize::MAX)
    });
    Ok(glyphs)
}
