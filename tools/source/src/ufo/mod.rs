//! Reads a UFO, or the UFOs of a designspace, into a family.

mod designspace;
mod glif;
mod package;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use arcglyph::Container;
pub(crate) use glif::{GlifCache, TRANSFORM_KEYS, parse as parse_glif};

use self::designspace::{Document, Source};
use self::glif::Glif;
use self::package::Ufo;
use crate::Error;
use crate::family::{Family, Glyph, Layer, Style, units_per_em};
use crate::files::Files;
use crate::layout::{Includes, Original, UfoOriginal, UfoRules};
use crate::plist::{self, Value};
use crate::space::Master;

const SKIPPED: &str = "public.skipExportGlyphs";

pub(crate) fn read_single(
    path: &Path,
    files: &mut Files,
    cache: &mut GlifCache,
) -> Result<(Family, Original), Error> {
    let mut document = Document::default();
    let mut ufo = Ufo::open(path)?;
    let glyphs = ufo
        .glyphs(None, files, cache, &mut document.warnings)?
        .unwrap_or_default();
    let info = ufo.list("fontinfo.plist", files)?;
    let name = info.get("styleName").text().unwrap_or("Regular").into();
    document.space.masters.push(Master {
        name,
        location: Vec::new(),
    });
    document.lib = ufo.list("lib.plist", files)?;
    assemble(
        Container::Ufo,
        document,
        vec![Loaded {
            ufo: Some((ufo, info)),
            glyphs,
        }],
        files,
    )
}

pub(crate) fn read_designspace(
    path: &Path,
    files: &mut Files,
    cache: &mut GlifCache,
) -> Result<(Family, Original), Error> {
    let mut document =
        designspace::parse(&files.required(path)?).map_err(|fault| fault.in_file(path))?;
    let sources = std::mem::take(&mut document.sources);
    let mut masters = Vec::new();
    for source in &sources {
        let ufo_path = path.with_file_name("").join(&source.file);
        files.depend_on(&ufo_path);
        let name = master_name(source, &sources);
        let twin = document
            .space
            .masters
            .iter()
            .find(|master| master.location == source.location);
        let fault = if !ufo_path.exists() {
            format!("there is no {}", ufo_path.display())
        } else if !document.space.covers(&source.location) {
            "it lies outside the axes".into()
        } else if let Some(twin) = twin.filter(|_| source.layer.is_none()) {
            format!("it is at the same location as {}", twin.name)
        } else {
            let mut ufo = Ufo::open(&ufo_path)?;
            if let Some(glyphs) = ufo.glyphs(
                source.layer.as_deref(),
                files,
                cache,
                &mut document.warnings,
            )? {
                // A layer is a sparse master, unless it is all that the document takes from its UFO.
                let is_whole = source.layer.is_none()
                    || source.location == document.space.default_location() && twin.is_none();
                let info = is_whole
                    .then(|| ufo.list("fontinfo.plist", files))
                    .transpose()?;
                masters.push(Loaded {
                    ufo: info.map(|info| (ufo, info)),
                    glyphs,
                });
                document.space.masters.push(Master {
                    name,
                    location: source.location.clone(),
                });
                continue;
            }
            format!("{} has no such layer", ufo_path.display())
        };
        document
            .warnings
            .push(format!("the master {name} is left out: {fault}"));
    }
    if masters.iter().all(|master| master.ufo.is_none()) {
        let cause = document
            .warnings
            .last()
            .map(|last| format!(" ({last})"))
            .unwrap_or_default();
        return Err(Error::new(path, format!("it has no master to show{cause}")));
    }
    assemble(Container::Designspace, document, masters, files)
}

