//! What the formats share in reading: telling a store and its format, and a few kinds of value.

use std::io::ErrorKind;
use std::sync::Arc;

use arcglyph::lyon_path::Path;
use lyon_extra::parser::{ParserOptions, PathParser, Source};

use super::format_1::format::{KIND, MANIFEST, Signature};
use super::transaction::Folder;
use super::{FORMAT, format_1, format_2};
use crate::error::{Cause, Error};
use crate::settings::Settings;
use crate::version::Version;

/// A store whose files have all been read and found sound.
pub enum Stored {
    Format1(Arc<format_1::StoredVersion>),
    Format2(Arc<format_2::StoredVersion>),
}

impl Stored {
    pub fn open(folder: Folder) -> Result<Self, Error> {
        folder.require_a_store()?;
        Ok(match folder.format() {
            Some(1) => Self::Format1(Arc::new(format_1::StoredVersion::open(folder)?)),
            _ => Self::Format2(Arc::new(format_2::StoredVersion::open(folder)?)),
        })
    }

    pub fn version(&self) -> Arc<dyn Version> {
        match self {
            Self::Format1(store) => store.clone(),
            Self::Format2(store) => store.clone(),
        }
    }

    pub fn settings(&self) -> &Settings {
        match self {
            Self::Format1(store) => store.settings(),
            Self::Format2(store) => &store.manifest.settings,
        }
    }

    pub fn folder(&self) -> &Folder {
        match self {
            Self::Format1(store) => &store.folder,
            Self::Format2(store) => &store.folder,
        }
    }
}

impl Folder {
    pub fn require_a_store(&self) -> Result<(), Error> {
        if !self.holds_a_store()? {
            return Err(Error::NoStore(self.root().to_owned()));
        }
        Ok(())
    }

    /// The number that the manifest gives, if it can be read.
    pub fn format(&self) -> Option<u64> {
        Some(
            serde_json::from_slice::<Signature>(&self.read(MANIFEST).ok()?)
                .ok()?
                .format,
        )
    }

    /// The settings, which need only the manifest to be sound.
    pub fn settings(&self) -> Result<Settings, Error> {
        self.require_a_store()?;
        let settings = match self.format() {
            Some(1) => format_1::read_manifest(self).map(|manifest| manifest.settings),
            _ => format_2::read_manifest(self).map(|manifest| manifest.settings),
        };
        settings.map_err(|cause| self.damaged(Cause::about(MANIFEST)(cause)))
    }

    pub fn damaged(&self, cause: Cause) -> Error {
        Error::Damaged {
            folder: self.root().to_owned(),
            cause: cause.to_string(),
        }
    }

    /// Whether this is a store, whole or damaged. One of a later format is an error.
    pub fn holds_a_store(&self) -> Result<bool, Error> {
        let manifest = match self.read(MANIFEST) {
            Ok(bytes) => bytes,
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Vec::new()
            }
            Err(error) => {
                let path = self.root().join(MANIFEST);
                return Err(Error::io(format_args!("cannot read {}", path.display()))(
                    error,
                ));
            }
        };
        match serde_json::from_slice::<Signature>(&manifest) {
            Ok(Signature { kind, format }) if kind == KIND && format > FORMAT => {
                let folder = self.root().to_owned();
                Err(Error::LaterFormat { folder, format })
            }
            Ok(signature) if signature.kind == KIND => Ok(true),
            // A merge may have spoilt the manifest; the attributes file still says what this is.
            _ => Ok([manifest, self.read(".gitattributes").unwrap_or_default()]
                .iter()
                .any(|file| String::from_utf8_lossy(file).contains(KIND))),
        }
    }
}

/// Reads words such as `U+0041`.
pub fn parse_characters(words: &[String]) -> Result<Vec<char>, Cause> {
    let character =
        |word: &String| char::from_u32(u32::from_str_radix(word.strip_prefix("U+")?, 16).ok()?);
    let characters = words.iter().map(character).collect::<Option<_>>();
    characters.ok_or_else(|| Cause::new("a character is not valid"))
}

/// Reads SVG path data.
pub fn parse_outline(data: &str) -> Result<Path, Cause> {
    let mut path = Path::builder_with_attributes(0);
    PathParser::new()
        .parse(
            &ParserOptions::DEFAULT,
            &mut Source::new(data.chars()),
            &mut path,
        )
        .map_err(Cause::about("the stored outline is damaged"))?;
    Ok(path.build())
}
