//! The text of a Glyphs file or package, and its tree.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::Error;
use crate::files::Files;
use crate::plist::{Value, openstep};

/// The lists whose items hold feature code.
pub(crate) const FEATURE_KEYS: [&str; 3] = ["classes", "featurePrefixes", "features"];

pub(crate) struct Document {
    font: File,
    /// A package keeps each glyph in a file, and their order in another.
    glyphs: Vec<File>,
    order: Option<File>,
}

struct File {
    path: PathBuf,
    text: String,
}

impl File {
    fn parse(&self) -> Result<Value<'_>, Error> {
        openstep::parse(&self.text).map_err(|fault| fault.in_file(&self.path))
    }
}

impl Document {
    pub fn read(path: &Path, files: &mut Files) -> Result<Self, Error> {
        let mut read = |path: PathBuf| files.required(&path).map(|text| File { path, text });
        if !path.is_dir() {
            return Ok(Self {
                font: read(path.into())?,
                glyphs: Vec::new(),
                order: None,
            });
        }
        let font = read(path.join("fontinfo.plist"))?;
        let folder = path.join("glyphs");
        let mut paths = Vec::new();
        if folder.exists() {
            let entries = folder
                .read_dir()
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            paths = entries.map_err(|error| Error::new(&folder, error))?;
        }
        // macOS leaves a `._` file beside each file that it copies to a foreign disk.
        let is_litter = |path: &Path| {
            path.file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
        };
        paths.retain(|path| crate::extension(path) == "glyph" && !is_litter(path));
        paths.sort();
        let order = path.join("order.plist");
        Ok(Self {
            font,
            glyphs: paths.into_iter().map(&mut read).collect::<Result<_, _>>()?,
            order: order.exists().then(|| read(order)).transpose()?,
        })
    }

    /// The tree, as it would be in a single file.
    pub fn parse(&self) -> Result<Value<'_>, Error> {
        let Value::Dictionary(mut entries) = self.font.parse()? else {
            return Err(Error::new(&self.font.path, "it is not a Glyphs file"));
        };
        if !self.glyphs.is_empty() {
            let mut glyphs: Vec<_> = self
                .glyphs
                .iter()
                .map(File::parse)
                .collect::<Result<_, _>>()?;
            let order = self
                .order
                .as_ref()
                .map(File::parse)
                .transpose()?
                .unwrap_or_default();
            let places: HashMap<_, _> = order.texts().zip(0..).collect();
            glyphs.sort_by_cached_key(|glyph| {
                let place = glyph
                    .get("glyphname")
                    .text()
                    .and_then(|name| places.get(name));
                place.copied().unwrap_or(usize::MAX)
            });
            entries.retain(|(key, _)| key != "glyphs");
            entries.push(("glyphs".into(), Value::List(glyphs)));
        }
        Ok(Value::Dictionary(entries))
    }
}

pub(crate) fn is_version_3(font: &Value<'_>) -> bool {
    font.get(".formatVersion")
        .number()
        .is_some_and(|version| version >= 3.0)
}

/// The values of the custom parameters with this name that are not turned off.
pub(super) fn parameters<'v, 'a>(
    owner: &'v Value<'a>,
    name: &str,
) -> impl Iterator<Item = &'v Value<'a>> {
    let all = owner.get("customParameters").items().iter();
    all.filter(move |found| {
        found.get("name").text() == Some(name) && !found.get("disabled").is_set()
    })
    .map(|found| found.get("value"))
}

pub(crate) fn parameter<'v, 'a>(owner: &'v Value<'a>, name: &str) -> &'v Value<'a> {
    parameters(owner, name).next().unwrap_or(&Value::Absent)
}