/// A master as it has been read. Only a whole one keeps its UFO, with that one's font info.
struct Loaded {
    ufo: Option<(Ufo, Value<'static>)>,
    glyphs: Vec<(String, Glif)>,
}

fn master_name(source: &Source, all: &[Source]) -> String {
    let is_unique = |name: &&String| {
        all.iter()
            .filter(|other| other.layer.is_none() && other.style_name.as_ref() == Some(name))
            .count()
            == 1
    };
    let name = source
        .layer
        .as_ref()
        .or(source.style_name.as_ref().filter(is_unique));
    name.cloned().unwrap_or_else(|| {
        source
            .file
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    })
}

/// The default master. If there is none, the axes' defaults move to the nearest whole master.
fn settle_default(document: &mut Document, masters: &[Loaded]) -> usize {
    let space = &mut document.space;
    let whole: Vec<_> = (0..masters.len())
        .filter(|&index| masters[index].ufo.is_some())
        .collect();
    let location = space.default_location();
    let default = whole[space.nearest(&whole, &location)];
    if !space.is_origin(default) || !space.reaches(default, &location) {
        let Master { name, location } = &space.masters[default];
        document.warnings.push(format!(
            "no master is at the default location, so {name} is taken as the default"
        ));
        space
            .axes
            .iter_mut()
            .zip(location)
            .for_each(|(axis, &value)| axis.move_default_to(value));
    }
    default
}

fn assemble(
    container: Container,
    mut document: Document,
    mut masters: Vec<Loaded>,
    files: &mut Files,
) -> Result<(Family, Original), Error> {
    let default = settle_default(&mut document, &masters);
    let info = masters[default]
        .ufo
        .as_ref()
        .map(|(_, info)| info.clone())
        .unwrap_or_default();
    let em = units_per_em(info.get("unitsPerEm").number(), &mut document.warnings);
    let (mut styles, mut rules, mut includes) = (Vec::new(), BTreeMap::new(), Includes::default());
    let mut order = Value::Absent;
    for (master, loaded) in masters.iter_mut().enumerate() {
        let Some((ufo, info)) = &mut loaded.ufo else {
            continue;
        };
        styles.push(Style {
            master,
            heights: package::heights(info, em.into()),
            kerning: ufo.kerning(files)?,
        });
        // Each stop of a discrete axis has its own origin, with its own features.
        if document.space.is_origin(master) {
            let path = ufo.folder.path.clone();
            let features = ufo
                .folder
                .optional("features.fea", files)?
                .unwrap_or_default();
            let features =
                includes.follow(&features, &[path.with_file_name(""), path.clone()], files);
            let lib = ufo.folder.optional("lib.plist", files)?;
            if let Some(lib) = lib.as_ref().filter(|_| master == default) {
                let lib = plist::xml::parse(lib)
                    .map_err(|fault| fault.in_file(&path.join("lib.plist")))?;
                order = lib.get("public.glyphOrder").clone();
            }
            rules.insert(
                master,
                UfoRules {
                    path,
                    features,
                    lib,
                },
            );
        }
    }

    let text = |key| info.get(key).text().map(String::from);
    let [major, minor] = ["versionMajor", "versionMinor"].map(|key| info.get(key).number());
    let family = Family {
        container,
        family_name: text("openTypeNamePreferredFamilyName")
            .or(text("familyName"))
            .unwrap_or_default(),
        style_name: text("openTypeNamePreferredSubfamilyName")
            .or(text("styleName"))
            .unwrap_or_else(|| "Regular".into()),
        version: crate::family::version(major, minor),
        units_per_em: em,
        glyphs: gather(masters, default, &order, document.lib.get(SKIPPED)),
        space: document.space,
        styles,
        instances: document.instances,
        rules: document.rules,
        warnings: document.warnings,
        index: HashMap::new(),
    };
    let original = UfoOriginal {
        rules,
        lib: document.lib_xml,
        are_rules_last: document.are_rules_last,
    };
    Ok((family, Original::ufo(original, includes)))
}

/// The glyphs of all masters, in the stated order and then by name.
fn gather(
    masters: Vec<Loaded>,
    default: usize,
    order: &Value<'_>,
    skipped: &Value<'_>,
) -> Vec<Glyph> {
    let skipped: HashSet<_> = skipped.texts().collect();
    let mut glyphs: BTreeMap<String, Glyph> = BTreeMap::new();
    for (master, loaded) in masters.into_iter().enumerate() {
        for (name, Glif { characters, shape }) in loaded.glyphs {
            let glyph = glyphs.entry(name).or_insert_with_key(|name| Glyph {
                name: name.clone(),
                is_exported: !skipped.contains(name.as_str()),
                ..Glyph::default()
            });
            if master == default || glyph.layers.is_empty() {
                glyph.characters = characters;
            }
            glyph.layers.push(Layer { master, shape });
        }
    }
    let mut ordered: Vec<_> = order
        .texts()
        .filter_map(|name| glyphs.remove(name))
        .collect();
    ordered.extend(glyphs.into_values());
    ordered
}
