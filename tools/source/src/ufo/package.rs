//! One UFO's folder. See <https://unifiedfontobject.org/versions/ufo3/>.

use std::path::Path;

use arcglyph::internal::wording::listed;

use super::glif::{Glif, GlifCache};
use crate::Error;
use crate::family::Heights;
use crate::files::{Files, Folder, no_such_file};
use crate::kerning::{self, Kerning};
use crate::plist::{self, Value};

/// How UFO 3 names the groups for the first and the second glyph of a pair.
const GROUP_PREFIXES: [&str; 2] = ["public.kern1.", "public.kern2."];

pub(super) struct Ufo {
    pub folder: Folder,
}

impl Ufo {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Folder::open(path).map(|folder| Self { folder })
    }

    /// A property list, which is `Absent` if the file is.
    pub fn list(&mut self, name: &str, files: &mut Files) -> Result<Value<'static>, Error> {
        let text = self.folder.optional(name, files)?;
        let value = text.map(|text| plist::xml::parse(&text)).transpose();
        Ok(value
            .map_err(|fault| fault.in_file(&self.folder.path.join(name)))?
            .unwrap_or_default())
    }

    /// The glyphs of a layer, or of the default layer. `None` if there is no layer of that name.
    pub fn glyphs(
        &mut self,
        layer: Option<&str>,
        files: &mut Files,
        cache: &mut GlifCache,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Vec<(String, Glif)>>, Error> {
        let mut folder = "glyphs".to_owned();
        if layer.is_some() {
            let layers = self.list("layercontents.plist", files)?;
            let found = layers
                .items()
                .iter()
                .find(|entry| entry.texts().next() == layer);
            let Some(found) = found.and_then(|entry| entry.texts().nth(1)) else {
                return Ok(None);
            };
            folder = found.into();
        }
        let index = format!("{folder}/contents.plist");
        let contents = self.list(&index, files)?;
        if !contents.is_present() {
            return Err(no_such_file(&self.folder.path.join(index)));
        }
        let (mut glyphs, mut missing) = (Vec::new(), Vec::new());
        for (name, file) in contents.entries() {
            let file = format!("{folder}/{}", file.text().unwrap_or_default());
            match cache.read(&mut self.folder, &file, files)? {
                Some(glif) => glyphs.push((name.to_string(), glif)),
                None => missing.push(name),
            }
        }
        if !missing.is_empty() {
            let path = self.folder.path.join(folder);
            warnings.push(format!(
                "{} has no file for {}",
                path.display(),
                listed(missing, 5)
            ));
        }
        Ok(Some(glyphs))
    }

    /// The kerning, with the groups of UFO 2 named as in UFO 3.
    pub fn kerning(&mut self, files: &mut Files) -> Result<Kerning, Error> {
        let groups = self.list("groups.plist", files)?;
        let members: std::collections::HashMap<_, _> = groups
            .entries()
            .iter()
            .map(|(name, members)| (&**name, members))
            .collect();
        let mut kerning = Kerning::default();
        let mut named: [std::collections::HashSet<String>; 2] = Default::default();
        // A group's side is told by its use, which holds for both versions.
        let mut key = |name: String, side: usize| {
            let Some(members) = members.get(name.as_str()) else {
                return name;
            };
            let prefix = GROUP_PREFIXES[side];
            let group = format!("{prefix}{}", name.strip_prefix(prefix).unwrap_or(&name));
            if named[side].insert(group.clone()) {
                kerning.groups[side].extend(
                    members
                        .texts()
                        .map(|glyph| (glyph.to_owned(), group.clone())),
                );
            }
            group
        };
        for (first, row) in kerning::pairs(&self.list("kerning.plist", files)?) {
            let first = key(first, 0);
            kerning.pairs.insert(
                first,
                row.into_iter()
                    .map(|(second, value)| (key(second, 1), value))
                    .collect(),
            );
        }
        Ok(kerning)
    }
}

/// See <https://unifiedfontobject.org/versions/ufo3/fontinfo.plist/>.
pub(super) fn heights(info: &Value<'_>, em: f64) -> Heights {
    const USE_TYPO_METRICS: f64 = 7.0;
    let is_typographic = info
        .get("openTypeOS2Selection")
        .numbers()
        .contains(&USE_TYPO_METRICS);
    let table = if is_typographic {
        "openTypeOS2Typo"
    } else {
        "openTypeHhea"
    };
    let drawn = ["ascender", "descender", "xHeight", "capHeight"].map(|key| info.get(key).number());
    let line =
        ["Ascender", "Descender", "LineGap"].map(|key| info.get(&format!("{table}{key}")).number());
    let decorations = [
        "postscriptUnderlinePosition",
        "postscriptUnderlineThickness",
        "openTypeOS2StrikeoutPosition",
        "openTypeOS2StrikeoutSize",
    ];
    Heights::new(em, drawn, line).with_decorations(decorations.map(|key| info.get(key).number()))
}
